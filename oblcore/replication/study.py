"""A study's notebook: its checked parameters, its protocol and its runs."""

import inspect
import os
from collections.abc import Iterable, Mapping
from typing import Any, Self

import pandas as pd

from ..comparison.rerun import Rerun, run_changes
from ..comparison.statistics import tallies
from ..comparison.writers.text import escaped
from ..engine.processes import worker_count
from ..experiments import manifest, stored, tuning
from ..experiments.config import load_config, load_papers
from ..experiments.fields import switch
from ..experiments.files import RUNS_FROM, Destination, cache_folder, project_root
from ..experiments.own import Changes
from ..experiments.paper import all_options, budget_text
from ..experiments.protocol import Overrides, Protocol
from ..experiments.results import Results
from ..experiments.runner import compute
from ..methods import name_of
from . import own_page
from .notebook import Page, refuse_unknown_parameters, say
from .scope import Scope

PAGE_PARAMETERS = ["quick", "output", "workers", "stored"]


class Study(Page):
    """Takes the notebook's parameters. With any of those that `rerun` adds, it runs that experiment at once."""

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
        refuse_unknown_parameters([*changes, *PAGE_PARAMETERS])
        self._may_use_stored = switch("stored", stored)
        self.workers = worker_count(workers)
        self.cache = cache_folder()
        self.changes = Changes.read(changes, "notebook parameters")
        config = load_config()
        self.decoys = config.study(study).decoys
        self.rule = config.study(study).rule
        self._after_own = self.changes.is_own_experiment
        if self._after_own:
            own = self.changes.model_copy(update={"stored": self._may_use_stored or None})
            super().__init__(study, quick=quick, output=output, label=own.label())
            self._run_own(own)
            self._turn_to_stored_runs()
            self.protocol = _stored_protocol(study) or config.protocol(study)
        else:
            self.protocol = config.protocol(study, self.changes, switch("quick", quick))
            super().__init__(study, quick=quick, output=output, label=self.changes.label())
            own_page.refuse_mixing(self.data, own=False)

        self.scope = Scope(self.protocol, load_papers().get(study), self.changes, self.quick, config.protocol(study))
        self.experiments = self.scope.experiments
        self.judged = self.scope.judges_numbers()
        self.conclusive = self.scope.judges_claims()
        if not self._after_own:
            self.open_abstract()

    @classmethod
    def from_parameters(cls, study: str, namespace: Mapping[str, Any]) -> Self:
        """For a notebook's set-up cell, given its `globals()`. Any other name in the parameters cell is refused."""
        settings = Overrides if load_config().study(study).rule else Changes
        known = list(dict.fromkeys([*settings.model_fields, *PAGE_PARAMETERS]))
        refuse_unknown_parameters(known, typed_too=True)
        given = {name: namespace.get(name) for name in known}
        return cls(
            study, **{name: each for name, each in given.items() if name in namespace or name not in PAGE_PARAMETERS}
        )

    def _run_own(self, changes: Changes) -> None:
        own_page.refuse_mixing(self.data, own=True)
        self.open_abstract()
        mine = run_changes(self.name, changes, self.workers, RUNS_FROM not in os.environ, self.quick)
        own_page.save(mine, self.data)
        files = (f"[`{name}`]({self.address(self.data / name)})" for name in ("runs.csv", "index.html", "report.tex"))
        where = "The files are in `{}/`: every run in {}, and the tables and figures in {} and {}."
        paragraphs = [
            f"**Your own experiment.** {escaped(mine.preface[0])} Nothing in it is judged against the paper.",
            escaped(mine.preface[1]),
            where.format(self.place(self.data), *files),
        ]
        Page.abstract(self, "\n\n".join(paragraphs))
        own_page.show_results(mine)

    def _turn_to_stored_runs(self) -> None:
        """If the rest of the article runs, it shows the committed results, and writes nothing."""
        self.changes = Changes()
        self.quick = False
        self.destination = Destination(project_root())
        self.data = self.destination.folder("data", self.name)
        self._saves = False
        self._abstract = None

    def show_rerun(self, mine: Rerun) -> None:
        """What `oblcore.rerun` gave: how it differs from the paper, its table, its tests and its curves."""
        say(" ".join(map(escaped, mine.preface)))
        own_page.show_results(mine)

    def abstract(self, text: str) -> None:
        """With other settings, it first says which, and where the files went."""
        paragraphs = [inspect.cleandoc(text)]
        if remarks := self.scope.remarks():
            paragraphs.insert(0, f"> **Other settings.** {escaped(' '.join(remarks))}")
        if self.data.resolve() != (project_root() / "data" / self.name).resolve():
            folders = (self.place(self.destination.folder(kind, self.name)) for kind in ("data", "figures"))
            paragraphs.append("This run's files are in `{}/` and `{}/`.".format(*folders))
        super().abstract("\n\n".join(paragraphs))

    def settings(self, title: str) -> pd.DataFrame:
        """An experiment's algorithms, as they are run."""
        experiment = self.experiments[title]
        rows = {}
        for label, (method, _) in experiment.methods().items():
            options = all_options(experiment, label).items()
            rows[label] = {
                "method": name_of(method) if callable(method) else method,
                "options": ", ".join(f"{key} = {value}" for key, value in options if value is not None),
                "budget": budget_text(experiment, label),
                "runs": experiment.runs,
            }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("algorithm")

    def settings_table(self, name: str, *experiments: str) -> None:
        """Save and show the settings of these experiments' algorithms."""
        tables = {title: self.settings(title) for title in experiments}
        table = pd.concat(tables, names=["experiment"]) if len(tables) > 1 else tables[experiments[0]]
        self.table(name, table, caption="The algorithms with their settings and budgets, as we run them.")

    def wins_table(
        self,
        name: str,
        runs: pd.DataFrame,
        pairs: Iterable[tuple[str, str]],
        floor: float | None = None,
        remark: str = "",
    ) -> None:
        """Save and show the wins, ties and losses of each (algorithm, rival) that was run."""
        present = [pair for pair in pairs if set(pair) <= set(runs.algorithm)]
        if not present:
            return say("*The algorithms of this table were not run.*")
        caption = f"""On how many functions the first algorithm wins, ties and loses by a rank-sum test, before and
            after Holm's correction for multiple tests. {remark}"""
        self.table(name, tallies(runs, present, floor), caption=caption)

    def run(self) -> Results:
        """Every run of the study, as stored or from the code. Either way it is read from the files that it leaves.

        Columns that `config.yaml` adds to a paper's experiments are kept apart in `further`, so they change no claim.
        """
        everything = self._stored_after_own() if self._after_own else self._runs()
        is_further = self.scope.is_further(everything.runs)
        self.results = Results(everything.runs[~is_further], everything.records)
        self.further = Results(everything.runs[is_further], everything.records)
        for title, labels in self.scope.further.items():
            pairs = [(self.scope.method, label) for label in labels]
            remark = f"These columns of `{title}` are not the paper's. They also stand in its tables below."
            runs = everything.where(experiment=title).runs
            self.wins_table(f"further_{title}", runs, pairs, self.experiments[title].target_error, remark)
        return self.results

    def _stored_after_own(self) -> Results:
        if _stored_protocol(self.name) is None:
            say("*The rest of this page is the article, whose stored runs this checkout lacks. So it ends here.*")
            raise SystemExit(0)
        say(f"""---

            ## The article, from the stored runs

            **Your settings do not apply below this line.** The rest of the page is drawn from the runs in
            `data/{self.name}/`, and it saves nothing.""")
        return stored.load(self.data, self.protocol)

    def _runs(self) -> Results:
        source = os.environ.get(RUNS_FROM)
        if source == "stored":
            return stored.load(self.data, self.protocol)
        committed = project_root() / "data" / self.name
        held = None
        if source != "code" and self._may_use_stored and not self.quick and not self.changes.given():
            try:
                results = stored.load(committed, self.protocol)
            except stored.Unfit as reason:
                held = stored.Holdings(committed)
                say(f"""> **Computing the runs.** {str(reason).partition(" Compute them")[0]} Any run that
                    `data/{self.name}/` holds is taken from there, and does not follow an edit to the code.""")
            else:
                stored.copy(committed, self.data)
                say(f"""> **These are the stored runs** in `data/{self.name}/`; nothing was optimised here. To compute
                    them from the code, set `stored = False`, or run `./run snakemake --cores all {self.name}`.""")
                return results
        tuner = tuning.computing(self.protocol.seed, self.cache, self.workers, held=held)
        protocol = tuning.resolved(self.protocol, tuner)
        rows, tasks = zip(*protocol.tasks())
        records = compute(tasks, folder=self.cache, workers=self.workers, progress=self.name, held=held)
        stored.save(self.data, protocol, Results.of(rows, records))
        return stored.load(self.data, self.protocol)


def _stored_protocol(study: str) -> Protocol | None:
    folder = project_root() / "data" / study
    return manifest.protocol(manifest.load(folder)) if (folder / "manifest.json").exists() else None
