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


def result(search: Search, target: float | None, stopped_by: str | None) -> Result:
    if stopped_by:
        success, message = False, f"Stopped by {stopped_by}."
    elif not math.isfinite(search.best_value):
        success, message = False, f"The lowest value that the objective returned is not finite: {search.best_value}."
    elif target is not None and search.best_value <= target:
        success, message = True, "Reached the target."
    else:
        spent = search.nfev == search.max_evals or search.nit == search.max_iter
        ending = "Spent the budget" if spent else "Reached max_time" if search.time_share >= 1 else "The method ended"
        success, message = target is None, ending + ("." if target is None else " before reaching the target.")
    history = search.history
    if not history or history[-1][0] != search.nfev:
        history = [*history, (search.nfev, search.best_value)]
    counts, values = zip(*history)
    course = {"history": np.array(values), "history_nfev": np.array(counts), "notes": search.notes}
    return Result(message=message, success=success, **state(search), **course)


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
    if takes(0):
        return lambda search: callback(search.best_x.copy() if names[0] == "xk" else state(search))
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
        if self.bar is not None:
            seconds = round(search.time_share * (search.max_time or 0), 1)
            limits = [(search.nfev, search.max_evals), (search.nit, search.max_iter), (seconds, search.max_time)]
            done, self.bar.total = max(((at, end) for at, end in limits if end), key=lambda pair: pair[0] / pair[1])
            self.bar.update(min(done, self.bar.total) - self.bar.n)

    def __call__(self, search: Search) -> None:
        self.show(search)
        try:
            self.stopped = self.ask is not None and bool(self.ask(search))
        except StopIteration:
            self.stopped = True
        if self.stopped:
            raise Finished
