"""Splits delimited text into a sheet, whatever its delimiter, and writes a sheet as CSV."""

import csv
import io
import re
from array import array
from collections.abc import Iterable, Iterator
from contextlib import nullcontext, suppress
from functools import lru_cache
from itertools import chain, islice, pairwise

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError
from mpfoconv.tables.numbers import looks_numeric
from mpfoconv.tables.sheet import SHARED_CELLS, Numeric, Row, Sheet, Verbatim

# Of two delimiters that fit equally well, the earlier wins.
_DELIMITERS = ("\t", ";", ",", "|")
_SPACES = " "
_SAMPLE_LINES = 300
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\r\n?|\n)', re.IGNORECASE)
# Loggers leave zero bytes and repeated byte-order marks, and DOS ends a file with Ctrl-Z.
_NOISE = re.compile("[\0\ufeff\u200b\x1a]")
_CONTROL = re.compile("[\x01-\x08\x0b\x0e-\x1f]")
# A spreadsheet program computes a cell that starts with one of the first four, and a reader takes
# the last for a comment. An apostrophe before such text keeps it as it is.
_NEEDS_GUARD = re.compile(r"'*[=+\-@#]")
_END = "\0"
# This matches a quoted text, or a word with any brackets that follow it, as in "t [s]".
_WORD = re.compile(r'"[^"]*"|\S+(?: (?:\[[^\[\]]*\]|\([^()]*\)))?')


def split_text(text: str, *, is_cut: bool = False) -> Sheet:
    """Return the cells of a text, without the space around them.

    If the text `is_cut` from a longer one, it may end inside a quoted cell.
    """
    text = _NOISE.sub("", text)
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise ConversionError("unknown-format", "this is binary data, not a table", line)
    first_line = 1
    if declared := _DECLARATION.match(text):
        delimiter, text, first_line = declared[1], text[declared.end() :], 2
    else:
        delimiter = _delimiter_of(list(islice(io.StringIO(text[:500_000], ""), _SAMPLE_LINES)))
    if text.count(delimiter) + text.count("\n") > limits.TABLE_CELLS and delimiter != _SPACES:
        raise limits.exceeded("the cells of a table", limits.TABLE_CELLS)
    records = _records(io.StringIO(text, ""), delimiter, first_line)
    # Measured values recur, and a long table is much smaller if equal cells share one text.
    stripped = lru_cache(SHARED_CELLS)(str.strip)
    # All cells are made before any row. They outlive the rows, and if the two lay mixed in memory,
    # freeing the rows would return none of it to the system.
    texts: list[str] = []
    lines, ends = array("L"), array("L", [0])
    with suppress(ConversionError) if is_cut else nullcontext():
        for line, record in records:
            texts += map(stripped, record)
            lines.append(line)
            ends.append(len(texts))
    sheet = Sheet(delimiter=delimiter)
    for number, (line, (start, end)) in enumerate(zip(lines, pairwise(ends), strict=True), 1):
        if any(cells := texts[start:end]):
            sheet.rows.append(Row(number, number if line == number else line, cells))
    if "'" in text:
        for row in sheet.rows:
            row.cells[:] = map(_unguarded, row.cells)
    return sheet


def _unguarded(text: str) -> str:
    return Verbatim(text[1:]) if text[:1] == "'" and _NEEDS_GUARD.match(text) else text


def _records(
    lines: Iterable[str], delimiter: str, line: int = 1
) -> Iterator[tuple[int, list[str]]]:
    """Yield each record with the line on which it starts."""
    if delimiter == _SPACES:
        yield from enumerate(map(_split_at_spaces, lines), line)
        return
    first_line = line
    # The csv module lets an unclosed quote swallow the rest, which then includes this last line.
    reader = csv.reader(chain(lines, [_END]), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                break
            yield line, cells
            line = first_line + reader.line_num
    except csv.Error:
        message = "a cell is longer than a spreadsheet allows, or its quotation mark is not closed"
        raise ConversionError("malformed-table", message, line, "correct that cell") from None
    raise ConversionError("malformed-table", "a quotation mark is not closed", line, "close it")


def _split_at_spaces(line: str) -> list[str]:
    """Split a line of columns that are set apart by spaces. A comment mark joins its first word."""
    mark, rest = re.fullmatch(r"(?s)\s*([#%]*)(.*)", line).groups()  # type: ignore[union-attr]
    words = [word.strip('"') for word in _WORD.findall(rest)]
    return [mark + words[0], *words[1:]] if words else []


def _delimiter_of(lines: list[str]) -> str:
    """Choose the delimiter that sets the most digits apart as numbers.

    Counting fields instead would be misled by decimal commas, and by commas in titles.
    """
    if _is_one_column(lines):
        return _DELIMITERS[0]
    scores = {delimiter: _score(lines, delimiter) for delimiter in (*_DELIMITERS, _SPACES)}
    best = max(_DELIMITERS, key=lambda delimiter: scores[delimiter])
    # Spaces also stand in text and between thousands, so they have to fit much better.
    return _SPACES if scores[_SPACES][0] > 1.5 * scores[best][0] else best


def _score(lines: list[str], delimiter: str) -> tuple[int, int]:
    """Return the length of the cells that are numbers, and how many lines the delimiter splits."""
    digits = split_lines = 0
    # The sample may end inside a quoted cell.
    with suppress(ConversionError):
        for _, cells in _records(lines, delimiter):
            numbers = [cell for cell in map(str.strip, cells) if looks_numeric(cell)]
            is_prose = delimiter == _SPACES and len(numbers) < len(cells)
            if len(cells) > 1 and not is_prose:
                digits += sum(map(len, numbers))
                split_lines += 1
    return digits, split_lines


def _is_one_column(lines: list[str]) -> bool:
    """Whether this is one heading over numbers, whose commas are then no delimiters."""
    heading, *rest = [line.strip() for line in lines if line.strip()] or [""]
    is_heading = not re.search(r"^[#%]|[,;\t|]", heading) and not looks_numeric(heading)
    return is_heading and all(re.fullmatch(r"[-+]?[\d.]+(?:,\d+)?", line) for line in rest)


def join_text(rows: Iterable[list[str]], delimiter: str) -> str:
    """Return rows as CSV, in which no text can be taken for a formula."""
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    writer.writerows(map(_guarded, row) for row in rows)
    return stream.getvalue()


def _guarded(cell: str) -> str:
    return f"'{cell}" if type(cell) is not Numeric and _NEEDS_GUARD.match(cell) else cell
