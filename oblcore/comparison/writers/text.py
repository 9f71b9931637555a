"""Numbers, names and tables as plain text and Markdown."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ...methods import RECONSTRUCTED


def is_reconstructed(algorithm: Any) -> bool:
    return str(algorithm).lower() in RECONSTRUCTED


def marked(algorithm: Any) -> Any:
    return f"{algorithm} (reconstructed)" if is_reconstructed(algorithm) else algorithm


def number(value: Any, digits: int = 3) -> str:
    if not isinstance(value, float | np.floating):
        return "" if value is None else str(value)
    value = float(value)
    if np.isnan(value):
        return ""
    if 0.001 <= abs(value) < 10_000 or value == 0:
        return f"{value:.0f}" if abs(value) >= 10**digits - 0.5 else f"{value:.{digits}g}"
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.{digits - 1}e}")


def text_rows(table: pd.DataFrame, digits: int) -> list[list[str]]:
    """The header and the rows. A named index becomes columns, without repeating its first level."""
    levels = sum(name is not None for name in table.index.names)
    flat = table.reset_index() if levels else table
    rows = [[number(value, digits) for value in row] for row in flat.itertuples(index=False)]
    for row, previous in reversed(list(zip(rows[1:], rows))):
        if levels > 1 and row[0] == previous[0]:
            row[0] = ""
    return [[str(name) for name in flat.columns], *rows]


def escaped(text: str) -> str:
    """On one line, and with nothing that Markdown would read as markup."""
    return re.sub(r"([\\`*_|<>\[\]$~&])", r"\\\1", " ".join(text.split()))


def markdown(table: pd.DataFrame, digits: int = 3, escape: bool = False) -> str:
    header, *rows = text_rows(table, digits)

    def line(cells: Iterable[str]) -> str:
        return "| " + " | ".join(map(escaped, cells) if escape else cells) + " |"

    return "\n".join([line(header), "|" + ":--|" * len(header), *map(line, rows)])
