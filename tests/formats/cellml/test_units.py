"""The units of Figure 17 in the appendix of CellML 1.0, read as the erratum says."""

from fractions import Fraction

import pytest

import mpfoconv
from mpfoconv.system.evaluation import Evaluator
from mpfoconv.system.scope import Scope
from mpfoconv.system.system import System
from tests.formats.cellml.samples import component, connection, model, units, variable
from tests.support import codes

INCH = Fraction("0.0254")
DEGREE_F = Fraction(5, 9)


def quotient(top, bottom, prefix=""):
    rows = f'<unit units="{top}"/><unit units="{bottom}" exponent="-1" prefix="{prefix or 0}"/>'
    return f'<units name="{top}_per_{prefix}{bottom}">{rows}</units>'


FIGURE_17 = (
    '<units name="pH" base_units="yes"/>',
    units("inch", "metre", prefix="centi", multiplier="2.54"),
    units("fahrenheit", "celsius", multiplier="1.8", offset="32.0"),
    quotient("celsius", "metre", "centi"),
    quotient("fahrenheit", "inch"),
    quotient("pH", "celsius"),
)
MEANINGS = {
    "pH": (1, {"pH": 1}, 0),
    "inch": (INCH, {"metre": 1}, 0),
    "fahrenheit": (DEGREE_F, {"kelvin": 1}, Fraction("459.67") * DEGREE_F),
    "celsius_per_centimetre": (100, {"kelvin": 1, "metre": -1}, 0),
    "fahrenheit_per_inch": (DEGREE_F / INCH, {"kelvin": 1, "metre": -1}, 0),
    "pH_per_celsius": (1, {"pH": 1, "kelvin": -1}, 0),
}


def meaning(document, unit):
    found = Scope.of(document).expand(unit)
    return found.scale.value, dict(found.dimensions), found.offset


@pytest.mark.parametrize("name", MEANINGS)
def test_each_definition_has_its_exact_meaning(name):
    document = mpfoconv.loads(model("1.0", *FIGURE_17, component("c", variable("x", name))))
    assert meaning(document, document.components[0].variables[0].unit) == MEANINGS[name]


@pytest.mark.parametrize("target", ["cellml", "cellml2", "mpfo"])
@pytest.mark.parametrize("name", MEANINGS)
def test_a_value_keeps_its_meaning_without_annotations(name, target):
    source = mpfoconv.loads(model("1.0", *FIGURE_17, component("c", variable("x", name, "50"))))
    back = mpfoconv.loads(mpfoconv.dumps(source, target, plain=True))
    found = back.components[0].variables[0]
    scale, dimensions, offset = meaning(back, found.unit)
    wanted_scale, wanted_dimensions, wanted_offset = MEANINGS[name]
    assert dimensions == wanted_dimensions
    assert float(found.value.exact * scale + offset) == pytest.approx(
        float(50 * wanted_scale + wanted_offset), rel=1e-14
    )


@pytest.mark.parametrize(
    ("value", "have", "want", "expected"),
    [
        ("100", "celsius", "fahrenheit", 212),
        ("1", "fahrenheit_per_inch", "celsius_per_centimetre", 0.2187),
    ],
)
def test_a_connection_converts(value, have, want, expected):
    source = model(
        "1.0",
        *FIGURE_17,
        component("a", variable("x", have, value, public="out")),
        component("b", variable("x", want, public="in")),
        connection("a", "b", "x"),
    )
    found = Evaluator(System(mpfoconv.loads(source))).value(("b", "x"))
    assert round(float(found), 4) == expected


def test_only_fahrenheit_gets_a_warning():
    assert codes(mpfoconv.loads(model("1.0", *FIGURE_17)).diagnostics) == ["offset-unit"]


def test_the_prefix_is_raised_to_the_exponent_and_the_multiplier_is_not():
    unit = units("u", "second", prefix="milli", multiplier="3", exponent="-2")
    assert Scope.of(mpfoconv.loads(model("1.0", unit))).named("u").scale.value == 3_000_000
