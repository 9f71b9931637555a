"""The field's two standard logs, COCO's and IOHprofiler's: an index file, and `.dat` files with a block per run."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import curves
from .options import NoRuns, Options

_COCO, _IOH = rb"% *f(?:unction)? evaluation", rb'evaluations raw_y|"function evaluation" '


def _entries(index: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    text = index.read_text(encoding="utf-8", errors="replace")
    if index.suffix == ".json":
        log = json.loads(text)
        said = {"algId": log["algorithm"]["name"], "funcId": log["function_id"], **log}
        yield from ((each["path"], said | {"DIM": each["dimension"], **each}) for each in log["scenarios"])
    for header, file in re.findall(r"(.*funcId.*)\n(?:%.*\n)?([^,\n]*\.dat)", text):
        yield file, {key: a or b for key, a, b in re.findall(r"""(\w+) = (?:['"](.*?)['"]|([^,]*))""", header)}


def listed(index: Path) -> dict[Path, dict[str, Any]]:
    """The `.dat` files that an index lists, with what it says of each; none if it is no index."""
    try:
        entries = _entries(index) if index.suffix in (".json", ".info") else ()
        return {index.parent / file.replace("\\", "/"): said for file, said in entries}
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def is_log(content: bytes) -> bool:
    return bool(re.match(_COCO + b"|" + _IOH, content))


def _blocks(content: bytes, column: int) -> list[Any]:
    """For each run, rows of evaluations and value. A line that starts with no digit begins a run."""
    blocks = re.split(rb"(?m)^[^\d\s].*$", content)[1:]
    try:
        rows = [[line.split() for line in block.splitlines() if line.strip()] for block in blocks]
        return [np.array([(row[0], row[column]) for row in block], dtype=float).reshape(-1, 2) for block in rows]
    except (ValueError, IndexError):
        raise ValueError("A line of this log is cut short or holds no numbers; mend it, or remove its run.") from None


def read(path: Path, content: bytes, options: Options) -> tuple[str, pd.DataFrame]:
    """A run ends at its best value, which need not be on its last line."""
    home, coco = path.resolve().parent.parent, content.startswith(b"%")
    indexes = (listed(index) for index in sorted(home.iterdir()) if index.suffix in (".json", ".info"))
    said = next((each for found in indexes for file, each in found.items() if file.resolve() == path.resolve()), None)
    if said is None:
        raise NoRuns(
            "It is a log of COCO or IOHprofiler; keep it in its folder, with the .info or .json file above it."
        )
    blocks = _blocks(content, 1 if content.startswith(b"evaluations") else 2)
    if coco and (timed := path.with_suffix(".tdat")).is_file():  # it has the last evaluation, which a .dat may lack
        more = _blocks(timed.read_bytes(), 2)
        blocks = [np.vstack(pair) for pair in zip(blocks, more)] if len(more) == len(blocks) else blocks
    if len(ended := said.get("runs", blocks)) != len(blocks):
        options.note(str(path), f"It has {len(blocks)} runs and its index {len(ended)}; some may be unfinished.")
    elif "runs" in said:  # the index has each run's best in full, whatever was logged
        bests = [
            [(run[part]["evals"] if part else run["evals"], run["best"]["y"]) for part in ("best", "")] for run in ended
        ]
        blocks = [np.vstack((block[block[:, 0] < best[0][0]], best)) for block, best in zip(blocks, bests)]
    sign, runs = -1 if str(said.get("maximization")).lower().startswith("t") else 1, []
    if sign < 0:
        options.note(str(path), "The problem is maximised, so its values are negated: lower is better here.")
    for at, values in (block[block[:, 0].argsort(kind="stable")].T for block in blocks if len(block)):
        best = np.fmin.accumulate(sign * values)
        runs.append({"value": best[-1], "evaluations": at[-1], "curve": curves.curve(best, {"evaluations": at})})
    if not runs:
        raise NoRuns("It is a log without any run.")
    suite, title = str(said.get("suite", "bbob")), said.get("function_name")
    function = f"{suite}/" * (coco and suite != "bbob") + f"F{said['funcId']}"
    labels = {"function": title if int(said["funcId"]) > 1000 and title else function, "dim": int(said["DIM"])}
    labels |= {"algorithm": said["algId"]} if said.get("algId") else {}
    labels |= {
        "holds": "errors" if coco or suite == "BBOB" else "",
        "posed": [(("name", title),) * bool(title)] * len(runs),
    }
    return "COCO" if coco else "IOHprofiler", pd.DataFrame(runs).assign(**labels)
