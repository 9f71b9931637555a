"""The bat algorithm."""

import numpy as np

from ...engine.compiled import Array, kernel
from ...engine.search import Search
from ..parameters import AtLeast2, Share


@kernel
def fly(i: int, x: Array, v: Array, best: Array, u: Array, walk: Array, pulse_rate: float) -> Array:
    """Update bat i's velocity, and return its next point as one row: along the velocity, or beside the best."""
    y = np.empty((1, x.shape[1]))
    for j in range(x.shape[1]):
        v[i, j] -= 2 * u[i, 0] * (x[i, j] - best[j])
        y[0, j] = best[j] + 0.001 * walk[i, j] if u[i, 1] > pulse_rate else x[i, j] + v[i, j]
    return y


def ba(search: Search, *, pop_size: AtLeast2 = 50, loudness: Share = 0.5, pulse_rate: Share = 0.5) -> None:
    """BA (Yang 2010) as in his demonstration code, with constant loudness and pulse rate.

    Each bat sees the best point of the bats before it, so points are evaluated one at a time. The step
    beside the best point is absolute, whatever the box.
    Departures: that code never clips the new point, and moves the best point on a tie.
    """
    bats = search.evaluate(search.sample(pop_size))
    x, f, v = bats.x, bats.f, np.zeros_like(bats.x)
    for _ in search.iterations():
        u, walk = search.random(pop_size, 2), search.rng.standard_normal(x.shape)
        for i, loud in enumerate((search.random(pop_size) < loudness).tolist()):
            tried = search.evaluate(fly(i, x, v, search.best_x, u, walk, pulse_rate))
            if loud and tried.f[0] <= f[i]:
                x[i], f[i] = tried.x[0], tried.f[0]
