"""Our own arithmetic against exact or high-precision oracles, and the rule that runs use no other."""

import ast
import math
import re
from decimal import Decimal, localcontext
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import oblcore
from oblcore.engine import arithmetic
from oblcore.engine.arithmetic import exp, fma, log, matmul, power, qr, squared_distance
from oblcore.engine.compiled import kernel
from oblcore.engine.draws import normal
from oblcore.problems.data import conditioned, rotation, seeded
from oblcore.problems.product import Affine

PI = Decimal("3.14159265358979323846264338327950288419716939937510")


@pytest.fixture(autouse=True)
def _fifty_digits():
    with localcontext(prec=50):
        yield


def sine(angle):
    angle %= 2 * PI
    return sum((-1) ** k * angle ** (2 * k + 1) / math.factorial(2 * k + 1) for k in range(40)) if angle else angle


def worst(function, oracle, points, unit=math.ulp):
    """The largest error, by default in units in the last place."""
    exact = [oracle(Decimal(x)) for x in points]
    return max(abs(Decimal(function(x)) - y) / Decimal(unit(float(y))) for x, y in zip(points, exact))


def spread(low, high, count=400):
    return np.random.default_rng(0).uniform(low, high, count)


def test_exp_and_log_are_right_to_the_last_places():
    assert worst(exp, Decimal.exp, [*spread(-745, 709.7), *spread(-3, 3), *spread(-1e-9, 1e-9)]) < 1
    assert worst(log, Decimal.ln, [*np.exp(spread(-744, 709)), *spread(0.5, 2), *spread(1 - 1e-9, 1 + 1e-9)]) < 2


def test_special_values():
    inf, nan = math.inf, math.nan
    assert_array_equal([exp(x) for x in (0.0, 1.0, -inf, -746.0, 710.0, inf, nan)], [1, math.e, 0, 0, inf, inf, nan])
    assert_array_equal([log(x) for x in (1.0, 0.0, inf, -1.0, nan)], [0, -inf, inf, nan, nan])
    assert power(0.0, 0.5) == 0 and power(1.0, 7.0) == 1
    assert [arithmetic.tanh(x) for x in (-1e300, 0.0, 1e300)] == [-1, 0, 1]
    assert arithmetic.cos_2pi(7.0) == 1 and arithmetic.sin_pi(-3.0) == 0


def test_the_derived_functions():
    def absolute(_):
        return 2.0**-52

    assert worst(lambda x: power(x, 2.7), lambda x: x ** Decimal(2.7), spread(0.01, 100)) < 30
    assert worst(arithmetic.sin_pi, lambda t: sine(PI * t), spread(-100, 100), absolute) < 3
    assert worst(arithmetic.cos_2pi, lambda t: sine(2 * PI * t + PI / 2), spread(-100, 100), absolute) < 8
    assert worst(arithmetic.tan, lambda x: sine(x) / sine(x + PI / 2), spread(-1.5, 1.5)) < 25
    assert worst(arithmetic.tanh, lambda x: ((2 * x).exp() - 1) / ((2 * x).exp() + 1), spread(-20, 20), absolute) < 2
    assert worst(arithmetic.arctanh, lambda x: ((1 + x) / (1 - x)).ln() / 2, spread(-0.999, 0.999), absolute) < 4
    slopes = np.tan(spread(-1.57, 1.57))
    assert_allclose([arithmetic.arctan(t) for t in slopes], np.arctan(slopes), rtol=2e-15)


@kernel
def both_ways(a, b, c):
    return fma(a, b, c), a * b + c, (a + b) + c


@given(*[st.floats(-1e9, 1e9)] * 3)
def test_a_kernel_rounds_as_written(a, b, c):
    once = float(Fraction(a) * Fraction(b) + Fraction(c))
    assert both_ways(a, b, c) == (once, a * b + c, (a + b) + c) and fma(a, b, c) == once


def test_a_kernel_fuses_only_where_it_is_told_to():
    assert both_ways(0.1, 10.0, -1.0)[:2] == (2.0**-54, 0)
    assert not both_ways.targetoptions.get("fastmath")


@pytest.mark.parametrize("dim", [1, 3, 4, 5, 30])
def test_squared_distance_adds_in_its_stated_order(dim):
    a, b = np.random.default_rng(dim).normal(size=(2, 9, dim))
    for i in range(9):
        assert squared_distance(a, i, b, 2) == squared_distance.py_func(a, i, b, 2)
        assert squared_distance(a, i, b, 2) == pytest.approx(((a[i] - b[2]) ** 2).sum(), rel=1e-14)


