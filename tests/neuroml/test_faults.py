"""The inputs in tests/faults/lems, each with the value that jLEMS gives it."""

import pytest

import mpfoconv
from tests.judges import libcellml_rates, myokit_model
from tests.neuroml.models import converted
from tests.neuroml.runs import with_clock
from tests.simulators import jlems
from tests.support import FAULTS, codes

pytestmark = pytest.mark.usefixtures("core_types")


def fault(name):
    return mpfoconv.load(FAULTS / "lems" / name)


def values(cellml):
    """The value of each variable, and under `x'` the rate of the state x, by Myokit."""
    found = {}
    for variable in with_clock(myokit_model(cellml)).variables(deep=True):
        name = variable.qname()
        if variable.is_state():
            found |= {
                name: variable.initial_value(as_float=True),
                f"{name}'": variable.rhs().eval(),
            }
        else:
            found[name] = variable.eval()
    return found


@pytest.mark.parametrize(
    ("name", "expected", "warns"),
    [
        ("two-rates.xml", {"m.x'": 11}, True),
        (
            "unary-minus-power.xml",
            {"m.p": 18, "m.q": 11, "m.r": 0.015625, "m.u": -9, "m.v": 18},
            True,
        ),
        ("or-and.xml", {"m.y": 0}, True),
        ("requirement-skips-parent.xml", {"m_mid_inner.y": 2}, False),
        ("constant-redeclared.xml", {"m.z": 2}, False),
        ("super.xml", {"m.x": 5, "m.x'": 2, "m.y": 7}, False),
        ("nested-parameter.lems.xml", {"b_rest.value": -71, "alone.value": -44}, False),
        ("child-select.xml", {"c_gate.r": 2, "c.x'": 200}, False),
        ("population-of-one.xml", {"pop_0.x": 2, "pop_0.x'": -100}, False),
        ("core-includes-no-I.xml", {"pop_0.x'": -100}, False),
    ],
)
def test_a_model_has_the_values_of_jlems(name, expected, warns):
    cellml, messages = converted(fault(name), "cellml")
    found = values(cellml)
    assert {key: found[key] for key in expected} == pytest.approx(expected)
    assert set(codes(messages)) == ({"interpreters-differ"} if warns else set())


def test_a_nested_parameter_is_on_the_datasheet():
    assert "71" in mpfoconv.dumps(fault("nested-parameter.lems.xml"), "markdown")


def test_an_unused_type_is_left_out_of_the_equations():
    cellml, messages = converted(fault("unused-type.xml"), "cellml")
    assert [name for name in values(cellml) if name.endswith("'")] == ["c.x'"]
    assert messages == []


def test_a_start_from_a_derived_variable_is_a_number():
    cellml, _ = converted(fault("start-from-derived-cellml2.xml"), "cellml2")
    assert libcellml_rates(cellml)["c.x"] == pytest.approx(-11.920292)


def test_a_threshold_becomes_a_reset():
    cellml, messages = converted(fault("on-condition-reset.xml"), "cellml2")
    assert 'variable="x" test_variable="x"' in cellml
    assert messages == []


def test_a_small_model_gets_only_the_units_that_it_uses():
    cellml, _ = converted(fault("population-of-one.xml"), "cellml")
    assert cellml.count("<units ") == 1
    assert len(cellml) < 12_000


@pytest.mark.parametrize(("variable", "warns"), [("x0", []), ("x", ["stale-annotation"])])
def test_an_edited_start_comes_back_in_the_same_lems(variable, warns):
    original = fault("edit-start-parameter.xml")
    declared = f'"{variable}" units="dimensionless" initial_value='
    edited = mpfoconv.loads(
        converted(original, "cellml")[0].replace(f'{declared}"2"', f'{declared}"3"')
    )
    assert codes(edited.diagnostics) == warns
    expected = mpfoconv.loads(mpfoconv.dumps(original, "lems").replace('x0="2"', 'x0="3"'))
    assert mpfoconv.loads(mpfoconv.dumps(edited, "lems")) == expected


def test_an_edit_that_the_types_cannot_hold_leaves_no_simulation_without_its_model():
    cellml, _ = converted(fault("edit-start-parameter.xml"), "cellml")
    edited = mpfoconv.loads(cellml.replace('"t" units="second"', '"t" units="ms"'))
    assert "stale-annotation" in codes(edited.diagnostics)
    assert "<Target" not in mpfoconv.dumps(edited, "lems", plain=True)


@pytest.mark.parametrize(("name", "end"), [("conditional-read", 0.065), ("no-dimension", 0.3)])
def test_a_simulation_of_types_that_jlems_cannot_run_as_written(name, end, tmp_path):
    path = tmp_path / "run.lems.xml"
    source = FAULTS / "lems" / f"{name}.lems.xml"
    assert mpfoconv.convert(source, path, simulate="1 ms", verify=True).diagnostics == []
    assert jlems(path)[-1] == pytest.approx([0.001, end], rel=1e-5)


def test_a_channel_has_the_equations_of_its_gates():
    cellml, _ = converted(fault("channel.nml"), "cellml", plain=True)
    components = mpfoconv.loads(cellml).components
    defined = {e.statement[:2] for component in components for e in component.equations}
    assert defined >= {("rate", "q"), ("formula", "r"), ("formula", "inf"), ("formula", "tau")}
    assert all(component.variables for component in components)


def test_a_file_of_types_is_checked_with_the_core_definitions():
    assert mpfoconv.check(FAULTS / "lems/type-library-fragment.xml") == []
