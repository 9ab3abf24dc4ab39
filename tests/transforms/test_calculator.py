import math
from fractions import Fraction

import pint
import pytest

import mpfoconv
from mpfoconv import Array, ConversionError, Number, Quantity, Sparse, convert_value, evaluate
from mpfoconv import parse_unit as unit
from mpfoconv import parse_value as value
from tests.support import corpus, reference


def example(number):
    name = next(iter(corpus(f"mpfo/{number}-*.xml")))
    (only,) = mpfoconv.load(reference(name)).values.values()
    return only


@pytest.mark.parametrize(
    ("given", "wanted", "expected"),
    [
        ("1500 mV", "V", "1.5 V"),
        ("1 mV", "V", "0.001 V"),
        ("100 degC", "degF", "212 degF"),
        ("25 degC ± 2", "K", "298.15 K ± 2"),
        ("25 degC ± 10%", "K", "298.15 K ± 2.5"),
        ("4.7 kohm ± 5%", "ohm", "4700 ohm ± 5%"),
        ("[-40, 125] degC", "K", "[233.15, 398.15] K"),
        ("0.05", "%", "5 %"),
    ],
)
def test_a_quantity_converts_exactly(given, wanted, expected):
    assert convert_value(given, wanted) == value(expected)


def test_conversions_agree_with_pint():
    registry = pint.UnitRegistry()
    for have, want in [
        ("mi/h", "m/s"),
        ("lbf*ft", "N*m"),
        ("bar", "kPa"),
        ("eV", "J"),
        ("deg", "rad"),
    ]:
        found = float(convert_value(f"3 {have}", want).magnitude)
        assert math.isclose(found, registry.Quantity(3, have).to(want).magnitude, rel_tol=1e-12)


def test_a_documents_own_units_can_be_used():
    document = mpfoconv.loads("mpfoconv: 1\nunits:\n  inch: 2.54 cm\n")
    found = convert_value("1 degF/inch", "degC/cm", document)
    assert round(float(found.magnitude), 4) == 0.2187


def test_each_element_of_an_array_converts_from_its_own_unit():
    mixed = Quantity(Array((Number("1"), Number("2"))), Array((unit("km"), unit("cm"))))
    assert convert_value(mixed, "m") == Quantity(Array((Number("1000"), Number("0.02"))), unit("m"))


def test_a_sparse_array_stays_sparse():
    sparse = Sparse((10**9,), value("1 km"), (((7,), value("2 cm")),))
    assert convert_value(sparse, "m") == Sparse(
        (10**9,), value("1000 m"), (((7,), value("0.02 m")),)
    )


def test_a_shared_relative_tolerance_in_celsius_becomes_absolute_for_each_element():
    shared = value("1 degC ± 10%").tolerance
    found = convert_value(Quantity(Array((Number("20"), Number("50"))), unit("degC"), shared), "K")
    assert [(t.upper.text, t.upper_relative) for t in found.tolerance.elements] == [
        ("2", False),
        ("5", False),
    ]


@pytest.mark.parametrize(
    ("given", "wanted", "code"),
    [
        ("1 V", "s", "incompatible-units"),
        ("1 V", "voltz", "unknown-unit"),
        (unit("V"), "mV", "bad-value"),
    ],
)
def test_what_cannot_convert_says_why(given, wanted, code):
    with pytest.raises(ConversionError) as error:
        convert_value(given, wanted)
    assert error.value.diagnostic.code == code


@pytest.mark.parametrize(
    ("number", "arguments", "expected"),
    [
        (59, {"t": "2 s", "U0": "1 V", "s": "3 mV/s"}, "1.006 V"),
        (60, {"t": "2000 ms"}, "7.3 V"),
        (60, {"t": Fraction(1, 2)}, "4.3 V"),
        (61, {"U0": "5 mV"}, "0.005 V"),
        (67, {"I": "300 K"}, "500 h"),
        (67, {"I": 10}, "170 h"),
        (69, {"t": 1}, "-3.3 V"),
        (70, {"t": "1 min"}, "174 V"),
    ],
)
def test_a_function_evaluates_at_arguments_in_any_unit(number, arguments, expected):
    assert evaluate(example(number), **arguments) == value(expected)


@pytest.mark.parametrize(
    ("number", "arguments", "words"),
    [
        (60, {"t": "1 V"}, "'U0' is in V"),
        (67, {"I": 500}, "no case applies"),
        (67, {}, "'I' has no value"),
        (70, {"time": 1}, "has no 'time'"),
        (70, {"t": "[1, 2] s"}, "not one real number"),
        (17, {}, "no function"),
    ],
)
def test_what_cannot_be_evaluated_says_why(number, arguments, words):
    with pytest.raises(ConversionError, match=words):
        evaluate(example(number), **arguments)
