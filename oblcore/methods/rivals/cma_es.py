"""CMA-ES with restarts, a yardstick. Equation numbers are those of Hansen's tutorial (arXiv:1604.00772)."""

from __future__ import annotations

import math
from contextlib import nullcontext

import numpy as np
from scipy.linalg.lapack import dsyevd

from ...engine.compiled import Array, kernel, one_blas_thread
from ...engine.hints import Indices
from ...engine.search import NOT_FINITE, Search
from ..parameters import AtLeast4, Share

DIMENSIONS = range(2, 2001)  # the covariance matrix grows with the square


@kernel
def _in_order(rows: Array, order: Indices) -> Array:
    out = np.empty_like(rows)
    for k in range(rows.shape[0]):
        for j in range(rows.shape[1]):
            out[k, j] = rows[order[k], j]
    return out


@kernel
def adapt(
    z: Array,
    y: Array,
    order: Indices,
    B: Array,
    weights: Array,
    rates: Array,
    age: int,
    sigma: float,
    mean: Array,
    paths: Array,
    C: Array,
) -> float:
    """Update the mean, both paths and C in place, from the steps y = B·D·z and their ranking. Returns the new σ."""
    mu_eff, c_sigma, d_sigma, c_c, c_1, c_mu = rates
    z = _in_order(z, order)
    y = _in_order(y, order)
    size, n = z.shape
    mu = size // 2
    step = weights[:mu] @ y[:mu]  # Eq. 41
    whitened = B @ (weights[:mu] @ z[:mu])
    for j in range(n):
        paths[0, j] = (1 - c_sigma) * paths[0, j] + math.sqrt(c_sigma * (2 - c_sigma) * mu_eff) * whitened[j]  # Eq. 43
    norm = math.sqrt(paths[0] @ paths[0])
    expected_norm = math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n))  # E‖N(0, I)‖
    length = norm / expected_norm
    steady = length / math.sqrt(1 - (1 - c_sigma) ** (2 * age)) < 1.4 + 2 / (n + 1)  # h_σ
    for j in range(n):
        paths[1, j] = (1 - c_c) * paths[1, j] + steady * math.sqrt(c_c * (2 - c_c) * mu_eff) * step[j]  # Eq. 45
    shares = c_mu * weights
    for k in range(mu, size):
        shares[k] *= n / (z[k] @ z[k])  # Eq. 46
    kept = 1 + c_1 * (1 - steady) * c_c * (2 - c_c) - c_1 - c_mu * weights.sum()
    rank_mu = (y * shares.reshape(-1, 1)).T @ y
    for i in range(n):
        for j in range(n):
            C[i, j] = kept * C[i, j] + c_1 * paths[1, i] * paths[1, j] + rank_mu[i, j]  # Eq. 47
    step *= sigma
    mean += step  # Eq. 42
    return sigma * math.exp(min(c_sigma / d_sigma * (length - 1), 1.0))  # Eq. 44


@kernel
def shaped(z: Array, B: Array, D: Array) -> Array:
    return (z * D) @ B.T  # Eq. 39


@kernel
def place(x: Array, y: Array, z: Array, B: Array, D: Array, mean: Array, sigma: float, box: Array) -> None:
    """Fill y with the steps, and x with the points mean + σy of the unit cube (Eq. 40), taken to the box.

    The rows of `box` are its lower ends, its ranges, and whether to mirror at its faces.
    """
    steps = shaped(z, B, D)
    scaled = sigma * steps
    for i in range(x.shape[0]):
        for j in range(x.shape[1]):
            y[i, j] = steps[i, j]
            t = mean[j] + scaled[i, j]
            if box[2, j]:
                t = abs(t - 2 * np.rint(t / 2))  # mirrored into [0, 1]
            x[i, j] = box[0, j] + box[1, j] * t


def _effective_count(weights: Array) -> float:
    return weights.sum() ** 2 / (weights**2).sum()


