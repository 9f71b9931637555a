"""A log of COCO or IOHprofiler agrees with its index, or says how it does not."""

import json
import subprocess
import sys

import ioh
import numpy as np
import pytest
from test_readers import warned
from test_readings import CURVES, FINALS, found

from oblcore import read_results

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
HEAD = "% f evaluations\n"
TWO_RUNS = f"{HEAD}1 0 55.0\n900 0 0.002\n{HEAD}1 0 61.0\n900 0 0.004\n"
TWO_ENDED = "data_f1/f1.dat, 1:900|2.0e-03, 2:900|4.0e-03"


def test_iohprofiler(tmp_path):
    rng, wanted = np.random.default_rng(0), {}
    for name, triggers in ("Heron", [ioh.logger.trigger.ON_IMPROVEMENT]), ("Otter", [ioh.logger.trigger.ALWAYS]):
        logger = ioh.logger.Analyzer(triggers, root=str(tmp_path), folder_name=f"log{len(wanted)}", algorithm_name=name)
        for dim in 2, 5:
            (function := ioh.get_problem(3, 1, dim)).attach_logger(logger)
            for _ in range(3):
                best = min(function(x) for x in rng.uniform(-5, 5, (50, dim)))
                wanted.setdefault((name, "F3", dim), []).append(best - function.optimum.y)
                function.reset()
        logger.close()
    result = read_results(tmp_path, holds="errors")
    assert found(result) == wanted and not result.warnings and set(result.runs.evaluations) == {50}
    assert len(result.plot_convergence().axes[0].lines) == 2
    assert len(read_results(next(tmp_path.glob("log0/*.json"))).runs) == 6


def test_coco(tmp_path):
    head = "% f evaluations | g evaluations | best noise-free fitness - Fopt (7.9e+01) + sum g_i+ | measured fitness\n"
    (tmp_path / "data_f3").mkdir()
    for suffix, rows in ("dat", 4), ("tdat", 5):
        runs = ("".join(f"{10**k} 0 {x:+.15e} {x + 79}\n" for k, x in enumerate(run[:rows])) for run in CURVES.T)
        (tmp_path / f"data_f3/exp_f3_DIM2.{suffix}").write_text(head + head.join(runs))
    with pytest.raises(ValueError, match=r"\.info or \.json"):
        read_results(tmp_path)
    ended = ", ".join(f"{run}:10000|{final:.1e}" for run, final in enumerate(FINALS, 1))
    (tmp_path / "exp_f3.info").write_text(f"funcId = 3, DIM = 2, algId = 'A, B'\n% \ndata_f3\\exp_f3_DIM2.dat, {ended}")
    result = read_results(tmp_path)
    assert found(result) == {("A, B", "F3", 2): FINALS} and result.runs.error.notna().all() and not result.warnings


def coco(folder, line, **logs):
    (folder / "data_f1").mkdir()
    (folder / "exp.info").write_text(f"suite = 'bbob', funcId = 1, DIM = 2, algId = 'Heron'\n%\n{line}")
    for name, text in logs.items():
        (folder / f"data_f1/{name}.dat").write_text(text)
    return folder


@pytest.mark.parametrize(
    ("line", "log", "message"),
    [
        (TWO_ENDED + ", 3", TWO_RUNS + HEAD + "1 0 72.0", "1 run is left out as unfinished"),
        (TWO_ENDED, TWO_RUNS + HEAD + "1 0 72.0\n20 0", "1 run is left out as unfinished"),
        (TWO_ENDED, TWO_RUNS.removesuffix("900 0 0.004\n"), "disagrees with its index"),
        (TWO_ENDED, TWO_RUNS.replace("900 0 0.004\n", "\0" * 40), "disagrees with its index"),
        (TWO_ENDED, TWO_RUNS[:-2], "disagrees with its index"),
        (TWO_ENDED, TWO_RUNS[: TWO_RUNS.rindex("%")], "disagrees with its index"),
    ],
)
def test_a_coco_log_that_was_cut_short(tmp_path, line, log, message):
    result = read_results(coco(tmp_path, line, f1=log))
    assert result.runs.error.tolist() == [0.002, 0.004] and message in warned(result)


def test_a_coco_entry_with_several_files(tmp_path):
    line = "data_f1\\a.dat, 1:50|1.0e-001, data_f1\\b.dat, 2:50|2.0e-001"
    coco(tmp_path, line, a=HEAD + "50 0 0.1\n", b=HEAD + "50 0 0.2\n")
    for path in tmp_path, tmp_path / "exp.info":
        assert read_results(path).runs.error.tolist() == [0.1, 0.2]


