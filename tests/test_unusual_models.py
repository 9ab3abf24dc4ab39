"""Small, valid models of kinds that published ones lack, judged by other people's tools."""

import math
import re

import pytest

import mpfoconv
from mpfoconv import ConversionError
from tests.judges import libcellml_rates, myokit_model, myokit_rates
from tests.simulators import jlems, pylems
from tests.support import FAULTS, codes

STEP = {"simulate": "1 s", "step": "1 s"}


def fault(name):
    return mpfoconv.load(FAULTS / "any" / name)


def model(variables, *equations):
    listed = "".join(f"    - {equation}\n" for equation in equations)
    head = "mpfoconv: 1\nname: m\ncomponents:\n  c:\n"
    return mpfoconv.loads(f"{head}    variables: {{t: s, {variables}}}\n    equations:\n{listed}")


def written(document, target, **options):
    """The plain text and the messages of a conversion."""
    told = []
    return mpfoconv.dumps(document, target, plain=True, diagnostics=told, **options), told


def rates(document, *route, tool=libcellml_rates, **options):
    """The rates at the start, after plain conversions along the route and then to CellML."""
    for target in route:
        document = mpfoconv.loads(written(document, target)[0])
    final = "cellml2" if tool is libcellml_rates else "cellml"
    return {
        name.partition(".")[2]: r
        for name, r in tool(written(document, final, **options)[0]).items()
    }


def first_step(document, folder, simulator=jlems, **options):
    """The states in SI, one second after the start."""
    mpfoconv.dump(document, folder / "m.lems.xml", plain=True, **STEP, **options)
    return simulator(folder / "m.lems.xml")[simulator is jlems][1:]


def kept_whole(document):
    for target in ("cellml", "cellml2", "mpfo", "lems", "yaml"):
        again = mpfoconv.loads(mpfoconv.dumps(document, target, verify=True))
        assert [d for d in again.diagnostics if "annotation" in d.code] == []
        assert again == document


EVERY_ROUTE = pytest.mark.parametrize("route", [(), ("mpfo",), ("lems",), ("yaml",), ("cellml",)])


@EVERY_ROUTE
@pytest.mark.parametrize("tool", [libcellml_rates, myokit_rates])
def test_an_unknown_on_the_right_does_not_overwrite_a_constant(route, tool):
    assert rates(fault("unknown-on-right.cellml"), *route, tool=tool) == {"x": 3}


@pytest.mark.parametrize("target", ["mpfo", "lems"])
def test_a_reversed_equation_defines_a_connected_variable(target):
    text, told = written(fault("v2-reversed.cellml"), target)
    assert "inexpressible" not in codes(told)
    yaml = mpfoconv.dumps(mpfoconv.loads(text), "yaml" if target == "mpfo" else "lems")
    assert re.search(r'y = 2 \* k|name="y".* value="2 \* k"', yaml)
    assert mpfoconv.diff(fault("v2-reversed.cellml"), mpfoconv.loads(text)) == []


@EVERY_ROUTE
@pytest.mark.parametrize(
    "equations",
    [
        ["a * b = diff(x, t)", "k = a", "a + 1 = b"],
        ["a = b", "a = 4 * k", "b = diff(x, t)"],
        ["diff(x, t) = a", "diff(x, t) = b", "k * 4 = b"],
        ["diff(x, t) == a == b", "b = k * 4"],
    ],
)
def test_equations_are_solved_in_any_arrangement(equations, route):
    document = model("x: 0, k: 3, a: one, b: one", *equations)
    assert rates(document, *route) == {"x": 12}


@pytest.mark.parametrize("name", ["unknown-on-right.cellml", "v2-reversed.cellml"])
def test_a_solved_equation_returns_as_it_was_written(name):
    kept_whole(fault(name))


def test_an_edit_of_a_solved_equation_replaces_it():
    text = mpfoconv.dumps(model("x: 0, k: 3, a: one", "k = a", "diff(x, t) = a"), "lems")
    edited = mpfoconv.loads(text.replace('value="k"', 'value="k * k"'))
    assert rates(edited) == {"x": 9}


