"""Published files as datasheets. MPFOCONV_EVERY_FILE=1 takes them all, and not a sample."""

import pytest

import mpfoconv
from tests.formats.datasheet.browser import assert_fit_a_phone, assert_sound
from tests.formats.datasheet.read_back import assert_reads_back
from tests.formats.datasheet.typesetting import (
    assert_survives_github,
    assert_survives_pandoc,
    compiled,
)
from tests.support import cellml_models, corpus, lems_include_dirs, reference

# Chromium is slow to start, so it opens this many pages at a time.
PAGES_AT_ONCE = 20


def files(every):
    return [
        *corpus("mpfo/*.xml", every),
        *corpus("lems/**/*.xml", every),
        *corpus("lems/**/*.nml", every),
        *cellml_models(3 * every, has_imports="0"),
        *corpus("tables/*.[cx][sl][vs]*", every),
        *corpus("biomodels/*.xml", 4 * every),
    ]


def batches(names):
    return [names[start : start + PAGES_AT_ONCE] for start in range(0, len(names), PAGES_AT_ONCE)]


def published(name):
    return mpfoconv.load(reference(name), include_dirs=lems_include_dirs())


@pytest.mark.parametrize("name", files(every=50))
def test_the_pdf_reads_back_equal_and_has_no_line_too_wide(name, tmp_path):
    document = published(name)
    assert compiled(mpfoconv.dumps(document, "latex"), tmp_path, pdf=True) <= 10
    assert_reads_back(document, (tmp_path / "sheet.pdf").read_bytes())


@pytest.mark.parametrize("name", files(every=40))
def test_markdown_survives_github_katex_and_pandoc(name, tmp_path):
    markdown = mpfoconv.dumps(published(name), "markdown")
    assert_survives_github(markdown)
    assert_survives_pandoc(markdown, tmp_path)


@pytest.mark.parametrize("names", batches(files(every=40)), ids=lambda names: names[0])
def test_html_is_sound_and_fits_a_phone(names, tmp_path):
    pages = {name: mpfoconv.dumps(published(name), "html") for name in names}
    for text in pages.values():
        assert_sound(text)
    assert_fit_a_phone(pages, tmp_path)
