"""Reruns a sample of stored runs, past the cache, and says whether they agree."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from ..engine.compiled import Array
from ..methods import name_of
from . import manifest
from .protocol import Row
from .runner import compute
from .task import Task

IDENTICAL, COMPATIBLE, DIFFERENT = "identical", "statistically compatible", "different"
RUNS_PER_ALGORITHM = 3  # in each experiment
FALSE_ALARM = 1e-4


def compatible(fresh: list[float], stored: list[Array]) -> bool:
    """Could each fresh error be one more draw beside the stored errors of its function and algorithm?

    Its rank among them is then uniform. Fails if the ranks lean to one side, or too many lie beyond the range.
    """
    leanings, beyond, chances = [], 0, []
    for error, others in zip(fresh, stored):
        tied = np.isclose(others, error, rtol=1e-9, atol=1e-12)
        below, above = (others[~tied] < error).sum(), (others[~tied] > error).sum()
        leanings.append((below - above) / len(others))
        beyond += not tied.any() and not (below and above)
        chances.append(2 / (len(others) + 1))
    spread = np.sqrt(sum((len(others) + 2) / (3 * len(others)) for others in stored))
    lean = 2 * stats.norm.sf(abs(sum(leanings)) / spread)
    return bool(min(lean, stats.binom.sf(beyond - 1, len(fresh), np.mean(chances))) > FALSE_ALARM)


def correction(task: Task, release: str) -> str | None:
    """What has since been corrected in the algorithm that this release ran for the task."""
    if not release.startswith("1.0."):
        return None
    method, budget = name_of(task.method), task.max_evals or math.inf
    if method == "de-rpo":
        return "DE-RPO now evaluates only trials with most of their coordinates opposed"
    if method == "sogwo" and task.options.get("reading") == "released":
        return (
            "SOGWO's released reading now has its authors' widening limits, and no test that most coordinates are far"
        )
    if method == "lshade" and not task.options.get("pop_size") and budget < 360 * task.dim:
        return "L-SHADE's first population now shrinks to fit a small budget"
    return None


def verify(folder: Path, workers: int = -1) -> tuple[str, str]:
    """The verdict on one study's folder, and its reason. Runs of a since corrected method are named and left out."""
    stated = manifest.load(folder)
    if damaged := manifest.damaged(folder, stated):
        return DIFFERENT, damaged
    runs, tasks = manifest.runs(folder), dict(manifest.protocol(stated).tasks())
    rows = [Row(*row) for row in runs[list(Row._fields)].itertuples(index=False)]
    if rows != list(tasks):
        return DIFFERENT, "runs.csv does not hold the runs of its protocol"

    corrections = pd.Series([correction(task, stated["packages"]["oblcore"] or "1.0.0") for task in tasks.values()])
    remark = "".join(f"; not repeated, as corrected since: {each}" for each in corrections.dropna().unique())
    if corrections.notna().all():
        return DIFFERENT, f"no run can be repeated{remark}"
    verdict, reason = _repeat(runs[corrections.isna()], list(tasks.values()), stated, workers)
    return verdict, reason + remark


def _repeat(runs: pd.DataFrame, tasks: list[Task], stated: dict[str, Any], workers: int) -> tuple[str, str]:
    shuffled = runs.sample(frac=1, random_state=np.random.default_rng(stated["seed"]))
    sample = shuffled.groupby(["experiment", "algorithm"]).head(RUNS_PER_ALGORITHM).sort_index()
    records = compute([tasks[index] for index in sample.index], folder=None, workers=workers)
    fresh = pd.DataFrame(records, index=sample.index)
    changed = sample[(fresh.value != sample.value) | (fresh.evaluations != sample.evaluations)]
    if changed.empty:
        return IDENTICAL, f"{len(sample)} of {len(runs)} runs repeated to the last bit"

    first = changed.iloc[0]
    reason = f"{len(changed)} of {len(sample)} repeated runs differ, first {first.algorithm} on {first.function}"
    if all(stated[part] == here for part, here in manifest.environment().items()):
        return DIFFERENT, f"{reason}, with the same processor and packages"
    cells, offsets = runs.groupby(["experiment", "function", "algorithm"]).value, fresh.minimum.fillna(0)
    stored = [
        cells.get_group((row.experiment, row.function, row.algorithm)).to_numpy() - offsets[row.Index]
        for row in changed.itertuples()
    ]
    if compatible(list((fresh.value - offsets)[changed.index]), stored):
        return COMPATIBLE, f"{reason}; this processor or these packages round or draw differently"
    return DIFFERENT, f"{reason}, by more than chance explains"
