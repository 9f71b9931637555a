"""One run of an audit: on a problem as it is or transformed, with its points watched, and its crash a finding.

It stands apart from `audit`, so that workers load neither pandas nor matplotlib.
"""

import math
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ...engine.compiled import Array
from ...engine.outcome import Result
from ...experiments.task import Record, Task
from ...problems import Benchmark, Problem
from ...problems.data import rotation
from ...problems.definition import Noise, Recipe
from ...problems.product import Affine


@dataclass(frozen=True)
class Transform:
    """A change that should mean nothing to an optimiser. Powers of two scale without rounding."""

    check: str
    words: str
    scale: float = 1.0
    ranges: float = 0.0  # by which the box moves, up in one variable and down in the next
    constant: float = 0.0
    rotated: bool = False

    def offset(self, p: Problem) -> Array:
        return self.ranges * np.diff(p.bounds) * np.resize([1, -1], (p.dim, 1))

    def undone(self, p: Problem, run: int) -> Callable[[Array], Array]:
        """The map from its points, in columns, back to those of the problem as it is."""
        if self.rotated:
            return Affine(rotation(f"audit {run}", p.dim), centre=p.x_opt, offset=p.x_opt)
        if self.ranges:
            offset = self.offset(p)
            return lambda x: x - offset
        if self.scale != 1:
            return lambda x: x / self.scale
        return lambda x: x


TRANSFORMS = {
    "moved box": Transform("moved box", "Moving the box and its optimum away from the origin", ranges=2),
    "small units": Transform("units", "Dividing the variables by 16,384", scale=2.0**-14),
    "large units": Transform("units", "Multiplying the variables by 16,384", scale=2.0**14),
    "plus 1000": Transform("added constant", "Adding 1000 to the function", constant=1000),
    "minus 1000": Transform("added constant", "Subtracting 1000 from the function", constant=-1000),
    "rotated": Transform("rotation", "Rotating the function about its optimum", rotated=True),
}
_AS_IT_IS = Transform("", "")


@dataclass(frozen=True)
class Trial(Task):
    """A transformed run keeps the problem's name, and so the seed. Its value is that of the untransformed function.

    With `watched`, its notes count the points of its second half that lie on a bound; with `traced`, they hold a
    checksum of all its points, in any order.
    """

    transform: Transform = _AS_IT_IS
    watched: bool = False
    traced: bool = False
    _seen: dict[str, int] = field(default_factory=dict)

    def build_problem(self) -> Problem:
        plain = super().build_problem()
        change = self.transform
        if change == _AS_IT_IS and not (self.watched or self.traced):
            return plain
        undo = change.undone(plain, self.run)
        box = plain.bounds * change.scale + change.offset(plain)
        lower, upper = box[:, :1], box[:, 1:]
        no_noise = np.random.default_rng(0)  # none of the audit's functions draws from it
        seen = self._seen
        seen.update(points=0, late=0, on_bounds=0, checksum=0)

        def landscape(x: Array, rng: Noise) -> Array:
            seen["points"] += x.shape[1]
            if self.watched and 2 * seen["points"] > (self.max_evals or 0):
                seen["late"] += x.shape[1]
                seen["on_bounds"] += int(((x == lower) | (x == upper)).any(axis=0).sum())
            if self.traced:
                seen["checksum"] += sum(zlib.crc32(point.tobytes()) for point in x.T)
            return plain.values(undo(x).T, no_noise)

        recipe = Recipe(landscape, (box[:, 0], box[:, 1]), None, bias=change.constant)
        return Benchmark(plain.name, self.dim, recipe, False, self.build_problem)

    def execute(self) -> Record:
        try:
            record = super().execute()
        except (Exception, SystemExit) as error:
            attached = [each for each in vars(error).values() if isinstance(each, Result)]
            so_far = attached[0] if attached else Result(fun=math.nan, x=[], nfev=0, notes={})
            notes = so_far.notes | {"crash": [f"{type(error).__name__}: {error}"]}
            record = {"value": so_far.fun, "x": so_far.x, "evaluations": so_far.nfev, "notes": notes}
        if self.transform != _AS_IT_IS and record["evaluations"]:
            plain = super().build_problem()
            undo = self.transform.undone(plain, self.run)
            column = np.array(record["x"])[:, None]
            record["value"] = plain(undo(column)[:, 0])
        return record | {"minimum": 0.0, "notes": record["notes"] | {"seen": [dict(self._seen)]}}
