"""The less usual MathML in MPFO's formulas and units: markup, MathML 2's forms, and prefixes."""

import math
import re
from functools import cache

import pint
import pytest

import mpfoconv
from mpfoconv.model import Entry
from mpfoconv.system.scope import Scope
from tests.formats.cellml.samples import libcellml_issues
from tests.judges import lems_xsd_errors, myokit_model, outline, strict_mathml_errors
from tests.support import ROOT, codes

FORMULA, QUANTITY = (
    (ROOT / "tests/faults/any" / name).read_text() for name in ("p-degree.xml", "u-kibi.xml")
)
X = "<ci>x</ci>"
NOTE = '<annotation encoding="text">note</annotation>'


def sym(name, marks=""):
    dictionary, _, entry = name.partition(".")
    return f'<csymbol cd="{dictionary}" {marks}>{entry}</csymbol>'


def app(head, *arguments):
    return f"<apply>{head if head[0] == '<' else sym(head)}{''.join(arguments)}</apply>"


def cn(text, kind="integer", marks=""):
    return f'<cn type="{kind}" {marks}>{str(text).replace("|", "<sep/>")}</cn>'


def holding(sample, content):
    """A sample with other MathML in place of its one `apply`."""
    return re.sub("<apply>.*</apply>", lambda _: content, sample)


def value_in(document):
    return document.all(Entry)[0].value


def formulas_in(text):
    """The outline of each `math` element."""
    return [node for node in outline(text) if "MathML}" in node[0] or node[0] == "#"]


def assert_returns_whole(document):
    for middle in ("mpfo", "cellml", "cellml2", "lems", "yaml"):
        back = mpfoconv.loads(mpfoconv.dumps(document, middle, verify=True))
        assert value_in(back) == value_in(document), middle


TWO, THREE = cn(2), cn(3)
# Each formula with its value where x is 8. The first ones are written back as they are.
MARKED = [
    (app(sym("arith1.plus", 'id="p" class="c"'), X, TWO), 10),
    (app(sym("arith1.unary_minus", 'id="u"'), X), -8),
    (app(f"<semantics>{sym('arith1.times')}{NOTE}</semantics>", X, TWO), 16),
    (app(sym("transc1.log", 'id="l"'), TWO, X), 3),
    (app(sym("nums1.rational", 'id="r"'), cn(1, marks='id="n"'), TWO), 0.5),
    (app(sym("minmax1.max", 'id="m"'), app(sym("set1.set", 'id="s"'), X, TWO)), 8),
    (app("arith1.root", f'<degree id="d"><!-- cube -->{THREE}</degree>', X), 2),
    (app("transc1.log", f'<logbase id="b">{cn(10)}</logbase>', X), math.log10(8)),
    (cn('-1<sep id="s"/>-2', "rational"), 0.5),
    (app("arith1.plus", "<ci><mi>x</mi></ci>", TWO), 10),
]
LOOSE = [
    (app("<root/>", f"<degree>{THREE}</degree>", X), 2),
    (app('<root id="r"/>', X), math.sqrt(8)),
    (app("<log/>", X, f"<logbase>{TWO}</logbase>"), 3),
    (app("<log><!-- common --></log>", X), math.log10(8)),
    (app("<fn><plus/></fn>", X, TWO), 10),
    (
        app('<csymbol definitionURL="http://www.openmath.org/cd/arith1#plus">+</csymbol>', X, TWO),
        10,
    ),
    (
        f'<piecewise><piece id="p"><!-- high -->{X}<reln><gt/>{X}{TWO}</reln></piece>'
        f"<otherwise>{TWO}</otherwise></piecewise>",
        8,
    ),
    (cn("1.5|+2", "e-notation"), 150),
    (cn("-1|-2", "rational"), 0.5),
    (cn("ff", marks='base="16"'), 255),
    (cn("-0.1", "real", 'base="2"'), -0.5),
    (cn("π", "constant"), math.pi),
]


