"""The verdict on a published number. docs/verdicts.md states the rule."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..compiled import Array
from .statistics import SOLVED, STATISTICS

AGREEING = ["reproduced", "close", "both solved"]
VERDICTS = [*AGREEING, "ours better", "ours worse", "not checkable"]
NOT_JUDGED = "not judged"
RESAMPLES = 4000


def prediction_interval(errors: Array, statistic: str, paper_runs: int) -> tuple[float, float]:
    """Where 99% of repeats of the paper's experiment would put the statistic.

    Two resamplings: the first is our doubt about the distribution, the second the paper's own luck.
    """
    rng = np.random.default_rng(0)
    worlds = rng.choice(errors, (RESAMPLES, len(errors)))
    repeats = np.take_along_axis(worlds, rng.integers(len(errors), size=(RESAMPLES, paper_runs)), axis=1)
    low, high = np.quantile(STATISTICS[statistic](repeats), [0.005, 0.995])
    # No resample can pass our own extreme, as half of all repeats would. Mirror the other side, up to a factor of 10.
    if statistic == "best":
        low = low * max(low / high, 0.1) if low > 0 else 2 * low - high
    if statistic == "worst":
        high = high * min(high / low, 10) if low > 0 else 2 * high - low
    return low, high


@dataclass(frozen=True)
class Printed:
    """A cell of a paper, less the function's minimum."""

    statistic: str
    error: float
    rounding: float = 0.0
    single: bool = False


def judge(cell: Printed, errors: Array, paper_runs: int) -> tuple[str, float, float]:
    """The verdict, and the interval that decided whether the number is reproduced."""
    low, high = (errors.min(), errors.max()) if cell.single else prediction_interval(errors, cell.statistic, paper_runs)
    ours, theirs = float(STATISTICS[cell.statistic](errors)), cell.error
    if cell.statistic == "success_rate":
        ours, theirs = 1 - ours, 1 - theirs  # the share of failures is what counts as an error
    if cell.error - cell.rounding <= high and low <= cell.error + cell.rounding:
        verdict = "reproduced"
    elif theirs and 0.5 <= ours / theirs <= 2:
        verdict = "close"
    elif abs(ours) < SOLVED and abs(theirs) < SOLVED:
        verdict = "both solved"
    else:
        verdict = "ours better" if ours < theirs else "ours worse"
    return verdict, low, high


def _row(cell: Any, runs: pd.DataFrame, paper_runs: int | None) -> dict[str, Any]:
    known = runs.error.notna().all()
    errors = runs.error.clip(lower=0).to_numpy() if known else runs.value.to_numpy()
    is_level = cell.statistic not in ("std", "success_rate")
    minimum = float((runs.value - runs.error).median()) if known and is_level else 0.0
    ours_error, published_error = float(STATISTICS[cell.statistic](errors)), cell.value - minimum
    verdict, reason, low, high = "not checkable", cell.fault, math.nan, math.nan
    if known and published_error + cell.rounding < -1e-12 * abs(minimum):
        reason = reason or "below the function's minimum"
    elif cell.single and cell.statistic == "std":
        reason = reason or "one run repeated has no spread"
    if paper_runs is None:
        verdict = NOT_JUDGED
    elif not reason:
        printed = Printed(cell.statistic, published_error, cell.rounding, cell.single)
        verdict, low, high = judge(printed, errors, paper_runs)
        reason = "judged as a single run" if cell.single else "" if known else "minimum unknown: judged on values"
    comparable = ours_error > 0 and published_error > 0
    return {
        "table": cell.table,
        "function": cell.function,
        "dim": runs.dim.iloc[0],
        "algorithm": cell.algorithm,
        "statistic": cell.statistic,
        "published": cell.value,
        "ours": float(STATISTICS[cell.statistic](runs.value.to_numpy())) if is_level else ours_error,
        "verdict": verdict,
        "reason": reason,
        "published_error": published_error,
        "our_error": ours_error,
        "orders_of_magnitude": round(math.log10(ours_error) - math.log10(published_error), 2) if comparable else None,
        "interval_low": low + minimum,
        "interval_high": high + minimum,
        "printed_status": cell.status,
    }


def comparison(published: pd.DataFrame, runs: pd.DataFrame, paper_runs: int | None) -> pd.DataFrame:
    """One row for each printed cell that the runs cover. With `paper_runs` None there are no verdicts."""
    ours, rows = dict(list(runs.groupby(["function", "algorithm"]))), []
    for cell in published.itertuples():
        same = ours.get((cell.function, cell.algorithm), runs[:0])
        same = same if math.isnan(cell.dim) else same[same.dim == cell.dim]
        if len(same):
            rows.append(_row(cell, same, paper_runs))
    return pd.DataFrame(rows)


def counts(compared: pd.DataFrame, by: str = "algorithm") -> pd.DataFrame:
    """How many cells got each verdict."""
    table = pd.crosstab(compared[by], compared.verdict).loc[compared[by].unique()]
    return table[[verdict for verdict in (*VERDICTS, NOT_JUDGED) if verdict in table]]


def near_means(compared: pd.DataFrame) -> pd.Series:
    """Per algorithm, on how many functions our mean error is within a factor of 2 of the printed one."""
    means = compared[compared.statistic == "mean"].dropna(subset="published")
    near = (means.our_error / means.published_error).between(0.5, 2).groupby(means.algorithm)
    return (near.sum().astype(str) + " of " + near.size().astype(str)).rename("means within a factor of 2")
