# %% [markdown]
# # CODE: mirror the population in its own centre
#
# A replication of S. Rahnamayan, J. Jesuthasan, F. Bourennani, H. Salehinejad and G. F. Naterer, *Computing Opposition
# By Involving Entire Population*, IEEE CEC 2014, 1800-1807. [The glossary](../docs/glossary.md) explains our words and
# signs.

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
options = None  # such as {"jump_rate": 0.1}
algorithms = None  # the columns to keep, such as "CODE,DE"
add = None  # more columns, such as "lshade,de"

quick = False
stored = True  # take the runs that data/ holds; False computes them
output = None  # a folder; by default under results/
workers = -1

# %% tags=["setup"]
from oblcore.replication.report import Report

report = Report.from_parameters("code", globals())

# %%
import numpy as np
import pandas as pd

import oblcore
from oblcore.comparison import statistics
from oblcore.comparison.statistics import SOLVED, SUCCESS
from oblcore.experiments.results import Results
from oblcore.problems.code import SOURCES
from oblcore.replication import illustrations, paper_plots, paper_tables, published, savings, verdicts
from oblcore.replication.drawings import code as drawings
from oblcore.replication.notebook import listed, say
from oblcore.replication.same_points import same_points

results = report.run()
main = results.where(experiment="main")
adaptive = results.where(experiment="adaptive")
compared = report.judge(["main", "adaptive", "decoy"])
large = compared[compared.table != "IV"]
small = compared[compared.table == "IV"]
stated = published.statements("code")
report.shares("How the paper's printed numbers compare with our runs, for CODE and its six rivals.")

# %% [markdown]
# ## The parent algorithm: differential evolution
#
# We build the method here in plain NumPy, beginning with its parent. Differential evolution (DE) keeps a population
# of $N$ points in $D$ variables, one point in each row of `x`. In each generation, every member $x_i$ meets a
# challenger that is made in three steps.
#
# **Mutation** adds the difference of two other members, times a factor $F$, to a third:
#
# $$v_i = x_{r_1} + F\,(x_{r_2} - x_{r_3}) \quad\text{(Eq. 5)}$$
#
# The three *donors* $r_1$, $r_2$ and $r_3$ are drawn at random, and differ from each other and from $i$. Our
# functions are handed their random numbers, which are all uniform between 0 and 1.


# %% tags=["method"]
def donors(rand):
    """For each member, three others. `rand` has the shape (N, 3)."""
    N = len(rand)
    taken = np.arange(N)[:, None]  # each member excludes itself
    for k in range(3):
        r = (rand[:, k] * (N - 1 - k)).astype(int)  # one of the rest
        for used in np.sort(taken, axis=1).T:
            r += r >= used  # step over the members that are taken
        taken = np.column_stack([taken, r])
    return taken[:, 1:]


def mutate(x, F, rand):
    """A mutant v for each member."""
    r1, r2, r3 = donors(rand).T
    return x[r1] + F * (x[r2] - x[r3])


# %% [markdown]
# **Crossover** makes a trial $u_i$, which takes each coordinate from the mutant with probability $CR$, and else from
# the member. One random coordinate, $j_i$, always comes from the mutant (Eq. 6):
#
# $$u_{ij} = \begin{cases} v_{ij} & \text{if rand} < CR \text{ or } j = j_i \\ x_{ij} & \text{otherwise} \end{cases}$$


# %% tags=["method"]
def cross(x, v, CR, rand_j, rand):
    """A trial u for each member. The draws are (N,) and (N, D)."""
    N, D = x.shape
    forced = np.arange(D) == (rand_j * D).astype(int)[:, None]
    return np.where((rand < CR) | forced, v, x)


# %%
members = np.array([[-6.0, -5], [1, 1], [2, 8], [-7, 3]])
mutants = mutate(members, 0.5, np.zeros((4, 3)))
crossings = [(1, 0.0), (0, 0.0), (0, 0.5)]  # CR and the draw for j: both coordinates cross, the first, the second
possible = [cross(members, mutants, CR, np.full(4, j), np.zeros((4, 2)))[0] for CR, j in crossings]
caption = """A mutant is a member plus the scaled difference of two others. Here the three donors are $a$, $b$ and
    $c$. Crossover then mixes the mutant with the member $x$ that it challenges."""
report.figure("de_step", illustrations.draw_de_step(members, mutants[0], np.array(possible)), caption)

# %% [markdown]
# **Selection** puts the trial in the member's place if it is no worse (Eq. 7):
#
# $$x_i \leftarrow \begin{cases} u_i & \text{if } f(u_i) \le f(x_i) \\ x_i & \text{otherwise} \end{cases}$$
#
# This needs the function $f$, which a method reaches through the `search` that it is given:
#
# - `search.sample(N)` draws $N$ uniform points in the box, whose corners are `search.lower` and `search.upper`.
# - `search.evaluate(x)` clips the points to the box, evaluates them, and remembers the best one ever seen, which is
#   the run's result. It returns a population, with the points in `.x` and their values in `.f`.
# - `search.iterations()` loops until the budget is spent.
# - `search.random(...)`, `search.coarse_random(...)` and `search.rng.random(...)` all give uniform numbers in the
#   shape asked for. Any one would do; we use each where the library does, so that one seed gives the same run.


