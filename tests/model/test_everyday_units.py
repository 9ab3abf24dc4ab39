"""Each everyday unit has the value that Pint gives it, and survives every format."""

import math

import pytest

import mpfoconv
from mpfoconv.model.catalogue import PREFIXES
from mpfoconv.model.everyday_units import EVERYDAY_UNITS, RUN_TOGETHER
from mpfoconv.syntax.unit_names import standard_spellings
from mpfoconv.syntax.unit_text import format_unit, parse_unit
from mpfoconv.system.scope import Scope
from tests.model.test_catalogue import BASES, PINT

# Pint knows a row by its first name, or else its first symbol, except for these.
IN_PINT = {
    "Stunde": "hour", "Tag": "day", "Woche": "week", "rps": "1/second",
    "bpm": "1/minute", "count": "count", "sample": "count", "SPS": "1/second", "PPM": "ppm",
    "ppb": "ppm / 1000", "µε": "ppm", "strain": "meter / meter", "square": "meter / meter",
    "Bar": "bar", "gramme": "gram", "amu": "dalton", "gon": "grade", "mil": "thou",
    "dps": "degree / s", "lpm": "L / min", "gpm": "gallon / min", "cfm": "ft**3 / min",
    "mpg": "mile / gallon", "ltr": "L", "Nms": "N * m * s", "mmH2O": "mm_H2O", "mH2O": "m_H2O",
    "psf": "lbf / ft**2",
    "inH2O": "inch * mm_H2O / mm",
    "Torr": "torr", "Btu": "Btu_it", "degK": "kelvin", "centigrade": "degC",
    "ohms": "ohm", "megohm": "megaohm", "var": "V * A", "VAh": "V * A * h", "VDC": "V", "ADC": "A",
    "footcandle": "lumen / ft**2", "rd": "rads", "molal": "mol / kg", "Mol": "mol", "mcg": "ug",
    # Pint keeps the Gaussian units apart from SI, so these are NIST's equivalents.
    "gauss": "1e-4 T", "milligauss": "1e-7 T", "kilogauss": "0.1 T", "maxwell": "1e-8 Wb",
    "oersted": "1000 / (4 * pi) A / m",
    # Pint lacks these, or takes a turn for 2π.
    "FIT": "1e-9 / hour", "%RH": "percent", "rpm": "1 / minute", "cycle": "count",
    "revolution": "count", "operation": "count", "unitless": "count", "fpmh": "1e-6 / hour",
    "Wp": "W", "Deg": "degree", "fpm": "ft / min", "mpy": "thou / year", "Sekunde": "s",
    "Minuten": "min",
}  # fmt: skip
# These have tests of their own: Pint has no IU, Eq or Osm, and no prefix on a degree Celsius.
UNLIKE = {"mIU", "mEq", "mOsm", "mdegC"}


def key_of(row):
    return (row.names or row.symbols)[0]


def spellings(row):
    """Yield each spelling of a row with the size of its prefix."""
    yield from ((text, 1) for text in (*row.symbols, *row.names, *(f"{n}s" for n in row.names)))
    for name, (power, marks) in PREFIXES.items():
        if "+" in row.prefixes or marks[0] in row.prefixes:
            yield from ((m + symbol, 10.0**power) for m in marks for symbol in row.symbols)
            yield from ((name + word, 10.0**power) for word in row.names)


def assert_same(text, theirs, size=1):
    ours = Scope().expand(parse_unit(text))
    theirs = theirs.to_base_units()
    # The dalton is measured, and Pint's edition of CODATA may be another.
    tolerance = 1e-8 if text == "amu" else 1e-13
    value = float(ours.scale.value + ours.offset)
    assert math.isclose(value, theirs.magnitude * size, rel_tol=tolerance), text
    assert dict(ours.dimensions) == {BASES[k]: v for k, v in theirs.dimensionality.items()}, text


@pytest.mark.parametrize("row", [r for r in EVERYDAY_UNITS if key_of(r) not in UNLIKE], ids=key_of)
def test_every_spelling_agrees_with_pint(row):
    name = IN_PINT.get(key_of(row), key_of(row))
    theirs = PINT.Quantity(1, name) if name == "degC" else 1 * PINT.Quantity(name)
    for text, size in spellings(row):
        assert_same(text, theirs, size)


@pytest.mark.parametrize("name", RUN_TOGETHER)
def test_units_that_run_together_are_their_product(name):
    head = "cm" if name == "metre" else format_unit(mpfoconv.Unit.named(name))
    for tail in RUN_TOGETHER[name].split():
        # With the exponent, "kgcm" is a moment of inertia, and not a torque in kgf.
        assert_same(f"{head}{tail}^2", PINT.Quantity(1, head) * PINT.Quantity(1, tail) ** 2)


def test_no_everyday_spelling_is_hidden_by_a_standard_one_of_another_meaning():
    for row in EVERYDAY_UNITS:
        assert standard_spellings().keys().isdisjoint(row.symbols), row


def test_a_prefix_on_celsius_keeps_the_offset():
    assert mpfoconv.convert_value("21500 m°C", "K").magnitude.text == "294.65"


def test_a_unit_of_its_own_converts_only_to_itself():
    assert mpfoconv.convert_value("1500 mIU/mL", "IU/L").magnitude.text == "1500"
    for name in ("Eq", "Osm"):
        assert mpfoconv.convert_value(f"1500 m{name}", name).magnitude.text == "1.5"
    with pytest.raises(mpfoconv.ConversionError, match="does not convert"):
        mpfoconv.convert_value("1 IU", "1")


@pytest.mark.parametrize("target", ["yaml", "mpfo", "cellml", "cellml2", "lems"])
def test_every_unit_comes_back_as_typed(target):
    texts = [(row.symbols or row.names)[0] for row in EVERYDAY_UNITS]
    texts += [form.format(text) for text in texts[::3] for form in ("V/{}", "{}^2/s")]
    texts += ["rpm kWh-1", "V^2/hp^2"]
    lines = "".join(f"  x{n}: 2.50 {text}\n" for n, text in enumerate(texts))
    source = f"mpfoconv: 1\nname: all\nvalues:\n{lines}"
    written = mpfoconv.dumps(mpfoconv.loads(source), target, verify=True)
    assert mpfoconv.dumps(mpfoconv.loads(written), "yaml") == source
