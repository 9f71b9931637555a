"""Computes each study's runs in shards, then has papermill execute its notebook. See docs/workflow.md."""

import json
import sys
import time

from snakemake.exceptions import WorkflowError

sys.path.insert(0, workflow.basedir)

from oblcore.experiments import progress
from oblcore.experiments.workflow import OVERVIEW, STATE, Workflow, notebook_sources, read_settings


workdir: workflow.basedir


try:
    PROTOCOLS, CHANGES = read_settings(dict(config), workflow.configfiles)
except ValueError as error:
    raise WorkflowError(str(error)) from None

SCALES = {scale: Workflow(PROTOCOLS, CHANGES, quick=scale == "quick") for scale in ("full", "quick")}
PYTHON = sys.executable
OVERRIDES = json.dumps(CHANGES.given())
STARTED = time.time()


def stamps(scale, names):
    """An input function, so that settings which suit one study need not suit the others."""

    def paths(wildcards):
        if workflow.non_local_exec and any(" " in str(path) for path in (PYTHON, workflow.basedir)):
            raise WorkflowError("Snakemake cannot submit jobs from a path with a space in it. Move the checkout.")
        try:
            return [str(SCALES[scale].stamp(name)) for name in names]
        except ValueError as error:
            raise WorkflowError(str(error)) from None

    return paths


def every_notebook(scale):
    def paths(wildcards):
        for name in PROTOCOLS.studies.keys() - notebook_sources().keys():
            raise WorkflowError(f"The study {name} has no notebook, so it would not run. Add notebooks/src/<nn>_{name}.py.")
        return stamps(scale, notebook_sources())(wildcards)

    return paths


def redrawn(names, kind="redrawn"):
    """Named after this command's start: asked to redraw, it always does."""
    return [str(STATE / CHANGES.label() / f"{name}.{STARTED:.3f}.{kind}") for name in names]


def shard_threads(wildcards):
    """Your own experiment is the only work, so its few shards share all the cores of a machine."""
    if not CHANGES.is_own_experiment or workflow.non_local_exec or workflow.remote_exec:
        return 1
    return max(workflow.cores // SCALES[wildcards.scale].shard_count(wildcards.name), 1)


def notebook_inputs(wildcards):
    if wildcards.name == OVERVIEW:
        return stamps(wildcards.scale, PROTOCOLS.studies)(wildcards)
    return [str(path) for path in SCALES[wildcards.scale].markers(wildcards.name)]


onstart:
    planned = {str(path) for job in workflow.dag.needrun_jobs() for path in job.output}
    costs = {}
    for scale in SCALES.values():
        for name in PROTOCOLS.studies:
            if any(f"/{'quick' if scale.quick else 'full'}/{name}/" in path for path in planned):
                costs |= progress.costs(name, scale.protocol(name), scale.markers(name), scale.tuning_markers(name))
    progress.watch({marker: cost for marker, cost in costs.items() if str(marker) in planned})


onsuccess:
    for scale in SCALES.values():
        if written := scale.executed_since(STARTED):
            kinds = ["notebooks", "data"] if CHANGES.is_own_experiment else ["notebooks", "data", "figures"]
            folders = ", ".join(f"{scale.destination.folder(kind)}/" for kind in kinds)
            print(f"Done: {', '.join(written)}. The outputs are in {folders}; start with {scale.executed(written[0])}.")
    if any(job.rule.name == "export" for job in workflow.dag.jobs):
        print(f"Done. The tables and figures for print are in {SCALES['full'].destination.folder('export')}/.")


wildcard_constraints:
    scale="full|quick",
    name=r"\w+",
    version="[0-9a-f]+",
    turn="[0-9a-f]+",


rule all:
    """Every notebook, at the full protocol."""
    input:
        every_notebook("full"),


rule quick:
    """Every notebook, at a small scale."""
    input:
        every_notebook("quick"),


for study in notebook_sources():

    rule:
        name:
            study
        input:
            stamps("full", [study]),


rule redraw:
    """Every notebook, table and figure, from the stored runs."""
    input:
        redrawn(notebook_sources()),


rule redraw_notebook:
    input:
        lambda wildcards: redrawn(PROTOCOLS.studies if wildcards.name == OVERVIEW else []),
    output:
        temp(touch(redrawn(["{name}"])[0])),
    localrule: True
    shell:
        "{PYTHON:q} -m oblcore.experiments notebook {wildcards.name} --stored --overrides {OVERRIDES:q} --workers 1"


rule export:
    """Every table as LaTeX and every figure as PDF, from the stored runs."""
    input:
        redrawn(notebook_sources(), "exported"),


rule export_notebook:
    output:
        temp(touch(redrawn(["{name}"], "exported")[0])),
    localrule: True
    shell:
        "{PYTHON:q} -m oblcore.experiments export {wildcards.name} --overrides {OVERRIDES:q}"


rule site:
    """The executed notebooks and the manual, as a static site."""
    localrule: True
    shell:
        "{PYTHON:q} book/build.py"


rule verify:
    """Rerun a sample of the stored runs."""
    params:
        folders=[str(SCALES["full"].destination.folder("data", study)) for study in PROTOCOLS.studies],
    localrule: True
    threads: 8
    resources:
        mem_mb=4000,
        runtime=15,
    shell:
        "{PYTHON:q} -m oblcore.experiments verify {params.folders:q} --workers {threads}"


rule tuning:
    output:
        str(STATE / CHANGES.label() / "{scale}/{name}/{version}/{tuning}-{turn}.tuning"),
    resources:
        mem_mb=2000,
        runtime=60,
    priority: 2
    shell:
        "{PYTHON:q} -m oblcore.experiments tuning {wildcards.name} {wildcards.tuning:q}"
        " --scale {wildcards.scale} --overrides {OVERRIDES:q} --marker {output:q}"


rule shard:
    input:
        lambda wildcards: list(map(str, SCALES[wildcards.scale].tuning_markers(wildcards.name))),
    output:
        str(STATE / CHANGES.label() / "{scale}/{name}/{version}/{index}-{turn}.shard"),
    threads: shard_threads
    resources:
        mem_mb=2000,
        runtime=60,
    priority: 1
    shell:
        "{PYTHON:q} -m oblcore.experiments shard {wildcards.name} {wildcards.index}"
        " --scale {wildcards.scale} --overrides {OVERRIDES:q} --workers {threads} --marker {output:q}"


rule notebook:
    input:
        notebook_inputs,
    output:
        str(STATE / CHANGES.label() / "{scale}/{name}/{version}.notebook"),
    threads: lambda wildcards: 1 if wildcards.name in (*PROTOCOLS.studies, OVERVIEW) else 2  # no shards ran for it
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        "{PYTHON:q} -m oblcore.experiments notebook {wildcards.name}"
        " --scale {wildcards.scale} --overrides {OVERRIDES:q} --workers {threads} --marker {output:q}"
