import pytest

import mpfoconv
from mpfoconv.system.scope import Scope
from tests.formats.cellml.samples import (
    MILLISECOND,
    call,
    ci,
    cn,
    component,
    connection,
    formula,
    group,
    libcellml_issues,
    math,
    member,
    model,
    rate,
    units,
    variable,
)
from tests.judges import myokit_rates, outline
from tests.support import codes, corpus, reference


def written(*parts):
    """The plain 2.0 of a 1.0 model and its messages. With annotations it has to return whole."""
    source = model("1.0", *parts)
    document, found = mpfoconv.loads(source), []
    text = mpfoconv.dumps(document, "cellml2")
    back = mpfoconv.loads(text)
    assert (back.diagnostics, libcellml_issues(text)) == ([], [])
    assert outline(mpfoconv.dumps(back, "cellml")) == outline(source)
    return mpfoconv.dumps(document, "cellml2", plain=True, diagnostics=found), found


def growing(right, *parts, name="c"):
    """A component whose state `x` has the rate `right`."""
    return component(
        name, variable("t", "second"), variable("x", start="0"), *parts, rate("x", right)
    )


@pytest.mark.parametrize(
    ("right", "value"),
    [
        (cn("+1.5E-2"), 0.015),
        (cn("1<sep/>4", type="rational"), 0.25),
        (cn("FF", base="16", type="integer"), 255),
        ("<cn>3</cn>", 3),
        (call("times", cn(3)), 3),
        (call("minus", cn(9), cn(2), cn(3)), 4),
        (call("quotient", cn(-7), cn(2)), -3),
        (call("factorial", cn(4)), 24),
        (call("root", f'<degree id="d">{cn(3)}</degree>', cn(8)), 2),
        (f'<semantics>{cn(2)}<annotation encoding="text">two</annotation></semantics>', 2),
        (
            f"<piecewise><piece>{cn(1)}{call('lt', cn(1), cn(3), cn(2))}</piece>"
            f"<otherwise>{cn(2)}</otherwise></piecewise>",
            2,
        ),
    ],
)
def test_mathml_is_restated_in_the_narrower_subset(right, value):
    text, _ = written(growing(right))
    assert myokit_rates(text) == pytest.approx({"c.x": value})


@pytest.mark.parametrize(
    ("right", "named"),
    [
        (call("factorial", ci("x")), "<factorial>"),
        (call("partialdiff", f"<bvar>{ci('t')}</bvar>", ci("x")), "<partialdiff>"),
        (f"<apply><csymbol>lookup</csymbol>{ci('x')}</apply>", "'lookup'"),
    ],
)
def test_an_equation_without_a_form_is_left_out_by_name(right, named):
    text, found = written(growing(right))
    assert "<math" not in text
    assert [named in d.message for d in found if d.code == "inexpressible"] == [True]


def test_nested_identities_meet_the_limit():
    right = ci("x")
    for _ in range(40):
        right = call("quotient", right, cn(2))
    with pytest.raises(mpfoconv.ConversionError, match="rewritten equation"):
        mpfoconv.dumps(mpfoconv.loads(model("1.0", growing(right))), "cellml2")


def test_a_components_units_join_the_models_with_their_meanings():
    local = [units("tick", "second", prefix=prefix) for prefix in ("milli", "kilo", "milli")]
    text, _ = written(
        units("tick", "second"),
        *(component(f"c{n}", unit, variable("x", "tick")) for n, unit in enumerate(local)),
    )
    document = mpfoconv.loads(text)
    scope = Scope.of(document)
    scales = [scope.expand(c.variables[0].unit).scale.value for c in document.components]
    assert (list(map(float, scales)), len(scope)) == ([0.001, 1000, 0.001], 3)


def test_the_spellings_of_1_0_are_replaced():
    text, _ = written(
        units("a", "meter", prefix="deka", exponent="+2"),
        units("b", "celsius", exponent="-1"),
        component("_1st", variable("2x", "liter", "+1")),
    )
    for form in ('"deca"', '"metre"', '"kelvin"', '"litre"', 'name="x_2x"'):
        assert form in text


