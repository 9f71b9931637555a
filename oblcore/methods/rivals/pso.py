"""Particle swarm optimisation."""

from __future__ import annotations

from typing import Literal

import numpy as np

from ...engine.compiled import Array
from ...engine.population import Population
from ...engine.search import HUGE, Search
from ..parameters import AtLeast2, Gain


class Swarm:
    """Remembers each particle's best point, and turns that into PSO's velocity."""

    def __init__(self, search: Search, c1: float, c2: float) -> None:
        self.search = search
        self.c1 = c1
        self.c2 = c2
        self.memory: Population | None = None

    def velocity(self, pop: Population, v: Array) -> Array:
        self.memory = pop if self.memory is None else self.memory.keep_better(pop, ties=False)
        r1, r2 = self.search.random(2, *v.shape)
        inertia = 0.9 - 0.7 * self.search.spent
        own = self.c1 * r1 * (self.memory.x - pop.x)
        social = self.c2 * r2 * (self.search.best_x - pop.x)
        return inertia * v + own + social


def pso(
    search: Search,
    *,
    pop_size: AtLeast2 = 50,
    c1: Gain = 2.0,
    c2: Gain = 2.0,
    max_speed: Gain = 6.0,
    clip: Literal["all", "last"] = "all",
) -> None:
    """PSO (Kennedy and Eberhart 1995) as shipped with SOGWO's code; `max_speed` is absolute, whatever the box.

    We clip all particles. That code clips only the `last`, and so evaluates the others outside the box.
    """
    x = search.sample(pop_size)
    v = np.zeros_like(x)
    swarm = Swarm(search, c1, c2)
    floor, ceiling = search.floor, search.ceiling
    if clip == "last":  # so that `evaluate` clips nothing
        search.floor = np.full(search.dim, -HUGE)
        search.ceiling = np.full(search.dim, HUGE)
    for _ in search.iterations():
        pop = search.evaluate(x)
        v = swarm.velocity(pop, v).clip(-max_speed, max_speed)
        x = pop.x + v
        if clip == "last":
            x[-1] = x[-1].clip(floor, ceiling)
