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
stored = True  # at the committed protocol, take the stored runs; False computes them
output = None  # a folder; by default under results/
workers = -1

# %%
import numpy as np
import pandas as pd

import oblcore
from oblcore.comparison import statistics, style
from oblcore.comparison.statistics import SOLVED, SUCCESS
from oblcore.methods.de import code, de, de_generation, ode, opposed_start
from oblcore.opposition import centroid, opposite
from oblcore.problems.code import SOURCES
from oblcore.replication import illustrations, paper_plots, paper_tables, published, verdicts
from oblcore.replication.notebook import listed, say, show_source
from oblcore.replication.report import Report

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals, max_iter=max_iter)
report = Report("code", quick=quick, stored=stored, output=output, workers=workers, **changes)
results = report.run()
main, adaptive = results.where(experiment="main"), results.where(experiment="adaptive")
compared = report.judge(["main", "adaptive", "decoy"])
large, small = compared[compared.table != "IV"], compared[compared.table == "IV"]
report.shares("How the paper's printed numbers compare with our runs, for CODE and its six rivals.")

# %% [markdown]
# ## The parent algorithm: differential evolution
#
# Differential evolution (DE) keeps a population of points. In each generation, every member $x$ meets a challenger that
# is built from three other members $a$, $b$ and $c$, in three steps.
#
# 1. **Mutation** adds a difference of two members to a third: $v = a + F\,(b - c)$. The factor $F$ is usually 0.5.
# 2. **Crossover** makes a trial $u$, which takes each coordinate from $v$ with probability $CR$, and else from $x$. One
#    coordinate always comes from $v$.
# 3. **Selection** keeps $u$ in place of $x$ if it is no worse.

# %%
caption = """A mutant is a member plus the scaled difference of two others. Crossover then mixes it with the member $x$
    that it challenges."""
report.figure("de_step", illustrations.de_step(), caption)

# %% [markdown]
# The steps are differences within the population, so they shrink by themselves as it gathers:

# %%
caption = "The points that DE tries in four of its iterations. They gather at the bottom of the bowl."
report.figure("de_course", illustrations.course("DE", (1, 5, 10, 20)), caption)
show_source(de_generation, de)

# %% [markdown]
# ## The idea
#
# Opposition-based DE (ODE) also tries each point's mirror image, or *opposite*. It starts from the fitter half of a
# random population and its opposite in the box. And after each generation, with probability 0.3, it *jumps*: it mirrors
# each point in the middle of the population's extremes, and again keeps the fitter half. Two points per coordinate
# decide where that middle is. CODE lets all $N$ points vote, and mirrors in their mean:
#
# $$\text{min-max: } \breve x = x_{\min} + x_{\max} - x \qquad\qquad
# \text{centroid: } \breve x = 2M - x, \quad M = \frac1N \sum_i x_i \qquad\text{(Eq. 10-12)}$$
#
# A coordinate that lands beyond the extremes is drawn again, between $M$ and the bound that it crossed (Eq. 20-22).
# One straggler shows why the two differ:

# %%
x, rng = illustrations.cloud(), np.random.default_rng(0)
extremes = x.min(axis=0), x.max(axis=0)
mirrors = {"ODE: min-max": (opposite, np.mean(extremes, axis=0)), "CODE: centroid": (centroid, x.mean(axis=0))}

figure, axes = style.sheet(2, size=(4, 3.8))
for ax, (title, (operator, middle)) in zip(axes, mirrors.items()):
    illustrations.draw_moves(ax, x, operator(x, *extremes, rng), title, style.colour(title.partition(":")[0]), extremes)
    ax.plot(*middle, "k+", markersize=14, markeredgewidth=2, zorder=4, label="mirror")
caption = """One straggler drags ODE's mirror (+) away, so its opposites land far from the population. CODE's
    stay within it."""
report.figure("operator", style.legend_below(figure), caption)

# %% [markdown]
# The straggler drags the min-max mirror away, and the whole population is thrown to where nothing good was found.
# Centroid opposites stay where the population is. The rest of the algorithm is ODE's:

# %%
show_source(centroid, code, ode, opposed_start)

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


