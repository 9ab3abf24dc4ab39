"""What all parts of one datasheet share: its units, symbols and line width."""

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
    """`width` is that of a line in points. `unit_math` sets a unit inside an equation."""

    scope: Scope
    log: Log
    width: float
    unit_math: Callable[[UnitText], str]
    units: UnitSymbols = field(default_factory=UnitSymbols)

    def unit(self, unit: Value | None, scope: Scope | None = None) -> Phrase:
        text = self.units.text(unit, scope or self.scope) if isinstance(unit, Unit) else None
        return text or ""

    def unit_in_equation(self, unit: Unit) -> str:
        text = self.units.text(unit, self.scope)
        return self.unit_math(text) if text else ""

    def symbols(self, named: Iterable[tuple[str, str | None, int]]) -> dict[str, str]:
        """The symbols of (name, `TeX` attribute, line) that appear together."""
        named = list(named)
        symbols = tex_symbols.symbols(name for name, _, _ in named)
        for name, tex, line in named:
            try:
                symbols[name] = tex_symbols.checked(tex) if tex else symbols[name]
            except tex_symbols.UnsafeTeX as error:
                message = f"the TeX of '{name}' has {error}, so its symbol is shown instead"
                self.log.add("unsafe-tex", message, line)
        return symbols

    def symbol(self, name: str, tex: str | None, line: int) -> str:
        return self.symbols([(name, tex, line)])[name]


def symbol_cell(name: str, tex: str) -> Phrase:
    """A name that prints as typed is plain text in a table, where it can break across lines."""
    return name if tex == tex_symbols.literal(name) else Math(tex)


def described(*metas: Meta | None) -> str:
    """Each different label and description, as one text."""
    texts = (text for meta in metas if meta for text in (meta.label, meta.description) if text)
    *earlier, last = dict.fromkeys(" ".join(text.split()) for text in texts) or [""]
    return " ".join([*(t if t.endswith((".", ":", "!", "?")) else t + "." for t in earlier), last])
