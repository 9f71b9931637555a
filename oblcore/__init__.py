"""Opposition-based optimisers, their rivals and their benchmarks."""

import importlib
from typing import TYPE_CHECKING, Any

from . import _moved, opposition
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

__version__ = "1.2.0"
__all__ = ["METHODS", "Comparison", "Population", "Problem", "Search", "compare", "minimize", "opposition", "problem"]
__all__ += ["audit", "external", "read_results"]


def __getattr__(name: str) -> Any:
    # On first use only: these load pandas and matplotlib.
    if name in ("Comparison", "compare"):
        from .comparison import compare as comparison

        return getattr(comparison, name)
    if name == "audit":
        from .comparison.audit import audit

        return audit
    if name == "read_results":
        from .comparison.readers import read_results

        return read_results
    if name in _moved.MOVED:
        return importlib.import_module(f"oblcore.{name}")
    raise AttributeError(f"module 'oblcore' has no attribute {name!r}")
