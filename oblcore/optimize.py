"""`minimize`: checks the arguments, runs a method in a search, and reports in SciPy's form."""

import inspect
import math
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult
from tqdm import tqdm

from . import checks
from .compiled import Array, one_blas_thread
from .methods import Method, configured
from .objective import Mapper, Objective, point_mapper, worker_count
from .problems import Benchmark, Problem
from .search import Finished, Search

EVALUATIONS_PER_VARIABLE = 10_000


def minimize(
    fun: Callable[..., Any],
    bounds: Any = None,
    *,
    method: str | Method,
    args: Any = (),
    max_evals: float | None = None,
    max_iter: float | None = None,
    pop_size: int | None = None,
    target: float | None = None,
    x0: Any = None,
    vectorized: bool = False,
    workers: int | Mapper = 1,
    rng: Any = None,
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
    progress: bool = False,
) -> OptimizeResult:
    """Minimise `fun(x, *args)` in a box.

    `method` is a name from `METHODS` or a function `method(search, **options)`. The run ends at `max_evals` points
    or `max_iter` iterations, whichever comes first (with neither: 10,000 points per variable), or at a value of
    `target` or less. `bounds`, `args`, `x0`, `vectorized`, `workers`, `rng` and `callback(intermediate_result)` are
    as in `scipy.optimize.differential_evolution`; a `Problem` brings its own bounds.

    The result has `x`, `fun`, `nfev`, `nit`, `success`, `message`, `history` (the best value after each iteration,
    a cut-off last one included), `history_nfev` (the points evaluated by then) and `notes` (a method's diagnostics).
    """
    if not callable(fun):
        raise TypeError(f"fun must be a function or a Problem, such as oblcore.problem('classic/F1'); got {fun!r}.")
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function of one argument, intermediate_result; got {callback!r}.")
    limits, start = _boxes(fun, bounds)
    run = configured(method, options, pop_size)
    if max_evals is None and max_iter is None:
        max_evals = EVALUATIONS_PER_VARIABLE * len(limits)
    evaluations = None if max_evals is None else checks.whole_number("max_evals", max_evals)
    iterations = None if max_iter is None else checks.whole_number("max_iter", max_iter)
    target = None if target is None else checks.real_number("target", target)
    x0 = None if x0 is None else checks.point_in("x0", x0, limits)
    generator = np.random.Generator(np.random.SFC64(np.random.default_rng(rng).integers(2**63, size=4)))
    args = tuple(args) if isinstance(args, tuple | list) else (args,)

    with ExitStack() as stack:
        objective = _objective(fun, args, vectorized, workers, generator, stack)
        bar = stack.enter_context(tqdm(total=iterations or evaluations)) if progress else None
        watcher = _Watcher(callback, bar)
        search = Search(
            objective,
            limits,
            start,
            generator,
            max_evals=evaluations,
            max_iter=iterations,
            target=target,
            x0=x0,
            after_iteration=watcher if callback or progress else None,
        )
        with suppress(Finished):
            run(search)
    if not search.nfev:
        raise RuntimeError("The method returned without evaluating a point; it must call search.evaluate.")
    return _result(search, target, watcher.stopped)


def _boxes(fun: Callable[..., Any], bounds: Any) -> tuple[Array, Array]:
    """The box that no point may leave, and the box to start in."""
    if bounds is None:
        if not isinstance(fun, Problem):
            raise ValueError("bounds is needed unless fun is a Problem: give one (lower, upper) pair per variable.")
        return fun.bounds, fun.start_bounds
    if isinstance(fun, Problem) and bounds is fun.bounds:
        return fun.bounds, fun.start_bounds
    limits = checks.box(bounds)
    if isinstance(fun, Problem) and len(limits) != fun.dim:
        raise ValueError(f"bounds has {len(limits)} pairs, but {fun.name} has {fun.dim} variables.")
    return limits, limits


def _objective(
    fun: Callable[..., Any],
    args: tuple[Any, ...],
    vectorized: bool,
    workers: int | Mapper,
    rng: np.random.Generator,
    stack: ExitStack,
) -> Callable[[Array], Array]:
    if isinstance(fun, Benchmark):
        if args:
            raise ValueError(f"{fun.name} takes no extra arguments; leave args out.")
        if not callable(workers):
            worker_count(workers)  # checked but unused: a compiled batch is faster than sending it to a process
        stack.enter_context(one_blas_thread())
        return partial(fun.values, rng=rng)
    if isinstance(fun, Problem):
        vectorized, fun = fun.vectorized, fun.fun
    return Objective(fun, args, vectorized, stack.enter_context(point_mapper(workers)))


class _Watcher:
    """After each iteration: moves the progress bar and asks the callback whether to go on."""

    def __init__(self, callback: Callable[..., Any] | None, bar: Any) -> None:
        self.callback, self.bar, self.stopped = callback, bar, False
        self.by_keyword = False
        if callback is not None:
            with suppress(ValueError):  # built-ins may have no signature
                self.by_keyword = list(inspect.signature(callback).parameters) == ["intermediate_result"]

    def __call__(self, search: Search) -> None:
        if self.bar is not None:
            self.bar.update((search.nit if search.max_iter else search.nfev) - self.bar.n)
        if self.callback is None:
            return
        state = _state(search)
        try:
            self.stopped = bool(self.callback(intermediate_result=state) if self.by_keyword else self.callback(state))
        except StopIteration:
            self.stopped = True
        if self.stopped:
            raise Finished


def _state(search: Search) -> OptimizeResult:
    return OptimizeResult(x=search.best_x.copy(), fun=search.best_value, nfev=search.nfev, nit=search.nit)


def _result(search: Search, target: float | None, stopped: bool) -> OptimizeResult:
    if not math.isfinite(search.best_value):
        success, message = False, f"The lowest value that the objective returned is not finite: {search.best_value}."
    elif target is not None and search.best_value <= target:
        success, message = True, "Reached the target."
    elif stopped:
        success, message = False, "Stopped by the callback."
    else:
        spent = search.nfev == search.max_evals or search.nit == search.max_iter
        ending = "Spent the budget" if spent else "The method ended"
        success, message = target is None, ending + ("." if target is None else " before reaching the target.")
    history = search.history
    if not history or history[-1][0] != search.nfev:
        history = [*history, (search.nfev, search.best_value)]
    counts, values = zip(*history)
    return OptimizeResult(
        _state(search),
        success=success,
        message=message,
        history=np.array(values),
        history_nfev=np.array(counts),
        notes=search.notes,
    )
