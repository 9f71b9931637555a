"""The Numba settings of every kernel, and the helpers that kernels of several files share."""

import functools
import multiprocessing
import sys
import threading
import zlib
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

Array = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])

_THIS_FILE = zlib.crc32(Path(__file__).read_bytes())


@functools.cache
def _announce_compiling() -> None:
    """Once, on a terminal; of several workers, only the first speaks."""
    with suppress(AttributeError, OSError, ValueError):
        if sys.stderr.isatty() and multiprocessing.current_process().name in ("MainProcess", "LokyProcess-1"):
            print("oblcore is compiling its kernels. This takes some seconds, on first use only.", file=sys.stderr)


class _ForgivingCache(FunctionCache):
    """A damaged file or a full disk costs a compilation, not the run."""

    def load_overload(self, *signature: Any) -> Any:
        try:
            compiled = super().load_overload(*signature)
        except Exception:
            compiled = None
            with suppress(OSError):
                self.flush()
        if compiled is None:
            _announce_compiling()
        return compiled

    def save_overload(self, *compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(*compiled)


def kernel(function: Function, reorder: bool = False) -> Function:
    """Compile a function. It may call kernels of its own file and of this one, but no others.

    Numba's disk cache watches only a kernel's own file, so the cache entry is named after this file too.
    Full fastmath would assume that NaN never occurs; only fused multiply-add is allowed by default.
    """
    function.__qualname__ += f"_{_THIS_FILE:08x}"
    flags = {"contract", "reassoc"} if reorder else {"contract"}
    compiled: Any = numba.njit(fastmath=flags, error_model="numpy")(function)
    with suppress(RuntimeError):  # no folder is writable
        compiled._cache = _ForgivingCache(function)
    return cast(Function, compiled)


def summing_kernel(function: Function) -> Function:
    """A kernel whose sums may be reordered, which lets a reduction use vector instructions."""
    return kernel(function, reorder=True)


class _OneBlasThread(AbstractContextManager[None]):
    """The limit belongs to the whole process, so the first thread to enter sets it and the last to leave lifts it."""

    def __init__(self) -> None:
        self.lock, self.users, self.before = threading.Lock(), 0, list[int]()

    @functools.cached_property
    def libraries(self) -> list[Any]:
        return ThreadpoolController().select(user_api="blas").lib_controllers

    def __enter__(self) -> None:
        with self.lock:
            if not self.users:
                self.before = [library.num_threads for library in self.libraries]
                for library in self.libraries:
                    library.set_num_threads(1)
            self.users += 1

    def __exit__(self, *error: Any) -> None:
        with self.lock:
            self.users -= 1
            for library, threads in zip(self.libraries, () if self.users else self.before):
                library.set_num_threads(threads)


_ONE_BLAS_THREAD = _OneBlasThread()


def one_blas_thread() -> AbstractContextManager[None]:
    """Threads slow small products down, and their number could change the rounding."""
    return _ONE_BLAS_THREAD


# sin(πr)/r as a polynomial in r² for |r| ≤ 1/2: its Taylor series, shortened by Chebyshev economisation.
_SINE = (
    3.1415926535897927,
    -5.167712780049786,
    2.550164039861884,
    -0.5992645288256148,
    0.08214587882077493,
    -0.007370364352718201,
    0.0004659870919775174,
    -2.1133714397960313e-05,
)


@kernel
def sin_pi_folded(t: float) -> float:
    """±sin(πt), exactly 0 at the integers. Unlike libm's sine, a polynomial lets the calling loop vectorise."""
    r = t - np.rint(t)
    q, c = r * r, _SINE
    q2 = q * q  # Estrin's scheme: its halves run side by side, where Horner's steps wait for each other
    low, high = (c[0] + c[1] * q) + q2 * (c[2] + c[3] * q), (c[4] + c[5] * q) + q2 * (c[6] + c[7] * q)
    return r * (low + q2 * q2 * high)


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
