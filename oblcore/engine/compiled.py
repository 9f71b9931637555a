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
from numba.core.caching import FunctionCache, IndexDataCacheFile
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


class _LabelledFiles(IndexDataCacheFile):
    """Machine code is saved with the source and the signature that it came from, and loaded only for those.

    Numba writes its index first and the code second, to a file that an earlier version of the source may have used.
    After a full disk or a kill between the two, the new index leads to the old code.
    """

    def save(self, key: Any, data: Any) -> None:
        label = (self._source_stamp, key)
        super().save(key, (label, data))

    def load(self, key: Any) -> Any:
        label, data = super().load(key) or (None, None)
        return data if label == (self._source_stamp, key) else None


class _ForgivingCache(FunctionCache):
    """A damaged file or a full disk costs a compilation, not the run."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        source_stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _LabelledFiles(self.cache_path, self._impl.filename_base, source_stamp)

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


def _compile(function: Function, liberties: set[str]) -> Function:
    """`liberties` are LLVM's fastmath flags. The full set would assume that NaN never occurs."""
    # Numba's disk cache watches only a kernel's own file, so the cache entry is named after this file too.
    function.__qualname__ += f"_{_THIS_FILE:08x}"
    compiled: Any = numba.njit(fastmath=liberties or False, error_model="numpy")(function)
    with suppress(RuntimeError):  # no folder is writable
        compiled._cache = _ForgivingCache(function)
    return cast(Function, compiled)


def kernel(function: Function) -> Function:
    """Compile a function, with fused multiply-add.

    It may use the kernels and constants of its own file and of this one, but no others: Numba would freeze them into
    the machine code, and miss a later edit. Pass any other constant as an argument.
    """
    return _compile(function, {"contract"})


def summing_kernel(function: Function) -> Function:
    """A kernel whose sums may be reordered, which lets a reduction use vector instructions."""
    return _compile(function, {"contract", "reassoc"})


def exact_kernel(function: Function) -> Function:
    """A kernel without fused multiply-add, which therefore rounds as NumPy does."""
    return _compile(function, set())


class _OneBlasThread(AbstractContextManager[None]):
    """The limit belongs to the whole process, so the first thread to enter sets it and the last to leave lifts it."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.users = 0
        self.before: list[int] = []  # each library's number of threads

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
            if not self.users:
                for library, threads in zip(self.libraries, self.before):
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
    q = r * r
    c = _SINE
    q2 = q * q  # Estrin's scheme: its halves run side by side, where Horner's steps wait for each other
    low = (c[0] + c[1] * q) + q2 * (c[2] + c[3] * q)
    high = (c[4] + c[5] * q) + q2 * (c[6] + c[7] * q)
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
