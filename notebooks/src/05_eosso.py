# %% [markdown]
# # EOSSO: spiders that try the opposite of the best one
#
# A replication of R. Zhao, Q. Luo and Y. Zhou, *Elite Opposition-Based Social Spider Optimization Algorithm for Global
# Function Optimization*, Algorithms 10(1), 9, 2017.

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
from matplotlib.figure import Figure

from oblcore.analysis import pictures, plots, published, statistics, style, tables, verdicts
from oblcore.analysis.page import listed, say, show, show_source
from oblcore.analysis.report import Report
from oblcore.methods.spiders import eosso
from oblcore.opposition import generalised

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals, max_iter=max_iter)
report = Report("eosso", quick=quick, output=output, workers=workers, **changes)

# %% [markdown]
# ## The idea
#
# In social spider optimisation (SSO), females move towards or away from heavier spiders, males towards females, and
# their offspring replace the worst. EOSSO adds a step. Each spider draws a point from the best spider $e$ and the
# colony's extremes $[da, db]$, and keeps it if it is better:
#
# $$x^* = k\,(da + db) - e, \qquad k \sim U(0, 1) \qquad\text{(Eq. 18)}$$
#
# Coordinates that fall outside $[da, db]$ are drawn uniformly inside (Eq. 20). The factor $k$ scales towards the
# *origin*, so the step depends on where the origin is. Here is the same colony in two places:

# %%
rng = np.random.default_rng(1)
colony = rng.uniform(-4, 4, (30, 2))
figure, axes = style.sheet(2, size=(4, 3.8))
for ax, (title, x) in zip(axes, {"around the origin": colony + 1, "away from it": colony + 5.5}.items()):
    extremes, best = (x.min(axis=0), x.max(axis=0)), x[np.linalg.norm(colony - [0.5, -0.5], axis=1).argmin()]
    elite = np.tile(best, (len(x), 1))
    pictures.draw_moves(ax, elite, generalised(elite, *extremes, rng), title, style.colour("EOSSO"), extremes)
    ax.plot(0, 0, "k+", markersize=12, label="origin")
report.figure("operator", style.legend_below(figure))

# %% [markdown]
# Around the origin, the new points lie on a short line through the mirrored best spider. Away from it, many fall
# outside the extremes and become uniform draws.

# %%
show_source(generalised, eosso)

# %% [markdown]
# ## Protocol
#
# ### Tables 1-3: the functions
#
# These come from our code. The paper's tables have slips that its results do not share, such as a box for F19 that
# excludes the minimum it reports.

# %%
suite = tables.function_table(report.experiments["main"].problems(), report.experiments["main"].dim)
GROUPS = {"unimodal": range(1, 8), "multimodal": range(8, 14), "fixed dimension": range(14, 24)}
groups = {title: [f"F{k}" for k in numbers] for title, numbers in GROUPS.items()}
for number, members in enumerate(groups.values(), 1):
    report.save(f"table_{number}", suite[suite.index.isin(members)])
show(suite)

# %%
show(report.settings("main"))
results = report.run()
main, readings, shifted = (results.where(experiment=name) for name in ("main", "readings", "shifted"))

# %% [markdown]
# - SSO follows its authors' released code, **chosen by fit**: the paper's SSO column matches that code, and not the
#   paper's own equations. We try both below.
# - The paper does not say where the new step sits. We put it after mating, and try the other likely place below.
# - It gives no settings for its rivals, so they have their authors' defaults. It never says what GGSA is: ours is
#   **reconstructed**, and we add plain GSA beside it.
# - EOSSO evaluates about twice as many points as its rivals in the same number of iterations.
# - The printed numbers are cut off, not rounded, so we allow a whole unit in their third digit.
#
# ## Tables 4-6: results

# %%
compared = report.against_paper(main.runs, dict.fromkeys(main.algorithms, 3), truncated=True)
report.save("comparison", compared)
say(tables.LEGEND)
for number, (title, members) in enumerate(groups.items(), 4):
    say(f"**Table {number}: {title}**")
    report.paper_table(f"table_{number}", main.where(function=members).runs, compared, ["best", "worst", "mean", "std"])

# %%
report.figure("verdicts", plots.verdict_bars(verdicts.counts(compared)))

# %% [markdown]
# ### The SSO and EOSSO rows are single runs
#
# Thirty independent runs that end away from the minimum do not end at the same value. Count the rows in which the best
# and the worst run are equal to three digits, leaving out those within 1% of the minimum:

# %%
cells = compared.pivot(index=["algorithm", "function"], columns="statistic", values=["published", "ours"])
minimum = (main.runs.value - main.runs.error).groupby(main.runs.function).median()
minimum = minimum[cells.index.get_level_values("function")].to_numpy()


def frozen_rows(source: str) -> pd.Series:
    best, worst = cells[source].best, cells[source].worst
    return (np.isclose(best, worst, rtol=1e-3, atol=0) & ~np.isclose(best, minimum, rtol=1e-2, atol=0)) & best.notna()


frozen = pd.DataFrame({source: frozen_rows(source) for source in ("published", "ours")}).groupby("algorithm").sum()
report.table("identical_runs", frozen)

