# %% [markdown]
# # Where does opposition pay?
#
# [The opposition study](06_opposition.ipynb) judges five methods as they were published, by their final results. That
# could be unfair to the two that do well there, CODE and DE-POB: their papers claim *faster convergence*, and a user
# would tune them. Both add a step to differential evolution (DE) that now and then tries a mirror image of the
# population, a *jump*. Here we tune them and DE with equal effort, and ask how many evaluations the jump saves.

# %% tags=["parameters"]
runs = None  # None keeps the protocol in config.yaml
seed = None
functions = None  # such as "F1,F5-F7"
max_evals = None
quick = False
output = None  # a folder; by default under results/
workers = -1
stored = True  # at the committed protocol, take the stored runs; False computes them

# %%
from functools import cache
from itertools import product

import pandas as pd

from oblcore.comparison import style
from oblcore.experiments.config import load_config
from oblcore.experiments.results import Results
from oblcore.experiments.tuning import FINALISTS, Tuner
from oblcore.replication import paper_plots, savings
from oblcore.replication.notebook import listed, say
from oblcore.replication.savings import BETTER, LEVEL, WORSE, Course
from oblcore.replication.study import Study

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals)
study = Study("payoff", quick=quick, output=output, workers=workers, stored=stored, **changes)
results, rule = study.run(), load_config().studies["payoff"].rule
by_title = {title: Results(own, results.records) for title, own in results.runs.groupby("experiment")}
CELLS, MARGIN = ["short", "middle", "large", "long"], rule["margin"]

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
    titles = [
        cell,
        f"{cell}_lshade",
        f"{cell}_reference",
        *["starts", "controls", "controls_again"] * (cell == "short"),
    ]
    found = []
    for title, choice in product([title for title in titles if title in study.experiments], (1, 2)):
        experiment, own = study.experiments[title], by_title[title]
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
        found += ", a small gain" * all(each["low"] > 1 for each in pairings)
        found += ", a small loss" * all(each["high"] < 1 for each in pairings)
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
table = pd.DataFrame([judged(*each) | {"question": question} for question in ASKED for each in ASKED[question]])
study.save("savings", table)
found = table.set_index(["cell", "method", "rival"]).sort_index()


def task(cell: str) -> str:
    experiment = study.experiments[cell]
    return f"{experiment.dim} variables, {experiment.max_evals:,} evaluations"


def saved(cell: str, method: str, rival: str = "DE") -> str:
    row = found.loc[cell, method, rival]
    return f"{row.saving:.2f} ({row.low:.2f} to {row.high:.2f})"


def draw(name: str, panels: dict[str, pd.DataFrame], label: str, caption: str) -> None:
    """A panel for each group of comparisons. `label` is a row's name, as a format of its columns."""
    heights = [len(rows) + 0.2 for rows in panels.values()]
    size = 8.4, 0.4 + 0.27 * sum(heights) / len(heights)
    figure, axes = style.sheet(len(panels), 1, size, sharex=True, height_ratios=heights)
    for ax, (title, rows) in zip(axes, panels.items()):
        paper_plots.draw_savings(ax, rows, [label.format(**row) for row in rows.to_dict("records")], MARGIN)
        ax.set_title(title, loc="left")
    axes[-1].set_xlabel("saving: how many times the evaluations the rival needs")
    study.figure(name, figure, caption)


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
caption = """The saving over tuned DE: opposition pays at the short budget, and L-SHADE pays more on every task. Thick
    bars are 95% intervals over the runs. Thin ones are over the functions, and say how much the result depends on which
    functions we chose. A saving is too small to matter if its whole thick bar lies in the grey band. The long task is
    judged by the chance to win."""
draw("savings", panels, "{method}", caption)

# %%
large, others = found.loc["large", "CODE", "DE"], asked("main").query("cell != 'short' and method != 'L-SHADE'")
say(f"""**At the short budget, CODE's saving is {saved("short", "CODE")}, and DE-POB's {saved("short", "DE-POB")}.** On
    the other tasks neither has a lead that holds for all four pairings of the two sides' two best settings. In 100
    variables, for example, CODE's saving lies between {large.lowest_pairing:.2f} and {large.highest_pairing:.2f},
    depending on the pairing. That is no proof that there is no gain there, only that a user cannot count on one.""")
study.confirm(
    {
        "CODE is better than DE at the short budget": lambda: found.finding["short", "CODE", "DE"] == BETTER,
        "DE-POB gains there too, but less": lambda: (
            found.low["short", "DE-POB", "DE"] > 1
            and found.saving["short", "DE-POB", "DE"] < found.saving["short", "CODE", "DE"]
        ),
        "neither has a dependable lead on the other tasks": lambda: others.finding != BETTER,
        "L-SHADE is better than both DE and CODE on every task": lambda: (
            table.query("method == 'L-SHADE'").finding == BETTER
        ),
    }
)

# %% [markdown]
# ### Do the settings carry over?
#
# We tuned on the functions that also judge, with other seeds, so the settings might suit only those. Here they run
# unchanged on two other suites.

# %%
SUITES = {"bbob": "BBOB", "cec2014": "CEC-2014"}
panels = {f"{SUITES[c.split('_')[1]]}: {task(c)}": rows for c, rows in asked("transfer").groupby("cell", sort=False)}
caption = """The saving over DE on other suites, without new tuning. It depends on the suite. CODE's lead at the short
    budget is clear on BBOB and not on CEC-2014, while DE-POB gains on CEC-2014 at the middle budget."""
