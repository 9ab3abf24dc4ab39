"""The classes that a template sees. Their text is unescaped; each format escapes it on output."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from mpfoconv.syntax.tex_symbols import math_width
from mpfoconv.syntax.tex_text import text_width


@dataclass(frozen=True, slots=True)
class Math:
    """TeX mathematics, without delimiters."""

    tex: str


@dataclass(frozen=True, slots=True)
class UnitText:
    """A unit in Unicode, such as `µA/cm²`."""

    text: str


Span = str | Math | UnitText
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


def phrase_width(text: Phrase) -> float:
    """Estimate the printed width in points."""
    match text:
        case Math(tex):
            return math_width(tex)
        case UnitText(symbol):
            return text_width(symbol) * 1.1
        case str():
            return text_width(text)
    return sum(map(phrase_width, text))


@dataclass(frozen=True, slots=True)
class Column:
    heading: Phrase
    numeric: bool = False


@dataclass(slots=True)
class Table:
    """A table. `note` says what a summary leaves out, or what holds for every row."""

    title: str
    columns: list[Column]
    rows: list[list[Phrase]]
    note: Phrase = ""


def tables(
    title: str, columns: Sequence[Column], rows: Sequence[Sequence[Phrase]], note: Phrase = ""
) -> list[Table]:
    """The table without its empty columns, or no table if it has no rows."""
    kept = [index for index in range(len(columns)) if any(row[index] for row in rows)]
    trimmed = [[row[index] for index in kept] for row in rows]
    return [Table(title, [columns[index] for index in kept], trimmed, note)] if kept else []


def text_tables(headings: Sequence[str], rows: Sequence[Sequence[Phrase]]) -> list[Table]:
    """Like `tables`, for a table with no title and no numeric column."""
    return tables("", [Column(heading) for heading in headings], rows)


Point = tuple[float, float]


@dataclass(slots=True)
class Plot:
    """A function's plot. `paths` are a curve's unbroken pieces, or if `filled` a bar outline."""

    name: str
    x_label: Phrase
    y_label: Phrase
    paths: list[list[Point]]
    x_range: Point
    y_range: Point
    filled: bool = False
    file: str = ""


@dataclass(slots=True)
class Section:
    """A component, an array or a function. `remarks` explain the equations' symbols."""

    kind: str
    title: str
    description: list[Phrase] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    equations: list[Math] = field(default_factory=list)
    remarks: list[Phrase] = field(default_factory=list)
    plot: Plot | None = None


@dataclass(slots=True)
class Sheet:
    """A whole datasheet. Each field is a variable of the template."""

    title: str
    description: list[str]
    authors: list[str]
    citations: list[str]
    notes: list[str]
    parameters: list[Table]
    sections: list[Section]
    structure: list[Table]
    units: list[Table]
    dimensions: list[Table]
    fragment: bool
