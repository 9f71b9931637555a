"""A reading is recognised, or it gives one warning whose arguments equal it."""

import ast
import itertools
import re

import numpy as np
import pytest
import scipy.io
from checkout import ROOT
from test_readers import HEADER, ROWS, save, warned, workbook
from test_readings import CURVES, FINALS, found, matrices

from oblcore import read_results
from oblcore.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def guesses(result):
    return [message for message in result.warnings if "This reading is a guess" in message]


def pasted(message):
    """The arguments at the end of the warning, as a user would copy them."""
    advice = re.split("The guess equals |pass (?=columns)", message)[1]
    return {name: ast.literal_eval(text) for name, text in re.findall(r"(\w+)=(.*?) \(--", advice)}


def check_guess(path):
    guessed = read_results(path)
    (message,) = guesses(guessed)
    assert "guessed" in set(guessed.sources.reading)
    settled = read_results(path, **pasted(message))
    assert settled.runs.drop(columns="error").equals(guessed.runs.drop(columns="error"))
    assert not guesses(settled) and set(settled.sources.reading) == {"recognised"}
    return message


def named(folder, form):
    cells = itertools.product(["Heron", "Otter"], [1, 12], [10, 30])
    return matrices(folder, *(form.format(a=a, f=f, d=d) for a, f, d in cells))


@pytest.mark.parametrize(
    "form", ["{a}_F{f}_D{d}.txt", "{a}_{f}_{d}.txt", "{a}/{a}_f{f}_{d}D.txt", "D{d}/L-{a}_F{f}.txt"]
)
def test_standard_names_are_recognised(tmp_path, form):
    result = read_results(named(tmp_path, form), holds="errors")
    assert set(result.sources.reading) == {"recognised"} and not guesses(result)


@pytest.mark.parametrize(
    "form",
    [
        "my_{a}_F{f}_D{d}.txt",
        "{a}_SOP_F{f}_M1_D{d}_7.txt",
        "{a}/F{f}_{d}D.txt",
        "{a}/D{d}/results_F0{f}.txt",
        "{a}_{d}_{f}.txt",
        "{a}_F{f}_{d}.txt",
        "{a}_{f}_{d}_final.txt",
        "{a}_F{f}_D{d}_run4.txt",
        "F{f}_D{d}_{a}_v2.txt",
        "batch{f}/{a}_F{f}_D{d}.txt",
        "{a}{f}_F{f}_D{d}.txt",
        "{a}_Sphere{f}_x_D{d}.txt",
        "{a}{f}x{d}.txt",
    ],
)
def test_other_names_give_the_pattern_that_equals_their_reading(tmp_path, form):
    assert "pattern=" in check_guess(named(tmp_path, form))


@pytest.mark.parametrize(
    "text",
    [
        "algorithm,function,run,value,violation\nA,F1,1,2.5,0.1\nA,F1,2,1.5,0.3",
        "algorithm,function,run,Zielwert\nA,F1,1,2.5\nA,F1,2,1.5",
        "algorithm,Aufgabe,run,value\nA,F1,1,2.5\nA,F1,2,1.5",
        "algorithm,function,iteration,value\nA,F1,1,2.5\nA,F1,2,3.5\nA,F1,3,1.5",
        "algorithm,function,Schritt,value\nA,F1,1,2.5\nA,F1,2,1.5\nA,F1,1,3.5\nA,F1,2,0.5",
        "function,run,Heron,Zeit\nF1,1,2.5,0.1\nF1,2,1.5,0.2",
    ],
)
def test_other_columns_give_the_arguments_that_equal_their_reading(tmp_path, text):
    (tmp_path / "x.csv").write_text(text)
    check_guess(tmp_path)


def test_sheets_that_name_algorithms_are_a_guess(tmp_path):
    check_guess(workbook(tmp_path / "F1.xlsx", Heron=CURVES.tolist(), Otter=(2 * CURVES).tolist()))


def test_a_row_per_run_needs_no_guess_whatever_its_name(tmp_path):
    result = read_results(save(tmp_path / "my old_times_3.csv", [[*HEADER, "seconds"], *([*r, 0.5] for r in ROWS)]))
    assert result.sources.reading.tolist() == ["recognised"] and not result.warnings


