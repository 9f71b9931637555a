# %% [markdown]
# # Does opposition help?
#
# None of the five papers compares at equal cost, against a control, or with another of the five. This study does.

# %% tags=["parameters"]
runs = None  # None keeps the protocol in config.yaml
seed = None
functions = None  # such as "F1,F5-F7"
max_evals = None
quick = False
output = None  # a folder; by default under results/
workers = -1

# %%
from itertools import product

import numpy as np
import pandas as pd

import oblcore
from oblcore.analysis import plots, statistics, style
from oblcore.analysis.page import listed, say, show, show_source
from oblcore.analysis.report import Report
from oblcore.opposition import opposite, uniform

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals)
report = Report("opposition", quick=quick, output=output, workers=workers, **changes)

# %% [markdown]
# ## Three ways to be fooled
#
# A method with opposition can beat its *parent*, the same optimiser without it, for reasons that have nothing to do
# with opposition.
#
# 1. **It evaluates more points.** So every method here gets the same number of evaluations.
# 2. **Any extra point would do**, or the gain comes from another change made at the same time. So each method meets its
#    *control*: the same code, which takes a uniform random coordinate from the same interval wherever the method takes
#    an opposite one.
# 3. **The answer is in the middle of the box**, where mirroring and averaging land anyway. So we also move the optimum.
#
# A control is one option, `operator="uniform"`, which swaps the first of these functions for the second:

# %%
show_source(opposite, uniform)

# %% [markdown]
# ## Protocol
#
# The settings were fixed before the first run, and nothing was tuned. Every method has its default options, except that
# IEN-GWO has the same pack size as the other wolves. CODE has the population of the other DEs, which in 30 dimensions
# is smaller than its paper's ten per variable. Three yardsticks frame the field: L-SHADE, CMA-ES with restarts, and
# random search. A run stops at an error of $10^{-8}$, and all errors below that count as equal.

# %%
PARENTS = {"SOGWO": "GWO", "DE-POB": "DE", "CODE": "DE", "IEN-GWO": "GWO", "EOSSO": "SSO"}
show(report.settings("centred")[["method", "options"]])
described = {
    name: [each.suite, len(each.functions), each.dim, each.shift or 0, each.runs, f"{each.max_evals:,}"]
    for name, each in report.experiments.items()
}
show(pd.DataFrame(described, ["suite", "functions", "dim", "shift", "runs", "evaluations"]).T.rename_axis("test"))
results = report.run()

# %% [markdown]
# Each test is one call of `oblcore.compare`, the function that [you can use on your own
# method](07_your_own_method.ipynb).


# %%
def run_test(name: str, only: str | None = None, rng: int = report.protocol.seed) -> oblcore.Comparison:
    e = report.experiments[name]
    methods = {label: method for label, method in e.methods().items() if only in (None, label)}
    settings = dict(dim=e.dim, shift=e.shift, runs=e.runs, max_evals=e.max_evals, target_error=e.target_error)
    return oblcore.compare(methods, e.problems(), **settings, rng=rng, workers=report.workers, cache=report.cache)


tests = {name: run_test(name) for name in ("centred", "shifted", "bbob")}

# %% [markdown]
# ## 1. Centre bias
#
# After J. Kůdela (arXiv:2301.01984): run on the classic functions F1-F13 as they are, and again with each optimum moved
# by a tenth of the range. The problems are equally hard, so a fair method has the same error on both. The figure gives
# the geometric mean over the functions of the shifted error divided by the centred one.

# %%
bias = tests["shifted"].error_ratio(tests["centred"])
report.save("centre_bias", bias.to_frame())
figure, (ax,) = style.sheet(1, size=(8, 4.6))
plots.draw_bars(ax, bias, "shifted error / centred error (1 is unbiased)", digits=2, base=1)
ax.axvline(1, color="black", linewidth=1)
ax.set(xscale="log", xlim=(min(bias.min() / 3, 0.3), 8 * bias.max()))
report.figure("centre_bias", figure)

