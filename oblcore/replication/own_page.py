"""What a notebook shows and saves of your own experiment."""

import warnings
from pathlib import Path

import pandas as pd

from ..comparison import tables
from ..comparison.rerun import Rerun
from ..experiments import manifest, stored
from ..experiments.results import Results
from .notebook import say, show, show_figure

RUN_COLUMNS = ["experiment", "function", "dim", "algorithm", "run", "value", "error", "evaluations"]


def refuse_mixing(folder: Path, own: bool) -> None:
    """An article's verdicts must not lie beside runs that they do not concern."""
    if (folder / ("comparison.csv" if own else "index.html")).exists():
        holds = "an article's results" if own else "an experiment of your own"
        raise ValueError(f"{folder} holds {holds}. Choose another output, or leave it out.")


def save(mine: Rerun, folder: Path) -> None:
    """The runs, and a paper's tables and figures. A manifest can name built-in methods only."""
    results = Results(mine.results.runs[RUN_COLUMNS], mine.results.records)
    (experiment,) = mine.protocol.experiments.values()
    values = [value for each in experiment.algorithms.values() for value in (each.method, *each.given_options.values())]
    if all(isinstance(value, str | int | float | None) for value in values):
        stored.save(folder, mine.protocol, results)
    else:
        (folder / "manifest.json").unlink(missing_ok=True)
        manifest.save_runs(folder, results.runs)
    with warnings.catch_warnings(action="ignore"):  # they head the report's own page
        mine.save(folder)


def _means(mine: Rerun, floor: float | None) -> pd.DataFrame:
    table = tables.means(mine.results.runs, floor)
    text = table.text.mask(table.bold, "**" + table.text + "**")
    return text.drop(index="rank", level="statistic")


def show_results(mine: Rerun) -> None:
    """The table, the tests against the paper's method, and the curves."""
    (experiment,) = mine.protocol.experiments.values()
    quantity = "errors" if mine.runs.error.notna().all() else "errors (values, where the minimum is unknown)"
    say(f"**Table.** The mean and standard deviation of the final {quantity}. The lowest mean is bold.")
    show(_means(mine, experiment.target_error))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        if len(experiment.algorithms) > 1:
            say(f"""**Table.** Rank-sum tests of {mine.reference} against each other column: + where {mine.reference} is
                significantly better, − where it is worse, and = where the test cannot tell. The last rows are the
                totals, before and after Holm's correction.""")
            show(mine.marks())
        show_figure(mine.plot_convergence(), "The median error against the evaluations spent, with its quartiles.")
    for message in dict.fromkeys([*mine.warnings, *(str(each.message) for each in caught)]):
        say(f"> **Caution.** {message}")
