"""Tables and figures for print."""

import re

import matplotlib.pyplot as plt
import pandas as pd

from oblcore.experiments.files import EXPORT_TO
from oblcore.replication import export, paper_tables
from oblcore.replication.notebook import Page


def test_a_page_exports_under_its_own_names_and_saves_nothing_else(tmp_path, monkeypatch):
    monkeypatch.setenv(EXPORT_TO, str(tmp_path / "export"))
    with plt.rc_context():
        page = Page("a", quick=False, output=tmp_path)
        page.table("wins", pd.DataFrame({"share_%": [1.5e-9]}, pd.Index(["A & B"], name="rival")), caption="Wins.")
        page.figure("figure_1", plt.subplots()[0])
    assert sorted(path.name for path in tmp_path.rglob("*.*")) == ["figure_1.pdf", "wins.tex"]
    table = (tmp_path / "export/a/wins.tex").read_text()
    assert r"A \& B" in table and r"share\_\%" in table and "1.50e$-$9" in table
    figure = (tmp_path / "export/a/figure_1.pdf").read_bytes()
    assert figure.startswith(b"%PDF") and b"/Type3" not in figure


def test_a_table_too_large_for_a_page_is_split_and_loses_nothing():
    numbers = [[1000 + 20 * row + column for column in range(20)] for row in range(100)]
    table = pd.DataFrame(numbers, pd.Index([f"F{row}" for row in range(100)], name="function")).add_prefix("m")
    text = export.table_text(table, 4)
    assert sorted(map(int, re.findall(r"\b[12]\d{3}\b", text))) == list(range(1000, 3000))
    for block in text.split(r"\begin{tabular}")[1:]:
        assert block.count("\n") <= export.PAGE + 10 and "function &" in block


def test_a_papers_table_labels_our_numbers_and_the_printed_ones():
    rows = pd.MultiIndex.from_tuples([("F1", "mean")], names=["function", "statistic"])
    printed = pd.DataFrame([{"function": "F1", "statistic": "mean", "algorithm": "DE", "published": 7.0}])
    table = paper_tables.with_printed(pd.DataFrame({"DE": [3.0], "mine": [2.0]}, rows), printed)
    assert table.DE.to_dict() == {("F1", "mean", "ours"): "3", ("F1", "mean", "printed"): "7"}
    assert not re.search(r"\d", table.mine["F1", "mean", "printed"])
