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

# Chromium, pandoc and Node are slow to start, so they take this many sheets at a time.
PAGES_AT_ONCE = 20


def files(every):
    return [
        *corpus("mpfo/*.xml", every),
        *corpus("tables/*/*", every),
        *corpus("lems/**/*.xml", every),
        *corpus("lems/**/*.nml", every),
        *cellml_models(3 * every),
        *corpus("biomodels/*.xml", 4 * every),
        *corpus("sbml-suite/*/*.xml", 20 * every),
    ]


def batches(names):
    return [names[start : start + PAGES_AT_ONCE] for start in range(0, len(names), PAGES_AT_ONCE)]


def published(name):
    """A file's document, or None if it imports what the corpus lacks, or needs options."""
    try:
        return mpfoconv.load(reference(name), include_dirs=lems_include_dirs())
    except mpfoconv.ConversionError as error:
        if "corpus/tables/" not in name and error.diagnostic.code != "dangling-reference":
            raise
        return None


def sheets(names, format):
    return {name: mpfoconv.dumps(each, format) for name in names if (each := published(name))}


@pytest.mark.parametrize("name", files(every=50))
def test_the_pdf_reads_back_equal_and_has_no_line_too_wide(name, tmp_path, record_property):
    document = published(name) or pytest.skip("it cannot be read as it stands")
    assert compiled(mpfoconv.dumps(document, "latex"), tmp_path, pdf=True) <= 10
    record_property("cells", assert_reads_back(document, (tmp_path / "sheet.pdf").read_bytes()))


@pytest.mark.parametrize("names", batches(files(every=40)), ids=lambda names: names[0])
def test_markdown_survives_github_katex_and_pandoc(names, tmp_path, record_property):
    markdown = "\n".join(sheets(names, "markdown").values())
    assert_survives_github(markdown)
    record_property("formulas", assert_survives_pandoc(markdown, tmp_path))


@pytest.mark.parametrize("names", batches(files(every=40)), ids=lambda names: names[0])
def test_html_is_sound_and_fits_a_phone(names, tmp_path):
    pages = sheets(names, "html")
    for text in pages.values():
        assert_sound(text)
    assert_fit_a_phone(pages, tmp_path)
