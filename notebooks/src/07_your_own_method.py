# %% [markdown]
# # Your own operator, your own method
#
# Write a new kind of opposition and a new optimiser, wrap someone else's, and put each through the checks of
# [the opposition study](06_opposition.ipynb) with one call of `oblcore.audit`.

# %% tags=["parameters"]
runs = 5
seed = 1
max_evals = 2000
quick = False
output = None  # a folder; by default under results/
workers = 1

# %%
from collections.abc import Callable
from importlib.util import find_spec

import numpy as np
from scipy.optimize import differential_evolution

import oblcore
from oblcore.opposition import opposite
from oblcore.replication import self_audit
from oblcore.replication.notebook import Page, listed, refuse_unknown_parameters, say, show

refuse_unknown_parameters(["runs", "seed", "max_evals", "quick", "output", "workers"])
page = Page("your_own_method", quick=quick, output=output)  # only to show and save the figures
page.open_abstract()
size = dict(runs=2, max_evals=500) if page.quick else dict(runs=runs, max_evals=max_evals)
settings = dict(rng=seed, workers=workers, **size)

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
rosenbrock = oblcore.problem("classic/F5", dim=10, shift="random")
result = oblcore.minimize(rosenbrock, method="ode", options={"operator": through_median}, max_evals=20_000, rng=1)
say(f"The value is {result.fun:.3g} after {result.nfev:,} evaluations.")

# %% [markdown]
# Is it any good? [The audit](../docs/audit.md) looks for biases: it moves the optimum and the box, changes the units,
# adds a constant and rotates the function. It also sets the method against four kinds of rival. These are random
# search, its *parent* (the same optimiser without opposition), its *controls* (the same method with random points from
# the population's region in place of mirror images), and an established optimiser, L-SHADE, as a *yardstick*.

# %%
median = oblcore.audit(("ode", {"operator": through_median}), parent="de", **settings)
median

# %%
caption = """The new operator's chance to beat each rival in one run, with its 95% interval. A filled dot is
    significant. `plot_rivals()` draws this."""
page.figure("rivals", median.plot_rivals(), caption)

# %% [markdown]
# ## A method
#
# A method gets a `search` and proposes points to it. The search clips them to the box, counts them, remembers the best,
# and ends the method when the budget is spent. This one draws points around the mean of the best few, together with
# their opposites within the cloud.


