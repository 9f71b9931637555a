"""Benchmark problems by name.

A suite is a module with `COUNT`, `dimensions(number)` and `build(number, dim, variant)`, and optionally `DEFAULT_DIM`
and `variants(number)`.
"""

from __future__ import annotations

from functools import partial
from typing import Any

from ..engine import checks
from ..engine.hints import ShiftLike
from ..engine.names import lookup, our_spelling, unknown
from . import bbob, cec2005, cec2008, cec2014, cec2017, cec2022, classic, code, sade
from .definition import Benchmark, Problem

__all__ = ["Problem", "problem"]

SUITES: dict[str, Any] = {
    "classic": classic,
    "cec2005": cec2005,
    "cec2008": cec2008,
    "cec2014": cec2014,
    "cec2017": cec2017,
    "cec2022": cec2022,
    "code": code,
    "sade": sade,
    "bbob": bbob,
}
_NAMES = {
    f"{suite}/f{number}": (suite, number) for suite, module in SUITES.items() for number in range(1, module.COUNT + 1)
}


def parse(name: str) -> tuple[str, int, str | None]:
    """The suite, number and variant in a name such as `cec2014/F7` or `sade/f14:cf6`."""
    plain, _, variant = str(name).strip().lower().partition(":")
    if plain not in _NAMES:
        hint = unknown("problem", name, (key.replace("/f", "/F") for key in _NAMES)).partition(" Choose from")[0]
        suites = ", ".join(f"{suite}/F1 to F{module.COUNT}" for suite, module in SUITES.items())
        raise ValueError(f"{hint} Choose from: {suites}.")
    suite, number = _NAMES[plain]
    if variant:
        variants = getattr(SUITES[suite], "variants", _none)
        variant = lookup(f"variant of {suite}/F{number}", variant, variants(number))
    return suite, number, variant or None


def _none(number: int) -> list[str]:
    return []


def full_name(name: str) -> str:
    suite, number, variant = parse(name)
    return f"{suite}/F{number}" + (f":{variant}" if variant else "")


def dimension(name: str, dim: Any, fixed_wins: bool = False) -> int:
    """The dimension to use. With `fixed_wins`, a function that has only one dimension ignores `dim`."""
    suite, number, _ = parse(name)
    allowed = SUITES[suite].dimensions(number)
    if len(allowed) == 1 and (dim is None or fixed_wins):
        return allowed[0]
    dim = getattr(SUITES[suite], "DEFAULT_DIM", 10) if dim is None else checks.whole_number("dim", dim)
    if dim not in allowed:
        choices = f"{allowed[0]} to {allowed[-1]:,}" if isinstance(allowed, range) else ", ".join(map(str, allowed))
        raise ValueError(f"{suite}/F{number} does not exist in dimension {dim}; dim can be {choices}.")
    return dim


@our_spelling
def problem(name: str, dim: int | None = None, *, shift: ShiftLike = None, noise: bool = True) -> Problem:
    """A benchmark by name, such as `classic/F9` or `cec2014/F17`.

    Parameters
    ----------
    name : str
        A suite and a function, in any letter case. A variant follows a colon, as in `sade/F14:cf6`. The suites are
        `classic`, `cec2005`, `cec2008`, `cec2014`, `cec2017`, `cec2022`, `code`, `sade` and `bbob`.
    dim : int, optional
        The number of variables. It defaults to 30 for `classic`, 100 for `code` and 10 otherwise, unless the function
        has only one dimension.
    shift : float, sequence of floats or str, optional
        Moves a classic function's optimum by that share of each range. `"random"` or `"random:7"` moves each coordinate
        by a seeded share of its own, up to 0.2 either way.
    noise : bool
        False silences the noisy functions.

    Returns
    -------
    Problem
        With its box `bounds`, and its minimum `f_opt` at `x_opt` where those are known.

    Examples
    --------
    >>> rastrigin = oblcore.problem("classic/F9", dim=2, shift=0.25)
    >>> rastrigin.x_opt
    array([2.56, 2.56])
    >>> rastrigin(rastrigin.x_opt)
    0.0
    """
    suite, number, variant = parse(name)
    dim = dimension(name, dim)
    if shift is not None and suite != "classic":
        raise ValueError(
            f"shift applies to the classic functions only; {suite}/F{number} has its own, so leave it out."
        )
    recipe = SUITES[suite].build(number, dim, variant)
    if shift is not None:
        recipe = classic.with_shift(number, recipe, shift)
    rebuild = partial(problem, name, dim, shift=shift, noise=noise)
    return Benchmark(full_name(name), dim, recipe, noise, rebuild)
