"""The operators, their controls and twins, and the seeded shift, against their definitions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import oblcore
from oblcore import opposition
from oblcore.experiments.config import load_config
from oblcore.opposition import OPERATORS, TWINS

clouds = arrays(np.float64, st.tuples(st.integers(2, 9), st.integers(1, 5)), elements=st.floats(-50, 50))


def apply(name, x, lower, upper, **state):
    lower, upper = (np.full(x.shape[1], float(end)) for end in (lower, upper))
    return (OPERATORS | TWINS)[name](x, lower, upper, np.random.default_rng(0), **state)


@pytest.mark.parametrize(
    ("name", "start", "stop"),
    [
        ("super-opposite", 8, 10),
        ("super-opposite-twin", 0, 2),
        ("random-opposite", 8, 10),
        ("random-opposite-twin", 2, 10),
    ],
)
def test_uniform_images_of_2_between_0_and_10(name, start, stop):
    y = apply(name, np.full((2000, 1), 2.0), 0, 10)[:, 0]
    assert stats.kstest(y, stats.uniform(start, stop - start).cdf).pvalue > 1e-3


def test_by_hand():
    x = np.array([[2.0], [3.0]])
    assert_allclose(apply("lens", x, 0, 10, share=0), [[8], [7]])
    assert_allclose(apply("lens", x, 0, 10, share=1), 5 + np.array([[3], [2]]) / 1024)
    assert_allclose(apply("lens-twin", x, 0, 10, share=0.25), 5 - np.array([[3], [2]]) / 1.5**10)
    assert_allclose(apply("current-optimum", x, 0, 10, best=np.array([4.0])), [[6], [5]])
    assert_allclose(apply("generalised-twin", x, -10, 10), x)
    assert_array_equal(apply("copies", x, 0, 10), x)


@pytest.mark.parametrize(("name", "towards"), [("dynamic", -1), ("dynamic-twin", 1)])
def test_the_mean_step_of_dynamic(name, towards):
    assert apply(name, np.ones((40_000, 1)), -99, 99).mean() == pytest.approx(1 + 4 * (towards / 2 - 1), abs=0.1)


@pytest.mark.parametrize("count", [4, 400])
def test_gaussian_controls_keep_mean_and_covariance(count):
    rng, wide = np.random.default_rng(1), np.full(3, 1e3)
    x = 5 + rng.normal(size=(count, 3)) @ [[2, 1, 0], [0, 1, 0], [0, 0, 0]]
    for operator, mean in (OPERATORS["matched"], x.mean(0)), (TWINS["current-optimum-twin"], 2 * x[0] - x.mean(0)):
        y = np.vstack([operator(x, -wide, wide, rng) for _ in range(8000 // count)])
        assert_allclose(y.mean(axis=0), mean, atol=0.1)
        assert_allclose(np.cov(y.T), np.cov(x.T, bias=True), rtol=0.1, atol=1e-9)


def test_shuffled_keeps_each_coordinate_and_breaks_their_ties():
    x = np.arange(500.0)[:, None] * [1, 1]
    y = apply("shuffled", x, 0, 499)
    assert (np.sort(y, axis=0) == x).all() and abs(np.corrcoef(y.T)[0, 1]) < 0.15


@pytest.mark.parametrize("method", ["ode", "code", "de-pob", "de-rpo", "sogwo", "ien-gwo", "eosso"])
def test_an_operator_gets_the_state_that_it_asks_for(method):
    seen, calls = [], []

    def sphere(x):
        seen.append(x @ x)
        return seen[-1]

    def curious(x, lower, upper, rng, *, best, share):
        calls.append((best @ best == min(seen), share == len(seen) / 600))
        best[:] = np.nan  # must not reach the search
        return lower + upper - x

    options = {"operator": curious, "pop_size": 10}
    result = oblcore.minimize(sphere, [(-50, 100)] * 3, method=method, options=options, max_evals=600, rng=1)
    assert calls and np.all(calls) and np.isfinite(result.x).all()


def test_ode_can_oppose_within_the_box():
    intervals = set()

    def spy(x, lower, upper, rng):
        intervals.add((*lower, *upper))
        return x

    options = {"operator": spy, "interval": "box", "jump_rate": 1, "pop_size": 10}
    oblcore.minimize(lambda x: x @ x, [(-1, 2)], method="ode", options=options, max_evals=200, rng=1)
    assert intervals == {(-1, 2)}


def test_the_seeded_shift():
    first, again, other = (oblcore.problem("classic/F1", 500, shift=s) for s in ("random", "random:1", "random:2"))
    assert (first.x_opt == again.x_opt).all() and (first.x_opt != other.x_opt).all() and first(first.x_opt) == 0
    assert stats.kstest(first.x_opt, stats.uniform(-40, 80).cdf).pvalue > 1e-3
    with pytest.raises(ValueError, match="'random'"):
        oblcore.problem("classic/F1", shift="randm")
    found = oblcore.compare("lshade", "classic/F1", dim=2, shift="random", runs=2, max_evals=2000, rng=1)
    for run in (1, 2):
        optimum = oblcore.problem("classic/F1", 2, shift=f"random:{run}").x_opt
        assert_allclose(found.best_point("classic/F1", "lshade", run), optimum, atol=1e-3)


def test_the_study_tunes_on_problems_that_do_not_judge():
    posed = {True: set(), False: set()}
    for name, experiment in load_config().protocol("opposition").experiments.items():
        runs = range(experiment.first_run, experiment.first_run + experiment.runs)
        varies = experiment.suite == "bbob" or experiment.shift == "random"
        posed[name.endswith("_tuning")] |= {(p, run * varies) for p in experiment.problems().values() for run in runs}
    assert posed[True] and not posed[True] & posed[False]


@pytest.mark.parametrize("name", opposition.OPERATORS)
@given(clouds)
def test_operators_are_pure_and_stay_in_the_interval(name, x):
    before, lower, upper = x.copy(), x.min(axis=0), x.max(axis=0)
    y, again = (opposition.OPERATORS[name](x, lower, upper, np.random.default_rng(0)) for _ in range(2))
    assert y.shape == x.shape and (y == again).all() and (x == before).all()
    assert ((y >= lower - 1e-12) & (y <= upper + 1e-12)).all()


def test_operators_by_hand():
    rng, lower, upper = np.random.default_rng(0), np.array([0.0]), np.array([10.0])
    x = np.full((2000, 1), 2.0)
    assert (opposition.opposite(x, lower, upper, rng) == 8).all()
    for name, (start, stop) in {"quasi-opposite": (5, 8), "quasi-reflected": (2, 5), "uniform": (0, 10)}.items():
        y = opposition.OPERATORS[name](x, lower, upper, rng)[:, 0]
        assert stats.kstest(y, stats.uniform(start, stop - start).cdf).pvalue > 1e-3

    y = opposition.centroid(np.array([[1.0], [2.0], [9.0]]), lower, upper, rng)[:, 0]
    assert list(y[:2]) == [7, 6] and 0 < y[2] < 4  # 2·4 − 9 is below the box: between the mean and that bound

    k = np.random.default_rng(5).random((2, 1))
    x, lower, upper = np.array([[1.0, -2.0], [0.0, 3.0]]), np.full(2, -10.0), np.array([12.0, 14.0])
    assert_allclose(opposition.generalised(x, lower, upper, np.random.default_rng(5)), k * [2, 4] - x)
