"""The article's GWO and IEN-GWO try the points that the library's try."""

import pytest
from numpy.testing import assert_allclose

from oblcore.replication.same_points import ROUNDING, method_cells, tried

SETTINGS = {
    "usual": {},
    "uneven box, odd pack": {"bounds": [(-300, 40), (0, 900), (10, 20)], "pop_size": 9, "rng": 2},
    "budget that ends within an iteration": {"max_evals": 333, "rng": 4},
}
OPTIONS = [{}, {"elite": 0}, {"elite": 0.1}, {"elite": 1}, {"schedule": "linear"}, {"leaders": "current"}]


@pytest.fixture(scope="module")
def article():
    return method_cells("ien_gwo")


@pytest.mark.parametrize("setting", SETTINGS)
def test_gwo(article, setting):
    plain = tried(article["plain_gwo"], **SETTINGS[setting])
    library = tried("gwo", **SETTINGS[setting])
    assert_allclose(plain, library, rtol=ROUNDING, atol=ROUNDING)


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_ien_gwo(article, options, setting):
    plain = tried(article["plain_ien_gwo"], options, **SETTINGS[setting])
    library = tried("ien-gwo", options, **SETTINGS[setting])
    assert_allclose(plain, library, rtol=ROUNDING, atol=ROUNDING)
