import io
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import oblcore
from oblcore import Problem, compare
from oblcore.comparison import statistics

BOX = [(-5, 5)] * 4
SMALL = {"runs": 4, "max_evals": 600, "rng": 1}
pytestmark = pytest.mark.filterwarnings("ignore:Too few runs")


def cell_method(step):
    """Defined as in a notebook: it has no file, and keeps its name when edited."""
    cell = {"__name__": "__main__", "np": np}
    source = f"def mine(search):\n for _ in search.iterations():\n  search.evaluate(np.full((9, search.dim), {step}))"
    exec(source, cell)
    return cell["mine"]


def test_a_method_from_a_cell_runs_on_two_workers_and_is_never_stale(tmp_path):
    for step in (1, 2):
        result = compare([cell_method(step), "de"], ["classic/F1"], dim=3, workers=2, cache=tmp_path, **SMALL)
        assert (result.runs.query("algorithm == 'mine'").value == 3 * step**2).all()
    assert len(list(tmp_path.glob("*/*"))) == 4  # DE's runs alone


def test_own_operators_and_problems_are_never_stale(tmp_path):
    def value(c):
        method = ("ode", {"operator": lambda x, lower, upper, rng: np.full_like(x, c)})
        first = compare([method], "classic/F1", runs=1, max_evals=200, rng=1, cache=tmp_path)
        second = compare("de", [(lambda x: c, [(0, 1)])], runs=1, max_evals=200, rng=1, cache=tmp_path)
        return first.runs.value[0], second.runs.value[0]

    assert [value(1), value(2)] == [(30, 1), (120, 2)]


def test_runs_depend_on_neither_order_nor_company_nor_workers():
    def runs(methods, problems, **more):
        table = compare(methods, problems, dim=5, **SMALL | more).runs
        return table.query("algorithm == 'gwo' and function == 'classic/F7'").value.tolist()

    alone = runs("gwo", "classic/F7")
    assert alone == runs(["de", "GWO"], ["classic/F1", oblcore.problem("classic/f7", 5)], workers=2)
    assert (
        len(set(alone)) == 4
        and alone[:2] == runs("gwo", "classic/F7", runs=2)
        and alone != runs("gwo", "classic/F7", rng=2)
    )


def test_the_result():
    awkward = "a_b & $c|%"
    problems = ["classic/F1", Problem(lambda x: x.sum() - 9, [(0, 1)] * 2, name="_$own\\")]
    result = compare({awkward: "random", "L": "lshade"}, problems, dim=5, runs=8, max_evals=1500, rng=1)
    assert list(result.runs) == ["function", "dim", "algorithm", "run", "value", "error", "evaluations"]
    assert len(result.runs) == 32 and (result.runs.evaluations == 1500).all() and result.runs.error.isna().sum() == 16
    assert result.summary.loc[("classic/F1", "L"), "mean"] == pytest.approx(result.runs.value[8:16].mean())
    assert result.ranks.to_dict() == {"L": 1, awkward: 2} and list(result.tests.outcome) == ["loss", "loss"]
    assert result.effects([("L", awkward)]).outcome[0] == "win"
    assert r"a\_b \& \$c\textbar{}\%" in result.to_latex() and r"a\_b \& \$c\|%" in result.to_markdown()
    with pytest.warns(UserWarning, match="leaves out _"):
        targets = result.plot_targets()
    for figure in result.plot_convergence(), result.plot_ranks(), targets:
        figure.savefig(io.BytesIO())
    median_line = result.plot_convergence().axes[0].lines[1]
    assert median_line.get_ydata()[-1] in set(result.runs.value[8:16])


@pytest.mark.parametrize("value", [np.nan, np.inf, 0.0])
def test_a_hopeless_problem_still_gives_tables_and_plots(value):
    result = compare(["de", "gwo"], [Problem(lambda x: value, [(0, 1)], f_opt=0)], **SMALL)
    assert list(result.tests.outcome) == list(result.effects().outcome) == ["tie"] and "gwo" in result.to_markdown()
    result.plot_convergence().savefig(io.BytesIO())


