"""The hunt that all grey wolf methods share (Mirjalili, Mirjalili and Lewis 2014)."""

from typing import Literal

import numpy as np

from ..engine.compiled import Array, kernel
from ..engine.population import Population
from ..engine.search import Search

LeaderRule = Literal["original", "current"]


@kernel
def promote(x: Array, f: Array, leaders: Array, scores: Array) -> None:
    """The released GWO's tests: a displaced leader is dropped, not demoted, and a tie changes nothing."""
    for i in range(len(f)):
        for rank in range(3):
            if f[i] < scores[rank]:
                scores[rank] = f[i]
                for j in range(x.shape[1]):
                    leaders[rank, j] = x[i, j]
            if f[i] == scores[rank]:  # it has just taken this rank, or ties with its holder
                break


@kernel
def encircle(x: Array, leaders: Array, a: float, u: Array) -> Array:
    """The mean over the leaders ℓ of ℓ − A·|C·ℓ − x|, with A = a(2u − 1) and C = 2u; u has shape (6, N, D).

    These are Eq. 3.3-3.7 of the SOGWO paper. The factors a and 2 are taken out of the sum, which saves products.
    """
    out = np.empty_like(x)
    for i in range(x.shape[0]):
        for j in range(x.shape[1]):
            total = 0.0
            swing = 0.0
            for k in range(3):
                total += leaders[k, j]
                direction = u[k, i, j] - 0.5  # A / 2a
                half_distance = abs(u[3 + k, i, j] * leaders[k, j] - 0.5 * x[i, j])  # |C·ℓ − x| / 2
                swing += direction * half_distance
            out[i, j] = (total - 4.0 * a * swing) * (1.0 / 3.0)
    return out


class Leaders:
    """α, β and δ. By the `original` rule they persist over iterations; `current` takes the pack's best three."""

    def __init__(self, search: Search, rule: LeaderRule = "original") -> None:
        self.search = search
        self.rule = rule
        self.x = np.zeros((3, search.dim))
        self.scores = np.full(3, np.inf)

    def choose(self, pack: Population) -> None:
        if self.rule == "current":
            self.x = pack.fittest(3).x
        else:
            promote(pack.x, pack.f, self.x, self.scores)

    def hunt(self, x: Array, a: float) -> Array:
        """Where the wolves move next."""
        u = self.search.coarse_random(6, *x.shape)
        return encircle(x, self.x, a, u)
