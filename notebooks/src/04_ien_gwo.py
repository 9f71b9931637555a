# %% [markdown]
# # IEN-GWO: an opposed start and a curved schedule
#
# A replication of J. Miu, *An Improved Grey Wolf Optimizer Based on Elite Opposition-Based Learning Strategy and
# Non-Linear Parameters*.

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

from oblcore.comparison import statistics, style
from oblcore.comparison.writers.text import number
from oblcore.methods.hunt import encircle
from oblcore.methods.wolves import gwo, ien_gwo, nonlinear_a
from oblcore.opposition import opposite
from oblcore.replication import illustrations, paper_plots, paper_tables, published
from oblcore.replication.notebook import say, show_source
from oblcore.replication.report import Report
from oblcore.replication.variants.ien_gwo import on_the_diagonal

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals, max_iter=max_iter)
report = Report("ien_gwo", quick=quick, stored=stored, output=output, workers=workers, **changes)
results = report.run()
main, ablation = results.where(experiment="main"), results.where(experiment="ablation")
compared = report.judge(["main"])
report.shares("How the paper's printed numbers compare with our runs, for IEN-GWO and its five rivals.")

# %% [markdown]
# ## The parent algorithm: the grey wolf optimiser
#
# The grey wolf optimiser (GWO) keeps a pack of points. Three good ones lead, and are called $\alpha$, $\beta$ and
# $\delta$; the others are the $\omega$ wolves. In each iteration every wolf $x$ draws a point near each leader $\ell$,
# and moves to the mean of the three, whether that is better or not:
#
# $$x \leftarrow \tfrac13 \sum_{\ell \in \{\alpha, \beta, \delta\}} \left(\ell - A\,|C\ell - x|\right), \qquad
# A \sim U(-a, a), \quad C \sim U(0, 2)$$
#
# $A$ and $C$ are drawn anew for each coordinate. The step size $a$ falls from 2 to 0 during the run, so a wolf first
# lands almost anywhere, and later only among the leaders:

# %%
caption = """Where one wolf may land in one step. The cloud of possible moves shrinks onto the three leaders as
    $a$ falls."""
report.figure("hunt", illustrations.hunt_step(), caption)

# %% [markdown]
# $C$ multiplies the leader's *position*, so the scatter stays wide unless the leaders are near the origin. That is why
# GWO is so precise on functions whose minimum is at 0, as it is for most of the classic test functions.

# %%
show_source(encircle, gwo)

# %% [markdown]
# ## The idea
#
# IEN-GWO makes two changes. Once, at the start, it mirrors the best wolves in the middle of the box $[LB, UB]$, and
# keeps the fittest of old and new:
#
# $$\breve x = LB + UB - x_{\text{elite}} \qquad\text{(Eq. 6)}$$
#
# On the paper's first function, a sphere in the middle of its box, an opposite is exactly as good as its original.

# %%
rng, grid = np.random.default_rng(4), np.linspace(-10, 10, 100)
x = rng.uniform(-10, 10, (14, 2))
elite = (x**2).sum(axis=1, keepdims=True) < np.median((x**2).sum(axis=1))
figure, (ax,) = style.sheet(1, size=(6, 3.8))
ax.contour(grid, grid, np.hypot(*np.meshgrid(grid, grid)), colors="#DDDDDD", linewidths=0.8)
moved = np.where(elite, opposite(x, np.full(2, -10), np.full(2, 10), rng), x)
illustrations.draw_moves(ax, x, moved, "the better half, opposed on a sphere", style.colour("IEN-GWO"))
caption = """On a centred sphere, each opposed wolf lands on the contour line that it came from, so nothing is
    gained."""
report.figure("operator", style.legend_below(figure), caption)

# %% [markdown]
# Second, the step size $a$ falls along a bell curve instead of a line:
#
# $$a = a_{\min} + (a_{\max} - a_{\min})\, e^{-4 (t/T)^2}, \qquad a_{\min} = 0.1,\ a_{\max} = 2 \qquad\text{(Eq. 8)}$$
#
# ### Figure 1: the two schedules

