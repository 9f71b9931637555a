"""The ten-component blends of CEC-2005 (F15-F25), which the CODE suite and the SaDE set reuse."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..compiled import Array, one_blas_thread
from . import base as b
from .assembly import Base, Mixture, Noisy, Term, shifted
from .data import table
from .definition import Landscape, Recipe


@dataclass(frozen=True)
class Family:
    bases: Sequence[Base]
    sigmas: Sequence[float]
    stretches: Sequence[float]  # λ
    last_noise: float = 0.0


def twice(*bases: Base) -> list[Base]:
    return [base for base in bases for _ in range(2)]


# fmt: off
FAMILIES = {
    1: Family(twice(b.rastrigin, b.weierstrass, b.griewank, b.ackley, b.sphere),
              [1] * 10, [1, 1, 10, 10, 1 / 12, 1 / 12, 5 / 32, 5 / 32, 1 / 20, 1 / 20]),
    2: Family(twice(b.ackley, b.rastrigin, b.sphere, b.weierstrass, b.griewank),
              [1, 2, 1.5, 1.5, 1, 1, 1.5, 1.5, 2, 2], [5 / 16, 5 / 32, 2, 1, 1 / 10, 1 / 20, 20, 10, 1 / 6, 1 / 12]),
    3: Family(twice(b.scaffer, b.rastrigin, b.grierosen, b.weierstrass, b.griewank),
              [1] * 5 + [2] * 5, [1 / 4, 1 / 20, 5, 1, 5, 1, 50, 10, 1 / 8, 1 / 40]),
    4: Family([b.weierstrass, b.scaffer, b.grierosen, b.ackley, b.rastrigin, b.griewank, b.stepped_scaffer,
               b.stepped_rastrigin, b.elliptic, b.sphere],
              [2] * 10, [10, 1 / 4, 1, 5 / 32, 1, 1 / 20, 1 / 10, 1, 1 / 20, 1 / 20], last_noise=0.1),
}
# fmt: on
FAMILY_OF = {15: 1, 16: 1, 17: 1, 18: 2, 19: 2, 20: 2, 21: 3, 22: 3, 23: 3, 24: 4, 25: 4}


def _favour_nearest(gaussian: Array, squared_distance: Array) -> Array:
    largest = gaussian.max(axis=0)
    return np.where(gaussian == largest, gaussian, gaussian * (1 - largest**10))


def blend(family: Family, centres: Array, matrices: Sequence[Array | None] = (None,) * 10) -> Mixture:
    """Each component is scaled to 2000 at an offset of (5, ..., 5), measured without noise."""
    terms = [
        Term(base, centre, matrix, 1 / stretch)
        for base, centre, matrix, stretch in zip(family.bases, centres, matrices, family.stretches)
    ]
    with one_blas_thread():
        fives = np.full((centres.shape[1], 1), 5.0)
        heights = [2000 / term.of_difference(fives / s).item() for term, s in zip(terms, family.stretches)]
    parts: list[Landscape] = [*terms[:-1], Noisy(terms[-1], family.last_noise) if family.last_noise else terms[-1]]
    return Mixture(parts, np.array(centres), np.array(family.sigmas), np.array(heights), _favour_nearest)


def turned_blend(family: Family, centres: Array, turn: Array) -> Landscape:
    """An unrotated blend, seen through one rotation of the point. The centres stay where they are."""
    with one_blas_thread():
        inner = blend(family, (centres - centres[0]) @ turn.T)
    optimum = centres[0].copy()
    return lambda x, rng: inner(turn @ shifted(x, optimum, 1.0), rng)


def hybrid_recipe(
    number: int, dim: int, matrices: Sequence[Array | None] = (None,) * 10, turn: Array | None = None, bias: float = 0
) -> Recipe:
    """CEC-2005 function `number` (15-25), with a matrix per component or with one `turn` of the point."""
    family = FAMILIES[FAMILY_OF[number]]
    centres = table(2005, f"data_hybrid_func{FAMILY_OF[number]}")[:, :dim]
    if number in (18, 19, 20):
        centres[-1] = 0  # a trap at the origin
    if number == 19:
        family = Family(family.bases, [0.1, *family.sigmas[1:]], [1 / 64, *family.stretches[1:]])
    if number == 20:
        centres[0, 1::2] = 5
    optimum = centres[0].copy()
    smooth = blend(family, centres, matrices) if turn is None else turned_blend(family, centres, turn)
    special: dict[int, Landscape] = {17: Noisy(smooth, 0.2), 23: lambda x, rng: smooth(b.snapped(x, optimum), rng)}
    interval = (2, 5) if number == 25 else (-5, 5)
    return Recipe(special.get(number, smooth), interval, optimum, bias, boxed=number != 25)
