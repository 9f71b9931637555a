# %% [markdown]
# # Five papers on opposition: what held
#
# *Opposition* is a simple bet: when you try a point, also try its mirror image. Five papers each claim that a form of
# it improves an optimiser. We reran all five at their full protocols, and then asked what none of them asks: does a
# mirrored point do better than a random one, at equal cost, when the optimum is not in the middle of the box?

# %% tags=["parameters"]
quick = False
output = None  # a folder; by default under results/
workers = 1  # unused: this notebook runs no optimiser

# %%
import numpy as np
import pandas as pd

from oblcore.analysis import pictures, plots, style, verdicts
from oblcore.analysis.page import Page, listed, refuse_unknown_parameters, say
from oblcore.opposition import OPERATORS

refuse_unknown_parameters(["quick", "output", "workers"])
page = Page("overview", quick=quick, output=output)
page.open_abstract()

# %% [markdown]
# ## The scoreboard

# %%
PAPERS = {"SOGWO": "sogwo", "DE-POB": "de_pob", "CODE": "code", "IEN-GWO": "ien_gwo", "EOSSO": "eosso"}
numbers = pd.concat({paper: page.read(study, "comparison") for paper, study in PAPERS.items()}, names=["paper"])
claims = pd.concat({paper: page.read(study, "claims") for paper, study in PAPERS.items()}, names=["paper"])
effects, answers = page.read("opposition", "effects"), page.read("opposition", "verdicts").set_index("algorithm")
ranks, bias = (page.read("opposition", name).set_index("algorithm") for name in ("ranks", "centre_bias"))
outcome = effects.set_index(["algorithm", "against", "test"]).outcome.sort_index()


def score(paper: str) -> dict[str, str]:
    checkable = numbers.loc[paper].query("verdict != 'not checkable'").verdict
    return {
        "numbers that agree": f"{checkable.isin(verdicts.AGREEING).sum()} of {len(checkable)}",
        "claims that hold": f"{(claims.loc[paper].verdict == 'holds').sum()} of {len(claims.loc[paper])}",
        "against its parent": " / ".join(outcome[paper, "parent"][["centred", "shifted", "bbob"]]),
        "against its control": " / ".join(outcome[paper, "control"][["centred", "shifted", "bbob"]]),
        "opposition": answers.opposition[paper],
    }


page.table("scoreboard", pd.DataFrame({paper: score(paper) for paper in PAPERS}).T.rename_axis("paper"))
say(f"""A number *agrees* if it is reproduced, within a factor of 2, or solved by both sides
    ([the rule](../docs/verdicts.md)). The counts cover the rivals' columns too, {numbers.reconstructed.sum()} cells of
    them from rivals that we had to reconstruct. The *parent* is the optimiser without opposition; the *control* takes a
    random point wherever the method takes an opposite one. Each is met three times, at equal cost: on the classic
    functions **centred**, on the same **shifted**, and on **BBOB**.""")

# %%
figure, (left, middle, right) = style.sheet(3, size=(4.1, 3.4))
plots.draw_verdicts(left, verdicts.counts(numbers.reset_index("paper"), by="paper"))
left.set_title("Do the printed numbers reproduce?")
plots.draw_effects(middle, effects.query("against == 'control' and test == 'bbob'"))
middle.set_title("Does an opposite beat a random point?")
middle.set_xlabel("chance to beat the control on BBOB\n(filled: significant)")
field = [*PAPERS, "DE", "L-SHADE", "CMA-ES", "Random"]
reached = 100 * ranks["bbob targets reached"][field].sort_values(ascending=False)
plots.draw_bars(right, reached, "BBOB targets reached (%)", digits=2)
right.set_title("What should you use?")
page.figure("scoreboard", style.legend_below(figure, columns=6))

# %% [markdown]
# ## Paper by paper
#
# - **[SOGWO](01_sogwo.ipynb).** Its gain over the grey wolf optimiser reproduces on the unimodal functions, but it
#   comes from a change in how the leaders are chosen. Opposition adds nothing to that. The gain is in digits far
#   below $10^{-8}$; where those do not count, SOGWO loses to its parent.
# - **[DE-POB](02_de_pob.ipynb).** Its own numbers reproduce well. Its large lead over ODE does not: the printed ODE is
#   far worse than a working one.
# - **[CODE](03_code.ipynb).** Its main result holds: mirroring in the population's mean makes a large DE population
#   converge much faster. It trails the best adaptive variants of DE, even with ten times their budget.
# - **[IEN-GWO](04_ien_gwo.ipynb).** The algorithm as described is no better than the grey wolf optimiser, and is far
#   from its printed results.
# - **[EOSSO](05_eosso.ipynb).** Half of its own rows are one run repeated, and no reading that we tried reaches their
#   precision. Its gain over SSO needs the optimum at the origin.
#
# ## Our advice

# %%
five, ratio = reached[reached.index.isin(list(PAPERS))], bias["error ratio"]
advice = f"""For real work, use **CMA-ES** or **L-SHADE** (`method="cma-es"`, `"lshade"`), and none of the five. They
    reach {reached["CMA-ES"]:.0f}% and {reached["L-SHADE"]:.0f}% of the BBOB targets; the best of the five,
    {five.index[0]}, reaches {five.iloc[0]:.0f}%."""
say(f"""{advice} Distrust any result on functions whose optimum is at the origin: moving it by a tenth of the range
    multiplies GWO's error by {round(ratio.GWO, -3):,.0f}, and DE's by {ratio.DE:.2f}. This rests
    on box-bounded benchmarks in 10 and 30 dimensions, at modest budgets and default settings; [the
    study](06_opposition.ipynb) has the details, and you can [repeat it on your own method or
    problem](07_your_own_method.ipynb).""")
helped = answers.index[answers.opposition != "does not help"]
page.abstract(f"""**In short.** Of the {len(claims)} claims that we tested, {(claims.verdict == "holds").sum()} hold
    and {(claims.verdict == "holds in part").sum()} hold in part. Opposition
    survives both the control and the shift in {listed(helped)}, and not in
    {listed(answers.index.difference(helped, sort=False))}. {advice}""")

# %% [markdown]
# ## The operators side by side
#
# One population, with one straggler, under each operator in `oblcore.opposition`.

# %%
USED_BY = {"opposite": "SOGWO, DE-POB, IEN-GWO", "centroid": "CODE", "generalised": "EOSSO", "uniform": "the controls"}
x = pictures.cloud()
extremes = x.min(axis=0), x.max(axis=0)
figure, axes = style.sheet(len(OPERATORS), size=(3.4, 3.3))
for ax, (name, operator) in zip(axes, OPERATORS.items()):
    title = f"{name}\n({USED_BY[name]})" if name in USED_BY else name
    pictures.draw_moves(ax, x, operator(x, *extremes, np.random.default_rng(0)), title, "#444444", extremes)
page.figure("operators", style.legend_below(figure))

# %% [markdown]
# ## Every claim

# %%
page.table("claims", claims.reset_index("paper").set_index(["paper", "claim"]))