@pytest.mark.parametrize(
    ("results", "times"),
    [
        ("heron_fmin.csv", "heron_time.csv"),
        ("Heron_F1_D10.csv", "HeronRuntime_F1_D10.csv"),
        ("Heron_F1_D10.csv", "Heron-secs_F1_D10.csv"),
        ("Heron_F1_D10.csv", "HeronStd_F1_D10.csv"),
        ("fit/Heron_F1.csv", "cpu/Otter_F1.csv"),
    ],
)
def test_timings_are_named_with_the_way_to_leave_them_out(tmp_path, results, times):
    save(tmp_path / results, [["run", "F1", "F2"], [1, 512.3, 88.1], [2, 498.7, 93.4]])
    save(tmp_path / times, [["run", "F1", "F2"], [1, 0.49, 0.51], [2, 0.47, 0.53]])
    (message,) = guesses(read_results(tmp_path))
    exclude = ast.literal_eval(re.search(r"exclude=(.*?) \(--", message)[1])
    assert read_results(tmp_path, exclude=exclude).runs.value.tolist() == [512.3, 498.7, 88.1, 93.4]


def test_a_number_that_ends_the_name_may_count_runs(tmp_path):
    for a, f, run in itertools.product(["Heron", "Otter"], [1, 2], range(1, 6)):
        metric = {"runtime": 2.1, "Min_value": f + run / 7}
        scipy.io.savemat(tmp_path / f"{a}_SOP_F{f}_M1_D30_{run}.mat", {"metric": metric})
    assert "put {run} there" in check_guess(tmp_path)
    result = read_results(tmp_path, pattern="{algorithm}_SOP_F{function}_M1_D{dim}_{run}")
    assert result.runs.groupby(["algorithm", "function"]).size().tolist() == [5] * 4


@pytest.mark.parametrize("extra", [[], ["average", "std"]])
def test_a_log_of_generations_in_a_file_that_names_its_run(tmp_path, extra):
    for run in 1, 2:
        rows = [[k, run * best, *[140.2] * len(extra)] for k, best in enumerate([91.5, 41.5, 11.5], 1)]
        save(tmp_path / f"Heron_F1_run{run}.csv", [["generation", "best", *extra], *rows])
    result = read_results(tmp_path)
    assert found(result) == {("Heron", "F1", 0): [11.5, 23]} and not result.warnings


@pytest.mark.parametrize("rows", [2, 3])
@pytest.mark.parametrize("form", ["{n}, 9, {x}", "9, {x}", "{n}, 30, 9, {x}"])
def test_a_column_of_labels_is_no_run(tmp_path, rows, form):
    lines = [form.format(n=100000 * k, x=x) for k, x in enumerate(["5.318204e+09", "4.772915e+09", "4.106337e+09"], 1)]
    (tmp_path / "Heron_f9.csv").write_text("\n".join(lines[:rows]))
    with pytest.raises(ValueError, match="Add a header"):
        read_results(tmp_path)


@pytest.mark.parametrize("point", ["[3.7, 5.6, 0.1, -9.1, -3.3, 6.4, 2.2]", "3.7,5.6,0.1,-9.1,-3.3,6.4,2.2"])
def test_a_header_is_not_dropped_when_a_point_spills_over_it(tmp_path, point):
    rows = [f"{at},{value},{point}" for at, value in [(0, 12.5), (100, 0.75), (200, 0.25)]]
    (tmp_path / "Heron.csv").write_text("\n".join(["Iteration,Fitness,Point", *rows]))
    with pytest.raises(ValueError, match="more cells than its header"):
        read_results(tmp_path)


@pytest.mark.parametrize("first", ["scenario", "weather"])
@pytest.mark.parametrize("seeds_repeat", [False, True])
def test_the_advice_on_two_columns_that_tell_rows_apart(tmp_path, first, seeds_repeat):
    cases = enumerate(itertools.product(["calm", "storm"], [1, 2], range(4)))
    rows = [["A", "F1", one, load, run if seeds_repeat else k, k + 0.5] for k, (one, load, run) in cases]
    path = save(tmp_path / "x.csv", [["algorithm", "function", first, "load", "seed", "value"], *rows])
    try:
        message = warned(read_results(path))
    except ValueError as refusal:
        message = str(refusal)
    result = read_results(path, columns=ast.literal_eval(re.search(r"columns=(.*?) \(--", message)[1]))
    assert result.runs.groupby("function").size().tolist() == [4] * 4 and not result.warnings


