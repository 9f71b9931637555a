"""Evaluated points, and the ways to select among them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .compiled import Array


@dataclass(slots=True)
class Population:
    """Points `x`, one per row, with their finite fitness `f`. Lower is better."""

    x: Array
    f: Array

    def __len__(self) -> int:
        return len(self.f)

    def __getitem__(self, rows: Any) -> "Population":
        return Population(self.x[rows], self.f[rows])

    def __setitem__(self, rows: Any, other: "Population") -> None:
        self.x[rows], self.f[rows] = other.x, other.f

    @property
    def best(self) -> Array:
        """The fittest point."""
        return self.x[self.f.argmin()]

    def extremes(self) -> tuple[Array, Array]:
        """The smallest box that holds every point."""
        return self.x.min(axis=0), self.x.max(axis=0)

    def fittest(self, count: int) -> "Population":
        """The best `count` members, best first; ties keep their order."""
        return self[self.f.argsort(kind="stable")[:count]]

    def keep_fittest(self, others: "Population") -> "Population":
        """The best of both populations together, as many as there are in this one."""
        both = Population(np.concatenate((self.x, others.x)), np.concatenate((self.f, others.f)))
        return both.fittest(len(self))

    def admits(self, others: "Population") -> int:
        """How many of the others `keep_fittest` would keep."""
        order = np.concatenate((self.f, others.f)).argsort(kind="stable")
        return int(np.count_nonzero(order[: len(self)] >= len(self)))

    def keep_better(self, trials: "Population", ties: bool = True) -> "Population":
        """Each trial against the member in its row. With `ties`, an equal trial wins."""
        wins = (trials.f <= self.f if ties else trials.f < self.f).nonzero()[0]
        kept = Population(self.x.copy(), self.f.copy())
        kept[wins] = trials[wins]
        return kept