# %% tags=["method"]
def select(pop, trials):
    """Each trial replaces its member if it is no worse."""
    wins = trials.f <= pop.f
    pop.x[wins] = trials.x[wins]
    pop.f[wins] = trials.f[wins]


def evolve(search, pop, F, CR):
    """One generation, which changes `pop` in place."""
    N, D = pop.x.shape
    v = mutate(pop.x, F, search.random(N, 3))
    rand_j = search.random(N)
    rand = search.coarse_random(N, D).astype(float)
    u = cross(pop.x, v, CR, rand_j, rand)
    select(pop, search.evaluate(u))


def plain_de(search, pop_size, F=0.5, CR=0.9):
    """Classic DE, also called DE/rand/1/bin."""
    pop = search.evaluate(search.sample(pop_size))
    for _ in search.iterations():
        evolve(search, pop, F, CR)


# %% [markdown]
# The steps are differences within the population, so they shrink by themselves as it gathers:

# %%
caption = "The points that DE tries in four of its iterations. They gather at the bottom of the bowl."
report.figure("de_course", illustrations.course("DE", (1, 5, 10, 20), method=plain_de), caption)

# %% [markdown]
# ## The rival: opposition-based DE
#
# Opposition-based DE (ODE) also tries each point's mirror image, or *opposite*, in the middle of an interval $[a, b]$:
#
# $$\breve x = a + b - x \quad\text{(Eq. 9)}$$
#
# It starts from the fitter half of a random population and its opposite in the box. And after each generation, with
# probability 0.3, it *jumps*: it mirrors each point within the population's extremes, and again keeps the fitter half.
# `pop.keep_fittest(others)` makes that choice: it gives the best $N$ points of both populations together, the best one
# first.


# %% tags=["method"]
def min_max_opposite(x, a, b):
    """The mirror image in the middle of the interval (Eq. 9)."""
    return a + b - x


def plain_ode(search, pop_size, F=0.5, CR=0.9, jump_rate=0.3):
    """DE with an opposed start, and jumps."""
    pop = search.evaluate(search.sample(pop_size))
    opposed = min_max_opposite(pop.x, search.lower, search.upper)
    pop = pop.keep_fittest(search.evaluate(opposed))
    for _ in search.iterations():
        evolve(search, pop, F, CR)
        if search.rng.random() < jump_rate:
            a, b = pop.x.min(axis=0), pop.x.max(axis=0)
            opposed = min_max_opposite(pop.x, a, b)
            pop = pop.keep_fittest(search.evaluate(opposed))


# %% [markdown]
# ## The idea: mirror in the centroid
#
# In ODE, two points per coordinate decide where the mirror stands. CODE lets all $N$ points vote, and mirrors in their
# mean $M$, the *centroid*:
#
# $$M = \frac1N \sum_i x_i \quad\text{(Eq. 10, 11)}$$
#
# $$\breve x = 2M - x \quad\text{(Eq. 12)}$$


# %% tags=["method"]
def centroid(x):
    """The mean of all the points (Eq. 10, 11)."""
    return x.mean(axis=0)


def centroid_opposite(x, M):
    """The mirror image in M (Eq. 12)."""
    return 2 * M - x


# %% [markdown]
# Unlike ODE's, this opposite can leave the interval. A coordinate that does is drawn again, uniformly between $M$ and
# the bound that it crossed (Eq. 20-22):
#
# $$\breve x \leftarrow \begin{cases} M + \text{rand} \cdot (b - M) & \text{if } \breve x > b \\
# M + \text{rand} \cdot (a - M) & \text{if } \breve x < a \end{cases}$$
#
# The paper writes the second case from $a$ towards $M$, which gives the same distribution.


# %% tags=["method"]
def draw_back(opposed, M, a, b, rng):
    """Redraw the coordinates outside [a, b] (Eq. 20-22)."""
    outside = (opposed < a) | (opposed > b)
    crossed = np.where(opposed > b, b, a)
    rand = np.zeros(opposed.shape)
    rand[outside] = rng.random(outside.sum())
    return np.where(outside, M + rand * (crossed - M), opposed)


# %% [markdown]
# One straggler shows why the two mirrors differ. It drags the min-max mirror away, and the whole population is thrown
# to where nothing good was found. Centroid opposites stay where the population is.

# %%
cloud = illustrations.cloud()
extremes = cloud.min(axis=0), cloud.max(axis=0)
centre = centroid(cloud)
mirrored = draw_back(centroid_opposite(cloud, centre), centre, *extremes, np.random.default_rng(0))
caption = """One straggler drags ODE's mirror (+) away, so its opposites land far from the population. CODE's
    stay within it."""
report.figure("operator", drawings.two_mirrors(cloud, min_max_opposite(cloud, *extremes), mirrored), caption)

# %% [markdown]
# ## The method
#
# The rest is as in ODE. The interval is the box at the start, and the population's extremes in a jump. The comments
# give the lines of the paper's Algorithm 1.


