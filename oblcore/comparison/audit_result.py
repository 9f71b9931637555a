"""What `audit` returns: its checks, as a table, as text, as figures and as one page."""

import os
import textwrap
from collections.abc import Iterator
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..experiments.files import write_whole
from ..experiments.results import Results
from ..problems import classic
from . import criteria, plots, statistics, style
from .writers import html
from .writers.text import escaped, markdown, number

DIM = 10
FUNCTIONS = ["F1", "F2", "F3", "F4", "F5", "F9", "F10", "F11"]  # classic ones, with optima at or near the centre
CALIBRATED_RUNS = 5
_INKS = {"centred": "#D55E00", "on the diagonal": "#E69F00", "off the diagonal": "#0072B2"}
_MOVES = {  # each changes one thing
    "centre bias": ("centred", "on the diagonal", criteria.CENTRE_FACTOR, "off the centre"),
    "diagonal bias": ("on the diagonal", "off the diagonal", criteria.DIAGONAL_FACTOR, "off the diagonal"),
}
_VERBS = {
    "better": "It beats",
    "worse": "It loses to",
    "small": "It differs little, if at all, from",
    "not shown": "These runs cannot tell it from",
}
_LESSONS = {  # of a failure
    "random search": "So nothing shows that it searches.",
    "control": "So nothing shows that its mirror is the cause of any gain.",
    "parent": "So nothing shows that it is an improvement.",
    "yardstick": "So an established method does better here.",
}

Check = tuple[float, bool, str]


