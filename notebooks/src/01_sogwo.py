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
output = None  # a folder; by default under results/
workers = -1

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import scikit_posthocs
from scipy import stats

import oblcore
from oblcore.analysis import pictures, plots, published, statistics, style, tables, verdicts
from oblcore.analysis.page import listed, say, show, show_source
from oblcore.analysis.report import Report
from oblcore.methods.wolves import far_coordinates, sogwo
from oblcore.opposition import opposite

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals, max_iter=max_iter)
report = Report("sogwo", quick=quick, output=output, workers=workers, **changes)

# %% [markdown]
# ## The idea
#
# In the grey wolf optimiser (GWO), each wolf moves to the mean of three points, one near each leader $\ell$:
#
# $$x \leftarrow \tfrac13 \sum_{\ell \in \{\alpha, \beta, \delta\}} \ell - A\,|C\ell - x|, \qquad
# A \sim U(-a, a), \quad C \sim U(0, 2), \quad a: 2 \to 0$$
#
# SOGWO first looks for wolves that stray from the best one, $\alpha$. With $d_j = |x_j - \alpha_j|$, a wolf strays if
#
# $$r = 1 - \frac{6 \sum_j d_j^2}{D(D^2 - 1)} \le 0 \qquad\text{(Eq. 3.11)}$$
#
# and more than half of its coordinates are *far*, $d_j > a$. Those coordinates are mirrored within the pack's extremes.
# The paper calls $r$ Spearman's coefficient, but it feeds the formula distances, not ranks. So the rule is a test of
# distance, in the problem's own units: a wolf strays when it is at least $\sqrt{D(D^2-1)/6}$ from $\alpha$.

# %%
rng = np.random.default_rng(3)
x = rng.uniform(-9, 9, (14, 2))
alpha, extremes = x[x.sum(axis=1).argmax()], (x.min(axis=0), x.max(axis=0))
figure, axes = style.sheet(2, size=(4, 3.8))
for ax, scale in zip(axes, (1, 0.1)):
    far = far_coordinates(scale * x, scale * alpha, a=1.0, n=2)
    moved = np.where(far, opposite(x, *extremes, rng), x)
    title = "selected wolves are mirrored" if scale == 1 else "the same pack at a tenth of the scale"
    pictures.draw_moves(ax, x, moved, title, style.colour("SOGWO"), extremes)
    ax.plot(*alpha, "k*", markersize=13, zorder=4, label="α")
report.figure("operator", style.legend_below(figure))

# %% [markdown]
# The paper's pseudo-code, its prose and its released code describe three different algorithms. We offer all three, and
# follow the pseudo-code unless we say otherwise.

# %%
show_source(far_coordinates, sogwo)

# %% [markdown]
# ## Protocol
#
# ### Table 1: the algorithms
#
# The functions are the 23 classic ones, with 30 variables where they scale.

# %%
report.table("table_1", report.settings("main"))
results = report.run()
main, ablation = results.where(experiment="main"), results.where(experiment="ablation")
scaled = results.where(experiment=["main", "d50", "d100"])

# %% [markdown]
# - GPS, EOGWO and IGWO are **reconstructed** from short descriptions. A mismatch in their columns may be ours. Our
#   EOGWO in particular is far stronger on centred functions than the printed one, which looks like plain GWO.
# - EOGWO and IGWO evaluate twice as many points per iteration as the others. COA has a smaller budget of its own.
# - All methods stay inside the box. The PSO that comes with the paper does not; we return to that below.
# - GSA uses its authors' $G_0 = 100$, **chosen by fit**; the paper's Table 1 says 1.
# - The tables are padded with zeros. We credit GSA, PSO and GPS with two real digits, and PSOGSA, GWO and EOGWO with
#   three.
#
# ## Tables 2-4: SOGWO and eight rivals