# %% tags=["method"]
def oppose(search, pop, M, a, b):
    """The fitter half of a population and its mirror image in M."""
    opposed = centroid_opposite(pop.x, M)  # lines 10-14, 36-40
    opposed = draw_back(opposed, M, a, b, search.rng)  # lines 15, 41
    return pop.keep_fittest(search.evaluate(opposed))  # lines 16, 42


def plain_code(search, pop_size, F=0.5, CR=0.9, jump_rate=0.3):
    """Algorithm 1: centroid opposition-based DE."""
    pop = search.evaluate(search.sample(pop_size))  # line 2
    M = centroid(pop.x)  # lines 3-9
    pop = oppose(search, pop, M, search.lower, search.upper)
    for _ in search.iterations():  # line 17
        evolve(search, pop, F, CR)  # lines 18-26
        if search.rng.random() < jump_rate:  # line 28
            a, b = pop.x.min(axis=0), pop.x.max(axis=0)  # line 27
            M = centroid(pop.x)  # lines 29-35
            pop = oppose(search, pop, M, a, b)


# %% [markdown]
# Our tables come from the library's compiled versions of these three. Given the same seed, they try the very same
# points:

# %%
same_points(plain_de, "de")
same_points(plain_ode, "ode")
same_points(plain_code, "code")

# %% [markdown]
# ## Your own experiment
#
# Copy the method, edit a line, and add the result to the paper's experiment as one more column. Here only the better
# half of the population decides where a jump's mirror stands.


