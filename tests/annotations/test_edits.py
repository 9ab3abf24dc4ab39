"""What happens when a file with annotations is edited."""

import re

import pytest

import mpfoconv
from tests.judges import myokit_rates, outline, unequal
from tests.support import GOLDEN, codes

XML = ["mpfo", "cellml", "lems"]


def through(sample, target, old, new, count=1):
    """A sample, converted, edited and read again."""
    text = mpfoconv.dumps(mpfoconv.load(GOLDEN / sample), target)
    edited, found = re.subn(old, new, text, count=count)
    assert found
    return mpfoconv.loads(edited)


def edited_sample(sample, old, new):
    return mpfoconv.loads(re.sub(old, new, (GOLDEN / sample).read_text(encoding="utf-8")))


@pytest.mark.parametrize("target", ["yaml", *XML])
@pytest.mark.parametrize(
    ("sample", "old", "new"),
    [
        ("membrane.cellml", r"-54\.4", "-61.25"),
        ("membrane.cellml", r"0\.596", "0.7"),
        ("membrane.cellml", r"0\.125", "0.25"),
        ("membrane.cellml", r"5\.5", "6.75"),
        ("profile.xml", r"1\.25", "2.5"),
        ("supply.yaml", r"5200", "5300"),
        ("supply.yaml", r"\b4\.5\b", "3.25"),
    ],
)
def test_an_edited_number_comes_back_and_nothing_else_changes(sample, old, new, target):
    document = through(sample, target, old, new)
    assert codes(document.diagnostics) == []
    assert document == edited_sample(sample, old, new)


@pytest.mark.parametrize("target", XML)
@pytest.mark.parametrize(
    ("sample", "number"),
    [("membrane.cellml", "0.125"), ("profile.xml", "13.50"), ("supply.yaml", "5200")],
)
def test_a_number_stands_once(sample, number, target):
    assert mpfoconv.dumps(mpfoconv.load(GOLDEN / sample), target).count(number) == 1


@pytest.mark.parametrize(
    ("target", "old", "new"),
    [("mpfo", r">exp<", ">cosh<"), ("lems", r"exp\(", "cosh(")],
)
def test_an_edited_operator_comes_back(target, old, new):
    document = through("membrane.cellml", target, old, new, count=0)
    assert document == edited_sample("membrane.cellml", "<exp/>", "<cosh/>")


@pytest.mark.parametrize("target", ["cellml", "lems"])
def test_an_edited_nominal_value_keeps_its_tolerance_and_says_so(target):
    document = through("profile.xml", target, r"13\.50", "14.20")
    assert codes(document.diagnostics) == ["stale-annotation"]
    assert document == edited_sample("profile.xml", r"13\.50", "14.20")


@pytest.mark.parametrize("target", ["cellml", "lems"])
def test_an_edited_limit_changes_the_tolerance(target):
    document = through("supply.yaml", target, r"4\.935", "5.17")
    assert codes(document.diagnostics) == []
    assert document == edited_sample("supply.yaml", "± 5%", "+10%/-5%")


def test_an_edited_unit_comes_back():
    document = through("supply.yaml", "cellml", 'prefix="kilo"', 'prefix="mega"')
    assert (
        mpfoconv.convert_value(document.values["R1"], "ohm", document).magnitude.text == "4700000"
    )
    assert document.values["R1"].tolerance.upper_relative


def test_a_number_converted_for_the_target_is_converted_back():
    model = "components: {c: {variables: {x: V}, equations: [x = 1]}}"
    source = f"mpfoconv: 1\nvalues:\n  T: 25 degC\n{model}"
    text = mpfoconv.dumps(mpfoconv.loads(source), "lems")
    assert mpfoconv.loads(text.replace('"298.15 K"', '"300 K"')).values[
        "T"
    ] == mpfoconv.parse_value("26.85 degC")


def test_a_parameter_given_in_another_unit_is_converted():
    volts = '<Unit symbol="V" dimension="voltage"/>'
    document = through(
        "membrane.cellml", "lems", r'(?s)(<Unit .*)"-54.4 mV"', rf'{volts}\1"-0.06 V"'
    )
    assert document.components == edited_sample("membrane.cellml", r"-54\.4", "-60").components


def test_a_stale_annotation_yields_to_the_file_and_costs_only_its_own_item():
    document = through("supply.yaml", "cellml", '"R1_min"', '"R1_least"')
    assert codes(document.diagnostics) == ["stale-annotation"]
    assert document.diagnostics[0].line > 0
    assert list(document.values) == ["U_B", "T_amb", "crank", "climate"]
    assert "R1_least: 4.465 kohm" in mpfoconv.dumps(document, "yaml")


