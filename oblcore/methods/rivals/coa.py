"""The coyote optimisation algorithm. Arrays are indexed by pack, coyote and coordinate."""

import numpy as np

from ...engine.compiled import Array
from ...engine.search import Search
from ..moves import distinct_others, indices
from ..parameters import AtLeast5

PACK = 5


def pups(search: Search, x: Array) -> Array:
    """One per pack, from two parents. Each gives one coordinate for certain; others are random with chance 1/D."""
    count, _, dim = x.shape
    packs, parents = np.arange(count), search.random(count, PACK).argsort(axis=1)
    u, inherit = search.random(count, dim), (1 - 1 / dim) / 2
    certain = indices(search, dim, count)
    u[packs, certain], u[packs, (certain + 1 + indices(search, dim - 1, count)) % dim] = 0, 1
    second_or_random = np.where(u > 1 - inherit, x[packs, parents[:, 1]], search.sample(count))
    return np.where(u < inherit, x[packs, parents[:, 0]], second_or_random)


def coa(search: Search, *, pop_size: AtLeast5 = 100) -> None:
    """COA (Pierezan and Coelho 2018) as released, in packs of five; `pop_size` is rounded down to whole packs.

    Packs are independent within a year, so they advance side by side. The budget is exact, not tested between years.
    """
    if search.dim < 2:
        raise ValueError("coa needs at least 2 variables, since a pup takes one from each parent; try de.")
    count = pop_size // PACK
    pop, packs = search.evaluate(search.sample(count * PACK)), np.arange(count)
    x, f, age = pop.x.reshape(count, PACK, -1), pop.f.reshape(count, PACK), np.zeros((count, PACK))
    for _ in search.iterations():
        order = packs[:, None], f.argsort(axis=1, kind="stable")
        x, f, age = x[order], f[order], age[order]
        alpha, tendency = x[:, 0].copy(), np.sort(x, axis=1)[:, PACK // 2]
        mates = np.array([distinct_others(u) for u in search.random(count, PACK, 2)])
        for c in range(PACK):
            u = search.random(2, count, 1)
            first, second = x[packs, mates[:, c, 0]], x[packs, mates[:, c, 1]]
            moved = search.evaluate(x[:, c] + u[0] * (alpha - first) + u[1] * (tendency - second))
            better = moved.f < f[:, c]
            x[better, c], f[better, c] = moved.x[better], moved.f[better]
        born = search.evaluate(pups(search, x))
        worse = f > born.f[:, None]
        lives = worse.any(axis=1)
        oldest = packs[lives], np.where(worse, age, -1).argmax(axis=1)[lives]
        x[oldest], f[oldest], age[oldest] = born.x[lives], born.f[lives], 0
        if count > 1 and search.rng.random() < 0.005 * PACK**2:
            pair, members = search.rng.permutation(count)[:2], indices(search, PACK, 2)
            for array in (x, f, age):
                array[pair, members] = array[pair[::-1], members[::-1]]
        age += 1
