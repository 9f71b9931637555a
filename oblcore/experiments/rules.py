"""The decision rules of our own two studies. Any other study's `rule` is free, for its notebook to read."""

from collections.abc import Iterable, Mapping
from typing import Annotated

from pydantic import Field

from ..engine.names import unknown
from .fields import Section
from .protocol import Experiment

Number = Annotated[float, Field(strict=True)]  # the notebooks read the rule as it is written
Margin = Annotated[Number, Field(gt=0, lt=0.5)]


def _require(kind: str, names: Iterable[str], known: Iterable[str]) -> None:
    choices = list(dict.fromkeys(known))
    for name in names:
        if name not in choices:
            raise ValueError(f"rule: {unknown(kind, name, choices)}")


class Contest(Section):
    parent: str
    controls: list[str]
    tests: list[str]


class OppositionRule(Section):
    alpha: Annotated[Number, Field(gt=0, lt=1)]
    margin: Margin
    methods: dict[str, Contest]

    def check(self, experiments: Mapping[str, Experiment]) -> None:
        labels = [label for experiment in experiments.values() for label in experiment.algorithms]
        for method, contest in self.methods.items():
            _require("experiment", contest.tests, experiments)
            _require("algorithm", [method, contest.parent, *(f"{method} {each}" for each in contest.controls)], labels)


class PayoffRule(Section):
    margin: Annotated[Number, Field(gt=1)]
    chance_margin: Margin
    by_chance: list[str]

    def check(self, experiments: Mapping[str, Experiment]) -> None:
        _require("experiment", self.by_chance, experiments)


RULES: dict[str, type[OppositionRule] | type[PayoffRule]] = {"opposition": OppositionRule, "payoff": PayoffRule}
