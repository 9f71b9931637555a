# %% [markdown]
# # IEN-GWO: an opposed start and a curved schedule
#
# A replication of J. Miu, *An Improved Grey Wolf Optimizer Based on Elite Opposition-Based Learning Strategy and
# Non-Linear Parameters*. [The glossary](../docs/glossary.md) explains the words that we use in a sense of our own.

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
options = None  # such as {"elite": 0.1}
algorithms = None  # the columns to keep, such as "IEN-GWO,GWO"
add = None  # more columns, such as "lshade,de"

quick = False
stored = True  # take the runs that data/ holds; False computes them
output = None  # a folder; by default under results/
workers = -1

# %% tags=["setup"]
from oblcore.replication.report import Report

report = Report.from_parameters("ien_gwo", globals())

# %%
import numpy as np
import pandas as pd

import oblcore
from oblcore.comparison import statistics
from oblcore.comparison.writers.text import number
from oblcore.replication import formulas, illustrations, paper_tables, published
from oblcore.replication.drawings import ien_gwo as drawings
from oblcore.replication.excerpts import after, exchanged
from oblcore.replication.notebook import listed, say
from oblcore.replication.same_points import same_points
from oblcore.replication.scores import score

results = report.run()
main = results.where(experiment="main")
ablation = results.where(experiment="ablation")
compared = report.judge(["main"])
report.shares("How the paper's printed numbers compare with our runs, for IEN-GWO and its five rivals.")

# %% [markdown]
# ## The parent algorithm: the grey wolf optimiser
#
# The grey wolf optimiser (GWO) keeps a pack of points. Three good ones lead, and are called $\alpha$, $\beta$ and
# $\delta$. In each iteration every wolf $x$ draws a point near each leader $\ell$, and moves to the mean of the three,
# whether that is better or not:
#
# $$A = 2a s_1 - a, \qquad C = 2 s_2 \qquad\text{(Eq. 3)}$$
#
# $$d_\ell = |C x_\ell - x|, \qquad x \leftarrow \tfrac13 \sum_\ell (x_\ell - A\,d_\ell) \qquad\text{(Eq. 4)}$$
#
# $s_1$ and $s_2$ are uniform in $[0, 1]$, and drawn anew for each leader, wolf and coordinate. The step size $a$ falls
# from 2 to 0 over the $T$ iterations, as $a = 2 - 2t/T$ (Eq. 5). The paper's Eq. 3 calls it $k$.


# %% tags=["method"]
def hunt(x, leaders, a, draws):
    """Where the wolves move. `x` has a wolf in each row."""
    s1, s2 = np.split(draws.astype(float), 2)  # three layers each
    A = 2 * a * s1 - a  # Eq. 3
    C = 2 * s2
    leader = leaders[:, None]  # a layer for each leader
    d = abs(C * leader - x)  # Eq. 4
    return (leader - A * d).mean(axis=0)


def linear_a(share):
    """Eq. 5. The share is t/T."""
    return 2 - 2 * share


# %%
caption = "Where one wolf may land in one step. The cloud of possible moves shrinks onto the leaders as $a$ falls."
report.figure("hunt", illustrations.hunt_step(hunt), caption)

# %% [markdown]
# $C$ multiplies the leader's *position*, so the scatter stays wide unless the leaders are near the origin. That is why
# GWO is so precise on functions whose minimum is at 0, as it is for most of the classic test functions.
#
# There are two ways to choose the leaders. GWO's released code stores them from one iteration to the next, and drops a
# beaten leader instead of demoting it. The other way takes the best three of the current pack. A `Population` holds
# points `x` in rows with their values `f`, and `fittest(k)` gives its best `k`, best first.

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
# draws `n` uniform points. `search.evaluate(x)` clips points to the box, and returns them as a `Population`.
# `search.iterations()` yields $t/T$ until the budget is spent, and `search.coarse_random(*shape)` gives uniform draws
# in single precision.


# %% tags=["method"]
def plain_gwo(search, pop_size):
    """GWO as its authors released it."""
    x = search.sample(pop_size)
    lead = no_leaders(search.dim)
    for share in search.iterations():
        pack = search.evaluate(x)
        lead = stored_leaders(lead, pack)
        draws = search.coarse_random(6, *x.shape)
        x = hunt(pack.x, lead.x, linear_a(share), draws)


