"""The classes that a template sees. Their text is unescaped; each format escapes it on output."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from mpfoconv.syntax.tex_symbols import TEXT, characters_of, math_width
from mpfoconv.syntax.tex_text import text_width

_SHORT_ROWS = 20
_SHORT_LINES = 30
# A cell is taken to need another line for each this many points of text.
_WRAPPING_WIDTH = 150


@dataclass(frozen=True, slots=True)
class Math:
    """TeX mathematics, without delimiters. Links can lead to an equation that has an `anchor`."""

    tex: str
    anchor: str = ""


@dataclass(frozen=True, slots=True)
class UnitText:
    """A unit in Unicode, such as `µA/cm²`."""

    text: str


@dataclass(frozen=True, slots=True)
class Emphasis:
    text: str


@dataclass(frozen=True, slots=True)
class Link:
    """A text or symbol that leads to an anchor of the same sheet, in a format that has links."""

    content: str | Math
    target: str


Span = str | Math | UnitText | Emphasis | Link
# A phrase is running text. A tuple prints as its spans, one after another.
Phrase = Span | tuple[Span, ...]


def phrase(*parts: Phrase) -> tuple[Span, ...]:
    """Concatenate the parts. Adjacent strings merge, so that markup across them is escaped."""
    spans: list[Span] = []
    for part in parts:
        for span in part if isinstance(part, tuple) else (part,):
            if spans and isinstance(span, str) and isinstance(last := spans[-1], str):
                spans[-1] = last + span
            elif span:
                spans.append(span)
    return tuple(spans)


def joined(parts: Sequence[Phrase], separator: str = ", ") -> tuple[Span, ...]:
    """Concatenate the parts with a separator between them."""
    return phrase(*[piece for part in parts for piece in (separator, part)][1:])


def sentences(*parts: Phrase) -> tuple[Span, ...]:
    """Join the parts that are not empty with spaces."""
    return joined([part for part in parts if part], " ")


def anchored(displays: Sequence[str], anchor: str) -> list[Math]:
    """The displays of one equation, of which the first is where links to it lead."""
    return [Math(tex, "" if index else anchor) for index, tex in enumerate(displays)]


def listed(texts: Sequence[str]) -> str:
    """List texts as in "a, b and c", or with semicolons if one of them has a comma."""
    if any(", " in text for text in texts):
        return "; ".join(texts)
    return " and ".join(filter(None, (", ".join(texts[:-1]), *texts[-1:])))


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 state" or "1,200 constants"."""
    return f"{count:,} {noun}{'' if count == 1 or noun.endswith('s') else 's'}"


def plain_text(text: Phrase) -> str:
    """A phrase without its markup, for a place that cannot typeset it."""
    match text:
        case str(words) | UnitText(words) | Emphasis(words):
            return words
        case Math(tex):
            bare = re.sub(r"\\math[a-z]+", "", TEXT.sub(lambda m: characters_of(m["text"]), tex))
            return re.sub(r"[\\{}]", "", bare)
        case Link(content):
            return plain_text(content)
    return "".join(map(plain_text, text))


@lru_cache(maxsize=4096)
def phrase_width(text: Phrase) -> float:
    """Estimate the printed width in points."""
    match text:
        case Math(tex):
            return math_width(tex)
        case UnitText(symbol):
            return text_width(symbol) * 1.1
        case str(words) | Emphasis(words):
            return text_width(words)
        case Link(content):
            return phrase_width(content)
    return sum(map(phrase_width, text))


@dataclass(frozen=True, slots=True)
class Column:
    """A column `is_prose` if it has cells that are too long for one line."""

    heading: Phrase
    numeric: bool = False
    is_prose: bool = False


