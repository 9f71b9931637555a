"""How the CEC suites build functions from base functions: shift, rotate, add noise, mix. Points are in columns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..compiled import Array, kernel
from .definition import Landscape, Noise

Base = Callable[[Array], Array]


@kernel
def shifted(x: Array, centre: Array, scale: float) -> Array:
    z = np.empty_like(x)
    for j in range(x.shape[0]):
        origin = centre[j]
        for i in range(x.shape[1]):
            z[j, i] = (x[j, i] - origin) * scale
    return z


@kernel
def sparse_product(rows: Any, columns: Any, weights: Array, z: Array) -> Array:
    """M @ z, where M's non-zero entries come in groups of four that share a row."""
    out = np.zeros_like(z)
    for k in range(len(rows)):
        row, a, b, c, d = rows[k], columns[k, 0], columns[k, 1], columns[k, 2], columns[k, 3]
        wa, wb, wc, wd = weights[k, 0], weights[k, 1], weights[k, 2], weights[k, 3]
        for i in range(z.shape[1]):
            out[row, i] += wa * z[a, i] + wb * z[b, i] + wc * z[c, i] + wd * z[d, i]
    return out


def product_with(matrix: Array) -> Base:
    """z -> matrix @ z, by BLAS unless the matrix is sparse enough for the kernel to win."""
    if np.count_nonzero(matrix) > 0.2 * matrix.size:
        return np.ascontiguousarray(matrix).__matmul__
    rows, columns = [], []
    for row, entries in enumerate(matrix):
        used = np.argsort(entries == 0, kind="stable")[: -(-np.count_nonzero(entries) // 4) * 4]  # padded with zeros
        rows += [row] * (len(used) // 4)
        columns += list(used.reshape(-1, 4))
    row_index, column_index = np.array(rows, dtype=np.uint64), np.array(columns, dtype=np.uint64)
    weights = matrix[row_index[:, None], column_index]
    return lambda z: sparse_product(row_index, column_index, weights, z)


class Term:
    """base(M · scale · (x − centre) + offset)."""

    def __init__(
        self, base: Base, centre: Array, matrix: Array | None = None, scale: float = 1.0, offset: float = 0.0
    ) -> None:
        self.base, self.centre, self.scale, self.offset = base, np.array(centre), float(scale), offset
        self.turn = None if matrix is None else product_with(matrix)

    def __call__(self, x: Array, rng: Noise) -> Array:
        z = shifted(x, self.centre, self.scale)
        z = z if self.turn is None else self.turn(z)
        return self.base(z + self.offset if self.offset else z)


def with_noise(values: Array, level: float, rng: Noise) -> Array:
    """Multiply by 1 + level · |N(0, 1)|."""
    return values if rng is None else values * (1 + level * np.abs(rng.standard_normal(len(values))))


@dataclass(frozen=True)
class Noisy:
    landscape: Landscape
    level: float

    def __call__(self, x: Array, rng: Noise) -> Array:
        return with_noise(self.landscape(x, rng), self.level, rng)


@kernel
def mix(values: Array, weights: Array) -> Array:
    """Σ w_k (v_k + 100k) / Σ w_k over the rows. Far from every centre all weights are 0, and count as equal."""
    out = np.zeros(values.shape[1])
    for i in range(len(out)):
        total = weights[:, i].sum()
        for k in range(len(values)):
            out[i] += (weights[k, i] / total if total else 1 / len(values)) * (values[k, i] + 100.0 * k)
    return out
