# %% [markdown]
# # Where does opposition pay?
#
# [The opposition study](06_opposition.ipynb) judges five methods as they were published, by their final results. That
# could be unfair to the two that do well there, CODE and DE-POB: a user would tune them, and may care for speed. CODE's
# paper claims faster convergence, while DE-POB's claims concern final values only. Both add a step to differential
# evolution (DE) that now and then tries a mirror image of the population, a *jump*. Here we tune them and DE with equal
# effort, and ask how many evaluations the jump saves, and why. [The glossary](../docs/glossary.md) explains our words.

# %% tags=["parameters"]
runs = None  # None keeps the protocol in config.yaml
seed = None
functions = None  # such as "F1,F5-F7"
max_evals = None
quick = False
output = None  # a folder; by default under results/
workers = -1
stored = True  # at the committed protocol, take the stored runs; False computes them

# %% tags=["setup"]
from functools import cache
from itertools import product

import numpy as np
import pandas as pd

from oblcore.experiments.results import Results
from oblcore.experiments.tuning import FINALISTS, Tuner
from oblcore.opposition import OPERATORS
from oblcore.replication import headlines, savings
from oblcore.replication.drawings import payoff as draw
from oblcore.replication.notebook import listed, say
from oblcore.replication.savings import BETTER, LEVEL, SUITES, WORSE, Course, cell_of
from oblcore.replication.study import Study
from oblcore.replication.variants.payoff import uncorrelated

study = Study.from_parameters("payoff", globals())

# %%
results = study.run()
by_title = {title: Results(own, results.records) for title, own in results.runs.groupby("experiment")}
rule = study.rule
CELLS = ["short", "middle", "large", "long"]
MARGIN = rule["margin"]

# %% [markdown]
# ## The measure
#
# We cut the budget of the better method until a run of it is as likely to lose to its rival as to win. The factor of
# that cut is the **saving**. A saving of 1.5 means that the rival needs 1.5 times as many evaluations, and one below 1
# is a loss. DE's first evaluations do not depend on its budget, so we read the cut off its convergence curves. L-SHADE
# plans its whole run from its budget, so we ran it anew at each cut.

# %%
say(f"""The rule was fixed before the runs that it judges. If the saving's 95% interval lies between {1 / MARGIN:g} and
    {MARGIN:g}, there is *no difference that matters*. Otherwise the method is *better* or *worse* if the interval lies
    above or below 1, and the comparison is *undecided* if it does not. A finding must also hold when either side takes
    its second-best setting, or else we say that it *depends on the tuning*. In the long runs the curves end flat,
    which makes the saving unstable. We judge those by the chance to win at the full budget, with a margin of
    {rule["chance_margin"]:g} around one half.""")


# %%
@cache
def courses(cell: str, name: str) -> list[Course]:
    """One for each of the algorithm's chosen settings."""
    titles = [cell + part for part in ("", "_lshade", "_reference", "_ladder", "_unbounded")]
    if cell == "short":
        titles += ["starts", "controls", "controls_again"]
    found = []
    for title, choice in product([title for title in titles if title in study.experiments], (1, 2)):
        experiment = study.experiments[title]
        own = by_title[title]
        if f"{name} {choice}" in experiment.algorithms:
            found.append(Course.from_curves(own.where(algorithm=f"{name} {choice}"), experiment.max_evals))
        elif cuts := [label for label in experiment.algorithms if label.startswith(f"{name} {choice} at ")]:
            found.append(Course.from_reruns({float(cut.split()[-1]): own.where(algorithm=cut) for cut in cuts}))
    return found


