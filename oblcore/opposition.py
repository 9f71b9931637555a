"""Opposition operators and their controls. Each maps points (in rows) and an interval to as many new points.

An operator with the keyword `best` or `share` also gets the best point so far, or the share of the budget spent.
"""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from .engine.compiled import Array

__all__ = [
    "OPERATORS", "centroid", "current_optimum", "dynamic", "generalised", "lens", "matched", "opposite",
    "quasi_opposite", "quasi_reflected", "random_opposite", "shuffled", "super_opposite", "uniform",
]  # fmt: skip

Operator = Callable[[Array, Array, Array, np.random.Generator], Array]

DYNAMIC_WEIGHT = 8


def opposite(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """The mirror image in the middle of the interval (Tizhoosh 2005)."""
    return lower + upper - x


def uniform(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """The weakest control: a uniform random coordinate from the same interval, which ignores the point."""
    return lower + rng.random(x.shape) * (upper - lower)


def quasi_opposite(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """Uniform between the middle and the opposite (Rahnamayan, Tizhoosh and Salama 2007)."""
    middle = (lower + upper) / 2
    return middle + rng.random(x.shape) * (middle - x)


def quasi_reflected(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """Uniform between the middle and the point itself (Ergezer, Simon and Du 2009)."""
    middle = (lower + upper) / 2
    return middle + rng.random(x.shape) * (x - middle)


def redrawn(y: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """Coordinates that left the interval are drawn anew in it (EOSSO Eq. 20)."""
    strays = (y < lower) | (y > upper)
    return np.where(strays, uniform(y, lower, upper, rng), y) if strays.any() else y


def _drawn_back(y: Array, mean: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """Coordinates that left the interval are drawn between the mean and the bound they crossed (CODE Eq. 20-22)."""
    strays = np.flatnonzero((y < lower) | (y > upper))
    columns = strays % y.shape[1]
    crossed = np.where(y.flat[strays] > upper[columns], upper[columns], lower[columns])
    y.flat[strays] = mean[columns] + rng.random(len(strays)) * (crossed - mean[columns])
    return y


def gaussian_like(x: Array, rng: np.random.Generator) -> Array:
    """As many Gaussian points, with the same mean and covariance. QR, unlike Cholesky, takes a flat cloud."""
    mean = x.mean(axis=0)
    root = np.linalg.qr(x - mean, mode="r") if len(x) > 2 * x.shape[1] else x - mean
    return mean + rng.standard_normal((len(x), len(root))) @ root / np.sqrt(len(x))


def generalised(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """k(lower + upper) − x with one uniform k per point (Wang et al. 2011); strays are drawn anew."""
    return redrawn(rng.random((len(x), 1)) * (lower + upper) - x, lower, upper, rng)  # EOSSO Eq. 18


def centroid(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """The mirror image in the mean of all the points (Rahnamayan et al. 2014)."""
    mean = x.mean(axis=0)  # CODE Eq. 10-11
    return _drawn_back(2 * mean - x, mean, lower, upper, rng)  # Eq. 12


def lens(x: Array, lower: Array, upper: Array, rng: np.random.Generator, *, share: float = 0.5) -> Array:
    """The opposite, drawn towards the middle by a factor that grows from 1 to 1024. Also "refraction", "pinhole"."""
    middle = (lower + upper) / 2
    return middle - (x - middle) / (1 + np.sqrt(share)) ** 10


def dynamic(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """A long random step towards a random multiple of the opposite (Xu et al. 2020); strays are drawn anew."""
    r1, r2 = rng.random((2, *x.shape))
    return redrawn(x + DYNAMIC_WEIGHT * r1 * (r2 * (lower + upper - x) - x), lower, upper, rng)


def current_optimum(
    x: Array, lower: Array, upper: Array, rng: np.random.Generator, *, best: Array | None = None
) -> Array:
    """The mirror image in the best point, which by default is the first; strays are drawn anew."""
    return redrawn(2 * (x[0] if best is None else best) - x, lower, upper, rng)


def super_opposite(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """Uniform between the opposite and the bound that is nearer to it."""
    y = lower + upper - x
    return y + rng.random(x.shape) * (np.where(y > x, upper, lower) - y)


def random_opposite(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """lower + upper − rx with one uniform r per coordinate; strays are drawn anew."""
    return redrawn(lower + upper - rng.random(x.shape) * x, lower, upper, rng)


def matched(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """A control: Gaussian, with the points' own mean and covariance. Strays are treated as by `centroid`."""
    return _drawn_back(gaussian_like(x, rng), x.mean(axis=0), lower, upper, rng)


def shuffled(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """A control: each coordinate is dealt anew among the points, so it keeps its distribution exactly."""
    return rng.permuted(x, axis=0)


OPERATORS: dict[str, Operator] = {
    "opposite": opposite,
    "centroid": centroid,
    "generalised": generalised,
    "quasi-opposite": quasi_opposite,
    "quasi-reflected": quasi_reflected,
    "uniform": uniform,
    "matched": matched,
    "shuffled": shuffled,
    "lens": lens,
    "dynamic": dynamic,
    "current-optimum": current_optimum,
    "super-opposite": super_opposite,
    "random-opposite": random_opposite,
}


# The twins are controls: the same steps and the same pull as an operator, without the mirror.


def copies(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """No new points at all. What is left of a jump is its selection."""
    return x.copy()


def _unmirrored(operator: Any) -> Operator:
    """The operator applied to the opposite points: the two mirrors cancel, and all else stays."""

    @functools.wraps(operator, assigned=())  # keeps the signature, and so the operator's keywords
    def twin(x: Array, lower: Array, upper: Array, rng: np.random.Generator, **state: Any) -> Array:
        return operator(lower + upper - x, lower, upper, rng, **state)

    twin.__name__ = f"{operator.__name__}_twin"
    return twin


def dynamic_twin(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """`dynamic` with the point in place of its opposite."""
    r1, r2 = rng.random((2, *x.shape))
    return redrawn(x + DYNAMIC_WEIGHT * r1 * (r2 * x - x), lower, upper, rng)


def current_optimum_twin(
    x: Array, lower: Array, upper: Array, rng: np.random.Generator, *, best: Array | None = None
) -> Array:
    """Gaussian, with the mean and covariance of the mirror images."""
    return redrawn(gaussian_like(2 * (x[0] if best is None else best) - x, rng), lower, upper, rng)


TWINS: dict[str, Operator] = {
    "copies": copies,
    "generalised-twin": _unmirrored(generalised),
    "lens-twin": _unmirrored(lens),
    "dynamic-twin": dynamic_twin,
    "current-optimum-twin": current_optimum_twin,
    "super-opposite-twin": _unmirrored(super_opposite),
    "random-opposite-twin": _unmirrored(random_opposite),
}
