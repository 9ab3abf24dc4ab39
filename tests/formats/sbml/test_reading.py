"""Each level is read with its own defaults and spellings, and is written back whole."""

import pytest

import mpfoconv
from mpfoconv.formats.sbml.formulas import format_formula, parse_formula
from mpfoconv.model import ReactionNetwork, Species, UnitDefinition
from mpfoconv.system.evaluation import constant_value
from mpfoconv.system.scope import Scope
from tests.formats.sbml.judges import libsbml_errors
from tests.formats.sbml.samples import MATH, TIME, at_level, sbml
from tests.judges import myokit_rates, outline
from tests.support import codes

CELL = '<listOfCompartments><compartment id="c" size="2" constant="true"/></listOfCompartments>'
PARAMETER = '<listOfParameters><parameter id="x" constant="false"/></listOfParameters>'


def rule(math):
    content = f'<assignmentRule variable="x">{MATH.format(math)}</assignmentRule>'
    return f"{PARAMETER}<listOfRules>{content}</listOfRules>"


UNUSUAL = {
    "comments": sbml(
        f"<!--a-->{CELL}<listOfParameters metaid='l'><!--b--><parameter id='x' constant='true'>"
        "<!--c--></parameter><!--d--></listOfParameters>"
    )
    + "<!--after-->",
    "empty lists": sbml("<listOfSpecies/><listOfRules><rateRule variable='x'/></listOfRules>"),
    "another order": sbml(PARAMETER + CELL),
    "spelt defaults": sbml(
        '<listOfCompartments><compartment id="c" spatialDimensions="3" constant="true"'
        ' units="volume" outside="c"/></listOfCompartments>',
        "2.4",
    ),
    "time by another name": sbml(rule(f"<apply><plus/>{TIME}<cn type='integer'>1</cn></apply>")),
    "a parameter called time": sbml(rule(TIME).replace('"x"', '"time"')),
    "a parameter called delay": sbml(
        rule(
            '<apply><csymbol definitionURL="http://www.sbml.org/sbml/symbols/delay">d</csymbol>'
            "<ci>x</ci><cn>1e-3</cn></apply>"
        )
        .replace('"x"', '"delay"')
        .replace(">x<", ">delay<")
    ),
    "a function called max": sbml(
        '<listOfFunctionDefinitions><functionDefinition id="max">'
        + MATH.format(
            '<semantics><lambda id="f"><bvar><ci>pi</ci></bvar><apply><times/><ci>pi</ci><pi/>'
            '</apply></lambda><annotation encoding="text">twice</annotation></semantics>'
        )
        + "</functionDefinition></listOfFunctionDefinitions>"
        + rule("<apply><ci>max</ci><apply><max/><cn>1</cn><cn>2</cn></apply></apply>")
    ),
    "a package": sbml(
        '<listOfParameters><parameter id="x" constant="true" p:flag="1"/></listOfParameters>'
        "<p:listOfThings><p:thing p:id='y'/></p:listOfThings>",
        root='xmlns:p="http://www.sbml.org/sbml/level3/version1/qual/version1" p:required="true"',
    ),
    "no name": sbml(CELL).replace(' id="m"', ""),
    "level 1 version 1": sbml(
        '<listOfCompartments><compartment name="c"/></listOfCompartments><listOfSpecies>'
        '<specie name="A" compartment="c" initialAmount="1"/></listOfSpecies><listOfReactions>'
        '<reaction name="R"><listOfReactants><specieReference specie="A" stoichiometry="3"'
        ' denominator="2"/></listOfReactants><kineticLaw formula="sqr( A )"/></reaction>'
        "</listOfReactions>",
        "1.1",
    ),
}


@pytest.mark.parametrize("middle", ["sbml", "yaml", "cellml", "lems", "mpfo"])
@pytest.mark.parametrize("name", UNUSUAL)
def test_an_unusual_file_returns_whole(name, middle):
    document = mpfoconv.loads(UNUSUAL[name], strict=True)
    again = mpfoconv.loads(mpfoconv.dumps(document, middle))
    assert outline(mpfoconv.dumps(again, "sbml", strict=True)) == outline(UNUSUAL[name])


