"""Settings that might give the columns of the IEN-GWO paper."""

import numpy as np

from ...engine.search import Search
from ...methods.hunt import Leaders, encircle
from ...methods.moves import nearest_whole
from ...methods.rivals.hho import besiege
from ...methods.rivals.sma import oozed
from ...methods.rivals.woa import swim
from ...methods.wolves import nonlinear_a
from ...opposition import opposite


def on_the_diagonal(search: Search, *, pop_size: int = 30, elite: float = 0.5, curved: bool = True) -> None:
    """IEN-GWO with one random number per wolf wherever GWO has one per coordinate.

    The pack then starts on the diagonal of the box and never leaves it. With `elite=0, curved=False` it is plain GWO.
    """
    along = search.random(pop_size, 1)
    pack = search.evaluate(search.lower + along * (search.upper - search.lower))
    best = pack.fittest(nearest_whole(elite * pop_size))
    if len(best):
        opposed = opposite(best.x, search.lower, search.upper, search.rng)  # Eq. 6
        pack = pack.keep_fittest(search.evaluate(opposed))
    lead = Leaders(search)
    for share in search.iterations():
        lead.choose(pack)
        a = nonlinear_a(share) if curved else 2 - 2 * share
        per_wolf = search.random(6, pop_size, 1)  # one A and one C per wolf and leader
        u = np.repeat(per_wolf, search.dim, axis=2)
        pack = search.evaluate(encircle(pack.x, lead.x, a, u))


def greedy_sma(search: Search, *, pop_size: int = 30) -> None:
    """SMA in which an agent keeps a move only if it is no worse."""
    pop = search.evaluate(search.sample(pop_size))
    for _ in search.iterations():
        moved = oozed(search, pop, 0.03)  # SMA's z, the share of agents that start anew
        pop = pop.keep_better(search.evaluate(moved))


def greedy_woa(search: Search, *, pop_size: int = 30) -> None:
    """WOA in which a whale keeps a move only if it is no worse."""
    pop = search.evaluate(search.sample(pop_size))
    for share in search.iterations():
        per_whale = search.random(pop_size, 4)
        per_coordinate = search.random(*pop.x.shape)
        moved = pop.x.copy()
        swim(moved, search.best_x, share, per_whale, per_coordinate)
        pop = pop.keep_better(search.evaluate(moved))


def greedy_hho(search: Search, *, pop_size: int = 30) -> None:
    """HHO in which a hawk keeps a move only if it is no worse, and random points lie anywhere, not on the diagonal."""
    pop = search.evaluate(search.sample(pop_size))
    span = search.upper - search.lower
    for share in search.iterations():
        u = search.random(pop_size, 6)
        _, aims = besiege(pop.x.copy(), search.best_x, search.lower, search.upper, share, u)
        energy = 2 * (1 - share) * (2 * u[:, 0] - 1)
        perching = (np.abs(energy) >= 1) & (u[:, 2] >= 0.5)  # the hawks whose move has a random point in it
        # `besiege` took that point from the diagonal. Exchange it for one from anywhere in the box.
        weight = u[:, 4:5]
        on_diagonal = u[:, 5:]
        anywhere = search.random(*aims.shape)
        exchange = weight * (on_diagonal - anywhere) * span
        aims[perching] += exchange[perching]
        pop = pop.keep_better(search.evaluate(aims))
