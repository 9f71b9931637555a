"""The five papers' figures redrawn, and pictures of the verdicts on their numbers."""

from typing import Any, Literal, get_args

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import EngFormatter, FixedLocator, MaxNLocator

from ..comparison.plots import error_axis
from ..comparison.statistics import SOLVED, scores
from ..comparison.style import colour, legend_below, line_styles, plain, sheet
from ..comparison.writers.text import marked
from ..engine.compiled import Array
from ..engine.names import unknown
from ..experiments.results import Results
from .explanations import ASIDE, STANDINGS, standing
from .verdicts import NOT_JUDGED, VERDICTS

Statistic = Literal["median", "mean"]
Quantity = Literal["error", "value"]

VERDICT_COLOURS = dict(zip(VERDICTS, ["#0072B2", "#56B4E9", "#BBE0F5", "#CC79A7", "#F0C566", "#D55E00", "#BBBBBB"]))
VERDICT_COLOURS[NOT_JUDGED] = "#DDDDDD"


def draw_boxes(ax: Axes, results: Results) -> None:
    """The final errors of each algorithm, a dot for each run. Zero is drawn on the lower edge."""
    errors, styles = scores(results.runs), line_styles(results.algorithms)
    error_axis(ax, results.runs, errors.to_numpy())
    edge = ax.get_ylim()[0] if ax.get_yscale() == "log" else -np.inf
    import seaborn

    for name, style in styles.items():
        ink, own = style["color"], errors[results.runs.algorithm == name].clip(lower=edge).to_numpy()
        place: dict[str, Any] = {"x": [name] * len(own), "y": own, "order": list(styles), "color": ink, "ax": ax}
        seaborn.boxplot(**place, fill=False, width=0.6, showfliers=False, linewidth=1.2)
        across = list(styles).index(name) + np.linspace(-0.2, 0.2, len(own))  # a jitter that is the same every time
        ax.scatter(across, own, s=5, color=ink, alpha=0.6, linewidth=0, clip_on=False, in_layout=False)
    ax.set_xticks(range(len(styles)), [marked(name).replace(" (", "\n(") for name in styles], fontsize=9)


def _value_axis(ax: Axes, runs: pd.DataFrame, shown: Array) -> float:
    """Logarithmic where the values span decades, on both sides of 0 if need be. Returns the level that stands for 0."""
    finite = shown[np.isfinite(shown)]
    zero = -np.inf
    if finite.min(initial=0) >= -SOLVED:
        zero = error_axis(ax, runs.assign(error=runs.value), shown)
    elif finite.max() > -100 * finite.min():
        ax.set_yscale("symlog", linthresh=10 ** np.ceil(np.log10(-finite.min())))
    ax.set_ylabel("value")
    return zero


def _heights(results: Results, at: Array, axis: str, statistic: Statistic, quantity: Quantity) -> Array:
    """Three rows: the lower edge of the band, the line, and the upper edge. A mean has no band."""
    curves = results.curves(at, axis)
    if quantity == "value":
        minima = [results.records[index]["minimum"] for index in results.runs.index]
        curves = curves + np.nan_to_num(minima)[:, None]
    if statistic == "mean":
        return np.tile(curves.mean(axis=0), (3, 1))
    return np.quantile(curves, [0.25, 0.5, 0.75], axis=0, method="nearest")


