"""`compare`: several methods on several problems, at equal cost."""

from __future__ import annotations

import itertools
import math
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, cast

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..engine import checks
from ..engine.compiled import Array
from ..engine.hints import MethodSpec, ProblemSpec, SeedLike, Several, ShiftLike
from ..engine.names import lookup, our_spelling
from ..experiments.protocol import Row
from ..experiments.results import Results
from ..experiments.runner import compute
from ..experiments.task import Task
from ..methods import Method, configured, name_of, resolve
from ..problems import Problem, bbob, dimension, full_name, problem
from . import joining, pitfalls, plots, provenance, report, statistics, style, tables
from .friedman import Friedman
from .writers import latex
from .writers.text import escaped, markdown

MAX_RUNS = 10_000
COLUMNS = ["function", "dim", "algorithm", "run", "value", "error", "evaluations"]
SOURCE_COLUMNS = ["file", "sheet", "layout", "runs", "algorithm_from", "function_from", "dim_from", "reading"]

# Tiny errors underflow in sums, tests and axes, harmlessly. A caller's `np.seterr` must not make that an exception.
numpy_defaults = np.errstate(divide="warn", over="warn", under="ignore", invalid="warn")


class Comparison:
    """The runs of several algorithms on several functions, with their tables, tests and figures.

    `compare`, `read_results` and `rerun` return one. It works on errors, or on values where a minimum is unknown.
    In tables and figures, a function that was run in several dimensions is a row for each, such as `F1 (D=30)`.

    Attributes
    ----------
    runs : DataFrame
        One row per run: function, dim, algorithm, run, value, error, evaluations.
    sources : DataFrame
        One row per file or sheet that was read: its layout, its runs, where their labels came from, and whether
        its `reading` was recognised or guessed.

    Examples
    --------
    >>> import oblcore
    >>> comparison = oblcore.compare(["gwo", "random"], "classic/F1", dim=5, runs=6, max_evals=1000, rng=1)
    >>> print(comparison.marks("gwo").loc["classic/F1", "random"])
    +
    >>> comparison.ranks.to_dict()
    {'gwo': 1.0, 'random': 2.0}
    """

    sources = pd.DataFrame(columns=SOURCE_COLUMNS)  # for one that an earlier release pickled

    def __init__(
        self,
        results: Results,
        budget: int | None,
        floor: float | None,
        notes: Sequence[str] = (),
        sources: Sequence[Path] = (),
        how_read: pd.DataFrame | None = None,
    ) -> None:
        self.sources = pd.DataFrame(columns=SOURCE_COLUMNS) if how_read is None else how_read
        self.runs = results.runs[COLUMNS]
        self._unlabelled = results
        self._results = joining.by_dimension(results)
        self._budget = budget
        self._floor = floor
        self._notes = list(notes)
        self._sources = [path.absolute() for path in sources]

    @cached_property
    @numpy_defaults
    def warnings(self) -> list[str]:
        """What was assumed in reading the files, and what a reviewer would catch in the runs."""
        return [*self._notes, *pitfalls.found_in(self._results.runs, self._floor)]

    @cached_property
    @numpy_defaults
    def summary(self) -> pd.DataFrame:
        """Best, median, mean, worst and standard deviation, for each function and algorithm."""
        names = ["best", "median", "mean", "worst", "std"]
        columns = {name: statistics.by_cell(self._results.runs, name, self._floor).stack() for name in names}
        return pd.DataFrame(columns).dropna(subset="best")

    @cached_property
    @numpy_defaults
    def ranks(self) -> pd.Series:
        """The mean rank of each algorithm's median; 1 is best."""
        return statistics.mean_ranks(self._results.runs, self._floor)

    @cached_property
    @numpy_defaults
    def tests(self) -> pd.DataFrame:
        """A rank-sum test for each pair of algorithms on each function, with Holm's correction over all the rows."""
        runs = self._results.runs
        pairs = list(itertools.combinations(self._results.algorithms, 2)) or [("", "")]  # one algorithm: no rows
        table = pd.concat([statistics.duels(runs, *pair, self._floor) for pair in pairs], ignore_index=True)
        table["p_holm"] = statistics.holm(table.p)
        table["outcome"] = statistics.outcomes(table.win_chance, table.p_holm)
        _warn(pitfalls.powerless(runs, table, len(table)))
        return table.drop(columns="uncorrected")

    @numpy_defaults
    def effects(self, pairs: Iterable[tuple[str, str]] | None = None) -> pd.DataFrame:
        """How often one algorithm's run beats another's, over all the functions.

        Parameters
        ----------
        pairs : iterable of (str, str), optional
            Each is an algorithm and its rival. By default, all pairs.

        Returns
        -------
        DataFrame
            For each pair: the `win_chance`, its 95% interval (`low`, `high`), van Elteren's `p`, and the `outcome`
            after Holm's correction over the pairs.
        """
        pairs = itertools.combinations(self._results.algorithms, 2) if pairs is None else pairs
        known = [(self._algorithm(first), self._algorithm(second)) for first, second in pairs]
        table = statistics.effects(self._results.runs, known, self._floor)
        _warn(pitfalls.powerless(self._results.runs, table, len(table)))
        return table

    def best_point(self, function: str, algorithm: str, run: int | None = None) -> Array:
        """The best point of one run. Runs that were read from files have none.

        Parameters
        ----------
        function, algorithm : str
            Their labels, as in `runs`.
        run : int, optional
            The run's number, from 1. By default, the best run.

        Returns
        -------
        ndarray
        """
        cell = self._chosen([function]).where(algorithm=self._algorithm(algorithm))
        runs = (cell if run is None else cell.where(run=run)).runs
        if runs.empty:
            raise ValueError(f"{algorithm} has no run {run or 1} on {function}; the table `runs` lists them.")
        record = cell.records[statistics.scores(runs).idxmin()]
        if "x" not in record:
            raise ValueError(f"The runs of {algorithm} were read from files; only `compare` keeps points.")
        return np.array(record["x"])

    @numpy_defaults
    def error_ratio(self, baseline: Comparison) -> pd.Series:
        """Per algorithm, the geometric mean over the functions of its mean error here over that in the baseline.

        Errors are floored at 1e-8. With shifted problems here and centred ones there, this is Kůdela's centre bias.

        Parameters
        ----------
        baseline : Comparison
            The same algorithms, on functions with the same labels.

        Returns
        -------
        Series
        """
        sides = self._with_errors("error_ratio"), baseline._with_errors("error_ratio")
        here, there = (statistics.by_cell(side.runs, floor=statistics.SOLVED) for side in sides)
        if set(here.index) != set(there.index):
            raise ValueError("error_ratio needs the same function labels on both sides, and problems with an f_opt.")
        return np.exp(np.log(here / there.reindex_like(here)).mean()).rename("error ratio")

    @numpy_defaults
    def join(self, *others: Comparison) -> Comparison:
        """These runs and the others' together. Functions match by label and dimension.

        Different problems under one label are refused. Further runs of a method, from another seed, are pooled.

        Parameters
        ----------
        *others : Comparison
            From `compare` or `read_results`.

        Returns
        -------
        Comparison
            A new one; the parts stay as they are.
        """
        if not all(isinstance(other, Comparison) for other in others):
            raise TypeError("join takes what compare or read_results returns; read files with read_results first.")
        parts = [self, *others]
        results, assumed = joining.joined([part._unlabelled for part in parts])
        joined = Comparison(
            results,
            None,
            max((part._floor for part in parts if part._floor is not None), default=None),
            [*(note for part in parts for note in part._notes), *assumed],
            [path for part in parts for path in part._sources],
            pd.concat([part.sources for part in parts if len(part.sources)] or [self.sources], ignore_index=True),
        )
        _warn(message for message in joined.warnings if not any(message in part.warnings for part in parts))
        return joined

    @numpy_defaults
    def mean_table(self) -> pd.DataFrame:
        """As papers print it: for each function, rows of the mean, the standard deviation and the mean's rank."""
        return tables.means(self._results.runs, self._floor).data

    @numpy_defaults
    def rank_sums(self, reference: str | None = None) -> pd.DataFrame:
        """A rank-sum test of one algorithm against each other one, on each function.

        Parameters
        ----------
        reference : str, optional
            The algorithm that the others are tested against. By default, the first.

        Returns
        -------
        DataFrame
            `uncorrected` is the outcome at 5%; `outcome` is that after Holm's correction over the functions.
        """
        table = statistics.against(self._results.runs, self._algorithm(reference), self._floor)
        _warn(pitfalls.unmarked(self._results.runs, table))
        return table

    def marks(self, reference: str | None = None) -> pd.DataFrame:
        """`rank_sums` as papers print it.

        Parameters
        ----------
        reference : str, optional
            The algorithm that the others are tested against. By default, the first.

        Returns
        -------
        DataFrame
            + where the reference is better, − where it is worse, and two rows of totals. The minus sign (U+2212)
            is printed as a hyphen, which every terminal can show.
        """
        return tables.Marks(tables.marks(self.rank_sums(reference), self._results.functions).text)

    @numpy_defaults
    def friedman(self, reference: str | None = None) -> Friedman:
        """Friedman's test on the ranks of the means, with Nemenyi's and Holm's post-hoc tests.

        Parameters
        ----------
        reference : str, optional
            The algorithm that the others are tested against. By default, the first.

        Returns
        -------
        Friedman
            With `table`, `statistic`, `p`, `critical_difference` and `nemenyi`.
        """
        ranks = statistics.ranks(self._results.runs, "mean", self._floor)
        return Friedman.of_ranks(ranks, self._algorithm(reference))

    @numpy_defaults
    def save(self, folder: str | os.PathLike[str], reference: str | None = None, progress: bool = False) -> Path:
        """Write a paper's tables and figures, as `oblcore report` does.

        Parameters
        ----------
        folder : str or path
            An earlier report there is replaced; no other file is overwritten.
        reference : str, optional
            The algorithm that the others are tested against. By default, the first.
        progress : bool
            Print each step.

        Returns
        -------
        Path
            Of `index.html`, which shows everything.
        """
        writer = report.ReportFolder(self._results, self._floor, self._algorithm(reference), self._styles, progress)
        found = report.reading(self.runs, self.sources)
        page, added = writer.write(Path(folder).expanduser(), self.warnings, self._sources, found)
        _warn(added)
        return page

    @numpy_defaults
    def to_markdown(self) -> str:
        """The summary as a Markdown table."""
        return markdown(tables.summary_text(self.summary), escape=True)

    @numpy_defaults
    def to_latex(self) -> str:
        """The summary as a LaTeX `tabular`, which needs no package."""
        return latex.tabular(tables.summary_text(self.summary))

    @numpy_defaults
    def plot_convergence(self, functions: Iterable[str] | None = None) -> Figure:
        """The median best error against evaluations, with its quartiles; one panel per function."""
        panels, left_out = plots.with_curves(self._chosen(functions))
        if not panels:
            raise ValueError("The files have final results only, and no convergence curves.")
        _warn(left_out)
        return plots.convergence(panels, self._styles, self._floor)

    @numpy_defaults
    def plot_boxes(self, functions: Iterable[str] | None = None) -> Figure:
        """Box plots of the final errors; one panel per function."""
        return plots.boxes(self._chosen(functions), self._floor, self._styles)

    @numpy_defaults
    def plot_critical_difference(self) -> Figure:
        """Friedman's mean ranks; a bar joins algorithms that Nemenyi's test cannot tell apart."""
        return plots.critical_difference(self.friedman(), self._styles)

    @numpy_defaults
    def plot_ranks(self) -> Figure:
        """A bar for the mean rank of each algorithm."""
        return plots.ranks(self.ranks, self._styles)

    @numpy_defaults
    def plot_targets(self) -> Figure:
        """The share reached of 51 target errors from 100 to 1e-8, against evaluations."""
        results = self._with_errors("plot_targets")
        if not all("evaluations" in results.records[index].get("curve", ()) for index in results.runs.index):
            raise ValueError("plot_targets needs every run's curve against evaluations, and the files lack some.")
        figure, (ax,) = style.sheet(1, size=(7, 4))
        styles = {name: self._styles[name] for name in results.algorithms}
        plots.draw_targets(ax, results, self._budget or results.extent()[1], styles)
        return style.legend_below(figure)

    @numpy_defaults
    def __repr__(self) -> str:
        return f"{tables.summary_text(self.summary).to_string()}\n{pitfalls.what_is_shown(self._results.runs)}"

    def _repr_markdown_(self) -> str:
        note = escaped(pitfalls.what_is_shown(self._results.runs))
        return f"{self.to_markdown()}\n\n{note}"

    @cached_property
    def _styles(self) -> style.Styles:
        runs = self._results.runs
        theirs = set(runs.algorithm[runs.holds.notna()].unique()) if "holds" in runs else set()
        return style.line_styles(self._results.algorithms, theirs)

    def _algorithm(self, name: str | None) -> str:
        names = self._results.algorithms
        return names[0] if name is None else _known("algorithm", name, names)

    def _chosen(self, functions: Iterable[str] | None) -> Results:
        if functions is None:
            return self._results
        wanted = [functions] if isinstance(functions, str) else functions
        return self._results.where(function=[_known("function", name, self._results.functions) for name in wanted])

    def _with_errors(self, purpose: str) -> Results:
        """The functions whose minimum is known."""
        unknown = pitfalls.without_minimum(self._results.runs)
        known = [function for function in self._results.functions if function not in unknown]
        remedy = "give Problem an f_opt, or read_results a suite or an f_opt"
        if not known:
            raise ValueError(f"{purpose} works on errors, so the problems need a known minimum: {remedy}.")
        if unknown:
            _warn([f"{purpose} leaves out {pitfalls.abridged(unknown)}, whose minimum is unknown: {remedy}."])
        return self._results.where(function=known)


