"""Random choices and small steps that several methods share."""

from typing import Any

import numpy as np

from ..compiled import Array, kernel
from ..search import Search

EPSILON = 2.0**-52


@kernel
def distinct_others(u: Array) -> Any:
    """For each row i of the uniform draws, as many indices as it has draws: distinct, and none equal to i."""
    size, count = u.shape
    chosen, taken = np.empty((size, count), np.int64), np.empty(count + 1, np.int64)
    for i in range(size):
        taken[0] = i
        for k in range(count):
            index, place = int(u[i, k] * (size - k - 1)), 0
            while place <= k and index >= taken[place]:  # step over the taken indices, which are kept sorted
                index, place = index + 1, place + 1
            for later in range(k, place - 1, -1):
                taken[later + 1] = taken[later]
            chosen[i, k] = taken[place] = index
    return chosen


def indices(search: Search, limit: Any, *shape: int) -> Any:
    """Uniform whole numbers below `limit`."""
    return (search.random(*shape) * limit).astype(np.intp)


def binomial(search: Search, parents: Array, mutants: Array, CR: float | Array) -> Array:
    """Each coordinate comes from the mutant with probability CR, and one always does."""
    size, dim = parents.shape
    crossed = search.random(size, dim) < CR
    crossed[np.arange(size), indices(search, dim, size)] = True
    return np.where(crossed, mutants, parents)


def levy(search: Search, *shape: int) -> Array:
    """Mantegna's Lévy steps with exponent 1.5."""
    a, b = search.rng.standard_normal((2, *shape))
    return 0.6965745026 * a / np.cbrt(b * b)


def merit(f: Array) -> Array:
    """1 for the best value and 0 for the worst; all 1 if they are equal."""
    best, worst = f.min(), f.max()
    return (f - worst) / (best - worst) if best < worst else np.ones_like(f)


def nearest_whole(value: float) -> int:
    """MATLAB's round for positive numbers: halves go up, where Python's go to the even neighbour."""
    return int(value + 0.5)
