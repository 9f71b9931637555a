"""A Sphinx extension: the text of every section, table and figure, for static/search.js.

Sphinx's own search finds whole pages only, ignores the 7 in "Table 7", and has no excerpts when read from a file.
"""

import json
import re
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

PASSAGES = (nodes.paragraph, nodes.literal_block, nodes.row, nodes.term, addnodes.desc_signature)
Place = dict[str, Any]  # where a result leads: its `url`, `page`, `heading`, `names` and `passages`


def _text(node: nodes.Node) -> str:
    """What the reader sees, on one line."""
    if isinstance(node, nodes.row):
        return " · ".join(filter(None, map(_text, node)))
    pieces = []
    for text in node.findall(nodes.Text):
        if isinstance(text.parent, nodes.math):
            pieces.append(re.sub(r"\\[a-zA-Z]+|[\\{}]", " ", text))
        elif isinstance(text.parent, nodes.raw):
            pieces.append(" ")
        else:
            pieces.append(text.astext())
    if isinstance(node, addnodes.desc_signature):  # its brackets and commas are not in the tree
        return " ".join(pieces)
    return " ".join("".join(pieces).split())


def _collect(parent: nodes.Element, section: Place, places: dict[str, Place]) -> None:
    """A caption with an anchor is a place of its own. Any other passage belongs to its section."""
    above: list[str] = []  # a figure's anchor is on its picture
    for node in parent:
        if not isinstance(node, nodes.Element) or "tag_hide-input" in node["classes"]:
            continue
        if isinstance(node, nodes.section):
            inner = {"heading": _text(node[0]), "names": [], "passages": []}
            places.setdefault(node["ids"][0], inner)
            _collect(node, places[node["ids"][0]], places)
        elif isinstance(node, nodes.paragraph) and (anchors := node["ids"] or above):
            caption = places.setdefault(anchors[0], {"heading": section["heading"], "names": [], "passages": []})
            caption["passages"].append(_text(node))
        elif isinstance(node, PASSAGES):
            section["passages"].append(_text(node))
        else:
            _collect(node, section, places)
        above = node["ids"] if isinstance(node, nodes.container) else []


def _name_places(page: nodes.document, places: dict[str, Place]) -> None:
    """A row such as `Table 7 | [here](#tests)` gives that place the paper's name for it."""
    for row in page.findall(nodes.row):
        for link in row.findall(nodes.reference):
            address = link.get("refuri", "")
            if address.startswith("#") and address[1:] in places:
                places[address[1:]]["names"].append(_text(row[0]))


def setup(app: Sphinx) -> None:
    index: list[Place] = []

    def replace_sphinx_search(app: Sphinx) -> None:
        app.builder.search = False

    def add_page(app: Sphinx, page: nodes.document, name: str) -> None:
        places: dict[str, Place] = {}
        _collect(page, {"heading": "", "passages": []}, places)
        _name_places(page, places)
        title = app.env.titles[name].astext()
        for anchor, place in places.items():
            index.append({"url": f"{name}.html#{anchor}", "page": title, **place})

    def write(app: Sphinx, error: Exception | None) -> None:
        # A script, since a page that is read from a file may fetch no data.
        script = f"const PLACES = {json.dumps(index, ensure_ascii=False)};\n"
        (app.outdir / "places.js").write_text(script, encoding="utf-8")
        (app.outdir / "searchindex.js").touch()  # the theme loads it on every page

    app.connect("builder-inited", replace_sphinx_search)
    app.connect("doctree-resolved", add_page)
    app.connect("build-finished", write)
