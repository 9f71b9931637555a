"""The API reference. Our docstrings have NumPy's sections but are Markdown, which autodoc would misread."""

import inspect
import re
import textwrap
from functools import cached_property
from typing import Any

import oblcore

# The sections of a NumPy-style docstring whose lines are `name : type`, each with an indented description.
LISTS = {"Parameters", "Other Parameters", "Attributes", "Returns", "Yields", "Raises", "Warns", "See Also"}


class _Name(str):
    def __repr__(self) -> str:
        return str(self)


def _signature(function: Any) -> str:
    """Without annotations, whose expanded aliases would bury the names and defaults."""
    parameters = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.name in ("self", "cls"):
            continue
        if inspect.isfunction(parameter.default):
            parameter = parameter.replace(default=_Name(parameter.default.__name__))
        parameters.append(parameter.replace(annotation=parameter.empty))
    return str(inspect.Signature(parameters))


def _paragraph(text: str) -> str:
    """A doctest becomes a listing and two aligned columns a table. A line that opens with `name`: keeps its break."""
    prose, prompt, code = text.partition(">>> ")
    if prompt:
        return f"{prose}\n```pycon\n{prompt}{code}\n```".lstrip()
    rows = [re.split(r"(?<=\S) {2,}", line, maxsplit=1) for line in text.splitlines()]
    if all(len(row) == 2 for row in rows):
        return "\n".join(["| name | meaning |", "|---|---|", *(f"| `{name}` | {meaning} |" for name, meaning in rows)])
    return re.sub(r"\n(?=`[^`]+`:)", "<br>\n", text)


def _prose(text: str) -> str:
    return "\n\n".join(_paragraph(paragraph) for paragraph in text.strip("\n").split("\n\n") if paragraph)


def _definition(entry: str) -> str:
    """One `name : type` and its description, as an item of a definition list."""
    head, _, description = entry.partition("\n")
    name, _, kind = head.replace("`", "").partition(" : ")
    term = f"`{name}`"
    if not description.strip():  # as under See Also, where the type's place holds the description
        return f"{term}\n: {head.partition(' : ')[2]}" if kind else head
    if kind:
        term += f" ({kind})"
    body = textwrap.indent(_prose(textwrap.dedent(description)), "  ")
    return f"{term}\n: {body.lstrip()}"


def markdown(docstring: str) -> str:
    opening, *sections = re.split(r"^(\w[\w ]*)\n-{3,}\n", docstring, flags=re.MULTILINE)
    parts = [_prose(opening)]
    for title, text in zip(sections[::2], sections[1::2]):
        parts.append(f"```{{rubric}} {title}\n```")
        if title in LISTS:
            parts += map(_definition, re.split(r"\n+(?=\S)", text.strip()))
        else:
            parts.append(_prose(text))
    return "\n\n".join(parts)


def _doc(thing: Any) -> str:
    return markdown(inspect.getdoc(thing) or "")


def _entry(kind: str, title: str, body: str, fence: str = "````") -> str:
    return f"{fence}{{py:{kind}}} {title}\n\n{body}\n{fence}\n"


def _members(owner: type) -> list[str]:
    entries = []
    for name, member in vars(owner).items():
        if name.startswith("_"):
            continue
        if isinstance(member, property | cached_property):
            entries.append(_entry("property", name, _doc(member)))
        elif callable(method := getattr(owner, name)):
            entries.append(_entry("method", name + _signature(method), _doc(method)))
    return entries


def _section(heading: str, name: str, thing: Any) -> str:
    if isinstance(thing, dict):
        keys = ", ".join(f"`{key}`" for key in thing)
        entry = _entry("data", name, f"A dict with the keys {keys}.")
    elif inspect.ismodule(thing):
        entry = f"See [its own page]({heading}.md).\n"
    elif inspect.isclass(thing):
        body = "\n".join([_doc(thing), "", *_members(thing)])
        entry = _entry("class", name + _signature(thing), body, fence="`````")
    else:
        entry = _entry("function", name + _signature(thing), _doc(thing))
    return f"## {heading}\n\n{entry}"


def _module_page(module: Any) -> str:
    names = sorted(module.__all__, key=str.lower)
    sections = [_section(name, f"{module.__name__}.{name}", getattr(module, name)) for name in names]
    return "\n".join([f"# Module {module.__name__}\n\n{_doc(module)}\n", *sections])


def pages() -> dict[str, str]:
    opening = "# The methods\n\nGive `minimize` a heading as its `method`, and any keywords as its `options`.\n"
    methods = [_section(name, method.__name__, method) for name, method in sorted(oblcore.METHODS.items())]
    return {
        "reference/oblcore.md": _module_page(oblcore),
        "reference/opposition.md": _module_page(oblcore.opposition),
        "reference/methods.md": "\n".join([opening, *methods]),
    }
