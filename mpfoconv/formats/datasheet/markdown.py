"""Writes a datasheet in Markdown that GitHub, MkDocs, MyST and pandoc read alike."""

import re
from urllib.parse import quote

from mpfoconv.context import Context
from mpfoconv.formats.datasheet.sheet import build_sheet
from mpfoconv.formats.datasheet.templates import render
from mpfoconv.formats.datasheet.view import Math, Span, UnitText
from mpfoconv.model import Document
from mpfoconv.syntax.tex_symbols import literal

# A page on a documentation site is about this many points wide in a 10 pt font.
_LINE_WIDTH = 440

# GitHub reads backslash escapes and markup even inside mathematics, so these are replaced.
_MATH_REPLACEMENTS = {
    "\\\\": r"\cr",
    "\\\\[1.5ex]": r"\cr",
    r"\,": r"\thinspace ",
    r"\:": r"\thinspace ",
    r"\;": r"\thinspace\thinspace ",
    "\\ ": r"\space ",
    r"\!": "",
    r"\{": r"\lbrace ",
    r"\}": r"\rbrace ",
    "<": r"\lt ",
    ">": r"\gt ",
    "|": r"\vert ",
    "*": r"\ast ",
    "](": "] (",
    # With space on both sides, an underscore neither opens nor closes emphasis.
    "_": " _ ",
}
# This finds the keys above, but an underscore only where no letter or digit precedes it.
_MATH_MARKUP = re.compile(r"\\\\(?:\[1\.5ex\])?|\\[,:; !{}]|[<>|*]|\]\(|(?<![A-Za-z0-9])_")
# This finds markup characters, an underscore at the edge of a word, the second dash of "--", and
# the first colon of an emoji code such as ":smile:".
_TEXT_MARKUP = re.compile(
    r"[\\`*{}#|$<>&~^@\[]|(?<![^\W_])_|_(?![^\W_])|(?<=-)-|:(?=\w+:)"
    # These would open a list, a rule, a comment or a directive at the start of a line.
    r"|^[-+](?=[-\s]|$)|^[=%:]|^\d+[.)](?=\s|$)"
)
# Every parser lets a backslash escape these. Other characters become character references.
_BY_BACKSLASH = "\\`*_{}#|$.)+-"
_REFERENCES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}


def write(document: Document, context: Context) -> str:
    """Return the datasheet as Markdown. Any plots are added to `context.attachments`."""
    plots = context.options.plots
    sheet = build_sheet(document, context, _LINE_WIDTH, lambda u: literal(u.text), plots=plots)
    if drawn := [section.plot for section in sheet.sections if section.plot]:
        from mpfoconv.formats.datasheet.svg import attach

        attach(drawn, context)
    text = render(sheet, "markdown", context, _escape, {"math": _math, "url": quote})
    return text.strip("\n") + "\n"


def _math(formula: Math) -> str:
    """Escape a formula and put it on one line, so that no part of it can open a list."""
    tex = _MATH_MARKUP.sub(lambda match: _MATH_REPLACEMENTS[match[0]], formula.tex)
    # MyST takes a doubled brace for a substitution, and Jekyll for a variable.
    return " ".join(re.sub(r"\{(?=\{)", "{ ", tex).split())


def _escape(span: Span) -> str:
    """Write one span as Markdown on a single line, with nothing in its text read as markup."""
    if isinstance(span, Math):
        return f"${_math(span)}$"
    text = span.text if isinstance(span, UnitText) else span
    return _TEXT_MARKUP.sub(_escape_markup, re.sub(r"[ \t-\r\x85\u2028\u2029]+", " ", text))


def _escape_markup(match: re.Match[str]) -> str:
    """Escape the last character of a match. Only a list number, as in "12.", has more."""
    digits, sign = match[0][:-1], match[0][-1]
    if sign in _BY_BACKSLASH:
        return f"{digits}\\{sign}"
    return _REFERENCES.get(sign, f"&#{ord(sign)};")
