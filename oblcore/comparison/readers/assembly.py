"""The runs of all files as one table: selected, numbered, and with their errors."""

import re
from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import pandas as pd

from ...engine.names import lookup
from ...experiments.results import Results
from ...problems import SUITES, dimension, full_name, problem
from ..pitfalls import abridged
from ..provenance import doubts
from .naming import PATTERN
from .options import Options, argument
from .vocabulary import LABELS, function_label

_DEFAULTS = {"experiment": "", "holds": ""} | dict.fromkeys(["dim", "run", "error", "evaluations", "curve"], np.nan)
_HOLDS = argument("holds", "'values' or 'errors'")


def _note(rows: pd.DataFrame, message: str, options: Options) -> None:
    for source in rows.source.unique():
        options.note(source, message)


def _cells(rows: pd.DataFrame) -> str:
    return abridged(f"{a} on {f}" for a, f in rows[["algorithm", "function"]].drop_duplicates().to_numpy())


def check_falling(runs: pd.DataFrame, options: Options) -> None:
    """Independent runs rise as often as they fall. Over n of them, the difference has a variance of (n + 1) / 3."""
    change = np.sign(runs.groupby(["source", *LABELS], sort=False, dropna=False).value.diff())
    falls, rises, steps = (each.groupby(runs.source).sum() for each in (change < 0, change > 0, change.notna()))
    doubtful = falls.index[(falls - rises > 4 * np.sqrt((steps + 2) / 3)) & (falls > 3 * rises)]
    message = "The runs' results nearly always fall from one to the next. Unless they are sorted, they are checkpoints"
    remedy = f"name the column that counts the steps with {argument('columns', repr({'iteration': 'HEADING'}))}"
    _note(runs[runs.source.isin(doubtful)], f"{message}, and no runs: {remedy}, or add one.", options)


def check_means(runs: pd.DataFrame, options: Options) -> None:
    """Rows of statistics without a label: the last few results include the mean and deviation of those above them."""
    cells = runs.groupby(["source", *LABELS], sort=False, dropna=False)
    cell, from_end = cells.ngroup(), cells.cumcount(ascending=False)
    # A whole number, or a local minimum that several runs found, can be the mean by chance.
    level = ((runs.value - cells.value.transform("min")) / cells.value.transform("std")).round(4)
    rare = runs.value.where((runs.value % 1 > 0) & ~pd.concat([cell, level], axis=1).duplicated(keep=False))
    for count in range(1, 6):
        above = runs.value.where(from_end >= count).groupby(cell).transform
        statistics = pd.concat([above("mean"), above("std"), above("std", ddof=0)], axis=1, ignore_index=True)
        gaps = statistics.sub(rare, axis=0).abs().div(statistics[1], axis=0)
        gaps = gaps[(from_end < count) & (above("count") > 3)].groupby([runs.source, cell]).min()
        # By chance a gap is 0.1 deviations or more. It takes two of 0.001, or many below 0.03.
        scores = np.log10(gaps.clip(0.001, 1) / 0.03).groupby(level=0).sum()
        doubtful = scores.index[scores[0] + scores[[1, 2]].min(axis=1).clip(upper=0) < -2.9]
        message = "One of the last results is the mean of those above it. If it is no run, remove the statistics."
        _note(runs[runs.source.isin(doubtful)], message, options)


def selected(tables: list[pd.DataFrame], dim: int | None, experiment: str | None, options: Options) -> pd.DataFrame:
    runs = pd.concat(tables, ignore_index=True)
    runs = runs.assign(**{column: default for column, default in _DEFAULTS.items() if column not in runs})
    runs = runs.fillna({"experiment": "", "holds": ""})
    if experiment is not None:
        names = [name for name in runs.experiment.unique() if name]
        chosen = experiment if experiment in names else lookup("experiment", experiment, names)
        runs = runs[runs.experiment.isin([chosen, ""])]
    if dim is not None:
        if not (runs.dim.isna() | (runs.dim == dim)).any():
            raise ValueError(f"No run has dim={dim}; the files have {abridged(map(int, runs.dim.unique()))}.")
        runs = runs[runs.dim.isna() | (runs.dim == dim)].assign(dim=dim)
    missing = runs[runs.value.isna()]
    if len(missing) == len(runs):
        raise ValueError(f"{abridged(runs.source.unique())}: No run has a result; every such cell is empty.")
    if len(missing):
        count = f"{len(missing):,} of {len(runs):,} runs"
        _note(missing, f"Missing results: {count} have no result, and are left out ({_cells(missing)}).", options)
    return runs[runs.value.notna()]


