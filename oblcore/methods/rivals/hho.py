"""Harris hawks optimisation."""

from __future__ import annotations

import numpy as np

from ...engine.compiled import Array, kernel
from ...engine.hints import Mask
from ...engine.search import Search
from ..moves import levy
from ..parameters import AtLeast2


@kernel
def besiege(x: Array, prey: Array, lower: Array, upper: Array, share: float, u: Array) -> tuple[Mask, Array]:
    """Move each hawk in turn, in place. Return which hawks dive instead, and the points that they aim at."""
    size, dim = x.shape
    dives = np.zeros(size, np.bool_)
    aims = np.empty_like(x)
    mean = x.sum(axis=0) / size
    for i in range(size):
        E = 2 * (1 - share) * (2 * u[i, 0] - 1)  # the prey's energy
        J = 2 * u[i, 1]  # the strength of its jump
        heads = u[i, 2] < 0.5
        dives[i] = abs(E) < 1 and not heads
        for j in range(dim):
            here = x[i, j]
            perch = x[int(u[i, 3] * size), j]
            if abs(E) >= 1 and heads:  # explore beside a random hawk
                aim = perch - u[i, 4] * abs(perch - 2 * u[i, 5] * here)
            elif abs(E) >= 1:  # explore from the prey and the mean
                aim = prey[j] - mean[j] - u[i, 4] * (lower[j] + u[i, 5] * (upper[j] - lower[j]))
            elif abs(E) >= 0.5:  # soft besiege
                aim = prey[j] - (here if heads else 0.0) - E * abs(J * prey[j] - here)
            else:  # hard besiege
                aim = prey[j] - E * abs(prey[j] - here if heads else J * prey[j] - mean[j])
            aims[i, j] = aim
            if not dives[i]:
                x[i, j] = aim
                mean[j] += (aim - here) / size
    return dives, aims


def hho(search: Search, *, pop_size: AtLeast2 = 30) -> None:
    """HHO (Heidari et al. 2019) as released, so the Lévy step is not scaled by 0.01.

    Departures: dives are clipped and evaluated together after the other hawks have moved, they update the best point
    at once, and a hawk's own value is not evaluated again.
    """
    x = search.sample(pop_size)
    for share in search.iterations():
        pop = search.evaluate(x)
        x = pop.x
        u = search.random(pop_size, 6)
        dives, aims = besiege(x, search.best_x, search.lower, search.upper, share, u)
        divers = dives.nonzero()[0]
        for second_try in (False, True):
            shape = len(divers), search.dim
            flight = search.random(*shape) * levy(search, *shape) if second_try else 0
            tried = search.evaluate(aims[divers] + flight)
            caught = tried.f < pop.f[divers]
            x[divers[caught]] = tried.x[caught]
            divers = divers[~caught]
