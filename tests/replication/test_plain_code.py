"""The methods that the CODE article builds try the same points as the library's."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from oblcore.replication.same_points import ROUNDING, method_cells, tried

SETTINGS = {
    "defaults": ({}, {}),
    "the rates of Table IV": ({"F": 0.9, "CR": 0.9}, {"rng": 2}),
    "a jump in every generation": ({"CR": 0.2, "jump_rate": 1.0}, {"rng": 3}),
    "an uneven box": ({}, {"bounds": [(-5, 40), (0, 18), (-90, 30), (10, 99)], "rng": 4}),
    "a small population": ({}, {"pop_size": 7, "max_iter": 10}),
    "a budget that ends within a generation": ({}, {"max_evals": 333}),
}


@pytest.fixture(scope="module")
def article():
    return method_cells("code")


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("method", ["de", "ode", "code"])
def test_same_points_as_the_library(article, method, setting):
    options, settings = SETTINGS[setting]
    if method == "de":
        options = {name: value for name, value in options.items() if name != "jump_rate"}
    plain = article[f"plain_{method}"]
    assert_allclose(tried(plain, options, **settings), tried(method, options, **settings), ROUNDING, ROUNDING)


def test_the_mirror_keeps_the_mean_and_the_covariance(article):
    x = np.random.default_rng(0).exponential(size=(30, 3)) @ [[1, 2, 0], [0, 1, 3], [0, 0, 1]]
    opposed = article["centroid_opposite"](x, article["centroid"](x))
    assert_allclose(opposed.mean(axis=0), x.mean(axis=0))
    assert_allclose(np.cov(opposed.T), np.cov(x.T))


def test_a_stray_lands_between_the_centroid_and_the_bound_that_it_crossed(article):
    opposed = np.tile([-3.0, 4, 12], (200, 1))
    below, inside, above = article["draw_back"](opposed, 7, 0, 10, np.random.default_rng(0)).T
    assert_array_equal(inside, 4)
    assert 0 <= below.min() < 1 and 6 < below.max() <= 7
    assert 7 <= above.min() < 8 and 9 < above.max() <= 10
