"""Workers, threads, and Numba's cache."""

import os
import shutil
import signal
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from oblcore import compare, minimize, problem
from oblcore.engine.processes import _Failure, worker_count

BOX = [(-5, 5)] * 3
TWO = {"max_evals": 200, "workers": 2}


def test_repeated_noise_gets_a_warning():
    rng = np.random.default_rng(0)

    def noisy(x):
        time.sleep(0.002)
        return rng.random()

    with pytest.warns(UserWarning, match="repeat each other's noise"):
        minimize(noisy, BOX, method="random", **TWO)
    with pytest.warns(UserWarning, match="repeat each other's noise"):
        assert compare("random", [(noisy, BOX)], runs=4, **TWO).runs.value.nunique() > 1


@pytest.mark.filterwarnings("error")
def test_args_travel_once_and_workers_share_the_cores():
    class Heavy:
        sent, unused = [], np.random.default_rng(0)

        def __getstate__(self):
            self.sent.append(1)

    def threads(x, heavy):
        return -int(os.environ["OPENBLAS_NUM_THREADS"]) + 0 * np.random.random()

    result = minimize(threads, BOX, args=(Heavy(),), method="de", pop_size=10, **TWO)
    assert Heavy.sent == [1] and -result.fun == int(
        os.environ.get("OPENBLAS_NUM_THREADS", max(worker_count(-1) // 2, 1))
    )


def test_an_own_exception_crosses_from_a_worker_with_the_result(tmp_path):
    class Diverged(Exception):
        def __init__(self, code, step):
            super().__init__(f"code {code} at step {step}")
            self.code, self.lock = code, threading.Lock()

    def solver(x):
        if x[0] > 4.8:
            raise Diverged(7, 3)
        (tmp_path / str(x[0])).touch()
        return x[0]

    with pytest.raises(Diverged, match="^code 7 at step 3$") as caught:
        minimize(solver, BOX, method="random", rng=2, **TWO)
    done = [float(path.name) for path in tmp_path.iterdir()]
    assert caught.value.code == 7 and "in solver" in str(caught.value.__cause__)
    assert (caught.value.result.nfev, caught.value.result.fun) == (len(done), min(done))
    with pytest.raises(Diverged) as caught:
        compare("random", [(solver, BOX)], runs=2, rng=1, **TWO)
    assert caught.value.code == 7 and "Diverged" in caught.value.result.message


@pytest.mark.parametrize(
    "error",
    [
        FileNotFoundError(2, "gone", "a.txt"),
        KeyError("k"),
        StopIteration(3),
        UnicodeDecodeError("utf-8", b"x", 0, 1, "bad"),
        subprocess.CalledProcessError(3, "solver", output="log"),
        np.exceptions.AxisError(2, 1),
    ],
    ids=repr,
)
def test_exceptions_are_rebuilt_whole(error):
    copy = _Failure(error).error()
    assert (type(copy), str(copy), copy.args, vars(copy)) == (type(error), str(error), error.args, vars(error))


def test_workers_stop_at_max_time():
    result = minimize(lambda x: time.sleep(0.2) or 0, BOX, method="de", pop_size=5000, max_time=0.5, workers=2)
    assert 0 < result.nfev < 5000 and "max_time" in result.message


def test_ctrl_c_with_workers(tmp_path):
    program = """
import pathlib, time, oblcore
def slow(x):
    time.sleep(0.05)
    pathlib.Path(str(x[0])).touch()
    return x[0]
try:
    oblcore.minimize(slow, [(0, 1)], method="de", workers=2)
except KeyboardInterrupt as stop:
    print(stop.result.nfev)
"""
    program = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + program
    run = subprocess.Popen([sys.executable, "-c", program], cwd=tmp_path, stdout=-1, start_new_session=True)
    while len(list(tmp_path.iterdir())) < 12 and run.poll() is None:
        time.sleep(0.01)
    os.killpg(run.pid, signal.SIGINT)
    assert 0 <= -int(run.communicate()[0]) + len(list(tmp_path.iterdir())) <= 2  # at most the calls in flight


def test_threads_leave_no_trace():
    def state():
        return list(warnings.filters), [pool["num_threads"] for pool in threadpool_info()], np.random.get_state()

    def run(dim):
        return minimize(problem("classic/F1", dim), method="cma-es", max_evals=400, rng=1).fun

    with threadpool_limits(2), ThreadPoolExecutor(4) as pool:
        alone, before = run(30), state()
        assert list(pool.map(run, [30] * 11 + [300]))[:11] == [alone] * 11
        np.testing.assert_equal(state(), before)


def test_a_damaged_or_unwritable_cache_costs_only_a_compilation(tmp_path, monkeypatch):
    from oblcore.engine.compiled import kernel

    def compiled():
        source, scope = tmp_path / "code" / "mine.py", {"__name__": "__main__"}
        exec(compile(source.read_text(), source, "exec"), scope)
        return kernel(scope["double"])

    (tmp_path / "code").mkdir()
    (tmp_path / "code" / "mine.py").write_text("def double(x):\n    return 2 * x\n")
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    assert compiled()(2) == 4
    for pattern in "*.nbi", "*.nbc":
        (damaged,) = tmp_path.rglob(pattern)
        damaged.write_bytes(b"")
        assert compiled()(3) == 6 and damaged.stat().st_size

    shutil.rmtree(tmp_path / "code" / "__pycache__")
    (tmp_path / "code" / "__pycache__").touch()  # files where the folders should be: these stop even root
    for name in "HOME", "XDG_CACHE_HOME":
        monkeypatch.setenv(name, str(tmp_path / "code" / "mine.py"))
    assert compiled()(4) == 8


@pytest.mark.slow
def test_kernels_round_alike_when_just_compiled_and_when_read_from_the_cache(tmp_path):
    script = """
import numpy as np, oblcore
x = np.random.default_rng(0).uniform(-100, 100, (101, 10))
for number in range(1, 31):
    print(number, *oblcore.problem(f"cec2017/F{number}", 10).evaluate(x))
"""
    settings = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    cold, warm = (subprocess.check_output([sys.executable, "-c", script], env=settings).splitlines() for _ in range(2))
    assert len(cold) == 30 and any(tmp_path.rglob("*.nbc"))
    assert [first.split()[0] for first, second in zip(cold, warm) if first != second] == []


def test_all_cores_means_those_that_loky_may_use(monkeypatch):
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    assert worker_count(-1) == 1