# %% [markdown]
# ## The method
#
# IEN-GWO makes two changes. Once, at the start, it mirrors the best wolves, the *elite*, in the middle of the box
# $[LB, UB]$. `keep_fittest` then keeps the best of the old and new points, as many as the pack had.
#
# $$x_{\text{opp}} = LB + UB - x_e \qquad\text{(Eq. 6)}$$


# %% tags=["method"]
def opposite(x, LB, UB):
    """Eq. 6: the mirror image in the middle of the box."""
    return LB + UB - x


def oppose_elite(search, pack, elite):
    """The pack after Step 2. `elite` is a share of the pack."""
    count = int(elite * len(pack) + 0.5)
    if count == 0:
        return pack
    best = pack.fittest(count)
    opposed = opposite(best.x, search.lower, search.upper)
    return pack.keep_fittest(search.evaluate(opposed))


# %%
wolves = np.random.default_rng(4).uniform(-10, 10, (14, 2))
better_half = Population(wolves, (wolves**2).sum(axis=1)).fittest(7).x
caption = """On the paper's first function, a sphere in the middle of its box, each opposite is exactly as good as its
    original. It finds no better point, but it takes the place of a worse wolf."""
report.figure("operator", drawings.opposed_elite(better_half, opposite(better_half, -10, 10)), caption)

# %% [markdown]
# ### Figure 1: the two schedules
#
# Second, the step size $a$ falls along a bell curve instead of a line:
#
# $$a = a_{\min} + (a_{\max} - a_{\min})\, e^{-\epsilon (t/T)^2} \qquad\text{(Eq. 8)}$$


# %% tags=["method"]
def nonlinear_a(share, a_min=0.1, a_max=2, epsilon=4):
    """Eq. 8, with the paper's constants."""
    return a_min + (a_max - a_min) * np.exp(-epsilon * share**2)


SCHEDULES = {"linear": linear_a, "nonlinear": nonlinear_a}

# %%
t = np.arange(501)
steps = {"GWO": linear_a(t / 500), "IEN-GWO": nonlinear_a(t / 500)}
caption = f"GWO's step size falls along a line to 0. IEN-GWO's bell curve ends at {nonlinear_a(1):.3f}."
report.figure("figure_1", drawings.schedules(t, steps), caption)

# %% [markdown]
# ### Steps 1-6: the algorithm


# %% tags=["method"]
def plain_ien_gwo(
    search,
    pop_size,  # Step 1
    elite=0.5,
    schedule="nonlinear",
    leaders="original",
):
    """IEN-GWO, with the step numbers of the paper's section 3.3."""
    pack = search.evaluate(search.sample(pop_size))  # Step 2
    pack = oppose_elite(search, pack, elite)
    lead = no_leaders(search.dim)
    for share in search.iterations():  # Step 6
        lead = RULES[leaders](lead, pack)  # Steps 3 and 5
        a = SCHEDULES[schedule](share)  # Step 4
        draws = search.coarse_random(6, *pack.x.shape)
        x = hunt(pack.x, lead.x, a, draws)
        pack = search.evaluate(x)  # Step 5


# %% [markdown]
# The tables below come from the library's compiled versions. For the same seed, those try the very same points:

# %% tags=["example"]
same_points(plain_gwo, "gwo")
same_points(plain_ien_gwo, "ien-gwo")

# %% [markdown]
# ## Your own experiment
#
# Eq. 8 never lets the pack settle, since $a$ stays above 0. This copy of the method lowers the curve so that it ends at
# 0, and runs as one more column of the paper's experiment. Edit any line, and run both cells again.


# %% tags=["example"]
def my_variant(search, pop_size):
    pack = search.evaluate(search.sample(pop_size))
    pack = oppose_elite(search, pack, elite=0.5)
    lead = no_leaders(search.dim)
    for share in search.iterations():
        lead = stored_leaders(lead, pack)
        a = nonlinear_a(share) - nonlinear_a(1)  # the changed line
        draws = search.coarse_random(6, *pack.x.shape)
        pack = search.evaluate(hunt(pack.x, lead.x, a, draws))


# %% tags=["example"]
mine = oblcore.rerun(
    "ien_gwo",
    algorithms="IEN-GWO,GWO",
    functions="F1,F6",
    runs=8,
    add={"mine": my_variant},
    stored=True,
)
report.show_rerun(mine)

# %% [markdown]
# The parameters cell at the top takes [the same arguments](../docs/workflow.md#your-own-experiment), and so does the
# workflow: `./run snakemake --cores all ien_gwo --config dim=30 functions=F1-F5`.
#
# ## Protocol
#
# ### Table 1: the functions
#
# The paper's F8, F9 and F10 are the classic F12, F13 and F23.

