"""Printing, warm starts, time limits, interruptions, callbacks, and objectives in odd units."""

import re
from types import SimpleNamespace

import numpy as np
import pytest
from IPython.lib.pretty import pretty

from oblcore import METHODS, Problem, minimize

BOX = [(-5, 5)] * 4
every_method = pytest.mark.parametrize("method", METHODS)


def sphere(x):
    return ((x - 1) ** 2).sum(axis=0)


@pytest.fixture
def slow(monkeypatch):
    """An objective that takes one second of a clock of our own."""
    seen = []
    for module in ("search", "objective"):
        monkeypatch.setattr(f"oblcore.engine.{module}.time", SimpleNamespace(monotonic=lambda: len(seen)))
    return lambda x: seen.append(x) or sphere(x)


@every_method
def test_results_print(method):
    states = []
    result = minimize(sphere, BOX, method=method, max_evals=700, rng=1, callback=states.append)
    for text in str(result), repr(result), pretty(result):
        assert f"fun: {result.fun}" in text and "nfev: 700" in text and len(text) < 900
    assert "nit: 1" in pretty(states[0])


@every_method
@pytest.mark.parametrize("rows", [1, 7, 260])
def test_a_warm_start_is_evaluated_first_and_kept(method, rows):
    init, seen = np.random.default_rng(0).uniform(-5, 5, (rows, 4)), []
    init[-1], before = 1, init[:-1].copy()
    result = minimize(lambda x: seen.append(x) or sphere(x), BOX, method=method, init=init, max_evals=500, rng=1)
    assert result.fun == 0 and result.nfev == len(seen) == 500 and (init[:-1] == before).all()
    assert (np.array(seen[:rows]) == init).all()


def test_the_fittest_rows_of_a_large_start_become_the_population():
    init, first = np.linspace(-5, 5, 101)[:, None].repeat(4, axis=1), []
    result = minimize(sphere, BOX, method=lambda s: first.append(s.evaluate(s.sample(3))), init=init, x0=[5] * 4)
    assert sorted(first[0].x[:, 0]) == pytest.approx([0.9, 1, 1.1]) and result.nfev == 102


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"init": [[0] * 3]}, r"shape \(n, 4\)"),
        ({"init": [[0] * 4, [0, 9, 0, 0]]}, r"init\[1\]\[1\]"),
        ({"init": "sobol"}, "scipy.stats.qmc"),
        ({"max_time": 0}, "max_time"),
        ({"callback": lambda: None}, "xk, convergence"),
        ({"seed": 1}, "Did you mean 'rng'"),
        ({"maxiter": 1}, "Did you mean 'max_iter'"),
        ({"maxfev": 1}, "Did you mean 'max_evals'"),
        ({"popsize": 9}, "Did you mean 'pop_size'"),
        ({"n_jobs": 2}, "Did you mean 'workers'"),
        ({"options": {"mutation": 0.7}}, "Did you mean 'F'"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises((TypeError, ValueError), match=message):
        minimize(lambda x: 1 / 0, BOX, method="de", **change)


@every_method
def test_max_time_is_checked_between_calls(method, slow):
    result = minimize(slow, BOX, method=method, max_time=13, rng=1)
    assert result.nfev == 13 and result.success and "max_time" in result.message and result.fun == sphere(result.x)


@every_method
def test_a_schedule_follows_the_limit_that_ends_the_run(method, slow):
    def run(**limits):
        return minimize(slow, BOX, method=method, rng=1, **limits).fun

    assert run(max_evals=900) == run(max_evals=900, max_iter=100_000) == run(max_evals=900, max_time=1e6)
    assert run(max_iter=9) == run(max_iter=9, max_evals=1e9)


def test_a_schedule_follows_the_clock(slow):
    assert minimize(slow, BOX, method="lshade", max_time=5000, max_evals=1e9, rng=1).fun < 1e-10


@every_method
@pytest.mark.parametrize("kind", [KeyboardInterrupt, ZeroDivisionError])
@pytest.mark.parametrize("calls", [0, 237])
def test_an_exception_carries_every_point_so_far(method, kind, calls):
    values = []

    def failing(x):
        if len(values) == calls:
            raise kind
        values.append(sphere(x))
        return values[-1]

    with pytest.raises(kind) as caught:
        minimize(failing, BOX, method=method, rng=1)
    result = caught.value.result
    assert result.nfev == calls and not result.success and kind.__name__ in str(result)
    assert not calls or result.fun == min(values) == sphere(result.x)


def test_an_exception_keeps_a_result_of_its_own():
    def failing(x):
        raise type("Mine", (Exception,), {"result": "mine"})

    with pytest.raises(Exception) as caught:  # noqa: B017
        minimize(failing, BOX, method="de")
    assert caught.value.result == "mine" and caught.value.oblcore_result.nfev == 0


@pytest.mark.parametrize(
    ("fun", "vectorized"),
    [
        (lambda x: (np.ma.sqrt(x[0]) - 2) ** 2 + 1, False),
        (lambda x: (np.ma.sqrt(x) - 2) ** 2 + 1, False),
        (lambda x: (np.ma.sqrt(x[0]) - 2) ** 2 + 1, True),
        (lambda x: [(np.ma.sqrt(each) - 2) ** 2 + 1 for each in x[0]], True),
    ],
)
def test_a_masked_value_is_nan(fun, vectorized):
    result = minimize(fun, [(-5, 5)], method="de", max_evals=2000, vectorized=vectorized, rng=1)
    assert result.fun == pytest.approx(1) and result.x == pytest.approx(4, abs=1e-2)


def test_cma_es_fits_tiny_currents():
    volts = np.linspace(0, 1, 30)

    def current(p):
        return 1e-9 * (p[0] * np.exp(-p[1] * volts) + p[2])

    result = minimize(lambda p: ((current(p) - current([2, 3, 0.5])) ** 2).sum(), [(0, 5)] * 3, method="cma-es", rng=1)
    assert result.x == pytest.approx([2, 3, 0.5], abs=1e-6)


@pytest.mark.parametrize("outside", [np.inf, np.nan, 1e9])
def test_cma_es_keeps_a_feasible_start(outside):
    def caged(x):
        return sphere(x) if abs(x - 1.02).max() < 0.05 else outside

    assert minimize(caged, [(-5, 5)] * 8, method="cma-es", x0=[1.05] * 8, max_evals=4000, rng=1).fun < 1e-13


def test_scipys_older_callbacks():
    seen = []
    forms = [
        lambda xk, convergence: seen.append((xk, convergence)),
        lambda x, convergence=None: seen.append((x, convergence)),
        lambda a, b: seen.append((a, b)),
        lambda xk: seen.append((xk, 1)),
    ]
    for callback in forms:
        result = minimize(sphere, BOX, method="de", max_iter=4, callback=callback)
        assert (seen[-1][0] == result.x).all() and seen[-1][1] == 1
    assert [share for _, share in seen[:4]] == [0.25, 0.5, 0.75, 1]


def test_vectorized_applies_to_a_problem():
    shapes = set()
    minimize(Problem(lambda x: shapes.add(x.shape) or sphere(x), BOX), method="de", max_evals=500, vectorized=True)
    assert shapes == {(4, 100)}


@pytest.mark.parametrize(
    ("limits", "end"), [({"max_evals": 250}, "250/250"), ({"max_iter": 3, "max_evals": 1e6}, "3/3")], ids=str
)
def test_the_progress_bar_ends_full(limits, end, capsys):
    minimize(sphere, BOX, method="de", progress=True, **limits)
    assert re.findall(r"\d+/\d+", capsys.readouterr().err)[-1] == end
