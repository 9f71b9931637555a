"""Random search and CMA-ES: the floor, and a standard of current practice."""

import warnings

import numpy as np

from ..compiled import one_blas_thread
from ..search import Search
from .parameters import AtLeast4, Count, Share

CMA_DIMENSIONS = range(2, 2001)  # its covariance matrix grows with the square


def random_search(search: Search, *, pop_size: Count = 100) -> None:
    """Uniform random points, `pop_size` at a time."""
    for _ in search.iterations():
        search.evaluate(search.sample(pop_size))


def cma_es(search: Search, *, pop_size: AtLeast4 | None = None, sigma: Share = 0.2) -> None:
    """CMA-ES from Hansen's `cma` package, restarted with a doubled population (Auger and Hansen 2005).

    It works in the unit cube, mirrored at its faces; `sigma` is the first step as a share of each range.
    """
    if search.dim not in CMA_DIMENSIONS or not sigma:
        raise ValueError(f"cma-es needs sigma > 0 and 2 to 2000 variables, and has {search.dim}; try lshade.")
    with warnings.catch_warnings(action="ignore"):
        import cma

    span = search.upper - search.lower
    size = first_size = pop_size or 4 + int(3 * np.log(search.dim))
    quiet = {"verbose": -9, "signals_filename": "", "seed": np.nan}  # NaN: leave NumPy's global generator alone
    strategy = None
    for _ in search.iterations():
        if strategy is None:
            start = search.evaluate(search.sample(size)[:1]).x[0]
            mean = np.divide(start - search.lower, span, out=np.full(search.dim, 0.5), where=span > 0)
            options = {"popsize": size, "randn": lambda *shape: search.rng.standard_normal(shape), **quiet}
        with one_blas_thread(), warnings.catch_warnings(action="ignore"):
            strategy = strategy or cma.CMAEvolutionStrategy(mean, sigma, options)
            asked = strategy.ask()
        unit = np.array(asked)
        mirrored = search.lower + span * (1 - np.abs(1 - unit % 2))
        plain = search.lower + span * unit
        fitness = search.evaluate(np.where(search.outside(plain), mirrored, plain)).f
        with one_blas_thread(), warnings.catch_warnings(action="ignore"):
            strategy.tell(asked, fitness.tolist())
            if strategy.stop():
                strategy, size = None, min(2 * size, 64 * first_size)
