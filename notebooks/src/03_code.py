# %% [markdown]
# # CODE: mirror the population in its own centre
#
# A replication of S. Rahnamayan, J. Jesuthasan, F. Bourennani, H. Salehinejad and G. F. Naterer, *Computing Opposition
# By Involving Entire Population*, IEEE CEC 2014, 1800-1807.

# %% tags=["parameters"]
runs = None  # None keeps the protocol in config.yaml
seed = None
functions = None  # such as "F1,F5-F7"
max_evals = None
max_iter = None
quick = False
output = None  # a folder; by default under results/
workers = -1

# %%
import numpy as np
import pandas as pd

import oblcore
from oblcore.analysis import pictures, plots, published, statistics, style, tables, verdicts
from oblcore.analysis.page import listed, say, show, show_source
from oblcore.analysis.report import Report
from oblcore.analysis.statistics import SOLVED
from oblcore.methods.de import code, ode
from oblcore.opposition import centroid, opposite
from oblcore.problems.code import SOURCES

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals, max_iter=max_iter)
report = Report("code", quick=quick, output=output, workers=workers, **changes)

# %% [markdown]
# ## The idea
#
# Opposition-based DE (ODE) mirrors each point in the middle of the population's extremes. Two points per coordinate
# decide where that middle is. CODE lets all $N$ points vote, and mirrors in their mean:
#
# $$\text{min-max: } \breve x = x_{\min} + x_{\max} - x \qquad\qquad
# \text{centroid: } \breve x = 2M - x, \quad M = \frac1N \sum_i x_i \qquad\text{(Eq. 10-12)}$$
#
# A coordinate that lands beyond the extremes is drawn again, between $M$ and the bound that it crossed (Eq. 20-22).
# One straggler shows why the two differ:

# %%
x, rng = pictures.cloud(), np.random.default_rng(0)
extremes = x.min(axis=0), x.max(axis=0)
mirrors = {"ODE: min-max": (opposite, np.mean(extremes, axis=0)), "CODE: centroid": (centroid, x.mean(axis=0))}

figure, axes = style.sheet(2, size=(4, 3.8))
for ax, (title, (operator, middle)) in zip(axes, mirrors.items()):
    pictures.draw_moves(ax, x, operator(x, *extremes, rng), title, style.colour(title.partition(":")[0]), extremes)
    ax.plot(*middle, "k+", markersize=14, markeredgewidth=2, zorder=4, label="mirror")
report.figure("operator", style.legend_below(figure))

# %% [markdown]
# The straggler drags the min-max mirror away, and the whole population is thrown to where nothing good was found.
# Centroid opposites stay where the population is. The rest of the algorithm is ODE's:

# %%
show_source(centroid, code, ode)

# %% [markdown]
# ## Figure 1: which opposite comes nearest to a random optimum?
#
# Draw some points and an optimum uniformly. Take the points' min-max opposites, their centroid opposites, and some
# random points. The set that holds the point nearest to the optimum wins. Squared distances add up over coordinates, so
# one draw in 1000 dimensions and a running sum give the winner in every dimension at once.


# %%
def win_rates(samples: int, random_points: int, repeats: int, rng: np.random.Generator) -> pd.DataFrame:
    wins = np.zeros((3, 1000))
    for _ in range(repeats):
        optimum, x, guesses = (rng.random((n, 1000), dtype=np.float32) for n in (1, samples, random_points))
        candidates = 2 * x.mean(axis=0) - x, x.min(axis=0) + x.max(axis=0) - x, guesses
        nearest = [((points - optimum) ** 2).cumsum(axis=1).min(axis=0) for points in candidates]
        wins[np.argmin(nearest, axis=0), np.arange(1000)] += 1
    return pd.DataFrame(100 * wins.T / repeats, range(1, 1001), ["centroid", "min-max", "rand"])


rng, repeats = np.random.default_rng(report.protocol.seed), 200 if report.quick else 10_000
as_written, fitted = "as written: 50 samples, 50 random points", "by fit: 10 samples, 1 random point"
rates = {as_written: win_rates(50, 50, repeats, rng), fitted: win_rates(10, 1, repeats, rng)}

