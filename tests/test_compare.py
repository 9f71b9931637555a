import io

import numpy as np
import pytest

import oblcore
from oblcore import Problem, compare

SMALL = {"runs": 4, "max_evals": 600, "rng": 1}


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
    for figure in result.plot_convergence(), result.plot_ranks(), result.plot_targets():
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
