from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpfoconv import ConversionError, Number, Scale
from mpfoconv.model.scale import LN10, PI


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("1.50", "real", Fraction(3, 2)),
        ("010", "integer", 10),
        ("-1E4", "double", -10000),
        (".5", "real", Fraction(1, 2)),
        ("4/5", "rational", Fraction(4, 5)),
        ("-INF", "double", -float("inf")),
    ],
)
def test_a_number_keeps_its_spelling(text, kind, value):
    number = Number.parse(f" {text}\n")
    assert (number.text, number.kind, number.value) == (text, kind, value)


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("4,7", "bad-number", "decimal comma"),
        ("1/0", "bad-number", "zero"),
        ("1_000", "bad-number", "not a number"),
        ("١٢", "bad-number", "not a number"),
        ("", "bad-number", "not a number"),
        ("1e999999999", "limit", "exponent"),
        ("9" * 5000, "limit", "digits"),
    ],
)
def test_what_is_no_number_is_named(text, code, words):
    with pytest.raises(ConversionError, match=words) as caught:
        Number.parse(text, 7)
    assert (caught.value.diagnostic.code, caught.value.diagnostic.line) == (code, 7)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(1, 10) ** 3, "0.001"),
        (Fraction(1, 3), "0.3333333333333333"),
        (Fraction(15 * 10**20), "1.5e21"),
        (Fraction(1, 10**9), "1e-9"),
        (Fraction(1, 3 * 10**400), "3.3333333333333333e-401"),
        (Fraction(1200), "1200"),
    ],
)
def test_a_computed_number_is_rounded_once(value, text):
    assert Number.of(value).text == text


@given(st.fractions(max_denominator=10**6))
def test_a_computed_number_is_the_nearest_double(value):
    assert float(Number.of(value)) == float(value)


def test_roots_and_constants_stay_exact():
    milli = Scale(Fraction(1, 1000))
    assert (milli ** Fraction(1, 2)) ** 2 == milli
    assert milli ** Fraction(1, 3) == Scale(Fraction(1, 10))
    assert (PI * LN10 * milli) / LN10 / PI == milli
    assert milli.power_of_ten == -3
    assert (milli ** Fraction(1, 2)).power_of_ten is None
