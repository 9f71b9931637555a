# %% [markdown]
# # SOGWO: oppose only the wolves that stray
#
# A replication of S. Dhargupta, M. Ghosh, S. Mirjalili and R. Sarkar, *Selective Opposition based Grey Wolf
# Optimization*, Expert Systems with Applications 151, 113389, 2020.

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
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import scikit_posthocs
from scipy import stats

import oblcore
from oblcore.comparison import plots, statistics, style
from oblcore.comparison.writers.text import is_reconstructed
from oblcore.methods.hunt import encircle
from oblcore.methods.wolves import far_coordinates, gwo, sogwo
from oblcore.opposition import opposite
from oblcore.replication import illustrations, paper_plots, paper_tables, published
from oblcore.replication.notebook import listed, say, show_source
from oblcore.replication.report import Report

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals, max_iter=max_iter)
report = Report("sogwo", quick=quick, stored=stored, output=output, workers=workers, **changes)
results = report.run()
main, ablation = results.where(experiment="main"), results.where(experiment="ablation")
REAL_DIGITS = dict.fromkeys(["GSA", "PSO", "GPS"], 2) | dict.fromkeys(["PSOGSA", "GWO", "EOGWO"], 3)
compared = report.judge(["main", "d50", "d100"], REAL_DIGITS)
report.shares("How the paper's printed numbers compare with our runs, for SOGWO and its eight rivals.")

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
# ### Figure 1: the hierarchy of the pack
#
# Rank is nothing but fitness. On a bowl, the three wolves nearest the bottom lead:

# %%
rng, INK = np.random.default_rng(3), style.colour("SOGWO")
x, grid = rng.uniform(-9, 9, (14, 2)), np.linspace(-10, 10, 60)
pack = oblcore.Population(x, ((x - illustrations.BOTTOM) ** 2).sum(axis=1)).fittest(len(x))
figure, (ax,) = style.sheet(1, size=(6, 3.6))
ax.contour(
    grid, grid, np.hypot(*np.meshgrid(*(grid - illustrations.BOTTOM[:, None]))), colors="#DDDDDD", linewidths=0.8
)
for rank, wolf in zip("αβδ".ljust(len(x), "ω"), pack.x):
    ax.text(*wolf, rank, ha="center", va="center", **({"color": "#666666"} if rank == "ω" else {"size": 17, "c": INK}))
illustrations.square(ax, "leaders and followers")
caption = "Fourteen wolves on the contours of a bowl. The three lowest lead the pack."
report.figure("figure_1", figure, caption)

# %% [markdown]
# ## The idea: selective opposition
#
# ### Figure 2: why try an opposite?
#
# The *opposite* of $x$ in an interval $[lb, ub]$ is its mirror image $lb + ub - x$. One of the two is on the optimum's
# side. In one variable, keeping that half and repeating closes in quickly:

# %%
figure, (ax,) = style.sheet(1, size=(7, 2.4))
interval, goal = np.array([0.0, 10.0]), 6.6
for k in range(5):
    pair = [guess := rng.uniform(*interval), opposite(guess, *interval, rng)]
    ax.plot(interval, [k, k], color="#BBBBBB", zorder=0)
    ax.plot(pair[0], k, "o", color="#444444", label="guess"), ax.plot(pair[1], k, "o", color=INK, label="its opposite")
    interval[int(min(pair, key=lambda each: abs(each - goal)) < interval.mean())] = interval.mean()
ax.axvline(goal, color="black", linestyle=":", label="optimum")
ax.set(xlabel="$x$", ylabel="step $k$", ylim=(4.5, -0.5))
caption = """An interval is halved five times. Each time we keep the half that holds the better of a guess and
    its opposite."""
report.figure("figure_2", style.legend_below(figure), caption)