def numbered(runs: pd.DataFrame, options: Options) -> pd.DataFrame:
    """Each run once, with a number of its own."""
    cell = runs.groupby(list(LABELS), sort=False, dropna=False).ngroup()
    runs = runs.assign(cell=cell, written=runs.run.notna())
    runs["run"] = runs.run.fillna(runs.groupby(["cell", "source"], sort=False).cumcount() + 1)
    clashing = runs[runs.duplicated(["cell", "run"], keep=False)]
    if len(clashing):
        # Equal numbers are the same run only if a file numbers it, or if all runs are there twice: zeros are common.
        agree = clashing.groupby(["cell", "run"]).value.transform("nunique") == 1
        same = clashing[agree.groupby(clashing.cell).transform("all")].sort_values("curve", key=pd.isna, kind="stable")
        several = same.groupby("cell").run.transform("nunique") > 1
        same = same[several | same.written]
        copies = same[same.duplicated(["cell", "run"])]
        with_curve = same.curve.notna().groupby([same.cell, same.run]).transform("any")[copies.index]
        repeated = copies[copies.curve.notna() | ~with_curve]  # mealpy saves final results and curves apart
        _note(repeated, f"Duplicate runs, given twice, count once ({_cells(repeated)}).", options)
        runs = runs.drop(copies.index)
    clashing = runs[runs.duplicated(["cell", "run"], keep=False)]
    twice = clashing[clashing.written & clashing.duplicated(["cell", "run", "written"], keep=False)]
    if len(twice):
        raise ValueError(
            f"{abridged(twice.source.unique())}: Run {twice.run.iloc[0]:.0f} of {_cells(twice[:1])} is there twice, "
            "with different results. If a column tells the duplicate runs apart, name it with "
            f"{argument('columns', repr({'experiment': 'HEADING'}))}; else rename the algorithm or renumber its runs."
        )
    pooled = clashing[clashing.named_run.isna() | clashing.duplicated(["cell", "named_run"], keep=False)]
    _note(pooled, f"Runs from several files are pooled ({_cells(pooled)}). If they differ: {PATTERN}", options)
    again = runs.cell.isin(clashing.cell)
    return runs.assign(run=runs.run.mask(again, runs.groupby("cell").cumcount() + 1).astype(np.int64))


def in_suite(runs: pd.DataFrame, suite: str, options: Options) -> pd.DataFrame:
    """F7 becomes cec2017/F7, as `compare` calls it."""
    names = {}
    for label in runs.function.unique():
        number = re.match(rf"(?:{suite}[-_/ ]?)?(?:f|fun|func|function)[-_ ]?0*(\d\d??)(?:20\d\d)?(?!\d)", label, re.I)
        if not number or not 1 <= int(number[1]) <= SUITES[suite].COUNT:
            raise ValueError(
                f"{label!r} is none of {suite}'s F1 to F{SUITES[suite].COUNT}; leave out suite, or rename it."
            )
        names[label] = f"{suite}/F{number[1]}"
    if (
        suite == "cec2017"
        and {"cec2017/F2", "cec2017/F29"} <= {*names.values()}
        and "cec2017/F30" not in names.values()
    ):
        _note(runs, "F2 without F30 suggests CEC-2017's other numbering, whose F2 is our F3; if so, renumber.", options)
    return runs.assign(function=runs.function.map(names))


