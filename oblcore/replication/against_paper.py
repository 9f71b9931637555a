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

    def shares(self, remark: str = "") -> None:
        """The picture of how each algorithm's printed numbers stand, which explains our words for that."""
        figure = paper_plots.standing_bars(explanations.standings(self.compared))
        self.figure("standings", figure, f"{remark} {explanations.KEY}")

    def at_a_glance(self) -> None:
        """Every printed number's standing, and whether the numbers tell each algorithm from a similar one."""
        caption = """Each square is one printed number, coloured by how it compares with our runs. A number in a square
            names the setting that explains it."""
        self.figure("cells", paper_plots.cell_map(self.compared), caption)
        caption = f"""The same as counts, which [move a little with the seed](../docs/verdicts.md#another-seed).
            Every number is listed with its verdict in {self.link("comparison.csv")}."""
        self.table("standings", explanations.standings(self.compared), caption=caption)
        say("""Could a similar algorithm have given the same numbers? To find out, we also compare each printed number
            with the runs of the most similar algorithm, which we call its *decoy*.""")
        sides = explanations.decoys(self.compared)
        caption = "How many printed numbers fit the named algorithm better than its decoy, how many fit it worse, and "
        caption += "how many fit both alike."
        self.table("decoys", sides.assign(decoy=sides.index.map(self.decoys)), caption=caption)

    def kept(self, cause: str, *columns: str) -> bool:
        return all(self.leads.kept.get((cause, column)) == "yes" for column in columns)

    def fit(self, cause: str, column: str) -> str:
        """How an explanation did, as in `explains 9 of the 12 mismatches, and spoils 1 of the matches`."""
        if (cause, column) not in self.leads.index:
            return "was not run"
        lead = self.leads.loc[cause, column]
        spoils = f"{lead.breaks or 'none'} of the matches" + ("" if lead.kept == "yes" else ", so we dropped it")
        return f"explains {lead.mends} of the {lead.misses} mismatches and spoils {spoils}"

    def explained(self) -> None:
        """How each of the study's explanations did."""
        say("""Where a printed column does not match our runs, we looked for one simple setting that would give it, and
            ran that setting on new seeds. **A setting that fits shows what could give a column, never what its authors
            ran.** Our verdicts still judge each algorithm as the protocol above describes it.""")
        caption = """The settings that we tried. One is kept if it explains at least a quarter of the column's
            mismatches, and more numbers than it spoils."""
        shown = self.leads[["kept", *self.leads.columns.drop("kept")]]
        words = {"cells": "printed numbers", "misses": "mismatches", "mends": "explains", "breaks": "spoils"}
        words |= {"after": "reproduced after"}
        self.table("explanations", self.leads, caption=caption, shown=shown.rename(columns=words))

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
        caption = "The printed numbers that differ from ours for no cause that we could find."
        found = pd.DataFrame(table)
        self.table("unexplained", found, caption=caption, shown=found.rename(columns={"cells": "printed numbers"}))

    def agreeing(self, *algorithms: str) -> float:
        """The share of these algorithms' printed numbers that are reproduced or agree loosely."""
        count = explanations.standings(self.compared).reindex(algorithms).sum()
        return float(count.iloc[:2].sum() / count.sum()) if count.sum() else float("nan")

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
        say("**Table.** Where to find our version of each of the paper's tables and figures.")
        show(pd.Series(made, name="our file").rename_axis("in the paper"))

    def paper_table(
        self,
        name: str,
        runs: pd.DataFrame,
        compared: pd.DataFrame,
        statistics: list[str],
        caption: str = "",
        **layout: Any,
    ) -> None:
        """Save our version of a table, and show it with the published numbers."""
        if runs.empty:
            return say("*None of this table's functions was run.*")
        ours = paper_tables.statistics_table(runs, statistics, layout.get("across", "algorithm"))
        self.save(name, ours, exact=True)
        self.caption(caption, f"{name}.csv")
        show(paper_tables.side_by_side(ours, compared, **layout))

    def agreement(self, compared: pd.DataFrame) -> str:
        """How many of the checkable numbers agree, as in `412 of 690`."""
        checkable = compared[compared.counted & (compared.verdict != "not checkable")]
        agreeing = checkable.verdict.isin(verdicts.AGREEING).sum() if self.judged else "(not judged)"
        return f"{agreeing} of {len(checkable)}"
