"""Files that invite a wrong reading: each gives its runs back, or a message whose advice does."""

import ast
import re
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
from checkout import ROOT
from test_readers import falling, save, warned, workbook

from oblcore import compare, read_results
from oblcore.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
CURVES = falling(5, 4)
FINALS = CURVES[-1].tolist()


def found(result):
    groups = result.runs.assign(dim=result.runs.dim.fillna(0)).groupby(["algorithm", "function", "dim"]).value
    return {cell: pytest.approx(list(values), rel=1e-12) for cell, values in groups}


def advice(message, name):
    return {name: ast.literal_eval(re.search(rf"{name}=(.*?) \(--", str(message))[1])}


def matrices(folder, *names):
    for name in names:
        save(folder / name, CURVES.tolist(), " ")
    return folder


NUMBERS = {
    "fractions": lambda rng, shape: rng.lognormal(2, 3, shape),
    "whole": lambda rng, shape: rng.integers(0, 10 ** rng.integers(1, 7), shape),
    "hundreds": lambda rng, shape: rng.integers(100, 1000, shape),
    "three decimals": lambda rng, shape: rng.integers(100_000, 1_000_000, shape) / 1000,
    "plateaus": lambda rng, shape: np.maximum(rng.integers(10_000, 90_000, shape) / 100, rng.choice([400, 600, 900])),
}
NAMES = ["{a}_{f}_{d}", "{a}_F{f}_D{d}", "{a}/F{f}_{d}D", "{a}_{f}_{d}_final", "{a}/results_{f}_{d}", "{a}_{d}_{f}"]
LAYOUTS = {  # from curves with a column for each run
    "runs in columns": lambda c: c.tolist(),
    "runs in rows": lambda c: c.T.tolist(),
    "vector": lambda c: c[-1:].T.tolist(),
    "labelled rows": lambda c: [[f"Run{k + 1}", *row] for k, row in enumerate(c.T.tolist())],
    "footer": lambda c: [*c.tolist(), [], ["Mean", float(c[-1].mean())]],
    "a column per run": lambda c: [
        ["NFE", *(f"Run{k + 1}" for k in range(c.shape[1]))],
        *([100 * (k + 1), *row] for k, row in enumerate(c.tolist())),
    ],
    "a row per run": lambda c: [["run", "error"], *enumerate(c[-1].tolist(), 1)],
    "checkpoints": lambda c: [
        ["run", "evals", "best"],
        *([r, 50 * (k + 1), x] for r, row in enumerate(c.T.tolist()) for k, x in enumerate(row)),
    ],
    "end to end": lambda c: [["generation", "error"], *([k, x] for row in c.T.tolist() for k, x in enumerate(row))],
}
CAUSES = "runs_in=|decimal=|thousands|read as a count|evaluations used"  # of wrong numbers; a pattern mends only names


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.slow
def test_random_results_come_back_or_a_message_names_the_cause(tmp_path, layout):
    exact = 0
    for seed in range(SEEDS := 25):
        rng, folder, wanted = np.random.default_rng([seed, *layout.encode()]), tmp_path / str(seed), {}
        draw, name = NUMBERS[rng.choice(list(NUMBERS))], rng.choice(NAMES)
        separator, mark = [(",", "."), (";", ","), (";", "."), ("\t", "."), (" ", "."), (" ", ",")][rng.integers(6)]
        shape, dim = (rng.integers(3, 9), rng.integers(3, 9)), int(rng.choice([10, 30]))
        for algorithm, function in ("Heron", 1), ("L_Otter", 1), ("Heron", 7), ("L_Otter", 7):
            curves = np.sort(draw(rng, shape), axis=0)[::-1]
            wanted[algorithm, f"F{function}", dim] = curves[-1].tolist()
            path = folder / f"{name.format(a=algorithm, f=function, d=dim)}.txt"
            save(path, LAYOUTS[layout](curves), separator, mark=mark)
        try:
            result = read_results(folder)
        except ValueError as refusal:
            assert re.search(CAUSES, str(refusal)), (seed, refusal)
        else:
            exact += found(result) == wanted
            if found(result).keys() != wanted.keys():
                assert "pattern=" in warned(result), seed
                result = read_results(folder, pattern=name.format(a="{algorithm}", f="{function}", d="{dim}"))
            assert found(result) == wanted or re.search(CAUSES, warned(result)), seed
    assert exact > SEEDS / 2


