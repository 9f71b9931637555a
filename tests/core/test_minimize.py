"""What `minimize` promises, checked for every method."""

import random
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from scipy.optimize import Bounds, OptimizeResult

import oblcore
from oblcore import METHODS, minimize

VARIANTS = [
    ("sogwo", {"reading": "prose"}),
    ("sogwo", {"reading": "released"}),
    ("sso", {"host": "printed"}),
    ("eosso", {"host": "printed", "step": "after-females"}),
    *((name, {"operator": "uniform"}) for name in ("sogwo", "de-pob", "code", "ien-gwo", "eosso")),
]
every_method = pytest.mark.parametrize(
    "how", [{"method": m, "options": o} for m, o in [*((name, {}) for name in METHODS), *VARIANTS]], ids=str
)
BOX = [(-5, 5)] * 4
CONTRACT = """sogwo de-pob code ien-gwo eosso de ode de-rpo gwo sso pso gsa gps psogsa eogwo igwo coa sade ade sde jde
mvo sma woa hho abc ba ggsa da lshade random"""


def sphere(x):
    return ((x - 1) ** 2).sum(axis=0)


class Spy:
    def __init__(self, fun=sphere):
        self.fun, self.points, self.values = fun, [], []

    def __call__(self, x):
        self.points.append(x.copy())
        self.values.append(self.fun(x))
        return self.values[-1]


def test_every_promised_name_exists():
    assert set(CONTRACT.split()) <= set(METHODS)


@every_method
@pytest.mark.parametrize("budget", [1, 7, 137, 1001])
def test_budget_and_best_point(how, budget):
    spy = Spy()
    result = minimize(spy, BOX, max_evals=budget, rng=1, **how)
    assert isinstance(result, OptimizeResult) and result.success
    assert result.nfev == len(spy.values) == budget == result.history_nfev[-1]
    assert result.fun == min(spy.values) == sphere(result.x) == result.history[-1]
    assert (np.diff(result.history) <= 0).all()


@every_method
def test_iteration_limit(how):
    result = minimize(sphere, BOX, max_iter=6, rng=1, vectorized=True, **how)
    assert result.nit == len(result.history) == 6


@every_method
@pytest.mark.parametrize(
    "box",
    [
        [(100, 101), (-7, -6.5), (3, 900)],
        [(-1e-9, 1e-9), (0, 1e12), (-1, 1)],
        [(2, 2), (-1, 3), (0, 0)],
        [(1, 1), (2, 2)],
        [(-1e100, 1e100)] * 2,
        [(0, 1e-300)] * 2,
        [(3, 4)],
    ],
    ids=["lopsided", "ranges", "fixed", "point", "vast", "tiny", "one variable"],
)
def test_points_are_finite_and_inside(how, box):
    spy = Spy()
    if len(box) == 1 and how["method"] in ("coa", "cma-es"):
        with pytest.raises(ValueError, match=how["method"]):
            minimize(spy, box, max_evals=1500, rng=2, **how)
        assert not spy.points
        return
    result = minimize(spy, box, max_evals=1500, rng=2, **how)
    points, (lower, upper) = np.array(spy.points), np.array(box).T
    assert len(points) == 1500 and ((lower <= points) & (points <= upper)).all()
    assert "nan_coordinates" not in result.notes


@every_method
@pytest.mark.parametrize(
    "fun",
    [
        lambda x: 3.0,
        lambda x: 0.0,
        lambda x: -1e6 - sphere(x),
        lambda x: 1e300 * (1 + sphere(x)),
        lambda x: 1.7e308 * np.sign(x[0]),
        lambda x: 1e-320 * sphere(x),
        lambda x: np.nan if x[0] > 0 else sphere(x),
        lambda x: np.inf if x[0] > 0 else sphere(x),
    ],
    ids=["constant", "zero", "negative", "huge", "both extremes", "denormal", "nan", "inf"],
)
@pytest.mark.filterwarnings("error", "ignore:As in its source")
def test_awkward_values(how, fun):
    spy = Spy(fun)
    result = minimize(spy, BOX, max_evals=1200, rng=3, **how)
    assert result.success and result.nfev == 1200 and result.fun == np.nanmin(spy.values) == fun(result.x)
    assert np.abs(spy.points).max() <= 5 and "nan_coordinates" not in result.notes


@every_method
@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf])
@pytest.mark.filterwarnings("error")
def test_nothing_finite_is_a_failure(how, value):
    result = minimize(lambda x: value, BOX, max_evals=600, rng=3, **how)
    assert not result.success and "not finite" in result.message and np.abs(result.x).max() <= 5


@every_method
def test_unruly_objectives_change_nothing(how):
    buffer = np.empty(5000)

    def vandal(x):
        value = sphere(x)
        x[:] = np.nan
        return value

    def recycler(x):
        buffer[: x.shape[1]] = vandal(x)
        return buffer[: x.shape[1]]

    def run(fun, **more):
        return minimize(fun, BOX, max_evals=500, rng=4, **how, **more)

    plain = run(sphere)
    for other in run(vandal), run(lambda x: np.array([sphere(x)])), run(recycler, vectorized=True):
        assert other.fun == plain.fun and (other.x == plain.x).all()


@every_method
@pytest.mark.parametrize("kind", [KeyError, StopIteration, ValueError])
def test_the_objectives_exception_arrives_unchanged(how, kind):
    error, calls = kind("mine"), []

    def failing(x):
        calls.append(x)
        if len(calls) == 230:
            raise error
        return sphere(x)

    with pytest.raises(kind) as caught:
        minimize(failing, BOX, max_evals=500, rng=5, **how)
    assert caught.value is error


