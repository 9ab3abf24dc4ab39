"""The less usual MathML that a CellML model may hold: markup, MathML 2's forms, and each `cn`."""

import math

import pytest

import mpfoconv
from tests.formats.cellml.samples import call, ci, cn, component, libcellml_issues, model, variable
from tests.formats.cellml.samples import math as block
from tests.judges import lems_xsd_errors, myokit_rates, outline, strict_mathml_errors
from tests.support import ROOT, codes

FAULTS = ROOT / "tests/faults/any"
OPENMATH = "http://www.openmath.org/cd"
K, T, Y, TWO, THREE = ci("k"), ci("t"), ci("y"), cn(2), cn(3)
BVAR = f"<bvar>{T}</bvar>"
RATE = call("diff", BVAR, Y)
MARKS = 'id="m" class="a b" style="color: red" xref="r" xmlns:o="urn:o" o:note="n"'
NOTE = '<annotation encoding="text">note</annotation>'


def applied(head, *arguments):
    return f"<apply>{head}{''.join(arguments)}</apply>"


def symbol(dictionary, name, marks=""):
    return f'<csymbol cd="{dictionary}" {marks}>{name}</csymbol>'


def noted(content):
    return f"<semantics>{content}{NOTE}</semantics>"


def number(kind, text, **attributes):
    return cn(text.replace("|", "<sep/>"), type=kind, **attributes)


def growing(equation, version="1.0"):
    variables = variable("t", "second"), variable("y", start=1), variable("k", start=8)
    return model(version, component("c", *variables, block(equation)))


# Each right side, with its value where k is 8.
RIGHT_SIDES = [
    (applied(f"<plus {MARKS}></plus>", K, TWO), 10),
    (applied('<plus encoding="text"> <!-- sum --> </plus>', K, TWO), 10),
    (applied(f'<plus definitionURL="{OPENMATH}/arith1#plus"/>', K, TWO), 10),
    (applied('<plus definitionURL=""/>', K, TWO), 10),
    (applied(symbol("arith1", "plus", 'id="p"'), K, TWO), 10),
    (applied(f'<csymbol definitionURL="{OPENMATH}/arith1#times">x</csymbol>', K, TWO), 16),
    (applied(symbol("arith1", "unary_minus"), K), -8),
    (applied(symbol("arith1", "root"), K, THREE), 2),
    (applied(symbol("transc1", "log"), TWO, K), 3),
    (applied(symbol("transc1", "log"), f"<logbase>{TWO}</logbase>", K), 3),
    (
        applied(
            symbol("piece1", "piecewise"),
            applied(symbol("piece1", "piece"), K, call("gt", K, TWO)),
            applied(symbol("piece1", "otherwise"), TWO),
        ),
        8,
    ),
    (symbol("nums1", "pi"), math.pi),
    ("<pi><!-- half a turn --></pi>", math.pi),
    (applied('<fn id="f"><minus/></fn>', K, TWO), 6),
    (applied(noted('<divide id="d"/>'), K, TWO), 4),
    (call("root", f"<degree {MARKS}><!-- cube -->{THREE}</degree>", K), 2),
    (call("log", K, f"<logbase {MARKS}>{TWO}</logbase>"), 3),
    (
        f'<piecewise id="a"><piece id="b">{K}<reln><gt id="g"/>{K}{TWO}</reln></piece>'
        f'<otherwise id="o">{TWO}</otherwise></piecewise>',
        8,
    ),
    (call("plus", noted('<ci id="n"><mi mathvariant="bold">k</mi></ci>'), TWO), 10),
    (number("e-notation", "1.5|2", base="10"), 150),
    (number("e-notation", " +1.5 | +2 ", base="10"), 150),
    (number("e-notation", "-1.1|-10", base="2"), -0.375),
    (number("e-notation", "1.5e2"), 150),
    (number("e-notation", '1.5<sep id="s"/>2'), 150),
    (number("rational", "-1|-2"), 0.5),
    (number("rational", "+1|+4"), 0.25),
    (number("rational", "A|-14", base="16"), -0.5),
    (number("rational", "z|10", base="36"), 35 / 36),
    (number("hexdouble", "C004000000000000"), -2.5),
    (number("constant", "π"), math.pi),
    (number("constant", "\u2147", id="e"), math.e),
    (number("complex-cartesian", "3|0"), 3),
    (number("complex-polar", "11|0.0", base="2"), 3),
]
EQUATIONS = [
    applied(f"<eq {MARKS}/>", RATE, K),
    applied(symbol("relation1", "eq"), RATE, K),
    f"<reln><eq/>{RATE}{K}</reln>",
    call("eq", noted(RATE), noted(K)),
    *(
        call("eq", left, K)
        for left in (
            applied('<diff id="d"/>', f"<bvar {MARKS}><!-- time -->{T}</bvar>", Y),
            applied(symbol("calculus1", "diff"), BVAR, Y),
            call("diff", f"<bvar>{noted(T)}</bvar>", noted(Y)),
            call("diff", "<bvar><ci><mi>t</mi></ci></bvar>", Y),
            call("diff", f'<bvar>{T}<degree id="o">{cn(1)}</degree></bvar>', Y),
            call("diff", f"<degree>{cn(1)}</degree>", BVAR, Y),
            call("diff", BVAR, Y, f"<degree>{cn(1)}</degree>"),
            *(
                call("diff", f"<bvar>{T}<degree>{one}</degree></bvar>", Y)
                for one in (
                    cn("+1.00"),
                    number("e-notation", "10|-1"),
                    number("rational", "2|2"),
                    noted(cn(1)),
                )
            ),
        )
    ),
]
CASES = [(call("eq", RATE, right), value) for right, value in RIGHT_SIDES]
CASES += [(equation, 8) for equation in EQUATIONS]
each_case = pytest.mark.parametrize(("equation", "value"), CASES, ids=range(len(CASES)))