# %% [markdown]
# ### Figure 3: the algorithm
#
# SOGWO does not oppose every wolf, only those that stray from $\alpha$. With $d_j = |x_j - \alpha_j|$, a wolf strays if
#
# $$r = 1 - \frac{6 \sum_j d_j^2}{D(D^2 - 1)} \le 0 \qquad\text{(Eq. 3.11)}$$
#
# and more than half of its coordinates are *far*, $d_j > a$. Those coordinates are mirrored within the pack's extremes.

# %%
STEPS = ["draw a\nrandom pack", "evaluate;\nchoose α, β, δ", "find the ω wolves\nthat stray from α"]
STEPS += ["oppose their\nfar coordinates", "hunt;\nlower a"]
figure, (ax,) = style.sheet(1, size=(10, 1.3))
for k, step in enumerate(STEPS):
    ax.text(
        k, 0, step, ha="center", va="center", bbox={"boxstyle": "round", "fc": "w", "ec": INK if k in (2, 3) else "k"}
    )
    illustrations.arrow(ax, *([(k + 0.3, 0), (k + 0.7, 0)] if k < 4 else [(1, -0.85), (1, -0.3)]))
ax.plot([4, 4, 1], [-0.35, -0.8, -0.8], color="#444444", linewidth=1)
ax.text(2.5, -0.72, "until the last iteration; then report α", ha="center")
ax.set(xlim=(-0.5, 4.5), ylim=(-1, 0.6)), ax.axis("off")
caption = "One iteration of SOGWO. The two steps in orange are new; the others are GWO's."
report.figure("figure_3", figure, caption)

# %% [markdown]
# ### Figure 4: only the far coordinates
#
# In three dimensions, this wolf is far from $\alpha$ in two coordinates and near in the third. Its full opposite would
# lose the good coordinate; the selective one keeps it.

# %%
wolf, alpha, places = np.array([[-7.0, 6, -5]]), np.array([6.0, -5, -5.5]), np.arange(1, 4)
full = opposite(wolf, -10.0, 10.0, rng)
selective = np.where(far_coordinates(wolf, alpha, a=1.0, n=3), full, wolf)
figure, (ax,) = style.sheet(1, size=(7, 2.8))
ax.errorbar(places + 0.1, alpha, 1.0, fmt="k*", markersize=11, capsize=4, label="α, ± a")
ax.plot(places, *wolf, "o", color="#444444", label="the wolf")
ax.plot(places, *full, "s", color=style.colour("GWO"), label="full opposite")
ax.plot(places, *selective, "o", color=INK, markersize=14, mfc="none", mew=2, label="selective")
ax.set(xlabel="coordinate", ylabel="value", xticks=places, xlim=(0.5, 3.5), ylim=(-10, 10))
caption = """Selective opposition mirrors the wolf's two far coordinates, and keeps the one that is already near
    α."""
report.figure("figure_4", style.legend_below(figure), caption)

# %% [markdown]
# The paper calls $r$ Spearman's coefficient, but it feeds the formula distances, not ranks. So the rule is a test of
# distance, in the problem's own units: a wolf strays when it is at least $\sqrt{D(D^2-1)/6}$ from $\alpha$. Shrink the
# same pack, and no wolf strays:

# %%
figure, axes = style.sheet(2, size=(4, 3.8))
for ax, (title, scale) in zip(axes, {"a wide pack": 1, "the same at a twentieth of the scale": 0.05}.items()):
    small = oblcore.Population(scale * pack.x, pack.f)
    far = far_coordinates(small.x, small.best, a=1.0, n=2) & (np.arange(len(x)) >= 3)[:, None]
    moved = np.where(far, opposite(small.x, *small.extremes(), rng), small.x)
    illustrations.draw_moves(ax, small.x, moved, title, INK, small.extremes())
    ax.plot(*small.best, "k*", markersize=13, zorder=4, label="α")
    illustrations.square(ax, title, 10 * scale)
caption = "Wolves are mirrored in a wide pack. In the same pack at a smaller scale, none is."
report.figure("operator", style.legend_below(figure), caption)

