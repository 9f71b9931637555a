"""A user's function, behind the one interface that a search needs: points in rows to an array of values."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from .compiled import Array
from .processes import Workers
from .search import Finished

Mapper = Callable[[Callable[[Array], float], list[Array]], Iterable[float]]

CHUNK_SECONDS = 0.05  # long enough to be worth a message, short enough to stop on time


def _as_array(returned: Any) -> Any:
    """With its mask, which `np.asarray` would drop."""
    if isinstance(returned, np.ma.MaskedArray):
        return np.ma.hstack([returned])
    if isinstance(returned, list | tuple) and any(isinstance(each, np.ma.MaskedArray) for each in returned):
        return np.ma.hstack(returned)
    return np.asarray(returned)


def _real_numbers(returned: Any, count: int, remedy: str) -> Array:
    """A copy of what the objective returned, since it may reuse its buffer. A masked value is NaN."""
    with suppress(TypeError, ValueError):
        values = _as_array(returned)
        if returned is not None and values.dtype.kind in "fiubO" and values.size == count:
            return np.ma.filled(values.astype(np.float64), np.nan).reshape(count)
    raise ValueError(f"The objective must return {remedy}; it returned {returned!r:.80}.")


@dataclass(frozen=True)
class Function:
    """Hands `fun` copies, so that it can change its argument without harm."""

    fun: Callable[..., Any]
    args: tuple[Any, ...] = ()
    vectorized: bool = False

    def __call__(self, point: Array) -> float:
        given = point[:, None] if self.vectorized else point
        value = self.fun(given.copy(), *self.args)
        if isinstance(value, float):
            return value
        return _real_numbers(value, 1, "one real number for one point").item()

    def at_rows(self, x: Array) -> Array:
        if not self.vectorized:
            return np.array([self(point) for point in x])
        remedy = f"one real number for each of the {len(x)} columns, as vectorized=True promises"
        return _real_numbers(self.fun(x.T.copy(), *self.args), len(x), remedy)


class Objective:
    """Evaluates a population here, through a map, or on workers, until `deadline` (of `time.monotonic`).

    If it is cut short, `done` holds the values that it has, by row.
    """

    def __init__(self, function: Function, helpers: Mapper | Workers | None = None) -> None:
        self.function = function
        self.helpers = helpers
        self.deadline = math.inf
        self.done: dict[int, float] = {}
        self._seconds_per_point = math.inf

    def __call__(self, x: Array) -> Array:
        self.done = {}
        if self.helpers is None and self.function.vectorized:
            return self.function.at_rows(x)
        if self.helpers is None:
            self._here(x)
        elif isinstance(self.helpers, Workers):
            self._on_workers(x, self.helpers)
        else:
            self._through_map(x, self.helpers)
        count = len(self.done)
        if count == len(x):
            return np.array([self.done[row] for row in range(count)])
        if time.monotonic() >= self.deadline:
            raise Finished
        self.done = {}
        raise ValueError(f"The map given as workers must return {len(x)} values; it returned {count}.")

    def _here(self, x: Array) -> None:
        for row, point in enumerate(x):
            self.done[row] = self.function(point)
            if time.monotonic() >= self.deadline:
                return

    def _through_map(self, x: Array, mapper: Mapper) -> None:
        points = list(x.copy())  # the map may keep them, and the method may change x
        values = mapper(self.function, points)
        if values is None:  # it forgot to return them
            return
        for row, value in enumerate(values):
            self.done[row] = _real_numbers(value, 1, "a number").item()
            if time.monotonic() >= self.deadline and not isinstance(values, list):  # a list is paid for already
                return

    def _on_workers(self, x: Array, workers: Workers) -> None:
        started = time.monotonic()
        workers.run(self._chunks(x, workers.count), self.done.update)
        self._seconds_per_point = (time.monotonic() - started) * workers.count / len(x)

    def _chunks(self, x: Array, count: int) -> Iterator[list[tuple[int, Any]]]:
        """Numbered points, about CHUNK_SECONDS' worth at a time, but no more than one of `count` workers' share."""
        worth = CHUNK_SECONDS / (self._seconds_per_point + 1e-9)
        share = math.ceil(len(x) / count)
        size = max(int(min(worth, share)), 1)
        for start in range(0, len(x), size):
            if start and time.monotonic() >= self.deadline:
                return
            yield list(enumerate(x[start : start + size], start))
