"""Each layout is written here from known numbers, and must give them back."""

import csv
import io
import pickle
import struct
import warnings
import zipfile
import zlib

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
from checkout import ROOT
from hypothesis import given, settings
from hypothesis import strategies as st

from oblcore import Problem, compare, read_results
from oblcore.comparison.readers import cells, origin, vocabulary

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
HEADER = ["algorithm", "function", "dim", "run", "value"]
ROWS = [
    [name, f"F{k}", dim, run, (1 + place) * 1234.5678 / (k * dim + run)]
    for place, name in enumerate(["my_DE_2", "Évo"])
    for k in (1, 2)
    for dim in (10, 30)
    for run in (1, 2, 3)
]


def save(path, rows, separator=",", encoding="utf-8", mark="."):
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path, "w", encoding=encoding, newline="") as file:
        text = ([str(c).replace(".", mark) if isinstance(c, float) else c for c in row] for row in rows)
        csv.writer(file, delimiter=separator).writerows(text)
    return path


def workbook(path, **sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def falling(checkpoints, runs, seed=0):
    return np.sort(np.random.default_rng(seed).lognormal(3, 2, (checkpoints, runs)), axis=0)[::-1]


def rows_of(comparison):
    return comparison.runs[HEADER].to_numpy().tolist()


def warned(comparison):
    return " ".join(comparison.warnings)


def test_a_clean_file_needs_no_argument_and_gives_no_warning(tmp_path):
    with warnings.catch_warnings(action="error"):
        result = read_results(save(tmp_path / "runs.csv", [HEADER, *ROWS]))
    assert list(result.runs) == ["function", "dim", "algorithm", "run", "value", "error", "evaluations"]
    assert rows_of(result) == ROWS and result.runs.error.isna().all()
    assert result.summary.loc[("F2 (D=30)", "Évo"), "worst"] == 2 * 1234.5678 / 61 and "F1 (D=10)" in repr(result)
    assert rows_of(read_results(tmp_path, dim=30)) == [row for row in ROWS if row[2] == 30]


@settings(max_examples=20)
@given(
    header=st.sampled_from(
        [
            HEADER,
            ["Optimizer", "Benchmark", "D", "Trial", "Best Fitness"],
            ["METHOD ", "func_id", "nDim", "run_id", "f"],
        ]
    ),
    separator=st.sampled_from(",;\t| "),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    mark=st.sampled_from(".,"),
    title=st.sampled_from([[], [["Results, 3 runs"], []], [["Date", "2024"], ["Budget", 1000]]]),
    margin=st.integers(0, 2),
    gap=st.integers(0, len(ROWS)),
    order=st.permutations(range(5)),
)
def test_a_file_as_people_save_it(tmp_path_factory, header, separator, encoding, mark, title, margin, gap, order):
    pad = [""] * margin * (separator != " ")
    rows = [pad + [row[k] for k in order] + pad for row in [header, *ROWS]]
    rows = [*title, *rows[: gap + 1], pad, *rows[gap + 1 :], [], ["Source: us"]]
    path = save(tmp_path_factory.mktemp("saved") / "x.CSV", rows, separator, encoding, mark)
    assert rows_of(read_results(path)) == ROWS


@given(st.floats(allow_nan=False), st.sampled_from(["r", ".17e", ".17E", ",f"]), st.sampled_from([".,", ",.", ", "]))
def test_numbers_in_any_style(value, form, marks):
    english = repr(value) if form == "r" else format(value, form)
    text = english.translate(str.maketrans(".,-", marks + "−"))
    assert cells.number(text, marks[0]) == float(english.replace(",", ""))


@given(
    st.lists(st.sampled_from(["DE", "L-SHADE", "j2020", "rand1bin", "FA", "v2"]), min_size=1).map("_".join),
    st.integers(1, 30),
    st.sampled_from([2, 10, 1000]),
    st.sampled_from(
        ["{}_{}_{}", "{}_F{}_D{}", "{}_f{}_{}D", "{}_F{}_{}", "{0}_D{2}_F{1}", "F{1}_D{2}_{0}", "{}_func_{}_dim_{}"]
    ),
)
def test_file_names(algorithm, function, dim, form):
    assert origin.parse(form.format(algorithm, function, dim)) == origin.Name(algorithm, f"F{function}", dim)


@settings(max_examples=60)
@given(st.lists(st.sampled_from([*HEADER, "Run1", "mean", "F1", "1", "2,5", "-inf", *',,,;\n\n\n\t "±']), max_size=30))
def test_any_text_is_read_or_refused_by_name(tmp_path_factory, pieces):
    path = tmp_path_factory.mktemp("any") / "some.csv"
    path.write_text("".join(pieces), encoding="utf-8")
    try:
        assert read_results(path).runs.value.notna().all()
    except ValueError as refusal:
        assert "some.csv" in str(refusal)


@pytest.mark.parametrize(
    ("role", "headings"),
    {
        "value": "best_fitness;Final Value;fbest;Best;objective_value;gbest;best cost;Fitness (min)",
        "error": "error_val;Best Error;final_err",
        "evaluations": "fe_used;NFE;nfev;FEs;function evaluations",
        "spread": "Std.;std_error;fitness_std;SD",
        "": "PSO;F1;Sphere;Step;GSD;Wave;OneMax;DE;SHADE",
    }.items(),
)
def test_headings(role, headings):
    assert {vocabulary.role(heading) for heading in headings.split(";")} == {role}


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    ("shape", "counted"), [((14, 51), False), ((16, 30), True), ((1000, 25), True), ((7, 7), False)]
)
def test_matrices(tmp_path, shape, counted, turned):
    values = 1e7 + falling(*shape)  # above the count of evaluations, so that its row falls too
    matrix = np.vstack([values, np.full(shape[1], 200_000)]) if counted else values
    np.savetxt(tmp_path / "L_SHADE_cnEpSin_4_20.txt", matrix.T if turned else matrix)
    result = read_results(tmp_path)
    assert rows_of(result) == [["L_SHADE_cnEpSin", "F4", 20, k + 1, value] for k, value in enumerate(values[-1])]
    assert (result.runs.evaluations == 200_000).all() if counted else result.runs.evaluations.isna().all()
    assert result.runs.error.notna().all() == (shape != (7, 7)) and "holds=" in warned(result)
    assert read_results(tmp_path, holds="values", f_opt=400).runs.error.tolist() == list(values[-1] - 400)


