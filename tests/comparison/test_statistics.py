"""The statistics, against SciPy, statsmodels and simulation."""

from unittest import mock

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.multitest import multipletests

from oblcore.comparison import statistics
from oblcore.comparison.friedman import Friedman

ERRORS = np.linspace(9, 11, 25)


def runs_of(function, algorithm, errors, minimum=0.0, dim=30):
    columns = {"function": function, "dim": dim, "algorithm": algorithm, "value": errors + minimum, "error": errors}
    return pd.DataFrame(columns)


def test_rank_statistics_against_scipy():
    rng = np.random.default_rng(0)
    a, b = rng.integers(8, size=20).astype(float), rng.integers(2, 10, size=15).astype(float)
    oracle = stats.mannwhitneyu(a, b, use_continuity=False, method="asymptotic")
    assert statistics.win_chance(a, b) == pytest.approx(1 - oracle.statistic / 300)
    assert statistics.stratified_p([(a, b)]) == pytest.approx(oracle.pvalue)
    assert statistics.holm([0.01, 0.04, 0.03]) == pytest.approx([0.03, 0.06, 0.06])

    effect = statistics.effects(pd.concat([runs_of("F1", "a", a), runs_of("F1", "b", b)]), [("a", "b")]).iloc[0]
    interval = stats.bootstrap(
        (a, b), statistics.win_chance, vectorized=False, method="percentile", n_resamples=2000, rng=1
    )
    assert [effect.low, effect.high] == pytest.approx(interval.confidence_interval, abs=0.025)


def test_the_stratified_test_keeps_its_level():
    rng = np.random.default_rng(1)
    p = [
        statistics.stratified_p(rng.lognormal(size=(5, 2, 10)) * 10.0 ** np.arange(5)[:, None, None])
        for _ in range(600)
    ]
    assert 0.025 < np.mean(np.array(p) < 0.05) < 0.075


def test_duels_floor_their_errors():
    runs = pd.concat([runs_of("F1", "a", ERRORS * 1e-20), runs_of("F1", "b", ERRORS * 1e-12)], ignore_index=True)
    assert [statistics.duels(runs, "a", "b", floor).outcome[0] for floor in (None, 1e-8)] == ["win", "tie"]


@given(st.lists(st.sampled_from([0.0, 0.01, 1.0]) | st.floats(0, 1), min_size=1, max_size=12))
def test_holm_against_statsmodels(p):
    with mock.patch("gc.collect"):  # statsmodels calls it each time
        assert list(statistics.holm(p)) == list(multipletests(p, method="holm")[1])


@pytest.mark.parametrize(("algorithms", "functions"), [(4, 90), (13, 29)])
def test_a_tiny_nemenyi_p_is_not_zero(algorithms, functions):
    table = Friedman.of(pd.DataFrame(np.tile(np.arange(algorithms), (functions, 1))), 0).table.iloc[1:]
    pairs = algorithms * (algorithms - 1) / 2
    assert (table.p <= table.p_nemenyi).all() and table.p_nemenyi.is_monotonic_decreasing
    assert table.p_nemenyi.iloc[-1] == pytest.approx(table.p.iloc[-1] * pairs, rel=1e-6, abs=0)
