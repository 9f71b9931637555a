"""Checks a built site: every link, anchor and image leads somewhere, and nothing is loaded from another host."""

from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors = {""}
        self.addresses: list[tuple[str, str]] = []
        self.undescribed: list[str] = []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        self.anchors.add(given.get("id", ""))
        self.addresses += [(tag, given[name]) for name in ("href", "src") if name in given]
        # Sphinx fills in a missing text with the file's name.
        if tag == "img" and given.get("alt", "") in ("", given.get("src")):
            self.undescribed.append(given.get("src", ""))


def _faults_of(path: Path, pages: dict[Path, Page], site: Path) -> Iterator[str]:
    for source in pages[path].undescribed:
        yield f"the image {source} has no alternative text"
    for tag, address in pages[path].addresses:
        url = urlsplit(address)
        target = (path.parent / unquote(url.path)).resolve() if url.path else path
        if url.scheme or url.netloc:
            if tag != "a" and url.scheme != "data":
                yield f"{address} would be loaded from another host"
        elif not (target.is_relative_to(site) and target.is_file()):
            yield f"{address} is not in the site"
        elif target in pages and unquote(url.fragment) not in pages[target].anchors:
            yield f"{address} names no heading of that page"


def faults(site: Path) -> list[str]:
    site = site.resolve()
    templates = site / "_static"  # the theme leaves some there
    pages = {path: Page(path) for path in sorted(site.rglob("*.html")) if not path.is_relative_to(templates)}
    found = []
    for path in pages:
        name = path.relative_to(site).as_posix()
        found += [f"{name}: {fault}" for fault in _faults_of(path, pages, site)]
    return found
