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
import numpy as np
import pandas as pd

from oblcore.comparison import plots, style
from oblcore.opposition import OPERATORS
from oblcore.replication import explanations, illustrations, paper_plots
from oblcore.replication.notebook import Page, listed, refuse_unknown_parameters, say

refuse_unknown_parameters(["quick", "output", "workers"])
page = Page("overview", quick=quick, output=output)
page.open_abstract()

# %%
PAPERS = {"SOGWO": "sogwo", "DE-POB": "de_pob", "CODE": "code", "IEN-GWO": "ien_gwo", "EOSSO": "eosso"}
cells = pd.concat([page.read(study, "comparison").assign(paper=p) for p, study in PAPERS.items()], ignore_index=True)
claims = pd.concat({paper: page.read(study, "claims") for paper, study in PAPERS.items()}, names=["paper"])
effects, answers = page.read("opposition", "effects"), page.read("opposition", "verdicts").set_index("algorithm")
ranks, bias = (page.read("opposition", name).set_index("algorithm") for name in ("ranks", "centre_bias"))

# %% [markdown]
# ## The scoreboard
#
# Each printed number is [judged against our runs](../docs/verdicts.md). It is *reproduced* if a repeat of the paper's
# experiment could well give it. It *agrees loosely* if it is only within a factor of 2, or if both sides solve the
# problem. A number that differs is *explained* if one simple setting for its whole column gives it, and else *open*.

# %%
is_own = cells.algorithm == cells.paper
own, rivals = (explanations.standings(cells[part], "paper") for part in (is_own, ~is_own))
holding = (claims.verdict == "holds").groupby("paper", sort=False)
board = {
    "own method: reproduced + loose": own.apply(lambda n: f"{n.iloc[0]} + {n.iloc[1]} of {n.sum()}", axis=1),
    "rivals: reproduced + loose": rivals.apply(lambda n: f"{n.iloc[0]} + {n.iloc[1]} of {n.sum()}", axis=1),
    "claims that hold": holding.sum().astype(str) + " of " + holding.size().astype(str),
}
QUESTIONS = ["beats its parent", "the mirror is the cause", "survives tuning"]
page.table("scoreboard", pd.DataFrame(board).join(answers[QUESTIONS]).rename_axis("paper"))

# %%
figure, (left, middle, right) = style.sheet(3, size=(4.6, 3.8), width_ratios=(2, 1, 1))
both = pd.concat([own, rivals.rename(index=lambda paper: f"{paper}'s rivals")])
paper_plots.draw_verdicts(left, both, explanations.STANDINGS)
left.set_title("Do the printed numbers reproduce?")
duels = effects.query("against in ('parent', 'tuned parent') and test == 'bbob'")
plots.draw_effects(middle, duels, list(duels.algorithm + np.where(duels.against == "parent", "", ", both tuned")))
middle.set(title="Does it beat its parent?", xlabel="chance to win on BBOB (filled: significant)")
reached = 100 * ranks["bbob targets reached"][[*PAPERS, "DE", "L-SHADE", "CMA-ES", "Random"]]
plots.draw_bars(right, reached.sort_values(ascending=False), "BBOB targets reached (%)", digits=2)
right.set_title("What should you use?")
alt = "Three charts: the standing of the printed numbers, each method against its parent, and BBOB targets reached."
page.figure("scoreboard", style.legend_below(figure, columns=5), alt)

# %% [markdown]
# ## All the printed numbers

# %%
standings = explanations.standings(cells, "paper")
standings.loc["all"] = total = standings.sum()
page.table("standings", standings)
unsettled = total["undecided"] + total["open"]
say(f"""Of {total.sum()} counted, checkable numbers, {unsettled} ({unsettled / max(total.sum(), 1):.1%}) neither agree
    nor have a tested cause. For {total["undecided"]} of those, our runs cannot tell whether they differ at all.""")

# %% [markdown]
# ## What a match proves
#
# A match shows that the algorithm *could* have given the number, not that no other could. So we also judged each
# paper's own column against a decoy, the method's nearest relative. These are the numbers that fit one of the two
# better:

# %%
sides = explanations.decoys(cells[is_own], "paper")
page.table("decoys", sides)
say(f"The column fits its decoy better on balance for {listed(sides.index[sides.iloc[:, 1] > sides.iloc[:, 0]])}.")

# %% [markdown]
# ## Paper by paper
#
# A setting that fits a column shows what could give it, never what its authors ran.
#
# - **[SOGWO](01_sogwo.ipynb).** What it gains over the grey wolf optimiser comes from a change in how the leaders are
#   chosen, and opposition adds nothing to that. Its results in 50 and 100 dimensions fit the authors' released code,
#   which is another algorithm than the paper's.
# - **[DE-POB](02_de_pob.ipynb).** Its own numbers reproduce well. Its lead over ODE is smaller than printed: the ODE
#   column is what a population ten times the stated one gives.
# - **[CODE](03_code.ipynb).** Its main result holds: mirroring in the population's mean makes a large DE population
#   converge much faster. So does its second place among adaptive variants of DE, narrowly.
# - **[IEN-GWO](04_ien_gwo.ipynb).** The algorithm as described is no better than the grey wolf optimiser. Its printed
#   column is close to what a pack confined to the diagonal of the box gives.
# - **[EOSSO](05_eosso.ipynb).** Most of its own rows read as one run repeated. Their precision fits a reading that
#   shrinks the best point towards the origin, and that loses this precision once the minimum moves.
#
# ## Our advice

# %%
five, ratio = reached[list(PAPERS)].sort_values(ascending=False), bias["error ratio"]
advice = f"""For real work, use **CMA-ES** or **L-SHADE** (`method="cma-es"`, `"lshade"`). The first reaches
    {reached["CMA-ES"]:.0f}% of the BBOB targets and the second {reached["L-SHADE"]:.0f}%; the best of the five,
    {five.index[0]}, reaches {five.iloc[0]:.0f}%."""
say(f"""{advice} Distrust any result on functions whose optimum is at the origin: moving it by a tenth of the range
    multiplies GWO's error by {round(ratio.GWO, -4):,.0f}, and DE's by {ratio.DE:.2f}. This rests on box-bounded
    benchmarks at modest budgets; [the study](06_opposition.ipynb) has the details, and you can [repeat it on your own
    method](07_your_own_method.ipynb).""")

# %%
ahead, lasting = (listed(answers.index[answers[question].isin(["yes", "in part"])]) for question in QUESTIONS[::2])
held = claims.verdict.value_counts()
page.abstract(f"""**In short.** Of {total.sum()} printed numbers, {total["reproduced"]} are reproduced,
    {total["loosely agreeing"]} agree loosely, and {total["explained"]} differ for a tested cause. Of {len(claims)}
    claims, {held.get("holds", 0)} hold and {held.get("holds in part", 0)} hold in part. Off the centre and at equal
    cost, {ahead} beat their parent; once both sides may choose their population, {lasting} of the five is shown to.
    {advice}""")

# %% [markdown]
# ## The operators side by side
#
# One population, with one straggler, under the papers' operators and the controls.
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
page.figure("operators", style.legend_below(figure), "Where six operators send the same twelve points.")

# %% [markdown]
# ## Every claim

# %%
page.table("claims", claims.reset_index("paper").set_index(["paper", "claim"]))
