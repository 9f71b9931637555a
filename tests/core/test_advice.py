"""Runs that are valid but unlikely to be meant get a warning, and ordinary ones get none."""

import numpy as np
import pytest
from scipy.optimize import Bounds

from oblcore import METHODS, Problem, compare, minimize
from oblcore.engine import advice

pytestmark = pytest.mark.filterwarnings("error")
BOX = [(-5, 5)] * 10


def sphere(x):
    return ((x - 1) ** 2).sum(axis=0)


@pytest.mark.parametrize("method", METHODS)
def test_only_the_listed_methods_depend_on_units_and_they_say_so(method):
    def run(length=1.0, size=1.0):
        with advice.collecting() as said:
            box, settings = [(0, 10 * length)] * 3, {"max_evals": 2500, "vectorized": True, "rng": 1}
            result = minimize(lambda x: size * sphere(x / length - 2), box, method=method, **settings)
        return result.fun / size, " ".join(said)

    (plain, silence), (tiny, on_tiny), (vast, on_vast) = run(), run(length=2.0**-20), run(length=2.0**14)
    faint, on_faint = run(size=2.0**-70)
    assert not silence
    assert (not plain == tiny == vast) == (method in advice.ABSOLUTE_STEPS) == ("absolute" in on_tiny + on_vast)
    assert (plain != faint) == (method in advice.ABSOLUTE_VALUES) == ("size of the values" in on_faint)


def test_setting_the_step_settles_it():
    box = [(0, 1e5)] * 2
    with pytest.warns(UserWarning, match="too wide.*set max_speed") as caught:
        minimize(sphere, box, method="pso", max_evals=500)
    assert caught[0].filename == __file__
    assert minimize(sphere, box, method="pso", max_evals=5000, options={"max_speed": 1e4}, rng=1).fun < 3


@pytest.mark.parametrize("method", ["code", "de", "gwo", "eosso"])
def test_a_population_that_eats_the_budget(method):
    with pytest.warns(UserWarning, match="random search. Lower pop_size"):
        minimize(sphere, BOX, method=method, max_evals=150)
    minimize(sphere, BOX, method=method, max_evals=150, pop_size=10)


@pytest.mark.parametrize("method", ["lshade", "cma-es"])
def test_a_population_that_the_dimension_decides_shrinks(method):
    assert np.median([minimize(sphere, BOX, method=method, max_evals=300, rng=seed).fun for seed in range(9)]) < 3


def test_lowers_and_uppers_given_as_pairs():
    for bounds in ([-5, -5], [5, 5]), ([0, 0], [1, 5]):
        with pytest.warns(UserWarning, match="If you meant lowers and uppers"):
            minimize(sphere, bounds, method="de", max_evals=500)
    with pytest.warns(UserWarning, match=r"\[\(-5.0, 5.0\), \(-5.0, 5.0\)\]"):
        Problem(sphere, ([-5, -5], [5, 5]))
    with pytest.raises(ValueError, match="zip"):
        minimize(sphere, ([-5] * 3, [5] * 3), method="de")
    assert minimize(sphere, Bounds([0, 1], [0, 5]), method="de", max_evals=500).x[0] == 0


@pytest.mark.parametrize("workers", [1, 2])
def test_compare_gives_each_warning_once(workers):
    with pytest.warns(UserWarning) as caught:
        compare(["pso"], [(sphere, [(0, 1e5)] * 2)], runs=3, max_evals=100, workers=workers)
    assert sorted(str(each.message)[:9] for each in caught) == ["As in its", "With a po"]


@pytest.mark.parametrize("method", ["de", "code", "lshade", "pso"])
def test_a_start_without_spread(method):
    spread = np.random.default_rng(0).uniform(-5, 5, (20, 3))
    settings = dict(bounds=[(-5, 5)] * 3, method=method, pop_size=20, max_evals=200, rng=1)
    starts = {"all the same": [[3, -2, 4]] * 20, r"x\[1\]": spread * [1, 0, 1], "1 of the 3": spread[:, [0, 0, 0]]}
    for fault, init in starts.items():
        with pytest.warns(UserWarning, match=f"{fault}.*Spread the points"):
            minimize(sphere, init=init, **settings)
    minimize(sphere, init=spread, **settings)
    minimize(sphere, init=[[3, -2, 4]], **settings)
