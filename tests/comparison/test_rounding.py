"""Neither the digits that a file was saved with, nor the order of its runs, decides a test or a rank."""

import numpy as np
import pandas as pd
import pytest
from checkout import ROOT

from oblcore import read_results

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
LOWS = [187.4061593, 104.7730218, 352.9184467]


def saved(folder, formats, results):
    for name, form in formats.items():
        for k, runs in enumerate(results[name], 1):
            np.savetxt(folder / f"{name}_F{k}_D10.txt", runs, fmt=form)
    return read_results(folder, holds="errors", target_error=1e-50)


@pytest.mark.parametrize("form", ["%.6g", "%.2e", "%.8e", "%.3f"])
def test_the_same_runs_with_fewer_digits_tie(tmp_path, form):
    runs = [[low / 3] * 22 + [2 * low] * 3 for low in LOWS]
    result = saved(tmp_path, {"Heron": form, "Otter": "%.18e"}, {"Heron": runs, "Otter": runs})
    assert list(result.marks("Heron").Otter[-2:]) == ["0/3/0", "0/3/0"]
    assert set(result.tests.win_chance) == set(result.effects().win_chance) == {0.5}
    assert set(result.ranks) == set(result.friedman().table.mean_rank) == {1.5}
    assert set(result.mean_table().xs("rank", level="statistic").stack()) == {1.5}
    assert any("fewer digits" in warning and "Heron on F1" in warning for warning in result.warnings)
    assert list(result.runs.query("algorithm == 'Otter'").value) == list(np.ravel(runs))


@pytest.mark.parametrize(("low", "high"), [(1e-40, 3e-40), (400.0000001, 400.0000003), (400, 400.0000003), (0, 1e-30)])
def test_real_differences_count_however_small(tmp_path, low, high):
    result = saved(tmp_path, {"Heron": "%.18e", "Otter": "%.18e"}, {"Heron": [[low] * 9], "Otter": [[high] * 9]})
    assert result.marks("Heron").Otter.F1 == "+"
    assert list(result.ranks) == [1, 2]
    assert not any("digits" in warning for warning in result.warnings)


def test_a_third_algorithms_few_digits_hide_nothing_between_two_others(tmp_path):
    results = {"Heron": [[LOWS[0]] * 9], "Otter": [[LOWS[0] + 2e-7] * 9], "Wren": [[LOWS[0]] * 9]}
    result = saved(tmp_path, {"Heron": "%.18e", "Otter": "%.18e", "Wren": "%.6g"}, results)
    assert dict(result.marks("Heron").loc["F1"]) == {"Otter": "+", "Wren": "="}
    assert dict(result.ranks) == {"Heron": 1.5, "Wren": 2, "Otter": 2.5}


def test_the_order_of_the_runs_changes_no_rank(tmp_path):
    rng = np.random.default_rng(3)
    rows = []
    for k in range(1, 13):
        values = rng.choice([0.1, 0.2, 0.3, 0.7, 1.1], 20) + 100 * k
        rows += [(name, k, run, x) for name in "ABC" for run, x in enumerate(rng.permutation(values))]
    pd.DataFrame(rows, columns=["algorithm", "function", "run", "value"]).to_csv(tmp_path / "t.csv", index=False)
    result = read_results(tmp_path / "t.csv")
    with np.errstate(all="raise"):
        assert set(result.friedman().table.mean_rank) == {2}
    assert set(result.mean_table().xs("rank", level="statistic").stack()) == {2}


def test_a_study_is_read_with_its_target_error():
    runs = pd.read_csv(ROOT / "data/code/runs.csv").query("experiment == 'adaptive'")
    medians = runs.error.clip(lower=1e-8).groupby([runs.function, runs.algorithm]).median().unstack()
    result = read_results(ROOT / "data/code", experiment="adaptive")
    assert dict(result.ranks) == pytest.approx(dict(medians.rank(axis=1).mean()))
    assert result.summary.best.min() == 1e-8


def test_single_precision_and_one_short_file_among_full_ones_tie(tmp_path):
    for k, low in enumerate(LOWS, 1):
        runs = np.array([low / 3] * 22 + [2 * low] * 3)
        np.savetxt(tmp_path / f"Otter_F{k}_D10.txt", runs)
        np.savetxt(tmp_path / f"Heron_F{k}_D10.txt", runs, fmt="%.6g" if k == 1 else "%.18e")
        np.savetxt(tmp_path / f"Wren_F{k}_D10.txt", runs.astype(np.float32))
    assert list(read_results(tmp_path, holds="errors").marks("Otter").loc["+/=/−"]) == ["0/3/0"] * 2


def test_results_print_on_any_stream_and_under_any_setting_of_numpy(tmp_path):
    rng = np.random.default_rng(0)
    for name, scale in ("Heron", 1.0), ("Otter", 1e-310):
        for k in 1, 2:
            np.savetxt(tmp_path / f"{name}_F{k}_D10.txt", scale * np.sort(rng.random((3, 9)), axis=0)[::-1])

    def printed():
        result = read_results(tmp_path, holds="errors")
        marks = result.marks("Heron")
        assert marks.Otter.F1 == "−"
        parts = [marks, marks.T, marks.Otter, marks.iloc[:1], marks.to_string(), result.friedman(), result.effects()]
        parts += [result, result.tests, result.ranks, result.mean_table(), result.to_markdown(), *result.warnings]
        return result, [str(part).encode("cp1252") for part in parts]

    with np.errstate(all="raise"):
        result, strict = printed()
        result.plot_convergence()
        result.plot_boxes()
    assert strict == printed()[1]
