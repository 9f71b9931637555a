"""Uniform numbers in bulk: several SFC64 generators stepped side by side in vector registers."""

import math

import numpy as np
from numpy.typing import NDArray

from .compiled import Array, kernel

LANES = 64


@kernel
def _fill(state: NDArray[np.uint64], rows: int) -> Array:
    """One step of Doty-Humphrey's SFC64 per row and lane. `state` holds the words a, b, c, counter of each lane."""
    out = np.empty(rows * LANES)
    words = state.copy()
    for row in range(rows):
        block = out[row * LANES : (row + 1) * LANES]
        for k in range(LANES):
            a, b, c, counter = words[k], words[LANES + k], words[2 * LANES + k], words[3 * LANES + k]
            bits = a + b + counter
            words[k] = b ^ (b >> np.uint64(11))
            words[LANES + k] = c + (c << np.uint64(3))
            words[2 * LANES + k] = ((c << np.uint64(24)) | (c >> np.uint64(40))) + bits
            words[3 * LANES + k] = counter + np.uint64(1)
            # 52 random bits under the exponent of 1.0 make a float in [1, 2).
            block[k] = np.uint64((bits >> np.uint64(12)) | np.uint64(0x3FF << 52)).view(np.float64) - 1.0
    for k in range(4 * LANES):
        state[k] = words[k]
    return out


class UniformStream:
    """Draws from [0, 1), several times faster than `Generator.random`, and seeded by a Generator."""

    def __init__(self, rng: np.random.Generator) -> None:
        self.state = rng.integers(2**64, size=4 * LANES, dtype=np.uint64)

    def random(self, *shape: int) -> Array:
        size = math.prod(shape)
        return _fill(self.state, -(-size // LANES))[:size].reshape(shape)
