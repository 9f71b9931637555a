"""What a problem is: a function, its box, and what is known of its minimum."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..engine import checks
from ..engine.compiled import Array
from ..engine.hints import BoundsLike, SeedLike
from ..engine.objective import Function

Noise = np.random.Generator | None  # None switches noise off
Landscape = Callable[[Array, Noise], Array]  # points in columns to values

CHUNK_CELLS = 20_000  # coordinates per batch, so that temporaries stay in the processor's cache


class Problem:
    """A function with its box: `p(x)` for one point, `p.evaluate(X)` for points in rows.

    Parameters
    ----------
    fun : callable
        Returns one number for one point.
    bounds : sequence of pairs, or scipy.optimize.Bounds
        A (lower, upper) pair per variable.
    name : str, optional
        Its label in tables; by default the function's name.
    f_opt : float, optional
        The minimum, if it is known.
    x_opt : array_like, optional
        Where that minimum lies.
    vectorized : bool
        Whether `fun` takes points in columns and returns a value for each.

    Attributes
    ----------
    dim : int
        The number of variables.
    bounds, start_bounds : ndarray of shape (dim, 2)
        The box, and the box in which a search starts. They differ only for the few benchmarks that have no bounds.

    Examples
    --------
    >>> bowl = oblcore.Problem(lambda x: np.sum(x**2), [(-5, 5)] * 2, name="bowl", f_opt=0)
    >>> bowl([3, 4])
    25.0
    >>> bowl.evaluate([[0, 0], [1, 2]])
    array([0., 5.])
    """

    def __init__(
        self,
        fun: Callable[..., Any],
        bounds: BoundsLike,
        *,
        name: str | None = None,
        f_opt: float | None = None,
        x_opt: ArrayLike | None = None,
        vectorized: bool = False,
    ) -> None:
        if not callable(fun):
            raise TypeError(f"fun must be a function of one point; got {fun!r}.")
        self.fun = fun
        self.vectorized = vectorized
        self.name: str = name or str(getattr(fun, "__name__", type(fun).__name__))
        self.bounds = self.start_bounds = checks.box(bounds)
        self.dim = len(self.bounds)
        self.f_opt = None if f_opt is None else checks.real_number("f_opt", f_opt)
        self.x_opt = None if x_opt is None else np.array(x_opt, dtype=np.float64)

    def __call__(self, x: ArrayLike) -> float:
        if np.shape(x) != (self.dim,):
            raise ValueError(
                f"{self.name} takes one point of {self.dim} variables, not shape {np.shape(x)}; "
                "for points in rows, call evaluate."
            )
        return self.evaluate(np.asarray(x)[None]).item()

    def evaluate(self, X: ArrayLike, rng: SeedLike = None) -> Array:
        """The values of points in rows. A noisy benchmark draws from `rng`."""
        x = np.asarray(X, dtype=np.float64)
        if x.ndim != 2 or x.shape[1] != self.dim:
            raise ValueError(f"{self.name} evaluates points in rows, of shape (n, {self.dim}), not {x.shape}.")
        if not len(x):
            return np.empty(0)
        return self.values(x, np.random.default_rng(rng))

    def values(self, x: Array, rng: np.random.Generator) -> Array:
        return Function(self.fun, vectorized=self.vectorized).at_rows(x)

    def __repr__(self) -> str:
        return f"<Problem {self.name}, {self.dim} variables>"


@dataclass(frozen=True)
class Recipe:
    """A suite's description of one function. Without `boxed`, the interval is only where a search starts."""

    landscape: Landscape
    interval: tuple[ArrayLike, ArrayLike]
    x_opt: Array | None
    bias: float = 0.0
    minimum: float | None = 0.0  # before the bias
    boxed: bool = True


class Benchmark(Problem):
    """A built-in problem, compiled over whole populations."""

    def __init__(self, name: str, dim: int, recipe: Recipe, noise: bool, rebuild: Callable[[], Problem]) -> None:
        bounds = np.column_stack([np.broadcast_to(end, dim) for end in recipe.interval])
        f_opt = None if recipe.minimum is None else recipe.minimum + recipe.bias
        super().__init__(self, bounds, name=name, f_opt=f_opt, x_opt=recipe.x_opt)
        if not recipe.boxed:
            self.bounds = np.tile([-np.inf, np.inf], (dim, 1))
        self._landscape = recipe.landscape
        self._noise = noise
        self._rebuild = rebuild
        self._bias = np.array(float(recipe.bias)) if recipe.bias else None  # NumPy adds an array faster than a number
        self._chunk = max(CHUNK_CELLS // dim // 8, 2) * 8  # points; a multiple of a vector's eight lanes

    def values(self, x: Array, rng: np.random.Generator) -> Array:
        if len(x) > self._chunk:
            starts = range(0, len(x), self._chunk)
            return np.concatenate([self.values(x[start : start + self._chunk], rng) for start in starts])
        values = self._landscape(x.T.copy(), rng if self._noise else None)
        return values if self._bias is None else values + self._bias

    def __reduce__(self) -> tuple[Any, ...]:
        # By name: pickled kernels would be compiled again in every worker.
        return self._rebuild, ()
