"""`convert` works from the reader's inventory, and gives what `load` and `dump` give without it."""

import pytest

import mpfoconv
from tests.support import FAULTS, GOLDEN, cellml_models, codes, reference

FORMATS = ["mpfo", "cellml2", "lems", "sbml", "markdown"]
CELSIUS = """<model xmlns="http://www.cellml.org/cellml/1.0#" name="oven">
  <units name="shifted"><unit units="kelvin" offset="-100"/></units>
  <component name="c">
    <variable name="T" units="{}" initial_value="20"/>
    <variable name="twice" units="kelvin"/>
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><eq/><ci>twice</ci><apply><times/><ci>T</ci><ci>T</ci></apply></apply>
    </math>
  </component>
</model>"""


def assert_same_either_way(source, name, folder):
    result = mpfoconv.convert(source, folder / "converted", target_format=name)
    document, found = mpfoconv.load(source), []
    assert document.inventory is None
    text = mpfoconv.dumps(document, name, diagnostics=found)
    assert (folder / "converted").read_text(encoding="utf-8") == text
    assert codes(result.diagnostics) == codes([*document.diagnostics, *found])


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(
    "source",
    [GOLDEN / "membrane.cellml", FAULTS / "any/computed-start.cellml"],
    ids=lambda p: p.stem,
)
def test_a_small_model_converts_alike(source, name, tmp_path):
    assert_same_either_way(source, name, tmp_path)


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("unit", ["celsius", "shifted"])
def test_a_unit_with_an_offset_is_found(unit, name, tmp_path):
    text = CELSIUS.format(unit)
    if unit == "celsius":
        text = text.replace(' offset="-100"', "")
    (tmp_path / "oven.cellml").write_text(text)
    assert_same_either_way(tmp_path / "oven.cellml", name, tmp_path)


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("model", cellml_models(every=40, myokit_evaluates="1"))
def test_a_published_model_converts_alike(model, name, tmp_path):
    assert_same_either_way(reference(model), name, tmp_path)