def test_an_added_component_is_kept():
    added = (
        '<component name="extra"><variable name="k" units="kohm" initial_value="2"/></component>'
    )
    document = through("supply.yaml", "cellml", "</model>", f"{added}</model>")
    assert codes(document.diagnostics) == []
    assert len(document.values) == 5
    assert "k: 2 kohm" in mpfoconv.dumps(document, "yaml")


def test_a_deleted_value_stays_deleted():
    document = through("supply.yaml", "cellml", r'(?s)<component name="R1">.*?</component>', "")
    assert codes(document.diagnostics) == ["stale-annotation"]
    assert "R1" not in document.values


def test_a_deleted_component_leaves_its_group_and_its_connections(tmp_path):
    loads = r'(?s)<Load Id="\w+\.potassium\..*?</Load>'
    document = through("membrane.cellml", "mpfo", loads, "", count=0)
    assert set(codes(document.diagnostics)) == {"stale-annotation"}
    mpfoconv.dump(document, tmp_path / "less.cellml")
    assert "potassium" not in (tmp_path / "less.cellml").read_text(encoding="utf-8")
    assert list(myokit_rates(tmp_path / "less.cellml")) == ["cell.V", "sodium.m", "sodium.h"]


def test_an_argument_from_another_source_is_wired_anew():
    old, new = r"(formula\.sodium\.alpha_m\.V\.from\.)cell\.V", r"\1potassium.E_K"
    text = mpfoconv.dumps(mpfoconv.load(GOLDEN / "membrane.cellml"), "mpfo")
    edited = re.sub(r"(sodium\.\w+\.V\.from\.)cell\.V", new, text)
    assert re.search(old, text)
    document = mpfoconv.loads(edited)
    assert "stale-annotation" in codes(document.diagnostics)
    bare = mpfoconv.loads(re.sub(r"(?s)<!--mpfoconv:.*?-->", "", edited))
    rates = myokit_rates(mpfoconv.dumps(document, "cellml"))
    assert unequal(myokit_rates(mpfoconv.dumps(bare, "cellml")), rates) == {}
    assert "sodium.m" in unequal(myokit_rates(GOLDEN / "membrane.cellml"), rates)


def test_an_event_added_to_a_flattened_type_keeps_the_file_as_it_stands():
    event = '<OnCondition test="V .gt. E_L"/>'
    document = through("membrane.cellml", "lems", "</Dynamics>", f"{event}</Dynamics>")
    assert codes(document.diagnostics) == ["stale-annotation"]
    assert event in mpfoconv.dumps(document, "lems")


@pytest.mark.parametrize("target", XML)
@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r"<!--mpfoconv:1 \{", "<!--mpfoconv:1 {{"),
        (r"<!--mpfoconv:1 ", "<!--mpfoconv:99 "),
        (r'"(Foreign|Entry)":\[', r'"Nonsense":['),
        (r'"(Foreign|Entry)":\["', r'"\1":[7,"'),
    ],
)
def test_a_damaged_annotation_is_a_warning_and_the_numbers_survive(target, old, new):
    sample = "supply.yaml" if target == "cellml" else "membrane.cellml"
    document = through(sample, target, old, new)
    assert "damaged-annotation" in codes(document.diagnostics)
    assert {diagnostic.severity for diagnostic in document.diagnostics} == {"warning"}
    assert ("13.5" if target == "cellml" else "54.4") in mpfoconv.dumps(document, "yaml")


def test_a_document_passes_through_every_format_in_turn():
    document = mpfoconv.load(GOLDEN / "membrane.cellml")
    for target in ("mpfo", "lems", "yaml", "cellml2", "mpfo"):
        document = mpfoconv.loads(mpfoconv.dumps(document, target))
    assert outline(mpfoconv.dumps(document, "cellml")) == outline(GOLDEN / "membrane.cellml")


@pytest.mark.parametrize("target", ["mpfo", "cellml"])
def test_a_unit_keeps_its_meaning_when_the_annotation_of_its_dimension_is_deleted(target):
    document = through("leaky.lems.xml", target, r'<!--mpfoconv:1 \{"add":\{"dimension:.*', "", 0)
    assert mpfoconv.diff(document, GOLDEN / "leaky.lems.xml") == []
    assert '<Dimension name="time" t="1"/>' in mpfoconv.dumps(document, "lems")


def test_a_constant_that_is_added_to_a_flattened_type_is_kept():
    added = r'<Constant name="mine" dimension="voltage" value="77 mV"/>\g<0>'
    document = through("membrane.cellml", "lems", "<Exposure", added)
    assert "mine: 0.077 V" in mpfoconv.dumps(document, "yaml")
