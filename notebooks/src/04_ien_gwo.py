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
output = None  # a folder; by default under results/
workers = -1

# %%
import numpy as np

from oblcore.analysis import pictures, plots, published, statistics, style, tables, verdicts
from oblcore.analysis.page import listed, say, show, show_source
from oblcore.analysis.report import Report
from oblcore.methods.wolves import ien_gwo, nonlinear_a
from oblcore.opposition import opposite

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals, max_iter=max_iter)
report = Report("ien_gwo", quick=quick, output=output, workers=workers, **changes)

# %% [markdown]
# ## The idea
#
# IEN-GWO makes two changes to the [grey wolf optimiser](01_sogwo.ipynb). Once, at the start, it mirrors the best wolves
# in the box, and keeps the fittest of old and new:
#
# $$\breve x = LB + UB - x_{\text{elite}} \qquad\text{(Eq. 6)}$$
#
# On the paper's first function, a sphere in the middle of its box, an opposite is exactly as good as its original.

# %%
rng = np.random.default_rng(4)
x = rng.uniform(-10, 10, (14, 2))
elite = (x**2).sum(axis=1, keepdims=True) < np.median((x**2).sum(axis=1))
figure, (ax,) = style.sheet(1, size=(6, 3.8))
grid = np.linspace(-10, 10, 100)
ax.contour(grid, grid, np.hypot(*np.meshgrid(grid, grid)), colors="#DDDDDD", linewidths=0.8)
moved = np.where(elite, opposite(x, np.full(2, -10), np.full(2, 10), rng), x)
pictures.draw_moves(ax, x, moved, "the better half, opposed on a sphere", style.colour("IEN-GWO"))
report.figure("operator", style.legend_below(figure))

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
report.figure("figure_1", style.legend_below(figure))
say(f"""The curve ends at {nonlinear_a(1):.3f}, so IEN-GWO never takes the tiny last steps with which GWO refines
    its result.""")

# %%
show_source(ien_gwo)

# %% [markdown]
# ## Protocol
#
# ### Table 1: the functions
#
# The paper's F8, F9 and F10 are the classic F12, F13 and F23.

# %%
report.table("table_1", tables.function_table(report.experiments["main"].problems(), report.experiments["main"].dim))
show(report.settings("main"))
results = report.run()
main, large, ablation = (results.where(experiment=name) for name in ("main", "population_100", "ablation"))

# %% [markdown]
# - The paper states no dimension. Ten was **chosen by fit** to its GWO result on F5 and its MVO column.
# - It does not say how large the elite is. We take the better half, and try other sizes below.
# - Its Eq. 7 redraws opposites that leave the box. None can, so we leave it out.
# - The rivals follow their authors' released code.
#
# ## Table 2: results

# %%
compared = report.against_paper(main.runs)
report.save("comparison", compared)
say(tables.LEGEND)
report.paper_table("table_2", main.runs, compared, ["best", "mean", "std"])
report.figure("verdicts", plots.verdict_bars(verdicts.counts(compared)))

# %% [markdown]
# "Both solved" is a generous verdict here: it lets any two errors below $10^{-8}$ agree, and the paper's claims rest on
# what happens below that. So here is the gap between our mean and the printed one, in orders of magnitude. A positive
# number means that the printed result is better than ours.

# %%
means = compared[compared.statistic == "mean"]
gaps = means.pivot(index="function", columns="algorithm", values="orders_of_magnitude").astype(float)
show(gaps.loc[main.functions, main.algorithms].round(1), digits=4)

# %% [markdown]
# The printed IEN-GWO is far better than the algorithm that the paper describes, and the printed SMA and WOA are far
# worse than their authors' code. (An empty cell means that one of the two errors is 0.)
#
# ## Figure 2: convergence
#
# Medians with their quartiles. A curve that leaves through the bottom has reached exactly 0.

# %%
report.figure("figure_2", plots.convergence(main, "iteration", columns=3))

