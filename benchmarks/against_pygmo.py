"""Times our DE, CMA-ES and GWO beside pygmo's, each on its own compiled problems, at the same budget."""

import sys
from functools import partial
from typing import Any

import pandas as pd
from timing import seconds

import oblcore
from oblcore.comparison.writers.text import markdown

try:
    import pygmo
except ModuleNotFoundError:
    sys.exit("This benchmark needs pygmo. Run: ./run pip install pygmo")


def race(name: str, dim: int, method: str, size: int, evaluations: int, problem: Any, algorithm: Any) -> pd.Series:
    """Microseconds per evaluation for a whole run, the first population included."""

    def theirs() -> None:
        population = pygmo.algorithm(algorithm).evolve(pygmo.population(problem, size, seed=1))
        assert population.problem.get_fevals() == evaluations

    ours = partial(oblcore.minimize, oblcore.problem(name, dim), method=method, pop_size=size, max_evals=evaluations)
    assert ours(rng=1).nfev == evaluations
    return pd.Series({"oblcore": seconds(partial(ours, rng=1)), "pygmo": seconds(theirs)}) * 1e6 / evaluations


def main() -> None:
    de = pygmo.de(gen=99, F=0.5, CR=0.9, variant=7, ftol=0, xtol=0, seed=1)  # variant 7 is rand/1/bin
    each = [race(f"cec2014/F{k}", 100, "de", 100, 10_000, pygmo.cec2014(k, 100), de) for k in range(1, 31)]
    ordered = sorted(each, key=lambda times: times.pygmo / times.oblcore)
    rows = {"DE, CEC-2014, D = 100: the median gain": ordered[15], "the least gain": ordered[0]}
    cma = pygmo.cmaes(gen=199, ftol=0, xtol=0, force_bounds=True, seed=1)
    for dim, size in (30, 14), (10, 10):
        each = [
            race(f"cec2014/F{k}", dim, "cma-es", size, 200 * size, pygmo.cec2014(k, dim), cma) for k in range(1, 31)
        ]
        rows[f"CMA-ES, CEC-2014, D = {dim}: the median gain"] = sorted(each, key=lambda t: t.pygmo / t.oblcore)[15]
        rows[f"CMA-ES, CEC-2014, D = {dim}: F1, a cheap function"] = each[0]
    gwo = pygmo.gwo(gen=999, seed=1)
    rows["GWO on Rastrigin"] = race("classic/F9", 30, "gwo", 50, 50_000, pygmo.rastrigin(30), gwo)
    table = pd.DataFrame(rows).T.rename_axis("µs per evaluation")
    print(markdown(table.assign(ratio=table.pygmo / table.oblcore)))


if __name__ == "__main__":
    main()
