"""A large file's vectors are drained during parsing, which must change nothing that is read."""

import pytest

import mpfoconv
from mpfoconv.formats.mpfo import reader
from mpfoconv.formats.mpfo.vectors import LeadingNumbers
from mpfoconv.source import from_text
from mpfoconv.syntax import xml

NAMESPACE = 'xmlns="http://www.mpfo.org/mpfo-0.7"'
NUMBERS = "".join(f"<SNumber>{n % 7}.50</SNumber>\n" for n in range(40))
MATHML_NUMBER = "<MNumber><mml:math><mml:cn>1e3</mml:cn></mml:math></MNumber>"


def vector(content):
    return f"<NumberVector {NAMESPACE}>\n{content}</NumberVector>"


def library(*contents):
    return f'<ExternalDefinition {NAMESPACE} Id="a">{"".join(contents)}</ExternalDefinition>'


def outcome(text):
    try:
        document = mpfoconv.loads(text)
    except mpfoconv.ConversionError as error:
        return error.diagnostic.code, error.diagnostic.line
    return document, document.diagnostics


@pytest.fixture
def in_chunks(monkeypatch):
    def begin():
        monkeypatch.setattr(xml, "_HUGE_BYTES", 0)
        monkeypatch.setattr(xml, "_CHUNK_BYTES", 70)

    return begin


@pytest.mark.parametrize(
    "odd",
    [
        "",
        "<!-- a remark -->",
        '<SNumber Id="x">1</SNumber>',
        "<SNumber>1e3</SNumber>",
        "<SNumber> 2 </SNumber>",
        "<SNumber>1,5</SNumber>",
        "<SNumber>1</Number>",
        "<undeclared:prefix/>",
        "stray text",
        MATHML_NUMBER,
    ],
)
def test_a_drained_vector_reads_the_same(odd, in_chunks):
    texts = [vector(odd + NUMBERS), vector(NUMBERS + odd + NUMBERS), vector(NUMBERS + odd)]
    texts.append(library(*texts))
    whole = list(map(outcome, texts))
    in_chunks()
    assert list(map(outcome, texts)) == whole


def test_a_vector_in_foreign_xml_keeps_its_numbers(in_chunks):
    in_chunks()
    text = library(f'<other xmlns="urn:other">{vector(NUMBERS)}</other>')
    assert mpfoconv.dumps(mpfoconv.loads(text), "mpfo").count("<SNumber>") == 40


def test_the_tree_does_not_hold_a_long_vector(in_chunks):
    in_chunks()
    leading = LeadingNumbers()
    root = reader.parse(from_text(vector(NUMBERS)), leading)
    assert len(root) < 5
    assert len(leading.pop(root)) + len(root) == 40