def judged(cell: str, method: str, rival: str) -> dict:
    pairings = [savings.saving(*pair) for pair in product(courses(cell, method), courses(cell, rival))]
    if cell in rule["by_chance"]:
        band = 0.5 - rule["chance_margin"], 0.5 + rule["chance_margin"]
        found = savings.finding([(each["chance_low"], each["chance_high"]) for each in pairings], band, even=0.5)
    else:
        found = savings.finding([(each["low"], each["high"]) for each in pairings], (1 / MARGIN, MARGIN))
    if found == LEVEL and cell not in rule["by_chance"]:
        if all(each["low"] > 1 for each in pairings):
            found += ", a small gain"
        elif all(each["high"] < 1 for each in pairings):
            found += ", a small loss"
    sizes = [each["saving"] for each in pairings]
    row = dict(cell=cell, method=method, rival=rival, finding=found if study.judged else "not judged")
    return row | pairings[0] | dict(lowest_pairing=min(sizes), highest_pairing=max(sizes))


# %%
METHODS = ["CODE", "DE-POB"]
ASKED = {
    "main": [(cell, m, "DE") for cell in CELLS for m in [*METHODS, "L-SHADE"] if (cell, m) != ("long", "DE-POB")],
    "mirror": [(cell, m, f"{m} matched") for cell in CELLS[:3] for m in METHODS],
    "transfer": [(f"{c}_{suite}", m, "DE") for c in CELLS[:2] for suite in ("bbob", "cec2014") for m in METHODS],
    "lshade": [("middle", f"L-SHADE + {jump}", "L-SHADE") for jump in ("centroid", "partial")],
    "lshade over code": [(cell, "L-SHADE", "CODE") for cell in CELLS],
    "starts": [("short", "opposed start", f"{start} start") for start in ("uniform", "sobol", "shrunken")],
    "instrument": [("short", "mirrored ES", "ES"), ("short", "ES again", "ES")],
    "reference": [(cell, "DE", "reference DE") for cell in CELLS[:2]],
}

# These were added after the rule was fixed.
LADDER_CELLS = ["short", "short_cec2022"]
CONTROLS = ["matched", "uncorrelated", "shuffled", "uniform"]
UNBOUNDED = [f"CODE {points} unbounded" for points in ("mirror", "matched", "uncorrelated")]
ADDED = {
    "transfer": [(cell_of(budget, "CEC-2022"), m, "DE") for budget in CELLS[:2] for m in METHODS],
    "ladder": [
        *((cell, f"CODE {control}", "DE") for cell in LADDER_CELLS for control in CONTROLS),
        *(("short", f"DE-POB {control}", "DE") for control in ("matched", "shuffled", "uniform")),
        *(("short", f"{m} {control}", "DE") for m in METHODS for control in ("copies", "without jumps")),
    ],
    "rungs": [
        ("short_cec2022", "CODE", "CODE matched"),
        *((cell, "CODE matched", f"CODE {control}") for cell in LADDER_CELLS for control in CONTROLS[1:]),
        ("short", "DE-POB", "DE-POB uniform"),
    ],
    "unbounded": [
        *((cell, "CODE", UNBOUNDED[0]) for cell in LADDER_CELLS),
        *((cell, name, "DE") for cell in LADDER_CELLS for name in UNBOUNDED),
    ],
}

rows = []
for added, questions in (False, ASKED), (True, ADDED):
    for question, comparisons in questions.items():
        rows += [judged(*each) | {"question": question, "added": added} for each in comparisons]
table = pd.DataFrame(rows)
study.save("savings", table)
found = table.set_index(["cell", "method", "rival"]).sort_index()


def task(cell: str) -> str:
    experiment = study.experiments[cell]
    return f"{experiment.dim} variables, {experiment.max_evals:,} evaluations"


def saved(cell: str, method: str, rival: str = "DE") -> str:
    row = found.loc[cell, method, rival]
    return f"{row.saving:.2f} ({row.low:.2f} to {row.high:.2f})"


def show_savings(name: str, panels: dict[str, pd.DataFrame], label: str, caption: str) -> None:
    study.figure(name, draw.savings(panels, label, MARGIN), caption)


def asked(question: str) -> pd.DataFrame:
    return table[table.question == question]


# %% [markdown]
# ## Do CODE and DE-POB save evaluations?
#
# We try four tasks on functions of the CEC-2017 suite: a *short* and a *middle* budget in 30 variables, a *large*
# problem in 100, and a *long* run in 10. L-SHADE, a well-known adaptive DE without opposition, shows what else the
# same effort could buy.