@pytest.mark.parametrize("level", ["1.1", "1.2", "2.1", "2.4", "3.1", "3.2"])
def test_each_level_holds_the_same_model(level):
    text = at_level(level)
    assert libsbml_errors(text) == []
    assert 'level="{}" version="{}"'.format(*level.split(".")) in text
    rates = myokit_rates(mpfoconv.dumps(mpfoconv.loads(text), "cellml", plain=True))
    assert rates == pytest.approx({"m.A": -1.5, "m.B": 3})


def test_a_multiplier_is_inside_the_exponent_and_level_2_has_default_units():
    document = mpfoconv.loads(
        sbml(
            '<listOfUnitDefinitions><unitDefinition id="time"><listOfUnits>'
            '<unit kind="second" multiplier="60"/></listOfUnits></unitDefinition>'
            '<unitDefinition id="rate"><listOfUnits>'
            '<unit kind="second" exponent="-1" scale="1" multiplier="6"/></listOfUnits>'
            "</unitDefinition></listOfUnitDefinitions>",
            "2.4",
        )
    )
    (network,), scope = document.all(ReactionNetwork), Scope.of(document)
    assert scope.named("rate") == scope.expand(network.time_unit) ** -1
    assert scope.expand(network.time_unit).scale.value == 60
    assert network.substance_unit.name == "mole"


@pytest.mark.parametrize(
    ("text", "value"),
    [("-2^2", 4), ("2^3^2", 64), ("8/4/2", 1), ("1-2-3", -4), ("log(exp(2))", 2), ("sqr(3)", 9)],
)
def test_a_formula_of_level_1_has_its_own_precedence(text, value):
    expression = parse_formula(text)
    assert constant_value(expression, {}) == value
    assert parse_formula(format_formula(expression)) == expression


def species(attributes):
    flags = 'hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"'
    return sbml(f'{CELL}\n<listOfSpecies><species id="A" {flags} {attributes}/></listOfSpecies>')


@pytest.mark.parametrize(
    ("text", "code", "words", "line"),
    [
        (species('compartment="cc"'), "dangling-reference", "did you mean 'c'", 4),
        (species('initialAmount="1"'), "bad-structure", "'compartment'", 4),
        (species('compartment="c" initialAmount="1,5"'), "bad-number", "decimal comma", 4),
        (sbml(CELL.replace("true", "yes")), "bad-structure", "'constant' is 'yes'", 3),
        (sbml(CELL).replace('level="3"', 'level="4"'), "unsupported-version", "level '4'", 1),
        ("<sbml level='3' version='2'/>", "bad-structure", "no <model>", 1),
        (sbml(rule("<cn>1</cn><cn>2</cn>")), "bad-structure", "more than one", 3),
    ],
)
def test_a_broken_file_is_refused_with_its_line(text, code, words, line):
    with pytest.raises(mpfoconv.ConversionError, match=words) as caught:
        mpfoconv.loads(text)
    assert (caught.value.diagnostic.code, caught.value.diagnostic.line) == (code, line)


def test_a_misspelt_attribute_is_reported_and_kept():
    text = species('compartment="c" initialAmout="1"')
    document = mpfoconv.loads(text)
    (warning,) = document.diagnostics
    assert (warning.code, warning.remedy) == ("unexpected-content", "did you mean 'initialAmount'?")
    assert document.all(ReactionNetwork)[0].all(Species)[0].amount is None
    assert outline(mpfoconv.dumps(document, "sbml")) == outline(text)


def test_an_undefined_unit_is_reported_and_returns():
    text = species('compartment="c" substanceUnits="mmole"')
    document = mpfoconv.loads(text)
    assert codes(document.diagnostics) == ["undefined-unit"]
    assert document.all(UnitDefinition)[0].undefined
    assert outline(mpfoconv.dumps(document, "sbml")) == outline(text)


def test_a_folder_gives_its_sbml_only_on_request(cli, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.xml").write_text(at_level("2.4"), encoding="utf-16")
    assert "-f sbml" in cli("in", "-t", "yaml", "-d", "out").stderr
    assert not (tmp_path / "out/a.yaml").exists()
    assert cli("in", "-f", "sbml", "-t", "yaml", "-d", "out").returncode == 0
    assert "A -> 2 B" in (tmp_path / "out/a.yaml").read_text(encoding="utf-8")
