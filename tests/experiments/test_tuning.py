"""The tuner on a landscape whose best setting is known, and a tuned study from its runs to `verify`."""

import math
import os
import time

import pandas as pd
import pytest

from oblcore.experiments import progress, stored, tuning
from oblcore.experiments.config import load_config
from oblcore.experiments.verify import verify
from oblcore.replication.study import Study

CONFIG = """
seed: 1
studies:
  mine:
    quick: {runs: 1}
    tunings:
      t:
        suite: classic
        functions: F1
        dim: 3
        max_evals: 200
        first_run: 101
        runs: 2
        algorithms: {DE: de, CODE: code}
        ladders: {pop_size: [4, 6, 8, 12, 17, 25, 35], CR: [0, 0.1, 0.5, 0.9, 1], jump_rate: [0, 0.1, 0.3, 1]}
        grid: {pop_size: [6, 8], CR: [0.1, 0.9], jump_rate: [0.1]}
        neighbours: [2]
    experiments:
      main:
        suite: classic
        functions: F1
        dim: 3
        runs: 4
        max_evals: 200
        algorithms:
          DE {choice}: {method: de, tuned: t/DE, choice: [1, 2]}
          half: {method: code, tuned: t/CODE, budget_share: 0.5}
"""


@pytest.fixture
def protocol(tmp_path, monkeypatch):
    (tmp_path / "data/published").mkdir(parents=True)
    (tmp_path / "config.yaml").write_text(CONFIG)
    monkeypatch.chdir(tmp_path)
    return load_config().protocol("mine")


def landscape(title, experiment):
    """The best setting lies three steps beyond the grid's populations."""
    rows = []
    for label, (_, options) in experiment.methods().items():
        error = abs(math.log(options["pop_size"] / 25)) + abs(options["CR"] - 0.9)
        rows += [("F1", label, error + abs(options.get("jump_rate", 0.3) - 0.3))] * experiment.runs
    return pd.DataFrame(rows, columns=["function", "algorithm", "error"]).assign(value=0.0)


def test_the_tuner_leaves_its_grid_with_equal_effort(protocol):
    tuner = tuning.Tuner("t", protocol.tunings["t"], landscape)
    assert tuner.chosen("DE") == {"pop_size": 25, "CR": 0.9} != tuner.chosen("DE", 2)
    assert tuner.chosen("CODE")["pop_size"] == 25 and tuner.effort("DE") == tuner.effort("CODE")
    assert any(label.startswith("DE pop_size=35") for each in tuner.rounds.values() for label in each.algorithms)


def test_a_tuned_study_is_stored_with_its_tuning_and_verifies(protocol, tmp_path):
    runs = Study("mine", output=tmp_path, workers=1, stored=False).run().runs
    main, tried = runs[runs.experiment == "main"], runs[runs.experiment != "main"]
    assert main.groupby("algorithm").evaluations.max().to_dict() == {"DE 1": 200, "DE 2": 200, "half": 100}
    assert main.run.max() < tried.run.min()  # no seed both chooses and judges
    assert stored.load(tmp_path / "data/mine", protocol).runs.equals(runs)
    assert verify(tmp_path / "data/mine", workers=1)[0] == "identical"
    (tmp_path / "config.yaml").write_text(CONFIG.replace("neighbours: [2]", "neighbours: [3]"))
    with pytest.raises(stored.Unfit):
        stored.load(tmp_path / "data/mine", load_config().protocol("mine"))


def test_the_time_left_counts_only_computed_runs(tmp_path):
    jobs, started = {tmp_path / "a.shard": 300.0, tmp_path / "b.shard": 100.0}, time.time() - 5
    tell = progress.Teller(tmp_path / "a.shard", runs=30)
    tell(10, 10)  # a quarter of the work in 10 minutes, and a quarter for free
    expected = "Progress: 50% of the runs are done after 10 min; about 20 min to go."
    assert progress.line(jobs, started, started + 600) == expected
    os.utime(tmp_path / "a.progress", (0, 0))  # left by an earlier command
    assert progress.line(jobs, started, started + 600) == "Progress: 0% of the runs are done after 10 min."
    progress.Teller(tmp_path / "a.shard", runs=1000)(998, 1)
    (tmp_path / "b.shard").touch()
    expected = "Progress: 99% of the runs are done after 10 min; about 1 min to go."
    assert progress.line(jobs, started, started + 600) == expected  # never 100% while a run is left
    (tmp_path / "a.shard").touch()
    assert progress.line(jobs, started, started + 600) is None
