"""The article's GWO and SOGWO try the points that the library's try."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from oblcore.replication.same_points import ROUNDING, method_cells, tried

SETTINGS = {
    "usual": {},
    "uneven box": {"bounds": [(-300, 40), (0, 900), (10, 20), (-50, 50)], "pop_size": 9, "rng": 2},
    "small box": {"bounds": [(12, 21)] * 6, "pop_size": 7, "rng": 3},
    "budget that ends within an iteration": {"max_evals": 333, "rng": 4},
}
READINGS = {"pseudo-code": "plain_sogwo", "prose": "plain_prose", "released": "plain_released"}
RULES = {"default": {}, "stored": {"leaders": "original"}, "current": {"leaders": "current"}}


@pytest.fixture(scope="module")
def article():
    return method_cells("sogwo")


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("rule", RULES)
def test_gwo(article, rule, setting):
    plain = tried(article["plain_gwo"], RULES[rule], **SETTINGS[setting])
    library = tried("gwo", RULES[rule], **SETTINGS[setting])
    assert_allclose(plain, library, rtol=ROUNDING, atol=ROUNDING)


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("reading", READINGS)
def test_sogwo(article, reading, rule, setting):
    plain = tried(article[READINGS[reading]], RULES[rule], **SETTINGS[setting])
    library = tried("sogwo", {"reading": reading, **RULES[rule]}, **SETTINGS[setting])
    assert_allclose(plain, library, rtol=ROUNDING, atol=ROUNDING)


@pytest.mark.parametrize("reading", READINGS)
def test_these_runs_do_oppose(reading):
    """Otherwise the tests above would compare two copies of GWO."""

    def unmoved(x, lower, upper, rng):
        return x.copy()

    opposed = tried("sogwo", {"reading": reading})
    unopposed = tried("sogwo", {"reading": reading, "operator": unmoved})
    assert not np.array_equal(opposed, unopposed)