# %% [markdown]
# SSO's released code resets the random generator each time it starts, which would make every run the same. So we judge
# such a row as one sample, and the standard deviations of zero, on which the paper's claim of stability rests, not at
# all.

# %%
row = cells.published
slack = 0.01 * row["mean"].abs()
impossible = row.index[(row["mean"] < row.best - slack) | (row["mean"] > row.worst + slack)]
say(f"""Some printed rows cannot be right, because their mean does not lie between their best and their worst:
    {listed(f"{algorithm} on {function}" for algorithm, function in impossible)}.""")

# %% [markdown]
# ## Figures 1-10: convergence
#
# Medians with their quartiles. A curve that leaves through the bottom has reached exactly 0.

# %%
PLOTTED = ["F1", "F4", "F7", "F9", "F10", "F11", "F16", "F18", "F19", "F23"]
six = main.where(algorithm=["ABC", "BA", "GGSA", "DA", "SSO", "EOSSO"])
plotted = six.where(function=main.among(PLOTTED))


def numbered(figure: Figure, first: int) -> Figure:
    for ax, function in zip(figure.axes, plotted.functions):
        prefix = f"Fig. {first + PLOTTED.index(function)}. " if function in PLOTTED else ""
        ax.set_title(f"{prefix}{function}: {suite.name[function]}")
    return figure


report.figure("figure_1_to_10", numbered(plots.convergence(plotted, "iteration"), 1))

# %% [markdown]
# ## Figures 11-20: final errors
#
# An error of exactly 0 is drawn on the lower edge.

# %%
report.figure("figure_11_to_20", numbered(plots.boxes(plotted), 11))

# %% [markdown]
# ## Does another reading reach the printed EOSSO?
#
# We tried both forms of SSO, the released code and the *printed* equations, each with the new step in both places. The
# table gives the median and the best error over the runs.

# %%
printed = published.printed_table("eosso")
tried = {name: statistics.by_cell(readings.runs, name).T for name in ("median", "best")}
tried["published"] = printed.loc[readings.functions, ["SSO", "EOSSO"]].T
report.table("readings", pd.concat(tried, names=["", "algorithm"]).rename_axis(["statistic", "algorithm"]))

# %% [markdown]
# None comes near. The released code adds a random step of a fixed size to every spider, which limits its precision.
#
# ## Does the gain survive a shift?
#
# These four functions have their minimum at or near the origin. We move it by a tenth of the range, and compare median
# errors again.

# %%
places = {"centred": readings.where(algorithm=["SSO", "EOSSO"]), "shifted": shifted}
moved = pd.concat({place: statistics.by_cell(each.runs, "median") for place, each in places.items()}, names=["optimum"])
report.table("shifted", moved)
scores = {
    place: statistics.tally(statistics.duels(each.runs, "EOSSO", "SSO").outcome) for place, each in places.items()
}
say(f"EOSSO's win/tie/loss against SSO is {scores['centred']} when centred, and {scores['shifted']} when shifted.")

# %% [markdown]
# ## What held, and what did not

# %%
means, spreads = statistics.mean_values(six.runs), statistics.by_cell(six.runs, "std")
leads, duels = tables.lowest(means).EOSSO, statistics.duels(main.runs, "EOSSO", "SSO")
NAMED_BEST = [f"F{k}" for k in (*range(1, 6), 7, 9, 10, 11, *range(14, 24))]  # in the paper's text
alone = leads & (tables.lowest(means).sum(axis=1) == 1)
remark = f"alone on {listed(alone.index[alone])}, else tied to three digits; GGSA is reconstructed"
report.count_claim(
    "Functions on which EOSSO has the lowest mean of all six", len(NAMED_BEST), leads.sum(), len(leads), remark
)
report.gain_claim("EOSSO improves on SSO, at equal iterations", "yes", duels)
steadiest = tables.lowest(spreads[spreads.index.isin(groups["unimodal"])]).EOSSO
report.count_claim(
    "Unimodal functions on which it has the lowest spread", len(groups["unimodal"]), steadiest.sum(), len(steadiest)
)
exact = main.where(algorithm="EOSSO", function=["F9", "F11"]).runs.value == 0
ours = f"in {exact.sum()} of {len(exact)} runs"
report.claim("It reaches exactly 0 on F9 and F11", "in every run", ours, exact.all(), exact.any())
report.claims()

# %%
own = compared[compared.algorithm == "EOSSO"]
report.abstract(f"""**In short.** The paper claims that elite opposition makes SSO the best of six optimisers on
    {len(NAMED_BEST)} of 23 functions, and the most stable. In our runs it is best on {alone.sum()} and tied for best on
    {(leads & ~alone).sum()}, and beats SSO by {statistics.tally(duels.outcome)} (win/tie/loss) with twice the
    evaluations, but no reading that we tried reaches the printed precision. Of the printed numbers,
    {report.agreement(compared)} agree with ours ({report.agreement(own)} for EOSSO), and
    {frozen.published[["SSO", "EOSSO"]].sum()} rows of SSO and EOSSO are one run repeated, so they say nothing of
    stability.""")
