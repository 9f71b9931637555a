"""What every notebook needs: checked parameters, and prose, tables and figures that are shown and saved at once."""

import ast
import inspect
import io
import os
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from IPython import get_ipython
from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure
from PIL import Image as Picture

from ..comparison import style
from ..comparison.writers.text import markdown, marked
from ..engine.names import unknown
from ..experiments.files import Destination, project_root, write_whole


def refuse_unknown_parameters(known: Iterable[str]) -> None:
    """Papermill only warns of a misspelt parameter, and the notebook would then run for long with its defaults."""
    shell, names = get_ipython(), list(known)
    for cell in shell.user_ns["In"] if shell else ():
        for statement in ast.parse(cell).body if cell.startswith("# Parameters\n") else ():
            if isinstance(statement, ast.Assign) and (name := ast.unparse(statement.targets[0])) not in names:
                raise ValueError(unknown("notebook parameter", name, names))


def switch(name: str, value: Any) -> bool:
    """Papermill passes `true` as text."""
    if str(value).lower() not in ("true", "false", "1", "0", "yes", "no"):
        raise ValueError(f"{name} must be True or False; got {value!r}.")
    return str(value).lower() in ("true", "1", "yes")


UNCONFIRMED = "This run does not confirm"


def say(text: str) -> None:
    display(Markdown(inspect.cleandoc(text)))


def show(table: pd.DataFrame | pd.Series, digits: int = 3) -> None:
    frame = table.to_frame() if isinstance(table, pd.Series) else table
    say(markdown(frame.rename(index=marked, columns=marked), digits))


def show_source(*functions: Callable[..., Any]) -> None:
    display(Markdown("```python\n" + "\n\n".join(map(inspect.getsource, functions)) + "```"))


def listed(names: Iterable[Any]) -> str:
    """`F1, F2 and F3`."""
    *others, last = [str(name) for name in names] or ["none"]
    return f"{', '.join(others)} and {last}" if others else last


def about(share: float) -> str:
    """To the nearest 5%: another seed moves a share of the printed numbers by a few points."""
    return f"{5 * round(20 * share)}%" if np.isfinite(share) else "(not judged)"


def _with_palette(picture: Picture.Image, exact: int = 64) -> Picture.Image:
    """A third of the size. The commonest colours stay exact, or the pale bands of two algorithms would merge."""
    rough = picture.quantize(256 - exact, Picture.Quantize.MAXCOVERAGE, dither=Picture.Dither.NONE)
    pixels, indices = np.asarray(picture.convert("RGBX")).view(np.uint32)[..., 0], np.array(rough) + exact
    colours, counts = np.unique(pixels, return_counts=True)
    commonest = np.resize(colours[np.argsort(-counts, kind="stable")], exact)
    for index, colour in enumerate(commonest):
        indices[pixels == colour] = index
    reduced = Picture.fromarray(indices)
    reduced.putpalette(commonest.view(np.uint8).reshape(-1, 4)[:, :3].tobytes() + bytes(rough.getpalette() or ()))
    return reduced


def _png(figure: Figure) -> bytes:
    full, small = io.BytesIO(), io.BytesIO()
    figure.savefig(full, format="png", dpi=110)
    plt.close(figure)
    _with_palette(Picture.open(full).convert("RGB")).save(small, format="png", optimize=True)
    return small.getvalue()


class Page:
    """The outputs of one notebook. Unless `output` is given, they go under `results/`, beside nothing committed."""

    def __init__(self, name: str, *, quick: Any, output: Any, label: str = "full") -> None:
        self.name, self.quick = name, switch("quick", quick)
        root = project_root() / "results" / label if output is None else Path(str(output)).expanduser()
        if label != "full" and root.resolve() == project_root().resolve():
            raise ValueError("Runs with other settings must not replace the committed results; choose another output.")
        self.destination = Destination(root, self.quick)
        self.data = self.destination.folder("data", name)
        self._abstract: Any = None
        self.conclusive = not self.quick
        self._unconfirmed: list[str] = []
        self.written: set[str] = set()
        plt.rcParams.update(style.SETTINGS)

    def open_abstract(self) -> None:
        """Reserve a place at the top for findings that are known only at the end."""
        self._abstract = display(
            Markdown("*The findings appear here once the notebook has run.*"), display_id=self.name
        )

    def abstract(self, text: str) -> None:
        caution = f"\n\n**{UNCONFIRMED} all of this page's text,** namely {'; nor '.join(self._unconfirmed)}."
        if self._abstract is not None:
            text = inspect.cleandoc(text) + caution * bool(self._unconfirmed)
            self._abstract.update(Markdown(text), metadata={"abstract": True})

    def confirm(self, statements: Mapping[str, Callable[[], Any]]) -> None:
        """What the text nearby states, each with its condition. Tells the reader of any that this run contradicts."""
        for statement, holds in statements.items() if self.conclusive else ():
            if not np.all(holds()):
                self._unconfirmed.append(f"that {statement}")
                say(f"> **{UNCONFIRMED} that {statement}.** Where the text says so, trust the numbers instead.")

    def read(self, study: str, name: str) -> pd.DataFrame:
        """Another notebook's table: from this output folder if it is there, else the committed one."""
        path = self.destination.folder("data", study, f"{name}.csv")
        return pd.read_csv(path if path.is_file() else project_root() / "data" / study / path.name)

    def save(self, name: str, table: pd.DataFrame, exact: bool = False) -> None:
        """Nine digits unless `exact`, since the last bits of a logarithm or a product depend on the processor."""
        named, digits = any(level is not None for level in table.index.names), None if exact else "%.9g"
        table = table.rename(index=marked, columns=marked)
        csv = table.to_csv(index=named, lineterminator="\n", float_format=digits)
        write_whole(self.data / f"{name}.csv", csv)
        self.written.add(f"{name}.csv")

    def caption(self, text: str, *files: str) -> None:
        """Stands above a table, and below a figure."""
        kind = "Figure" if files[0].endswith(".png") else "Table"
        say(f"**{kind}.** {' '.join(text.split())} <small>{' '.join(map(self.link, files))}</small>")

    def table(self, name: str, table: pd.DataFrame, digits: int = 3, *, caption: str = "", shown: Any = None) -> None:
        """`shown` stands in for the saved table, where a reader is better served by another layout."""
        self.save(name, table)
        self.caption(caption, f"{name}.csv")
        show(table if shown is None else shown, digits)

    def link(self, file: str) -> str:
        """To one of this notebook's tables or figures, from where the workflow puts the notebook."""
        path = self.destination.folder("data" if file.endswith(".csv") else "figures", self.name, file)
        return f"[`{file}`]({Path(os.path.relpath(path, self.destination.folder('notebooks'))).as_posix()})"

    def figure(self, name: str, figure: Figure, alt: str | None = None) -> None:
        """`alt` is the caption, and its first sentence the picture's alternative text."""
        picture, text = _png(figure), " ".join((alt or name.replace("_", " ")).split())
        write_whole(self.destination.folder("figures", self.name, f"{name}.png"), picture)
        self.written.add(f"{name}.png")
        display(Image(picture, alt=re.sub(r"[*`$]", "", re.split(r"(?<=\.) (?=[A-Z])", text)[0])))
        self.caption(text, f"{name}.png")
