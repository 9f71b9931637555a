"""The types of the methods' options. `minimize` checks options against them before it evaluates anything."""

from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from ..compiled import Array
from ..names import lookup
from ..opposition import OPERATORS, Operator


def _operator(choice: Any) -> Operator:
    """An operator by name, or a user's own, shielded so that it cannot change the population."""
    if not callable(choice):
        return OPERATORS[lookup("operator", choice, OPERATORS)]

    def shielded(x: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
        y = np.array(choice(x.copy(), lower.copy(), upper.copy(), rng), dtype=np.float64)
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
