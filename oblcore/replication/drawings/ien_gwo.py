"""The figures of the IEN-GWO article. The notebook computes what they show."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from ...comparison.statistics import by_cell
from ...comparison.style import colour, legend_below, sheet
from ...engine.compiled import Array
from ...experiments.results import Results
from .. import paper_plots
from ..illustrations import draw_bowl, draw_moves


def opposed_elite(elite: Array, opposed: Array) -> Figure:
    figure, (ax,) = sheet(1, size=(6, 3.8))
    draw_bowl(ax, bottom=np.zeros(2))
    draw_moves(ax, elite, opposed, "the elite, opposed on a sphere", colour("IEN-GWO"))
    return legend_below(figure)


def schedules(iterations: Array, steps: Mapping[str, Array]) -> Figure:
    """Figure 1: each algorithm's step size."""
    figure, (ax,) = sheet(1, size=(6, 3))
    for name, a in steps.items():
        ax.plot(iterations, a, color=colour(name), label=name)
    ax.set(xlabel="iteration $t$", ylabel="step size $a$", ylim=(0, None))
    return legend_below(figure)


def convergence(results: Results) -> Figure:
    """Figure 2. SMA goes so far below the others that it would flatten their curves, so the axes end with theirs."""
    figure = paper_plots.convergence(results, "iteration", quantity="value")
    lowest = by_cell(results.runs, "median").drop(columns="SMA", errors="ignore").min(axis=1)
    for ax, function in zip(figure.axes, results.functions):
        if ax.get_yscale() == "log" and ax.get_ylim()[0] < lowest[function] / 1e10:
            ax.set_ylim(lowest[function] / 1e5, 1e10)
    return figure


def on_and_off(places: Mapping[str, Results], functions: list[str]) -> Figure:
    """Box plots, with a row for each place of the minimum and a column for each function."""
    panels = [(place, function) for place in places for function in functions]
    figure, axes = sheet(len(panels), columns=len(functions), size=(3.7, 2.5))
    for ax, (place, function) in zip(axes, panels):
        paper_plots.draw_boxes(ax, places[place].where(function=function))
        ax.set_title(f"{function}, minimum {place}")
    return figure