@dataclass(slots=True)
class Table:
    """A table. `note` says what a summary leaves out, or what holds for every row.

    `anchors` has one for each row, or none at all. A table is `in_overview` if the model's overview
    has its rows too.
    """

    title: str
    columns: list[Column]
    rows: list[list[Phrase]]
    note: Phrase = ""
    anchors: list[str] = field(default_factory=list)
    in_overview: bool = False

    @property
    def is_short(self) -> bool:
        """Whether it is short enough to be kept on one page, allowing for cells that wrap."""
        lines = (max(map(phrase_width, row)) // _WRAPPING_WIDTH + 1 for row in self.rows)
        return len(self.rows) <= _SHORT_ROWS and sum(lines) <= _SHORT_LINES


def tables(
    title: str, columns: Sequence[Column], rows: Sequence[Sequence[Phrase]], note: Phrase = ""
) -> list[Table]:
    """The table without its empty columns, or no table if it has no rows."""
    kept = [index for index, cells in enumerate(zip(*rows, strict=True)) if any(cells)]
    trimmed = [[row[index] for index in kept] for row in rows]
    widths = (max(map(phrase_width, cells)) for cells in zip(*trimmed, strict=True))
    heads = [
        Column(columns[index].heading, columns[index].numeric, width > _WRAPPING_WIDTH)
        for index, width in zip(kept, widths, strict=True)
    ]
    return [Table(title, heads, trimmed, note)] if kept else []


def text_tables(
    headings: Sequence[str], rows: Sequence[Sequence[Phrase]], title: str = ""
) -> list[Table]:
    """Like `tables`, for a table with no numeric column."""
    return tables(title, [Column(heading) for heading in headings], rows)


Point = tuple[float, float]


@dataclass(slots=True)
class Plot:
    """A function's plot. `paths` are a curve's unbroken pieces, or if `filled` a bar outline.

    If it is `marked`, the points are a table's, and the line only guides the eye. `x_names` label
    the bars at 1, 2, 3 and so on.
    """

    name: str
    x_label: Phrase
    y_label: Phrase
    paths: list[list[Point]]
    x_range: Point
    y_range: Point
    filled: bool = False
    file: str = ""
    marked: bool = False
    x_log: bool = False
    y_log: bool = False
    x_names: list[str] = field(default_factory=list)
    caption: Phrase = ""


class Tile(NamedTuple):
    """A cell of a heat map. `column` and `row` count from 1, and `shade` runs from 0 to 1."""

    column: int
    row: int
    shade: float
    text: str


@dataclass(slots=True)
class HeatMap:
    """The plot of a table of two arguments. The names label its columns and rows; some may be "".

    The first row is at the bottom.
    """

    name: str
    x_label: Phrase
    y_label: Phrase
    x_names: list[str]
    y_names: list[str]
    tiles: list[Tile]
    caption: Phrase
    file: str = ""


@dataclass(slots=True)
class Section:
    """A part of the sheet under one heading. `remarks` explain the equations' symbols."""

    kind: str
    title: str
    description: list[Phrase] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    equations: list[Math] = field(default_factory=list)
    remarks: list[Phrase] = field(default_factory=list)
    plot: Plot | None = None
    heat_map: HeatMap | None = None
    anchor: str = ""

    @property
    def in_overview(self) -> bool:
        """Whether the model's overview already says all that this section does."""
        has_more = self.description or self.equations or self.remarks
        return bool(self.tables) and not has_more and all(t.in_overview for t in self.tables)


class OutlineItem(NamedTuple):
    """A component in the outline, `depth` levels below the top."""

    depth: int
    title: Phrase
    summary: str


@dataclass(slots=True)
class Overview:
    """What a model opens with."""

    summary: list[Phrase]
    tables: list[Table]
    outline: list[OutlineItem]


@dataclass(slots=True)
class Sheet:
    """A whole datasheet. Each field is a variable of the template."""

    title: str
    description: list[str]
    authors: list[str]
    citations: list[str]
    notes: list[str]
    structure: list[Table]
    fragment: bool
    overview: Overview | None = None
    mission: list[Section] = field(default_factory=list)
    parameters: list[Table] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    appendices: list[Section] = field(default_factory=list)
    units: list[Table] = field(default_factory=list)
    dimensions: list[Table] = field(default_factory=list)
