# %% [markdown]
# # Five papers on opposition: what held
#
# *Opposition* is a simple bet: when you try a point, also try its mirror image. Five papers each claim that a form of
# it improves an optimiser. We reran all five at their full protocols, and then asked what none of them asks: does the
# mirror itself help, at equal cost, with the optimum off the centre, and against a rival that is tuned alike?

# %% tags=["parameters"]
quick = False
output = None  # a folder; by default under results/
workers = 1  # unused: this notebook runs no optimiser

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from oblcore.comparison import plots, style
from oblcore.opposition import OPERATORS
from oblcore.replication import explanations, illustrations, paper_plots
from oblcore.replication.notebook import Page, about, listed, refuse_unknown_parameters, say

refuse_unknown_parameters(["quick", "output", "workers"])
page = Page("overview", quick=quick, output=output)
page.open_abstract()

# %%
PAPERS = {"SOGWO": "sogwo", "DE-POB": "de_pob", "CODE": "code", "IEN-GWO": "ien_gwo", "EOSSO": "eosso"}
cells = pd.concat([page.read(study, "comparison").assign(paper=p) for p, study in PAPERS.items()], ignore_index=True)
claims = pd.concat({paper: page.read(study, "claims") for paper, study in PAPERS.items()}, names=["paper"])
effects, answers = page.read("opposition", "effects"), page.read("opposition", "verdicts").set_index("algorithm")
ranks, bias = (page.read("opposition", name).set_index("algorithm") for name in ("ranks", "centre_bias"))
savings = page.read("payoff", "savings").query("question == 'main'")

# %% [markdown]
# ## The scoreboard

# %%
is_own = cells.algorithm == cells.paper
own, rivals = (explanations.standings(cells[part], "paper") for part in (is_own, ~is_own))
reached = 100 * ranks["bbob targets reached"][[*PAPERS, "DE", "L-SHADE", "CMA-ES", "Random"]]
figure = plt.figure(figsize=(8, 6.4))
upper, lower = figure.subfigures(2, height_ratios=(1, 1.1))
top, (left, right) = upper.subplots(), lower.subplots(1, 2)
paper_plots.draw_verdicts(top, own, explanations.STANDINGS)
top.set(title="Do each method's printed results reproduce?", xlabel="share of the method's own printed numbers (%)")
upper.legend(loc="outside lower center", ncols=5)
duels = effects.query("against in ('parent', 'tuned parent') and test == 'bbob'")
plots.draw_effects(left, duels, list(duels.algorithm + np.where(duels.against == "parent", "", ", both tuned")))
left.set(title="Does it beat what it modifies?", xlabel="chance to win a run on BBOB", xlim=(0.2, 0.8))
plots.draw_bars(right, reached.sort_values(ascending=False), "BBOB targets reached (%)", digits=2)
right.set_title("What should you use?")
caption = f"""DE-POB and CODE beat the optimiser that they modify, until both populations are tuned, and two established
    optimisers beat all five. BBOB is a standard suite of 24 functions, each with 51 target errors to reach. A filled
    dot is significant. {explanations.KEY}"""
page.figure("scoreboard", figure, caption)

# %%
holding = (claims.verdict == "holds").groupby("paper", sort=False)
board = {
    "own method: reproduced + loose": own.apply(lambda n: f"{n.iloc[0]} + {n.iloc[1]} of {n.sum()}", axis=1),
    "rivals: reproduced + loose": rivals.apply(lambda n: f"{n.iloc[0]} + {n.iloc[1]} of {n.sum()}", axis=1),
    "claims that hold": holding.sum().astype(str) + " of " + holding.size().astype(str),
}
QUESTIONS = ["beats its parent", "the mirror is the cause", "survives tuning"]
page.save("scoreboard", pd.DataFrame(board).join(answers[QUESTIONS]).rename_axis("paper"))


KINDS = ["grey wolves, opposing the strays", "DE, opposing some coordinates", "DE, opposing in the mean"]
KINDS += ["grey wolves, opposing the start", "social spiders, opposing the best"]


def faster(paper: str) -> str:
    tried = savings[savings.method == paper]
    gains = [
        f"saves {1 - 1 / row.saving:.0%} of the evaluations on {row.cell} runs"
        for row in tried.itertuples()
        if row.finding == "better"
    ]
    return listed(gains) if gains else "no dependable gain" if len(tried) else "not tested"


partly = (claims.verdict == "holds in part").groupby("paper").sum().map(lambda n: f", and {n} in part" * bool(n))
findings = {
    "what it is": pd.Series(dict(zip(PAPERS, KINDS))),
    "its printed results that reproduce": "about " + (own.reproduced / own.sum(axis=1)).map(about),
    "its claims that hold": board["claims that hold"] + partly,
    "against the optimiser that it modifies": answers["against its parent"] + " of runs",
    "with both populations tuned": answers["against its parent, both tuned"],
    "with all settings tuned": pd.Series({paper: faster(paper) for paper in PAPERS}),
}
caption = """What we found for each paper. The last three columns compare at equal cost, with the optimum off the
    centre; winning 50% of runs would be level. Two of SOGWO's failed claims concern rivals that we had to reconstruct.
    The comparisons come from [the opposition study](06_opposition.ipynb) and [the payoff study](08_payoff.ipynb)."""
page.table("findings", pd.DataFrame(findings).loc[list(PAPERS)].rename_axis("method"), caption=caption)

