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
    x = search.lower + search.random(pop_size, 1) * (search.upper - search.lower)
    pack, lead = search.evaluate(x), Leaders(search)
    if len(best := pack.fittest(nearest_whole(elite * pop_size))):
        pack = pack.keep_fittest(search.evaluate(opposite(best.x, search.lower, search.upper, search.rng)))
    for share in search.iterations():
        lead.choose(pack)
        u = np.repeat(search.random(6, pop_size, 1), search.dim, axis=2)  # one A and one C per wolf and leader
        pack = search.evaluate(encircle(pack.x, lead.x, nonlinear_a(share) if curved else 2 - 2 * share, u))


def greedy_sma(search: Search, *, pop_size: int = 30) -> None:
    """SMA in which an agent keeps a move only if it is no worse."""
    pop = search.evaluate(search.sample(pop_size))
    for _ in search.iterations():
        pop = pop.keep_better(search.evaluate(oozed(search, pop, 0.03)))


def greedy_woa(search: Search, *, pop_size: int = 30) -> None:
    """WOA in which a whale keeps a move only if it is no worse."""
    pop = search.evaluate(search.sample(pop_size))
    for share in search.iterations():
        swim(x := pop.x.copy(), search.best_x, share, search.random(pop_size, 4), search.random(*pop.x.shape))
        pop = pop.keep_better(search.evaluate(x))


def greedy_hho(search: Search, *, pop_size: int = 30) -> None:
    """HHO in which a hawk keeps a move only if it is no worse, and random points lie anywhere, not on the diagonal."""
    pop, span = search.evaluate(search.sample(pop_size)), search.upper - search.lower
    for share in search.iterations():
        u = search.random(pop_size, 6)
        _, aims = besiege(pop.x.copy(), search.best_x, search.lower, search.upper, share, u)
        perching = (np.abs(2 * (1 - share) * (2 * u[:, :1] - 1)) >= 1) & (u[:, 2:3] >= 0.5)
        aims += perching * u[:, 4:5] * (u[:, 5:] - search.random(*aims.shape)) * span
        pop = pop.keep_better(search.evaluate(aims))
