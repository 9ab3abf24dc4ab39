"""Profiles, fragments and includes."""

import re

import pytest
from lxml import etree

import mpfoconv
from mpfoconv import ConversionError
from mpfoconv.model import (
    Apply,
    Component,
    Document,
    Equation,
    Factor,
    Name,
    Number,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.network import equation_for
from tests.judges import outline
from tests.support import GOLDEN, codes

NS = 'xmlns="http://www.mpfo.org/mpfo-0.7" xmlns:mml="http://www.w3.org/1998/Math/MathML"'
XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"'


def unit(name="volt", dictionary="SI_NamedDerivedUnits1", attributes=""):
    symbol = f'<mml:csymbol cd="{dictionary}">{name}</mml:csymbol>'
    return f"<Unit{attributes}><mml:math>{symbol}</mml:math></Unit>"


def loads(*quantities):
    body = "".join(
        f'<Load Id="{n}"><LoadQuantity Symbol="{n}">{q}</LoadQuantity></Load>'
        for n, q in quantities
    )
    return f"<LoadDefinition><Loads>{body}</Loads></LoadDefinition>"


def profile(body, root="MPFo"):
    return f'<{root} {NS} {XI} Id="p" MPFoVersion="0.7">\n{body}\n</{root}>'


@pytest.fixture
def including(tmp_path):
    shared = "<Quantity><SNumber>12</SNumber>" + unit(attributes=' Id="V"') + "</Quantity>"
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/shared.xml").write_text(
        profile(loads(("U_nom", shared)), "ExternalDefinition")
    )
    own = '<Quantity><SNumber>16</SNumber><UnitRef Ref="V"/></Quantity>'
    text = profile('<Include><xi:include href="lib/shared.xml"/></Include>' + loads(("U_max", own)))
    (tmp_path / "main.xml").write_text(text)
    return tmp_path / "main.xml"


@pytest.mark.parametrize("middle", ["mpfo", "yaml", "cellml", "lems"])
def test_a_profile_with_an_include_returns_whole(including, middle):
    document = mpfoconv.load(including)
    assert list(document.values) == ["U_nom", "U_max"]
    if middle != "mpfo":
        document = mpfoconv.loads(mpfoconv.dumps(document, middle))
    assert outline(mpfoconv.dumps(document, "mpfo", strict=True)) == outline(including)


def test_an_edit_to_an_included_value_is_not_lost_silently(including):
    text = mpfoconv.dumps(mpfoconv.load(including), "yaml").replace("12 V", "24 V")
    told = []
    mpfoconv.dumps(mpfoconv.loads(text), "mpfo", diagnostics=told)
    assert codes(told) == ["included-edit"]


def test_a_reference_into_a_missing_include_says_what_to_pass(including):
    moved = (including.parent / "lib").rename(including.parent / "elsewhere")
    with pytest.raises(ConversionError, match=r"main.xml:2: error dangling-reference.*-I"):
        mpfoconv.load(including)
    assert mpfoconv.load(including, include_dirs=[moved]).diagnostics == []


def test_a_text_include_is_read_from_the_inputs_folder(tmp_path):
    (tmp_path / "pin.txt").write_text("Pin 1")
    (tmp_path / "a.xml").write_text(
        f'<String {NS} {XI}><xi:include href="pin.txt" parse="text"/></String>'
    )
    assert mpfoconv.load(tmp_path / "a.xml").values["string"].text == "Pin 1"


def test_values_added_and_removed_in_yaml_find_their_place_in_the_profile():
    text = mpfoconv.dumps(mpfoconv.load(GOLDEN / "profile.xml"), "yaml")
    start, end = text.index("  ripple:"), text.index("frame:")
    written = mpfoconv.dumps(mpfoconv.loads(text[:start] + "  I_max: 8 A\n" + text[end:]), "mpfo")
    assert list(mpfoconv.loads(written).values) == ["supply", "I_max"]
    assert "<Description>" in written
    assert 'Id="ripple"' not in written


@pytest.mark.parametrize(
    "opening",
    ["<Quantity>", '<Quantity xmlns="http://www.mpfo.org/mpfo-0.7.1">', f"<Quantity {NS}>"],
)
def test_a_pasted_fragment_is_read(opening):
    document = mpfoconv.loads(f"{opening}<SNumber> 3.30 </SNumber>{unit()}</Quantity>")
    assert document.values == {"quantity": mpfoconv.parse_value("3.30 V")}


