"""Differential evolution, and the four variants that add opposition to it."""

from __future__ import annotations

from typing import Literal

import numpy as np

from ..engine.compiled import Array, kernel
from ..engine.hints import Indices, Mask
from ..engine.population import Population
from ..engine.search import Search
from ..opposition import Operator, centroid, opposite
from .parameters import AtLeast4, Gain, Opposition, Share, informed


@kernel
def rand1bin(x: Array, donors: Indices, forced: Array, u: Array, F: float, CR: float) -> Array:
    """DE/rand/1/bin trials, from a crossover draw u per coordinate. `forced` draws the coordinate that must cross."""
    size, dim = x.shape
    trials = np.empty_like(x)
    for i in range(size):
        a, b, c = donors[i, 0], donors[i, 1], donors[i, 2]
        u[i, int(forced[i] * dim)] = -1.0  # below any CR
        for j in range(dim):
            mutant = x[a, j] + F * (x[b, j] - x[c, j])
            parent = x[i, j]
            trials[i, j] = mutant if u[i, j] < CR else parent
    return trials


@kernel
def three_others(u: Array) -> Indices:
    """`moves.distinct_others` for three draws a row: each picks among the rows left, and steps over those taken."""
    size = len(u)
    if size < 4:
        raise ValueError("DE needs three donors beside each member, so pop_size must be at least 4.")
    donors = np.empty((size, 3), np.int64)
    for i in range(size):
        a = int(u[i, 0] * (size - 1))
        a += a >= i
        low, high = min(i, a), max(i, a)
        b = int(u[i, 1] * (size - 2))
        b += b >= low
        b += b >= high
        c = int(u[i, 2] * (size - 3))
        c += c >= min(low, b)
        c += c >= min(max(low, b), high)
        c += c >= max(high, b)
        donors[i, 0], donors[i, 1], donors[i, 2] = a, b, c
    return donors


@kernel
def _trials(x: Array, picks: Array, forced: Array, u: Array, F: float, CR: float) -> Array:
    """Both steps in one call from Python, which for a small population costs more than the arithmetic."""
    return rand1bin(x, three_others(picks), forced, u, F, CR)


@kernel
def _restore_parents(trial_x: Array, trial_f: Array, x: Array, f: Array) -> None:
    """In place: a trial that is worse than its parent gives way to it. This is `keep_better` without new arrays."""
    for i in range(len(f)):
        if trial_f[i] > f[i]:
            trial_f[i] = f[i]
            for j in range(x.shape[1]):
                trial_x[i, j] = x[i, j]


def de_generation(search: Search, pop: Population, F: float, CR: float) -> Population:
    """One synchronous generation. The three donors differ from each other and from the target."""
    size, dim = pop.x.shape
    if len(pop.f) != size:  # the kernels check no bounds
        raise ValueError(f"The population needs one value per point; it has {len(pop.f)} for {size}.")
    picks = search.random(size, 3)
    forced = search.random(size)
    u = search.coarse_random(size, dim)
    trials = search.evaluate(_trials(pop.x, picks, forced, u, F, CR))  # mutation and crossover
    _restore_parents(trials.x, trials.f, pop.x, pop.f)  # selection
    return trials


def opposed_start(search: Search, pop_size: int, operator: Operator) -> Population:
    """The fitter half of a random population and its opposite in the box."""
    pop = search.evaluate(search.sample(pop_size))
    opposed = operator(pop.x, search.lower, search.upper, search.rng)
    return pop.keep_fittest(search.evaluate(opposed))


@kernel
def mostly_opposed(x: Array, opposed: Array, chosen: Mask) -> Array:
    """Oppose the chosen coordinates, and keep only the points in which they are the majority."""
    if opposed.shape != x.shape or chosen.shape != x.shape:  # a kernel checks no bounds itself
        raise ValueError("x, its opposites and the mask must have one shape.")
    size, dim = x.shape
    trials = np.empty((size, dim))
    kept = 0
    for i in range(size):
        count = 0
        for j in range(dim):
            turned = opposed[i, j]
            own = x[i, j]
            trials[kept, j] = turned if chosen[i, j] else own
            count += chosen[i, j]
        if 2 * count > dim:  # DE-POB's Algorithm 1, line 30; otherwise the next point overwrites this one
            kept += 1
    return trials[:kept]


