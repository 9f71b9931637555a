"""The figures of the EOSSO article. Each of the paper's twenty is small enough to be read on a phone."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import boxplot_stats
from matplotlib.figure import Figure

from ...comparison.style import colour, legend_below, line_styles, plain, sheet
from ...engine.compiled import Array
from ...experiments.results import Results
from ..illustrations import draw_moves
from ..paper_plots import draw_curves

WIDTH = 4.8  # inches


def _single(title: str, height: float) -> tuple[Figure, Axes]:
    figure, (ax,) = sheet(1)
    figure.set_size_inches(WIDTH, height)
    ax.set_title(plain(title))
    return figure, ax


def vibrations(distances: Array, felt: Mapping[str, Sequence[float]]) -> Figure:
    """A line for each form of the vibration."""
    figure, ax = _single("", 2.6)
    for (label, heights), dash in zip(felt.items(), ["--", "-"]):
        ax.plot(distances, heights, dash, color=colour("SSO"), label=label)
    ax.set(xscale="log", xlabel="distance $d$", ylabel="vibration $V$")
    ax.xaxis.set_major_formatter("{x:g}")
    return legend_below(figure, columns=2)


def elite_opposites(steps: Mapping[str, tuple[Array, Array, tuple[Array, Array]]]) -> Figure:
    """A panel for each title, from the elite, its opposites and the colony's extremes."""
    figure, axes = sheet(len(steps), size=(3.2, 3.2))
    for ax, (title, (elite, opposed, extremes)) in zip(axes, steps.items()):
        draw_moves(ax, elite, opposed, title, colour("EOSSO"), extremes)
        ax.plot(0, 0, "k+", markersize=12, label="origin")
    return legend_below(figure, columns=4)


def evolution(results: Results, fitted: Results, title: str) -> Figure:
    """One function's median values. The axis suits `results`, so the dashed line of the `fitted` runs may leave it."""
    figure, ax = _single(title, 3.3)
    draw_curves(ax, results, "iteration", quantity="value")
    ax.set_ylim(ax.get_ylim())
    ax.minorticks_off()  # they take most of the time to draw
    if len(fitted.runs):
        at = np.linspace(*fitted.extent("iteration"), 101)
        minimum = np.nan_to_num(fitted.records[fitted.runs.index[0]]["minimum"])
        median = minimum + np.median(fitted.curves(at, "iteration"), axis=0)
        ax.plot(at, median, "--", color=colour("EOSSO"), linewidth=1.6, label="EOSSO (elite bounds)")
    return legend_below(figure, columns=3)


def variance(values: Mapping[str, Array], title: str) -> Figure:
    """A box plot of each algorithm's final values on a linear axis, with its outliers."""
    figure, ax = _single(title, 0.9 + 0.24 * len(values))
    ax.use_sticky_edges = False  # or a box could touch the edge
    styles = line_styles(values)
    for place, (name, own) in enumerate(values.items()):
        (box,) = boxplot_stats(own)
        ink = styles[name]["color"]
        ax.hlines(place, box["whislo"], box["whishi"], color=ink, linewidth=1)
        ax.barh(place, box["q3"] - box["q1"], 0.6, box["q1"], color=ink, alpha=0.4)
        ax.vlines(box["med"], place - 0.3, place + 0.3, color=ink, linewidth=2)
        ax.plot(box["fliers"], [place] * len(box["fliers"]), "+", color="#444444", markersize=5)
    ax.set_yticks(range(len(values)), [style["label"] for style in styles.values()])
    ax.set(xlabel="final value", ylim=(len(values) - 0.4, -0.6))
    ax.locator_params(axis="x", nbins=5)
    return figure