@pytest.mark.parametrize(("formula", "value"), MARKED + LOOSE, ids=range(len(MARKED + LOOSE)))
def test_a_formula_has_its_value_and_returns(formula, value):
    document = mpfoconv.loads(holding(FORMULA, formula))
    text = mpfoconv.dumps(document, "cellml2", plain=True, verify=True)
    assert libcellml_issues(text) == []
    (result,) = (v for v in myokit_model(text).variables() if v.name() == "u")
    assert result.eval() == pytest.approx(value)
    assert_returns_whole(document)
    written = mpfoconv.dumps(document, "mpfo", plain=True)
    if (formula, value) in MARKED:
        assert formulas_in(written) == formulas_in(holding(FORMULA, formula))
    else:
        assert "irregular-spelling" in codes(document.diagnostics)
        assert strict_mathml_errors(written) == []


BOUND = f'<bvar id="v"><semantics><ci>t</ci>{NOTE}</semantics></bvar>'
FUNCTION = f"""<bind id="b">{sym("fns1.lambda", 'id="l"')}{BOUND}{X}</bind>"""


@pytest.mark.parametrize(
    "formula",
    [
        app(app(sym("calculus1.diff", 'id="d"'), FUNCTION), '<ci id="a">t</ci>'),
        app(app(sym("calculus1.nthdiff", 'id="d"'), TWO, FUNCTION), "<ci>t</ci>"),
        app("calculus1.diff", f'<bvar><ci>t</ci><degree id="o">{TWO}</degree></bvar>', X),
    ],
)
def test_a_derivative_with_markup_is_a_derivative(formula):
    document = mpfoconv.loads(holding(FORMULA, formula))
    assert value_in(document).template.body.operator == "diff"
    assert formulas_in(mpfoconv.dumps(document, "mpfo")) == formulas_in(holding(FORMULA, formula))
    assert_returns_whole(document)


def test_a_derivative_with_qualifiers_is_written_as_a_strict_one():
    formula = app("<diff/>", f"<bvar><ci>t</ci><degree>{TWO}</degree></bvar>", X)
    text = mpfoconv.dumps(mpfoconv.loads(holding(FORMULA, formula)), "mpfo")
    assert "nthdiff" in text
    assert strict_mathml_errors(text) == []


@pytest.mark.parametrize(
    ("formula", "code"),
    [
        (app(sym("arith1.plus", 'definitionURL="urn:modular"'), X, TWO), "private-symbol"),
        (app('<plus definitionURL="urn:modular"/>', X, TWO), "private-symbol"),
        (app("<root/>", f"<logbase>{TWO}</logbase>", X), "unexpected-content"),
    ],
)
def test_an_operation_of_unknown_meaning_is_kept_and_reported(formula, code):
    document = mpfoconv.loads(holding(FORMULA, formula))
    assert code in codes(document.diagnostics)
    assert formulas_in(mpfoconv.dumps(document, "mpfo")) == formulas_in(holding(FORMULA, formula))
    with pytest.raises(mpfoconv.ConversionError):
        mpfoconv.evaluate(value_in(document), document, t=0)


def test_a_complex_cn_is_a_complex_number():
    content = cn("1|-2", "complex-cartesian")
    number = f'<MNumber><math xmlns="http://www.w3.org/1998/Math/MathML">{content}</math></MNumber>'
    found = value_in(mpfoconv.loads(number))
    assert (found.real.text, found.imaginary.text) == ("1", "-2")


def test_a_digit_outside_the_base_is_named():
    with pytest.raises(mpfoconv.ConversionError, match=r"'12' .* in base 2 is not a number"):
        mpfoconv.loads(holding(FORMULA, cn(12, marks='base="2"')))


METRE, SECOND = sym("SI_BaseUnits1.metre"), sym("SI_BaseUnits1.second")
BINARY = ("kibi", "mebi", "gibi", "tebi", "pebi", "exbi")


def prefixed(prefix, unit=METRE):
    dictionary = "units_binaryprefix1" if prefix in BINARY else "units_siprefix1"
    return app("units_ops1.prefix", sym(f"{dictionary}.{prefix}"), unit)


