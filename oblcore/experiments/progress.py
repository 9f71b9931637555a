"""One line on how much of the workflow is done, and how long the rest will take."""

import json
import sys
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from . import tuning
from .files import write_whole
from .protocol import Experiment, Protocol

SECONDS_BETWEEN_LINES = 60


def _notice(marker: Path) -> Path:
    return marker.with_suffix(".progress")


class Teller:
    """In a job: leaves word beside its marker of the shares of its runs that it has computed, and found cached."""

    def __init__(self, marker: Path | None, runs: int) -> None:
        self.marker = marker
        self.runs = max(runs, 1)
        self.computed = 0
        self.cached = 0
        self.told = 0.0

    def __call__(self, computed: int, cached: int) -> None:
        self.computed += computed
        self.cached += cached
        if self.marker and (cached or time.monotonic() > self.told + 5):
            self.told = time.monotonic()
            write_whole(_notice(self.marker), json.dumps([self.computed / self.runs, self.cached / self.runs]))


def costs(study: str, protocol: Protocol, shards: list[Path], tunings: list[Path]) -> dict[Path, float]:
    """Each job's part of the CPU time that the study's stored runs took. Only the ratios matter."""

    def size(each: Experiment, runs: float) -> float:
        return runs * each.dim * (each.max_evals or 1)

    seconds = 600.0
    with suppress(OSError, ValueError, KeyError, TypeError):
        seconds = max(float(json.loads(Path("data", study, "manifest.json").read_bytes())["cpu_seconds"]), 1)
    judging = sum(
        size(each, each.runs * len(each.functions) * (algorithm.budget_share or 1))
        for each in protocol.experiments.values()
        for algorithm in each.algorithms.values()
    )
    sizes = dict.fromkeys(shards, judging / len(shards))
    sizes |= {path: size(each, tuning.planned_runs(each)) for path, each in zip(tunings, protocol.tunings.values())}
    return {path: seconds * each / sum(sizes.values()) for path, each in sizes.items()}


def _written_since(path: Path, moment: float) -> bool:
    """A forced job's old marker stays until the job starts."""
    try:
        return path.stat().st_mtime >= moment
    except OSError:
        return False


def line(jobs: Mapping[Path, float], started: float, now: float) -> str | None:
    """None once all runs are done. Runs from the cache count as done, but say nothing of the speed."""
    computed = done = 0.0
    for marker, cost in jobs.items():
        own = cached = 0.0
        with suppress(OSError, ValueError):
            if _written_since(_notice(marker), started):
                own, cached = json.loads(_notice(marker).read_bytes())
        cached = min(cached, 1)
        own = 1 - cached if _written_since(marker, started) else min(own, 1 - cached)
        computed += cost * own
        done += cost * (own + cached)
    if all(_written_since(marker, started) for marker in jobs):
        return None
    total = sum(jobs.values())
    minutes = (now - started) / 60
    left = ""
    if computed > total / 100:
        left = f"; about {max(minutes * (total - done) / computed, 1):.0f} min to go"
    return f"Progress: {min(done / total, 0.99):.0%} of the runs are done after {minutes:.0f} min{left}."


def watch(jobs: Mapping[Path, float]) -> None:
    """In Snakemake's own process: prints the line from now on."""
    started = time.time()

    def report() -> None:
        time.sleep(SECONDS_BETWEEN_LINES)
        while text := line(jobs, started, time.time()):
            print(text, file=sys.stderr, flush=True)
            time.sleep(SECONDS_BETWEEN_LINES)
        print("Progress: all runs are done. The remaining notebooks take some minutes.", file=sys.stderr, flush=True)

    if jobs:
        threading.Thread(target=report, daemon=True).start()
