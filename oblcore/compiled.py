"""The Numba settings of every kernel, and the helpers that kernels of several files share."""

import functools
import math
import zlib
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

Array = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])

_THIS_FILE = zlib.crc32(Path(__file__).read_bytes())


def kernel(function: Function, reorder: bool = False) -> Function:
    """Compile a function. It may call kernels of its own file and of this one, but no others.

    Numba's disk cache watches only a kernel's own file, so the cache entry is named after this file too.
    Full fastmath would assume that NaN never occurs; only fused multiply-add is allowed by default.
    """
    function.__qualname__ += f"_{_THIS_FILE:08x}"
    flags = {"contract", "reassoc"} if reorder else {"contract"}
    return numba.njit(cache=True, fastmath=flags, error_model="numpy")(function)


def summing_kernel(function: Function) -> Function:
    """A kernel whose sums may be reordered, which lets a reduction use vector instructions."""
    return kernel(function, reorder=True)


_blas = functools.cache(ThreadpoolController)


def one_blas_thread() -> AbstractContextManager[Any]:
    """Threads slow small products down, and their number could change the rounding."""
    return _blas().limit(limits=1, user_api="blas")


# Taylor coefficients of sin(πr)/r in r², highest first: within 3e-16 for |r| ≤ 1/2.
_SINE = tuple((-1) ** k * math.pi ** (2 * k + 1) / math.factorial(2 * k + 1) for k in range(9, -1, -1))


@kernel
def sin_pi_folded(t: float) -> float:
    """±sin(πt), exactly 0 at the integers. Unlike libm's sine, a polynomial lets the calling loop vectorise."""
    r = t - np.rint(t)
    q = r * r
    c = _SINE
    head = (((c[0] * q + c[1]) * q + c[2]) * q + c[3]) * q + c[4]
    return r * (((((head * q + c[5]) * q + c[6]) * q + c[7]) * q + c[8]) * q + c[9])


@kernel
def sin_pi(t: float) -> float:
    """sin(πt)."""
    half_turns = np.rint(t)
    odd = abs(half_turns - 2.0 * np.rint(0.5 * half_turns))
    return (1.0 - 2.0 * odd) * sin_pi_folded(t)


@kernel
def sin_pi_squared(t: float) -> float:
    """sin²(πt)."""
    s = sin_pi_folded(t)
    return s * s


@kernel
def cos_2pi(t: float) -> float:
    """cos(2πt), exactly 1 at 0."""
    return 1.0 - 2.0 * sin_pi_squared(t)


@summing_kernel
def squared_distance(a: Array, i: int, b: Array, k: int) -> float:
    """‖a[i] − b[k]‖², without the cost of making row views."""
    total = 0.0
    for j in range(a.shape[1]):
        total += (a[i, j] - b[k, j]) ** 2
    return total
