"""The only place that evaluates: it owns the box, the budget, the best point, the history and the NaN policy."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .compiled import Array, kernel
from .draws import UniformStream
from .population import Population

HUGE = 1e100  # squares and sums of numbers up to here cannot overflow
MAX_CELLS = 50_000_000  # points × variables in one population: 400 MB a copy
MAX_IDLE_ITERATIONS = 10_000


class Finished(BaseException):
    """Unwinds a method when the search is over. No `except Exception` in a method can swallow it."""


@kernel
def clipped(x: Array, lower: Array, upper: Array) -> tuple[Array, int]:
    """A clipped copy of the points, and how many of its coordinates are NaN."""
    out = np.empty_like(x)
    nans = 0
    for i in range(x.shape[0]):
        for j in range(x.shape[1]):
            value = x[i, j]
            nans += value != value
            value = lower[j] if value < lower[j] else value
            out[i, j] = upper[j] if value > upper[j] else value
    return out, nans


@kernel
def as_fitness(values: Array) -> tuple[Array, int]:
    """Finite stand-ins in the same order as the values, NaN last, and the index of the lowest value."""
    fitness = values.copy()
    lowest = 0
    for i, value in enumerate(values):
        if value != value:
            fitness[i] = 2000 * HUGE
            continue
        if abs(value) > HUGE:
            fitness[i] = math.copysign(HUGE, value) * min(1 + math.log(abs(value) / HUGE), 1000.0)
        if not value >= values[lowest]:
            lowest = i
    return fitness, lowest


class Search:
    """What a method is given. `minimize` builds it; the method proposes points and the search does the rest.

    Attributes for methods: `dim`, `lower` and `upper` (the box, or the starting box of a problem that has none),
    `rng`, `random(*shape)` (fast uniform draws), `best_x` and `best_f` (the best point so far and its fitness),
    `nit`, `nfev`, `max_evals`.
    """

    def __init__(
        self,
        objective: Callable[[Array], Array],
        bounds: Array,
        start_bounds: Array,
        rng: np.random.Generator,
        *,
        max_evals: int | None,
        max_iter: int | None,
        target: float | None = None,
        x0: Array | None = None,
        after_iteration: Callable[["Search"], None] | None = None,
    ) -> None:
        self.dim = len(bounds)
        self.lower, self.upper = start_bounds.T.copy()
        self.rng = rng
        self.random = UniformStream(rng).random
        self.max_evals, self.max_iter = max_evals, max_iter
        self.nfev = self.nit = 0
        self.best_x = np.full(self.dim, np.nan)
        self.best_f = math.inf
        self.best_value = math.nan  # as the objective returned it, where `best_f` is its finite stand-in
        self.history: list[tuple[int, float]] = []
        self.notes: dict[str, list[Any]] = {}
        self.floor, self.ceiling = np.clip(bounds, -HUGE, HUGE).T.copy()  # what `evaluate` clips to
        self._objective, self._x0, self._after_iteration = objective, x0, after_iteration
        self._target = math.nan if target is None else target

    def sample(self, count: int) -> Array:
        """Uniform random points. The user's `x0`, if any, is the first point of the first sample."""
        if count * self.dim > MAX_CELLS:
            raise ValueError(
                f"{count} points of {self.dim} variables pass the limit of {MAX_CELLS:,} numbers; lower pop_size."
            )
        x = self.lower + self.random(count, self.dim) * (self.upper - self.lower)
        if self._x0 is not None and count:
            x[0], self._x0 = self._x0, None
        return x

    def clip(self, x: Array) -> Array:
        """Put each coordinate that left the box on its bound."""
        return np.clip(x, self.floor, self.ceiling)

    def outside(self, x: Array) -> Any:
        """A mask of the coordinates that are not in the box."""
        return ~((x >= self.floor) & (x <= self.ceiling))

    def redraw(self, x: Array) -> Array:
        """Draw each coordinate that left the box anew."""
        outside = self.outside(x)
        return np.where(outside, self.sample(len(x)), x) if outside.any() else x

    def evaluate(self, points: ArrayLike) -> Population:
        """Clip the points (one per row) to the box, evaluate them, and return them with their fitness.

        If they spend more than the budget, or reach the target, the method ends here.
        """
        x = np.ascontiguousarray(points, dtype=np.float64)
        if x.ndim != 2 or x.shape[1] != self.dim:
            raise ValueError(f"evaluate takes points in rows, of shape (n, {self.dim}); it got shape {x.shape}.")
        if self.max_evals is not None and self.nfev + len(x) > self.max_evals:
            self.evaluate(x[: self.max_evals - self.nfev])
            raise Finished
        if not len(x):
            return Population(x, np.empty(0))
        x, nans = clipped(x, self.floor, self.ceiling)
        if nans:
            x = self.redraw(x)
            self.note("nan_coordinates", nans)
        values = self._objective(x)
        fitness, lowest = as_fitness(values)
        value = values.item(lowest)
        if not self.nfev or (value == value and not value >= self.best_value):
            self.best_x, self.best_f, self.best_value = x[lowest].copy(), fitness.item(lowest), value
        self.nfev += len(x)
        if value <= self._target:
            raise Finished
        return Population(x, fitness)

    def iterations(self) -> Iterator[float]:
        """Yield t/T for t = 0..T−1, or without `max_iter` the share of `max_evals` spent, until the budget ends."""
        idle = 0
        while self.nit != self.max_iter and self.nfev != self.max_evals:
            before = self.nfev
            yield self._share(self.nit)
            self.nit += 1
            self.history.append((self.nfev, self.best_value))
            if self._after_iteration is not None:
                self._after_iteration(self)
            idle = idle + 1 if self.nfev == before else 0
            if idle == MAX_IDLE_ITERATIONS and self.max_iter is None:
                raise RuntimeError(f"The method evaluated nothing for {idle} iterations; call search.evaluate in it.")

    @property
    def spent(self) -> float:
        """t/T for t = 1..T: the share of the budget that is gone once this iteration has evaluated its points."""
        return self._share(self.nit + 1)

    def note(self, name: str, value: Any) -> None:
        """Append a diagnostic to the result's `notes[name]`."""
        self.notes.setdefault(name, []).append(value)

    def _share(self, iterations: int) -> float:
        return iterations / self.max_iter if self.max_iter else self.nfev / (self.max_evals or math.inf)
