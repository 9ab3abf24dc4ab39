"""`Quantity.to` converts exactly, and refuses another dimension."""

import pytest

import mpfoconv


@pytest.mark.parametrize(
    ("given", "unit", "expected"),
    [
        ("1500 mV", "V", "1.5 V"),
        ("4.7 kohm ± 5%", "ohm", "4700 ohm ± 5%"),
        ("25 degC ± 2", "K", "298.15 K ± 2"),
        ("5 V ± 0.1", mpfoconv.parse_unit("mV"), "5000 mV ± 100"),
    ],
)
def test_a_quantity_converts_with_its_tolerance(given, unit, expected):
    assert mpfoconv.parse_value(given).to(unit) == mpfoconv.parse_value(expected)


def test_a_document_supplies_its_named_units():
    document = mpfoconv.loads("mpfoconv: 1\nunits: {flow: L/s}\nvalues: {q: 2 flow}")
    assert document.values["q"].to("L/min", document).magnitude.text == "120"


def test_another_dimension_is_refused():
    with pytest.raises(mpfoconv.ConversionError, match="V does not convert to A"):
        mpfoconv.parse_value("1 V").to("A")