@pytest.mark.parametrize("step", ["milestone", "generation", "evaluations", "Schritt"])
@pytest.mark.parametrize("order", ["F", "C"])
def test_a_step_that_starts_again_starts_a_run(tmp_path, step, order):
    steps = np.broadcast_to([[1], [2], [5], [10], [20]], CURVES.shape)
    rows = zip(steps.ravel(order).tolist(), CURVES.ravel(order).tolist())
    assert found(read_results(save(tmp_path / "A_1_10.csv", [[step, "error"], *rows]))) == {("A", "F1", 10): FINALS}
    with pytest.raises(ValueError, match="summaries only .one curve"):
        read_results(save(tmp_path / "A.csv", [[step, "F1", "F2"], *np.c_[steps[:, 0], CURVES[:, :2]].tolist()]))


def test_evaluations_used_are_no_steps_and_falling_runs_get_a_warning(tmp_path):
    rows = [["evaluations", "error"], [900, 5.5], [950, 6.5], [900, 2.5], [990, 3.5], [910, 1.5]]
    assert len(read_results(save(tmp_path / "A_1_10.csv", rows)).runs) == 5
    sawtooth = [["function", "error"], *(["F1", x] for x in falling(12, 3).ravel("F").tolist())]
    assert "they are checkpoints" in warned(read_results(save(tmp_path / "A.csv", sawtooth)))


@pytest.mark.parametrize(
    ("text", "finals"),
    [
        ("800.5 900 700\n300 300 300\n300 300 300", [300] * 3),
        ("933.301 655.504\n103.851 113.604", [103.851, 113.604]),
        ("900,800,950\n500,700,400\n300,200,350", [300, 200, 350]),
        ("1 234,5\n987,25\n12 000,5", [1234.5, 987.25, 12000.5]),
        ("A 0.5 MaxFEs  1.0 MaxFEs\n Run  1     5.5 \t2.5 \t\n Run  2     4.5 \t3.5 \t", [2.5, 3.5]),
        ("9.5\t8.5\t9.7\n4.5\t3.5\t5.5\n\nBest Error\t3.5\nRuns\t3", [4.5, 3.5, 5.5]),
    ],
)
def test_bare_numbers(tmp_path, text, finals):
    (tmp_path / "A_1_10.txt").write_text(text)
    assert read_results(tmp_path).runs.value.tolist() == finals


def test_numbers_are_not_dropped_as_a_title_in_silence(tmp_path):
    (tmp_path / "A.csv").write_text("4,2.5\nalgorithm,function,run,value\nA,F1,1,2.5\nA,F1,2,3.5")
    assert "Row 1 holds numbers" in warned(read_results(tmp_path))


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("{a}_10_{f}.txt", None),
        ("results_{a}/results_{f}_10.txt", None),
        ("{a}_{f}_10_pop_50.txt", None),
        ("{a}/alg_{f}_10.txt", "{algorithm}/*_{function}_{dim}.txt"),
        ("{f}x10x{a}.txt", "{function}x{dim}x{algorithm}"),
        ("{f}_{a}_10_3.txt", "{function}_{algorithm}_{dim}_3.txt"),
    ],
)
def test_names(tmp_path, name, pattern):
    cells = [(a, f) for a in ("L_Heron", "Otter") for f in (1, 2)]
    wanted = {(a, f"F{f}", 10): (CURVES[-1] + len(a)).tolist() for a, f in cells}
    for a, f in cells:
        save(tmp_path / name.format(a=a, f=f), (CURVES + len(a)).tolist())
    assert found(result := read_results(tmp_path, pattern=pattern)) == wanted
    assert result.sources.runs.tolist() == [4] * 4 and set(result.sources.layout) == {"a matrix"}
    if pattern:
        assert set(result.sources.algorithm_from) == {"the pattern"} and "pattern=" in warned(read_results(tmp_path))


def test_names_that_only_all_the_files_settle(tmp_path):
    matrices(tmp_path / "a", "B1/Heron_B1.txt", "B2/Heron_B2.txt")
    assert list(found(read_results(tmp_path / "a"))) == [("Heron", "B1", 0), ("Heron", "B2", 0)]
    matrices(tmp_path / "b", "A_1_10_cheap.txt", "A_1_10_dear.txt")
    assert list(found(read_results(tmp_path / "b"))) == [("A_cheap", "F1", 10), ("A_dear", "F1", 10)]
    for sheet in "Sayfa1", "Ergebnisse":
        (folder := tmp_path / sheet).mkdir()
        for name in "Heron", "Otter":
            workbook(folder / f"{name}_F1_D10.xlsx", **{sheet: CURVES.tolist()})
        assert list(found(read_results(folder))) == [("Heron", "F1", 10), ("Otter", "F1", 10)]


