"""Forgiving look-up of the names that users type."""

import difflib
from collections.abc import Iterable


def _plain(name: object) -> str:
    return str(name).strip().lower().replace("_", "-")


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    """The message for a name that does not exist, with the nearest one that does."""
    spellings = {_plain(each): each for each in known}
    nearest = difflib.get_close_matches(_plain(name), spellings, n=1, cutoff=0.5)
    hint = f" Did you mean {spellings[nearest[0]]!r}?" if nearest else ""
    return f"Unknown {kind} {name!r}.{hint} Choose from: {', '.join(spellings.values()) or '(none)'}."


def lookup(kind: str, name: object, known: Iterable[str]) -> str:
    """The proper spelling of a name given in any letter case, with `-` or `_`."""
    known = list(known)
    for each in known:
        if _plain(each) == _plain(name):
            return each
    raise ValueError(unknown(kind, name, known))
