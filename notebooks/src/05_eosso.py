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
stored = True  # at the committed protocol, take the stored runs; False computes them
output = None  # a folder; by default under results/
workers = -1

# %%
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from oblcore.comparison import statistics, style
from oblcore.methods.spiders import eosso, sso
from oblcore.opposition import generalised
from oblcore.replication import illustrations, paper_plots, paper_tables, published
from oblcore.replication.notebook import listed, say, show, show_source
from oblcore.replication.report import Report
from oblcore.replication.variants.eosso import elite_bounds

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals, max_iter=max_iter)
report = Report("eosso", quick=quick, stored=stored, output=output, workers=workers, **changes)
results = report.run()
main, readings, shifted = (results.where(experiment=name) for name in ("main", "readings", "shifted"))
compared = report.judge(["main"], dict.fromkeys(main.algorithms, 3), truncated=True)
report.shares("How the paper's printed numbers compare with our runs, for EOSSO and its five rivals.")

# %% [markdown]
# ## The parent algorithm: social spider optimisation
#
# Social spider optimisation (SSO) keeps a colony of points, of which 65% to 90% are called female (Eq. 1-2). Each
# starts at a random place in the box (Eq. 9). A spider's *weight* is 1 for the best and 0 for the worst, and it feels
# another as a *vibration* that grows with that one's weight and fades with its distance $d$:
#
# $$w_i = \frac{f_i - f_{\text{worst}}}{f_{\text{best}} - f_{\text{worst}}} \quad\text{(Eq. 3-4)} \qquad\qquad
# V_{ij} = w_j\, e^{-d_{ij}^2} \quad\text{(Eq. 5-8)}$$
#
# An iteration has three steps, in which $\alpha$, $\beta$, $\delta$ and $r$ are uniform random numbers.
#
# 1. **Females** move towards the nearest heavier spider $c$ and the best one $b$, or now and then away from them:
#
# $$x \leftarrow x \pm \left(\alpha\, V_c\,(c - x) + \beta\, V_b\,(b - x)\right) + \delta\,(r - \tfrac12)
# \qquad\text{(Eq. 10)}$$
#
# 2. **Males** of the heavier half move likewise towards the nearest female $s$. The others move towards the males'
#    weighted mean $m$:
#
# $$x \leftarrow x + \alpha\, V_s\,(s - x) + \delta\,(r - \tfrac12) \qquad\text{or}\qquad
# x \leftarrow x + \alpha\,(m - x) \qquad\text{(Eq. 11)}$$
#
# 3. **Mating.** A heavy male and the females within a radius (Eq. 12) have an offspring, which takes each coordinate
#    from a parent picked by weight (Eq. 13). It replaces the worst spider if it is better.

# %%
caption = "The points that SSO tries in four of its iterations. They gather at the bottom of the bowl."
report.figure("sso_course", illustrations.course("SSO", (1, 3, 10, 40)), caption)
show_source(sso)

# %% [markdown]
# ## The idea
#
# The *opposite* of $x$ in an interval $[a, b]$ is its mirror image $a + b - x$. EOSSO adds a step in which each spider
# draws a scaled opposite of the best spider $e$, within the colony's extremes $[da, db]$ (Eq. 19), and keeps it if it
# is better:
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
    illustrations.draw_moves(ax, elite, generalised(elite, *extremes, rng), title, style.colour("EOSSO"), extremes)
    ax.plot(0, 0, "k+", markersize=12, label="origin")
caption = """The opposites of the best spider, for the same colony in two places. The step depends on where the
    origin (+) is."""
report.figure("operator", style.legend_below(figure), caption)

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
suite = paper_tables.function_table(report.experiments["main"].problems(), report.experiments["main"].dim)
GROUPS = {"unimodal": range(1, 8), "multimodal": range(8, 14), "fixed dimension": range(14, 24)}
groups = {title: [f"F{k}" for k in numbers] for title, numbers in GROUPS.items()}
for number, members in enumerate(groups.values(), 1):
    report.save(f"table_{number}", suite[suite.index.isin(members)])
report.caption("The paper's 23 functions, with their boxes and minima.", "table_1.csv", "table_2.csv", "table_3.csv")
show(suite)

# %%
caption = "The algorithms with their settings and budgets, as we run them."
report.table("settings", report.settings("main"), caption=caption)

# %% [markdown]
# - SSO follows its authors' released code, because the paper's SSO column matches that code, and not the
#   paper's own equations. We try both below.
# - The paper does not say where the new step sits. We put it after mating, and try the other likely place below.
# - It gives no settings for its rivals, so they have their authors' defaults. It never says what GGSA is: ours is
#   **reconstructed**, and we add plain GSA beside it.
# - EOSSO evaluates about twice as many points as its rivals in the same number of iterations.
# - The printed numbers are cut off, not rounded, so we allow a whole unit in their third digit.
#
# ## Figures 1-10: convergence

