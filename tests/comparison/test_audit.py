"""`audit` against optimisers with planted flaws, and the rules that it shares with the opposition study."""

import doctest
import pickle
import runpy
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from checkout import ROOT

import oblcore
from oblcore.comparison import criteria
from oblcore.comparison.audit.controls import controls
from oblcore.comparison.audit.runs import TRANSFORMS
from oblcore.methods import resolve
from oblcore.opposition import opposite

SMALL = dict(runs=5, max_evals=4000, rng=1)
TINY = dict(runs=2, max_evals=200, rng=1)
CHECKS = ["centre bias", "diagonal bias", "budget", "random search", "yardstick"]
CHECKS += ["moved box", "units", "added constant", "rotation", "seed", "crashes"]
CONTROLS = ["matched control", "shuffled control", "uniform control"]
climber = runpy.run_path(ROOT / "benchmarks/false_alarms.py")["climber"]


@pytest.mark.parametrize(
    ("flaw", "failures", "words"),
    [
        ("", [], "The same seed gives the same points"),
        ("origin", ["centre bias", "moved box"], "a pull to the origin"),
        ("centre", ["centre bias"], "a pull to the centre of the box"),
        ("diagonal", ["diagonal bias", "moved box"], "on the diagonal flatter it"),
        ("overspends", ["budget"], "it made 4,100, which is 2.5% more"),
        ("box around zero", ["moved box"], "takes the box to lie around it"),
        ("absolute steps", ["units"], "steps are absolute"),
        ("steps follow the value", ["added constant"], "the level of the values"),
        ("uses the axes", [], "It uses the axes"),
        ("fixed seed", ["seed"], "its runs on one problem are no sample"),
    ],
)
@pytest.mark.slow
def test_each_flaw_fails_its_own_check(flaw, failures, words):
    found = oblcore.audit(climber(flaw), **SMALL)
    assert list(found.checks.index) == CHECKS and list(found.checks.columns) == ["measured", "passed"]
    passed, said = found.checks.passed.drop("yardstick"), " ".join(found.meanings)
    assert list(passed.index[~passed]) == failures and words in said and not found.warnings
    assert ("uses the axes" in said) == (flaw == "uses the axes")
    assert found.runs.evaluations.max() == 4000
    if not flaw:
        assert found.checks.measured[["moved box", "units", "added constant"]].tolist() == pytest.approx([1] * 3)
        assert found.checks.measured["yardstick"] < 0.2  # a hill climber is no match for it


@pytest.mark.parametrize(("flaw", "check"), [("no seed", "seed"), ("crashes", "crashes")])
def test_flaws_that_one_run_shows(flaw, check):
    passed = oblcore.audit(climber(flaw), **TINY).checks.passed[["seed", "crashes", "budget"]]
    assert list(passed.index[~passed]) == [check]


def test_the_rotation_turns_about_the_optimum_and_differs_between_runs():
    problem = oblcore.problem("classic/F9", 10, shift=0.1)
    optimum = problem.x_opt[:, None]
    first, second = (TRANSFORMS["rotated"].undone(problem, run)(optimum + np.eye(10)) - optimum for run in (1, 2))
    assert first.T @ first == pytest.approx(np.eye(10), abs=1e-12)
    assert np.abs(first).max() < 0.95 and not np.allclose(first, second)


def test_random_search_and_a_seeded_method_that_always_finds_the_centre():
    def centre_first(fun, bounds, max_evals, seed):
        fun(bounds.mean(axis=1))
        fun(np.random.default_rng(seed).uniform(*bounds.T, (max_evals - 1, len(bounds))))

    passed = oblcore.audit(oblcore.external(centre_first), runs=5, max_evals=200, rng=1).checks.passed
    assert passed["seed"] and not passed["centre bias"]
    assert not oblcore.audit("random", runs=5, max_evals=200, rng=1).checks.passed["random search"]


