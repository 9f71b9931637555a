"""Snakemake and papermill on a copy of the project, with two tiny studies."""

import json
import os
import signal
import subprocess
import sys
import time

import jupytext
import pytest
from checkout import ROOT, copy_project

CONFIG = """
seed: 1
studies:
  a: &study
    quick: {runs: 1}
    experiments:
      main: {suite: classic, functions: F1-F3, dim: 30, runs: 8, max_evals: 5e4, algorithms: {DE: de, WOA: woa}}
  b:
    shards: 1
    quick: {runs: 1}
    experiments:
      main: {suite: classic, functions: F1, dim: 2, runs: 2, max_evals: 100, algorithms: {GWO: gwo}}
"""
NOTEBOOK = """
# %% [markdown]
# Some prose.

# %% tags=["parameters"]
runs = quick = output = workers = None

# %%
from oblcore.replication.report import Report

report = Report("{}", runs=runs, quick=quick, output=output, workers=workers)
results = report.run()
report.save("means", results.runs.groupby("algorithm")[["value"]].mean())
"""
SNAKEMAKE = [sys.executable, "-P", "-m", "snakemake", "--cores"]


@pytest.fixture
def project(tmp_path, monkeypatch):
    root = copy_project(tmp_path / "my oblcore")
    monkeypatch.chdir(root)
    (root / "config.yaml").write_text(CONFIG)
    for source in (root / "notebooks" / "src").glob("*.py"):
        source.unlink()
    for number, name in enumerate("ab"):
        (root / "notebooks" / "src" / f"0{number}_{name}.py").write_text(NOTEBOOK.format(name))
    return root


def run(*command, succeeds=True):
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert (done.returncode == 0) == succeeds, done.stdout + done.stderr
    return done.stdout + done.stderr


def cached(root):
    return {path: path.stat().st_mtime_ns for path in root.glob(".cache/runs/*/[!.]*")}


