# %% [markdown]
# # EOSSO: spiders that try the opposite of the best one
#
# A replication of R. Zhao, Q. Luo and Y. Zhou, *Elite Opposition-Based Social Spider Optimization Algorithm for Global
# Function Optimization*, Algorithms 10(1), 9, 2017, [doi:10.3390/a10010009](https://doi.org/10.3390/a10010009).
# [The glossary](../docs/glossary.md) explains our terms.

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
options = None  # such as {"refresh": 1}
algorithms = None  # the columns to keep, such as "EOSSO,SSO"
add = None  # more columns, such as "lshade,de"

quick = False
stored = True  # take the runs that data/ holds; False computes them
output = None  # a folder; by default under results/
workers = -1

# %% tags=["setup"]
from oblcore.replication.report import Report

report = Report.from_parameters("eosso", globals())

# %%
import numpy as np
import pandas as pd
from scipy.stats import f_oneway

import oblcore
from oblcore.comparison import statistics
from oblcore.experiments.results import Results
from oblcore.replication import formulas, illustrations, paper_plots, paper_tables, published
from oblcore.replication.drawings import eosso as drawings
from oblcore.replication.notebook import listed, say
from oblcore.replication.same_points import same_points
from oblcore.replication.scores import score
from oblcore.replication.variants.eosso import elite_bounds

results = report.run()
main = results.where(experiment="main")
compared = report.judge(["main"], dict.fromkeys(main.algorithms, 3), truncated=True)
report.shares("How the paper's printed numbers compare with our runs, for EOSSO and its five rivals.")

# %% [markdown]
# ## The parent algorithm: social spider optimisation
#
# Social spider optimisation (SSO; Cuevas and others, 2013) exists in two forms. One is *printed* in the EOSSO paper, as
# its Eq. 1-13 and Algorithm 1. The other is the code that SSO's authors *released*, and the paper's SSO column matches
# that one. We build the printed form first, since it shows the idea, and then the released one, which our tables use.
# The option `host` chooses between them.
#
# The code needs NumPy and a `search`, which holds the problem and the budget:
#
# | call | what it does |
# |:--|:--|
# | `search.sample(N)` | gives `N` uniform points in the box from `search.lower` to `search.upper`, one in each row |
# | `search.evaluate(x)` | gives a population `pop`, with the points `pop.x` and their values `pop.f`; lower is better |
# | `pop.best`, `search.best_x` | are the population's best point, and the best point so far |
# | `search.iterations()` | loops until the budget is spent, and yields the share gone, $t/T$; `search.nit` is $t$ |
# | `search.random(...)`, `search.rng` | give uniform numbers in $[0, 1)$: a fast stream, and a NumPy generator |
# | `search.clip(x)`, `search.redraw(x)` | put a coordinate that left the box on its bound, or draw it anew |
# | `pop.keep_better(new)` | keeps the better point of each row; with `ties=False`, the old one if they are equal |
#
# ### The colony
#
# A colony has $N$ spiders, which start at random places in the box (Eq. 9). The first $N_f$ are female, where $u$, here
# and below, is a uniform random number:
#
# $$N_f = \lfloor (0.9 - 0.25\,u)\,N \rfloor \quad\text{(Eq. 1)}$$
#
# A spider's *weight* is 1 for the best and 0 for the worst:
#
# $$w_i = \frac{f_i - f_{\text{worst}}}{f_{\text{best}} - f_{\text{worst}}} \quad\text{(Eq. 3-4)}$$


# %% tags=["method"]
class Colony:
    """N spiders in `pop`, of which the first Nf are female."""

    def __init__(self, search, N, host):
        u = search.rng.random()
        Nf = int((0.9 - 0.25 * u) * N)  # Eq. 1
        if host == "released":
            Nf = int((0.65 + 0.25 * u) * N + 0.5)  # rounded
        self.Nf = min(Nf, N - 1)  # at least one male
        self.pop = search.evaluate(search.sample(N))  # Eq. 9
        self.first_best = self.pop.f.argmin()  # for the released code


def weights(f):
    """Eq. 3-4; all 1 if the values are equal."""
    if f.min() == f.max():
        return np.ones(len(f))
    return (f - f.max()) / (f.min() - f.max())


# %% [markdown]
# Spider $i$ feels spider $j$ as a *vibration*, which grows with $j$'s weight and fades with their distance $d$:
#
# $$V_j = w_j\, e^{-d^2} \quad\text{(Eq. 5)}$$
#
# It heeds only three spiders (Eq. 6-8): the nearest heavier one $c$, the best one $b$, and the nearest female $s$.


# %% tags=["method"]
def vibration(x, w, i, j):
    """Eq. 5: how strongly spider i feels spider j."""
    d = np.linalg.norm(x[j] - x[i])
    return w[j] * np.exp(-(d**2))


def nearest(x, i, candidates):
    """The candidate nearest to spider i, or i if there is none."""
    if len(candidates) == 0:
        return i
    d = np.linalg.norm(x[candidates] - x[i], axis=1)
    return candidates[d.argmin()]


# %% [markdown]
# ### The females' move
#
# A female moves towards $c$ and $b$ with the chance $PF$, and otherwise away from them. She also takes a random step.
# $\alpha$, $\beta$ and $\delta$ are uniform numbers, and so is $r$ in each coordinate. The paper gives no $PF$, so we
# take SSO's own 0.7.
#
# $$\begin{aligned}
# p &= \alpha\, V_c\,(x_c - x) + \beta\, V_b\,(x_b - x) \\
# x &\leftarrow x \pm p + \delta\,(r - \tfrac12) \quad\text{(Eq. 10)}
# \end{aligned}$$


# %% tags=["method"]
def printed_females(search, colony, share, PF=0.7):
    """Eq. 10. All move at once; `share` is for the released code."""
    pop, Nf = colony.pop, colony.Nf
    x = pop.x.copy()
    w = weights(pop.f)
    b = pop.f.argmin()
    alpha, beta, chance = search.random(3, Nf)
    delta = search.random(Nf)
    r = search.random(Nf, search.dim)
    for i in range(Nf):
        heavier = np.flatnonzero(pop.f < pop.f[i])
        c = nearest(x, i, heavier)
        p = alpha[i] * vibration(x, w, i, c) * (x[c] - x[i])
        p += beta[i] * vibration(x, w, i, b) * (x[b] - x[i])
        sign = 1 if chance[i] < PF else -1
        step = sign * p + delta[i] * (r[i] - 0.5)
        pop.x[i] = search.clip(x[i] + step)