# %%
panels = {f"{cell}: {task(cell)}": rows for cell, rows in asked("main").groupby("cell", sort=False)}
caption = """The saving over tuned DE on CEC-2017: opposition pays at the short budget, and L-SHADE pays more on every
    task. Thick bars are 95% intervals over the runs. Thin ones are over the functions, and say how much the result
    depends on which functions we chose. A saving is too small to matter if its whole thick bar lies in the grey band.
    The long task is judged by the chance to win."""
show_savings("savings", panels, "{method}", caption)

# %%
large = found.loc["large", "CODE", "DE"]
others = asked("main").query("cell != 'short' and method != 'L-SHADE'")
say(f"""**On this suite and at the short budget, CODE's saving is {saved("short", "CODE")}, and DE-POB's
    {saved("short", "DE-POB")}.** On its other tasks neither has a lead that holds for all four pairings of the two
    sides' two best settings. In 100 variables, for example, CODE's saving lies between {large.lowest_pairing:.2f} and
    {large.highest_pairing:.2f}, depending on the pairing. That is no proof that there is no gain there, only that a
    user cannot count on one.""")
study.check("neither has a dependable lead on CEC-2017's other tasks", others.finding != BETTER)

# %% [markdown]
# ## Each method over four suites
#
# We tuned on the functions that also judge, with other seeds, so the settings might suit only those. Here they run
# unchanged on three other suites, with 100 evaluations per variable (*short*) and with 1000 (*middle*). *We added
# CEC-2022 after the rule was fixed and the other results were known.*

# %%
BUDGETS = {"short": "100 evaluations per variable", "middle": "1000 evaluations per variable"}


def over_suites(method: str, budget: str) -> pd.DataFrame:
    rows = [found.loc[cell_of(budget, suite), method, "DE"] for suite in SUITES]
    return pd.DataFrame(rows).assign(method=method, suite=list(SUITES)).set_index("suite", drop=False)


panels = {f"{m}, {BUDGETS[budget]}": over_suites(m, budget) for m in METHODS for budget in BUDGETS}
caption = """Each method's saving over tuned DE on four suites. CODE saves on short runs, and hardly on longer ones.
    DE-POB's saving depends on the suite, and is largest on longer runs of CEC-2014, the suite of its paper."""
show_savings("transfer", panels, "{suite}", caption)

# %%
summary = pd.DataFrame({(m, b): over_suites(m, b).saving for m in METHODS for b in BUDGETS}).T
summary = summary.rename_axis(index=["method", "budget"], columns=None)
summary["geometric mean"] = np.exp(np.log(summary).mean(axis=1))
caption = "The same savings as numbers, with their geometric mean over the suites."
study.table("suites", summary.round(6), caption=caption, shown=summary.map("{:.2f}".format))

# %%
mean = summary["geometric mean"]
clear = over_suites("CODE", "short").query("finding == @BETTER").suite
say(f"""**CODE saves evaluations on short runs, and has no dependable gain on longer ones.** Over the four suites its
    mean saving is {mean["CODE", "short"]:.2f} at the short budget, and {mean["CODE", "middle"]:.2f} at the middle one.
    The short gain is clear on {listed(clear)}.

    **DE-POB's gain depends on the suite, and does not fade with the budget.** Its means are
    {mean["DE-POB", "short"]:.2f} and {mean["DE-POB", "middle"]:.2f}. Its largest saving,
    {saved("middle_cec2014", "DE-POB")}, is at the middle budget on its own paper's suite. It has
    {saved("middle", "DE-POB")} on the functions that both sides were tuned for. So its jump may make a setting more
    robust on new problems; we did not design the study to test that.""")
study.check_all(headlines.of_savings(table))

