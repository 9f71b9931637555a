"""`rerun`: the runs that were asked for, or a refusal before any run."""

import re

import numpy as np
import pytest
from checkout import ROOT
from hypothesis import event, given, settings
from hypothesis import strategies as st

import oblcore
from oblcore.experiments import manifest
from oblcore.experiments.config import load_config
from oblcore.experiments.own import Changes, own_protocol
from oblcore.experiments.task import Task

PAPERS = ["sogwo", "de_pob", "code", "ien_gwo", "eosso"]
SMALL = {"functions": "F1", "runs": 2, "max_evals": 300}


@pytest.fixture(autouse=True)
def executed(tmp_path, monkeypatch):
    """The tasks that were computed, with an empty cache."""
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("OBLCORE_CACHE", str(tmp_path))
    done, execute = [], Task.execute
    monkeypatch.setattr(Task, "execute", lambda task: done.append(task) or execute(task))
    return done


def planned(study, **changes):
    """By column, its first task."""
    protocol = own_protocol(load_config(), study, Changes.read(changes, "test"), ROOT)
    return {row.algorithm: task for row, task in reversed(list(protocol.tasks()))}


def stay(search, pop_size):
    for _ in search.iterations():
        search.evaluate(np.zeros((pop_size, search.dim)))


@pytest.mark.parametrize("study", PAPERS)
def test_unchanged_runs_keep_their_seeds(study):
    whole = {row: task for row, task in load_config().protocol(study).tasks() if row.experiment == "main"}
    own = own_protocol(load_config(), study, Changes.read({"add": "lshade", "runs": 3}, "test"), ROOT)
    kept = {row: task for row, task in own.tasks() if row.algorithm != "lshade"}
    assert kept == {row: task for row, task in whole.items() if row.run <= 3}


def test_one_table_on_three_functions_has_only_its_own_runs():
    changes = Changes.read({"experiment": "adaptive", "functions": "F1-F3", "runs": 5}, "test")
    rows = [row for row, _ in own_protocol(load_config(), "code", changes, ROOT).tasks()]
    assert len(rows) == 3 * 6 * 5 and {row.function for row in rows} == {"F1", "F2", "F3"}


def test_a_population_replaces_an_algorithms_own():
    assert {task.options["pop_size"] for task in planned("sogwo", pop_size=20).values()} == {20}


def test_another_suite_has_all_its_functions_under_their_own_names():
    changes = Changes.read({"suite": "cec2022"}, "test")
    (experiment,) = own_protocol(load_config(), "ien_gwo", changes, ROOT).experiments.values()
    assert experiment.problems() == {f"F{number}": f"cec2022/F{number}" for number in range(1, 13)}


def test_an_option_reaches_every_algorithm_that_has_it():
    tasks = planned("code", options={"jump_rate": 0.1})
    rates = {label: task.options.get("jump_rate") for label, task in tasks.items()}
    assert rates == {"DE": None, "ODE": 0.1, "CODE": 0.1}


def test_further_columns_get_the_budget_and_only_a_population_that_they_take():
    by_evaluations = planned("de_pob", add="lshade,cma-es,gwo")
    assert [by_evaluations[label].options.get("pop_size") for label in ("lshade", "cma-es", "gwo")] == [None, None, 100]
    assert {task.max_evals for task in by_evaluations.values()} == {100_000}
    by_iterations = planned("ien_gwo", add="lshade,de")
    assert (by_iterations["lshade"].max_evals, by_iterations["lshade"].max_iter) == (30 * 500, None)
    assert (by_iterations["de"].max_evals, by_iterations["de"].max_iter) == (None, 500)


@pytest.mark.parametrize(
    ("add", "labels"),
    [
        ("de, gwo", ["de", "gwo"]),
        (["de", stay], ["de", "stay"]),
        (("de", {"F": 0.7}), ["de (F=0.7)"]),
        ({"mine": stay, "hot": ("de", {"F": 0.9})}, ["mine", "hot"]),
        (stay, ["stay"]),
    ],
)
def test_add_takes_the_forms_of_compare(add, labels):
    mine = oblcore.rerun("de_pob", dim=10, algorithms="de-pob", add=add, **SMALL)
    assert list(mine.runs.algorithm.unique()) == ["DE-POB", *labels]


def test_a_column_beside_stored_runs_costs_only_its_own(executed):
    mine = oblcore.rerun("ien_gwo", functions="F5", runs=4, add={"mine": stay}, stored=True)
    assert [task.method for task in executed] == [stay] * 4
    committed = manifest.runs(ROOT / "data/ien_gwo").query("experiment == 'main' and function == 'F5' and run <= 4")
    assert list(mine.runs.query("algorithm != 'mine'").value) == list(committed.value)
    assert re.search(r"stored runs .*: IEN-GWO, GWO, MVO, SMA, WOA, HHO\. These come from the code: mine", repr(mine))


