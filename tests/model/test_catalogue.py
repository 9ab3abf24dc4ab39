import math
from fractions import Fraction

import pint
import pytest

from mpfoconv import Expansion, Scale
from mpfoconv.model.catalogue import CELLML_UNITS, PREFIXES, UNITS, expansion
from mpfoconv.model.scale import LN10, PI

PINT = pint.UnitRegistry()
PINT_NAMES = {
    "celsius": "degree_Celsius",
    "fahrenheit": "degree_Fahrenheit",
    "calendar_year": "julian_year",
    "calendar_month": "month",
    "pint": "imperial_pint",
    "pint_us_liquid": "US_pint",
    "pint_us_dry": "US_dry_pint",
    "pound_mass": "pound",
    "acre": "4840 * yard ** 2",
    "acre_us_survey": "acre",
    "foot_us_survey": "survey_foot",
    "yard_us_survey": "3 * survey_foot",
    "mile_us_survey": "survey_mile",
    "miles_per_hr": "mile / hour",
    "miles_per_hr_sqrd": "mile / hour ** 2",
    "metre_sqrd": "m ** 2",
    "metres_per_second": "m / s",
    "metres_per_second_sqrd": "m / s ** 2",
    "Newton_per_sqr_metre": "N / m ** 2",
}
# Pint's bel and neper are logarithmic, and it has no litre of before 1964.
UNLIKE = {"bel", "neper", "litre_pre1964"}
BASES = {
    "[mass]": "kilogram",
    "[length]": "metre",
    "[time]": "second",
    "[current]": "ampere",
    "[temperature]": "kelvin",
    "[substance]": "mole",
    "[luminosity]": "candela",
}


@pytest.mark.parametrize("name", sorted(UNITS.keys() - UNLIKE))
def test_a_unit_agrees_with_pint(name):
    ours, text = expansion(name), PINT_NAMES.get(name, name)
    for magnitude in (1, 100):
        theirs = PINT.Quantity(magnitude, text) if ours.offset else magnitude * PINT.Quantity(text)
        theirs = theirs.to_base_units()
        value = float(magnitude * ours.scale.value + ours.offset)
        # The dalton is measured, and Pint's edition of CODATA may be another.
        assert math.isclose(value, theirs.magnitude, rel_tol=1e-8 if name == "dalton" else 1e-14)
    assert dict(ours.dimensions) == {BASES[k]: v for k, v in theirs.dimensionality.items()}


@pytest.mark.parametrize("prefix", PREFIXES)
def test_a_prefix_agrees_with_pint(prefix):
    power, symbols = PREFIXES[prefix]
    assert math.isclose(PINT.Quantity(f"{prefix}volt").m_as("volt"), 10.0**power)
    assert math.isclose(PINT.Quantity(f"{symbols[0]}V").m_as("volt"), 10.0**power)


@pytest.mark.parametrize(
    ("name", "scale", "dimensions"),
    [
        ("minute", Scale(Fraction(60)), {"second": 1}),
        ("hour", Scale(Fraction(3600)), {"second": 1}),
        ("day", Scale(Fraction(86400)), {"second": 1}),
        ("degree", PI / Scale(Fraction(180)), {}),
        ("arcminute", PI / Scale(Fraction(180 * 60)), {}),
        ("arcsecond", PI / Scale(Fraction(180 * 3600)), {}),
        ("litre", Scale(Fraction(1, 1000)), {"metre": 3}),
        ("tonne", Scale(Fraction(1000)), {"kilogram": 1}),
        ("neper", Scale(), {}),
        ("bel", LN10 / Scale(Fraction(2)), {}),
    ],
)
def test_an_off_system_unit_is_exact(name, scale, dimensions):
    assert expansion(name) == Expansion(scale, tuple(dimensions.items()))


def test_cellml_has_myokits_standard_units_and_celsius():
    from myokit.formats.cellml.v1 import Units

    assert {*Units.si_unit_names(), "celsius"} == CELLML_UNITS
    assert len(CELLML_UNITS) == 34
