"""The units, symbols and line width that all sections of one datasheet share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from mpfoconv.diagnostics import Log
from mpfoconv.formats.datasheet.units import UnitSymbols
from mpfoconv.formats.datasheet.view import Math, Phrase, UnitText
from mpfoconv.model import Meta, Unit, Value
from mpfoconv.syntax import tex_symbols
from mpfoconv.system.scope import Scope


@dataclass(slots=True)
class Notation:
    """Formats units and symbols.

    `width` is the line's width in points, and `unit_math` typesets a unit inside an equation.
    """

    scope: Scope
    log: Log
    width: float
    unit_math: Callable[[UnitText], str]
    units: UnitSymbols = field(default_factory=UnitSymbols)

    def unit(self, unit: Value | None, scope: Scope | None = None) -> Phrase:
        """The symbol of a unit, or "" for a pure number or anything that is not one unit.

        `scope` defines the unit's names, and is by default that of the whole document.
        """
        text = self.units.text(unit, scope or self.scope) if isinstance(unit, Unit) else None
        return text or ""

    def unit_in_equation(self, unit: Unit) -> str:
        """The TeX of a unit, or "" for a pure number."""
        text = self.units.text(unit, self.scope)
        return self.unit_math(text) if text else ""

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


def symbol_cell(name: str, tex: str) -> Phrase:
    """A symbol for a table: plain text, which can break across lines, unless it needs TeX."""
    return name if tex == tex_symbols.literal(name) else Math(tex)


def in_brackets(description: str) -> str:
    """A description as an aside inside a sentence, or "" if it is empty."""
    return f" ({description.removesuffix('.')})" if description else ""


def description_of(*metas: Meta | None) -> str:
    """Join the distinct labels and descriptions: "Mass" and "Dry" give "Mass. Dry"."""
    texts = (text for meta in metas if meta for text in (meta.label, meta.description) if text)
    *earlier, last = dict.fromkeys(" ".join(text.split()) for text in texts) or [""]
    return " ".join([*(t if t.endswith((".", ":", "!", "?")) else t + "." for t in earlier), last])