KM = prefixed("kilo")
# Each unit, with Pint's name for it.
STRICT_UNITS = [
    *((prefixed(prefix), f"{prefix}meter") for prefix in BINARY),
    (app("arith1.times", sym("units_binaryprefix1.mebi"), METRE), "mebimeter"),
    (app("arith1.power", prefixed("kibi"), cn(-2)), "kibimeter**-2"),
    (app("arith1.divide", METRE, prefixed("kibi", SECOND)), "meter/kibisecond"),
    (prefixed("kibi", KM), "1024*km"),
    (prefixed("kilo", prefixed("kibi")), "1024*km"),
    (app("arith1.root", app("arith1.power", KM, cn(6)), THREE), "km**2"),
    (app("arith1.root", KM, cn(-4)), "km**-0.25"),
    (app("arith1.root", KM, app("nums1.rational", cn(1), TWO)), "km**2"),
    (
        app("arith1.power", KM, app("arith1.divide", app("arith1.unary_minus", THREE), TWO)),
        "km**-1.5",
    ),
    (app("arith1.power", KM, app("arith1.plus", sym("alg1.one"), TWO)), "km**3"),
    (app("arith1.divide", sym("alg1.one"), SECOND), "1/s"),
    (app("arith2.times", KM, app("arith2.inverse", SECOND)), "km/s"),
    (app("arith1.times", app("arith1.divide", sym("nums1.pi"), cn(180)), METRE), "degree*m"),
    (app("arith1.times", app("transc1.log", sym("nums1.e"), cn(10)), METRE), f"{math.log(10)}*m"),
    (app("SI_functions1.unit", app("arith1.divide", KM, SECOND)), "m/s"),
    (app("arith1.times", app("SI_functions1.num", KM), SECOND), "ks"),
    (app(sym("arith1.divide", 'id="d"'), f"<semantics>{KM}{NOTE}</semantics>", SECOND), "km/s"),
]
LOOSE_UNITS = [
    (app("<root/>", f"<degree>{cn(4)}</degree>", KM), "km**0.25"),
    (app("<power/>", KM, cn("1|-2", "rational")), "km**-0.5"),
]
UNITS = STRICT_UNITS + LOOSE_UNITS
registry = cache(pint.UnitRegistry)


@pytest.mark.parametrize(("unit", "name"), UNITS, ids=range(len(UNITS)))
def test_a_unit_has_pints_factor_in_each_format(unit, name, tmp_path):
    source = holding(QUANTITY, unit)
    document = mpfoconv.loads(source)
    expected = registry().Quantity(name).to_base_units()
    meaning = Scope().expand(value_in(document).unit)
    assert float(meaning.scale.value) == pytest.approx(expected.magnitude, rel=1e-14)
    powers = {base.replace("metre", "meter"): power for base, power in meaning.dimensions}
    assert powers == {base: power for base, power in expected.unit_items() if base != "radian"}
    assert_returns_whole(document)
    text = mpfoconv.dumps(document, "cellml2", plain=True, verify=True)
    assert libcellml_issues(text) == []
    (result,) = (v for v in myokit_model(text).variables() if v.name() == "u")
    assert result.unit().multiplier() == pytest.approx(expected.magnitude)
    # The exponents of a LEMS dimension are integers.
    whole = all(power.denominator == 1 for power in powers.values())
    assert lems_xsd_errors(mpfoconv.dumps(document, "lems", plain=True, verify=whole)) == []
    if (unit, name) in STRICT_UNITS:
        assert formulas_in(mpfoconv.dumps(document, "mpfo")) == formulas_in(source)
        (tmp_path / "unit.xml").write_text(source, encoding="utf-8")
        assert mpfoconv.check(tmp_path / "unit.xml") == []


@pytest.mark.parametrize("datasheet", ["latex", "markdown"])
def test_a_datasheet_shows_the_factor_of_a_binary_prefix(datasheet):
    assert "1024" in mpfoconv.dumps(mpfoconv.loads(QUANTITY), datasheet)


@pytest.mark.parametrize(
    "unit",
    [
        prefixed("kibi"),
        app("arith1.times", sym("units_binaryprefix1.kibi"), METRE),
        app(sym("units_ops1.prefix", 'id="p"'), sym("units_binaryprefix1.kibi"), METRE).replace(
            "<apply>", '<apply id="k">'
        ),
    ],
)
def test_a_binary_prefix_in_a_formula_is_a_unit(unit):
    source = holding(
        FORMULA,
        app("arith1.divide", app("arith1.times", TWO, unit), unit.replace(' id="', ' id="other_')),
    )
    document = mpfoconv.loads(source)
    for number in value_in(document).template.body.arguments:
        assert Scope().expand(number.unit).scale.value == 1024
    assert formulas_in(mpfoconv.dumps(document, "mpfo")) == formulas_in(source)
    assert_returns_whole(document)
