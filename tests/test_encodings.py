"""Text in a legacy encoding is named as such, and `encoding` reads it."""

import pytest

import mpfoconv
from mpfoconv import ConversionError
from tests.support import codes

# Each row has the file's encoding, the one that the message has to offer, a value and a remark.
FOREIGN = [
    ("shift_jis", "cp932", "85 ℃", "周囲温度の上限"),
    ("shift_jis", "cp932", "85 ℃", "ambient"),
    ("shift_jis", "cp932", "4.7 kΩ ± 5%", "pull-up"),
    ("shift_jis", "cp932", "12 V", "バッテリー電圧"),
    ("gbk", "gbk", "85 ℃", "环境温度上限"),
    ("gbk", "gbk", "100 μA ± 5%", "sleep"),
    ("gbk", "gbk", "12 V", "电压"),
    ("big5", "big5", "85 ℃", "環境溫度的上限"),
    ("euc-kr", "euc-kr", "12 V", "배터리 전압"),
    ("euc-jp", "euc-jp", "12 V", "バッテリーの電圧"),
    ("cp1251", "cp1251", "85 °C", "Температура окружающей среды"),
    ("cp1251", "cp1251", "12 V", "Ток, мА"),
    ("koi8-r", "koi8-r", "12 V", "Напряжение питания"),
    ("cp866", "cp866", "12 V", "Напряжение питания"),
]
WESTERN = [
    "Größe über Öl",
    "à l'arrêt, été",
    "pressão máxima",
    "Päällä",
    "–40 … “µ” ±½",
    "Ø",
    "–" * 9,
]


def text_of(value, remark):
    return f"mpfoconv: 1\nvalues:\n  x:\n    value: {value}\n    description: {remark}\n"


@pytest.mark.parametrize(("encoding", "offered", "value", "remark"), FOREIGN)
def test_another_script_is_named_and_the_option_reads_it(encoding, offered, value, remark):
    text = text_of(value, remark)
    with pytest.raises(ConversionError, match=f"--encoding .*{offered} if it has") as caught:
        mpfoconv.loads(text.encode(encoding))
    assert caught.value.diagnostic.code == "encoding"
    assert caught.value.diagnostic.line == (5 if value.isascii() else 4)
    for name in (encoding, offered):
        assert mpfoconv.loads(text.encode(encoding), encoding=name) == mpfoconv.loads(text)


@pytest.mark.parametrize("remark", WESTERN)
def test_western_text_is_still_read_with_a_warning(remark):
    text = text_of("1 V", remark)
    document = mpfoconv.loads(text.encode("cp1252"))
    assert (document, codes(document.diagnostics)) == (mpfoconv.loads(text), ["guessed-encoding"])
    assert mpfoconv.loads(text.encode("cp1252"), encoding="cp1252").diagnostics == []


def test_a_file_that_states_its_encoding_is_believed():
    text = text_of("85 °C", "温度")
    assert mpfoconv.loads(text.encode("utf-8-sig"), encoding="gbk") == mpfoconv.loads(text)
    xml = mpfoconv.dumps(mpfoconv.loads(text), "mpfo")
    assert mpfoconv.loads(xml.encode(), encoding="gbk") == mpfoconv.loads(xml)
    # An editor has saved this one in GBK, and left its declaration as it was.
    assert mpfoconv.loads(xml.encode("gbk"), encoding="gbk") == mpfoconv.loads(xml)


@pytest.mark.parametrize(
    ("name", "code"), [("klingon", "usage"), ("hex", "usage"), ("ascii", "encoding")]
)
def test_a_wrong_encoding_is_an_error(name, code):
    with pytest.raises(ConversionError) as caught:
        mpfoconv.loads(text_of("85 °C", "x").encode(), encoding=name)
    assert caught.value.diagnostic.code == code


def test_the_option_reaches_files_folders_and_the_check(tmp_path):
    (folder := tmp_path / "in").mkdir()
    (path := folder / "a.yaml").write_bytes(text_of("85 ℃", "周囲温度").encode("shift_jis"))
    assert codes(mpfoconv.check(folder)) == ["encoding"]
    assert mpfoconv.check(folder, encoding="shift_jis") == []
    mpfoconv.convert(path, tmp_path / "a.xml", encoding="shift_jis")
    assert "周囲温度" in (tmp_path / "a.xml").read_text(encoding="utf-8")
    assert mpfoconv.diff(path, tmp_path / "a.xml", encoding="shift_jis") == []
