"""Summaries and tests of a table of runs, with the columns of `runs.csv`."""

import decimal
import functools
import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Literal

import numpy as np
import pandas as pd
from scipy import stats

from ..engine.compiled import Array
from . import permutation, rounding

ALPHA = 0.05
SOLVED = 1e-8
SUCCESS = 1e-5
ENDLESS = 1e200  # beyond it lie penalties such as realmax, which no axis can show
_SIDES: tuple[Literal["left", "right"], ...] = ("left", "right")  # without the ties, and with them


def _std(x: Array) -> Any:
    """Scaled first, since the squares of 1e-200 would underflow."""
    if x.shape[-1] < 2:
        return np.full(x.shape[:-1], np.nan)
    scale = np.abs(x).max(axis=-1, keepdims=True) + 1e-300
    with np.errstate(invalid="ignore", under="ignore"):
        return ((x - x[..., :1]) / scale).std(axis=-1, ddof=1) * scale[..., 0]


# Each reduces the last axis.
STATISTICS: dict[str, Callable[[Array], Any]] = {
    "best": lambda x: x.min(axis=-1),
    "median": lambda x: np.median(x, axis=-1),
    "mean": lambda x: x.mean(axis=-1),
    "worst": lambda x: x.max(axis=-1),
    "std": _std,
    "success_rate": lambda x: (x < SUCCESS).mean(axis=-1),
}


def scores(runs: pd.DataFrame, floor: float | None = None) -> pd.Series:
    """The error, raised to the floor; the value where the minimum is unknown. NaN counts as worst."""
    errors = runs.error.clip(lower=floor)
    if "target_error" in runs:  # from a study whose experiments differ in theirs
        errors = errors.mask(errors < runs.target_error, runs.target_error)
    return errors.fillna(runs.value).fillna(np.inf)


def samples(runs: pd.DataFrame, floor: float | None = None) -> dict[tuple[str, str], Array]:
    """The scores by function and algorithm."""
    groups = scores(runs, floor).groupby([runs.function, runs.algorithm], sort=False)
    return {cell: group.to_numpy() for cell, group in groups}


def _mean(x: Array) -> float:
    """Summed in decimals, so that 0.1 and 0.3 have the mean of 0.2 and 0.2, and equal runs have their own value."""
    if not np.isfinite(x).all():
        return sum(x[~np.isfinite(x)].tolist())
    with decimal.localcontext(decimal.Context(prec=60)):
        return float(sum(decimal.Decimal(repr(each)) for each in x.tolist()) / len(x))