def test_the_order_of_two_numbers_is_a_guess_that_a_pattern_corrects(tmp_path):
    for name, first, then in ("A_30_1.txt", ("F1", 30), ("F30", 1)), ("A_30_7.txt", ("F30", 7), ("F7", 30)):
        guessed = read_results(folder := matrices(tmp_path / name[-5], name))
        assert list(found(guessed)) == [("A", *first)]
        fields = advice(warned(guessed), "pattern")["pattern"].removesuffix(".txt").split("_")
        swapped = "_".join([fields[0], fields[2], fields[1]])
        assert list(found(read_results(folder, pattern=swapped))) == [("A", *then)]


def test_a_file_for_each_run(tmp_path):
    for run in range(4):
        save(tmp_path / f"curves/shifted/A-{run}.txt", CURVES[:, run : run + 1].tolist())
        save(tmp_path / f"finals/shifted/A-{run}.csv", [["function", "error"], ["F1", FINALS[run]]])
    for folder in tmp_path.iterdir():
        result = read_results(folder, pattern="{experiment}/{algorithm}-{run}", function="F1", experiment="shifted")
        assert found(result) == {("A", "F1", 0): FINALS} and result.runs.run.tolist() == [0, 1, 2, 3]
    with pytest.raises(ValueError, match="does not end like the pattern"):
        read_results(tmp_path, pattern="{algorithm}_{dim}.txt")
    with pytest.raises(ValueError, match="takes no other field"):
        read_results(tmp_path, pattern="{alg}.txt")


@pytest.mark.parametrize("heading", ["best", "F1"])
def test_the_advice_on_files_that_each_hold_one_curve_works(tmp_path, heading):
    runs = falling(9, 4).T.tolist()
    for run, curve in enumerate(runs, 1):
        save(tmp_path / f"Heron_F1_try{run}.csv", [["iteration", heading], *enumerate(curve)])
    with pytest.raises(ValueError, match="a single run") as refusal:
        read_results(tmp_path)
    pattern = advice(refusal.value, "pattern")["pattern"].replace("_run", "_try")
    assert found(read_results(tmp_path, pattern=pattern)) == {("Heron", "F1", 0): [curve[-1] for curve in runs]}


@pytest.mark.parametrize(
    ("functions", "digits", "statistics"),
    [(1, 5, [np.mean, np.std]), (3, 4, [np.mean]), (20, 3, [np.min, np.max, np.median, np.mean, np.std])],
)
def test_statistics_without_a_label_do_not_pass_for_runs_in_silence(tmp_path, functions, digits, statistics):
    runs = np.random.default_rng(functions).lognormal(0, 1, (10, functions))
    for footer in [], [each(runs, axis=0) for each in statistics]:
        rows = [[f"{x:.{digits}g}" for x in row] for row in [*runs, *footer]]
        save(tmp_path / "Heron.csv", [[f"F{k + 1}" for k in range(functions)], *rows])
        assert ("is the mean of those above it" in warned(read_results(tmp_path))) == bool(footer)


def test_runs_that_end_in_evenly_spaced_minima_are_not_taken_for_statistics(tmp_path):
    rng = np.random.default_rng(1)
    for function in range(1, 41):
        finals = 0.994959 * rng.integers(0, 4, (10, 1)) + 1e-9 * rng.random((10, 1))  # as on Rastrigin's function
        save(tmp_path / f"Heron_F{function}.txt", finals.tolist())
    assert "is the mean" not in warned(read_results(tmp_path))


def test_a_word_such_as_output_names_no_algorithm(tmp_path):
    matrices(tmp_path, "Heron/output_F1.txt", "Otter/output_F1.txt")
    assert found(read_results(tmp_path)) == {("Heron", "F1", 0): FINALS, ("Otter", "F1", 0): FINALS}


def test_exclude(tmp_path):
    matrices(tmp_path, "A_1_10.txt", "old/A_2_10.txt")
    save(tmp_path / "times.txt", [[1.5, 2.5], [3.5, 0.5]])
    with pytest.raises(ValueError, match="times.txt") as refusal:
        read_results(tmp_path)
    result = read_results(tmp_path, exclude=[advice(refusal.value, "exclude")["exclude"], "old", "nothing*"])
    assert found(result) == {("A", "F1", 10): FINALS} and "'nothing*' matches no file" in warned(result)
    assert result.sources.layout.tolist() == ["a matrix", "left out"]
    book = workbook(tmp_path / "A_D10.xlsx", F1=CURVES.tolist(), times=[[1.5, 2.5], [3.5, 0.5]])
    with pytest.raises(ValueError) as refusal:
        read_results(book)
    assert found(read_results(book, **advice(refusal.value, "exclude"))) == {("A", "F1", 10): FINALS}


