"""Where the project keeps things, and how it writes them."""

import os
import uuid
from dataclasses import dataclass
from pathlib import Path

RUNS_FROM = "OBLCORE_RUNS_FROM"  # where the workflow has a notebook get its runs: "stored", "code", "stored or code"
EXPORT_TO = "OBLCORE_EXPORT_TO"  # if set, a notebook writes LaTeX and PDF into this folder, and nothing else


def project_root() -> Path:
    """The checkout: at or above the working directory, else the one that this package was imported from."""
    here = Path.cwd()
    for folder in (here, *here.parents, Path(__file__).parents[2]):
        if (folder / "config.yaml").is_file() and (folder / "data" / "published").is_dir():
            return folder
    raise FileNotFoundError("The studies need config.yaml and data/published/. Work inside a checkout of oblcore.")


def cache_folder() -> Path:
    return Path(os.environ.get("OBLCORE_CACHE") or project_root() / ".cache" / "runs")


def write_whole(path: Path, content: bytes | str) -> None:
    """Readers see the old file or the new one, never a part, whatever happens to this process or the disk."""
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(content.encode() if isinstance(content, str) else content)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        remedy = "Free some space or allow writing there, then repeat the command; finished runs are kept"
        raise OSError(error.errno, f"Cannot write {path}: {error.strerror}. {remedy}.") from None


def results_folder(root: Path, label: str, config: str) -> Path:
    """`results/<label>`, unless it holds the results of another `config.yaml`. `config` is this one's digest."""
    folder = root / "results" / label
    try:
        taken = (folder / ".config").read_text() != config
    except OSError:
        taken = False
    return folder.with_name(f"{label}_config-{config[:8]}") if taken else folder


def reserve(folder: Path, config: str) -> None:
    write_whole(folder / ".config", config)


@dataclass(frozen=True)
class Destination:
    """The `data`, `figures` and `notebooks` folders under one root; quick results go one level further down."""

    root: Path
    quick: bool = False

    def folder(self, kind: str, *inside: str) -> Path:
        return self.root.joinpath(kind, "quick" if self.quick else "", *inside)
