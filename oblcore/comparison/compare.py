"""`compare`: several methods on several problems, at equal cost."""

import itertools
import math
import os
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
SOURCE_COLUMNS = ["file", "sheet", "layout", "runs", "algorithm_from", "function_from", "dim_from"]


class Comparison:
    """The result of `compare` or `read_results`. It works on errors, or on values where a minimum is unknown.

    `runs` has one row per run: function, dim, algorithm, run, value, error, evaluations. In tables and figures, a
    function that was run in several dimensions is a row for each, such as `F1 (D=30)`.
    `sources` has a row per file or sheet that was read: its layout, its runs, and where their labels came from.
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
        self._unlabelled, self._results = results, joining.by_dimension(results)
        self._budget, self._floor, self._notes = budget, floor, list(notes)
        self._sources = [path.absolute() for path in sources]

    @cached_property
    def warnings(self) -> list[str]:
        """What was assumed in reading the files, and what a reviewer would catch in the runs."""
        return [*self._notes, *pitfalls.found_in(self._results.runs, self._floor)]

    @cached_property
    def summary(self) -> pd.DataFrame:
        """Best, median, mean, worst and standard deviation, for each function and algorithm."""
        names = ["best", "median", "mean", "worst", "std"]
        columns = {name: statistics.by_cell(self._results.runs, name, self._floor).stack() for name in names}
        return pd.DataFrame(columns).dropna(subset="best")

    @cached_property
    def ranks(self) -> pd.Series:
        """The mean rank of each algorithm's median; 1 is best."""
        return statistics.mean_ranks(self._results.runs, self._floor)

    @cached_property
    def tests(self) -> pd.DataFrame:
        """A rank-sum test for each pair of algorithms on each function, with Holm's correction over all the rows."""
        runs, pairs = self._results.runs, list(itertools.combinations(self._results.algorithms, 2)) or [("", "")]
        table = pd.concat([statistics.duels(runs, *pair, self._floor) for pair in pairs], ignore_index=True)
        table["p_holm"] = statistics.holm(table.p)
        table["outcome"] = statistics.outcomes(table.win_chance, table.p_holm)
        _warn(pitfalls.powerless(runs, table, len(table)), stacklevel=4)
        return table.drop(columns="uncorrected")

    def effects(self, pairs: Iterable[tuple[str, str]] | None = None) -> pd.DataFrame:
        """For each (algorithm, rival), by default all: the chance to win, its 95% interval, a Holm-corrected test."""
        pairs = itertools.combinations(self._results.algorithms, 2) if pairs is None else pairs
        known = [(self._algorithm(first), self._algorithm(second)) for first, second in pairs]
        table = statistics.effects(self._results.runs, known, self._floor)
        _warn(pitfalls.powerless(self._results.runs, table, len(table)))
        return table

    def best_point(self, function: str, algorithm: str, run: int | None = None) -> Array:
        """The best point of one run, by default of the best run."""
        cell = self._chosen([function]).where(algorithm=self._algorithm(algorithm))
        runs = (cell if run is None else cell.where(run=run)).runs
        if runs.empty:
            raise ValueError(f"{algorithm} has no run {run or 1} on {function}; the table `runs` lists them.")
        record = cell.records[statistics.scores(runs).idxmin()]
        if "x" not in record:
            raise ValueError(f"The runs of {algorithm} were read from files; only `compare` keeps points.")
        return np.array(record["x"])

    def error_ratio(self, baseline: "Comparison") -> pd.Series:
        """Per algorithm, the geometric mean over the functions of its mean error here over that in the baseline.

        Errors are floored at 1e-8. With shifted problems here and centred ones there, this is Kůdela's centre bias.
        """
        sides = self._with_errors("error_ratio"), baseline._with_errors("error_ratio")
        here, there = (statistics.by_cell(side.runs, floor=statistics.SOLVED) for side in sides)
        if set(here.index) != set(there.index):
            raise ValueError("error_ratio needs the same function labels on both sides, and problems with an f_opt.")
        return np.exp(np.log(here / there.reindex_like(here)).mean()).rename("error ratio")

    def join(self, *others: "Comparison") -> "Comparison":
        """These runs and the others' together. Functions match by label and dimension.

        Different problems under one label are refused. Further runs of a method, from another seed, are pooled.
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

    def mean_table(self) -> pd.DataFrame:
        """As papers print it: for each function, rows of the mean, the standard deviation and the mean's rank."""
        return tables.means(self._results.runs, self._floor).data

    def rank_sums(self, reference: str | None = None) -> pd.DataFrame:
        """A rank-sum test of `reference`, by default the first algorithm, against each other one on each function.

        `uncorrected` is the outcome at 5%; `outcome` is that after Holm's correction over the functions.
        """
        table = statistics.against(self._results.runs, self._algorithm(reference), self._floor)
        _warn(pitfalls.unmarked(self._results.runs, table))
        return table

    def marks(self, reference: str | None = None) -> pd.DataFrame:
        """`rank_sums` as papers print it, with the totals: + where `reference` is better, − where it is worse."""
        return tables.marks(self.rank_sums(reference), self._results.functions).text

    def friedman(self, reference: str | None = None) -> Friedman:
        """Friedman's test on the ranks of the means, with Nemenyi's post-hoc test and Holm's against `reference`."""
        ranks = statistics.ranks(self._results.runs, "mean", self._floor)
        return Friedman.of_ranks(ranks, self._algorithm(reference))

    def save(self, folder: str | os.PathLike[str], reference: str | None = None, progress: bool = False) -> Path:
        """Write a paper's tables and figures, as `oblcore report` does. Returns the path of `index.html`."""
        writer = report.ReportFolder(self._results, self._floor, self._algorithm(reference), self._styles, progress)
        page, added = writer.write(
            Path(folder).expanduser(), self.warnings, self._sources, report.reading(self.runs, self.sources)
        )
        _warn(added)
        return page

    def to_markdown(self) -> str:
        """The summary as a Markdown table."""
        return markdown(tables.summary_text(self.summary), escape=True)

    def to_latex(self) -> str:
        """The summary as a LaTeX `tabular`, which needs no package."""
        return latex.tabular(tables.summary_text(self.summary))

    def plot_convergence(self, functions: Iterable[str] | None = None) -> Figure:
        """The median best error against evaluations, with its quartiles; one panel per function."""
        panels, left_out = plots.with_curves(self._chosen(functions))
        if not panels:
            raise ValueError("The files have final results only, and no convergence curves.")
        _warn(left_out)
        return plots.convergence(panels, self._styles, self._floor)

    def plot_boxes(self, functions: Iterable[str] | None = None) -> Figure:
        """Box plots of the final errors; one panel per function."""
        return plots.boxes(self._chosen(functions), self._floor, self._styles)

    def plot_critical_difference(self) -> Figure:
        """Friedman's mean ranks; a bar joins algorithms that Nemenyi's test cannot tell apart."""
        return plots.critical_difference(self.friedman(), self._styles)

    def plot_ranks(self) -> Figure:
        """A bar for the mean rank of each algorithm."""
        return plots.ranks(self.ranks, self._styles)

    def plot_targets(self) -> Figure:
        """The share reached of 51 target errors from 100 to 1e-8, against evaluations."""
        results = self._with_errors("plot_targets")
        if not all("evaluations" in results.records[index].get("curve", ()) for index in results.runs.index):
            raise ValueError("plot_targets needs every run's curve against evaluations, and the files lack some.")
        figure, (ax,) = style.sheet(1, size=(7, 4))
        styles = {name: self._styles[name] for name in results.algorithms}
        plots.draw_targets(ax, results, self._budget or results.extent()[1], styles)
        return style.legend_below(figure)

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
            _warn(
                [f"{purpose} leaves out {pitfalls.abridged(unknown)}, whose minimum is unknown: {remedy}."],
                stacklevel=4,
            )
        return self._results.where(function=known)


