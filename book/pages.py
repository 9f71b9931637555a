"""Gathers the site's pages in one folder, laid out like the repository, so that relative links keep their meaning."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import nbformat
import reference
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

TUTORIAL = "07_your_own_method"  # its code is its subject, and stays in view
# Pages that are not named here follow in alphabetical order.
READING_ORDER = [
    "glossary",
    "api",
    "suites",
    "operators",
    "compare",
    "results",
    "audit",
    "verdicts",
    "workflow",
    "formats",
]


def _output_cell(output: NotebookNode) -> NotebookNode:
    """Markdown becomes a cell like any prose: as an output it could have no headings, tables or maths."""
    if "text/markdown" in output.get("data", {}):
        return new_markdown_cell(output.data["text/markdown"])
    alt = output.get("metadata", {}).get("image/png", {}).get("alt", "")
    metadata = {"tags": ["remove-input"], "mystnb": {"image": {"alt": alt}}}
    return new_code_cell("...", outputs=[output], metadata=metadata)  # myst-nb drops a cell without source


def _cells(cells: list[NotebookNode], show_code: bool) -> Iterator[NotebookNode]:
    """Each output stands alone, and code with nothing to show between it shares one fold."""
    folded: list[str] = []
    setting_up = False
    for cell in [*cells, new_markdown_cell()]:
        shown = [cell]
        if cell.cell_type == "code":
            shown = [_output_cell(output) for output in cell.outputs]
            parameters = "parameters" in cell.metadata.get("tags", [])
            if show_code and not (parameters or setting_up or re.search(r"\.(abstract|figure|confirm)\(", cell.source)):
                shown.insert(0, new_code_cell(cell.source))
            else:
                folded.append(cell.source)
            setting_up = parameters  # the imports follow the parameters
        if shown and folded:
            yield new_code_cell("\n\n".join(folded), metadata={"tags": ["hide-input"]})
            folded = []
        yield from shown


def article(path: Path) -> str:
    cells = list(_cells(nbformat.read(path, as_version=4).cells, show_code=path.stem == TUTORIAL))
    if cells[1:] and cells[1].cell_type == "markdown" and not re.search("^#", cells[1].source, re.MULTILINE):
        cells[1].source = f"````{{container}} finding\n\n{cells[1].source}\n````"
    return str(nbformat.writes(new_notebook(cells=cells, metadata={"language_info": {"name": "python"}})))


def _contents(caption: str, names: Iterable[str]) -> str:
    return "\n".join(["", "```{toctree}", ":hidden:", f":caption: {caption}", "", *names, "```", ""])


def _place(name: str) -> tuple[int, str]:
    stem = Path(name).stem
    return (READING_ORDER.index(stem) if stem in READING_ORDER else len(READING_ORDER), name)


def gather(root: Path, source: Path) -> None:
    def found(pattern: str) -> dict[str, Path]:
        return {path.relative_to(root).as_posix(): path for path in sorted(root.glob(pattern))}

    notebooks, manual, notes = found("notebooks/*.ipynb"), found("docs/*.md"), found("data/*/README.md")
    texts = {name: article(path) for name, path in notebooks.items()}
    texts |= {name: path.read_text(encoding="utf-8") for name, path in (manual | notes).items()}
    generated = reference.pages()
    texts["index.md"] = (
        (root / "README.md").read_text(encoding="utf-8")
        + _contents("Articles", sorted(notebooks, key=lambda name: TUTORIAL in name))
        + _contents("Manual", sorted(manual, key=_place))
        + _contents("Reference", [*generated, *notes])
    )
    for name, text in (texts | generated).items():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_text(text, encoding="utf-8")
