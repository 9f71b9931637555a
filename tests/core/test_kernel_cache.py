"""Numba's disk cache must never hand back code other than the source's."""

import importlib.util
import sys
from contextlib import suppress

import pytest
from numba.core.caching import IndexDataCacheFile

SOURCE = """
from oblcore.engine.compiled import kernel

@kernel
def scaled(x):
    return {factor} * x
"""


@pytest.mark.parametrize("failure", [OSError("No space left on device"), KeyboardInterrupt()])
def test_a_failed_save_does_not_bring_old_code_back(tmp_path, monkeypatch, failure):
    path = tmp_path / "edited.py"
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def imported_anew():
        spec = importlib.util.spec_from_file_location("edited", path)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "edited", module)
        spec.loader.exec_module(module)
        return module.scaled

    def fail(*arguments):
        raise failure

    path.write_text(SOURCE.format(factor="2.0"))
    assert imported_anew()(1.0) == 2

    path.write_text(SOURCE.format(factor="3.00"))
    with monkeypatch.context() as disk, suppress(KeyboardInterrupt):
        disk.setattr(IndexDataCacheFile, "_save_data", fail)  # the index is written, and the machine code is not
        assert imported_anew()(1.0) == 3
    assert imported_anew()(1.0) == 3

    mended = imported_anew()
    assert mended(1.0) == 3
    assert mended.stats.cache_hits
