"""Code that only the notebooks of earlier releases need. Today's code uses none of it.

Each name still answers at its old place: `Report` inherits the methods, and a module hands out its former functions
from its `__getattr__`, as `verdicts.py` and `paper_plots.py` do. `tests/replication/test_released.py` calls them all.

Three more such things have to stay elsewhere:

- the experiment `ien_gwo.population_100` in `config.yaml`, which release 1.0's notebook on IEN-GWO reads;
- `VERDICT_COLOURS` in `paper_plots.py`, the default colours of `draw_verdicts`, which release 1.0's overview uses;
- the old import paths, in `oblcore/_moved.py`.
"""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from ..comparison.style import legend_below, sheet
from . import explanations, paper_plots, verdicts


class ReleasedReport:
    compared: pd.DataFrame
    judged: bool

    def summary(self) -> str:
        """Release 1.1: the standing of the paper's numbers, as a sentence."""
        count = explanations.standings(self.compared).sum()
        if not self.judged:
            return "At this scale the printed numbers are not judged."
        return (
            f"Of its {count.sum()} checkable numbers, {count['reproduced']} are reproduced, "
            f"{count['loosely agreeing']} agree loosely, {count['explained']} differ for a tested cause, "
            f"{count['open']} for none that we found, and our runs leave {count['undecided']} undecided."
        )

    def agreement(self, compared: pd.DataFrame) -> str:
        """Releases 1.0 and 1.1: how many of the checkable numbers agree, as in `412 of 690`."""
        checkable = compared[compared.counted & (compared.verdict != "not checkable")]
        agreeing: Any = checkable.verdict.isin(verdicts.AGREEING).sum() if self.judged else "(not judged)"
        return f"{agreeing} of {len(checkable)}"


def counts(compared: pd.DataFrame, by: str = "algorithm") -> pd.DataFrame:
    """Release 1.0, as `verdicts.counts`: how many cells got each verdict."""
    table = pd.crosstab(compared[by], compared.verdict).loc[compared[by].unique()]
    return table[[verdict for verdict in (*verdicts.VERDICTS, verdicts.NOT_JUDGED) if verdict in table]]


def verdict_bars(counts: pd.DataFrame) -> Figure:
    """Release 1.0, as `paper_plots.verdict_bars`: a bar for each row of `counts`."""
    figure, (ax,) = sheet(1, size=(9, 0.7 + 0.3 * len(counts)))
    paper_plots.draw_verdicts(ax, counts)
    return legend_below(figure, columns=6)