# %%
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
caption = """How often each kind of point comes nearest to a random optimum. The published rates (diamonds) match
    only the setting on the right."""
report.figure("figure_1", style.legend_below(figure, columns=3), caption)

# %%
at_two_dimensions = {title: rate.loc[[200, 1000]] for title, rate in rates.items()} | {"published": printed_rates}
caption = "The same rates in per cent, at the two dimensions for which the paper gives numbers."
report.table("figure_1", pd.concat(at_two_dimensions, names=["setting", "dimension"]), caption=caption)

# %% [markdown]
# As the paper describes the experiment, random points win. The published rates appear only under another setting,
# which we chose to fit them: ten opposites race a single random point.

# %%
report.confirm({"random points win as the text describes it": lambda: rates[as_written].loc[1000].idxmax() == "rand"})

# %% [markdown]
# ## Protocol
#
# ### Table I: the functions
#
# The paper takes its functions from two CEC suites. Nine are compositions of ten simpler functions, called *blends*
# here. We use the suites' official data for everything but the rotations, which we had to generate.
# The paper says that all functions are rotated, but CEC-2005 has no
# matrices beyond 50 dimensions, CEC-2008 has none at all, and the paper gives neither matrices nor a seed. So only F1,
# which no rotation changes, can match exactly. The others can match in size and in ranking.
#
# The paper gives no boxes either. We use those of the source suites, except on F14, where ±5 fits its table.

# %%
NAMES = """Sphere, Schwefel 2.21, Schwefel 1.2, Elliptic, Noisy Schwefel 1.2, Schwefel 2.6, Rosenbrock, Rastrigin,
    Griewank, Ackley, DoubleDip, Weierstrass, Schwefel 2.13, Griewank of Rosenbrock, Scaffer, Blend 1, Noisy blend 1,
    Blend 2, Blend 2 (narrow basin), Blend 2 (optimum on bounds), Blend 3, Stepped blend 3, Blend 4, Blend 4 (no box)"""
about = {
    f"F{k}": (name.strip(), f"CEC-{year} F{n}") for k, (name, (year, n)) in enumerate(zip(NAMES.split(","), SOURCES), 1)
}
suite = paper_tables.function_table(report.experiments["main"].problems(), report.experiments["main"].dim)
caption = "The paper's 24 functions, and where each comes from."
report.table("table_1", pd.DataFrame(about, ["name", "source"]).T.join(suite, how="right"), caption=caption)

# %% [markdown]
# Trial vectors are clipped to the box, which we chose because it fits the DE column. A run stops at an error of
# $10^{-8}$.

# %%
caption = "The algorithms with their settings and budgets, as we run them."
report.table("settings", report.settings("main"), caption=caption)

# %% [markdown]
# ## Tables II and III: DE, ODE and CODE in 100 dimensions

# %%
caption = """Our mean error over the printed one, with a dot for each function. Most lie in the grey band, a
    factor of 2 either way."""
report.figure("agreement", paper_plots.agreement(large), caption)
caption = "How many of our mean errors lie within a factor of 2 of the printed ones."
report.table("near_means", verdicts.near_means(large).to_frame(), caption=caption)
say(f"""Among the mismatches are ODE on F2 ({report.gap("ODE", "F2")}), which beats CODE only in the paper;
    all three on F4 (CODE has {report.gap("CODE", "F4")}); and all three on F23. We return to them below.""")

# %% [markdown]
# The paper plots no convergence. These curves show how CODE gains:
# its large population closes in faster than those of DE and ODE.

# %%
shown = main.among(["F1", "F3", "F8", "F10", "F18", "F21"])
caption = "Median errors with their quartiles on six functions. CODE's error falls fastest."
report.figure("convergence", paper_plots.convergence(main.where(function=shown)), caption)
caption = """On how many functions the first algorithm wins, ties and loses by a rank-sum test, before and after
    Holm's correction for multiple tests."""
report.table(
    "wins", statistics.tallies(main.runs, [("CODE", "DE"), ("CODE", "ODE"), ("ODE", "DE")], SOLVED), caption=caption
)

