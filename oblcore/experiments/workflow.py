"""What the Snakefile needs to know: which shards a notebook waits for, and whether its outputs are up to date."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..engine import loaded
from ..methods import resolve
from . import cache, stamps, stored, tuning
from .config import load_config
from .files import Destination, cache_folder, reserve, results_folder
from .fingerprint import PACKAGE, digest
from .own import ONE_EXPERIMENT, Changes, own_protocol
from .protocol import Overrides, Protocol
from .studies import Config
from .task import Task

STATE = Path(".cache", "workflow")
OVERVIEW = "overview"
PACKAGES = ("numpy", "scipy", "numba", "pandas", "matplotlib")


def notebook_sources() -> dict[str, Path]:
    """By name: `de_pob` for `notebooks/src/02_de_pob.py`."""
    return {path.stem.partition("_")[2]: path for path in sorted(Path("notebooks", "src").glob("[0-9]*_*.py"))}


def _takes_own_experiment(source: Path) -> bool:
    return bool(re.search(r'^experiment = .*^# %% tags=\["setup"\]', source.read_text("utf-8"), re.M | re.S))


def read_settings(given: dict[str, Any], files: Sequence[Path]) -> tuple[Config, Changes]:
    """The protocols, and the changes that `--config` and `--configfile` ask for. Refuses work that would be empty."""
    if not Path("config.yaml").is_file() or not notebook_sources():
        raise ValueError(f"{Path.cwd()} lacks config.yaml or notebooks/src/. Run Snakemake in a checkout of oblcore.")
    config = load_config(Path("config.yaml"))
    if "studies" in given:
        if not any(Path(file).is_file() and Path(file).samefile("config.yaml") for file in files):
            keys = ", ".join(Changes.model_fields)
            raise ValueError(f"--configfile and --config may set {keys}. To change the studies, edit config.yaml.")
        given = {key: each for key, each in given.items() if key != "studies" and (key, each) != ("seed", config.seed)}
    changes = Changes.read(given, "--config")
    if changes.stored and not changes.is_own_experiment and len(changes.given()) > 1:
        raise ValueError("--config: with other settings, stored=True serves one experiment; add experiment=main.")
    return config, changes


@dataclass(frozen=True)
class Workflow:
    """One scale of the workflow, with paths relative to the checkout."""

    config: Config
    changes: Changes
    quick: bool

    def __post_init__(self) -> None:
        if type(self.changes) is Overrides:  # as the Snakefiles of earlier releases pass them
            object.__setattr__(self, "changes", Changes.model_validate(self.changes.given()))

    @cached_property
    def destination(self) -> Destination:
        if not self.changes.given():
            return Destination(Path(), self.quick)
        return Destination(results_folder(Path(), self.changes.label(), self.config.digest), self.quick)

    @property
    def _state(self) -> Path:
        return STATE / self.changes.label() / ("quick" if self.quick else "full")

    def _check_suits(self, name: str) -> None:
        suited = [each for each, source in notebook_sources().items() if _takes_own_experiment(source)]
        if self.changes.is_own_experiment and name not in suited:
            keys = ", ".join(key for key in ONE_EXPERIMENT if key in self.changes.given())
            raise ValueError(f"{name} takes no {keys}. With those, name one paper as the target: {', '.join(suited)}.")

    def shard_count(self, study: str) -> int:
        return 1 if self.quick else self.config.studies[study].shards

    def protocol(self, study: str) -> Protocol:
        self._check_suits(study)
        if self.changes.is_own_experiment:
            return own_protocol(self.config, study, self.changes, Path(), self.quick)
        return self.config.protocol(study, self.changes, self.quick)

    def parameters(self, name: str, workers: int) -> dict[str, Any]:
        """For its notebook. The output is absolute, in case the kernel changes its folder."""
        given = {"quick": self.quick, "output": str(self.destination.root.absolute()), "workers": workers}
        if name not in self.config.studies:
            return given
        if self.changes.is_own_experiment:
            given["stored"] = False
        return given | self.changes.given()

    def held(self, study: str) -> stored.Holdings | None:
        return stored.Holdings(Path("data", study)) if self.changes.stored else None

    def to_compute(self, study: str, tasks: Iterable[Task]) -> list[Task]:
        """Each once, without those that are stored, and those that the cache cannot keep for the notebook."""
        held = self.held(study)
        distinct = {cache.key(task): task for task in tasks if held is None or task not in held}
        return [task for key, task in distinct.items() if key]

    def shard(self, study: str, index: int) -> list[Task]:
        """Dealt out in turn, so that every shard gets the same mix of cheap and costly runs. The tunings are done."""
        planned = self.protocol(study)
        protocol = tuning.resolved(planned, tuning.computing(planned.seed, cache_folder(), 1, held=self.held(study)))
        tasks = (task for row, task in protocol.tasks() if row.experiment in planned.experiments)
        return self.to_compute(study, tasks)[index :: self.shard_count(study)]

    def _jobs_folder(self, study: str) -> Path:
        """Named after the protocol and the code, so that an edit asks for new jobs."""
        protocol = self.protocol(study)
        parts = [*protocol.experiments.values(), *protocol.tunings.values()]
        used = {(resolve(method)[0].__module__, each.suite) for each in parts for method, _ in each.methods().values()}
        code = [cache.code_digest(module, suite.strip().lower()) for module, suite in sorted(used)]
        return self._state / study / digest(protocol.model_dump_json(), code, self.shard_count(study))[:12]

    def _markers(self, study: str, jobs: Iterable[Any], kind: str) -> list[Path]:
        """A marker holds while the cache has its runs."""
        folder = self._jobs_folder(study)
        turns = {job: stamps.current(folder.glob(f"{job}-*.{kind}"), stamps.marker_holds) for job in jobs}
        return [folder / f"{job}-{turn}.{kind}" for job, turn in turns.items()]

    def markers(self, name: str) -> list[Path]:
        """One file per shard."""
        return self._markers(name, range(self.shard_count(name)), "shard") if name in self.config.studies else []

    def tuning_markers(self, study: str) -> list[Path]:
        return self._markers(study, self.protocol(study).tunings, "tuning")

    def executed(self, name: str) -> Path:
        return self.destination.folder("notebooks", notebook_sources()[name].with_suffix(".ipynb").name)

    def executed_since(self, moment: float) -> list[str]:
        paths = {name: self.executed(name) for name in notebook_sources()}
        return [name for name, path in paths.items() if path.exists() and path.stat().st_mtime >= moment]

    def _input_files(self, name: str) -> list[Path]:
        files = [notebook_sources()[name], *PACKAGE.rglob("*.py"), *Path("data/published").glob("[!.]*.*")]
        for study in self.config.studies if name == OVERVIEW else ():
            files += self.destination.folder("data", study).glob("*.csv")
        if self.changes.stored:
            files += Path("data", name).glob("manifest.json")
        return sorted(files)

    def _inputs(self, name: str) -> str:
        """A digest of all that decides a notebook's outputs. The order of a mapping's keys counts."""
        self._check_suits(name)
        settings = [self.config.digest]
        if name in self.config.studies:
            settings = [self.config.studies[name].model_dump_json(), str(self._jobs_folder(name))]
        files = list(stamps.checksums(self._input_files(name)).values())
        return digest(files, settings, self.config.seed, str(self.destination), [version(each) for each in PACKAGES])

    def _stamps(self, name: str) -> list[Path]:
        return sorted((self._state / name).glob("*.notebook"))

    def stamp(self, name: str) -> Path:
        """Stands for a notebook's outputs. It exists only if they are the very ones that today's inputs gave."""
        inputs = self._inputs(name)
        stem = stamps.current(self._stamps(name), lambda path: stamps.stamp_holds(path, inputs), inputs)
        return self._state / name / f"{stem}.notebook"

    def drop_stamps(self, name: str) -> None:
        for path in self._stamps(name):
            path.unlink(missing_ok=True)

    def _outputs(self, name: str) -> list[Path]:
        folders = [self.destination.folder(kind, name) for kind in ("data", "figures")]
        return [self.executed(name), *(path for each in folders for path in each.rglob("[!.]*") if path.is_file())]

    def _touched(self, name: str) -> list[int]:
        """Unlike checksums, these also show an edit that was undone."""
        return [path.stat().st_mtime_ns for path in (Path("config.yaml"), *self._input_files(name))]

    @contextmanager
    def stamping(self, name: str, stamp: Path | None) -> Iterator[None]:
        """Around a job that writes a notebook's outputs: no stamp exists while it runs, or after it fails."""
        touched = self._touched(name)
        inputs = self._inputs(name)
        steady = load_config().digest == self.config.digest and not any(map(loaded.has_changed, PACKAGE.rglob("*.py")))
        self.drop_stamps(name)
        if self.changes.given():
            reserve(self.destination.root, self.config.digest)
        yield
        if stamp is None:
            return
        steady = steady and touched == self._touched(name)
        if not steady:
            print(f"{name}: an input was edited meanwhile, so it is not done. Repeat the command.", file=sys.stderr)
        stamps.write_stamp(stamp, inputs if steady else None, self._outputs(name))