@every_method
def test_the_seed_alone_decides(how):
    def run(rng, **more):
        return tuple(minimize(sphere, BOX, max_evals=500, rng=rng, **how, **more).x)

    def backwards(function, points):
        return [function(point) for point in points[::-1]][::-1]

    before = np.random.get_state(legacy=False)["state"], random.getstate()
    assert run(6) == run(np.random.default_rng(6)) == run(6, workers=backwards) != run(7)
    np.testing.assert_equal((np.random.get_state(legacy=False)["state"], random.getstate()), before)


@pytest.mark.parametrize("method", ["de-pob", "eosso"])
def test_worker_processes_give_the_same_result(method):
    one, two = (minimize(lambda x: x @ x, BOX, method=method, max_evals=400, rng=8, workers=n) for n in (1, 2))
    assert (one.x == two.x).all() and (one.history == two.history).all()


def test_an_exception_crosses_from_a_worker():
    with pytest.raises(ZeroDivisionError):
        minimize(lambda x: 1 / 0, BOX, method="de", max_evals=400, workers=2)


@every_method
def test_x0_is_evaluated_and_target_stops(how):
    result = minimize(sphere, BOX, x0=[1] * 4, target=0, rng=9, **how)
    assert result.fun == 0 and result.success and result.nfev <= 100


@every_method
def test_smallest_population(how):
    for size in range(8):
        spy = Spy()
        try:
            result = minimize(spy, BOX, pop_size=size, max_evals=300, rng=10, **how)
        except ValueError as error:
            assert "pop_size" in str(error) and not spy.points and size < 6
        else:
            assert size > 0 and result.nfev == 300 and "nan_coordinates" not in result.notes


def peak_bytes(dim, budget, how):
    arguments = {"fun": oblcore.problem("classic/F1", dim), "pop_size": 20, "rng": 1, **how}
    minimize(max_evals=100, **arguments)  # compiled before it is measured
    tracemalloc.start()
    try:
        minimize(max_evals=budget, **arguments)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("method", sorted(set(METHODS) - {"cma-es"}))
def test_memory_follows_the_population_not_the_budget(method):
    small = peak_bytes(100, 300, {"method": method})
    assert peak_bytes(1000, 300, {"method": method}) < 12 * small
    assert peak_bytes(100, 3000, {"method": method}) < 2 * small


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"bounds": [(1, 0)]}, "reversed"),
        ({"bounds": [(0, np.inf)]}, "finite"),
        ({"bounds": [(0, np.nan)]}, "finite"),
        ({"bounds": [(0, None)]}, "finite"),
        ({"bounds": [0, 1]}, "pair per variable"),
        ({"bounds": [(0, 1), (0,)]}, "pair per variable"),
        ({"bounds": []}, "pair per variable"),
        ({"bounds": None}, "bounds is needed"),
        ({"bounds": [(0, 1)] * 100_001}, "limit"),
        ({"method": "sogow"}, "Did you mean 'sogwo'"),
        ({"options": {"jumprate": 1}}, "Did you mean 'jump_rate'"),
        ({"options": {"CR": 2}}, "CR=2"),
        ({"options": {"F": np.nan}}, "F=nan"),
        ({"options": {"operator": "centriod"}}, "Did you mean 'centroid'"),
        ({"pop_size": 10**9}, "limit"),
        ({"method": "gsa", "pop_size": 10**5}, "2000"),
        ({"max_evals": 0}, "max_evals"),
        ({"max_evals": 2.5}, "max_evals"),
        ({"max_iter": -1}, "max_iter"),
        ({"x0": [9, 0, 0, 0]}, r"x0\[0\]"),
        ({"x0": [0]}, "each of the 4"),
        ({"workers": 0}, "workers"),
    ],
    ids=lambda each: str(each)[:30],
)
def test_bad_input_is_refused_before_any_evaluation(change, message):
    spy = Spy()
    with pytest.raises(ValueError, match=message):
        minimize(spy, **{"bounds": BOX, "method": "ode", **change})
    assert not spy.points


@pytest.mark.parametrize("returned", [None, "1", [1, 2], 1j])
def test_an_objective_must_return_a_number(returned):
    with pytest.raises(ValueError, match="one real number"):
        minimize(lambda x: returned, BOX, method="de")


def test_scipy_conventions():
    seen = []

    def callback(intermediate_result):
        seen.append(intermediate_result.fun)
        if len(seen) == 3:
            raise StopIteration

    bounds = Bounds([0, 0], [4, 4])
    result = minimize(lambda x, a: sphere(x) + a, bounds, args=(7,), method="DE_POB", callback=callback, rng=1)
    assert result.nit == 3 and list(result.history) == seen and 7 <= result.fun < 7.1 and not result.success


def test_importing_stays_light():
    code = "import sys, oblcore; print({'matplotlib', 'pandas', 'IPython', 'opfunu'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_population_too_large_for_the_memory_is_refused_for_any_method():
    def own(search, pop_size=10):
        search.evaluate(np.zeros((pop_size, search.dim)))

    with pytest.raises(ValueError, match="lower pop_size"):
        minimize(sum, [(0, 1)] * 30, method=own, pop_size=10**12)
    with pytest.raises(ValueError, match="lower pop_size"):
        minimize(sum, [(0, 1)] * 30, method=lambda search: search.random(10**12, 30))
