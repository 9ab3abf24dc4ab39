"""Workbooks are read as their cells show, and oversized or damaged ones are refused."""

import datetime
import io
import struct
import zipfile

import openpyxl
import pytest

import mpfoconv
from tests.tables.summaries import messages, summaries

SHEET = "xl/worksheets/sheet1.xml"


def saved(edit=lambda book: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    edit(book)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def with_sheet_xml(data, change):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == SHEET else old.read(name))
    return stream.getvalue()


def error_of(data, **options):
    with pytest.raises(mpfoconv.ConversionError) as raised:
        mpfoconv.loads(data, **options)
    return raised.value.diagnostic


TWO_SHEETS = {"Cold": [["t [s]", "U [V]"], [0, 0.1]], "Hot": [["t [s]", "U [V]"], [0, 1e-7]]}


def test_each_sheet_is_a_table_and_an_option_chooses_one():
    data = saved(**TWO_SHEETS)
    assert summaries(mpfoconv.loads(data)) == {"U": "0.1 V of t 0 s", "U_Hot": "1e-7 V of t 0 s"}
    for choice in ("hot", "2"):
        assert summaries(mpfoconv.loads(data, sheet=choice)) == {"U": "1e-7 V of t 0 s"}
    assert error_of(data, sheet="Hott").remedy == "did you mean 'Hot'?"


@pytest.mark.parametrize(
    ("number", "style", "expected"),
    [(0.07, "0.0%", "7 %"), (7, '0"%"', "7 %"), (2.5, '0.0\\ "kW"', "2.5 kW"),
     (2500, '#,##0.0, "kW"', "2.5 kW"), (2.5, '#,##0.00 "€"', "2.5"), (1.234, "0.0", "1.234")],
)  # fmt: skip
def test_a_number_has_the_unit_that_its_format_shows(number, style, expected):
    def edit(book):
        book["S"]["B2"].number_format = style

    document = mpfoconv.loads(saved(edit, S=[["Name", "Value"], ["x", number]]))
    assert summaries(document) == {"x": expected}


def test_numbers_typed_as_text_follow_their_notation():
    data = saved(S=[["t [s]", "U [V]"], [0, "1,5"], [1.234, "–1.234,5"]])
    assert summaries(mpfoconv.loads(data)) == {"U": "1.5 -1234.5 V of t 0 1.234 s"}


def test_a_formula_gives_its_stored_value_or_is_reported():
    data = saved(S=[["Name", "Value", "Unit"], ["a", 2, "V"], ["b", "=B2*2", "V"]])
    (message,) = messages(mpfoconv.loads(data), "skipped-cells")
    assert "sheet 'S', cell B3" in message and "no stored value" in message
    computed = with_sheet_xml(data, lambda x: x.replace(b"</f><v></v>", b"</f><v>4</v>"))
    assert summaries(mpfoconv.loads(computed, strict=True)) == {"a": "2 V", "b": "4 V"}
    assert "stores no values" in error_of(saved(S=[["t [s]", "U [V]"], ["=1", "=2"]])).message


def test_a_merged_unit_holds_for_all_its_rows():
    rows = [["Name", "Value", "Unit"], ["a", 1, "mV"], ["b", 2]]
    data = saved(lambda book: book["S"].merge_cells("C2:C3"), S=rows)
    assert summaries(mpfoconv.loads(data, strict=True)) == {"a": "1 mV", "b": "2 mV"}


def test_dates_are_no_numbers():
    document = mpfoconv.loads(saved(S=[["Day", "U [V]"], [datetime.date(2024, 1, 1), 5]]))
    assert summaries(document) == {"U": "5 V"}
    assert "sheet 'S', cell A2" in messages(document, "skipped-cells")[0]


def stating_size(data, size):
    """Change the unpacked size that the archive's directory gives for the first sheet."""
    entry = data.rindex(SHEET.encode()) - 46
    return data[: entry + 24] + struct.pack("<I", size) + data[entry + 28 :]


def test_a_workbook_that_grows_too_much_is_refused():
    data = saved(**TWO_SHEETS)
    padded = with_sheet_xml(data, lambda xml: xml + b" " * 2**25)
    assert "unpacked size" in error_of(stating_size(data, 3 * 2**30)).message
    assert error_of(padded).code == "limit"
    assert error_of(stating_size(padded, 2000)).code == "malformed-table"


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: xml[:-30],
        lambda xml: b'<!DOCTYPE a [<!ENTITY a "a">]>' + xml,
        lambda xml: xml.replace(b"<v>0</v>", b"<v>x</v>"),
    ],
)
def test_a_damaged_workbook_is_an_error(change):
    assert error_of(with_sheet_xml(saved(**TWO_SHEETS), change)).code == "malformed-table"


def test_other_office_files_say_what_to_do():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    for data in (stream.getvalue(), b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"):
        assert ".xlsx" in error_of(data).remedy
