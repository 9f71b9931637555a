"""Snakemake and papermill on a copy of the project, with two tiny studies."""

import json
import os
import shutil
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

results = Report("{}", runs=runs, quick=quick, output=output, workers=workers).run()
"""
SNAKEMAKE = [sys.executable, "-m", "snakemake", "--cores"]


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

    run(*SNAKEMAKE, "2")
    first, table, executed = cached(project), project / "data/a/runs.csv", project / "notebooks/00_a.ipynb"
    original = table.read_text()
    assert len(first) == 50 and str(project) not in executed.read_text()
    assert not (tmp_path / "leaked").exists()
    assert "Nothing to be done" in run(*SNAKEMAKE, "2")
    assert "verify: identical" in run(*SNAKEMAKE, "1", "verify")

    (project / "notebooks/src/01_b.py").unlink()  # one study is enough from here on
    edit(project / "config.yaml", CONFIG[CONFIG.index("  b:") :], "")
    (project / ".cache/runs").rename(project / "aside")
    assert "The outputs are in notebooks/" in run(*SNAKEMAKE, "2", "redraw")
    assert not cached(project) and table.read_text() == original
    (project / "aside").rename(project / ".cache/runs")

    edit(project / "notebooks/src/00_a.py", "Some prose", "Better prose")
    state = sorted(project.glob(".cache/workflow/**/*"))
    assert "rule notebook" in run(*SNAKEMAKE, "2", "--dry-run", "all", "redraw")
    assert sorted(project.glob(".cache/workflow/**/*")) == state
    assert "rule shard" not in run(*SNAKEMAKE, "2") and cached(project) == first
    assert "Better prose" in executed.read_text()

    edit(project / "notebooks/src/00_a.py", "results = ", "1 / 0\nresults = ")
    assert "ZeroDivisionError" in run(*SNAKEMAKE, "2", "a", succeeds=False)
    assert table.read_text() == original and "Better prose" in executed.read_text()

    edit(project / "notebooks/src/00_a.py", "1 / 0\n", "")
    edit(project / "oblcore/methods/rivals/woa.py", "(2 - 2 * share)", "(2 - share)")
    assert "verify: different" in run(*SNAKEMAKE, "1", "verify", succeeds=False)
    run(*SNAKEMAKE, "2", "a")
    changed = set(table.read_text().splitlines()) - set(original.splitlines())
    assert len(cached(project)) == 50 + 24 and len(changed) == 24 and all("WOA" in line for line in changed)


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
    assert "No space left on device" in run(*SNAKEMAKE, "1", "b", succeeds=False)
    (project / "full").unlink()
    run(*SNAKEMAKE, "1", "b")
    assert outputs() == clean


def test_a_misspelt_key_stops_snakemake(project):
    assert "Unknown key 'rnus'. Did you mean 'runs'" in run(*SNAKEMAKE, "1", "--config", "rnus=3", succeeds=False)
    assert not cached(project)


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


def test_the_workflow_never_succeeds_at_nothing(project, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    from_outside = [*SNAKEMAKE, "1", "--snakefile", str(project / "Snakefile"), "--dry-run"]
    assert "rule shard" in run(*from_outside, "quick")
    assert "in a checkout" in run(*from_outside, "quick", "--directory", str(tmp_path), succeeds=False)
    (project / "notebooks/src/01_b.py").unlink()
    assert "The study b has no notebook" in run(*from_outside, succeeds=False)


def test_what_a_configfile_may_hold(project):
    plan = [*SNAKEMAKE, "1", "--dry-run", "--configfile"]
    assert "workflow/full/full/a" in run(*plan, "config.yaml")
    (project / "other.yaml").write_text(CONFIG.replace("runs: 8", "runs: 9"))
    assert "may set runs, seed" in run(*plan, "other.yaml", succeeds=False)


def test_a_cluster_is_refused_from_a_path_with_a_space(project, tmp_path, monkeypatch):
    (tmp_path / "sbatch").symlink_to(shutil.which("false"))  # so that nothing could be submitted
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    assert "with a space" in run(*SNAKEMAKE, "1", "--profile", "profiles/slurm", succeeds=False)
