"""What the verdicts on a paper add up to: its tested explanations, its decoys, and the standing of each cell."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .verdicts import AGREEING, DISAGREEING, NOT_JUDGED

STANDINGS = {
    "reproduced": "#0072B2",
    "loosely agreeing": "#9CCDEB",
    "explained": "#F0C566",
    "undecided": "#CC79A7",
    "open": "#B13B00",
}
KEY = """A printed number is *reproduced* if a repeat of the experiment could well give it. It *agrees loosely* if it is
    only within a factor of 2 of ours, or if both are below $10^{-8}$. One that differs is *explained* if a simple
    change of setting gives it, and *open* if we found none. *Undecided* means that our runs cannot tell."""
ASIDE = "not checkable, or a repeat"
GRADES = {"reproduced": 2, "close": 1, "both solved": 1, "ours better": 0, "ours worse": 0}


def judged(compared: pd.DataFrame) -> pd.DataFrame:
    """The cells that are counted and checkable."""
    return compared[compared.counted & ~compared.verdict.isin(["not checkable", NOT_JUDGED])]


def explain(compared: pd.DataFrame, fits: Mapping[str, pd.DataFrame]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The cells with their causes, and how each explanation did in each column. `fits` has its verdicts by cell.

    An explanation is kept for a column if it mends a quarter of its misses, and more cells than it breaks.
    """
    compared = compared.assign(cause="", fitted=np.nan, fitted_verdict="", fitted_experiment="")
    rows = []
    for cause, fit in fits.items():
        fit = fit[fit.index.isin(compared.index)]
        for algorithm, column in fit.groupby("algorithm", sort=False) if len(fit) else ():
            before = judged(compared.loc[column.index]).verdict
            after = column.verdict[before.index]
            misses = before.isin(DISAGREEING)
            mends = (misses & after.isin(AGREEING)).sum()
            breaks = (before.isin(AGREEING) & after.isin(DISAGREEING)).sum()
            kept = bool(mends > breaks and 4 * mends >= misses.sum())
            exact = [(each == "reproduced").sum() for each in (before, after)]
            rows.append((cause, algorithm, len(before), misses.sum(), mends, breaks, *exact, "yes" if kept else "no"))
            if kept:
                free = column[compared.fitted_verdict[column.index] == ""]
                mended = compared.verdict[free.index].isin(DISAGREEING) & free.verdict.isin(AGREEING)
                compared.loc[free.index, "fitted"] = free.ours
                compared.loc[free.index, "fitted_verdict"] = free.verdict
                compared.loc[free.index, "fitted_experiment"] = free.get("experiment", "")
                compared.loc[free.index[mended], "cause"] = cause
    names = ["explanation", "column", "cells", "misses", "mends", "breaks", "reproduced before", "after", "kept"]
    return compared, pd.DataFrame(rows, columns=names).set_index(names[:2])


def standing(compared: pd.DataFrame) -> pd.Series:
    verdict = judged(compared).verdict
    explained = compared.cause.fillna("")[verdict.index] != ""
    tests = [verdict == "reproduced", verdict.isin(AGREEING), explained, verdict == "undecided", verdict.notna()]
    return pd.Series(np.select(tests, list(STANDINGS), ""), verdict.index).reindex(compared.index, fill_value=ASIDE)


def standings(compared: pd.DataFrame, by: Any = "algorithm") -> pd.DataFrame:
    """How many counted, checkable cells have each standing."""
    table = compared.assign(standing=standing(compared))
    counts = {name: (table.standing == name).groupby(table[by], sort=False).sum() for name in STANDINGS}
    return pd.DataFrame(counts)


def decoys(compared: pd.DataFrame, by: Any = "algorithm") -> pd.DataFrame:
    """How many cells fit the algorithm better than its decoy, or worse: reproduced beats loose, which beats a miss."""
    cells = judged(compared)
    cells = cells[cells.decoy_verdict.fillna("") != ""]
    lead = cells.verdict.map(GRADES) - cells.decoy_verdict.map(GRADES)
    sides = {"for the algorithm": lead > 0, "for its decoy": lead < 0, "cannot tell": ~(lead.abs() > 0)}
    return pd.DataFrame(sides).groupby(cells[by], sort=False).sum()
