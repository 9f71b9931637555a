"""The search for each algorithm's best options. Its rounds are ordinary experiments, so they are stored like any."""

import itertools
import math
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .protocol import CHOICES, Algorithm, Experiment, Protocol, Tuning
from .results import Results
from .runner import Held, compute

FINALISTS = 6
REGIONS = "CR"  # DE has one good region near CR = 0 and one near 1; a cheap search finds either by luck

Setting = tuple[int, ...]  # a step on the ladder of each option
Source = Callable[[str, Experiment], pd.DataFrame]  # the runs of an experiment, given its title


class Tuner:
    """Tunes all the algorithms of a tuning in step, so that each gets the same number of runs.

    1. Every setting of the grid runs once on each function.
    2. Each further round tries new neighbours: first of the best setting in each region, then of the best two.
    3. The finalists run again, several times. Only these new runs choose among them.
    4. While a chosen setting has the highest or lowest value tried of an option, one step beyond joins the finalists.
    """

    def __init__(self, name: str, tuning: Tuning, source: Source) -> None:
        self._name = name
        self._tuning = tuning
        self._source = source
        self.rounds: dict[str, Experiment] = {}
        self._options = {label: tuning.options(label) for label in tuning.algorithms}
        self._runs: dict[str, list[pd.DataFrame]] = {label: [] for label in tuning.algorithms}
        self._tried: dict[str, list[Setting]] = {label: [] for label in tuning.algorithms}

        grids = {label: self._grid(label) for label in tuning.algorithms}
        self._play(self._levelled(grids, grids))
        for number, count in enumerate(tuning.neighbours):
            parents = {label: self._best(label) if number else self._regional_best(label) for label in grids}
            self._play({label: self._near(label, parents[label], count) for label in grids})
        self._play({label: self._ranked(label)[:FINALISTS] for label in grids}, final=True)
        while any((beyond := {label: self._beyond(label) for label in grids}).values()):
            self._play(self._levelled(beyond, {label: self._best(label) for label in grids}), final=True)

    def chosen(self, label: str, choice: int = 1) -> dict[str, Any]:
        """The options of the best setting, or of the second best."""
        best = self._best(label)
        return self._values(label, best[min(choice, len(best)) - 1])

    def effort(self, label: str) -> int:
        return sum(map(len, self._runs[label]))

    def _values(self, label: str, setting: Setting) -> dict[str, Any]:
        return {option: self._tuning.ladders[option][step] for option, step in zip(self._options[label], setting)}

    def _grid(self, label: str) -> list[Setting]:
        tuning = self._tuning
        return list(itertools.product(*(map(tuning.ladders[o].index, tuning.grid[o]) for o in self._options[label])))

    def _play(self, settings: dict[str, list[Setting]], final: bool = False) -> None:
        algorithms, entered = {}, {}
        for label, setting in ((label, each) for label, own in settings.items() for each in own):
            values = self._values(label, setting)
            name = " ".join([label, *(f"{option}={value}" for option, value in values.items())])
            algorithms[name] = self._tuning.algorithms[label].model_dump(exclude_defaults=True) | values
            entered[name] = label, setting
        if not algorithms:
            return
        shared = {key: getattr(self._tuning, key) for key in Experiment.model_fields}
        turn = {"first_run": self._tuning.first_run + final, "runs": self._tuning.runs if final else 1}
        title = f"{self._name}_tuning_{len(self.rounds) + 1}"
        self.rounds[title] = Experiment.model_validate(shared | turn | {"algorithms": algorithms})
        runs = self._source(title, self.rounds[title])
        score = runs.error.clip(lower=self._tuning.target_error).fillna(runs.value).fillna(math.inf)
        labels, tried = zip(*(entered[name] for name in runs.algorithm))
        table = pd.DataFrame({"function": runs.function, "score": score, "setting": list(tried), "final": final})
        for label, own in table.assign(label=list(labels)).groupby("label"):
            self._runs[label].append(own)
            self._tried[label] += [each for each in settings[label] if each not in self._tried[label]]

    def _ranked(self, label: str) -> list[Setting]:
        """By the mean rank of their runs, each ranked within its function; the finalists alone, once there are any."""
        runs = pd.concat(self._runs[label], ignore_index=True)
        runs = runs[runs.final] if runs.final.any() else runs
        ranks = runs.groupby("function").score.rank().groupby(runs.setting, sort=False).mean()
        return list(ranks.sort_values(kind="stable").index)

    def _best(self, label: str) -> list[Setting]:
        return self._ranked(label)[:CHOICES]

    def _regional_best(self, label: str) -> list[Setting]:
        best: dict[Any, Setting] = {}
        for setting in self._ranked(label):
            best.setdefault(self._values(label, setting).get(REGIONS), setting)
        return list(best.values())

    def _near(self, label: str, parents: list[Setting], count: int, taken: Any = ()) -> list[Setting]:
        """Untried settings, the nearest first, for each parent in turn."""
        steps = [range(len(self._tuning.ladders[option])) for option in self._options[label]]
        untried = sorted(set(itertools.product(*steps)) - {*self._tried[label], *taken}) if count else []
        places = np.reshape(untried, (-1, len(steps)))

        def around(parent: Setting) -> list[Setting]:
            gaps = np.abs(places - parent)  # the last option moves first, since the grid gives it the fewest values
            return [untried[each] for each in np.lexsort((*gaps.T[::-1], gaps.sum(axis=1)))[:count]]

        return list(dict.fromkeys(itertools.chain.from_iterable(zip(*map(around, parents)))))[:count]

    def _levelled(
        self, wanted: dict[str, list[Setting]], parents: dict[str, list[Setting]]
    ) -> dict[str, list[Setting]]:
        most = max(map(len, wanted.values()))
        return {label: own + self._near(label, parents[label], most - len(own), own) for label, own in wanted.items()}

    def _beyond(self, label: str) -> list[Setting]:
        def further(setting: Setting) -> Iterator[Setting]:
            for place, option in enumerate(self._options[label]):
                tried = [each[place] for each in self._tried[label]]
                for step in setting[place] - 1, setting[place] + 1:
                    if 0 <= step < len(self._tuning.ladders[option]) and not min(tried) <= step <= max(tried):
                        yield (*setting[:place], step, *setting[place + 1 :])

        return list(dict.fromkeys(each for setting in self._best(label) for each in further(setting)))


