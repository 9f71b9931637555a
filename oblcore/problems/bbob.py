"""The 24 noiseless BBOB functions (Hansen et al. 2009), evaluated by the ioh package."""

import numpy as np

from .definition import Recipe

COUNT = 24
INSTANCES = 1000


def dimensions(number: int) -> range:
    return range(2, 65 if number == 19 else 101)  # above 64 variables, ioh 0.4 misplaces the optimum of F19


def variants(number: int) -> list[str]:
    """The instance; 1 by default."""
    return [str(instance) for instance in range(1, INSTANCES + 1)]


def build(number: int, dim: int, variant: str | None) -> Recipe:
    try:
        import ioh
    except ModuleNotFoundError:
        raise ModuleNotFoundError("The bbob problems need the ioh package. Run: pip install ioh") from None
    function = ioh.get_problem(number, int(variant or 1), dim, ioh.ProblemClass.BBOB)
    optimum = function.optimum
    return Recipe(lambda x, rng: np.array(function(x.T.tolist())), (-5, 5), np.array(optimum.x), minimum=optimum.y)
