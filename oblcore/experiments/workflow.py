"""What the Snakefile needs to know: which shards a notebook waits for, and whether its outputs are up to date."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..methods import resolve
from . import cache, tuning
from .config import load_config
from .files import Destination, cache_folder, write_whole
from .fingerprint import PACKAGE, digest
from .protocol import Config, Overrides, Protocol
from .task import Task

STATE = Path(".cache", "workflow")
OVERVIEW = "overview"


def notebook_sources() -> dict[str, Path]:
    """By name: `de_pob` for `notebooks/src/02_de_pob.py`."""
    return {path.stem.partition("_")[2]: path for path in sorted(Path("notebooks", "src").glob("[0-9]*_*.py"))}


def read_settings(given: dict[str, Any], files: Sequence[Path]) -> tuple[Config, Overrides]:
    """The protocols, and the changes that `--config` and `--configfile` ask for. Refuses work that would be empty."""
    if not Path("config.yaml").is_file() or not notebook_sources():
        raise ValueError(f"{Path.cwd()} lacks config.yaml or notebooks/src/. Run Snakemake in a checkout of oblcore.")
    config = load_config(Path("config.yaml"))
    if "studies" in given:
        if not any(Path(file).is_file() and Path(file).samefile("config.yaml") for file in files):
            keys = ", ".join(Overrides.model_fields)
            raise ValueError(f"--configfile and --config may set {keys}. To change the studies, edit config.yaml.")
        given = {key: each for key, each in given.items() if key != "studies" and (key, each) != ("seed", config.seed)}
    return config, Overrides.read(given, "--config")


@dataclass(frozen=True)
class Workflow:
    """One scale of the workflow, with paths relative to the checkout."""

    config: Config
    changes: Overrides
    quick: bool

    @property
    def destination(self) -> Destination:
        return Destination(Path("results", self.changes.label()) if self.changes.given() else Path(), self.quick)

    @property
    def _state(self) -> Path:
        return STATE / self.changes.label() / ("quick" if self.quick else "full")

    def shard_count(self, study: str) -> int:
        return 1 if self.quick else self.config.studies[study].shards

    def protocol(self, study: str) -> Protocol:
        return self.config.protocol(study, self.changes, self.quick)

    def shard(self, study: str, index: int) -> list[Task]:
        """Dealt out in turn, so that every shard gets the same mix of cheap and costly runs. The tunings are done."""
        planned = self.protocol(study)
        protocol = tuning.resolved(planned, tuning.computing(planned.seed, cache_folder(), workers=1))
        distinct = {cache.key(task): task for row, task in protocol.tasks() if row.experiment in planned.experiments}
        return list(distinct.values())[index :: self.shard_count(study)]

    def _jobs_folder(self, study: str) -> Path:
        """Named after the protocol and the code, so that an edit asks for new jobs."""
        protocol = self.protocol(study)
        parts = [*protocol.experiments.values(), *protocol.tunings.values()]
        used = {(resolve(method)[0].__module__, each.suite) for each in parts for method, _ in each.methods().values()}
        code = [cache.code_digest(module, suite.strip().lower()) for module, suite in sorted(used)]
        return self._state / study / digest(protocol.model_dump(), code, self.shard_count(study))[:12]

    def markers(self, name: str) -> list[Path]:
        """One file per shard."""
        if name not in self.config.studies:
            return []
        folder = self._jobs_folder(name)
        return [folder / f"{index}.shard" for index in range(self.shard_count(name))]

    def tuning_markers(self, study: str) -> list[Path]:
        return [self._jobs_folder(study) / f"{name}.tuning" for name in self.config.studies[study].tunings]

    def executed(self, name: str) -> Path:
        return self.destination.folder("notebooks", notebook_sources()[name].with_suffix(".ipynb").name)

    def executed_since(self, moment: float) -> list[str]:
        paths = {name: self.executed(name) for name in notebook_sources()}
        return [name for name, path in paths.items() if path.exists() and path.stat().st_mtime >= moment]

    def stamp(self, name: str) -> Path:
        """Stands for a notebook's outputs: if declared, they would be deleted before the job, and lost if it fails.

        It is the stamp on disk while that is current, and else a new name, so that planning deletes nothing.
        """
        inputs, found = self._inputs_digest(name), self._stamps(name)
        for path in found:
            with suppress(OSError, ValueError):
                stated, written = json.loads(path.read_bytes())
                if stated == inputs and all(Path(each).exists() for each in written):
                    return path
        return self._state / name / f"{digest(inputs, [path.name for path in found])[:12]}.notebook"

    def _stamps(self, name: str) -> list[Path]:
        return sorted((self._state / name).glob("*.notebook"))

    def _inputs_digest(self, name: str) -> str:
        files = [
            notebook_sources()[name],
            *sorted(PACKAGE.rglob("*.py")),
            *sorted(Path("data/published").glob("*.csv")),
        ]
        return digest([hashlib.sha256(path.read_bytes()).hexdigest() for path in files], str(self.markers(name)))

    def write_stamp(self, name: str, stamp: Path) -> None:
        folders = [self.destination.folder(kind, name) for kind in ("data", "figures")]
        written = [self.executed(name), *(path for folder in folders for path in folder.rglob("[!.]*"))]
        self.drop_stamps(name)
        write_whole(stamp, json.dumps([self._inputs_digest(name), [str(path) for path in written]]))

    def drop_stamps(self, name: str) -> None:
        for path in self._stamps(name):
            path.unlink(missing_ok=True)
