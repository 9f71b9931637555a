"""The formulas of the classic 23 functions, as `problems/classic.py` computes them, for the tables of functions."""

from collections.abc import Mapping

import pandas as pd

from ..problems.classic import LAST_SCALABLE

LAST_UNIMODAL = 7

# Each formula comes in pieces, so that a narrow column can break it between them. The LaTeX needs no package, and has
# no bar and no `<`, which Markdown would take for the end of a cell or the start of a tag.
_PIECES = {
    1: [r"\sum_i x_i^2"],
    2: [r"\sum_i \vert x_i \vert + \prod_i \vert x_i \vert"],
    3: [r"\sum_i (\sum_{j \le i} x_j)^2"],
    4: [r"\max_i \vert x_i \vert"],
    5: [r"\sum_{i=1}^{D-1} [100 (x_{i+1} - x_i^2)^2", r"{} + (x_i - 1)^2]"],
    6: [r"\sum_i (x_i + 0.5)^2"],
    7: [r"\sum_i i x_i^4 + U(0, 1)"],
    8: [r"-\sum_i x_i \sin \sqrt{\vert x_i \vert}"],
    9: [r"\sum_i [x_i^2 - 10 \cos(2 \pi x_i) + 10]"],
    10: [r"-20 \exp(-0.2 \sqrt{\sum_i x_i^2 / D})", r"{} - \exp(\sum_i \cos(2 \pi x_i) / D)", r"{} + 20 + e"],
    11: [r"\sum_i x_i^2 / 4000", r"{} - \prod_i \cos(x_i / \sqrt{i}) + 1"],
    12: [
        r"(\pi / D) \{10 \sin^2(\pi y_1) + (y_D - 1)^2",
        r"{} + \sum_{i=1}^{D-1} (y_i - 1)^2",
        r"[1 + 10 \sin^2(\pi y_{i+1})]\}",
        r"{} + 100 \sum_i \max(\vert x_i \vert - 10, 0)^4,",
        r"y_i = 1 + (x_i + 1) / 4",
    ],
    13: [
        r"0.1 \{\sin^2(3 \pi x_1)",
        r"{} + \sum_{i=1}^{D-1} (x_i - 1)^2",
        r"[1 + \sin^2(3 \pi x_{i+1})]",
        r"{} + (x_D - 1)^2 [1 + \sin^2(2 \pi x_D)]\}",
        r"{} + 100 \sum_i \max(\vert x_i \vert - 5, 0)^4",
    ],
    14: [r"[1 / 500 + \sum_{k=1}^{25}", r"(k + \sum_i (x_i - a_{ki})^6)^{-1}]^{-1}"],
    15: [r"\sum_{k=1}^{11} [a_k - x_1 (b_k^2 + b_k x_2)", r"{} / (b_k^2 + b_k x_3 + x_4)]^2"],
    16: [r"4 x_1^2 - 2.1 x_1^4 + x_1^6 / 3", r"{} + x_1 x_2 - 4 x_2^2 + 4 x_2^4"],
    17: [
        r"(x_2 - \frac{5.1}{4 \pi^2} x_1^2 + \frac{5}{\pi} x_1 - 6)^2",
        r"{} + 10 (1 - \frac{1}{8 \pi}) \cos x_1 + 10",
    ],
    18: [
        r"[1 + (x_1 + x_2 + 1)^2",
        r"(19 - 14 x_1 + 3 x_1^2",
        r"{} - 14 x_2 + 6 x_1 x_2 + 3 x_2^2)]",
        r"[30 + (2 x_1 - 3 x_2)^2",
        r"(18 - 32 x_1 + 12 x_1^2",
        r"{} + 48 x_2 - 36 x_1 x_2 + 27 x_2^2)]",
    ],
    19: [r"-\sum_{k=1}^4 c_k", r"\exp(-\sum_i a_{ki} (x_i - p_{ki})^2)"],
    20: [r"-\sum_{k=1}^4 c_k", r"\exp(-\sum_i a_{ki} (x_i - p_{ki})^2)"],
    21: [r"-\sum_{k=1}^5 [c_k + \sum_i (x_i - a_{ki})^2]^{-1}"],
    22: [r"-\sum_{k=1}^7 [c_k + \sum_i (x_i - a_{ki})^2]^{-1}"],
    23: [r"-\sum_{k=1}^{10} [c_k + \sum_i (x_i - a_{ki})^2]^{-1}"],
}
FORMULAS = {f"classic/F{number}": " ".join(f"${piece}$" for piece in pieces) for number, pieces in _PIECES.items()}
KEY = r"""The index $i$ runs over the $D$ variables, and $U(0, 1)$ is uniform noise. The constants $a$, $b$, $c$ and $p$
are Yao, Liu and Lin's (1999), as `oblcore/problems/classic.py` lists them."""


def _type(number: int) -> str:
    """The three groups into which the papers divide the suite."""
    if number <= LAST_UNIMODAL:
        return "unimodal"
    if number <= LAST_SCALABLE:
        return "multimodal"
    return "multimodal, fixed dimension"


TYPES = {f"classic/F{number}": _type(number) for number in _PIECES}


def with_formulas(table: pd.DataFrame, problems: Mapping[str, str]) -> pd.DataFrame:
    """A `function_table` with the columns `type` and `formula` at its end. `KEY` explains the letters.

    `problems` is what the table was made from, so a renamed function gets its own formula. The cells of other suites'
    functions are empty, and a table with no classic function gains no column.
    """
    names = [problems[label] for label in table.index]
    if not any(name in FORMULAS for name in names):
        return table
    types = [TYPES.get(name, "") for name in names]
    formulas = [FORMULAS.get(name, "") for name in names]
    return table.assign(type=types, formula=formulas)