# %% [markdown]
# ## Why does the mirror help?
#
# CODE's jump sends each member $x$ to $2m - x$, where $m$ is the population's mean. The images have the same mean as
# the population, and the same covariance, since $(2m - x) - m = -(x - m)$. So a population that lies along a valley
# gets new points along that valley, and no matrix has to be estimated. None of the five papers makes this point.
#
# Is that the cause? We replaced the images with points that share less and less with the population, and left CODE's
# settings as they were. *This ladder of controls was added after the rule was fixed.* Before running it, we wrote down
# that we would credit the covariance only if `matched` saves more than `uncorrelated`, `shuffled` and `uniform`.
#
# | control | its points |
# |---|---|
# | `matched` | are Gaussian, with the population's mean and covariance |
# | `uncorrelated` | are the same, but fitted to shuffled points: the mean and variances stay, and the correlations go |
# | `shuffled` | deal each coordinate anew among the members, so no new value appears |
# | `uniform` | lie anywhere between the population's extremes |
# | `copies` | are the members themselves, so the jump only selects |

# %%
RUNGS = {
    "CODE": ("the mirror", OPERATORS["centroid"]),
    "CODE matched": ("matched", OPERATORS["matched"]),
    "CODE uncorrelated": ("uncorrelated", uncorrelated),
    "CODE shuffled": ("shuffled", OPERATORS["shuffled"]),
    "CODE uniform": ("uniform", OPERATORS["uniform"]),
}
by_suite = {
    suite: pd.DataFrame(found.loc[cell_of("short", suite), name, "DE"] for name in RUNGS)
    for suite in ("CEC-2017", "CEC-2022")
}
caption = """The more of the population's shape a jump's points keep, the more they save. Above, a population in a
    slanting valley and the points of one jump, as a sketch in two variables. Below, CODE's measured saving with such
    points at the short budget, with its 95% interval."""
study.figure("ladder", draw.ladder(dict(RUNGS.values()), by_suite), caption)


# %%
def both(method: str, rival: str = "DE") -> str:
    return listed(f"{found.saving[cell, method, rival]:.2f}" for cell in LADDER_CELLS)


say(f"""**The mirror helps CODE because its points are spread as the population is.** On CEC-2017 and CEC-2022, the
    mirror saves {both("CODE")} over DE. Gaussian points with the same mean and covariance save {both("CODE matched")},
    which is no different. Shuffled points save only {both("CODE shuffled")}, and uniform ones {both("CODE uniform")}.
    So random points from the same region are not enough.

    **The correlations are a part of it, but not all.** Without them, the Gaussian points still save
    {both("CODE uncorrelated")}. On CEC-2017, `matched` beats that control by
    {saved("short", "CODE matched", "CODE uncorrelated")}, and beats the other two as well, so our condition is met. On
    CEC-2022 the figure is {saved("short_cec2022", "CODE matched", "CODE uncorrelated")}, and it is not met: there the
    mean and the variances may suffice.

    **Selection alone does harm.** With `copies` the saving is {saved("short", "CODE copies")}, and with no jumps at all
    {saved("short", "CODE without jumps")}. The second figure also shows that CODE's settings are poor ones for plain
    DE, so every control starts with a handicap.""")
study.check_all(headlines.of_ladder(table))
rungs = asked("rungs").query("method == 'CODE matched'")
met = (rungs.finding == BETTER).groupby(rungs.cell).all()
study.check("our condition is met on CEC-2017 alone", met.to_dict() == {"short": True, "short_cec2022": False})
idle = [found.finding["short", f"CODE {control}", "DE"] for control in ("copies", "without jumps")]
study.check("CODE loses to DE with copies, and without jumps", idle == [WORSE, WORSE])

# %% [markdown]
# CODE draws a coordinate that leaves the population's extremes back towards the mean, and so do the two Gaussian
# controls. That pull could be the real cause. *After seeing the ladder,* we ran all three without it.

# %%
say(f"""**The pull is not the cause.** Without it the mirror saves {both(UNBOUNDED[0])}, `matched` {both(UNBOUNDED[1])}
    and `uncorrelated` {both(UNBOUNDED[2])}.""")
without_pull = asked("unbounded").query("method == 'CODE'")
study.check("CODE is level with itself without the pull", without_pull.finding.str.startswith(LEVEL))

# %% [markdown]
# ### DE-POB, and the longer budgets
#
# DE-POB takes an opposed coordinate only where it is nearer to the best point. Its controls offer other coordinates to
# that same choice.

