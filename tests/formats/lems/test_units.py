import math

import pytest
from lems.model.model import Model
from myokit.formats.cellml import v1

import mpfoconv
from mpfoconv import ConversionError
from tests.judges import lems_xsd_errors
from tests.simulators import si_factor
from tests.support import codes, reference

CORE = "corpus/lems/NeuroML2/NeuroML2CoreTypes/NeuroMLCoreDimensions.xml"


def pylems_units(path):
    model = Model()
    model.import_from_file(str(path))
    exponents = {d.name: [getattr(d, letter) for letter in "mltiknj"] for d in model.dimensions}
    return {u.symbol: (u.power, u.scale, u.offset, exponents[u.dimension]) for u in model.units}


def test_the_core_units_return_from_plain_mpfo(tmp_path):
    mpfoconv.convert(reference(CORE), tmp_path / "units.xml", plain=True)
    mpfoconv.convert(tmp_path / "units.xml", tmp_path / "back.lems.xml", plain=True)
    expected = pylems_units(reference(CORE))
    assert len(expected) == 74
    assert pylems_units(tmp_path / "back.lems.xml") == expected
    text = (tmp_path / "back.lems.xml").read_text(encoding="utf-8")
    assert lems_xsd_errors(text) == []
    assert '<Unit symbol="mV" dimension="voltage" power="-3"/>' in text


def test_the_core_units_have_their_scale_in_myokit(tmp_path):
    mpfoconv.convert(reference(CORE), tmp_path / "units.cellml", plain=True)
    with pytest.warns(UserWarning, match="degC"):
        model = v1.parse_file(str(tmp_path / "units.cellml"))
    for symbol, (power, scale, offset, exponents) in pylems_units(reference(CORE)).items():
        if not offset:
            unit = (model.find_units(symbol)).myokit_unit()
            assert math.isclose(si_factor(unit), scale * 10.0**power, rel_tol=1e-12), symbol
            assert list(unit.exponents()[:5]) == exponents[:5], symbol


def lems(body):
    return f'<Lems>\n<Dimension name="voltage" m="1" l="2" t="-3" i="-1"/>\n{body}\n</Lems>'


MILLIVOLT = '<Unit symbol="mV" dimension="voltage" power="-3"/>'


@pytest.mark.parametrize(
    ("text", "volts"),
    [
        ("-45mV", "-0.045"),
        ("-30 mV", "-0.03"),
        (".2mV", "0.0002"),
        ("-65.mV", "-0.065"),
        ("1e-9mV", "1e-12"),
        ("2", "2"),
    ],
)
def test_a_quantity_is_read_in_each_spelling(text, volts):
    source = lems(f'{MILLIVOLT}<Constant name="v" dimension="voltage" value="{text}"/>')
    written = mpfoconv.dumps(mpfoconv.loads(source), "mpfo", plain=True, units="si")
    assert mpfoconv.loads(written).components[0].variables[0].value.text == volts


def test_an_offset_is_added_before_the_factor_as_in_jlems():
    body = """<Dimension name="temperature" k="1"/>
    <Unit symbol="degR" dimension="temperature" scale="1.25" offset="218.52"/>
    <Constant name="T" dimension="temperature" value="80 degR"/>"""
    document = mpfoconv.loads(lems(body))
    assert codes(document.diagnostics) == ["offset-unit"]
    assert ">373.15<" in mpfoconv.dumps(document, "mpfo", plain=True)


def test_a_missing_include_is_an_error_only_when_something_is_needed(tmp_path):
    (tmp_path / "core").mkdir()
    (tmp_path / "core/units.xml").write_text(lems(MILLIVOLT))
    include = '<Include file="units.xml"/>'
    assert codes(mpfoconv.loads(lems(include)).diagnostics) == ["missing-include"]
    needy = lems(f'{include}<Constant name="v" dimension="voltage" value="1 mV"/>')
    with pytest.raises(ConversionError, match=r"'mV' is undefined.*units.xml.*-I"):
        mpfoconv.loads(needy)
    assert mpfoconv.loads(needy, include_dirs=[tmp_path / "core"]).diagnostics == []


def test_a_dimension_that_lems_lacks_is_reported_and_keeps_the_scale():
    source = "mpfoconv: 1\nvalues:\n  noise: 4 nV/Hz^0.5\n"
    told = []
    text = mpfoconv.dumps(mpfoconv.loads(source), "lems", plain=True, diagnostics=told)
    assert "dimension-fallback" in codes(told)
    assert 'dimension="none" power="-9"' in text
    assert lems_xsd_errors(text) == []


def test_luminous_intensity_is_written_only_where_it_is_not_zero():
    text = mpfoconv.dumps(mpfoconv.loads("mpfoconv: 1\nvalues: {a: 1 cd, b: 1 V}\n"), "lems")
    assert text.count(' j="') == 1