# %%
PLOTTED = ["F1", "F4", "F7", "F9", "F10", "F11", "F16", "F18", "F19", "F23"]
six = main.where(algorithm=["ABC", "BA", "GGSA", "DA", "SSO", "EOSSO"])
plotted = six.where(function=main.among(PLOTTED))


def numbered(figure: Figure, first: int) -> Figure:
    for ax, function in zip(figure.axes, plotted.functions):
        prefix = f"Fig. {first + PLOTTED.index(function)}. " if function in PLOTTED else ""
        ax.set_title(f"{prefix}{function}: {suite.name[function]}")
    return figure


# %%
caption = """Median errors with their quartiles, on the ten functions that the paper plots. A curve that leaves
    through the bottom has reached exactly 0."""
report.figure("figure_1_to_10", numbered(paper_plots.convergence(plotted, "iteration"), 1), caption)

# %% [markdown]
# ## Figures 11-20: final errors

# %%
caption = """Final errors on the same functions, with a dot for each run. An error of exactly 0 is drawn on the
    lower edge."""
report.figure("figure_11_to_20", numbered(paper_plots.boxes(plotted), 11), caption)

# %% [markdown]
# ## Tables 4-6: results

# %%
say(paper_tables.LEGEND)
for number, (title, members) in enumerate(groups.items(), 4):
    caption, own = f"The paper's Table {number}: final values on the {title} functions.", main.where(function=members)
    report.paper_table(f"table_{number}", own.runs, compared, ["best", "worst", "mean", "std"], caption)

# %% [markdown]
# ### The SSO and EOSSO rows look like single runs
#
# Thirty independent runs that end away from the minimum do not end at the same value. Yet in many of the paper's rows
# for SSO and EOSSO, the best run equals the worst.

# %%
cells = compared.pivot(index=["algorithm", "function"], columns="statistic", values=["published", "ours"])
minimum = (main.runs.value - main.runs.error).groupby(main.runs.function).median()
minimum = minimum[cells.index.get_level_values("function")].to_numpy()
best, worst = (cells.xs(name, axis=1, level="statistic") for name in ("best", "worst"))
frozen = ((best - worst).abs() <= 1e-3 * worst.abs()) & ~np.isclose(best.T, minimum, rtol=1e-2, atol=0).T
caption = """The functions on which the best and the worst run are equal to three digits, though more than 1%
    from the minimum, in the paper and in our runs."""
report.table("identical_runs", frozen := frozen.groupby("algorithm").sum().rename_axis(columns=None), caption=caption)

# %% [markdown]
# SSO's released code resets the random generator each time it starts, which would make every run the same. So we judge
# such a row as one sample, counted once. We do not compare its standard deviation, and test the paper's claim of
# stability on our own runs instead.

# %%
impossible = compared[compared.reason.str.startswith("impossible")].groupby("algorithm").function.unique()
rows = "; ".join(f"{algorithm} on {listed(names)}" for algorithm, names in impossible.items())
say(f"""Nor do we judge numbers that contradict their own row, such as a best run above the worst: {rows}. The slip may
    be the paper's, or that of our text copy.""")

# %% [markdown]
# ## Why the columns differ

# %%
report.explained()

# %% [markdown]
# ### EOSSO's own column
#
# We first try the obvious interpretations: SSO as in its released code and as in the *printed* equations, each with
# the new step in both likely places. None comes near the printed precision.

# %%
tried = {name: statistics.by_cell(readings.runs, name).T for name in ("median", "best")}
tried["published"] = published.printed_table("eosso").loc[readings.functions, ["SSO", "EOSSO"]].T
caption = """The median and the best error under each interpretation, above the paper's means. The rows marked
    `printed` are our runs of the paper's equations."""
report.table(
    "readings", pd.concat(tried, names=["", "algorithm"]).rename_axis(["statistic", "algorithm"]), caption=caption
)
report.confirm({"no obvious interpretation nears the printed precision": lambda: tried["best"].F1 > 1e-20})

# %% [markdown]
# Eq. 19 can also be read as taking its extremes over the elite alone. If the elite is the best point so far,
# $da = db = e$, and Eq. 18 becomes $x^* = (2k - 1)\,e$. That is no longer a mirror: it shrinks the best point towards
# the origin.

# %%
show_source(elite_bounds)
own = compared.query("algorithm == 'EOSSO' and statistic == 'mean'").set_index("function")
caption = """EOSSO's printed means on the scalable functions, beside ours as we read the paper (`ours`) and under
    this interpretation (`fitted`)."""
report.table(
    "elite_bounds", own[["published", "ours", "verdict", "fitted", "fitted_verdict"]].head(13), caption=caption
)
say(f"""This interpretation {report.fit("elite bounds", "EOSSO")}.""")

# %% [markdown]
# If the step only shrinks towards the origin, its precision should vanish when the minimum moves. We move it by a
# tenth of the range on four functions, for both forms of EOSSO.

