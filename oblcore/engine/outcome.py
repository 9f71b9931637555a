"""What a run tells its user: the result, the progress bar and the callback."""

import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from .search import Finished, Search


class Result(OptimizeResult):
    """SciPy's result, printed in short: SciPy's own printing fails on an empty dict of notes."""

    def __repr__(self) -> str:
        def shown(name: str, value: Any) -> str:
            if name == "notes":
                return ", ".join(f"{key} ({len(entries)})" for key, entries in value.items()) or "none"
            if isinstance(value, np.ndarray):
                return np.array2string(value, prefix=" " * 14, threshold=10 if "history" in name else 100)
            return str(value)

        return "\n".join(f"{name:>12}: {shown(name, value)}" for name, value in self.items())


def state(search: Search) -> Result:
    return Result(fun=search.best_value, x=search.best_x.copy(), nfev=search.nfev, nit=search.nit)


def _ending(search: Search, target: float | None, stopped_by: str | None) -> tuple[bool, str]:
    """Whether the run succeeded, and why it ended."""
    if stopped_by:
        return False, f"Stopped by {stopped_by}."
    if not math.isfinite(search.best_value):
        return False, f"The lowest value that the objective returned is not finite: {search.best_value}."
    if target is not None and search.best_value <= target:
        return True, "Reached the target."
    if search.nfev == search.max_evals or search.nit == search.max_iter:
        reason = "Spent the budget"
    elif search.time_share >= 1:
        reason = "Reached max_time"
    else:
        reason = "The method ended"
    if target is None:
        return True, f"{reason}."
    return False, f"{reason} before reaching the target."


def result(search: Search, target: float | None, stopped_by: str | None) -> Result:
    success, message = _ending(search, target, stopped_by)
    history = search.history
    if not history or history[-1][0] != search.nfev:  # the last iteration was cut off
        history = [*history, (search.nfev, search.best_value)]
    counts, values = zip(*history)
    return Result(
        message=message,
        success=success,
        **state(search),
        history=np.array(values),
        history_nfev=np.array(counts),
        notes=search.notes,
    )


def attach(error: BaseException, so_far: Result) -> None:
    """As `error.result`, unless the exception has its own use for that name."""
    taken = not isinstance(getattr(error, "result", so_far), Result)
    vars(error)["oblcore_result" if taken else "result"] = so_far


def _caller(callback: Any) -> Callable[[Search], Any]:
    """Calls the callback in the one of SciPy's forms that its signature asks for."""
    forms = "callback must be a function of intermediate_result, or of (xk, convergence)"
    if not callable(callback):
        raise TypeError(f"{forms}; got {callback!r}.")
    try:
        signature = inspect.signature(callback)
    except ValueError:  # built-ins may have none
        return lambda search: callback(state(search))

    def takes(*args: Any, **keywords: Any) -> bool:
        try:
            return bool(signature.bind(*args, **keywords))
        except TypeError:
            return False

    names = list(signature.parameters)
    if "intermediate_result" in names and takes(intermediate_result=0):
        return lambda search: callback(intermediate_result=state(search))
    if "convergence" in names and takes(0, convergence=0):
        return lambda search: callback(search.best_x.copy(), convergence=search.progress)
    if takes(0) and names[0] == "xk":
        return lambda search: callback(search.best_x.copy())
    if takes(0):
        return lambda search: callback(state(search))
    if takes(0, 0):
        return lambda search: callback(search.best_x.copy(), search.progress)
    raise TypeError(f"{forms}; yours takes {signature}.")


class Watcher:
    """After each iteration: moves the progress bar and asks the callback whether to go on."""

    def __init__(self, callback: Callable[..., Any] | None) -> None:
        self.ask = None if callback is None else _caller(callback)
        self.bar: Any = None
        self.stopped = False

    def show(self, search: Search) -> None:
        """The bar follows the limit that is nearest."""
        if self.bar is None:
            return
        seconds = round(search.time_share * (search.max_time or 0), 1)
        limits = [(search.nfev, search.max_evals), (search.nit, search.max_iter), (seconds, search.max_time)]
        in_force = [(done, total) for done, total in limits if total]
        done, total = max(in_force, key=lambda limit: limit[0] / limit[1])
        self.bar.total = total
        self.bar.update(min(done, total) - self.bar.n)

    def __call__(self, search: Search) -> None:
        self.show(search)
        try:
            self.stopped = self.ask is not None and bool(self.ask(search))
        except StopIteration:
            self.stopped = True
        if self.stopped:
            raise Finished
