# %% [markdown]
# # SOGWO: oppose only the wolves that stray
#
# A replication of S. Dhargupta, M. Ghosh, S. Mirjalili and R. Sarkar, *Selective Opposition based Grey Wolf
# Optimization*, Expert Systems with Applications 151, 113389, 2020,
# [doi:10.1016/j.eswa.2020.113389](https://doi.org/10.1016/j.eswa.2020.113389).
# [The glossary](../docs/glossary.md) explains the words that we use in a sense of our own.

# %% tags=["parameters"]
runs = None  # None keeps the protocol in config.yaml
seed = None
functions = None  # such as "F1,F5-F7"
max_evals = None
max_iter = None

# Any of these runs one experiment of your own, at the top of this page.
experiment = None  # its name in config.yaml; "main" if only others are given
dim = None
suite = None  # such as "cec2017"
shift = None  # a share of the box, or "random"
pop_size = None
options = None  # such as {"leaders": "original"}
algorithms = None  # the columns to keep, such as "SOGWO,GWO"
add = None  # more columns, such as "lshade,de"

quick = False
stored = True  # take the runs that data/ holds; False computes them
output = None  # a folder; by default under results/
workers = -1

# %% tags=["setup"]
from oblcore.replication.report import Report

report = Report.from_parameters("sogwo", globals())

# %%
import numpy as np
import pandas as pd
import scikit_posthocs
from scipy import stats

import oblcore
from oblcore.comparison import statistics
from oblcore.comparison.writers.text import is_reconstructed, number
from oblcore.replication import illustrations, paper_plots, paper_tables, published
from oblcore.replication.drawings import sogwo as drawings
from oblcore.replication.excerpts import after, exchanged, standing_in
from oblcore.replication.notebook import listed, say
from oblcore.replication.same_points import same_points
from oblcore.replication.scores import score

results = report.run()
main = results.where(experiment="main")
ablation = results.where(experiment="ablation")
REAL_DIGITS = {"GSA": 2, "PSO": 2, "GPS": 2, "PSOGSA": 3, "GWO": 3, "EOGWO": 3}
compared = report.judge(["main", "d50", "d100"], REAL_DIGITS)
report.shares("How the paper's printed numbers compare with our runs, for SOGWO and its eight rivals.")

# %% [markdown]
# ## The parent algorithm: the grey wolf optimiser
#
# ### Figure 1: the hierarchy of the pack
#
# The grey wolf optimiser (GWO) keeps a pack of points. Three good ones lead, and are called $\alpha$, $\beta$ and
# $\delta$; the others are the $\omega$ wolves. Rank is nothing but fitness.

# %%
rng = np.random.default_rng(3)
wolves = rng.uniform(-9, 9, (14, 2))
heights = ((wolves - illustrations.BOTTOM) ** 2).sum(axis=1)
ranked = wolves[heights.argsort()]
caption = "The paper's Fig. 1, redrawn as fourteen wolves on the contours of a bowl. The three lowest lead the pack."
report.figure("figure_1", drawings.hierarchy(ranked), caption)

# %% [markdown]
# ### The hunt
#
# In each iteration every wolf $X$ draws a point near each leader $\ell$, and moves to the mean of the three, whether
# that is better or not:
#
# $$C_2 = 2a\,rv_1 - a, \qquad C_1 = 2\,rv_2 \qquad\text{(Eq. 3.3, 3.4)}$$
#
# $$D_\ell = |C_1 X_\ell - X| \qquad\text{(Eq. 3.5)}$$
#
# $$X \leftarrow \tfrac13 \sum_\ell (X_\ell - C_2 D_\ell) \qquad\text{(Eq. 3.6, 3.7)}$$
#
# $rv_1$ and $rv_2$ are uniform in $[0, 1]$, and drawn anew for each leader, wolf and coordinate. The step size falls
# from 2 to 0 during the run. The paper's equations call it $d$, and its pseudo-code $a$. Other papers on GWO write $A$
# for $C_2$, and $C$ for $C_1$.


# %% tags=["method"]
def hunt(X, leaders, a, draws):
    """Where the wolves move. `X` has a wolf in each row."""
    rv1, rv2 = np.split(draws.astype(float), 2)  # three layers each
    C2 = 2 * a * rv1 - a  # Eq. 3.3
    C1 = 2 * rv2  # Eq. 3.4
    leader = leaders[:, None]  # a layer for each leader
    D = abs(C1 * leader - X)  # Eq. 3.5
    return (leader - C2 * D).mean(axis=0)  # Eq. 3.6 and 3.7


# %%
caption = "Where one wolf may land in one step. The cloud of possible moves shrinks onto the leaders as $a$ falls."
report.figure("hunt", illustrations.hunt_step(hunt), caption)

# %% [markdown]
# $C_1$ multiplies the leader's *position*, so the scatter stays wide unless the leaders are near the origin. That is
# why GWO is so precise on functions whose minimum is at 0, as it is for most of the classic test functions.
#
# ### Two rules for the leaders
#
# GWO's released code stores its leaders from one iteration to the next, and drops a beaten leader instead of demoting
# it. The other rule takes the best three of the current pack, even if earlier leaders were better. The difference looks
# small, but it will decide most of this article. A `Population` holds points `x` in rows with their values `f`, and
# `fittest(k)` gives its best `k`, best first.

# %% tags=["method"]
from oblcore import Population


def no_leaders(dim):
    """Three places that any wolf can take."""
    return Population(np.zeros((3, dim)), np.full(3, np.inf))


def stored_leaders(lead, pack):
    """GWO's rule: a leader stays until a wolf beats it."""
    for i, f in enumerate(pack.f):
        alpha, beta, delta = lead.f
        if f < alpha:
            lead[0] = pack[i]
        elif alpha < f < beta:
            lead[1] = pack[i]
        elif beta < f < delta:
            lead[2] = pack[i]
    return lead


def current_leaders(lead, pack):
    """The best three of this pack lead. Earlier ones are forgotten."""
    return pack.fittest(3)


RULES = {"original": stored_leaders, "current": current_leaders}