# %%
stated = published.statements("code")
printed_rates = pd.DataFrame({d: stated[f"monte_carlo_percent_d{d}"].astype(float) for d in (200, 1000)}).T
figure, axes = style.sheet(2, size=(5, 3.2), sharey=True)
for ax, (title, rate) in zip(axes, rates.items()):
    for name, like in {"centroid": "CODE", "min-max": "ODE", "rand": "Random"}.items():
        ax.plot(rate[name], color=style.colour(like), label=name)
        ax.plot(printed_rates[name], "D", color=style.colour(like), markeredgecolor="black", label=f"{name}, published")
    ax.set(title=title, xlabel="dimension", ylabel="wins (%)", ylim=(0, 70))
report.figure("figure_1", style.legend_below(figure, columns=3))
at_two_dimensions = {title: rate.loc[[200, 1000]] for title, rate in rates.items()} | {"published": printed_rates}
report.table("figure_1", pd.concat(at_two_dimensions, names=["setting", "dimension"]))

# %% [markdown]
# As the paper describes the experiment, random points win. The published rates appear only under another setting,
# **chosen by fit**, in which ten opposites race a single random point.
#
# ## Protocol
#
# ### Table I: the functions
#
# **Official:** every shift vector, the blends' centres, widths and stretches, the coefficients of F6 and F13, and
# DoubleDip. **Generated by us:** every rotation. The paper says that all functions are rotated, but CEC-2005 has no
# matrices beyond 50 dimensions, CEC-2008 has none at all, and the paper gives neither matrices nor a seed. So only F1,
# which no rotation changes, can match exactly. The others can match in size and in ranking.
#
# The paper gives no boxes either. We use those of the source suites, except on F14, where ±5 was **chosen by fit**.

# %%
NAMES = """Sphere, Schwefel 2.21, Schwefel 1.2, Elliptic, Noisy Schwefel 1.2, Schwefel 2.6, Rosenbrock, Rastrigin,
    Griewank, Ackley, DoubleDip, Weierstrass, Schwefel 2.13, Griewank of Rosenbrock, Scaffer, Blend 1, Noisy blend 1,
    Blend 2, Blend 2 (narrow basin), Blend 2 (optimum on bounds), Blend 3, Stepped blend 3, Blend 4, Blend 4 (no box)"""
about = {
    f"F{k}": (name.strip(), f"CEC-{year} F{n}") for k, (name, (year, n)) in enumerate(zip(NAMES.split(","), SOURCES), 1)
}
suite = tables.function_table(report.experiments["main"].problems(), report.experiments["main"].dim)
report.table("table_1", pd.DataFrame(about, ["name", "source"]).T.join(suite, how="right"))

# %% [markdown]
# Trial vectors are clipped to the box, which was **chosen by fit** to the DE column. A run stops at an error of
# $10^{-8}$.

# %%
show(report.settings("main"))
results = report.run()
main, adaptive = results.where(experiment="main"), results.where(experiment="adaptive")
compared = report.against_paper(pd.concat([main.runs, adaptive.runs]))
report.save("comparison", compared)
large = compared[compared.table != "IV"]

# %% [markdown]
# ## Tables II and III: DE, ODE and CODE in 100 dimensions
#
# The numbers are errors, except on F11, whose minimum is unknown. Empty cells are unreadable in our copy of the paper.

# %%
FIVE = ["mean", "std", "best", "median", "worst"]
first_half = main.runs.function.str[1:].astype(int) <= 12
say(tables.LEGEND)
report.paper_table("table_2", main.runs[first_half], large, FIVE)

# %%
report.paper_table("table_3", main.runs[~first_half], large, FIVE)

# %% [markdown]
# At a glance, with a grey band for a factor of 2 either way:

# %%
report.figure("agreement", plots.agreement(large))
show(verdicts.counts(large).join(verdicts.near_means(large)))

