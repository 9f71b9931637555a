"""The description of the studies, as `config.yaml` gives it, and the tasks that it stands for."""

import importlib
import inspect
import itertools
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, Any, NamedTuple, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from ..engine import checks
from ..engine.names import unknown
from ..methods import Method, configured, resolve
from ..problems import dimension, full_name, problem
from .task import VARIANTS, Task


def _whole(value: Any) -> int:
    if isinstance(value, str):
        with suppress(ValueError):
            value = int(value) if value.isdigit() else float(value)
    return checks.whole_number("it", value, least=0)


def _function_names(value: Any) -> list[str]:
    """From `[F1, f7, 9]`, `F1-F13` or `F1,F5-F7`."""
    text = ",".join(map(str, value)) if isinstance(value, list | tuple | range) else str(value)
    numbers: list[int] = []
    for part in re.split(r"[,\s]+", re.sub(r"\s*[-–]\s*", "-", re.sub(r"[\[\]'\"]", "", text)).strip(", ")):
        span = re.fullmatch(r"f?(\d{1,3})(?:-f?(\d{1,3}))?", part, re.IGNORECASE)
        if not span or int(span[1]) > int(span[2] or span[1]):
            raise ValueError(f"{part!r} names no function; write them like F1-F13 or F1,F7")
        numbers += range(int(span[1]), int(span[2] or span[1]) + 1)
    return [f"F{number}" for number in sorted(set(numbers))]


def _method(name: str) -> str | Method:
    """A name from `METHODS` as it is; `readings/eosso.bat_walk` as that function."""
    if not name.startswith("readings/"):
        return name
    paper, _, function = name.removeprefix("readings/").partition(".")
    try:
        return getattr(importlib.import_module(f"{VARIANTS}.{paper}"), function)
    except (ModuleNotFoundError, AttributeError):
        raise ValueError(f"{VARIANTS}.{paper} has no function {function!r}; check the name.") from None


CHOICES = 2  # the settings that a tuning keeps for each algorithm

Seed = Annotated[int, BeforeValidator(_whole)]
Count = Annotated[Seed, Field(ge=1)]
Runs = Annotated[Count, Field(le=1000)]
Functions = Annotated[list[str], BeforeValidator(_function_names)]


class Section(BaseModel):
    model_config = ConfigDict(frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        for name in given if isinstance(given, dict) else ():
            if name not in cls.model_fields:
                raise ValueError(unknown("key", name, cls.model_fields))
        return given

    @classmethod
    def read(cls, given: Any, source: str) -> Self:
        """Validate, and report the first fault with its place."""
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            fault = error.errors()[0]
            place = ", at " + ".".join(map(str, fault["loc"])) if fault["loc"] else ""
            raise ValueError(f"{source}{place}: {fault['msg'].removeprefix('Value error, ')}") from None


class Overrides(Section):
    """What `--config` and a notebook's parameters can change. A budget replaces every budget of the study."""

    runs: Runs | None = None
    seed: Seed | None = None
    functions: Functions | None = None
    max_evals: Count | None = None
    max_iter: Count | None = None

    def given(self) -> dict[str, Any]:
        return self.model_dump(exclude_none=True)

    def label(self) -> str:
        """A folder name, such as `runs-5_seed-7`."""
        parts = [f"{key}-{''.join(value) if key == 'functions' else value}" for key, value in self.given().items()]
        return "_".join(parts) or "full"


class Algorithm(BaseModel):
    """A method, perhaps with a budget of its own. All other keys are its options."""

    model_config = ConfigDict(frozen=True, extra="allow")
    method: str
    max_evals: Count | None = None
    max_iter: Count | None = None
    budget_share: Annotated[float, Field(gt=0, le=1)] | None = None  # of the budget that it would otherwise have
    tuned: str | None = None  # such as short/DE: take the options that this tuning chose for that algorithm
    choice: Annotated[Count, Field(le=CHOICES)] = 1

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, given: Any) -> Any:
        return {"method": given} if isinstance(given, str) else given

    @model_validator(mode="after")
    def _runnable(self) -> Self:
        configured(_method(self.method), self.model_extra)
        return self


