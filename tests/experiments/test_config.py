import re

import pytest
from checkout import ROOT

from oblcore.experiments.config import load_config, load_papers
from oblcore.experiments.paper import differences
from oblcore.experiments.protocol import Experiment, Overrides, method_named
from oblcore.replication.variants import eosso

TEXT = (ROOT / "config.yaml").read_text(encoding="utf-8")


def loaded(tmp_path, content):
    (tmp_path / "config.yaml").write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_config(tmp_path / "config.yaml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_windows_editors(tmp_path, encoding, recwarn):
    assert loaded(tmp_path, f"# Zaldívar’s\n{TEXT}".replace("\n", " \t\r\n").encode(encoding)) == load_config()
    assert any("Save it as UTF-8" in str(each.message) for each in recwarn) == (encoding == "cp1252")


def test_numbers_and_names_as_people_type_them(tmp_path):
    casual = TEXT.replace("100000\n", "1e5\n").replace("F1-F30", "f1 - f30").replace("[F1, F5,", "[f1, 5,")
    assert casual != TEXT and loaded(tmp_path, casual) == load_config()
    changes = Overrides.read({"max_evals": "1e5", "functions": "f7, F2-3", "seed": 0}, "--config")
    assert changes.label() == "seed-0_functions-F2F3F7_max_evals-100000"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("runs: 51", "rnus: 51", "de_pob.experiments.main: Unknown key 'rnus'. Did you mean 'runs'"),
        ("seed: 2026", "sead: 2026", "'sead'"),
        ("jump_rate: 0.3}", "jumprate: 0.3}", "Did you mean 'jump_rate'"),
        ("GSA: gsa", "GSA: gas", "Unknown method 'gas'"),
        ("runs: 51", "runs: 0", "main.runs"),
        ("runs: 51", "runs: many", "main.runs: it must be a whole number"),
        ("runs: 51", "runs: 51\n        runs: 5", "'runs' is given twice"),
        ("F1-F30", "F1-F31", "cec2014/F31"),
        ("F1-F30", "F9-F1", "names no function"),
        ("pop_size: 50", "pop_size: 2", "pop_size=2"),
        ("        max_iter: 1000\n", "", "no budget"),
        ("    shards: 4", "\tshards: 4", "not tabs"),
        ("DE-POB: DE,", "DE-POB: DEE,", "decoys: Unknown algorithm 'DEE'"),
        ("alpha: 0.05", "alhpa: 0.05", "Did you mean 'alpha'"),
        ("alpha: 0.05", "alpha: five", "alpha"),
        ("parent: GWO", "parent: GW0", "rule: Unknown algorithm 'GW0'"),
        ("{F8: F12", "{F88: F12", "renamed: Unknown function 'F88'"),
        ("{F8: F12", "{F08: F12", "renamed: Unknown function 'F08'"),
        ("runs: 51", "runs: 010", "octal"),
        ("seed: 2026", "seed: 0123", "octal"),
        ("seed: 2026", "seed: 1:30", "base 60"),
        ("max_evals: 100000", "max_evals: 50.000", "as 50; leave out the point"),
        ("F: 0.5", "F: yes", "F .*must be a number|cannot take F"),
        ("F: 0.5", 'F: "0.5"', "without quotes"),
        ("GSA: gsa", "GSA: {method: gsa, choice: 2}", "no tuning to choose from"),
        ("GSA: gsa", "GSA: variants/eosso.nothing", "no function 'nothing'"),
    ],
)
def test_faults_are_named(tmp_path, old, new, message):
    with pytest.raises(ValueError, match=message):
        loaded(tmp_path, TEXT.replace(old, new, 1))


def test_overrides():
    config = load_config()
    changed = config.protocol("sogwo", Overrides(runs=2, functions="F20", max_iter=7, seed=3))
    rows, tasks = zip(*changed.tasks())
    assert {(task.max_iter, task.max_evals, task.seed) for task in tasks} == {(7, None, 3)}
    assert {(row.function, row.dim, row.run) for row in rows if row.experiment == "main"} == {
        ("F20", 6, 1),
        ("F20", 6, 2),
    }
    with pytest.raises(ValueError, match="Unknown function of ien_gwo 'F11'"):
        config.protocol("ien_gwo", Overrides(functions="F11"))


def test_a_list_that_the_label_names_is_a_grid():
    def labelled(algorithms):
        given = {"suite": "classic", "functions": "F1", "dim": 2, "runs": 1, "max_evals": 9, "algorithms": algorithms}
        return {label: options for label, (_, options) in Experiment.read(given, "test").methods().items()}

    grid = {"DE {pop_size}, {F}": {"method": "de", "pop_size": [5, 9], "F": [0.4], "CR": 1}}
    assert labelled(grid) == {f"DE {n}, 0.4": {"pop_size": n, "F": 0.4, "CR": 1} for n in (5, 9)}
    for faulty, message in [
        ({"DE": {"method": "de", "pop_size": [5, 9]}}, "cannot take pop_size"),
        ({"DE {F}": {"method": "de", "F": []}}, "empty list"),
        ({"DE {F}": {"method": "de", "F": [0.4]}, "DE 0.4": "de"}, "two algorithms are labelled"),
    ]:
        with pytest.raises(ValueError, match=message):
            labelled(faulty)


def test_a_tuning_may_not_choose_on_the_seeds_that_judge(tmp_path):
    with pytest.raises(ValueError, match="both choose and judge. Give the tuning a first_run"):
        loaded(tmp_path, re.sub(r"first_run: \d+", "first_run: 1", TEXT))


def test_nested_aliases_get_a_short_refusal(tmp_path):
    levels = "".join(f"a{level}: &a{level} [{f'*a{level - 1}, ' * 10}]\n" for level in range(1, 10))
    with pytest.raises(ValueError, match="nest fewer aliases") as refusal:
        loaded(tmp_path, f"a0: &a0 1\n{levels}{TEXT}".replace("dim: 30", "dim: *a9"))
    assert len(str(refusal.value)) < 200


def test_a_variant_answers_to_both_prefixes():
    assert method_named("variants/eosso.bat_walk") is method_named("readings/eosso.bat_walk") is eosso.bat_walk


def test_the_configuration_is_the_papers_protocol():
    for study, paper in load_papers().items():
        ours = load_config().protocol(study).experiments
        for title, theirs in paper.experiments.items():
            assert differences(ours[title], theirs, paper.ours) == []
