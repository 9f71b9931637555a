# %% [markdown]
# # Does opposition help?
#
# This study judges the five methods as they were published, at the end of runs of 1000 to 5000 evaluations per
# variable. A fair test needs equal cost, a control without the mirror, and a rival that is tuned alike, and none of the
# five papers has all three. We tune only the population here. [The payoff study](08_payoff.ipynb) tunes every setting,
# and looks at short budgets too.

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
import numpy as np
import pandas as pd
import seaborn as sns

from oblcore.comparison import criteria, plots, statistics, style
from oblcore.comparison.statistics import SOLVED
from oblcore.experiments.config import load_config
from oblcore.opposition import OPERATORS, matched, shuffled
from oblcore.replication import illustrations
from oblcore.replication.notebook import listed, say, show, show_source
from oblcore.replication.report import Report

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals)
report = Report("opposition", quick=quick, output=output, workers=workers, stored=stored, **changes)

# %% [markdown]
# ## Three questions
#
# 1. **Does the method beat its parent,** the same optimiser without opposition, at equal cost?
# 2. **Is the mirror the cause?** A step of opposition does three things: it adds points, it takes them from the
#    population's own region, and it then keeps the fitter of old and new. A *control* is the same code without the
#    mirror. A fair one keeps the other two things.
# 3. **Does the gain survive tuning?** Keeping the fitter half makes a large population act like a smaller one, and the
#    parent could simply have had a smaller one.
#
# The obvious control, a uniform point from the same interval, is not fair. It lands where the population is not:

# %%
x = illustrations.cloud()
extremes = x.min(axis=0), x.max(axis=0)
figure, axes = style.sheet(4, columns=4, size=(2.9, 3))
for ax, name in zip(axes, ["centroid", "uniform", "matched", "shuffled"]):
    illustrations.draw_moves(ax, x, OPERATORS[name](x, *extremes, np.random.default_rng(0)), name, "#0072B2", extremes)
caption = """One population under CODE's mirror (`centroid`) and three controls. Only the uniform points are
    spread over the whole interval."""
report.figure("controls", style.legend_below(figure), caption)
show_source(matched, shuffled)

# %% [markdown]
# `matched` draws Gaussian points with the population's mean and covariance, and `shuffled` deals each coordinate anew
# among the members. Each method meets the strongest controls that suit it, and the uniform one as well.
#
# - **SOGWO** opposes single coordinates of some wolves. It meets `shuffled`, which takes another wolf's coordinate.
# - **DE-POB** keeps the opposed coordinates that come nearer to the best point. It meets `shuffled` and `matched`,
#   among whose coordinates the best point chooses in the same way.
# - **CODE** mirrors the whole population in its mean. It meets `matched`, which has the very mean and covariance of the
#   mirror images, and `shuffled`.
# - **IEN-GWO** opposes the better half of its first pack, once. It meets `matched`, fitted to that half.
# - **EOSSO** sends the best spider alone to $k(a + b) - x$, and one point has no distribution to match. It meets its
#   `twin`, the same step without the mirror: $x - (1 - k)(a + b)$. That keeps the random step and its pull to the
#   origin.
#
# DE-POB and CODE meet a third control, `selection`. Each of its steps of opposition evaluates copies of the members and
# keeps the fitter half. DE-POB would never try a mere copy, so the two methods share the runs of this control.
#
# ## Protocol
#
# The design and the rule below were fixed in `config.yaml` before the runs. Every method has its default options,
# except that IEN-GWO has the same pack size as the other wolves, and that in `code100` the population is that of CODE's
# paper. A run stops at an error of $10^{-8}$, and all errors below that count as equal.

# %%
TESTS = {
    "centred": "as the papers have it",
    "shifted": "moved by a tenth of the range, along the diagonal",
    "scattered": "moved by up to a fifth, differently in each coordinate and run",
    "bbob": "moved anew in each run; most functions are rotated",
    "cec100": "as in DE-POB's paper: its odd functions",
    "code100": "as in CODE's paper: its odd functions, without the compositions",
}
protocol = {
    test: [e.suite, len(e.functions), e.dim, e.runs, f"{e.max_evals:,}", TESTS[test]]
    for test, e in report.experiments.items()
    if test in TESTS
}
columns = ["suite", "functions", "dim", "runs", "evaluations", "optimum"]
caption = "The six sets of test functions. The first two serve only to measure bias."
report.table("tests", pd.DataFrame(protocol, columns).T.rename_axis("test"), caption=caption)
results = report.run()