# %%
share = np.linspace(0, 1, 101)
figure, (ax,) = style.sheet(1, size=(6, 3))
for name, a in {"GWO": 2 - 2 * share, "IEN-GWO": [nonlinear_a(each) for each in share]}.items():
    ax.plot(share, a, color=style.colour(name), label=name)
ax.set(xlabel="share of the iterations, $t/T$", ylabel="step size $a$", ylim=(0, None))
caption = "GWO's step size falls along a line, and IEN-GWO's along a bell curve that never reaches 0."
report.figure("figure_1", style.legend_below(figure), caption)
say(f"The curve ends at {nonlinear_a(1):.3f}, where GWO's line ends at 0.")
show_source(ien_gwo)

# %% [markdown]
# ## Protocol
#
# ### Table 1: the functions
#
# The paper's F8, F9 and F10 are the classic F12, F13 and F23.

# %%
caption = "The paper's ten functions, with their boxes and minima."
report.table(
    "table_1",
    paper_tables.function_table(report.experiments["main"].problems(), report.experiments["main"].dim),
    caption=caption,
)
caption = "The algorithms with their settings and budgets, as we run them."
report.table("settings", report.settings("main"), caption=caption)

# %% [markdown]
# - The paper states no dimension. We chose ten, which fits its GWO result on F5 and its MVO column.
# - It does not say how large the elite is. We take the better half, and try other sizes below.
# - Its Eq. 7 redraws opposites that leave the box. None can, so we leave it out.
# - The rivals follow their authors' released code.
#
# ## Figure 2: convergence

# %%
figure = paper_plots.convergence(main, "iteration", columns=3)
floors = statistics.by_cell(main.runs, "median").drop(columns="SMA").min(axis=1)
for ax, floor in zip(figure.axes, floors):
    if ax.get_yscale() == "log" and ax.get_ylim()[0] < floor / 1e10:
        ax.set_ylim(floor / 1e5, 1e10)
caption = """Median errors with their quartiles. On this scale the curves of IEN-GWO and GWO look alike; the tests below
    tell them apart. The axes end where the other five algorithms do, so SMA may leave through the bottom."""
report.figure("figure_2", figure, caption)

# %% [markdown]
# ## Table 2: results

# %%
say(paper_tables.LEGEND)
caption = "The paper's Table 2: final values of the six algorithms."
report.paper_table("table_2", main.runs, compared, ["best", "mean", "std"], caption=caption)

# %% [markdown]
# The sign ○ is generous here: it lets any two errors below $10^{-8}$ agree, and the paper's claims rest on what happens
# below that. So we also measure the gaps.

# %%
means = compared[compared.statistic == "mean"]
gaps = means.pivot(index="function", columns="algorithm", values="orders_of_magnitude").astype(float)
caption = """The gap between our mean error and the printed one, in orders of magnitude. It is positive where the
    printed result is better, and empty where one of the two errors is 0."""
report.table("gaps", gaps.loc[main.functions, main.algorithms].round(1) + 0.0, digits=4, caption=caption)
say(f"""The printed IEN-GWO is up to {gaps["IEN-GWO"].max():.0f} orders better than the algorithm that the paper
    describes, and the printed HHO up to {gaps.HHO.max():.0f} better than its authors' code. The printed SMA and WOA are
    up to {-gaps.SMA.min():.0f} and {-gaps.WOA.min():.0f} orders worse than theirs.""")

# %% [markdown]
# ## Why the columns differ

# %%
report.explained()

# %% [markdown]
# ### IEN-GWO: a pack on the diagonal
#
# GWO draws a random number for every coordinate. Suppose that one number served a whole wolf, at the start and in the
# hunt. Every wolf would then have equal coordinates for ever, and the search would run along the diagonal of the box.
# That is a problem in one variable, and the minima of all ten functions lie on that line or very near it.

# %%
show_source(on_the_diagonal)
diagonal = compared.query("algorithm == 'IEN-GWO' and statistic == 'mean'").set_index("function")
caption = """IEN-GWO's printed means, beside ours as the paper describes it (`ours`) and on the diagonal
    (`fitted`)."""
