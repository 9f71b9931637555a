"""A Sphinx extension: links, anchors and images that work as on a code host."""

import posixpath
import re
import shutil
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

ROOT = Path(__file__).resolve().parents[1]
LOG = logging.getLogger(__name__)
DOI = re.compile(r"(doi: ?10\.\d{4,}/\S*\w)", re.IGNORECASE)


def _target(app: Sphinx, uri: str) -> str | None:
    """The path from the repository's root, or None for another host or a place on the same page."""
    parts = urlsplit(uri)
    if parts.scheme or parts.netloc or not parts.path:
        return None
    path = posixpath.join(posixpath.dirname(app.env.docname), unquote(parts.path))
    return posixpath.normpath(path).lstrip("/")


def _copy(target: str, folder: Path, node: nodes.Element) -> None:
    if (folder / target).is_file():  # an earlier link's copy, or the archive of the code
        return
    if target.startswith("../") or not (ROOT / target).is_file():
        LOG.warning("%s is not a file of the repository; link to one that is.", target, location=node)
        return
    (folder / target).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(ROOT / target, folder / target)


def name_sections(app: Sphinx, page: nodes.document) -> None:
    for section in page.findall(nodes.section):
        if slug := section.get("slug"):  # a code host's name for the heading
            others = [name for name in section["ids"] if name != slug]
            section["ids"] = [slug, *others]


def place_anchors(app: Sphinx, page: nodes.document) -> None:
    """A caption's `<a id="...">` names its paragraph, or the picture above it, where the reader wants to land."""
    for paragraph in page.findall(nodes.paragraph):
        for raw in [child for child in paragraph if isinstance(child, nodes.raw)]:
            anchor = re.fullmatch(r'<a id="([^"]+)">', raw.astext())
            if anchor is None:
                continue
            position = paragraph.index(raw)
            del paragraph[position : position + 2]  # with its </a>
            above = paragraph.previous_sibling()
            is_figure = paragraph.astext().lstrip().startswith("Figure") and above and above.next_node(nodes.image)
            holder = above if is_figure else paragraph
            holder["ids"].append(anchor[1])


def copy_images(app: Sphinx, page: nodes.document) -> None:
    for image in page.findall(nodes.image):
        target = _target(app, image["uri"])
        if target and (ROOT / target).is_file():
            _copy(target, app.srcdir, image)


def resolve_links(app: Sphinx, page: nodes.document) -> None:
    to_root = "../" * app.env.docname.count("/")
    for link in page.findall(nodes.reference):
        target = _target(app, link.get("refuri", ""))
        if target is None:
            continue
        stem, suffix = posixpath.splitext("index.md" if target == "README.md" else target)
        if suffix in (".md", ".ipynb") and stem in app.env.found_docs:
            target = f"{stem}.html"
        else:
            _copy(target, app.outdir, link)
        anchor = urlsplit(link["refuri"]).fragment
        link["refuri"] = to_root + quote(target)
        if anchor:
            link["refuri"] += f"#{anchor}"
        link["internal"] = True


def link_dois(app: Sphinx, page: nodes.document) -> None:
    for text in list(page.findall(nodes.Text)):
        if not isinstance(text.parent, nodes.paragraph | nodes.emphasis) or not DOI.search(text):
            continue
        pieces: list[nodes.Node] = []
        for piece in DOI.split(text):
            if DOI.fullmatch(piece):
                name = piece.partition(":")[2].strip()
                pieces.append(nodes.reference("", piece, refuri=f"https://doi.org/{name}"))
            else:
                pieces.append(nodes.Text(piece))
        text.parent.replace(text, pieces)


def setup(app: Sphinx) -> None:
    for step in (name_sections, place_anchors, copy_images, resolve_links, link_dois):
        app.connect("doctree-read", step, priority=100)  # before Sphinx collects the images and the headings