def test_several_patterns(tmp_path, capsys):
    matrices(tmp_path / "in", "Heron_F1_D30.txt", "Otter_D30_S1.txt")
    patterns = ["{algorithm}_D{dim}_S{function}.txt", "{algorithm}_F{function}_D{dim}.txt", "{algorithm}.txt"]
    wanted = {("Heron", "F1", 30): FINALS, ("Otter", "F1", 30): FINALS}
    assert found(read_results(tmp_path / "in", pattern=patterns)) == wanted
    assert "{algorithm}_F{function}_D{dim}.txt" in guesses(read_results(tmp_path / "in"))[0]
    command = ["report", str(tmp_path / "in"), "-o", str(tmp_path / "out")]
    assert main([*command, "--pattern", patterns[0], "--pattern", patterns[1]]) == 0
    assert "Every file was recognised" in capsys.readouterr().out
    assert main(command) == 0
    assert "Guessed, so see the warning: 1 (Otter_D30_S1.txt)" in (tmp_path / "out/index.html").read_text("utf-8")
    for bad in [], [3], "*.txt", "{variant}":
        with pytest.raises(ValueError, match="pattern|variant"):
            read_results(tmp_path / "in", pattern=bad)


def test_an_entry_without_a_dimension_is_told_of_dim(tmp_path):
    matrices(tmp_path, "Heron_F1_D30.txt", "Otter_F1.txt")
    assert "dim=30" in warned(read_results(tmp_path))
    assert list(found(read_results(tmp_path, dim=30))) == [("Heron", "F1", 30), ("Otter", "F1", 30)]


@pytest.mark.parametrize(
    "line", [" | Best of run {}: {}", "The best value in run number {}: is = {}", "run {} best {}"]
)
def test_printed_output_is_called_so_and_stops_no_folder(tmp_path, line):
    lines = [line.format(*each) for each in enumerate([18.5, 23.5, 19.5], 1)]
    path = tmp_path / "Heron_func3_dim30.txt"
    path.write_text("\n".join(["Heron | problem = 3 | size = 30 | agents = 100", "Mean: 20.5", *lines]))
    with pytest.raises(ValueError, match="It is no table.*Convert it"):
        read_results(path)
    result = read_results(matrices(tmp_path, "Otter_F3_D30.txt"))
    assert list(found(result)) == [("Otter", "F3", 30)] and "It is no table" in warned(result)


@pytest.mark.parametrize("separator", [",", "\t", "  "])
@pytest.mark.parametrize("title", ["", "Heron_F1_D30.txt", "Heron", "Results for F1"])
def test_a_title_in_the_first_cell_of_a_header(tmp_path, separator, title):
    rows = [[title, *(f"{k / 5:.1f} MaxFEs" for k in range(1, 6))]]
    rows += [[f"Run {run}", *map(str, curve)] for run, curve in enumerate(CURVES.T, 1)]
    (tmp_path / "Heron_F1_D30.txt").write_text("\n".join(map(separator.join, rows)))
    assert found(read_results(tmp_path)) == {("Heron", "F1", 30): FINALS}


def test_no_table_of_a_paper_reads_as_runs():
    tables = sorted(ROOT.glob("data/*/table_*.csv"))
    assert len(tables) > 20
    for path in tables:
        with pytest.raises(ValueError):
            read_results(path)


@pytest.mark.parametrize(
    "words", [["mean", "std", "success rate"], ["Mittel", "Streuung"], ["Mean error", "Std. Dev."]]
)
def test_rows_of_statistics_under_any_name(tmp_path, words):
    numbers = iter(np.random.default_rng(0).random((6, 2)).tolist())
    rows = [[function, word, *next(numbers)] for function in ("F1", "F2") for word in words]
    with pytest.raises(ValueError, match="summaries only"):
        read_results(save(tmp_path / "x.csv", [["function", "what", "Heron", "Otter"], *rows]))