# %%
fit = results.where(experiment="elite_bounds", function=readings.functions).runs.assign(
    algorithm="EOSSO (elite bounds)"
)
places = {"centred": pd.concat([readings.where(algorithm=["SSO", "EOSSO"]).runs, fit])}
places["shifted"] = results.where(experiment=["shifted", "elite_bounds_shifted"]).runs
medians = {place: statistics.by_cell(each.reset_index(), "median") for place, each in places.items()}
caption = """Median errors with the minimum at the origin and away from it. The extreme precision vanishes when
    it moves."""
report.table("shifted", pd.concat(medians, names=["optimum"]), caption=caption)

# %%
pairs = [("EOSSO", "SSO"), ("EOSSO (elite bounds)", "SSO")]
scores = {place: statistics.tallies(each.reset_index(), pairs)["Holm-corrected"] for place, each in places.items()}
caption = "Wins, ties and losses against SSO on those four functions, by Holm-corrected rank-sum tests."
report.table("shifted_wins", scores := pd.DataFrame(scores), caption=caption)
report.confirm(
    {
        "the other interpretation fits the printed column": lambda: report.kept("elite bounds", "EOSSO"),
        "its precision vanishes when the minimum moves": lambda: (
            1e20 * medians["centred"]["EOSSO (elite bounds)"].F1 < medians["shifted"]["EOSSO (elite bounds)"].F1
        ),
    }
)

# %% [markdown]
# ### The rivals
#
# The paper gives no settings for them, so a mismatch here is no fault of the paper. It may mean other settings than the
# authors' defaults, which we use, or a difference in our implementation.

# %%
say(f"""- **ABC** has a mean error of {report.gap("ABC", "F1")} on F1. Abandoning a food source
      after as many failures as there are variables, and all such sources at once,
      {report.fit("early abandonment", "ABC")}.
    - **BA.** A pulse rate of 0 and a step of 0.01 make it a random walk around the best point. That
      {report.fit("random walk", "BA")}.
    - **GGSA.** Plain GSA {report.fit("plain GSA", "GGSA")}.

    ### What stays open""")
report.unexplained()

# %% [markdown]
# ## Every number at a glance

# %%
report.at_a_glance()

# %% [markdown]
# ## What held, and what did not

# %%
lowest, duels = paper_tables.lowest(statistics.mean_values(six.runs)), statistics.duels(main.runs, "EOSSO", "SSO")
leads, alone = lowest.EOSSO, lowest.EOSSO & (lowest.sum(axis=1) == 1)
NAMED_BEST = [f"F{k}" for k in (*range(1, 6), 7, 9, 10, 11, *range(14, 24))]  # in the paper's text
claim, remark = "Functions on which EOSSO has the lowest mean of all six", f"{alone.sum()} alone, the others tied"
report.count_claim(claim, len(NAMED_BEST), leads.sum(), len(leads), remark)
report.gain_claim("EOSSO improves on SSO, at equal iterations", "yes", duels)
fastest = plotted.mean_log_error("iteration").idxmin(axis=1) == "EOSSO"
report.count_claim("Functions of Figs. 1-10 on which it converges fastest", len(PLOTTED), fastest.sum(), len(fastest))

# %%
spreads = statistics.by_cell(six.runs, "std")
steadiest = paper_tables.lowest(spreads[spreads.index.isin(groups["unimodal"])]).EOSSO
claim = "Unimodal functions on which it has the lowest spread"
report.count_claim(claim, len(groups["unimodal"]), steadiest.sum(), len(steadiest))
exact = main.where(algorithm="EOSSO", function=["F9", "F11"]).runs.value == 0
ours = f"in {exact.sum()} of {len(exact)} runs"
report.claim("It reaches exactly 0 on F9 and F11", "in every run", ours, exact.all(), exact.any())
report.claims()

# %% [markdown]
# [The opposition study](06_opposition.ipynb) moves the minimum off the centre and gives all methods the same budget.
# There EOSSO is worse than SSO, and does about as well without the mirror as with it.

# %%
outcomes = duels.outcome
report.confirm({"EOSSO beats SSO at equal iterations": lambda: (outcomes == "win").sum() > (outcomes == "loss").sum()})
report.abstract(f"""**The claim.** Trying the opposite of the best spider makes social spider optimisation (SSO) the
    best of six optimisers on {len(NAMED_BEST)} of 23 test functions, and also the fastest and the most stable.

    **Our verdict.** EOSSO has the lowest mean on {leads.sum()} functions and beats SSO on {(outcomes == "win").sum()},
    with twice the evaluations, but it is far from the printed precision. That precision fits another interpretation of
    one equation, which shrinks the best point towards the origin and stops helping when the minimum lies elsewhere. The
    tables cannot show stability: in most rows of the two methods all runs are equal, as SSO's released code would make
    them by resetting its random generator.""")

# %% [markdown]
# ## Index of the paper's tables and figures

# %%
files = {f"Table {k}": f"table_{k}.csv" for k in range(1, 7)}
report.index(files | {"Figures 1-10": "figure_1_to_10.png", "Figures 11-20": "figure_11_to_20.png"})
