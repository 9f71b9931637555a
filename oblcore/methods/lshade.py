"""L-SHADE, a yardstick: the winner of the CEC-2014 competition."""

import numpy as np

from ..compiled import Array
from ..population import Population
from ..search import MAX_CELLS, Search
from .moves import binomial, indices, nearest_whole
from .parameters import AtLeast4, Share

SLOTS, ARCHIVE_RATE, TOP_SHARE, FINAL_SIZE = 5, 1.4, 0.11, 4
TERMINAL = -np.inf  # a memory of CR that yields 0 until it is overwritten


def lehmer_mean(values: Array, weights: Array) -> float:
    weights = weights / weights.max()
    total = (weights * values).sum()
    return (weights * values**2).sum() / total if total else TERMINAL


def _scales(search: Search, centres: Array) -> Array:
    F, pending = np.empty(len(centres)), np.arange(len(centres))
    while len(pending):
        F[pending] = centres[pending] + 0.1 * search.rng.standard_cauchy(len(pending))
        pending = (F <= 0).nonzero()[0]
    return np.minimum(F, 1)


def _mutants(search: Search, pop: Population, archive: Array, F: Array) -> Array:
    """current-to-pbest/1, with the last donor from the population and the archive together."""
    size, own = len(pop), np.arange(len(pop))
    top = pop.f.argsort(kind="stable")[indices(search, max(2, nearest_whole(TOP_SHARE * size)), size)]
    first = (own + 1 + indices(search, size - 1, size)) % size
    second = indices(search, size + len(archive) - 2, size)
    second += second >= np.minimum(own, first)
    second += second >= np.maximum(own, first)
    return pop.x + F[:, None] * (pop.x[top] - pop.x + pop.x[first] - np.concatenate((pop.x, archive))[second])


def lshade(search: Search, *, pop_size: AtLeast4 | None = None, F: Share = 0.5, CR: Share = 0.5) -> None:
    """L-SHADE (Tanabe and Fukunaga 2014) as in its C++ release 1.0.1. F and CR are the memories' starting values.

    The first population is 18 per variable by default, but no more than the budget and the size limit allow.
    """
    affordable = min(search.max_evals or MAX_CELLS, MAX_CELLS // search.dim)
    first_size = pop_size or max(min(18 * search.dim, affordable), FINAL_SIZE)
    pop, archive = search.evaluate(search.sample(first_size)), np.empty((0, search.dim))
    memory_F, memory_CR, writes = np.full(SLOTS, F), np.full(SLOTS, CR), 0
    for _ in search.iterations():
        slots = indices(search, SLOTS, len(pop))
        rates = (memory_CR[slots] + 0.1 * search.rng.standard_normal(len(pop))).clip(0, 1)
        scales = _scales(search, memory_F[slots])
        y = binomial(search, pop.x, _mutants(search, pop, archive, scales), rates[:, None])
        trials = search.evaluate(np.where(search.outside(y), (search.clip(y) + pop.x) / 2, y))
        better = trials.f < pop.f
        if better.any():
            gains, parents = (pop.f - trials.f)[better], pop.x[better]
            memory_F[writes % SLOTS] = lehmer_mean(scales[better], gains)
            memory_CR[writes % SLOTS] = lehmer_mean(rates[better], gains)
            writes += 1
            room = int(ARCHIVE_RATE * len(pop)) - len(archive)
            archive, overflow = np.concatenate((archive, parents[:room])), parents[room:]
            archive[indices(search, len(archive), len(overflow))] = overflow
        size = nearest_whole(first_size - (first_size - FINAL_SIZE) * search.spent)
        pop, archive = pop.keep_better(trials).fittest(size), archive[: int(ARCHIVE_RATE * size)]
