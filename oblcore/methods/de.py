"""Differential evolution, and the four variants that add opposition to it."""

from typing import Any, Literal

import numpy as np

from ..engine.compiled import Array, kernel
from ..engine.population import Population
from ..engine.search import Search
from ..opposition import Operator, centroid, opposite
from .moves import distinct_others
from .parameters import AtLeast4, Gain, Opposition, Share, informed


@kernel
def rand1bin(x: Array, donors: Any, forced: Array, u: Array, F: float, CR: float) -> Array:
    """DE/rand/1/bin trials, from a crossover draw u per coordinate. `forced` draws the coordinate that must cross."""
    (size, dim), trials = x.shape, np.empty_like(x)
    for i in range(size):
        a, b, c = donors[i, 0], donors[i, 1], donors[i, 2]
        u[i, int(forced[i] * dim)] = -1.0
        for j in range(dim):
            mutant, parent = x[a, j] + F * (x[b, j] - x[c, j]), x[i, j]
            trials[i, j] = mutant if u[i, j] < CR else parent
    return trials


def de_generation(search: Search, pop: Population, F: float, CR: float) -> Population:
    """One synchronous generation. The three donors differ from each other and from the target."""
    size, dim = pop.x.shape
    donors = distinct_others(search.random(size, 3))
    trials = rand1bin(pop.x, donors, search.random(size), search.coarse_random(size, dim), F, CR)
    return pop.keep_better(search.evaluate(trials))


def opposed_start(search: Search, pop_size: int, operator: Operator) -> Population:
    """The fitter half of a random population and its opposite in the box."""
    pop = search.evaluate(search.sample(pop_size))
    return pop.keep_fittest(search.evaluate(operator(pop.x, search.lower, search.upper, search.rng)))


def mostly_opposed(x: Array, opposed: Array, chosen: Any) -> Array:
    """Oppose the chosen coordinates, and keep only the points in which they are the majority."""
    mostly = 2 * chosen.sum(axis=1) > x.shape[1]  # Algorithm 1, line 30
    return np.where(chosen[mostly], opposed[mostly], x[mostly])


def partial_opposite(x: Array, opposed: Array, best: Array) -> Array:
    """Take the opposed coordinates that are nearer to the best point; keep the points where most are."""
    return mostly_opposed(x, opposed, np.abs(opposed - best) < np.abs(x - best))  # Eq. 5


def de(search: Search, *, pop_size: AtLeast4 = 100, F: Gain = 0.5, CR: Share = 0.9) -> None:
    """DE/rand/1/bin (Storn and Price 1997), with synchronous generations and trial vectors clipped to the box."""
    pop = search.evaluate(search.sample(pop_size))
    for _ in search.iterations():
        pop = de_generation(search, pop, F, CR)


def ode(
    search: Search,
    *,
    pop_size: AtLeast4 = 100,
    F: Gain = 0.5,
    CR: Share = 0.9,
    jump_rate: Share = 0.3,
    operator: Opposition = opposite,
    interval: Literal["population", "box"] = "population",
) -> None:
    """Opposition-based DE (Rahnamayan, Tizhoosh and Salama 2008).

    A jump opposes within the population's extremes, as in the paper, or within the whole `box`.
    """
    operator = informed(operator, search)
    pop = opposed_start(search, pop_size, operator)
    for _ in search.iterations():
        pop = de_generation(search, pop, F, CR)
        if search.rng.random() < jump_rate:
            lower, upper = pop.extremes() if interval == "population" else (search.lower, search.upper)
            pop = pop.keep_fittest(search.evaluate(operator(pop.x, lower, upper, search.rng)))


def code(
    search: Search,
    *,
    pop_size: AtLeast4 = 100,
    F: Gain = 0.5,
    CR: Share = 0.9,
    jump_rate: Share = 0.3,
    operator: Opposition = centroid,
) -> None:
    """Centroid opposition-based DE (Rahnamayan et al. 2014): ODE that mirrors in the population's mean."""
    ode(search, pop_size=pop_size, F=F, CR=CR, jump_rate=jump_rate, operator=operator)


def de_rpo(
    search: Search,
    *,
    pop_size: AtLeast4 = 100,
    F: Gain = 0.5,
    CR: Share = 0.9,
    jump_rate: Share = 0.3,
    operator: Opposition = opposite,
) -> None:
    """DE with random partial opposition (Mahdavi, Rahnamayan and Deb 2016): a coin decides each coordinate.

    As in DE-POB, only trials with more than half of their coordinates opposed are evaluated.
    """
    operator = informed(operator, search)
    pop = opposed_start(search, pop_size, operator)
    for _ in search.iterations():
        pop = de_generation(search, pop, F, CR)
        if search.rng.random() < jump_rate:
            opposed = operator(pop.x, *pop.extremes(), search.rng)
            heads = search.coarse_random(*pop.x.shape) < 0.5
            pop = pop.keep_fittest(search.evaluate(mostly_opposed(pop.x, opposed, heads)))


def de_pob(
    search: Search,
    *,
    pop_size: AtLeast4 = 100,
    F: Gain = 0.5,
    CR: Share = 0.9,
    jump_rate: Share = 0.3,
    operator: Opposition = opposite,
) -> None:
    """DE with partial opposition guided by the best point (Mahdavi, Rahnamayan and Deb 2016).

    The paper's prose defines "close" backwards; a coordinate is opposed when that brings it nearer to the best point.
    """
    operator = informed(operator, search)
    pop = opposed_start(search, pop_size, operator)  # Algorithm 1, lines 3-5
    for _ in search.iterations():
        pop = de_generation(search, pop, F, CR)  # line 9
        if search.rng.random() < jump_rate:
            opposed = operator(pop.x, *pop.extremes(), search.rng)  # Eq. 4
            trials = search.evaluate(partial_opposite(pop.x, opposed, pop.best))  # lines 14-33
            search.note("survivors", pop.admits(trials))  # for Fig. 6
            pop = pop.keep_fittest(trials)  # line 34
