# %% [markdown]
# # DE-POB: oppose only the coordinates that lead towards the best point
#
# A replication of S. Mahdavi, S. Rahnamayan and K. Deb, *Partial Opposition-based Learning Using Current Best
# Candidate Solution*, IEEE SSCI 2016.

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
from itertools import product

import numpy as np
import pandas as pd
import seaborn
from mpl_toolkits.mplot3d import Axes3D

from oblcore.comparison import statistics, style
from oblcore.methods.de import de, de_generation, de_pob, mostly_opposed, opposed_start, partial_opposite
from oblcore.opposition import opposite
from oblcore.replication import illustrations, paper_plots, paper_tables, published, verdicts
from oblcore.replication.notebook import listed, say, show, show_source
from oblcore.replication.report import Report

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals, max_iter=max_iter)
report = Report("de_pob", quick=quick, stored=stored, output=output, workers=workers, **changes)
results = report.run()
main, large = results.where(experiment="main"), results.where(experiment="population_1000")
compared = report.judge(["main"])
report.shares("""How the paper's printed numbers compare with our runs. Its two new methods match, and their rival
    ODE does not.""")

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
# ## The idea: partial opposition
#
# ### Figure 1: the opposite of a number
#
# The *opposite* of a coordinate $x_j$ in an interval $[a_j, b_j]$ is its mirror image in the middle:
#
# $$\breve x_j = a_j + b_j - x_j \qquad\text{(Eq. 4)}$$

# %%
rng, INK = np.random.default_rng(0), style.colour("DE-POB")
figure, (ax,) = style.sheet(1, size=(7, 0.7))
mirror_image = opposite(2.0, 0.0, 10.0, rng)
ax.scatter([2, mirror_image], [0, 0], color=["#444444", INK], zorder=3, clip_on=False)
ax.set_xticks([0, 2, 5, mirror_image, 10], ["$a$", "$x$", "middle", r"$\breve x$", "$b$"])
ax.set(xlim=(0, 10), ylim=(0, 1), yticks=[], title="a number and its opposite")
ax.spines["left"].set_visible(False)
caption = "A number and its opposite lie equally far from the middle of the interval."
report.figure("figure_1", figure, caption)

# %% [markdown]
# Opposition-based DE (ODE) uses this twice. It starts from the fitter half of a random population and its opposite in
# the box. And after each generation, with probability 0.3, it *jumps*: it mirrors every member within the population's
# extremes, and again keeps the fitter half.

# %%
show_source(opposed_start)

# %% [markdown]
# ### Figures 2 and 3: between a point and its opposite
#
# A point is often right in some coordinates and wrong in others, and mirroring all of them trades one set of faults for
# another. In three dimensions, a point and its opposite are two corners of a box. The six other corners are *partial*
# opposites, and one of them may be much nearer to the optimum than either.

# %%
x, optimum = np.array([2.0, 2.5, 1.5]), np.array([8.5, 3.5, 7.5])
opposed = opposite(x, np.zeros(3), np.full(3, 10.0), rng)
corners = np.array([np.where(mask, opposed, x) for mask in product([False, True], repeat=3)])
edges = [(p, q) for p, q in product(corners, repeat=2) if (p < q).sum() == 1 and (p <= q).all()]


def draw_box(ax: Axes3D, title: str, guide: np.ndarray | None = None, chosen: np.ndarray = corners[:0]) -> None:
    for edge in edges:
        ax.plot(*np.transpose(edge), color="#CCCCCC")
    ax.plot(*corners[1:-1].T, "o", color="#999999", markerfacecolor="white", label="partial opposites")
    ax.plot(*x, "o", color="#444444", label="the point")
    ax.plot(*opposed, "s", color=style.colour("ODE"), label="its opposite")
    if guide is not None:
        ax.plot(*guide, "k*", markersize=12, label="optimum, or best point")
        ax.plot(*chosen.T, "o", color=INK, markersize=11, label="nearest corner")
    ax.set(title=title, xlabel="$x_1$", ylabel="$x_2$", zlabel="$x_3$", xticks=[], yticks=[], zticks=[])
    ax.xaxis.labelpad = ax.yaxis.labelpad = ax.zaxis.labelpad = -12