# %% [markdown]
# A method is a function of a `search`, which owns the box, the budget and the best point so far. `search.sample(n)`
# draws `n` uniform points. `search.evaluate(X)` clips points to the box, and returns them as a `Population`.
# `search.iterations()` yields the share of the budget that is spent, until all is, and `search.coarse_random(*shape)`
# gives uniform draws in single precision.


# %% tags=["method"]
def plain_gwo(search, pop_size, leaders="original"):
    """GWO, by default as its authors released it."""
    X = search.sample(pop_size)
    lead = no_leaders(search.dim)
    for share in search.iterations():
        pack = search.evaluate(X)
        lead = RULES[leaders](lead, pack)
        a = 2 - 2 * share
        draws = search.coarse_random(6, *X.shape)
        X = hunt(pack.x, lead.x, a, draws)


# %% [markdown]
# ## The method
#
# ### Figure 2: why try an opposite?
#
# The *opposite* of $X$ in an interval $[lb, ub]$ is its mirror image:
#
# $$\tilde X = ub + lb - X \qquad\text{(Eq. 3.8, 4.2)}$$


# %% tags=["method"]
def opposite(X, lb, ub):
    """Eq. 3.8: the mirror image in the middle of the interval."""
    return ub + lb - X


# %% [markdown]
# In one variable, a guess and its opposite lie in different halves of the interval, and the better of the two is in the
# optimum's half. Keeping that half and repeating closes in quickly:

# %% tags=["example"]
optimum = 6.6
lower, upper = 0, 10
halvings = []
for _ in range(5):
    guess = rng.uniform(lower, upper)
    opposed = opposite(guess, lower, upper)
    halvings.append((lower, upper, guess, opposed))

    better = min(guess, opposed, key=lambda x: abs(x - optimum))
    middle = (lower + upper) / 2
    if better < middle:
        upper = middle
    else:
        lower = middle

# %%
caption = """The paper's Fig. 2, redrawn. At each step we keep the half of the interval that holds the better of a guess
    and its opposite."""
report.figure("figure_2", drawings.halving(halvings, optimum), caption)

# %% [markdown]
# ### Figure 3: which wolves, and which coordinates?
#
# SOGWO opposes only the $\omega$ wolves that stray from $\alpha$. It measures a wolf's distance in each coordinate $j$,
# and puts the $n$ distances into Spearman's formula:
#
# $$\mathit{diff}_j = |X_j - X_{\alpha j}| \qquad\text{(Eq. 4.1)}$$
#
# $$r = 1 - \frac{6 \sum_j \mathit{diff}_j^2}{n(n^2 - 1)} \qquad\text{(Eq. 3.11)}$$
#
# A wolf strays if $r \le 0$ and more than half of its coordinates are *far*, $\mathit{diff}_j > a$. Only those
# coordinates are mirrored, and $lb$ and $ub$ are the pack's own extremes, not the box.


# %% tags=["method"]
def spearman(diff, n):
    """Eq. 3.11, for each row of distances."""
    return 1 - 6 * (diff**2).sum(axis=-1) / (n * (n**2 - 1))


def far_coordinates(X, alpha, threshold):
    """Lines 13-23: a mask of the coordinates to oppose."""
    dim = len(alpha)
    diff = abs(X - alpha)  # line 15
    far = diff > threshold  # line 16
    g_no = far.sum(axis=1)  # line 17
    src = spearman(diff, dim)  # line 20
    strays = (src <= 0) & (dim - g_no < g_no)  # lines 21 and 22
    return far & strays[:, None]


def oppose_strays(X, alpha, threshold):
    """Lines 13-28, for a pack that is sorted with the best first."""
    chosen = far_coordinates(X, alpha, threshold)
    chosen[:3] = False  # only the ω wolves
    mirrored = opposite(X, X.min(axis=0), X.max(axis=0))
    return np.where(chosen, mirrored, X)  # line 24


# %%
caption = """The paper's Fig. 3, redrawn from its pseudo-code: (a) the algorithm, and (b) what it does with each ω wolf.
    The steps in orange are new; the others are GWO's."""
report.figure("figure_3", drawings.flowcharts(), caption)

# %% [markdown]
# ### Figure 4: why only the far coordinates?
#
# This wolf is far from $\alpha$ in two coordinates, and near it in the third. Its full opposite loses the good
# coordinate, and ends further from the solution than the wolf was. The selective opposite keeps it, and comes nearest:
# $d_2 < d_1 < d_3$.

# %%
wolf = np.array([-2.0, -4, 8])
solution = np.array([6.0, 2, 8.5])
full = opposite(wolf, -10, 10)
(chosen,) = far_coordinates(wolf[None], alpha=solution, threshold=1)
selective = np.where(chosen, full, wolf)
d1, d2, d3 = np.linalg.norm([wolf, selective, full] - solution, axis=1)
report.check("Fig. 4 shows the paper's order of distances", d2 < d1 < d3)
caption = """The paper's Fig. 4, redrawn with numbers that we made up to show its case. The lines are the distances from
    the solution, at which we have put α."""
report.figure("figure_4", drawings.three_distances(wolf, selective, full, solution), caption)

# %% [markdown]
# The paper calls $r$ a rank correlation, but it feeds the formula distances, not ranks. So the rule is a test of
# distance, in the problem's own units: $r \le 0$ when a wolf is at least $\sqrt{n(n^2-1)/6}$ from $\alpha$. Shrink the
# same pack, and no wolf strays:

# %%
packs = {}
for title, scale in {"a wide pack": 1, "the same at a twentieth of the scale": 0.05}.items():
    before = scale * ranked
    packs[title] = (before, oppose_strays(before, before[0], threshold=1), 10 * scale)
caption = "Wolves are mirrored in a wide pack. In the same pack at a smaller scale, none is."
report.figure("operator", drawings.at_scales(packs), caption)