@pytest.mark.parametrize("run", ["ExecutionId", None])
@pytest.mark.parametrize("heading", ["IndicatorName", "Kennzahl"])
def test_a_column_that_tells_rows_apart(tmp_path, run, heading):
    rows = [[k, "A", "P", kind, x] for k in range(4) for kind, x in (("Fitness", FINALS[k]), ("Time", 20.5 + k))]
    rows = [row[not run :] for row in [[run, "Algorithm", "Problem", heading, "IndicatorValue"], *rows]]
    try:
        message = warned(read_results(path := save(tmp_path / "x.csv", rows)))
    except ValueError as refusal:
        message = str(refusal)
    settled = (
        advice(message, "columns") | {"experiment": "Fitness"}
        if "columns=" in message
        else advice(message, "experiment")
    )
    assert heading in message and found(read_results(path, **settled)) == {("A", "P", 0): FINALS}


def test_matlab_offers_every_variable_that_may_hold_the_results(tmp_path):
    path, structs = tmp_path / "A_F1_D10.mat", np.array([(x, [1.0, 2.0]) for x in FINALS], [("best", "O"), ("x", "O")])
    for variables, name, values in [
        ({"Best_score": 0.25, "Best_pos": np.arange(10) % 3}, "Best_score", [0.25]),
        ({"results": structs, "success": np.array([True, False, True, True])}, "results.best", FINALS),
        ({"curves": np.array([*CURVES.T[:3], CURVES[1:, 3]], dtype=object), "times": [1.5, 2]}, "curves", FINALS),
    ]:
        scipy.io.savemat(path, variables)
        with pytest.raises(ValueError, match=f"{name}.*variable="):
            read_results(path)
        assert read_results(path, variable=name).runs.value.tolist() == values


def test_hidden_sheets_and_unsaved_formulas(tmp_path):
    book = openpyxl.load_workbook(path := workbook(tmp_path / "A.xlsx", F1=CURVES.tolist(), F2=CURVES.tolist()))
    book["F2"].sheet_state = "hidden"
    book.save(path)
    assert list(found(result := read_results(path))) == [("A", "F1", 0)] and "hidden sheet 'F2'" in warned(result)
    with pytest.raises(ValueError, match="Open the workbook in a spreadsheet, and save it"):
        read_results(workbook(path, F1=[["=1/7"], ["=2/7"]]))


def test_refusals_give_the_true_cause(tmp_path):
    workbook(tmp_path / "a.xlsx", Sheet1=[[None, "Sphere"], ["DE", str([(np.ones(2), 0.5), (np.ones(2), 0.7)])]])
    (tmp_path / "b.csv").write_text(",".join(["1.5"] * 200_000))
    for name, cause in ("a.xlsx", "NiaPy's export"), ("b.csv", "limit of 100,000"):
        with pytest.raises(ValueError, match=cause):
            read_results(tmp_path / name)


def test_our_own_study_has_its_curves_and_remembers_its_problems():
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = read_results(ROOT / "data/ien_gwo", experiment="on_diagonal")
    assert len(result.sources) == 1 and not any("pickle" in str(each.message) for each in caught)
    ends = [line.get_ydata()[-1] for line in result.plot_convergence(["F5"]).axes[0].lines]
    errors = result.runs.query("function == 'F5'").groupby("algorithm", sort=False).error
    assert ends == pytest.approx(list(errors.quantile(0.5, interpolation="nearest")))
    with pytest.raises(ValueError, match="shift None on one and random on the other"):
        result.join(read_results(ROOT / "data/ien_gwo", experiment="off_diagonal"))


def test_the_command_and_the_report_say_what_was_read(tmp_path, capsys):
    matrices(tmp_path / "in", "Heron/7.txt", "Otter/7.txt", "Otter/8.txt")
    options = ["--pattern", "{algorithm}/{function}", "--exclude", "8.*", "-o", str(tmp_path / "out")]
    assert main(["report", str(tmp_path / "in"), *options]) == 0
    for text in capsys.readouterr().out, (tmp_path / "out/index.html").read_text(encoding="utf-8"):
        assert "Read 8 runs from 2 files" in text and "2 algorithms, from the pattern: Heron, Otter." in text
    sources = compare("de", "classic/F1", runs=1, max_evals=9).sources
    assert sources.empty and {"file", "layout", "runs"} <= set(sources)


def test_the_largest_number_survives_the_workbook(tmp_path):
    read_results(save(tmp_path / "A_1_2.txt", [[np.finfo(float).max.item()]] * 2)).save(tmp_path / "out")
    assert float(pd.read_excel(tmp_path / "out/tables.xlsx", dtype=str).A[0]) == np.finfo(float).max
