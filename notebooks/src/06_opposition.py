# %% [markdown]
# # Does opposition help?
#
# A fair test needs equal cost, a control without the mirror, and a parent that is tuned alike. None of the five papers
# has all three. This study does.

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
alt = "A population under CODE's mirror and three controls. Only the uniform points are spread over the whole interval."
report.figure("controls", style.legend_below(figure), alt=alt)
show_source(matched, shuffled)

# %% [markdown]
# Each method gets the strongest controls that fit how it uses its operator. The uniform one runs beside them.
#
# - **SOGWO** opposes single coordinates of some wolves. It meets `shuffled`, which takes another wolf's coordinate.
# - **DE-POB** keeps the opposed coordinates that come nearer to the best point. It meets `shuffled` and `matched`,
#   among whose coordinates the best point chooses in the same way.
# - **CODE** mirrors the whole population in its mean. It meets `matched`, which has the very mean and covariance of the
#   mirror images, and `shuffled`.
# - **IEN-GWO** opposes the better half of its first pack, once. It meets `matched`, fitted to that half.
# - **EOSSO** sends the best spider alone to $k(a + b) - x$, and one point has no distribution to match. It meets its
#   `twin`, $x - (1 - k)(a + b)$, which keeps the random step and its pull to the origin.
#
# The two DEs also meet `selection` alone: each jump pays for copies of the members, and keeps the fitter half. DE-POB
# would never try a mere copy, since it comes no nearer to the best point, so both meet the same runs of this control.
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
    "bbob": "moved anew in each run; most functions are turned",
    "cec100": "as in DE-POB's paper: its odd functions",
    "code100": "as in CODE's paper: its odd functions, without the compositions",
}
protocol = {
    test: [e.suite, len(e.functions), e.dim, e.runs, f"{e.max_evals:,}", TESTS[test]]
    for test, e in report.experiments.items()
    if test in TESTS
}
columns = ["suite", "functions", "dim", "runs", "evaluations", "optimum"]
report.table("tests", pd.DataFrame(protocol, columns).T.rename_axis("test"))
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
    all comparisons. Otherwise the difference is *small* if the whole interval lies between {0.5 - margin:g} and
    {0.5 + margin:g}, and *not shown* if it does not. The second question is decided by the control that does best
    against the method. `centred` and `shifted` decide nothing, since they reward a bias.

    A question's answer is *yes* if the method is better on all of its other tests, and *in part* if on some. It is *no*
    if every finding is worse or small, and else *not shown*. Opposition *helps* if all three answers are yes, and
    *helps in part* if there is one test on which the method is better in all three.""")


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
report.save("tuning", tuning)
show(tuning.pivot_table("used", ["test", "grid"], "algorithm", sort=False).astype(float), digits=4)
say(report.link("tuning.csv"))
confirmed = (tuning.best == tuning.used).sum()
say(f"`config.yaml` names these populations. The tuning runs confirm {confirmed} of the {len(tuning)} as the best.")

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
alt = "Each method's chance to beat its parent, its best control and its tuned parent, on each test, with intervals."
report.figure("effects", style.legend_below(figure), alt=alt)
say("""A filled dot is significant. An interval inside the grey band is small. The intervals are not corrected for their
    number, so one can miss a half while its dot stays open.""")


# %%
def evidence(method: str, question: str) -> str:
    own = questions[(questions.algorithm == method) & (questions.question == question)]
    return "; ".join(f"{row.test} {row.win_chance:.2f}, {row.finding}" for row in own.itertuples())


def verdict(method: str) -> dict[str, str]:
    found = questions[questions.algorithm == method].pivot(index="test", columns="question", values="finding")
    gains, said = (found == "better").all(axis=1), {each: criteria.answer(found[each]) for each in QUESTIONS}
    overall = "helps" if gains.all() else "helps in part" if gains.any() else "does not help"  # release 1.0's labels
    wording = overall if gains.any() else "is not shown to help"
    reasons = " ".join(f"{each.capitalize()}: {said[each]} ({evidence(method, each)})." for each in QUESTIONS)
    report.claim(f"Opposition helps in {method}, in a fair test", "not tested", reasons, gains.all(), gains.any())
    return {**said, "opposition": overall, "verdict": f"Opposition {wording} in {method}. {reasons}"}


answers = pd.DataFrame({method: verdict(method) for method in METHODS}).T.rename_axis("algorithm")
report.save("verdicts", answers)
report.claims(shown=False)
show(answers[QUESTIONS])
say(report.link("verdicts.csv"))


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

    **No gain survives tuning.** Against a DE of the right size, DE-POB's chance on `scattered` falls from
    {chance("DE-POB", "scattered", "parent")} to {chance("DE-POB", "scattered", "tuned parent")}, and CODE's on
    `code100` from {chance("CODE", "code100", "parent")} to {chance("CODE", "code100", "tuned parent")}. An answer of
    *not shown* hides no large gain: no tuned interval reaches beyond {tuned.high.max():.2f}.

    **SOGWO, IEN-GWO and EOSSO** beat neither their parents nor their controls off the centre.""")

