"""Builds the tables of units and of dimensions, with each one's exact equivalent in SI."""

import re
from collections.abc import Collection
from functools import lru_cache

from mpfoconv.formats.datasheet.numbers import NO_BREAK, exact_factor_text
from mpfoconv.formats.datasheet.units import (
    UnitSymbols,
    as_product,
    as_quotient,
    offset_notes,
    symbol_of_product,
    with_negative_powers,
)
from mpfoconv.formats.datasheet.view import Phrase, Table, UnitText, phrase, plain_text, text_tables
from mpfoconv.model import (
    Dimension,
    Document,
    Expansion,
    Factor,
    Scale,
    ScaledUnit,
    Unit,
    UnitDefinition,
)
from mpfoconv.model.catalogue import PREFIX_OF_POWER, UNITS, prefix_power
from mpfoconv.syntax.unit_text import UNICODE, format_unit
from mpfoconv.system.magnitudes import base_units, unit_of
from mpfoconv.system.scope import NamedUnit, Scope


def _spelt_out(factor: Factor, _: Collection[str]) -> str:
    """A factor's prefix and unit in words, such as "millivolt"."""
    return PREFIX_OF_POWER.get(prefix_power(factor.prefix), "") + str(factor.unit)


# This style of `format_unit` writes names in place of symbols.
_WORDS = UNICODE._replace(name=_spelt_out)


def unit_tables(units: UnitSymbols, document: Document, root: Scope) -> list[Table]:
    """The document's own units, then the others in use that are not coherent SI units."""
    own = [item for item in document.items if isinstance(item, NamedUnit)]
    used = [(scope, unit) for scope, unit in units.used if unit.factors]
    names = {name for _, unit in used for name in unit.names()} | {item.name for item in own}
    rows = [_row(units, d, root) for name, d in root.definitions.items() if name in names]
    for component in document.components:
        scope = root.inside(component)
        rows += [_row(units, d, scope, f" (in {component.name})") for d in component.units]
    for scope, unit in used:
        expansion, symbol = scope.expand(unit), units.used[scope, unit]
        if symbol and unit.name not in scope and expansion != expansion.coherent:
            equivalent = _si_equivalent(expansion)
            if plain_text(equivalent).split() != symbol.text.split():
                is_calendar = any(name.startswith("calendar_") for name in unit.names())
                remark = "With a year taken as 365.25 days" * is_calendar
                rows.append(("", symbol, remark, "", "", equivalent))
    headings = ("Name", "Symbol", "Description", "Dimension", "Definition", "SI equivalent")
    rows = list(dict.fromkeys(rows))
    if all(symbol == UnitText(str(name)) or not name for name, symbol, *_ in rows):
        rows = [("", *rest) for _, *rest in rows]
    return text_tables(headings, rows)


def _row(
    units: UnitSymbols, definition: NamedUnit, scope: Scope, where: str = ""
) -> tuple[Phrase, ...]:
    """Build the row of a defined unit. `where` follows its name, to tell the component."""
    name, product = definition.name, as_product(definition, scope)
    symbol = units.text(Unit.named(name), scope) or UnitText("1")
    label = name + where, symbol, definition.about.description or ""
    if product.is_base:
        return *label, "", "undefined" if product.undefined else "base unit", ""
    dimension = definition.dimension if isinstance(definition, ScaledUnit) else ""
    equivalent = _si_equivalent(scope.named(name))
    is_news = isinstance(definition, UnitDefinition) and _says_more(product, scope, equivalent)
    words = _definition_text(product.unit) if is_news else ""
    return *label, dimension, "" if words == symbol.text else words, equivalent


def _says_more(definition: UnitDefinition, scope: Scope, equivalent: Phrase) -> bool:
    """Whether a definition says what the unit's name, symbol and SI `equivalent` do not.

    The symbol of a plain product of built-in units already is its definition.
    """
    name, unit = definition.name, definition.unit
    builds_on_own = any(used in scope and used not in (name, *UNITS) for used in unit.names())
    if not (builds_on_own or any(factor.multiplier or factor.offset for factor in unit.factors)):
        return False
    is_equivalent = format_unit(unit, (), UNICODE).split() == plain_text(equivalent).split()
    is_name = _words(_definition_text(unit)) == _words(name)
    return not (is_equivalent or is_name)


def _definition_text(unit: Unit) -> str:
    return format_unit(as_quotient(unit.factors), (), _WORDS) + "".join(offset_notes(unit))


def _words(text: str) -> list[str]:
    """The words of a name or a definition, in an order and form in which the two can compare."""
    return sorted(set(re.findall(r"[a-z]+", text.lower().replace("liter", "litre"))) - {"per"})


@lru_cache(maxsize=1024)
def _si_equivalent(expansion: Expansion) -> Phrase:
    """The unit's size in SI, and where its zero lies if it has an offset."""
    factors = unit_of(expansion.coherent).factors
    symbol = with_negative_powers(factors) or symbol_of_product(factors)
    unit = (NO_BREAK, symbol) if symbol else ()
    size = phrase(exact_factor_text(expansion.scale), unit)
    if not expansion.offset:
        return size
    return phrase(size, ", zero at ", exact_factor_text(Scale(expansion.offset)), unit)


def dimension_tables(document: Document, scope: Scope) -> list[Table]:
    """Tabulate the dimensions that the document itself defines."""
    rows = []
    for item in document.items:
        if type(item) is Dimension:
            expansion = scope.dimension(item.name)
            bases = symbol_of_product(base_units(expansion).factors) or "1"
            unit = symbol_of_product(unit_of(expansion).factors) or "1"
            rows.append([item.name, item.about.description or "", bases, unit])
    return text_tables(("Name", "Description", "Base units", "SI unit"), rows)
