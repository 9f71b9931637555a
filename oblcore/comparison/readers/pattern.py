"""`pattern`: the user's word on what the end of a file's path means."""

import os
import re
from pathlib import Path

from .options import NoRuns, Options
from .origin import Origin
from .vocabulary import function_label

FIELDS = ("algorithm", "function", "dim", "experiment", "run")


def compiled(pattern: str, function: str = "[^/]+", lazy: str = "") -> re.Pattern[str]:
    """The file's suffix may be left out."""
    parts, seen = re.split(r"\{([^{}]*)\}", pattern.replace("\\", "/").removeprefix("./")), set()
    if not set(parts[1::2]) <= set(FIELDS) or len(parts) == 1:
        fields = ", ".join(f"{{{name}}}" for name in FIELDS)
        raise ValueError(f"pattern needs one or more of {fields}, and takes no other field; got {pattern!r}.")
    text = ""
    for literal, name in zip(parts[::2], [*parts[1::2], ""]):
        holds = {"dim": r"\d+", "run": r"\d+", "function": function}.get(name, "[^/]+") + lazy
        text += f"[^/]*{lazy}".join(map(re.escape, literal.split("*")))
        text += "" if not name else f"(?P={name})" if name in seen else f"(?P<{name}>{holds})"
        seen.add(name)
    return re.compile(f"(?:^|/){text}" + ("$" if re.search(r"\.(\w+|\*)$", pattern) else r"\.\w+$"))


def origin_of(path: Path, options: Options) -> Origin:
    if options.pattern is None:
        return Origin(path)
    text = Path(os.path.abspath(path)).as_posix()
    for function in r"[fF]?\d+", "[^/]+":  # a numbered function shows where a name with underscores ends
        found, other = (compiled(options.pattern, function, lazy).search(text) for lazy in ("", "?"))
        if found and other:
            if found.groupdict() != other.groupdict():
                options.note(str(path), f"The pattern fits in several ways, as {found.groupdict()} too; spell it out.")
                found = other
            given = {k: int(v) if k in ("dim", "run") else v for k, v in found.groupdict().items()}
            given |= {"function": function_label(found["function"])} if "function" in given else {}
            for start, stop in sorted(map(found.span, given), reverse=True):
                text = f"{text[:start]}_{text[stop:]}"
            return Origin(Path(text), given=given, file=path)
    raise NoRuns(f"Its path does not end like the pattern {options.pattern!r}.")