# %% [markdown]
# ### The pseudo-code
#
# The paper's pseudo-code, its prose and its released code describe three different algorithms. We follow the
# pseudo-code unless we say otherwise. It sorts the pack and then updates the leaders (lines 9 and 10), which we take to
# mean that the current best three lead. But line 2 also admits GWO's stored leaders, so the rule is an option. Our
# code has line 10 first, because GWO's rule depends on the order of the wolves, and should see the order that GWO has.


# %% tags=["method"]
def plain_sogwo(search, pop_size, leaders="current"):
    """SOGWO, with the line numbers of the paper's pseudo-code."""
    X = search.sample(pop_size)  # line 1
    lead = no_leaders(search.dim)  # line 2
    for share in search.iterations():  # line 4
        pack = search.evaluate(X)  # lines 5-8
        lead = RULES[leaders](lead, pack)  # line 10
        pack = pack.fittest(pop_size)  # line 9
        a = 2 - 2 * share  # line 11
        X = oppose_strays(pack.x, lead.x[0], a)  # lines 12-28
        draws = search.coarse_random(6, *X.shape)
        X = hunt(X, lead.x, a, draws)  # line 29


# %% [markdown]
# ### The prose
#
# The pseudo-code never evaluates an opposite. The paragraph above it says that an opposite replaces its wolf only if it
# is better, and that the leaders are then chosen anew. `keep_better` makes that choice, row by row.


# %% tags=["method"]
def plain_prose(search, pop_size, leaders="current"):
    """SOGWO as section 4 describes it in words."""
    X = search.sample(pop_size)
    lead = no_leaders(search.dim)
    for share in search.iterations():
        pack = search.evaluate(X)
        lead = RULES[leaders](lead, pack)
        pack = pack.fittest(pop_size)
        a = 2 - 2 * share
        opposed = oppose_strays(pack.x, lead.x[0], a)
        rows = (opposed != pack.x).any(axis=1)
        if rows.any():
            trials = search.evaluate(opposed[rows])
            pack[rows] = pack[rows].keep_better(trials, ties=False)
            lead = RULES[leaders](lead, pack)
        draws = search.coarse_random(6, *X.shape)
        X = hunt(pack.x, lead.x, a, draws)


# %% [markdown]
# ### The released code
#
# [The authors' code](https://github.com/dhargupta-souvik/sogwo) stores its leaders as GWO does, and does not sort. It
# compares each wolf from the fourth on with the first wolf, whichever that is, and takes the size of the pack for $n$.
# In a wolf that strays it mirrors one coordinate, the first *near* one. Its interval starts as the box, and widens to
# hold the wolves before they are clipped.


# %% tags=["method"]
def plain_released(search, pop_size, leaders="original"):
    """SOGWO as its authors' code runs it."""
    X = search.sample(pop_size)
    lead = no_leaders(search.dim)
    lb, ub = search.lower, search.upper
    for share in search.iterations():
        lb = np.minimum(lb, X[1:].min(axis=0))
        ub = np.maximum(ub, X[1:].max(axis=0))
        pack = search.evaluate(X)
        lead = RULES[leaders](lead, pack)
        a = 2 - 2 * share
        for wolf in pack.x[3:]:
            diff = abs(wolf - pack.x[0])
            near = np.flatnonzero(diff < a)
            if spearman(diff, pop_size) <= 0 and len(near):
                j = near[0]
                wolf[j] = opposite(wolf[j], lb[j], ub[j])
        draws = search.coarse_random(6, *X.shape)
        X = hunt(pack.x, lead.x, a, draws)


# %% [markdown]
# The tables below come from the library's compiled versions, where the option `reading` chooses among the three. For
# the same seed, those try the very same points:

# %% tags=["example"]
from functools import partial

from oblcore.methods.wolves import gwo, sogwo

same_points(plain_gwo, gwo)
same_points(plain_sogwo, sogwo)
same_points(plain_prose, partial(sogwo, reading="prose"))
same_points(plain_released, partial(sogwo, reading="released"))

# %% [markdown]
# ## Your own experiment
#
# This copy of SOGWO has one line changed: it stores its leaders, as GWO does. It runs as one more column of the paper's
# experiment, on a function where SOGWO beats GWO and on one where it loses. Edit any line, and run both cells again.


# %% tags=["example"]
def my_variant(search, pop_size):
    X = search.sample(pop_size)
    lead = no_leaders(search.dim)
    for share in search.iterations():
        pack = search.evaluate(X)
        lead = stored_leaders(lead, pack)  # the changed line
        pack = pack.fittest(pop_size)
        a = 2 - 2 * share
        X = oppose_strays(pack.x, lead.x[0], a)
        draws = search.coarse_random(6, *X.shape)
        X = hunt(X, lead.x, a, draws)


# %% tags=["example"]
mine = oblcore.rerun(
    "sogwo",
    algorithms="SOGWO,GWO",
    functions="F1,F8",
    runs=5,
    add={"mine": my_variant},
    stored=True,
)
report.show_rerun(mine)

# %% [markdown]
# The parameters cell at the top takes [the same arguments](../docs/workflow.md#your-own-experiment), and so does the
# workflow: `./run snakemake --cores all sogwo --config dim=10 functions=F1-F5`.
#
# ## Protocol
#
# ### Table 1: the algorithms
#
# The functions are the 23 classic ones, with 30 variables where they scale. Beside GWO, the rivals are the
# gravitational search algorithm (GSA), particle swarm optimisation (PSO), two hybrids of those (the gravitational
# particle swarm GPS, and PSOGSA), two other grey wolf optimisers with opposition (the elite opposition-based EOGWO, and
# the improved IGWO), and the coyote optimisation algorithm (COA). The paper runs each 25 times, and gives all but
# COA a population of 50 and 1000 iterations. [EOSSO's article](05_eosso.ipynb#protocol) lists the functions.

