# %% [markdown]
# # Your own operator, your own method
#
# Write a new kind of opposition and a new optimiser, and put both through the three checks of
# [the opposition study](06_opposition.ipynb). The whole notebook runs in under a minute.

# %% tags=["parameters"]
runs = 10
seed = 1
max_evals = 5000
quick = False
output = None  # a folder; by default under results/
workers = 2

# %%
from collections.abc import Callable

import numpy as np

import oblcore
from oblcore.analysis.page import Page, refuse_unknown_parameters, say, show
from oblcore.opposition import opposite, uniform

refuse_unknown_parameters(["runs", "seed", "max_evals", "quick", "output", "workers"])
page = Page("your_own_method", quick=quick, output=output)  # only to show and save the figures

# %% [markdown]
# ## An operator
#
# An operator gets points in rows, an interval for each coordinate, and a random generator. It returns as many new
# points. [CODE](03_code.ipynb) mirrors the population in its mean. Perhaps the median is a better mirror, since a
# straggler cannot move it at all?


# %%
def through_median(x: np.ndarray, lower: np.ndarray, upper: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Mirror each point in the population's median; a coordinate that leaves the interval is drawn anew."""
    mirrored = 2 * np.median(x, axis=0) - x
    strays = (mirrored < lower) | (mirrored > upper)
    return np.where(strays, rng.uniform(lower, upper, x.shape), mirrored)


# %% [markdown]
# Every method with opposition takes it as an option:

# %%
rosenbrock = oblcore.problem("classic/F5", dim=10, shift=0.1)
result = oblcore.minimize(rosenbrock, method="ode", options={"operator": through_median}, max_evals=20_000, rng=1)
say(f"The value is {result.fun:.3g} after {result.nfev:,} evaluations.")

# %% [markdown]
# ## A method
#
# A method gets a `search` and proposes points to it. The search clips them to the box, counts them, remembers the best,
# and ends the method when the budget is spent. This one draws points around the mean of the best few, together with
# their opposites within the cloud.


# %%
def mirrored_cloud(search: oblcore.Search, pop_size: int = 40, operator: Callable = opposite) -> None:
    """Move a Gaussian cloud to its fittest quarter; half of the cloud opposes the other half."""
    elite = search.evaluate(search.sample(pop_size)).fittest(pop_size // 4)
    centre, spread = elite.x.mean(axis=0), elite.x.std(axis=0)
    for _ in search.iterations():
        x = search.rng.normal(centre, spread, (pop_size // 2, search.dim))
        opposed = operator(x, centre - 2 * spread, centre + 2 * spread, search.rng)
        elite = search.evaluate(np.vstack([x, opposed])).fittest(pop_size // 4)
        spread = 0.7 * spread + 0.3 * np.sqrt(((elite.x - centre) ** 2).mean(axis=0))
        centre = elite.x.mean(axis=0)


# %% [markdown]
# Each newcomer needs a control, which is the same call with the operator `uniform`. Plain DE is the parent of the
# first, and L-SHADE is the yardstick.

# %%
methods = {
    "Median": ("ode", {"operator": through_median}),
    "Median control": ("ode", {"operator": "uniform"}),
    "Cloud": mirrored_cloud,
    "Cloud control": (mirrored_cloud, {"operator": uniform}),
    "DE": "de",
    "L-SHADE": "lshade",
}
size = dict(runs=3, max_evals=500) if page.quick else dict(runs=runs, max_evals=max_evals)
settings = dict(dim=10, target_error=1e-8, rng=seed, workers=workers, **size)

# %% [markdown]
# ## Check 1: is it drawn to the centre?
#
# A ratio near 1 means that moving the optimum makes no difference. GWO joins in, to show what bias looks like.

# %%
classic = [f"classic/F{k}" for k in range(1, 14)]
centred = oblcore.compare(methods | {"GWO": "gwo"}, classic, **settings)
shifted = oblcore.compare(methods | {"GWO": "gwo"}, classic, shift=0.1, **settings)
show(shifted.error_ratio(centred))

# %% [markdown]
# ## Check 2: how far does it get on BBOB?

# %%
bbob = oblcore.compare(methods, [f"bbob/F{k}" for k in range(1, 25)], **settings)
page.figure("targets", bbob.plot_targets())
page.figure("ranks", bbob.plot_ranks())

# %% [markdown]
# ## Check 3: does it beat its control?
#
# `win_chance` is the chance that one run beats one run of the rival, with its 95% interval from `low` to `high`.

# %%
effects = bbob.effects(
    [("Median", "Median control"), ("Median", "DE"), ("Cloud", "Cloud control"), ("Cloud", "L-SHADE")]
)
show(effects, digits=2)

# %% [markdown]
# These budgets are small, and a method that starts fast may finish last. Raise `runs` and `max_evals` before you
# believe a result. Edit any cell and run it again: your own code is never cached.
#
# ## Your own problem
#
# A problem is a function with its box. If you know its minimum, say so, and the tables give errors.


# %%
def damped_wave_misfit(p: np.ndarray) -> float:
    t = np.linspace(0, 10, 50)
    return np.mean((p[0] * np.exp(-p[1] * t) * np.cos(p[2] * t) - 2 * np.exp(-0.3 * t) * np.cos(4 * t)) ** 2)


wave = oblcore.Problem(damped_wave_misfit, [(0, 5), (0, 2), (0, 10)], name="damped wave", f_opt=0)
mine = oblcore.compare({"Cloud": mirrored_cloud, "DE": "de", "L-SHADE": "lshade"}, [wave], **settings)
page.figure("convergence", mine.plot_convergence())
print(mine.to_latex())
