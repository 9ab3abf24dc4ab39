"""Content MathML through CellML, MPFO and YAML."""

import pytest

import mpfoconv
from mpfoconv.syntax.infix_out import format_expression
from tests.judges import outline, strict_mathml_errors
from tests.support import codes

X, T, TWO = "<ci>x</ci>", "<ci>t</ci>", '<cn cellml:units="dimensionless">2</cn>'
DEGREE = f"<degree>{TWO}</degree>"


def model(right):
    variables = "".join(f'<variable name="{name}" units="volt"/>' for name in "xyt")
    return (
        '<model xmlns="http://www.cellml.org/cellml/1.0#" name="m"'
        f' xmlns:cellml="http://www.cellml.org/cellml/1.0#"><component name="c">{variables}'
        '<math xmlns="http://www.w3.org/1998/Math/MathML">'
        f"<apply><eq/><ci>y</ci>{right}</apply></math></component></model>"
    )


def cn(attributes, content):
    return f'<cn cellml:units="volt" {attributes}>{content}</cn>'


MEANINGS = {
    f"<apply><diff/><bvar>{T}</bvar>{X}</apply>": "diff(x, t)",
    f"<apply><diff/>{X}<bvar>{T}</bvar></apply>": "diff(x, t)",
    f"<apply><diff/><bvar>{T}{DEGREE}</bvar>{X}</apply>": "diff(x, t, 2)",
    f"<apply><diff/><bvar>{DEGREE}{T}</bvar>{X}</apply>": "diff(x, t, 2)",
    f"<apply><diff/><bvar>{T}</bvar>{DEGREE}{X}</apply>": "diff(x, t, 2)",
    f"<apply><root/>{DEGREE}{X}</apply>": "root(x, 2)",
    f"<apply><root/>{X}{DEGREE}</apply>": "root(x, 2)",
    f"<apply><log/><logbase>{TWO}</logbase>{X}</apply>": "log(x, 2)",
    f"<apply><!-- a --><max/>{X}<!-- b -->{T}</apply>": "max(x, t)",
    cn('type="e-notation"', "1.50<sep/>-3"): "1.50e-3 [V]",
    cn("", "1E-6"): "1E-6 [V]",
    cn('type="rational"', "2<sep/>3"): "rational(2, 3) [V]",
    cn('type="real" base="2"', "101.101"): "5.625 [V]",
    cn('type="integer"', "7"): "7 [V]",
}
UNUSUAL = [
    f"<apply><partialdiff/><bvar>{T}</bvar>{X}</apply>",
    f"<apply><sum/><bvar>{T}</bvar><lowlimit>{TWO}</lowlimit><uplimit>{X}</uplimit>{T}</apply>",
    f'<apply><csymbol definitionURL="script.js" encoding="js">f</csymbol>{X}</apply>',
    f"<apply><selector/><matrix><matrixrow>{X}{T}</matrixrow></matrix>{TWO}</apply>",
    f'<semantics>{X}<annotation encoding="TeX">x</annotation></semantics>',
    cn('type="complex-cartesian"', "1<sep/>2"),
]


@pytest.mark.parametrize("right", MEANINGS)
def test_each_spelling_has_its_meaning_even_without_annotations(right):
    document = mpfoconv.loads(model(right))
    assert format_expression(document.components[0].equations[0].statement.right) == MEANINGS[right]
    assert (
        mpfoconv.diff(document, mpfoconv.loads(mpfoconv.dumps(document, "mpfo", plain=True))) == []
    )


@pytest.mark.parametrize("middle", ["cellml", "mpfo", "yaml", "lems"])
@pytest.mark.parametrize("right", [*MEANINGS, *UNUSUAL])
def test_each_spelling_returns(right, middle):
    text = mpfoconv.dumps(mpfoconv.loads(model(right)), middle)
    assert outline(mpfoconv.dumps(mpfoconv.loads(text), "cellml")) == outline(model(right))


@pytest.mark.parametrize("right", UNUSUAL)
def test_unusual_mathml_is_strict_in_mpfo(right):
    told = []
    text = mpfoconv.dumps(mpfoconv.loads(model(right)), "mpfo", diagnostics=told)
    assert strict_mathml_errors(text) == []
    assert "private-symbol" in codes(told) or "semantics" in right
