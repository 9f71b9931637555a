"""A user's function, behind the one interface that a search needs: points in rows to an array of values."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .compiled import Array
from .processes import Workers
from .search import Finished

Mapper = Callable[[Callable[[Array], float], list[Array]], Iterable[float]]

CHUNK_SECONDS = 0.05  # long enough to be worth a message, short enough to stop on time


def _real_numbers(returned: Any, count: int, remedy: str) -> Array:
    """A copy of what the objective returned, since it may reuse its buffer. A masked value is NaN."""
    try:
        masked = isinstance(returned, np.ma.MaskedArray) or (
            isinstance(returned, list | tuple) and any(isinstance(each, np.ma.MaskedArray) for each in returned)
        )
        values = np.ma.hstack([returned] if hasattr(returned, "mask") else returned) if masked else np.asarray(returned)
        if returned is not None and values.dtype.kind in "fiubO" and values.size == count:
            return np.ma.filled(values.astype(np.float64), np.nan).reshape(count)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"The objective must return {remedy}; it returned {returned!r:.80}.")


@dataclass(frozen=True)
class Function:
    """Hands `fun` copies, so that it can change its argument without harm."""

    fun: Callable[..., Any]
    args: tuple[Any, ...] = ()
    vectorized: bool = False

    def __call__(self, point: Array) -> float:
        value = self.fun((point[:, None] if self.vectorized else point).copy(), *self.args)
        return value if isinstance(value, float) else _real_numbers(value, 1, "one real number for one point").item()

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
        self.function, self.helpers, self.deadline = function, helpers, math.inf
        self.done: dict[int, float] = {}
        self._seconds_per_point = math.inf

    def __call__(self, x: Array) -> Array:
        self.done = done = dict[int, float]()
        if self.helpers is None and self.function.vectorized:
            return self.function.at_rows(x)
        if isinstance(self.helpers, Workers):
            started = time.monotonic()
            self.helpers.run(self._chunks(x, self.helpers.count), done.update)
            self._seconds_per_point = (time.monotonic() - started) * self.helpers.count / len(x)
        else:
            mapped: Any = None if self.helpers is None else self.helpers(self.function, list(x))
            for row, item in enumerate(x if mapped is None else mapped):
                done[row] = self.function(item) if mapped is None else _real_numbers(item, 1, "a number").item()
                if time.monotonic() >= self.deadline and not isinstance(mapped, list):  # a list is paid for already
                    break
        if len(done) == len(x):
            return np.array([done[row] for row in range(len(x))])
        if time.monotonic() >= self.deadline:
            raise Finished
        self.done = {}
        raise ValueError(f"The map given as workers must return {len(x)} values; it returned {len(done)}.")

    def _chunks(self, x: Array, count: int) -> Iterator[list[tuple[int, Any]]]:
        size = max(int(min(CHUNK_SECONDS / (self._seconds_per_point + 1e-9), math.ceil(len(x) / count))), 1)
        for start in range(0, len(x), size):
            if start and time.monotonic() >= self.deadline:
                return
            yield list(enumerate(x[start : start + size], start))