def draw_curves(
    ax: Axes,
    results: Results,
    axis: str = "evaluations",
    statistic: Statistic = "median",
    quantity: Quantity = "error",
) -> None:
    """One function's convergence: each algorithm's median between its quartiles, or its mean. Zero is below the axis.

    The `quantity` is the best `value` so far, as the papers plot it, or its `error`, the distance from the minimum.
    """
    if statistic not in get_args(Statistic):
        raise ValueError(unknown("statistic", statistic, get_args(Statistic)))
    if quantity not in get_args(Quantity):
        raise ValueError(unknown("quantity", quantity, get_args(Quantity)))

    end = results.extent(axis)[1]
    steps = {}
    heights = {}
    for name in results.algorithms:
        own = results.where(algorithm=name)
        steps[name] = np.linspace(own.extent(axis)[0], end, 101)
        heights[name] = _heights(own, steps[name], axis, statistic, quantity)

    lines = np.concatenate([line for _, line, _ in heights.values()])
    fit_axis = _value_axis if quantity == "value" else error_axis
    zero = fit_axis(ax, results.runs, lines)
    for name, style in line_styles(results.algorithms).items():
        lower, line, upper = np.maximum(heights[name], zero)
        ax.fill_between(steps[name], lower, upper, color=style["color"], alpha=0.15, linewidth=0)
        ax.plot(steps[name], line, linewidth=1.6, **style)
    if statistic == "mean":
        ax.set_ylabel(f"mean {ax.get_ylabel()}")
    ax.set(xlabel=axis, xlim=(0, None))
    ax.xaxis.set(major_locator=MaxNLocator(5, integer=True), major_formatter=EngFormatter(sep=""))


def convergence(
    results: Results,
    axis: str = "evaluations",
    columns: int = 3,
    *,
    statistic: Statistic = "median",
    quantity: Quantity = "error",
) -> Figure:
    """One panel per function, each as `draw_curves` draws it."""
    figure, axes = sheet(len(results.functions), columns)
    for ax, function in zip(axes, results.functions):
        draw_curves(ax, results.where(function=function), axis, statistic, quantity)
        ax.set_title(plain(function))
    return legend_below(figure)


def boxes(results: Results, columns: int = 2) -> Figure:
    figure, axes = sheet(len(results.functions), columns, size=(11.2 / columns, 2.7))
    for ax, function in zip(axes, results.functions):
        draw_boxes(ax, results.where(function=function))
        ax.set_title(plain(function))
    return figure


def agreement(compared: pd.DataFrame, floor: float = 1e-8, columns: int = 3) -> Figure:
    """Our mean error over the published one, per function; the band is a factor of 2 either way."""
    means = compared[(compared.statistic == "mean") & (compared.verdict != "not checkable")].dropna(subset="published")
    names = list(means.algorithm.unique()) or [""]
    figure, axes = sheet(len(names), columns, size=(3.6, 2.5), sharey=True, sharex=True)
    for index, (ax, name) in enumerate(zip(axes, names)):
        own = means[means.algorithm == name]
        ratio = own.our_error.abs().clip(lower=floor) / own.published_error.abs().clip(lower=floor)
        ax.axhspan(0.5, 2, color="#DDDDDD", linewidth=0)
        ax.scatter([int(function[1:]) for function in own.function], ratio, s=18, color=colour(name))
        ax.set(
            yscale="log", title=marked(name), xlabel="function", ylabel="" if index % columns else "ours / published"
        )
        ax.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    return figure


def draw_verdicts(ax: Axes, counts: pd.DataFrame, colours: dict[str, str] = VERDICT_COLOURS) -> None:
    """Stacked shares of the verdicts."""
    left: Any = np.zeros(len(counts))
    for verdict in counts:
        share = 100 * counts[verdict] / counts.sum(axis=1).clip(lower=1)
        bars = ax.barh(list(map(marked, counts.index)), share, left=left, color=colours[verdict], label=verdict)
        ink = "white" if verdict in ("reproduced", "ours worse", "open") else "black"
        labels = [f"{part:.0f}%" if part > 6 else "" for part in share]
        ax.bar_label(bars, labels, label_type="center", fontsize=9, color=ink)
        left = left + share
    ax.set(xlabel="share of the printed numbers (%)", xlim=(0, 100), ylim=(len(counts) - 0.4, -0.6))


def verdict_bars(counts: pd.DataFrame) -> Figure:
    figure, (ax,) = sheet(1, size=(9, 0.7 + 0.3 * len(counts)))
    draw_verdicts(ax, counts)
    return legend_below(figure, columns=6)


def standing_bars(counts: pd.DataFrame) -> Figure:
    figure, (ax,) = sheet(1, size=(8, 0.6 + 0.28 * len(counts)))
    draw_verdicts(ax, counts.rename(index=lambda name: f"{marked(name)}: {counts.loc[name].sum()} numbers"), STANDINGS)
    return legend_below(figure, columns=5)


