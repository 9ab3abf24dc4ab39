"""A model from another format is valid SBML with the same rates, and comes back from it."""

import pytest
from hypothesis import given

import mpfoconv
from tests import strategies
from tests.formats.sbml.judges import libsbml_errors, resaved, roadrunner_course, roadrunner_rates
from tests.support import codes

# The gate has time in seconds and the potential in volts, and a third component reads a rate.
CELL = """
mpfoconv: 1
name: cell
components:
  membrane:
    variables: {t: ms, V: -80 mV, g: 0.12345678901234567 1/ms}
    equations: ['diff(V, t) = -g * V']
  gate:
    variables: {t: s, V: V, m: 0.5, k: 2 1/(V*s)}
    equations: ['diff(m, t) = k * V * m']
  meter:
    variables: {t: s, V: V, q: 0 V}
    equations: ['diff(q, t) = diff(V, t)']
connections:
- {between: [membrane, gate], variables: [t, V]}
- {between: [membrane, meter], variables: [t, V]}
"""
SLOPE = 0.12345678901234567 * 80


@pytest.fixture(scope="module")
def cell():
    return mpfoconv.loads(CELL)


def test_the_factors_of_connections_are_written_out(cell):
    text = mpfoconv.dumps(cell, "sbml", plain=True)
    assert libsbml_errors(text) == []
    assert 'level="3" version="1"' in text
    assert "mpfoconv" not in text
    second = 1 if 'timeUnits="second"' in text else 1000
    rates = {name: rate * second for name, rate in roadrunner_rates(text).items()}
    assert rates == pytest.approx({"V": SLOPE * 1000, "m": -0.08, "q": SLOPE})


def test_a_model_returns_whole_even_from_libsbml(cell):
    text = mpfoconv.dumps(cell, "sbml", verify=True)
    assert "0.12345678901234567" not in resaved(text).partition("</annotation>")[2]
    assert mpfoconv.loads(text, strict=True) == cell
    assert mpfoconv.loads(resaved(text), strict=True) == cell


def test_an_edit_and_an_added_parameter_come_back(cell):
    text = mpfoconv.dumps(cell, "sbml").replace('value="-80"', 'value="-70"')
    added = '<parameter id="extra" value="4" units="dimensionless" constant="true"/>'
    text = text.replace("</listOfParameters>", f"{added}</listOfParameters>")
    back = mpfoconv.loads(text.replace("<ci>m</ci>", "<ci>m</ci><ci>extra</ci>"), strict=True)
    written = mpfoconv.dumps(back, "yaml")
    assert "-70 mV" in written
    assert "diff(m, t) = k * V * m * extra" in written


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (">0.001</cn>", ">0.002</cn>"),
        ('id="V" value="-80" units="mV"', 'id="V" value="-80" units="volt"'),
        ("<listOfParameters>", '<listOfCompartments><compartment id="c" constant="true"/>'
                               "</listOfCompartments><listOfParameters>"),
    ],
)  # fmt: skip
def test_an_edit_that_components_would_undo_leaves_the_file_as_it_stands(cell, old, new):
    text = mpfoconv.dumps(cell, "sbml")
    assert old in text
    back = mpfoconv.loads(text.replace(old, new))
    assert codes(back.diagnostics) == ["stale-annotation"]
    assert back.components == []


def test_a_damaged_hint_is_reported(cell):
    back = mpfoconv.loads(
        mpfoconv.dumps(cell, "sbml").replace('"variables":{', '"variables":[{', 1)
    )
    assert "damaged-annotation" in codes(back.diagnostics)


def component(variables, *equations, events=""):
    lines = "".join(f"    - {equation}\n" for equation in equations)
    head = f"mpfoconv: 1\ncomponents:\n  c:\n    variables: {{{variables}}}\n"
    return mpfoconv.loads(f"{head}    equations:\n{lines}{events}")


def test_a_reset_becomes_a_crossing():
    events = "    events: [{when: x > 1, set: {x: 0}}]\n"
    sawtooth = component("t: s, x: 0", "diff(x, t) = 1 [1/s]", events=events)
    resets = mpfoconv.loads(mpfoconv.dumps(sawtooth, "cellml2", plain=True))
    course = roadrunner_course(mpfoconv.dumps(resets, "sbml", plain=True), ["x"], [0, 0.5, 2.25])
    assert course["x"] == pytest.approx([0, 0.5, 0.25], abs=1e-6)


@pytest.mark.parametrize(
    ("equation", "version"),
    [("y = rem(x, 2)", 2), ("y = quotient(x, 2)", 1), ("y = 1 + (x > 0)", 1)],
)
def test_version_2_is_written_only_where_the_mathematics_needs_it(equation, version):
    text = mpfoconv.dumps(component("x: 5, y: dimensionless", equation), "sbml", plain=True)
    assert f'level="3" version="{version}"' in text
    assert libsbml_errors(text) == []


def test_implicit_equations_and_loops_become_algebraic_rules():
    document = component("a: , b: , c: , k: 2", "a = b + 1", "b = a / 2", "c^2 = k")
    text = mpfoconv.dumps(document, "sbml")
    assert text.count("<algebraicRule>") == 3
    assert libsbml_errors(text) == []
    assert mpfoconv.loads(text) == document


def test_an_equation_without_a_form_is_named_and_still_returns():
    document, told = component("t: s, x: 1", "diff(x, t, 2) = -x"), []
    text = mpfoconv.dumps(document, "sbml", diagnostics=told)
    assert [m.line for m in told if m.code == "inexpressible" and "higher order" in m.message] == [
        6
    ]
    assert libsbml_errors(text) == []
    assert mpfoconv.loads(text) == document


@given(strategies.documents)
def test_any_document_is_valid_sbml_and_returns_whole(document):
    text = mpfoconv.dumps(document, "sbml")
    again = mpfoconv.loads(text)
    assert (again, again.diagnostics) == (document, [])
    assert libsbml_errors(text) == []


def test_a_rate_without_a_form_leaves_its_readers_open():
    document, told = mpfoconv.loads(CELL.replace("-g * V", "mathml(int, V)")), []
    text = mpfoconv.dumps(document, "sbml", diagnostics=told)
    assert "inexpressible" in codes(told)
    assert mpfoconv.loads(text) == document


def test_a_rate_that_is_read_across_dimensions_converts_only_its_time():
    document = mpfoconv.loads(CELL.replace("V: V, q", "V: km, q"))
    text = mpfoconv.dumps(document, "sbml", plain=True)
    second = 1 if 'timeUnits="second"' in text else 1000
    assert roadrunner_rates(text)["q"] * second == pytest.approx(SLOPE * 1000)
