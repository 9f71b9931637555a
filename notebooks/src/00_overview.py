# %% [markdown]
# # Five papers on opposition: what held
#
# *Opposition* is a simple bet: when you try a point, also try its mirror image. Five papers each claim that a form of
# it improves an optimiser. We reran all five at their full protocols, and then asked what none of them asks: does the
# mirror itself help, at equal cost, with the optimum off the centre, and against a rival that is tuned alike?
# Each paper's article ends with an index of its tables and figures, by the paper's own numbers.
# [The glossary](../docs/glossary.md) explains our words.

# %% tags=["parameters"]
quick = False
output = None  # a folder; by default under results/
workers = 1  # unused: this notebook runs no optimiser

# %%
import numpy as np
import pandas as pd

from oblcore.comparison import criteria
from oblcore.replication import explanations, headlines, paper_plots
from oblcore.replication.drawings import opposition, overview
from oblcore.replication.notebook import Page, about, listed, refuse_unknown_parameters, say
from oblcore.replication.savings import BETTER, SUITES, cell_of

refuse_unknown_parameters(["quick", "output", "workers"], typed_too=True)
page = Page("overview", quick=quick, output=output)
page.open_abstract()

# %%
PAPERS = {  # each method's study, and what it is
    "SOGWO": ("sogwo", "grey wolves, opposing the strays"),
    "DE-POB": ("de_pob", "DE, opposing some coordinates"),
    "CODE": ("code", "DE, opposing in the mean"),
    "IEN-GWO": ("ien_gwo", "grey wolves, opposing the start"),
    "EOSSO": ("eosso", "social spiders, opposing the best"),
}
papers = pd.DataFrame(PAPERS.values(), pd.Index(PAPERS, name="method"), ["study", "what it is"])


def of_papers(name):
    tables = [page.read(study, name).assign(paper=paper) for paper, study in papers.study.items()]
    return pd.concat(tables, ignore_index=True)


cells = of_papers("comparison")
claims = of_papers("claims")
effects = page.read("opposition", "effects")
questions = page.read("opposition", "questions")
answers = page.read("opposition", "verdicts").set_index("algorithm")
ranks = page.read("opposition", "ranks").set_index("algorithm")
bias = page.read("opposition", "centre_bias").set_index("algorithm")
savings = page.read("payoff", "savings")
over_de = savings[savings.rival == "DE"].set_index(["method", "cell"]).sort_index()

# %% [markdown]
# ## The scoreboard

# %%
is_own = cells.algorithm == cells.paper
own = explanations.standings(cells[is_own], "paper")
rivals = explanations.standings(cells[~is_own], "paper")
reached = 100 * ranks["bbob targets reached"][[*answers.index, "DE", "L-SHADE", "CMA-ES", "Random"]]
duels = questions[(questions.test == "bbob") & (questions.question != "the mirror is the cause")]
caption = f"""DE-POB and CODE beat the optimiser that they modify, until both populations are tuned, and two established
    optimisers beat all five. BBOB is a standard suite of 24 functions, each with 51 target errors to reach. A filled
    dot is significant. {explanations.KEY}"""
page.figure("scoreboard", overview.scoreboard(own, duels, reached), caption)

# %%
ours = claims[~claims.reconstructed]  # the others rest on a rival that we had to reconstruct
as_fitted = ours.verdict_fitted.fillna(ours.verdict)


def count(verdicts, verdict="holds"):
    return (verdicts == verdict).groupby(ours.paper, sort=False).sum()


def loosely(standings):
    return standings.apply(lambda n: f"{n.iloc[0]} + {n.iloc[1]} of {n.sum()}", axis=1)


claimed = ours.groupby("paper", sort=False).size().astype(str)
holding = count(ours.verdict).astype(str) + " of " + claimed
board = {
    "own method: reproduced + loose": loosely(own),
    "rivals: reproduced + loose": loosely(rivals),
    "claims that hold": holding,
}
QUESTIONS = ["beats its parent", "the mirror is the cause", "survives tuning"]
page.save("scoreboard", pd.DataFrame(board).join(answers[QUESTIONS]).rename_axis("paper"))


# %%
def faster(paper):
    """Where the method dependably saves evaluations over tuned DE, of all four suites."""
    if paper not in over_de.index:
        return "not tested"
    gains = []
    for budget, runs in ("short", "short runs"), ("middle", "longer runs"):
        tried = over_de.loc[paper].loc[[cell_of(budget, suite) for suite in SUITES]]
        shares = 100 * (1 - 1 / tried.saving[tried.finding == BETTER])
        if len(shares):
            span = "–".join(dict.fromkeys(f"{share:.0f}" for share in (shares.min(), shares.max())))
            gains.append(f"{span}% on {runs} ({len(shares)} of {len(tried)} suites)")
    return f"saves {listed(gains)}" if gains else "no dependable gain"


