"""The overview's scoreboard."""

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.figure import Figure

from ...comparison import plots
from ..explanations import STANDINGS
from ..paper_plots import draw_verdicts


def scoreboard(standings: pd.DataFrame, duels: pd.DataFrame, reached: pd.Series) -> Figure:
    """How each method's printed numbers stand, its `duels` with its parent, and the share of targets `reached`."""
    figure = plt.figure(figsize=(8, 6.4))
    rows = figure.add_gridspec(2, height_ratios=(1, 1.1))
    upper = figure.add_subfigure(rows[0])
    lower = figure.add_subfigure(rows[1])
    top = upper.subplots()
    draw_verdicts(top, standings, STANDINGS)
    top.set(title="Do each method's printed results reproduce?", xlabel="share of the method's own printed numbers (%)")
    upper.legend(loc="outside lower center", ncols=5)

    left, right = lower.subplots(1, 2)
    labels = duels.algorithm.where(~duels.against.str.startswith("tuned"), duels.algorithm + ", both tuned")
    plots.draw_effects(left, duels, list(labels))
    left.set(title="Does it beat what it modifies?", xlabel="chance to win a run on BBOB", xlim=(0.2, 0.8))
    plots.draw_bars(right, reached.sort_values(ascending=False), "BBOB targets reached (%)", digits=2)
    right.set_title("What should you use?")
    return figure
