"""Checks of a caller's arguments, made before anything is evaluated."""

import math
from numbers import Real
from typing import Any

import numpy as np

from .compiled import Array
from .search import HUGE

MAX_DIM = 100_000
MAX_COUNT = 10**12


def whole_number(name: str, value: Any, least: int = 1, most: int = MAX_COUNT) -> int:
    """An integer, which may be written as a float such as 1e5."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if least <= number <= most and number.is_integer():
            return int(number)
    raise ValueError(f"{name} must be a whole number from {least} to {most:,}; got {value!r}.")


def real_number(name: str, value: Any) -> float:
    if isinstance(value, Real) and not math.isnan(value):
        return float(value)
    raise ValueError(f"{name} must be a real number; got {value!r}.")


def box(bounds: Any) -> Array:
    """A D × 2 array from (lower, upper) pairs or from a `scipy.optimize.Bounds`."""
    shape = "bounds must be one (lower, upper) pair per variable, such as [(-5, 5), (0, 1)]"
    try:
        pairs = np.column_stack((bounds.lb, bounds.ub)) if hasattr(bounds, "lb") else bounds
        limits = np.array(pairs, dtype=np.float64)
    except (TypeError, ValueError):
        raise ValueError(f"{shape}; got {bounds!r:.80}.") from None
    if limits.ndim != 2 or limits.shape[1] != 2 or not len(limits):
        raise ValueError(f"{shape}; got shape {limits.shape}.")
    if len(limits) > MAX_DIM:
        raise ValueError(f"bounds has {len(limits):,} variables, past the limit of {MAX_DIM:,}.")
    for faulty, remedy in (
        (~(np.abs(limits) <= HUGE).all(axis=1), f"give finite bounds within ±{HUGE:g}"),
        (limits[:, 0] > limits[:, 1], "they are reversed, so put the lower bound first"),
    ):
        if faulty.any():
            raise ValueError(f"bounds[{faulty.argmax()}] is {tuple(limits[faulty.argmax()].tolist())}: {remedy}.")
    return limits


def point_in(name: str, point: Any, bounds: Array) -> Array:
    x = np.array(point, dtype=np.float64, ndmin=1)
    if x.shape != (len(bounds),):
        raise ValueError(f"{name} must have one entry for each of the {len(bounds)} variables; got shape {x.shape}.")
    outside = ~(np.isfinite(x) & (x >= bounds[:, 0]) & (x <= bounds[:, 1]))
    if outside.any():
        j = outside.argmax()
        raise ValueError(f"{name}[{j}] = {x[j]} must be finite and within its bounds {tuple(bounds[j].tolist())}.")
    return x
