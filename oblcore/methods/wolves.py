"""The grey wolf optimiser, and the two variants under study."""

import math
from typing import Any, Literal

import numpy as np

from ..compiled import Array
from ..opposition import opposite
from ..search import Search
from .hunt import LeaderRule, Leaders
from .moves import nearest_whole
from .parameters import AtLeast3, AtLeast4, Opposition, Share


def gwo(search: Search, *, pop_size: AtLeast3 = 50, leaders: LeaderRule = "original") -> None:
    """The grey wolf optimiser (Mirjalili, Mirjalili and Lewis 2014), as released, its pull to the origin included."""
    x, lead = search.sample(pop_size), Leaders(search, leaders)
    for share in search.iterations():
        pack = search.evaluate(x)
        lead.choose(pack)
        x = lead.hunt(pack.x, 2 - 2 * share)


def far_coordinates(x: Array, alpha: Array, a: float, n: int) -> Any:
    """A mask of the coordinates further than a from α, in the wolves that SOGWO selects."""
    diff = np.abs(x - alpha)  # Eq. 4.1
    far = diff > a
    uncorrelated = 6 * (diff * diff).sum(axis=1) >= n * (n * n - 1)  # Eq. 3.11 gives r ≤ 0
    return far & (uncorrelated & (2 * far.sum(axis=1) > x.shape[1]))[:, None]


def sogwo(
    search: Search,
    *,
    pop_size: AtLeast4 = 50,
    reading: Literal["pseudo-code", "prose", "released"] = "pseudo-code",
    leaders: LeaderRule | None = None,
    operator: Opposition = opposite,
) -> None:
    """GWO with selective opposition (Dhargupta, Ghosh, Mirjalili and Sarkar 2020), in three readings.

    `pseudo-code`: the pack is sorted, its current best three lead, and far coordinates are opposed untested.
    `prose`: the same, but an opposed wolf is evaluated and kept only if better.
    `released`: the authors' code. GWO's own leaders, no sorting, and one *near* coordinate opposed in the box.
    Wolves that leave the box are clipped, as in GWO.
    """
    released = reading == "released"
    x, lead = search.sample(pop_size), Leaders(search, leaders or ("original" if released else "current"))
    for share in search.iterations():
        a, pack = 2 - 2 * share, search.evaluate(x)
        lead.choose(pack)
        if not released:
            pack = pack.fittest(pop_size)  # line 9
        alpha, n = (pack.x[0], pop_size) if released else (lead.x[0], search.dim)
        chosen = far_coordinates(pack.x, alpha, a, n)  # lines 13-23
        chosen[:3] = False  # only the ω wolves
        if released and chosen.any():
            near = ~chosen & chosen.any(axis=1, keepdims=True)
            chosen = near & (near.cumsum(axis=1) == 1)
        if chosen.any():
            rows = chosen.any(axis=1)
            search.note("opposed", [search.nit, int(rows.sum())])
            lower, upper = (search.lower, search.upper) if released else pack.extremes()
            opposed = np.where(chosen, operator(pack.x, lower, upper, search.rng), pack.x)[rows]  # Eq. 4.2
            if reading == "prose":
                pack[rows] = pack[rows].keep_better(search.evaluate(opposed), ties=False)
                lead.choose(pack)
            else:
                pack.x[rows] = opposed
        x = lead.hunt(pack.x, a)  # line 29


def nonlinear_a(share: float) -> float:
    """IEN-GWO's Eq. 8. It ends at 0.135, not at its a_min of 0.1."""
    return 0.1 + 1.9 * math.exp(-4 * share**2)


def ien_gwo(
    search: Search,
    *,
    pop_size: AtLeast3 = 30,
    elite: Share = 0.5,
    schedule: Literal["nonlinear", "linear"] = "nonlinear",
    leaders: LeaderRule = "original",
    operator: Opposition = opposite,
) -> None:
    """GWO with an elite opposition start and a nonlinear schedule (Miu).

    The paper does not size the elite: `elite` is its share of the pack, the better half by default.
    Eq. 7 is left out, since an opposite in the box cannot leave the box.
    """
    pack, lead = search.evaluate(search.sample(pop_size)), Leaders(search, leaders)
    best = pack.fittest(nearest_whole(elite * pop_size))
    if len(best):
        pack = pack.keep_fittest(search.evaluate(operator(best.x, search.lower, search.upper, search.rng)))  # Eq. 6
    for share in search.iterations():
        lead.choose(pack)
        a = nonlinear_a(share) if schedule == "nonlinear" else 2 - 2 * share
        pack = search.evaluate(lead.hunt(pack.x, a))  # Eq. 4
