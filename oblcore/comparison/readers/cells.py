"""Numbers and names, as people and spreadsheets write them."""

import re
import unicodedata
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...engine.compiled import Array
from .options import argument

Cells = NDArray[Any]  # of str

_NOTHING = re.compile(r"|[-–—?]+|-?nan|n/?a|<na>|none|null|missing|fail(ed)?|error|timeout|#[a-z/0]+[!?]?", re.I)
_WRAPPED = re.compile(r"(?:np\.float\d+\(|array\(|tensor\()?\[*([^\[\]()]*)\]*\)?")
_MEAN_AND_SPREAD = re.compile(r"\d\s*(±|\+/?-|\\pm|Â±)\s*\d|^[-+\d.,eE]+\s*\([-+\d.,eE]+\)\s*[-+=≈−]?$")
_WHOLE = r"[1-9]\d{0,2}([%s '’])\d{3}(?:\1\d{3})*|\d+"  # with one and the same mark between its thousands
_WITH = {
    mark: re.compile(rf"[-+]?(?:(?:{_WHOLE % other})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[ed][-+]?\d+)?", re.I)
    for mark, other in (".,", ",.")
}
TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 is a thousand and more, or one and a bit
_PROOF = {
    mark: re.compile(
        rf"\n(?!{TWO_WAYS.pattern}\n)[-+−]?(?:[\d{other} \xa0\u202f']{{0,40}}[{mark}]\d+(?:[ed][-+]?\d+)?"
        rf"|\d{{1,3}}(?:[{other}]\d{{3}}){{2,9}})\n",
        re.I,
    )
    for mark, other in (".,", ",.")
}


def decimal_mark(cells: Cells) -> str | None:
    """The mark that the cells prove; None if they prove both or neither."""
    text = "\n".join(["", *cells.ravel(), ""])
    if not re.search(r"\n[-+−\d. \xa0\u202f']{0,40},\d[-+\d.,eE]{0,60}\n", text):
        return "."
    proved = [mark for mark, proof in _PROOF.items() if proof.search(text)]
    return proved[0] if len(proved) == 1 else None


def number(cell: str, decimal: str | None = ".") -> float | None:
    """NaN for a cell that stands for no result, and None for text. `decimal` settles cells such as 1,234."""
    text = unicodedata.normalize("NFKC", cell).replace("−", "-")
    if wrapped := _WRAPPED.fullmatch(text):
        text = wrapped[1].strip()
    if _NOTHING.fullmatch(text):
        return np.nan
    if re.fullmatch(r"[-+]?(inf(inity)?|∞)", text, re.I):
        return -np.inf if text[0] == "-" else np.inf
    if decimal is None and TWO_WAYS.fullmatch(text):
        remedy = argument("decimal", "',' or '.'")
        raise ValueError(f"In {cell!r} the mark may set off decimals or thousands; name the decimal mark: {remedy}.")
    for mark in ",." if decimal == "," else ".,":
        if _WITH[mark].fullmatch(text):
            return float(re.sub(rf"[^-+\de{mark}]", "", text.lower().replace("d", "e")).replace(",", "."))
    return None


def is_number(cell: str) -> bool:
    value = number(cell)
    return value is not None and not np.isnan(value)


def is_summary(cell: str) -> bool:
    """As in 1.5 ± 0.2 or 1.5 (0.2)."""
    return bool(_MEAN_AND_SPREAD.search(cell[:100]))


def numbers(cells: Cells, decimal: str | None) -> tuple[Array, NDArray[np.bool_]]:
    """The cells' numbers, and which cells are text."""
    if decimal == ".":
        with suppress(ValueError):
            return np.where(cells == "", "nan", cells).astype(float), np.zeros(cells.shape, dtype=bool)
    codes, distinct = pd.factorize(cells.ravel())
    read = [number(cell, decimal) for cell in distinct]
    text = np.array([value is None for value in read], dtype=bool)
    return np.array(read, dtype=float)[codes].reshape(cells.shape), text[codes].reshape(cells.shape)


def name(cell: str) -> str:
    """As written, on one line and without a terminal's colour codes."""
    return re.sub(
        r"\x1b\[[\d;]*m|[\t\n\r]+", lambda m: " " * m[0].isspace(), unicodedata.normalize("NFC", cell)
    ).strip()
