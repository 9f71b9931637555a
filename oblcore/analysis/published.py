"""The papers' printed numbers, and how exactly each is known."""

from collections.abc import Mapping
from decimal import Decimal

import pandas as pd

from ..experiments.files import project_root

NO_RESULT = {
    "upper corner": "the function's value at a corner of the box, not the result of a search",
    "repeat the": "repeats the row of another function",
}


def rounding(printed: str, real_digits: int | None = None, truncated: bool = False) -> float:
    """How far the true number may lie from the printed one.

    `real_digits` is for tables that pad or drop zeros: a number has that many digits, or more if it shows them.
    """
    number = Decimal(printed.rstrip("%")).scaleb(-2 if printed.endswith("%") else 0)
    if not number:
        return 0.0
    digits = len(number.as_tuple().digits)
    if real_digits:
        digits = max(len(number.normalize().as_tuple().digits), real_digits)
    return 10.0 ** (number.adjusted() - digits + 1) * (1 if truncated else 0.5)


def _fault(status: str, note: str) -> str:
    if status == "unreadable":
        return f"unreadable: {note}"
    return next((reason for sign, reason in NO_RESULT.items() if status == "inconsistent" and sign in note), "")


def cells(study: str, real_digits: Mapping[str, int] | None = None, truncated: bool = False) -> pd.DataFrame:
    """A paper's cells, with `rounding`, `single` (all its runs were identical) and `fault` (why it is no result)."""
    path = project_root() / "data" / "published" / f"{study}.csv"
    table = pd.read_csv(path, dtype={"table": str, "printed": str}).fillna({"note": ""})
    table["rounding"] = [
        rounding(printed, (real_digits or {}).get(algorithm), truncated) if isinstance(printed, str) else 0.0
        for printed, algorithm in zip(table.printed, table.algorithm)
    ]
    repeated = table.note.str.contains("runs were evidently identical")
    table["single"] = repeated.groupby([table.table, table.function, table.algorithm]).transform("any")
    table["fault"] = [_fault(status, note) for status, note in zip(table.status, table.note)]
    return table


def statements(study: str) -> pd.Series:
    """A paper's tests, marks and counts, by item and algorithm, as text."""
    table = pd.read_csv(project_root() / "data" / "published" / "summary.csv", dtype=str, keep_default_na=False)
    return table[table.paper == study].set_index(["item", "algorithm"]).value.sort_index()


def printed_table(study: str, statistic: str = "mean", tables: list[str] | None = None) -> pd.DataFrame:
    """One statistic as printed, with functions in rows and algorithms in columns."""
    rows = cells(study).query("statistic == @statistic")
    rows = rows[rows.table.isin(tables)] if tables else rows
    table = rows.pivot(index="function", columns="algorithm", values="value")
    return table.loc[rows.function.unique(), rows.algorithm.unique()]