# %% [markdown]
# A factor of 3 either way is noise, since one failed run can decide a mean. The wolves are far beyond that: their
# precision belongs to the origin. So does EOSSO's edge over SSO. Watch what the shift does to them, and how little
# it does to DE:

# %%
shown = results.where(experiment="centred").among(["F1", "F9", "F10"])
figure, axes = style.sheet(2 * len(shown), columns=len(shown))
for ax, (place, function) in zip(axes, [(place, f) for place in ("centred", "shifted") for f in shown]):
    panel = results.where(experiment=place, function=function, algorithm=[*PARENTS, "DE", "L-SHADE"])
    plots.draw_convergence(ax, panel)
    ax.set(title=f"{function}, {place}", yscale="log", ylim=(1e-8, None))
report.figure("shift", style.legend_below(figure, columns=7))

# %% [markdown]
# ## 2. The BBOB functions
#
# The 24 BBOB functions (Hansen et al. 2009, evaluated by `ioh`) move and turn every optimum, differently in each run.
# We count how many of 51 target errors, from $10^2$ to $10^{-8}$, each method has reached. Dashed lines are controls.

# %%
bbob, budget = results.where(experiment="bbob"), report.experiments["bbob"].max_evals
FAMILIES = {
    "wolves": ("SOGWO", "IEN-GWO", "GWO"),
    "spiders": ("EOSSO", "SSO"),
    "differential evolution": ("DE", "CODE"),
}
figure, axes = style.sheet(3, size=(3.9, 4.2), sharey=True)
for ax, (title, prefixes) in zip(axes, FAMILIES.items()):
    members = [name for name in bbob.algorithms if name.startswith((*prefixes, "L-SHADE", "CMA-ES", "Random"))]
    plots.draw_targets(ax, bbob.where(algorithm=members), budget)
    ax.set(title=title, ylim=(0, 0.85))
report.figure("bbob_targets", style.legend_below(figure, columns=6))

# %% [markdown]
# The mean rank of each method's median error, on all three tests:

# %%
standing = pd.DataFrame({f"mean rank, {name}": test.ranks for name, test in tests.items()})
standing = standing.loc[tests["bbob"].ranks.index]
standing["bbob targets reached"] = [
    plots.targets_reached(bbob.where(algorithm=name), [budget])[0] for name in standing.index
]
report.save("ranks", standing)
figure, axes = style.sheet(3, size=(3.9, 4.4), sharey=True)
for ax, name in zip(axes, tests):
    plots.draw_bars(ax, standing[f"mean rank, {name}"], "mean rank (1 is best)")
    ax.set_title(name)
report.figure("ranks", figure)

# %% [markdown]
# ## 3. Each method against its parent and its control
#
# The effect size is the chance that a run of the method ends lower than a run of its rival, a tie counting half,
# averaged over the functions (Vargha and Delaney's $A$). One half means no difference. The interval is a 95% bootstrap
# over the runs. The test is van Elteren's rank-sum test, stratified by function, with Holm's correction over all the
# rows. It speaks of these functions, not of all problems.

# %%
pairs = [(method, rival) for method, parent in PARENTS.items() for rival in (parent, f"{method} control")]
effects = pd.concat({name: test.effects(pairs) for name, test in tests.items()}, names=["test"]).reset_index("test")
effects["against"] = np.where(effects.rival.str.endswith("control"), "control", "parent")
effects["p_holm"] = statistics.holm(effects.p)
effects["outcome"] = statistics.outcomes(effects.win_chance, effects.p_holm)
report.save("effects", effects)

figure, axes = style.sheet(6, size=(3.6, 2.2), sharey=True, sharex=True)
for ax, (against, name) in zip(axes, product(["parent", "control"], tests)):
    plots.draw_effects(ax, effects[(effects.against == against) & (effects.test == name)])
    ax.set_title(f"against its {against}, {name}")
