"""The library's SSO and EOSSO try the same points as the plain code of their article."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import oblcore
from oblcore.replication.same_points import ROUNDING, method_cells, tried
from oblcore.replication.variants.eosso import elite_bounds

HOSTS = ["released", "printed"]
STEPS = ["after-mating", "after-females"]
SETTINGS = {
    "usual": {},
    "narrow box": {"bounds": [(15, 18), (16, 17.5), (14, 19)], "rng": 2, "pop_size": 15},  # printed vibrations carry
    "few spiders": {"bounds": [(-5, 30)] * 2, "rng": 3, "pop_size": 4},
    "budget in evaluations": {"max_evals": 333, "rng": 4},
}
in_each_setting = pytest.mark.parametrize("settings", SETTINGS.values(), ids=SETTINGS)


@pytest.fixture(scope="module")
def article():
    return method_cells("eosso")


def assert_same_points(plain, method, options, settings):
    expected = tried(plain, options, **settings)
    assert_allclose(tried(method, options, **settings), expected, rtol=ROUNDING, atol=ROUNDING)


@in_each_setting
@pytest.mark.parametrize("host", HOSTS)
def test_sso(article, host, settings):
    assert_same_points(article["plain_sso"], "sso", {"host": host}, settings)


@in_each_setting
@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize("host", HOSTS)
def test_eosso(article, host, step, settings):
    assert_same_points(article["plain_eosso"], "eosso", {"host": host, "step": step, "refresh": 3}, settings)


@in_each_setting
def test_elite_bounds(article, settings):
    assert_same_points(article["plain_elite_bounds"], elite_bounds, {"refresh": 3}, settings)


@pytest.mark.parametrize(
    ("plain", "method"), [("plain_sso", "sso"), ("plain_eosso", "eosso"), ("plain_elite_bounds", elite_bounds)]
)
def test_the_defaults_past_the_first_refresh(article, plain, method):
    assert_same_points(article[plain], method, {}, {"pop_size": 8, "max_iter": 52})


def test_another_operator(article):
    def mirror(e, da, db, rng):
        return da + db - e

    assert_same_points(article["plain_eosso"], "eosso", {"operator": mirror}, {})


@pytest.mark.parametrize("step", STEPS)
def test_a_spider_stays_if_its_opposite_is_no_better(article, step):
    def on_terraces(method):
        seen = []

        def terraces(x):
            seen.append(x.copy())
            return np.floor(np.abs(x - 17).sum() / 20)

        oblcore.minimize(terraces, [(-100, 60)] * 3, method=method, options={"step": step}, max_iter=5, rng=1)
        return np.array(seen)

    assert_allclose(on_terraces("eosso"), on_terraces(article["plain_eosso"]), rtol=ROUNDING, atol=ROUNDING)