# %% [markdown]
# The paper plots no convergence. These curves show how CODE gains: its large population closes in at a pace that DE and
# ODE do not approach within the budget.

# %%
shown = main.among(["F1", "F2", "F8", "F12", "F18", "F21"])
report.figure("convergence", plots.convergence(main.where(function=shown)))
report.table("wins", statistics.tallies(main.runs, [("CODE", "DE"), ("CODE", "ODE"), ("ODE", "DE")], SOLVED))

# %% [markdown]
# ### Other readings of the functions that do not fit
#
# "Rotated orthogonally" leaves room. We tried two other readings with a few runs of DE: no rotation at all, and, for
# the blends, matrices that keep CEC-2005's condition numbers. The table gives DE's mean error.

# %%
readings = {
    name: statistics.by_cell(results.where(experiment=name).runs).DE for name in ("main", "unrotated", "conditioned")
}
readings = pd.DataFrame({"published": published.printed_table("code", tables=["II", "III"]).DE, **readings})
readings = readings.dropna(subset="unrotated").rename(columns={"main": "rotated (ours)"}).rename_axis("function")
misfit = readings.iloc[:, 1:].div(readings.published, axis=0).map(np.log).abs()
report.table("readings", readings.assign(nearest=misfit.idxmin(axis=1)).sort_index(key=lambda f: f.str[1:].astype(int)))

# %%
f23 = oblcore.problem("code/F23", 100)
blind = f23.evaluate(rng.uniform(-5, 5, (2000, 100)), rng)
say(f"""F4 and F12 fit better without rotation, so the paper may not have rotated them. No reading fits all the blends.
    None comes near F23: the paper prints {readings.published.get("F23", np.nan):,.0f} for all three algorithms, but
    {len(blind)} uniform random points score only {blind.min():,.0f} to {blind.max():,.0f}. That row cannot come from
    this function.""")

# %% [markdown]
# ### The 900 on F18-F20
#
# These blends have a local minimum of exactly 900 at the origin. Is that where the runs end? We make one more run of
# each and look at its final point.


# %%
def final_point(function: str, algorithm: str) -> dict[str, float]:
    p, (method, options) = oblcore.problem(f"code/{function}", 100), report.experiments["main"].methods()[algorithm]
    evaluations, iterations = report.experiments["main"].budget(algorithm)
    end = oblcore.minimize(p, method=method, options=options, max_evals=evaluations, max_iter=iterations, rng=rng)
    distances = {"distance to origin": np.linalg.norm(end.x), "distance to optimum": np.linalg.norm(end.x - p.x_opt)}
    return {"value at origin": p(np.zeros(100)), "final value": end.fun, **distances}


ends = pd.DataFrame({(f, a): final_point(f, a) for f in ("F18", "F19", "F20") for a in ("ODE", "CODE")}).T
report.table("trap", ends.rename_axis(["function", "algorithm"]), digits=4)
trapped = ends["distance to origin"] < ends["distance to optimum"] / 10
passed = (main.runs.value < 900)[main.runs.function.isin(["F18", "F19", "F20"])].groupby(main.runs.algorithm)
escapes = listed(f"{below.sum()} of {len(below)} runs of {name}" for name, below in passed if below.any())
say(f"""{trapped.sum()} of these {len(ends)} runs end over ten times nearer to the origin than to the optimum. The 900
    is the trap, so the paper's wins on these functions mean falling into it sooner. Of all the runs in our Table III,
    {escapes} get below it.""")

# %% [markdown]
# ## Table IV: against four adaptive variants of DE, in 10 dimensions
#
# The paper quotes its rivals from Qin, Huang and Suganthan (2009), whose code gives them a tenth of the budget that
# CODE has here. We run them as that code does, and add CODE at their budget. CODE's population is not stated; we keep
# the paper's rule of ten per variable. Success is an error below $10^{-5}$, and our runs stop at $10^{-8}$.
#
# The shifts and the matrices of F10 and F14 are official. We generated the matrices of F6 and F8 and the centres of
# F13.

