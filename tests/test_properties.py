"""Every generated document returns whole from every format."""

import pytest
from hypothesis import given

import mpfoconv
from tests import strategies
from tests.judges import cellml_xsd_errors, lems_xsd_errors, strict_mathml_errors

FORMATS = ["yaml", "mpfo", "cellml", "cellml2", "lems"]


def returns_whole(document, target):
    text = mpfoconv.dumps(document, target)
    again = mpfoconv.loads(text)
    assert [d for d in again.diagnostics if "annotation" in d.code] == []
    assert again == document
    assert mpfoconv.dumps(again, target) == text


@pytest.mark.parametrize("target", FORMATS)
@given(strategies.libraries())
def test_values_return_whole(target, document):
    returns_whole(document, target)


@pytest.mark.parametrize("target", FORMATS)
@given(strategies.models())
def test_models_return_whole(target, document):
    returns_whole(document, target)


@pytest.mark.parametrize(
    ("target", "errors"),
    [("mpfo", strict_mathml_errors), ("cellml", cellml_xsd_errors), ("lems", lems_xsd_errors)],
)
def test_output_passes_its_schema(target, errors):
    errors("<empty/>")

    @given(strategies.documents)
    def holds(document):
        assert errors(mpfoconv.dumps(document, target)) == []

    holds()