def test_a_constant_beside_an_unknown_inside_an_expression_is_not_overwritten():
    told = written(model("x: 0, k: 3, a: one", "k = 2 * a", "diff(x, t) = k"), "lems")[1]
    assert any("implicit" in d.message and d.severity == "loss" for d in told)


@pytest.mark.parametrize("target", ["lems", "cellml2"])
def test_a_value_beside_a_formula_is_reported(target):
    document = model("x: 0, k: 3, a: 1", "a = 2 * k", "diff(x, t) = a")
    assert codes(written(document, target)[1]) == ["defined-twice"]
    assert rates(document, target) == {"x": 6}
    kept_whole(document)


@pytest.mark.parametrize("units", [None, "si"])
@pytest.mark.parametrize(
    ("name", "expected"), [("floor-rem-in-si.cellml", [3, 0]), ("floor-log10.cellml", [3])]
)
def test_a_step_stays_where_it_was(name, expected, units, tmp_path):
    document = fault(name)
    for simulator in (jlems, pylems):
        assert first_step(document, tmp_path, simulator, units=units) == expected
    for tool in (libcellml_rates, myokit_rates):
        assert list(rates(document, tool=tool, units=units).values()) == expected
    kept_whole(document)


@pytest.mark.parametrize("units", [None, "si"])
def test_every_whole_number_of_a_scaled_unit_is_its_own_floor_and_ceiling(units, tmp_path):
    numbers = [*range(1, 12), 43, 51, 1001, 1003]
    variables = [f"a{n}: {n} ms, s{n}: {n} degC, b{n}: ms, x{n}: 0" for n in numbers]
    equations = [
        equation
        for n in numbers
        for equation in (
            f"b{n} = 3 * a{n}",
            f"diff(s{n}, t) = 0",
            f"diff(x{n}, t) = " + " + ".join(f"floor({v}{n}) + ceiling({v}{n})" for v in "abs"),
        )
    ]
    document = model(", ".join(variables), *equations)
    assert first_step(document, tmp_path, units=units)[1::2] == [10 * n for n in numbers]
    found = rates(document, units=units)
    assert [found[f"x{n}"] for n in numbers] == [10 * n for n in numbers]
    kept_whole(document)


def test_an_edited_parameter_that_feeds_a_step_comes_back():
    document = model("a: 1001 ms, b: 1 ms, x: 0", "diff(x, t) = floor(a / b)")
    text = mpfoconv.dumps(document, "lems")
    assert "a_start" in text
    edited = mpfoconv.loads(text.replace('a="1001 ms"', 'a="50 ms"'))
    assert (edited.diagnostics, rates(edited)) == ([], {"x": 50})


def test_a_function_keeps_its_steps_in_si():
    text = """mpfoconv: 1
values:
  f: {function: n, unit: one, parameters: {a: 300 ms, b: 100 ms}, body: floor(a / b)}
components:
  clock:
    variables: {t: {unit: s}, x: 0 s}
    equations: ["diff(x, t) = 1"]
"""
    output = written(mpfoconv.loads(text), "cellml", units="si")[0]
    assert myokit_model(output).get("f.n").eval() == 3


def test_a_remainder_that_lems_rounds_otherwise_is_reported():
    assert "rounded-step" in codes(written(model("x: 0", "diff(x, t) = rem(1, 0.1)"), "lems")[1])
    assert codes(written(model("x: 0", "diff(x, t) = rem(-7, 2)"), "lems")[1]) == []


def test_an_odd_root_of_a_negative_number_is_negative_everywhere(tmp_path):
    document = fault("cube-root-negative.cellml")
    assert first_step(document, tmp_path) == first_step(document, tmp_path, pylems) == [-2]
    assert rates(document) == rates(document, tool=myokit_rates) == {"y": pytest.approx(-2)}
    kept_whole(document)


def test_identities_hold_at_tiny_and_huge_arguments(tmp_path):
    cases = {
        "arcsinh(1e-20)": 1e-20,
        "arcsinh(-1e200)": math.asinh(-1e200),
        "arctanh(-1e-20)": -1e-20,
        "arccoth(1e20)": 1e-20,
        "arccosh(1.000000000000001)": math.acosh(1.000000000000001),
        "ceiling(log10(0.001))": -3,
        "ceiling(ln(exponentiale))": 1,
        "root(-32, k)": -2,
    }
    variables = ", ".join(f"x{n}: 0" for n in range(len(cases)))
    document = model(f"k: 5, {variables}", *(f"diff(x{n}, t) = {c}" for n, c in enumerate(cases)))
    assert first_step(document, tmp_path) == pytest.approx(list(cases.values()), rel=1e-6, abs=0)
    kept_whole(document)