# %% [markdown]
# ### The males' move
#
# A male above the males' median weight is *dominant*, and moves towards the nearest female $s$:
#
# $$x \leftarrow x + \alpha\, V_s\,(x_s - x) + \delta\,(r - \tfrac12)$$
#
# The others move towards $m$, the males' mean by weight:
#
# $$x \leftarrow x + \alpha\,(m - x) \quad\text{(Eq. 11)}$$


# %% tags=["method"]
def printed_males(search, colony, share):
    """Eq. 11. Row i of the colony is male k."""
    x, Nf = colony.pop.x, colony.Nf
    w = weights(colony.pop.f)
    median = np.median(w[Nf:])
    by_weight = w[Nf:] if w[Nf:].any() else None  # all may be 0
    m = np.average(x[Nf:], axis=0, weights=by_weight)
    Nm = len(x) - Nf  # Eq. 2
    alpha = search.random(Nm)
    delta = search.random(Nm)
    r = search.random(Nm, search.dim)
    for k, i in enumerate(range(Nf, len(x))):
        if w[i] > median:
            s = nearest(x, i, np.arange(Nf))
            step = alpha[k] * vibration(x, w, i, s) * (x[s] - x[i])
            step += delta[k] * (r[k] - 0.5)
        else:
            step = alpha[k] * (m - x[i])
        x[i] = search.clip(x[i] + step)


# %% [markdown]
# ### Mating
#
# Each dominant male mates with the females within a radius $R$, which is half the mean side of the box (Eq. 12). The
# offspring takes each coordinate from one of these parents, picked by a roulette wheel:
#
# $$\Pr(\text{parent } i) = \frac{w_i}{\sum_j w_j} \quad\text{(Eq. 13)}$$
#
# It replaces the worst spider if it is better, and takes that one's sex.


# %% tags=["method"]
def couples(x, w, Nf, R):
    """Each dominant male that has females within R, and those."""
    median = np.median(w[Nf:])
    for male in range(Nf, len(x)):
        d = np.linalg.norm(x[:Nf] - x[male], axis=1)
        females = np.flatnonzero(d < R)
        if w[male] > median and len(females) > 0:
            yield male, females


def offspring(x, w, parents, u):
    """Eq. 13: `u` holds a uniform number for each coordinate."""
    wheel = w[parents].cumsum()
    picks = np.searchsorted(wheel[:-1], u * wheel[-1], side="right")
    coordinates = np.arange(x.shape[1])
    return x[parents][picks, coordinates]


def printed_brood(search, colony):
    """One offspring for each dominant male that finds females."""
    x = colony.pop.x
    w = weights(colony.pop.f)
    R = (search.upper - search.lower).mean() / 2  # Eq. 12
    young = []
    for male, females in couples(x, w, colony.Nf, R):
        u = search.random(search.dim)
        young.append(offspring(x, w, [*females, male], u))
    return np.reshape(young, (-1, search.dim))


def replace_worst(pop, young):
    """Each offspring in turn replaces the worst spider, if better."""
    for k in range(len(young)):
        worst = pop.f.argmax()
        if young.f[k] < pop.f[worst]:
            pop[worst] = young[k]


# %% [markdown]
# ### What the released code does instead
#
# Eq. 5 has no unit of length: three units away, a vibration is all but gone. In a box that is 200 wide the printed
# spiders therefore hardly feel each other. The released code measures the distance in $L$, the side of the box along
# the first variable, and doubles the result. Its weights are 0.001 higher, and $u$ is drawn anew for each vibration:
#
# $$V_j = 2\,w_j\, e^{-u\,(d / L)^2}$$


# %% tags=["method"]
def released_weights(f):
    """Even the worst spider weighs something."""
    return 0.001 + weights(f)


def released_vibration(x, w, i, j, u, L):
    """Eq. 5 as released."""
    d = np.linalg.norm(x[j] - x[i])
    return 2 * w[j] * np.exp(-u * (d / L) ** 2)


def nearest_heavier(x, w, i, rows):
    """Of the first `rows` spiders, and not in the very same place."""
    heavier = w[:rows] > w[i]
    elsewhere = (x[:rows] != x[i]).any(axis=1)
    return nearest(x, i, np.flatnonzero(heavier & elsewhere))


# %%
line = np.geomspace(0.1, 200, 100)
web, heavy = np.append(0, line)[:, None], np.ones(101)  # spider 0 sits at 0, and the others along the line
felt = {
    "printed (Eq. 5)": [vibration(web, heavy, 0, j) for j in range(1, 101)],
    "released, u = 0.5": [released_vibration(web, heavy, 0, j, u=0.5, L=200) for j in range(1, 101)],
}
caption = """How strongly the best spider is felt in the box of F1, which is 200 wide. The printed vibration carries
    about two units, and the released one across the box."""
report.figure("vibration", drawings.vibrations(line, felt), caption)
printed_felt, released_felt = np.array(list(felt.values()))
report.check("the printed vibration is all but gone three units away", printed_felt[line > 3] < 1e-3)
report.check("the released one carries across the box", released_felt > 1)

# %% [markdown]
# One number, $P$, falls from 0.9 to 0.05 during the run. It is both the chance that a female moves *away*, and the size
# of every spider's random step. A female heads for the best point so far, $g$. Each $u$ is now drawn for each
# coordinate:
#
# $$\begin{aligned}
# P &= e^{-0.1 - 2.9\,t/T} \\
# p &= u_1 V_c\,(x_c - x) + u_2 V_b\,(g - x) \\
# x &\leftarrow x \pm p + P\,(2 u_3 - 1)
# \end{aligned}$$
#
# The code never updates $b$, so $V_b$ comes from whichever spider is in the row of the best *initial* one.


