"""Equal formulas are found equal, and plain evaluation never contradicts a verdict."""

from fractions import Fraction
from itertools import pairwise
from math import isclose
from random import Random

import pytest

import mpfoconv
from mpfoconv.syntax.infix import parse_expression
from mpfoconv.system.evaluation import evaluate
from tests.diff.comparing import plain, told, yaml

SHAPES = ["({} + {})", "({} - {})", "({} * {})", "({} / {})", "({})^2", "(-{})", "abs({})",
          "floor({})", "max({}, {})", "sin({})", "sqrt(abs({}))", "({} if {} > {} else {})",
          "({} if {} <= {} else {})", "({} if not {} == {} or {} < {} else {})",
          "({} > {})"]  # fmt: skip


def model(right, unit="dimensionless"):
    variables = f"{{a: {unit}, b: {unit}, c: 2, y: {unit}}}"
    return yaml(f"components: {{m: {{variables: {variables}, equations: ['y = {right}']}}}}")


def formula(random, depth, leaves=("a", "b", "0", "1", "2")):
    if not depth or random.random() < 0.2:
        return random.choice(leaves)
    shape = random.choice(SHAPES)
    return shape.format(*(formula(random, depth - 1, leaves) for _ in range(shape.count("{}"))))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("a * (b + c)", "c * a + a * b"),
        ("(a^2 - b^2) / (a - b)", "a + b"),
        ("exp(a * (b + 1))", "exp(a + a * b)"),
        ("a / 3", "a * 0.3333333333333333"),
        ("floor(a)", "-ceiling(-a)"),
        ("log10(a)", "ln(a) / 2.302585092994046"),
        ("sqrt(4 * a)", "2 * a^0.5"),
        ("1 if a <= b else c", "1 if not a > b else c"),
        ("2 * (a if 0 < a < b else b)", "2 * a if b > a and a > 0 else 2 * b"),
        ("a if a > 0 else b if a <= 0", "a if a > 0 else b"),
    ],
)
def test_equal(first, second):
    assert told(model(first), model(second)) == []


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("a * (b + 1e-60)", "a * b"),
        ("a + 1e20 + 1", "a + 1e20 + 2"),
        ("a + exp(-1000 * b)", "exp(-1001 * b) + a"),
        ("a if b > 1e30 else c", "a if 2e30 < b else c"),
        ("a if b == 0.1234 else c", "2 * a / 3 if b == 0.1234 else c"),
        ("a if b > 0", "a if b > 0 else 1"),
        ("a if b > 0 else c if b > 1 else 0", "c if b > 1 else a if b > 0 else 0"),
        ("1 if a > b else c", "1 if -a > -b else c"),
        ("sqrt(a^2)", "a"),
        ("sqrt(-a)", "-sqrt(a)"),
        ("floor(2 * a)", "2 * floor(a)"),
        ("a * c", "a * 2"),
        ("a if b < INF else c", "a if b < -INF else c"),
    ],
)
def test_different(first, second):
    assert [found[:2] for found in told(model(first), model(second))] == [("m.y", "formula")]


def test_formulas_that_are_called_equal_have_equal_values():
    random = Random(1)
    values = [Fraction(n, 2) for n in (-5, -2, 0, 1, 2, 4, 7)]
    by_first_values = {}
    for text in {formula(random, 2): None for _ in range(500)}:
        expression, results = parse_expression(text), []
        for point in ({"a": a, "b": b} for a in values for b in values):
            try:
                results.append(float(evaluate(expression, point.get)))
            except mpfoconv.ConversionError:
                results.append(None)
        # Formulas that agree at some points are the ones that might be mistaken for each other.
        by_first_values.setdefault(tuple(results[5:40:17]), []).append((model(text), results))
    verdicts = []
    for group in by_first_values.values():
        for (first, xs), (second, ys) in pairwise(group):
            verdicts.append(not mpfoconv.diff(first, second))
            defined = [(x, y) for x, y in zip(xs, ys, strict=True) if None not in (x, y)]
            assert not verdicts[-1] or all(isclose(x, y, abs_tol=1e-12) for x, y in defined)
    assert 20 < sum(verdicts) < len(verdicts) - 20


@pytest.mark.parametrize("unit", ["mV", "degC", "deg"])
def test_any_formula_equals_its_lems_and_its_si_form(unit):
    random = Random(unit)
    for _ in range(15):
        text = formula(random, 3, ("a", "b", "c", "0", "2.5", f"7 [{unit}]"))
        document = model(text, unit)
        assert told(document, plain(document, "lems")) == [], text
        assert told(document, plain(document, "cellml", units="si")) == [], text


@pytest.mark.parametrize(
    "right",
    [
        "mathml(int, bvar(a), lowlimit(1), uplimit(b), a * {})",
        "mathml(partialdiff, bvar(a, degree(2)), b * {})",
        "diff(b * {}, a)",
    ],
)
def test_calculus_in_si(right):
    in_si = plain(model(right.format(3), "ms"), "cellml", units="si")
    assert told(model(right.format(3), "ms"), in_si) == []
    assert len(told(model(right.format(3000), "ms"), in_si)) == 1


def test_a_factor_that_grows_without_bound_is_refused():
    with pytest.raises(mpfoconv.ConversionError, match="limit"):
        told(model(" * ".join(["a", *["1e99999"] * 9])), model("a"))
