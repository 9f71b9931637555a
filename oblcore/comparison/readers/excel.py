"""The sheets of an .xlsx workbook."""

import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from .cells import TWO_WAYS, Cells
from .options import MAX_BYTES, MAX_CELLS, NoRuns, Options, within

UNSAVED = "Some formulas have no saved result, and count as empty. Open the workbook in a spreadsheet, and save it."
_UNSAVED = re.compile(rb"</f>(<v ?/>|<v></v>)?</c>")
MAX_PACKING = 100  # real sheets shrink 5 to 30 times


def _text(value: Any) -> str:
    text = "" if value is None else str(value)
    # A stored number must not pass for one with a mark between thousands.
    return text + "0" if isinstance(value, float) and TWO_WAYS.fullmatch(text) else text


def grids(content: bytes, path: Path, options: Options) -> dict[str, Cells]:
    """The visible sheets. Formulas give the result that was saved with them."""
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())  # zipfile never yields more
        if not any(member.endswith("workbook.xml") for member in archive.namelist()):
            raise NoRuns("It is an archive, but no .xlsx workbook; unpack it, or save the results as .xlsx or CSV.")
        within(min(MAX_BYTES, max(MAX_PACKING * len(content), 20_000_000)), unpacked, "bytes, once unpacked,")
        if any(_UNSAVED.search(archive.read(name)) for name in archive.namelist() if "worksheets/" in name):
            options.note(str(path), UNSAVED)
    sheets, cells = {}, 0
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles, which we do not read
        for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
            if (excluded := options.excludes(path.name, sheet.title)) or sheet.sheet_state != "visible":
                options.skipped.append((str(path), sheet.title))
                if not excluded:
                    options.note(str(path), f"The hidden sheet {sheet.title!r} is left out; unhide it to have it read.")
                continue
            sheet.reset_dimensions()  # the declared ones are often wrong
            rows, width = [], 1
            for count, row in enumerate(sheet.iter_rows(values_only=True), 1):
                if row.count(None) < len(row):
                    rows.append((count - 1, [_text(value) for value in row]))
                    width = max(width, len(row))
                cells += len(row) or 1
                within(MAX_CELLS, max(cells, rows[-1][0] * width if rows else 0), "cells")
            if rows:
                sheets[sheet.title] = grid = np.full((rows[-1][0] + 1, width), "", dtype=object)
                cells += grid.size - sum(len(row) for _, row in rows)
                for place, row in rows:
                    grid[place, : len(row)] = row
    if not sheets:
        raise NoRuns("It is empty, or all its sheets are left out.")
    return sheets
