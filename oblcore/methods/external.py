"""`external`: someone else's optimiser as a method, with its evaluations counted by us."""

import contextvars
import inspect
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from ..engine import advice
from ..engine.search import Finished, Search
from . import Method, name_of

CALL = "solve(fun, bounds, max_evals, seed)"
UNLIMITED = 10**9  # the budget that a solver is told of when only max_time limits it
PATIENCE = 100  # stops that a solver may swallow before it is left waiting for ever
GRACE_SECONDS = 1.0  # for a stopped solver to unwind


class _Run:
    """The solver has a thread of its own, since nothing else can end one that swallows every exception."""

    def __init__(self, search: Search) -> None:
        self.search, self.iterations = search, search.iterations()
        self.block = max(min((search.max_evals or UNLIMITED) // 100, 100), 1)  # evaluations per entry of the history
        self.ending: BaseException | None = None
        self.outside = self.refusals = 0
        self.turn, self.gone = threading.Lock(), threading.Event()
        next(self.iterations, None)

    def fun(self, x: Any) -> Any:
        """The value of one point, or an array of the values of points in rows."""
        with self.turn:
            if self.ending is None:
                try:
                    return self._values(np.asarray(x, dtype=np.float64))
                except BaseException as error:
                    self.ending = error
            self.refusals += 1
        if self.refusals > PATIENCE:
            self.gone.set()
            threading.Event().wait()
        raise Finished

    def _values(self, x: Any) -> Any:
        search = self.search
        if x.ndim > 2 or (x.shape or (1,))[-1] != search.dim:
            raise ValueError(f"fun takes a point of {search.dim} variables, or points in rows; it got shape {x.shape}.")
        rows, before = x.reshape(-1, search.dim), search.nfev
        if search.max_evals is not None and before + len(rows) > search.max_evals:
            search.note("overspent", before + len(rows))
        if (strays := search.outside(rows)).any():
            self.outside += int(strays.any(axis=1).sum())
        values = search.evaluate(rows).f
        if search.nfev // self.block > before // self.block:
            next(self.iterations, None)
        return values if x.ndim == 2 else values.item()

    def solve(self, call: Callable[[], Any]) -> None:
        try:
            call()
        except BaseException as error:
            self.ending = self.ending or error
        finally:
            self.gone.set()

    def wait(self, call: Callable[[], Any]) -> None:
        """Until the solver returns or the search ends; raises what ended it."""
        try:
            threading.Thread(target=contextvars.copy_context().run, args=(self.solve, call), daemon=True).start()
            while self.ending is None and not self.gone.wait(0.05):
                if self.search.time_share >= 1 and self.search.nfev:
                    break
        finally:
            self.ending = self.ending or Finished()
            self.gone.wait(GRACE_SECONDS)
        with self.turn:  # an evaluation in flight counts
            raise self.ending


class External:
    """A method whose options are the solver's further keywords."""

    def __init__(self, solve: Callable[..., Any]) -> None:
        self.solve, self.__name__ = solve, name_of(getattr(solve, "func", solve))
        try:
            signature = inspect.signature(solve)
            taken = signature.bind_partial("fun", "bounds", "max_evals", "seed").arguments
        except (TypeError, ValueError):
            raise TypeError(
                f"external needs a function {CALL}; got {solve!r:.80}. Write one that calls your optimiser."
            ) from None
        options = [each for name, each in signature.parameters.items() if name not in taken]
        first = inspect.Parameter("search", inspect.Parameter.POSITIONAL_ONLY)
        self.__signature__ = inspect.Signature([first, *options])

    def __repr__(self) -> str:
        return f"external({self.__name__})"

    def __call__(self, search: Search, /, **options: Any) -> None:
        if search.max_iter is not None:
            raise ValueError(f"The iterations of {self!r} cannot be seen; give max_evals or max_time, not max_iter.")
        if search._starts is not None:
            raise ValueError(f"{self!r} chooses its own start; leave x0 and init out, and set them inside the solver.")
        run, bounds = _Run(search), np.column_stack((search.lower, search.upper))
        seed = int(search.rng.integers(1, 2**31))  # some libraries take 0 for "unseeded", or only 32 bits
        try:
            run.wait(lambda: self.solve(run.fun, bounds, search.max_evals or UNLIMITED, seed, **options))
        finally:
            if run.outside:
                search.note("outside", run.outside)
                advice.warn(f"{self.__name__} asked for points outside the box; they were evaluated on its bounds.")
            if "overspent" in search.notes:
                advice.warn(f"{self.__name__} asked for more than max_evals evaluations, and was stopped there.")


def external(solve: Callable[..., Any]) -> Method:
    """Someone else's optimiser as a method for `minimize`, `compare` and `audit`.

    `solve(fun, bounds, max_evals, seed)` calls `fun` on one point, or on points in rows. `bounds` is an array with a
    (lower, upper) row per variable. What `solve` returns is ignored: the result is the best point that it evaluated.
    It is stopped at the budget. The result's notes `overspent` and `outside` say if it asked for more, or left the box.
    """
    return External(solve)
