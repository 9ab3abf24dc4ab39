"""Generated and published models, run in jLEMS before and after conversion."""

import pytest

import mpfoconv
from tests.neuroml.corpus import judge, libcellml_problem, quantities
from tests.neuroml.differential import disagreements
from tests.neuroml.models import converted
from tests.neuroml.runs import jlems_traces
from tests.support import corpus, reference

pytestmark = pytest.mark.usefixtures("core_types")

EXAMPLES = "corpus/lems/NeuroML2/LEMSexamples/LEMS_NML2_"


def test_generated_hierarchies_agree_with_jlems(tmp_path):
    assert list(disagreements(range(40), tmp_path)) == []


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Ex1_HH", "continuous"),
        ("Ex2_Izh", "resets"),
        ("Ex5_DetCell", "continuous"),
        ("Ex8_AdEx", "resets"),
        ("Ex13_Instances", "spikes"),
        ("Ex18_GHK", "continuous"),
        ("Ex19_GapJunctions", "resets"),
    ],
)
def test_a_published_simulation_follows_jlems(name, kind, tmp_path):
    path = reference(f"{EXAMPLES}{name}.xml")
    paths = quantities(path)
    (expected,) = jlems_traces([(path, paths)], tmp_path)
    assert judge(path, paths, expected, tmp_path)[:3] == (kind, "", [])


@pytest.mark.parametrize("name", corpus("lems/**/*.nml", every=3))
def test_a_neuroml_file_gives_valid_cellml_and_comes_back(name):
    document = mpfoconv.load(reference(name))
    cellml, messages = converted(document, "cellml2")
    assert mpfoconv.loads(cellml) == document
    if "not-runnable" not in {message.code for message in messages}:
        assert libcellml_problem(cellml) == ""


@pytest.mark.parametrize("middle", ["cellml", "yaml"])
def test_a_parameter_of_an_included_cell_can_be_edited(middle, tmp_path):
    path = reference(f"{EXAMPLES}Ex5_DetCell.xml")
    text, _ = converted(mpfoconv.load(path), middle)
    edited = text.replace('initial_value="0.08"', 'initial_value="0"').replace("0.08nA", "0nA")
    lems, messages = converted(mpfoconv.loads(edited), "lems")
    (tmp_path / "edited.xml").write_text(lems, encoding="utf-8")
    before, after = jlems_traces(
        [(p, ["hhpop[0]/v"]) for p in (path, tmp_path / "edited.xml")], tmp_path
    )
    assert messages == []
    assert before.values.max() > 0 > -0.06 > after.values.max()