# %% tags=["method"]
def released_females(search, colony, share):
    """They move one by one, so each sees the moves before hers."""
    x, Nf = colony.pop.x, colony.Nf
    w = colony.w = released_weights(colony.pop.f)  # the males' too
    b = colony.first_best
    g = search.best_x
    L = search.upper[0] - search.lower[0]
    P = np.exp(-0.1 - 2.9 * share)
    chance, u_c, u_b = search.random(Nf, 3).T
    u1, u2, u3 = search.random(3, Nf, search.dim)
    for i in range(Nf):
        c = nearest_heavier(x, w, i, len(x))
        V_c = released_vibration(x, w, i, c, u_c[i], L)
        V_b = released_vibration(x, w, i, b, u_b[i], L)
        p = u1[i] * V_c * (x[c] - x[i]) + u2[i] * V_b * (g - x[i])
        sign = -1 if chance[i] < P else 1
        x[i] += sign * p + P * (2 * u3[i] - 1)
    x[:Nf] = search.redraw(x[:Nf])


# %% [markdown]
# A male at or above the median heads for the nearest *heavier* female $s$, with $p = V_s\,(x_s - x)$. The others head
# for the mean by weight of the *whole* colony, with $p = m - x$. Both kinds may overshoot or step back:
#
# $$x \leftarrow x + (2 u_1 - \tfrac12)\,p + P\,(2 u_2 - 1)$$


# %% tags=["method"]
def released_males(search, colony, share):
    """One by one, with the weights from before the females moved."""
    x, w, Nf = colony.pop.x, colony.w, colony.Nf
    median = np.median(w[Nf:])
    L = search.upper[0] - search.lower[0]
    P = np.exp(-0.1 - 2.9 * share)
    Nm = len(x) - Nf
    u_s = search.random(Nm)
    u1, u2 = search.random(2, Nm, search.dim)
    for k, i in enumerate(range(Nf, len(x))):
        if w[i] >= median:
            s = nearest_heavier(x, w, i, Nf)
            V_s = released_vibration(x, w, i, s, u_s[k], L)
            p = V_s * (x[s] - x[i])
        else:
            p = np.average(x, axis=0, weights=w) - x[i]
        x[i] += (2 * u1[k] - 0.5) * p + P * (2 * u2[k] - 1)
    x[Nf:] = search.redraw(x[Nf:])


# %% [markdown]
# The radius of mating shrinks with the colony, and there is one brood an iteration. Each couple overwrites the front of
# one list of parents. So the last dominant male to find females is the father, and females of an earlier, longer list
# stay in it. There are as many offspring as parents.


# %% tags=["method"]
def released_brood(search, colony):
    """One group of parents, and an offspring for each of them."""
    x = colony.pop.x
    w = released_weights(colony.pop.f)
    R = np.ptp(x, axis=0).mean() / 2  # from the colony's own extent
    parents = []
    for male, females in couples(x, w, colony.Nf, R):
        parents[: 1 + len(females)] = [male, *females]
    draws = search.random(len(parents), search.dim)
    young = [offspring(x, w, parents, u) for u in draws]
    return np.reshape(young, (-1, search.dim))


# %% [markdown]
# ### Algorithm 1: SSO
#
# Both forms share the loop. The comments give the steps of the paper's Algorithm 1; each move weighs the spiders
# itself (step 3). A spider moves whether or not its new place is better.

# %% tags=["method"]
HOSTS = {
    "printed": (printed_females, printed_males, printed_brood),
    "released": (released_females, released_males, released_brood),
}


def plain_sso(search, pop_size=50, host="released"):
    """Social spider optimisation."""
    move_females, move_males, brood = HOSTS[host]
    colony = Colony(search, pop_size, host)  # steps 1-2
    pop = colony.pop
    for share in search.iterations():  # step 7
        move_females(search, colony, share)  # step 4
        move_males(search, colony, share)  # step 5
        pop[:] = search.evaluate(pop.x)
        young = search.evaluate(brood(search, colony))  # step 6
        replace_worst(pop, young)


# %% [markdown]
# How far do the spiders get? We let a colony make one move in each form, as it would half-way through a run.

# %%
moves = {}


def one_move(search, pop_size, host):
    move_females, move_males, _ = HOSTS[host]
    colony = Colony(search, pop_size, host)
    before = colony.pop.x.copy()
    for _ in search.iterations():
        move_females(search, colony, share=0.5)
        move_males(search, colony, share=0.5)
        moves[host] = before, search.evaluate(colony.pop.x).x, colony.Nf


def bowl(x):
    return ((x - illustrations.BOTTOM) ** 2).sum()


for host in HOSTS:
    oblcore.minimize(bowl, [(-10, 10)] * 2, method=one_move, options={"host": host}, pop_size=16, max_iter=1, rng=1)
caption = """One move of every spider, from the same places. A printed female takes little more than her random step.
    The released ones take long strides."""
report.figure("moves", drawings.spider_moves(moves), caption)
strides = {host: np.linalg.norm(after - before, axis=1)[:Nf] for host, (before, after, Nf) in moves.items()}
report.check("the printed females hardly move", strides["printed"] < 1)
report.check("the released females move far", np.median(strides["released"]) > 3)

# %%
caption = "The points that `plain_sso` tries in four of its iterations. They gather at the bottom of the bowl."
report.figure("sso_course", illustrations.course("SSO", (1, 3, 10, 40), method=plain_sso), caption)

# %% [markdown]
# ## The method
#
# The *opposite* of $x$ in an interval $[a, b]$ is its mirror image $a + b - x$ (Eq. 14-15). EOSSO adds one step to SSO.
# Each spider draws a scaled opposite of the best spider $e$, the *elite*, and moves there if that is better:
#
# $$x^* = k\,(da + db) - e \quad\text{(Eq. 18)}$$
#
# Here $k$ is a uniform number, one for each spider. $da$ and $db$ are the colony's lowest and highest value in each
# coordinate (Eq. 19), and are measured every 50 iterations. A coordinate that falls outside them is drawn uniformly
# between them (Eq. 20).


# %% tags=["method"]
def opposites(e, da, db, rng):
    """Eq. 18 and 20. `e` holds the elite once for each spider."""
    k = rng.random((len(e), 1))
    x = k * (da + db) - e  # Eq. 18
    outside = (x < da) | (x > db)
    if outside.any():
        inside = da + rng.random(x.shape) * (db - da)
        x = np.where(outside, inside, x)  # Eq. 20
    return x


# %%
rng = np.random.default_rng(1)
spread = rng.uniform(-4, 4, (30, 2))
best_row = np.linalg.norm(spread - [0.5, -0.5], axis=1).argmin()
steps = {}
for title, spiders in {"around the origin": spread + 1, "away from it": spread + 5.5}.items():
    elite = np.tile(spiders[best_row], (len(spiders), 1))
    extremes = spiders.min(axis=0), spiders.max(axis=0)
    steps[title] = elite, opposites(elite, *extremes, rng), extremes