# %% [markdown]
# The paper's pseudo-code, its prose and its released code describe three different algorithms. The option `reading`
# chooses among them, and we follow the pseudo-code unless we say otherwise.

# %%
show_source(far_coordinates, sogwo)

# %% [markdown]
# ## Protocol
#
# ### Table 1: the algorithms
#
# The functions are the 23 classic ones, with 30 variables where they scale.

# %%
caption = "The algorithms with their settings and budgets, as we run them."
report.table("table_1", report.settings("main"), caption=caption)

# %% [markdown]
# - GPS, EOGWO and IGWO are **reconstructed** from short descriptions. A mismatch in their columns may be ours. Our
#   EOGWO in particular is far stronger on centred functions than the printed one, which looks like plain GWO.
# - EOGWO and IGWO evaluate twice as many points per iteration as the others. COA has a smaller budget of its own.
# - All methods stay inside the box. The PSO that comes with the paper does not; we return to that below.
# - GSA uses its authors' $G_0 = 100$, which we chose because it fits the printed column.
#   The paper's Table 1 says 1.
# - Many printed numbers end in zeros. We take those of GSA, PSO and GPS to have two significant digits, and those
#   of PSOGSA, GWO and EOGWO three.
# - Tables 5 and 6 repeat the 30-dimensional SOGWO numbers, and two PSOGSA rows repeat GPS's. Each counts once.
#
# ## Figures 5-7: landscapes and convergence
#
# The paper's figures show each function, and how PSO, GWO and SOGWO converge on it.


# %%
def landscapes(shown: list[str]) -> plt.Figure:
    rows = (len(shown) + 1) // 2
    figure = plt.figure(figsize=(12, 2.5 * rows + 0.4))
    grid = figure.add_gridspec(rows, 4, width_ratios=[1, 1.2] * 2)
    names = paper_tables.function_table({f: f"classic/{f}" for f in shown}, 30).name
    for k, function in enumerate(shown):
        illustrations.draw_surface(figure.add_subplot(grid[2 * k], projection="3d"), f"classic/{function}")
        ax = figure.add_subplot(grid[2 * k + 1], title=f"{function}: {names[function]}")
        plots.draw_convergence(ax, main.where(function=function, algorithm=["PSO", "GWO", "SOGWO"]), "iteration")
    return style.legend_below(figure)


# %%
GROUPS = {"unimodal": range(1, 8), "multimodal": range(8, 14), "fixed dimension": range(14, 24)}
groups = {title: [f"F{k}" for k in numbers] for title, numbers in GROUPS.items()}
for number, (title, members) in enumerate(groups.items(), 5):
    if shown := main.where(function=members).functions:
        caption = f"""The {title} functions in two variables, each beside the median error and its quartiles. A curve
            that leaves through the bottom has reached exactly 0."""
        report.figure(f"figure_{number}", landscapes(shown), caption)

# %% [markdown]
# ## Tables 2-4: SOGWO and eight rivals

# %%
rivals_cells = compared[compared.table.isin(["2", "3", "4"])]
say(paper_tables.LEGEND)
for number, (title, members) in enumerate(groups.items(), 2):
    caption, own = f"The paper's Table {number}: final values on the {title} functions.", main.where(function=members)
    report.paper_table(f"table_{number}", own.runs, rivals_cells, ["best", "mean", "std"], caption)

# %%
our_means = statistics.mean_values(main.runs)
unimodal = our_means[our_means.index.isin(groups["unimodal"])]
lower = unimodal.index[unimodal.SOGWO < unimodal.GWO]
say(f"""Among the unimodal functions, our SOGWO has a lower mean than our GWO on {listed(lower)}, and not on
    {listed(unimodal.index.difference(lower))}. On the multimodal F8, its mean error is {report.gap("SOGWO", "F8")}.""")

# %% [markdown]
# ## Tables 5 and 6: SOGWO in 30, 50 and 100 dimensions

