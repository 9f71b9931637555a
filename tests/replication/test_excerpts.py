"""Other views of finished runs."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import oblcore
from oblcore.replication.excerpts import after, exchanged, standing_in


def runs_of(methods, max_iter):
    """On F8, whose minimum is not 0. DE's course does not depend on its budget."""
    return oblcore.compare(methods, "classic", functions="F8", dim=4, runs=3, max_iter=max_iter, workers=1).results


@pytest.fixture(scope="module")
def results():
    return runs_of({"one": "de", "other": "gwo"}, max_iter=30)


def test_a_run_stood_where_a_shorter_one_ends(results):
    early = after(results.where(algorithm="one"), 2)
    short = runs_of({"one": "de"}, max_iter=2).runs
    assert_allclose(early[["value", "error"]], short[["value", "error"]], rtol=1e-3)
    assert np.all(early.value.to_numpy() > results.where(algorithm="one").runs.value.to_numpy())


def test_a_column_stands_in_for_another(results):
    others_values = list(results.where(algorithm="other").runs.value)
    renamed = standing_in(results, "other", "one")
    assert renamed.algorithms == ["one"]
    assert list(renamed.runs.value) == others_values
    assert list(exchanged(results, renamed).where(algorithm="one").runs.value) == others_values
