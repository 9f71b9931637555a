"""Two earlier grey wolf optimisers with opposition, reconstructed from the SOGWO paper's summary of them."""

from __future__ import annotations

import numpy as np

from ...engine.population import Population
from ...engine.search import Search
from ...opposition import generalised, opposite
from ..hunt import Leaders
from ..moves import indices, nearest_whole
from ..parameters import AtLeast3, AtLeast6


def simplex_step(search: Search, pack: Population) -> None:
    """Reflect the worst wolf through the midpoint of the best two, then expand or contract."""
    order = pack.f.argsort(kind="stable")
    worst = order[-1:]
    best_f, worst_f = pack.f[order[0]], pack.f[order[-1]]
    centre = (pack.x[order[0]] + pack.x[order[1]]) / 2

    def probe(z: float) -> Population:
        return search.evaluate(centre + z * (centre - pack.x[worst]))

    reflected = probe(1)
    if reflected.f[0] < best_f:
        expanded = probe(2)
        pack[worst] = expanded if expanded.f[0] < best_f else reflected
    elif reflected.f[0] < worst_f:
        contracted = probe(0.5)
        pack[worst] = contracted if contracted.f[0] < worst_f else reflected
    else:
        contracted = probe(-0.5)
        if contracted.f[0] < worst_f:
            pack[worst] = contracted


def eogwo(search: Search, *, pop_size: AtLeast3 = 50) -> None:
    """Elite opposition GWO with a simplex step (Zhang, Luo and Zhou 2017). Reconstructed, not confirmed.

    The opposition step is adapted from the same group's EOSSO; the simplex step is the usual one.
    """
    x = search.sample(pop_size)
    lead = Leaders(search)
    for share in search.iterations():
        pack = search.evaluate(x)
        lower, upper = pack.extremes()
        opposed = search.evaluate(generalised(pack.x, lower, upper, search.rng))
        pack = pack.keep_better(opposed, ties=False)
        simplex_step(search, pack)
        lead.choose(pack)
        x = lead.hunt(pack.x, 2 - 2 * share)


def igwo(search: Search, *, pop_size: AtLeast6 = 50) -> None:
    """Two packs with opposition and migration (Nasrabadi, Sharafi and Tayari 2016). Reconstructed, not confirmed.

    Our choices: the worst wolves of each pack, a share that shrinks linearly, try their full opposite in the box, the
    others one random coordinate of it; only improvements are kept.
    """
    x = search.sample(pop_size)
    halves = slice(pop_size // 2), slice(pop_size // 2, None)
    leads = [Leaders(search), Leaders(search)]
    for share in search.iterations():
        wolves = search.evaluate(x)
        flipped = np.arange(search.dim) == indices(search, search.dim, pop_size, 1)  # one coordinate each
        for half in halves:
            worst_first = wolves.f[half].argsort(kind="stable")[::-1]
            count = nearest_whole(len(worst_first) * (1 - share))
            flipped[half][worst_first[:count]] = True
        opposed = opposite(wolves.x, search.lower, search.upper, search.rng)
        tried = search.evaluate(np.where(flipped, opposed, wolves.x))
        wolves = wolves.keep_better(tried, ties=False)

        # Each pack's best wolf replaces the other pack's worst.
        packs = [wolves[half] for half in halves]
        champions = [pack.fittest(1) for pack in packs]
        for pack, lead, migrant in zip(packs, leads, reversed(champions)):
            pack[[pack.f.argmax()]] = migrant
            lead.choose(pack)
        x = np.concatenate([lead.hunt(pack.x, 2 - 2 * share) for pack, lead in zip(packs, leads)])
