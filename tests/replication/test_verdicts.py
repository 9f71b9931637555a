"""The verdict on a printed number, and the papers' tables."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from checkout import ROOT
from hypothesis import given
from hypothesis import strategies as st

from oblcore.comparison import statistics
from oblcore.comparison.writers.text import markdown, marked, number
from oblcore.replication import calibration, explanations, paper_tables, published, verdicts
from oblcore.replication.report import Report
from oblcore.replication.verdicts import Printed, assess

ERRORS = np.linspace(9, 11, 25)


@pytest.mark.parametrize(
    ("cell", "errors", "verdict"),
    [
        (Printed("mean", 10.2), ERRORS, "reproduced"),
        (Printed("mean", 11.2), ERRORS, "close"),
        (Printed("mean", 11.0, rounding=0.7), ERRORS, "reproduced"),
        (Printed("mean", 10.9, single=True), ERRORS, "reproduced"),
        (Printed("mean", 21), ERRORS, "ours better"),
        (Printed("mean", 4), ERRORS, "ours worse"),
        (Printed("mean", 1e-77), ERRORS * 1e-71, "both solved"),
        (Printed("std", 0.6e-200), ERRORS * 1e-200, "reproduced"),
        (Printed("mean", 0), ERRORS * 0, "reproduced"),
        (Printed("best", 8.9), ERRORS, "reproduced"),
        (Printed("success_rate", 1), ERRORS, "ours worse"),
        (Printed("success_rate", 0.2), ERRORS * 0, "ours better"),
        (Printed("success_rate", 0.96), ERRORS * 0, "reproduced"),
        (Printed("mean", 0.03, rounding=0.05), ERRORS * 1e-7, "close"),
        (Printed("mean", 1e-9), np.append(ERRORS[1:] * 1e-10, 1e4), "undecided"),
    ],
)
def test_verdict_by_hand(cell, errors, verdict):
    assert assess(cell, errors, 25)[0] == verdict


@pytest.mark.parametrize("side", [-1, 1])
def test_rounding_is_allowed_for_on_both_sides_of_the_interval(side):
    *_, low, high = assess(Printed("mean", 10), ERRORS, 25)
    beyond = (low if side < 0 else high) + side * 0.3
    assert assess(Printed("mean", beyond, rounding=0.31), ERRORS, 25)[0] == "reproduced"
    assert assess(Printed("mean", beyond, rounding=0.29), ERRORS, 25)[0] == "close"


def test_one_failed_run_of_ours_does_not_contradict_a_printed_zero():
    stopped = np.linspace(6e-9, 1e-8, 30, endpoint=False)  # at the target, so never 0
    one, half = (np.where(np.arange(30) < failures, 4.0, stopped) for failures in (1, 15))
    assert [assess(Printed("mean", 0.0), errors, 30)[0] for errors in (one, half)] == ["undecided", "ours worse"]


def test_rare_failures_leave_a_cell_undecided_and_a_bad_row_does_not():
    def verdict(**row):
        return assess(Printed("mean", row["mean"], row=row), ERRORS * 1e-7, 25)[0]

    assert verdict(best=9e-7, mean=0.04, std=0.2) == "undecided"  # one run of 25 ended at 1
    assert verdict(best=9e-7, mean=0.5, std=0.5) == verdict(best=1e-3, mean=0.04, std=0.2) == "ours better"


@pytest.mark.parametrize(("ours", "theirs", "verdict"), [(5, 100, "undecided"), (100, 5, "ours better")])
def test_it_is_our_number_of_runs_that_may_miss_failures(ours, theirs, verdict):
    """Three of their runs failed. Of 105 runs, the worst three are all among a given 100 or 5 with p = 0.86 or 5e-5."""
    published = np.append(np.full(theirs - 3, 1e-6), [1, 1, 1])
    row = {"mean": published.mean(), "std": published.std(ddof=1)}
    assert assess(Printed("mean", row["mean"], row=row), np.linspace(9e-7, 11e-7, ours), theirs)[0] == verdict


def test_a_mean_of_fewer_published_runs_may_lie_further_from_ours():
    few, many = (assess(Printed("mean", 10.6), np.linspace(9, 11, 200), runs)[0] for runs in (3, 200))
    assert (few, many) == ("reproduced", "close")


@given(st.integers(0, 999), st.sampled_from(["best", "mean", "worst", "std"]), st.floats(-12, 6), st.floats(0, 1))
def test_no_cell_is_reproduced_across_a_factor_of_100(seed, statistic, exponent, coarseness):
    errors, printed = np.random.default_rng(seed).lognormal(-8, 6, 25), 10**exponent
    ours = statistics.STATISTICS[statistic](errors)
    verdict = assess(Printed(statistic, printed, coarseness * printed), errors, 25)[0]
    assert verdict != "reproduced" or 0.01 <= ours / printed <= 100 or max(ours, printed) < 1e-8


def test_the_manual_gives_the_rules_rates_by_simulation():
    rates = calibration.simulated(200)
    assert markdown(rates.round(1)) in (ROOT / "docs/verdicts.md").read_text(encoding="utf-8")
    same, relative = (rates.xs(source, level=1) for source in ("the same", "a near relative"))
    assert same.mismatch.max() < 1 and same["in the interval"][["normal", "heavy-tailed"]].min() > 98.5
    assert (relative.reproduced["normal"] < 55) and relative.mismatch["rarely failing"] > 20


@pytest.mark.slow
def test_the_rules_rates_on_our_own_runs():
    rates = calibration.on_own_runs(sets=1, dim=30, max_evals=5000)
    same, relative = (rates.xs(source, level=1) for source in ("the same", "a near relative"))
    # Of 52 cells each, with room for a processor that rounds differently.
    assert same.mismatch.max() < 8 and same.reproduced.min() > 85
    assert list(relative.reproduced) == pytest.approx([77, 52], abs=15)
    assert list(relative.mismatch) == pytest.approx([15, 35], abs=14)


def cells_of(algorithm, verdicts_found, **more):
    return pd.DataFrame({"algorithm": algorithm, "verdict": verdicts_found, "ours": 1.0, "counted": True, **more})


def test_an_explanation_is_kept_or_dropped_for_a_whole_column():
    good, bad = "reproduced", "ours worse"
    compared = cells_of([*"AAAA", *"BB"], [bad, bad, good, "undecided", bad, good])
    fit = cells_of([*"AAAA", *"BB"], ["close", bad, good, good, good, bad], ours=2.0)
    explained, leads = explanations.explain(compared, {"why": fit})
    assert leads[["misses", "mends", "breaks", "kept"]].to_numpy().tolist() == [[2, 1, 0, "yes"], [1, 1, 1, "no"]]
    assert list(explained.verdict) == list(compared.verdict) and list(explained.fitted.fillna(0)) == [2, 2, 2, 2, 0, 0]
    assert list(explanations.standing(explained)) == ["explained", "open", good, "undecided", "open", good]


def test_decoys_count_each_cell_once():
    own = ["reproduced", "close", "ours worse", "undecided", "reproduced", "reproduced"]
    decoy = ["close", "both solved", "close", "ours worse", "ours worse", ""]
    compared = cells_of("A", own, decoy_verdict=decoy, counted=[True] * 4 + [False, True])
    assert explanations.decoys(compared).loc["A"].tolist() == [1, 1, 2]


@pytest.mark.parametrize(
    ("tally", "verdict"), [((6, 11, 6), "does not hold"), ((6, 13, 4), "holds in part"), ((9, 12, 2), "holds")]
)
def test_a_count_of_lower_means_needs_significant_wins(tally, verdict, tmp_path):
    with plt.rc_context():
        report = Report("sogwo", output=tmp_path)
    report.count_claim("lower", 16, 15, 23, duels=pd.DataFrame({"outcome": np.repeat(["win", "tie", "loss"], tally)}))
    report.claims(shown=False)
    assert pd.read_csv(tmp_path / "data/sogwo/claims.csv").verdict[0] == verdict


def test_facts_about_printed_cells_are_columns():
    sogwo, eosso = published.cells("sogwo"), published.cells("eosso")
    assert (~sogwo.counted[sogwo.table.isin(["5", "6"])]).sum() == 39
    assert eosso.query("algorithm == 'SSO' and function == 'F1'").counted.tolist() == [False, False, True, True]
    assert "impossible" in eosso.query("algorithm == 'ABC' and function == 'F5' and statistic == 'best'").fault.item()


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (("2.64E+04",), 50),
        (("2.0000E-17", 2), 5e-19),
        (("8.4800E-02", 2), 5e-5),
        (("3", 3, True), 0.01),
        (("93%",), 0.005),
        (("0.00E+00",), 0),
    ],
)
def test_rounding(arguments, expected):
    assert published.rounding(*arguments) == pytest.approx(expected, abs=0)


def runs_of(function, algorithm, errors, minimum=0.0, dim=30):
    columns = {"function": function, "dim": dim, "algorithm": algorithm, "value": errors + minimum, "error": errors}
    return pd.DataFrame(columns)


def test_printed_cells_are_judged_on_errors_or_set_aside():
    def verdict(study, runs, statistic="mean", paper_runs=25):
        return verdicts.comparison(published.cells(study), runs, paper_runs).set_index("statistic").loc[statistic]

    # The printed 521.4 is an error of 21.4: ten times ours, although the values are close.
    assert verdict("de_pob", runs_of("F5", "DE-POB", ERRORS / 5, 500, dim=100)).verdict == "ours better"
    assert "corner" in verdict("sogwo", runs_of("F3", "COA", ERRORS)).reason
    assert "below" in verdict("sogwo", runs_of("F1", "PSO", ERRORS, 1.0)).reason  # as if the minimum were 1
    assert verdict("eosso", runs_of("F1", "SSO", ERRORS), "std").verdict == "not checkable"
    assert verdict("eosso", runs_of("F1", "SSO", ERRORS), paper_runs=None).verdict == "not judged"


def test_tables():
    table = paper_tables.statistics_table(runs_of("F1", "GPS", np.array([1.0, 2, 6])), ["best", "mean", "std"])
    assert list(table.GPS) == pytest.approx([1, 3, 7**0.5]) and marked("GPS") == "GPS (reconstructed)"
    assert [number(x) for x in (0.0, 1234.5, 0.01234, -1.5e-70, 2e4)] == [
        "0",
        "1234",
        "0.0123",
        "-1.50e-70",
        "2.00e4",
    ]
