import pytest

import mpfoconv
from mpfoconv.system.scope import Scope
from tests.formats.cellml.samples import (
    MILLISECOND,
    MILLIVOLT,
    ci,
    cn,
    component,
    connection2,
    formula,
    libcellml_issues,
    math,
    member,
    model,
    rate,
    rates_as_1_0,
    units,
    variable,
)
from tests.judges import cellml_xsd_errors, myokit_rates, outline, unequal
from tests.support import codes, reference

RESET = (
    '<reset variable="x" test_variable="x" order="1">'
    f"<test_value>{math(cn(1))}</test_value><reset_value>{math(cn(0))}</reset_value></reset>"
)


def shared(name, unit="dimensionless", start=None):
    return variable(name, unit, start, interface="public_and_private")


def growing(name, *parts, unit="dimensionless", start="0"):
    """A component whose state `x` grows at the rate `k`."""
    state = variable("x", unit, start, interface="public")
    return component(name, variable("t", "second"), state, *parts, rate("x", ci("k")))


def loads(*parts):
    return mpfoconv.loads(model("2.0", *parts))


def test_a_published_model_has_the_same_rates_in_1_0_and_stays_as_it_is_in_2_0():
    path = reference("corpus/cellml/myokit/decker-2009.cellml")
    document = mpfoconv.load(path)
    assert unequal(myokit_rates(path), rates_as_1_0(document)) == {}
    assert outline(mpfoconv.dumps(document, "cellml2")) == outline(path)


def test_everything_that_2_0_can_say_returns_in_its_place():
    text = model(
        "2.0",
        '<units name="cell" id="u"/>',
        '<units name="dam"><!-- ten --><unit units="metre" prefix="deca" id="row"/></units>',
        growing("a", variable("k", start="x0"), variable("x0", start="2", interface="none"), RESET),
        component("b", variable("x", interface="private", id="v"), attributes='id="b"'),
        f'<encapsulation id="e"><!-- tree -->{member("b", member("a"))}</encapsulation>',
        connection2("b", "a", "x").replace('">', '" id="c"><!-- link -->', 1),
        attributes='id="m"',
    )
    document = mpfoconv.loads(text, strict=True)
    again = mpfoconv.dumps(document, "cellml2", strict=True)
    assert (outline(again), libcellml_issues(again)) == (outline(text), [])
    assert mpfoconv.loads(again) == document
    first = mpfoconv.dumps(document, "cellml")
    assert cellml_xsd_errors(first) == []
    for form in ('base_units="yes"', 'prefix="deka"', 'cmeta:id="row"'):
        assert form in first
    for between in (first, *(mpfoconv.dumps(document, name) for name in ("mpfo", "yaml"))):
        assert outline(mpfoconv.dumps(mpfoconv.loads(between), "cellml2")) == outline(text)


@pytest.mark.parametrize(
    "tree",
    [
        "",
        member("middle", member("giver"), member("taker")),
        member("giver", member("middle"), member("taker")),
        member("taker", member("giver"), member("middle")),
        member("giver", member("middle", member("taker"))),
        member("taker", member("middle", member("giver"))),
        member("giver", member("taker")),
        member("middle", member("other", member("taker"))),
    ],
)
def test_a_value_passes_along_a_chain_in_any_hierarchy(tree):
    document = loads(
        MILLIVOLT,
        growing("taker", shared("k", "mV"), unit="mV"),
        component("middle", shared("k", "mV")),
        component("giver", shared("k", "volt"), formula("k", cn(2, "volt"))),
        component("other"),
        f"<encapsulation>{tree}</encapsulation>" if tree else "",
        connection2("taker", "middle", "k"),
        connection2("middle", "giver", "k"),
    )
    assert rates_as_1_0(document) == {"taker.x": 2000}
    assert libcellml_issues(mpfoconv.dumps(document, "cellml2")) == []


def test_two_connected_variables_of_one_component_are_joined_by_an_equation():
    document = loads(
        MILLIVOLT,
        growing("a", shared("k", "mV"), shared("given", "volt", "3"), unit="mV"),
        component("b", shared("k", "volt")),
        connection2("a", "b", "k", ("given", "k")),
    )
    assert rates_as_1_0(document) == {"a.x": 3000}


@pytest.mark.parametrize("start", ["0.5", "x0"])
def test_an_initial_value_moves_to_the_variable_with_the_equation(start):
    document = loads(
        MILLIVOLT,
        growing("a", variable("k", "mV"), formula("k", ci("x")), unit="mV", start=None),
        component("b", shared("x", "volt", start), variable("x0", "volt", "0.5")),
        connection2("a", "b", "x"),
    )
    assert rates_as_1_0(document) == {"a.x": 500}


@pytest.mark.parametrize(("second", "expected"), [("0.001", []), ("7", ["dropped"])])
def test_a_second_initial_value_is_reported_if_it_differs(second, expected):
    document = loads(
        MILLIVOLT,
        growing("a", variable("k", start="1"), unit="mV", start="1"),
        component("b", shared("x", "volt", second)),
        connection2("a", "b", "x"),
    )
    assert codes(document.diagnostics) == expected


def test_time_belongs_to_the_component_without_equations():
    time = shared("t", "second")
    document = loads(
        MILLISECOND,
        component("a", time, variable("x", start="0"), rate("x", cn(1))),
        component("environment", shared("t", "ms")),
        connection2("a", "environment", "t"),
    )
    assert [part.variables[0].public for part in document.components] == ["in", "out"]


def test_a_unit_with_a_standard_name_of_1_0_keeps_its_own_meaning():
    document = loads(units("celsius", "kelvin"), component("c", variable("x", "celsius", "1")))
    again = mpfoconv.loads(mpfoconv.dumps(document, "cellml", plain=True))
    assert Scope.of(again).expand(again.components[0].variables[0].unit).offset == 0


@pytest.mark.parametrize("plain", [False, True])
def test_a_reset_that_1_0_leaves_out_is_a_loss(plain):
    found = []
    document = loads(growing("a", variable("k", start="1"), RESET))
    mpfoconv.dumps(document, "cellml", diagnostics=found, plain=plain)
    assert [(d.severity, d.line) for d in found if d.code == "behaviour-left-out"] == [("loss", 2)]


def test_an_unknown_interface_gets_the_nearest_spelling():
    (found,) = loads(component("c", variable("x", interface="pubic"))).diagnostics
    assert found.remedy == "did you mean 'public'?"