draw("transfer", panels, "{method}", caption)
study.confirm(
    {
        "CODE's short-budget lead carries over to BBOB": lambda: found.finding["short_bbob", "CODE", "DE"] == BETTER,
        "it is not clear on CEC-2014": lambda: found.finding["short_cec2014", "CODE", "DE"] != BETTER,
        "DE-POB gains on CEC-2014 at the middle budget": lambda: found.low["middle_cec2014", "DE-POB", "DE"] > 1,
    }
)
say(f"""In fairness to DE-POB, CEC-2014 is the suite of its paper. Its saving there at the middle budget is
    {saved("middle_cec2014", "DE-POB")}, against {saved("middle", "DE-POB")} on the functions that both sides were tuned
    for. So a jump may make a setting more robust on new problems; we did not design the study to test that.""")

# %% [markdown]
# ## Is the mirror the cause?
#
# A jump does more than mirror. It also adds points from the population's own region, and keeps the better half of old
# and new. So we replaced the mirror images with Gaussian points of the same mean and covariance (`matched`), and left
# the method's settings as they were. The question matters where the method beats DE.

# %%
panels = {f"{cell}: {task(cell)}": rows for cell, rows in asked("mirror").groupby("cell", sort=False)}
caption = """Each method's saving over itself with Gaussian points in place of mirror images. At the short budget, the
    mirror accounts for little of CODE's gain."""
draw("mirror", panels, "{method}", caption)
say(f"""At the short budget, CODE saves {saved("short", "CODE", "CODE matched")} over its Gaussian version, against
    {saved("short", "CODE")} over DE. So most of its gain comes from the jump as such. For DE-POB the two savings are
    {saved("short", "DE-POB", "DE-POB matched")} and {saved("short", "DE-POB")}.""")
study.confirm(
    {
        "the mirror gives under half of CODE's gain": lambda: (
            found.saving["short", "CODE", "CODE matched"] ** 2 < found.saving["short", "CODE", "DE"]
        )
    }
)

# %% [markdown]
# ## Does opposition improve a strong optimiser, or the start?
#
# We added CODE's jump (`centroid`) and DE-POB's (`partial`) to L-SHADE, and tuned the first population and the rate of
# jumps. Many papers also *start* from random points and their opposites. We compare such a start of 64 points with as
# many uniform points, Sobol points, and uniform points shrunk towards the middle of the box. Tuned DE takes over.

# %%
panels = {f"jumps in L-SHADE: {task('middle')}": asked("lshade"), f"DE's start: {task('short')}": asked("starts")}
draw(
    "additions",
    panels,
    "{method} over {rival}",
    "Neither jump speeds up L-SHADE, and an opposed start is no better than the others.",
)
study.confirm(
    {
        "no jump improves L-SHADE": lambda: asked("lshade").finding != BETTER,
        "an opposed start is no better than the others": lambda: asked("starts").finding != BETTER,
    }
)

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
draw("instrument", panels, "{method} over {rival} ({cell})", caption)
study.confirm(
    {
        "the measure finds a known gain": lambda: found.low["short", "mirrored ES", "ES"] > 1,
        "a method does not differ from itself": lambda: found.finding["short", "ES again", "ES"] == LEVEL,
        "the tuned DE is no worse than a good fixed setting": lambda: asked("reference").finding != WORSE,
    }
)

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
# - The Gaussian versions were not tuned on their own, which favours the mirror.
# - DE-POB did not run on the long task, and the jumps in L-SHADE ran only on the middle one.
# - We did not tune SOGWO, IEN-GWO or EOSSO in this way. With their populations tuned, none of them has a lead over its
#   parent that matters, as [the opposition study](06_opposition.ipynb) shows.
#
# ## Advice


# %%
def setting(cell: str, algorithm: str) -> str:
    values = settings.loc[(cell, algorithm, 1), OPTIONS].dropna()
    return "`" + ", ".join(f"{option}={value:g}" for option, value in values.items()) + "`"


over_code, over_de = asked("lshade over code").saving, asked("main").query("method == 'L-SHADE'").saving
first_populations = listed(f"{settings.pop_size[cell, 'L-SHADE', 1]}" for cell in CELLS)
say(f"""1. **If you are free to choose, take L-SHADE** (`method="lshade"`). Tuned CODE needs {over_code.min():.1f} to
       {over_code.max():.1f} times its evaluations. Fit its first population to your budget: our tuning chose
       {first_populations} for the {listed(CELLS)} tasks. Do not add jumps to it.
    2. **If you stay with DE and have about 100 evaluations per variable, add CODE's jump.** In
       {study.experiments["short"].dim} variables, start from `method="code"` with {setting("short", "CODE")}. The
       best plain DE was {setting("short", "DE")}. Check on your own problem, since the gain was not clear on every
       suite.
    3. **With ten times that budget or more, tune DE first.** A jump then added little that we could rely on. Our
       tuning chose {setting("middle", "DE")} for the middle task, and {setting("large", "DE")} for the large one.
    4. **Skip the opposed start.** It did no better than as many random points.""")

# %%
study.abstract(f"""**In short.** Opposition pays when the budget is short: with {task("short").replace(",", " and", 1)},
    tuned DE needs {found.saving["short", "CODE", "DE"]:.1f} times the evaluations of tuned CODE, though random points
    from the same region give most of that gain; DE-POB's gain is smaller. With larger budgets, any gain depends on the
    tuning or on the suite, or is too small to matter. L-SHADE, which uses no opposition, saves far more than
    either.""")