# %%
figure, (left, right) = style.sheet(2, size=(4.4, 3.6), subplot_kw={"projection": "3d"})
draw_box(left, "Fig. 2. The eight corners")
draw_box(right, "Fig. 3. A partial opposite is nearest", optimum, corners[[((corners - optimum) ** 2).sum(1).argmin()]])
caption = """The other corners of the box mix a point with its opposite. On the right, one of them is nearest to
    the optimum."""
report.figure("figure_2_and_3", style.legend_below(figure), caption)

# %% [markdown]
# ### Figures 4 and 5: let the best point choose
#
# Which coordinates should be opposed? DE-RPO tosses a coin for each. DE-POB does not know the optimum, so it asks the
# best point $g$, and opposes a coordinate only if that brings it nearer:
#
# $$t_j = \begin{cases} \breve x_j & \text{if } |\breve x_j - g_j| < |x_j - g_j| \\ x_j & \text{otherwise} \end{cases}
# \qquad\text{(Eq. 5)}$$

# %%
point, best = np.array([[1.0, 8, 3, 9, 2, 7, 3.5]]), np.array([7.5, 9, 8, 3, 1, 2, 7.5])
mirrored, places = opposite(point, 0.0, 10.0, rng), np.arange(1, 8)
figure, (ax,) = style.sheet(1, size=(8, 3))
ax.vlines(places, point, mirrored, color="#CCCCCC", zorder=0)
ax.plot(places, *point, "o", color="#444444", label="the point")
ax.plot(places, *mirrored, "s", color=style.colour("ODE"), label="its opposite")
ax.plot(places + 0.15, best, "k*", markersize=11, label="best point")
ax.plot(places, *partial_opposite(point, mirrored, best), "o", color=INK, ms=14, mfc="none", mew=2, label="trial")
ax.set(xlabel="coordinate", ylabel="value", ylim=(0, 10))
caption = """In each of seven coordinates, the trial takes the value that is nearer to the best point: the
    point's own, or its opposite."""
report.figure("figure_4", style.legend_below(figure), caption)

# %% [markdown]
# A trial that differs little from its point is not worth an evaluation. So both methods evaluate a trial only if more
# than half of its coordinates were opposed (Algorithm 1, line 30). On the right, only one of three would be:

# %%
figure, axes = style.sheet(2, size=(4.4, 3.6), subplot_kw={"projection": "3d"})
for ax, best in zip(axes, np.array([[8.5, 3.5, 7.5], [8.5, 3.5, 2.5]])):
    trials = partial_opposite(x[None], opposed[None], best)
    draw_box(ax, "two of three opposed: evaluated" if len(trials) else "one of three: no trial", best, trials)
caption = "A trial is evaluated only if most of its coordinates were opposed, as on the left."
report.figure("figure_5", style.legend_below(figure), caption)
show_source(partial_opposite, mostly_opposed, de_pob)

# %% [markdown]
# ## Protocol
#
# The paper uses the 30 CEC-2014 functions in 100 dimensions. We use their official data, and add plain DE, which the
# paper leaves out.

# %%
caption = "The algorithms with their settings and budgets, as we run them."
report.table("settings", report.settings("main"), caption=caption)

# %% [markdown]
# Where the paper is silent or unclear:
#
# - It gives no $F$ and $CR$. We take the usual 0.5 and 0.9, with synchronous generations and trial vectors clipped to
#   the box. We chose these because they fit its DE-RPO and DE-POB columns.
# - Its prose defines a "close" coordinate backwards; we follow the purpose that it states, as in the equation above.
# - Its pseudo-code counts generations against the budget. We count evaluations, opposite points included.
# - Its table calls the numbers errors, but they include the bias of $100k$ on function $k$. Ours do too. Verdicts and
#   plots work on the error, without the bias.
# - One passage of its Section IV swaps the names DE-POB and DE-RPO. We follow their definitions and the table's head.
#
# ## Table I: final values
#
# The paper's two new methods match. Their rival does not: the ODE that the paper describes is far better than the
# printed one.

# %%
caption = """Our mean error over the printed one, with a dot for each function. The grey band is a factor of 2 either
    way. Many of ODE's dots lie far below it."""
report.figure("agreement", paper_plots.agreement(compared), caption)
caption = "How many of our mean errors lie within a factor of 2 of the printed ones."
report.table("near_means", verdicts.near_means(compared).to_frame(), caption=caption)