# %%
protocol = report.experiments["main"]
table_1 = paper_tables.function_table(protocol.problems(), protocol.dim)
caption = f"The paper's Table 1: its functions, to which we add their boxes and formulas. {formulas.KEY}"
report.table("table_1", formulas.with_formulas(table_1, protocol.problems()), caption=caption)

# %% [markdown]
# ### The algorithms
#
# The rivals are GWO, the multi-verse optimiser (MVO), the slime mould algorithm (SMA), the whale optimisation algorithm
# (WOA) and Harris hawks optimisation (HHO). The paper gives each a population of 30, 500 iterations and 30 runs, and
# otherwise the settings of its own paper.

# %%
report.settings_table("settings", "main")

# %% [markdown]
# - The paper states no dimension. We chose ten, which fits its GWO result on F5 and its MVO column.
# - It does not say how large the elite is. We take the better half, and try other sizes below.
# - Step 6 returns to Step 3, which takes the current best three as leaders, but Step 5 replaces a leader only by a
#   better wolf. We store the leaders, as Step 5, section 2 and GWO do. For [SOGWO](01_sogwo.ipynb) we chose the other
#   rule, which its pseudo-code suggests; its printed numbers are divided. `options = {"leaders": "current"}` tries it
#   here.
# - Its Eq. 7 redraws opposites that leave the box. None can, so we leave it out.
# - The rivals follow their authors' released code.
#
# ## Figure 2: convergence

# %%
caption = """The paper's Figure 2, for all of its functions: the best value so far, as the median and the quartiles of
    the runs. The axes end where the other algorithms do, so SMA may leave through the bottom."""
report.figure("figure_2", drawings.convergence(main), caption)

# %% [markdown]
# ## Table 2: results

# %%
caption = "The paper's Table 2: final values of the six algorithms."
report.paper_table("table_2", main.runs, compared, ["best", "mean", "std"], caption=caption)

# %% [markdown]
# Where IEN-GWO has a lower mean than GWO, a few stuck runs can decide that. Our tests go by ranks, and so may disagree.
#
# The sign ○ is generous here: it lets any two errors below $10^{-8}$ agree, and the paper's claims rest on what happens
# below that. So we also measure the gaps.

# %%
means = compared[compared.statistic == "mean"]
gaps = means.pivot(index="function", columns="algorithm", values="orders_of_magnitude").astype(float)
gaps = gaps.reindex(index=main.functions, columns=main.algorithms)
caption = """The gap between our mean error and the printed one, in orders of magnitude. It is positive where the
    printed result is better, and empty where one of the two errors is 0."""
report.table("gaps", gaps.round(1) + 0.0, digits=4, caption=caption)  # adding 0 turns -0.0 into 0.0

# %%
better = gaps.max().reindex(["IEN-GWO", "HHO"])
worse = -gaps.min().reindex(["SMA", "WOA"])
say(f"""The printed IEN-GWO is up to {better["IEN-GWO"]:.0f} orders better than the algorithm that the paper describes,
    and the printed HHO up to {better.HHO:.0f} better than our port of its authors' code. The printed SMA and WOA are
    up to {worse.SMA:.0f} and {worse.WOA:.0f} orders worse than theirs.""")

# %% [markdown]
# ## Why the columns differ

# %%
report.explained()

# %% [markdown]
# ### IEN-GWO: a pack on the diagonal
#
# GWO draws a random number for every coordinate. Suppose that one number served a whole wolf, at the start and in the
# hunt: `draws` would have the shape `(6, pop_size, 1)`. Every wolf would then have equal coordinates for ever, and the
# search would run along the diagonal of the box. That is a problem in one variable, and the minima of all ten functions
# lie on that line or very near it.

# %%
report.fitted_table("diagonal", "IEN-GWO", fitted_as="on the diagonal")
say(f"The pack on the diagonal {report.fit('diagonal', 'IEN-GWO')}, so it is a good fit but no exact one.")
report.check("a pack on the diagonal fits the printed column", report.kept("diagonal", "IEN-GWO"))

column = compared[compared.algorithm == "IEN-GWO"]
differing = column[column.verdict.isin(["ours worse", "ours better"])]
report.check("the diagonal explains most of what differs", (differing.cause == "diagonal").mean() > 0.5)
problems = [oblcore.problem(name, int(table_1.dim[label])) for label, name in protocol.problems().items()]
report.check("every minimum is on the diagonal or very near it", [np.ptp(each.x_opt) < 0.01 for each in problems])

