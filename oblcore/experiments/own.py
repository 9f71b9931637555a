"""Your own experiment: one experiment of a study, with anything changed."""

import hashlib
import inspect
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import cloudpickle
import numpy as np
from pydantic import BeforeValidator

from ..engine.names import lookup, unknown
from ..engine.search import MAX_CELLS
from ..methods import configured, name_of, resolve
from ..problems import SUITES, bbob, dimension
from . import stored, tuning
from .config import read_yaml
from .fields import Count, Shift, switch
from .files import cache_folder
from .protocol import Algorithm, Experiment, Overrides, Protocol, defaults, method_named
from .studies import Config, check_options, functions_of

ONE_EXPERIMENT = ("experiment", "dim", "suite", "shift", "pop_size", "options", "algorithms", "add")
LONGEST_LABEL = 120


def _number(value: Any) -> Any:
    """The command line gives every value inside a mapping as text."""
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, str) and re.fullmatch(r"[-+]?[\d.]+([eE][-+]?\d+)?|[Tt]rue|[Ff]alse", value):
        return read_yaml(value, "an option")
    return value


def _options(given: Any) -> Any:
    if isinstance(given, str):
        given = read_yaml(given, "options")
    if not isinstance(given, Mapping) or not all(isinstance(name, str) for name in given):
        raise ValueError(f'it must map options to values, as {{"jump_rate": 0.1}} does; got {given!r}.')
    return {name: _number(value) for name, value in given.items()}


def _entries(given: Any) -> Any:
    """Text as a list or a mapping. A comma within brackets belongs to a label."""
    if not isinstance(given, str):
        return given
    if given.lstrip().startswith(("[", "{")):
        return read_yaml(given, "the list")
    return [name.strip() for name in re.split(r",(?![^()]*\))", given) if name.strip()]


def _is_pair(entry: Any) -> bool:
    """A method with its options. JSON turns the tuple into a list."""
    return isinstance(entry, tuple | list) and len(entry) == 2 and isinstance(entry[1], Mapping)


def _column(entry: Any) -> tuple[str, dict[str, Any]]:
    """A further column's label, as `compare` would give it, and its entry in the form of `config.yaml`."""
    method, options = entry if _is_pair(entry) else (entry, {})
    if isinstance(method, Mapping):
        options = {name: value for name, value in method.items() if name != "method"}
        method = method.get("method")
    if not isinstance(method, str) and not callable(method):
        raise ValueError(f"a column is a method's name, a function, or a pair (method, options); got {entry!r}.")
    function, options = resolve(method_named(method), _options(options))
    settings = ", ".join(f"{name}={name_of(each) if callable(each) else each}" for name, each in options.items())
    label = f"{name_of(function)} ({settings})" if settings else name_of(function)
    column = {"method": method if isinstance(method, str) else function, **options}
    configured(function, {name: each for name, each in options.items() if name not in Algorithm.model_fields})
    return label, column


def _columns(given: Any) -> dict[str, dict[str, Any]]:
    given = _entries(given)
    if isinstance(given, Mapping):
        return {str(label): _column(entry)[1] for label, entry in given.items()}
    several = isinstance(given, list | tuple) and not _is_pair(given)
    columns = {}
    for label, column in map(_column, given if several else [given]):
        if label in columns:
            raise ValueError(f"two columns are called {label!r}. Give them as a dict, with a label for each.")
        columns[label] = column
    return columns


def _if_set(value: Any) -> bool | None:
    return True if value is not None and switch("it", value) else None


class Changes(Overrides):
    """All that `rerun`, `--config` and a paper's notebook can ask for."""

    experiment: str | None = None
    dim: Count | None = None
    suite: Annotated[str, BeforeValidator(lambda name: lookup("suite", name, SUITES))] | None = None
    shift: Shift = None
    pop_size: Count | None = None
    options: Annotated[dict[str, Any], BeforeValidator(_options)] | None = None
    algorithms: Annotated[list[str], BeforeValidator(_entries)] | None = None
    add: Annotated[dict[str, dict[str, Any]], BeforeValidator(_columns)] | None = None
    stored: Annotated[bool | None, BeforeValidator(_if_set)] = None

    @classmethod
    def unknown_key(cls, name: Any) -> str:
        hint = f"A method's option goes in options, as in options='{{{name}: 0.1}}'; config.yaml has all else."
        return f"{super().unknown_key(name)} {hint}"

    @property
    def is_own_experiment(self) -> bool:
        return any(getattr(self, name) is not None for name in ONE_EXPERIMENT)

    @property
    def title(self) -> str:
        return "main" if self.experiment is None else self.experiment

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in self if value is not None}

    def label(self) -> str:
        """A name cannot show all of an own experiment's settings, so it ends in their digest."""
        if not self.is_own_experiment:
            return super().label()
        parts = []
        for name, value in self.given().items():
            if name in ("options", "algorithms", "add"):
                value = "+".join(value)
            parts.append(f"{name}-{''.join(value) if name == 'functions' else value}")
        readable = re.sub(r"[^\w.+-]+", "-", "_".join(parts), flags=re.ASCII)
        checksum = hashlib.sha256(repr(_described(self.given())).encode()).hexdigest()
        return f"{readable[:LONGEST_LABEL]}_{checksum[:8]}"


def _described(value: Any) -> Any:
    """With a user's function replaced by its code, so that an edit to it gives another folder."""
    if isinstance(value, dict):
        return {name: _described(each) for name, each in value.items()}
    if isinstance(value, str | int | float | list | None):
        return value
    description: list[Any] = []
    with suppress(Exception):  # not everything has a source, or can be pickled
        description.append(inspect.getsource(value))
    with suppress(Exception):
        description.append(cloudpickle.dumps(value))
    return description or repr(value)


