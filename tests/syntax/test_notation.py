"""Infix expressions, units and values as text."""

import pytest
from hypothesis import given

import mpfoconv
from mpfoconv import ConversionError, Factor, Interval, Number, Quantity, Tolerance, Unit
from mpfoconv.syntax.infix import LEMS, YAML, parse_expression
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.syntax.unit_text import UNICODE, format_unit, parse_unit
from mpfoconv.system.evaluation import evaluate
from mpfoconv.system.scope import Scope
from tests import strategies


@given(strategies.expressions(strategies.NAMES))
def test_an_expression_reads_back_as_the_same_tree(expression):
    assert parse_expression(format_expression(expression)) == expression


@given(strategies.units)
def test_a_unit_reads_back_with_the_same_meaning(unit):
    scope = Scope()
    for text in (format_unit(unit), format_unit(unit, style=UNICODE)):
        assert scope.expand(parse_unit(text)) == scope.expand(unit)


@pytest.mark.parametrize(
    "text",
    [
        "a - (b - c)",
        "a - b - c",
        "(a + b) + c",
        "a / (b * c)",
        "-a^2",
        "(-3)^2",
        "a^b^c",
        "(a^b)^c",
        "-(3)",
        "not (a and b) or c",
        "a if p else (b if q else c)",
        "25 [mV/ms] * `odd name`",
        "(rise := a / b) + @rise",
    ],
)
def test_only_the_brackets_that_matter_are_printed(text):
    assert format_expression(parse_expression(text)) == text


@pytest.mark.parametrize(
    ("dialect", "text", "value"),
    [
        (YAML, "2^3^2", 512),
        (LEMS, "2^3^2", 64),
        (YAML, "-2^2", -4),
        (LEMS, "-2^2", -4),
        (LEMS, "2 * -3 - -1", -5),
        (LEMS, "1.gt.0 .and. 2.geq.2.", True),
        (LEMS, "log(exp(2))", 2),
        (YAML, "log10(1000) + log(8, 2)", 6),
        (YAML, "1 if 0 <= 2 < 2 else 5", 5),
        (YAML, "rem(-7, 3)", -1),
    ],
)
def test_an_expression_has_its_dialects_value(dialect, text, value):
    assert evaluate(parse_expression(text, dialect), {}.get) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a +", "expected a number"),
        ("sine(x)", "did you mean 'sin'"),
        ("log(x)", "ambiguous"),
        ("1,5 * x", "decimal comma"),
        ("exp(1,5)", "comma"),
        ("2 x", "expected the end"),
        ("3 [KV]", "did you mean 'kV'"),
    ],
)
def test_a_faulty_expression_is_explained(text, words):
    with pytest.raises(ConversionError, match=words):
        parse_expression(text)


@pytest.mark.parametrize(
    ("text", "factors"),
    [
        ("min", [Factor("minute")]),
        ("cd", [Factor("candela")]),
        ("Pa", [Factor("pascal")]),
        ("dam", [Factor("metre", "deka")]),
        ("µA/cm²", [Factor("ampere", "micro"), Factor("metre", "centi", Number("-2"))]),
        ("kΩ", [Factor("ohm", "kilo")]),
        ("millivolt s^-1", [Factor("volt", "milli"), Factor("second", "", Number("-1"))]),
    ],
)
def test_a_symbol_is_not_split_by_guesswork(text, factors):
    assert parse_unit(text) == Unit(tuple(factors))


def test_a_name_is_no_prefix_with_a_rest():
    with pytest.raises(ConversionError, match="'decade' is unknown"):
        parse_unit("decade")


OHM, VOLT = Unit((Factor("ohm", "kilo"),)), Unit.named("volt")
PERCENT_5 = Tolerance(Number("0.05"), Number("0.05"), True, True)
TENTH = Tolerance(Number("0.1"), Number("0.1"))


@pytest.mark.parametrize(
    ("texts", "value"),
    [
        (
            ["4.7 kohm ± 5%", "4.7kΩ +/- 5 %", "4.7 ± 5% kohm"],
            Quantity(Number("4.7"), OHM, PERCENT_5),
        ),
        (
            ["5 V ± 0.1", "(5 ± 0.1) V", "5 ± 0.1 V", "5 V ± 100 mV"],
            Quantity(Number("5"), VOLT, TENTH),
        ),
        (
            ["5 V +0.1/-5%", "5 V -5% +0.1"],
            Quantity(Number("5"), VOLT, Tolerance(Number("0.05"), Number("0.1"), True, False)),
        ),
        (
            ["[-4, 12) V", "[−4 V, 12 V)"],
            Interval(Quantity(Number("-4"), VOLT), Quantity(Number("12"), VOLT), True, False),
        ),
    ],
)
def test_a_value_may_be_written_in_several_ways(texts, value):
    assert [mpfoconv.parse_value(text) for text in texts] == [value] * len(texts)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("4,7 kohm", "decimal comma"),
        ("[1,5, 2,5] V", "decimal comma"),
        ("1 000 V", "second number"),
        ("5 V ± 1 s", "base units"),
        ("4.7 KOhm", "did you mean"),
    ],
)
def test_an_ambiguous_value_is_refused(text, words):
    with pytest.raises(ConversionError, match=words):
        mpfoconv.parse_value(text)


@pytest.mark.parametrize("text", ["3 m s -1", "10 mm +1 um/-2 mm", "10 mm +1 m -2 um"])
def test_a_signed_number_after_a_unit_is_not_taken_for_a_factor(text):
    with pytest.raises(ConversionError, match="follows a unit"):
        mpfoconv.parse_value(text)