@pytest.mark.parametrize(("unit", "start", "kelvin"), [("celsius", 37, 310.15), ("F", 212, 373.15)])
def test_a_temperature_with_an_offset_becomes_kelvin_and_its_equations_keep_their_numbers(
    unit, start, kelvin
):
    fahrenheit = units("F", "celsius", multiplier="1.8", offset="32") if unit == "F" else ""
    document = mpfoconv.loads(
        model("1.0", fahrenheit, growing(ci("T"), variable("T", unit, start)))
    )
    found = []
    text = mpfoconv.dumps(document, "cellml2", diagnostics=found)
    assert (codes(found), libcellml_issues(text)) == (["converted-unit"], [])
    assert f'units="kelvin" initial_value="{kelvin}"' in text
    assert myokit_rates(text) == pytest.approx({"c.x": start})
    assert mpfoconv.loads(text) == document


def test_a_reaction_becomes_its_equations():
    reaction = (
        '<reaction><variable_ref variable="A">'
        '<role role="product" delta_variable="change" stoichiometry="2"/></variable_ref>'
        f'<variable_ref variable="r"><role role="rate">{formula("r", cn(-3))}</role>'
        "</variable_ref></reaction>"
    )
    text, found = written(growing(ci("change"), *map(variable, ("A", "change", "r")), reaction))
    assert myokit_rates(text) == {"c.x": 6}
    assert any("reaction" in d.message for d in found)


def test_groups_become_one_encapsulation_and_connections_one_for_each_pair():
    text, found = written(
        component("a", variable("x", start="1", private="out"), variable("y", private="in")),
        component("b", variable("x", public="in"), variable("y", start="2", public="out")),
        component("c"),
        group(member("b", member("c"))),
        group(member("a", member("b"))),
        group(member("c", member("a")), kind="containment"),
        connection("a", "b", "x"),
        connection("b", "a", "y"),
    )
    assert (text.count("<encapsulation"), text.count("<connection")) == (1, 1)
    assert "omitted" in codes(found)


def test_a_connection_between_dimensions_passes_its_number_on():
    text, found = written(
        component("a", variable("k", "metre", "5", public="out")),
        growing(ci("k"), variable("k", "volt", public="in")),
        connection("a", "c", "k"),
    )
    assert myokit_rates(text) == {"c.x": 5}
    assert "inconvertible-connection" in codes(found)


def test_the_owner_of_a_variable_without_a_value_returns():
    written(
        MILLISECOND,
        component("idle", variable("t", "second", public="in")),
        component("c", variable("t", "ms", public="out"), variable("x"), rate("x", cn(1))),
        connection("idle", "c", "t"),
    )


def test_damage_that_2_0_forbids_is_mended():
    twice = {"cmeta:id": "twice"}
    source = model(
        "1.0",
        '<units name="nothing"/>',
        component("c", variable("x", "undefined", **twice), variable("y", "nothing", **twice)),
        component("d", '<variable name="bare"/>', variable("bare"), math()),
    )
    document = mpfoconv.loads(source)
    text = mpfoconv.dumps(document, "cellml2")
    assert libcellml_issues(text) == []
    assert mpfoconv.loads(text) == document


def test_metadata_is_an_annotation_or_a_reported_loss():
    rdf = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>'
    text, found = written(component("c", rdf, "<!-- stays -->", attributes='cmeta:id="c"'))
    assert [(d.code, "<rdf:RDF>" in d.message) for d in found] == [("omitted", True)]
    assert "<!-- stays -->" in text
    assert '<component name="c" id="c">' in text


def test_an_edit_in_2_0_comes_back():
    source = model("1.0", growing(cn("1.5e-3"), variable("T", "celsius", "37")))
    text = mpfoconv.dumps(mpfoconv.loads(source), "cellml2")
    edited = text.replace("1.5<sep/>", "2.5<sep/>").replace('value="310.15"', 'value="300.15"')
    back = mpfoconv.dumps(mpfoconv.loads(edited), "cellml")
    assert outline(back) == outline(source.replace("1.5e", "2.5e").replace('"37"', '"27"'))


@pytest.mark.parametrize("name", corpus("mpfo/*.xml", every=4))
def test_mpfo_returns_whole_through_valid_2_0(name):
    text = mpfoconv.dumps(mpfoconv.load(reference(name)), "cellml2")
    assert libcellml_issues(text) == []
    assert outline(mpfoconv.dumps(mpfoconv.loads(text), "mpfo")) == outline(reference(name))