# %%
steps = ["", " matched", " shuffled", " uniform", " copies", " without jumps"]
panels = {
    f"{m}: {task('short')}": table.set_index("method", drop=False)
    .query("cell == 'short' and rival == 'DE'")
    .loc[[m + step for step in steps]]
    for m in METHODS
}
caption = """Both ladders on CEC-2017. CODE needs points that are spread as its population is, while DE-POB does best
    with uniform ones."""
show_savings("ladders", panels, "{method}", caption)
say(f"""**The covariance does not explain DE-POB.** Its mirror saves {saved("short", "DE-POB")} over DE, and `matched`
    {saved("short", "DE-POB matched")}. Uniform coordinates save {saved("short", "DE-POB uniform")}. On this task, then,
    its gain does not need the mirror.""")
study.check("`matched` gives DE-POB no dependable gain", found.finding["short", "DE-POB matched", "DE"] != BETTER)

# %%
panels = {f"{cell}: {task(cell)}": rows for cell, rows in asked("mirror").groupby("cell", sort=False)}
caption = """Each method's saving over itself with `matched` points, on three tasks. Neither has a dependable lead,
    though at the middle budget DE-POB's best setting does much better with its mirror."""
show_savings("mirror", panels, "{method}", caption)
study.check("neither method has a dependable lead over `matched`", asked("mirror").finding != BETTER)

# %% [markdown]
# ## Does opposition improve a strong optimiser, or the start?
#
# We added CODE's jump (`centroid`) and DE-POB's (`partial`) to L-SHADE, and tuned the first population and the rate of
# jumps. Many papers also *start* from random points and their opposites. We compare such a start of 64 points with as
# many uniform points, Sobol points, and uniform points shrunk towards the middle of the box. Tuned DE takes over.

# %%
panels = {f"jumps in L-SHADE: {task('middle')}": asked("lshade"), f"DE's start: {task('short')}": asked("starts")}
caption = "On these tasks neither jump speeds up L-SHADE, and an opposed start is no better than the others."
show_savings("additions", panels, "{method} over {rival}", caption)
study.check("no jump improves L-SHADE", asked("lshade").finding != BETTER)
study.check("an opposed start is no better than the others", asked("starts").finding != BETTER)

# %% [markdown]
# ## Can this study find a gain at all?
#
# A measure that finds so little must show that it can find something. Mirrored sampling is known to give a small gain
# in a small evolution strategy (ES; Brockhoff et al. 2010), so it must come out above 1. The same strategy on other
# seeds must not differ from itself. And our tuned DE must be no worse than a good fixed setting, which we chose before
# these runs.

# %%
panels = {"the measure": asked("instrument"), "the tuning": asked("reference")}
caption = "The known gain is found, a method does not differ from itself, and the tuning finds a good DE."
show_savings("instrument", panels, "{method} over {rival} ({cell})", caption)
study.check("the measure finds a known gain", found.low["short", "mirrored ES", "ES"] > 1)
study.check("a method does not differ from itself", found.finding["short", "ES again", "ES"] == LEVEL)
study.check("the tuned DE is no worse than a good fixed setting", asked("reference").finding != WORSE)

# %% [markdown]
# ## The tuning
#
# DE has one good region of settings with a crossover rate $CR$ near 0, and another with $CR$ near 1. A cheap search
# lands in either by luck, and that luck could decide our verdict. The workflow therefore tunes in four steps, on seeds
# that the comparisons above do not use.

