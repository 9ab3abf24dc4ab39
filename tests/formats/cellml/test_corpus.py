"""Published models, judged by Myokit, libCellML and the schemas."""

from functools import cache

import pytest

import mpfoconv
from mpfoconv import ConversionError
from tests.formats.cellml.samples import libcellml_issues, rates_as_1_0
from tests.judges import myokit_rates, outline, strict_mathml_errors, unequal
from tests.support import cellml_models, reference


@cache
def published_rates(name):
    return myokit_rates(reference(name))


@pytest.mark.parametrize("name", cellml_models(every=48, version="1.0", myokit_evaluates="1"))
def test_plain_mpfo_is_strict_and_returns_with_the_same_rates(name):
    text = mpfoconv.dumps(mpfoconv.load(reference(name)), "mpfo", plain=True)
    assert strict_mathml_errors(text) == []
    assert unequal(published_rates(name), rates_as_1_0(mpfoconv.loads(text))) == {}


@pytest.mark.parametrize("name", cellml_models(every=48, myokit_evaluates="1"))
def test_plain_2_0_is_valid_and_returns_with_the_same_rates(name):
    text = mpfoconv.dumps(mpfoconv.load(reference(name)), "cellml2", plain=True)
    assert libcellml_issues(text) == []
    assert unequal(published_rates(name), rates_as_1_0(mpfoconv.loads(text))) == {}


@pytest.mark.parametrize("name", cellml_models(every=5, version="1.0"))
def test_1_0_keeps_every_element_attribute_and_comment_in_order(name):
    path = reference(name)
    assert outline(mpfoconv.dumps(mpfoconv.load(path), "cellml")) == outline(path)


@pytest.mark.parametrize("name", cellml_models(every=25, version="1.0"))
def test_1_0_returns_whole_through_2_0(name):
    document = mpfoconv.load(reference(name))
    back = mpfoconv.loads(mpfoconv.dumps(document, "cellml2"))
    assert mpfoconv.dumps(back, "cellml") == mpfoconv.dumps(document, "cellml")


@pytest.mark.parametrize("name", cellml_models(every=2, version="1.1"))
def test_1_1_converts_unless_an_imported_file_is_absent(name):
    path = reference(name)
    try:
        document = mpfoconv.load(path)
    except ConversionError as error:
        absent = error.diagnostic.message.split("'")[1]
        assert absent in path.read_text(encoding="utf-8")
        assert not (path.parent / absent).exists()
        return
    for target in ("cellml", "cellml2", "mpfo"):
        assert mpfoconv.loads(mpfoconv.dumps(document, target)) == document
