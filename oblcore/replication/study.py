"""A study's notebook: its checked parameters, its protocol and its runs."""

import inspect
import os
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..engine.processes import worker_count
from ..experiments import stored, tuning
from ..experiments.config import load_config
from ..experiments.files import RUNS_FROM, cache_folder, project_root
from ..experiments.protocol import Overrides
from ..experiments.results import Results
from ..experiments.runner import compute
from ..methods import Method, name_of, resolve
from .notebook import Page, refuse_unknown_parameters, say, switch

FEWEST_RUNS_TO_JUDGE = 10


class Study(Page):
    """Takes the notebook's parameters. Verdicts need the paper's budget and at least ten runs."""

    def __init__(
        self,
        study: str,
        *,
        quick: Any = False,
        output: Any = None,
        workers: Any = -1,
        stored: Any = True,
        **changes: Any,
    ) -> None:
        refuse_unknown_parameters([*changes, "quick", "output", "workers", "stored"])
        self._may_use_stored = switch("stored", stored)
        self.changes, self.workers = Overrides.read(changes, "notebook parameters"), worker_count(workers)
        super().__init__(study, quick=quick, output=output, label=self.changes.label())
        config = load_config()
        self.protocol, self._paper = config.protocol(study, self.changes, self.quick), config.protocol(study)
        self.experiments, self.cache = self.protocol.experiments, cache_folder()
        enough = next(iter(self.experiments.values())).runs >= FEWEST_RUNS_TO_JUDGE
        self.judged = enough and not (self.quick or self.changes.max_evals or self.changes.max_iter)
        self.conclusive = self.judged and not self.changes.functions
        self.decoys = config.studies[study].decoys
        if self.quick or self.changes.given():
            verdict = "" if self.judged else " At this scale there are no verdicts."
            say(f"> **Other settings.** The numbers are this run's; the remarks describe the full protocol.{verdict}")
        self.open_abstract()

    def settings(self, title: str) -> pd.DataFrame:
        """An experiment's algorithms, as they are run."""
        experiment, rows = self.experiments[title], {}
        for label, (method, options) in experiment.methods().items():
            limits = zip(experiment.budget(label), ("evaluations", "iterations"))
            rows[label] = {
                "method": name_of(method) if callable(method) else method,
                "options": ", ".join(f"{key} = {value}" for key, value in with_defaults(method, options).items()),
                "budget": ", ".join(f"{limit:,} {unit}" for limit, unit in limits if limit),
                "runs": experiment.runs,
            }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("algorithm")

    def run(self) -> Results:
        """Every run of the study, as stored or from the code. Either way it is read from the files that it leaves."""
        source, committed = os.environ.get(RUNS_FROM), project_root() / "data" / self.name
        if source is None and self._may_use_stored and not self.quick and not self.changes.given():
            try:
                self.results = stored.load(committed, self.protocol)
            except stored.Unfit as reason:
                say(f"> **Computing the runs.** {str(reason).partition(' Compute them')[0]}")
            else:
                stored.copy(committed, self.data)
                say(f"""> **These are the stored runs** in `data/{self.name}/`; nothing was optimised here. To compute
                    them from the code, set `stored = False`, or run `./run snakemake --cores all {self.name}`.""")
                return self.results
        if source != "stored":
            protocol = tuning.resolved(self.protocol, tuning.computing(self.protocol.seed, self.cache, self.workers))
            rows, tasks = zip(*protocol.tasks())
            records = compute(tasks, folder=self.cache, workers=self.workers, progress=self.name)
            stored.save(self.data, protocol, Results.of(rows, records))
        self.results = stored.load(self.data, self.protocol)
        return self.results


def with_defaults(method: str | Method, options: Mapping[str, Any]) -> dict[str, Any]:
    parameters = list(inspect.signature(resolve(method)[0]).parameters.values())[1:]
    values = {parameter.name: parameter.default for parameter in parameters} | dict(options)
    return {key: name_of(value) if callable(value) else value for key, value in values.items() if value is not None}
