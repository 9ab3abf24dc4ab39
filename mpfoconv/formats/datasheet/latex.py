"""Writes a datasheet in LaTeX, for pdflatex."""

import re
from collections.abc import Callable
from functools import lru_cache, partial

from mpfoconv.context import Context
from mpfoconv.formats.datasheet.notation import Medium
from mpfoconv.formats.datasheet.sheet import build_sheet
from mpfoconv.formats.datasheet.siunitx import unit_macro
from mpfoconv.formats.datasheet.templates import render
from mpfoconv.formats.datasheet.view import (
    Emphasis,
    Link,
    Math,
    Phrase,
    Point,
    Span,
    Table,
    UnitText,
    phrase,
    phrase_width,
)
from mpfoconv.model import Document
from mpfoconv.syntax import tex_text

# Widths are in points. A fragment assumes the line of LaTeX's standard article.
_PAGE_WIDTH, _FRAGMENT_WIDTH = 480, 345
_GUTTER = 12
# A unit of more characters than this may break across lines.
_LONGEST_UNIT = 20
# Bold text is this much wider than regular text.
_BOLD_FACTOR = 1.12
# Columns of text and of numbers are widened to these widths if possible, so that tables line up.
_USUAL_WIDTHS = (75, 65)
# The sizes of type that a crowded table can take, with the share of the width that each needs.
_TYPE_SIZES = {"": 1.0, r"\small": 0.9, r"\footnotesize": 0.8, r"\scriptsize": 0.7}


def write(document: Document, context: Context) -> str:
    """Return the datasheet as a LaTeX document, or as a fragment to include in one."""

    def unprintable(character: str) -> None:
        message = f"pdflatex has no glyph for U+{ord(character):04X}, so its code is printed"
        context.log.add("unprintable-text", message)

    text = partial(tex_text.escape, unprintable=unprintable)

    def math(formula: Math) -> str:
        if formula.tex.isascii():
            return formula.tex
        # Non-ASCII characters occur only inside \text, so they are escaped as text.
        return re.sub(r"[^\x00-\x7f]+", lambda match: text(match[0]), formula.tex)

    def escape(span: Span) -> str:
        match span := _as_printed(span):
            case UnitText():
                return unit_macro(span, text)
            case Math():
                return f"${math(span)}$"
            case Emphasis(words):
                return f"\\emph{{{text(words)}}}"
        return text(span)

    width = _FRAGMENT_WIDTH if context.options.fragment else _PAGE_WIDTH
    sheet = build_sheet(document, context, Medium(width, partial(unit_macro, escape=text)))
    filters: dict[str, Callable[..., str]] = {
        "math": math,
        "columns": partial(_column_preamble, line=width),
        "coordinates": _coordinates,
    }
    return render(sheet, "latex", context, escape, filters)


def _coordinates(path: list[Point]) -> str:
    """Format points for pgfplots, four to a line."""
    points = [f"({x:.8g},{y:.6g})" for x, y in path]
    return "\n".join(" ".join(points[start : start + 4]) for start in range(0, len(points), 4))


def _as_printed(span: Span) -> str | Math | UnitText | Emphasis:
    """A link is only its content. siunitx never breaks a unit, so a long one is set as text."""
    if isinstance(span, Link):
        return span.content
    return span.text if isinstance(span, UnitText) and len(span.text) > _LONGEST_UNIT else span


@lru_cache(maxsize=4096)
def _unbreakable_width(cell: Phrase) -> float:
    """The width of the widest piece that stays on one line.

    A span's first word continues the piece before it; each later word starts one.
    """
    widest = run = 0.0
    for span in map(_as_printed, phrase(cell)):
        for index, word in enumerate(tex_text.words(span) if isinstance(span, str) else [span]):
            run = phrase_width(word) + (0 if index else run)
            widest = max(widest, run)
    return widest


def _column_preamble(table: Table, line: float) -> str:
    """The preamble of a table. Columns have fixed widths, so that one run of LaTeX aligns them.

    Each column first gets room for its longest word (`least`). Spare room then widens it until no
    cell wraps (`most`), and next to the `usual` width. What is left goes to the descriptions. Each
    share of the line is rounded down, so that together they never exceed it. A few points are added
    to each width, since the widths of text are only estimates. If the longest words alone do not
    fit, the table is set in smaller type.
    """
    least, most, usual = [], [], []
    for column, *cells in zip(table.columns, *table.rows, strict=True):
        longest_word = _unbreakable_width(column.heading) * _BOLD_FACTOR
        least.append(max(longest_word, *map(_unbreakable_width, cells)) + 2)
        most.append(max(phrase_width(column.heading) * _BOLD_FACTOR, *map(phrase_width, cells)) + 3)
        usual.append(max(most[-1], _USUAL_WIDTHS[column.numeric]))
    room = line - _GUTTER * len(least)
    fitting = (size for size, share in _TYPE_SIZES.items() if sum(least) * share <= room)
    size = next(fitting, r"\scriptsize")
    least, most = ([width * _TYPE_SIZES[size] for width in each] for each in (least, most))
    widths = _share_width(_share_width(least, most, room), usual, room)
    headings = [column.heading for column in table.columns]
    if "Description" in headings:
        widths[headings.index("Description")] += room - sum(widths)
    return "".join(
        f"\n  >{{{size}\\ragged{'left' if column.numeric else 'right'}\\arraybackslash}}"
        f"p{{\\dimexpr {int((width + _GUTTER) / line * 1000) / 1000}\\linewidth-2\\tabcolsep}}"
        for column, width in zip(table.columns, widths, strict=True)
    )


def _share_width(least: list[float], most: list[float], room: float) -> list[float]:
    """Give each column its `least`, and share the remaining room evenly, up to each `most`.

    If even the least widths do not fit, all shrink in proportion. The columns that need least go
    first, so that the others share what they leave.
    """
    if sum(least) >= room:
        return [width * room / sum(least) for width in least]
    widths, spare = list(least), room - sum(least)
    order = sorted(range(len(least)), key=lambda index: most[index] - least[index])
    for served, index in enumerate(order):
        extra = min(max(most[index] - least[index], 0), spare / (len(order) - served))
        widths[index] += extra
        spare -= extra
    return widths