# %%
scaled = results.where(experiment=["main", "d50", "d100"], algorithm="SOGWO")
for number, title in (5, "unimodal"), (6, "multimodal"):
    caption = f"The paper's Table {number}: SOGWO on the {title} functions, with a column for each dimension."
    own, cells = scaled.where(function=groups[title]).runs, compared[compared.table == str(number)]
    report.paper_table(f"table_{number}", own, cells, ["best", "mean", "std"], caption, across="dim")

# %% [markdown]
# ## Why the columns differ

# %%
report.explained()

# %% [markdown]
# ### SOGWO's own column

# %%
say(f"""We tried two other programs on SOGWO's column. In 50 and 100 dimensions, the authors' released code
    {report.fit("released code", "SOGWO")}. In 30 dimensions, plain GWO {report.fit("plain GWO", "SOGWO")}. But the tiny
    errors on F1-F4 in 30 dimensions, on which the paper's lead over GWO rests, need the pseudo-code's way of choosing
    the leaders, as we show below. Our verdicts count all errors below $10^{{-8}}$ as agreeing, so they miss this.""")
report.confirm({"the released code fits SOGWO in 50 and 100 dimensions": lambda: report.kept("released code", "SOGWO")})

# %% [markdown]
# ### The rivals

# %%
say(f"""- **EOGWO and IGWO.** For EOGWO, plain GWO {report.fit("plain GWO", "EOGWO")}. For IGWO,
      it {report.fit("plain GWO", "IGWO")}. Our reconstructions may be what differs.
    - **GSA.** Putting a stray coordinate on its bound, where the original draws it anew,
      {report.fit("clipping", "GSA")}.
    - **PSO.** The code that comes with the paper limits speeds to 6, whatever the box. A limit of 3% of the range,
      which is the same on the sphere, {report.fit("scaled speed limit", "PSO")}.
    - **COA** on F1 and F2: with three variables in place of 30, it {report.fit("three variables", "COA")}.""")

# %% [markdown]
# That PSO also keeps only its last particle inside the box, where ours keeps all of them inside.

# %%
unclipped = report.against_paper(results.where(experiment="unclipped").runs, REAL_DIGITS).query("statistic == 'mean'")
pso = compared.join(unclipped[["ours", "verdict"]].add_suffix(" unclipped"), how="inner").set_index("function")
changed = pso[pso.verdict != pso["verdict unclipped"]]
caption = "PSO's means whose verdict changes when we copy that quirk (`unclipped`)."
report.table(
    "pso_unclipped", changed[["published", "ours", "verdict", "ours unclipped", "verdict unclipped"]], caption=caption
)

# %% [markdown]
# ### The COA column is a corner of the box
#
# Most of the COA column is far worse than a random guess. Compare it with the function's value at the upper corner of
# the box, taken in 100 dimensions where the function scales:


# %%
def at_corner(number: int) -> float:
    p = oblcore.problem(f"classic/F{number}", 100 if number <= 13 else None, noise=False)
    return p(p.bounds[:, 1])


# %%
corner = pd.DataFrame({"printed COA mean": published.printed_table("sogwo", tables=["2", "3", "4"]).COA})
corner["value at the corner"] = [at_corner(int(function[1:])) for function in corner.index]
is_corner = np.isclose(*corner.to_numpy().T, rtol=1e-3)
caption = "The functions on which COA's printed mean is the function's value at a corner of the box."
report.table("coa_corner", corner[is_corner], digits=5, caption=caption)
say(f"""They are equal on {is_corner.sum()} of {len(corner)} functions. We do not judge these numbers.""")

# %% [markdown]
# ### What stays open
#
# The PSO, GPS and GSA columns have two significant digits, unlike the rest, and may be quoted from earlier papers with
# other settings. We could not check that.

# %%
report.unexplained()

# %% [markdown]
# ## Every number at a glance

# %%
report.at_a_glance()