class Audit:
    """The result of `audit`.

    `checks` has a row per check, with `measured` and `passed`; `meanings` has a sentence for each. `warnings` tells of
    crashes and of points outside the box. `effects` has a row per rival, and `runs` one per run.
    """

    def __init__(self, results: Results, name: str, parent: str, budget: int) -> None:
        self.name, self._results, self._budget = name, results, budget
        self._names = {"method": name, "parent": f"its parent, {parent}", "yardstick": "L-SHADE"}
        self.runs = results.runs.rename(columns={"experiment": "optimum"})
        pairs = [("method", rival) for rival in results.algorithms[1:]]
        effects = statistics.effects(results.where(experiment="scattered").runs, pairs, statistics.SOLVED)
        effects["finding"] = criteria.findings(effects)
        self.effects = effects.set_index("rival")[["win_chance", "low", "high", "p", "finding"]]
        found = {check: self._bias(*move) for check, move in _MOVES.items()} | {"budget": self._spending()}
        for check in _LESSONS:
            if (rivals := self.effects.index.str.endswith(check)).any():
                found[check] = self._duel(check, self.effects[rivals])
        table = pd.DataFrame(found.values(), pd.Index(found, name="check"), ["measured", "passed", "meaning"])
        self.checks, self.meanings = table[["measured", "passed"]], table.meaning
        self.warnings = list(self._incidents())

    def _called(self, role: str) -> str:
        return self._names.get(role, f"its {role}" if role.endswith("control") else role)

    def _noted(self, role: str, note: str) -> list[list]:
        """The entries of each run that has any."""
        return [entries for entries in self._results.where(algorithm=role).notes(note) if entries]

    def _bias(self, before: str, after: str, allowed: float, move: str) -> Check:
        sides = [self._results.where(experiment=place, algorithm="method").runs for place in (before, after)]
        if not any(side.evaluations.any() for side in sides):
            return np.nan, False, "It evaluated no point, so there is nothing to measure."
        factor, p, biased = criteria.bias(sides[0], sides[1], allowed).loc["method"]
        if biased:
            lesson = f"Functions whose optimum is {before} flatter it."
        elif factor > allowed:
            lesson = f"That may be chance (p = {p:.2g}); more runs would tell."
        else:
            lesson = f"Up to {allowed} counts as no bias."
        return (
            factor,
            not biased,
            f"Moving the optimum {move} multiplies its error by {number(factor)}. {lesson}",
        )

    def _spending(self) -> Check:
        spent, over = self._results.where(algorithm="method").runs.evaluations, len(self._noted("method", "overspent"))
        if over:
            fault = f"In {over} of {len(spent)} runs it asked for more than {self._budget:,} evaluations"
            return over / len(spent), False, f"{fault}, and was stopped. Left alone, it would outspend its rivals."
        return 0.0, True, f"No run overspent. On average it used {spent.mean() / self._budget:.0%} of its budget."

    def _duel(self, check: str, effects: pd.DataFrame) -> Check:
        row = criteria.hardest(effects)
        if crashed := [rival for rival in effects.index if self._noted(rival, "crash")]:
            return np.nan, False, f"There is no fair comparison, since {self._called(crashed[0])} crashed."
        passed = row.finding != "worse" if check == "yardstick" else row.finding == "better"
        rival = self._called(row.name) + (f", the hardest of {len(effects)}" if len(effects) > 1 else "")
        chance = f"its chance to win a run is {row.win_chance:.2f} ({row.low:.2f} to {row.high:.2f})"
        return (
            row.win_chance,
            passed,
            f"{_VERBS[row.finding]} {rival}: {chance}. {'' if passed else _LESSONS[check]}".strip(),
        )

    def _incidents(self) -> Iterator[str]:
        for role in self._results.algorithms:
            total = len(self._results.where(algorithm=role).runs)
            who = "It" if role == "method" else f"Its {role}"
            if crashes := self._noted(role, "crash"):
                first = crashes[0][0][:300].rstrip(".")
                yield f"{who} crashed in {len(crashes)} of {total} runs, which keep their best value so far: {first}."
            if strays := self._noted(role, "outside"):
                yield f"{who} left the box in {len(strays)} of {total} runs; those points were evaluated on its bounds."
            if role != "method" and (over := self._noted(role, "overspent")):
                yield f"{who} overspent in {len(over)} of {total} runs, and was stopped at the budget."
        errors = self._results.where(experiment="centred", algorithm="method").runs.groupby("function").error
        if (errors.nunique() == 1).all() and (errors.min() > statistics.SOLVED).any():
            yield "Its runs on each centred function all end alike. If it is a random method, it ignores its seed."
        if self.runs.run.max() < CALIBRATED_RUNS:
            yield f"With fewer than {CALIBRATED_RUNS} runs, the checks miss much and the intervals are too narrow."

    def plot_bias(self) -> Figure:
        """The method's final errors for each place of the optimum. Without bias, the three look alike."""
        figure, (ax,) = style.sheet(1, size=(9, 3.4))
        for offset, (place, ink) in zip((-0.25, 0, 0.25), _INKS.items()):
            runs = self._results.where(experiment=place, algorithm="method").runs
            across = runs.function.map(FUNCTIONS.index) + offset + 0.14 * (runs.run / runs.run.max() - 0.5)
            ax.scatter(across, runs.error.clip(lower=statistics.SOLVED), s=12, color=ink, alpha=0.8, label=place)
        titles = [classic.FUNCTIONS[int(function[1:]) - 1][0].replace(" ", "\n") for function in FUNCTIONS]
        ax.set_xticks(range(len(FUNCTIONS)), titles)
        ax.set(yscale="log" if ax.dataLim.y1 > 0 else "linear", ylabel="final error (at least 1e-8)")
        return style.legend_below(figure)

    def plot_rivals(self) -> Figure:
        """The chance to beat each rival, with its 95% interval. A filled dot is significant."""
        figure, (ax,) = style.sheet(1, size=(7, 0.6 + 0.35 * len(self.effects)))
        outcome = statistics.outcomes(self.effects.win_chance, self.effects.p)
        labels = [style.plain(self._called(rival).removeprefix("its ")) for rival in self.effects.index]
        plots.draw_effects(ax, self.effects.assign(algorithm="method", outcome=outcome), labels)
        return figure

    def _headline(self) -> str:
        failed = ", ".join(self.checks.index[~self.checks.passed])
        tally = f"{self.checks.passed.sum()} of {len(self.checks)} checks"
        return f"{self.name} passes {tally}" + (f", and fails: {failed}." if failed else ".")

    def _setting(self) -> str:
        return (
            f"{self.runs.run.max()} runs of {self._budget:,} evaluations on each of {len(FUNCTIONS)} classic functions "
            f"in {DIM} variables. Rivals are met with the optimum off the centre and off the diagonal."
        )

    def _table(self) -> pd.DataFrame:
        verdicts = self.checks.passed.map({True: "pass", False: "FAIL"})
        return pd.DataFrame({"verdict": verdicts, "measured": self.checks.measured, "meaning": self.meanings})

    def __repr__(self) -> str:
        lines = [self._headline(), *(textwrap.fill(f"Warning: {each}", 100) for each in self.warnings), ""]
        for check, verdict, measured, meaning in self._table().itertuples():
            start = f"{check:<14}{verdict} {number(measured):>8}  "
            lines.append(textwrap.fill(meaning, 100, initial_indent=start, subsequent_indent=" " * len(start)))
        return "\n".join([*lines, "", textwrap.fill(self._setting(), 100)])

    def _repr_markdown_(self) -> str:
        opening = [self._headline(), *(f"Warning: {each}" for each in self.warnings)]
        lines = map(escaped, opening)
        table = markdown(self._table(), escape=True)
        return "\n\n".join([*(f"**{text}**" for text in lines), table, self._setting()])

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write `index.html`, a page that needs no other file, and return its path."""
        path = Path(folder).expanduser() / "index.html"
        if path.is_file() and html.GENERATOR.encode() not in path.read_bytes():
            raise FileExistsError(f"{path} was not written by oblcore; move it, or choose another folder.")
        blocks = [html.paragraph(f"{self._headline()} {self._setting()}"), html.warning_box(self.warnings)]
        blocks.append(html.table(self._table()[["verdict", "measured"]]))
        for check, verdict, _, meaning in self._table().itertuples():
            blocks.append(html.paragraph(f"{check.capitalize()} ({verdict}). {meaning}"))
        for title, figure, caption in (
            (
                "Bias",
                self.plot_bias(),
                "Each dot is a run. Without bias, the place of the optimum makes no difference.",
            ),
            (
                "Rivals",
                self.plot_rivals(),
                "The chance to beat each rival, with its 95% interval. Filled: significant.",
            ),
        ):
            blocks += [
                html.heading(title),
                html.paragraph(caption),
                html.picture(html.svg(figure), caption),
            ]
            plt.close(figure)
        write_whole(path, html.document(f"Audit of {style.printable(self.name)}", blocks))
        return path