def edit(path, old, new):
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def test_only_what_changed_is_redone(project, tmp_path, monkeypatch):
    broken = tmp_path / "kernels" / "python3"
    broken.mkdir(parents=True)
    (broken / "kernel.json").write_text(json.dumps({"argv": ["false"], "display_name": "Mine", "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    startup = tmp_path / "ipython/profile_default/startup"
    startup.mkdir(parents=True)
    (startup / "mine.py").write_text(f"import os; os.chdir({str(tmp_path)!r}); open('leaked', 'w')")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    for module in ("code", "random", "yaml", "papermill"):
        (project / f"{module}.py").write_text("raise SystemExit('A script of the user ran in place of a module.')")

    run(*SNAKEMAKE, "2")
    first, table, executed = cached(project), project / "data/a/runs.csv", project / "notebooks/00_a.ipynb"
    original = table.read_text()
    assert len(first) == 50 and str(project) not in executed.read_text()
    assert not (tmp_path / "leaked").exists()
    assert "shard 0 computed 24 runs" in (project / "logs/full/a/shard-0.log").read_text()
    assert "Nothing to be done" in run(*SNAKEMAKE, "2", "all", "data/a/means.csv")
    assert "verify: identical" in run(*SNAKEMAKE, "1", "verify")

    (project / "notebooks/src/01_b.py").unlink()  # one study is enough from here on
    edit(project / "config.yaml", CONFIG[CONFIG.index("  b:") :], "")
    (project / ".cache/runs").rename(project / "aside")
    assert "The outputs are in notebooks/" in run(*SNAKEMAKE, "2", "redraw_a")
    assert not cached(project) and table.read_text() == original
    (project / "aside").rename(project / ".cache/runs")

    edit(project / "notebooks/src/00_a.py", "Some prose", "Better prose")
    edit(project / "notebooks/src/00_a.py", '"means"', '"averages"')
    state = sorted(project.glob(".cache/workflow/**/*"))
    assert "rule a:" in run(*SNAKEMAKE, "2", "--dry-run", "all", "redraw")
    assert sorted(project.glob(".cache/workflow/**/*")) == state
    stated = (project / "data/a/manifest.json").read_text()
    for path in [*project.glob(".cache/workflow/**/shard-*"), project / "notebooks/src/00_a.py"]:
        os.utime(path, (time.time() + 900,) * 2)  # as a node with another clock leaves them
    said = run(*SNAKEMAKE, "2", "data/a/runs.csv")
    assert "rule shard" not in said and cached(project) == first
    assert {path.name for path in project.glob("data/a/*.csv")} == {"runs.csv", "averages.csv"}
    assert "runs equal those that data/a/ held before, to the last bit" in said
    assert "Better prose" in executed.read_text() and not (project / "edited").exists()
    assert (project / "data/a/manifest.json").read_text() == stated

    failing = "open('data/a/runs.csv', 'w').close(); 1 / 0\n"
    edit(project / "notebooks/src/00_a.py", "results = ", f"{failing}results = ")
    assert "ZeroDivisionError" in run(*SNAKEMAKE, "2", "a", succeeds=False)
    assert table.read_text() == original and "Better prose" in executed.read_text()
    assert "ZeroDivisionError" in (project / "logs/full/a/notebook.log").read_text()

    edit(project / "notebooks/src/00_a.py", failing, "")
    edit(project / "oblcore/methods/rivals/woa.py", "(2 - 2 * share)", "(2 - share)")
    assert "verify: different" in run(*SNAKEMAKE, "1", "verify", succeeds=False)
    edit(executed, "Better prose", "My own notes")
    said = run(*SNAKEMAKE, "2", "a")
    assert said.count("localrule shard") == 2 and "Your version is now edited/notebooks/00_a.ipynb" in said
    assert "a: the runs DIFFER" in said and "runs differ, those of WOA." in said
    assert "My own notes" in (project / "edited/notebooks/00_a.ipynb").read_text()
    changed = set(table.read_text().splitlines()) - set(original.splitlines())
    assert len(cached(project)) == 50 + 24 and len(changed) == 24 and all("WOA" in line for line in changed)


@pytest.mark.slow
def test_a_killed_run_resumes_with_the_same_results(project, monkeypatch):
    doomed = subprocess.Popen([*SNAKEMAKE, "2", "a"], start_new_session=True, stderr=subprocess.DEVNULL)
    while len(cached(project)) < 5 and doomed.poll() is None:
        time.sleep(0.01)
    os.killpg(doomed.pid, signal.SIGKILL)
    doomed.wait()
    survivors = cached(project)
    assert 5 <= len(survivors) < 48

    run(*SNAKEMAKE, "2", "a")
    resumed = (project / "data/a/runs.csv").read_text()
    assert survivors.items() <= cached(project).items()
    monkeypatch.setenv("OBLCORE_CACHE", str(project / "other cache"))
    run(sys.executable, "-m", "oblcore.experiments", "notebook", "a", "--workers", "1")
    assert len(list(project.glob("other cache/*/*"))) == 48 and (project / "data/a/runs.csv").read_text() == resumed


INTERRUPTIONS = {
    "kill": "os.killpg(int(Path('doom').read_text()), signal.SIGKILL); os.kill(os.getpid(), signal.SIGKILL)",
    # The curves are replaced, and then the disk is full.
    "full disk": "manifest.write_whole = lambda path, text: Path('/dev/full').write_text(text)",
}


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.slow
def test_a_notebook_that_is_killed_or_fills_the_disk_ends_as_a_clean_run(project):
    trap = "import os, signal\nfrom pathlib import Path\nfrom oblcore.experiments import manifest\n"
    trap += f"if Path('full').exists():\n    {INTERRUPTIONS['full disk']}\nresults = "
    edit(project / "notebooks/src/01_b.py", "results = ", trap)
    with (project / "notebooks/src/01_b.py").open("a") as source:
        source.write(f"if Path('doom').exists():\n    {INTERRUPTIONS['kill']}\n")

    def outputs():
        return {path: path.read_bytes() for path in [*project.glob("data/b/**/*.*"), project / "notebooks/01_b.ipynb"]}

    run(*SNAKEMAKE, "1", "b")
    clean = outputs()

    edit(project / "config.yaml", "seed: 1", "seed: 7")
    doomed = subprocess.Popen([*SNAKEMAKE, "1", "b"], start_new_session=True, stderr=subprocess.DEVNULL)
    (project / "doom").write_text(str(doomed.pid))
    assert doomed.wait() == -signal.SIGKILL and outputs() != clean
    (project / "doom").rename(project / "full")
    edit(project / "config.yaml", "seed: 7", "seed: 1")
    left = outputs()
    assert "No space left on device" in run(*SNAKEMAKE, "1", "b", succeeds=False)
    assert outputs() == left
    (project / "full").unlink()
    run(*SNAKEMAKE, "1", "b")
    assert outputs() == clean


def test_papermill_alone_refuses_a_misspelt_parameter(tmp_path, monkeypatch):
    root = copy_project(tmp_path / "alone")
    monkeypatch.chdir(root)
    monkeypatch.setenv("JUPYTER_PATH", f"{sys.prefix}/share/jupyter")
    jupytext.write(jupytext.read(ROOT / "notebooks/src/02_de_pob.py"), root / "in.ipynb")
    papermill = [sys.executable, "-m", "papermill", "in.ipynb", "out.ipynb", "-k", "python3", "-l", "python"]

    assert "Unknown notebook parameter 'rnus'" in run(*papermill, "-p", "rnus", "2", succeeds=False)
    assert not cached(root)


def test_the_slurm_proof_leaves_an_existing_configuration_alone(tmp_path, monkeypatch):
    (tmp_path / "slurm.conf").write_text("mine")
    monkeypatch.setenv("SLURM_CONF", str(tmp_path / "slurm.conf"))
    assert "already configured" in run("bash", str(ROOT / "profiles/slurm/prove.sh"), succeeds=False)
    assert (tmp_path / "slurm.conf").read_text() == "mine"