# %% [markdown]
# The explanation predicts two more things. Plain GWO on the diagonal should do as well, with no opposition and no new
# schedule. And both should fail once the minimum is moved off the diagonal, where an ordinary GWO still works.

# %%
on = results.where(experiment="on_diagonal")
off = results.where(experiment="off_diagonal")
places = {"on the diagonal": on, "off it": off}
caption = """Final errors, with a dot for each run. Packs on the diagonal beat GWO when the minimum is on it
    (top), and lose when it is not (bottom)."""
report.figure("diagonal", drawings.on_and_off(places, off.among(["F5", "F6", "F8"])), caption)

# %%
CONFINED = ["IEN-GWO (diagonal)", "GWO (diagonal)"]
pairs = [tuple(CONFINED)] + [(name, "GWO") for name in CONFINED]
tallies = {place: statistics.tallies(each.runs, pairs, statistics.SOLVED) for place, each in places.items()}
wins = pd.DataFrame({place: table["Holm-corrected"] for place, table in tallies.items()})
caption = """Wins, ties and losses by Holm-corrected rank-sum tests, with errors below $10^{-8}$ counted as equal. Once
    both are confined to the diagonal, IEN-GWO is no better than GWO. This test has the scalable functions only, without
    F10."""
report.table("diagonal_wins", wins, caption=caption)

# %%
report.check("plain GWO does as well on the diagonal", score(on.runs, *CONFINED, statistics.SOLVED).wins <= 1)
for name in CONFINED:
    there = score(on.runs, name, "GWO", statistics.SOLVED)
    elsewhere = score(off.runs, name, "GWO", statistics.SOLVED)
    report.check(f"{name} beats GWO if the minimum is on the diagonal", there.wins > there.losses)
    report.check(f"{name} loses to GWO if the minimum is elsewhere", elsewhere.losses > elsewhere.wins)

# %% [markdown]
# ### The rivals
#
# For GWO and MVO we tried a larger population than the stated 30. For SMA, WOA and HHO we tried the selection that some
# libraries add: a move is kept only if it is no worse. That variant of HHO also draws its random points over the whole
# box, where the released code draws them on the diagonal.

# %%
say(f"""- For GWO, a population of 100 {report.fit("population 100", "GWO")}.
    - For MVO, it {report.fit("population 100", "MVO")}.
    - For SMA, that selection {report.fit("greedy moves", "SMA")}.
    - For WOA, it {report.fit("greedy moves", "WOA")}.
    - For HHO, it {report.fit("greedy moves", "HHO")}.""")

# %% [markdown]
# ### What stays open
#
# The library mealpy does not explain the WOA, HHO and SMA columns either, by a spot check. Four of its versions (1.2.2
# to 3.0.3) ran once or twice on each function at the paper's protocol. Their WOA ends below $10^{-90}$ on F1, where the
# paper's mean is $4 \cdot 10^{-4}$, and their HHO below 0.01 on F5, where it is 8.5. mealpy is no dependency of ours,
# so the workflow does not repeat these runs.

# %%
report.unexplained()

# %% [markdown]
# ## Every number at a glance

# %%
report.at_a_glance()

# %% [markdown]
# ## Which of the two changes matters?
#
# We switch opposition and the schedule separately, and vary the elite. One more difference would pass for an effect of
# opposition: IEN-GWO evaluates each move in the iteration that makes it, so it is always one move ahead of the released
# GWO. The baseline is therefore IEN-GWO's own loop with both changes off.

# %%
caption = "Median errors with each change on and off, and with other sizes of the elite."
report.table("ablation", statistics.by_cell(ablation.runs, "median"), caption=caption)

# %%
START = ("GWO + opposition", "GWO (same loop)")
SCHEDULE = ("GWO + schedule", "GWO (same loop)")
ELITES = [(name, "GWO + schedule") for name in ("IEN-GWO", "IEN-GWO (elite 10%)", "IEN-GWO (elite 100%)")]
report.wins_table("ablation_wins", ablation.runs, [("GWO (same loop)", "GWO"), START, SCHEDULE, *ELITES])

# %% [markdown]
# By the end, the opposed start has changed nothing, whatever the size of the elite, and the schedule has made the
# results worse. But the paper promises an *early* gain from the opposed start, so we also compare unfinished runs.

