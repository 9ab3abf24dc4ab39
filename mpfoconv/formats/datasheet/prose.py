"""Typesets the markup in NeuroML's descriptions: `_tau` is a member, and `_gate_` is a type."""

import re
from collections.abc import Mapping

from mpfoconv.formats.datasheet.view import Emphasis, Phrase, phrase

# A mark starts a word, so that `g_Na` and a URL stay as they are. Stars enclose emphasis.
_MARKUP = re.compile(
    r"(?<![^\s(\[/=-])(?:_(?P<name>[A-Za-z]\w*)|\*(?P<stressed>\w[^*]*\w)\*(?!\w))"
)
_URL = re.compile(r"(\w+://\S+)")


def typeset(text: str, symbols: Mapping[str, Phrase]) -> Phrase:
    """Put `symbols` for the members that a text names, and italics for any other markup."""
    spans: list[Phrase] = []
    for index, part in enumerate(_URL.split(text)):
        end = 0
        for match in () if index % 2 else _MARKUP.finditer(part):
            spans += part[end : match.start()], _marked(match, symbols)
            end = match.end()
        spans.append(part[end:])
    return phrase(*spans) if any(not isinstance(span, str) for span in spans) else text


def _marked(match: re.Match[str], symbols: Mapping[str, Phrase]) -> Phrase:
    """The phrase for one mark. The second underscore of a type may have a plural's "s" after it."""
    if match["stressed"]:
        return Emphasis(match["stressed"])
    name, plural = match["name"], ""
    if name not in symbols and (closed := re.fullmatch(r"(\w+)_(s?)", name)):
        name, plural = closed.groups()
    return phrase(symbols.get(name) or Emphasis(name), plural)