report.figure("effects", figure)
say("A filled dot is significant.")
listing = effects.sort_values("against", ascending=False, kind="stable").set_index(["algorithm", "against", "test"])
show(listing.loc[list(PARENTS), ["win_chance", "low", "high", "p_holm", "outcome"]], digits=2)

# %% [markdown]
# ## Is the instrument sound?
#
# It should see the bias that GWO is known to have, see none in DE, and find no difference between a method and itself
# under another seed.

# %%
again = [
    run_test("shifted", name, report.protocol.seed + 1).runs.assign(algorithm=f"{name} again") for name in ("DE", "GWO")
]
twins = statistics.effects(
    pd.concat([tests["shifted"].runs, *again]), [("DE", "DE again"), ("GWO", "GWO again")], statistics.SOLVED
)
checks = [
    ("GWO's centre bias is above 100", f"{bias['GWO']:.2g}", bias["GWO"] > 100),
    ("DE's centre bias is between 0.3 and 3", f"{bias['DE']:.2f}", 0.3 < bias["DE"] < 3),
    *(
        (f"{t.algorithm} ties with itself", f"chance {t.win_chance:.2f}, p = {t.p:.2f}", t.outcome == "tie")
        for t in twins.itertuples()
    ),
]
report.table("instrument", pd.DataFrame(checks, columns=["check", "measured", "passed"]))

# %% [markdown]
# ## Verdicts
#
# Opposition *helps* if the method beats both its control and its parent on both tests whose optimum is off the centre.
# It helps *in part* if it beats both on one of the two.

# %%
outcome = effects.set_index(["algorithm", "against", "test"]).outcome.sort_index()


def record(method: str, against: str) -> str:
    by_test = outcome[method, against][list(tests)]
    verbs = {"win": "wins", "tie": "ties", "loss": "loses"}
    return ", ".join(
        f"{verb} on {listed(by_test.index[by_test == kind])}" for kind, verb in verbs.items() if kind in set(by_test)
    )


sentences = {}
for method, parent in PARENTS.items():
    gains = [
        outcome[method, "control", name] == outcome[method, "parent", name] == "win" for name in ("shifted", "bbob")
    ]
    answer = "helps" if all(gains) else "helps in part" if any(gains) else "does not help"
    evidence = f"against its control it {record(method, 'control')}; against {parent} it {record(method, 'parent')}"
    sentences[method] = {"opposition": answer, "verdict": f"Opposition {answer} in {method}: {evidence}."}
    claim = f"Opposition helps in {method}, off the centre and at equal cost"
    report.claim(claim, "not tested", evidence, all(gains), any(gains))
answers = pd.DataFrame(sentences).T.rename_axis("algorithm")
report.save("verdicts", answers)
say("\n".join(f"- {sentence}" for sentence in answers.verdict))

# %% [markdown]
# Where opposition helps, it speeds up a DE whose fixed $F$ and $CR$ make it slow. It does not close the gap to the
# yardsticks, which adapt their steps. And the gain depends on the setting: in 100 dimensions, on CEC-2014,
# [DE-POB beats plain DE on fewer than half of the functions](02_de_pob.ipynb).
#
# SOGWO loses to GWO here even on the centred functions. That does not contradict [its paper](01_sogwo.ipynb), whose
# gains lie far below $10^{-8}$, where this study counts all errors as equal.

# %%
report.claims(shown=False)
best_of_five, reached = standing.index[standing.index.isin(list(PARENTS))][0], standing["bbob targets reached"]
helped = answers.index[answers.opposition != "does not help"]
report.abstract(f"""**In short.** With the optimum off the centre, at equal cost and against a random control,
    opposition helps in {listed(helped)}, and not in {listed(answers.index.difference(helped, sort=False))}. The grey
    wolves lose about {np.log10(bias["GWO"]):.0f} orders of magnitude in accuracy when the optimum moves.
    On BBOB the best ranked of the five is {best_of_five}, which reaches {reached[best_of_five]:.0%} of the targets,
    where L-SHADE reaches {reached["L-SHADE"]:.0%} and CMA-ES {reached["CMA-ES"]:.0%}.""")
