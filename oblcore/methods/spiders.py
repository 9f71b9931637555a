"""Social spider optimisation, and its variant with elite opposition."""

from __future__ import annotations

from typing import Literal

from ..engine.compiled import Array
from ..engine.search import Search
from ..opposition import Operator, generalised
from .colony import Colony, PrintedColony, ReleasedColony
from .parameters import AllPairs, Count, Opposition, informed

Host = Literal["released", "printed"]


def found_colony(search: Search, size: int, host: Host) -> Colony:
    return ReleasedColony(search, size) if host == "released" else PrintedColony(search, size)


def sso(search: Search, *, pop_size: AllPairs = 50, host: Host = "released") -> None:
    """SSO (Cuevas, Cienfuegos, Zaldívar and Pérez-Cisneros 2013): the `released` code, or the `printed` equations.

    Departures from the code: the random generator is not reset, and P follows t/T, not (t − 1)/(T − 1).
    Its random step is absolute, whatever the box.
    """
    colony = found_colony(search, pop_size, host)
    for share in search.iterations():
        colony.move_females(share)
        colony.move_males(share)
        colony.evaluate()
        colony.mate()


def _oppose_elite(colony: Colony, rows: slice, operator: Operator, lower: Array, upper: Array) -> None:
    """Each of these spiders draws its own opposite of the best one, and keeps the better of its two points."""
    search = colony.search
    spiders = colony.pop[rows]
    elite = colony.pop.best[None].repeat(len(spiders), axis=0)
    opposed = search.evaluate(operator(elite, lower, upper, search.rng))  # Eq. 18 and 20
    colony.pop[rows] = spiders.keep_better(opposed, ties=False)


def eosso(
    search: Search,
    *,
    pop_size: AllPairs = 50,
    host: Host = "released",
    step: Literal["after-mating", "after-females"] = "after-mating",
    refresh: Count = 50,
    operator: Opposition = generalised,
) -> None:
    """SSO with elite opposition (Zhao, Luo and Zhou 2017).

    In each iteration, every spider draws its own scaled opposite of the best spider (Eq. 18-20), and keeps the better
    of its two points. As in SSO, the random step is absolute, whatever the box.

    Parameters
    ----------
    search : Search
        Given by `minimize`.
    pop_size : int
        From 4 to 2000.
    host : {"released", "printed"}
        SSO as in its authors' code, or as in the equations that this paper prints (Eq. 1-13).
    step : {"after-mating", "after-females"}
        The paper does not say where the step sits: all spiders oppose after mating, or the females do so right after
        their move.
    refresh : int
        The iterations between updates of the interval to the colony's extremes (Eq. 19).
    operator : str or callable
        Gets one copy of the best spider for each that opposes: a name from `opposition.OPERATORS`, a twin's name, or
        your own function.

    Returns
    -------
    None
        `minimize` reports the best point that was evaluated.

    Notes
    -----
    Section 3.1 of the paper also describes an opposed start and generation jumping. We take them as background and
    implement neither, since section 3 announces one addition to SSO. In the suite `classic`, F14 and F17 have their
    usual boxes, ±65.536 and [−5, 10] × [0, 15], where the paper prints ±65 and ±5.

    Examples
    --------
    >>> sphere = oblcore.problem("classic/F1", dim=5)
    >>> result = oblcore.minimize(sphere, method="eosso", max_iter=100, options={"refresh": 10}, rng=1)
    >>> result.fun < 0.1
    True
    """
    colony = found_colony(search, pop_size, host)
    operator = informed(operator, search)
    females = slice(colony.females)
    males = slice(colony.females, None)
    everyone = slice(None)
    for share in search.iterations():
        if search.nit % refresh == 0:
            lower, upper = colony.pop.extremes()  # Eq. 19
        colony.move_females(share)
        if step == "after-females":
            colony.evaluate(females)
            _oppose_elite(colony, females, operator, lower, upper)
            colony.move_males(share)
            colony.evaluate(males)
            colony.mate()
        else:
            colony.move_males(share)
            colony.evaluate(everyone)
            colony.mate()
            _oppose_elite(colony, everyone, operator, lower, upper)
