"""From paths to runs: which files to read, in which format, and in which layout."""

import os
import re
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from ..report import written_by_report
from . import excel, headless, long, matlab, matrix, table, text, wide
from .cells import Cells
from .options import MAX_BYTES, MAX_FILES, NoRuns, Options, argument, within
from .origin import Origin
from .vocabulary import LABELS, RESULTS, function_label, is_function, role

SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".mat"}
_PICKLE = "It may be a pickle, which can run code and is never opened; save the results as CSV."
_REFUSED = dict.fromkeys([".pkl", ".pickle", ".joblib", ".npy", ".npz"], _PICKLE) | {
    ".xls": "It is in Excel's old format, or has a password; save it as .xlsx.",
    ".ods": "It is an OpenDocument sheet; save it as .xlsx.",
    ".json": "It is JSON; save the results as CSV.",
}


def _natural(path: Path) -> list[Any]:
    return [int(part) if place % 2 else part for place, part in enumerate(re.split(r"([0-9]+)", str(path)))]


def inside(folder: Path) -> list[Path]:
    """The files that may hold results, at any depth; neither hidden ones nor those of an earlier report."""
    found: list[Path] = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith((".", "__"))]
        if {"runs.csv", "manifest.json"} <= set(names):  # one of our studies: the other tables derive from this
            names = ["runs.csv"]
        paths = [Path(parent, name) for name in names if not name.startswith((".", "~$"))]
        found += [p for p in paths if p.suffix.lower() in SUFFIXES | set(_REFUSED) and not written_by_report(p)]
        if len(found) > MAX_FILES:
            raise ValueError(f"{folder} has more files than the limit of {MAX_FILES:,}; give a smaller folder.")
    if not found:
        raise ValueError(f"{folder} has no result files ({', '.join(sorted(SUFFIXES))}).")
    return sorted(found, key=_natural)


def _layout(found: table.Table, options: Options) -> pd.DataFrame:
    numbered = [column for column, heading in enumerate(found.header) if heading.isdecimal()]
    runs = found.columns("run", "seed")
    if found.columns("run columns") and not runs:
        return wide.by_run(found, options)
    labelled_results = found.columns(*RESULTS) and found.columns(*LABELS)
    if not runs and (found.columns("spread") or found.columns("statistic") and not labelled_results):
        raise table.summaries(", ".join(found.header[c] for c in found.columns("statistic", "spread")[:5]))
    if found.columns(*RESULTS, "iteration columns", "evaluation columns"):
        return long.read(found, options)
    if len(numbered) > 2 and any(found.roles):
        return wide.by_number(found, numbered, options)
    if (
        len(numbered) > 2
        or len(found.header) == 1
        and not is_function(found.header[0])
        and found.origin.says("content") != "best_fit"
    ):
        return matrix.read(found.numbers(numbered or [0]), found.origin, options)
    if any(found.header):
        return wide.read(found, options)
    if any(found.roles):
        return headless.read(found, options)
    return matrix.read(found.numbers(list(range(len(found.header)))), found.origin, options)


def _named(runs: pd.DataFrame, origin: Origin, options: Options) -> pd.DataFrame:
    """With what the table does not say, from the arguments or else from the names of the file and the sheet."""
    numbered = "function" not in runs
    labels = origin.labels(numbered)
    given: dict[str, Any] = {}
    if numbered:
        function = options.function or origin.function()
        if not function and ("algorithm" in runs or options.algorithm or len(labels) > 1):
            function = labels.pop(0) if len(labels) > 1 else labels[0]
        elif not function:
            options.note(str(origin), f"No function is named, so it is called F. Name it with {argument('function')}.")
        given["function"] = function_label(str(function or "F"))
    if "algorithm" not in runs:
        given["algorithm"] = options.algorithm or labels[0]
    if "dim" not in runs and (dim := origin.says("dim", numbered)):
        given["dim"] = dim
    if str(origin.says("content")).startswith("error") and "error" not in runs:
        given["holds"] = "errors"
    return runs.assign(**given, source=str(origin))


@contextmanager
def _blamed(where: object) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise (NoRuns if isinstance(error, NoRuns) else ValueError)(f"{where}: {error}") from None


def _opened(kind: str, read: Callable[[], Any]) -> Any:
    try:
        return read()
    except ImportError:
        raise
    except Exception as error:  # the libraries raise a dozen kinds for a damaged file
        if isinstance(error, ValueError) and _raised_here(error):
            raise
        raise ValueError(f"It is no sound {kind} ({type(error).__name__}: {error!s:.80}); save it again.") from None


def _raised_here(error: Exception) -> bool:
    *_, (frame, _) = traceback.walk_tb(error.__traceback__)
    return frame.f_globals["__name__"].startswith("oblcore.")


def _content(path: Path) -> bytes:
    if not path.is_file():
        raise NoRuns("It is no regular file.")
    within(MAX_BYTES, path.stat().st_size, "bytes")
    content = path.read_bytes()
    suffix = ".xls" if content.startswith(b"\xd0\xcf\x11\xe0") else path.suffix.lower()
    suffix = ".pkl" if re.match(rb"\x80[\x02-\x05]|\x93NUMPY", content) else suffix
    if suffix in _REFUSED:
        raise NoRuns(_REFUSED[suffix])
    return content


def read(path: Path, options: Options) -> list[pd.DataFrame]:
    """The runs of each sheet that has any."""
    grids: dict[str, Cells]
    with _blamed(path):
        content, origin = _content(path), Origin(path)
        if content.startswith(b"MATLAB") or path.suffix.lower() == ".mat" and b"\0" in content[:4]:
            variable, values = _opened(".mat file", lambda: matlab.array(content, options))
            runs = matrix.read(values, origin, options)
            errors = role(variable.rpartition(".")[2]) == "error"
            return [_named(runs.assign(holds="errors") if errors else runs, origin, options)]
        if content.startswith(b"PK\x03\x04") or path.suffix.lower() in (".xlsx", ".xlsm"):
            grids = _opened("workbook", lambda: excel.grids(content))
        else:
            grids = {"": text.grid(content, str(path), options)}
    found, refusals = [], []
    for sheet, grid in grids.items():
        origin = Origin(path, sheet)
        try:
            with _blamed(origin):
                found.append(_named(_layout(table.find(grid, origin, options), options), origin, options))
        except NoRuns as refusal:
            refusals.append((origin, refusal))
    if not found:
        raise max((refusal for _, refusal in refusals), key=lambda each: "summaries" in str(each))
    for origin, cause in refusals:
        left_out(str(origin), cause, options)
    return found


def left_out(where: str, refusal: NoRuns, options: Options) -> None:
    options.note(where, "Left out. " + str(refusal).removeprefix(f"{where}: "))
