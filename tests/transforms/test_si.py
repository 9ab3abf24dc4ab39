import math
import random
from fractions import Fraction

import pytest

import mpfoconv
from mpfoconv.model import Instance, Member
from mpfoconv.model.unit import Expansion
from mpfoconv.system.scope import Scope
from tests.checks.samples import cellml, equation, lems
from tests.judges import cellml_xsd_errors, myokit_model
from tests.support import cellml_models, corpus, reference

MILLI = """
<units name="mV"><unit units="volt" prefix="milli"/></units>
<units name="ms"><unit units="second" prefix="milli"/></units>"""


def in_si(text, target="yaml"):
    return mpfoconv.dumps(mpfoconv.loads(text), target, units="si", plain=True)


def yaml_value(text):
    return mpfoconv.loads(in_si(f"mpfoconv: 1\nvalues:\n  x: {text}\n")).values["x"]


def size(variable):
    return variable.unit().multiplier_log_10() if variable.unit() else 0


def rounding_of_rates(model, rates):
    """How far each rate moves when the states and constants change in their last two digits.

    Near a steady state a rate is the difference of equal terms, and this exceeds 1e-9 of it.
    """
    chance = random.Random(0)
    moves = [0.0] * len(rates)
    constants = {
        v: v.rhs().eval() for v in model.variables(deep=True) if v.is_literal() and v.is_constant()
    }
    for _ in range(3):
        for variable, value in constants.items():
            variable.set_rhs(value * (1 + chance.uniform(-2e-15, 2e-15)))
        state = [x * (1 + chance.uniform(-2e-14, 2e-14)) for x in model.initial_values(True)]
        moved = model.evaluate_derivatives(state, ignore_errors=True)
        moves = [max(most, abs(a - b)) for most, a, b in zip(moves, rates, moved, strict=True)]
    return moves


def wrong_rates(source, converted):
    """The states whose rate in Myokit is not the original one, scaled by Myokit's own factors."""
    before, after = myokit_model(source), myokit_model(converted)
    names = [state.qname() for state in after.states()]
    found = dict(zip(names, after.evaluate_derivatives(ignore_errors=True), strict=True))
    rates = before.evaluate_derivatives(ignore_errors=True)
    time = size(before.time()) - size(after.time())
    wrong, rounding = {}, None
    for position, (state, rate) in enumerate(zip(before.states(), rates, strict=True)):
        name = state.qname()
        back = found[name] / 10 ** (size(state) - size(after.get(name)) - time)
        if not (math.isclose(back, rate, rel_tol=1e-9) or (math.isnan(back) and math.isnan(rate))):
            rounding = rounding or rounding_of_rates(before, rates)
            if not abs(back - rate) <= rounding[position]:
                wrong[name] = rate, back
    return wrong


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", cellml_models(every=41, myokit_evaluates="1"))
def test_a_published_model_keeps_its_rates(name):
    path = reference(name)
    text = mpfoconv.dumps(mpfoconv.load(path), "cellml", units="si", plain=True)
    assert wrong_rates(path, text) == {}
    document = mpfoconv.loads(text)
    for component in document.components:
        scope = Scope.of(document).inside(component)
        meanings = [scope.expand(variable.unit) for variable in component.variables]
        assert all(meaning == meaning.coherent for meaning in meanings)


def decay(right):
    variables = """<variable name="t" units="ms"/>
        <variable name="V" units="mV" initial_value="-80"/>
        <variable name="tau" units="ms" initial_value="4"/>"""
    return cellml(
        MILLI,
        variables + equation("<apply><diff/><bvar><ci>t</ci></bvar><ci>V</ci></apply>", right),
    )


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "right",
    [
        "<apply><divide/><ci>V</ci><ci>tau</ci></apply>",
        '<apply><plus/><ci>V</ci><cn cellml:units="volt">3</cn></apply>',
        "<apply><exp/><ci>tau</ci></apply>",
        "<apply><divide/><apply><floor/><ci>V</ci></apply><ci>tau</ci></apply>",
    ],
    ids=["balanced", "mixed scales", "exp of a time", "floor"],
)
def test_an_equation_keeps_its_meaning_whether_or_not_it_balances(right):
    text = in_si(decay(right), "cellml")
    assert wrong_rates(decay(right), text) == {}
    assert 'initial_value="-0.08"' in text
    assert 'name="mV"' not in text
    assert cellml_xsd_errors(text) == []


