"""A network means the same as equations. The expected numbers are worked out by hand."""

import math

import pytest

import mpfoconv
from tests.formats.sbml.judges import myokit_course, roadrunner_course
from tests.formats.sbml.samples import network, yaml
from tests.support import GOLDEN, codes

ONE_SPECIES = "compartments: {c: 2}\nspecies:\n  A: {%s}\n"
INFLOW = "reactions:\n  R: {reaction: -> A, rate: 3}\n"
GROWING = "rules: ['diff(c, time) = 2']\n"
# Each network has these values at time 1.
CASES = {
    "a name is a concentration": (ONE_SPECIES % "amount: 4" + INFLOW, {"A": 3.5, "R": 3}),
    "or an amount": (ONE_SPECIES % "concentration: 4, only_substance: true" + INFLOW, {"A": 11}),
    "a boundary stays": (ONE_SPECIES % "amount: 4, boundary: true" + INFLOW, {"A": 2}),
    "growth dilutes": (ONE_SPECIES % "concentration: 4" + INFLOW + GROWING, {"A": 11 / 4}),
    "a boundary too": (ONE_SPECIES % "amount: 4, boundary: true" + GROWING, {"A": 1}),
    "a rate is the concentration's": (
        ONE_SPECIES % "concentration: 4" + "rules: ['diff(c, time) = 2', 'diff(A, time) = 1']",
        {"A": 5},
    ),
    "a local hides a global": (
        ONE_SPECIES % "amount: 0"
        + "parameters: {k: 1, R_k: 7}\nreactions:\n"
        + "  R: {reaction: -> A, rate: k * R_k, parameters: {k: 2}}",
        {"A": 7, "k": 1},
    ),
    "a stoichiometry varies": (
        ONE_SPECIES % "amount: 0" + "reactions:\n  R: {reaction: -> (4 * time) A, rate: 3}",
        {"A": 3},
    ),
    "an own factor replaces the model's": (
        ONE_SPECIES % "amount: 0, conversion_factor: f"
        + "parameters: {f: 2, g: 5}\nconversion_factor: g\n"
        + INFLOW,
        {"A": 3},
    ),
    "a start is computed once": (
        "parameters: {x: 1, k: 9}\nstarts: {k: 2 * x}\nrules: ['diff(x, time) = k']",
        {"k": 2, "x": 3},
    ),
    "loose mathematics": (
        "parameters: {a: , b: , c: }\nrules:\n- a = true + (time > 0) + mathml(times)\n"
        "- b = 5 if 2 else 6\n- c = max(1, 3, 2) * avogadro",
        {"a": 3, "b": 5, "c": 3 * 6.02214179e23},
    ),
    "functions call functions": (
        "functions: {'f(x, y)': x - y, 'g(y)': 'f(y, 1) * 2'}\nparameters: {x: }\n"
        "rules: ['x = g(f(10, time))']",
        {"x": 16},
    ),
    "a rate is read": (
        ONE_SPECIES % "amount: 4" + "parameters: {r: }\n"
        "rules: ['diff(c, time) = 2', 'r = diff(A, time)']",
        {"r": -0.5},
    ),
    "linear rules are solved": (
        "parameters: {x: {constant: false}, y: {constant: false}, k: 6}\n"
        "rules: ['0 = x + y - k', '0 = y / 2 + y - 3 * time']",
        {"x": 4, "y": 2},
    ),
    "a timed event is a choice": (
        "parameters: {x: 0, k: 1}\nrules: ['diff(x, time) = k']\n"
        "events:\n- {when: time >= 0.5, set: {k: 3}}",
        {"x": 2, "k": 3},
    ),
    "odd names are respelt": (
        "parameters: {_x: 1, as: 2}\nrules: ['diff(_x, time) = as * _x']",
        {"x": math.exp(2), "as_": 2},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_network_runs_as_cellml(name):
    body, expected = CASES[name]
    told = []
    document = mpfoconv.loads(network(body), strict=True)
    course = myokit_course(mpfoconv.dumps(document, "cellml", plain=True, diagnostics=told), [0, 1])
    assert {key: course[key][1] for key in expected} == pytest.approx(expected, rel=1e-6)
    assert set(codes(told)) <= {"omitted"}


def test_an_event_that_resizes_a_compartment_keeps_the_amounts():
    body = (
        "compartments: {c: 2}\nspecies: {A: 1, B: 1, C: 1}\nrules: ['diff(C, time) = 0']\n"
        "events:\n- {when: time >= 0.5, set: {c: 4, B: 3}}"
    )
    components = mpfoconv.loads(mpfoconv.dumps(mpfoconv.loads(yaml(body)), "cellml2", plain=True))
    course = roadrunner_course(mpfoconv.dumps(components, "sbml"), ["A", "B", "C"], [0, 1])
    assert [values[1] for values in course.values()] == pytest.approx([0.5, 1.5, 0.5])


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (ONE_SPECIES % "amount: 1" + INFLOW.replace("3}", "3, fast: true}"), "fast reaction 'R'"),
        ("parameters: {x: 1}\nrules: ['diff(x, time) = delay(x, 1)']", "delayed value of 'x'"),
        ("packages: [comp]\nparameters: {x: 1}", "package 'comp'"),
        ("parameters: {x: {value: 1, constant: false}}\nrules: [0 = x^2 - 2]", "stays implicit"),
        (ONE_SPECIES % "amount: 1" + "reactions: {R: A ->}", "'R' has no rate"),
        ("parameters: {x: 1}\nconstraints: [x > 0]", "constraint 'x > 0'"),
    ],
)
@pytest.mark.parametrize("target", ["cellml", "lems"])
def test_what_equations_cannot_hold_is_named(body, words, target):
    told = []
    mpfoconv.dumps(mpfoconv.loads(yaml(body)), target, plain=True, diagnostics=told)
    assert any(words in message.message and message.line for message in told)


def test_a_function_that_calls_itself_is_refused():
    body = "functions: {f(x): g(x), g(x): f(x)}\nparameters: {x: }\nrules: [x = f(1)]"
    with pytest.raises(mpfoconv.ConversionError, match="f → g → f"):
        mpfoconv.dumps(mpfoconv.loads(yaml(body)), "cellml")


def test_the_expansion_of_functions_is_limited(monkeypatch):
    monkeypatch.setattr("mpfoconv.limits.EXPANDED_NODES", 10_000)
    doubling = "".join(f"  f{n + 1}(x): f{n}(f{n}(x))\n" for n in range(9))
    body = f"functions:\n  f0(x): x + x\n{doubling}parameters: {{y: }}\nrules: [y = f9(1)]"
    with pytest.raises(mpfoconv.ConversionError, match="expansion of functions"):
        mpfoconv.dumps(mpfoconv.loads(yaml(body)), "cellml")


def test_rdf_reaches_the_variable_that_it_describes():
    text = mpfoconv.dumps(mpfoconv.load(GOLDEN / "enzyme.sbml"), "cellml", plain=True)
    variable = text.partition('<variable name="S"')[2].partition("</variable>")[0]
    assert 'cmeta:id="meta_S"' in variable
    assert "CHEBI:17992" in variable


def test_an_edit_in_cellml_comes_back_to_the_network():
    document = mpfoconv.loads(yaml(CASES["a local hides a global"][0]))
    text = mpfoconv.dumps(document, "cellml").replace('initial_value="2"/>', 'initial_value="8"/>')
    back = mpfoconv.dumps(mpfoconv.loads(text, strict=True), "yaml")
    assert "parameters: {k: 8}" in back
    assert "reaction: -> A" in back