# %%
def mirrored_cloud(search: oblcore.Search, pop_size: int = 40, operator: Callable = opposite, decay: float = 1) -> None:
    """Move a Gaussian cloud to its fittest quarter; half of the cloud opposes the other half."""
    elite = search.evaluate(search.sample(pop_size)).fittest(pop_size // 4)
    centre, spread = elite.x.mean(axis=0), elite.x.std(axis=0)
    for _ in search.iterations():
        x = search.rng.normal(centre, spread, (pop_size // 2, search.dim))
        opposed = operator(x, centre - 2 * spread, centre + 2 * spread, search.rng)
        elite = search.evaluate(np.vstack([x, opposed])).fittest(pop_size // 4)
        spread = 0.7 * spread + 0.3 * np.sqrt(((elite.x - centre) ** 2).mean(axis=0))
        centre = decay * elite.x.mean(axis=0)


cloud = oblcore.audit(mirrored_cloud, **settings)
cloud

# %% [markdown]
# ## A flaw that looks like progress
#
# The option `decay` shrinks the cloud's centre a little in each step. That is a pull to the origin, which is where the
# classic functions have their optimum.

# %%
decaying = oblcore.audit((mirrored_cloud, {"decay": 0.9}), **settings)
say(decaying.meanings["centre bias"])

# %%
caption = """Final errors for three places of the optimum, with a dot for each run. The method with `decay` does
    far better when the optimum is centred. `plot_bias()` draws this."""
page.figure("bias", decaying.plot_bias(), caption)
page.confirm({"`decay` gives a centre bias": lambda: not decaying.checks.passed["centre bias"]})

# %% [markdown]
# ## Someone else's optimiser
#
# Write a function `solve(fun, bounds, max_evals, seed)` that calls it, and wrap that in `oblcore.external`. We count
# the evaluations ourselves. Here is SciPy's differential evolution, with a slip that is easy to make: it evaluates a
# first population *and* `maxiter` generations.


# %%
def scipy_de(fun: Callable, bounds: np.ndarray, max_evals: int, seed: int) -> None:
    generations = max_evals // (15 * len(bounds))  # one too many
    in_columns = dict(vectorized=True, updating="deferred")  # faster; `fun` takes one point, or points in rows
    differential_evolution(lambda x: fun(x.T), bounds, maxiter=generations, tol=0, polish=False, rng=seed, **in_columns)


scipy_audit = oblcore.audit(oblcore.external(scipy_de), **settings)
scipy_audit

# %% [markdown]
# `scipy_audit.save("a_folder")` writes the checks and both figures as one page, to send to an author or a referee.
# These budgets are small, and a method that starts fast may finish last: raise `runs` and `max_evals` before you
# believe a result. Edit any cell and run it again; your own code is never cached.
#
# ## Your own problem
#
# A problem is a function with its box. If you know its minimum, say so, and the tables give errors. `compare` takes the
# same methods as `audit`. Another library joins in if it is installed: `pip install cma`.


# %%
def damped_wave_misfit(p: np.ndarray) -> float:
    t = np.linspace(0, 10, 50)
    return np.mean((p[0] * np.exp(-p[1] * t) * np.cos(p[2] * t) - 2 * np.exp(-0.3 * t) * np.cos(4 * t)) ** 2)


def pycma(fun: Callable, bounds: np.ndarray, max_evals: int, seed: int) -> None:
    import cma

    lower, upper = bounds.T
    options = {"bounds": [lower, upper], "CMA_stds": upper - lower, "seed": seed, "verbose": -9}
    strategy = cma.CMAEvolutionStrategy(np.random.default_rng(seed).uniform(lower, upper), 0.25, options)
    while not strategy.stop() and strategy.countevals + strategy.popsize <= max_evals:
        points = strategy.ask()
        strategy.tell(points, list(fun(points)))


# %%
wave = oblcore.Problem(damped_wave_misfit, [(0, 5), (0, 2), (0, 10)], name="damped wave", f_opt=0)
methods = {"Cloud": mirrored_cloud, "L-SHADE": "lshade"} | (
    {"pycma": oblcore.external(pycma)} if find_spec("cma") else {}
)
mine = oblcore.compare(methods, [wave], target_error=1e-8, **settings | {"runs": 2 * size["runs"] + 1})
say("**Table.** The final errors on the damped wave.")
show(mine.summary)  # `mine.to_latex()` gives it for a paper

# %%
caption = "The median error of each method on the damped wave, with its quartiles, from `plot_convergence()`."
page.figure("convergence", mine.plot_convergence(), caption)

# %% [markdown]
# ## Our own methods under the audit
#
# We put every built-in method through the same audit, with its default options. A factor says how much the error grows
# under each change to the problem, so 1 is ideal. The next three columns are chances to beat a rival.
# The yardstick is L-SHADE with a population that suits this small budget, so even the default L-SHADE loses to it.

# %%
built_in = self_audit.table(page, workers)
caption = f"""Each built-in method against each check, from {self_audit.RUNS} runs of {self_audit.MAX_EVALS:,}
    evaluations per function. The numbers are in {page.link("built_in_audits.csv")}. A failure describes the method as
    its source defines it, with a default population that is often large for this budget."""
page.figure("built_in_audits", self_audit.picture(built_in), caption)
beat_controls = built_in.query("check == 'control' and passed").method
say(f"""Of the methods with opposition, these beat all their controls here: {listed(f"`{m}`" for m in beat_controls)}.
    That need not agree with [the opposition study](06_opposition.ipynb), whose runs are five to over a hundred times as
    long, and mostly in more variables. A mirror may help early in a run, and make no difference to its end.""")

# %%
biases = built_in[built_in.check.isin(["centre bias", "diagonal bias", "moved box", "units", "added constant"])]
unbiased = biases.groupby("method").passed.all()
page.confirm({"the audit catches SciPy's extra generation": lambda: not scipy_audit.checks.passed["budget"]})
page.abstract(f"""**In short.** One call of `oblcore.audit` checks an optimiser for the biases that suit the usual test
    functions, and compares it with untuned rivals. Below, it catches a hidden pull to the origin, and a wrapper that
    spends more than its budget. Of our own {len(unbiased)} built-in methods, {(~unbiased).sum()} fail at least one of
    its checks for bias.""")