# %%
REAL_DIGITS = dict.fromkeys(["GSA", "PSO", "GPS"], 2) | dict.fromkeys(["PSOGSA", "GWO", "EOGWO"], 3)
compared = report.against_paper(scaled.runs, REAL_DIGITS)
report.save("comparison", compared)
rivals_cells = compared[compared.table.isin(["2", "3", "4"])]
GROUPS = {"unimodal": range(1, 8), "multimodal": range(8, 14), "fixed dimension": range(14, 24)}
groups = {title: [f"F{k}" for k in numbers] for title, numbers in GROUPS.items()}
say(tables.LEGEND)
for number, (title, members) in enumerate(groups.items(), 2):
    say(f"**Table {number}: {title}**")
    report.paper_table(f"table_{number}", main.where(function=members).runs, rivals_cells, ["best", "mean", "std"])

# %%
report.figure("verdicts", plots.verdict_bars(verdicts.counts(rivals_cells)))
means = rivals_cells[rivals_cells.statistic == "mean"]
gwo_means, sogwo_means = (means[means.algorithm == name].set_index("function") for name in ("GWO", "SOGWO"))
say(f"""GWO's mean agrees on {report.agreement(gwo_means)} functions, and SOGWO's on {report.agreement(sogwo_means)}.
    SOGWO's misses are {listed(sogwo_means.index[sogwo_means.verdict.str.startswith("ours")])}.""")

# %% [markdown]
# ### The COA column is a corner of the box
#
# Most of the COA column is far worse than a random guess. Compare it with the function's value at the upper corner of
# the box, taken in 100 dimensions where the function scales:


# %%
def at_corner(number: int) -> float:
    p = oblcore.problem(f"classic/F{number}", 100 if number <= 13 else None, noise=False)
    return p(p.bounds[:, 1])


corner = pd.DataFrame({"printed COA mean": published.printed_table("sogwo", tables=["2", "3", "4"]).COA})
corner["value at the corner"] = [at_corner(int(function[1:])) for function in corner.index]
is_corner = np.isclose(*corner.to_numpy().T, rtol=1e-3)
report.table("coa_corner", corner[is_corner], digits=5)
say(f"""They are equal on {is_corner.sum()} of {len(corner)} functions. These cells record no search, so we do not
    judge them.""")

# %% [markdown]
# ### The paper's PSO leaves the box
#
# The PSO that comes with SOGWO's code clips only its last particle. Ours clips all, and some then stick to a bound.
# These are the means whose verdict changes when we copy the quirk. It explains F2 and F9, not the whole column:

# %%
unclipped = report.against_paper(results.where(experiment="unclipped").runs, REAL_DIGITS).query("statistic == 'mean'")
pso = means[means.algorithm == "PSO"].merge(unclipped, on=["function", "published"], suffixes=("", " unclipped"))
changed = pso[pso.verdict != pso["verdict unclipped"]].set_index("function")
report.table("pso_unclipped", changed[["published", "ours", "verdict", "ours unclipped", "verdict unclipped"]])

# %% [markdown]
# ## Tables 5 and 6: SOGWO in 30, 50 and 100 dimensions

# %%
for number, title in (5, "unimodal"), (6, "multimodal"):
    say(f"**Table {number}: {title}**")
    own, cells = scaled.where(algorithm="SOGWO", function=groups[title]).runs, compared[compared.table == str(number)]
    report.paper_table(f"table_{number}", own, cells, ["best", "mean", "std"], across="dim")

# %% [markdown]
# ## Figures 5-7: landscapes and convergence
#
# Each function in two dimensions, beside the median error and its quartiles. A curve that leaves through the bottom has
# reached exactly 0.


# %%
def landscapes(shown: list[str]) -> plt.Figure:
    rows = (len(shown) + 1) // 2
    figure = plt.figure(figsize=(12, 2.5 * rows + 0.4))
    grid = figure.add_gridspec(rows, 4, width_ratios=[1, 1.2] * 2)
    names = tables.function_table({f: f"classic/{f}" for f in shown}, 30).name
    for k, function in enumerate(shown):
        pictures.draw_surface(figure.add_subplot(grid[2 * k], projection="3d"), f"classic/{function}")
        ax = figure.add_subplot(grid[2 * k + 1], title=f"{function}: {names[function]}")
        plots.draw_convergence(ax, main.where(function=function, algorithm=["PSO", "GWO", "SOGWO"]), "iteration")
    return style.legend_below(figure)