# %% [markdown]
# ## Where does the gain come from?
#
# SOGWO differs from GWO in two ways, and the paper mentions one. Besides opposing, its pseudo-code sorts the pack and
# lets the *current* best three lead, where GWO keeps its leaders from earlier iterations. We switch the two changes
# separately.

# %%
shown = ablation.among(["F1", "F2", "F4", "F7", "F8", "F10"])
cross = ablation.where(function=shown, algorithm=["GWO", "GWO + opposition", "GWO + current leaders", "SOGWO"])
figure = paper_plots.boxes(cross, columns=3)
for ax in figure.axes:
    ax.set_xticks(range(4), ["neither\n(GWO)", "opposition", "leader\nrule", "both\n(SOGWO)"])
caption = """Final errors with each change on and off; each dot is a run. They move with the rule for the
    leaders, and hardly with opposition."""
report.figure("ablation", figure, caption)

# %%
means = rivals_cells[rivals_cells.statistic == "mean"]
printed_errors = means.pivot(index="function", columns="algorithm", values="published_error")[["GWO", "SOGWO"]]
caption = "Mean errors of each variant, with the printed ones for comparison."
report.table(
    "ablation", statistics.by_cell(ablation.runs).join(printed_errors.add_prefix("published ")), caption=caption
)

# %%
switches = [("GWO + opposition", "GWO"), ("SOGWO", "GWO + current leaders"), ("GWO + current leaders", "GWO")]
readings = [(name, "GWO") for name in ("SOGWO", "SOGWO (prose)", "SOGWO (released)")]
caption = """On how many functions the first variant wins, ties and loses by a rank-sum test, before and after
    Holm's correction for multiple tests."""
report.table("ablation_wins", switch_wins := statistics.tallies(ablation.runs, switches + readings), caption=caption)
by_rule = statistics.duels(ablation.runs, "GWO + current leaders", "GWO").set_index("function").outcome
say(f"""The leader rule alone wins on {listed(by_rule.index[by_rule == "win"])}, and loses on
    {listed(by_rule.index[by_rule == "loss"])}. Adding opposition to either rule does not win more than it loses.""")
corrected = (
    switch_wins["Holm-corrected"].str.split("/", expand=True).astype(int).set_axis(["win", "tie", "loss"], axis=1)
)
report.confirm(
    {
        "opposition adds nothing to either rule": lambda: corrected.win.iloc[:2] <= corrected.loss.iloc[:2],
        "the leader rule gives the gains": lambda: corrected.win.iloc[2] > corrected.win.iloc[:2].max(),
    }
)

# %% [markdown]
# The released code has opposition but not the leader rule, and the table above shows how little it differs from GWO on
# these centred functions. To be fair to it, we also move the sphere's minimum by a fifth of the range.

# %%
off_centre = results.where(experiment="off_centre").runs
stuck = (off_centre.error > 100).groupby(off_centre.algorithm).agg(["sum", "size"])
caption = """Runs that get stuck with an error above 100 on the shifted sphere. Here the released code does
    better than GWO."""
report.table("off_centre", stuck.set_axis(["stuck", "runs"], axis=1), caption=caption)
report.confirm({"the released code gets stuck less often": lambda: stuck["sum"].idxmax() == "GWO"})

# %% [markdown]
# How often does the pseudo-code oppose a wolf at all? The test is one of distance, so it fires only while the pack is
# wide, and in a small box never:


# %%
def firing(function: str) -> dict[str, float]:
    own = main.where(function=function, algorithm="SOGWO")
    notes = own.notes("opposed")  # per run: [iteration, wolves] for each iteration that opposed any
    wolves = sum(count for run in notes for _, count in run)
    last = np.median([run[-1][0] + 1 if run else 0 for run in notes])
    return {"wolves opposed (%)": 100 * wolves / own.runs.evaluations.sum(), "last iteration with any (median)": last}


