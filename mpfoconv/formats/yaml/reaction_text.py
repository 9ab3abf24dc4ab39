"""Reads and writes a reaction as one line of text, such as `A + 2 B -> C`.

`<->` makes it reversible. A coefficient is a number, the name of a stoichiometry that is a
variable, an expression in brackets, or `?` where the source states none.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Expression, NetworkReaction, Number, SpeciesReference
from mpfoconv.model.number import UNSIGNED
from mpfoconv.model.reactions import UNIT_STOICHIOMETRY
from mpfoconv.syntax.infix import NAME

_ARROW = re.compile(r"(<-+>|<=+>|[⇌↔⇄])|-+>|=+>|→")
_NUMBER = rf"-?(?:[0-9]+/[0-9]+|{UNSIGNED}|INF\b|NaN\b)"
_TERM = re.compile(
    rf"(?s)(?:(?P<number>{_NUMBER})|\((?P<formula>.*)\)|(?P<unstated>\?)|(?P<name>{NAME})(?=[\s*]))?"
    rf"\s*\*?\s*(?:(?P<species>{NAME})|`(?P<quoted>[^`]*)`)"
)
# Splitting has to step over a quoted name, and over the sign in the exponent of 1e+3.
_PIECE = re.compile(r"(?s)`[^`]*`|(?<![\w.])[0-9.]+[eE]\+[0-9]+|.")
_NOTHING = ("", "∅", "0")


class Scheme(NamedTuple):
    reactants: tuple[SpeciesReference, ...]
    products: tuple[SpeciesReference, ...]
    reversible: bool


def format_scheme(reaction: NetworkReaction, formula: Callable[[Expression], str]) -> str:
    """Return a reaction's line. `formula` gives the text of a computed stoichiometry."""

    def term(part: SpeciesReference) -> str:
        value, name = part.stoichiometry, part.species
        name = name if re.fullmatch(NAME, name) else f"`{name}`"
        if part.name or value is None:
            return f"{part.name or '?'} {name}"
        if type(value) is Number and not (value.unit or value.text.startswith("+")):
            return name if value.text == "1" else f"{value} {name}"
        return f"({formula(value)}) {name}"

    left, right = (" + ".join(map(term, side)) for side in (reaction.reactants, reaction.products))
    return f"{left} {'<->' if reaction.reversible else '->'} {right}".strip()


def parse_scheme(text: str, line: int, formula: Callable[[str], Expression]) -> Scheme:
    """Read a reaction's line. `formula` parses the text of a computed stoichiometry."""
    remedy = "write it as in 'A + 2 B -> C', with <-> if it is reversible"
    arrows = list(_ARROW.finditer(text))
    if len(arrows) != 1:
        message = f"the reaction '{text[:60]}' has {len(arrows) or 'no'} arrows"
        raise ConversionError("bad-expression", message, line, remedy)

    def reference(term: str) -> SpeciesReference:
        if not (found := _TERM.fullmatch(term)):
            message = f"'{term[:40]}' is not a species with its coefficient"
            raise ConversionError("bad-expression", message, line, remedy)
        value: Expression | None = None if found["unstated"] else UNIT_STOICHIOMETRY
        if found["number"]:
            value = Number.parse(found["number"], line)
        elif found["formula"] is not None:
            value = formula(found["formula"])
        species = found["species"] or found["quoted"]
        return SpeciesReference(species, value, found["name"], line=line)

    sides = text[: arrows[0].start()].strip(), text[arrows[0].end() :].strip()
    left, right = (
        () if side in _NOTHING else tuple(map(reference, _terms(side))) for side in sides
    )
    return Scheme(left, right, reversible=bool(arrows[0][1]))


def _terms(side: str) -> Iterator[str]:
    """Split at each plus sign outside brackets."""
    start = depth = 0
    for piece in _PIECE.finditer(side):
        depth += {"(": 1, ")": -1}.get(piece[0], 0)
        if piece[0] == "+" and not depth:
            yield side[start : piece.start()].strip()
            start = piece.end()
    yield side[start:].strip()
