"""What the names of a file, its folders and its sheet say of the runs in it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .cells import name
from .vocabulary import is_function

_START, _END = "(?:^|[-_ .])", "(?=$|[-_ ])"
_FUNCTION = rf"{_START}(?:f|fn|fid|fun|func|function|problem)[#_ =]?(\d{{1,3}}){_END}"
_DIM = rf"{_START}(?:(?:d|dims?|dimension|problem_size)[#_ =]?(\d{{1,5}})|(\d{{1,5}})(?:d|dim)){_END}"
_RUN = rf"{_START}(?:run|trial|seed)[#_ =]?(\d{{1,9}}){_END}"
_CONTENT = rf"{_START}(best_fit|convergence|errors?|results?|runs)$"
_NAMELESS = r"(sheet|tabelle|feuil|hoja|foglio|planilha|blad|лист|data|raw|all|final)? ?\d*"


@dataclass(frozen=True)
class Name:
    """`rest` is what is left of a name without the other parts."""

    rest: str
    function: str | None = None
    dim: int | None = None
    content: str = ""


def _take(pattern: str, text: str) -> tuple[str, str | None]:
    """The text without the pattern's last match, and what that captured."""
    for match in reversed(list(re.finditer(pattern, text, re.I))):
        return text[: match.start()] + text[match.end() :], next(filter(None, match.groups()))
    return text, None


def parse(text: str, numbered: bool = True) -> Name:
    """From names such as `AGSK_2_10`, `L-SRTDE_F10_D10` or `F3_30D_my_DE`. Only with `numbered` is one a function."""
    rest, content = _take(_CONTENT, name(text))
    rest, _ = _take(_RUN, rest)
    function: str | None = None
    if numbered and (official := re.fullmatch(r"(.*?)(?:_(?:f|fun|func|function))?_(\d{1,3})_(\d{1,4})", rest, re.I)):
        rest, function, dim = official.groups()
    else:
        rest, dim = _take(_DIM, rest)
        if numbered and not dim and re.search(_FUNCTION + r"_\d+$", rest, re.I):
            rest, dim = _take(r"_(\d{1,4})$", rest)
        if numbered:
            rest, function = _take(_FUNCTION, rest)
        if numbered and dim and not function:
            rest, function = _take(r"_(\d{1,3})$", rest)
    label = function and f"F{int(function)}"
    if numbered and not label:
        parts = rest.split("_")
        if (first := next((i for i, part in enumerate(parts) if is_function(part)), None)) is not None:
            rest, label = "_".join(parts[:first]), "_".join(parts[first:])
            if not rest and len(parts) > 1 and not parts[-1][:1].isdigit():  # as in Sphere_PSO
                label, _, rest = label.partition("_")
    return Name(rest.strip("-_ "), label, int(dim) if dim else None, (content or "").lower())


@dataclass(frozen=True)
class Origin:
    path: Path
    sheet: str = ""

    def __str__(self) -> str:
        return str(self.path) + (f", sheet {self.sheet!r}" if self.sheet else "")

    def _folders(self) -> Iterator[Name]:
        """Upwards, as far as the first whose name is more than a function, a dimension or a word such as `results`."""
        for folder in self.path.resolve().parents:
            if (plain := parse(folder.name)).rest:
                yield parse(folder.name, numbered=False)
                return
            yield plain

    def says(self, part: str, numbered: bool = True) -> str | int | None:
        """The nearest name that has this part wins."""
        names = parse(self.sheet, numbered), parse(self.path.stem, numbered), *self._folders()
        return next((getattr(each, part) for each in names if getattr(each, part)), None)

    def labels(self, numbered: bool = True) -> list[str]:
        """Candidates for a name that the table lacks: the sheet's, then the file's, or else the folder's."""
        sheet, file = parse(self.sheet, numbered), parse(self.path.stem, numbered)
        folder = list(self._folders())[-1].rest or name(self.path.stem)
        if self._from_mealpy():
            return [name(self.path.parent.resolve().name)]
        return [*([] if re.fullmatch(_NAMELESS, sheet.rest, re.I) else [sheet.rest]), file.rest or folder]

    def function(self) -> str | int | None:
        return name(self.path.stem).removesuffix("_convergence") if self._from_mealpy() else self.says("function")

    def _from_mealpy(self) -> bool:
        """It writes convergence/ALGORITHM/FUNCTION_convergence.csv."""
        return self.path.stem.endswith("_convergence") and self.path.resolve().parent.parent.name == "convergence"
