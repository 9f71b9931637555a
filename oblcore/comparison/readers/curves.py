"""Runs that come with their progress."""

from typing import Any

import numpy as np
import pandas as pd

from ...engine.compiled import Array
from ..statistics import ENDLESS
from .options import Options
from .origin import Origin


def curve(values: Array, steps: dict[str, Array]) -> dict[str, Array] | None:
    """As in a run's record: the values, and each axis that is known for them."""
    kept = np.abs(values) <= ENDLESS
    if kept.all():
        return {"value": values, **steps} if len(values) > 1 else None
    return {"value": values[kept]} | {axis: at[kept] for axis, at in steps.items()} if kept.sum() > 1 else None


def from_rows(values: Array, steps: dict[str, Array], origin: Origin, options: Options) -> dict[str, Any]:
    """The columns `value` and `curve`, from a row of checkpoints for each run."""
    final = values[np.arange(len(values)), values.shape[1] - 1 - (~np.isnan(values))[:, ::-1].argmax(axis=1)]
    if (np.isnan(values[:, -1]) & ~np.isnan(final)).any():
        options.note(str(origin), "Some runs end before the last checkpoint; their last number is taken as final.")
    return {"value": final, "curve": pd.Series([curve(row, steps) for row in values], dtype=object)}