# %%
errors = paper_tables.statistics_table(main.runs.assign(value=main.runs.error), ["mean", "std"])
report.save("table_1", paper_tables.statistics_table(main.runs, ["mean", "std"]), exact=True)
say(paper_tables.LEGEND)
report.caption(
    "The paper's Table I as errors, since the bias would hide the differences. The file has values.", "table_1.csv"
)
show(paper_tables.side_by_side(errors, compared.assign(published=compared.published_error), digits=4))

# %% [markdown]
# ### Table I's marks
#
# The paper marks each function by a rank-sum test at 5%.

# %%
RIVALS, stated = ["ODE", "DE-RPO", "DE"], published.statements("de_pob")
duels = {rival: statistics.duels(main.runs, "DE-POB", rival).set_index("function") for rival in RIVALS}
marks = pd.DataFrame({f"against {rival}": duels[rival].uncorrected for rival in RIVALS})
for rival in RIVALS[:2]:
    marks[f"against {rival}, published"] = [stated[f"mark_{function}", rival] for function in marks.index]
caption = "Whether DE-POB wins, ties or loses on each function, in the paper and in our runs."
report.table("table_1_marks", marks.sort_index(axis=1, ascending=False), caption=caption)

# %% [markdown]
# Thirty tests at 5% find a difference or two by chance, so we also count with Holm's correction.

# %%
counts = statistics.tallies(main.runs, [("DE-POB", rival) for rival in RIVALS] + [("ODE", "DE"), ("DE-RPO", "DE")])
counts["published"] = [statistics.tally(marks[f"against {rival}, published"]) for rival in RIVALS[:2]] + [""] * 3
caption = "The same as totals of wins, ties and losses. Compare the last column with the one for 5%."
report.table("wins", counts, caption=caption)

# %% [markdown]
# ## Figure 6: how many partial opposites survive a jump
#
# The paper shows F10, F13, F28 and a function
# that we cannot make out in our copy; F20 stands in for it.

# %%
shown = main.among(["F10", "F13", "F20", "F28"])
notes = {function: main.where(function=function, algorithm="DE-POB").notes("survivors") for function in shown}
survivors = {f: pd.DataFrame(zip(*runs)).T for f, runs in notes.items()}  # the jumps that every run reached
figure, axes = style.sheet(len(shown), columns=2, size=(5, 2.4))
for ax, (function, by_jump) in zip(axes, survivors.items()):
    lower, median, upper = (by_jump.quantile(share) for share in (0.25, 0.5, 0.75))
    ax.fill_between(by_jump.columns + 1, lower, upper, color=INK, alpha=0.2, linewidth=0)
    ax.plot(by_jump.columns + 1, median, color=INK, linewidth=1)
    ax.set(title=function, xlabel="jump", ylabel="survivors", ylim=(0, None))
caption = """Many partial opposites survive the first jumps, and few the later ones. The line is the median over
    the runs, and the band holds the middle half."""
report.figure("figure_6", figure, caption)