# %%
PRINTED_SETTINGS = {
    "GSA": "$c_1 = 2$, $c_2 = 2$, $G_0 = 1$",
    "PSO": "$c_1 = 2$, $c_2 = 2$",
    "GPS": "$c_1 = 2$, $c_2 = 2$, $c_3 = 0.5$, $c_4 = 1.5$",
    "PSOGSA": "$c_1 = 0.5$, $c_2 = 1.5$",
    "GWO": "$a$ falls linearly from 2",
    "EOGWO": "$a$ falls linearly from 2",
    "IGWO": "$a$ falls linearly from 2",
    "COA": "20,000 evaluations, 20 packs of 5",
}
table_1 = report.settings("main")
table_1["in the paper"] = [PRINTED_SETTINGS.get(name, "") for name in table_1.index]
caption = "The paper's Table 1, in the last column, beside the settings and budgets that we ran."
report.table("table_1", table_1, caption=caption)

# %% [markdown]
# These are our choices for SOGWO itself:
#
# - **The current best three lead.** The pseudo-code admits either rule. The printed results on F1, F2, F4, F10 and F12
#   favour this one. Those on F7 and F8, Tables 5 and 6, and the released code favour stored leaders. We run both below.
# - **A run's result is the best point that it saw,** as for every algorithm here. Line 32 returns $\alpha$, which is
#   the same point only if the leaders are stored. This choice can only favour SOGWO, and we measure it below.
# - **The far coordinates are opposed,** as line 23 and the prose say. The condition under Eq. 4.2 names the near ones.
#   We did not run that version.
# - **A coordinate that leaves the box is put on its bound,** as in GWO and in the released code. Line 6 says to
#   reinitialise it. We did not run that version either.
#
# And these concern the rivals and the printed numbers:
#
# - GPS, EOGWO and IGWO are **reconstructed** from short descriptions. A mismatch in their columns may be ours. Our
#   EOGWO in particular is far stronger on centred functions than the printed one, which looks like plain GWO.
# - EOGWO and IGWO evaluate twice as many points per iteration as the others. COA has a smaller budget of its own.
# - All methods stay inside the box. The PSO that comes with the paper does not; we return to that below.
# - GSA uses its authors' $G_0 = 100$, which we chose because it fits the printed column. It has no $c_1$ or $c_2$.
# - The paper prints $c_1$ twice for PSO. We take the second for $c_2$.
# - Many printed numbers end in zeros. We take those of GSA, PSO and GPS to have two significant digits, and those
#   of PSOGSA, GWO and EOGWO three.
# - Tables 5 and 6 repeat the 30-dimensional SOGWO numbers, and two PSOGSA rows repeat GPS's. Each counts once.
#
# ## Figures 5-7: landscapes and convergence
#
# The paper's figures show each function, and how the value that PSO, GWO and SOGWO have reached on it falls. It does
# not say whether a curve is one run or many, so we draw the median.

# %%
UNIMODAL = [f"F{k}" for k in range(1, 8)]
MULTIMODAL = [f"F{k}" for k in range(8, 14)]
FIXED = [f"F{k}" for k in range(14, 24)]
GROUPS = {"unimodal": UNIMODAL, "multimodal": MULTIMODAL, "fixed-dimension": FIXED}

protocol = report.experiments["main"]
plotted = main.where(algorithm=["PSO", "GWO", "SOGWO"])
for k, (title, members) in enumerate(GROUPS.items(), 5):
    group = plotted.where(function=members)
    caption = f"""The paper's Fig. {k}: the {title} functions in two variables. Beside each is the best value so far, as
        the median and the quartiles of the runs. A curve that leaves through the bottom has reached exactly 0."""
    if group.functions:
        report.figure(f"figure_{k}", drawings.landscapes(group, protocol.problems(), protocol.dim), caption)

# %% [markdown]
# Where the minimum is not 0, values hide how close a run comes. The error, which is the value less the minimum, shows
# it:

# %%
caption = "The runs of Fig. 7 again, as errors. A curve that leaves through the bottom has reached the minimum."
group = plotted.where(function=FIXED)
if group.functions:
    report.figure("figure_7_errors", paper_plots.convergence(group, "iteration"), caption)

# %% [markdown]
# ## Tables 2-4: SOGWO and eight rivals

# %%
rivals_cells = compared[compared.table.isin(["2", "3", "4"])]
for k, (title, members) in enumerate(GROUPS.items(), 2):
    caption = f"The paper's Table {k}: final values on the {title} functions."
    report.paper_table(f"table_{k}", main.where(function=members).runs, rivals_cells, ["best", "mean", "std"], caption)

# %%
our_means = statistics.mean_values(main.runs)
both = our_means.reindex(columns=["SOGWO", "GWO"])
is_lower = (both.SOGWO < both.GWO)[both.index.isin(UNIMODAL)]
say(f"""Among the unimodal functions, our SOGWO has a lower mean than our GWO on {listed(is_lower.index[is_lower])}, and
    not on {listed(is_lower.index[~is_lower])}. On the multimodal F8, its mean error is {report.gap("SOGWO", "F8")}.""")

# %% [markdown]
# ## Tables 5 and 6: SOGWO in 30, 50 and 100 dimensions

# %%
scaled = results.where(experiment=["main", "d50", "d100"], algorithm="SOGWO")
for k, title in (5, "unimodal"), (6, "multimodal"):
    caption = f"The paper's Table {k}: SOGWO on the {title} functions, with a column for each dimension."
    group = scaled.where(function=GROUPS[title])
    cells = compared[compared.table == str(k)]
    report.paper_table(f"table_{k}", group.runs, cells, ["best", "mean", "std"], caption, across="dim")

# %% [markdown]
# ## Why the columns differ

# %%
report.explained()

# %% [markdown]
# ### SOGWO's own column
#
# No one program that we tried gives all of SOGWO's printed numbers. Two programs with stored leaders explain most of
# those that differ from ours. But the tiny errors on F1, F2 and F4 in 30 dimensions, orders of magnitude below GWO's,
# need the current best three, as we show below. Our verdicts count all errors below $10^{-8}$ as agreeing, so they miss
# this.

# %%
say(f"""- In 50 and 100 dimensions, the authors' released code {report.fit("released code", "SOGWO")}.
    - In 30 dimensions, plain GWO {report.fit("plain GWO", "SOGWO")}.""")
