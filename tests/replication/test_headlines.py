"""Each headline's check passes on the committed tables, and fails if a row that bears on it is altered."""

import numpy as np
import pandas as pd
import pytest
from checkout import ROOT

from oblcore.replication import headlines

FILES = {
    "effects": "opposition/effects",
    "ranks": "opposition/ranks",
    "bias": "opposition/centre_bias",
    "savings": "payoff/savings",
}


def committed():
    return {name: pd.read_csv(ROOT / f"data/{file}.csv") for name, file in FILES.items()}


def failing(effects, ranks, bias, savings):
    checks = headlines.of_parents(effects) | headlines.of_wolves(effects)
    checks |= headlines.of_standing(ranks.set_index("algorithm"), bias.set_index("algorithm"))
    checks |= headlines.of_savings(savings) | headlines.of_ladder(savings)
    return {statement: not (np.size(holds) and np.all(holds)) for statement, holds in checks.items()}


def duel(algorithm, against, test="bbob"):
    return "effects", f"algorithm == '{algorithm}' and against == '{against}' and test == '{test}'"


def saving(method, cell, rival="DE"):
    return "savings", f"method == '{method}' and cell == '{cell}' and rival == '{rival}'"


ALTERATIONS = [
    ("DE-POB and CODE beat DE", duel("CODE", "parent", "code100"), "finding", "small"),
    ("no other method beats", duel("SOGWO (released)", "parent"), "finding", "better"),
    ("no lead survives", duel("DE-POB", "tuned parent", "cec100"), "finding", "better"),
    ("EOSSO is behind", duel("EOSSO", "parent"), "high", 0.51),
    ("does not differ significantly", duel("SOGWO (stored leaders)", "parent, same leaders"), "finding", "worse"),
    ("released code is level", duel("SOGWO (released)", "parent"), "finding", "not shown"),
    ("rule for leaders alone", duel("GWO (current leaders)", "stored leaders", "scattered"), "win_chance", 0.3),
    ("L-SHADE and CMA-ES beat", ("ranks", "algorithm == 'CODE'"), "bbob targets reached", 0.9),
    ("five to six orders", ("bias", "algorithm == 'IEN-GWO'"), "error ratio", 100.0),
    ("DE has no centre bias", ("bias", "algorithm == 'DE'"), "biased", True),
    ("three of four suites", saving("CODE", "short_cec2022"), "finding", "undecided"),
    ("CODE has no dependable gain", saving("CODE", "middle_cec2014"), "finding", "better"),
    ("one short task and one longer", saving("DE-POB", "middle_bbob"), "finding", "better"),
    ("DE-POB saves most", saving("DE-POB", "short_bbob"), "saving", 1.7),
    ("DE-POB saves more on longer", saving("DE-POB", "middle_cec2022"), "saving", 0.5),
    ("dependably worse", saving("CODE", "long"), "finding", "worse"),
    ("L-SHADE saves more", saving("DE-POB", "large"), "high", 9.0),
    ("do as well as CODE's mirror", saving("CODE", "short_cec2022", "CODE matched"), "finding", "better"),
    ("under half", saving("CODE uniform", "short_cec2022"), "saving", 1.4),
    ("correlations count", saving("CODE matched", "short", "CODE uncorrelated"), "finding", "undecided"),
    ("as DE-POB's mirror", saving("DE-POB uniform", "short"), "saving", 1.0),
]


def test_the_committed_tables_bear_out_every_headline():
    found = failing(**committed())
    assert not any(found.values())
    assert all(any(words in statement for words, *_ in ALTERATIONS) for statement in found)


@pytest.mark.parametrize(("words", "rows", "column", "value"), ALTERATIONS, ids=[each[0] for each in ALTERATIONS])
def test_one_altered_row_fails_its_headline(words, rows, column, value):
    tables = committed()
    name, query = rows
    (row,) = tables[name].query(query).index
    tables[name].loc[row, column] = value
    (fails,) = [fails for statement, fails in failing(**tables).items() if words in statement]
    assert fails
