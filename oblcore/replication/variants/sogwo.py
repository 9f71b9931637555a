"""Settings that might give the columns of the SOGWO paper."""

import numpy as np

from ...engine.search import Search
from ...methods.rivals.gravity import acceleration
from ...methods.rivals.pso import pso

G0 = 100.0  # GSA's first gravitational constant
DECAY = 20.0  # and the rate at which it falls


def clipped_gsa(search: Search, *, pop_size: int = 50) -> None:
    """GSA that puts a stray coordinate on its bound, as some public copies do, where the original draws it anew."""
    x = search.sample(pop_size)
    v = np.zeros_like(x)
    for _ in search.iterations():
        pop = search.evaluate(x)
        inertia = search.random(*v.shape)
        v = inertia * v + acceleration(search, pop, G0, DECAY)
        x = pop.x + v


def scaled_pso(search: Search, *, pop_size: int = 50) -> None:
    """PSO whose speed limit is 3% of the range on every function, as its absolute 6 is on the sphere."""
    widest = float((search.upper - search.lower).max())
    pso(search, pop_size=pop_size, max_speed=0.03 * widest)