for number, members in enumerate(groups.values(), 5):
    if shown := main.where(function=members).functions:
        report.figure(f"figure_{number}", landscapes(shown))

# %% [markdown]
# ## Where does the gain come from?
#
# SOGWO differs from GWO in two ways, and the paper mentions one. Besides opposing, its pseudo-code sorts the pack and
# lets the *current* best three lead, where GWO keeps its leaders from earlier iterations. We switch the two changes
# separately.

# %%
by_reading = statistics.by_cell(ablation.runs)
printed = published.printed_table("sogwo", tables=["2", "3", "4"])
printed_errors = means.pivot(index="function", columns="algorithm", values="published_error")[["GWO", "SOGWO"]]
report.table("ablation", by_reading.join(printed_errors.add_prefix("published ")))

# %%
shown = ablation.among(["F1", "F2", "F4", "F7", "F8", "F10"])
cross = ablation.where(function=shown, algorithm=["GWO", "GWO + opposition", "GWO + current leaders", "SOGWO"])
figure = plots.boxes(cross, columns=3)
for ax in figure.axes:
    ax.set_xticks(range(4), ["neither\n(GWO)", "opposition", "leader\nrule", "both\n(SOGWO)"])
report.figure("ablation", figure)
switches = [("GWO + opposition", "GWO"), ("SOGWO", "GWO + current leaders"), ("GWO + current leaders", "GWO")]
readings = [(name, "GWO") for name in ("SOGWO", "SOGWO (prose)", "SOGWO (released)")]
report.table("ablation_wins", switch_wins := statistics.tallies(ablation.runs, switches + readings))

# %% [markdown]
# The leader rule alone gives the published gain on F1-F4, F9 and F10. Adding opposition to either rule gains nothing,
# and the authors' released code, which has opposition but not the leader rule, behaves like GWO. The rule is no general
# improvement: it loses on F8 and F12. Nor does it explain the whole printed column, whose F7 and F8 fit GWO's own rule.
#
# How often is a wolf opposed at all? The test is one of distance, so it fires only while the pack is wide, and in a
# small box never:


# %%
def firing(function: str) -> dict[str, float]:
    own = main.where(function=function, algorithm="SOGWO")
    notes = own.notes("opposed")  # per run: [iteration, wolves] for each iteration that opposed any
    wolves = sum(count for run in notes for _, count in run)
    last = np.median([run[-1][0] + 1 if run else 0 for run in notes])
    return {"wolves opposed (%)": 100 * wolves / own.runs.evaluations.sum(), "last iteration with any (median)": last}


fired = pd.DataFrame({function: firing(function) for function in main.functions}).T.rename_axis("function")
never = fired.index[fired["wolves opposed (%)"] == 0]
report.save("opposition_counts", fired)
show(fired.drop(never))
say(f"In all our runs, no wolf was ever opposed on {listed(never)}.")

# %% [markdown]
# ## Table 7: Friedman and Wilcoxon tests
#
# The paper applies both tests to the 23 means of each algorithm, and calls $p < 0.1$ "0.1% significance". Friedman's
# test works on ranks and is sound. The signed-rank test is not: it ranks differences from $10^{-70}$ to $10^{10}$
# across unrelated functions, and is repeated eight times without correction. We give the paper's version, and then two
# sound ones: Nemenyi's test on the ranks, and Holm-corrected rank-sum tests on the runs of each function.