# %%
fired = pd.DataFrame({function: firing(function) for function in main.functions}).T.rename_axis("function")
never = fired.index[fired["wolves opposed (%)"] == 0]
caption = "The share of moves in which a wolf was opposed, and the last iteration in which any was."
report.table("opposition_counts", fired, caption=caption, shown=fired.drop(never))
say(f"In all our runs, no wolf was ever opposed on {listed(never)}.")

# %% [markdown]
# ## Table 7: Friedman and Wilcoxon tests
#
# The paper applies both tests to the 23 means of each algorithm, and calls $p < 0.1$ "0.1% significance". Friedman's
# test works on ranks and suits such data. The signed-rank test does not: it ranks differences from $10^{-70}$ to
# $10^{10}$ across unrelated functions, and is repeated eight times without correction. We give the paper's
# version, and then two sound ones:
# Nemenyi's test on the ranks, and Holm-corrected rank-sum tests on the runs of each function.

# %%
stated, rivals = published.statements("sogwo"), [name for name in main.algorithms if name != "SOGWO"]
differences = {rival: (our_means.SOGWO - our_means[rival]).loc[lambda d: d != 0] for rival in rivals}
signed_rank = {rival: stats.wilcoxon(d) if len(d) > 1 else (np.nan, np.nan) for rival, d in differences.items()}
table_7 = pd.DataFrame({rival: tuple(test) for rival, test in signed_rank.items()}, ["statistic", "p"]).T
for column in "statistic", "p":
    table_7[f"published {column}"] = stated[f"wilcoxon_{column}"].astype(float)

# %%
duels = {rival: statistics.duels(main.runs, "SOGWO", rival) for rival in rivals}
table_7["Nemenyi p"] = scikit_posthocs.posthoc_nemenyi_friedman(our_means.reset_index(drop=True)).SOGWO
table_7["win/tie/loss"] = [statistics.tally(duels[rival].outcome) for rival in rivals]
printed_friedman = [float(stated[item, ""]) for item in ("friedman_H", "friedman_p")]
table_7.loc["all (Friedman)"] = [*stats.friedmanchisquare(*our_means.to_numpy().T), *printed_friedman, np.nan, ""]
caption = """The paper's signed-rank tests with our means and with its own, and then the two sound tests. The
    last row is Friedman's test of all nine algorithms."""
report.table("table_7", table_7.rename_axis("SOGWO against"), caption=caption)

# %%
theirs, ours = (listed(table_7.index[:-1][table_7[column][:-1] < 0.1]) for column in ("published p", "p"))
say(f"""At the paper's level of 0.1, its signed-rank test separates SOGWO from {theirs}; ours separates it from {ours}.
    The test takes the 23 means as its data, so it changes with every column that differs above. The
    paper's own test finds no difference between SOGWO and GWO.""")

# %% [markdown]
# ## Table 8: are the runs consistent?
#
# The paper treats each of 20 runs as a group of 23 values, one per function, and finds by Kruskal-Wallis and Dunn tests
# that the groups do not differ. We get the same. But the differences between functions swamp everything else, so this
# test can hardly fail. To show that, we stop every second run halfway. Only a sound test notices: Friedman's, with the
# functions as blocks.


# %%
def consistency(values: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, float]]:  # functions in rows, runs in columns
    groups = list(values.to_numpy().T)
    dunn = scikit_posthocs.posthoc_dunn(groups, p_adjust="bonferroni")
    blocked = stats.friedmanchisquare(*groups).pvalue if len(groups) > 2 else np.nan
    found = {
        "Kruskal-Wallis p": stats.kruskal(*groups).pvalue,
        "pairs that differ (Dunn)": (dunn < 0.1).sum().sum() / 2,
    }
    return dunn, found | {"Friedman p": blocked}


# %%
twenty = main.where(algorithm="SOGWO", run=list(range(1, 21)))
halfway = twenty.curves([twenty.extent("iteration")[1] / 2], "iteration")[:, 0] + twenty.runs.value - twenty.runs.error
spoilt = twenty.runs.assign(value=twenty.runs.value.where(twenty.runs.run % 2 == 1, halfway))
by_run, spoilt_by_run = (each.pivot(index="function", columns="run", values="value") for each in (twenty.runs, spoilt))

