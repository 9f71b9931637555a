"""Random search: the floor that any method must beat."""

from __future__ import annotations

from ...engine.search import Search
from ..parameters import Count


def random_search(search: Search, *, pop_size: Count = 100) -> None:
    """Uniform random points, `pop_size` at a time."""
    for _ in search.iterations():
        search.evaluate(search.sample(pop_size))