partly = count(ours.verdict, "holds in part").map(lambda n: f", and {n} in part" if n else "")
columns = {
    "what it is": papers["what it is"],
    "its printed results that reproduce": (own.reproduced / own.sum(axis=1)).map("{:.0%}".format),
    "its claims that hold": holding + partly,
    "its claims that hold, as fitted": count(as_fitted).astype(str) + " of " + claimed,
    "against the optimiser that it modifies": answers["against its parent"] + " of runs",
    "with both populations tuned": answers["against its parent, both tuned"],
    "with all settings tuned": pd.Series({paper: faster(paper) for paper in PAPERS}),
}
findings = pd.DataFrame(columns).reindex(papers.index).fillna("not tested")
released = effects[(effects.algorithm == "SOGWO (released)") & (effects.against == "parent")]


def in_a_word(paper):
    way, _, _ = findings.loc[paper, "against the optimiser that it modifies"].partition(":")
    if paper == "SOGWO":
        return f"{way}; its released code is {criteria.direction(released).partition(':')[0]}"
    return f"**{way}**; tuned, it {faster(paper)}" if paper in over_de.index else way


glance = findings[["what it is"]].assign(
    **{
        "printed results that reproduce": findings["its printed results that reproduce"],
        "claims that hold (as fitted)": holding + " (" + count(as_fitted).astype(str) + ")",
        "against the optimiser that it modifies": list(map(in_a_word, PAPERS)),
    }
)
caption = """What we found for each paper. The last column compares at equal cost, with the optimum off the centre, and
    its percentages are evaluations saved. *As fitted* counts the claims that hold under the interpretation that fits
    the printed column. The counts leave out claims that rest on a rival that we had to reconstruct."""
page.table("at_a_glance", glance, caption=caption)

# %%
caption = """The same in more detail. Winning 50% of runs would be level, and a range covers several sets of test
    functions. SOGWO meets a GWO that chooses its leaders alike. The comparisons come from
    [the opposition study](06_opposition.ipynb) and [the payoff study](08_payoff.ipynb)."""
shown = findings.drop(columns=["what it is", "its printed results that reproduce", "its claims that hold, as fitted"])
page.table("findings", findings, caption=caption, shown=shown)
page.check_all(headlines.of_parents(effects) | headlines.of_wolves(effects))

# %% [markdown]
# ## Paper by paper
#
# Where a printed column does not match, we looked for a setting that would give it. Such a setting shows what could
# give the column, never what its authors ran.
#
# - **[SOGWO](01_sogwo.ipynb).** As we read its pseudo-code, it also changes how the leaders are chosen. That rule gives
#   both its wins and its losses against the grey wolf optimiser (GWO), and opposition adds nothing clear. Its results
#   in 50 and 100 dimensions fit the authors' released code, a different algorithm that keeps GWO's leaders. That code
#   is level with GWO, and gets stuck less often on a shifted sphere.
# - **[DE-POB](02_de_pob.ipynb).** Its own numbers reproduce well. Its lead over ODE, an earlier DE with opposition, is
#   smaller than printed, and it loses on about a third of the functions. A population ten times the stated one would
#   explain most of ODE's column.
# - **[CODE](03_code.ipynb).** Its main result holds: mirroring in the population's mean makes a large DE population
#   converge much faster. Its second place among adaptive variants of DE holds at the stated budget, which is ten times
#   theirs. The printed column fits equal budgets better.
# - **[IEN-GWO](04_ien_gwo.ipynb).** Its opposed start gives an early gain, which is soon gone. On the paper's centred
#   functions the algorithm as described ends worse than GWO, and off the centre it is level or worse. Its printed
#   column is close to what a pack confined to the diagonal of the box gives.
# - **[EOSSO](05_eosso.ipynb).** It improves on its parent on the paper's functions at equal iterations, but not at
#   equal cost off the centre. In many of its own rows all runs are equal, as the released code of its parent would make
#   them by resetting its random generator. Their precision fits an interpretation that shrinks the best point towards
#   the origin, and it vanishes once the minimum moves.
#
# ## Where opposition pays, and why

# %%
mean = page.read("payoff", "suites").set_index(["method", "budget"])["geometric mean"]
saving = over_de.saving
say(f"""[The payoff study](08_payoff.ipynb) tunes every setting of DE, CODE and DE-POB, and counts the evaluations saved
    on four suites. A short run has 100 evaluations per variable, and a longer one 1000.

    - **CODE saves evaluations on short runs.** On average over the suites, DE needs {mean["CODE", "short"]:.2f} times
      as many, and the gain is clear on three of the four. On longer runs the factor is {mean["CODE", "middle"]:.2f},
      and no gain is dependable.
    - **DE-POB's gain depends on the suite.** The factors are {mean["DE-POB", "short"]:.2f} and
      {mean["DE-POB", "middle"]:.2f}. Its largest, {saving["DE-POB", "middle_cec2014"]:.2f}, is on longer runs of its
      own paper's suite.
    - **CODE's mirror helps because it keeps the population's mean and covariance,** at no cost. On short runs
      of CEC-2017 the factor is {saving["CODE", "short"]:.2f}, and Gaussian points with that mean and covariance give
      {saving["CODE matched", "short"]:.2f}. Shuffled coordinates give {saving["CODE shuffled", "short"]:.2f}, and
      uniform points {saving["CODE uniform", "short"]:.2f}. The correlations between variables count on that suite, but
      not clearly on CEC-2022. On CEC-2017's short runs, DE-POB does as well with uniform points as with its mirror.
      Untuned, at its paper's large population, CODE [beats every control](06_opposition.ipynb#is-the-mirror-the-cause).

    On the one task that we tried for each, opposition did not speed up L-SHADE, and an opposed start was no better than
    a random one.""")