def _warn(messages: Iterable[str]) -> None:
    """At the user's line, however many of our frames and of decorators' lie between."""
    frame = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(("oblcore.", "numpy.", "functools")):
        frame = frame.f_back
        level += 1
    for message in messages:
        warnings.warn(message, stacklevel=level)


def _known(kind: str, name: str, names: list[str]) -> str:
    return name if name in names else lookup(kind, name, names)


def _labelled(kind: str, entries: Any, read: Callable[[Any], tuple[str, Any]]) -> dict[str, Any]:
    """Entries come alone, in a list, or in a dict that gives their labels."""
    if isinstance(entries, Mapping):
        pairs = [(str(label), read(entry)[1]) for label, entry in entries.items()]
    elif isinstance(entries, str) or callable(entries):
        pairs = [read(entries)]
    else:
        pairs = [read(entry) for entry in entries]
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


def _master_seed(rng: SeedLike) -> int:
    if isinstance(rng, int | np.integer) and rng >= 0:
        return int(rng)
    return int(np.random.default_rng(rng).integers(2**63))


@our_spelling
def compare(
    methods: Several[MethodSpec],
    problems: Several[ProblemSpec],
    *,
    runs: int,
    max_evals: float,
    rng: SeedLike = None,
    workers: int = 1,
    dim: int | None = None,
    shift: ShiftLike = None,
    target_error: float | None = None,
    cache: str | os.PathLike[str] | None = None,
    progress: bool = False,
) -> Comparison:
    """Run every method `runs` times on every problem, at equal cost.

    An exception carries the finished runs as `.comparison`, and the run that it ended as `.result`.

    Parameters
    ----------
    methods : method, list or dict
        Each is a name from `METHODS`, a function, or a pair (method, options). A dict's keys are their labels.
    problems : problem, list or dict
        Each is a name such as "cec2017/F5", a `Problem`, or a pair (function, bounds). A dict's keys are their labels.
    runs : int
        Per method and problem. Run n of a named `bbob` function uses instance n.
    max_evals : int
        The points that each run may evaluate.
    rng : int or Generator, optional
        The master seed, from which each run's own is derived.
    workers : int
        The number of processes; -1 uses all cores. The results do not depend on it.
    dim : int, optional
        The number of variables, for problems given by name.
    shift : float, sequence or str, optional
        Moves the optimum of problems given by name, as in `problem`.
    target_error : float, optional
        A run stops at this error, and all errors below it count as equal.
    cache : str or path, optional
        A folder that keeps finished runs. Your own methods, operators and problems are never cached.
    progress : bool
        Show a progress bar.

    Returns
    -------
    Comparison
        The runs, with their tables, tests and figures.

    Examples
    --------
    >>> import oblcore
    >>> methods = {"CODE": "code", "control": ("code", {"operator": "uniform"})}
    >>> comparison = oblcore.compare(methods, "classic/F9", dim=5, runs=5, max_evals=500, rng=1)
    >>> comparison.runs.groupby("algorithm").size().to_dict()
    {'CODE': 5, 'control': 5}
    """

    def read_problem(entry: Any) -> tuple[str, tuple[str | Problem, Problem]]:
        if isinstance(entry, str):
            name = full_name(entry)
            if name.startswith("bbob/") and ":" not in name and count > bbob.INSTANCES:
                raise ValueError(
                    f"Run n of {name} uses instance n, and there are {bbob.INSTANCES}; got runs={count}. "
                    f"Ask for fewer runs, or fix the instance, as in '{name}:1'."
                )
            built = problem(name, dimension(name, dim, fixed_wins=True), shift=shift)
            return built.name, (name, built)
        entry = Problem(*entry) if isinstance(entry, tuple) and len(entry) == 2 else entry
        if not isinstance(entry, Problem):
            raise TypeError(f"A problem is a name, an oblcore.Problem or a pair (function, bounds); got {entry!r}.")
        if shift is not None:
            raise ValueError(f"shift applies to problems given by name; shift {entry.name} where you define it.")
        return entry.name, (entry, entry)

    count = checks.whole_number("runs", runs, most=MAX_RUNS)
    budget = checks.whole_number("max_evals", max_evals)
    floor = None if target_error is None else checks.real_number("target_error", target_error)
    shares: Any = tuple(shift) if isinstance(shift, list | np.ndarray) and np.ndim(shift) else shift  # tasks are hashed
    chosen = _labelled("methods", methods, _method)
    seed = _master_seed(rng)
    posed = _labelled("problems", problems, read_problem)
    unknown = [label for label, (_, built) in posed.items() if built.f_opt is None]
    if floor is not None and unknown:
        names = pitfalls.abridged(unknown)
        _warn([f"target_error is ignored on {names}, whose minimum is unknown: give Problem an f_opt."])
    tests = math.comb(len(chosen), 2) * len(posed)
    _warn(pitfalls.too_few_runs([(count, count)] if tests else [], tests))

    rows = []
    tasks = []
    facts = []
    for function, (source, built) in posed.items():
        posing = provenance.of_problem(built, by_run=isinstance(source, str))
        for (algorithm, (method, options)), run in itertools.product(chosen.items(), range(1, count + 1)):
            rows.append(Row("", function, built.dim, algorithm, run))
            tasks.append(Task(source, built.dim, method, options, seed, run, budget, None, shares, floor))
            facts.append((posing, provenance.of_method(tasks[-1]), f"{seed}/{run}"))

    def comparison(records: Sequence[Any]) -> Comparison | None:
        done = [place for place, record in enumerate(records) if record]
        results = Results.of([rows[place] for place in done], [records[place] for place in done])
        runs = results.runs.join(pd.DataFrame([facts[place] for place in done], columns=["posed", "made", "seed"]))
        return Comparison(Results(runs, results.records), budget, floor) if done else None

    folder = None if cache is None else Path(cache)
    try:
        records = compute(tasks, folder=folder, workers=workers, progress="compare" if progress else "")
    except BaseException as error:
        vars(error)["comparison"] = comparison(vars(error).pop("records", ()))
        raise
    _warn(dict.fromkeys(message for record in records for message in record.get("warnings", ())))
    return cast(Comparison, comparison(records))
