"""Wins, ties and losses, as numbers."""

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

from ..comparison.statistics import duels


class Score(NamedTuple):
    """On how many functions a rank-sum test finds one algorithm better than another, no different, or worse."""

    wins: int
    ties: int
    losses: int

    @classmethod
    def of(cls, outcomes: Iterable[str]) -> "Score":
        every = list(outcomes)
        return cls(every.count("win"), every.count("tie"), every.count("loss"))

    def __str__(self) -> str:
        return f"{self.wins}/{self.ties}/{self.losses}"


def score(runs: pd.DataFrame, algorithm: str, rival: str, floor: float | None = None, corrected: bool = True) -> Score:
    """With Holm's correction over the functions, unless `corrected` is off. Errors below `floor` count as equal."""
    tested = duels(runs, algorithm, rival, floor)
    return Score.of(tested.outcome if corrected else tested.uncorrected)
