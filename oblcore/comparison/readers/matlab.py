"""The array of results in a MATLAB .mat file."""

import io
import math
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


def _arrays(variables: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Array]]:
    for name, value in variables.items():
        if isinstance(value, dict):
            yield from _arrays(value, f"{prefix}{name}.")
        elif isinstance(value, np.ndarray) and value.dtype.kind in "fiu" and value.size > 1 and name[0] != "_":
            yield prefix + name, value


def array(content: bytes, options: Options) -> tuple[str, Array]:
    """The name and the numbers of the chosen variable, or of the only array. A vector comes as a column."""
    if content.startswith(b"MATLAB 7.3"):
        raise ValueError("It is a MATLAB 7.3 file, which SciPy cannot read; save it again with save(..., '-v7').")
    if content.startswith(b"MATLAB"):
        _check_size(content)
    within(MAX_CELLS, sum(math.prod(shape) for _, shape, _ in scipy.io.whosmat(io.BytesIO(content))), "numbers")
    found = dict(_arrays(scipy.io.loadmat(io.BytesIO(content), simplify_cells=True)))
    if not found:
        raise NoRuns("It holds no array of real numbers; save the runs' results as a vector or a matrix.")
    if len(found) > 1 and options.variable is None:
        raise ValueError(f"It holds several arrays ({', '.join(found)}); choose one with {argument('variable')}.")
    name = options.variable or next(iter(found))
    values = found[name if name in found else lookup("variable", name, found)]
    if values.ndim > 2:
        raise ValueError(f"{name} has {values.ndim} dimensions; save one matrix for each algorithm and function.")
    return name, values.astype(float).reshape(len(values), -1)
