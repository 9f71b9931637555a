"""The state of the package's files when this process imported it, by which the cache tells a later edit."""

from pathlib import Path


def _state(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


_AT_IMPORT = {path: _state(path) for path in Path(__file__).parents[1].rglob("*.py")}


def has_changed(path: Path) -> bool:
    return _state(path) != _AT_IMPORT.get(path)