def test_a_matrix_that_may_lie_either_way(tmp_path):
    values = np.random.default_rng(0).random((4, 6))
    for name, matrix in {"A_1_10": values, "B_1_10": np.zeros((4, 6)), "C_1_10": falling(20, 1)}.items():
        np.savetxt(tmp_path / f"{name}.txt", matrix)
        with pytest.raises(ValueError, match="runs_in="):
            read_results(tmp_path / f"{name}.txt")
    assert read_results(tmp_path / "A_1_10.txt", runs_in="rows").runs.value.tolist() == list(values[:, -1])
    assert read_results(tmp_path / "A_1_10.txt", runs_in="columns").runs.value.tolist() == list(values[-1])
    finals = read_results((tmp_path / "A_1_10.txt").rename(tmp_path / "A.txt"), runs_in="columns").runs
    assert finals.query("function == 'F2'").value.tolist() == list(values[1])


@pytest.mark.parametrize(("separator", "mark"), [(" ", ","), (";", ","), (",", "."), ("\t", ".")])
@pytest.mark.parametrize("runs", [1, 2, 5])
def test_bare_numbers_under_a_title(tmp_path, separator, mark, runs):
    values = falling(4, runs) if runs > 1 else np.array([[2.5], [1.25], [7.75]])
    path = save(tmp_path / "A_1_10.txt", [["Results"], *values.tolist()], separator, mark=mark)
    assert read_results(path).runs.value.tolist() == list(values[-1] if runs > 1 else values[:, 0])


def test_curves_in_four_layouts(tmp_path):
    values, at = falling(6, 3), [100, 200, 400, 800, 1600, 3200]
    per_checkpoint = [["C", 1, run, at[k], values[k, run].item()] for k in range(6) for run in range(3)]
    save(tmp_path / "A_1_2.csv", [["NFE", "Run1", "Run2", "Run3"], *np.column_stack([at, values]).tolist()])
    save(tmp_path / "B_1_2.txt", np.column_stack([at, values]).tolist(), " ")
    save(tmp_path / "c_D2.csv", [["alg", "func", "seed", "evals", "best"], *per_checkpoint])
    save(tmp_path / "D_F1_D2.csv", [["run", *(f"FE{n}" for n in at)], *([k, *values[:, k].tolist()] for k in range(3))])
    result = read_results(tmp_path)
    assert result.runs.value.tolist() == list(values[-1]) * 4 and set(result.runs.algorithm) == set("ABCD")
    (ax,) = result.plot_convergence().axes
    ends = [(line.get_xdata()[-1], *line.get_ydata()[[0, -1]]) for line in ax.lines]
    assert ends == [(3200, *np.median(values, axis=1)[[0, -1]])] * 4 and ax.get_xlabel() == "evaluations"


