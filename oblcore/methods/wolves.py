"""The grey wolf optimiser, and the two variants under study."""

import math
from typing import Any, Literal

import numpy as np

from ..engine.compiled import Array, kernel, squared_distance
from ..engine.population import extremes
from ..engine.search import Search
from ..opposition import opposite
from .hunt import LeaderRule, Leaders
from .moves import nearest_whole
from .parameters import AtLeast3, AtLeast4, Opposition, Share, informed


def gwo(search: Search, *, pop_size: AtLeast3 = 50, leaders: LeaderRule = "original") -> None:
    """The grey wolf optimiser (Mirjalili, Mirjalili and Lewis 2014), as released, its pull to the origin included."""
    x, lead = search.sample(pop_size), Leaders(search, leaders)
    for share in search.iterations():
        pack = search.evaluate(x)
        lead.choose(pack)
        x = lead.hunt(pack.x, 2 - 2 * share)


@kernel
def strays(x: Array, alpha: Array, n: int) -> Any:
    """Eq. 3.11 on raw differences: which wolves have r = 1 − 6Σd²/(n(n² − 1)) ≤ 0."""
    leader = alpha.reshape(1, -1)
    return np.array([6 * squared_distance(x, i, leader, 0) >= n * (n * n - 1.0) for i in range(len(x))])


def far_coordinates(x: Array, alpha: Array, a: float, n: int) -> Any:
    """A mask of the coordinates further than a from α, in the wolves that SOGWO selects."""
    far = np.abs(x - alpha) > a  # Eq. 4.1
    return far & (strays(x, alpha.copy(), n) & (2 * far.sum(axis=1) > x.shape[1]))[:, None]


def first_near_coordinate(x: Array, a: float) -> Any:
    """The released code's choice: in each wolf that strays from the first one, its first coordinate nearer than a."""
    near = (np.abs(x - x[0]) < a) & strays(x, x[0], len(x))[:, None]
    return near & (near.cumsum(axis=1) == 1)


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
    `released`: the authors' code. GWO's own leaders, no sorting, and one *near* coordinate opposed, within limits that
    start at the box and widen to hold the wolves before they are clipped.
    Wolves that leave the box are clipped, as in GWO. The test of straying is in the problem's own units.
    """
    released, operator = reading == "released", informed(operator, search)
    x, lead = search.sample(pop_size), Leaders(search, leaders or ("original" if released else "current"))
    limits, n = np.array([search.lower, search.upper]), pop_size if released else search.dim
    for share in search.iterations():
        a, pack = 2 - 2 * share, search.evaluate(x)
        lead.choose(pack)
        if released:
            limits = np.array(extremes(np.concatenate((limits, x[1:]))))
        else:
            pack = pack.fittest(pop_size)  # line 9
        alpha = pack.x[0] if released else lead.x[0]
        if strays(pack.x[3:], alpha, n).any():
            chosen = first_near_coordinate(pack.x, a) if released else far_coordinates(pack.x, alpha, a, n)  # 13-23
            chosen[:3] = False  # only the ω wolves
            if (rows := chosen.any(axis=1)).any():
                search.note("opposed", [search.nit, int(rows.sum())])
                lower, upper = limits if released else pack.extremes()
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
    operator = informed(operator, search)
    pack, lead = search.evaluate(search.sample(pop_size)), Leaders(search, leaders)
    best = pack.fittest(nearest_whole(elite * pop_size))
    if len(best):
        pack = pack.keep_fittest(search.evaluate(operator(best.x, search.lower, search.upper, search.rng)))  # Eq. 6
    for share in search.iterations():
        lead.choose(pack)
        a = nonlinear_a(share) if schedule == "nonlinear" else 2 - 2 * share
        pack = search.evaluate(lead.hunt(pack.x, a))  # Eq. 4