@kernel
def partial_opposite(x: Array, opposed: Array, best: Array) -> Array:
    """Take the opposed coordinates that are nearer to the best point; keep the points where most are."""
    if opposed.shape != x.shape or len(best) != x.shape[1]:
        raise ValueError("x and its opposites must have one shape, and the best point as many variables.")
    nearer = np.empty(x.shape, np.bool_)
    for i in range(x.shape[0]):
        for j in range(x.shape[1]):
            nearer[i, j] = abs(opposed[i, j] - best[j]) < abs(x[i, j] - best[j])  # Eq. 5
    return mostly_opposed(x, opposed, nearer)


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
    pop = opposed_start(search, pop_size, operator)  # CODE's Algorithm 1, lines 2-16
    for _ in search.iterations():
        pop = de_generation(search, pop, F, CR)  # lines 18-26
        if search.rng.random() < jump_rate:
            if interval == "population":
                lower, upper = pop.extremes()  # line 27
            else:
                lower, upper = search.lower, search.upper
            opposed = operator(pop.x, lower, upper, search.rng)  # lines 29-41
            pop = pop.keep_fittest(search.evaluate(opposed))  # line 42


def code(
    search: Search,
    *,
    pop_size: AtLeast4 = 100,
    F: Gain = 0.5,
    CR: Share = 0.9,
    jump_rate: Share = 0.3,
    operator: Opposition = centroid,
) -> None:
    """Centroid opposition-based DE (Rahnamayan et al. 2014): ODE that mirrors in the population's mean.

    The first population competes with its mirror images (Eq. 10-12), and so does the population after some of the
    generations. A coordinate that lands beyond the interval is drawn between the mean and that bound (Eq. 20-22).

    Parameters
    ----------
    search : Search
        Given by `minimize`.
    pop_size : int
        At least 4. The paper's main experiment takes 10 per variable.
    F : float
        The factor on the difference of two donors.
    CR : float
        The chance that a trial takes a coordinate from the mutant.
    jump_rate : float
        The chance of a jump after each generation.
    operator : str or callable
        What a jump proposes: a name from `opposition.OPERATORS`, a twin's name, or your own function.

    Returns
    -------
    None
        `minimize` reports the best point that was evaluated.

    Notes
    -----
    Trial vectors that leave the box are clipped. The paper's benchmarks are the suite `code`; its F6 has CEC-2005's
    shifted optimum, although the paper's Table I calls that function unshifted.

    Examples
    --------
    >>> sphere = oblcore.problem("classic/F1", dim=5, shift="random")
    >>> result = oblcore.minimize(sphere, method="code", pop_size=40, max_evals=5000, rng=1)
    >>> result.fun < 1e-3
    True
    """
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

    As in DE-POB, only trials with more than half of their coordinates opposed are evaluated. That filter is our
    choice, since it fits the printed column better: the paper's section IV-A gives DE-RPO only the coin.
    """
    operator = informed(operator, search)
    pop = opposed_start(search, pop_size, operator)
    for _ in search.iterations():
        pop = de_generation(search, pop, F, CR)
        if search.rng.random() < jump_rate:
            lower, upper = pop.extremes()
            opposed = operator(pop.x, lower, upper, search.rng)
            heads = search.coarse_random(*pop.x.shape) < 0.5
            trials = search.evaluate(mostly_opposed(pop.x, opposed, heads))
            pop = pop.keep_fittest(trials)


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

    In a jump, each member takes those coordinates of its opposite that are nearer to the best point (Eq. 4-5). If they
    are the majority, the new point is evaluated and competes with the whole population.

    Parameters
    ----------
    search : Search
        Given by `minimize`.
    pop_size : int
        At least 4.
    F : float
        The factor on the difference of two donors.
    CR : float
        The chance that a trial takes a coordinate from the mutant.
    jump_rate : float
        The chance of a jump after each generation.
    operator : str or callable
        The full opposite, for the start and the jumps: a name from `opposition.OPERATORS`, a twin's name, or your own
        function.

    Returns
    -------
    None
        `minimize` reports the best point that was evaluated. Its `notes["survivors"]` says how many points of each
        jump entered the population.

    Notes
    -----
    The paper's prose defines "close" backwards; here a coordinate is opposed when that brings it nearer to the best
    point. Trial vectors that leave the box are clipped.

    Examples
    --------
    >>> sphere = oblcore.problem("classic/F1", dim=5, shift="random")
    >>> result = oblcore.minimize(sphere, method="de-pob", max_iter=20, options={"jump_rate": 1}, rng=1)
    >>> len(result.notes["survivors"])
    20
    """
    operator = informed(operator, search)
    pop = opposed_start(search, pop_size, operator)  # Algorithm 1, lines 3-5
    for _ in search.iterations():
        pop = de_generation(search, pop, F, CR)  # line 9
        if search.rng.random() < jump_rate:  # line 13
            lower, upper = pop.extremes()
            opposed = operator(pop.x, lower, upper, search.rng)  # Eq. 4
            trials = search.evaluate(partial_opposite(pop.x, opposed, pop.best))  # lines 14-33
            search.note("survivors", pop.admits(trials))  # for Fig. 6
            pop = pop.keep_fittest(trials)  # line 34
