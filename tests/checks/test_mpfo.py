import pytest

import mpfoconv
from tests.checks.samples import checked, mpfo
from tests.support import codes, corpus, reference

SLIPS = {
    "07": {"irregular-spelling"},
    "62": {"dimension-mismatch"},
    "63": {"irregular-spelling", "operator-arity"},
    "64": {"irregular-spelling", "operator-arity", "dimension-mismatch"},
}


@pytest.mark.parametrize("name", corpus("mpfo/*.xml"))
def test_the_published_examples_have_their_known_slips_and_no_others(name):
    path = reference(name)
    assert set(codes(mpfoconv.check(path))) == SLIPS.get(path.name[:2], set())


def tag(name, *content, **attributes):
    listed = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{listed}>{''.join(content)}</{name}>"


def numbers(*texts):
    return "".join(tag("SNumber", str(text)) for text in texts)


def mathml(name, content):
    return tag(name, tag("mml:math", content))


def symbol(name, dictionary):
    return tag("mml:csymbol", name, cd=dictionary)


def bounds(name, lower, upper, kind):
    return tag(
        name, tag("LowerBound", lower, BoundType=kind), tag("UpperBound", upper, BoundType=kind)
    )


SECOND = mathml("Unit", symbol("second", "SI_BaseUnits1"))
HOUR = mathml("Unit", symbol("hour", "SIUsed_OffSystemUnits1"))
VOLT = mathml("Unit", symbol("volt", "SI_NamedDerivedUnits1"))
T, P = tag("mml:ci", "t"), tag("mml:ci", "p")


def quantity(number, unit):
    return tag("Quantity", numbers(number), unit)


def template(unit=VOLT, arguments=(("t", SECOND),), parameters=(("p", VOLT),), body=P):
    lists = [
        tag(f"{name}s", *(tag(f"{name}WithUnit", unit, Symbol=s) for s, unit in slots))
        for name, slots in (("Argument", arguments), ("Parameter", parameters))
        if slots
    ]
    return tag("SymbolicFunctionTemplate", unit, *lists, tag("mml:math", body), Symbol="f")


def function(*given, **parts):
    values = (tag("ParameterValueMagnitude", numbers(1), Symbol=name) for name in given)
    return tag("SymbolicFunction", template(**parts), tag("ParameterValues", *values))


def formula(operator, parameter):
    body = tag("mml:math", tag("mml:apply", symbol(operator, "arith1"), T, P))
    slots = (
        tag("Arguments", tag("Argument", Symbol="t")),
        tag("Parameters", tag("Parameter", Symbol="p")),
    )
    values = tag("ParameterValues", tag("ParameterValue", parameter, Symbol="p"))
    return tag("Formula", tag("FormulaTemplate", *slots, body, Symbol="g"), values)


def transformed(step, argument="t"):
    inner = tag("ValueTransformation", step)
    if argument:
        inner = tag("ArgumentTransformations", tag("ArgumentTransformation", step, Symbol=argument))
    return tag("TransformedFunction", function("p"), tag("Transformation", inner), Symbol="h")


def sparse(*indices):
    elements = (tag("Element", numbers(1), Index=index) for index in indices)
    return tag(
        "NumberSparseVector",
        tag("DefaultElement", numbers(0)),
        tag("Elements", *elements),
        ElementCount=3,
    )


def table(values, points):
    argument = tag("Argument", VOLT, tag("NumberVector", numbers(*points)), Symbol="U")
    value = tag("Value", HOUR, tag("NumberVector", numbers(*values)))
    return tag("TableFunction", value, tag("Arguments", argument), Symbol="t")


def cn(text, **attributes):
    return mathml("MNumber", tag("mml:cn", text, **attributes))


