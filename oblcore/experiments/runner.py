"""Runs tasks on all cores, through the cache."""

from collections.abc import Iterator, Sequence
from concurrent.futures import as_completed
from pathlib import Path
from typing import Any

from tqdm import tqdm

from ..objective import process_pool, worker_count
from . import cache
from .task import Record, Task

Job = tuple[Task, Path | None]


def _finish(task: Task, path: Path | None) -> Record:
    """Stored by the process that computed it, so an interruption loses only the runs in flight."""
    record = cache.load(path) if path else None  # another process may have got there first
    if record is None:
        record = task.execute()
        if path:
            cache.store(path, record)
    return record


def _finished(jobs: dict[Any, Job], workers: int) -> Iterator[tuple[Any, Record]]:
    if workers <= 1:
        yield from ((name, _finish(*job)) for name, job in jobs.items())
        return
    with process_pool(workers) as pool:
        futures = {pool.submit(_finish, *job): name for name, job in jobs.items()}
        yield from ((futures[future], future.result()) for future in as_completed(futures))


def compute(tasks: Sequence[Task], *, folder: Path | None, workers: int = -1, progress: str = "") -> list[Record]:
    """The record of each task, in order. `folder` is the cache; `progress` labels a bar, if one is wanted."""
    processes = worker_count(workers)
    paths = [cache.path_of(task, folder) for task in tasks]
    names = [path or index for index, path in enumerate(paths)]
    jobs = dict(zip(names, zip(tasks, paths)))
    records = {name: record for name, (_, path) in jobs.items() if path and (record := cache.load(path))}
    missing = {name: job for name, job in jobs.items() if name not in records}
    if missing:
        results = _finished(missing, min(processes, len(missing)))
        records.update(tqdm(results, progress, len(missing), disable=not progress, unit="run", mininterval=2))
    return [records[name] for name in names]
