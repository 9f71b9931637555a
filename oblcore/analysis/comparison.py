"""`compare`: several methods on several problems, at equal cost."""

import itertools
import os
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .. import checks
from ..experiments.protocol import Row
from ..experiments.results import Results
from ..experiments.runner import compute
from ..experiments.task import Task
from ..methods import Method, configured, name_of, resolve
from ..names import lookup
from ..problems import Problem, dimension, full_name, problem
from . import plots, statistics, style, tables

MAX_RUNS = 10_000


class Comparison:
    """The result of `compare`. It works on errors, or on values where a problem's minimum is unknown.

    `runs` has one row per run: function, dim, algorithm, run, value, error, evaluations.
    """

    def __init__(self, results: Results, budget: int, floor: float | None) -> None:
        self.runs = results.runs.drop(columns="experiment")
        self._results, self._budget, self._floor = results, budget, floor

    @cached_property
    def summary(self) -> pd.DataFrame:
        """Best, median, mean, worst and standard deviation, for each function and algorithm."""
        names = ["best", "median", "mean", "worst", "std"]
        columns = {name: statistics.by_cell(self.runs, name, self._floor).stack() for name in names}
        return pd.DataFrame(columns)

    @cached_property
    def ranks(self) -> pd.Series:
        """The mean rank of each algorithm's median; 1 is best."""
        return statistics.mean_ranks(self.runs, self._floor)

    @cached_property
    def tests(self) -> pd.DataFrame:
        """A rank-sum test for each pair of algorithms on each function, with Holm's correction over all the rows."""
        pairs = list(itertools.combinations(self._results.algorithms, 2)) or [("", "")]
        table = pd.concat([statistics.duels(self.runs, *pair, self._floor) for pair in pairs], ignore_index=True)
        table["p_holm"] = statistics.holm(table.p)
        return table.assign(outcome=statistics.outcomes(table.win_chance, table.p_holm)).drop(columns="uncorrected")

    def effects(self, pairs: Iterable[tuple[str, str]] | None = None) -> pd.DataFrame:
        """For each (algorithm, rival), by default all: the chance to win, its 95% interval, a Holm-corrected test."""
        names = self._results.algorithms
        pairs = itertools.combinations(names, 2) if pairs is None else pairs
        known = [tuple(name if name in names else lookup("algorithm", name, names) for name in pair) for pair in pairs]
        return statistics.effects(self.runs, [(first, second) for first, second in known], self._floor)

    def error_ratio(self, baseline: "Comparison") -> pd.Series:
        """Per algorithm, the geometric mean over the functions of its mean error here over that in the baseline.

        Errors are floored at 1e-8. With shifted problems here and centred ones there, this is Kůdela's centre bias.
        """
        here, there = (statistics.by_cell(each.runs, floor=statistics.SOLVED) for each in (self, baseline))
        if set(here.index) != set(there.index) or self.runs.error.isna().all() or baseline.runs.error.isna().all():
            raise ValueError("error_ratio needs the same function labels on both sides, and problems with an f_opt.")
        return np.exp(np.log(here / there.reindex_like(here)).mean()).rename("error ratio")

    def to_markdown(self) -> str:
        return tables.markdown(self.summary, escape=True)

    def to_latex(self) -> str:
        return tables.latex(self.summary)

    def plot_convergence(self) -> Figure:
        """The median best error against evaluations, with its quartiles; one panel per function."""
        return plots.convergence(self._results)

    def plot_ranks(self) -> Figure:
        return plots.ranks(self.ranks)

    def plot_targets(self) -> Figure:
        """The share reached of 51 target errors from 100 to 1e-8, against evaluations."""
        if self.runs.error.isna().all():
            raise ValueError("Targets are errors, so the problems need a known minimum: give Problem an f_opt.")
        figure, (ax,) = style.sheet(1, size=(7, 4))
        plots.draw_targets(ax, self._results, self._budget)
        return style.legend_below(figure)

    def __repr__(self) -> str:
        return self.summary.to_string(float_format=tables.number)

    def _repr_markdown_(self) -> str:
        return self.to_markdown()


