"""Turns the TeX of a datasheet into MathML for a browser, through latex2mathml.

The library cannot read escapes inside text, and does not escape what it writes. So each piece of
text is swapped for its number before the conversion, and put back afterwards.
"""

import re
from functools import lru_cache
from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from mpfoconv.syntax.tex_symbols import TEXT, characters_of

# The library would set a word letter by letter, and a lone upright letter in italics.
_PIECE = re.compile(rf"{TEXT.pattern}|\\(?P<style>mathit|mathrm|operatorname)\{{(?P<word>\w+)\}}")
_LINK = re.compile(r"\\href\{([^{}]*)\}")
_FONT_CLASSES = {"it": ' class="word"', "bf": ' class="bold"'}
# The library lacks the spellings on the left. The style sheet does the work of those it drops.
_RESPELLINGS = {
    r"\begin{aligned}": r"\begin{array}{l}",
    r"\end{aligned}": r"\end{array}",
    "\\\\[1.5ex]": "\\\\",
    r"\displaystyle ": "",
    r"\mathopen{}": "",
}
# After \bigl and \bigr, the library leaves these commands unconverted.
_DELIMITERS = {
    r"\lvert": "|", r"\rvert": "|", r"\lfloor": "⌊", r"\rfloor": "⌋",
    r"\lceil": "⌈", r"\rceil": "⌉", r"\lbrace": "{", r"\rbrace": "}",
}  # fmt: skip
_OPENING, _CLOSING = frozenset("([{⌊⌈"), frozenset(")]}⌋⌉")
_FUNCTIONS = frozenset({"min", "max"})


@lru_cache(maxsize=4096)
def to_mathml(tex: str) -> str:
    """Return the content of a `math` element. An `\\href` becomes a link within the page."""
    pieces: list[str] = []

    def number_of(piece: str) -> int:
        pieces.append(piece)
        return len(pieces) - 1

    tex = _PIECE.sub(lambda match: f"\\text{{{number_of(_piece(match))}}}", tex)
    tex = _LINK.sub(lambda match: f"\\href{{{number_of(match[1])}}}", tex)
    tex = _without_alignment(tex)
    for spelling, known in _RESPELLINGS.items():
        tex = tex.replace(spelling, known)
    return _children(convert_to_element(tex), pieces)


def _without_alignment(tex: str) -> str:
    """Drop the "&" that starts each row of `aligned`, but not those of `cases` inside it."""
    environments: list[str] = []

    def replacement(match: re.Match[str]) -> str:
        if match["begin"]:
            environments.append(match["begin"])
        elif match[0] == r"\end":
            environments.pop()
        elif environments[-1] == "aligned":
            return ""
        return match[0]

    return re.sub(r"\\begin\{(?P<begin>\w+)\}|\\end\b|&", replacement, tex)


def _piece(match: re.Match[str]) -> str:
    """The MathML of a piece of text, or of a word in italics or upright letters."""
    if match["style"] == "mathit":
        return f'<mi class="word">{match["word"]}</mi>'
    if match["style"]:
        upright = ' mathvariant="normal"' * (len(match["word"]) == 1)
        return f"<mi{upright}>{match['word']}</mi>"
    # A browser drops ordinary spaces at either end of a text.
    text = escape(characters_of(match["text"])).replace(" ", "\u00a0")
    # A name must not be an `mtext`, which gives the operators beside it no space.
    tag = "mtext" if len(text) < 2 or text != text.strip() or text == "otherwise" else "mi"
    return f"<{tag}{_FONT_CLASSES.get(match['font'], '')}>{text}</{tag}>"


def _children(element: Element, pieces: list[str]) -> str:
    """Write an element's children. A sign that follows no operand is marked as a prefix."""
    written: list[str] = []
    follows_operand = False
    for child in element:
        sign = _characters(child) if child.tag == "mo" else ""
        if sign == "−" and not follows_operand:
            child.set("form", "prefix")
        elif sign and written[-1:] == ["<mrow></mrow>"]:
            # This opens a line that continues an equation.
            child.set("form", "infix")
        written.append(_write(child, pieces))
        is_word = child.tag == "mtext" and written[-1].endswith("\u00a0</mtext>")
        follows_operand = sign in _CLOSING or sign in ("|", "!", "∞") or not (sign or is_word)
    return "".join(written)


def _characters(element: Element) -> str:
    text = unescape(element.text or "")
    return _DELIMITERS.get(text, text)


def _write(element: Element, pieces: list[str]) -> str:
    tag, text, attributes = element.tag, _characters(element), dict(element.attrib)
    if tag == "mtext" and text.isdigit():
        return pieces[int(text)]
    inner = escape(text) + _children(element, pieces)
    if "href" in attributes:
        # MathML's own links work in few browsers, but an `mi` can hold HTML.
        target = escape(pieces[int(attributes["href"])])
        return f'<mi><a href="#{target}"><math>{inner}</math></a></mi>'
    if tag == "mrow" and len(element) == 1:
        return inner
    if tag == "mi" and (text in _OPENING or text in _CLOSING):
        tag = "mo"
    if tag == "mo" and text in _FUNCTIONS:
        tag, attributes = "mi", {}
    if tag == "mo" and (text in _OPENING or text in _CLOSING or text == "|"):
        attributes = {"stretchy": "false", "lspace": "0", "rspace": "0"} | attributes
    attributes.pop("columnalign", None)
    listed = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
    return f"<{tag}{listed}>{inner}</{tag}>"