def test_stored_runs_never_stand_in_for_other_settings(executed):
    mine = oblcore.rerun("ien_gwo", functions="F1", runs=2, algorithms="GWO", pop_size=7, stored=True)
    assert len(executed) == 2 and "All runs come from the code" in repr(mine)


@pytest.mark.filterwarnings("ignore:Too few runs")
def test_the_result_says_what_differs_and_has_a_comparisons_tables(tmp_path):
    mine = oblcore.rerun("de_pob", dim=10, suite="cec2017", options={"jump_rate": 0.1}, **SMALL)
    assert isinstance(mine, oblcore.Comparison)
    for difference in "cec2017", "10, not 100", "jump_rate is 0.1, not 0.3", "300 evaluations, not 100,000":
        assert difference in repr(mine)
    assert "DE-POB" not in mine.marks().columns and "tabular" in mine.to_latex()


@pytest.mark.parametrize(
    ("study", "arguments", "message"),
    [
        ("depob", {}, "Did you mean 'de_pob'"),
        ("code", {"experiment": "table 4"}, "adaptive"),
        ("de_pob", {"dim": 7}, "10"),
        ("de_pob", {"dim": 0}, "dim"),
        ("de_pob", {"suite": "cec2071"}, "cec2017"),
        ("de_pob", {"shift": 0.1}, "shift"),
        ("de_pob", {"pop_size": 2}, "pop_size"),
        ("de_pob", {"pop_size": 1e9}, "pop_size"),
        ("de_pob", {"options": {"jumprate": 0.1}}, "Did you mean 'jump_rate'"),
        ("de_pob", {"options": {"jump_rate": 2}}, "jump_rate"),
        ("de_pob", {"options": {"jump_rate": 0.1}, "algorithms": "DE"}, "Unknown option of DE"),
        ("de_pob", {"algorithms": "DE,CODE"}, "DE-POB"),
        ("de_pob", {"algorithms": []}, "No algorithm"),
        ("de_pob", {"add": "lshde"}, "lshade"),
        ("de_pob", {"add": {"DE": "gwo"}}, "already a column"),
        ("de_pob", {"add": 3}, "a column is"),
        ("ien_gwo", {"functions": "F11"}, "F10"),
        ("sogwo", {"functions": "F16", "dim": 5}, "fixed dimension"),
        ("sogwo", {"stored": "maybe"}, "True or False"),
    ],
)
def test_a_wrong_argument_is_refused_before_any_run(study, arguments, message, executed):
    with pytest.raises(ValueError, match=message):
        oblcore.rerun(study, **arguments)
    assert not executed


ARGUMENTS = st.fixed_dictionaries(
    {
        "functions": st.lists(st.sampled_from(["F1", "F3", "F5", "F9", "F16", "F29"]), min_size=1, max_size=2),
        "runs": st.integers(1, 3),
    },
    optional={
        "dim": st.sampled_from([10, 10, 30, 3]),
        "suite": st.sampled_from(["classic", "cec2014", "cec2022"]),
        "shift": st.sampled_from([0.1, "random"]),
        "pop_size": st.sampled_from([20, 30, 40, 2]),
        "options": st.sampled_from([{"jump_rate": 0.1}, {"F": 0.7}, {"pop_size": 20}]),
        "add": st.sampled_from(["lshade", "de,random", "cma-es", "nothing"]),
        "seed": st.integers(0, 9),
    },
)


@pytest.mark.parametrize("study", PAPERS)
def test_random_arguments_give_what_was_asked_or_a_refusal(study, executed):
    outcomes = set()
    columns = list(load_config().protocol(study).experiments["main"].algorithms)

    @settings(max_examples=30)
    @given(ARGUMENTS, st.lists(st.sampled_from(columns), min_size=1, max_size=3, unique=True))
    def check(asked, kept):
        executed.clear()
        try:
            runs = oblcore.rerun(study, algorithms=kept, max_evals=120, **asked).runs
        except ValueError as error:
            causes = [*asked, *asked["functions"], *asked.get("options", ()), "nothing", "dimension"]
            assert not executed and any(cause in str(error) for cause in causes), error
            outcomes.add("refused")
            return event("refused")
        outcomes.add("ran")
        added = asked["add"].split(",") if "add" in asked else []
        cells = {(function, label): asked["runs"] for function in asked["functions"] for label in kept + added}
        assert runs.groupby(["function", "algorithm"]).size().to_dict() == cells
        assert runs.evaluations.max() <= 120 and np.isfinite(runs.value).all()
        for task in executed:
            assert (task.shift, task.seed) == (asked.get("shift"), asked.get("seed", load_config().seed))
            assert task.dim == asked.get("dim", task.dim) or task.problem == "classic/F16"
            assert task.problem.startswith(asked.get("suite", ""))
            wanted = {"pop_size": asked["pop_size"]} if "pop_size" in asked else {}
            for option, value in (wanted | asked.get("options", {})).items():
                assert task.options.get(option, value) == value

    check()
    assert outcomes == {"ran", "refused"}