def runs_of(test: str) -> pd.DataFrame:
    return results.where(experiment=[test, f"{test}_controls", f"{test}_tuned"]).runs


# %% [markdown]
# **The measure** is the chance that a run of the method ends lower than a run of its rival, a tie counting half,
# averaged over the functions (Vargha and Delaney's $A$). One half means no difference. Its interval is a 95% bootstrap
# over the runs. The test is van Elteren's rank-sum test, stratified by function. Both speak of these functions, not of
# all problems.

# %%
rule = load_config().studies["opposition"].rule
METHODS, alpha, margin = rule["methods"], rule["alpha"], rule["margin"]
say(f"""**The rule.** A method is *better* or *worse* if the test passes at {alpha:.0%}, after Holm's correction over
    all comparisons. Otherwise the two are *level* if the whole interval lies between {0.5 - margin:g} and
    {0.5 + margin:g}. Any other comparison *leans* one way if its whole interval does, and is *level or worse* (or
    *level or better*) if it does not. The second question is decided by the control that does best against the method.
    `centred` and `shifted` decide nothing, since they reward a bias. We would say that opposition helps a method if it
    were better on all three questions.""")


# %%
def pairings(method: str, test: str) -> dict[str, tuple[str, str]]:
    """Who meets whom, by the rival's role. `control` is the uniform one."""
    parent, controls, judged = (METHODS[method][key] for key in ("parent", "controls", "tests"))
    pairs = {"parent": (method, parent), "control": (method, f"{method} control")}
    if test not in judged:
        return pairs if test in ("centred", "shifted") else {}
    strong = {control: (method, f"{method} {control}") for control in controls}
    return pairs | strong | {"tuned parent": (f"{method} tuned", f"{parent} tuned")}


def effects_on(test: str) -> pd.DataFrame:
    methods, roles, pairs = zip(*((m, *pairing) for m in METHODS for pairing in pairings(m, test).items()))
    return statistics.effects(runs_of(test), pairs, SOLVED).assign(algorithm=methods, against=roles, test=test)


