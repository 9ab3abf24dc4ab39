"""This module makes a TeX symbol from a name, and checks those from `TeX` attributes.

A `TeX` attribute is the symbol that a document's author gives a variable. It is untrusted, so only
the commands in `COMMANDS` may reach LaTeX.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

from mpfoconv.syntax.tex_text import GREEK, NAMED, SIGNS, text_width

_LETTERS = {command[1:]: command for command in GREEK.values()} | GREEK | {"µ": r"\mu"}
_SUBSCRIPTS = _LETTERS | dict.fromkeys(("inf", "infinity", "infty"), r"\infty")
_NUMBERED = re.compile(r"([^\W\d_]+)([0-9]+)")
# A longer name that starts with a word is a phrase, not a symbol with a subscript.
_LONGEST_SYMBOL = 18
_PART = re.compile(f"[A-Za-z0-9]+|[µ{''.join(GREEK)}]")


def _commands(names: str) -> frozenset[str]:
    return frozenset("\\" + name for name in names.split())


_TEXTS = _commands("text textrm textit textbf textsf texttt operatorname")
_SPACES = _commands(", : ; ! quad thinspace") | {"\\ "}
_FONT_SWITCHES = _commands("rm it bf")
_SIZERS = _commands("left right")
_SYMBOLS = _commands("""
    prime star dagger bullet cdots ldots dots le ge ne to top Re Im sum prod oplus otimes mid
    lvert rvert vert lbrace rbrace { } min max sup inf lim log ln exp sin cos tan det
""") | {*GREEK.values(), *SIGNS.values()}
_DECORATIONS = _commands("""
    mathrm mathit mathbf mathsf mathtt mathcal mathbb mathfrak boldsymbol
    hat widehat bar overline underline tilde widetilde vec dot ddot check breve sqrt
