"""The units, symbols and line width that all sections of one datasheet share."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from mpfoconv.diagnostics import Log
from mpfoconv.formats.datasheet.units import UnitSymbols
from mpfoconv.formats.datasheet.view import Math, Phrase, UnitText, phrase
from mpfoconv.model import Meta, Unit, Value
from mpfoconv.model.names import Names, identifier
from mpfoconv.syntax import tex_symbols
from mpfoconv.syntax.tex import Typesetter
from mpfoconv.system.scope import Scope

# The templates use these anchors for their own headings.
_RESERVED_ANCHORS = ("overview", "parameters", "structure", "units", "dimensions")


class Medium(NamedTuple):
    """What an output format can show."""

    # The width of a line, in points.
    width: float
    # This typesets a unit inside an equation.
    unit_math: Callable[[UnitText], str] = lambda unit: tex_symbols.literal(unit.text)
    has_plots: bool = True
    has_links: bool = False
    # Whether one equation can have several rows, as a piecewise in a brace does.
    has_rows: bool = True


@dataclass(slots=True)
class Notation:
    """Formats units and symbols for a medium, and hands out the sheet's anchors."""

    scope: Scope
    log: Log
    medium: Medium
    units: UnitSymbols = field(default_factory=UnitSymbols)
    _anchors: Names = field(default_factory=lambda: Names(_RESERVED_ANCHORS, "-"))
    _placed: set[str] = field(default_factory=set)

    def unit(self, unit: Value | None, scope: Scope | None = None) -> Phrase:
        """The symbol of a unit, or "" for a pure number or anything that is not one unit.

        `scope` defines the unit's names, and is by default that of the whole document.
        """
        text = self.units.text(unit, scope or self.scope) if isinstance(unit, Unit) else None
        # Beside a column of numbers, a multiplier needs its sign too.
        is_multiple = text and text.text[0].isdigit() and not text.text.startswith("1/")
        return (self.unit_after_number(unit, scope) if is_multiple else text) or ""

    def unit_after_number(self, unit: Value | None, scope: Scope | None = None) -> UnitText | None:
        """Like `unit`, but never starting with a digit, which would run into the number."""
        if not isinstance(unit, Unit):
            return None
        return self.units.text_after_number(unit, scope or self.scope)

    def unit_in_equation(self, unit: Unit) -> str:
        """The TeX of a unit, or "" for a pure number."""
        text = self.unit_after_number(unit)
        return self.medium.unit_math(text) if text else ""

    def anchor(self, *names: str) -> str:
        """Return a new anchor made from the names, such as "membrane.V"."""
        return self._anchors.claim(".".join(identifier(name)[:60] for name in names))

    def placed(self, anchor: str) -> str:
        """Return an anchor for the first row or equation that would have it, and "" after that."""
        is_placed = anchor in self._placed
        self._placed.add(anchor)
        return "" if is_placed else anchor

    def typesetter(
        self, symbols: Mapping[str, str], anchors: Mapping[str, str], *, shows_units: bool = False
    ) -> Typesetter:
        """A typesetter whose names lead to their `anchors`, if the medium has links."""
        medium = self.medium
        unit = self.unit_in_equation if shows_units else None
        links = anchors if medium.has_links else None
        return Typesetter(symbols, medium.width, unit, links=links, has_rows=medium.has_rows)

    def symbols(self, named: Iterable[tuple[str, str | None, int]]) -> dict[str, str]:
        """Map names that appear together to their TeX, given (name, `TeX` attribute, line).

        A name gets a symbol made from its spelling if it has no `TeX` attribute or an unsafe one.
        """
        named = list(named)
        symbols = tex_symbols.symbols(name for name, _, _ in named)
        for name, tex, line in named:
            try:
                symbols[name] = tex_symbols.sanitised(tex) if tex else symbols[name]
            except tex_symbols.UnsafeTeX as error:
                message = f"the TeX of '{name}' has {error}, so its symbol is shown instead"
                self.log.add("unsafe-tex", message, line)
        return symbols

    def symbol(self, name: str, tex: str | None, line: int) -> str:
        return self.symbols([(name, tex, line)])[name]


def symbol_cell(name: str, tex: str) -> str | Math:
    """A symbol for a table: plain text, which can break across lines, unless it needs TeX."""
    return name if tex == tex_symbols.literal(name) else Math(tex)


def in_brackets(description: Phrase) -> Phrase:
    """A description as an aside inside a sentence, or "" if it is empty."""
    *spans, last = phrase(description) or ("",)
    last = last.removesuffix(".") if isinstance(last, str) else last
    return phrase(" (", *spans, last, ")") if description else ""


def description_of(*metas: Meta | None, more: Iterable[str] = ()) -> str:
    """Join the distinct labels and descriptions: "Mass" and "Dry" give "Mass. Dry"."""
    own = (text for meta in metas if meta for text in (meta.label, meta.description))
    texts = filter(None, (*own, *more))
    *earlier, last = dict.fromkeys(" ".join(text.split()) for text in texts) or [""]
    return " ".join([*(t if t.endswith((".", ":", "!", "?")) else t + "." for t in earlier), last])
