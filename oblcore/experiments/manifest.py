"""`manifest.json`: how a study's `runs.csv` came about."""

import hashlib
import json
import platform
import zlib
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from llvmlite import binding
from threadpoolctl import threadpool_info

from .files import write_whole
from .protocol import Protocol
from .results import Results

FORMAT_VERSION = 1
PACKAGES = ("oblcore", "numpy", "scipy", "numba", "pandas", "cma", "ioh")


def _version(package: str) -> str | None:
    try:
        return version(package)
    except PackageNotFoundError:
        return None


def environment() -> dict[str, Any]:
    """What can change the rounding, and with it the path of a run."""
    features = binding.get_host_cpu_features().flatten()
    kernels = {f"{pool['internal_api']} {pool.get('architecture')}" for pool in threadpool_info()}
    return {
        "packages": {"python": platform.python_version()} | {name: _version(name) for name in PACKAGES},
        "processor": {
            "name": f"{platform.machine()} {binding.get_host_cpu_name()}",
            "features": f"{zlib.crc32(features.encode()):08x}",
            "blas": sorted(name for name in kernels if not name.startswith("openmp")),
            "system": " ".join((platform.system(), *platform.libc_ver())),
        },
    }


def checksum(path: Path) -> str:
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()


def save(folder: Path, protocol: Protocol, results: Results) -> None:
    """Write `runs.csv` and its manifest. A run that two experiments share counts once in the totals."""
    write_whole(folder / "runs.csv", results.runs.to_csv(index=False, lineterminator="\n"))
    distinct = {id(record): record for record in results.records}.values()
    manifest = {
        "format_version": FORMAT_VERSION,
        "seed": protocol.seed,
        "protocol": protocol.model_dump(exclude_defaults=True)["experiments"],
        **environment(),
        "cpu_seconds": round(sum(record["seconds"] for record in distinct), 1),
        "evaluations": sum(record["evaluations"] for record in distinct),
        "runs_sha256": checksum(folder / "runs.csv"),
    }
    write_whole(folder / "manifest.json", json.dumps(manifest, indent=1) + "\n")


def load(folder: Path) -> dict[str, Any]:
    path = folder / "manifest.json"
    try:
        manifest = json.loads(path.read_bytes())
        found = manifest["format_version"]
    except (OSError, ValueError, KeyError, TypeError):
        raise ValueError(f"{path} is missing or damaged. Restore it with git, or run the study again.") from None
    if found != FORMAT_VERSION:
        raise ValueError(f"{path} has format version {found}, which this release cannot read. Upgrade oblcore.")
    return manifest