def _statistic(name: str, x: Array) -> float:
    """The same to the last bit for any order of the runs."""
    ordered = np.sort(x)
    if name == "mean":
        return _mean(ordered)
    if name == "median":
        return _mean(ordered[(len(x) - 1) // 2 : len(x) // 2 + 1])
    return float(STATISTICS[name](ordered))


def by_cell(runs: pd.DataFrame, statistic: str = "mean", floor: float | None = None) -> pd.DataFrame:
    """One statistic of the scores, with functions in rows and algorithms in columns."""
    cells = pd.Series({cell: _statistic(statistic, x) for cell, x in samples(runs, floor).items()})
    table = cells.unstack().loc[runs.function.unique(), runs.algorithm.unique()]
    return table.rename_axis(index="function", columns="algorithm")


def _margins(runs: pd.DataFrame) -> pd.DataFrame:
    """The runs with their margins of rounding as scores. Runs that were computed here have none."""
    return runs.assign(error=runs.margin.fillna(0))


def ranks(runs: pd.DataFrame, statistic: str = "mean", floor: float | None = None) -> pd.DataFrame:
    """The rank of each algorithm on each function; 1 is best. Two tie if they differ only in digits that one lacks."""
    table = by_cell(runs, statistic, floor)
    if "margin" not in runs:
        return table.rank(axis=1)
    places = []
    for row, margin in zip(table.to_numpy(), by_cell(_margins(runs), statistic).to_numpy()):
        hidden = rounding.hides(row[:, None], margin[:, None], row, margin)
        tied = hidden | hidden.T | (row[:, None] == row)
        beaten = (row[:, None] > row) & ~tied
        places.append(beaten.sum(axis=1) + (tied.sum(axis=1) + 1) / 2)
    return pd.DataFrame(places, table.index, table.columns).where(table.notna())


def mean_values(runs: pd.DataFrame) -> pd.DataFrame:
    """As the papers print them: with the function's minimum still in."""
    return by_cell(runs.assign(error=runs.value))


def mean_ranks(runs: pd.DataFrame, floor: float | None = None) -> pd.Series:
    """Algorithms are ranked by their median on each function that all of them ran; 1 is best."""
    return shared(ranks(runs, "median", floor)).mean().sort_values(kind="stable").rename("mean rank")


def shared(table: pd.DataFrame, least: int = 1) -> pd.DataFrame:
    """The functions that every algorithm ran: on the others, ranks would not be comparable."""
    complete = table.dropna()
    if len(complete) < least:
        raise ValueError(
            f"Mean ranks need {least} or more functions that every algorithm ran, and there are {len(complete)}. "
            "Add runs, or read fewer algorithms or one experiment (experiment=, --experiment)."
        )
    return complete


def holm(p: Iterable[float]) -> Array:
    """Holm's adjusted p-values: the k-th lowest of n is multiplied by n − k + 1, and their order is kept."""
    values = np.array(list(p), dtype=float)
    order = np.argsort(values)
    values[order] = np.maximum.accumulate(values[order] * np.arange(len(values), 0, -1)).clip(max=1)
    return values


def win_chance(a: Array, b: Array) -> float:
    """Vargha and Delaney's A: the chance that a run of `a` ends lower than a run of `b`, a tie counting half."""
    ordered = np.sort(a)
    return sum(np.searchsorted(ordered, b, side).sum() for side in _SIDES) / (2 * len(a) * len(b))


def outcomes(chance: Any, p: Any) -> Any:
    return np.where(np.asarray(p) < ALPHA, np.where(np.asarray(chance) > 0.5, "win", "loss"), "tie")


class _Cells:
    """The scores of a table of runs, from which pairs of samples are taken for a test."""

    def __init__(self, runs: pd.DataFrame, floor: float | None) -> None:
        self.scores = samples(runs, floor)
        self.margins = samples(_margins(runs)) if "margin" in runs else {}

    def _beside(self, cell: tuple[str, str], other: tuple[str, str]) -> Array:
        if not self.margins:
            return self.scores[cell]
        return rounding.levelled(self.scores[cell], self.margins[cell], self.scores[other], self.margins[other])

    def paired(self, algorithm: str, rival: str) -> dict[str, tuple[Array, Array]]:
        """By function. Results that differ only in digits that one side lacks are made equal."""
        pairs = {}
        for function, name in self.scores:
            ours, theirs = (function, algorithm), (function, rival)
            if name == algorithm and theirs in self.scores:
                pairs[function] = self._beside(ours, theirs), self._beside(theirs, ours)
        return pairs


def _rank_sum_p(a: Array, b: Array) -> float:
    exact = permutation.exact_p([(a, b)])
    return stats.mannwhitneyu(a, b, method="asymptotic").pvalue if exact is None else exact


def duels(runs: pd.DataFrame, algorithm: str, rival: str, floor: float | None = None) -> pd.DataFrame:
    """A rank-sum test on each function. `outcome` is Holm-corrected over the functions; `uncorrected` is not."""
    pairs = _Cells(runs[runs.algorithm.isin([algorithm, rival])], floor).paired(algorithm, rival)
    table = pd.DataFrame({"function": list(pairs), "algorithm": algorithm, "rival": rival})
    table["win_chance"] = [win_chance(a, b) for a, b in pairs.values()]
    table["p"] = [_rank_sum_p(a, b) for a, b in pairs.values()]
    table["p_holm"] = holm(table.p)
    return table.assign(
        uncorrected=outcomes(table.win_chance, table.p), outcome=outcomes(table.win_chance, table.p_holm)
    )


def against(runs: pd.DataFrame, algorithm: str, floor: float | None = None) -> pd.DataFrame:
    """The duels of one algorithm with each of the others."""
    rivals = [name for name in runs.algorithm.unique() if name != algorithm]
    if not rivals:
        raise ValueError("A test needs two algorithms or more, and there is one.")
    return pd.concat([duels(runs, algorithm, rival, floor) for rival in rivals], ignore_index=True)


def tally(results: Iterable[str]) -> str:
    """win/tie/loss."""
    every = list(results)
    return "/".join(str(every.count(kind)) for kind in ("win", "tie", "loss"))


def tallies(runs: pd.DataFrame, pairs: Iterable[tuple[str, str]], floor: float | None = None) -> pd.DataFrame:
    """win/tie/loss over the functions for each (algorithm, rival), with and without Holm's correction."""
    tested = {pair: duels(runs, *pair, floor) for pair in pairs}
    rows = {pair: [tally(table.uncorrected), tally(table.outcome)] for pair, table in tested.items()}
    return pd.DataFrame(rows, ["at 5%", "Holm-corrected"]).T.rename_axis(["win/tie/loss of", "against"])


def stratified_p(pairs: Iterable[tuple[Array, Array]]) -> float:
    """Van Elteren's test: one rank-sum test over all functions, with runs ranked within their own function."""
    pairs = list(pairs)
    if (exact := permutation.exact_p(pairs)) is not None:
        return exact
    excess = variance = 0.0
    for a, b in pairs:
        weight = len(a) * len(b) / (len(a) + len(b) + 1)  # 1 / (n + m + 1) on the rank sum
        excess += weight * (win_chance(a, b) - 0.5)
        ties = stats.tiecorrect(np.concatenate((a, b)))
        variance += weight * ties / 12
    return 2 * stats.norm.sf(abs(excess) / np.sqrt(variance)) if variance else 1.0


def runs_needed(sizes: Iterable[tuple[int, int]], tests: int, strata: int | None = None) -> int | None:
    """None if samples of one of these sizes, wholly apart, pass the first of Holm's `tests` steps; else how many would.

    The test is the rank-sum test, or van Elteren's over `strata` functions.
    """

    def passes(n: int, m: int) -> bool:
        apart = np.arange(float(n)), n + np.arange(float(m))
        return (_rank_sum_p(*apart) if strata is None else stratified_p([apart] * strata)) * tests < ALPHA

    distinct = sorted(set(sizes), reverse=True)
    if not distinct or any(passes(*size) for size in distinct):
        return None
    return next(n for n in itertools.count(max(map(min, distinct)) + 1) if passes(n, n))


def _resamplings(sizes: tuple[tuple[int, int], ...], resamples: int) -> Iterator[tuple[int, Any, Array, Array]]:
    """In batches that fit in memory: a function's index, the resamples' indices, and the weights of each side."""
    rng = np.random.default_rng(0)
    for index, pair in enumerate(sizes):
        for batch in np.array_split(np.arange(resamples), 1 + sum(pair) // 2000):
            first, second = (rng.multinomial(n, np.full(n, 1 / n), len(batch)) / n for n in pair)
            yield index, batch, first, second


@functools.lru_cache(maxsize=1)
def _kept_resamplings(sizes: tuple[tuple[int, int], ...], resamples: int) -> list[tuple[int, Any, Array, Array]]:
    """Drawing them is most of the cost, and the rows of one table have the same sizes."""
    return list(_resamplings(sizes, resamples))


def _chance_interval(pairs: list[tuple[Array, Array]], resamples: int = 2000) -> Array:
    """A 95% percentile bootstrap interval of the mean win chance. The functions are fixed; runs are resampled."""
    sizes = tuple((len(a), len(b)) for a, b in pairs)
    means = np.zeros(resamples)
    drawn = _kept_resamplings(sizes, resamples) if np.sum(sizes) <= 1000 else _resamplings(sizes, resamples)
    for index, batch, first, second in drawn:
        a, b = pairs[index]
        order = np.argsort(a)
        places = [np.searchsorted(a[order], b, side) for side in _SIDES]
        lower = np.pad(first[:, order].cumsum(axis=1), ((0, 0), (1, 0)))
        means[batch] += sum((lower[:, each] * second).sum(axis=1) for each in places) / (2 * len(pairs))
    return np.quantile(means, [0.025, 0.975])


def effects(runs: pd.DataFrame, pairs: Iterable[tuple[str, str]], floor: float | None = None) -> pd.DataFrame:
    """For each (algorithm, rival): the mean win chance over the functions, its interval, and a Holm-corrected test."""
    cells = _Cells(runs, floor)
    rows = []
    for algorithm, rival in pairs:
        paired = list(cells.paired(algorithm, rival).values())
        if not paired:
            continue
        chance = np.mean([win_chance(a, b) for a, b in paired])
        rows.append((algorithm, rival, chance, *_chance_interval(paired), stratified_p(paired)))
    table = pd.DataFrame(rows, columns=["algorithm", "rival", "win_chance", "low", "high", "p"])
    table["p_holm"] = holm(table.p)
    return table.assign(outcome=outcomes(table.win_chance, table.p_holm))
