"""The published files return whole through every other format."""

import pytest
from lems.model.model import Model

import mpfoconv
from tests.judges import myokit_model, outline
from tests.support import cellml_models, corpus, lems_include_dirs, reference


def via(path, middle, home, **options):
    """The intermediate text, and the text that it returns as."""
    text = mpfoconv.dumps(mpfoconv.load(path, **options), middle)
    again = mpfoconv.loads(text, **options)
    assert [d for d in again.diagnostics if "annotation" in d.code] == []
    return text, mpfoconv.dumps(again, home)


@pytest.mark.parametrize("middle", ["mpfo", "yaml", "cellml", "lems"])
@pytest.mark.parametrize("name", corpus("mpfo/*.xml"))
def test_an_mpfo_example_returns_whole(name, middle, tmp_path):
    text, back = via(reference(name), middle, "mpfo")
    assert outline(back) == outline(reference(name))
    if middle == "cellml":
        assert myokit_model(text).name()
    if middle == "lems":
        (tmp_path / "between.xml").write_text(text, encoding="utf-8")
        model = Model()
        model.import_from_file(str(tmp_path / "between.xml"))
        assert len(model.component_types) == text.count("<ComponentType ")


@pytest.mark.parametrize("middle", ["mpfo", "yaml", "lems"])
@pytest.mark.parametrize("name", cellml_models(every=8, version="1.0"))
def test_a_cellml_model_returns_whole(name, middle):
    assert outline(via(reference(name), middle, "cellml")[1]) == outline(reference(name))


@pytest.mark.parametrize("middle", ["lems", "yaml"])
@pytest.mark.parametrize("name", corpus("lems/**/*.xml", every=3))
def test_a_lems_file_returns_whole(name, middle):
    _, back = via(reference(name), middle, "lems", include_dirs=lems_include_dirs())
    assert outline(back, namespaces=False) == outline(reference(name), namespaces=False)


@pytest.mark.parametrize("middle", ["cellml", "mpfo"])
@pytest.mark.parametrize("name", corpus("lems/**/*.xml", every=6))
def test_a_lems_file_returns_as_the_same_document(name, middle):
    document = mpfoconv.load(reference(name), include_dirs=lems_include_dirs())
    assert mpfoconv.loads(mpfoconv.dumps(document, middle)) == document