report.check("the released code fits SOGWO in 50 and 100 dimensions", report.kept("released code", "SOGWO"))

# %% [markdown]
# Returning the last $\alpha$, as line 32 does, would widen the gap on F8. With the current best three as leaders, the
# pack forgets the best points that it has seen.


# %%
def best_of_each_pack(run):
    """The value of α in each iteration of one run of SOGWO on F8."""
    f8 = oblcore.problem("classic/F8", 30)
    alphas = []

    def watched(points):
        values = f8.evaluate(points.T)
        alphas.append(values.min())
        return values

    oblcore.minimize(watched, f8.bounds, method="sogwo", max_iter=1000, vectorized=True, rng=run)
    return alphas


alphas = np.array([best_of_each_pack(run) for run in range(5)])
best_seen = alphas.min(axis=1).mean()
last_alpha = alphas[:, -1].mean()
printed_means = published.printed_table("sogwo", tables=["2", "3", "4"])
say(f"""In five further runs on F8, the best point seen has a mean value of {number(best_seen, 2)}, and the last α one
    of {number(last_alpha, 2)}. The printed mean is {number(printed_means.SOGWO["F8"], 2)}.""")
report.check("the last α is further from the printed F8", printed_means.SOGWO["F8"] < best_seen < last_alpha)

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
unclipped = report.against_paper(results.where(experiment="unclipped").runs, REAL_DIGITS)
unclipped = unclipped.loc[unclipped.statistic == "mean", ["ours", "verdict"]].add_suffix(" unclipped")
pso = compared.join(unclipped, how="inner").set_index("function")
changed = pso.loc[pso.verdict != pso["verdict unclipped"], ["published", "ours", "verdict", *unclipped.columns]]
caption = "PSO's means whose verdict changes when we copy that quirk (`unclipped`)."
report.table("pso_unclipped", changed, caption=caption)

# %% [markdown]
# ### The COA column is a corner of the box
#
# Most of the COA column is far worse than a random guess. Compare it with the function's value at the upper corner of
# the box, taken in 100 dimensions where the function scales:


# %%
def at_corner(function):
    problem = oblcore.problem(f"classic/{function}", None if function in FIXED else 100, noise=False)
    return problem(problem.bounds[:, 1])


corner = pd.DataFrame({"printed COA mean": printed_means.COA})
corner["value at the corner"] = [at_corner(function) for function in corner.index]
is_corner = np.isclose(corner["printed COA mean"], corner["value at the corner"], rtol=1e-3)
caption = "The functions on which COA's printed mean is the function's value at a corner of the box."
report.table("coa_corner", corner[is_corner], digits=5, caption=caption)
say(f"They are equal on {is_corner.sum()} of {len(corner)} functions. We do not judge these numbers.")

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
# ## Opposition, or the rule for leaders?
#
# As we read its pseudo-code, SOGWO differs from GWO in two ways: it opposes, and the current best three lead. So a win
# or a loss against GWO says nothing yet about opposition. We switch the two changes separately, on F1-F13.

# %%
LABELS = {
    "GWO": "neither\n(GWO)",
    "GWO + opposition": "opposition",
    "GWO + current leaders": "leader\nrule",
    "SOGWO": "both\n(SOGWO)",
}
sample = ablation.where(function=ablation.among(["F1", "F2", "F4", "F7", "F8", "F12"]))
caption = """Final errors with each change on and off; each dot is a run. The largest steps, for better and for worse,
    come with the rule for the leaders. Where opposition makes a clear difference, it is for the worse."""
report.figure("ablation", drawings.switches(sample, LABELS), caption)

# %%
means = rivals_cells[rivals_cells.statistic == "mean"]
printed_errors = means.pivot(index="function", columns="algorithm", values="published_error")
printed_errors = printed_errors.reindex(columns=["GWO", "SOGWO"]).add_prefix("published ")
caption = "Mean errors of each variant, with the printed ones for comparison."
errors = statistics.by_cell(ablation.runs).join(printed_errors)
report.table("ablation", errors, caption=caption)

# %% [markdown]
# Which rule gave the printed SOGWO column? Its means on F1, F2, F4, F10 and F12 are nearer to ours with the current
# best three, and those on F7 and F8 to ours with stored leaders.


# %%
def favours_current(function):
    """Whether the printed mean is nearer, as a ratio, to SOGWO's with current leaders than with stored ones."""
    row = errors.loc[function]
    gaps = np.log(row[["SOGWO", "GWO + opposition"]] / row["published SOGWO"]).abs()
    return gaps["SOGWO"] < gaps["GWO + opposition"]


FOR_CURRENT = ["F1", "F2", "F4", "F10", "F12"]
report.check("five printed means favour the current best three", (favours_current(name) for name in FOR_CURRENT))
report.check("two printed means favour stored leaders", (not favours_current(name) for name in ("F7", "F8")))

# %%
LIKE_WITH_LIKE = {
    "stored leaders": ("GWO + opposition", "GWO"),
    "current leaders": ("SOGWO", "GWO + current leaders"),
    "prose": ("SOGWO (prose)", "GWO + current leaders"),
    "released code": ("SOGWO (released)", "GWO"),
}
BOTH_CHANGES = [("SOGWO", "GWO"), ("SOGWO (prose)", "GWO")]
RULE_ALONE = ("GWO + current leaders", "GWO")
remark = "The first four rows compare like with like: the two sides differ in opposition, and not in their leaders."
report.wins_table("ablation_wins", ablation.runs, [*LIKE_WITH_LIKE.values(), RULE_ALONE, *BOTH_CHANGES], remark=remark)

# %% [markdown]
# In these 30 dimensions and after Holm's correction, opposition wins on no function, under either rule and in any of
# the three interpretations. As the pseudo-code has it, it loses on a few. SOGWO's wins against GWO come from the rule
# for leaders, and so do its losses: wherever SOGWO wins or loses, the rule alone does too.


# %%
def decided(pair, outcome):
    """The functions on which the first of the pair has this outcome."""
    duels = statistics.duels(ablation.runs, *pair)
    return list(duels.function[duels.outcome == outcome])