# %% [markdown]
# ## Paper by paper
#
# Where a printed column does not match, we looked for a setting that would give it. Such a setting shows what could
# give the column, never what its authors ran.
#
# - **[SOGWO](01_sogwo.ipynb).** As its pseudo-code has it, what it gains over the grey wolf optimiser comes from a
#   change in how the leaders are chosen, and opposition adds nothing to that. Its results in 50 and 100 dimensions fit
#   the authors' released code, which is a different algorithm, and gets stuck less often than the grey wolf optimiser
#   on a shifted sphere.
# - **[DE-POB](02_de_pob.ipynb).** Its own numbers reproduce well. Its lead over ODE, an earlier DE with
#   opposition, is smaller than printed: a population ten times the stated one would explain most of ODE's column.
# - **[CODE](03_code.ipynb).** Its main result holds: mirroring in the population's mean makes a large DE population
#   converge much faster. Its second place among adaptive variants of DE holds too, though it has ten times their budget
#   there.
# - **[IEN-GWO](04_ien_gwo.ipynb).** The algorithm as described is worse than the grey wolf optimiser. Its printed
#   column is close to what a pack confined to the diagonal of the box gives.
# - **[EOSSO](05_eosso.ipynb).** In many of its own rows all runs are equal, as the released code of its parent would
#   make them by resetting its random generator. Their precision fits an interpretation that shrinks the best point
#   towards the origin, and it vanishes once the minimum moves.
#
# ## Where opposition pays

# %%
short = savings[savings.cell == "short"].set_index("method").saving
say(f"""The papers claim faster convergence, so [the payoff study](08_payoff.ipynb) tunes every setting of DE, CODE and
    DE-POB, and counts the evaluations saved. At a short budget of 100 evaluations per variable, DE needs
    {short["CODE"]:.1f} times the evaluations of CODE, and {short["DE-POB"]:.1f} times those of DE-POB. Random points
    from the same region give most of CODE's gain. With larger budgets, any gain depends on the tuning or on the suite,
    or is too small to matter. On the one task that we tried for each, opposition did not speed up L-SHADE, and an
    opposed start was no better than a random one.""")

# %% [markdown]
# ## Our advice

# %%
five, ratio = reached[list(PAPERS)].sort_values(ascending=False), bias["error ratio"]
say(f"""For real work, use **CMA-ES** or **L-SHADE** (`method="cma-es"`, `"lshade"`). The first reaches
    {reached["CMA-ES"]:.0f}% of the BBOB targets and the second {reached["L-SHADE"]:.0f}%; the best of the five,
    {five.index[0]}, reaches {five.iloc[0]:.0f}%.

    Distrust any result on functions whose optimum is at the origin. Moving it by a tenth of the range costs the grey
    wolf optimiser {np.log10(ratio.GWO):.0f} orders of magnitude, and DE nothing.
    All this rests on benchmarks in a box, at modest budgets. You can
    [repeat the checks on your own method](07_your_own_method.ipynb).""")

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
ahead = list(answers.index[answers["beats its parent"].isin(["yes", "in part"])])
gains = savings.query("method != 'L-SHADE' and finding == 'better'")
page.confirm(
    {
        "just DE-POB and CODE beat what they modify": lambda: ahead == ["DE-POB", "CODE"],
        "no lead survives tuning the population": lambda: ~answers["survives tuning"].isin(["yes", "in part"]),
        "opposition pays at the short budget only": lambda: set(gains.cell) == {"short"},
        "DE has no centre bias": lambda: not bias.biased.DE,
        "L-SHADE and CMA-ES beat all five": lambda: reached[["L-SHADE", "CMA-ES"]] > five.max(),
    }
)
page.abstract(f"""**In short.** About {about(total.reproduced / total.sum())} of the numbers in the five papers
    reproduce, and another {about(total["loosely agreeing"] / total.sum())} agree loosely. Of their {len(claims)}
    claims, {holding.sum().sum()} hold and {(claims.verdict == "holds in part").sum()} hold in part. Two of the five
    methods, CODE and DE-POB, beat the optimiser that they modify, differential evolution (DE). With both sides tuned,
    they still save evaluations on short runs but seldom on longer ones, and random points often do as well as mirror
    images. An established optimiser without opposition, L-SHADE, beats all five.""")

# %% [markdown]
# ## The operators side by side
#
# One population, with one straggler, under the papers' operators and our *controls*, which add points without a mirror.
# [The manual](../docs/operators.md) lists them all.

# %%
USED_BY = {"opposite": "SOGWO, DE-POB, IEN-GWO", "centroid": "CODE", "generalised": "EOSSO"}
USED_BY |= {"uniform": "a weak control", "matched": "a control", "shuffled": "a control"}
x = illustrations.cloud()
extremes = x.min(axis=0), x.max(axis=0)
figure, axes = style.sheet(len(USED_BY), size=(3.4, 3.3))
for ax, (name, user) in zip(axes, USED_BY.items()):
    moved = OPERATORS[name](x, *extremes, np.random.default_rng(0))
    illustrations.draw_moves(ax, x, moved, f"{name}\n({user})", "#444444", extremes)
caption = "Where the papers' three operators, and three controls without a mirror, send the same twelve points."
page.figure("operators", style.legend_below(figure), caption)

# %% [markdown]
# ## Every claim

# %%
caption = """All the claims of the five papers, recomputed from our runs. Win/tie/loss counts the functions on
    which a rank-sum test finds the method better, no different, or worse."""
page.table("claims", claims.reset_index("paper").set_index(["paper", "claim"]), caption=caption)