page.check_all(headlines.of_savings(savings) | headlines.of_ladder(savings))
at_its_own = questions.query("algorithm == 'CODE' and test == 'code100' and question == 'the mirror is the cause'")
page.check("CODE beats every control in its paper's setting", at_its_own.finding == "better")
additions = savings[savings.question.isin(["lshade", "starts"])]
page.check("neither a jump in L-SHADE nor an opposed start gains", additions.finding != BETTER)

# %% [markdown]
# ## Our advice

# %%
five = reached[answers.index].sort_values(ascending=False)
ratio = bias["error ratio"]
say(f"""For real work, use **CMA-ES** or **L-SHADE** (`method="cma-es"`, `"lshade"`). The first reaches
    {reached["CMA-ES"]:.0f}% of the BBOB targets and the second {reached["L-SHADE"]:.0f}%; the best of the five,
    {five.index[0]}, reaches {five.iloc[0]:.0f}%.

    Distrust any result on functions whose optimum is at the origin. Moving it by a tenth of the range costs the grey
    wolf optimiser {np.log10(ratio.GWO):.0f} orders of magnitude in the geometric mean over the functions, and DE
    nothing. All this rests on benchmarks in a box, at modest budgets. You can
    [repeat the checks on your own method](07_your_own_method.ipynb).""")
page.check_all(headlines.of_standing(ranks, bias))

# %% [markdown]
# ## All the printed numbers

# %%
standings = explanations.standings(cells, "paper")
standings.loc["all"] = total = standings.sum()
caption = "Every printed number that we could check, the rivals' included. Most agree with our runs at least loosely."
page.figure("standings", paper_plots.standing_bars(standings), caption)
caption = "The same as counts, which [move a little with the seed](../docs/verdicts.md#another-seed)."
page.table("standings", standings, caption=caption)

# %% [markdown]
# A match shows that the algorithm *could* have given the number, not that no other could. So we also compared each
# method's printed numbers with the runs of the most similar algorithm, which we call its *decoy*.

# %%
sides = explanations.decoys(cells[is_own], "paper")
caption = "How many printed numbers fit the paper's method better than its decoy, how many worse, and how many alike."
page.table("decoys", sides, caption=caption)
say(f"""The decoy is the better fit on balance for {listed(sides.index[sides.iloc[:, 1] > sides.iloc[:, 0]])}. For such
    a paper, the printed numbers are no evidence that the method differs from its decoy, which for SOGWO is plain
    GWO.""")

# %%
page.abstract(f"""**In short.** About {about(total.reproduced / total.sum())} of the papers' checkable numbers
    reproduce, and another {about(total["loosely agreeing"] / total.sum())} agree loosely. Of the {len(ours)} claims
    that rest on no reconstructed rival, {count(ours.verdict).sum()} hold and
    {count(ours.verdict, "holds in part").sum()} hold in part. Two of the five methods, CODE and DE-POB, beat the
    optimiser that they modify, differential evolution (DE). With both sides tuned, CODE still saves evaluations on
    short runs, because its mirror keeps the population's mean and covariance. DE-POB's gain depends on the suite, and
    is largest on its own paper's. An established optimiser without opposition, L-SHADE, beats all five.""")

# %% [markdown]
# ## The operators side by side
#
# One population, with one straggler, under the papers' operators and our *controls*, which add points without a mirror.
# [The manual](../docs/operators.md) lists them all.

# %%
USED_BY = {"opposite": "SOGWO, DE-POB, IEN-GWO", "centroid": "CODE", "generalised": "EOSSO"}
USED_BY |= {"uniform": "a weak control", "matched": "a control", "shuffled": "a control"}
titles = {name: f"{name}\n({user})" for name, user in USED_BY.items()}
caption = "Where the papers' three operators, and three controls without a mirror, send the same twelve points."
page.figure("operators", opposition.operators(titles, 3, (3.4, 3.3), "#444444"), caption)

# %% [markdown]
# ## Every claim

# %%
caption = """All the claims of the five papers, recomputed from our runs. Win/tie/loss counts the functions on which a
    rank-sum test finds the method better, no different, or worse. † marks a claim that rests on a rival that we had to
    reconstruct. Each article gives the evidence under its fitted interpretations too."""
marked = claims.assign(claim=claims.claim.where(~claims.reconstructed, claims.claim + " †"))
marked["as fitted"] = (marked.verdict_fitted + ", with " + marked.interpretation).fillna("")
shown = marked.set_index(["paper", "claim"])[["published", "ours", "verdict", "as fitted"]]
page.table("claims", claims.set_index(["paper", "claim"]), caption=caption, shown=shown)
