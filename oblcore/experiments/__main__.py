"""The steps that the Snakefile runs: `python -m oblcore.experiments tuning|shard|notebook|verify`."""

import argparse
import json
import os
import sys
from pathlib import Path

from . import tuning
from .config import load_config
from .files import RUNS_FROM, cache_folder
from .progress import Teller
from .protocol import Overrides
from .runner import compute
from .workflow import Workflow, notebook_sources


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m oblcore.experiments", description=__doc__)
    steps = parser.add_subparsers(dest="step", required=True)
    tune = steps.add_parser("tuning", help="compute one tuning of a study into the cache")
    shard = steps.add_parser("shard", help="compute one shard of a study into the cache")
    notebook = steps.add_parser("notebook", help="execute one notebook")
    verify = steps.add_parser("verify", help="rerun a sample of stored runs")
    for step in (tune, shard, notebook):
        step.add_argument("name")
        step.add_argument("--scale", choices=["full", "quick"], default="full")
        step.add_argument("--overrides", type=json.loads, default={})
        step.add_argument("--marker", type=Path, help="the file by which Snakemake knows this job")
    notebook.add_argument("--stored", action="store_true", help="take the stored runs, and compute none")
    tune.add_argument("tuning")
    shard.add_argument("index", type=int)
    verify.add_argument("folders", nargs="+", type=Path, help="such as data/de_pob")
    for step in (notebook, verify):
        step.add_argument("--workers", type=int, default=-1)
    return parser


def _verify(folders: list[Path], workers: int) -> int:
    from .verify import COMPATIBLE, DIFFERENT, IDENTICAL, verify

    verdicts = []
    for folder in folders:
        verdict, reason = verify(folder, workers)
        verdicts.append(verdict)
        print(f"{folder.name}: {verdict} ({reason})", flush=True)
    print("verify:", max(verdicts, key=[IDENTICAL, COMPATIBLE, DIFFERENT].index))
    return int(DIFFERENT in verdicts)


def main(arguments: list[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if options.step == "verify":
        return _verify(options.folders, options.workers)
    name, changes = options.name, Overrides.read(options.overrides, "--overrides")
    workflow = Workflow(load_config(), changes, options.scale == "quick")
    if options.step == "tuning":
        protocol = workflow.protocol(name)
        tell = Teller(options.marker, tuning.planned_runs(plan := protocol.tunings[options.tuning]))
        tuning.Tuner(options.tuning, plan, tuning.computing(protocol.seed, cache_folder(), 1, tell))
        return 0
    if options.step == "shard":
        tasks = workflow.shard(name, options.index)
        compute(tasks, folder=cache_folder(), workers=1, tell=Teller(options.marker, len(tasks)))
        return 0

    from .notebook import execute

    parameters = {"quick": workflow.quick, "output": str(workflow.destination.root), "workers": options.workers}
    parameters |= changes.given() if name in workflow.config.studies else {}
    os.environ[RUNS_FROM] = "stored" if options.stored else "code"
    if options.stored:
        workflow.drop_stamps(name)
        if name in workflow.config.studies:
            from . import stored

            folder = workflow.destination.folder("data", name)
            runs = stored.load(folder, workflow.config.protocol(name, changes, workflow.quick)).runs
            print(f"{name}: redrawing from the {len(runs):,} stored runs in {folder}", flush=True)
    execute(notebook_sources()[name], workflow.executed(name), parameters)
    if not options.stored:
        workflow.write_stamp(name, options.marker or workflow.stamp(name))
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (ValueError, OSError) as error:
        sys.exit(f"oblcore: {error}")