caption = """The opposites of the best spider, for the same colony in two places. The step depends on where the
    origin (+) is."""
report.figure("operator", drawings.elite_opposites(steps), caption)
directions = [np.linalg.matrix_rank(opposed - opposed[0], tol=1e-9) for _, opposed, _ in steps.values()]
report.check("the opposites lie on a line around the origin, and not away from it", directions == [1, 2])

# %% [markdown]
# The factor $k$ scales towards the *origin*. Around the origin, the new points lie on a short line, which ends at the
# mirror image of the best spider. Away from it, many fall outside the extremes and become uniform draws.
#
# The paper has no listing of EOSSO, and does not say where the step sits. We let all spiders take it `after-mating`.
# Since section 3.2 presents it as a help to the females' search, the other likely place is `after-females`, for them
# alone.


# %% tags=["method"]
def plain_eosso(
    search,
    pop_size=50,
    host="released",
    step="after-mating",
    refresh=50,
    operator=opposites,
):
    """SSO with elite opposition."""
    move_females, move_males, brood = HOSTS[host]
    colony = Colony(search, pop_size, host)  # steps 1-2
    pop, Nf = colony.pop, colony.Nf

    def oppose(rows):
        """The first `rows` spiders each try an opposite."""
        e = np.tile(pop.best, (rows, 1))
        opposed = search.evaluate(operator(e, da, db, search.rng))
        pop[:rows] = pop[:rows].keep_better(opposed, ties=False)

    for share in search.iterations():  # step 7
        if search.nit % refresh == 0:
            da, db = pop.x.min(axis=0), pop.x.max(axis=0)  # Eq. 19
        move_females(search, colony, share)  # step 4
        if step == "after-females":
            pop[:Nf] = search.evaluate(pop.x[:Nf])
            oppose(Nf)
            move_males(search, colony, share)  # step 5
            pop[Nf:] = search.evaluate(pop.x[Nf:])
        else:
            move_males(search, colony, share)  # step 5
            pop[:] = search.evaluate(pop.x)
        young = search.evaluate(brood(search, colony))  # step 6
        replace_worst(pop, young)
        if step == "after-mating":
            oppose(pop_size)


# %% [markdown]
# ### Another interpretation: elite bounds
#
# Eq. 19 does not say over which spiders it takes the extremes. If they are taken over the elite alone, and the elite is
# the best point so far, then $da = db = e$ at each refresh, and Eq. 18 becomes
#
# $$x^* = (2k - 1)\,e.$$
#
# That is no longer a mirror: it shrinks the best point towards the origin. Eq. 20 has to go too, since it would put
# every such point back on $e$. We call this *elite bounds*. It departs from the text, which names Eq. 20 and views the
# elite as a member of the colony, but [it fits the paper's numbers](#what-fits-the-eosso-column).


# %% tags=["method"]
def plain_elite_bounds(search, pop_size=50, refresh=50):
    """EOSSO with Eq. 19 over the elite alone, and without Eq. 20."""
    colony = Colony(search, pop_size, "released")
    pop = colony.pop
    for share in search.iterations():
        if search.nit % refresh == 0:
            da = db = search.best_x  # Eq. 19
        released_females(search, colony, share)
        released_males(search, colony, share)
        pop[:] = search.evaluate(pop.x)
        young = search.evaluate(released_brood(search, colony))
        replace_worst(pop, young)
        k = search.random(pop_size, 1)
        x = k * (da + db) - search.best_x  # Eq. 18
        pop[:] = pop.keep_better(search.evaluate(x), ties=False)


# %% [markdown]
# ### The same points as the library
#
# The tables come from the library's compiled versions, which are much faster. With the same seed they try the same
# points as the code above, up to rounding:

# %%
same_points(plain_sso, "sso")
same_points(plain_eosso, "eosso")
same_points(plain_eosso, "eosso", host="printed", step="after-females")
same_points(plain_elite_bounds, elite_bounds)

# %% [markdown]
# ## Your own experiment
#
# Does the factor $k$ matter? The operator below leaves it out, so that every spider tries the plain mirror image of the
# elite. It leaves out the redraw of Eq. 20 too. Edit its line and run these two cells again. The other two columns come
# from the stored runs.


# %% tags=["example"]
def my_opposites(e, da, db, rng):
    return da + db - e  # Eq. 18 with k = 1


# %% tags=["example"]
mine = oblcore.rerun(
    "eosso",
    algorithms="EOSSO,SSO",
    functions="F1,F9",
    runs=5,
    add={"mine": ("eosso", {"operator": my_opposites})},
    stored=True,
)
report.show_rerun(mine)

# %% [markdown]
# To try an edit to any other line above, such as the females' move, give `add={"mine": plain_eosso}`. The plain loops
# are slow, so put `max_iter=30` in place of `stored=True`. The parameters cell of this notebook and
# `./run snakemake --cores all eosso --config dim=10 shift=0.1` take
# [the same arguments](../docs/workflow.md#your-own-experiment).

# %% [markdown]
# ## Protocol
#
# ### Tables 1-3: the functions

# %%
GROUPS = {"unimodal": range(1, 8), "multimodal": range(8, 14), "fixed-dimension multimodal": range(14, 24)}
groups = {title: [f"F{k}" for k in numbers] for title, numbers in GROUPS.items()}
problems = report.experiments["main"].problems()
described = paper_tables.function_table(problems, report.experiments["main"].dim)
described = formulas.with_formulas(described, problems)
say(f"The formulas are those that our code computes. {formulas.KEY}")
for number, (title, members) in enumerate(groups.items(), 1):
    table = described[described.index.isin(members)]
    caption = f"The paper's Table {number}: the {title} functions, with their boxes and minima."
    report.table(f"table_{number}", table, caption=caption, shown=table.drop(columns="type", errors="ignore"))

# %% [markdown]
# ### The algorithms
#
# Besides SSO, the [rivals](../docs/glossary.md#algorithms) are the artificial bee colony (ABC), the bat algorithm (BA),
# the dragonfly algorithm (DA) and GGSA, which we take for the gravitational search algorithm (GSA) guided by the best
# point.

# %%
report.settings_table("settings", "main")

