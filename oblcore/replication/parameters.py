"""Checks that no name among a notebook's parameters is ignored in silence."""

import ast
import re
import sys
from collections.abc import Iterable
from pathlib import Path

from IPython import get_ipython

from ..engine.names import unknown

INJECTED = "# Parameters\n"  # how papermill begins its cell


def _cells_so_far() -> list[str]:
    """Those that the kernel ran before this one, or those of the source that runs as a script."""
    if shell := get_ipython():
        return list(shell.user_ns["In"][:-1])
    script = Path(getattr(sys.modules["__main__"], "__file__", ""))
    text = script.read_text(encoding="utf-8") if script.suffix == ".py" and script.is_file() else ""
    return re.findall(r'^# %% tags=\["parameters"\]\n(.*?)^# %%', text, re.MULTILINE | re.DOTALL)


def _unused_names(cell: str) -> list[str]:
    """The names that a cell assigns and does not use itself."""
    try:
        tree = ast.parse(cell)
    except SyntaxError:
        return []
    assignments = [each for each in tree.body if isinstance(each, ast.Assign | ast.AnnAssign)]
    names = [node for each in assignments for node in ast.walk(each) if isinstance(node, ast.Name)]
    used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)}
    return [node.id for node in names if node.id not in used]


def strangers(known: Iterable[str]) -> tuple[list[str], list[str]]:
    """The unknown names that were typed into the parameters cell, and those that papermill was given."""
    names = set(known)
    typed: list[str] = []
    injected: list[str] = []
    for cell in reversed(_cells_so_far()):
        assigned = _unused_names(cell)
        if cell.startswith(INJECTED) and not injected:
            injected = assigned
        elif {"quick", "output"} <= set(assigned):  # every parameters cell has these
            typed = assigned
            break
    return [name for name in typed if name not in names], [name for name in injected if name not in names]


def refuse(found: list[str], known: Iterable[str]) -> None:
    if found:
        names = list(known)
        hint = ""
        if "options" in names:
            hint = f" A method's option goes in options, as in options = {{'{found[0]}': 0.1}}."
        raise ValueError(f"{unknown('notebook parameter', found[0], names)}{hint} config.yaml has all other settings.")