# %%
our_means, stated = statistics.mean_values(main.runs), published.statements("sogwo")
rivals = [name for name in main.algorithms if name != "SOGWO"]
differences = {rival: (our_means.SOGWO - our_means[rival]).loc[lambda d: d != 0] for rival in rivals}
signed_rank = {rival: stats.wilcoxon(d) if len(d) > 1 else (np.nan, np.nan) for rival, d in differences.items()}
table_7 = pd.DataFrame({rival: tuple(test) for rival, test in signed_rank.items()}, ["statistic", "p"]).T
for column in "statistic", "p":
    table_7[f"published {column}"] = stated[f"wilcoxon_{column}"].astype(float)
table_7["Nemenyi p"] = scikit_posthocs.posthoc_nemenyi_friedman(our_means.reset_index(drop=True)).SOGWO
by_function = statistics.tallies(main.runs, [("SOGWO", rival) for rival in rivals])
table_7["win/tie/loss"] = by_function.loc["SOGWO", "Holm-corrected"]
friedman = stats.friedmanchisquare(*our_means.to_numpy().T)
printed_friedman = [float(stated[item, ""]) for item in ("friedman_H", "friedman_p")]
table_7.loc["all (Friedman)"] = [*friedman, *printed_friedman, np.nan, ""]
report.table("table_7", table_7.rename_axis("SOGWO against"))

# %% [markdown]
# Even the paper's own test finds no difference between SOGWO and GWO.
#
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


twenty = main.where(algorithm="SOGWO", run=list(range(1, 21)))
halfway = twenty.curves([twenty.extent("iteration")[1] / 2], "iteration")[:, 0] + twenty.runs.value - twenty.runs.error
spoilt = twenty.runs.assign(value=twenty.runs.value.where(twenty.runs.run % 2 == 1, halfway))
by_run, spoilt_by_run = (each.pivot(index="function", columns="run", values="value") for each in (twenty.runs, spoilt))
if min(by_run.shape) > 1 and by_run.nunique(axis=1).max() > 1:
    (dunn, own), (_, mixed) = consistency(by_run), consistency(spoilt_by_run)
    report.save("table_8", dunn.rename_axis("run"))
    both = pd.DataFrame({"SOGWO": own, "SOGWO, every second run stopped halfway": mixed})
    report.table("table_8_tests", both.T.rename_axis("runs"))

# %% [markdown]
# ## What held, and what did not

# %%
count, leads = len(our_means), tables.lowest(our_means, digits=5)
sound_leads = tables.lowest(our_means[[name for name in our_means if not tables.is_reconstructed(name)]], digits=5)
remark = f"{sound_leads.SOGWO.sum()} without the reconstructed rivals"
claimed = int(stated["best_count_all_text", "SOGWO"])
report.count_claim(
    "Functions on which SOGWO has the lowest mean of all nine", claimed, leads.SOGWO.sum(), count, remark
)
for rival in "GWO", "COA":
    wins, remark = (our_means[rival] > our_means.SOGWO).sum(), f"win/tie/loss {table_7['win/tie/loss'][rival]}"
    report.count_claim(
        f"Functions on which its mean is below {rival}'s", int(stated["wins_all_text", rival]), wins, count, remark
    )
fastest = (main.where(algorithm=["PSO", "GWO", "SOGWO"]).mean_log_error("iteration").idxmin(axis=1) == "SOGWO").sum()
claim = "It converges faster than PSO and GWO"
report.claim(claim, "on most functions", f"{fastest} of {count}", fastest > count / 2, fastest > count / 3)
report.gain_claim(
    "The gain comes from opposition", "yes", statistics.duels(ablation.runs, "SOGWO", "GWO + current leaders")
)
report.claims()

# %%
corrected = switch_wins["Holm-corrected"]
report.abstract(f"""**In short.** The paper claims that selective opposition makes GWO better on
    {stated["wins_all_text", "GWO"]} of 23 functions. Of its printed numbers, {report.agreement(compared)} agree with
    ours, and SOGWO does end lower than GWO on the unimodal functions. But the gain is not from opposition: it comes
    from a change in how the leaders are chosen (win/tie/loss {corrected["GWO + current leaders", "GWO"]} against GWO),
    to which opposition adds nothing ({corrected["SOGWO", "GWO + current leaders"]}).""")
