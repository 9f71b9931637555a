"""The types of the methods' options. `minimize` checks options against them before it evaluates anything."""

import functools
import inspect
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from ..engine.compiled import Array
from ..engine.names import lookup
from ..engine.search import Search
from ..opposition import OPERATORS, TWINS, Operator


def _state_keywords(operator: Any) -> list[str]:
    try:
        names = list(inspect.signature(operator).parameters)
    except ValueError:  # built-ins may have no signature
        return []
    return [name for name in names[4:] if name in ("best", "share")]  # after x, lower, upper and rng


def informed(operator: Any, search: Search) -> Operator:
    """The operator, given the best point and the share of the budget spent if it has keywords for them."""
    wanted = _state_keywords(operator)
    if not wanted:
        return operator

    def with_state(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
        state = {"best": search.best_x.copy(), "share": search.progress}
        return operator(x, lower, upper, rng, **{name: state[name] for name in wanted})

    return with_state


def _operator(choice: Any) -> Operator:
    """An operator by name, or a user's own, shielded so that it cannot change the population."""
    if not callable(choice):
        known = OPERATORS | TWINS
        return known[lookup("operator", choice, known)]

    @functools.wraps(choice, assigned=(), updated=())  # keeps the signature, for `informed`
    def shielded(x: Array, lower: Array, upper: Array, rng: np.random.Generator, **state: Any) -> Array:
        y = np.array(choice(x.copy(), lower.copy(), upper.copy(), rng, **state), dtype=np.float64)
        if y.shape != x.shape:
            raise ValueError(f"An operator must return one point for each that it gets: {x.shape}, not {y.shape}.")
        return y

    return shielded


Opposition = Annotated[Operator, BeforeValidator(_operator)]
Share = Annotated[float, Field(ge=0, le=1)]
Gain = Annotated[float, Field(ge=0, le=1e6)]
Count = Annotated[int, Field(ge=1)]
AtLeast2 = Annotated[int, Field(ge=2)]
AtLeast3 = Annotated[int, Field(ge=3)]
AtLeast4 = Annotated[int, Field(ge=4)]
AtLeast5 = Annotated[int, Field(ge=5)]
AtLeast6 = Annotated[int, Field(ge=6)]
AllPairs = Annotated[int, Field(ge=4, le=2000)]  # for methods whose cost grows with the square of the population