class Strategy:
    """The distribution N(mean, σ²C), with the tutorial's default rates and negative weights."""

    def __init__(self, mean: Array, sigma: float, size: int) -> None:
        n = len(mean)
        mu = size // 2
        raw = math.log((size + 1) / 2) - np.log(np.arange(1, size + 1))  # Eq. 49
        better, worse = raw[:mu], raw[mu:]
        mu_eff = _effective_count(better)

        c_sigma = (mu_eff + 2) / (n + mu_eff + 3)  # Eq. 55, with the `cma` package's 3 for its 5
        d_sigma = 1 + 2 * max(0, math.sqrt((mu_eff - 1) / (n + 1)) - 1) + c_sigma
        c_c = (4 + mu_eff / n) / (n + 4 + 2 * mu_eff / n)  # Eq. 56
        c_1 = 2 / ((n + 1.3) ** 2 + mu_eff)  # Eq. 57
        c_mu = min(1 - c_1, 2 * (mu_eff - 1.75 + 1 / mu_eff) / ((n + 2) ** 2 + mu_eff))  # Eq. 58
        self.rates = np.array([mu_eff, c_sigma, d_sigma, c_c, c_1, c_mu])

        against = min(  # the sum of the negative weights
            1 + c_1 / c_mu,  # Eq. 50
            1 + 2 * _effective_count(worse) / (mu_eff + 2),  # Eq. 51
            (1 - c_1 - c_mu) / (n * c_mu),  # Eq. 52
        )
        self.weights = np.concatenate((better / better.sum(), against * worse / -worse.sum()))  # Eq. 53

        self.mean = mean.copy()
        self.sigma = float(sigma)
        self.paths = np.zeros((2, n))  # p_σ and p_c
        self.C = np.eye(n)
        self.B = np.eye(n)  # the axes of C
        self.D = np.ones(n)  # their lengths
        self.shortest = self.longest = 1.0
        self.lag = 1 + int(0.5 / (n * (c_1 + c_mu)))  # generations per decomposition, as in Hansen's purecma

        self.age = 0
        self.bests: list[float] = []  # of each generation
        self.patience = 10 + 30 * n // size
        self.z, self.y, self.x = np.empty((3, size, n))

    def steps(self, z: Array) -> Array:
        return shaped(z, self.B, self.D)

    def ask(self, rng: np.random.Generator, box: Array) -> Array:
        rng.standard_normal(out=self.z)
        place(self.x, self.y, self.z, self.B, self.D, self.mean, self.sigma, box)
        return self.x

    def learn(self, z: Array, y: Array, f: Array) -> None:
        order = f.argsort(kind="stable")
        self.age += 1
        self.sigma = adapt(
            z, y, order, self.B, self.weights, self.rates, self.age, self.sigma, self.mean, self.paths, self.C
        )
        self.bests.append(f.item(order.item(0)))
        if self.age % self.lag == 0:
            variances, axes, failed = dsyevd(self.C, 1, 1)  # as np.linalg.eigh, without its Python
            if failed:
                raise np.linalg.LinAlgError("The covariance matrix of cma-es has no eigenvalues; try another rng.")
            self.B = axes.copy()
            self.D = np.sqrt(np.maximum(variances, 1e-20 * variances.item(-1)))
            self.shortest, self.longest = self.D.item(0), self.D.item(-1)

    def has_stalled(self) -> bool:
        """No test has the objective's units: steps are shares of the box, and values are compared with each other."""
        if not 1e-13 < self.sigma * self.longest < 1e3 or self.longest > 1e8 * self.shortest:
            return True
        if self.age < self.patience:
            return False
        flat = 1e-12 * abs(self.bests[-1])
        if abs(self.bests[-1] - self.bests[-2]) <= flat and np.ptp(self.bests[-self.patience :]) <= flat:
            return True
        # Now and then: is the latest long stretch of generations no better than the one before?
        long = 5 * self.patience
        if self.age % long or self.age < 2 * long:
            return False
        self.bests = self.bests[-2 * long :]
        return bool(np.median(self.bests[long:]) >= np.median(self.bests[:long]))


def _start(search: Search) -> tuple[Array, float]:
    """A random point of the unit cube, and its fitness; or the best point so far, if only that has a finite value."""
    start = search.evaluate(search.sample(1))
    x, f = start.x[0], start.f[0]
    if search.best_f < NOT_FINITE <= f:
        x, f = search.best_x, search.best_f
    span = search.upper - search.lower
    return np.divide(x - search.lower, span, out=np.full(search.dim, 0.5), where=span > 0), f


def cma_es(search: Search, *, pop_size: AtLeast4 | None = None, sigma: Share = 0.2) -> None:
    """Active CMA-ES (Hansen 2016), restarted with a doubled population (Auger and Hansen 2005).

    It works in the unit cube, mirrored at its faces; `sigma` is the first step as a share of each range.
    Our addition: if all of a generation is equally bad, as outside a feasible region, it returns to its best point
    with half the step.
    """
    if search.dim not in DIMENSIONS or not sigma:
        raise ValueError(f"cma-es needs sigma > 0 and 2 to 2000 variables, and has {search.dim}; try lshade.")
    span = search.upper - search.lower
    boxed = search.floor == search.lower
    box = np.array([search.lower, span, boxed], dtype=np.float64)
    affordable = max((search.max_evals or 10**6) // 10, 4)
    first_size = pop_size or min(4 + int(3 * math.log(search.dim)), affordable)  # Eq. 48
    size = first_size
    strategy = None
    # Threads could change the rounding. BLAS starts none for small matrices, and limiting it costs more than they do.
    limit = one_blas_thread() if search.dim > 16 else nullcontext()
    for _ in search.iterations():
        if strategy is None:
            home, home_f = _start(search)  # `home` is this strategy's best point
            strategy = Strategy(home, sigma, size)
        with limit:
            x = strategy.ask(search.rng, box)
        f = search.evaluate(x).f
        best = f.argmin()
        lowest = f.item(best)
        if lowest < home_f:
            home = strategy.mean + strategy.sigma * strategy.y[best]
            home_f = lowest
        if lowest > home_f and (lowest >= NOT_FINITE or lowest == f.item(f.argmax())):  # all equally bad
            strategy.mean = home.copy()
            strategy.sigma /= 2
        else:
            with limit:
                strategy.learn(strategy.z, strategy.y, f)
        if strategy.has_stalled():
            strategy = None
            size = min(2 * size, 64 * first_size)
