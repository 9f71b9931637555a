"""Runs tasks on all cores, through the cache."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from tqdm import tqdm

from ..engine.processes import Workers, worker_count
from . import cache
from .task import Record, Task

Job = tuple[Task, Path | None]


def _finish(jobs: list[Job], index: int) -> Record:
    """Stored by the process that computed it, so an interruption loses only the runs in flight."""
    task, path = jobs[index]
    record = cache.load(path) if path else None  # another process may have got there first
    if record is None:
        record = task.execute()
        if path:
            cache.store(path, record)
    return record


def compute(
    tasks: Sequence[Task],
    *,
    folder: Path | None,
    workers: int = -1,
    progress: str = "",
    tell: Callable[[int, int], None] | None = None,
) -> list[Record]:
    """The record of each task, in order. `folder` is the cache; `progress` labels a bar, if one is wanted.

    `tell` hears how many runs were just computed, and how many were found in the cache.
    An exception carries the list so far as `.records`, with None for each unfinished task.
    """
    processes = worker_count(workers)
    paths = [cache.path_of(task, folder) for task in tasks]
    names = [path or index for index, path in enumerate(paths)]
    jobs = dict(zip(names, zip(tasks, paths)))
    records = {name: record for name, (_, path) in jobs.items() if path and (record := cache.load(path))}
    missing = [name for name in jobs if name not in records]
    if tell:
        tell(0, len(records))
    finish = partial(_finish, [jobs[name] for name in missing])
    with tqdm(desc=progress, total=len(missing), disable=not (progress and missing), unit="run", mininterval=2) as bar:

        def take(results: list[tuple[Any, Record]]) -> None:
            records.update(results)
            bar.update(len(results))
            if tell:
                tell(len(results), 0)

        try:
            if min(processes, len(missing)) > 1:
                with Workers(finish, min(processes, len(missing))) as pool:
                    pool.run(([(name, index)] for index, name in enumerate(missing)), take)
            else:
                for index, name in enumerate(missing):
                    take([(name, finish(index))])
        except BaseException as error:
            vars(error)["records"] = [records.get(name) for name in names]
            raise
    return [records[name] for name in names]
