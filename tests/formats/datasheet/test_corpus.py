"""Published files as datasheets. MPFOCONV_EVERY_FILE=1 takes them all, and not a sample."""

import pytest

import mpfoconv
from tests.formats.datasheet.typesetting import assert_survives_github, compiled
from tests.support import cellml_models, corpus, lems_include_dirs, reference


def files(every):
    return [
        *corpus("mpfo/*.xml", every),
        *corpus("lems/**/*.xml", every),
        *cellml_models(3 * every, has_imports="0"),
    ]


def published(name):
    return mpfoconv.load(reference(name), include_dirs=lems_include_dirs())


@pytest.mark.parametrize("name", files(every=50))
def test_latex_compiles_with_no_line_too_wide(name, tmp_path):
    assert compiled(mpfoconv.dumps(published(name), "latex"), tmp_path) <= 10


@pytest.mark.parametrize("name", files(every=20))
def test_markdown_survives_github_and_katex(name):
    assert_survives_github(mpfoconv.dumps(published(name), "markdown"))