# %% [markdown]
# The numbers are errors, except on F11, whose minimum is unknown. Missing numbers are unreadable in our copy.

# %%
FIVE = ["mean", "std", "best", "median", "worst"]
first_half = main.runs.function.str[1:].astype(int) <= 12
say(paper_tables.LEGEND)
report.paper_table("table_2", main.runs[first_half], large, FIVE, "The paper's Table II: F1 to F12 in 100 dimensions.")

# %%
report.paper_table(
    "table_3", main.runs[~first_half], large, FIVE, "The paper's Table III: F13 to F24 in 100 dimensions."
)

# %% [markdown]
# ### The 900 on F18-F20
#
# These blends have a local minimum of exactly 900 at the origin. Is that where the runs end? We count those whose best
# point is over ten times nearer to the origin than to the optimum, and those that get below 900.

# %%
trap = results.where(experiment="trap")
ends = np.array([trap.records[index]["x"] for index in trap.runs.index])
optima = {function: oblcore.problem(f"code/{function}:unrotated").x_opt for function in trap.functions}
to_optimum = np.linalg.norm(ends - [optima[function] for function in trap.runs.function], axis=1)
found = {"runs": 1, "at the origin": 10 * np.linalg.norm(ends, axis=1) < to_optimum, "below 900": trap.runs.value < 900}
caption = "Most runs end in the local minimum at the origin, and few get below its value of 900."
report.table("trap", trap.runs.assign(**found).groupby(["function", "algorithm"])[list(found)].sum(), caption=caption)
report.confirm({"most runs on F18-F20 end at the origin": lambda: found["at the origin"].mean() > 0.5})

# %% [markdown]
# So a value near 900 mostly means that a run fell into this trap. The last column counts those that did better.
#
# ## Table IV: against four adaptive variants of DE, in 10 dimensions
#
# The paper quotes its rivals from Qin, Huang and Suganthan (2009), whose code gives them a tenth of the budget that
# CODE has here. We run them as that code does, and add CODE at their budget. CODE's population is not stated; we keep
# the paper's rule of ten per variable. Success is an error below $10^{-5}$, and our runs stop at $10^{-8}$.
#
# The shifts and the matrices of F10 and F14 are official. We generated the matrices of F6 and F8 and the centres of
# F13.

# %%
caption = "The algorithms of Table IV with their settings and budgets, as we run them."
report.table("settings_adaptive", report.settings("adaptive"), caption=caption)
caption = "The paper's Table IV: final errors and success rates in 10 dimensions."
report.paper_table("table_4", adaptive.runs, small, ["mean", "std", "success_rate"], floor=SOLVED, caption=caption)

# %% [markdown]
# ## Table V: the ranking
#
# The paper ranks by the number of functions on which an algorithm has the lowest mean, ties included.


# %%
def ranking(runs: pd.DataFrame, code_column: str = "CODE") -> tuple[pd.Series, pd.Series]:
    field = statistics.by_cell(runs, floor=SOLVED)[[code_column, *ADAPTIVE]]
    totals = paper_tables.lowest(field, digits=2).sum().rename({code_column: "CODE"})
    return totals, totals.rank(method="dense", ascending=False).astype(int)


# %%
ADAPTIVE = ["SaDE", "ADE", "SDE", "jDE"]
columns = [stated["table_V_total"], stated["table_V_rank"], *ranking(adaptive.runs)]
columns += ranking(adaptive.runs, "CODE (equal budget)")
names = ["published total", "published rank", "total", "rank", "total at equal budget", "rank at equal budget"]
table_5 = pd.DataFrame(dict(zip(names, columns))).loc[["CODE", *ADAPTIVE]].rename_axis("algorithm")
caption = """The number of functions on which each algorithm has the lowest mean (total), and its rank by that
    number. In the last two columns CODE has its rivals' budget."""
report.table("table_5", table_5, caption=caption)

# %% [markdown]
# ### Does the rank depend on centres that we had to draw?
#
# F13 is ten bowls, one of them at the origin and one a little deeper than the rest. No package ships its official
# centres, so the table above uses a layout of ours, on which CODE nearly always fails where the paper's succeeds. One
# function can move a rank, so we ran six more layouts. We ran each twice: as drawn, and with the deepest bowl swapped
# to the centre that is nearest the origin (`near`), which is about where the official layout has it.