# %% [markdown]
# ### Where we chose, or differ from the paper
#
# - **SSO** follows its authors' released code, because the paper's SSO column matches that code, and not the paper's
#   own equations. We try both below.
# - **The new step** sits after mating. We try the other likely place below.
# - **No other opposition.** Section 3.1 also describes an opposed start and generation jumping (Eq. 16-17). We read
#   them as background and leave them out, since section 3 announces one addition to SSO.
# - **The rivals** have their authors' default settings, since the paper gives none. It never says what GGSA is: ours is
#   **reconstructed**, and we add plain GSA beside it.
# - **The budget** is in iterations, as in the paper. In those, EOSSO evaluates about 1.7 times as many points as SSO,
#   and over twice as many as the other rivals.
# - **Three boxes differ.** The paper's box for F19, $[1, 3]$, excludes the minimum that it reports. For F14 it has
#   $\pm 65$, and for F17 $[-5, 5]^2$, which holds one of the three minima and so need not be a slip. We keep the usual
#   boxes.
# - **Some formulas differ.** F6 is printed with brackets that may mean rounding down. We do not round, since its
#   printed results for ABC, SSO and EOSSO are not whole numbers. In our text copy, F7 and F12-F14 differ from the usual
#   forms in a power, a factor or an index. We use the usual forms.
# - **The printed numbers** are cut off, not rounded, so we allow a whole unit in their third digit.

# %%
evaluations = main.runs.groupby("algorithm").evaluations.mean()
cost = evaluations.EOSSO / evaluations.drop("EOSSO")
report.check("EOSSO evaluates 1.7 times as many points as SSO", abs(cost.SSO - 1.7) < 0.05)
report.check("it evaluates over twice as many as the others", cost.drop("SSO") > 2)
report.check("the paper's SSO column matches the released code", report.agreeing("SSO") > 0.9)

# %% [markdown]
# ## Tables 4-6: results

# %%
for number, (title, members) in enumerate(groups.items(), 4):
    caption = f"The paper's Table {number}: final values on the {title} functions."
    own = main.where(function=members)
    report.paper_table(f"table_{number}", own.runs, compared, ["best", "worst", "mean", "std"], caption)

# %% [markdown]
# ### The SSO and EOSSO rows look like single runs
#
# Thirty independent runs that end away from the minimum seldom agree to three digits, unless one trap catches them all.
# Yet in many of the paper's rows for SSO and EOSSO, the best run equals the worst.

# %%
cells = compared.pivot(index=["algorithm", "function"], columns="statistic", values=["published", "ours"])
best = cells.xs("best", axis=1, level="statistic")
worst = cells.xs("worst", axis=1, level="statistic")
minima = (main.runs.value - main.runs.error).groupby(main.runs.function).median()
minimum = minima[cells.index.get_level_values("function")].to_numpy()
equal = (best - worst).abs() <= 1e-3 * worst.abs()
solved = np.isclose(best, minimum[:, None], rtol=1e-2, atol=0)
frozen = (equal & ~solved).groupby("algorithm").sum().rename_axis(columns=None)
caption = """The functions on which the best and the worst run are equal to three digits, though more than 1%
    from the minimum, in the paper and in our runs."""
report.table("identical_runs", frozen, caption=caption)
frozen_rows = frozen.published[["SSO", "EOSSO"]]
report.check("many printed rows of SSO and EOSSO look like single runs", frozen_rows >= 10)
report.check("none of our rows does", frozen.ours == 0)

# %% [markdown]
# SSO's released code resets the random generator each time it starts, which would make every run the same. So we judge
# such a row as one sample, counted once. We do not compare its standard deviation, and test the paper's claim of
# stability on our own runs instead.

# %%
impossible = compared[compared.reason.str.startswith("impossible")].groupby("algorithm").function.unique()
places = "; ".join(f"{algorithm} on {listed(names)}" for algorithm, names in impossible.items())
say(f"""Nor do we judge numbers that contradict their own row, such as a best run above the worst: {places or "none"}.
    The slip may be the paper's, or that of our text copy.""")

# %% [markdown]
# ## Figures 1-10: convergence
#
# The paper plots the best value against the iteration, on ten functions. Our lines are medians over the runs, in a band
# between the quartiles. The dashed line is EOSSO with [elite bounds](#another-interpretation-elite-bounds). Where a
# line leaves through the bottom, it goes on falling or has reached exactly 0.

# %%
PLOTTED = ["F1", "F4", "F7", "F9", "F10", "F11", "F16", "F18", "F19", "F23"]
six = main.where(algorithm=["ABC", "BA", "GGSA", "DA", "SSO", "EOSSO"])
fitted = results.where(experiment="elite_bounds")
plotted = six.where(function=main.among(PLOTTED))
numbers = {function: number for number, function in enumerate(PLOTTED, 1) if function in main.functions}
names = described.get("name", {})
titles = {function: f"{function}: {names[function]}" if function in names else function for function in main.functions}

for function, number in numbers.items():
    title = f"Fig. {number}. {titles[function]}"
    caption = f"The paper's Figure {number}: the best value so far on {function}."
    until = np.inf
    if function in ("F16", "F18", "F19"):
        until = 150
        caption += " We show the start only, since the lines then merge."
    figure = drawings.evolution(six.where(function=function), fitted.where(function=function), title, until)
    report.figure(f"figure_{number}", figure, caption)

# %% [markdown]
# Where the minimum is not 0, values hide how close the algorithms come to it. Errors on a logarithmic axis show that.

# %%
panels = [titles[function] for function in plotted.functions]
figure = drawings.titled(paper_plots.convergence(plotted, "iteration", columns=2), panels)
caption = """Our own view of Figures 1-10: median errors with their quartiles. A curve that leaves through the bottom
    has reached exactly 0."""
report.figure("figure_1_to_10", figure, caption)

# %% [markdown]
# ## Figures 11-20: final values
#
# The paper shows the spread of the final values on the same functions. Each box spans the quartiles, and a cross is an
# outlier, more than 1.5 box lengths outside. The paper calls these figures an analysis of variance (ANOVA), and its
# text reports no statistic. Ours is in each caption; it says only whether the six algorithms share one mean.

