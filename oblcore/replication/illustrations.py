"""Pictures in two dimensions that teach an operator, an algorithm or a function, drawn by running the real code."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ..comparison.style import colour, legend_below, sheet
from ..engine.compiled import Array
from ..methods.de import rand1bin
from ..methods.hunt import encircle
from ..optimize import minimize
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


BOTTOM = np.array([4.0, -3.0])
_CROSSINGS = (0.0, 2.0), (0.0, 0.0), (0.5, 0.0)  # the forced coordinate and CR: both cross, the first, the second


def _bowl(x: Array) -> Any:
    return (x[0] - BOTTOM[0]) ** 2 + (x[1] - BOTTOM[1]) ** 2


def square(ax: Axes, title: str, half_width: float = 10) -> None:
    ticks = [-half_width, 0, half_width]
    ax.set(title=title, xlim=ticks[::2], ylim=ticks[::2], xticks=ticks, yticks=ticks, aspect="equal")
    ax.set(xlabel="$x_1$", ylabel="$x_2$")
    ax.spines[:].set_visible(True)


def arrow(ax: Axes, start: Any, end: Any, ink: str | None = "#444444") -> None:
    ax.annotate("", end, start, arrowprops={"arrowstyle": "->", "color": ink, "shrinkA": 4, "shrinkB": 4})


def course(algorithm: str, iterations: tuple[int, ...], size: int = 20) -> Figure:
    """The points that a run evaluates in some of its iterations, on a bowl."""
    tried: list[list[Array]] = [[]]

    def watched(x: Array) -> Any:
        tried[-1].append(x)
        return _bowl(x)

    settings: dict[str, Any] = {"pop_size": size, "max_iter": iterations[-1], "vectorized": True, "rng": 1}
    minimize(watched, [(-10, 10)] * 2, method=algorithm, callback=lambda _: tried.append([]), **settings)
    figure, axes = sheet(len(iterations), columns=4, size=(2.7, 2.7))
    grid = np.meshgrid(*[np.linspace(-10, 10, 60)] * 2)
    for ax, iteration in zip(axes, iterations):
        ax.contour(*grid, np.sqrt(_bowl(np.array(grid))), colors="#DDDDDD", linewidths=0.8)
        ax.scatter(*np.hstack(tried[iteration - 1]), s=14, color=colour(algorithm), zorder=3, label="points tried")
        ax.plot(*BOTTOM, "k+", markersize=10, zorder=4, label="minimum")
        square(ax, f"iteration {iteration}")
    return legend_below(figure)


def de_step(F: float = 0.5) -> Figure:
    """One member's mutant, and the trials that crossover can make of the two."""
    x, donors = np.array([[-6.0, -5], [1, 1], [2, 8], [-7, 3]]), np.array([[1, 2, 3]] * 4)
    mutant, *mixed = (rand1bin(x, donors, np.full(4, j), np.ones((4, 2)), F, CR)[0] for j, CR in _CROSSINGS)
    figure, (left, right) = sheet(2, size=(4, 3.8))
    arrow(left, x[3], x[2], "#999999")
    arrow(left, x[1], mutant)
    right.scatter(*np.transpose([mutant, *mixed]), s=150, facecolor="none", edgecolor="black", label="possible trials")
    for ax, title, shown in (left, "mutation", 4), (right, "crossover", 1):
        ax.scatter(*x[:shown].T, color="#444444", label="members")
        ax.scatter(*mutant, color=colour("DE"), label="mutant")
        for name, point in zip(["v", *"xabc"[:shown]], [mutant, *x]):
            ax.annotate(f"${name}$", point, (7, 7), textcoords="offset points")
        square(ax, title)
    return legend_below(figure)


def hunt_step() -> Figure:
    """Where one wolf may land, early and late in a run."""
    rng, leaders, wolf = np.random.default_rng(0), np.array([[4.0, -3], [2, -1], [5, 0]]), np.array([-5.0, 5])
    figure, axes = sheet(3, size=(3.3, 3.3))
    for ax, a in zip(axes, (2.0, 1.0, 0.2)):
        landings = encircle(np.tile(wolf, (300, 1)), leaders, a, rng.random((6, 300, 2)))
        ax.scatter(*landings.T, s=6, color=colour("GWO"), alpha=0.6, linewidth=0, label="300 possible moves")
        ax.plot(*leaders.T, "k*", markersize=10, label="α, β and δ")
        ax.plot(*wolf, "o", color="#444444", label="the wolf")
        square(ax, f"a = {a:g}")
    return legend_below(figure)
