"""The methods that the DE-POB article builds try the same points as the library's."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import oblcore
from oblcore.replication.same_points import ROUNDING, method_cells, tried

SETTINGS = {
    "defaults": ({}, {}),
    "other rates": ({"F": 0.8, "CR": 0.3, "jump_rate": 0.7}, {"rng": 2}),
    "only the forced coordinate crosses": ({"CR": 0.0, "jump_rate": 1.0}, {"rng": 3}),
    "half of the variables are no majority": ({}, {"bounds": [(-5, 40), (0, 18), (-90, 30), (10, 99)], "rng": 4}),
    "the smallest population": ({"jump_rate": 1.0}, {"pop_size": 4, "max_iter": 8}),
    "a budget that ends within a generation": ({}, {"max_evals": 333}),
}


@pytest.fixture(scope="module")
def article():
    return method_cells("de_pob")


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("method", ["de", "ode", "de-rpo", "de-pob"])
def test_same_points_as_the_library(article, method, setting):
    options, settings = SETTINGS[setting]
    if method == "de":
        options = {name: value for name, value in options.items() if name != "jump_rate"}
    plain = article["plain_" + method.replace("-", "_")]
    assert_allclose(tried(plain, options, **settings), tried(method, options, **settings), ROUNDING, ROUNDING)


def test_a_trial_that_ties_replaces_its_member(article):
    def points_on_a_plateau(method):
        seen = []

        def flat(x):
            seen.append(x.copy())
            return 0.0

        oblcore.minimize(flat, [(-1, 2)] * 3, method=method, pop_size=6, max_iter=4, rng=1)
        return np.array(seen)

    assert_allclose(points_on_a_plateau(article["plain_de"]), points_on_a_plateau("de"), ROUNDING, ROUNDING)


def test_equation_5_by_hand(article):
    x = np.array([1.0, 8, 3])
    opposed = article["opposite"](x, 0, 10)
    far = article["is_far"](x, opposed, np.array([7.0, 9, 5]))  # the last is as near to one as to the other
    assert_array_equal(article["partial_opposite"](x, opposed, far), [9, 8, 3])
