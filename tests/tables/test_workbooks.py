"""Workbooks are read as their cells show, and oversized or damaged ones are refused."""

import datetime
import io
import struct
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font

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
     (2500, '#,##0.0, "kW"', "2.5 kW"), (2.5, '#,##0.00 "€"', "2.5"), (1.234, "0.0", "1.234"),
     (5, '"≤ "0" mA"', "≤ 5 mA"), (0.02, '"max. "0%', "≤ 2 %"), (4700, '0.0,"k"', "4700"),
     (-40, "0_);(0)", "-40"), (1.25, "[h]:mm", "108000 s")],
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


@pytest.mark.parametrize(
    ("rows", "areas", "expected"),
    [
        ([["Name", "Min", "Typ", "Max", "Unit"], ["U", 12, None, None, "V"], ["I", 1, 2, 3, "A"]],
         "B2:D2", {"U": "12 V", "I": "2 A ± 1"}),
        ([["Name", "U [V]"], [None, "Min", "Max"], ["U", 9, 16]], "A1:A2 B1:C1",
         {"U": "[9, 16] V"}),
        ([["Name", "25 °C", None, "85 °C", None, "Unit"], [None, "Min", "Max", "Min", "Max"],
          ["U", 1, 2, 3, 4, "V"]],
         "A1:A2 B1:C1 D1:E1 F1:F2", {"U_25_C": "[1, 2] V", "U_85_C": "[3, 4] V"}),
        ([["t [s]", "T [K]"], [None, "front", "rear", "U [V]"], [0, 1, 2, 3]], "A1:A2 B1:C1",
         {"T_front": "1 K of t 0 s", "T_rear": "2 K of t 0 s", "U": "3 V of t 0 s"}),
        ([["t", "a", "b"], ["[s]", "[K]"], [0, 1, 2]], "B2:C2",
         {"a": "1 K of t 0 s", "b": "2 K of t 0 s"}),
        ([["I [A]"], ["U [V] \\ T [K]", 1, 2], [9, 5]], "A1:C1 B3:C3",
         {"I": "5 5 A of U 9 9 V, T 1 2 K"}),
        ([["t [s]", "U [V]", None, "I [A]"], [0, 1, None, 2]], "B1:C1 B2:C2",
         {"U": "1 V of t 0 s", "I": "2 A of t 0 s"}),
    ],
)  # fmt: skip
def test_a_cell_that_is_merged_across_holds_for_its_columns(rows, areas, expected):
    data = saved(lambda book: [book["S"].merge_cells(area) for area in areas.split()], S=rows)
    assert summaries(mpfoconv.loads(data, strict=True)) == expected


def test_raised_digits_are_no_further_digits():
    def raised(text, digits):
        return CellRichText(text, TextBlock(InlineFont(vertAlign="superscript", sz=9), digits))

    rows = [
        ["Name", "Value", "Unit"],
        ["N", raised("10", "6"), "h"],
        ["T", raised("125", "1"), "K"],
    ]
    document = mpfoconv.loads(saved(S=rows))
    assert summaries(document) == {"N": "1e6 h", "T": "'125¹'"}
    assert "cell B3" in messages(document, "doubtful-table")[0]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda s: setattr(s["B2"], "font", Font(strike=True)), "B2: a cell that is struck"),
        (lambda s: setattr(s.row_dimensions[3], "hidden", True), "hidden rows are read too: 3"),
        (lambda s: setattr(s, "sheet_state", "hidden"), "'S' is hidden"),
        (lambda s: setattr(s["B2"], "comment", Comment("only when cold", "")), "notes on B2"),
        (lambda s: setattr(s["B2"], "number_format", "0.0,"), "B2: a number that its format"),
        (lambda s: setattr(s["B2"], "number_format", "0%"), "taken to be in % as well"),
    ],
)
def test_what_the_values_do_not_tell_is_reported(change, said):
    data = saved(lambda book: change(book["S"]), A=[], S=[["t [s]", "x [%]"], [0, 0.06], [1, 0.94]])
    (diagnostic,) = mpfoconv.loads(data).diagnostics
    assert said in diagnostic.message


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
