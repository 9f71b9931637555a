"""Other views of finished runs."""

import pandas as pd
import pytest

from oblcore.experiments.results import Results
from oblcore.replication.excerpts import after, exchanged, standing_in


@pytest.fixture
def results():
    """One run of each of two algorithms, on a function whose minimum is -10."""
    rows = [{"algorithm": "one", "value": -9.0, "error": 1.0}, {"algorithm": "other", "value": -7.0, "error": 3.0}]
    records = [
        {"minimum": -10.0, "curve": {"iteration": [1, 5, 20], "value": [8.0, -2.0, -9.0]}},
        {"minimum": -10.0, "curve": {"iteration": [1, 9, 20], "value": [4.0, 0.0, -7.0]}},
    ]
    return Results(pd.DataFrame(rows), records)


def test_runs_stand_at_their_last_checkpoint(results):
    early = after(results, 5)
    assert list(early.value) == [-2, 4]
    assert list(early.error) == [8, 14]


def test_a_column_stands_in_for_another_with_its_curves(results):
    renamed = standing_in(results, "other", "one")
    assert renamed.algorithms == ["one"]
    assert list(after(renamed, 9).value) == [0]
    assert list(exchanged(results, renamed).where(algorithm="one").runs.value) == [-7]