# %% [markdown]
# Every comparison, as the chance to win with its interval:

# %%
cell = by_role.apply(lambda row: f"{row.win_chance:.2f} ({row.low:.2f}–{row.high:.2f})<br>{row.finding}", axis=1)
roles = ["parent", "control", "matched", "shuffled", "selection", "twin", "tuned parent"]
show(cell.unstack().loc[cases, roles].fillna("").rename(columns={"control": "uniform"}))
say(report.link("effects.csv"))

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
alt = (
    "Box plots of the runs' ranks in 100 dimensions, for DE-POB, CODE, their controls, and DE before and after tuning."
)
report.figure("high_dimensions", figure, alt=alt)

# %% [markdown]
# CODE's lead over the DE of its paper is large, and no control matches it. But that DE has far too large a population
# for its budget. In both settings, plain DE with a smaller one has the best mean place.
#
# ## Centre bias
#
# After Kůdela (2023): run on the classic functions as they are, and again with each optimum moved. The problems are
# about equally hard, so a fair method has the same error on both. The figure gives the factor by which the error grows,
# as a geometric mean over functions and runs. [`oblcore.audit`](../docs/audit.md) judges by the same code.

# %%
moved = {test: criteria.bias(runs_of("centred"), runs_of(test)) for test in ("shifted", "scattered")}
bias = moved["shifted"].rename(columns={"factor": "error ratio"}).assign(scattered=moved["scattered"].factor)
report.save("centre_bias", bias.rename(columns={"scattered": "error ratio, scattered"}))
figure, axes = style.sheet(2, size=(5.4, 4.2), sharey=True, sharex=True)
for ax, (test, table) in zip(axes, moved.items()):
    plots.draw_bars(ax, table.factor, f"{test} error / centred error (1 is unbiased)", digits=2, base=1)
    ax.axvline(1, color="black", linewidth=1)
    ax.set(xscale="log", xlim=(0.1, 20 * max(bias.scattered.max(), bias["error ratio"].max())))
alt = "Bars of the factor by which each algorithm's error grows when the optimum leaves the centre."
report.figure("centre_bias", figure, alt=alt)
say(f"""A bias counts if the factor is above {criteria.CENTRE_FACTOR} and significant at {criteria.BIAS_ALPHA:.0%}. On
    `shifted` that holds for {listed(bias.index[bias.biased])}. "Control" is the uniform one.""")

# %% [markdown]
# ## Every operator against its twin
#
# Newer papers use [other operators](../docs/operators.md). Each runs here in one host, ODE, beside its *twin*, which
# takes the same kind of step without the mirror. ODE opposes within the population's `extremes`; we also let it oppose
# within the whole `box`. These comparisons have a Holm correction of their own, and nothing in them is tuned.

# %%
TWINS = {"opposite": "matched", "centroid": "matched", "quasi-opposite": "quasi-reflected"}
TWINS |= {name: f"{name}-twin" for name in OPERATORS if f"{name}-twin" in results.algorithms}
duels = [*((name, "DE") for name in TWINS), *TWINS.items()]
settings = [f"{interval}_{place}" for interval in ("extremes", "box") for place in ("centred", "scattered")]
operators = judged([statistics.effects(runs_of(test), duels, SOLVED).assign(test=test) for test in settings])
operators["against"] = np.where(operators.rival == "DE", "plain DE", "its twin")
report.save("operators", operators)
e = report.experiments[settings[0]]
say(f"{e.runs} runs of {e.max_evals:,} evaluations on {len(e.functions)} classic functions in {e.dim} dimensions.")

