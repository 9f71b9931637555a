"""The stopwatch of the benchmarks."""

import timeit
from collections.abc import Callable
from typing import Any


def seconds(job: Callable[[], Any], repeats: int = 3) -> float:
    """The fastest of some repeats: compilation and other processes can only add time."""
    return min(timeit.repeat(job, number=1, repeat=repeats))