def test_a_time_with_a_start_runs_and_is_reported(tmp_path):
    document = fault("time-with-value.cellml")
    for target in ("cellml2", "lems"):
        told = []
        mpfoconv.dumps(document, target, diagnostics=told)
        assert [(d.severity, "time 't' starts" in d.message) for d in told] == [("loss", True)]
    text = mpfoconv.dumps(document, "cellml2")
    assert libcellml_rates(text) == myokit_rates(text) == {"a.x": 0}
    assert first_step(document, tmp_path)
    kept_whole(document)


def test_time_with_a_start_is_no_parameter_in_mpfo():
    document = model("y: s, x: 0", "y = u", "diff(x, u) = 1")
    text = mpfoconv.dumps(document, "yaml").replace("t: s", "u: 5 s")
    assert "ParameterValue" not in written(mpfoconv.loads(text), "mpfo")[0]


@pytest.mark.parametrize("target", ["cellml", "cellml2", "mpfo", "lems"])
def test_a_computed_start_that_becomes_a_number_is_reported(target):
    told = written(fault("computed-start.cellml"), target)[1]
    assert any("the start 12 is computed as 'w'" in d.message for d in told)


@pytest.mark.parametrize("tool", [libcellml_rates, myokit_rates])
def test_a_start_that_a_connection_converts_is_written_as_its_number(tool):
    text = """<Lems><Dimension name="time" t="1"/><Unit symbol="ms" dimension="time" power="-3"/>
    <ComponentType name="a"><Parameter name="x0" dimension="time"/><Dynamics>
    <StateVariable name="x" dimension="time"/><TimeDerivative variable="x" value="x / x0"/>
    <OnStart><StateAssignment variable="x" value="x0"/></OnStart></Dynamics></ComponentType>
    <a id="c" x0="2 ms"/></Lems>"""
    assert tool(mpfoconv.dumps(mpfoconv.loads(text), "cellml2")) == {"c.x": 1}


@pytest.mark.parametrize(
    ("variables", "equations", "cause"),
    [
        ("x: one", ["diff(x, t) = 1"], "the state 'x' has no start"),
        ("x: 0, u: one", ["diff(x, t) = u"], "nothing defines 'u'"),
        ("x: 0", ["diff(x, t, 2) = 1"], "higher order"),
        ("x: 0", ["diff(x, t) = 1", "diff(x, t) = 2"], "an equation too many"),
        ("x: 0, y: 0, u: s", ["diff(x, t) = 1", "diff(y, u) = 1"], "both c.t and c.u"),
    ],
)
def test_what_libcellml_will_refuse_is_said(variables, equations, cause):
    text, told = written(model(variables, *equations), "cellml2")
    assert [cause in d.message for d in told if d.code == "not-runnable"] == [True]
    with pytest.raises(Exception, match="ariable"):
        libcellml_rates(text)


def test_an_empty_unit_is_undefined_and_not_dimensionless():
    document = fault("empty-units.cellml")
    assert [(d.code, d.line) for d in document.diagnostics] == [("undefined-unit", 3)] * 2
    with pytest.raises(ConversionError, match="incompatible-units"):
        mpfoconv.convert_value("2 uM", "one", document)
    assert '<units name="uM"/>' in mpfoconv.dumps(document, "cellml2")
    kept_whole(document)


@pytest.mark.parametrize(("target", "prefix"), [("cellml", "deka"), ("cellml2", "deca")])
def test_each_version_gets_its_own_prefix_for_ten(target, prefix, tmp_path):
    mpfoconv.dump(fault("deca.cellml"), tmp_path / "m.cellml", target, verify=True)
    text = (tmp_path / "m.cellml").read_text(encoding="utf-8")
    assert re.findall('prefix="(.*?)"', text) == [prefix] * 2
    assert mpfoconv.check(tmp_path / "m.cellml") == []
    assert myokit_rates(text) == {"b.x": 70}


