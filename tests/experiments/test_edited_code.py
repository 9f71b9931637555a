"""A run is filed under the code that ran."""

import subprocess
import sys

from checkout import copy_project

from oblcore.experiments import cache
from oblcore.experiments.task import Task
from oblcore.replication.variants import ien_gwo

PROGRAM = """
import sys, pathlib, oblcore
if sys.argv[1:]:
    path = pathlib.Path("oblcore/methods/rivals/woa.py")
    path.write_text(path.read_text("utf-8").replace("2 - 2 * share", "1 - share"), "utf-8")
print(oblcore.rerun("ien_gwo", algorithms="WOA", functions="F1", runs=1, max_iter=20).runs.value.item())
"""


def test_an_edit_under_a_running_kernel_is_not_cached(tmp_path):
    copy_project(tmp_path)

    def run(*edit):
        return subprocess.run([sys.executable, "-c", PROGRAM, *edit], cwd=tmp_path, capture_output=True, text=True)

    stale = run("edit")
    assert "woa.py changed after oblcore was imported" in stale.stderr and "Restart the kernel" in stale.stderr
    assert not list(tmp_path.glob(".cache/runs/*/*"))
    restarted = run()
    assert float(restarted.stdout) != float(stale.stdout) and len(list(tmp_path.glob(".cache/runs/*/*"))) == 1


def test_variants_from_one_factory_have_their_own_keys(monkeypatch):
    def within(radius):
        def method(search):
            search.evaluate(radius * search.sample(5))

        method.__module__ = ien_gwo.__name__
        return method

    methods = {"wide": within(1.0), "narrow": within(0.001)}
    for name, method in methods.items():
        monkeypatch.setattr(ien_gwo, name, method, raising=False)
    wide, narrow, unnamed = (
        cache.key(Task("classic/F1", 2, each, {}, 1, 1, 9)) for each in [*methods.values(), within(2)]
    )
    assert wide and narrow and wide != narrow and unnamed is None
