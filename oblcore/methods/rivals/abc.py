"""The artificial bee colony."""

from __future__ import annotations

import numpy as np

from ...engine import advice
from ...engine.compiled import Array, kernel
from ...engine.hints import Indices
from ...engine.population import Population
from ...engine.search import Search
from ..parameters import AtLeast4, Count


@kernel
def quality(f: Array) -> Array:
    """ABC's fitness, of which more is better."""
    return np.where(f >= 0, 1 / (1 + np.abs(f)), 1 + np.abs(f))


@kernel
def neighbours(x: Array, visited: Indices, u: Array) -> Array:
    """Each visited source with one coordinate moved by up to its distance from another source."""
    size, dim = x.shape
    out = x[visited]
    for row, i in enumerate(visited):
        j = int(u[row, 0] * dim)
        other = (i + 1 + int(u[row, 1] * (size - 1))) % size  # any source but i
        phi = 2 * u[row, 2] - 1
        out[row, j] += phi * (x[i, j] - x[other, j])
    return out


@kernel
def _accept(x: Array, f: Array, failures: Indices, visited: Indices, new_x: Array, new_f: Array) -> None:
    improved = quality(new_f) > quality(f[visited])
    for row, i in enumerate(visited):
        failures[i] += 1
        if improved[row]:
            f[i] = new_f[row]
            failures[i] = 0
            for j in range(x.shape[1]):
                x[i, j] = new_x[row, j]


def _visit(search: Search, sources: Population, failures: Indices, visited: Indices) -> None:
    u = search.random(len(visited), 3)
    found = search.evaluate(neighbours(sources.x, visited, u))
    _accept(sources.x, sources.f, failures, visited, found.x, found.f)


def cycle(search: Search, sources: Population, failures: Indices) -> None:
    """The employed bees visit every source; as many onlookers then favour the rich ones."""
    count = len(sources)
    _visit(search, sources, failures, np.arange(count))
    nectar = quality(sources.f)
    chances = 0.1 + 0.9 * nectar / nectar.max()
    onlookers = count
    while onlookers:  # they sweep over the sources until each has stopped at one
        stops = search.random(count) < chances
        visited = stops.nonzero()[0][:onlookers].copy()
        _visit(search, sources, failures, visited)
        onlookers -= len(visited)


def abc(search: Search, *, pop_size: AtLeast4 = 50, limit: Count = 100) -> None:
    """ABC (Karaboga and Basturk 2007) as released in 2009, with pop_size/2 food sources.

    It compares 1/(1 + f), so it depends on the size of the values, and stalls near 1e-16. Departures: the visits of one
    sweep are made side by side, and the counter of an abandoned source is reset, unlike in the copy that we read.
    """
    count = pop_size // 2
    sources = search.evaluate(search.sample(count))
    failures = np.zeros(count, np.int64)
    advice.on_values("abc", sources.f)
    for _ in search.iterations():
        cycle(search, sources, failures)
        stalest = count - 1 - failures[::-1].argmax()  # of equals, the last
        if failures[stalest] > limit:  # a scout finds a new source
            sources[[stalest]] = search.evaluate(search.sample(1))
            failures[stalest] = 0