def _minimum(function: str, dim: float, f_opt: float | Mapping[str, float] | None) -> float:
    if isinstance(f_opt, Mapping):
        given = {function_label(str(label)): value for label, value in f_opt.items()}
        f_opt = given.get(function, given.get(function.rpartition("/")[2]))
    if f_opt is not None:
        return f_opt
    with suppress(ValueError):
        name = full_name(function) if "/" in function else ""
        # Elsewhere the minimum depends on the instance, or on a dimension that we do not know.
        if name and (":" in name or not name.startswith("bbob/")) and (name.startswith("cec") or not np.isnan(dim)):
            known = problem(name, dimension(name, None if name.startswith("cec") else int(dim), fixed_wins=True)).f_opt
            return np.nan if known is None else known
    return np.nan


def with_errors(
    runs: pd.DataFrame, holds: str | None, f_opt: float | Mapping[str, float] | None, options: Options
) -> pd.DataFrame:
    """`holds` becomes values, errors, or empty where nothing says which."""
    unsaid, official = runs.holds.isin(["", "official"]), runs.holds == "official"
    if holds or f_opt is not None:
        # With no file left in doubt, the caller can only mean a column such as `fitness`.
        kinds = runs.holds.mask(unsaid if unsaid.any() else runs.error.isna(), holds or "values")
    else:
        official &= ~(runs.holds == "").groupby([runs.function, runs.dim], dropna=False).transform("any")
        kinds = runs.holds.mask(unsaid, "").mask(official, "errors")
        _note(runs[official], f"Read as errors, as the CEC rules ask of such a matrix. If not, give {_HOLDS}.", options)
        doubt = (
            f"Nothing says whether the numbers are values or errors, so they are compared as they stand. Give {_HOLDS}."
        )
        if "raw_y" in runs and runs.raw_y[kinds == ""].notna().any():
            doubt += " For BBOB, SBOX and CEC-2022, ioh logs errors."
        _note(runs[kinds == ""], doubt, options)
    error = runs.error.mask(kinds == "errors", runs.value)
    wanted = runs[error.isna() & (kinds == "values")]
    problems = wanted.groupby(["function", "dim"], dropna=False, sort=False)
    minima = np.array([_minimum(function, dim, f_opt) for function, dim in problems.size().index])
    return runs.assign(holds=kinds, error=error.fillna(wanted.value - minima[problems.ngroup().to_numpy()]))


def with_targets(runs: pd.DataFrame, given: float | None) -> tuple[pd.DataFrame, float | None]:
    """And the error below which all count as equal: the caller's, or else the one at which a study stopped its runs.

    The column `target_error` stays only if a study's experiments differ in it.
    """
    if "target_error" not in runs:
        return runs, given
    targets = runs.target_error[runs.experiment != ""]
    if given is None and targets.nunique(dropna=False) > 1:
        return runs, None
    if given is None and targets.notna().any():
        given = float(targets.max())
    return runs.drop(columns="target_error"), given


def results(runs: pd.DataFrame) -> Results:
    """Experiments go into the functions' labels, since a comparison has no column for them."""
    runs = runs.reset_index(drop=True)
    known = runs.posed if "posed" in runs else [None] * len(runs)
    runs["posed"] = [
        p if isinstance(p, tuple) else (("experiment", e),) if e else () for p, e in zip(known, runs.experiment)
    ]
    if runs.experiment[runs.experiment != ""].nunique() > 1:
        runs["function"] += (" (" + runs.experiment + ")").where(runs.experiment != "", "")
    for (function, _), own in (
        runs[runs.posed.map(bool)].groupby(["function", "dim"]) if runs.posed.nunique() > 1 else ()
    ):
        list(doubts(own, "posed", f"The problem {function}", "Read the two kinds of files apart."))
    for column in "dim", "evaluations":
        whole = runs[column].astype(float).round().where(lambda x: x.abs() < 2**62)
        runs[column] = whole.astype("Int64" if whole.isna().any() else "int64")
    bare: dict[str, object] = {}  # one for all, since there may be millions
    records = [
        {"curve": curve, "minimum": value - error} if isinstance(curve, dict) else bare
        for curve, value, error in zip(runs.curve, runs.value, runs.error)
    ]
    columns = ["function", "dim", "algorithm", "run", "value", "error", "evaluations", "holds", "posed", "margin"]
    if "target_error" in runs:
        columns.append("target_error")
    return Results(runs[columns].astype({"function": str, "algorithm": str}), records)
