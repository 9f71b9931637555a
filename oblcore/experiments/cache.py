"""Finished runs on disk, one checksummed file each, named after everything that decides the result."""

import functools
import json
import zlib
from importlib.metadata import version
from pathlib import Path

from ..methods import built_in_name
from ..problems import SUITES
from .files import write_whole
from .fingerprint import digest, fingerprint
from .task import VARIANTS, Record, Task


def modules(method: str, suite: str) -> tuple[str, ...]:
    """Where a run's code starts, given its method's module."""
    return Task.__module__, method, SUITES[suite].__name__


@functools.cache
def code_digest(module: str, suite: str) -> str:
    packages = ["numpy", "scipy", "numba", *(["ioh"] if suite == "bbob" else [])]
    return digest(fingerprint(*modules(module, suite)), [version(name) for name in packages])


def key(task: Task) -> str | None:
    """None if any part of the task is a user's own: no digest can tell when such code or its data has changed."""
    ours = built_in_name(task.method) or str(getattr(task.method, "__module__", "")).startswith(f"{VARIANTS}.")
    plain_options = all(isinstance(value, str | int | float | None) for value in task.options.values())
    if not ours or type(task) is not Task or not isinstance(task.problem, str) or not plain_options:
        return None
    code = code_digest(task.method.__module__, task.problem.partition("/")[0])
    return digest(code, task.identity(), task.max_evals, task.max_iter, task.shift, task.target_error)


def path_of(task: Task, folder: Path | None) -> Path | None:
    name = key(task) if folder is not None else None
    return folder / name[:2] / name[2:40] if folder is not None and name else None


def _checksum(path: Path, body: bytes) -> bytes:
    return b"%08x" % zlib.crc32(path.name.encode() + body)


def load(path: Path) -> Record | None:
    """None if the file is missing or damaged."""
    try:
        checksum, _, body = path.read_bytes().partition(b" ")
    except OSError:
        return None
    return json.loads(body) if checksum == _checksum(path, body) else None


def store(path: Path, record: Record) -> None:
    body = json.dumps(record, separators=(",", ":")).encode()
    write_whole(path, _checksum(path, body) + b" " + body)
