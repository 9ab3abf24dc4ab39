"""A short, seeded run of each fuzz target, without atheris."""

import os
import random
import re

import pytest

import mpfoconv
from mpfoconv.syntax.unit_text import parse_unit
from tests.fuzz.mutations import mutated
from tests.fuzz.targets import TARGETS, run, written


@pytest.mark.parametrize("name", TARGETS)
def test_a_changed_input_is_read_or_refused_with_a_diagnostic(name):
    chance = random.Random(1)
    seeds = TARGETS[name][1]()
    count = int(os.environ.get("MPFOCONV_EXAMPLES", "60"))
    taken = [run(name, mutated(chance.choice(seeds), chance)) for _ in range(count)]
    assert any(taken)


def edited(sample, target, old, new):
    text, count = re.subn(old, new, written(sample, target), count=1)
    assert count
    return mpfoconv.loads(text)


def test_a_reference_to_an_argument_is_an_error():
    with pytest.raises(mpfoconv.ConversionError, match="part of a function"):
        document = edited(
            "profile.xml", "mpfo", r'(?s)(<ArgumentWithUnit)(.*?Ref=")volt', r'\1 Id="a"\2a'
        )
        mpfoconv.dumps(document, "markdown")


def test_a_component_without_a_name_gets_its_section():
    document = edited("supply.yaml", "cellml", 'component name="T_amb"', 'component name=""')
    assert "| −40 | °C |" in mpfoconv.dumps(document, "markdown")


def test_an_annotation_that_empties_a_component_leaves_its_variables_in_the_model():
    document = edited("supply.yaml", "lems", r'("component":"R1","variables":).*\}', r"\1{}}")
    assert "R1_min: 4465 ohm" in mpfoconv.dumps(document, "yaml")


def test_a_unit_of_an_undefined_dimension_goes_to_lems_with_a_warning():
    document, told = edited("membrane.cellml", "lems", '<Dimension name="voltage".*', ""), []
    mpfoconv.dumps(document, "lems", diagnostics=told)
    assert "dimension-fallback" in {entry.code for entry in told}


def test_any_name_that_xml_allows_returns_as_an_attribute():
    document = edited("leaky.lems.xml", "lems", "<Exposure", '<Exposure ™·="1"')
    for target in ("yaml", "cellml"):
        assert mpfoconv.loads(mpfoconv.dumps(document, target)) == document


def test_an_undeclared_prefix_is_an_error_even_before_a_warning():
    text = '<model xmlns="http://www.cellml.org/cellml/1.0#" a:b="1"><c xmlns="c"/></model>'
    with pytest.raises(mpfoconv.ConversionError, match=r"malformed-xml.*prefix a"):
        mpfoconv.loads(text)


def test_an_operator_may_have_any_name_that_xml_allows():
    document = edited("membrane.cellml", "cellml", "<minus/>", "<é.minus/>")
    assert mpfoconv.loads(mpfoconv.dumps(document, "cellml2")) == document


def test_a_frame_that_has_an_id_of_its_own_takes_the_documents():
    document = edited("profile.xml", "yaml", "<MPFo ", '<MPFo Id="other" ShortDescription="d" ')
    assert mpfoconv.loads(mpfoconv.dumps(document, "mpfo")).name == document.name


def test_an_annotation_cannot_turn_a_component_into_a_number():
    note = '<!--mpfoconv:1 {"set":{"component:cell":{"":5}}}-->'
    document = edited("membrane.cellml", "cellml", "<component ", f"{note}<component ")
    assert [entry.code for entry in document.diagnostics] == ["damaged-annotation"]


def test_a_variables_tolerance_cannot_be_a_reference():
    variable = "x: {unit: V, tolerance: {ref: other, kind: Tolerance}}"
    with pytest.raises(mpfoconv.ConversionError, match="cannot refer to a value"):
        mpfoconv.loads(f"mpfoconv: 1\ncomponents:\n  c:\n    variables:\n      {variable}\n")


def test_a_prefixed_unit_may_have_a_colon_in_its_name():
    (factor,) = parse_unit("milli:`a:b`").factors
    assert (factor.prefix, factor.unit) == ("milli", "a:b")