@pytest.mark.parametrize("target", ["cellml", "cellml2", "mpfo", "markdown", "latex"])
def test_a_value_in_the_wrong_dimension_is_an_error(target):
    with pytest.raises(ConversionError, match=r"xml:12: .*'u' of 'c' is in V, but .* -20 cm"):
        mpfoconv.dumps(fault("cm-as-volt.lems.xml"), target)


@pytest.mark.parametrize(
    ("target", "units"), [("lems", None), ("mpfo", None), ("cellml2", None), ("yaml", "si")]
)
def test_a_connection_between_dimensions_is_reported(target, units):
    text = (FAULTS / "any/deca.cellml").read_text(encoding="utf-8")
    document = mpfoconv.loads(text.replace('"L" units="metre"', '"L" units="volt"'))
    assert "inconvertible-connection" in codes(written(document, target, units=units)[1])


def test_a_setting_edited_to_another_dimension_is_not_relabelled():
    text = mpfoconv.dumps(model("a: 3 ms, x: 1 mV", "diff(x, t) = x / a"), "lems")
    with pytest.raises(ConversionError, match="wrong-dimension"):
        mpfoconv.dumps(mpfoconv.loads(text.replace('a="3 ms"', 'a="3 mV"')), "cellml")


def test_a_model_that_includes_written_constants_runs(tmp_path):
    document = fault("top-constant.yaml")
    mpfoconv.dump(document, tmp_path / "constants.lems.xml", verify=True)
    user = model(
        "x: 0 V, y: 0 K, a: 1 V, b: 1 K, tau: 1 s", "diff(x, t) = a / tau", "diff(y, t) = b / tau"
    )
    mpfoconv.dump(user, path := tmp_path / "m.lems.xml", plain=True, **STEP)
    text = path.read_text(encoding="utf-8").replace('"a / ', '"Vr / ').replace('"b / ', '"Ta / ')
    path.write_text(text.replace("<Dimension", '<Include file="constants.lems.xml"/><Dimension', 1))
    assert jlems(path)[1][1:] == pytest.approx([0.012, 303.15])
    kept_whole(document)


@pytest.mark.parametrize("route", [(), ("lems",)])
def test_a_tiny_value_survives_the_removal_of_its_units_offset(route, tmp_path):
    document = model("x: 0, T: 1e-20 degC", "diff(x, t) = 1e20 * T")
    assert rates(document, *route) == rates(document, *route, units="si") == {"x": 1}
    assert first_step(document, tmp_path) == [1]


def test_a_huge_value_that_feeds_a_step_keeps_its_units_offset():
    equations = "T = -3e20", "diff(x, t) = floor(T) + T"
    kept_whole(model("x: 0, T: degC", *equations))


@pytest.mark.parametrize("degree", ["3", "n"])
def test_an_odd_root_stays_inside_its_case(degree):
    document = model("x: 0, n: 3", f"diff(x, t) = root(-8, {degree}) if n < 1 else 5")
    assert rates(document) == {"x": 5}


@pytest.mark.parametrize("target", ["cellml", "cellml2", "mpfo", "lems"])
def test_an_equation_that_is_only_turned_round_is_no_loss(target):
    document = model("x: 0, k: 2, r: one", "k * 3 = r", "r / 1 [s] = diff(x, t)")
    assert codes(written(document, target, verify=True)[1]) == []


def test_an_equation_that_is_turned_round_keeps_its_id_or_reports_it():
    document = model("x: 0", "1 [1/s] = diff(x, t)")
    text = mpfoconv.dumps(document, "cellml").replace("<apply>", '<apply id="law">', 1)
    assert 'id="law"' in written(mpfoconv.loads(text), "cellml2")[0]
    (loss,) = written(mpfoconv.loads(text), "lems")[1]
    assert "the id 'law'" in loss.message


def test_an_apply_round_one_variable_compares_as_that_variable():
    document = model("V: mV, U: 2 mV", "V = apply(U)")
    in_si = mpfoconv.loads(mpfoconv.dumps(document, "cellml", units="si"))
    assert mpfoconv.diff(document, in_si) == []
