"""No name among a notebook's parameters is ignored in silence."""

import ast

import jupytext
import pytest
from checkout import ROOT

from oblcore.experiments.own import Changes
from oblcore.replication import notebook, parameters
from oblcore.replication.report import Report

CELL = "runs = None\nquick = False\noutput = None\n"


def after(monkeypatch, *cells):
    monkeypatch.setattr(parameters, "_cells_so_far", lambda: list(cells))


@pytest.mark.parametrize(
    "cells", [[f"{CELL}jump_rate = 0.1"], [CELL, "# Parameters\njump_rate = 0.1"]], ids=["typed", "papermill"]
)
def test_a_stranger_is_refused_with_the_remedy(monkeypatch, cells):
    after(monkeypatch, *cells)
    with pytest.raises(ValueError, match=r"'jump_rate'.*options = \{'jump_rate'"):
        Report.from_parameters("de_pob", {})


def test_a_name_that_the_cell_itself_uses_is_no_stranger(monkeypatch):
    after(monkeypatch, f"{CELL}n = 3\nruns = 2 * n")
    assert parameters.strangers(["runs", "quick", "output"]) == ([], [])


def test_a_released_notebook_with_a_name_of_its_own_still_runs_and_is_told(monkeypatch):
    after(monkeypatch, f"{CELL}dim = 30")
    monkeypatch.setattr(notebook, "say", (said := []).append)
    notebook.refuse_unknown_parameters(["runs", "quick", "output"])
    assert "No parameter of this notebook:** dim" in said[0]


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/src/0[1-5]_*.py")), ids=lambda path: path.stem)
def test_an_article_offers_every_argument_of_rerun_and_reuses_none(path):
    """A later cell that assigned `dim` would start an experiment when the reader runs the set-up again."""
    assigned = {True: set(), False: set()}
    for cell in [each for each in jupytext.read(path).cells if each.cell_type == "code"]:
        outermost = [each for each in ast.parse(cell.source).body if not isinstance(each, ast.FunctionDef)]
        targets = [node for each in outermost for node in ast.walk(each) if isinstance(node, ast.Assign | ast.For)]
        targets = [each for node in targets for each in getattr(node, "targets", None) or [node.target]]
        names = [node for each in targets for node in ast.walk(each) if isinstance(node, ast.Name)]
        is_parameters = "parameters" in cell.metadata.get("tags", [])
        assigned[is_parameters] |= {each.id for each in names if isinstance(each.ctx, ast.Store)}
    assert assigned[True] == {*Changes.model_fields, "quick", "output", "workers"}
    assert not assigned[True] & assigned[False]