def test_a_balanced_equation_gains_no_factor():
    assert "= V / tau" in in_si(decay("<apply><divide/><ci>V</ci><ci>tau</ci></apply>"))


@pytest.mark.parametrize(
    ("operation", "factor"),
    [
        (
            "<diff/><bvar><ci>t</ci></bvar>"
            '<degree><cn cellml:units="dimensionless">2</cn></degree><ci>V</ci>',
            "diff(V, t, 2) / 1000 ",
        ),
        ("<partialdiff/><bvar><ci>t</ci></bvar><ci>V</ci>", "V / 0.001 [V]) / 1000 "),
        ("<int/><bvar><ci>t</ci></bvar><ci>V</ci>", "V / 0.001 [V]) / 0.001 "),
    ],
)
def test_calculus_takes_the_factor_of_its_bound_variable(operation, factor):
    text = in_si(decay(f"<apply>{operation}</apply>"))
    assert factor in " ".join(text.split()).replace("[volt]", "[V]")


def test_variables_in_markup_that_is_kept_as_text_are_reported():
    found = []
    document = mpfoconv.loads(decay('<x:f xmlns:x="urn:x"><ci>V</ci></x:f>'))
    mpfoconv.dumps(document, "cellml", units="si", diagnostics=found)
    assert "inexpressible" in [diagnostic.code for diagnostic in found]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("4.7 kohm ± 5%", "4700 ohm ± 5%"),
        ("3 mV ± 0.1", "0.003 V ± 0.0001"),
        ("25 degC ± 2", "298.15 K ± 2"),
        ("20 degC ± 10%", "293.15 K ± 2"),
        ("'[-40, 125] degC'", "[233.15, 398.15] K"),
        ("2 kHz", "2000 Hz"),
        ("3 kN*cm", "30 N*m"),
        ("36 km/h", "10 m/s"),
        ("180 deg", "3.141592653589793 rad"),
        ("1.50 V", "1.50 V"),
    ],
)
def test_a_value_converts_exactly_into_the_nearest_si_unit(given, expected):
    assert yaml_value(given) == mpfoconv.parse_value(expected)


@pytest.mark.parametrize("name", corpus("mpfo/*.xml"))
def test_a_published_primitive_keeps_its_meaning(name):
    original = mpfoconv.load(reference(name))
    converted = mpfoconv.loads(mpfoconv.dumps(original, "mpfo", units="si", plain=True))
    assert mpfoconv.diff(original, converted) == []


def test_a_histogram_over_celsius_gives_the_same_duration_in_seconds():
    original = mpfoconv.load(reference("corpus/mpfo/67-TableFunction.xml"))
    (table,) = mpfoconv.loads(mpfoconv.dumps(original, "mpfo", units="si")).values.values()
    assert mpfoconv.evaluate(table, I=300) == mpfoconv.parse_value("1800000 s")


def test_the_numbers_of_types_and_instances_convert():
    text = lems(
        """<Constant name="rest" dimension="voltage" value="-65mV"/>
        <ComponentType name="cell"><Parameter name="tau" dimension="time"/></ComponentType>
        <cell id="a" tau="20 ms"/>"""
    )
    document = mpfoconv.loads(in_si(text, "lems"))
    numbers = document.all(Member)[0].value, document.all(Instance)[0].settings[0].value
    assert [(n.exact, n.unit.name) for n in numbers] == [
        (Fraction(-65, 1000), "V"),
        (Fraction(20, 1000), "s"),
    ]
    assert Scope.of(document).named("s") == Expansion.base("second")