report.table("diagonal", diagonal[["published", "ours", "verdict", "fitted", "fitted_verdict"]], caption=caption)
say(f"""The pack on the diagonal {report.fit("diagonal", "IEN-GWO")}. It is no exact fit: on F3, for one, it ends at
    {number(diagonal.fitted.get("F3"), 2) or "(not run)"}, against the printed
    {diagonal.published.get("F3", "number")}.""")

# %% [markdown]
# The explanation predicts two more things. Plain GWO on the diagonal should do as well, with no opposition and no new
# schedule. And both should fail once the minimum is moved off the diagonal, where an ordinary GWO still works.

# %%
places = {
    "on the diagonal": results.where(experiment="on_diagonal"),
    "off it": results.where(experiment="off_diagonal"),
}
shown = places["off it"].among(["F5", "F6", "F8"])
figure, axes = style.sheet(2 * len(shown), columns=len(shown), size=(3.7, 2.5))
for ax, (place, function) in zip(axes, [(place, function) for place in places for function in shown]):
    paper_plots.draw_boxes(ax, places[place].where(function=function))
    ax.set_title(f"{function}, minimum {place}")
caption = """Final errors, with a dot for each run. Packs on the diagonal beat GWO when the minimum is on it
    (top), and lose when it is not (bottom)."""
report.figure("diagonal", figure, caption)

# %%
pairs = [("IEN-GWO (diagonal)", "GWO (diagonal)"), ("IEN-GWO (diagonal)", "GWO"), ("GWO (diagonal)", "GWO")]
tested = {place: statistics.tallies(each.runs, pairs, statistics.SOLVED) for place, each in places.items()}
caption = """Wins, ties and losses by Holm-corrected rank-sum tests. Once both are confined to the diagonal, IEN-GWO is
    no better than GWO."""
report.table(
    "diagonal_wins", pd.DataFrame({place: table["Holm-corrected"] for place, table in tested.items()}), caption=caption
)


def net_wins(runs: pd.DataFrame, algorithm: str, rival: str, floor: float | None = None) -> int:
    outcome = statistics.duels(runs, algorithm, rival, floor).outcome
    return (outcome == "win").sum() - (outcome == "loss").sum()


on, off = ([net_wins(each.runs, *pair, statistics.SOLVED) for pair in pairs] for each in places.values())
report.confirm(
    {
        "a pack on the diagonal fits the printed column": lambda: report.kept("diagonal", "IEN-GWO"),
        "plain GWO does as well on the diagonal": lambda: on[0] <= 1,
        "both win on the diagonal and lose off it": lambda: min(on[1:]) > 0 > max(off[1:]),
    }
)

# %% [markdown]
# ### The rivals
#
# The paper states a population of 30 for all. For SMA, WOA and HHO we tried the selection that some libraries add: a
# move is kept only if it is no worse. That variant of HHO also draws its random points over the whole box, where the
# released code draws them on the diagonal.

# %%
say(f"""- For GWO, a population of 100 {report.fit("population 100", "GWO")}.
    - For MVO, it {report.fit("population 100", "MVO")}.
    - For SMA, that selection {report.fit("greedy moves", "SMA")}.
    - For WOA, it {report.fit("greedy moves", "WOA")}.
    - For HHO, it {report.fit("greedy moves", "HHO")}.

    ### What stays open

    The library mealpy does not explain the WOA, HHO and SMA columns either, by a spot check. Four of its
    versions (1.2.2 to 3.0.3) ran once or twice on each function at the paper's protocol. Their WOA ends below
    $10^{{-90}}$ on F1, where the paper's mean is $4 \\cdot 10^{{-4}}$, and their HHO below 0.01 on F5, where it is 8.5.
    mealpy is no dependency of ours, so the workflow does not repeat these runs.""")
report.unexplained()

# %% [markdown]
# ## Every number at a glance

# %%
report.at_a_glance()

# %% [markdown]
# ## Which of the two changes matters?
#
# We switch opposition and the schedule separately, and vary the elite. One more difference would pass for an effect of
# opposition: IEN-GWO evaluates its last move, which the released GWO throws away. So the baseline is IEN-GWO's own loop
# with both changes off.

