"""How the CEC suites build functions from base functions: shift, rotate, add noise, mix. Points are in columns."""

from collections.abc import Callable, Sequence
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
def squared_distances(x: Array, centres: Array) -> Array:
    """From each centre (a row of the result) to each point."""
    out = np.zeros((len(centres), x.shape[1]))
    for k in range(len(centres)):
        total = out[k]
        for j in range(x.shape[0]):
            origin = centres[k, j]
            for i in range(x.shape[1]):
                total[i] += (x[j, i] - origin) ** 2
    return out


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
        return self.of_difference(shifted(x, self.centre, self.scale))

    def of_difference(self, z: Array) -> Array:
        z = z if self.turn is None else self.turn(z)
        return self.base(z + self.offset if self.offset else z)


@dataclass(frozen=True)
class Noisy:
    """Multiplies by 1 + level · |N(0, 1)|."""

    landscape: Landscape
    level: float

    def __call__(self, x: Array, rng: Noise) -> Array:
        values = self.landscape(x, rng)
        return values if rng is None else values * (1 + self.level * np.abs(rng.standard_normal(len(values))))


@dataclass(frozen=True)
class Mixture:
    """Σ w_i (height_i · part_i(x) + 100 i) / Σ w_i, with weights from the distances to the parts' centres."""

    parts: Sequence[Landscape]
    centres: Array
    sigmas: Array
    heights: Array
    weigh: Callable[[Array, Array], Array]  # from the Gaussian weights and the squared distances

    def __call__(self, x: Array, rng: Noise) -> Array:
        distances = squared_distances(x, self.centres)
        weights = self.weigh(np.exp(distances / (-2 * len(x) * self.sigmas[:, None] ** 2)), distances)
        weights[:, ~weights.any(axis=0)] = 1.0  # far from every centre
        values = np.array([part(x, rng) for part in self.parts])
        values = self.heights[:, None] * values + 100.0 * np.arange(len(values))[:, None]
        return (weights / weights.sum(axis=0) * values).sum(axis=0)