# %% [markdown]
# ## The GWO column fits a pack of 100
#
# The paper states a population of 30. We ran both wolves, and MVO, again with 100.

# %%
with_100 = report.against_paper(large.runs).query("statistic == 'mean'")
sizes = means.merge(with_100, on=["function", "algorithm", "published"], suffixes=(" with 30", " with 100"))
sizes = sizes.sort_values("algorithm", kind="stable").set_index(["algorithm", "function"])
report.table("population_100", sizes[["published", "ours with 30", "ours with 100", "verdict with 100"]])
distance = sizes.filter(like="orders_of_magnitude").astype(float).abs().groupby("algorithm").max()
exact = (sizes.filter(like="verdict") == "reproduced").groupby("algorithm").sum()
say(f"""With 100, GWO's largest gap to the printed mean shrinks from {distance.loc["GWO"].iloc[0]:.0f} orders of
    magnitude to {distance.loc["GWO"].iloc[1]:.1f}, and {exact.loc["GWO"].iloc[1]} of its means are reproduced instead
    of {exact.loc["GWO"].iloc[0]}; for MVO it is {exact.loc["MVO"].iloc[1]} instead of {exact.loc["MVO"].iloc[0]}. The
    larger pack does not explain IEN-GWO, whose largest gap is still {distance.loc["IEN-GWO"].iloc[1]:.0f} orders.""")

# %% [markdown]
# ## Which of the two changes matters?
#
# We switch opposition and the schedule separately, and vary the elite. One more difference would pass for an effect of
# opposition: IEN-GWO evaluates its last move, which the released GWO throws away. So the baseline is IEN-GWO's own loop
# with both changes off. The table gives median errors.

# %%
report.table("ablation", statistics.by_cell(ablation.runs, "median"))
NEITHER, SCHEDULE = "GWO (same loop)", "GWO + schedule"
switches = [(NEITHER, "GWO"), ("GWO + opposition", NEITHER), (SCHEDULE, NEITHER)]
elites = [(name, SCHEDULE) for name in ablation.algorithms if name.startswith("IEN-GWO")]
report.table("ablation_wins", statistics.tallies(ablation.runs, switches + elites))

# %% [markdown]
# After the correction, the opposed start changes nothing, whatever the size of the elite. The schedule does change the
# results: it makes them worse.
#
# ## What held, and what did not

# %%
printed, ours = published.printed_table("ien_gwo"), statistics.mean_values(main.runs)
leads, duels = tables.lowest(ours)["IEN-GWO"], statistics.duels(main.runs, "IEN-GWO", "GWO")
claimed, remark = tables.lowest(printed)["IEN-GWO"].sum(), listed(leads.index[leads])
report.count_claim(
    "Functions on which IEN-GWO has the lowest mean of all six", claimed, leads.sum(), len(leads), remark
)
report.gain_claim("IEN-GWO improves on GWO", f"on {(printed['IEN-GWO'] < printed.GWO).sum()} of {len(printed)}", duels)
fastest = (main.mean_log_error("iteration").idxmin(axis=1) == "IEN-GWO").sum()
report.claim("It converges fastest", "on most functions", f"{fastest} of {len(leads)}", fastest > len(leads) / 2)
sphere = main.where(function="F1", algorithm="IEN-GWO").runs.value
report.claim("It reaches the exact minimum of F1", 0, tables.number(sphere.min()), sphere.min() == 0)
report.gain_claim("The opposed start helps", "yes", statistics.duels(ablation.runs, "GWO + opposition", NEITHER))
report.claims()

# %%
report.abstract(f"""**In short.** The paper claims that IEN-GWO beats GWO and four other optimisers on nearly all of ten
    functions. As described, it does not even beat GWO (win/tie/loss {statistics.tally(duels.outcome)}), and its printed
    means are up to {gaps["IEN-GWO"].max():.0f} orders of magnitude better than ours. In all,
    {report.agreement(compared)} printed numbers agree with ours, many only because both are below $10^{{-8}}$; the GWO
    column fits a population of 100, not the stated 30.""")
