"""Settings that might give the columns of the SOGWO paper."""

import numpy as np

from ...engine.search import Search
from ...methods.rivals.gravity import acceleration
from ...methods.rivals.pso import pso


def clipped_gsa(search: Search, *, pop_size: int = 50) -> None:
    """GSA that puts a stray coordinate on its bound, as some public copies do, where the original draws it anew."""
    x = search.sample(pop_size)
    v = np.zeros_like(x)
    for _ in search.iterations():
        pop = search.evaluate(x)
        v = search.random(*v.shape) * v + acceleration(search, pop, 100.0, 20.0)
        x = pop.x + v


def scaled_pso(search: Search, *, pop_size: int = 50) -> None:
    """PSO whose speed limit is 3% of the range on every function, as its absolute 6 is on the sphere."""
    pso(search, pop_size=pop_size, max_speed=0.03 * float((search.upper - search.lower).max()))