def _expanded(algorithms: Any) -> Any:
    """An option that is a list, and is named in the label as in `DE {pop_size}`, gives an algorithm for each value."""
    if not isinstance(algorithms, dict):
        return algorithms
    expanded = {}
    for label, given in algorithms.items():
        options = given if isinstance(given, dict) else {}
        grid = {key: each for key, each in options.items() if isinstance(each, list) and f"{{{key}}}" in str(label)}
        if not all(grid.values()):
            raise ValueError(f"{label} has an empty list; give it at least one value.")
        for values in itertools.product(*grid.values()):
            name = label
            for key, value in zip(grid, values):
                name = name.replace(f"{{{key}}}", str(value))
            if name in expanded:
                raise ValueError(f"two algorithms are labelled {name!r}; give each its own label.")
            expanded[name] = options | dict(zip(grid, values)) if grid else given
    return expanded


class Row(NamedTuple):
    """Where a task's result goes in `runs.csv`."""

    experiment: str
    function: str
    dim: int
    algorithm: str
    run: int


class Experiment(Section):
    suite: str
    functions: Functions
    renamed: dict[str, str] = {}  # the paper's name -> the suite's
    variant: str | list[str] | None = None  # with several, each function is run in each, labelled like F13:cf6
    dim: Count
    shift: Annotated[float | str | None, Field(union_mode="left_to_right")] = None  # YAML reads 1e-1 as text
    runs: Runs
    first_run: Count = 1  # a later one gives other seeds, instances and random shifts
    pop_size: Count | None = None
    max_evals: Count | None = None
    max_iter: Count | None = None
    target_error: Annotated[float, Field(ge=0)] | None = None
    explains: str | None = None  # the name of the explanation that it tests, for the printed columns of these labels
    points: bool = False  # whether the stored runs keep their best points
    algorithms: Annotated[dict[str, Algorithm], BeforeValidator(_expanded), Field(min_length=1)]

    @model_validator(mode="after")
    def _runnable(self) -> Self:
        for label, (method, options) in self.methods().items():
            configured(method, options)
            if self.budget(label) == (None, None):
                raise ValueError(f"{label} has no budget; give max_evals or max_iter.")
        for name in self.problems().values():
            dim = dimension(name, self.dim, fixed_wins=True)
            if self.shift is not None:
                problem(name, dim, shift=self.shift)
        return self

    def problems(self) -> dict[str, str]:
        renamed = {paper.upper(): own for paper, own in self.renamed.items()}
        variants = {f":{each}": each for each in self.variant} if isinstance(self.variant, list) else {"": self.variant}
        return {
            f + suffix: full_name(f"{self.suite}/{renamed.get(f, f)}:{variant or ''}")
            for f in self.functions
            for suffix, variant in variants.items()
        }

    def methods(self) -> dict[str, tuple[str | Method, dict[str, Any]]]:
        shared = {"pop_size": self.pop_size} if self.pop_size else {}
        chosen = self.algorithms.items()
        return {label: (_method(each.method), shared | (each.model_extra or {})) for label, each in chosen}

    def budget(self, algorithm: str) -> tuple[int | None, int | None]:
        own = self.algorithms[algorithm]
        limits = (own.max_evals, own.max_iter) if own.max_evals or own.max_iter else (self.max_evals, self.max_iter)
        evaluations, iterations = (each and max(round(each * (own.budget_share or 1)), 1) for each in limits)
        return evaluations, iterations

    def overridden(self, changes: Overrides) -> Self:
        """With none of the chosen functions it keeps its first, so that no part of a notebook is empty."""
        update: dict[str, Any] = {"runs": changes.runs or self.runs}
        if changes.functions:
            update["functions"] = [f for f in self.functions if f in changes.functions] or self.functions[:1]
        if changes.max_evals or changes.max_iter:
            budget = {"max_evals": changes.max_evals, "max_iter": changes.max_iter}
            update |= budget | {"algorithms": {k: v.model_copy(update=budget) for k, v in self.algorithms.items()}}
        return self.model_copy(update=update)