# %%
for function, number in numbers.items():
    own = six.where(function=function).runs
    values = {name: each.value.to_numpy() for name, each in own.groupby("algorithm", sort=False)}
    anova = f_oneway(*values.values())
    caption = f"""The paper's Figure {number + 10}: the final values on {function}. One-way ANOVA gives
        F = {anova.statistic:.3g} and p = {anova.pvalue:.1g}."""
    values["EOSSO (elite bounds)"] = fitted.where(function=function).runs.value.to_numpy()
    figure = drawings.variance(values, f"Fig. {number + 10}. {titles[function]}")
    report.figure(f"figure_{number + 10}", figure, caption)

# %% [markdown]
# On a linear axis the worst algorithm flattens the others. Errors on a logarithmic axis tell them apart.

# %%
figure = drawings.titled(paper_plots.boxes(plotted), panels)
caption = """Our own view of Figures 11-20: final errors, with a dot for each run. An error of exactly 0 is drawn on
    the lower edge."""
report.figure("figure_11_to_20", figure, caption)

# %% [markdown]
# ## Why the columns differ

# %%
report.explained()

# %% [markdown]
# ### What fits the EOSSO column
#
# We first try the obvious interpretations on four functions: SSO as released and as printed, each with the new step in
# both likely places. None comes near the printed precision. The table also shows that the paper's SSO column belongs to
# the released code, so our verdicts use that. On the printed equations the new step helps far more: on F1, by eight
# orders of magnitude.

# %%
readings = results.where(experiment="readings")
printed_means = published.printed_table("eosso")
tried = {name: statistics.by_cell(readings.runs, name).T for name in ("median", "best")}
tried["published"] = printed_means.reindex(index=readings.functions, columns=["SSO", "EOSSO"]).T
caption = """The median and the best error under each interpretation, above the paper's means. The rows marked
    `printed` are our runs of the paper's equations."""
report.table("readings", pd.concat(tried).rename_axis(["statistic", "algorithm"]), caption=caption)
report.confirm(
    {
        "no obvious interpretation nears the printed precision": lambda: tried["best"].F1 > 1e-20,
        "the paper's SSO column is nearer to the released code": lambda: (
            (tried["median"].loc["SSO"] - tried["published"].loc["SSO"]).abs()
            < (tried["median"].loc["SSO (printed)"] - tried["published"].loc["SSO"]).abs()
        ),
    }
)

# %% [markdown]
# [Elite bounds](#another-interpretation-elite-bounds), which reads Eq. 19 differently and drops Eq. 20, does reach that
# precision. We found it by searching for a fit, so it shows what could give the column, and not what the authors ran.

# %%
own = compared.query("algorithm == 'EOSSO' and statistic == 'mean'").set_index("function")
own = own[own.index.isin(groups["unimodal"] + groups["multimodal"])]
caption = """EOSSO's printed means on F1-F13, beside ours as we read the paper (`ours`) and with elite bounds
    (`fitted`)."""
report.table("elite_bounds", own[["published", "ours", "verdict", "fitted", "fitted_verdict"]], caption=caption)
say(f"""This interpretation {report.fit("elite bounds", "EOSSO")}.""")
report.confirm({"elite bounds fits the printed column": lambda: report.kept("elite bounds", "EOSSO")})

# %% [markdown]
# If the step only shrinks towards the origin, its precision should vanish when the minimum moves. We move it by a
# tenth of the range on four functions, for both forms of EOSSO.

# %%
BOUNDS = "EOSSO (elite bounds)"
as_read = readings.where(algorithm=["SSO", "EOSSO"]).runs
with_bounds = fitted.where(function=readings.functions).runs.assign(algorithm=BOUNDS)
by_place = {
    "centred": pd.concat([as_read, with_bounds]),
    "shifted": results.where(experiment=["shifted", "elite_bounds_shifted"]).runs,
}
medians = {place: statistics.by_cell(each, "median") for place, each in by_place.items()}
caption = """Median errors with the minimum at or near the origin, and away from it. The extreme precision vanishes
    when it moves."""
report.table("shifted", pd.concat(medians, names=["optimum"]), caption=caption)
report.confirm(
    {
        "the precision of elite bounds vanishes when the minimum moves": lambda: (
            medians["shifted"][BOUNDS] > medians["shifted"].SSO / 10
        )
    }
)

# %% [markdown]
# Most of the gain over SSO goes with it.