# %%
show(report.settings("adaptive"))
small = compared[compared.table == "IV"]
report.paper_table("table_4", adaptive.runs, small, ["mean", "std", "success_rate"], floor=SOLVED)
show(verdicts.counts(small))

# %% [markdown]
# ## Table V: the ranking
#
# The paper ranks by the number of functions on which an algorithm has the lowest mean, ties included.


# %%
def ranking(code_column: str) -> tuple[pd.Series, pd.Series]:
    field = statistics.by_cell(adaptive.runs, floor=SOLVED)[[code_column, "SaDE", "ADE", "SDE", "jDE"]]
    totals = tables.lowest(field, digits=2).sum().rename({code_column: "CODE"})
    return totals, totals.rank(method="dense", ascending=False).astype(int)


columns = [stated["table_V_total"], stated["table_V_rank"], *ranking("CODE"), *ranking("CODE (equal budget)")]
names = ["published total", "published rank", "total", "rank", "total at equal budget", "rank at equal budget"]
table_5 = pd.DataFrame(dict(zip(names, columns))).loc[["CODE", "SaDE", "ADE", "SDE", "jDE"]].rename_axis("algorithm")
report.table("table_5", table_5)

# %% [markdown]
# One function more or less moves a rank, and a lowest mean can be luck. Rank-sum tests on each function say what is
# not:

# %%
pairs = [(ours, rival) for ours in ("CODE", "CODE (equal budget)") for rival in ("SaDE", "ADE", "SDE", "jDE")]
report.table("wins_adaptive", adaptive_wins := statistics.tallies(adaptive.runs, pairs, SOLVED))

# %% [markdown]
# ## What held, and what did not

# %%
is_best = statistics.by_cell(main.runs, floor=SOLVED).idxmin(axis=1) == "CODE"
duels = {rival: statistics.duels(main.runs, "CODE", rival, SOLVED) for rival in ("DE", "ODE")}
surely_best = ((duels["DE"].outcome == "win") & (duels["ODE"].outcome == "win")).sum()
claimed, remark = int(stated["wins_100D_text", "CODE"]), f"{surely_best} significant against both, Holm-corrected"
report.count_claim("Functions on which CODE is best of DE, ODE and CODE", claimed, is_best.sum(), len(is_best), remark)
report.gain_claim("CODE improves on plain DE", "yes", duels["DE"])
for budget, row, column in ("its own", "CODE", "rank"), ("their", "CODE (equal budget)", "rank at equal budget"):
    rank, tests = table_5[column]["CODE"], adaptive_wins.loc[row, "Holm-corrected"]
    ours = f"rank {rank}; win/tie/loss " + ", ".join(f"{tally} against {rival}" for rival, tally in tests.items())
    report.claim(f"CODE ranks second among the adaptive DEs, at {budget} budget", "rank 2", ours, rank <= 2)
rate, printed_rate = rates[as_written].loc[200], printed_rates.centroid[200]
ours = f"{rate.centroid:.1f}% as written, {rates[fitted].centroid[200]:.1f}% with a fitted setting"
report.claim(
    "Centroid opposites come nearest most often (d = 200)", f"{printed_rate}%", ours, rate.idxmax() == "centroid"
)
report.claims()

# %%
say(f"""CODE is not best on {listed(is_best.index[~is_best])}. Its large gains are real, but they are measured against a
    DE whose population is too large to converge within the budget. [The opposition study](06_opposition.ipynb) repeats
    the comparison with a smaller one, and against stronger optimisers.""")
report.abstract(f"""**In short.** The paper claims that centroid opposition makes DE best on {claimed} of 24 functions
    in 100 dimensions, and second among four adaptive variants of DE. The first claim holds: CODE is best on
    {is_best.sum()} of {len(is_best)}, and {report.agreement(compared)} printed numbers agree with ours, although we had
    to generate the rotations. Its rank among the adaptive variants is {table_5["rank"]["CODE"]} with ten times their
    budget and {table_5["rank at equal budget"]["CODE"]} with theirs, and its Monte Carlo figure does not follow from
    its text.""")
