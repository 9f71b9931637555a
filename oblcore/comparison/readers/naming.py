"""The labels that tables lack: from the arguments, or from the names of all the files taken together."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from .options import Options, argument
from .origin import FILE, FOLDER, Origin, parse
from .vocabulary import function_label

USUAL_DIMS = {2, 3, 5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 200, 300, 500, 1000}
_FIELDS = "{algorithm}, {function}, {dim}, {experiment} and {run}"
PATTERN = f"Say what the names mean with {argument('pattern')}, whose fields are {_FIELDS}."


@dataclass(eq=False)
class Source:
    """The runs of one file or sheet. `labels` has what its table lacks, each with where it came from."""

    origin: Origin
    layout: str
    runs: pd.DataFrame
    labels: dict[str, tuple[Any, str]] = field(default_factory=dict)
    spare: dict[str, str] = field(default_factory=dict)  # further candidates for the algorithm's name

    def label(self, role: str) -> Any:
        return self.labels.get(role, (None, ""))[0]

    def came_from(self, role: str) -> str:
        return self.labels.get(role, (None, "the contents" if role in self.runs else ""))[1]

    def labelled(self) -> pd.DataFrame:
        errors = str(self.origin.says("content")).startswith("error") and "error" not in self.runs
        given = {role: label for role, (label, _) in self.labels.items()} | ({"holds": "errors"} if errors else {})
        return self.runs.assign(**given, source=str(self.origin), named_run=self.origin.named_run)


def _name(source: Source, options: Options) -> None:
    origin, runs = source.origin, source.runs
    numbered = "function" not in runs or set(runs.function.unique()) == {parse(origin.path.stem).function}
    said = {role: (label, "the pattern") for role, label in origin.given.items()}
    said |= {"algorithm": (options.algorithm, "an argument")} if options.algorithm else {}
    said |= {"function": (function_label(str(options.function)), "an argument")} if options.function else {}
    names = origin.labels(numbered)
    if "function" not in {*said, *runs}:
        nearest, folder = next(iter(names)), origin.path.resolve().parent.name
        if function := origin.function():
            said["function"] = function_label(str(function)), origin.told("function")[1] or FILE
        elif "algorithm" in {*said, *runs} or nearest not in (FILE, FOLDER):
            said["function"] = function_label(names.pop(nearest)), nearest
        elif names.get(FILE, "").endswith((f"_{folder}", f"-{folder}")):  # as in B1/Heron_B1.txt
            said["function"], names[FILE] = (function_label(folder), FOLDER), names[FILE][: -len(folder) - 1]
        else:
            said["function"] = "F", "nowhere"
    if "algorithm" not in {*said, *runs}:
        place = next(iter(names))
        said["algorithm"], source.spare = (names.pop(place), place), names
    if origin.says("dim", numbered):
        said.setdefault("dim", origin.told("dim", numbered))
    source.labels = {role: each for role, each in said.items() if role not in runs}


def _tell_apart(sources: list[Source]) -> None:
    """A sheet name that all workbooks share, on the same problems, is no algorithm's name."""
    cells = {(each.label("function"), each.label("dim")) for each in sources}
    shared = len({each.label("algorithm") for each in sources}) == 1 and len(cells) < len(sources)
    if shared and all(FILE in each.spare for each in sources):
        for each in sources:
            each.labels["algorithm"] = each.spare[FILE], FILE


def _counts_up(numbers: set[int]) -> bool:
    return 1 in numbers or any({n + 1, n + 2} <= numbers for n in numbers)


def _order_numbers(sources: list[Source], options: Options) -> None:
    """For one algorithm's files such as `A_30_7`, where the CEC rules put the function first."""
    names = [parse(each.origin.path.stem) for each in sources]
    firsts = {int(str(name.function)[1:]) for name in names}
    seconds = {name.dim or 0 for name in names}
    swapped = firsts <= USUAL_DIMS and _counts_up(seconds)
    usual = seconds <= USUAL_DIMS and min(firsts) <= 30
    suffixes_differ = len({name.suffix for name in names}) > 1
    for each, name in zip(sources, names):
        if swapped:
            each.labels |= {"function": (f"F{name.dim}", FILE), "dim": (int(str(name.function)[1:]), FILE)}
        if swapped or not usual:
            options.guess(each.origin, "Nothing in the names says which number is the function.")
        if suffixes_differ:
            each.labels["algorithm"] = each.label("algorithm") + name.suffix, FILE


def name_all(sources: list[Source], options: Options) -> None:
    for each in sources:
        _name(each, options)
    _tell_apart([each for each in sources if each.came_from("algorithm").endswith("name")])
    unmarked: dict[str, list[Source]] = {}
    for each in sources:
        if each.came_from("function") == FILE and parse(each.origin.path.stem).unmarked:
            unmarked.setdefault(each.label("algorithm"), []).append(each)
    for files in unmarked.values():
        _order_numbers(files, options)
