"""How often `audit` names a flaw in an optimiser that has none, and in one that has. The tests plant the same flaws.

python benchmarks/false_alarms.py [audits per optimiser]
"""

import sys
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import oblcore

CHECKS = ["centre bias", "diagonal bias", "moved box", "units", "added constant", "rotation", "seed", "crashes"]


def climb(fun: Callable, bounds: NDArray, max_evals: int, seed: int, flaw: str = "") -> None:
    """A hill climber: Gaussian steps from the best point, which shrink with the budget."""
    rng, (lower, upper) = np.random.default_rng({"no seed": None, "fixed seed": 0}.get(flaw, seed)), bounds.T
    if flaw == "box around zero":
        lower = -upper
    best, lowest, steps = lower + rng.random(len(lower)) * (upper - lower), np.inf, max_evals // 100
    values: list[float] = []
    for step in range(steps + (flaw == "overspends")):
        width = 0.3 * 0.01 ** (step / steps) * np.abs(upper - lower)
        if flaw == "absolute steps":
            width = width.clip(0.001, 20)
        if flaw == "steps follow the value":
            width = 0.1 * (np.sqrt(abs(lowest / values[0])) if values else 3) * (upper - lower)
        x = rng.normal(best, width, (100, len(best)))
        if flaw == "uses the axes":
            (sweep, axis), x = divmod(step, len(best)), np.tile(best, (100, 1))
            x[:, axis] += rng.uniform(-1, 1, 100) * (upper - lower)[axis] / 20**sweep
        towards = {"origin": 0, "centre": (lower + upper) / 2, "diagonal": x.mean(axis=1, keepdims=True)}
        if flaw in towards:
            x = x + 0.2 * (towards[flaw] - x)
        x = x.clip(*bounds.T)
        if (f := fun(x)).min() < lowest:
            best, lowest = x[f.argmin()], f.min()
        values.append(lowest)
    if flaw == "crashes":
        raise ZeroDivisionError


def climber(flaw: str = "") -> Callable:
    return oblcore.external(partial(climb, flaw=flaw))


SOUND = {name: name for name in ("random", "de", "jde", "lshade", "code")}
SOUND |= {"de, population 20": ("de", {"pop_size": 20}), "climber": climber()}
FLAWS = ["origin", "centre", "diagonal", "box around zero", "absolute steps", "steps follow the value"]
FLAWS += ["uses the axes", "no seed", "fixed seed", "crashes"]


def alarms(method: object, seed: int) -> pd.Series:
    """`rotation` never fails, so its alarm is the remark that the method uses the axes."""
    found = oblcore.audit(method, runs=5, max_evals=4000, rng=seed)
    raised = ~found.checks.passed[CHECKS]
    return raised.mask(raised.index == "rotation", "uses the axes" in found.meanings["rotation"])


if __name__ == "__main__":
    seeds = range(100, 100 + (int(sys.argv[1]) if len(sys.argv) > 1 else 15))
    for name, method in (SOUND | {f"climber: {flaw}": climber(flaw) for flaw in FLAWS}).items():
        counts = sum(alarms(method, seed).astype(int) for seed in seeds)
        print(f"{name:34}alarms in {len(seeds)} audits: {counts[counts > 0].to_dict() or 'none'}", flush=True)
