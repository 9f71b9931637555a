"""A study's runs against the numbers that its paper prints."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..comparison.writers.text import is_reconstructed, number
from . import explanations, paper_plots, paper_tables, published, verdicts
from .notebook import say, show
from .study import Study

ERRORS = ("our_error", "published_error")


class AgainstPaper(Study):
    @property
    def _paper_runs(self) -> int | None:
        return next(iter(self._paper.experiments.values())).runs if self.judged else None

    def against_paper(
        self, runs: pd.DataFrame, real_digits: Mapping[str, int] | None = None, truncated: bool = False
    ) -> pd.DataFrame:
        """The verdict on each printed cell that these runs cover."""
        compared = verdicts.comparison(published.cells(self.name, real_digits, truncated), runs, self._paper_runs)
        compared.insert(len(compared.columns) - 1, "reconstructed", compared.algorithm.map(is_reconstructed))
        return compared

    def judge(
        self, experiments: list[str], real_digits: Mapping[str, int] | None = None, truncated: bool = False
    ) -> pd.DataFrame:
        """Write `comparison.csv`: these experiments against the paper, with the decoys and the explanations."""
        cells, runs = (
            published.cells(self.name, real_digits, truncated),
            self.results.where(experiment=experiments).runs,
        )
        compared = self.against_paper(runs, real_digits, truncated)
        decoyed = verdicts.comparison(cells, runs, self._paper_runs, self.decoys)
        compared["decoy_verdict"] = decoyed.get("verdict", pd.Series(dtype=str)).reindex(compared.index, fill_value="")
        fits: dict[str, list[pd.DataFrame]] = {}
        for title, experiment in self.experiments.items():
            if experiment.explains:
                tried = self.results.where(experiment=title).runs
                own = cells[cells.function.isin(tried.function)]
                own = own if own.dim.isin(tried.dim).any() else own.assign(dim=float("nan"))  # it tests a dimension
                fit = verdicts.comparison(own, tried, self._paper_runs)
                fits.setdefault(experiment.explains, []).append(fit)
        self.compared, self.leads = explanations.explain(compared, {k: pd.concat(fit) for k, fit in fits.items()})
        self.save("comparison", self.compared, exact=True)
        return self.compared

    def at_a_glance(self) -> None:
        """Every cell's standing, and whether the cells tell each algorithm from its decoy."""
        alt = "A grid with a coloured square for each printed number; the table below has the counts."
        self.figure("cells", paper_plots.cell_map(self.compared), alt)
        self.table("standings", explanations.standings(self.compared))
        say(f"Every cell, with its verdict by [the rule](../docs/verdicts.md), is in {self.link('comparison.csv')}.")
        say("""Would another algorithm fit as well? We judged each column against a *decoy* too, its nearest relative,
            and count the cells that fit one of the two better:""")
        sides = explanations.decoys(self.compared)
        self.table("decoys", sides.assign(decoy=sides.index.map(self.decoys)))

    def fit(self, cause: str, column: str) -> str:
        """How an explanation did, as in `mends 9 of 12 misses and breaks 1 of the other cells`."""
        if (cause, column) not in self.leads.index:
            return "was not run"
        lead = self.leads.loc[cause, column]
        breaks = f"{lead.breaks or 'none'} of the other cells" + ("" if lead.kept == "yes" else ", so we dropped it")
        return f"mends {lead.mends} of {lead.misses} misses and breaks {breaks}"

    def explained(self) -> None:
        """How each of the study's explanations did."""
        say("""Where a column misses, we looked for one simple setting that would give the
            printed numbers, and ran each afresh. A setting is *kept* if it mends a quarter of the column's misses, and
            more cells than it breaks. **A fit shows what could give a column, never what its authors ran.** The
            verdicts above stand: they judge each algorithm as its paper describes it.""")
        self.table("explanations", self.leads)

    def gap(self, algorithm: str, function: str, statistic: str = "mean") -> str:
        """One cell's two errors, as in `77 against the printed 0.28`."""
        cells = self.compared.query("algorithm == @algorithm and function == @function and statistic == @statistic")
        ours, theirs = (number(cells[name].iloc[0], 2) if len(cells) else "(not run)" for name in ERRORS)
        return f"{ours} against the printed {theirs}"

    def unexplained(self) -> None:
        """List the cells that disagree for no tested cause."""
        cells = self.compared[explanations.standing(self.compared) == "open"]
        gaps = cells.orders_of_magnitude.astype(float).abs().groupby(cells.algorithm, sort=False).max()
        functions = cells.groupby("algorithm", sort=False).function
        where = functions.agg(lambda names: ", ".join(sorted(set(names), key=lambda name: int(name[1:]))))
        table = {"cells": functions.size(), "functions": where, "largest gap (orders of magnitude)": gaps}
        self.table("unexplained", pd.DataFrame(table))

    def summary(self) -> str:
        """The standing of the paper's numbers, as a sentence."""
        count = explanations.standings(self.compared).sum()
        if not self.judged:
            return "At this scale the printed numbers are not judged."
        return (
            f"Of its {count.sum()} checkable numbers, {count['reproduced']} are reproduced, "
            f"{count['loosely agreeing']} agree loosely, {count['explained']} differ for a tested cause, "
            f"{count['open']} for none that we found, and our runs leave {count['undecided']} undecided."
        )

    def index(self, items: Mapping[str, str]) -> None:
        """The paper's tables and figures, each with our file."""
        made = {item: self.link(file) for item, file in items.items() if file in self.written}
        show(pd.Series(made, name="our file").rename_axis("in the paper"))

    def paper_table(
        self, name: str, runs: pd.DataFrame, compared: pd.DataFrame, statistics: list[str], **layout: Any
    ) -> None:
        """Save our version of a table, and show it with the published numbers."""
        if runs.empty:
            return say("*None of this table's functions was run.*")
        ours = paper_tables.statistics_table(runs, statistics, layout.get("across", "algorithm"))
        self.save(name, ours, exact=True)
        show(paper_tables.side_by_side(ours, compared, **layout))
        say(self.link(f"{name}.csv"))

    def agreement(self, compared: pd.DataFrame) -> str:
        """How many of the checkable numbers agree, as in `412 of 690`."""
        checkable = compared[compared.counted & (compared.verdict != "not checkable")]
        agreeing = checkable.verdict.isin(verdicts.AGREEING).sum() if self.judged else "(not judged)"
        return f"{agreeing} of {len(checkable)}"