@each_case
def test_other_tools_find_the_value_without_annotations(equation, value):
    document = mpfoconv.loads(growing(equation))
    assert document.components[0].equations[0].statement[:2] == ("rate", "y")
    judges = {"cellml2": libcellml_issues, "mpfo": strict_mathml_errors, "lems": lems_xsd_errors}
    for target, errors in judges.items():
        text = mpfoconv.dumps(document, target, plain=True, verify=True)
        assert errors(text) == []
        if target != "cellml2":
            text = mpfoconv.dumps(mpfoconv.loads(text), "cellml2", plain=True)
        assert list(myokit_rates(text).values()) == [pytest.approx(value)]


@each_case
def test_the_markup_returns_whole(equation, value):
    source = growing(equation)
    document = mpfoconv.loads(source)
    for middle in ("cellml", "cellml2", "mpfo", "yaml", "lems"):
        back = mpfoconv.loads(mpfoconv.dumps(document, middle, verify=True))
        assert back == document, middle
        assert outline(mpfoconv.dumps(back, "cellml")) == outline(source), middle
    for datasheet in ("latex", "markdown"):
        assert "markup" not in mpfoconv.dumps(document, datasheet)


def right_side(right):
    document = mpfoconv.loads(growing(call("eq", RATE, right)))
    return document, document.components[0].equations[0].statement.right


def test_the_samples_keep_their_equations():
    document = mpfoconv.load(FAULTS / "v2-eq-id.cellml")
    text = mpfoconv.dumps(document, "cellml2", plain=True)
    assert '<eq id="e"/>' in text
    assert myokit_rates(text) == {"c.y": 1}
    text = mpfoconv.dumps(mpfoconv.load(FAULTS / "cn-enot-base10.cellml"), "cellml2", plain=True)
    assert mpfoconv.loads(text).components[0].equations[0].statement.right.exact == 150


@pytest.mark.parametrize("base", range(2, 37))
def test_each_base_has_each_type(base):
    top = "0123456789abcdefghijklmnopqrstuvwxyz"[base - 1]
    for kind, text, value in [
        ("integer", f"+1{top.upper()}", 2 * base - 1),
        ("real", f"-0.{top}", 1 / base - 1),
        ("rational", f"-{top}|-10", 1 - 1 / base),
        ("e-notation", "1.1|-1", (base + 1) / base**2),
    ]:
        assert float(right_side(number(kind, text, base=base))[1]) == pytest.approx(value)


def test_a_long_integer_in_another_base_is_exact():
    assert right_side(number("integer", "F" * 40, base=16))[1].exact == 16**40 - 1


def test_a_constant_keeps_its_unit():
    found = right_side(cn("π", "volt", type="constant"))[1]
    assert (float(found), found.unit.name) == (math.pi, "volt")


def test_the_operands_of_a_strict_maximum_are_its_set():
    right = applied(symbol("minmax1", "max"), applied(symbol("set1", "set"), K, TWO))
    document, found = right_side(right)
    assert (found.operator, len(found.arguments)) == ("max", 2)
    assert outline(mpfoconv.dumps(document, "cellml")) == outline(growing(call("eq", RATE, right)))


@pytest.mark.parametrize(
    ("right", "code"),
    [
        (applied('<plus definitionURL="urn:modular"/>', K, TWO), "private-symbol"),
        (applied(f'<plus definitionURL="{OPENMATH}/arith1#times"/>', K, TWO), "private-symbol"),
        ('<pi definitionURL="urn:primes"/>', "private-symbol"),
        (number("complex-polar", "1|2"), "unexpected-content"),
        (number("integer", "12", base=2), "unexpected-content"),
        (number("integer", "0x1F", base=16), "unexpected-content"),
        (number("integer", "1", base=37), "unexpected-content"),
        (number("e-notation", "1|zzzzzzzz", base=36), "unexpected-content"),
        (number("constant", "c"), "unexpected-content"),
    ],
)
def test_what_has_no_known_value_is_kept_and_reported(right, code):
    document, _ = right_side(right)
    assert code in codes(document.diagnostics)
    assert outline(mpfoconv.dumps(document, "cellml")) == outline(growing(call("eq", RATE, right)))
    told = []
    mpfoconv.dumps(document, "cellml2", diagnostics=told)
    assert "inexpressible" in codes(told)


def test_plain_output_reports_the_markup_of_an_operator():
    document, _ = right_side(applied('<plus class="x"/>', K, TWO))
    for target in ("cellml2", "mpfo", "lems"):
        told = []
        mpfoconv.dumps(document, target, plain=True, diagnostics=told)
        assert any('class="x"' in diagnostic.message for diagnostic in told), target


def test_an_edit_wins_over_the_markup_that_spelt_the_old_meaning():
    document, _ = right_side(applied(symbol("arith1", "plus"), "<ci><mi>k</mi></ci>", TWO))
    edited = mpfoconv.dumps(document, "yaml").replace("k + 2", "y * 2")
    assert myokit_rates(mpfoconv.dumps(mpfoconv.loads(edited), "cellml", plain=True)) == {"c.y": 2}