# %%
panels = operators.sort_values("against", ascending=False, kind="stable").groupby(["against", "test"], sort=False)
figure, axes = style.sheet(8, columns=4, size=(2.7, 2.9), sharex=True, sharey=True)
for ax, ((against, test), own) in zip(axes, panels):
    plots.draw_effects(ax, own)
    ax.axvspan(0.5 - margin, 0.5 + margin, color="#EEEEEE", zorder=-1)
    ax.set_title(f"against {against}\n{test.replace('_', ', ')}")
alt = "Each operator's chance to beat plain DE and its own twin, with the optimum centred and scattered."
report.figure("operators", figure, alt=alt)

# %%
winners = operators[operators.finding == "better"].groupby(["against", "test"]).algorithm.agg(list)


def beating(rival: str, test: str) -> str:
    return listed(f"`{name}`" for name in winners.get((rival, test), []))


say(f"""Within the box, {len(winners.get(("plain DE", "box_centred"), []))} of the {len(TWINS)} operators beat plain DE
    while the optimum is in the centre. Once it moves, only {beating("plain DE", "box_scattered")} still do;
    they ignore the box's middle. Off the centre, the operators that beat their twins are
    {beating("its twin", "extremes_scattered")} within the extremes, and {beating("its twin", "box_scattered")}
    within the box. Whether those gains survive tuning we did not test.""")

# %% [markdown]
# ## The field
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
alt = "The share of BBOB targets reached against evaluations, for each family of methods and the three yardsticks."
report.figure("bbob_targets", style.legend_below(figure, columns=6), alt=alt)

# %%
ranks = {test: statistics.mean_ranks(results.where(experiment=test).runs, SOLVED) for test in list(TESTS)[:4]}
standing = pd.DataFrame(ranks).sort_values("bbob").add_prefix("mean rank, ")
reached = pd.Series({name: plots.targets_reached(bbob.where(algorithm=name), [budget])[0] for name in bbob.algorithms})
report.table("ranks", standing.assign(**{"bbob targets reached": reached}), digits=2)

# %% [markdown]
# ## Is the instrument sound?
#
# It should see the bias that GWO is known to have, see none in DE, and find no difference between an algorithm's odd
# runs and its even ones.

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
report.table("instrument", pd.DataFrame(checks, columns=["check", "measured", "passed"]))

# %% [markdown]
# ## Limits, and prior work
#
# - Only the population was tuned, on a coarse grid and with few runs. The wolves mostly chose the grid's largest size,
#   and on `scattered` the spiders chose its smallest.
# - The controls ran at the default populations only.
# - `matched` draws its strays back towards the mean, as CODE does, so its points lie a little closer together than the
#   population. `shuffled` has no such pull, but it loses the correlations.
# - `code100` has few functions and runs, so its intervals are rough.
# - SOGWO's loss to GWO does not contradict [its paper](01_sogwo.ipynb), whose gains lie far below $10^{-8}$.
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
passing = questions[questions.finding == "better"].groupby("question").algorithm.unique()
ahead, lasting = listed(passing.get(QUESTIONS[0], [])), len(passing.get(QUESTIONS[2], []))
caused = questions.query("question == 'the mirror is the cause' and finding == 'better'")
places = listed(f"{row.algorithm} on `{row.test}`" for row in caused.itertuples())
best_of_five = reached[list(METHODS)].idxmax()
report.abstract(f"""**In short.** Of the five methods, those that beat their parent at equal cost, with the optimum off
    the centre, are {ahead}. Against controls that keep the population's distribution, the mirror is shown to be a
    cause in {len(caused)} of {len(cases)} cases: {places}. Once both sides may choose their population,
    {lasting or "none"} of the five is shown to beat its parent. On BBOB the best by default, {best_of_five}, reaches
    {reached[best_of_five]:.0%} of the targets; plain DE with a tuned population reaches {reached["DE tuned"]:.0%}, and
    L-SHADE {reached["L-SHADE"]:.0%}.""")
