"""A user's function, behind the one interface that a search needs: points in rows to an array of values."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from .compiled import Array

Mapper = Callable[[Callable[[Array], float], list[Array]], Iterable[float]]


def _real_numbers(returned: Any, count: int, remedy: str) -> Array:
    """A copy of what the objective returned, since it may reuse its buffer."""
    try:
        values = np.asarray(returned)
        if returned is not None and values.dtype.kind in "fiubO" and values.size == count:
            return values.astype(np.float64).reshape(count)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"The objective must return {remedy}; it returned {returned!r:.80}.")


@dataclass(frozen=True)
class Objective:
    """Hands the function copies, so that it can change its argument without harm."""

    fun: Callable[..., Any]
    args: tuple[Any, ...] = ()
    vectorized: bool = False
    mapper: Mapper | None = None

    def __call__(self, x: Array) -> Array:
        if self.mapper is not None:
            values = list(self.mapper(Objective(self.fun, self.args, self.vectorized).at, list(x)))
            return _real_numbers(values, len(x), f"{len(x)} values through the map given as workers")
        if self.vectorized:
            remedy = f"one real number for each of the {len(x)} columns, as vectorized=True promises"
            return _real_numbers(self.fun(x.T.copy(), *self.args), len(x), remedy)
        return np.array([self.at(point) for point in x])

    def at(self, point: Array) -> float:
        value = self.fun((point[:, None] if self.vectorized else point).copy(), *self.args)
        return value if isinstance(value, float) else _real_numbers(value, 1, "one real number for one point").item()


def worker_count(workers: Any) -> int:
    """The number of processes meant by `workers`, where -1 is all available cores."""
    if isinstance(workers, bool) or not isinstance(workers, Integral) or not (int(workers) >= 1 or workers == -1):
        raise ValueError(f"workers must be a positive whole number, or -1 for all cores; got {workers!r}.")
    if workers == -1:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return int(workers)


@contextmanager
def process_pool(count: int) -> Iterator[Any]:
    """New processes each time: reused ones would keep old versions of a user's edited modules."""
    from loky import ProcessPoolExecutor

    pool = ProcessPoolExecutor(count)
    try:
        yield pool
    except BaseException:
        pool.shutdown(kill_workers=True)
        raise
    pool.shutdown()


@contextmanager
def point_mapper(workers: int | Mapper) -> Iterator[Mapper | None]:
    """The map that spreads points over `workers`, or None to evaluate them in this process."""
    if callable(workers):
        yield workers
    elif (count := worker_count(workers)) == 1:
        yield None
    else:
        with process_pool(count) as pool:

            def spread(function: Callable[[Array], float], points: list[Array]) -> list[float]:
                size = -(-len(points) // (2 * count))
                chunks = [points[start : start + size] for start in range(0, len(points), size)]
                futures = [pool.submit(_apply, function, chunk) for chunk in chunks]
                return [value for future in futures for value in future.result()]

            yield spread


def _apply(function: Callable[[Array], float], points: list[Array]) -> list[float]:
    return [function(point) for point in points]