def judged(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """The tables as one family of tests."""
    table = pd.concat(tables, ignore_index=True)
    table["p_holm"] = statistics.holm(table.p)
    table["finding"] = criteria.findings(table, "p_holm", alpha, margin)
    return table.assign(outcome=table.finding.map({"better": "win", "worse": "loss"}).fillna("tie"))


effects = judged([effects_on(test) for test in TESTS])
report.save("effects", effects)

# %% [markdown]
# **Tuning** treats both sides alike. Each algorithm tries the same few populations on other seeds, and on other shifts,
# instances or functions than those that judge it. It keeps the one whose runs rank best. Nothing else is tuned.

# %%
tuning = []
for test in [test for test in TESTS if f"{test}_tuning" in report.experiments]:
    tried, used = results.where(experiment=f"{test}_tuning").runs, report.experiments[f"{test}_tuned"].methods()
    for name, own in tried.groupby(tried.algorithm.str.split().str[0], sort=False):
        grid = ", ".join(label.split()[1] for label in own.algorithm.unique())
        best = int(criteria.best_setting(own).split()[1])
        tuning.append((test, grid, name, best, used[f"{name} tuned"][1]["pop_size"]))
tuning = pd.DataFrame(tuning, columns=["test", "grid", "algorithm", "best", "used"])
chosen = tuning.pivot_table("used", ["test", "grid"], "algorithm", sort=False).astype(float)
report.table("tuning", tuning, 4, caption="The population that each algorithm chose from the grid.", shown=chosen)
confirmed = (tuning.best == tuning.used).sum()
say(f"Of the {len(tuning)} populations that `config.yaml` names, {confirmed} are those that the tuning runs choose.")

# %% [markdown]
# ## The answers

# %%
QUESTIONS = ["beats its parent", "the mirror is the cause", "survives tuning"]
cases = [(method, test) for method in METHODS for test in METHODS[method]["tests"]]
by_role = effects.set_index(["algorithm", "test", "against"], drop=False).sort_index()


def deciding(method: str, test: str) -> pd.DataFrame:
    own = by_role.loc[method, test]
    rows = [own.loc["parent"], criteria.hardest(own.loc[METHODS[method]["controls"]]), own.loc["tuned parent"]]
    return pd.DataFrame(rows).assign(question=QUESTIONS)


questions = pd.concat([deciding(*case) for case in cases], ignore_index=True)
report.save("questions", questions)

# %%
uniform = by_role.loc[[(*case, "control") for case in cases]]
figure, axes = style.sheet(3, size=(3.8, 4.2), sharey=True)
for ax, question, title in zip(axes, QUESTIONS, ["its parent", "its best control", "its parent, both tuned"]):
    plots.draw_effects(ax, questions[questions.question == question], [", ".join(case) for case in cases])
    ax.axvspan(0.5 - margin, 0.5 + margin, color="#EEEEEE", zorder=-1)
    ax.set_title(f"against {title}")
axes[1].plot(uniform.win_chance, range(len(cases)), "x", color="#666666", label="against the uniform control")
caption = """Only DE-POB and CODE beat their parent (left), and their lead is gone once both populations are tuned
    (right). Each dot is a chance to win with its 95% interval, and a filled dot is significant after Holm's correction.
    The intervals are not corrected, so one can miss a half while its dot stays open. Inside the grey band, the two
    sides are level."""
report.figure("effects", style.legend_below(figure), caption)

# %%
DIRECTIONS = ["against its parent", "against its best control", "against its parent, both tuned"]


def verdict(method: str) -> dict[str, str]:
    """The columns of `QUESTIONS`, and `opposition`, hold the coarser labels that released notebooks read."""
    own = questions[questions.algorithm == method]
    found = own.pivot(index="test", columns="question", values="finding")
    gains, said = (found == "better").all(axis=1), {each: criteria.answer(found[each]) for each in QUESTIONS}
    overall = "helps" if gains.all() else "helps in part" if gains.any() else "does not help"
    ways = {name: criteria.direction(own[own.question == each]) for name, each in zip(DIRECTIONS, QUESTIONS)}
    reasons = " ".join(f"{name.capitalize()}, {way}." for name, way in ways.items())
    report.claim(f"Opposition helps in {method}, in a fair test", "not tested", reasons, gains.all(), gains.any())
    return {**said, "opposition": overall, "verdict": reasons, **ways}


answers = pd.DataFrame({method: verdict(method) for method in METHODS}).T.rename_axis("algorithm")
report.claims(shown=False)
caption = """The three answers for each method. The percentages are its chances to win a run, from the test where it
    does worst to the one where it does best."""
report.table("verdicts", answers, caption=caption, shown=answers[DIRECTIONS])


# %%
def chance(method: str, test: str, role: str) -> str:
    return f"{by_role.win_chance[method, test, role]:.2f}"


tuned = questions[questions.question == "survives tuning"]
say(f"""**DE-POB and CODE beat DE on every test, as long as DE keeps their population.** On `scattered` their chances
    against the uniform control are {chance("DE-POB", "scattered", "control")} and
    {chance("CODE", "scattered", "control")}, which looks like proof that the mirror works. But CODE's chance against
    `matched` is {chance("CODE", "scattered", "matched")}: Gaussian points from the same region do as well.

    **The mirror itself counts in two places.** One is DE-POB on `scattered`, though on `bbob` it loses to `matched`
    ({chance("DE-POB", "bbob", "matched")}). The other is CODE in its paper's setting, `code100`, where its chance
    against its best control is {chance("CODE", "code100", "selection")}.

    **At the end of these runs, no lead survives tuning the population.** Against a DE of the right size, DE-POB's
    chance on `scattered` falls from {chance("DE-POB", "scattered", "parent")} to
    {chance("DE-POB", "scattered", "tuned parent")}, and CODE's on `code100` from {chance("CODE", "code100", "parent")}
    to {chance("CODE", "code100", "tuned parent")}. This is evidence against a gain that matters, and not just a lack of
    evidence for one: no interval of any method reaches beyond {tuned.high.max():.2f}.

    **SOGWO and EOSSO are worse than their parents** once the optimum is off the centre. On `scattered`, their chances
    are {chance("SOGWO", "scattered", "parent")} and {chance("EOSSO", "scattered", "parent")}. IEN-GWO is about level
    with its parent, at {chance("IEN-GWO", "scattered", "parent")}. None of the three beats its control.""")
finding = questions.set_index(["question", "algorithm", "test"]).finding.sort_index()
parent, control, both_tuned = (finding[question] for question in QUESTIONS)
DES, OTHERS = ["DE-POB", "CODE"], ["SOGWO", "IEN-GWO", "EOSSO"]
report.confirm(
    {
        "DE-POB and CODE beat DE on every test": lambda: parent[DES] == "better",
        "Gaussian points do as well as CODE on `scattered`": lambda: control["CODE", "scattered"] != "better",
        "the mirror counts in just those two places": lambda: (
            list(control.index[control == "better"]) == [("CODE", "code100"), ("DE-POB", "scattered")]
        ),
        "DE-POB loses to `matched` on `bbob`": lambda: control["DE-POB", "bbob"] == "worse",
        "no lead survives tuning the population": lambda: both_tuned != "better",
        "SOGWO and EOSSO are worse than their parents": lambda: (
            parent[["SOGWO", "EOSSO"]].xs("scattered", level=1) == "worse"
        ),
        "the other three do not beat their parents": lambda: parent[OTHERS] != "better",
    }
)


# %%
def described(row: pd.Series) -> str:
    way = criteria.direction(row.to_frame().T).partition(":")[0]
    return f"{row.win_chance:.2f} ({row.low:.2f}–{row.high:.2f})<br>{way}"


roles = ["parent", "control", "matched", "shuffled", "selection", "twin", "tuned parent"]
report.caption("Every comparison, as the method's chance to win against each rival, with its interval.", "effects.csv")
show(by_role.apply(described, axis=1).unstack().loc[cases, roles].fillna("").rename(columns={"control": "uniform"}))

# %% [markdown]
# ## In 100 dimensions
#
# These are the settings of the two DE papers. Each run is placed among all the runs on its function.

# %%
figure, axes = style.sheet(2, size=(5.6, 3.6), sharex=True)
for ax, test in zip(axes, ["cec100", "code100"]):
    own = runs_of(test).replace({"algorithm": {" control": " uniform"}}, regex=True)
    own["place"] = 100 * statistics.scores(own, SOLVED).groupby(own.function).rank(pct=True)
    order = own.groupby("algorithm").place.mean().sort_values().index
    look = dict(x="place", y="algorithm", hue="algorithm", order=order, palette={n: style.colour(n) for n in order})
    sns.boxplot(own, **look, saturation=1, fliersize=3, width=0.6, ax=ax)
    ax.set(title=test, xlabel="place among the runs on its function (%; lower is better)", ylabel="")
caption = """Where each algorithm's runs rank in 100 dimensions, with the best algorithm on top. Plain DE with a
    tuned population comes first in both settings."""
report.figure("high_dimensions", figure, caption)
report.confirm(
    {
        "tuned DE comes first in 100 dimensions": lambda: [
            ax.get_yticklabels()[0].get_text() == "DE tuned" for ax in axes
        ]
    }
)

# %% [markdown]
# CODE's lead over the DE of its paper is large, and no control matches it. But that DE has far too large a population
# for its budget.
#
# ## Centre bias
#
# Following Kůdela (2023), we run each algorithm on the classic functions as they are, and again with each optimum
# moved. The two sets are about equally hard, so an unbiased method has the same error on both.
# [`oblcore.audit`](../docs/audit.md) judges by the same code.

# %%
moved = {test: criteria.bias(runs_of("centred"), runs_of(test)) for test in ("shifted", "scattered")}
bias = moved["shifted"].rename(columns={"factor": "error ratio"}).assign(scattered=moved["scattered"].factor)
report.save("centre_bias", bias.rename(columns={"scattered": "error ratio, scattered"}))
figure, axes = style.sheet(2, size=(5.4, 4.2), sharey=True, sharex=True)
for ax, (test, table) in zip(axes, moved.items()):
    plots.draw_bars(ax, table.factor, f"{test} error / centred error (1 is unbiased)", digits=2, base=1)
    ax.axvline(1, color="black", linewidth=1)
    ax.set(xscale="log", xlim=(0.1, 20 * max(bias.scattered.max(), bias["error ratio"].max())))
caption = """The factor by which each algorithm's error grows when the optimum leaves the centre, as a geometric
    mean. The grey wolves lose several orders of magnitude."""
report.figure("centre_bias", figure, caption)
say(f"""A bias counts if the factor is above {criteria.CENTRE_FACTOR} and significant at {criteria.BIAS_ALPHA:.0%}. On
    `shifted` that holds for {listed(bias.index[bias.biased])}. "Control" is the uniform one.""")

# %% [markdown]
# ## Every operator against its twin
#
# Newer papers use [other operators](../docs/operators.md). Each runs here in one optimiser, ODE, beside its *twin*,
# which takes the same kind of step without the mirror. ODE opposes within the population's `extremes`; we also let it
# oppose within the whole `box`. These comparisons have a Holm correction of their own, and nothing in them is tuned.

# %%
TWINS = {"opposite": "matched", "centroid": "matched", "quasi-opposite": "quasi-reflected"}
TWINS |= {name: f"{name}-twin" for name in OPERATORS if f"{name}-twin" in results.algorithms}
duels = [*((name, "DE") for name in TWINS), *TWINS.items()]
settings = [f"{interval}_{place}" for interval in ("extremes", "box") for place in ("centred", "scattered")]
operators = judged([statistics.effects(runs_of(test), duels, SOLVED).assign(test=test) for test in settings])
operators["against"] = np.where(operators.rival == "DE", "plain DE", "its twin")
report.save("operators", operators)
e = report.experiments[settings[0]]
say(
    f"""Each has {e.runs} runs of {e.max_evals:,} evaluations on {len(e.functions)} classic functions in {e.dim}
    dimensions."""
)

# %%
panels = operators.sort_values("against", ascending=False, kind="stable").groupby(["against", "test"], sort=False)
figure, axes = style.sheet(8, columns=4, size=(2.7, 2.9), sharex=True, sharey=True)
for ax, ((against, test), own) in zip(axes, panels):
    plots.draw_effects(ax, own)
    ax.axvspan(0.5 - margin, 0.5 + margin, color="#EEEEEE", zorder=-1)
    ax.set_title(f"against {against}\n{test.replace('_', ', ')}")
caption = """Each operator's chance to beat plain DE (top) and its own twin (bottom). Within the box, most gains
    vanish when the optimum is moved off the centre. A filled dot is significant."""
report.figure("operators", figure, caption)

# %%
winners = operators[operators.finding == "better"].groupby(["against", "test"]).algorithm.agg(list)


def beating(rival: str, test: str) -> str:
    return listed(f"`{name}`" for name in winners.get((rival, test), []))


say(f"""Within the box, {len(winners.get(("plain DE", "box_centred"), []))} of the {len(TWINS)} operators beat plain DE
    while the optimum is in the centre. Once it moves, only {beating("plain DE", "box_scattered")} do.
    Off the centre, the operators that beat their twins are
    {beating("its twin", "extremes_scattered")} within the extremes, and {beating("its twin", "box_scattered")}
    within the box. Whether those gains survive tuning we did not test.""")
report.confirm(
    {
        "most gains within the box vanish off the centre": lambda: (
            2 * len(winners.get(("plain DE", "box_scattered"), [])) < len(winners.get(("plain DE", "box_centred"), []))
        )
    }
)

# %% [markdown]
# ## Against established optimisers
#
# How far does each method get, beside L-SHADE, CMA-ES with restarts, and random search? On the BBOB functions (Hansen
# et al. 2009, evaluated by `ioh`) we count how many of 51 target errors, from $10^2$ to $10^{-8}$, it has reached.

# %%
bbob, budget = results.where(experiment=["bbob", "bbob_tuned"]), report.experiments["bbob"].max_evals
FAMILIES = {
    "wolves": ["SOGWO", "IEN-GWO", "GWO"],
    "spiders": ["EOSSO", "SSO"],
    "DE": ["DE-POB", "CODE", "DE", "DE tuned"],
}
figure, axes = style.sheet(3, size=(3.9, 3.8), sharey=True)
for ax, (title, members) in zip(axes, FAMILIES.items()):
    plots.draw_targets(ax, bbob.where(algorithm=[*members, "L-SHADE", "CMA-ES", "Random"]), budget)
    ax.set(title=title, ylim=(0, 0.75))
caption = """The share of BBOB targets reached as the evaluations grow, for each family of methods. L-SHADE and
    CMA-ES end far ahead of all five."""
report.figure("bbob_targets", style.legend_below(figure, columns=6), caption)

# %%
ranks = {test: statistics.mean_ranks(results.where(experiment=test).runs, SOLVED) for test in list(TESTS)[:4]}
standing = pd.DataFrame(ranks).sort_values("bbob").add_prefix("mean rank, ")
reached = pd.Series({name: plots.targets_reached(bbob.where(algorithm=name), [budget])[0] for name in bbob.algorithms})
caption = "Each algorithm's mean rank on four tests (1 is best), and its final share of the BBOB targets."
report.table("ranks", standing.assign(**{"bbob targets reached": reached}), digits=2, caption=caption)

# %% [markdown]
# ## Can this study be trusted?
#
# Its tests should see the bias that GWO is known to have, see none in DE, and find no difference between an algorithm's
# odd runs and its even ones.

# %%
own = results.where(experiment="scattered").runs
halves = own.assign(algorithm=own.algorithm + np.where(own.run % 2, " odd", " even"))
selves = [(f"{name} odd", f"{name} even") for name in own.algorithm.unique() if own.run.max() > 1]
differing = (statistics.effects(halves, selves, SOLVED).outcome != "tie").sum()
checks = [
    ("GWO has a centre bias", f"{bias['error ratio'].GWO:.2g}", bias.biased.GWO),
    ("DE has none", f"{bias['error ratio'].DE:.2f}", not bias.biased.DE),
    ("no algorithm differs from itself", f"{differing} of {len(selves)} do", not differing),
]
caption = "Three checks of the study itself, on cases whose answer is known."
report.table("instrument", pd.DataFrame(checks, columns=["check", "measured", "passed"]), caption=caption)

# %% [markdown]
# ## Limits, and prior work
#
# - Only the population was tuned, on a coarse grid and with few runs. The wolves mostly chose the grid's largest size,
#   and on `scattered` the spiders chose its smallest.
# - The controls ran at the default populations only.
# - `matched` redraws coordinates that leave the interval nearer to the mean, as CODE does, so its points lie a little
#   closer together than the population. `shuffled` has no such pull, but it loses the correlations.
# - `code100` has few functions and runs, so its intervals are rough.
# - SOGWO's loss to GWO does not contradict [its paper](01_sogwo.ipynb), whose functions are mostly centred, and whose
#   gains on F1 to F4 lie far below $10^{-8}$.
#
# We read these as abstracts only:
#
# - Rahnamayan, Tizhoosh and Salama (2008), *Opposition versus randomness in soft computing techniques*: an opposite
#   point beats a second uniform one. That is the comparison with our uniform control.
# - *Exploring the Reasons Behind the Good Performance of Opposition-Based Learning* (2019): quasi-opposition owes much
#   to where a benchmark puts its optimum.
# - Kůdela (2023), arXiv:2301.01984: the test of centre bias.
# - Lakbichi et al. (2025), PeerJ Computer Science 11:e2935: five operators on five hosts.
#
# Our short search found no study with controls that match the population's distribution. There may be one.

# %%
caused = questions.query("question == 'the mirror is the cause' and algorithm in @DES").finding == "better"
report.confirm(
    {
        "the study passes its own checks": lambda: [passed for *_, passed in checks],
        "L-SHADE and CMA-ES end far ahead": lambda: reached[["L-SHADE", "CMA-ES"]] > 1.3 * reached[list(METHODS)].max(),
    }
)
report.abstract(f"""**In short.** Two of the five methods, DE-POB and CODE, beat the optimiser that they modify; the
    other three are level with it or worse. That lead disappears at the end of these runs once both population sizes are
    tuned, since plain DE can simply take a smaller population. Nor is it always the mirroring that helps: in
    {(~caused).sum()} of their {len(caused)} tests, a control without the mirror did at least as well.""")
