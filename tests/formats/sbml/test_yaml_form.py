"""A network in YAML is fit to edit, and any network returns whole from YAML and from SBML."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from yaml import safe_dump, safe_load

import mpfoconv
from mpfoconv.model import NetworkReaction, ReactionNetwork
from tests.formats.sbml.judges import libsbml_errors
from tests.formats.sbml.samples import DECAY, at_level, network, yaml
from tests.formats.yaml.test_yaml import schema_errors
from tests.support import GOLDEN, codes, corpus, reference
from tests.test_docs import blocks

PLACES = "compartments: {c: 1}\nspecies: {A: 1, B: 1, e3: 1}\nparameters: {k: 1}\n"


def reaction(text):
    document = mpfoconv.loads(yaml(f"{PLACES}reactions:\n  R: {text}"))
    return document.all(ReactionNetwork)[0].all(NetworkReaction)[0]


@pytest.mark.parametrize(
    ("text", "left", "right", "reversible"),
    [
        ("A + 2 B -> e3", ["1 A", "2 B"], ["1 e3"], False),
        ("2A+B<=>1/3 e3", ["2 A", "1 B"], ["1/3 e3"], True),
        ("∅ → 1e+3 A + 2 * B", [], ["1e+3 A", "2 B"], False),
        ("2 e3 ⇌ 0", ["2 e3"], [], True),
    ],
)
def test_a_reaction_is_read_as_people_write_it(text, left, right, reversible):
    found = reaction(text)
    sides = [
        [f"{p.stoichiometry} {p.species}" for p in s] for s in (found.reactants, found.products)
    ]
    assert (sides, found.reversible) == ([left, right], reversible)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("A + B", "no arrows"),
        ("A -> B -> A", "2 arrows"),
        ("A + -> B", "not a species"),
        ("A -> b", "did you mean 'B'"),
        ("k A -> B", r"write \(k\) to use a parameter"),
        ("{reaction: A -> B, rat: 1}", "did you mean 'rate'"),
    ],
)
def test_a_wrong_reaction_is_refused_on_its_line(text, words):
    with pytest.raises(mpfoconv.ConversionError, match=words) as caught:
        reaction(text)
    assert caught.value.diagnostic.line == 8


def test_markup_stands_after_the_model():
    model, _, markup = mpfoconv.dumps(mpfoconv.load(GOLDEN / "enzyme.sbml"), "yaml").partition(
        "markup:"
    )
    assert "reaction: S -> 2 H" in model
    assert "<" not in model
    assert "CHEBI" in markup


def test_the_markup_of_a_renamed_item_is_reported():
    text = mpfoconv.dumps(mpfoconv.load(GOLDEN / "enzyme.sbml"), "yaml")
    document = mpfoconv.loads(text.replace("      S:\n        id:", "      Old:\n        id:"))
    assert codes(document.diagnostics) == ["dropped"]


def test_typed_units_and_names_become_valid_sbml():
    body = (
        "units: {time: min, volume: mL}\ncompartments: {c: 2}\nspecies: {A: 5 µmol/mL}\n"
        "parameters: {α: 3/min}\nreactions:\n  R: {reaction: A ->, rate: α * A * c}"
    )
    text = network(body, strict=True, verify=True)
    assert libsbml_errors(text) == []
    assert '<parameter id="alpha" value="3" units="per_min" constant="true" name="α"/>' in text
    assert '<unit kind="second" exponent="-1" scale="0" multiplier="60"/>' in text
    assert 'substanceUnits="umol"' in text


@pytest.mark.parametrize(
    ("level", "addition", "raised"),
    [
        ("1.2", "    starts: {k: 1 + 1}\n", 'level="3" version="1"'),
        ("2.4", "    starts:\n      k: max(1, 2)\n", 'level="3" version="2"'),
        ("2.4", "    events: [{when: time > 1, set: {A: 1}, priority: 2}]\n", 'level="3"'),
    ],
)
def test_an_edit_that_the_level_cannot_hold_raises_it(level, addition, raised):
    document, told = (
        mpfoconv.loads(mpfoconv.dumps(mpfoconv.loads(at_level(level)), "yaml") + addition),
        [],
    )
    text = mpfoconv.dumps(document, "sbml", diagnostics=told, verify=True)
    assert codes(told) == ["raised-level"]
    assert raised in text
    assert libsbml_errors(text) == []


NAMES = st.sampled_from(["A", "B", "e3", "_x", "pi", "time", "delay", "if", "id", "NaN", "no"])
COEFFICIENTS = st.sampled_from(["", "2 ", "1.0 ", "1e-3 ", "-1 ", "? "])


@st.composite
def networks(draw):
    """SBML whose species, coefficients and flags are the ones that a text form might confuse."""
    names = draw(st.lists(NAMES, min_size=1, max_size=4, unique=True))
    flags = st.sampled_from(
        ["", ", boundary: true", ", only_substance: true", ", description: 'a: b'"]
    )
    species = "".join(f"  '{name}': {{amount: 1{draw(flags)}}}\n" for name in names)

    def side():
        terms = draw(st.lists(st.sampled_from(names), max_size=3))
        return " + ".join(f"{draw(COEFFICIENTS)}`{name}`" for name in terms)

    reactions = "".join(
        f"  R{n}:\n    reaction: '{side()} {draw(st.sampled_from(['->', '<->']))} {side()}'\n"
        f"    rate: '`{draw(st.sampled_from(names))}` * k'\n    parameters: {{k: 0.50}}\n"
        for n in range(draw(st.integers(1, 3)))
    )
    return network(f"compartments: {{c: 2}}\nspecies:\n{species}reactions:\n{reactions}")


@pytest.mark.parametrize("middle", ["yaml", "cellml", "lems"])
@given(networks())
def test_any_network_returns_whole(middle, text):
    again = mpfoconv.loads(mpfoconv.dumps(mpfoconv.loads(text), middle))
    assert mpfoconv.dumps(again, "sbml") == text


@pytest.mark.parametrize("name", [GOLDEN / "enzyme.sbml", *corpus("biomodels/*.xml", 30)])
def test_the_schema_takes_a_network_and_another_yaml_tool_changes_nothing(name):
    document = mpfoconv.load(reference(name) if isinstance(name, str) else name)
    text = mpfoconv.dumps(document, "yaml")
    assert schema_errors(text) == []
    assert mpfoconv.loads(safe_dump(safe_load(text), sort_keys=False)) == document


def test_the_manuals_network_is_sound(tmp_path):
    (block,) = blocks("docs/sbml.md", "yaml")
    (tmp_path / "a.yaml").write_text(block, encoding="utf-8")
    assert schema_errors(block) == []
    assert mpfoconv.check(tmp_path / "a.yaml") == []
    assert libsbml_errors(mpfoconv.dumps(mpfoconv.loads(block), "sbml", verify=True)) == []


def test_the_documents_description_names_the_model_and_its_other_name_is_reported():
    document, told = mpfoconv.loads(yaml(PLACES) + "description: Three\nname: other\n"), []
    assert '<model id="m" name="Three">' in mpfoconv.dumps(document, "sbml", diagnostics=told)
    assert codes(told) == ["dropped"]


def test_a_network_beside_values_is_flattened_and_returns():
    document = mpfoconv.loads(yaml(DECAY) + "values: {R1: 5 ohm ± 1%}\n")
    text = mpfoconv.dumps(document, "sbml", verify=True)
    assert libsbml_errors(text) == []
    assert mpfoconv.loads(text, strict=True) == document