# %%
caption = "Median errors with each change on and off, and with other sizes of the elite."
report.table("ablation", statistics.by_cell(ablation.runs, "median"), caption=caption)
NEITHER, SCHEDULE = "GWO (same loop)", "GWO + schedule"
switches = [(NEITHER, "GWO"), ("GWO + opposition", NEITHER), (SCHEDULE, NEITHER)]
elites = [(name, SCHEDULE) for name in ablation.algorithms if name.startswith("IEN-GWO")]
caption = """On how many functions the first variant wins, ties and loses by a rank-sum test, before and after
    Holm's correction for multiple tests."""
report.table("ablation_wins", statistics.tallies(ablation.runs, switches + elites), caption=caption)
report.confirm(
    {
        "the opposed start changes nothing": lambda: [
            abs(net_wins(ablation.runs, *pair)) <= 1 for pair in (switches[1], *elites)
        ],
        "the new schedule makes the results worse": lambda: net_wins(ablation.runs, *switches[2]) < 0,
    }
)

# %% [markdown]
# After the correction, the opposed start changes next to nothing, whatever the size of the elite. The schedule does
# change the results: it makes them worse.
#
# ## What held, and what did not

# %%
printed, ours = published.printed_table("ien_gwo"), statistics.mean_values(main.runs)
leads, duels = paper_tables.lowest(ours)["IEN-GWO"], statistics.duels(main.runs, "IEN-GWO", "GWO")
claimed, count = paper_tables.lowest(printed)["IEN-GWO"].sum(), len(leads)
report.count_claim("Functions on which IEN-GWO has the lowest mean of all six", claimed, leads.sum(), count)
report.gain_claim("IEN-GWO improves on GWO", f"on {(printed['IEN-GWO'] < printed.GWO).sum()} of {len(printed)}", duels)
report.gain_claim("The opposed start helps", "yes", statistics.duels(ablation.runs, "GWO + opposition", NEITHER))

# %%
spreads = published.printed_table("ien_gwo", "std"), statistics.by_cell(main.runs, "std")
steadiest = [paper_tables.lowest(spread)["IEN-GWO"].sum() for spread in spreads]
report.count_claim("Functions on which it is the most stable (lowest spread)", *steadiest, count)
fastest = (main.mean_log_error("iteration").idxmin(axis=1) == "IEN-GWO").sum()
report.claim("It converges fastest", "on most functions", f"{fastest} of {count}", fastest > count / 2)
sphere = main.where(function="F1", algorithm="IEN-GWO").runs.value
report.claim("It reaches the exact minimum of F1", 0, number(sphere.min()), sphere.min() == 0)
report.claims()

# %% [markdown]
# [The opposition study](06_opposition.ipynb) moves the minimum off the centre and gives all methods the same budget.
# There IEN-GWO is level with GWO or a little worse. [The payoff study](08_payoff.ipynb) finds no gain from an opposed
# start in DE either.

# %%
report.confirm({"IEN-GWO is worse than GWO": lambda: net_wins(main.runs, "IEN-GWO", "GWO") < 0})
report.abstract(f"""**The claim.** A mirrored start and a curved schedule for the step size make the grey wolf optimiser
    (GWO) the best of six optimisers on {claimed} of 10 test functions.

    **Our verdict.** As the paper describes it, IEN-GWO is significantly worse than GWO on
    {(duels.outcome == "loss").sum()} functions and better on {(duels.outcome == "win").sum() or "none"}, because the
    new schedule hurts and the mirrored start changes nothing. Most of its printed results that differ from ours would
    be explained by a search confined to the diagonal of the box, where these functions have their minima. Plain GWO
    does as well on that diagonal, and both fail when the minimum lies elsewhere.""")

# %% [markdown]
# ## Index of the paper's tables and figures

# %%
report.index({f"Table {k}": f"table_{k}.csv" for k in (1, 2)} | {f"Figure {k}": f"figure_{k}.png" for k in (1, 2)})
