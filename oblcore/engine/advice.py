"""Warnings about runs that are valid, but unlikely to be what was meant."""

import inspect
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import numpy as np

from .compiled import Array

FEWEST_GENERATIONS = 5
NO_SPREAD = 1e-7  # of a range
NARROW, WIDE = 0.5, 2000  # the classic functions, on which the sources set their constants, have ranges of 1 to 1200

# The methods that are not the same in other units: what is absolute, where that hurts, and the option that sets it.
ABSOLUTE_STEPS: dict[str, tuple[str, tuple[str, ...], str | None]] = {
    "pso": ("limit on speed", ("wide",), "max_speed"),
    **dict.fromkeys(("gsa", "ggsa", "gps", "psogsa"), ("gravity", ("narrow", "wide"), "G0")),
    **dict.fromkeys(("sso", "eosso"), ("random step", ("narrow",), None)),
    "ba": ("local step", ("narrow", "wide"), None),
    "hho": ("Lévy step", ("narrow", "wide"), None),
    "ade": ("floor on the variance", ("narrow",), None),
    "sogwo": ("test for straying wolves", ("narrow",), None),
}
ABSOLUTE_VALUES = {"abc": "1/(1 + f)", "sma": "tanh|f − best|"}

_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


def warn(message: str) -> None:
    """Warn at the line of the caller's own code, unless `collecting`."""
    collected = _collected.get()
    if collected is not None:
        collected.append(message)
        return
    package = Path(__file__).parents[1]
    frame = inspect.currentframe()
    level = 1
    while frame and Path(frame.f_code.co_filename).is_relative_to(package):
        frame = frame.f_back
        level += 1
    warnings.warn(message, stacklevel=level)


@contextmanager
def collecting() -> Iterator[list[str]]:
    """Gather this thread's warnings, to pass them between processes and to give each once."""
    messages: list[str] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)


def on_bounds(limits: Array) -> None:
    fixed = limits[:, 0] == limits[:, 1]
    if limits.shape == (2, 2) and fixed.any() and (limits[0] < limits[1]).all():
        warn(
            f"bounds is read as one (lower, upper) pair per variable, which fixes {fixed.sum()} of the 2. If you meant "
            f"lowers and uppers, give {list(zip(*limits.tolist()))}; a scipy.optimize.Bounds is never in doubt."
        )
    elif fixed.all():
        warn("bounds fixes every variable, so there is nothing to search. Give one (lower, upper) pair per variable.")


def on_budget(method: str, pop_size: int, max_evals: int | None) -> None:
    if method != "random" and max_evals is not None and max_evals < FEWEST_GENERATIONS * pop_size:
        warn(
            f"With a population of {pop_size}, max_evals={max_evals} leaves {method} fewer than {FEWEST_GENERATIONS} "
            "generations, so it is little more than random search. Lower pop_size, or raise max_evals."
        )


def on_box(method: str, options: Mapping[str, Any], box: Array) -> None:
    if method not in ABSOLUTE_STEPS:
        return
    what, harmful, option = ABSOLUTE_STEPS[method]
    if option in options:  # the user has seen to it
        return
    spans = box[:, 1] - box[:, 0]
    spans = spans[spans > 0]
    odd = {"narrow": spans[spans < NARROW], "wide": spans[spans > WIDE]}
    setting = f"set {option}, " if option else ""
    for kind in harmful:
        if len(odd[kind]):
            warn(
                f"As in its source, the {what} of {method} is absolute and does not scale with the box, and a range of "
                f"{odd[kind][0]:g} is too {kind} for it. Rescale the variables to ranges of about 10 to 100, "
                f"{setting}or use lshade or cma-es."
            )
            return


def _lack_of_spread(x: Array, spans: Array) -> str | None:
    """What is wrong with these points, as the end of a sentence."""
    free = np.flatnonzero(spans > 0)
    if len(x) < 2 or not len(free):
        return None
    steps = (x[1:, free] - x[0, free]) / spans[free]
    stuck = free[np.abs(steps).max(axis=0) <= NO_SPREAD]
    if len(stuck) == len(free):
        return "are all the same"
    if len(stuck):
        return f"all share their value of x[{stuck[0]}]"
    if steps.size <= 10**6:  # beyond that, the rank costs too much
        rank = np.linalg.matrix_rank(steps, NO_SPREAD)
        if rank < min(len(steps) / 2, len(free)):
            return f"span only {rank} of the {len(free)} free dimensions"
    return None


def on_start(x: Array, spans: Array) -> None:
    """`x` is a first population that holds the user's points."""
    fault = _lack_of_spread(x, spans)
    if fault is None:
        return
    warn(
        f"The starting points from init {fault}. Most methods move by the differences between their points, so the "
        "search may never leave them. Spread the points, or give fewer: the rest are then drawn at random."
    )


def on_values(method: str, first: Array) -> None:
    """`first` is the fitness of the first population."""
    if 0 < np.ptp(first) < 1e-6:
        warn(
            f"As in its source, {method} uses {ABSOLUTE_VALUES[method]}, which depends on the size of the values, and "
            "yours differ by less than 1e-6. Multiply the objective by a large number, or use lshade or cma-es."
        )
