"""The figures of the payoff study."""

from collections.abc import Mapping

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...comparison import style
from ...engine.compiled import Array
from ...opposition import Operator
from ..paper_plots import draw_savings

VALLEY = np.array([[1.0, 0.93], [0.93, 1.0]])  # the covariance of the population in the ladder's pictures


def savings(panels: Mapping[str, pd.DataFrame], label: str, margin: float) -> Figure:
    """A panel for each group of comparisons. `label` is a row's name, as a format of its columns."""
    heights = [len(rows) + 0.2 for rows in panels.values()]
    size = (8.4, 0.4 + 0.27 * sum(heights) / len(heights))
    figure, axes = style.sheet(len(panels), 1, size, sharex=True, height_ratios=heights)
    for ax, (title, rows) in zip(axes, panels.items()):
        draw_savings(ax, rows, [label.format(**row) for row in rows.to_dict("records")], margin)
        ax.set_title(title, loc="left")
    axes[-1].set_xlabel("saving: how many times the evaluations the rival needs")
    return figure


def _draw_jump(ax: Axes, x: Array, operator: Operator, title: str) -> None:
    """A population in a slanting valley, and the points that one jump tries."""
    steps = np.linspace(-3, 3, 80)
    grid = np.stack(np.meshgrid(steps, steps), axis=-1)
    distance = np.sqrt((grid @ np.linalg.inv(VALLEY) * grid).sum(axis=-1))
    ax.contour(steps, steps, distance, levels=[2, 4, 6, 8], colors="#DDDDDD", linewidths=0.8)
    new = operator(x, x.min(axis=0), x.max(axis=0), np.random.default_rng(0))
    ax.scatter(x[:, 0], x[:, 1], s=14, facecolor="white", edgecolor="#444444", zorder=2, label="the population")
    ax.scatter(new[:, 0], new[:, 1], s=14, color=style.colour("CODE"), zorder=3, label="the jump's points")
    ax.set(xticks=[], yticks=[], aspect="equal")
    ax.set_title(title, fontsize=10)
    ax.spines[:].set_visible(True)


def ladder(rungs: Mapping[str, Operator], by_suite: Mapping[str, pd.DataFrame]) -> Figure:
    """Each rung's points above the saving that they give. A suite's rows are in the order of `rungs`."""
    figure = plt.figure(figsize=(9, 5.4))
    grid = figure.add_gridspec(2, len(rungs), height_ratios=(1, 1.35))
    x = np.random.default_rng(0).standard_normal((30, 2)) @ np.linalg.cholesky(VALLEY).T
    for place, (title, operator) in enumerate(rungs.items()):
        _draw_jump(figure.add_subplot(grid[0, place]), x, operator, title)

    ax = figure.add_subplot(grid[1, :])
    for (suite, rows), offset, marker in zip(by_suite.items(), (-0.2, 0.12), "os"):
        places = np.arange(len(rows)) + offset
        ink = "#222222" if marker == "o" else "#888888"
        ax.vlines(places, rows.low, rows.high, color=ink)
        ax.plot(places, rows.saving, marker, color=ink, label=suite)
        for place, saving in zip(places, rows.saving):
            ax.annotate(f"{saving:.2f}", (place, saving), (6, -3), textcoords="offset points", fontsize=9)
    ax.axhline(1, color="#999999", linewidth=1, linestyle="--", label="tuned DE")
    ax.set(xlim=(-0.5, len(rungs) - 0.5), xticks=[], ylabel="saving over tuned DE")
    return style.legend_below(figure, columns=5)
