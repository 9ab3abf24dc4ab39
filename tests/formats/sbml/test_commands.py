"""`check`, `diff`, `--verify` and `--units si` on reaction networks."""

import pytest

import mpfoconv
from tests.formats.sbml.judges import libsbml_errors, roadrunner_course
from tests.formats.sbml.samples import DECAY, MATH, at_level, network, sbml
from tests.support import GOLDEN, codes

ENZYME = (GOLDEN / "enzyme.sbml").read_text(encoding="utf-8")
ALWAYS = f"<constraint>{MATH.format('<true/>')}</constraint>"


@pytest.fixture
def check(tmp_path):
    def problems(text):
        (tmp_path / "a.sbml").write_text(text, encoding="utf-8")
        return mpfoconv.check(tmp_path / "a.sbml")

    return problems


def edited(old, new, text=ENZYME):
    assert old in text
    return text.replace(old, new, 1)


@pytest.mark.parametrize("text", [ENZYME, at_level("2.4"), network(DECAY)])
def test_a_sound_model_passes_with_or_without_units(check, text):
    assert check(text) == []


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ('id="D"', 'id="K_m"', "duplicate-name"),
        ('id="flask"', 'metaid="meta_S" id="flask"', "duplicate-name"),
        ('id="feeding"', 'id="2 feeds"', "bad-identifier"),
        ('variable="feed"', 'variable="D"', "bad-assignment"),
        ('boundaryCondition="false" constant="false"', 'boundaryCondition="false" constant="true"',
         "bad-assignment"),
        ('initialAmount="0"', 'initialAmount="0" initialConcentration="0"', "defined-twice"),
        ("<ci>D</ci>", "<ci>k</ci>", "undefined-name"),
        ("<ci>half</ci><ci>c</ci>", "<ci>K_m</ci><ci>c</ci>", "undefined-name"),
        ("<ci>S</ci><ci>K_m</ci>", "<ci>S</ci>", "bad-expression"),
        ("<ci>saturation</ci>", "<ci>D</ci>", "bad-expression"),
        ("<times/><ci>flask</ci><ci>D</ci>", "<max/><ci>flask</ci><ci>D</ci>", "bad-mathml"),
        (' fast="false"', "", "irregular-spelling"),
        ('units="mM"', 'units="mm"', "undefined-unit"),
        ('species="H"', 'species="D"', "dangling-reference"),
        ("<listOfReactions>", "<listOfRules/><listOfReactions>", "bad-structure"),
    ],
)  # fmt: skip
def test_a_fault_that_libsbml_finds_is_an_error(check, old, new, code):
    text = edited(old, new)
    assert libsbml_errors(text) or code == "undefined-unit"
    assert code in [found.code for found in check(text) if found.severity == "error" and found.line]


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ('value="0.05" units="per_minute"', 'value="0.05" units="minute"', "dimension-mismatch"),
        ('exponent="-1" scale="0" multiplier="60"', 'exponent="-1" scale="0" multiplier="1"',
         "scale-mismatch"),
        ('<cn sbml:units="mM">50', '<cn sbml:units="mmol">50', "dimension-mismatch"),
        (' value="16.7"', "", "never-defined"),
    ],
)  # fmt: skip
def test_declared_units_and_missing_values_are_warned_of(check, old, new, code):
    assert set(codes(check(edited(old, new)))) == {code}


def test_a_loop_of_rules_is_reported(check):
    rule = f'<assignmentRule variable="x">{MATH.format("<ci>x</ci>")}</assignmentRule>'
    parameter = '<listOfParameters><parameter id="x" constant="false"/></listOfParameters>'
    assert codes(check(sbml(f"{parameter}<listOfRules>{rule}</listOfRules>"))) == ["algebraic-loop"]


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ('value="0.1"', 'value="0.2"', "enzyme.uptake_k"),
        ('stoichiometry="2"', 'stoichiometry="3"', "enzyme.H"),
        ('reversible="false"', 'reversible="true"', "enzyme.hydrolysis"),
        ('fast="false"', 'fast="true"', "enzyme.hydrolysis"),
        ("<plus/><ci>half</ci>", "<minus/><ci>half</ci>", "enzyme.hydrolysis"),
        (">10</cn>", ">11</cn>", "enzyme.feed"),
        ("<listOfReactions>", f"<listOfConstraints>{ALWAYS}</listOfConstraints><listOfReactions>",
         "enzyme"),
    ],
)  # fmt: skip
def test_diff_finds_one_change(old, new, place):
    found = mpfoconv.diff(mpfoconv.loads(ENZYME), mpfoconv.loads(edited(old, new)))
    assert [difference.place for difference in found] == [place]


def test_diff_ignores_prose_the_models_name_and_the_level():
    renamed = edited('id="enzyme"', 'id="other"', edited("Sucrose", "Sugar"))
    assert mpfoconv.diff(mpfoconv.loads(ENZYME), mpfoconv.loads(renamed)) == []
    assert mpfoconv.diff(mpfoconv.loads(at_level("1.2")), mpfoconv.loads(at_level("3.2"))) == []


def test_diff_sees_into_a_package():
    root = 'xmlns:p="http://www.sbml.org/sbml/level3/version1/comp/version1" p:required="true"'
    first, second = (mpfoconv.loads(sbml(f'<p:part p:of="{n}"/>', root=root)) for n in "ab")
    assert len(mpfoconv.diff(first, second)) == 1


@pytest.mark.parametrize("target", ["sbml", "yaml", "cellml", "cellml2", "lems", "mpfo"])
def test_every_output_is_verified(target):
    assert mpfoconv.dumps(mpfoconv.loads(ENZYME), target, verify=True)


@pytest.mark.parametrize("text", [ENZYME, edited('extentUnits="mmol"', 'extentUnits="mole"')])
def test_a_network_in_si_keeps_its_reactions_and_its_course(text):
    converted = mpfoconv.dumps(mpfoconv.loads(text), "sbml", units="si", strict=True)
    assert libsbml_errors(converted) == []
    assert converted.count("<reaction ") == 3
    before = roadrunner_course(text, ["S", "[H]"], [0, 5, 20])
    after = roadrunner_course(converted, ["S", "[H]"], [0, 300, 1200])
    assert after["S"] == pytest.approx([amount / 1000 for amount in before["S"]], rel=1e-5)
    assert after["[H]"] == pytest.approx(before["[H]"], rel=1e-5)


def test_level_2_stays_in_si_and_differs_in_nothing():
    document = mpfoconv.loads(at_level("2.4"))
    converted = mpfoconv.dumps(document, "sbml", units="si", strict=True)
    assert 'level="2" version="4"' in converted
    assert 'size="0.002"' in converted
    assert mpfoconv.diff(document, mpfoconv.loads(converted)) == []
