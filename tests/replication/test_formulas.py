"""The formulas in the tables of functions are read as LaTeX, evaluated, and compared with the compiled functions."""

import math
import re

import numpy as np
import pytest

from oblcore.problems import classic
from oblcore.replication.formulas import FORMULAS, with_formulas
from oblcore.replication.paper_tables import function_table

CLOSERS = {"(": ")", "[": "]", "{": "}", r"\{": r"\}"}
OVER_AN_INDEX = {r"\sum": "sum", r"\prod": "prod", r"\max": "max"}


class Translation:
    """As much LaTeX as the formulas use, as Python. A sum reaches to the next + or -, and indices start at 1."""

    def __init__(self, latex):
        latex = re.sub(r"\\vert (\S+) \\vert", r"\\fabs(\1)", latex.replace("{}", ""))
        self.tokens = re.findall(r"\\[a-z]+|\\[{}]|\d+\.?\d*|_\{.*?\}|_\w|\S", latex) + [""]
        self.python = self.expression()
        assert self.tokens == [""]

    def take(self, *wanted):
        return self.tokens.pop(0) if self.tokens[0] in wanted else ""

    def subscript(self):
        return self.tokens.pop(0).strip("_{}") if self.tokens[0].startswith("_") else ""

    def expression(self):
        text = self.take("-") + self.term()
        while sign := self.take("+", "-", ","):
            text += sign + self.term()
        return text

    def term(self):
        text = self.factor()
        while self.tokens[0] not in ("+", "-", ",", "", *CLOSERS.values()):
            text += (self.take("/") or "*") + self.factor()
        return text

    def power(self):
        return "**" + self.atom() if self.take("^") else ""

    def factor(self):
        return self.atom() + self.power()

    def atom(self):
        token = self.tokens.pop(0)
        below = self.subscript()
        if token in CLOSERS:
            inside = self.expression()
            assert self.take(CLOSERS[token])
            return f"({inside})"
        if token in OVER_AN_INDEX and below:
            last = self.atom() if self.take("^") else below.partition(r"\le")[2] or "D"
            return f"{OVER_AN_INDEX[token]}({self.term()} for {below[0]} in range(1, {last} + 1))"
        if token == r"\frac":
            return f"({self.atom()} / {self.atom()})"
        if token.startswith("\\") and token != r"\pi" or token == "U":
            power = self.power()
            argument = self.atom()
            call = argument if argument.startswith("(") else f"({argument})"
            return token.lstrip("\\") + call + power
        if below == "ki":
            return f"{token}[k - 1][i - 1]"
        return f"{token}[{below} - 1]" if below else token.lstrip("\\")


def constants(number):
    if number == 14:
        return {"a": [(across, up) for up in range(-32, 33, 16) for across in range(-32, 33, 16)]}
    if number == 15:
        return {"a": classic.KOWALIK_A, "b": classic.KOWALIK_B}
    if number in (19, 20):
        a, p = classic.HARTMANN_3 if number == 19 else classic.HARTMANN_6
        return {"a": a, "p": p, "c": [1, 1.2, 3, 3.2]}
    return {"a": classic.WELLS[:, :4], "c": classic.WELLS[:, 4]}


def value(number, x):
    formula, _, y_i = FORMULAS[f"classic/F{number}"].partition(",$ $y_i =")
    names = vars(math) | constants(number) | {"x": x, "D": len(x), "U": lambda low, high: 0}
    if y_i:
        names["y"] = [eval(Translation(y_i.strip("$")).python, names | {"i": i + 1}) for i in range(len(x))]
    return eval(Translation(formula.replace("$", "")).python, names)


@pytest.mark.parametrize("number", range(1, 24))
def test_each_formula_gives_the_values_of_the_code(number):
    _, function, (lower, upper), minimiser = classic.FUNCTIONS[number - 1]
    dim = 5 if number <= classic.LAST_SCALABLE else len(minimiser)
    points = np.random.default_rng(number).uniform(lower, upper, (8, dim))
    points[4:] = minimiser + points[4:] / 50  # far away, a penalty would hide the other terms
    assert [value(number, x) for x in points] == pytest.approx(function(points.T.copy()), rel=1e-9)


def test_a_renamed_function_keeps_its_formula_and_other_suites_have_none():
    problems = {"F8": "classic/F12", "F1": "classic/F1", "F2": "bbob/F2"}
    table = with_formulas(function_table(problems, 10), problems)
    assert list(table.type) == ["multimodal", "unimodal", ""]
    assert list(table.formula) == [FORMULAS["classic/F12"], r"$\sum_i x_i^2$", ""]
    others = {"F2": "bbob/F2"}
    assert "formula" not in with_formulas(function_table(others, 10), others)
