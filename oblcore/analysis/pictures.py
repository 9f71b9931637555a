"""Pictures in two dimensions: what an operator does to a population, and what a function looks like."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from ..compiled import Array
from ..problems import dimension, problem


def cloud(count: int = 12) -> Array:
    """A population in the square ±10: bunched off the centre, but for one straggler."""
    points = np.random.default_rng(5).normal([4.5, 4], [1.7, 1.5], (count, 2))
    points[-1] = -6, -4
    return points.clip(-9.5, 9.5)


def draw_moves(ax: Axes, before: Array, after: Array, title: str, ink: str | None, interval: Any = None) -> None:
    """Points, their images, and the interval that the operator used."""
    if interval is not None:
        lower, upper = interval
        outline: dict[str, Any] = {"fill": False, "linestyle": "--", "edgecolor": "#888888"}
        ax.add_patch(Rectangle(tuple(lower), *(upper - lower), label="the population's extremes", **outline))
    moved = (before != after).any(axis=1)
    for start, end in zip(before[moved], after[moved]):
        ax.plot(*np.transpose([start, end]), color=ink, alpha=0.3, linewidth=0.8)
    ax.scatter(before[:, 0], before[:, 1], s=28, facecolor="white", edgecolor="#444444", zorder=3, label="before")
    ax.scatter(after[moved, 0], after[moved, 1], s=28, color=ink, zorder=3, label="after")
    ax.set(title=title, xlim=(-10, 10), ylim=(-10, 10), xlabel="$x_1$", ylabel="$x_2$", aspect="equal")
    ax.set(xticks=[-10, 0, 10], yticks=[-10, 0, 10])
    ax.spines[:].set_visible(True)


def draw_surface(ax: Any, name: str) -> None:
    """The function in two dimensions; one with more is cut through its minimum. `ax` is a 3D axes."""
    p = problem(name, dimension(name, 2, fixed_wins=True))
    assert p.x_opt is not None
    first, second = np.meshgrid(*(np.linspace(lower, upper, 70) for lower, upper in p.bounds[:2]))
    points = np.tile(p.x_opt, (first.size, 1))
    points[:, 0], points[:, 1] = first.ravel(), second.ravel()
    heights = p.evaluate(points, rng=0).reshape(first.shape)
    ax.plot_surface(first, second, heights, cmap="cividis", rcount=70, ccount=70, linewidth=0, antialiased=False)
    ax.set_xlabel("$x_1$", labelpad=-7)
    ax.set_ylabel("$x_2$", labelpad=-7)
    ax.locator_params(nbins=3)
    ax.tick_params(labelsize=7, pad=-2)
    ax.zaxis.set_major_formatter("{x:.3g}")
    ax.tick_params(axis="z", pad=2)