for name, pair in LIKE_WITH_LIKE.items():
    report.check(f"opposition wins on no function ({name})", score(ablation.runs, *pair).wins == 0)
for name in "stored leaders", "current leaders":
    report.check(f"the pseudo-code's opposition loses somewhere ({name})", bool(decided(LIKE_WITH_LIKE[name], "loss")))
for outcome, verb in ("win", "wins"), ("loss", "loses"):
    by_both = decided(("SOGWO", "GWO"), outcome)
    by_rule = decided(RULE_ALONE, outcome)
    say(f"SOGWO {verb} on {listed(by_both)}. The rule alone {verb} on {listed(by_rule)}.")
    report.check(f"the rule alone {verb} where SOGWO {verb}", [function in by_rule for function in by_both])

# %% [markdown]
# ### The released code
#
# The authors' code keeps GWO's leaders, so it has neither those wins nor those losses. We have run our port of it in
# 30, 50 and 100 dimensions:

# %%
with_released = {"main": ablation.where(algorithm=["GWO", "SOGWO (released)"]).runs}
for title in "d50", "d100":
    released = results.where(experiment=f"released_{title}").runs.assign(algorithm="SOGWO (released)")
    with_released[title] = pd.concat([results.where(experiment=title, algorithm="GWO").runs, released])

scores = {title: score(each, *LIKE_WITH_LIKE["released code"]) for title, each in with_released.items()}
rows = [(report.experiments[title].dim, each.wins, each.ties, each.losses) for title, each in scores.items()]
against_gwo = pd.DataFrame(rows, columns=["dim", "wins", "ties", "losses"]).set_index("dim")
caption = "The released code against GWO on F1-F13, by Holm-corrected rank-sum tests."
report.table("released", against_gwo, caption=caption)
report.check("the released code is level with GWO", against_gwo.wins + against_gwo.losses <= 2)

# %% [markdown]
# It is level with GWO on these functions, most of which have their minimum in the centre. To be fair to it, we also
# move the sphere's minimum by a fifth of the range. There its opposition does help, as the paper hoped that it would.

# %%
off_centre = results.where(experiment="off_centre").runs
is_stuck = (off_centre.error > 100).groupby(off_centre.algorithm)
stuck = is_stuck.agg(stuck="sum", runs="size")
caption = "Runs that get stuck with an error above 100 on the shifted sphere. Here the released code beats GWO."
report.table("off_centre", stuck, caption=caption)
share_stuck = is_stuck.mean().reindex(["SOGWO (released)", "GWO"])
report.check("the released code gets stuck less often", share_stuck["SOGWO (released)"] < share_stuck.GWO)

# %% [markdown]
# ### How often is a wolf opposed?
#
# The pseudo-code's test is one of distance, so it fires only while the pack is wide, and in a small box never:


# %%
def firing(function):
    own = main.where(function=function, algorithm="SOGWO")
    notes = own.notes("opposed")  # per run: [iteration, wolves] for each iteration that opposed any
    opposed = sum(count for run in notes for _, count in run)
    last = [max((iteration + 1 for iteration, _ in run), default=0) for run in notes]
    return 100 * opposed / own.runs.evaluations.sum(), np.median(last)


fired = pd.DataFrame(columns=["wolves opposed (%)", "last iteration with any (median)"]).rename_axis("function")
for function in main.where(algorithm="SOGWO").functions:
    fired.loc[function] = firing(function)
never = fired.index[fired["wolves opposed (%)"] == 0]
caption = "The share of moves in which a wolf was opposed, and the last iteration in which any was."
report.table("opposition_counts", fired, caption=caption, shown=fired.drop(never))
say(f"""In all our runs, no wolf was ever opposed on {listed(never)}. There, any difference from GWO is the work of the
    rule for leaders.""")

# %% [markdown]
# ## Table 7: Friedman and Wilcoxon tests
#
# The paper applies both tests to the 23 means of each algorithm, and calls $p < 0.1$ "0.1% significance". Friedman's
# test works on ranks and suits such data. The signed-rank test does not: it ranks differences from $10^{-70}$ to
# $10^{10}$ across unrelated functions, and is repeated eight times without correction. We give the paper's version, and
# then two sound ones: Nemenyi's test on the ranks, and Holm-corrected rank-sum tests on the runs of each function.

# %%
PAPERS_LEVEL = 0.1
stated = published.statements("sogwo")
rivals = [name for name in main.algorithms if name != "SOGWO"]


def signed_rank(rival):
    """Wilcoxon's statistic and p for the means, and whether the larger sum of ranks is in SOGWO's favour."""
    lead = (our_means[rival] - both.SOGWO).dropna()
    lead = lead[lead != 0]
    if len(lead) < 2:
        return np.nan, np.nan, False
    signed_ranks = np.sign(lead) * lead.abs().rank()
    return *stats.wilcoxon(lead), signed_ranks.sum() > 0


def friedman(table):
    """Friedman's statistic and p, with the rows as blocks."""
    if table.shape[1] < 3:
        return np.nan, np.nan
    return tuple(stats.friedmanchisquare(*table.to_numpy().T))


wilcoxon = pd.DataFrame(map(signed_rank, rivals), index=rivals, columns=["statistic", "p", "for SOGWO"])
wilcoxon["published statistic"] = stated["wilcoxon_statistic"].astype(float)
wilcoxon["published p"] = stated["wilcoxon_p"].astype(float)
friedman_H, friedman_p = friedman(our_means)

# %%
table_7 = wilcoxon.drop(columns="for SOGWO")
table_7["Nemenyi p"] = scikit_posthocs.posthoc_nemenyi_friedman(our_means.reset_index(drop=True)).get("SOGWO")
table_7["win/tie/loss"] = [str(score(main.runs, "SOGWO", rival)) for rival in rivals]
printed_H = float(stated["friedman_H", ""])
printed_p = float(stated["friedman_p", ""])
table_7.loc["all (Friedman)"] = [friedman_H, friedman_p, printed_H, printed_p, np.nan, ""]
caption = """The paper's Table 7: signed-rank tests with our means and with its own, and then the two sound tests. The
    last row is Friedman's test of all nine algorithms."""