# %% tags=["example"]
def my_variant(search, pop_size, F=0.5, CR=0.9, jump_rate=0.3):
    pop = search.evaluate(search.sample(pop_size))
    M = centroid(pop.x)
    pop = oppose(search, pop, M, search.lower, search.upper)
    for _ in search.iterations():
        evolve(search, pop, F, CR)
        if search.rng.random() < jump_rate:
            a, b = pop.x.min(axis=0), pop.x.max(axis=0)
            M = centroid(pop.fittest(pop_size // 2).x)  # the edit
            pop = oppose(search, pop, M, a, b)


# %% tags=["example"]
mine = oblcore.rerun(
    "code",
    algorithms="CODE,DE",
    functions="F1",
    runs=4,
    add={"mine": my_variant},
    stored=True,  # compute only the new column
)
report.show_rerun(mine)

# %% [markdown]
# A few runs on one function are only a first look. `rerun` also takes `dim`, `suite`, `shift`, `pop_size` and
# `options`, and `experiment="adaptive"` for Table IV. The parameters at the top of this notebook take the same
# arguments, and so does [the workflow](../docs/workflow.md#your-own-experiment), which uses all your cores:
#
# ```bash
# ./run snakemake --cores all code \
#     --config dim=30 functions=F1-F5
# ```
#
# ## Figure 1: which opposite comes nearest to a random optimum?
#
# Draw some points and an optimum uniformly. Take the points' min-max opposites, their centroid opposites, and some
# random points. The set that holds the point nearest to the optimum wins (Eq. 13-19). Squared distances add up over
# coordinates, so one draw in 1000 dimensions and a running sum give the winner in every dimension at once.


# %%
def win_rates(samples, random_points, repeats, rng):
    """The percentage of wins of each kind of point, by dimension."""
    wins = np.zeros((3, 1000))
    for _ in range(repeats):
        optimum = rng.random((1, 1000), dtype=np.float32)
        x = rng.random((samples, 1000), dtype=np.float32)
        candidates = [
            centroid_opposite(x, centroid(x)),
            min_max_opposite(x, x.min(axis=0), x.max(axis=0)),
            rng.random((random_points, 1000), dtype=np.float32),
        ]
        nearest = [((points - optimum) ** 2).cumsum(axis=1).min(axis=0) for points in candidates]
        wins[np.argmin(nearest, axis=0), np.arange(1000)] += 1
    return pd.DataFrame(100 * wins.T / repeats, range(1, 1001), ["centroid", "min-max", "rand"])


# %%
rng = np.random.default_rng(report.protocol.seed)
repeats = 200 if report.quick else 10_000
as_written = win_rates(50, 50, repeats, rng)
by_fit = win_rates(10, 1, repeats, rng)
rates = {"as written: 50 samples, 50 random points": as_written, "by fit: 10 samples, 1 random point": by_fit}

printed_rates = pd.DataFrame({d: stated[f"monte_carlo_percent_d{d}"].astype(float) for d in (200, 1000)}).T
caption = """The paper's Fig. 1: how often each kind of point comes nearest to a random optimum. The published rates
    (diamonds) match only the setting on the right."""
report.figure("figure_1", drawings.monte_carlo(rates, printed_rates), caption)

# %%
at_two_dimensions = {title: rate.loc[[200, 1000]] for title, rate in rates.items()} | {"published": printed_rates}
caption = "The same rates in per cent, at the two dimensions for which the paper gives numbers."
report.table("figure_1", pd.concat(at_two_dimensions, names=["setting", "dimension"]), caption=caption)

# %% [markdown]
# The paper concludes from this that centroid opposites do better than min-max opposites. In both settings they do,
# except in the very lowest dimensions. But as it describes the experiment, random points beat both. The published rates
# appear only under another setting, which we chose to fit them: ten opposites race a single random point.

# %%
from_20 = pd.concat([as_written.loc[20:], by_fit.loc[20:]])
misfit = (by_fit.loc[printed_rates.index] - printed_rates).abs()
report.check("centroid opposites beat min-max opposites from 20 dimensions on", from_20.centroid > from_20["min-max"])
report.check("random points win as the text describes it", as_written.loc[20:].idxmax(axis=1) == "rand")
report.check("the fitted setting gives the published rates to within 2 points", misfit < 2)

# %% [markdown]
# ## Protocol
#
# The paper uses **two sets of functions, and numbers both from F1.** Tables II and III use the 24 of its Table I, in
# 100 dimensions. Table IV uses 14 others in 10 dimensions, which we list beside that table.
#
# ### Table I: the functions of Tables II and III
#
# These come from two CEC suites. Nine are hybrid compositions of ten simpler functions, called *blends* here.


# %%
def function_list(experiment, about):
    """An experiment's functions with their boxes, and with what `about` says of each problem."""
    problems = report.experiments[experiment].problems()
    described = about.reindex(problems.values()).set_axis(list(problems)).dropna(axis=1, how="all")
    boxes = paper_tables.function_table(problems, report.experiments[experiment].dim)
    table = described.join(boxes).rename_axis("function")
    return table[sorted(table, key=lambda column: column == "type")]  # the type comes last


names = """Sphere, Schwefel 2.21, Schwefel 1.2, Elliptic, Noisy Schwefel 1.2, Schwefel 2.6, Rosenbrock, Rastrigin,
    Griewank, Ackley, DoubleDip, Weierstrass, Schwefel 2.13, Griewank of Rosenbrock, Scaffer, Blend 1, Noisy blend 1,
    Blend 2, Blend 2 (narrow basin), Blend 2 (optimum on bounds), Blend 3, Stepped blend 3, Blend 4, Blend 4 (no box)"""
about = pd.DataFrame(index=[f"code/F{k}" for k in range(1, 25)])
about["name"] = [name.strip() for name in names.split(",")]
about["source"] = [f"CEC-{year} F{number}" for year, number in SOURCES]
about["type"] = ["unimodal"] * 6 + ["multimodal"] * 7 + ["expanded"] * 2 + ["hybrid"] * 9
caption = "The paper's Table I: the 24 functions of Tables II and III, with their sources and types."
report.table("table_1", function_list("main", about), caption=caption)

# %%
report.settings_table("settings", "main")

# %% [markdown]
# A run stops at an error of $10^{-8}$. Where the paper is silent or unclear, or we depart from it:
#
# - It says that all functions are rotated, but CEC-2005 has no matrices beyond 50 dimensions, CEC-2008 has none at all,
#   and the paper gives neither matrices nor a seed. We generated them, and use the suites' official data for everything
#   else. So only F1, which no rotation changes, can match exactly. The others can match in size and in ranking.
# - Its Table I calls F6 unshifted, and also says that its optimum lies on the bounds. We use CEC-2005's optimum, which
#   is shifted and lies there.
# - It gives no boxes. We use those of the source suites, except on F14, where ±5 fits its table.
# - It does not say what becomes of a trial vector outside the box. We clip it, which fits the DE column.
# - Line 42 of its Algorithm 1 selects from the *initial* population and its opposite. We take the current ones, as its
#   section IV-B says.
#
# ## Tables II and III: DE, ODE and CODE in 100 dimensions

# %%
caption = """Our mean error over the printed one, with a dot for each function. Most lie in the grey band, a
    factor of 2 either way."""
report.figure("agreement", paper_plots.agreement(large), caption)

# %%
caption = "How many of our mean errors lie within a factor of 2 of the printed ones."
report.table("near_means", verdicts.near_means(large).to_frame(), caption=caption)
say(f"""Among the mismatches are ODE on F2 ({report.gap("ODE", "F2")}), which beats CODE in the paper but not in
    these runs; all three on F4 (CODE has {report.gap("CODE", "F4")}); and all three on F23. We return to them
    below.""")

# %%
means = large[large.statistic == "mean"].set_index(["function", "algorithm"])
statements = {
    "most means lie in the band": lambda: (means.our_error / means.published_error).between(0.5, 2).mean() > 0.5,
    "CODE beats our ODE on F2": lambda: means.ours["F2", "CODE"] < means.ours["F2", "ODE"],
    "all three differ on F4 and F23": lambda: means.verdict[["F4", "F23"]].isin(verdicts.DISAGREEING),
}
report.confirm(statements)

# %% [markdown]
# The numbers are errors, except on F11, whose minimum is unknown. Missing numbers are unreadable in our copy.

# %%
FIVE = ["mean", "std", "best", "median", "worst"]
first_half = main.runs.function.isin([f"F{k}" for k in range(1, 13)])
caption = "The paper's Table II: F1 to F12 in 100 dimensions."
report.paper_table("table_2", main.runs[first_half], large, FIVE, caption)

# %%
caption = "The paper's Table III: F13 to F24 in 100 dimensions."
report.paper_table("table_3", main.runs[~first_half], large, FIVE, caption)

# %% [markdown]
# The paper calls CODE significantly better than DE and ODE, and reports no test. Here is one:

# %%
report.wins_table("wins", main.runs, [("CODE", "DE"), ("CODE", "ODE"), ("ODE", "DE")], floor=SOLVED)

# %% [markdown]
# ### Is CODE much faster?
#
# The paper's introduction says so, but it plots no convergence. Here are our curves on six of the functions.

# %%
plotted = main.where(function=main.among(["F1", "F3", "F8", "F10", "F18", "F21"]))
caption = "Median errors with their quartiles on six functions. Halfway through the budget, CODE leads on all."
report.figure("convergence", paper_plots.convergence(plotted), caption)


# %%
def halfway(function, algorithm):
    """The median error when half of the budget is spent."""
    half = report.experiments["main"].budget(algorithm)[0] / 2
    return np.median(main.where(function=function, algorithm=algorithm).curves(np.array([half])))


PARENTS = ["DE", "ODE"]
ahead = (halfway(f, "CODE") < halfway(f, rival) for f in plotted.functions for rival in PARENTS)
report.check("CODE leads on these six halfway through the budget", ahead)

# %% [markdown]
# To measure that on all the functions, we cut CODE's budget until it wins only half of its runs against a rival with
# the whole budget. A *saving* of 2 means that the rival needs twice the evaluations to draw level.


# %%
def saving(runs, rival):
    """CODE's saving over a rival. The curves have no floor, since F11's values are negative."""
    at = savings.SHARES * report.experiments["main"].budget("CODE")[0]
    courses = []
    for name in "CODE", rival:
        curves = {f: runs.where(algorithm=name, function=f).curves(at) for f in runs.functions}
        courses.append(savings.Course(savings.SHARES, curves))
    return savings.saving(*courses)


def speed_table(runs):
    rows = {rival: saving(runs, rival) for rival in PARENTS if rival in runs.algorithms}
    columns = ["saving", "low_functions", "high_functions"]
    return pd.DataFrame.from_dict(rows, orient="index").reindex(columns=columns).rename_axis("against")


speed = speed_table(main)
caption = "CODE's saving of evaluations in 100 dimensions, with a 95% interval over the functions."
headings = {"low_functions": "from", "high_functions": "to"}
report.table("speed", speed, digits=2, caption=caption, shown=speed.rename(columns=headings))

# %% [markdown]
# ### The 900 on F18-F20
#
# These blends have a local minimum of exactly 900 at the origin. Is that where the runs end? We count those whose best
# point is over ten times nearer to the origin than to the optimum, and those that get below 900.

# %%
trap = results.where(experiment="trap")
problems = report.experiments["trap"].problems()
optima = {f: oblcore.problem(problems[f], report.experiments["trap"].dim).x_opt for f in trap.functions}
ends = np.array([trap.records[index]["x"] for index in trap.runs.index])
to_optimum = np.linalg.norm(ends - [optima[f] for f in trap.runs.function], axis=1)
at_origin = 10 * np.linalg.norm(ends, axis=1) < to_optimum

found = {"runs": 1, "at the origin": at_origin, "below 900": trap.runs.value < 900}
caption = "Most runs end in the local minimum at the origin, and few get below its value of 900."
report.table("trap", trap.runs.assign(**found).groupby(["function", "algorithm"])[list(found)].sum(), caption=caption)
report.check("most runs on F18-F20 end at the origin", at_origin.mean() > 0.5)
report.check("few of them get below 900", (trap.runs.value < 900).mean() < 0.25)

# %% [markdown]
# So a value near 900 mostly means that a run fell into this trap. The last column counts those that did better.
#
# ## Table IV: against four adaptive variants of DE, in 10 dimensions
#
# These rivals adapt $F$ and $CR$ as they run: SaDE (Qin's self-adaptive DE, which also learns its strategy), ADE
# (Zaharie's adaptive DE), SDE (Omran's self-adaptive DE) and jDE (Brest's). The paper quotes their numbers from Qin,
# Huang and Suganthan (2009), and so takes that study's 14 functions. **They are not those of Table I:** F9, for
# example, is Griewank's function there and Rastrigin's here.

# %%
names = """Sphere, Schwefel 1.2, Rosenbrock, Noisy Schwefel 1.2, Ackley, Rotated Ackley, Griewank, Rotated Griewank,
    Rastrigin, Rotated Rastrigin, Stepped Rastrigin, Schwefel 2.26, Blend of ten spheres, Blend of five kinds"""
about = pd.DataFrame(index=[f"sade/F{k}" for k in range(1, 15)])
about["name"] = [name.strip() for name in names.split(",")]
about["type"] = ["unimodal", "unimodal", "multimodal", "unimodal"] + ["multimodal"] * 8 + ["hybrid"] * 2
caption = "The 14 functions of Table IV. The paper does not list them; the types follow those of its Table I."
report.table("table_4_functions", function_list("adaptive", about), caption=caption)

# %% [markdown]
# - That study's code gives the rivals a tenth of the budget that the paper states for CODE. We run them as that code
#   does, and add CODE at their budget.
# - For this table the paper sets $F$ to 0.9. CODE's population is not stated; we keep the paper's rule of ten per
#   variable.
# - Success is an error below $10^{-5}$, and our runs stop at $10^{-8}$.
# - The shifts and the matrices of F10 and F14 are official. We generated the matrices of F6 and F8 and the centres of
#   F13.

# %%
report.settings_table("settings_adaptive", "adaptive")

# %%
caption = "The paper's Table IV: final errors and success rates in 10 dimensions, on the 14 functions just above."
report.paper_table("table_4", adaptive.runs, small, ["mean", "std", "success_rate"], floor=SOLVED, caption=caption)

# %% [markdown]
# ## Table V: the ranking
#
# The paper ranks by the number of functions on which an algorithm has the lowest mean, ties included. It does not aim
# to beat these rivals, only to see where CODE stands.

# %%
ADAPTIVE = ["SaDE", "ADE", "SDE", "jDE"]


def ranking(runs, code_column="CODE"):
    """Each algorithm's total of lowest means, and its rank by that."""
    means = statistics.by_cell(runs, floor=SOLVED).reindex(columns=[code_column, *ADAPTIVE])
    total = paper_tables.lowest(means, digits=2).sum().rename({code_column: "CODE"})
    return pd.DataFrame({"total": total, "rank": total.rank(method="dense", ascending=False).astype(int)})


printed_ranking = pd.DataFrame({"total": stated["table_V_total"], "rank": stated["table_V_rank"]})
own_budget = ranking(adaptive.runs)
equal_budget = ranking(adaptive.runs, "CODE (equal budget)")
parts = [printed_ranking.add_prefix("published "), own_budget, equal_budget.add_suffix(" at equal budget")]
table_5 = pd.concat(parts, axis=1).loc[["CODE", *ADAPTIVE]].rename_axis("algorithm")
caption = """The paper's Table V: the number of functions on which each algorithm has the lowest mean (total), and its
    rank by that number. In the last two columns CODE has its rivals' budget."""
report.table("table_5", table_5, caption=caption)

# %% [markdown]
# A lowest mean can also be luck, so we test each function too, with CODE's own budget and with its rivals'.

# %%
pairs = [(column, rival) for column in ("CODE", "CODE (equal budget)") for rival in ADAPTIVE]
report.wins_table("wins_adaptive", adaptive.runs, pairs, floor=SOLVED)

# %% [markdown]
# ### Does the rank depend on centres that we had to draw?
#
# Table IV's F13 is ten bowls, one of them at the origin and one a little deeper than the rest. None of our dependencies
# ships its official centres, so the tables above use a layout of ours, on which CODE nearly always fails where the
# paper's succeeds. One function can move a rank, so we ran six more layouts. We ran each twice: as drawn, and with the
# deepest bowl swapped to the centre that is nearest the origin (`near`), which is about where the official layout has
# it. In the fourth layout it lies there already, so those two rows are two samples of one layout.

# %%
layouts = results.where(experiment="layouts")
without_f13 = adaptive.runs[adaptive.runs.function != "F13"]
rows = {}
for layout in layouts.functions:
    own = layouts.where(function=layout).runs
    success = 100 * (own.error < SUCCESS).groupby(own.algorithm, sort=False).mean()
    rows[layout] = {
        "optimum to origin": np.linalg.norm(oblcore.problem(report.experiments["layouts"].problems()[layout]).x_opt),
        **success.add_suffix(" solves (%)"),
        "CODE's rank": ranking(pd.concat([without_f13, own])).loc["CODE", "rank"],
    }
by_layout = pd.DataFrame.from_dict(rows, orient="index").rename_axis("function")
caption = """How often each algorithm solves Table IV's F13 under other layouts of its bowls, and CODE's overall rank
    with each layout."""
report.table("layouts", by_layout, caption=caption)

# %%
near = by_layout.index.str.endswith("near")
solved = by_layout["CODE solves (%)"]
ranks = pd.Series([own_budget.loc["CODE", "rank"], *by_layout["CODE's rank"]])
second_in = f"{(ranks <= 2).sum()} of {len(ranks)} trials of F13's layout"
say(f"""Depending on the layout, CODE solves F13 in {solved.min():.0f}% to {solved.max():.0f}% of the runs. On average
    it solves {solved[near].mean():.0f}% with the `near` layouts and {solved[~near].mean():.0f}% with the others. It
    ranks second or better with {second_in}. Its total above is {table_5.total.CODE}, and jDE's {table_5.total.jDE}.""")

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
differing = means[means.verdict.isin(verdicts.DISAGREEING) | means.fitted_verdict.isin(verdicts.DISAGREEING)]
caption = """The printed means of Tables II and III that disagree with our rotated runs (`ours`) or with the unrotated
    ones (`fitted`)."""
report.table("no_rotation", differing[["published", "ours", "verdict", "fitted", "fitted_verdict"]], caption=caption)
report.confirm(
    {"unrotated functions fit better": lambda: report.leads.loc["no rotation"].eval("after > `reproduced before`")}
)

# %% [markdown]
# We also tried, with three runs of DE, blends whose matrices keep CEC-2005's condition numbers. That moves F16 and
# F24 further from the printed numbers, so we dropped it.

# %%
printed = published.printed_table("code", tables=["II", "III"]).DE
readings = pd.DataFrame({"published": printed})
for column, title in {"rotated": "main", "unrotated": "unrotated", "conditioned": "conditioned"}.items():
    readings[column] = statistics.by_cell(results.where(experiment=title).runs).get("DE", np.nan)
readings = readings.reindex(results.where(experiment="conditioned").functions).rename_axis("function")
caption = "DE's mean error on four blends of Table III as printed, and under three ways to build their matrices."
report.table("readings", readings, caption=caption)
distance = readings.sub(readings.published, axis=0).abs()
report.confirm({"those matrices fit F16 and F24 worse": lambda: distance.eval("conditioned > rotated")[["F16", "F24"]]})

# %%
blind = oblcore.problem("code/F23", 100).evaluate(rng.uniform(-5, 5, (2000, 100)), rng)
say(f"""None of these comes anywhere near F23. The paper prints {printed["F23"]:,.0f} for all three algorithms, but
    {len(blind)} uniform random points score only {blind.min():,.0f} to {blind.max():,.0f} on ours. That row must come
    from another function than the one that we built.""")
report.check("the printed F23 is far worse than any of our random points", printed["F23"] > 10 * blind.max())

# %% [markdown]
# ### Table IV at the rivals' settings

# %%
say(f"""In Table IV, the printed CODE fails on F9 and F11, two Rastrigin functions that ours mostly solves. Giving CODE
    its rivals' population of 50 and their 100,000 evaluations {report.fit("rivals' settings", "CODE")}. If the column
    came from such a setting, the paper's comparison would be at equal cost after all.""")
rastrigins = adaptive.where(algorithm="CODE", function=["F9", "F11"]).runs
report.check("our CODE mostly solves F9 and F11", (rastrigins.error < SUCCESS).mean() > 0.5)

# %% [markdown]
# ### What stays open
#
# On Table IV's F13, a mismatch may come from our layout of the bowls, which is not the paper's.

# %%
report.unexplained()

# %% [markdown]
# ## Every number at a glance

# %%
report.at_a_glance()

# %% [markdown]
# ## What held, and what did not
#
# We judge each claim as the paper describes its experiment, and again under the setting that fits its printed numbers.
# Two rules are our own, and we added them after seeing the runs. "Much faster" holds if the whole interval of the
# saving lies above 2 against both rivals, and in part if above 1. The claim on Fig. 1 holds if centroid opposites win
# more often than min-max opposites at both of the dimensions for which the paper gives numbers.

# %%
unrotated_runs = pd.concat([main.where(function="F1").runs, results.where(experiment="no_rotation").runs])
unrotated = Results(unrotated_runs, results.records)  # no rotation changes F1, so it was not run again

# By interpretation: the runs that a claim is judged on, and the experiments that they come from.
evidence = {None: (main, ["main"]), "no rotation": (unrotated, ["main", "no_rotation"])}


def is_best(runs):
    """By function, whether CODE's mean is below those of DE and ODE."""
    means = statistics.by_cell(runs, floor=SOLVED).reindex(columns=["CODE", *PARENTS])
    return means["CODE"] < means[PARENTS].min(axis=1)


BEST = "Functions on which CODE is best of DE, ODE and CODE"
claimed = int(stated["wins_100D_text", "CODE"])
for interpretation, (judged, on) in evidence.items():
    best = is_best(judged.runs)
    tests = statistics.duels(judged.runs, "CODE", "ODE", SOLVED)
    basis = dict(source="section V-B", on=on, interpretation=interpretation)
    report.count_claim(BEST, claimed, best.sum(), len(best), "tests are against ODE", tests, **basis)

# %%
for interpretation, (judged, on) in evidence.items():
    for claim, rival in {"CODE improves on plain DE": "DE", "CODE improves on ODE": "ODE"}.items():
        tests = statistics.duels(judged.runs, "CODE", rival, SOLVED)
        report.gain_claim(claim, "yes", tests, source="section VI", on=on, interpretation=interpretation)

# %%
FASTER = "CODE is much faster than DE and ODE"
for interpretation, (judged, on) in evidence.items():
    saved = speed_table(judged) if interpretation else speed
    ours = "a saving of " + listed(f"{factor:.1f} against {rival}" for rival, factor in saved.saving.items())
    least = saved.low_functions.min()
    report.claim(FASTER, "yes", ours, least > 2, least > 1, source="section I", on=on, interpretation=interpretation)

# %% [markdown]
# The setting that fits CODE's column of Table IV ran on our first layout of F13 only, where CODE fails and the printed
# one does not. So under that setting the claim holds in part if CODE would rank second had it solved F13.

# %%
SECOND = "CODE ranks second among the adaptive DEs"
ours = f"second or better with {second_in}"
report.claim(SECOND, "rank 2", ours, ranks.max() <= 2, ranks.min() <= 2, source="Table V", on=["adaptive", "layouts"])

as_rivals = pd.concat([adaptive.where(algorithm=ADAPTIVE).runs, results.where(experiment="rivals_settings").runs])
code_on_f13 = (as_rivals.algorithm == "CODE") & (as_rivals.function == "F13")
fitted_rank = ranking(as_rivals).loc["CODE", "rank"]
rank_if_solved = ranking(as_rivals.assign(error=as_rivals.error.mask(code_on_f13, 0))).loc["CODE", "rank"]
ours = f"rank {fitted_rank}, or {rank_if_solved} had it solved F13"
basis = dict(source="Table V", on=["adaptive", "rivals_settings"], interpretation="rivals' settings")
report.claim(SECOND, "rank 2", ours, fitted_rank <= 2, rank_if_solved <= 2, **basis)


# %%
def percentages(rate):
    return f"{rate['centroid']:.1f}% against {rate['min-max']:.1f}%, and {rate['rand']:.1f}% for random points"


NEARER = "Centroid opposites come nearest more often than min-max opposites (d = 200)"
for interpretation, rate in {None: as_written, "10 samples, 1 random point": by_fit}.items():
    leads = (rate["centroid"] > rate["min-max"])[printed_rates.index]
    basis = dict(source="section III-B, Fig. 1", on=[], interpretation=interpretation)
    report.claim(
        NEARER, percentages(printed_rates.loc[200]), percentages(rate.loc[200]), all(leads), any(leads), **basis
    )
report.claims()

# %%
equal_rank = equal_budget.loc["CODE", "rank"]
answer = f"rank {equal_rank}, with a population of 100 and our first layout of F13"
report.questions({"Where does CODE rank at its rivals' budget?": answer})

# %%
best = is_best(main.runs)
leader = statistics.by_cell(main.runs, floor=SOLVED).idxmin(axis=1)
first = own_budget.index[own_budget["rank"] == 1]
say(f"""The paper also reports where its rivals win, which we do not count among its claims. In 100 dimensions it has
    ODE best on F2, F11, F15 and F24, and we on {listed(leader.index[leader == "ODE"])}. In Table V it ranks SaDE
    first, and we rank {listed(first)} first.""")

# %% [markdown]
# ## Beyond the paper
#
# CODE's large gains are real, but they are measured against a DE whose 1000 members have only 500 generations, and
# which solves none of the functions in that time. Two further studies ask what is left against a well-set DE.
# [The opposition study](06_opposition.ipynb) finds that CODE is level or worse at the end of a long run, once both
# populations are tuned. [The payoff study](08_payoff.ipynb) tunes all the settings, and finds that CODE does save
# evaluations in short runs, though not clearly on every suite.
#
# That study also asks why. Mirroring in the centroid leaves the population's mean and covariance as they are, so the
# new points follow its shape at no cost. Gaussian points with that covariance do as well on short runs, while uniform
# points from the same region do not.

# %%
unsolved = main.where(algorithm="DE").runs.error.dropna() > SUCCESS
report.check("DE solves none of the functions in 100 dimensions", unsolved)

# %%
findings = {
    "CODE is best on as many functions as claimed": lambda: report.holds(BEST),
    "it is much faster than DE and ODE": lambda: report.holds(FASTER),
    "it ranks second among the adaptive DEs": lambda: report.holds(SECOND),
    "its rivals' settings fit its column of Table IV": lambda: report.kept("rivals' settings", "CODE"),
}
report.confirm(findings)

# %%
verdict = report.read("code", "claims").set_index("claim").verdict.replace("not judged", "is not judged")
report.abstract(f"""**The claim.** Mirroring the population in its own mean makes differential evolution (DE) much
    faster, the best of three variants on {claimed} of 24 functions in 100 dimensions, and second to only one of four
    adaptive variants.

    **Our verdict.** The claim of accuracy {verdict[BEST]}: CODE is best on {best.sum()} of {len(best)} functions. The
    claim of speed {verdict[FASTER]}: at the paper's very large population, DE and opposition-based DE need
    {listed(f"{factor:.1f}" for factor in speed.saving)} times its evaluations. These tables fit unrotated functions
    better than the rotated ones that the paper describes.

    The second place {verdict[SECOND]} at the stated budget, which is ten times that of the adaptive variants. The
    printed column fits their budget and population better. With those CODE has rank {fitted_rank}, or
    {rank_if_solved} had it solved one function whose layout we had to draw ourselves. The paper's Monte Carlo claim,
    that the mean is a better mirror than the middle of the extremes, {verdict[NEARER]}. As that experiment is
    described, however, random points beat both.""")

# %% [markdown]
# ## Index of the paper's tables and figures

# %%
report.index(
    {
        "Algorithm 1": "#the-method",
        "Table I": "table_1.csv",
        "Table II": "table_2.csv",
        "Table III": "table_3.csv",
        "Table IV": "table_4.csv",
        "Table IV, its functions": "table_4_functions.csv",
        "Table V": "table_5.csv",
        "Fig. 1": "figure_1.png",
    }
)
