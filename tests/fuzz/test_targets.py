"""A short, seeded run of each fuzz target, without atheris."""

import os
import random
import re

import pytest

import mpfoconv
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