def _labelled(kind: str, entries: Any, read: Callable[[Any], tuple[str, Any]]) -> dict[str, Any]:
    """Entries come alone, in a list, or in a dict that gives their labels."""
    if isinstance(entries, Mapping):
        pairs = [(str(label), read(entry)[1]) for label, entry in entries.items()]
    else:
        pairs = [read(entry) for entry in ([entries] if isinstance(entries, str) or callable(entries) else entries)]
    labels = [label for label, _ in pairs]
    if not labels:
        raise ValueError(f"There are no {kind} to compare; give at least one.")
    for label in labels:
        if labels.count(label) > 1:
            raise ValueError(f"Two {kind} are called {label!r}. Give the {kind} as a dict, with a label for each.")
    return dict(pairs)


def _method(entry: Any) -> tuple[str, tuple[Method, dict[str, Any]]]:
    function, options = resolve(*entry) if isinstance(entry, tuple) else resolve(entry)
    configured(function, options)
    settings = ", ".join(f"{key}={name_of(value) if callable(value) else value}" for key, value in options.items())
    return name_of(function) + (f" ({settings})" if settings else ""), (function, options)


def _master_seed(rng: Any) -> int:
    if isinstance(rng, int | np.integer) and rng >= 0:
        return int(rng)
    return int(np.random.default_rng(rng).integers(2**63))


def compare(
    methods: Any,
    problems: Any,
    *,
    runs: int,
    max_evals: float,
    rng: Any = None,
    workers: int = 1,
    dim: int | None = None,
    shift: float | None = None,
    target_error: float | None = None,
    cache: str | os.PathLike[str] | None = None,
    progress: bool = False,
) -> Comparison:
    """Run every method `runs` times on every problem.

    A method is a name, a function, or a pair (method, options). A problem is a name, a `Problem`, or a pair
    (function, bounds). Give either in a list, or in a dict to choose their labels. `dim` and `shift` apply to the
    problems given by name; run n of a named `bbob` function uses instance n. `workers=-1` uses all cores.
    With `target_error`, a run stops at that error, and all errors below it count as equal.
    `cache` is a folder that keeps finished runs. Your own methods, operators and problems are never cached.
    """

    def read_problem(entry: Any) -> tuple[str, tuple[str | Problem, int]]:
        if isinstance(entry, str):
            size = dimension(entry, dim, fixed_wins=True)
            return problem(entry, size, shift=shift).name, (full_name(entry), size)
        entry = Problem(*entry) if isinstance(entry, tuple) and len(entry) == 2 else entry
        if not isinstance(entry, Problem):
            raise TypeError(f"A problem is a name, an oblcore.Problem or a pair (function, bounds); got {entry!r}.")
        if shift is not None:
            raise ValueError(f"shift applies to problems given by name; shift {entry.name} where you define it.")
        return entry.name, (entry, entry.dim)

    count, budget = checks.whole_number("runs", runs, most=MAX_RUNS), checks.whole_number("max_evals", max_evals)
    floor = None if target_error is None else checks.real_number("target_error", target_error)
    chosen, seed, rows, tasks = _labelled("methods", methods, _method), _master_seed(rng), [], []
    for function, (source, size) in _labelled("problems", problems, read_problem).items():
        for (algorithm, (method, options)), run in itertools.product(chosen.items(), range(1, count + 1)):
            rows.append(Row("", function, size, algorithm, run))
            tasks.append(Task(source, size, method, options, seed, run, budget, None, shift, floor))
    folder = None if cache is None else Path(cache)
    records = compute(tasks, folder=folder, workers=workers, progress="compare" if progress else "")
    return Comparison(Results.of(rows, records), budget, floor)
