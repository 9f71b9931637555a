"""`rerun`: one experiment of a paper, with anything changed."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

import pandas as pd

from ..engine.hints import MethodSpec, Options, Several
from ..engine.names import our_spelling
from ..engine.processes import worker_count
from ..experiments import stored as stored_runs
from ..experiments.config import load_config, load_papers
from ..experiments.files import cache_folder, project_root
from ..experiments.own import Changes, base_experiment, own_protocol
from ..experiments.paper import differences
from ..experiments.protocol import Protocol
from ..experiments.results import Results
from ..experiments.runner import compute
from ..experiments.task import Task
from ..problems import Problem, problem
from . import provenance
from .compare import Comparison
from .writers.text import escaped


class Rerun(Comparison):
    """A `Comparison` that says where it came from. Its tests take the paper's method as their reference."""

    def __init__(self, results: Results, protocol: Protocol, preface: list[str], reference: str) -> None:
        (experiment,) = protocol.experiments.values()
        super().__init__(results, None, experiment.target_error)
        self.results = results
        self.protocol = protocol
        self.preface = preface  # what differs from the paper, and which columns are stored
        self.reference = reference

    def _algorithm(self, name: str | None) -> str:
        return self.reference if name is None else super()._algorithm(name)

    def __repr__(self) -> str:
        return "\n".join([*self.preface, super().__repr__()])

    def _repr_markdown_(self) -> str:
        return "\n\n".join([*map(escaped, self.preface), super()._repr_markdown_()])


def _what_differs(study: str, title: str, protocol: Protocol) -> str:
    config = load_config()
    paper = load_papers().get(study)
    if paper and title in paper.experiments:
        source = "the paper"
        found = differences(protocol.experiments[title], paper.experiments[title], paper.ours)
    else:
        source = "config.yaml"
        found = differences(protocol.experiments[title], base_experiment(config, study, title, project_root()))
    sentences = [each.text for each in found]
    if protocol.seed != config.seed:
        sentences.append(f"The seed is {protocol.seed}, not our {config.seed}.")
    if not sentences:
        return f"This is the experiment {title} of {study}, as in {source}."
    return f"This is the experiment {title} of {study}, and it differs from {source}. {' '.join(sentences)}"


def _what_is_stored(study: str, held: pd.Series) -> str:
    """`held` says of each run, by its algorithm, whether it was stored."""
    counts = held.groupby(level=0, sort=False).agg(["sum", "size"])
    taken = [
        label if found == count else f"{label} ({found} of {count} runs)"
        for label, found, count in counts[counts["sum"] > 0].itertuples()
    ]
    if not taken:
        return "All runs come from the code."
    computed = list(counts.index[counts["sum"] == 0])
    text = f"These columns are stored runs from data/{study}, which do not follow an edit to the code: "
    text += f"{', '.join(taken)}."
    return f"{text} These come from the code: {', '.join(computed)}." if computed else text


def _facts(tasks: Sequence[Task]) -> pd.DataFrame:
    """What `join` needs to know of each run. Building the problems first also shows a missing package early."""
    posed = {}
    for task in tasks:
        if task.problem not in posed:
            posed[task.problem] = provenance.of_problem(_as_posed(task), by_run=True)
    facts = [(posed[task.problem], provenance.of_method(task), f"{task.seed}/{task.run}") for task in tasks]
    return pd.DataFrame(facts, columns=["posed", "made", "seed"])


def _as_posed(task: Task) -> Problem:
    """Before its run's number chooses the shift or the instance."""
    return problem(str(task.problem), task.dim, shift=task.shift)


def run_changes(study: str, changes: Changes, workers: int, progress: bool, quick: bool = False) -> Rerun:
    """`rerun`, for arguments that are already checked."""
    root = project_root()
    protocol = own_protocol(load_config(), study, changes, root, quick)
    rows, tasks = zip(*protocol.tasks())
    facts = _facts(tasks)
    held = stored_runs.Holdings(root / "data" / study) if changes.stored else None
    records = compute(tasks, folder=cache_folder(), workers=workers, progress=study if progress else "", held=held)
    for message in dict.fromkeys(message for record in records for message in record.get("warnings", ())):
        warnings.warn(message, stacklevel=4)

    runs = Results.of(rows, records).runs.join(facts)
    was_held = pd.Series([held is not None and task in held for task in tasks], runs.algorithm)
    preface = [_what_differs(study, changes.title, protocol), _what_is_stored(study, was_held)]
    labels = list(runs.algorithm.unique())
    paper = load_papers().get(study)
    reference = paper.method if paper and paper.method in labels else labels[0]
    return Rerun(Results(runs, records), protocol, preface, reference)


@our_spelling
def rerun(
    study: str,
    experiment: str = "main",
    *,
    dim: int | None = None,
    suite: str | None = None,
    shift: float | str | None = None,
    pop_size: int | None = None,
    options: Options | None = None,
    algorithms: str | Sequence[str] | None = None,
    add: Several[MethodSpec] | None = None,
    functions: str | Sequence[str | int] | None = None,
    runs: int | None = None,
    seed: int | None = None,
    max_evals: float | None = None,
    max_iter: int | None = None,
    stored: bool = False,
    workers: int = 1,
    progress: bool = False,
) -> Comparison:
    """Run one experiment of `config.yaml` with these changes, and no other. It needs a checkout.

    Unchanged runs keep their seeds, and finished runs of built-in methods are cached. A wrong argument is refused
    before any run.

    Parameters
    ----------
    study
        `sogwo`, `de_pob`, `code`, `ien_gwo`, `eosso`, or another study of `config.yaml`.
    experiment
        One of that study's experiments. `main` is the paper's first table of results.
    dim, shift, pop_size
        Replace the experiment's, and an algorithm's own. `shift` moves a classic function's optimum by that share of
        the box, or by `"random"` shares.
    suite
        Another suite, with all its functions unless `functions` chooses.
    options
        Such as `{"jump_rate": 0.1}`, for every algorithm that has the option.
    algorithms
        The columns to keep, as a list or as `"SOGWO,GWO"`.
    add
        More columns, in the forms that `compare` takes, or as `"lshade,de"`. They get the experiment's budget and,
        if they take one, its population. `lshade` and `cma-es` size their own, and where the budget is in
        iterations, they get the population times the iterations as evaluations.
    functions
        Such as `"F1,F5-F7"`.
    runs, seed
        The runs per function and algorithm; the master seed.
    max_evals, max_iter
        Replace every algorithm's budget.
    stored
        Take every run that `data/` holds, and compute only the others. Stored runs do not follow an edit to the code.
    workers
        The number of processes, or -1 for all cores.
    progress
        Show a bar.

    Returns
    -------
    Comparison
        Printing it says what differs from the paper, and which columns are stored. Its tests are against the paper's
        method, unless you name another reference.

    Examples
    --------
    >>> small = dict(functions="F1-F2", runs=5, max_evals=1000)
    >>> mine = oblcore.rerun("de_pob", dim=10, algorithms="DE-POB", add="de", **small)
    >>> mine.runs.groupby("algorithm").size().to_dict()
    {'DE-POB': 10, 'de': 10}
    """
    problems = dict(experiment=experiment, dim=dim, suite=suite, shift=shift, functions=functions)
    columns = dict(pop_size=pop_size, options=options, algorithms=algorithms, add=add)
    effort = dict(runs=runs, seed=seed, max_evals=max_evals, max_iter=max_iter, stored=stored)
    given = {**problems, **columns, **effort}
    return run_changes(study, Changes.read(given, "rerun"), worker_count(workers), progress)