# %%
pairs = [("EOSSO", "SSO"), (BOUNDS, "SSO")]
tallies = {place: statistics.tallies(each, pairs)["Holm-corrected"] for place, each in by_place.items()}
caption = "Wins, ties and losses against SSO on those four functions, by Holm-corrected rank-sum tests."
report.table("shifted_wins", pd.DataFrame(tallies), caption=caption)
centred_gain = score(by_place["centred"], BOUNDS, "SSO")
shifted_gain = score(by_place["shifted"], BOUNDS, "SSO")
report.check("most of the gain over SSO goes when the minimum moves", 2 * shifted_gain.wins < centred_gain.wins)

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
    - **GGSA.** Plain GSA {report.fit("plain GSA", "GGSA")}.""")
report.check("another setting fits the ABC column better", report.kept("early abandonment", "ABC"))
report.check("another setting fits the BA column better", report.kept("random walk", "BA"))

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
#
# The paper claims accuracy, speed and stability. We judge each claim twice: for EOSSO as we read it, and with elite
# bounds, which fits its column. A claim to be the best is judged against the four rivals that we could identify. The
# same claim with GGSA among them is set apart, since our GGSA may not be the paper's. The paper names no measure
# for "comparable", for speed or for outliers, and we chose ours after seeing the runs.

# %%
rivals = six.runs[six.runs.algorithm != "EOSSO"]
forms = {None: six, "elite bounds": Results(pd.concat([rivals, fitted.runs]), results.records)}
ON = {None: ["main"], "elite bounds": ["main", "elite_bounds"]}


def leads(table):
    """Whether EOSSO has the lowest entry of each row to three digits, and whether it has that alone."""
    lowest = paper_tables.lowest(table)
    leading = lowest.get("EOSSO", pd.Series(False, lowest.index))
    return leading, leading & (lowest.sum(axis=1) == 1)


def claim_lowest(what, measure, named, source):
    """Judge that EOSSO has the lowest `measure` on the named functions, and give its counts against four rivals."""
    counts = {}
    for interpretation, form in forms.items():
        table = measure(form).filter(named, axis=0)
        fields = {"of five, without GGSA": table.drop(columns="GGSA", errors="ignore"), "of all six": table}
        for words, field in fields.items():
            leading, alone = leads(field)
            count = {"lowest": leading.sum(), "tied": leading.sum() - alone.sum()}
            counts.setdefault(interpretation, count)
            report.count_claim(
                f"{what} {words}",
                len(named),
                count["lowest"],
                len(table),
                f"{count['tied']} of them tied" if count["tied"] else "",
                source=source,
                on=ON[interpretation],
                reconstructed=field is table,
                interpretation=interpretation,
            )
    return counts


# %% [markdown]
# ### Accuracy
#
# Section 5 names 19 functions on which EOSSO is the best: all but F6, F8, F12 and F13. We compare means to three
# digits, as its tables do, and count a tie in its favour, as its text does.

# %%
NAMED = [f"F{k}" for k in range(1, 24) if k not in (6, 8, 12, 13)]
what = "Named functions on which EOSSO has the lowest mean"
lowest_means = claim_lowest(what, lambda form: statistics.mean_values(form.runs), NAMED, "section 5")
leading, alone = leads(printed_means.loc[NAMED])
say(f"""In the paper's own tables, EOSSO's mean is the lowest alone on {alone.sum()} of the 19, and tied on
    {leading.sum() - alone.sum()}. On {listed(leading.index[~leading])} it is not the lowest.""")

# %% [markdown]
# For the multimodal functions, section 5 says the same of the best and the worst run. We count that as one claim with
# the mean, and give the numbers for all 19 here.

# %%
rows = {}
for interpretation, form in forms.items():
    own = form.runs[form.runs.function.isin(NAMED) & (form.runs.algorithm != "GGSA")]
    tables = {name: own.pivot_table("value", "function", "algorithm", aggfunc=name) for name in ("min", "mean", "max")}
    rows[BOUNDS if interpretation else "EOSSO"] = [leads(table)[0].sum() for table in tables.values()]
table = pd.DataFrame.from_dict(rows, orient="index", columns=["best run", "mean", "worst run"])
caption = "On how many of the named functions EOSSO has the lowest value of five algorithms, ties included."
report.table("lowest_values", table.rename_axis("algorithm"), caption=caption)

# %% [markdown]
# EOSSO improves on its parent under both interpretations. Only with elite bounds does it reach the exact minimum of F9
# and F11, as the paper says that it does.

# %%
zeros = {}
for interpretation, form in forms.items():
    about = {"on": ON[interpretation], "interpretation": interpretation}
    duels = statistics.duels(form.runs, "EOSSO", "SSO")
    report.gain_claim("EOSSO improves on SSO, at equal iterations", "yes", duels, source="abstract, section 5", **about)
    zero = form.where(algorithm="EOSSO", function=["F9", "F11"]).runs.value == 0
    zeros[interpretation] = zero
    ours = f"in {zero.sum()} of {len(zero)} runs"
    claim = "It reaches exactly 0 on F9 and F11"
    report.claim(claim, "in every run", ours, zero.all(), zero.any(), source="section 5", **about)

# %% [markdown]
# The conclusion claims less: that over the 23 functions EOSSO is better than its rivals or comparable with them. We
# take it to be so against a rival unless it has more significant losses than wins. The tests are on values rounded to
# three digits, so that a difference that the paper's tables could not show is no loss. The claim holds in part if that
# is true for at least half of the rivals. Our ABC and BA do not match the paper's, so the table also has the settings
# that fit their columns.

# %%
refitted = {"impatient_bees": "ABC (early abandonment)", "bat_walk": "BA (random walk)"}
others = pd.concat([results.where(experiment=title).runs.assign(algorithm=name) for title, name in refitted.items()])
against = {}
for interpretation, form in forms.items():
    everyone = pd.concat([form.runs, others])
    rounded = everyone.assign(error=[float(f"{value:.3g}") for value in everyone.value])
    opponents = [name for name in everyone.algorithm.unique() if name != "EOSSO"]
    against[interpretation] = {name: score(rounded, "EOSSO", name) for name in sorted(opponents)}
columns = {"EOSSO": against[None], BOUNDS: against["elite bounds"]}
table = pd.DataFrame({name: {rival: str(each) for rival, each in own.items()} for name, own in columns.items()})
caption = "Wins, ties and losses over the functions, by Holm-corrected rank-sum tests on values to three digits."
report.table("rivals_wins", table.rename_axis("against"), caption=caption)

# %%
for interpretation, scores in against.items():
    for field in ["ABC", "BA", "DA", "SSO"], ["GGSA"]:
        own = {name: scores[name] for name in field if name in scores}
        comparable = [each.wins >= each.losses for each in own.values()]
        report.claim(
            f"It is better than or comparable with {listed(field)}",
            "yes",
            "win/tie/loss " + ", ".join(f"{each} against {name}" for name, each in own.items()),
            all(comparable),
            2 * sum(comparable) >= len(comparable),
            source="section 6",
            on=ON[interpretation],
            reconstructed=field == ["GGSA"],
            interpretation=interpretation,
        )

# %% [markdown]
# ### Speed
#
# The paper reads speed off Figures 1-10, by iteration, and names it apart from the final precision. So we take the area
# under each run's curve on a linear axis, which is small if the error falls early and hardly depends on the last
# digits. The algorithm with the lowest median area is the fastest.


# %%
def areas(form, axis="iteration", logarithmic=False):
    """The runs of Figures 1-10, each with the mean height of its curve as its error."""
    own = form.where(function=plotted.functions)
    first = own.extent(axis)[0]
    last = min(own.records[index]["curve"][axis][-1] for index in own.runs.index)  # which every run reaches
    heights = own.curves(np.linspace(first, last, 1000), axis)
    if logarithmic:
        heights = np.log10(heights.clip(min=statistics.SOLVED))
    return own.runs.assign(error=heights.mean(axis=1))


def median_areas(form, **measure):
    return statistics.by_cell(areas(form, **measure), "median")


speeds = median_areas(six)
speeds[BOUNDS] = median_areas(forms["elite bounds"]).get("EOSSO")
caption = "The mean error over the iterations of a run, as the median of the runs. The lower, the faster."
report.table("speed", speeds, caption=caption)

# %%
fastest = claim_lowest("Functions of Figs. 1-10 on which it converges fastest", median_areas, PLOTTED, "section 5")
for interpretation, form in forms.items():
    duels = statistics.duels(areas(form), "EOSSO", "SSO")
    faster = leads(median_areas(form).filter(["EOSSO", "SSO"]))[1].sum()
    claim = "Functions of Figs. 1-10 on which it converges faster than SSO"
    about = {"source": "abstract, section 5", "on": ON[interpretation], "interpretation": interpretation}
    report.count_claim(claim, len(PLOTTED), faster, len(duels), duels=duels, **about)

# %% [markdown]
# We know the paper's figures from their captions only, so their axes may be logarithmic. How much does the measure
# matter? A logarithmic axis rewards precision as well. Counting evaluations takes away what EOSSO gains by trying more
# points in an iteration.

# %%
MEASURES = {
    "linear, by iteration": {},
    "logarithmic, by iteration": {"logarithmic": True},
    "linear, by evaluation": {"axis": "evaluations"},
    "logarithmic, by evaluation": {"axis": "evaluations", "logarithmic": True},
}
rows = {}
for interpretation, form in forms.items():
    for words, measure in MEASURES.items():
        heights = areas(form, **measure)
        table = statistics.by_cell(heights, "median")
        rows[BOUNDS if interpretation else "EOSSO", words] = {
            "fastest of five": leads(table.drop(columns="GGSA", errors="ignore"))[0].sum(),
            "fastest of six": leads(table)[0].sum(),
            "against SSO": str(score(heights, "EOSSO", "SSO")),
        }
caption = """On how many of the ten functions EOSSO is the fastest, without and with GGSA, and its wins, ties and losses
    against SSO, under four measures. Logarithms stop at an error of 1e-8. The verdicts use the first measure."""
table = pd.DataFrame.from_dict(rows, orient="index").rename_axis(["algorithm", "area"])
report.table("speed_measures", table, caption=caption)
fastest_by_measure = table.loc["EOSSO", "fastest of five"]
say(f"""As we read it, EOSSO is the fastest of five on {fastest_by_measure.min()} to {fastest_by_measure.max()}
    functions. No measure gives it more than the one that we judge by.""")
report.check("our measure of speed is the kindest to EOSSO", fastest_by_measure <= fastest_by_measure.iloc[0])

# %% [markdown]
# ### Stability
#
# Section 5 says that EOSSO has the lowest standard deviation on the seven unimodal functions, on F9-F11 and on F14-F23,
# and the fewest outliers in Figures 11-20. A further sentence there concedes a larger one than SSO's somewhere, but
# names no function in our text copy.


# %%
def spreads(form):
    return statistics.by_cell(form.runs, "std")


def outliers(values):
    lower, upper = np.quantile(values, [0.25, 0.75])
    reach = 1.5 * (upper - lower)
    return ((values < lower - reach) | (values > upper + reach)).sum()


def outlier_counts(form):
    return form.runs.pivot_table("value", "function", "algorithm", aggfunc=outliers)


NAMED_MULTIMODAL = [name for name in NAMED if name not in groups["unimodal"]]
what = "Unimodal functions on which it has the lowest spread"
unimodal = claim_lowest(what, spreads, groups["unimodal"], "section 5")
what = "Named multimodal functions on which it has the lowest spread"
multimodal = claim_lowest(what, spreads, NAMED_MULTIMODAL, "section 5")
what = "Functions of Figs. 11-20 on which it has the fewest outliers"
fewest = claim_lowest(what, outlier_counts, PLOTTED, "section 5")
say(f"""Of five algorithms, EOSSO has the lowest spread on {unimodal[None]["lowest"]} of the unimodal functions and on
    {multimodal[None]["lowest"]} of the named multimodal ones. It has the fewest outliers in {fewest[None]["lowest"]} of
    the figures.""")

# %% [markdown]
# ### The verdicts
#
# The paper also says that the step makes the colony more diverse. It gives no measure of that, and we do not judge it.

# %%
report.claims()

# %% [markdown]
# All of this is at equal iterations, and mostly with the minimum at or near the centre of the box.
# [The opposition study](06_opposition.ipynb) moves it, and gives EOSSO and SSO the same number of evaluations. There
# EOSSO is behind SSO.

# %%
gain = score(main.runs, "EOSSO", "SSO")
means = lowest_means[None]
counted = report.read("eosso", "claims").query("not reconstructed")
held = (counted[["verdict", "verdict_fitted"]] == "holds").sum()
report.check("EOSSO beats SSO at equal iterations", gain.wins > gain.losses)
report.check("as we read it, EOSSO reaches no exact 0", ~zeros[None])
report.check("with elite bounds it always does", zeros["elite bounds"])
report.abstract(f"""**The claim.** Trying the opposite of the best spider makes social spider optimisation (SSO) the
    best of six optimisers on {len(NAMED)} of 23 test functions, and also the fastest and the most stable.

    **Our verdict.** EOSSO does improve on SSO: it wins on {gain.wins} functions and loses on {gain.losses or "none"},
    with {cost.SSO:.1f} times the evaluations. Against the four rivals that we could identify, it has the lowest mean on
    {means["lowest"]} of the {len(NAMED)} functions, {means["tied"]} of them ties. It is the fastest on
    {fastest[None]["lowest"]} of the {len(PLOTTED)} plotted ones by the kindest of our four measures. But it is far from
    the printed precision, and [at equal cost with the minimum off the centre](06_opposition.ipynb) it is behind SSO.

    That precision, with its exact zeros, fits another interpretation, which reads Eq. 19 differently and drops Eq. 20.
    With it, {held.verdict_fitted} of the {len(counted)} claims hold in full, against {held.verdict} as we read the
    paper. But the step then only shrinks the best point towards the origin. When we move the minimum of four functions,
    the precision vanishes, and the wins over SSO fall from {centred_gain.wins} to {shifted_gain.wins}.

    The paper's tables cannot show stability. In {frozen_rows.sum()} of the {2 * len(main.functions)} rows of SSO and
    EOSSO the best run equals the worst, away from the minimum. SSO's released code would cause that, as it resets its
    random generator.""")

# %% [markdown]
# ## Index of the paper's tables and figures

# %%
items = {"Algorithm 1": "#algorithm-1-sso", "EOSSO (section 3.2)": "#the-method"}
items |= {f"Table {k}": f"table_{k}.csv" for k in range(1, 7)}
items |= {f"Figure {k}": f"figure_{k}.png" for k in range(1, 21)}
report.index(items)
