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
from oblcore.experiments.protocol import defaults
from oblcore.experiments.task import Task
from oblcore.methods import name_of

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


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"pop_size": 7},
        {"dim": 4},
        {"shift": 0.1},
        {"seed": 1},
        {"first_run": 31},
        {"max_iter": 20},
        {"max_evals": 600},
        {"target_error": 1e-3},
        {"suite": "cec2022"},
        {"options": {"F": 0.7}},
        {"variant": "cf6"},
    ],
    ids=str,
)
def test_stored_runs_never_stand_in_for_other_settings(change, executed):
    asked = dict(study="ien_gwo", functions="F1", algorithms="GWO")
    if "options" in change or "variant" in change:
        asked = dict(study="code", experiment="adaptive", functions="F14", algorithms="CODE (equal budget)")
    mine = oblcore.rerun(**asked, runs=1, stored=True, **change)
    assert len(executed) == bool(change) and ("All runs come from the code" in repr(mine)) == bool(change)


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
        ("de_pob", {"add": ("de", {"method": "gwo"})}, "Unknown de option 'method'"),
        ("de_pob", {"add": ("de", {"choice": 2})}, "Unknown de option 'choice'"),
        ("de_pob", {"add": {"x": {"method": "de", "choice": 2}}}, "no tuning to choose from"),
        ("de_pob", {"add": {"x": {"method": "de", "tuned": "short/DE"}}}, "Unknown tuning of de_pob"),
        ("de_pob", {"first_run": 0}, "first_run"),
        ("de_pob", {"target_error": -1}, "target_error"),
        ("code", {"variant": "unrotatd"}, "unrotated"),
        ("de_pob", {"sweep": [0.1, 0.3]}, "one setting to its values"),
        ("de_pob", {"sweep": {"F": [0.5, 0.7], "CR": [0.1]}}, "one setting to its values"),
        ("de_pob", {"sweep": {"F": 0.5}}, "a list of values"),
        ("de_pob", {"sweep": {"F": []}}, "a list of values"),
        ("de_pob", {"sweep": {"F": [1, 1.0]}}, "give each once"),
        ("de_pob", {"sweep": {"jump_rate": [0.1, 2]}}, "jump_rate=2"),
        ("de_pob", {"sweep": {"jumprate": [0.1, 0.2]}}, "Did you mean 'jump_rate'"),
        ("de_pob", {"sweep": {"max_evals": [100, 200]}}, "an option, pop_size, dim or shift"),
        ("de_pob", {"sweep": {"dim": [10, 2.5]}}, "dim"),
        ("de_pob", {"sweep": {"dim": [10, 30]}, "dim": 10}, "both swept and given"),
        ("de_pob", {"sweep": {"F": [0.1, 0.2]}, "algorithms": [], "add": ("de", {"F": 0.7})}, "changes no run"),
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
                sizes_itself = name_of(task.method) in ("lshade", "cma-es") and option not in asked.get("options", ())
                if option in defaults(task.method) and not sizes_itself:
                    assert (defaults(task.method) | task.options)[option] == value

    check()
    assert outcomes == {"ran", "refused"}


def decaying(search, pop_size, decay=1.0):
    search.evaluate(decay * search.sample(pop_size))


def test_an_added_columns_own_value_wins_over_options():
    add = {"own": ("de", {"F": 0.9}), "own default": ("de", {"F": 0.5}), "plain": "de"}
    tasks = planned("de_pob", algorithms="DE", add=add, options={"F": 0.7})
    ran = {label: (defaults("de") | task.options)["F"] for label, task in tasks.items()}
    assert ran == {"DE": 0.7, "own": 0.9, "own default": 0.5, "plain": 0.7}


def test_an_added_columns_own_budget_wins():
    tasks = planned("de_pob", algorithms="DE", add=("de", {"max_evals": 6000}), max_evals=1200)
    assert {label: task.max_evals for label, task in tasks.items()} == {"DE": 1200, "de (max_evals=6000)": 6000}


@pytest.mark.parametrize("way", ["add", "options"])
@pytest.mark.parametrize("option", ["choice", "max_iter", "max_evals", "tuned", "method", "budget_share", "named"])
def test_an_option_reaches_its_function_whatever_its_name(option, way):
    seen = []
    mine = eval(
        f"lambda search, {option}=1: seen.append({option}) or search.evaluate(search.sample(2))", {"seen": seen}
    )
    asked = {"add": (mine, {option: 2})} if way == "add" else {"add": mine, "options": {option: 2}}
    oblcore.rerun("ien_gwo", algorithms=[], **asked, **SMALL)
    assert seen == [2, 2]


@pytest.mark.slow
def test_an_added_column_takes_its_tuning():
    columns = load_config().protocol("payoff").experiments["short"].algorithms
    label = next(label for label, each in columns.items() if (each.tuned, each.choice) == ("short/DE", 1))
    add = {"again": {"method": "de", "tuned": "short/DE"}, "untuned": "de"}
    tasks = planned("payoff", experiment="short", algorithms=[label], add=add)
    assert tasks["again"] == tasks[label] != tasks["untuned"]


def test_spelling_out_a_default_changes_no_run():
    tasks = planned("ien_gwo", add={"plain": decaying, "spelt": (decaying, {"decay": 1}), "de": ("de", {"F": 0.5})})
    assert tasks["plain"] == tasks["spelt"] and tasks["de"] == planned("ien_gwo", add="de")["de"]


