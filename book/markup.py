"""A Sphinx extension: links that work as on a code host, legible tables, and maths without a script or web font."""

import posixpath
import re
import shutil
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging

ROOT = Path(__file__).resolve().parents[1]
LOG = logging.getLogger(__name__)
TERSE = 18  # characters in a table cell's line that is never broken
LONG = 16  # rows, beyond which an article's table is folded
VERDICTS = {  # by how a line of a cell ends
    "match": r"✓|^(reproduced|holds|better|pass)",
    "near": r"[≈○]|^(close|both solved|holds in part)",
    "unsure": r"…|^undecided",
    "miss": r"[▼▲]|^(ours better|ours worse|does not hold|worse|FAIL)",
}


def _target(app: Sphinx, uri: str) -> str | None:
    """The path from the repository's root, or None for another host or a place on the same page."""
    parts = urlsplit(uri)
    if parts.scheme or parts.netloc or not parts.path:
        return None
    return posixpath.normpath(posixpath.join(posixpath.dirname(app.env.docname), unquote(parts.path))).lstrip("/")


def _copy(target: str, folder: Path, node: nodes.Element) -> None:
    if target.startswith("../") or not (ROOT / target).is_file():
        LOG.warning("%s is not a file of the repository; link to one that is.", target, location=node)
        return
    (folder / target).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(ROOT / target, folder / target)


def resolve(app: Sphinx, page: nodes.document) -> None:
    for section in page.findall(nodes.section):
        if slug := section.get("slug"):  # a code host's name for the heading
            section["ids"] = [slug, *(name for name in section["ids"] if name != slug)]
    for image in page.findall(nodes.image):
        if (target := _target(app, image["uri"])) and (ROOT / target).is_file():
            _copy(target, app.srcdir, image)
    for link in page.findall(nodes.reference):
        if target := _target(app, link.get("refuri", "")):
            stem, suffix = posixpath.splitext("index.md" if target == "README.md" else target)
            if suffix in (".md", ".ipynb") and stem in app.env.found_docs:
                target = f"{stem}.html"
            else:
                _copy(target, app.outdir, link)
            path, anchor = "../" * app.env.docname.count("/") + quote(target), urlsplit(link["refuri"]).fragment
            link["refuri"], link["internal"] = f"{path}#{anchor}" if anchor else path, True


def mark_cells(app: Sphinx, page: nodes.document) -> None:
    """A browser would break 1e-8 at its hyphen, and squeeze a sentence to a word a line."""
    for cell in page.findall(nodes.entry):
        longest = max(map(len, cell.astext().split("<br>")))
        cell["classes"].append("terse" if longest <= TERSE else "wordy")
        if app.env.docname.startswith("notebooks/") and isinstance(cell.parent.parent, nodes.tbody):
            last = cell.astext().split("<br>")[-1]
            cell["classes"] += [name for name, sign in VERDICTS.items() if re.search(f"({sign})$", last)]


def fold_tables(app: Sphinx, page: nodes.document) -> None:
    for body in list(page.findall(nodes.tbody)) if app.env.docname.startswith("notebooks/") else ():
        if len(body) > LONG:
            table = body.parent.parent
            opening = f'<details class="long-table"><summary>Show all {len(body)} rows</summary>'
            start, end = (nodes.raw("", html, format="html") for html in (opening, "</details>"))
            table.parent.replace(table, [start, table, end])


def _tightened(mathml: str) -> str:
    """Browsers would space |x| like a product and x ∼ U like a word, and shrink an accent like a superscript."""
    mathml = re.sub(r"<mi>(~|&#x0007E;)</mi>", "<mo>∼</mo>", mathml)
    mathml = re.sub(r'<mo stretchy="false">(?=&#x0007C;)', '<mo stretchy="false" lspace="0" rspace="0">', mathml)
    return re.sub(r"<mover>(?=(?:<mrow>)?<mi>[^<]*</mi>(?:</mrow>)?<mo\b)", '<mover accent="true">', mathml)


def draw_maths(writer: Any, node: nodes.Element) -> None:
    block = isinstance(node, nodes.math_block)
    try:
        mathml = convert(node.astext(), display="block" if block else "inline")
    except Exception:  # the converter's errors share no base class
        mathml = ""
    if not mathml or re.search(r">(\\[a-zA-Z]+|&)<", mathml):  # it passes on what it does not know
        LOG.warning("latex2mathml cannot draw %s; write it with plainer commands.", node.astext(), location=node)
    mathml = _tightened(mathml)
    writer.body.append(f'<div class="equation">{mathml}</div>' if block else mathml)
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", resolve, priority=100)  # before Sphinx collects the images and the headings
    app.connect("doctree-read", mark_cells)
    app.connect("doctree-read", fold_tables)
    app.add_html_math_renderer("mathml", (draw_maths, None), (draw_maths, None))