""")
# A `TeX` attribute may use these commands, each with this number of arguments.
COMMANDS = (
    dict.fromkeys(_SYMBOLS | _SPACES | _FONT_SWITCHES | _SIZERS, 0)
    | dict.fromkeys(_TEXTS | _DECORATIONS, 1)
    | dict.fromkeys(_commands("frac tfrac"), 2)
)
_MAX_LENGTH = 200
_TOKEN = re.compile(r"\\[A-Za-z]+|\\?.", re.DOTALL)
_PUNCTUATION = frozenset("+-=/()[],.:;!?*<>|")


@lru_cache(maxsize=4096)
def literal(text: str) -> str:
    """Return mathematics that prints `text` as typed, in LaTeX and in KaTeX.

    TeX's special characters are escaped, and so is a hyphen before another, which would make a
    dash.
    """

    def character(match: re.Match[str]) -> str:
        sign = match[0]
        name = r"\textunderscore" if sign == "_" else NAMED.get(sign)
        return (name or f"\\char{ord(sign)}") + "{}"

    spaced = re.sub(r"[\s\x00-\x1f\x7f]+", " ", text)
    return "\\text{" + re.sub(r"""[\\~^<>|_#$%&{}\[\]*`"']|-(?=-)""", character, spaced) + "}"


# This finds a piece of text in mathematics, as `literal` and `sanitised` write it.
TEXT = re.compile(r"\\text(?P<font>rm|it|bf|sf|tt)?\{(?P<text>(?:[^{}\\]|\\\w+\{\})*)\}")
_NAMED_SIGNS = {command: sign for sign, command in NAMED.items()} | {r"\textunderscore": "_"}


def characters_of(text: str) -> str:
    """Undo the escapes of `literal` in the group "text" of a match of `TEXT`."""
    return re.sub(
        r"(\\char(\d+)|\\[a-z]+)\{\}",
        lambda match: chr(int(match[2])) if match[2] else _NAMED_SIGNS[match[1]],
        text,
    )


@lru_cache(maxsize=4096)
def symbol(name: str) -> str:
    """Set a name such as `alpha_m` as α with the subscript m. Further words join the subscript.

    Digits after a single letter are a subscript too, as in `k1`. A long phrase, or a name that
    starts with a digit or has other characters, is printed as typed.
    """
    head, *indices = name.split("_")
    numbered = _NUMBERED.fullmatch(head)
    if numbered and (len(numbered[1]) == 1 or numbered[1] in _LETTERS):
        head, indices = numbered[1], [numbered[2], *indices]
    is_phrase = len(name) > _LONGEST_SYMBOL and len(head) > 3 and head not in _LETTERS and indices
    if is_phrase or head[:1].isdigit() or not all(map(_PART.fullmatch, (head, *indices))):
        return literal(name)
    base = _LETTERS.get(head) or (head if len(head) == 1 else f"\\mathit{{{head}}}")
    return base + (f"_{{{','.join(map(_subscript, indices))}}}" if indices else "")


def _subscript(part: str) -> str:
    """Set one word of a subscript: as a Greek letter or ∞, as it is if short, or upright."""
    is_short = len(part) == 1 or part.isdigit()
    return _SUBSCRIPTS.get(part) or (part if is_short else f"\\mathrm{{{part}}}")


def symbols(names: Iterable[str]) -> dict[str, str]:
    """Return each name's symbol. Names that would look alike, as `k1` and `k_1`, stay as typed."""
    names_of: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        names_of.setdefault(symbol(name), []).append(name)
    return {
        name: tex if len(alike) == 1 else literal(name)
        for tex, alike in names_of.items()
        for name in alike
    }


class UnsafeTeX(ValueError):
    """A `TeX` attribute may not be passed on. The message names what is wrong in it."""


def sanitised(tex: str) -> str:
    """Return a `TeX` attribute with every argument in braces, or raise `UnsafeTeX`."""
    tex = tex.strip()
    if tex[:1] == tex[-1:] == "$":
        tex = tex.strip("$")
    if len(tex) > _MAX_LENGTH:
        raise UnsafeTeX(f"more than {_MAX_LENGTH} characters")
    result = _Checker(tex).sequence("").strip()
    if not result:
        raise UnsafeTeX("nothing to print")
    return result


class _Checker:
    """This parses TeX and writes it out again, so that only what it understands gets through."""

    def __init__(self, tex: str) -> None:
        # The next token is the last of the list, and "" marks the end of the text.
        self._tokens: list[str] = ["", *reversed(_TOKEN.findall(tex))]

    def _pop(self) -> str:
        """Take the next token, or return "" at the end."""
        return self._tokens.pop() if self._tokens[-1] else ""

    def _pop_visible(self) -> str:
        """Take the next token that is not white space."""
        while self._tokens[-1].isspace():
            self._pop()
        return self._pop()

    def sequence(self, end: str) -> str:
        """Read atoms and their scripts up to the token `end`, and return their safe TeX.

        An atom may have one subscript and one superscript, and a run of primes counts as the
        superscript. `left` and `right` commands are dropped, as they might be unbalanced.
        """
        text, used_scripts = "", ""
        while (token := self._pop_visible()) != end:
            if token == "'" and text.endswith("'"):
                text += token
            elif token in ("_", "^", "'"):
                script = token.replace("'", "^")
                if script in used_scripts:
                    raise UnsafeTeX("a double subscript or superscript")
                used_scripts += script
                text = (text or "{}") + token + ("" if token == "'" else self._read_argument())
            elif token in _FONT_SWITCHES:
                # Only TeX itself knows these, so `\rm a` becomes `\mathrm{a}`.
                return f"{text}\\math{token[1:]}{{{self.sequence(end)}}}"
            elif token not in _SIZERS:
                atom = self._read_atom(token)
                extends_command = atom[0].isalpha() and re.search(r"\\[A-Za-z]+$", text)
                text += " " + atom if extends_command else atom
                # A script after a space has nothing to stand on.
                text, used_scripts = text + "{}" * (token in _SPACES), ""
        return text

    def _read_argument(self) -> str:
        """Read the argument of a command or a script, and return it in braces."""
        token = self._pop_visible()
        return self._read_atom(token) if token == "{" else f"{{{self._read_atom(token)}}}"

    def _read_atom(self, token: str) -> str:
        """Read the group, command or character that starts with `token`, or refuse it."""
        if token == "{":
            return "{" + self.sequence("}") + "}"
        if token in ("", "}"):
            raise UnsafeTeX("a missing brace or argument")
        if token in _TEXTS:
            return self._read_text(token)
        if token in COMMANDS and token not in _SIZERS | _FONT_SWITCHES:
            if token == r"\sqrt" and self._tokens[-1] == "[":
                raise UnsafeTeX(r"'\sqrt['")
            return token + "".join(self._read_argument() for _ in range(COMMANDS[token]))
        if token in _PUNCTUATION or (token.isascii() and token.isalnum()):
            return token
        if not token.isascii() and len(token) == 1:
            return GREEK.get(token) or SIGNS.get(token) or literal(token)
        raise UnsafeTeX(f"'{token}'")

    def _read_text(self, command: str) -> str:
        """Read the argument of a text command as plain characters, and escape them afresh."""
        content = self._pop_visible()
        if content == "{":
            content = ""
            while (token := self._pop()) != "}":
                escaped = token in (r"\_", r"\%", r"\&", r"\#", "\\ ")
                if not escaped and token[:1] in ("", "\\", "{", "$"):
                    raise UnsafeTeX(f"'{token}' in a text" if token else "a missing brace")
                content += token[-1]
        elif not content.isalnum():
            raise UnsafeTeX("a missing brace or argument")
        return literal(content).replace(r"\text", command.replace("operatorname", "text"), 1)


_INVISIBLE = _TEXTS | _DECORATIONS | _SIZERS | _commands("char frac")
_SCRIPT_SCALE = 0.76


@lru_cache(maxsize=4096)
def math_width(tex: str) -> float:
    """Estimate the width of a symbol or a number, in points.

    Scripts are smaller, and `sizes` holds the font size of each open brace. A command that prints a
    glyph counts as 7 points, or 12 for the times sign with its spaces.
    """
    total, sizes, size = 0.0, [1.0], 1.0
    for token in _TOKEN.findall(tex):
        if token in "_^":
            size *= _SCRIPT_SCALE
        elif token == "{":
            sizes.append(size)
        elif token == "}":
            size = sizes[-2]
            sizes.pop()
        elif token[0] != "\\":
            total += size * (text_width(token) + 0.3 * token.isalpha())
        elif token not in _INVISIBLE:
            total += size * (12 if token == r"\times" else 7)
    return total