def test_folders_name_what_files_do_not(tmp_path):
    for name in "My_A/D10/F3.txt", "My_A/30D/F3.txt", "cec_D50/B_F3.txt":
        save(tmp_path / name, [[2.5], [3.5]])
    found = read_results(tmp_path).runs.query("run == 1")[HEADER[:3]].to_numpy().tolist()
    assert found == [["My_A", "F3", 30], ["My_A", "F3", 10], ["B", "F3", 50]]


def test_a_commented_header_and_two_columns_for_the_function(tmp_path):
    (tmp_path / "A.txt").write_text("# Results D 10\n# suite function run error\ncec2017 1 1 2.5\ncec2022 1 1 3.5\n")
    assert read_results(tmp_path).summary["best"].to_dict() == {("cec2017 F1", "A"): 2.5, ("cec2022 F1", "A"): 3.5}


def test_evolopy(tmp_path):
    values, steps = falling(5, 4), [f"Iter{k}" for k in range(1, 6)]
    rows = [["AB"[k // 2], "F5", 0.4, str(np.arange(30) / 7), *values[:, k].tolist()] for k in range(4)]
    save(tmp_path / "experiment_details.csv", [["Optimizer", "objfname", "ExecutionTime", "Individual", *steps], *rows])
    means = [row[:3] + row[4:] for row in rows[::2]]
    save(tmp_path / "experiment.csv", [["Optimizer", "objfname", "ExecutionTime", *steps], *means])
    result = read_results(tmp_path)
    assert rows_of(result) == [["AB"[k // 2], "F5", 30, k % 2 + 1, values[-1, k]] for k in range(4)]
    assert "experiment.csv: Left out. It holds summaries" in warned(result)


def test_mealpy_gives_each_run_once(tmp_path):
    curves = {"beam": falling(5, 3), "spring": falling(5, 3, seed=1)}
    finals = np.transpose([each[-1] for each in curves.values()]).tolist()
    save(tmp_path / "best_fit/My_GWO_best_fit.csv", [list(curves), *finals])
    for name, each in curves.items():
        save(
            tmp_path / f"convergence/My_GWO/{name}_convergence.csv", [["trial_1", "trial_2", "trial_3"], *each.tolist()]
        )
    for result in read_results(tmp_path / "best_fit"), read_results(tmp_path):
        assert result.runs.value.tolist() == list(np.ravel(finals, "F")) and set(result.runs.algorithm) == {"My_GWO"}
    assert [ax.get_title() for ax in result.plot_convergence().axes] == list(curves)


def test_wide_tables(tmp_path):
    body = [[1, 0.5, 7.5], [2, "n/a", 6.5], [3, 0.25, 9.5], ["Mean", 0.375, 7.8]]
    path = save(tmp_path / "x.csv", [["Run", "Aa", "Bb"], *body])
    with pytest.raises(ValueError, match="across="):
        read_results(path)
    for across in "functions", "algorithms":
        result = read_results(path, across=across)
        assert result.runs.groupby(across[:-1]).value.sum().to_dict() == {"Aa": 0.75, "Bb": 23.5}
    assert "1 of 6 runs have no result" in warned(result) and "Aa on x has 2" in warned(result)
    for header in ["Run1", "Run2", "Run3", "Std"], [1, 2, 3]:
        rows = [["Function", *header], ["F1", 1.5, 3.5, 2.5, 1.0][: len(header) + 1], ["F2", 4.5, 6.5, 5.5]]
        assert read_results(save(path, rows)).runs.groupby("function").value.sum().to_dict() == {"F1": 7.5, "F2": 16.5}
    pd.DataFrame(falling(5, 4)).to_csv(path)
    assert read_results(path).runs.value.tolist() == list(falling(5, 4)[-1])


def test_workbooks(tmp_path):
    stored = [["Table 1"], [], [None, *HEADER], *([None, *row] for row in ROWS)]
    found = read_results(workbook(tmp_path / "a.xlsx", notes=[["see there"]], runs=stored)).runs
    assert found.value.tolist() == pytest.approx([row[-1] for row in ROWS], rel=1e-15)
    sheets = {
        f"F{k}": [[name, run, 900, 800, k * 100 + run] for name in ("A_b", "C") for run in (1, 2)] for k in (1, 3)
    }
    overall = [["F", "Algrithm", "max", "min", "mean", "std"], ["F1", "C", 1, 1, 1, 0]]
    result = read_results(workbook(tmp_path / "b.xlsx", overall=overall, **sheets), suite="cec2014", holds="values")
    assert result.runs.error.tolist() == [1, 2] * 4 and result.runs.function.iloc[-1] == "cec2014/F3"
    merged = [["algorithm", "run", "error"], ["A", 1, 1.234], [None, 2, "2,5"], ["B", 1, 3], [None, 2, 4]]
    runs = read_results(workbook(tmp_path / "c.xlsx", Sphere=merged)).runs
    assert (runs.error.tolist(), "".join(runs.algorithm), set(runs.function)) == (
        [1.234, 2.5, 3, 4],
        "AABB",
        {"Sphere"},
    )


def test_matlab(tmp_path):
    path, values = tmp_path / "A_GSK_Problem#7_problem_size#10.mat", [3.5, 1.5, 2.5]
    scipy.io.savemat(path, {"outcome": values, "runs": 3, "name": "x"}, do_compression=True)
    assert rows_of(read_results(path)) == [["A_GSK", "F7", 10, k + 1, value] for k, value in enumerate(values)]
    scipy.io.savemat(path, {"times": values, "results": {"errors": falling(5, 3).T}})
    with pytest.raises(ValueError, match=r"times, results\.errors.*variable="):
        read_results(path)
    assert read_results(path, variable="results.errors").runs.error.tolist() == list(falling(5, 3)[-1])


def test_our_own_runs_keep_experiments_and_dimensions_apart():
    stored = pd.read_csv(ROOT / "data/code/runs.csv", dtype={"value": str, "error": str})
    stored[["value", "error"]] = stored[["value", "error"]].map(float)  # to the last digit, in any pandas
    result = read_results(ROOT / "data/code")
    assert result.runs.drop(columns="function").equals(stored.drop(columns=["function", "experiment"]))
    assert len(result.summary) == stored.groupby(["experiment", "function", "dim", "algorithm"]).ngroups
    main = stored.query("experiment == 'main'").drop(columns="experiment").reset_index(drop=True)
    assert read_results(ROOT / "data/code/runs.csv", experiment="main").runs.equals(main)


def test_what_a_reviewer_would_catch(tmp_path):
    def caught(**samples):
        rows = [[name, "F1", k, x] for name, values in samples.items() for k, x in enumerate(values)]
        with warnings.catch_warnings(record=True, action="always") as seen:
            read_results(save(tmp_path / "x.csv", [["algorithm", "function", "run", "value"], *rows]), suite="cec2014")
        return " ".join(str(each.message) for each in seen)

    assert caught(A=[100, 100, 100], B=[101, 102, 103]) == ""
    assert "identical for A on cec2014/F1." in caught(A=[107, 107, 107], B=[101, 102, 103])
    assert "identical runs: A and B" in caught(A=[101, 102, 103], B=[103, 102, 101])
    assert "B on cec2014/F1 has 2" in caught(A=[101, 102, 103], B=[104, 105])
    assert "1 runs end below the known minimum, by up to 95" in caught(A=[5, 102])
    assert "hardly differ: PSO, pso" in caught(PSO=[101, 102], pso=[103, 104])


def test_duplicates_count_once_and_batches_are_pooled(tmp_path):
    twice = read_results(save(tmp_path / "x.csv", [HEADER, *ROWS, HEADER, *ROWS[:2]]))
    assert rows_of(twice) == ROWS and "Duplicate" in warned(twice)
    pooled = read_results(save(tmp_path / "a/A_1_2.txt", [[0], [2.5]]), save(tmp_path / "b/A_1_2.txt", [[0], [1.5]]))
    assert (pooled.runs.value.tolist(), pooled.runs.run.tolist()) == ([0, 2.5, 0, 1.5], [1, 2, 3, 4])
    assert "pooled" in warned(pooled)


def test_joining_with_runs_made_here(tmp_path):
    def flat(search):
        search.evaluate(search.sample(1))

    here = compare(flat, {"F1": Problem(lambda x: 100 + x[0], [(0, 1)] * 2, f_opt=100)}, runs=4, max_evals=1, rng=1)
    path = save(tmp_path / "A_1_2.txt", [[102.5], [104.5], [103.5], [105.5]])
    with pytest.raises(ValueError, match="values or errors.*holds="):
        here.join(read_results(path))
    joined = here.join(read_results(path, holds="values"))
    assert joined.runs.error.tolist()[4:] == [2.5, 4.5, 3.5, 5.5] and joined.tests.outcome.tolist() == ["win"]
    assert read_results(path, holds="errors").join(here).summary.loc[("F1", "A"), "best"] == 102.5
    assert joined.best_point("F1", "flat")[0] == pytest.approx(here.runs.error.min())
    with pytest.raises(ValueError, match="read from files"):
        joined.best_point("F1", "A")
    with pytest.raises(ValueError, match="Both sides"):
        joined.join(here)
    with pytest.raises(ValueError, match="share no problem.*suite="):
        here.join(read_results(path, function="other"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fid,A,B\n1,1e-3 ± 2e-3,4 ± 1\n2,1 ± 2,3 ± 4", "summaries only"),
        ("Func.,Best,Worst,Mean,Std\n1,0,2,1,1,\n2,0,2,1,1,", "summaries only"),
        ("F,,A,B\nF1,Ave,1,2\n,Std,1,2\nF2,Ave,1,2\n,Std,1,2", "summaries only"),
        ("function,A,B\nF1,1.5,2\nF2,3,4", "summaries only"),
        ("iteration,A,B\n1,3.5,4\n2,1.5,2", "summaries only"),
        ("run;value\n1;1,234\n2;5,678", "decimal="),
        ("run,value\n1,2.5\n2,about 3", "Row 3, column 'value': 'about 3'"),
        ("run,value\n1,2.5\n1,3.5", "Run 1 .* twice"),
        ("algorithm,function,run,p,q\nA,F1,1,2,3", "'p', 'q'.*columns="),
        ("run,cost,score\n1,2,3", "'cost', 'score'.*columns="),
        ("algorithm,run,value\nA,1,2\n,2,3\nA,3,1", "Row 3 names no algorithm"),
        ('run,value\n1,"2\n2,3', "quotation mark"),
        ("A,F1,30,1,0.5\nA,F1,30,2,0.7", "add a header"),
        ("run,value\n1,\n2,nan", "No run has a result"),
        ("Best,Mean\n1,2", "summaries only"),
        ("run,value\n1,1,5\n2,2,5", "more cells than its header"),
        ("Results of run\n9.5 8.5 9.7\n4.5 5.5 6.5", "fractions"),
        ("100 7.5\n200 5.5\n300 3.5", "runs_in="),
        ("", "empty"),
    ],
)
def test_refusals(tmp_path, text, message):
    (tmp_path / "x.csv").write_text(text, encoding="utf-8")
    with pytest.raises(ValueError, match=f"x.csv: .*{message}"):
        read_results(tmp_path / "x.csv")


def test_arguments_settle_what_is_ambiguous(tmp_path):
    path = save(tmp_path / "x.csv", [["算法", "run", "p", "q"], ["灰狼", 1, "1,234", 7]], ";", "gbk")
    for decimal, value in (",", 1.234), (".", 1234):
        runs = read_results(path, decimal=decimal, encoding="gbk", columns={"algorithm": "算法", "error": "P"}).runs
        assert (runs.algorithm[0], runs.error[0]) == ("灰狼", value)
    for bad in {"holds": "eror"}, {"suite": "cec2013"}, {"encoding": "x"}, {"dim": 0}, {"columns": {"valu": "p"}}:
        with pytest.raises(ValueError, match="Unknown|must be"):
            read_results(path, **bad)
    with pytest.raises(ValueError, match="No table has a column 'Zielwert'"):
        read_results(save(path, [HEADER, *ROWS]), columns={"value": "Zielwert"})


def test_files_past_the_limits_or_unsound(tmp_path):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        packed.writestr("xl/workbook.xml", b" " * 30_000_000)
    packer = zlib.compressobj()
    block = packer.compress(bytes(1_000_000)) + packer.flush(zlib.Z_FULL_FLUSH)
    stream = block + block[2:] * 4000
    head = b"MATLAB 5.0".ljust(124) + b"\0\1IM"
    for name, (content, message) in {
        "a.xlsx": (archive.getvalue(), "limit"),
        "b.mat": (head + struct.pack("<2I", 15, len(stream)) + stream, "limit"),
        "c.csv": (b"1," * 100_001, "limit"),
        "d.csv": (b"1.5,2.5\n" * 1000 + b"1," * 50_000, "limit"),
        "e.csv": (pickle.dumps(pd.DataFrame(ROWS)), "pickle"),
        "f.xlsx": (archive.getvalue()[:99], "no sound workbook"),
        "g.mat": (head + b"\x0f\0\0\0\4\0\0\0junk", "no sound .mat"),
        "h.mat": (b"MATLAB 7.3 MAT-file", "-v7"),
    }.items():
        (tmp_path / name).write_bytes(content)
        with pytest.raises(ValueError, match=f"{name}: .*{message}"):
            read_results(tmp_path / name)