@pytest.mark.parametrize("asked", [{"pop_size": 100}, {"options": {"pop_size": 100}}])
def test_a_method_that_sizes_itself_gets_the_others_evaluations(asked):
    assert planned("ien_gwo", add="lshade", max_iter=50, **asked)["lshade"].max_evals == 50 * 100


@pytest.mark.parametrize("shift", [None, 0])
def test_another_suite_drops_the_experiments_shift(shift):
    tasks = planned("ien_gwo", experiment="off_diagonal", suite="cec2017", shift=shift)
    assert {task.shift for task in tasks.values()} == {None}


def test_the_preface_names_changes_to_columns_that_the_paper_lacks():
    mine = oblcore.rerun("de_pob", dim=10, algorithms="DE", add="jde", options={"F": 0.9}, pop_size=10, **SMALL)
    assert "For DE, jde, F is 0.9, not 0.5." in mine.preface[0]
    assert "For DE, jde, pop_size is 10, not 100." in mine.preface[0] and "It adds jde." in mine.preface[0]


def test_first_run_repeats_one_run():
    asked = dict(functions="F5", algorithms="GWO", max_iter=5)
    whole, one = oblcore.rerun("ien_gwo", runs=3, **asked), oblcore.rerun("ien_gwo", first_run=3, runs=1, **asked)
    assert one.runs.to_dict("records") == whole.runs.tail(1).to_dict("records")
    assert "The first run is number 3, not 1" in repr(one)


def test_a_variant_is_the_problem_that_runs():
    assert planned("code", functions="F4", variant="unrotated")["DE"].problem == "code/F4:unrotated"
    assert planned("code", experiment="adaptive", functions="F13", variant=3)["jDE"].problem == "sade/F13:3"


@pytest.mark.filterwarnings("ignore:Too few runs")
def test_errors_below_the_target_count_as_equal():
    def finds(search, x):
        search.evaluate(np.full((1, search.dim), x) * search.rng.uniform(1, 2))

    asked = dict(functions="F1", runs=6, algorithms=[], add={"near": (finds, {"x": 1e-3}), "at": (finds, {"x": 1e-6})})
    assert oblcore.rerun("ien_gwo", **asked).marks().loc["F1", "at"] == "−"
    assert oblcore.rerun("ien_gwo", target_error=0.01, **asked).marks().loc["F1", "at"] == "="


def test_an_interruption_carries_the_finished_runs():
    calls = []

    def interrupted(search):
        calls.append(search.evaluate(search.sample(3)).f.min())
        if len(calls) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        oblcore.rerun("ien_gwo", functions="F1", runs=4, algorithms=[], add=interrupted)
    assert list(caught.value.comparison.runs.value) == calls[:2]
    assert "2 of its 4 runs" in repr(caught.value.comparison) and "not cached" in caught.value.__notes__[0]


def test_a_stored_run_says_how_to_get_its_point():
    with pytest.raises(ValueError, match="stored=False"):
        oblcore.rerun("ien_gwo", functions="F1", runs=1, algorithms="GWO", stored=True).best_point("F1", "GWO")


SHARED_GENERATOR = np.random.default_rng(1)


def draws_globally(search):
    search.evaluate(np.random.rand(3, search.dim))


def draws_from_the_module(search):
    search.evaluate(SHARED_GENERATOR.random((3, search.dim)))


def draws_unseeded(search):
    search.evaluate(np.random.default_rng().random((3, search.dim)))


@pytest.mark.parametrize("method", [draws_globally, draws_from_the_module, draws_unseeded])
def test_draws_that_no_seed_repeats_get_a_warning(method):
    with pytest.warns(UserWarning, match="Draw from search.rng") as caught:
        mine = oblcore.rerun("ien_gwo", algorithms=[], add=[method, decaying], **SMALL)
    assert [method.__name__ in str(each.message) for each in caught] == [True]
    assert str(caught[0].message) in mine.warnings


@pytest.mark.filterwarnings("ignore:Too few runs")
def test_join_keeps_the_reference_and_knows_a_papers_function_by_its_suites_name():
    mine = oblcore.rerun("code", dim=5, pop_size=10, algorithms="DE,CODE", **SMALL)
    other = oblcore.compare("gwo", "code/F1", dim=5, runs=2, max_evals=300, rng=1)
    both = mine.join(other)
    assert list(both.marks().columns) == ["DE", "gwo"] and "+ means that CODE is" in str(both.marks())
    assert set(both.runs.function) == {"F1"} and set(other.join(mine).runs.function) == {"code/F1"}


def test_join_matches_a_renamed_function_by_what_it_is():
    mine = oblcore.rerun("ien_gwo", functions="F8", runs=2, algorithms="GWO", max_evals=300)
    same, namesake = (oblcore.compare("pso", f"classic/{f}", dim=10, runs=2, max_evals=300) for f in ("F12", "F8"))
    assert set(mine.join(same).runs.function) == {"F8"}
    with pytest.raises(ValueError, match="share no problem"):
        mine.join(namesake)


@pytest.mark.parametrize("change", [{"max_iter": 6}, {"target_error": 1.0}, {"pop_size": 8}])
def test_join_pools_no_runs_of_other_settings(change):
    asked = dict(functions="F5", runs=2, algorithms="GWO", max_iter=5)
    first = oblcore.rerun("ien_gwo", **asked)
    assert list(first.join(oblcore.rerun("ien_gwo", first_run=7, **asked)).runs.run) == [1, 2, 7, 8]
    with pytest.raises(ValueError, match="not the same on both sides"):
        first.join(oblcore.rerun("ien_gwo", seed=1, **asked | change))
