"""Opposition-based optimisers, their rivals and their benchmarks."""

import importlib
from typing import TYPE_CHECKING, Any

from . import _moved, opposition
from .engine import loaded as _loaded  # noqa: F401  # notes the state of the files before any can be edited
from .engine.population import Population
from .engine.search import Search
from .methods import METHODS
from .methods.external import external
from .optimize import minimize
from .problems import Problem, problem

if TYPE_CHECKING:
    from .comparison.audit import audit
    from .comparison.compare import Comparison, compare
    from .comparison.readers import read_results
    from .comparison.rerun import rerun

__version__ = "1.3.0"
__all__ = [
    "METHODS",
    "Comparison",
    "Population",
    "Problem",
    "Search",
    "audit",
    "compare",
    "external",
    "minimize",
    "opposition",
    "problem",
    "read_results",
    "rerun",
]

# Imported on first use only, since they load pandas and matplotlib.
_ON_FIRST_USE = {
    "Comparison": "compare",
    "audit": "audit",
    "compare": "compare",
    "read_results": "readers",
    "rerun": "rerun",
}


def __getattr__(name: str) -> Any:
    if name in _ON_FIRST_USE:
        return getattr(importlib.import_module(f"oblcore.comparison.{_ON_FIRST_USE[name]}"), name)
    if name in _moved.MOVED:
        return importlib.import_module(f"oblcore.{name}")
    raise AttributeError(f"module 'oblcore' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
