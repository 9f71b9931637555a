"""The manual: its examples run, its links lead somewhere, and its tables say what the code and the data say."""

import inspect
import re
import shlex
import subprocess
import sys

import pandas as pd
import pytest
from checkout import ROOT, copy_project

import oblcore
from oblcore.comparison.writers.text import markdown
from oblcore.experiments.config import load_config
from oblcore.methods import RECONSTRUCTED, name_of

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.DOTALL | re.MULTILINE)


def command(line):
    assert line.startswith("./run ")
    return [sys.executable, "-m", *shlex.split(line, comments=True)[1:]]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python") and page != "README.md"])
def test_python_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    exec("\n".join(blocks(page, "python")), {})


def test_the_readmes_examples_each_in_a_new_namespace(tmp_path, monkeypatch):
    """Its reruns are cut down, since they take a minute."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OBLCORE_CACHE", str(tmp_path / "cache"))
    rerun, small = oblcore.rerun, dict(dim=5, pop_size=10, max_evals=200, workers=1)
    monkeypatch.setattr(oblcore, "rerun", lambda study, **asked: rerun(study, **asked | small))
    for block in blocks("README.md", "python"):
        if block.startswith("# thesis.py"):
            (tmp_path / "thesis.py").write_text(block)
        else:
            exec(block, {})
    assert set(oblcore.read_results("chapter").runs.algorithm) == {"DE", "CODE", "my_method"}


def test_the_example_configuration(tmp_path):
    (tmp_path / "config.yaml").write_text(*blocks("workflow.md", "yaml"))
    assert len(list(load_config(tmp_path / "config.yaml").protocol("my_study").tasks())) == 13 * 2 * 20


@pytest.mark.slow
@pytest.mark.parametrize(
    ("place", "output"),
    [
        (0, "results/*dim-30*/data/de_pob/report.tex"),
        (1, "results/runs-3_functions-F1F5F6F7/data/ien_gwo/table_2.csv"),
        (2, "results/runs-2_functions-F7/figures/de_pob/figure_7.png"),
    ],
)
def test_commands_with_other_settings(tmp_path, monkeypatch, place, output):
    monkeypatch.chdir(copy_project(tmp_path, "notebooks/02_de_pob.ipynb"))
    monkeypatch.setenv("JUPYTER_PATH", f"{sys.prefix}/share/jupyter")
    lines = "".join(blocks("workflow.md", "sh")).splitlines()
    assert len(lines) == 3
    subprocess.run(command(lines[place]), check=True, timeout=600)
    assert len(list(tmp_path.glob(output))) == 1
    assert [path.name for path in (tmp_path / "data").iterdir()] == ["published"]


def test_the_readme_names_real_targets(tmp_path):
    lines = [line for line in "".join(blocks("README.md", "sh")).splitlines() if "snakemake" in line]
    targets = [(command(line)[5:] or ["all"])[0] for line in lines]
    assert {"all", "redraw", "quick"} <= set(targets)
    plan = [*command(lines[0])[:5], *targets, "--dry-run", "--quiet"]
    subprocess.run(plan, cwd=copy_project(tmp_path), check=True, timeout=600)


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", text(page))
    assert [target for target in targets if not (PAGES[page].parent / target).exists()] == []


@pytest.mark.parametrize("name", oblcore.METHODS)
def test_the_table_of_methods(name):
    (row,) = re.findall(rf"^\| `{name}` \|.*\|.*\|$", text("api.md"), re.MULTILINE)
    options = list(inspect.signature(oblcore.METHODS[name]).parameters.values())[1:]
    defaults = [(each.name, name_of(each.default) if callable(each.default) else str(each.default)) for each in options]
    assert re.findall(r"`(\w+)=([^`]+)`", row) == defaults and ("†" in row) == (name in RECONSTRUCTED)


def test_the_readme_shows_the_committed_findings():
    board = pd.read_csv(ROOT / "data/overview/at_a_glance.csv")
    rows = markdown(board.iloc[:, -3:]).splitlines()[2:]
    for method, row in zip(board.method, rows, strict=True):
        assert re.search(rf"^\| \[{method}\]\(.*?\) {re.escape(row)}", text("README.md"), re.MULTILINE), row


def test_the_readme_gives_the_committed_speed_up():
    suites = pd.read_csv(ROOT / "data/payoff/suites.csv", index_col=["method", "budget"])
    speed_up = suites["geometric mean"]["CODE", "short"]
    assert f"DE needs about {speed_up:.1f} times as many evaluations as CODE" in " ".join(text("README.md").split())