def test_products_have_one_order_whatever_the_width_of_the_vectors():
    rng = np.random.default_rng(0)
    a, b = rng.normal(size=(7, 9)) * (rng.random((7, 9)) < 0.6), rng.normal(size=(9, 21))
    assert_allclose(matmul(a, b), a @ b, atol=1e-14)
    assert_array_equal(matmul(a, b), matmul.py_func(a, b))
    turn = Affine(a, rng.normal(size=9), rng.normal(size=7))
    assert_array_equal(turn(b), turn._unpacked(b))
    with pytest.raises(ValueError, match="a column for each row"):
        matmul(a, a)


def test_qr_gives_a_root_of_a_flat_cloud_too():
    a = np.random.default_rng(0).normal(size=(30, 6))
    a[:, 2], a[:, 4] = 0, a[:, 0] - a[:, 1]
    q, r = qr(a)
    assert_allclose(q @ r, a, atol=1e-14)
    assert_allclose(r.T @ r, a.T @ a, atol=1e-13)
    assert not np.tril(r, -1).any()


@pytest.mark.parametrize("dim", [2, 7, 100])
def test_the_rotations_are_those_of_numpys_legacy_draws_and_lapack(dim):
    q, r = np.linalg.qr(seeded("a label").standard_normal((dim, dim)))
    assert_allclose(rotation("a label", dim), q * np.sign(np.diag(r)), atol=1e-12)
    assert np.linalg.cond(conditioned("a label", dim, 30)) == pytest.approx(30)


def test_normal_numbers_are_normal_and_independent():
    drawn = normal(np.random.default_rng(0), 2, 100_000)
    assert stats.kstest(drawn.ravel(), "norm").pvalue > 0.01
    assert stats.kstest(drawn.sum(axis=0) / math.sqrt(2), "norm").pvalue > 0.01
    assert stats.binomtest(int((abs(drawn) > 3.5).sum()), drawn.size, 2 * stats.norm.sf(3.5)).pvalue > 0.01
    assert normal(np.random.default_rng(0), 3, 1).shape == (3, 1)


FROM_THE_SYSTEM = re.compile(
    r"(np|math)\.(exp|log|a?(rc)?(sin|cos|tan)|cbrt|hypot|pow|float_power|gamma|erf|geomspace|linalg|einsum|interp)"
    r"|\.(dot|matmul|cov|inner|\w*normal|uniform|standard_cauchy|exponential)$"
)


def dependent_on_the_computer(source):
    """A power is exact between whole numbers, and a kernel turns a written whole power of a number into products."""
    tree = ast.parse(source)
    kernels = [node for node in ast.walk(tree) if "kernel" in map(ast.unparse, getattr(node, "decorator_list", []))]
    compiled = {part for node in kernels for part in ast.walk(node)}

    def is_whole(node):
        if isinstance(node, ast.UnaryOp):
            return is_whole(node.operand)
        return isinstance(node, ast.Constant) and float(node.value).is_integer()

    for node in ast.walk(tree):
        operator = getattr(node, "op", None)
        if isinstance(operator, ast.Pow):
            base, exponent = (node.left, node.right) if isinstance(node, ast.BinOp) else (node.target, node.value)
            allowed = is_whole(base) and (is_whole(exponent) or isinstance(exponent, ast.Name))
            allowed |= node in compiled and isinstance(getattr(exponent, "value", None), int)
        elif isinstance(node, ast.Attribute):
            allowed = not FROM_THE_SYSTEM.search(ast.unparse(node))
        elif isinstance(node, ast.keyword):
            allowed = node.arg not in ("fastmath", "flags")
        else:
            allowed = not isinstance(operator, ast.MatMult)
        if not allowed:
            yield ast.unparse(node)


@pytest.mark.parametrize(
    "line", ["np.exp(x)", "math.log1p(x)", "x @ y", "x**2", "x **= 0.5", "rng.normal(1)", "njit(fastmath=True)"]
)
def test_the_scan_finds_planted_faults(line):
    assert list(dependent_on_the_computer(line))


def test_no_method_or_problem_calls_the_systems_maths():
    package = Path(oblcore.__file__).parent
    files = [package / name for name in ("opposition.py", "comparison/audit/runs.py", "comparison/audit/controls.py")]
    for folder in "engine", "methods", "problems", "replication/variants":
        files += (package / folder).rglob("*.py")
    files.remove(package / "engine/advice.py")  # it only warns
    found = {path.name: list(dependent_on_the_computer(path.read_text("utf-8"))) for path in files}
    assert len(found) > 50 and not {name: uses for name, uses in found.items() if uses}
