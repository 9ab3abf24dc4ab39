"""Writes a datasheet in Markdown that GitHub, MkDocs, MyST and pandoc read alike."""

import re
from urllib.parse import quote

from mpfoconv.context import Context
from mpfoconv.formats.datasheet.notation import Medium
from mpfoconv.formats.datasheet.sheet import build_sheet
from mpfoconv.formats.datasheet.templates import render
from mpfoconv.formats.datasheet.view import Emphasis, Link, Math, Span, UnitText
from mpfoconv.model import Document
from mpfoconv.syntax.tex_symbols import TEXT, characters_of

# A page on a documentation site is about this many points wide in a 10 pt font. GitHub halves the
# row break "\\", and pandoc knows no other, so no equation has rows.
_MEDIUM = Medium(width=440, has_rows=False)

# GitHub reads backslash escapes and markup even inside mathematics, so these are replaced. With
# space on both sides, a tilde or an underscore neither opens nor closes any markup.
_MATH_REPLACEMENTS = {
    **dict.fromkeys((r"\,", r"\:", r"\;", "\\ ", r"\thinspace"), " ~ "),
    r"\!": "",
    r"\{": r"\lbrace ",
    r"\}": r"\rbrace ",
    "<": r"\lt ",
    ">": r"\gt ",
    "|": r"\vert ",
    "*": r"\ast ",
    "](": "] (",
    "_": " _ ",
}
# This finds a text, and the keys above, but an underscore only after no letter or digit.
_MATH_MARKUP = re.compile(
    rf"{TEXT.pattern}|\\[,:; !{{}}]|\\thinspace|[<>|*]|\]\(|(?<![A-Za-z0-9])_"
)
# Inside a text, no escape of these characters serves GitHub, KaTeX and pandoc alike. Each becomes
# a sign between two texts, or else its full-width or typographic form.
_SIGNS_FOR_TEXT = {
    "_": r"\underline{ ~ }",
    "\\": r"\backslash",
    "~": r"\sim",
    "^": r"\wedge",
    "{": r"\lbrace",
    "}": r"\rbrace",
    "[": r"\lbrack",
    "]": r"\rbrack",
    **{sign: _MATH_REPLACEMENTS[sign].strip() for sign in "<>|*"},
}
_SIGN_IN_TEXT = re.compile(f"([{re.escape(''.join(_SIGNS_FOR_TEXT))}])|(?<=-)()(?=-)")
_FORMS_FOR_TEXT = str.maketrans("#$%&`'\"", "＃＄％＆‘’”")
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
    sheet = build_sheet(document, context, _MEDIUM._replace(has_plots=context.options.plots))
    if drawn := [plot for section in sheet.sections if (plot := section.plot or section.heat_map)]:
        from mpfoconv.formats.datasheet.svg import attach

        attach(drawn, context)
    text = render(sheet, "markdown", context, _escape, {"math": _math, "url": quote})
    return text.strip("\n") + "\n"


def _math(formula: Math) -> str:
    """Escape a formula and put it on one line, so that no part of it can open a list."""
    tex = _MATH_MARKUP.sub(_replace_math_markup, formula.tex)
    # MyST takes a doubled brace for a substitution, and Jekyll for a variable.
    return " ".join(re.sub(r"\{(?=\{)", "{ ", tex).split())


def _replace_math_markup(match: re.Match[str]) -> str:
    if match["text"] is None:
        return _MATH_REPLACEMENTS[match[0]]
    command = f"\\text{match['font'] or ''}"
    pieces = [
        f"{{{_SIGNS_FOR_TEXT[piece]}}}" if piece in _SIGNS_FOR_TEXT else f"{command}{{{piece}}}"
        for piece in _SIGN_IN_TEXT.split(characters_of(match["text"]).translate(_FORMS_FOR_TEXT))
        if piece
    ]
    return "".join(pieces) or "{}"


def _escape(span: Span) -> str:
    """Write one span as Markdown on a single line, with nothing in its text read as markup."""
    match span:
        case Math():
            return f"${_math(span)}$"
        case Emphasis(text):
            return f"*{_escape(text)}*"
        case Link(content):
            # Each site makes the anchors of headings in its own way, so there are no links.
            return _escape(content)
    text = span.text if isinstance(span, UnitText) else span
    return _TEXT_MARKUP.sub(_escape_markup, re.sub(r"[ \t-\r\x85\u2028\u2029]+", " ", text))


def _escape_markup(match: re.Match[str]) -> str:
    """Escape the last character of a match. Only a list number, as in "12.", has more."""
    digits, sign = match[0][:-1], match[0][-1]
    if sign in _BY_BACKSLASH:
        return f"{digits}\\{sign}"
    return _REFERENCES.get(sign, f"&#{ord(sign)};")
