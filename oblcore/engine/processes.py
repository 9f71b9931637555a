"""Worker processes that get their function once, share the cores, and bring every exception back whole."""

import gc
import inspect
import os
import pickle
import random
import traceback
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from numbers import Integral
from typing import Any, Self

import cloudpickle
import numpy as np

from . import advice

_THREAD_LIMITS = [
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMBA_NUM_THREADS",
]
REPEATED_NOISE = (
    "Your code draws from a random generator that each worker process got a copy of, so the workers repeat each "
    "other's noise. Use workers=1, or make a new numpy.random.default_rng() inside the function."
)

_worker: dict[str, Any] = {}


def worker_count(workers: Any) -> int:
    """The number of processes meant by `workers`, where -1 is all available cores."""
    if isinstance(workers, bool) or not isinstance(workers, Integral) or not (int(workers) >= 1 or workers == -1):
        raise ValueError(f"workers must be a positive whole number, or -1 for all cores; got {workers!r}.")
    if workers == -1:
        from loky import cpu_count

        return int(cpu_count())  # within the affinity, a container's quota and LOKY_MAX_CPU_COUNT
    return int(workers)


def _state(generator: Any) -> bytes:
    return pickle.dumps(generator.getstate() if isinstance(generator, random.Random) else generator.state)


def _travels(value: Any) -> bool:
    try:
        pickle.loads(cloudpickle.dumps(value))
    except Exception:
        return False
    return True


def _portable(values: tuple[Any, ...]) -> tuple[Any, ...]:
    """What cannot be pickled is replaced by its text."""
    return tuple(value if _travels(value) else repr(value) for value in values)


def _built_in_base(kind: type) -> Any:
    return next(base for base in kind.__mro__ if base.__module__ == "builtins")


def _slots(error: BaseException, kind: type) -> dict[str, Any]:
    """The attributes that are kept outside `__dict__`."""
    built_in = _built_in_base(kind)
    found = {}
    for name, _ in inspect.getmembers(kind, inspect.ismemberdescriptor):
        if name.startswith("__") or not hasattr(error, name):
            continue
        value = getattr(error, name)
        unset = value is None and hasattr(built_in, name)  # setting it would show, as with OSError's filename
        if not unset:
            found[name] = value
    return found


def _rebuilt(kind: Any, native: tuple[Any, ...], args: tuple[Any, ...], attributes: dict[str, Any]) -> BaseException:
    built_in = _built_in_base(kind)
    error = built_in.__new__(kind, *native)
    built_in.__init__(error, *native)
    for name, value in {"args": args, **attributes}.items():
        object.__setattr__(error, name, value)
    return error


class _Failure:
    """An exception in parts. Pickle would call its class with `args`, which few own `__init__`s accept."""

    def __init__(self, error: BaseException) -> None:
        kind = next(base for base in type(error).__mro__ if _travels(base))
        _, native, *state = _built_in_base(kind).__reduce__(error)  # `native` is what the built-in class takes
        attributes = _slots(error, kind) | dict(*state)
        attributes = {name: value for name, value in attributes.items() if _travels(value)}
        self.parts = (kind, _portable(native), _portable(error.args), attributes)
        self.trace = "".join(traceback.format_exception(error))

    def error(self) -> BaseException:
        error = _rebuilt(*self.parts)
        object.__setattr__(error, "__cause__", RuntimeError(f"in a worker process:\n{self.trace}"))
        return error


def _receive(function: bytes) -> None:
    _worker["pickled"] = function


def _load() -> None:
    """Unpickle the function, and note the state of every random generator that this process then holds."""
    _worker["function"] = pickle.loads(_worker.pop("pickled"))
    kinds = np.random.BitGenerator, random.Random
    found = [each for each in gc.get_objects() if issubclass(type(each), kinds)]
    _worker["idle"] = [(each, _state(each)) for each in found if not isinstance(each, random.SystemRandom)]


def _newly_used() -> dict[bytes, int]:
    """The first states of the generators that were idle until now, each with this process's id."""
    idle = _worker.get("idle", ())
    used = {first: os.getpid() for each, first in idle if _state(each) != first}
    _worker["idle"] = [(each, first) for each, first in idle if first not in used]
    return used


def _apply(items: list[tuple[Any, Any]]) -> tuple[list[tuple[Any, Any]], _Failure | None, dict[bytes, int]]:
    """The results up to any failure, and the first states of the generators that this process has drawn from."""
    results = []
    failure = None
    try:
        if "function" not in _worker:
            _load()
        for key, item in items:
            results.append((key, _worker["function"](item)))
    except BaseException as error:
        failure = _Failure(error)
    return results, failure, _newly_used()


class Workers:
    """New processes each time: reused ones would keep old versions of a user's edited modules."""

    def __init__(self, function: Callable[[Any], Any], count: int) -> None:
        from loky import ProcessPoolExecutor

        try:
            pickled = cloudpickle.dumps(function)
        except Exception as error:
            raise TypeError(
                f"Your code or its data cannot be sent to another process ({error}); use workers=1."
            ) from error
        threads = str(max(worker_count(-1) // count, 1))
        limits = {name: os.environ.get(name, threads) for name in _THREAD_LIMITS}
        self._pool = ProcessPoolExecutor(count, initializer=_receive, initargs=(pickled,), env=limits)
        self.count = count
        self._drawn_by: dict[bytes, int] = {}  # a generator's first state, and the first process that drew from it
        self._warned = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: Any, *error: Any) -> None:
        self._pool.shutdown(kill_workers=kind is not None)

    def run(self, chunks: Iterable[list[tuple[Any, Any]]], take: Callable[[list[tuple[Any, Any]]], Any]) -> None:
        """Hand `take` the (key, result) pairs of each chunk of (key, item). After a failure, those in flight count."""
        waiting = iter(chunks)
        running: set[Future[Any]] = set()
        failure = None
        try:
            while True:
                while failure is None and len(running) < self.count and (chunk := next(waiting, None)):
                    running.add(self._pool.submit(_apply, chunk))
                if not running:
                    break
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    results, failed, used = future.result()
                    running.remove(future)
                    take(results)
                    failure = failure or failed
                    self._check_noise(used)
        except KeyboardInterrupt:
            for future in wait(running, timeout=0.5).done:
                with suppress(Exception):  # Ctrl-C reaches the workers too, and may have ended one
                    take(future.result()[0])
            raise
        if failure is not None:
            raise failure.error()

    def _check_noise(self, used: dict[bytes, int]) -> None:
        for state, process in used.items():
            first_process = self._drawn_by.setdefault(state, process)
            if first_process != process and not self._warned:
                self._warned = True
                advice.warn(REPEATED_NOISE)