# %%
layouts, others = results.where(experiment="layouts"), adaptive.runs[adaptive.runs.function != "F13"]
by_layout = (layouts.runs.error < SUCCESS).groupby([layouts.runs.function, layouts.runs.algorithm], sort=False).mean()
by_layout = (100 * by_layout).unstack(sort=False).add_suffix(" solves (%)")
by_layout.insert(0, "optimum to origin", [np.linalg.norm(oblcore.problem(f"sade/{f}").x_opt) for f in by_layout.index])
by_layout["CODE's rank"] = [
    ranking(pd.concat([others, layouts.where(function=f).runs]))[1].CODE for f in by_layout.index
]
caption = """How often each algorithm solves F13 under other layouts of its bowls, and CODE's overall rank with
    each layout."""
report.table("layouts", by_layout, caption=caption)

# %%
near, solved = by_layout.index.str.endswith("near"), by_layout["CODE solves (%)"]
ranks = pd.Series([table_5["rank"].CODE, *by_layout["CODE's rank"]])
second_in = f"{(ranks <= 2).sum()} of {len(ranks)} layouts of F13"
say(f"""Depending on the layout, CODE solves F13 in {solved.min():.0f}% to {solved.max():.0f}% of the runs. On average
    it solves {solved[near].mean():.0f}% with the `near` layouts and {solved[~near].mean():.0f}% with the others. It
    ranks second or better with {second_in}. Its total above is {table_5.total.CODE}, and jDE's {table_5.total.jDE}.""")

# %% [markdown]
# A lowest mean can also be luck, so we test each function too.

# %%
pairs = [(ours, rival) for ours in ("CODE", "CODE (equal budget)") for rival in ADAPTIVE]
caption = """CODE's wins, ties and losses against each adaptive DE by rank-sum tests, with its own budget and
    with theirs."""
report.table("wins_adaptive", statistics.tallies(adaptive.runs, pairs, SOLVED), caption=caption)

# %% [markdown]
# ## Why some numbers differ

# %%
report.explained()

# %% [markdown]
# ### Tables II and III without rotations
#
# The paper says that every function is rotated. We ran the whole table again with none rotated, ten runs each, and with
# the blends' Griewank-Rosenbrock component centred on its minimum. For all three algorithms, more printed numbers are
# reproduced without rotations than with ours.

# %%
means = large[large.statistic == "mean"].set_index(["function", "algorithm"])
differing = means[means.verdict.isin(verdicts.DISAGREEING) | means.fitted_verdict.isin(verdicts.DISAGREEING)]
caption = """The printed means that disagree with our rotated runs (`ours`) or with the unrotated ones
    (`fitted`)."""
report.table("no_rotation", differing[["published", "ours", "verdict", "fitted", "fitted_verdict"]], caption=caption)
report.confirm(
    {"unrotated functions fit better": lambda: report.leads.loc["no rotation"].eval("after > `reproduced before`")}
)

# %% [markdown]
# We also tried, with three runs of DE, blends whose matrices keep CEC-2005's condition numbers. That moves F16 and
# F24 further from the printed numbers, so we dropped it.

# %%
readings = {name: statistics.by_cell(results.where(experiment=name).runs).DE for name in ("unrotated", "conditioned")}
printed = published.printed_table("code", tables=["II", "III"]).DE
readings = pd.DataFrame({"published": printed, "rotated": statistics.by_cell(main.runs).DE, **readings})
caption = "DE's mean error on four blends as printed, and under three ways to build their matrices."
report.table(
    "readings", readings.loc[results.where(experiment="conditioned").functions].rename_axis("function"), caption=caption
)
distance = readings.sub(readings.published, axis=0).abs()
report.confirm({"those matrices fit F16 and F24 worse": lambda: distance.eval("conditioned > rotated")[["F16", "F24"]]})

