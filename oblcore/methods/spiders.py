"""Social spider optimisation, and its variant with elite opposition."""

from typing import Literal

from ..engine.search import Search
from ..opposition import generalised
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

    The paper does not say where the step sits: all spiders oppose `after-mating`, or the females do so right after
    their move. Each draws its own opposite of the best spider and keeps the better of its two points.
    As in SSO, the random step is absolute, whatever the box.
    """
    colony, operator = found_colony(search, pop_size, host), informed(operator, search)
    pop, females = colony.pop, slice(colony.females)

    def oppose(rows: slice) -> None:
        elite = pop.best[None].repeat(len(pop.f[rows]), axis=0)
        opposed = search.evaluate(operator(elite, lower, upper, search.rng))  # Eq. 18 and 20
        pop[rows] = pop[rows].keep_better(opposed, ties=False)

    for share in search.iterations():
        if search.nit % refresh == 0:
            lower, upper = pop.extremes()  # Eq. 19
        colony.move_females(share)
        if step == "after-females":
            colony.evaluate(females)
            oppose(females)
        colony.move_males(share)
        colony.evaluate(slice(colony.females if step == "after-females" else 0, None))
        colony.mate()
        if step == "after-mating":
            oppose(slice(None))