def test_a_line_before_the_best_of_the_index_does_not_beat_it(tmp_path):
    (tmp_path / "data_f23").mkdir()
    (tmp_path / "data_f23/f23.dat").write_text("evaluations raw_y\n1 9.5\n40 1.25\n90 1.75\n100 7.0")
    runs = [{"evals": 100, "best": {"evals": 90, "y": 1.75}}]
    scenarios = [{"dimension": 5, "path": "data_f23/f23.dat", "runs": runs}]
    index = {"function_id": 23, "algorithm": {"name": "Heron"}, "scenarios": scenarios}
    (tmp_path / "IOHprofiler_f23.json").write_text(json.dumps(index))
    result = read_results(tmp_path)
    assert result.runs.value.tolist() == [1.75]
    assert "disagrees with its index" in warned(result) and "ioh logs errors" in warned(result)


def logged(folder, function, triggers, *runs):
    """The best value of each run, which is a list of points."""
    logger = ioh.logger.Analyzer(triggers, root=str(folder), algorithm_name="Heron")
    function.attach_logger(logger)
    bests = []
    for points in runs:
        for x in points:
            function(x)
        bests.append(function.state.current_best.y)
        function.reset()
    logger.close()
    return bests


def test_another_trigger_and_a_run_without_a_logged_improvement(tmp_path):
    sphere = ioh.get_problem(1, 1, 2)

    def at(*distances):
        return [sphere.optimum.x + [distance, 0] for distance in distances]

    triggers = [ioh.logger.trigger.Each(2)]
    logged(tmp_path, sphere, triggers, at(0.1, 0.5, 0.6, 0.7), at(0.9, 0.8, 0.2, 0.3), at(0.9, 0.8, 0.7, 0.6))
    result = read_results(tmp_path, holds="errors")
    assert result.runs.error.tolist() == pytest.approx([0.5**2, 0.3**2, 0.6**2])
    assert "no improvement was logged" in warned(result) and "logger missed" in warned(result)
    assert "unfinished" not in warned(result)


def test_a_killed_run_of_ioh_is_left_out(tmp_path):
    program = """if True:
        import os, sys, ioh, numpy as np
        triggers = [ioh.logger.trigger.ALWAYS]
        logger = ioh.logger.Analyzer(triggers, root=sys.argv[1], algorithm_name="Heron")
        sphere = ioh.get_problem(1, 1, 2)
        sphere.attach_logger(logger)
        for run, budget in enumerate([2000, 2000, 1500]):
            if run:
                sphere.reset()
            points = np.random.default_rng(run).uniform(-5, 5, (budget, 2))
            print(min(map(sphere, points)) - sphere.optimum.y, flush=True)
        os._exit(0)"""
    printed = subprocess.run([sys.executable, "-c", program, tmp_path], capture_output=True, text=True, check=True)
    result = read_results(tmp_path, holds="errors")
    assert result.runs.error.tolist() == pytest.approx([float(each) for each in printed.stdout.split()[:2]])
    assert "1 run is left out as unfinished" in warned(result)


def test_what_ioh_maximises(tmp_path):
    rng = np.random.default_rng(0)
    triggers = [ioh.logger.trigger.ON_IMPROVEMENT]
    peaks = ioh.get_problem(1104, 1, 2, ioh.ProblemClass.CEC2013)
    (best,) = logged(tmp_path / "peaks", peaks, triggers, rng.uniform(-6, 6, (200, 2)))
    assert read_results(tmp_path / "peaks").runs.value.tolist() == pytest.approx([peaks.optimum.y - best])
    ones = ioh.get_problem(1, 1, 16, ioh.ProblemClass.PBO)
    (best,) = logged(tmp_path / "ones", ones, triggers, rng.integers(0, 2, (50, 16)))
    assert read_results(tmp_path / "ones").runs.value.tolist() == [-best]


def test_iohs_cec2022_takes_our_labels(tmp_path):
    zakharov = ioh.get_problem(1001, 1, 10, ioh.ProblemClass.CEC2022)
    logged(tmp_path, zakharov, [ioh.logger.trigger.ON_IMPROVEMENT], np.eye(10))
    assert read_results(tmp_path, suite="cec2022", holds="errors").runs.function.tolist() == ["cec2022/F1"]
