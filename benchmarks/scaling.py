"""How each method's time and memory grow with ten times the variables, and with ten times the budget."""

import tracemalloc
from functools import partial

import pandas as pd
from timing import seconds

import oblcore
from oblcore.comparison.writers.text import markdown

DIM, EVALUATIONS = 100, 3000


def cost(method: str, dim: int, evaluations: int) -> pd.Series:
    rastrigin = oblcore.problem("classic/F9", dim, shift=0.1)
    run = partial(oblcore.minimize, rastrigin, method=method, max_evals=evaluations, rng=1)
    run(max_evals=500)
    time = seconds(run, repeats=2)
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return pd.Series({"time": time, "memory": peak})


def main() -> None:
    rows = {}
    for method in oblcore.METHODS:
        small = cost(method, DIM, EVALUATIONS)
        wide, long = cost(method, 10 * DIM, EVALUATIONS) / small, cost(method, DIM, 10 * EVALUATIONS) / small
        rows[method] = pd.concat([wide.add_suffix(", 10 × variables"), long.add_suffix(", 10 × budget")])
    print(markdown(pd.DataFrame(rows).T.rename_axis("growth factor")))


if __name__ == "__main__":
    main()
