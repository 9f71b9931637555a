"""The papers' printed numbers, and how exactly each is known."""

from collections.abc import Mapping
from decimal import Decimal

import pandas as pd

from ..engine.names import lookup
from ..experiments.files import project_root

OPTIONAL = {"note": "", "fault": "", "single_run": False, "repeats": ""}
FAULTS = {
    "unreadable": "unreadable in our copy",
    "impossible": "impossible beside the other statistics of its row",
    "corner": "the function's value at a corner of the box, not the result of a search",
    "other function": "repeats the row of another function",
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


def cells(study: str, real_digits: Mapping[str, int] | None = None, truncated: bool = False) -> pd.DataFrame:
    """A paper's cells, with `rounding`, `single` (one run repeated), `counted`, and `fault` (why it is no result)."""
    path = project_root() / "data" / "published" / f"{study}.csv"
    table = pd.read_csv(path, dtype={"table": str, "printed": str, "fault": str, "repeats": str, "note": str})
    table = table.assign(**{name: empty for name, empty in OPTIONAL.items() if name not in table}).fillna(OPTIONAL)
    table["rounding"] = [
        rounding(printed, (real_digits or {}).get(algorithm), truncated) if isinstance(printed, str) else 0.0
        for printed, algorithm in zip(table.printed, table.algorithm)
    ]
    table.loc[table.value.isna(), "fault"] = "unreadable"
    faults = [fault and FAULTS[lookup(f"fault in {path.name}", fault, FAULTS)] for fault in table.fault]
    return table.assign(single=table.single_run.astype(bool), counted=table.repeats == "", fault=faults)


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