# %%
if min(by_run.shape) > 1 and by_run.nunique(axis=1).max() > 1:
    (dunn, own), (_, mixed) = consistency(by_run), consistency(spoilt_by_run)
    report.save("table_8", dunn.rename_axis("run"))
    both = pd.DataFrame({"SOGWO": own, "SOGWO, every second run stopped halfway": mixed})
    caption = """Tests of whether the runs differ. When half of them are spoilt on purpose, only Friedman's test
    notices."""
    report.table("table_8_tests", both.T.rename_axis("runs"), caption=caption)
    report.confirm(
        {
            "only Friedman's test notices the spoilt runs": lambda: (
                mixed["Friedman p"] < 0.01 and min(own["Kruskal-Wallis p"], mixed["Kruskal-Wallis p"]) > 0.1
            )
        }
    )

# %% [markdown]
# ## What held, and what did not

# %%
count, leads = len(our_means), paper_tables.lowest(our_means, digits=5).SOGWO.sum()
sound_leads = paper_tables.lowest(our_means[[name for name in our_means if not is_reconstructed(name)]], digits=5)
remark = f"{sound_leads.SOGWO.sum()} without the reconstructed rivals"
claimed = int(stated["best_count_all_text", "SOGWO"])
report.count_claim("Functions on which SOGWO has the lowest mean of all nine", claimed, leads, count, remark)
for rival in "GWO", "COA":
    claim, wins = f"Functions on which its mean is below {rival}'s", (our_means[rival] > our_means.SOGWO).sum()
    report.count_claim(claim, int(stated["wins_all_text", rival]), wins, count, duels=duels[rival])

# %%
for rival in "EOGWO", "IGWO":
    report.gain_claim(f"It performs better than {rival} (our reconstruction of it)", "yes", duels[rival])
fastest = (main.where(algorithm=["PSO", "GWO", "SOGWO"]).mean_log_error("iteration").idxmin(axis=1) == "SOGWO").sum()
claim = "It converges faster than PSO and GWO"
report.claim(claim, "on most functions", f"{fastest} of {count}", fastest > count / 2, fastest > count / 3)
by_opposition = statistics.duels(ablation.runs, "SOGWO", "GWO + current leaders")
report.gain_claim("The gain comes from opposition", "yes", by_opposition)
report.claims()

# %% [markdown]
# [The opposition study](06_opposition.ipynb) moves the minimum off the centre and gives all methods the same budget.
# There SOGWO is worse than GWO, and does about as well with another wolf's coordinates as with opposite ones.

# %%
outcomes = duels["GWO"].outcome
report.confirm({"the released code ties with GWO": lambda: corrected.tie["SOGWO (released)", "GWO"] >= 11})
report.confirm({"SOGWO's lead over GWO is smaller than claimed": lambda: not report.holds("below GWO's")})
report.abstract(f"""**The claim.** Mirroring the wolves that stray from the leader makes the grey wolf optimiser (GWO)
    better on {stated["wins_all_text", "GWO"]} of 23 test functions.

    **Our verdict.** The lead is smaller: as its pseudo-code describes it, SOGWO has the lower mean on
    {(our_means.SOGWO < our_means.GWO).sum()} functions, is significantly better on {(outcomes == "win").sum()}, and is
    significantly worse on {(outcomes == "loss").sum()}. What it gains comes from a second change, to how the leaders
    are chosen, and not from opposition. The authors' released code is a different algorithm, which ties with GWO on
    the scalable functions, and gets stuck less often on a shifted sphere.""")

# %% [markdown]
# ## Index of the paper's tables and figures

# %%
files = {f"Table {k}": f"table_{k}.csv" for k in range(1, 9)} | {f"Fig. {k}": f"figure_{k}.png" for k in range(1, 8)}
report.index(files)
