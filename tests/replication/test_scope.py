"""Only the paper's protocol is judged, whatever `config.yaml` says."""

import shutil

import matplotlib.pyplot as plt
import pandas as pd
import pytest
import yaml
from checkout import ROOT

from oblcore.experiments.task import Task
from oblcore.replication.report import Report

PAPER = {"suite": "classic", "functions": "F1,F5", "dim": 4, "runs": 12, "pop_size": 10, "max_evals": 100}
PAPER["algorithms"] = {"GWO": "gwo", "SOGWO": "sogwo"}
PRINTED = "table,function,dim,algorithm,statistic,value,printed,status,note,fault,single_run,repeats\n" + "".join(
    f"2,{function},4,{label},mean,50,50,ok,,,False,\n" for function in ("F1", "F5") for label in ("GWO", "SOGWO")
)


@pytest.fixture
def judge(tmp_path, monkeypatch):
    """Runs a toy article under a configuration with these changes, and gives its report and its abstract."""
    (tmp_path / "data/published").mkdir(parents=True)
    (tmp_path / "data/published/toy.csv").write_text(PRINTED)
    shutil.copy(ROOT / "data/published/summary.csv", tmp_path / "data/published")
    protocols = {"toy": {"method": "SOGWO", "experiments": {"main": PAPER}}}
    (tmp_path / "data/published/protocols.yaml").write_text(yaml.safe_dump(protocols, sort_keys=False))
    monkeypatch.chdir(tmp_path)
    abstracts = []
    monkeypatch.setattr("oblcore.replication.notebook.Page.abstract", lambda page, text: abstracts.append(text))

    def run(parameters=None, **changes):
        study = {"quick": {"runs": 1}, "experiments": {"main": PAPER | changes}}
        (tmp_path / "config.yaml").write_text(yaml.safe_dump({"seed": 1, "studies": {"toy": study}}, sort_keys=False))
        report = Report("toy", workers=1, **parameters or {})
        runs = report.run().runs
        compared = report.judge(["main"])
        report.paper_table("table_2", runs, compared, ["mean"])
        report.claim("The best column is a wolf", "yes", "", runs.algorithm[runs.value.idxmin()].endswith("GWO"))
        report.claims()
        report.abstract("The paper claims much.\n\n**Our verdict.** It holds.")
        return report, abstracts[-1]

    with plt.rc_context():
        yield run


def verdict_on_claim(report):
    return pd.read_csv(report.data / "claims.csv").verdict.item()


def test_the_papers_protocol_is_judged_and_each_number_names_its_experiment(judge):
    report, abstract = judge()
    assert "not judged" not in set(report.compared.verdict) and verdict_on_claim(report) == "holds"
    assert list(pd.read_csv(report.data / "comparison.csv").experiment) == ["main"] * 4
    assert "It holds" in abstract and "Other settings" not in abstract


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"dim": 6}, "dimension is 6, not 4"),
        ({"suite": "cec2008"}, "suite is cec2008"),
        ({"shift": 0.1}, "shift is 0.1"),
        ({"pop_size": 12}, "size is 12, not 10"),
        ({"max_evals": 50}, "50 evaluations, not 100"),
        ({"renamed": {"F5": "F6"}}, "F5 is classic/F6"),
        ({"target_error": 1e-3}, "at which a run stops"),
    ],
    ids=str,
)
def test_a_departure_is_named_and_not_judged(judge, changes, words):
    report, abstract = judge(**changes)
    assert list(report.compared.verdict) == ["not judged"] * 4 and verdict_on_claim(report) == "not judged"
    assert words in abstract and "It holds" not in abstract


def test_another_option_touches_its_own_column_only(judge):
    report, _ = judge(algorithms={"GWO": "gwo", "SOGWO": {"method": "sogwo", "reading": "prose"}})
    withheld = report.compared.query("verdict == 'not judged'")
    assert list(withheld.algorithm) == ["SOGWO"] * 2 and verdict_on_claim(report) == "not judged"


def test_more_runs_of_ours_are_not_taken_for_the_papers(judge):
    assert judge(runs=20)[0].scope.paper_runs("main") == 12


def test_a_further_column_changes_no_claim_and_costs_only_its_own_runs(judge, tmp_path, monkeypatch):
    before, _ = judge({"output": tmp_path})
    shutil.rmtree(tmp_path / ".cache")
    done, execute = [], Task.execute
    monkeypatch.setattr(Task, "execute", lambda task: done.append(task) or execute(task))
    report, abstract = judge(algorithms=PAPER["algorithms"] | {"best": {"method": "cma-es", "max_evals": 600}})
    assert len(done) == 24 and report.further.runs.value.min() < report.results.runs.value.min()
    assert verdict_on_claim(report) == "holds" and report.compared.equals(before.compared) and "It holds" in abstract
    assert "best" in pd.read_csv(report.data / "table_2.csv") and (report.data / "further_main.csv").exists()


def test_two_configurations_never_share_a_folder(judge):
    first, second = (judge({"runs": 2}, pop_size=size)[0] for size in (10, 12))
    assert first.data != second.data and "runs = 2" in judge({"runs": 2})[1]


def test_your_own_experiment_writes_no_verdict(judge, tmp_path):
    judge({"output": tmp_path})
    committed = {path: path.read_bytes() for path in (tmp_path / "data").rglob("*.*")}
    report, _ = judge({"dim": 6, "add": "de", "runs": 3})
    (runs,) = tmp_path.glob("results/*/**/runs.csv")
    assert pd.read_csv(runs).groupby(["dim", "algorithm"]).size().to_dict() == {
        (6, label): 6 for label in ("GWO", "SOGWO", "de")
    }
    assert not [*tmp_path.glob("results/**/claims.csv"), *tmp_path.glob("results/**/comparison.csv")]
    assert committed == {path: path.read_bytes() for path in (tmp_path / "data").rglob("*.*")}
    with pytest.raises(ValueError, match="must not replace the committed results"):
        Report("toy", dim=6, output=tmp_path)