class Tuning(Experiment):
    """A search for the best options of each algorithm, which `tuning.py` carries out. `runs` is for its finalists."""

    ladders: dict[str, list[float | int]]  # the values that each option may take, in ascending order
    grid: Annotated[dict[str, Annotated[list[float | int], Field(min_length=1)]], Field(min_length=1)]  # to begin with
    neighbours: list[Count] = []  # how many new settings each later round tries

    @model_validator(mode="after")
    def _on_the_ladders(self) -> Self:
        for option, values in self.grid.items():
            ladder = self.ladders.get(option, [])
            if not set(values) <= set(ladder) or ladder != sorted(set(ladder)):
                raise ValueError(f"ladders must list the grid's values of {option}, in ascending order.")
        for label, (method, options) in self.methods().items():
            if not self.options(label):
                raise ValueError(f"{label} has none of the grid's options left to tune.")
            for option in self.options(label):
                for value in self.ladders[option]:
                    configured(method, options | {option: value})
        return self

    def options(self, label: str) -> list[str]:
        """Those of the grid's options that this algorithm takes, and does not fix."""
        method, fixed = resolve(*self.methods()[label])
        return [name for name in self.grid if name in inspect.signature(method).parameters and name not in fixed]

    def overridden(self, changes: Overrides) -> Self:
        return super().overridden(changes.model_copy(update={"runs": min(changes.runs or self.runs, self.runs)}))


class Protocol(Section):
    """One study. It is ready to run once `tuning.resolved` has replaced its tunings by their experiments."""

    seed: Seed
    experiments: dict[str, Experiment]
    tunings: dict[str, Tuning] = {}

    def tasks(self) -> Iterator[tuple[Row, Task]]:
        if self.tunings:
            raise ValueError("This study's runs depend on its tunings; pass it through tuning.resolved first.")
        for title, experiment in self.experiments.items():
            methods = {label: resolve(*method) for label, method in experiment.methods().items()}
            for function, name in experiment.problems().items():
                dim = dimension(name, experiment.dim, fixed_wins=True)
                for label, (method, options) in methods.items():
                    setting = (*experiment.budget(label), experiment.shift, experiment.target_error)
                    for run in range(experiment.first_run, experiment.first_run + experiment.runs):
                        task = Task(name, dim, method, options, self.seed, run, *setting)
                        yield Row(title, function, dim, label, run), task


class Study(Section):
    shards: Annotated[Count, Field(le=1000)] = 2
    quick: Overrides
    rule: dict[str, Any] = {}  # how the study's notebook decides, fixed with the design
    decoys: dict[str, str] = {}  # for each printed column, the nearest relative among the algorithms
    tunings: dict[str, Tuning] = {}
    experiments: Annotated[dict[str, Experiment], Field(min_length=1)]

    @model_validator(mode="after")
    def _tunings_exist(self) -> Self:
        known = [f"{name}/{label}" for name, tuning in self.tunings.items() for label in tuning.algorithms]
        for experiment in self.experiments.values():
            for each in experiment.algorithms.values():
                if each.tuned is not None and each.tuned not in known:
                    raise ValueError(unknown("tuning/algorithm", each.tuned, known))
        return self


class Config(Section):
    seed: Seed
    studies: dict[str, Study]

    def protocol(self, name: str, changes: Overrides | None = None, quick: bool = False) -> Protocol:
        if name not in self.studies:
            raise ValueError(unknown("study", name, self.studies))
        study, changes = self.studies[name], changes or Overrides()
        known = dict.fromkeys(f for experiment in study.experiments.values() for f in experiment.functions)
        for function in changes.functions or ():
            if function not in known:
                raise ValueError(unknown(f"function of {name}", function, known))
        if changes.max_iter and study.rule:
            raise ValueError(f"{name} compares methods at equal cost, so it takes max_evals and no max_iter.")
        experiments, tunings = study.experiments, study.tunings
        for layer in (study.quick, changes) if quick else (changes,):
            experiments = {title: experiment.overridden(layer) for title, experiment in experiments.items()}
            tunings = {title: tuning.overridden(layer) for title, tuning in tunings.items()}
        seed = self.seed if changes.seed is None else changes.seed
        return Protocol(seed=seed, experiments=experiments, tunings=tunings)