# %%
blind = oblcore.problem("code/F23", 100).evaluate(rng.uniform(-5, 5, (2000, 100)), rng)
say(f"""None of these comes anywhere near F23. The paper prints {printed["F23"]:,.0f} for all three algorithms, but
    {len(blind)} uniform random points score only {blind.min():,.0f} to {blind.max():,.0f} on ours. That row must come
    from another function than the one that we built.""")

# %% [markdown]
# ### Table IV at the rivals' settings

# %%
say(f"""The printed CODE fails on F9 and F11, which ours mostly solves. Giving CODE its rivals' population of 50
    and their 100,000 evaluations {report.fit("rivals' settings", "CODE")}. If the column came from such a setting,
    the paper's comparison would be at equal cost after all.

    ### What stays open

    On Table IV's F13, a mismatch may come from our layout of the bowls, which is not the paper's.""")
report.confirm(
    {
        "our CODE mostly solves F9 and F11": lambda: (
            (adaptive.where(algorithm="CODE", function=["F9", "F11"]).runs.error < SUCCESS).mean() > 0.5
        )
    }
)
report.unexplained()

# %% [markdown]
# ## Every number at a glance

# %%
report.at_a_glance()

# %% [markdown]
# ## What held, and what did not

# %%
is_best = statistics.by_cell(main.runs, floor=SOLVED).idxmin(axis=1) == "CODE"
duels = {rival: statistics.duels(main.runs, "CODE", rival, SOLVED) for rival in ("DE", "ODE")}
claim, claimed = "Functions on which CODE is best of DE, ODE and CODE", int(stated["wins_100D_text", "CODE"])
report.count_claim(claim, claimed, is_best.sum(), len(is_best), "tests are against ODE", duels["ODE"])
report.gain_claim("CODE improves on plain DE", "yes", duels["DE"])
claim = "CODE ranks second among the adaptive DEs"
report.claim(claim, "rank 2", f"second or better with {second_in}", ranks.max() <= 2, ranks.min() <= 2)

# %%
rate, printed_rate = rates[as_written].loc[200], f"{printed_rates.centroid[200]}%"
ours = f"{rate.centroid:.1f}% as written, {rates[fitted].centroid[200]:.1f}% with a fitted setting"
report.claim("Centroid opposites come nearest most often (d = 200)", printed_rate, ours, rate.idxmax() == "centroid")
report.claims()
equal = f"rank {table_5['rank at equal budget']['CODE']}, with a population of 100 and our first layout of F13"
report.questions({"Where does CODE rank at its rivals' budget?": equal})

# %%
say(f"""CODE is not best on {listed(is_best.index[~is_best])}. Its large gains are real, but they are measured against a
    DE whose population is too large to converge within the budget.""")

# %% [markdown]
# Two further studies ask what the paper does not. [The opposition study](06_opposition.ipynb) finds that CODE beats a
# DE of the same population, and that in this paper's setting the mirror is a cause. Once both populations are tuned,
# CODE is level or worse at the end of a long run. [The payoff study](08_payoff.ipynb) tunes all the settings, and finds
# that CODE does save evaluations at a short budget, though random points from the same region give most of that gain.

# %%
report.confirm(
    {
        "CODE is best on as many functions as claimed": lambda: report.holds("CODE is best"),
        "it ranks second among the adaptive DEs": lambda: report.holds("ranks second"),
    }
)
report.abstract(f"""**The claim.** Mirroring the population in its own mean makes differential evolution (DE) the best
    of three variants on {claimed} of 24 functions in 100 dimensions, and second to only one of four adaptive variants.

    **Our verdict.** Both claims hold: CODE is best on {is_best.sum()} functions, because its mirror images stay near
    the population and draw it together, which the paper's very large population needs. Against the adaptive variants it
    has ten times their budget, and at theirs its rank is {table_5["rank at equal budget"]["CODE"]}. The 100-dimensional
    tables fit unrotated functions better than the rotated ones that the paper describes.""")

# %% [markdown]
# ## Index of the paper's tables and figures

# %%
files = {f"Table {roman}": f"table_{k}.csv" for k, roman in enumerate(["I", "II", "III", "IV", "V"], 1)}
report.index(files | {"Fig. 1": "figure_1.png"})