# %%
changes = {"opposed start": START, "opposed start, with the schedule": ELITES[0], "schedule": SCHEDULE}
on_the_way = pd.DataFrame(columns=list(changes)).rename_axis("after iteration")
for iteration in 1, 2, 4, 9, 25, 101, 300, 400, 500:  # the stored curves have these
    so_far = after(ablation, iteration)
    on_the_way.loc[iteration] = [str(score(so_far, *pair)) for pair in changes.values()]
caption = "Wins, ties and losses of each change against the same loop without it, by Holm-corrected rank-sum tests."
report.table("on_the_way", on_the_way, caption=caption)

# %% [markdown]
# The early gain is real, and short. It costs 15 evaluations, and by iteration 25 it is significant on no function. The
# schedule is ahead on some functions late in the run, as the paper describes for F8. GWO overtakes it there in the last
# iterations, when its own step size goes to 0.

# %%
for pair in START, ELITES[0]:
    first = score(after(ablation, 1), *pair)
    report.check(f"the opposed start puts {pair[0]} ahead at first", first.wins > first.losses)
    report.check(f"{pair[0]} is no longer ahead by iteration 25", score(after(ablation, 25), *pair).wins == 0)
for pair in START, *ELITES:
    last = score(ablation.runs, *pair)
    report.check(f"the opposed start of {pair[0]} changes nothing by the end", last.wins + last.losses <= 1)
last = score(ablation.runs, *SCHEDULE)
report.check("the schedule is ahead on some functions late in the run", score(after(ablation, 400), *SCHEDULE).wins > 0)
report.check("the schedule makes the final results worse", last.losses > last.wins + last.ties)
on_f8 = ablation.where(function="F8")
report.check("on F8 the schedule is ahead late in the run", score(after(on_f8, 400), *SCHEDULE).wins == 1)
report.check("on F8 the schedule ends behind", score(on_f8.runs, *SCHEDULE).losses == 1)

# %% [markdown]
# The paper also says that the opposed start makes the first pack more diverse. We measure the standard deviation of the
# pack's coordinates before and after Step 2, in 30 starts on each function.


# %%
def widening(problem):
    """The spread of the pack after Step 2, as a multiple of its spread before."""
    ratios = []

    def starts(search):
        for _ in range(30):
            pack = search.evaluate(search.sample(30))
            opposed = oppose_elite(search, pack, elite=0.5)
            ratios.append(opposed.x.std(axis=0).mean() / pack.x.std(axis=0).mean())

    oblcore.minimize(problem, method=starts, rng=1)
    return np.mean(ratios)


widened = np.array([widening(problem) for problem in problems])
say(f"Afterwards the spread is {widened.min():.2f} to {widened.max():.2f} times what it was.")

# %% [markdown]
# ## What held, and what did not
#
# We judge the claims about results twice: for IEN-GWO as the paper describes it, and for the pack on the diagonal,
# which fits its printed column. The second verdict is no credit to the two changes, since plain GWO does as well there.
# A claim about a stage of the run holds if the gain is significant on most functions throughout that stage, and in part
# if wins outnumber losses at some point in it. We added those claims and that rule after we had seen the runs.

# %%
printed = {name: published.printed_table("ien_gwo", name) for name in ("best", "mean", "std")}
MULTIMODAL = ["F8", "F9", "F10"]


def leads(table):
    """For each function, whether IEN-GWO has the lowest entry."""
    return paper_tables.lowest(table).reindex(columns=["IEN-GWO"], fill_value=False)["IEN-GWO"]