FAULTS = [
    ("bad-number", cn("1.5", type="integer")),
    ("bad-number", cn("1e3", type="real")),
    ("bad-number", cn("ten", type="double")),
    ("bad-mathml", cn("1")),
    ("irregular-spelling", numbers("1e3")),
    ("undefined-unit", mathml("Unit", symbol("furlong", "SI_BaseUnits1"))),
    ("irregular-spelling", mathml("Unit", symbol("volt", "SI_BaseUnits1"))),
    ("irregular-spelling", mathml("Unit", symbol("Volt", "SI_NamedDerivedUnits1"))),
    ("unknown-symbol", template(body=tag("mml:apply", symbol("sine", "transc1"), P))),
    ("unknown-symbol", template(body=tag("mml:apply", symbol("plus", "arith"), P, P))),
    ("bad-mathml", template(body=tag("mml:mi", "p"))),
    ("unexpected-content", tag("String", "a", Lable="b")),
    ("unexpected-content", tag("Quantity", "text", numbers(1), VOLT)),
    ("bad-structure", tag("Quantiy", numbers(1), VOLT)),
    ("bad-structure", tag("Quantity", numbers(1))),
    ("bad-structure", bounds("NumberInterval", numbers(1), numbers(2), "half")),
    ("bad-identifier", tag("String", "a", Id="1 a")),
    ("duplicate-name", tag("String", "a", Id="load0")),
    ("negative-tolerance", bounds("Tolerance", numbers(-1), numbers(1), "absolute")),
    ("reversed-interval", bounds("NumberInterval", numbers(2), numbers(1), "closed")),
    (
        "reversed-interval",
        bounds("QuantityInterval", quantity(1, HOUR), quantity(60, SECOND), "open"),
    ),
    ("wrong-dimension", bounds("QuantityInterval", quantity(1, VOLT), quantity(2, SECOND), "open")),
    (
        "bad-shape",
        tag(
            "NumberMatrix",
            tag("NumberMatrixRow", numbers(1, 2)),
            tag("NumberMatrixRow", numbers(3)),
        ),
    ),
    (
        "bad-shape",
        tag("QuantityVector", tag("NumberVector", numbers(1, 2, 3)), tag("UnitVector", VOLT, HOUR)),
    ),
    ("bad-shape", sparse(4)),
    ("duplicate-key", sparse(2, 2)),
    ("bad-shape", table([1, 2], [1, 2, 3])),
    ("dangling-reference", tag("StringRef", Ref="absent")),
    (
        "dangling-reference",
        tag("QuantityVector", tag("NumberVector", numbers(1), Id="v"), tag("UnitRef", Ref="v")),
    ),
    ("dangling-reference", template(body=tag("mml:share", href="#absent"))),
    ("duplicate-name", template(parameters=[("p", VOLT), ("p", VOLT)])),
    ("undefined-name", template(body=tag("mml:ci", "q"))),
    ("bad-parameter", function()),
    ("bad-parameter", function("p", "q")),
    ("duplicate-name", function("p", "p")),
    ("bad-transformation", transformed(formula("minus", quantity(2, SECOND)), "absent")),
    ("bad-transformation", transformed(formula("times", quantity(2, VOLT)))),
    ("bad-transformation", transformed(function("p", unit=HOUR, parameters=[("p", HOUR)]))),
    ("bad-transformation", transformed(function("p"), None)),
    ("bad-transformation", transformed(function("p", arguments=[("a", VOLT), ("b", VOLT)]), None)),
]


@pytest.mark.parametrize(("code", "primitive"), FAULTS, ids=[code for code, _ in FAULTS])
def test_a_fault_is_one_error_on_its_line(code, primitive):
    assert [(d.severity, d.code, d.line) for d in checked(mpfo(primitive))] == [("error", code, 2)]


def test_one_run_finds_every_fault():
    found = checked(mpfo(*(primitive for _, primitive in FAULTS)))
    assert [(d.line, d.code) for d in found] == [(n, code) for n, (code, _) in enumerate(FAULTS, 2)]


def test_a_reference_to_a_faulty_value_is_no_second_fault():
    found = checked(
        mpfo(tag("Quantity", numbers("ten"), VOLT, Id="q"), tag("QuantityRef", Ref="q"))
    )
    assert codes(found) == ["bad-number"]


@pytest.mark.parametrize(
    "primitive",
    [
        bounds("QuantityInterval", quantity(60, SECOND), quantity(1, HOUR), "closed"),
        transformed(formula("minus", quantity(2, HOUR))),
        transformed(formula("times", quantity(2, VOLT)), None),
        cn("-INF", type="double"),
    ],
)
def test_a_sound_primitive_passes(primitive):
    assert checked(mpfo(primitive)) == []


def test_a_formula_is_checked_with_the_units_of_its_use():
    (found,) = checked(mpfo(transformed(formula("minus", quantity(2, VOLT)))))
    assert (found.code, found.message) == (
        "dimension-mismatch",
        "in 't - p', 'p' is in V but 't' is in s",
    )