def test_one_method_and_one_run():
    result = compare("de", "classic/F16", runs=1, max_evals=50)
    assert result.tests.empty and result.effects().empty and np.isnan(result.summary["std"]).all()
    result.plot_convergence().savefig(io.BytesIO())


def test_each_bbob_run_has_its_own_instance():
    centre = {"c": lambda search: search.evaluate(np.zeros((1, 10)))}
    expected = [oblcore.problem(f"bbob/F3:{k}")(np.zeros(10)) for k in range(1, 5)]
    assert compare(centre, "bbob/F3", **SMALL).runs.value.tolist() == expected and len(set(expected)) == 4


def test_the_instrument_sees_centre_bias_and_no_phantom():
    names, settings = (
        [f"classic/F{k}" for k in (1, 2, 3, 4, 9, 10)],
        {"dim": 10, "runs": 10, "max_evals": 5000, "rng": 1},
    )
    methods = {"GWO": "gwo", "DE": "de", "DE again": lambda search: oblcore.METHODS["de"](search)}
    shifted = compare(methods, names, shift=0.1, **settings)
    bias = shifted.error_ratio(compare(methods, names, **settings))
    assert bias["GWO"] > 100 and 0.3 < bias["DE"] < 3
    twins = shifted.effects([("DE", "DE again")]).iloc[0]
    assert twins.outcome == "tie" and twins.win_chance != 0.5


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"methods": ["de", "sogow"]}, "Did you mean 'sogwo'"),
        ({"methods": ["de", "DE"]}, "Two methods"),
        ({"methods": [("de", {"cr": 1})]}, "Did you mean 'CR'"),
        ({"methods": []}, "no methods"),
        ({"problems": ["classic/F1", "cec2014/F1"], "dim": 7}, "dimension 7"),
        ({"runs": 0}, "runs"),
        ({"workers": 0}, "workers"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        compare(**{"methods": ["de"], "problems": ["classic/F1"], **SMALL, **change})


def at(level):
    """A method that ends just above a level of its own, on `line`."""
    return lambda search: search.evaluate(level + search.random(1, 1) / 100)


def line(offset=0.0, scale=1.0, **more):
    return Problem(lambda x: offset + scale * x[0], [(0, 1)], **more)


@pytest.mark.parametrize(("offset", "scale"), [(1000, 1e-3), (-450, 1e-7), (1e9, 1), (1e-20, 1e-26), (1, 1e-13)])
def test_printed_digits_tell_methods_apart(offset, scale):
    result = compare({"A": at(0.1), "B": at(0.2), "C": at(0.9)}, {"f": line(offset, scale)}, **SMALL)
    for text in result.to_latex(), result.to_markdown(), repr(result), result._repr_markdown_():
        rows = [re.findall(r"-?\d[\d.e-]*", row) for row in text.splitlines() if re.search(r"\b[ABC]\b", row)]
        printed = np.array(rows, dtype=float)[:, :4]
        assert np.abs(printed - result.summary.to_numpy()[:, :4]).max() < 0.02 * scale
    assert "values" in str(result) and "values" in f"{result}"


def test_errors_far_apart_keep_three_digits():
    result = compare({"A": at(0.1), "B": at(0.9)}, {"f": line(f_opt=0)}, **SMALL)
    assert f"| {result.summary['mean'].iloc[0]:.3g} |" in result.to_markdown() and "errors" in repr(result)


def test_values_are_never_taken_for_errors():
    methods, known, unknown = {"A": at(0.5)}, {"known": line(f_opt=0)}, {"unknown": line(-5)}
    with pytest.warns(UserWarning, match="target_error is ignored on unknown,.*f_opt"):
        mixed = compare(methods, known | unknown, target_error=1e-8, **SMALL)
    with pytest.warns(UserWarning, match="plot_targets leaves out unknown"):
        share = mixed.plot_targets().axes[0].lines[0].get_ydata()[-1]
    assert share == pytest.approx(12 / 51)  # 100 down to 0.63
    with pytest.warns(UserWarning, match="error_ratio leaves out unknown"):
        assert mixed.error_ratio(compare({"A": at(0.25)}, known, **SMALL))["A"] == pytest.approx(2, rel=0.05)
    assert "values on unknown" in repr(mixed)
    with pytest.raises(ValueError, match="f_opt"):
        compare(methods, unknown, **SMALL).plot_targets()


@pytest.mark.parametrize(("methods", "problems", "runs", "needed"), [(4, 3, 5, 6), (2, 1, 3, 4), (4, 5, 2, 7)])
def test_too_few_runs_are_named_with_the_number_that_is_enough(methods, problems, runs, needed):
    arguments = {str(k): at(k / 5) for k in range(methods)}, {str(k): line() for k in range(problems)}
    with pytest.warns(UserWarning, match=f"At least {needed} runs"):
        few = compare(*arguments, runs=runs, max_evals=1, rng=1)
    with pytest.warns(UserWarning, match=f"At least {needed} runs"):
        assert set(few.tests.outcome) == {"tie"}
    assert set(compare(*arguments, runs=needed - 1, max_evals=1, rng=1).tests.outcome) == {"tie"}
    with warnings.catch_warnings(action="error"):
        assert set(compare(*arguments, runs=needed, max_evals=1, rng=1).tests.outcome) == {"win"}


def test_too_few_runs_for_the_stratified_test():
    three, four = (compare({"A": at(0), "B": at(0.5)}, [line()], runs=n, max_evals=1, rng=1) for n in (3, 4))
    with pytest.warns(UserWarning, match="stratified.*At least 4 runs"):
        assert three.effects().outcome[0] == "tie"
    assert four.effects().outcome[0] == "win"


def test_more_runs_than_instances_are_refused_before_any():
    calls = []
    with pytest.raises(ValueError, match="1000; got runs=1001"):
        compare(lambda search: calls.append(1), [line(), "BBOB/f1"], runs=1001, max_evals=1)
    assert not calls


def test_best_points(tmp_path):
    for _ in "computed", "cached":
        result = compare("random", "classic/F1", dim=3, cache=tmp_path, **SMALL)
        values = [np.sum(result.best_point("classic/F1", "random", run) ** 2) for run in range(1, 5)]
        assert values == pytest.approx(list(result.runs.value))
        assert np.sum(result.best_point("classic/f1", "Random") ** 2) == pytest.approx(min(values))
    with pytest.raises(ValueError, match="no run 5"):
        result.best_point("classic/F1", "random", 5)


def test_van_elteren_with_unequal_runs():
    rng = np.random.default_rng(0)
    pairs = [(rng.integers(9, size=n) + 0.0, rng.integers(9, size=m) + 1.0) for n, m in [(3, 4), (30, 12), (8, 50)]]
    excess = variance = 0
    for a, b in pairs:  # the moments of a sum of n ranks drawn without replacement
        scores = stats.rankdata([*a, *b]) / (len(a) + len(b) + 1)
        excess += scores[: len(a)].sum() - len(a) * scores.mean()
        variance += len(a) * len(b) / len(scores) * scores.var(ddof=1)
    assert statistics.stratified_p(pairs) == pytest.approx(stats.chi2.sf(excess**2 / variance, 1))


def test_the_interval_of_many_runs_matches_the_normal_one():
    values = np.random.default_rng(0).random(3000)
    runs = pd.DataFrame({"function": "f", "algorithm": ["a", "b"] * 1500, "value": values, "error": values})
    effect = statistics.effects(runs, [("a", "b")]).iloc[0]
    assert effect.high - effect.low == pytest.approx(2 * 1.96 * (3001 / 12 / 1500**2) ** 0.5, rel=0.1)


def test_compare_knows_other_spellings_too():
    with pytest.raises(TypeError, match="Did you mean 'rng'"):
        compare("de", "classic/F1", runs=1, max_evals=9, seed=1)


def test_an_interrupted_comparison_keeps_its_finished_runs():
    calls = iter(range(1250))
    with pytest.raises(StopIteration) as caught:
        compare("de", [(lambda x: next(calls), BOX)], runs=4, max_evals=500)
    assert caught.value.result.nfev == 250 and list(caught.value.comparison.runs.value) == [0, 500]


def test_latex_spells_greek_letters():
    latex = compare({"α-DE": "de"}, "classic/F1", **SMALL).to_latex()
    assert latex.isascii() and r"$\alpha$-DE" in latex
