"""The headline sentences of our two studies, each with its check on every row of the tables that bears on it.

The studies' notebooks and the overview pass these to `Page.check`, so all three answer to the same evidence.
"""

from typing import Any

import numpy as np
import pandas as pd

from .savings import BETTER, LEVEL, SUITES, WORSE, cell_of

WINNERS = ["DE-POB", "CODE"]
WOLVES = ["GWO", "SOGWO", "IEN-GWO"]
ESTABLISHED = ["L-SHADE", "CMA-ES"]
BIASED_TESTS = ["centred", "shifted"]  # these reward a pull to the origin or to the diagonal, so they decide nothing


def of_parents(effects: pd.DataFrame) -> dict[str, Any]:
    """`effects` is the opposition study's table of that name."""
    fair = effects[~effects.test.isin(BIASED_TESTS)]
    untuned = fair[fair.against.str.startswith("parent")]
    tuned = fair[fair.against.str.startswith("tuned parent")]
    wins = untuned.algorithm.isin(WINNERS)
    return {
        "DE-POB and CODE beat DE on every test": untuned[wins].finding == "better",
        "no other method beats the optimiser that it modifies": untuned[~wins].finding != "better",
        "no lead survives tuning the population": tuned.finding != "better",
        "EOSSO is behind SSO on every test": untuned[untuned.algorithm == "EOSSO"].high < 0.5,
    }


def of_wolves(effects: pd.DataFrame) -> dict[str, Any]:
    """SOGWO, like with like."""
    fair = effects[~effects.test.isin(BIASED_TESTS)]
    rows = fair.set_index(["algorithm", "against", "test"]).sort_index()
    rule_alone = rows.loc["GWO (current leaders)", "stored leaders"]
    with_opposition = rows.loc["SOGWO", "parent"]
    alike = fair[fair.against.str.endswith("same leaders")]
    return {
        "SOGWO does not differ significantly from a GWO that has its leaders": ~alike.finding.isin(["better", "worse"]),
        "SOGWO's released code is level with GWO": rows.loc["SOGWO (released)", "parent"].finding == "small",
        "the rule for leaders alone loses to GWO as SOGWO does": (
            (rule_alone.finding == "worse") & ((rule_alone.win_chance - with_opposition.win_chance).abs() < 0.05)
        ),
    }


def of_standing(ranks: pd.DataFrame, bias: pd.DataFrame) -> dict[str, Any]:
    """Both tables have a row for each algorithm, as their index."""
    others = ranks.drop(ESTABLISHED)
    established = ranks.loc[ESTABLISHED]
    ranked_first = established.filter(like="mean rank").max() < others.filter(like="mean rank").min()
    reach_most = established["bbob targets reached"] > others["bbob targets reached"].max()
    orders = np.log10(bias["error ratio"][WOLVES]).round()
    return {
        "L-SHADE and CMA-ES beat all the papers' methods": [*ranked_first, *reach_most],
        "moving the optimum costs the grey wolves five to six orders of magnitude": orders.between(5, 6),
        "DE has no centre bias": not bias.biased["DE"],
    }


def of_savings(savings: pd.DataFrame) -> dict[str, Any]:
    """Each method against tuned DE, on every task and suite. `savings` is the payoff study's table of that name."""
    over_de = savings[savings.rival == "DE"].set_index(["method", "cell"]).sort_index()
    code = over_de.loc["CODE"]
    de_pob = over_de.loc["DE-POB"]
    short = [cell_of("short", suite) for suite in SUITES]
    middle = [cell_of("middle", suite) for suite in SUITES]
    de_pob_gains = set(de_pob.index[de_pob.finding == BETTER])
    lshade = over_de.loc["L-SHADE"]
    lead_over_de_pob = (lshade.low - de_pob.high).dropna()
    return {
        "CODE saves evaluations on short runs, on three of four suites": (code.finding[short] == BETTER).sum() == 3,
        "CODE has no dependable gain on longer runs": code.drop(short).finding != BETTER,
        "DE-POB's gain is dependable on one short task and one longer one": de_pob_gains == {"short", "middle_cec2014"},
        "DE-POB saves most on longer runs of its own paper's suite": de_pob.saving.idxmax() == "middle_cec2014",
        "over the four suites, DE-POB saves more on longer runs than on short ones": (
            de_pob.saving[middle].prod() > de_pob.saving[short].prod()
        ),
        "neither method is dependably worse than DE anywhere": [*(code.finding != WORSE), *(de_pob.finding != WORSE)],
        "L-SHADE saves more than either method wherever it ran": [
            *(savings[savings.method == "L-SHADE"].finding == BETTER),
            *(lead_over_de_pob > 0),
        ],
    }


def of_ladder(savings: pd.DataFrame) -> dict[str, Any]:
    """What a jump's points need, on short runs. The ladder ran on CEC-2017 and CEC-2022."""
    short = savings[savings.cell.str.startswith("short")]
    rows = short.set_index(["method", "rival", "cell"]).sort_index()
    gaussian = rows.loc["CODE matched", "DE"].saving
    over_gaussian = rows.loc["CODE", "CODE matched"].finding
    correlations = rows.loc["CODE matched", "CODE uncorrelated"].finding
    weak = [rows.loc[f"CODE {control}", "DE"].saving for control in ("shuffled", "uniform")]
    de_pob = rows.xs(("DE", "short"), level=["rival", "cell"]).saving
    return {
        "Gaussian points with the population's mean and covariance do as well as CODE's mirror": (
            over_gaussian.str.startswith(LEVEL)
        ),
        "shuffled and uniform points give under half of the Gaussian ones' gain": (
            pd.concat([each - 1 < (gaussian - 1) / 2 for each in weak])
        ),
        "the correlations count dependably on CEC-2017 alone": list(correlations.index[correlations == BETTER])
        == ["short"],
        "uniform points save at least as much as DE-POB's mirror": de_pob["DE-POB uniform"] >= de_pob["DE-POB"],
    }