def _posed(experiment: Experiment, changes: Changes) -> dict[str, Any]:
    """The keys that say which problems are run."""
    keys: dict[str, Any] = {name: getattr(changes, name) for name in ("dim", "shift", "suite", "pop_size")}
    keys = {name: value for name, value in keys.items() if value is not None}
    available = experiment.functions
    if changes.suite:
        available = functions_of(changes.suite)
        keys |= {"renamed": {}, "variant": None}
    for function in changes.functions or ():
        if function not in available:
            raise ValueError(unknown(f"function of {changes.suite or changes.title}", function, available))
    return keys | {"functions": changes.functions or available}


def _algorithms(experiment: Experiment, changes: Changes) -> dict[str, dict[str, Any]]:
    labels = list(experiment.algorithms)
    if changes.algorithms is not None:
        chosen = [each if each in labels else lookup("algorithm", each, labels) for each in changes.algorithms]
        labels = [label for label in labels if label in chosen]
    columns = {label: experiment.algorithms[label].model_dump(exclude_defaults=True) for label in labels}
    for column in columns.values():
        if changes.pop_size and "pop_size" in column:
            column["pop_size"] = changes.pop_size
    added = changes.add or {}
    for label in added.keys() & columns.keys():
        raise ValueError(f"There is already a column {label!r}. Give add as a dict, with another label for it.")
    columns |= {label: dict(column) for label, column in added.items()}
    if not columns:
        raise ValueError(f"No algorithm is left to run. Choose from: {', '.join(experiment.algorithms)}.")
    _set_options(columns, changes)
    return columns


def _set_options(columns: dict[str, dict[str, Any]], changes: Changes) -> None:
    """For every column that has the option, unless `add` gives that column a value of its own."""
    usual = {label: defaults(method_named(column["method"])) for label, column in columns.items()}
    for option, value in (changes.options or {}).items():
        takers = [label for label in columns if option in usual[label]]
        if not takers:
            known = dict.fromkeys(name for each in usual.values() for name in each)
            raise ValueError(unknown(f"option of {', '.join(columns)}", option, known))
        if option == "pop_size" and changes.pop_size not in (None, value):
            raise ValueError("pop_size is given twice with different values; take it out of options.")
        for label in takers:
            is_own = option in (changes.add or {}).get(label, {})
            # A seed depends on the options that are spelt out, so spelling out a default would change the run.
            is_default = option not in (*columns[label], "pop_size") and _same(value, usual[label][option])
            if not is_own and not is_default:
                columns[label][option] = value


def _same(value: Any, default: Any) -> bool:
    if isinstance(value, str) and callable(default):
        return value == name_of(default)
    plain = isinstance(value, str | int | float | None) and isinstance(value, bool) == isinstance(default, bool)
    return value is default or (plain and value == default)


def _check(experiment: Experiment, changes: Changes) -> None:
    """What would otherwise fail in a run, or be ignored."""
    check_options(experiment)
    dims = {dimension(name, experiment.dim, fixed_wins=True) for name in experiment.problems().values()}
    if changes.dim and changes.dim not in dims:
        raise ValueError(f"dim={changes.dim} changes nothing: these functions have a fixed dimension. Leave it out.")
    if experiment.suite == "bbob" and experiment.first_run + experiment.runs > bbob.INSTANCES + 1:
        raise ValueError(f"Run n of a bbob function uses instance n, and there are {bbob.INSTANCES}; give fewer runs.")
    for label, (method, options) in experiment.methods().items():
        for option, default in defaults(method).items():
            if default is inspect.Parameter.empty and option not in options:
                raise ValueError(f"{label} needs a value for {option}; give it one in options.")
        if (options.get("pop_size") or 0) * max(dims) > MAX_CELLS:
            raise ValueError(f"For {label}, pop_size × dim is over {MAX_CELLS:,}; give a smaller pop_size or dim.")


def base_experiment(config: Config, study: str, title: str, root: Path) -> Experiment:
    """As `config.yaml` has it, with the options that its tunings chose, from the stored runs where they serve."""
    protocol = config.protocol(study)
    if title not in protocol.experiments:
        raise ValueError(unknown(f"experiment of {study}", title, protocol.experiments))
    experiment = protocol.experiments[title]
    names = {each.tuned.partition("/")[0] for each in experiment.algorithms.values() if each.tuned}
    if not names:
        return experiment
    tunings = {name: protocol.tunings[name] for name in sorted(names)}
    source = tuning.computing(config.seed, cache_folder(), workers=1, held=stored.Holdings(root / "data" / study))
    alone = Protocol(seed=config.seed, experiments={title: experiment}, tunings=tunings)
    return tuning.resolved(alone, source).experiments[title]


def own_protocol(config: Config, study: str, changes: Changes, root: Path, quick: bool = False) -> Protocol:
    """The one experiment that the changes ask for. A wrong argument is refused here, before any run."""
    if changes.max_iter and config.study(study).rule:
        raise ValueError(f"{study} compares methods at equal cost, so it takes max_evals and no max_iter.")
    base = base_experiment(config, study, changes.title, root)
    keys = base.model_dump(exclude_defaults=True) | _posed(base, changes)
    keys["algorithms"] = _algorithms(base, changes)
    experiment = Experiment.read(keys, f"{study}, {changes.title}")
    for layer in (config.study(study).quick, changes) if quick else (changes,):
        experiment = experiment.overridden(layer.model_copy(update={"functions": None}))
    _check(experiment, changes)
    seed = config.seed if changes.seed is None else changes.seed
    return Protocol(seed=seed, experiments={changes.title: experiment})