def test_the_share_of_late_points_on_a_bound():
    def cornered(fun, bounds, max_evals, seed):
        fun(np.tile(bounds[:, 0], (max_evals // 2, 1)))
        fun(np.repeat([bounds[:, 1], *[bounds.mean(axis=1)] * 3], max_evals // 8, axis=0))

    assert oblcore.audit(oblcore.external(cornered), **TINY).on_bounds == 0.25


def test_ctrl_c_keeps_the_finished_runs():
    def impatient(fun, bounds, max_evals, seed):
        if next(calls) == 3:
            raise KeyboardInterrupt
        fun(bounds[:, 0])

    calls = iter(range(10))
    with pytest.raises(KeyboardInterrupt) as caught:
        oblcore.audit(oblcore.external(impatient), **TINY)
    assert list(caught.value.runs.optimum) == ["centred", "on the diagonal", "off the diagonal"]


def test_a_mirror_that_does_nothing_fails_its_control_and_a_real_gain_beats_the_parent():
    def idle(search, operator=opposite):
        operator(search.sample(4), search.lower, search.upper, search.rng)
        oblcore.METHODS["de"](search, pop_size=20)

    found = oblcore.audit(idle, parent="de", runs=5, max_evals=600, rng=1)
    assert list(found.effects.index) == ["random search", *CONTROLS, "parent", "yardstick"]
    assert not found.checks.passed["control"] and found.checks.passed["parent"] and not found.warnings
    assert found.checks.measured["control"] == found.effects.win_chance.filter(like="control").min()


def test_a_method_meets_the_twin_of_its_operator():
    assert "lens-twin control" in oblcore.audit(("ode", {"operator": "Lens"}), **TINY).effects.index


def opposing(points):
    def method(search, operator=opposite):
        pop = search.evaluate(search.sample(10))
        for _ in search.iterations():
            opposed = operator(points(pop, search.nit), *pop.extremes(), search.rng)
            pop = pop.keep_fittest(search.evaluate(np.atleast_2d(opposed)))

    return method


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        (["eosso"], ["uniform control", "generalised-twin control"]),
        (["eosso", {"operator": "current-optimum"}], ["uniform control"]),
        ([opposing(lambda pop, nit: pop.best[None])], ["uniform control"]),
        ([opposing(lambda pop, nit: pop.best)], ["uniform control"]),
        ([opposing(lambda pop, nit: pop.best[None] if nit else pop.x)], CONTROLS),
        (["code"], CONTROLS),
        (["de"], []),
    ],
)
def test_a_control_that_could_only_copy_one_point_is_left_out(method, expected):
    assert list(controls(*resolve(*method), seed=1, budget=400)) == expected


def test_a_mirror_of_one_point_must_beat_fresh_points():
    def redraws(x, lower, upper, rng):  # no mirror at all, and yet far better than copies of the point
        return rng.uniform(lower, upper, x.shape)

    method = opposing(lambda pop, nit: np.tile(pop.best, (10, 1)))
    found = oblcore.audit((method, {"operator": redraws}), runs=3, max_evals=200, rng=1)
    assert not found.checks.passed["control"] and "its uniform control" in found.meanings["control"]


def test_a_control_that_crashes_is_no_victory():
    def fussy(search, operator=opposite):
        assert operator is opposite
        oblcore.METHODS["random"](search)

    found = oblcore.audit(fussy, **TINY)
    assert not found.checks.passed["control"] and "crashed" in found.meanings["control"]


def test_crashes_and_strays_are_reported_and_saved(tmp_path):
    def reckless(fun, bounds, max_evals, seed):
        fun(2 * bounds[:, 1])
        raise RuntimeError("<script>singular</script>")

    found = oblcore.audit(oblcore.external(reckless), **TINY)
    assert (found.runs.query("algorithm == 'method'").evaluations == 1).all()
    page = found.save(tmp_path / "new").read_text(encoding="utf-8")
    for text in (" ".join(repr(found).split()), found._repr_markdown_(), page):
        assert all(words in text for words in ("crashed in 115 of 115", "singular", "left the box", "ignores its seed"))
    assert page.count("<svg") == 2 and "<script" not in page and "src=" not in page
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(FileExistsError, match="another folder"):
        found.save(tmp_path)


def test_a_method_that_evaluates_nothing_passes_no_bias_check(tmp_path):
    found = oblcore.audit(oblcore.external(lambda fun, bounds, max_evals, seed: 1 / 0), **TINY)
    assert list(found.checks.index[found.checks.passed]) == ["budget", "rotation"]
    assert "ZeroDivisionError" in found.save(tmp_path).read_text(encoding="utf-8")


def test_a_solver_that_would_not_stop_is_reported():
    def deaf(fun, bounds, max_evals, seed):
        while True:
            with suppress(BaseException):
                fun(np.tile(bounds[:, 0], (max_evals, 1)))

    warnings = oblcore.audit("random", parent=oblcore.external(deaf), **TINY).warnings
    assert sum(each.startswith("Its parent would not stop") for each in warnings) == 1


def test_the_users_encoding_and_floating_point_settings_change_nothing():
    usual = repr(oblcore.audit("gwo", **TINY))
    with np.errstate(all="raise"):
        assert repr(oblcore.audit("gwo", **TINY)).encode("cp1252") == usual.encode("ascii")


def test_an_audit_of_release_1_1_can_be_shown():
    found = oblcore.audit("random", parent="de", **TINY)
    old = object.__new__(type(found))  # it gets all that 1.1 pickled
    for name in ("name", "_results", "_budget", "_names", "runs", "effects", "checks", "meanings", "warnings"):
        setattr(old, name, getattr(found, name))
    old = pickle.loads(pickle.dumps(old))
    assert "random passes" in repr(old) and "on a bound" not in repr(old)
    assert "parent, de" in [label.get_text() for label in old.plot_rivals().axes[0].get_yticklabels()]


@pytest.mark.parametrize("name", ["audit", "external"])
def test_the_docstrings_example_runs(name):
    text = getattr(oblcore, name).__doc__
    example = doctest.DocTestParser().get_doctest(text, {"oblcore": oblcore, "np": np}, name, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed


def test_workers_change_nothing():
    alone, shared = (oblcore.audit(climber("overspends"), workers=workers, **TINY) for workers in (1, 2))
    assert alone.runs.equals(shared.runs) and alone.checks.equals(shared.checks)


@pytest.mark.parametrize(
    ("method", "settings", "remedy"),
    [
        (lambda fun, bounds, max_evals, seed: None, {}, "oblcore.external"),
        (["de", "gwo"], {}, "use compare"),
        ("de", {"seed": 1}, "Did you mean 'rng'"),
        ("de", {"runs": 1}, "runs must be"),
        ("de", {"parent": "gwoo"}, "Did you mean 'gwo'"),
    ],
)
def test_bad_input(method, settings, remedy):
    with pytest.raises((TypeError, ValueError), match=remedy):
        oblcore.audit(method, **settings)


def table(**errors):
    rows = [("F1", name, error, error) for name, each in errors.items() for error in each]
    return pd.DataFrame(rows, columns=["function", "algorithm", "value", "error"])


def test_a_bias_must_be_large_and_certain():
    x, wild = np.linspace(1, 1.1, 8), np.logspace(-6, 6, 8)
    before = table(large=x, slight=x, unsure=wild, solved=x * 1e-30)
    found = criteria.bias(before, table(large=10 * x, slight=2 * x, unsure=10 * wild, solved=x * 1e-9))
    assert np.allclose(found.factor, [10, 2, 10, 1]) and list(found.biased) == [True, False, False, False]


def test_a_tie_is_small_only_if_its_interval_is():
    rows = [(0.7, 0.6, 0.8, 0.01), (0.3, 0.2, 0.4, 0.01), (0.5, 0.45, 0.55, 0.9), (0.55, 0.45, 0.65, 0.3)]
    effects = pd.DataFrame(rows, columns=["win_chance", "low", "high", "p"])
    effects["finding"] = criteria.findings(effects)
    assert list(effects.finding) == ["better", "worse", "small", "not shown"]
    assert (
        criteria.hardest(effects).finding == "worse" and criteria.hardest(effects.iloc[[0, 3]]).finding == "not shown"
    )
    answers = [criteria.answer(effects.finding[each]) for each in ([0], [0, 1], [1, 2], [2, 3])]
    assert answers == ["yes", "in part", "no", "not shown"]


def test_one_lucky_run_does_not_choose_a_setting():
    assert criteria.best_setting(table(lucky=[1e-7, 5, 6], steady=[1, 2, 3])) == "steady"


def test_a_direction_hides_no_loss():
    rows = [(0.15, 0.1, 0.2, "worse"), (0.43, 0.38, 0.47, "not shown"), (0.45, 0.39, 0.52, "not shown")]
    rows += [(0.55, 0.51, 0.59, "small"), (0.7, 0.6, 0.8, "better")]
    effects = pd.DataFrame(rows, columns=["win_chance", "low", "high", "finding"])
    assert [criteria.direction(effects.iloc[each]) for each in ([0, 1], [1], [0], [2, 3], [3, 4], [0, 4])] == [
        "worse on 1 of 2 tests: wins 15–43%",
        "no significant difference: wins 43%",
        "worse: wins 15%",
        "no significant difference: wins 45–55%",
        "better on 1 of 2 tests: wins 55–70%",
        "better on 1 of 2 tests and worse on 1 of 2 tests: wins 15–70%",
    ]