def draw_savings(ax: Axes, rows: pd.DataFrame, labels: list[str], margin: float) -> None:
    """Each saving with its interval over the runs (thick) and over the functions (thin), and its finding in words."""
    for place, row in enumerate(rows.itertuples()):
        ink = colour(row.method) or "#444444"
        ax.plot([row.low_functions, row.high_functions], [place] * 2, color=ink, linewidth=0.8)
        ax.plot([row.low, row.high], [place] * 2, color=ink, linewidth=4, solid_capstyle="butt")
        ax.plot(row.saving, place, "o", color=ink, markerfacecolor="white", markersize=6)
        ax.text(1.02, place, f"{row.saving:.2f}  {row.finding}", transform=ax.get_yaxis_transform(), va="center")
    ax.axvspan(1 / margin, margin, color="#E8E8E8", zorder=-1)
    ax.axvline(1, color="#999999", linewidth=1, zorder=0)
    ax.set_yticks(range(len(rows)), labels)
    ax.set(xscale="log", ylim=(max(len(rows), 1) - 0.4, -0.6))
    ax.xaxis.set(major_locator=FixedLocator([1 / 8, 1 / 4, 1 / 2, 1 / margin, 1, margin, 2, 4, 8]))
    ax.xaxis.set(major_formatter="{x:g}", minor_locator=FixedLocator([]))


def cell_map(compared: pd.DataFrame) -> Figure:
    """A square for each printed number, coloured by its standing; an explained one bears the number of its cause."""
    cells = compared.assign(standing=standing(compared), place=compared.function.str[1:].astype(int) - 1)
    scalable = cells.groupby("table").dim.transform("nunique") == 1
    several = cells.groupby(["function", "algorithm"]).dim.transform("nunique") > 1
    usual = cells.dim.mode()[0]
    apart = (several | scalable) & (cells.dim != usual) & (cells.dim >= 10)
    cells["column"] = cells.algorithm.map(marked) + np.where(apart, ", D = " + cells.dim.astype(str), "")
    cells = cells.drop_duplicates(["column", "function", "statistic"])
    rows = [(c, s) for c, own in cells.groupby("column", sort=False) for s in own.statistic.unique()]
    causes, colours = [cause for cause in cells.cause.unique() if cause], STANDINGS | {ASIDE: "#E4E4E4"}

    image = np.ones((len(rows), cells.place.max() + 1, 3))
    figure, (ax,) = sheet(1, size=(10, 1.1 + 0.17 * len(rows)))
    for cell in cells.itertuples():
        row = rows.index((cell.column, cell.statistic))
        image[row, cell.place] = to_rgb(colours[cell.standing])
        if cell.standing == "explained":
            ax.text(cell.place + 0.5, row + 0.55, causes.index(cell.cause) + 1, ha="center", va="center", fontsize=8)
    ax.pcolormesh(image, edgecolors="white", linewidth=0.4)
    firsts = [row for row in range(len(rows)) if not row or rows[row][0] != rows[row - 1][0]]
    ax.hlines(firsts[1:], 0, image.shape[1], color="white", linewidth=3)
    ax.set_yticks((np.array(firsts) + [*firsts[1:], len(rows)]) / 2, [rows[row][0] for row in firsts])
    right = ax.secondary_yaxis("right")
    right.set_ticks(np.arange(len(rows)) + 0.5, [name.replace("_", " ") for _, name in rows], fontsize=7)
    ax.set_xticks(np.arange(image.shape[1]) + 0.5, range(1, image.shape[1] + 1))
    ax.set(xlabel="function", ylim=(len(rows), 0))
    for each in ax, right:
        each.tick_params(length=0)
        each.spines[:].set_visible(False)
    keys = [Patch(color=ink, label=name) for name, ink in colours.items() if name != "explained"]
    keys += [Patch(color=colours["explained"], label=f"explained, {k}: {cause}") for k, cause in enumerate(causes, 1)]
    figure.legend(handles=keys, loc="outside lower center", ncols=3, frameon=False)
    return figure
