"""The array of results in a MATLAB .mat file."""

import io
import math
import re
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.io

from ...engine.compiled import Array
from ...engine.names import lookup
from .options import MAX_BYTES, MAX_CELLS, NoRuns, Options, argument, within

_COMPRESSED = 15


def _check_size(content: bytes) -> None:
    """Each variable is packed on its own, and does not say truly how large it is."""
    place, unpacked, tag = 128, 0, "<2I" if content[126:128] == b"IM" else ">2I"
    while place + 8 <= len(content):
        kind, length = struct.unpack_from(tag, content, place)
        stream, place = zlib.decompressobj(), place + 8 + length
        for start in range(place - length, min(place, len(content)), 10_000) if kind == _COMPRESSED else ():
            unpacked += len(stream.decompress(content[start : min(start + 10_000, place)]))
            within(MAX_BYTES, unpacked, "bytes, once unpacked,")


def _padded(rows: list[Array]) -> Array:
    table = np.full((len(rows), max(row.size for row in rows)), np.nan)
    for place, row in zip(table, rows):
        place[: row.size] = row
    return table


def _arrays(name: str, value: Any) -> Iterator[tuple[str, Array]]:
    """Every set of numbers in a variable. The elements of a cell array or a struct array become rows."""
    if isinstance(value, dict) or hasattr(value, "_fieldnames"):
        for field, inner in (value if isinstance(value, dict) else vars(value)).items():
            yield from () if field[0] == "_" else _arrays(f"{name}.{field}".lstrip("."), inner)
    elif isinstance(value, list) or isinstance(value, np.ndarray) and value.dtype == object:
        parts = [dict(_arrays(name, each)) for each in value]
        for inner in dict.fromkeys(key for part in parts for key in part):
            rows = [part.get(inner, np.empty(0)) for part in parts]
            flat = all(row.ndim < 2 for row in rows)
            yield inner, _padded(rows) if flat else np.empty((0, 0, 0))
    elif np.asarray(value).dtype.kind in "fiu" and np.size(value):
        yield name, np.asarray(value)


def _candidates(found: dict[str, Array]) -> list[str]:
    """The arrays; and the single numbers that may be the result, unless they only summarise an array."""
    arrays = [name for name, values in found.items() if values.size != 1]
    summaries = [f(found[name]) for name in arrays if found[name].size for f in (np.min, np.max, np.mean, np.median)]
    point = any(re.search("pos|sol|^x|x$", name, re.I) for name in arrays)
    likely = [name for name in found if point or re.search("score|fit|best|cost|err|(?<!e)val|obj|min", name, re.I)]
    return arrays + [n for n in likely if n not in arrays and not np.isclose(found[n].item(), summaries, atol=0).any()]


def array(content: bytes, options: Options) -> tuple[str, Array]:
    """The name and the numbers of the chosen variable, or of the only array. A vector comes as a column."""
    if content.startswith(b"MATLAB 7.3"):
        raise ValueError("It is a MATLAB 7.3 file, which SciPy cannot read; save it again with save(..., '-v7').")
    if content.startswith(b"MATLAB"):
        _check_size(content)
    within(MAX_CELLS, sum(math.prod(shape) for _, shape, _ in scipy.io.whosmat(io.BytesIO(content))), "numbers")
    found = dict(_arrays("", scipy.io.loadmat(io.BytesIO(content), simplify_cells=True)))
    if not (candidates := _candidates(found) or list(found)):
        raise NoRuns("It holds no real numbers; save the runs' results as a vector or a matrix.")
    if len(candidates) > 1 and options.variable is None:
        raise ValueError(
            f"Any of {', '.join(candidates)} may hold the results; choose one with {argument('variable')}."
        )
    name = options.variable or candidates[0]
    values = found[name if name in found else lookup("variable", name, found)]
    if values.ndim > 2:
        raise ValueError(f"{name} has {values.ndim} dimensions; save one matrix for each algorithm and function.")
    return name, values.astype(float).reshape(len(values) if values.ndim else 1, -1)
