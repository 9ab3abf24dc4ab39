"""Files as editors and systems save them give the same result as clean ones."""

import codecs
import re
import zipfile

import pytest

import mpfoconv
from mpfoconv import ConversionError
from tests.support import GOLDEN, codes

XML_SAMPLES = ["membrane.cellml", "profile.xml", "leaky.lems.xml"]
SAMPLES = [*XML_SAMPLES, "supply.yaml"]
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'


def clean(sample):
    """A sample with letters that tell the encodings apart."""
    text = (GOLDEN / sample).read_text(encoding="utf-8")
    return re.sub("A squid|Loads on|A leaky|Supply and", r"µ ° é \g<0>", text)


def declaring(text, encoding):
    return text.replace("UTF-8", encoding)


def as_yaml(data):
    document = mpfoconv.loads(data)
    return mpfoconv.dumps(document, "yaml"), codes(document.diagnostics)


FORMS = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: declaring(text, "UTF-16").encode("utf-16"),
    "UTF-16, big end first": lambda text: (
        codecs.BOM_UTF16_BE + declaring(text, "UTF-16").encode("utf-16-be")
    ),
    "UTF-16 without a mark": lambda text: declaring(text, "UTF-16").encode("utf-16-le"),
    "UTF-16 declared as UTF-8": lambda text: text.encode("utf-16"),
    "UTF-8 declared as UTF-16": lambda text: declaring(text, "UTF-16").encode(),
    "marked UTF-8 declared as Latin": lambda text: declaring(text, "ISO-8859-1").encode(
        "utf-8-sig"
    ),
    "blank lines first": lambda text: f"\n \n{text}".encode(),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "no final line break": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_a_form_changes_nothing(sample, form):
    assert as_yaml(FORMS[form](clean(sample))) == as_yaml(clean(sample))


@pytest.mark.parametrize("encoding", ["ISO-8859-1", "windows-1252"])
@pytest.mark.parametrize("sample", XML_SAMPLES)
def test_a_declared_code_page_changes_nothing(sample, encoding):
    text = clean(sample).replace("é", "é€" if "1252" in encoding else "é")
    assert as_yaml(declaring(text, encoding).encode(encoding)) == as_yaml(text)


@pytest.mark.parametrize("sample", SAMPLES)
def test_an_undeclared_code_page_is_read_with_a_warning(sample):
    text = clean(sample).replace("é", "é€")
    assert as_yaml(text.encode("cp1252")) == (as_yaml(text)[0], ["guessed-encoding"])


@pytest.mark.parametrize("sample", XML_SAMPLES)
def test_a_doctype_is_not_read(sample, tmp_path):
    (tmp_path / "broken.dtd").write_text("<!this would be an error>")
    doctype = '<!DOCTYPE root SYSTEM "broken.dtd" [<!ENTITY micro "µ">]>'
    text = clean(sample).replace("µ", "&micro;").replace(DECLARATION, DECLARATION + doctype)
    (tmp_path / "input").write_text(text, encoding="utf-8")
    assert mpfoconv.load(tmp_path / "input") == mpfoconv.loads(clean(sample))


@pytest.mark.parametrize("sample", XML_SAMPLES)
def test_any_prefix_changes_nothing(sample):
    text = re.sub(r"<(/?)(?=\w+[\s/>])", r"<\1q:", clean(sample)).replace("xmlns=", "xmlns:q=")
    text = text.replace("mml:", "m:").replace(":mml", ":m")
    text = text.replace("cellml:units", "c:units").replace("xmlns:cellml", "xmlns:c")
    assert as_yaml(text) == as_yaml(clean(sample))


@pytest.mark.parametrize("sample", SAMPLES)
def test_padded_numbers_mean_the_same(sample):
    text = re.sub(r"(<(?:SNumber|cn|mml:cn)\b[^>]*>)([^<]+)", r"\1\n  \2 ", clean(sample))
    text = re.sub(r'\b(initial_value|power|tau|exponent)="([^"]+)"', r'\1=" \2 "', text)
    text = text.replace("4.7 kohm", "'  4.7   kohm").replace("± 5%", "± 5% '")
    assert text != clean(sample)
    assert mpfoconv.diff(mpfoconv.loads(text), mpfoconv.loads(clean(sample))) == []


@pytest.mark.parametrize("sample", SAMPLES)
def test_suffixes_in_upper_case_or_wrong_change_nothing(sample, tmp_path):
    for name in (sample.upper(), "INPUT.TEX"):
        (tmp_path / name).write_text(clean(sample), encoding="utf-8")
        mpfoconv.convert(tmp_path / name, tmp_path / "OUT.YML")
        assert (tmp_path / "OUT.YML").read_text(encoding="utf-8") == as_yaml(clean(sample))[0]


def test_lines_count_from_the_first_blank_one():
    with pytest.raises(ConversionError) as caught:
        mpfoconv.loads(f"\n\n{DECLARATION}\n<SNumber>x</SNumber>")
    assert caught.value.diagnostic.line == 4


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"<!DOCTYPE html>\n<html><body><p>404<br></body></html>", "HTML page"),
        (b"", "empty"),
        (b"<String>\xc2\xb5\n\xb5</String>", ":2: error encoding: byte 0xB5"),
        (b"<svg/>", "<svg> belongs to no format"),
        (b"name,value\na,1\n", "neither XML nor"),
        (b"\x89PNG\r\n\x1a\n\0\0", "binary"),
        (b'<?xml version="1.0" encoding="EBCDIC-9"?><model name="\xe9"/>', "encoding 'EBCDIC-9'"),
        (
            b'<model xmlns="http://www.cellml.org/cellml/1.0#">\n<component',
            r":2: error malformed-xml",
        ),
    ],
)
def test_another_kind_of_file_is_named_and_the_output_is_untouched(data, words, tmp_path):
    (tmp_path / "in.cellml").write_bytes(data)
    (tmp_path / "out.xml").write_text("as it was")
    with pytest.raises(ConversionError, match=words):
        mpfoconv.convert(tmp_path / "in.cellml", tmp_path / "out.xml")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.cellml", "out.xml"]
    assert (tmp_path / "out.xml").read_text() == "as it was"


def test_a_zip_archive_is_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "model.cellml", "w") as archive:
        archive.write(GOLDEN / "membrane.cellml", "membrane.cellml")
    with pytest.raises(ConversionError, match="zip archive"):
        mpfoconv.load(tmp_path / "model.cellml")