report.table("table_7", table_7.rename_axis("SOGWO against"), caption=caption)

# %%
separated_in_print = wilcoxon.index[wilcoxon["published p"] < PAPERS_LEVEL]
separated = wilcoxon[wilcoxon.p < PAPERS_LEVEL]
beaten = separated.index[separated["for SOGWO"]]
say(f"""At the paper's level of 0.1, its signed-rank test separates SOGWO from {listed(separated_in_print)}. Ours finds
    SOGWO better than {listed(beaten)}, and worse than {listed(separated.index.difference(beaten))}. The test takes the
    23 means as its data, so it changes with every column that differs above. The paper's own test finds no difference
    between SOGWO and GWO.""")
report.check("the paper's own test does not separate SOGWO from GWO", "GWO" not in separated_in_print)

# %% [markdown]
# ## Table 8: are the runs consistent?
#
# The paper treats each of 20 runs as a group of 23 values, one per function. It tests the groups by Kruskal and
# Wallis's test, and each pair of them by Dunn's, and finds no difference.


# %%
def by_run(table):
    """Final values, with functions in rows and runs in columns."""
    return table.pivot(index="function", columns="run", values="value")


def dunn(values):
    """The p of each pair of runs, with Bonferroni's correction."""
    return scikit_posthocs.posthoc_dunn(list(values.to_numpy().T), p_adjust="bonferroni").rename_axis("run")


twenty = main.where(algorithm="SOGWO", run=list(range(1, 21)))
final = by_run(twenty.runs)
testable = min(final.shape) > 1 and final.nunique(axis=1).max() > 1

# %%
if testable:
    p_values = dunn(final)
    report.save("table_8", p_values)
    codes = (p_values > PAPERS_LEVEL).astype(int).mask(np.eye(len(p_values), dtype=bool), -1)
    caption = f"""The paper's Table 8, from our runs and in its code: 1 if Dunn's test finds no difference between two
        runs, 0 if it finds one, and -1 for a run with itself. The paper prints 1 for every pair. Our p-values are in
        {report.link("table_8.csv")}."""
    report.table("table_8_codes", codes, caption=caption)
    report.check("Dunn's test separates no two runs", codes != 0)

# %% [markdown]
# We get the same. But the differences between functions swamp everything else, so these tests can hardly fail. To show
# that, we stop every second run halfway. Only a sound test notices: Friedman's, with the functions as blocks.


# %%
def consistency(values):
    return {
        "Kruskal-Wallis p": stats.kruskal(*values.to_numpy().T).pvalue,
        "pairs that differ (Dunn)": (dunn(values) < PAPERS_LEVEL).to_numpy().sum() // 2,
        "Friedman p": friedman(values)[1],
    }


if testable:
    halfway = after(twenty, twenty.extent("iteration")[1] / 2)
    spoilt = by_run(twenty.runs.where(twenty.runs.run % 2 == 1, halfway, axis=0))
    as_run = consistency(final)
    as_spoilt = consistency(spoilt)
    tests = pd.DataFrame([as_run, as_spoilt], index=["SOGWO", "SOGWO, every second run stopped halfway"])
    caption = "Tests of whether the runs differ. When half of them are spoilt on purpose, only Friedman's test notices."
    report.table("table_8_tests", tests.rename_axis("runs"), caption=caption)
    report.check("the paper's tests miss the spoilt runs", tests["Kruskal-Wallis p"] > PAPERS_LEVEL)
    report.check("Friedman's test notices the spoilt runs", as_spoilt["Friedman p"] < 0.01 < as_run["Friedman p"])

# %% [markdown]
# ## What held, and what did not
#
# The paper counts a function for the algorithm with the lowest mean as printed, and breaks a tie by the lower standard
# deviation. We count in the same way, and take the claimed counts from its text. That has 16 wins over GWO in all, but
# 6 on the unimodal functions and 12 on the multimodal ones.
#
# A claim about opposition compares like with like. The released code fits Tables 5 and 6, so we judge it too, on the
# claims that its runs on F1-F13 can decide. Claims that rest on a rival that we reconstructed are set apart, and judged
# again with plain GWO in the place of EOGWO and IGWO, since it fits their printed columns. The claims that are neither
# a count nor a gain have tests that we chose after we had seen the runs.


# %%
def best_by_the_papers_rule(ours):
    """For each function and algorithm, whether none has a lower mean to five digits, or else a lower deviation."""
    lowest_mean = paper_tables.lowest(statistics.mean_values(ours.runs), digits=5)
    spreads = statistics.by_cell(ours.runs, "std").where(lowest_mean)
    return paper_tables.lowest(spreads, digits=5).reindex(columns=["SOGWO", *rivals], fill_value=False)


KINDS = {
    "all": ("Functions", main.functions, "section 5"),
    "unimodal": ("Unimodal functions", UNIMODAL, "section 5.2"),
    "multimodal": ("Multimodal functions", MULTIMODAL + FIXED, "section 5.2"),
}


def judge_against_all(ours, **how):
    """The claims that rest on EOGWO, IGWO or GPS."""
    best = best_by_the_papers_rule(ours).SOGWO
    for kind, (subject, members, source) in KINDS.items():
        claim = f"{subject} on which SOGWO has the lowest mean of all nine"
        claimed = int(stated[f"best_count_{kind}_text", "SOGWO"])
        own = best[best.index.isin(members)]
        report.count_claim(claim, claimed, own.sum(), len(own), source=source, reconstructed=True, **how)
    for rival in "EOGWO", "IGWO":
        claim = f"It performs better than {rival}"
        duels = statistics.duels(ours.runs, "SOGWO", rival)
        report.gain_claim(claim, "yes", duels, source="section 5", reconstructed=True, **how)