# %%
pooled = pd.concat(survivors.values()).mean()
early, late = pooled[:10].mean(), pooled[len(pooled) // 2 :].mean()
say(f"Here {early:.1f} trials survive each of the first ten jumps, and {late:.1f} each in the second half.")

# %% [markdown]
# ## Figure 7: convergence

# %%
shown = main.among(["F5", "F8", "F12", "F20", "F24", "F29"])
caption = """How the four kinds of DE converge on the paper's six functions. We draw medians with their
    quartiles, where the paper draws means."""
report.figure("figure_7", paper_plots.convergence(main.where(function=shown)), caption)

# %% [markdown]
# On F29 a median misleads, because the runs end in two groups that lie far apart. A median shows only which group is
# the larger, and a mean mostly counts the bad runs.

# %%
last = main.where(function=shown[-1]).runs
figure, (ax,) = style.sheet(1, size=(8, 2.4))
inks = {name: style.colour(name) for name in main.algorithms}
seaborn.histplot(last, x="error", hue="algorithm", palette=inks, log_scale=True, bins=30, multiple="stack", ax=ax)
ax.set(xlabel=f"final error on {shown[-1]}", ylabel="runs")
caption = "The final errors on F29 fall into two groups, orders of magnitude apart."
report.figure("two_groups", figure, caption)
report.confirm({"the runs on F29 end in two groups": lambda: np.diff(np.log10(np.sort(last.error))).max() > 0.5})

# %% [markdown]
# ## Why the ODE column differs

# %%
report.explained()

# %% [markdown]
# The paper states a population of 100. The same group's CODE paper uses ten members per variable, which here is 1000,
# and leaves few generations in this budget. If that gave the printed column, then our DE-POB should also beat such an
# ODE as clearly as the paper says.

# %%
against_large = statistics.duels(pd.concat([main.where(algorithm="DE-POB").runs, large.runs]), "DE-POB", "ODE")
scores, large_score = counts.loc["DE-POB"], statistics.tally(against_large.uncorrected)
say(f"""A population of 1000 {report.fit("population 1000", "ODE")}. Against it, DE-POB's win/tie/loss is
    {large_score}. The paper has {scores.published["ODE"]}; at equal populations we get {scores["at 5%"]["ODE"]}.""")

# %%
fitted = report.against_paper(large.runs).assign(algorithm="ODE, population 1000")
both = pd.concat([compared[compared.algorithm == "ODE"], fitted])
caption = """Our mean error over the printed one for ODE. With a population of 1000, most dots move into the
    band."""
report.figure("population_1000", paper_plots.agreement(both), caption)

# %% [markdown]
# ### What stays open

# %%
report.unexplained()

# %% [markdown]
# ## Every number at a glance

# %%
report.at_a_glance()

# %% [markdown]
# ## What held, and what did not

# %%
for rival in RIVALS[:2]:
    outcomes = duels[rival].uncorrected
    claim, claimed = f"Functions on which DE-POB beats {rival}", int(stated["wins_marks", rival])
    report.count_claim(claim, claimed, (outcomes == "win").sum(), len(outcomes), duels=duels[rival])
ours = f"{early:.1f} a jump at first, {late:.1f} in the second half"
report.claim("Partial opposites survive most in the early jumps (Fig. 6)", "yes", ours, early > 2 * late, early > late)
report.claims()

# %%
wins, losses = (listed(duels["DE"].index[duels["DE"].outcome == kind]) for kind in ("win", "loss"))
report.questions({"Does DE-POB beat plain DE?": f"Holm-corrected, it wins on {wins}, and loses on {losses}."})

# %% [markdown]
# Two further studies ask what the paper does not. [The opposition study](06_opposition.ipynb) finds that DE-POB beats
# a DE of the same population, but is level or worse at the end of a long run once both populations are tuned. Random
# points from the same region can do as well as the mirror. [The payoff study](08_payoff.ipynb) tunes all the settings,
# and finds that DE-POB saves a little at a short budget, and more on this paper's suite at a middle one.

# %%
won = {rival: (duels[rival].uncorrected == "win").sum() for rival in RIVALS}
report.confirm(
    {
        "the paper's two new methods reproduce": lambda: report.agreeing("DE-POB", "DE-RPO") > 0.9,
        "DE-POB beats DE-RPO as claimed": lambda: report.holds("DE-RPO"),
        "its lead over ODE is much smaller than printed": lambda: not report.holds("beats ODE"),
        "the ODE column fits a population of 1000": lambda: report.kept("population 1000", "ODE"),
    }
)
report.abstract(f"""**The claim.** Differential evolution (DE) does better if it mirrors only those coordinates that
    then come nearer to the best point. This method, DE-POB, beats DE with full mirroring (ODE) on
    {stated["wins_marks", "ODE"]} of 30 functions, and also beats mirroring random coordinates (DE-RPO).

    **Our verdict.** DE-POB's own results reproduce, and so does its lead over DE-RPO. Its lead over ODE is much smaller
    than printed: it wins on {won["ODE"]} functions. Most of the printed ODE column would be explained by a population
    of 1000, which leaves ODE few generations, where the paper states 100.""")

# %% [markdown]
# ## Index of the paper's tables and figures

# %%
files = {"Table I": "table_1.csv", "Table I, marks": "table_1_marks.csv", "Fig. 1": "figure_1.png"}
files |= {"Figs. 2 and 3": "figure_2_and_3.png"} | {f"Fig. {k}": f"figure_{k}.png" for k in range(4, 8)}
report.index(files)
