"""A document of components restated in what CellML 1.0 can say."""

from dataclasses import replace
from functools import partial
from typing import Any

from mpfoconv.diagnostics import Log
from mpfoconv.formats.cellml.emitter import is_native
from mpfoconv.formats.cellml.namespaces import NAME_V1
from mpfoconv.model import (
    Apply,
    Component,
    Connection,
    Document,
    Equation,
    Expression,
    Factor,
    Foreign,
    Group,
    Meta,
    Name,
    Number,
    Role,
    Symbol,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.catalogue import CELLML_UNITS, UNITS, expansion
from mpfoconv.model.names import identifier
from mpfoconv.model.network import defining
from mpfoconv.model.tree import map_children
from mpfoconv.model.unit import DIMENSIONLESS, UNSTATED
from mpfoconv.syntax.cn import spelling_of
from mpfoconv.syntax.markup import openmath_address
from mpfoconv.syntax.mathml import with_writable_markup
from mpfoconv.system.magnitudes import unit_of
from mpfoconv.system.references import definitions_in
from mpfoconv.system.scope import Scope
from mpfoconv.system.simplification import rewritten, with_finite_numbers
from mpfoconv.system.unit_forms import UnitFlattener, name_for, warn_of_calendar
from mpfoconv.transforms.unit_table import UnitTable

_CELLML_FORMS = ("", "plain", "real", "integer", "double")


def in_cellml_terms(document: Document, log: Log) -> Document:
    """A fitted document with named units and decimal numbers, and without other formats' markup."""
    document = _without_standard_names(document)
    units = _Units(document, log)
    items = [
        _restated(item, units, units.scope)
        for item in document.items
        if type(item) in (UnitDefinition, Component, Connection, Group)
        or (type(item) is Foreign and is_native(item))
    ]
    # The reader puts the stand-ins for undefined units last.
    items.sort(key=lambda item: type(item) is UnitDefinition and item.undefined)
    first = next((item.name for item in items if type(item) is Component), "model")
    name = document.name if NAME_V1.fullmatch(document.name) else identifier(document.name or first)
    meta = _extras(document.meta) if document.markup == "cellml" else None
    return Document(
        name,
        (*units.table.definitions.values(), *items),
        markup="cellml" if meta else "",
        meta=meta,
    )


def _without_standard_names(document: Document) -> Document:
    """CellML does not let a model define its standard units again."""
    scope = Scope.of(document)
    taken = [name for name in scope.definitions if name in CELLML_UNITS]
    same = {name for name in taken if scope.named(name) == expansion(name)}
    items = (i for i in document.items if not (type(i) is UnitDefinition and i.name in same))
    return replace(document, items=tuple(items))


def _extras(meta: Meta | None) -> Meta | None:
    if meta is None or not (meta.attributes or meta.foreign):
        return None
    return Meta(attributes=meta.attributes, foreign=meta.foreign)


class _Units:
    """Gives every unit a name; `table` has the definitions that this needs."""

    def __init__(self, document: Document, log: Log) -> None:
        self.scope = Scope.of(document)
        self.line = 0
        self._log = log
        defined = (definition.name for definition in definitions_in(document))
        self.table = UnitTable[UnitDefinition]([*CELLML_UNITS, *defined])

    def named(self, unit: Unit, scope: Scope) -> Unit:
        name = unit.name
        if not unit.factors or name in CELLML_UNITS or name in scope:
            return Unit.named(name) if name else UNSTATED
        if name is not None:
            return self._catalogue_unit(name)
        # A definition that every component shares cannot use one component's own units.
        flat = UnitFlattener(scope, lambda used: scope.owner(used) is self.scope).flat(unit)
        if known := self.table.get(flat.factors):
            return Unit.named(known)
        rows = self.factors(flat, self.scope)
        return (
            Unit.named(rows.name) if rows.name else self._define(flat, name_for(unit, scope), rows)
        )

    def _catalogue_unit(self, name: str) -> Unit:
        warn_of_calendar(name, self.line, self._log)
        unit = Unit.named(name)
        if known := self.table.get(unit.factors):
            return Unit.named(known)
        rows = self.factors(unit_of(expansion(name)), self.scope) if name in UNITS else UNSTATED
        return self._define(unit, name_for(unit), rows)

    def _define(self, unit: Unit, wanted: str, rows: Unit) -> Unit:
        define = partial(UnitDefinition, unit=rows, base=None if rows.factors else True)
        return Unit.named(self.table.name(unit.factors, wanted, define))

    def factors(self, unit: Unit, scope: Scope, own_name: str = "") -> Unit:
        """The rows of a definition, each over a name that CellML knows."""
        if own_name in unit.names():
            unit = unit_of(scope.named(own_name))
        rows = []
        for factor in unit.factors:
            inner = factor.unit if isinstance(factor.unit, Unit) else Unit.named(factor.unit)
            numbers = (factor.exponent, factor.multiplier, factor.offset)
            decimals = [Number(n.as_decimal().text) if n else None for n in numbers]
            name = str(self.named(inner, scope).name or "dimensionless")
            prefix = "deka" if factor.prefix == "deca" else factor.prefix
            rows.append(Factor(name, prefix, *decimals, meta=_extras(factor.meta)))
        return Unit(tuple(rows))


def _restated(node: Any, units: _Units, scope: Scope) -> Any:
    kind = type(node)
    units.line = node.line or units.line
    if kind is Foreign:
        return replace(node, format="cellml")
    if kind is Equation:
        expression = rewritten(
            node.expression,
            with_finite_numbers,
            lambda n: _math(n, units, scope),
            with_writable_markup,
        )
        foreign = Meta(foreign=node.about.foreign) if node.about.foreign else None
        return replace(node, expression=expression, meta=foreign)
    if kind is UnitDefinition:
        node = replace(node, unit=units.factors(node.unit, scope, node.name))
    elif kind is Variable:
        node = replace(node, unit=units.named(node.unit, scope), value=_start(node.value))
    elif kind in (Component, Role):
        inner = scope.inside(node) if kind is Component else scope
        parts = [
            part
            for part in _with_finite_values(node.items)
            if type(part) is not Foreign or is_native(part) or part.is_reset
        ]
        node = replace(node, items=tuple(_restated(part, units, inner) for part in parts))
        node.meta = node.meta and replace(node.meta, foreign=())
    else:
        node = map_children(node, lambda child: _restated(child, units, scope))
    return replace(node, meta=_extras(node.meta)) if node.meta else node


def _start(value: Expression | None) -> Expression | None:
    if type(value) is not Number:
        return Name(value.name) if type(value) is Name else None
    value = value.as_decimal()
    return value.with_unit(None) if value.form or value.meta or value.unit else value


def _with_finite_values(items: tuple[Any, ...]) -> list[Any]:
    """An initial value cannot be infinite or NaN, but an equation can."""
    kept, equations = [], []
    for item in items:
        infinite = (
            type(item) is Variable and type(item.value) is Number and not item.value.is_finite
        )
        kept.append(replace(item, value=None) if infinite else item)
        equations += [Equation(defining(item.name, item.value))] if infinite else []
    return kept + equations


def _math(node: Expression, units: _Units, scope: Scope) -> Expression:
    if type(node) is Symbol and node.dictionary:
        attributes = (("definitionURL", address),) if (address := openmath_address(node)) else ()
        return Symbol(node.name, meta=Meta(attributes=attributes) if attributes else None)
    if type(node) is Apply and node.operator == "bind":
        return replace(node, operator="apply")
    if type(node) is Foreign:
        return replace(node, format="cellml")
    if type(node) is not Number:
        return node
    unit = units.named(node.unit, scope) if node.unit else None
    simple = node.form in _CELLML_FORMS and "/" not in node.text
    form = node.form if simple or spelling_of(node) else ""
    text = node.text if form else node.text.lower()
    if (text, unit, form) == (node.text, node.unit, node.form) and unit != DIMENSIONLESS:
        return node
    number = node.respelled(text)
    number.unit, number.form, number.meta = None if unit == DIMENSIONLESS else unit, form, node.meta
    return number