def computing(
    seed: int, folder: Path, workers: int, tell: Callable[[int, int], None] | None = None, held: Held | None = None
) -> Source:
    """A source that computes what is neither `held` nor in the cache."""

    def source(title: str, experiment: Experiment) -> pd.DataFrame:
        rows, tasks = zip(*Protocol(seed=seed, experiments={title: experiment}).tasks())
        return Results.of(rows, compute(tasks, folder=folder, workers=workers, tell=tell, held=held)).runs

    return source


def resolved(protocol: Protocol, source: Source) -> Protocol:
    """With the chosen options filled in, and the tunings' rounds as further experiments."""
    tuners = {name: Tuner(name, tuning, source) for name, tuning in protocol.tunings.items()}

    def filled_in(algorithm: Algorithm) -> Algorithm:
        if algorithm.tuned is None:
            return algorithm
        name, _, label = algorithm.tuned.partition("/")
        own = algorithm.model_dump(exclude_defaults=True, exclude={"tuned", "choice"})
        return Algorithm.model_validate(tuners[name].chosen(label, algorithm.choice) | own)

    experiments = {
        title: each.model_copy(update={"algorithms": {k: filled_in(v) for k, v in each.algorithms.items()}})
        for title, each in protocol.experiments.items()
    }
    rounds = {title: each for tuner in tuners.values() for title, each in tuner.rounds.items()}
    return Protocol(seed=protocol.seed, experiments=experiments | rounds)


def planned_runs(tuning: Tuning) -> int:
    """Without the steps beyond an edge, which cannot be foreseen."""
    grid = max(math.prod(len(tuning.grid[o]) for o in tuning.options(label)) for label in tuning.algorithms)
    each = grid + sum(tuning.neighbours) + FINALISTS * tuning.runs
    return each * len(tuning.algorithms) * len(tuning.functions)