def _warn(messages: Iterable[str], stacklevel: int = 3) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=stacklevel)


def _known(kind: str, name: str, names: list[str]) -> str:
    return name if name in names else lookup(kind, name, names)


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


@our_spelling
def compare(
    methods: Any,
    problems: Any,
    *,
    runs: int,
    max_evals: float,
    rng: Any = None,
    workers: int = 1,
    dim: int | None = None,
    shift: Any = None,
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
    An exception carries the finished runs as `.comparison`, and the run that it ended as `.result`.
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

    count, budget = checks.whole_number("runs", runs, most=MAX_RUNS), checks.whole_number("max_evals", max_evals)
    floor = None if target_error is None else checks.real_number("target_error", target_error)
    shares: Any = tuple(shift) if isinstance(shift, list | np.ndarray) and np.ndim(shift) else shift  # tasks are hashed
    chosen, seed, rows, tasks = _labelled("methods", methods, _method), _master_seed(rng), [], []
    posed = _labelled("problems", problems, read_problem)
    if floor is not None and (unknown := [label for label, (_, built) in posed.items() if built.f_opt is None]):
        names = pitfalls.abridged(unknown)
        _warn([f"target_error is ignored on {names}, whose minimum is unknown: give Problem an f_opt."])
    tests = math.comb(len(chosen), 2) * len(posed)
    _warn(pitfalls.too_few_runs([(count, count)] if tests else [], tests))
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
