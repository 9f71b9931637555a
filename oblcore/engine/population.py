"""Evaluated points, and the ways to select among them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .compiled import Array, kernel
from .hints import Indices


@kernel
def _gather(rows: Indices, x: Array, f: Array, more_x: Array, more_f: Array) -> tuple[Array, Array]:
    """Rows of two populations placed end to end, without the cost of joining them."""
    out_x = np.empty((len(rows), x.shape[1]))
    out_f = np.empty(len(rows))
    for i, row in enumerate(rows):
        point = x[row] if row < len(f) else more_x[row - len(f)]
        out_f[i] = f[row] if row < len(f) else more_f[row - len(f)]
        for j in range(len(point)):
            out_x[i, j] = point[j]
    return out_x, out_f


@kernel
def _winners(x: Array, f: Array, trial_x: Array, trial_f: Array, ties: bool) -> tuple[Array, Array]:
    rows = np.arange(len(f))
    for i in range(len(f)):
        if trial_f[i] < f[i] or (ties and trial_f[i] == f[i]):
            rows[i] += len(f)  # the trials follow the members
    return _gather(rows, x, f, trial_x, trial_f)


@kernel
def _widen(x: Array, lower: Array, upper: Array) -> None:
    for i in range(len(x)):
        for j in range(x.shape[1]):
            lower[j] = x[i, j] if x[i, j] < lower[j] else lower[j]
            upper[j] = x[i, j] if x[i, j] > upper[j] else upper[j]


def extremes(x: Array) -> tuple[Array, Array]:
    """The smallest box that holds every point."""
    lower = x[0].copy()
    upper = x[0].copy()
    _widen(x, lower, upper)
    return lower, upper


@dataclass(slots=True)
class Population:
    """Points with their fitness, as `Search.evaluate` returns them. Lower is better.

    The ways to select return a new population and change neither of the old ones. `pop[rows]` takes some members, by
    a slice, a mask or a list of rows, and `pop[rows] = others` replaces them in place.

    Parameters
    ----------
    x : ndarray of shape (n, dim)
        The points, one per row.
    f : ndarray of shape (n,)
        Their fitness. `Search.evaluate` makes it finite: infinities and NaN get stand-ins that sort as they would,
        with NaN last.

    Examples
    --------
    >>> pop = oblcore.Population(np.array([[0.0], [1.0], [2.0]]), np.array([5.0, 3.0, 9.0]))
    >>> trials = oblcore.Population(np.array([[6.0], [7.0], [8.0]]), np.array([1.0, 4.0, 8.0]))
    >>> pop.best
    array([1.])
    >>> pop.keep_better(trials).f  # row against row
    array([1., 3., 8.])
    >>> pop.keep_fittest(trials).f  # the best three of all six
    array([1., 3., 4.])
    """

    x: Array
    f: Array

    def __len__(self) -> int:
        return len(self.f)

    def __getitem__(self, rows: Any) -> Population:
        return Population(self.x[rows], self.f[rows])

    def __setitem__(self, rows: Any, other: Population) -> None:
        self.x[rows] = other.x
        self.f[rows] = other.f

    @property
    def best(self) -> Array:
        """The fittest point."""
        return self.x[self.f.argmin()]

    def extremes(self) -> tuple[Array, Array]:
        """The smallest box that holds every point."""
        return extremes(self.x)

    def fittest(self, count: int) -> Population:
        """The best `count` members, best first; ties keep their order."""
        rows = self.f.argsort(kind="stable")[:count]
        return Population(self.x.take(rows, axis=0), self.f.take(rows))

    def keep_fittest(self, others: Population) -> Population:
        """The best of both populations together, best first, and as many as there are in this one."""
        rows = self._survivors(others)
        x, f = _gather(rows, *self._paired(others))
        return Population(x, f)

    def admits(self, others: Population) -> int:
        """How many of the others `keep_fittest` would keep."""
        return int(np.count_nonzero(self._survivors(others) >= len(self.f)))

    def keep_better(self, trials: Population, ties: bool = True) -> Population:
        """Each trial against the member in its row. With `ties`, an equal trial wins."""
        if len(trials.f) != len(self.f):
            raise ValueError(f"keep_better needs one trial for each of {len(self)} members; it got {len(trials)}.")
        x, f = _winners(*self._paired(trials), ties)
        return Population(x, f)

    def _survivors(self, others: Population) -> Indices:
        """Their rows in the two populations placed end to end, best first."""
        both = np.concatenate((self.f, others.f))
        return both.argsort(kind="stable")[: len(self.f)]

    def _paired(self, others: Population) -> tuple[Array, Array, Array, Array]:
        """The arrays for a kernel, which checks no bounds itself."""
        if self.x.shape != (len(self.f), others.x.shape[1]) or len(others.x) != len(others.f):
            raise ValueError("Both populations need one value per point, and points of the same dimension.")
        return self.x, self.f, others.x, others.f