def judge_results(ours, **how):
    """The claims of section 4.2, which the abstract and the conclusion repeat."""
    how["source"] = "section 4.2"
    count = len(ours.functions)
    values = ours.runs.assign(error=ours.runs.value)
    lowest = pd.DataFrame({name: leads(statistics.by_cell(values, name)) for name in printed})

    claim = "Functions on which IEN-GWO has the lowest mean of all six"
    report.count_claim(claim, leads(printed["mean"]).sum(), lowest["mean"].sum(), count, **how)
    claim = "Functions on which it is the most stable (lowest spread)"
    report.count_claim(claim, leads(printed["std"]).sum(), lowest["std"].sum(), count, **how)
    claim = "Multimodal functions on which it leads in best, mean and spread"
    report.count_claim(claim, 3, lowest[lowest.index.isin(MULTIMODAL)].all(axis=1).sum(), 3, **how)

    below_gwo = printed["mean"]["IEN-GWO"] < printed["mean"].GWO
    duels = statistics.duels(ours.runs, "IEN-GWO", "GWO")
    report.gain_claim("IEN-GWO improves on GWO", f"on {below_gwo.sum()} of {len(below_gwo)}", duels, **how)
    fastest = (ours.mean_log_error("iteration").idxmin(axis=1) == "IEN-GWO").sum()
    ahead_early = leads(statistics.by_cell(after(ours, 25), "median")).sum()
    found = f"lowest curve on {fastest} of {count}; ahead after 25 iterations on {ahead_early}"
    report.claim("It converges fastest", "on most functions", found, max(fastest, ahead_early) > count / 2, **how)
    sphere = ours.where(function="F1", algorithm="IEN-GWO").runs.value.min()
    report.claim("It reaches the exact minimum of F1", 0, number(sphere), sphere == 0, **how)


judge_results(main, on=["main"])
fitted = exchanged(main, results.where(experiment="diagonal"))
judge_results(fitted, on=["main", "diagonal"], interpretation="the pack on the diagonal")


# %%
def judge_stage(claim, source, ours, pair, iterations):
    """A claim that a change puts the runs ahead after these iterations."""
    scores = [score(after(ours, iteration), *pair) for iteration in iterations]
    found = f"win/tie/loss {listed(scores)} after iteration {listed(iterations)}"
    holds = all(each.wins > each.ties + each.losses for each in scores)
    partly = any(each.wins > each.losses for each in scores)
    report.claim(claim, "yes", found, holds, partly, source=source, on=["ablation"])


multimodal = ablation.where(function=MULTIMODAL)
judge_stage("The opposed start speeds up early convergence", "section 3.1", ablation, START, [1, 9, 25])
judge_stage("The opposed start strengthens the global search (F8-F10)", "abstract", multimodal, START, [500])
judge_stage("The schedule speeds up late convergence", "section 3.3", ablation, SCHEDULE, [300, 400, 500])
judge_stage("The schedule helps to escape local optima (F8-F10)", "section 3.2", multimodal, SCHEDULE, [500])
judge_stage("On F8 the schedule pulls ahead from iteration 300", "section 4.2", on_f8, SCHEDULE, [300, 400, 500])

# %%
wider = (widened > 1).sum()
claim = "The opposed start makes the first pack more diverse"
found = f"wider on {wider} of {len(widened)} functions"
report.claim(claim, "yes", found, wider > len(widened) / 2, wider > 0, source="section 3.1", on=["main"])

until = t[steps["IEN-GWO"] < steps["GWO"]].min()
found = f"larger steps until iteration {until}"
report.claim("The schedule widens the early search", "yes", found, until > 25, source="section 3.2", on=["main"])
report.claims()

# %% [markdown]
# [The opposition study](06_opposition.ipynb) moves the minimum off the centre and gives all methods the same budget.
# In that other setting IEN-GWO shows neither a clear gain over GWO nor a clear loss.

# %%
final = score(main.runs, "IEN-GWO", "GWO")
unsolved = score(main.runs, "IEN-GWO", "GWO", statistics.SOLVED)
report.check("IEN-GWO ends worse than GWO", [each.losses > each.wins for each in (final, unsolved)])
report.abstract(f"""**The claim.** A mirrored start and a curved schedule for the step size make the grey wolf optimiser
    (GWO) the best of six optimisers on {leads(printed["mean"]).sum()} of 10 test functions.

    **Our verdict.** As we read the paper, in ten dimensions since it states none, IEN-GWO ends significantly worse
    than GWO on {final.losses} functions
    ({unsolved.losses} if errors below $10^{{-8}}$ count as equal), and better on {final.wins or "none"}. The mirrored
    start gives the early gain that the paper claims, but that is gone by iteration 25 of 500, and the new schedule
    hurts in the end. Most of its printed results that differ from ours would be explained by a search confined to the
    diagonal of the box, where these functions have their minima. Plain GWO does as well on that diagonal, and both fail
    when the minimum lies elsewhere.""")

# %% [markdown]
# ## Index of the paper's tables and figures

# %%
report.index(
    {
        "Table 1": "table_1.csv",
        "Table 2": "table_2.csv",
        "Figure 1": "figure_1.png",
        "Figure 2": "figure_2.png",
        "Steps 1-6": "#steps-1-6-the-algorithm",
    }
)