# %%
def judge_count(rival, kind, ours=main, **how):
    """The claim that SOGWO beats the rival on so many functions of this kind."""
    subject, members, source = KINDS[kind]
    pair = ours.where(algorithm=["SOGWO", rival])
    best = best_by_the_papers_rule(pair).reindex(columns=["SOGWO", rival], fill_value=False)
    is_better = (best.SOGWO & ~best[rival])[best.index.isin(members)]
    duels = statistics.duels(pair.where(function=members).runs, "SOGWO", rival)
    claim = f"{subject} on which its mean is below {rival}'s"
    claimed = int(stated[f"wins_{kind}_text", rival])
    report.count_claim(claim, claimed, is_better.sum(), len(is_better), duels=duels, source=source, **how)


for kind in KINDS:
    judge_count("GWO", kind, on=["main"])
judge_count("COA", "all", on=["main"])
as_released = standing_in(ablation, "SOGWO (released)", "SOGWO")
judge_count("GWO", "unimodal", as_released, on=["ablation"], interpretation="released code")

# %%
sound_rivals = [name for name in rivals if not is_reconstructed(name)]
scores = {rival: score(main.runs, "SOGWO", rival) for rival in sound_rivals}
clearly = [rival for rival, each in scores.items() if each.wins > each.ties + each.losses]
on_balance = [rival for rival, each in scores.items() if each.wins > each.losses]
found = f"{len(clearly)} of {len(sound_rivals)} on most functions, {len(on_balance)} on balance"
half = len(sound_rivals) / 2
claim = "It beats most of its rivals (those that we did not reconstruct)"
report.claim(claim, "yes", found, len(clearly) > half, len(on_balance) > half, source="section 5", on=["main"])

# %%
count = len(main.functions)
fastest = (plotted.mean_log_error("iteration").idxmin(axis=1) == "SOGWO").sum()
ahead_early = (statistics.by_cell(after(plotted, 101), "median").idxmin(axis=1) == "SOGWO").sum()
found = f"lowest curve on {fastest} of {count}; ahead after a tenth of the run on {ahead_early}"
leads = max(fastest, ahead_early)
claim = "It converges faster than PSO and GWO"
report.claim(claim, "on most functions", found, leads > count / 2, leads > count / 3, source="section 5.2", on=["main"])


# %%
def judge_opposition(pair, **how):
    """The claims about opposition itself."""
    how["on"] = ["ablation"]
    duels = statistics.duels(ablation.runs, *pair)
    report.gain_claim("The gain comes from opposition", "yes", duels, source="section 5", **how)
    duels = statistics.duels(ablation.where(function=MULTIMODAL).runs, *pair)
    report.gain_claim("Opposition improves exploration (F8-F13)", "yes", duels, source="abstract", **how)

    early = score(after(ablation, 101), *pair)
    found = f"win/tie/loss {early} after a tenth of the run"
    holds = early.losses <= early.wins
    partly = early.losses < early.wins + early.ties
    report.claim("Opposition does not slow convergence", "yes", found, holds, partly, source="abstract", **how)


judge_opposition(LIKE_WITH_LIKE["current leaders"])
judge_opposition(LIKE_WITH_LIKE["released code"], interpretation="released code")

# %%
tested = {"source": "section 5.1", "on": ["main"]}
if testable:
    found = f"p = {as_run['Kruskal-Wallis p']:.2g}; {as_run['pairs that differ (Dunn)']} pairs differ"
    holds = as_run["Kruskal-Wallis p"] > PAPERS_LEVEL and as_run["pairs that differ (Dunn)"] == 0
    report.claim("Its runs are consistent (by a test that can hardly fail)", "p > 0.1", found, holds, **tested)

claim = "Wilcoxon's test finds it better than some rivals"
sound = [rival for rival in beaten if rival in sound_rivals]
report.claim(claim, listed(separated_in_print), listed(beaten), len(sound) > 0, **tested)

sound_p = friedman(our_means.drop(columns=[name for name in rivals if name not in sound_rivals]))[1]
found = f"p = {friedman_p:.2g} ({sound_p:.2g} without the reconstructed rivals)"
claim = "Friedman's test finds that the nine algorithms differ"
report.claim(claim, f"p = {printed_p:.2g}", found, friedman_p < PAPERS_LEVEL, **tested)

# %%
judge_against_all(main, on=["main"])
fitted = exchanged(main, results.where(experiment="plain_gwo", algorithm=["EOGWO", "IGWO"]))
judge_against_all(fitted, on=["main", "plain_gwo"], interpretation="plain GWO for EOGWO and IGWO")
report.claims()

# %% [markdown]
# [The opposition study](06_opposition.ipynb) moves the minimum off the centre and gives all methods the same budget.
# Where SOGWO as we read its pseudo-code loses to GWO there, so does GWO with the same rule for leaders and no
# opposition. That loss measures our choice of the rule. The authors' released code does not share it.

# %%
final_score = score(main.runs, "SOGWO", "GWO")
claimed = int(stated["wins_all_text", "GWO"])
as_claimed = report.holds("Functions on which its mean is below GWO")
report.check("SOGWO's lead over GWO is smaller than claimed", not as_claimed)
report.abstract(f"""**The claim.** Mirroring the wolves that stray from the leader makes the grey wolf optimiser (GWO)
    better on {claimed} of 23 test functions.

    **Our verdict.** The lead is smaller, and it does not come from opposition. As we read its pseudo-code, SOGWO is
    significantly better than GWO on {final_score.wins} functions, and worse on {final_score.losses}. That reading also
    changes how the leaders are chosen, and on the 13 functions where we separated the two changes, this rule alone
    gives both the wins and the losses. The authors' released code is a different algorithm, which keeps GWO's leaders.
    It is level with GWO on those functions in 30, 50 and 100 dimensions, and gets stuck less often on a shifted
    sphere.""")

# %% [markdown]
# ## Index of the paper's tables and figures

# %%
tables = {f"Table {k}": f"table_{k}.csv" for k in range(1, 8)} | {"Table 8": "table_8_codes.csv"}
figures = {f"Fig. {k}": f"figure_{k}.png" for k in range(1, 8)}
report.index(tables | figures | {"Pseudo-code": "#the-pseudo-code"})
