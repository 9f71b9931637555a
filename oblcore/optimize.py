"""`minimize`: checks the arguments, runs a method in a search, and reports in SciPy's form."""

import functools
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult
from tqdm import tqdm

from .engine import advice, checks, outcome
from .engine.compiled import Array, one_blas_thread
from .engine.names import our_spelling
from .engine.objective import Function, Mapper, Objective
from .engine.processes import Workers, worker_count
from .engine.search import Finished, Search
from .methods import Method, built_in_name, configured
from .problems import Benchmark, Problem

EVALUATIONS_PER_VARIABLE = 10_000


@our_spelling
def minimize(
    fun: Callable[..., Any],
    bounds: Any = None,
    *,
    method: str | Method,
    args: Any = (),
    max_evals: float | None = None,
    max_iter: float | None = None,
    max_time: float | None = None,
    pop_size: int | None = None,
    target: float | None = None,
    x0: Any = None,
    init: Any = None,
    vectorized: bool = False,
    workers: int | Mapper = 1,
    rng: Any = None,
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
    progress: bool = False,
) -> OptimizeResult:
    """Minimise `fun(x, *args)` in a box.

    `method` is a name from `METHODS` or a function `method(search, **options)`. The run ends at `max_evals` points,
    `max_iter` iterations or `max_time` seconds, whichever comes first (with none: 10,000 points per variable), or at a
    value of `target` or less. `init` is a warm start: any number of points, in rows. `bounds`, `args`, `x0`,
    `vectorized`, `workers`, `rng` and `callback` are as in `scipy.optimize.differential_evolution`; a `Problem` brings
    its own bounds.

    The result has `x`, `fun`, `nfev`, `nit`, `success`, `message`, `history` (the best value after each iteration,
    a cut-off last one included), `history_nfev` (the points evaluated by then) and `notes` (a method's diagnostics).
    An exception that ends the run, Ctrl-C included, carries the result so far as `.result`.
    """
    if not callable(fun):
        raise TypeError(f"fun must be a function or a Problem, such as oblcore.problem('classic/F1'); got {fun!r}.")
    watcher = outcome.Watcher(callback)
    limits, start = _boxes(fun, bounds)
    run = configured(method, options, pop_size)
    if max_evals is None and max_iter is None and max_time is None:
        max_evals = EVALUATIONS_PER_VARIABLE * len(limits)
    evaluations = None if max_evals is None else checks.whole_number("max_evals", max_evals)
    iterations = None if max_iter is None else checks.whole_number("max_iter", max_iter)
    seconds = None if max_time is None else checks.seconds("max_time", max_time)
    target = None if target is None else checks.real_number("target", target)
    starts = checks.starting_points(x0, init, limits)
    generator = np.random.Generator(np.random.SFC64(np.random.default_rng(rng).integers(2**63, size=4)))
    args = tuple(args) if isinstance(args, tuple | list) else (args,)

    _keep_freed_memory()
    with ExitStack() as stack:
        objective = _objective(fun, args, vectorized, workers, generator, stack)
        if name := built_in_name(run.func):
            size = {**(run.func.__kwdefaults__ or {}), **run.keywords}["pop_size"]
            advice.on_budget(name, size or 4, evaluations)
            advice.on_box(name, run.keywords, start)
        search = Search(
            objective,
            limits,
            start,
            generator,
            max_evals=evaluations,
            max_iter=iterations,
            max_time=seconds,
            target=target,
            x0=starts,
            after_iteration=watcher if callback is not None or progress else None,
        )
        if seconds and isinstance(objective, Objective):
            objective.deadline = search.started + seconds
        if progress:
            watcher.bar = stack.enter_context(tqdm(total=evaluations or iterations or seconds))
            stack.callback(watcher.show, search)
        try:
            with suppress(Finished):
                run(search)
        except BaseException as error:
            outcome.attach(error, outcome.result(search, target, type(error).__name__))
            raise
    if not search.nfev:
        raise RuntimeError("The method returned without evaluating a point; it must call search.evaluate.")
    return outcome.result(search, target, "the callback" if watcher.stopped else None)


@functools.cache
def _keep_freed_memory() -> None:
    """Once it has freed a block this large, glibc keeps a population's memory instead of paging it in each time."""
    np.empty(16_000_000, np.uint8)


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
        values = fun.values
        return lambda x: values(x, rng)
    if isinstance(fun, Problem):
        vectorized, fun = vectorized or fun.vectorized, fun.fun
    function = Function(fun, args, vectorized)
    if callable(workers):
        return Objective(function, workers)
    count = worker_count(workers)
    return Objective(function, stack.enter_context(Workers(function, count)) if count > 1 else None)
