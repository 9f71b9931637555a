"""A digest of the code that decides a run's result, blind to comments, docstrings and layout."""

import ast
import functools
import hashlib
import json
import threading
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parents[1]
_PARSING = threading.Lock()  # ast.parse is not safe in threads on some releases of Python 3.11


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def _file(module: Path) -> Path:
    return module / "__init__.py" if module.is_dir() else module.with_suffix(".py")


@functools.cache
def _read(path: Path) -> tuple[str, tuple[Path, ...]]:
    """A module's syntax, and the files of this package that it imports.

    The methods and suites that a package lists are left out, or every run would be tied to all of them.
    """
    with _PARSING:
        tree, imported = ast.parse(path.read_bytes()), []
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node) is not None:
            del node.body[0]
        if isinstance(node, ast.ImportFrom) and node.level:
            origin = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for alias in node.names:
                if not (module := _file(origin / alias.name)).is_file():
                    imported.append(_file(origin))
                elif path.name != "__init__.py" or node.level > 1:
                    imported.append(module)
    return ast.dump(tree), tuple(imported)


def files(*modules: str, package: Path = PACKAGE) -> set[Path]:
    """The files of the modules, named like `oblcore.methods.de`, and of all that they import from the package."""
    pending, found = [_file(package.joinpath(*name.split(".")[1:])) for name in modules], set()
    while pending:
        if (path := pending.pop()) not in found:
            found.add(path)
            pending += _read(path)[1]
    return found


@functools.cache
def fingerprint(*modules: str, package: Path = PACKAGE) -> str:
    return digest(sorted(_read(path)[0] for path in files(*modules, package=package)))