@pytest.mark.parametrize(
    ("name", "dictionary", "same", "warns"),
    [
        ("degree of arc", "SIUsedOffSystemUnits1", "deg", False),
        ("degree_Celsius", "units_metric1", "degC", False),
        ("gramme", "units_metric1", "g", False),
        ("pound_mass", "units_imperial1", "lb", False),
        ("week", "units_time1", "week", False),
        ("seconds", "SI_BaseUnits1", "s", True),
        ("volt", "SI_BaseUnits1", "V", True),
    ],
)
def test_a_unit_is_known_in_each_spelling_and_keeps_it(name, dictionary, same, warns):
    document = mpfoconv.loads(unit(name, dictionary))
    assert document.values["unit"].factors == mpfoconv.parse_unit(same).factors
    assert bool(document.diagnostics) == warns
    assert f'cd="{dictionary}">{name}<' in mpfoconv.dumps(document, "mpfo")


@pytest.mark.parametrize("middle", ["yaml", "cellml", "lems"])
def test_labels_and_comments_on_every_element_return(middle):
    text = f"""<NumberMatrix {NS} Id="m" Label="Gain" Description="a &lt; b -- c">
      <NumberMatrixRow Label="first"><!-- one -->
        <SNumber Id="one" Label="x">1.0</SNumber>
      </NumberMatrixRow>
      <!-- two -->
      <NumberMatrixRow Description="second"><SNumberRef Ref="one"/></NumberMatrixRow>
    </NumberMatrix>"""
    again = mpfoconv.loads(mpfoconv.dumps(mpfoconv.loads(text), middle))
    assert outline(mpfoconv.dumps(again, "mpfo")) == outline(text)


def test_sealed_sections_are_kept_with_a_warning():
    sealed = (
        '<EncryptedData xmlns="http://www.w3.org/2001/04/xmlenc#">abc</EncryptedData>'
        '<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"/>'
    )
    document = mpfoconv.loads(profile(sealed))
    assert codes(document.diagnostics) == ["encrypted-section", "voided-signature"]
    assert outline(mpfoconv.dumps(document, "mpfo")) == outline(profile(sealed))


@pytest.mark.parametrize(
    ("body", "code", "words"),
    [
        ('<BaseFunctionRef Ref="mpfo://f"/>', "unsupported-version", "2022 successor"),
        ('<StringRef Ref="nowhere"/>', "dangling-reference", "nowhere"),
        ('<String Id="s"/><UnitRef Ref="s"/>', "dangling-reference", "String, not a Unit"),
        ("<Quantity><SNumber>1</SNumber></Quantity>", "bad-structure", "no unit"),
        ("<NumberVector><String/></NumberVector>", "bad-structure", "not allowed"),
        ("<SNumber>1,5</SNumber>", "bad-number", "decimal comma"),
        ("<Tolerance><LowerBund/></Tolerance>", "bad-structure", "did you mean 'LowerBound'"),
    ],
)
def test_a_fault_is_told_with_its_line(body, code, words):
    with pytest.raises(ConversionError, match=words) as caught:
        mpfoconv.loads(profile(body))
    assert (caught.value.diagnostic.code, caught.value.diagnostic.line) == (code, 2)


def test_a_fahrenheit_model_is_converted_and_says_so():
    source = """mpfoconv: 1
units: {F: {factors: [{of: celsius, multiplier: 1.8, offset: 32}]}}
components: {c: {variables: {T: 212 F}}}"""
    told = []
    text = mpfoconv.dumps(mpfoconv.loads(source), "mpfo", plain=True, diagnostics=told)
    assert ">373.15<" in text
    assert "converted-unit" in codes(told)


def test_names_with_markup_characters_give_valid_ids_and_come_back():
    unit, awkward = Unit.named('u"<'), 'x&"y'
    rate = equation_for(awkward, Apply("times", (Name("k>"), Name("un<declared"))), "t'")
    variables = Variable(awkward, unit, Number("1")), Variable("k>", unit, Number("1e3"))
    component = Component("a<b", (*variables, Variable("t'", Unit.named("second")), Equation(rate)))
    document = Document("m", (UnitDefinition('u"<', Unit((Factor("volt", "milli"),))), component))
    text = mpfoconv.dumps(document, "mpfo")
    identities = etree.fromstring(text.encode()).xpath("//@Id")
    assert "rate.a_b.x_y" in identities
    assert all(re.fullmatch(r"[\w.]+", identity) for identity in identities)
    assert mpfoconv.loads(text) == document
