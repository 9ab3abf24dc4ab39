import pytest

from mpfoconv.model import Name, Number
from mpfoconv.model.expression import apply
from mpfoconv.syntax.infix import parse_expression
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.syntax.qualifiers import unqualified
from mpfoconv.syntax.unit_text import parse_unit
from mpfoconv.system.dimensions import Inference, NonUnit, is_balanced
from mpfoconv.system.scope import Scope

SCOPE = Scope()


def meaning(text):
    return SCOPE.expand(parse_unit(text))


UNITS = {
    name: meaning(unit)
    for name, unit in {
        "V": "mV",
        "U": "V",
        "t": "ms",
        "x": "m",
        "T": "degC",
        "n": "1",
        "k": "1",
    }.items()
}


def inferred(text):
    inference = Inference(SCOPE, UNITS, {"n": 3})
    return inference.of(parse_expression(text)), inference


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("V + 10 [mV]", "mV"),
        ("-abs(V)", "mV"),
        ("V * t / x", "mV*ms/m"),
        ("x ^ 3", "m^3"),
        ("x ^ -n", "m^-3"),
        ("x ^ (1 / 2)", "m^0.5"),
        ("(x ^ 3) ^ 0.333333333333", "m"),
        ("k ^ k", "1"),
        ("sqrt(x * x)", "m"),
        ("root(x ^ 3, 3)", "m"),
        ("diff(V, t)", "V/s"),
        ("diff(x, t, 2)", "m/ms^2"),
        ("exp(V / 10 [mV])", "1"),
        ("V if t > 0 else 0", "mV"),
        ("max(V, 0)", "mV"),
        ("T - T", "K"),
    ],
)
def test_the_unit_of_a_result_follows_table_6(text, unit):
    found, inference = inferred(text)
    assert (found, inference.mismatches) == (meaning(unit), [])


@pytest.mark.parametrize("text", ["V < 1 [mV] and not t > 0", "(V > 0) == true"])
def test_conditions_are_truth_values(text):
    found, inference = inferred(text)
    assert (found, inference.mismatches) == (NonUnit.TRUTH, [])


@pytest.mark.parametrize(
    ("text", "operands"),
    [
        ("V + t", ["t"]),
        ("V + U", ["U"]),
        ("V > x", ["x"]),
        ("sin(t)", ["t"]),
        ("exp(V / U)", ["V / U"]),
        ("k ^ t", ["t"]),
        ("root(k, x)", ["x"]),
        ("log(k, x)", ["x"]),
        ("V if t > 0 else x", ["x"]),
        ("V if t else V", ["t"]),
        ("not 0", ["0"]),
        ("2 * (V > 0)", ["V > 0"]),
        ("exp((V + t) * x) + k", ["t"]),
        ("V + t + exp(x)", ["t", "x"]),
    ],
)
def test_each_breach_of_table_5_is_told_once(text, operands):
    _, inference = inferred(text)
    assert [format_expression(m.operand) for m in inference.mismatches] == operands
    assert not inference.balanced


@pytest.mark.parametrize("text", ["x ^ k", "V * undeclared", "x ^ 100000"])
def test_a_unit_that_cannot_be_worked_out_is_no_mismatch(text):
    found, inference = inferred(text)
    assert (found, inference.mismatches, inference.balanced) == (NonUnit.UNKNOWN, [], False)


@pytest.mark.parametrize(
    ("text", "holds_in_si"),
    [
        ("V = 2 * V", True),
        ("x = floor(x)", True),
        ("V = floor(V)", False),
        ("T = 2 * T", False),
        ("V = U", False),
    ],
)
def test_balanced_means_that_it_also_holds_in_si(text, holds_in_si):
    assert is_balanced(parse_expression(text), SCOPE, UNITS) is holds_in_si


def test_a_degree_may_stand_beside_its_bound_variable():
    beside = apply("diff", apply("bvar", Name("t")), apply("degree", Number("2")), Name("x"))
    assert unqualified(beside).arguments == (Name("x"), Name("t"), Number("2"))
    assert Inference(SCOPE, UNITS).of(beside) == meaning("m/ms^2")
