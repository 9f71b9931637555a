"""The digits that results were saved with, so that a digit which one side lacks decides no test.

Runs that were read from files have a column `margin`: how far the true result may lie from the written one.
"""

from decimal import Decimal

import numpy as np
import pandas as pd

from ..engine.compiled import Array
from ..engine.hints import Mask

FEWEST_DIGITS = 3  # numbers with fewer, such as 400 or 1e-40, are taken to be exact
FEWEST_BESIDE_FULL = 5  # likewise a file of 312.5, if the same algorithm's other files have all digits
ALL_DIGITS = 16
_SINGLE_DIGITS = 9  # longer numbers that fit into single precision were saved in it
_SAMPLE = 500


def margins(written: Array, fewest: int = FEWEST_DIGITS) -> Array:
    """Half a unit in the last place of each number, if all were written in one format, such as %.6g or %.4f."""
    finite = np.isfinite(written)
    size = np.abs(np.where(finite, written, 0))
    with np.errstate(all="ignore"):
        least = np.spacing(size) / 2
        distinct = np.unique(size[size > 0])
        sample = distinct[:: 1 + len(distinct) // _SAMPLE]
        if len(sample) < 5 and not (sample % 1).any():  # a few whole numbers show no format
            return least
        shapes = [Decimal(repr(number)).normalize().as_tuple() for number in sample.tolist()]
        digits = np.array([len(shape.digits) for shape in shapes])
        decimals = np.array([-int(shape.exponent) for shape in shapes])
        if digits.max() < fewest:
            return least
        if digits.max() > _SINGLE_DIGITS and (size.astype(np.float32) == size).all():
            return np.spacing(size.astype(np.float32)).astype(float) / 2
        if (decimals == decimals.max()).sum() > (digits == digits.max()).sum():
            return np.maximum(least, 10.0 ** -decimals.max() / 2)
        if digits.max() >= ALL_DIGITS:
            return least
        return np.maximum(least, 10.0 ** (np.floor(np.log10(size)) + 1 - digits.max()) / 2)


def of_runs(runs: pd.DataFrame) -> pd.Series:
    """The column `margin`, for runs as their files give them.

    One algorithm's results share a format, unless some of its files have all digits and others do not.
    """
    written = runs.error.fillna(runs.value).astype(float)

    def within(groups: list[pd.Series], fewest: int) -> pd.Series:
        return written.groupby(groups, sort=False).transform(lambda own: margins(own.to_numpy(), fewest))

    shared = within([runs.algorithm], FEWEST_DIGITS)
    with np.errstate(all="ignore"):
        whole = shared <= np.spacing(written.abs().replace(np.inf, 0))
    return shared.mask(whole, within([runs.algorithm, runs.source], FEWEST_BESIDE_FULL))


def hides(coarse: Array, coarse_margin: Array, fine: Array, fine_margin: Array) -> Mask:
    """Where `coarse` has fewer digits than `fine`, and is what rounding may have left of it."""
    with np.errstate(all="ignore"):
        slack = 2 * np.minimum(np.spacing(np.abs(coarse)), coarse_margin / 10) + coarse_margin * 1e-6
        return (coarse_margin > 1.5 * fine_margin) & (np.abs(coarse - fine) <= coarse_margin + slack)


def levelled(scores: Array, own_margins: Array, rivals: Array, rival_margins: Array) -> Array:
    """The scores, of which each that rounds to a rival's shorter number is replaced by that number."""
    order = np.argsort(rivals)
    above = np.searchsorted(rivals[order], scores)
    result = scores
    for neighbour in above - 1, above:
        nearest = order[neighbour.clip(0, len(order) - 1)]
        hidden = hides(rivals[nearest], rival_margins[nearest], scores, own_margins)
        result = np.where(hidden, rivals[nearest], result)
    return np.where(np.isin(scores, rivals), scores, result)
