"""Shows that the method which an article builds is the one that the library runs."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..engine.compiled import Array
from ..engine.population import Population
from ..engine.search import Search
from ..experiments.files import project_root
from ..methods import Method, name_of, resolve
from ..optimize import minimize
from .notebook import say

BOX = [(-100, 60)] * 5
ROUNDING = 1e-9  # a kernel may order a sum otherwise than NumPy; twenty iterations are too few for that to grow


def tried(
    method: str | Method, options: Mapping[str, Any] | None = None, *, bounds: Any = BOX, **settings: Any
) -> Array:
    """Every point that a method evaluates on an off-centre bowl, in order. `settings` are those of `minimize`."""
    seen = []

    def bowl(x: Array) -> Array:
        seen.append(x.T.copy())
        return ((x - 17) ** 2).sum(axis=0)

    usual: dict[str, Any] = {"pop_size": 20, "rng": 1}
    if "max_evals" not in settings:
        usual["max_iter"] = 20
    minimize(bowl, bounds, method=method, options=options, vectorized=True, **(usual | settings))
    return np.vstack(seen)


def same_points(plain: Method, method: str | Method, **options: Any) -> None:
    """Raises unless the two try the same points for the same seed, and says how many they tried."""
    ours = tried(plain, options)
    theirs = tried(method, options)
    names = f"`{name_of(plain)}` and the library's `{name_of(resolve(method)[0])}`"
    if options:
        names += " with " + ", ".join(f"`{option}={value!r}`" for option, value in options.items())
    shared = min(len(ours), len(theirs))
    agree = np.isclose(ours[:shared], theirs[:shared], rtol=ROUNDING, atol=ROUNDING).all(axis=1)
    if len(ours) != len(theirs) or not agree.all():
        first = 1 + (shared if agree.all() else agree.argmin())
        remedy = "If you edited one on purpose, skip this cell, or edit a copy under another name"
        raise AssertionError(f"{names} try different points, from evaluation {first:,} on. {remedy}.")
    say(f"{names} try the same {len(ours):,} points, in the same order.")


def method_cells(study: str) -> dict[str, Any]:
    """What the cells tagged `method` define when they run alone."""
    import jupytext

    (source,) = (project_root() / "notebooks" / "src").glob(f"[0-9]*_{study}.py")
    namespace: dict[str, Any] = {"np": np, "Population": Population, "Search": Search}
    for cell in jupytext.read(source).cells:
        if "method" in cell.metadata.get("tags", []):
            exec(compile(cell.source, source.name, "exec"), namespace)
    return namespace
