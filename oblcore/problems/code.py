"""The CODE paper's 24 functions: official shifts, no bias, and rotations that we seed, since the paper gives none."""

from dataclasses import replace

from ..engine.compiled import Array
from . import cec2005, cec2008
from .base import sphere
from .blends import FAMILIES, FAMILY_OF, hybrid_recipe
from .data import conditioned, rotation
from .definition import Recipe

COUNT = 24
DEFAULT_DIM = 100

# fmt: off
SOURCES = [
    (2008, 1), (2008, 2), (2005, 2), (2005, 3), (2005, 4), (2005, 5), (2008, 3), (2008, 4), (2008, 5), (2008, 6),
    (2008, 7), (2005, 11), (2005, 12), (2005, 13), (2005, 14), (2005, 16), (2005, 17), (2005, 18), (2005, 19),
    (2005, 20), (2005, 21), (2005, 23), (2005, 24), (2005, 25),
]
# fmt: on
FIRST_BLEND = 16
CONDITION_NUMBERS = {
    1: [2] * 10,
    2: [2, 3, 2, 3, 2, 3, 20, 30, 200, 300],
    3: [1] * 10,
    4: [100, 50, 30, 10, 5, 5, 4, 3, 2, 2],
}


def dimensions(number: int) -> range:
    return range(2, 101)


def variants(number: int) -> list[str]:
    """Other readings of "rotated orthogonally": not at all, or with the blends' official condition numbers kept.

    `plain` is `unrotated`, with the blends' Griewank-Rosenbrock taken at z + 1, where its minimum is.
    """
    if number >= FIRST_BLEND:
        return ["unrotated", "plain", "conditioned"]
    return ["unrotated", "plain"]


def _blend_matrices(family: int, dim: int, variant: str | None) -> list[Array | None]:
    labels = [f"code family {family} component {k}" for k in range(10)]
    if variant == "conditioned":
        return [conditioned(label, dim, condition) for label, condition in zip(labels, CONDITION_NUMBERS[family])]
    bases = FAMILIES[family].bases
    return [None if variant or base is sphere else rotation(label, dim) for label, base in zip(labels, bases)]


def build(number: int, dim: int, variant: str | None) -> Recipe:
    year, source = SOURCES[number - 1]
    if number >= FIRST_BLEND:
        return hybrid_recipe(source, dim, _blend_matrices(FAMILY_OF[source], dim, variant), valley=variant == "plain")
    # No rotation can change the sphere, F1.
    matrix = None if variant or number == 1 else rotation(f"code F{number}", dim)
    if year == 2008:
        return cec2008.recipe(source, dim, matrix, biased=False)
    recipe = cec2005.simple_recipe(source, dim, matrix)
    return replace(recipe, interval=(-5, 5)) if number == 14 else recipe  # chosen by fit, over the official [-3, 1]