# %%
tuners = {name: Tuner(name, each, lambda t, _: by_title[t].runs) for name, each in study.protocol.tunings.items()}
rows = [
    {"cell": name.split("_")[0], "algorithm": label, "choice": choice, **tuner.chosen(label, choice)}
    | {"tuning_runs": tuner.effort(label)}
    for name, tuner in tuners.items()
    for label, choice in product(study.protocol.tunings[name].algorithms, (1, 2))
]
OPTIONS = ["pop_size", "F", "CR", "jump_rate"]
settings = pd.DataFrame(rows).sort_values("cell", key=lambda cells: cells.map(CELLS.index), kind="stable")
settings = settings.set_index(["cell", "algorithm", "choice"])[[*OPTIONS, "tuning_runs"]]
say(f"""1. Every setting of a grid of populations, mutation factors $F$ and crossover rates runs once on each function.
    2. Further rounds try neighbours, which vary the jump rate too: first of the best setting at each $CR$, then of the
       best two overall.
    3. The best {FINALISTS} run again several times, and only these new runs choose among them.
    4. While a chosen value is the highest or lowest tried, the next one beyond it joins the finalists.""")
caption = """The best and the second-best setting of each algorithm on each task. DE, CODE and DE-POB had the
    same number of tuning runs. L-SHADE had fewer, since it adapts all but its first population by itself."""
study.table("settings", settings, 4, caption=caption, shown=settings.rename_axis(index={"cell": "task"}))

# %% [markdown]
# ## Limits
#
# - The functions are benchmarks in a box. The thin bars and the other suites show how much the saving varies with the
#   problem.
# - The controls were not tuned on their own, which favours the mirror. The ladder ran at the short budget only.
# - The tuning's grid starts from one jump rate, 0.1, which all four choices for the short task kept. The two methods
#   may be undertuned.
# - L-SHADE gets a schedule that fits each cut of the budget, while DE and CODE keep the settings that were tuned for
#   the whole. That favours L-SHADE somewhat.
# - DE-POB did not run on the long task, and the jumps in L-SHADE ran only on the middle one.
# - We did not tune SOGWO, IEN-GWO or EOSSO in this way. With their populations tuned, none of them has a
#   significant lead over its parent, as [the opposition study](06_opposition.ipynb) shows.
#
# ## Advice


# %%
def setting(cell: str, algorithm: str) -> str:
    values = settings.loc[(cell, algorithm, 1), OPTIONS].dropna()
    return "`" + ", ".join(f"{option}={value:g}" for option, value in values.items()) + "`"


over_code = asked("lshade over code").saving
first_populations = listed(f"{settings.pop_size[cell, 'L-SHADE', 1]}" for cell in CELLS)
say(f"""1. **If you are free to choose, take L-SHADE** (`method="lshade"`). Tuned CODE needs {over_code.min():.1f} to
       {over_code.max():.1f} times its evaluations. Fit its first population to your budget: our tuning chose
       {first_populations} for the {listed(CELLS)} tasks. We found no gain from adding jumps to it, on the one task
       that we tried. CMA-ES did as well in [the opposition study](06_opposition.ipynb), but did not run here.
    2. **If you stay with DE and have about 100 evaluations per variable, add CODE's jump.** In
       {study.experiments["short"].dim} variables, start from `method="code"` with {setting("short", "CODE")}. The
       best plain DE was {setting("short", "DE")}. Check on your own problem, since the gain was not clear on every
       suite.
    3. **With ten times that budget or more, tune DE first, and then try DE-POB.** Our tuning chose
       {setting("middle", "DE")} for the middle task, and {setting("large", "DE")} for the large one. CODE's jump added
       little that we could rely on. DE-POB with {setting("middle", "DE-POB")} saved much on one suite of four, and was
       dependably worse on none.
    4. **Do not add an opposed start to your own method.** It did no better than as many random points. `code` and
       `de-pob` always begin with one, as their papers do, and their savings above include its cost.""")

# %%
study.abstract(f"""**In short.** With every setting tuned, CODE saves evaluations on short runs: over four suites, DE
    needs {mean["CODE", "short"]:.1f} times as many. On longer runs it has no dependable gain. Its mirror helps because
    the images keep the population's mean and covariance at no cost. Gaussian points that keep both do as well, and
    uniform or shuffled points do not. DE-POB's gain depends on the suite. It is largest,
    {found.saving["middle_cec2014", "DE-POB", "DE"]:.2f}, on longer runs of its own paper's suite, and on short runs it
    does not need the mirror. L-SHADE, which uses no opposition, saves more than either wherever we ran it.""")
