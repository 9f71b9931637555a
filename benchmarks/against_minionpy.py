"""Times the CEC-2014, 2017 and 2022 functions beside minionpy's, which are the official C code, on one thread."""

import time
import timeit
from functools import partial

import minionpy
import numpy as np
import pandas as pd

import oblcore
from oblcore.comparison.writers.text import markdown
from oblcore.problems import SUITES

DIMENSIONS = {2014: 30, 2017: 30, 2022: 20}
POINTS, BATCHES, ROUNDS = 100, 10, 7


def race(year: int, number: int) -> pd.Series:
    """Microseconds of CPU per point. Each side gets the points in the form that it is fastest with."""
    dim, rng = DIMENSIONS[year], np.random.default_rng(number)
    x = rng.uniform(-100, 100, (POINTS, dim))
    sides = {
        "oblcore": partial(oblcore.problem(f"cec{year}/F{number}", dim).evaluate, x, rng),
        "minionpy": partial(getattr(minionpy, f"CEC{year}Functions")(number, dim), x.tolist()),
    }
    np.testing.assert_allclose(sides["oblcore"](), sides["minionpy"](), rtol=1e-9)
    rounds = [
        {side: timeit.timeit(job, number=BATCHES, timer=time.process_time) for side, job in sides.items()}
        for _ in range(ROUNDS)
    ]
    return pd.DataFrame(rounds).min() * 1e6 / (POINTS * BATCHES)


def summary(year: int) -> dict[str, object]:
    times = pd.DataFrame({f"F{k}": race(year, k) for k in range(1, SUITES[f"cec{year}"].COUNT + 1)}).T
    ratios = times.minionpy / times.oblcore
    return {
        "suite": f"CEC-{year}",
        "D": DIMENSIONS[year],
        "oblcore, median µs": times.oblcore.median(),
        "minionpy, median µs": times.minionpy.median(),
        "median ratio": ratios.median(),
        "lowest ratio": f"{ratios.min():.1f} ({ratios.idxmin()})",
        "highest ratio": f"{ratios.max():.1f} ({ratios.idxmax()})",
    }


if __name__ == "__main__":
    print(markdown(pd.DataFrame([summary(year) for year in DIMENSIONS])))
