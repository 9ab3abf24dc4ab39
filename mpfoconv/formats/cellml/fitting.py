"""Fits the units, numbers and markup of a document of components to CellML 1.0.

To fit is to rewrite into what the format can hold. Markup is XML that the model keeps without
interpreting it: further attributes in a node's `Meta`, and comments or RDF as text, in
`Meta.foreign` or a `Foreign` item. The catalogue is mpfoconv's table of known units, which has more
than CellML's standard ones.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import cast

from mpfoconv.diagnostics import Log
from mpfoconv.formats.cellml.emitter import is_writable
from mpfoconv.formats.cellml.namespaces import NAME_V1
from mpfoconv.model import (
    Apply,
    Component,
    Connection,
    Document,
    Equation,
    Event,
    Expression,
    Factor,
    Foreign,
    Group,
    Meta,
    Name,
    Node,
    Number,
    Role,
    Symbol,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.catalogue import CELLML_UNITS, UNITS, expansion
from mpfoconv.model.expression import rewrite_sparsely
from mpfoconv.model.names import identifier
from mpfoconv.model.network import ComponentItem, equation_for
from mpfoconv.model.number import Origin
from mpfoconv.model.tree import ModelNode, map_children, transformed
from mpfoconv.model.unit import UNSTATED
from mpfoconv.syntax.cn import spelling_of
from mpfoconv.syntax.markup import openmath_url
from mpfoconv.syntax.mathml_out import with_writable_markup
from mpfoconv.system.magnitudes import unit_of
from mpfoconv.system.references import definitions_in
from mpfoconv.system.scope import Scope
from mpfoconv.system.simplification import apply_rules, with_finite_numbers, without_markup
from mpfoconv.system.unit_forms import UnitExpander, name_for, warn_of_calendar
from mpfoconv.transforms.unit_table import UnitTable

# The values of `Number.form` (how MathML wrote a number; "" is the usual way) that can stay.
_CELLML_FORMS = ("", "plain", "real", "integer", "double")


def fit_to_v1(document: Document, log: Log) -> Document:
    """Name every unit, make every number a decimal, and drop the markup of other formats.

    The document has already been through `fit_to_target`.
    """
    document = _without_standard_names(document)
    units = _UnitNamer(document, log)
    fitted = partial(_fitted, units=units, scope=units.scope)
    items = [
        transformed(item, fitted)
        for item in document.items
        if type(item) in (UnitDefinition, Component, Connection, Group)
        or (type(item) is Foreign and is_writable(item))
    ]
    # The reader puts the stand-ins for undefined units last.
    items.sort(key=lambda item: type(item) is UnitDefinition and item.undefined)
    first = next((item.name for item in items if type(item) is Component), "model")
    name = document.name if NAME_V1.fullmatch(document.name) else identifier(document.name or first)
    meta = _markup_only(document.meta) if document.markup == "cellml" else None
    items[:0] = units.table.definitions.values()
    return Document(name, tuple(items), markup="cellml" if meta else "", meta=meta)


def _without_standard_names(document: Document) -> Document:
    """Drop each definition that repeats a standard unit, since CellML forbids redefining one."""
    scope = Scope.of(document)
    taken = [name for name in scope.definitions if name in CELLML_UNITS]
    same = {name for name in taken if scope.named(name) == expansion(name)}
    items = (i for i in document.items if not (type(i) is UnitDefinition and i.name in same))
    return replace(document, items=tuple(items))


def _markup_only(meta: Meta | None) -> Meta | None:
    """Keep the attributes and foreign XML of `meta`. CellML has no form for the rest."""
    if meta is None or not (meta.attributes or meta.foreign):
        return None
    return Meta(attributes=meta.attributes, foreign=meta.foreign)


class _UnitNamer:
    """Gives every unit a name, and collects in `table` the definitions that this needs.

    `line` is that of the item being fitted, for messages.
    """

    def __init__(self, document: Document, log: Log) -> None:
        self.scope = Scope.of(document)
        self.line = 0
        self._log = log
        # The units that need no change, by `id`. Many variables and numbers share one object.
        self._fitting: dict[tuple[Scope, int], Unit] = {}
        defined = (definition.name for definition in definitions_in(document))
        self.table = UnitTable[UnitDefinition]([*CELLML_UNITS, *defined])

    def named(self, unit: Unit, scope: Scope) -> Unit:
        """A unit that consists of one name, and means what `unit` does in `scope`.

        A standard or defined name stays. Any other unit gets a definition, which equal units share,
        unless it reduces to one name.
        """
        if self._fitting.get((scope, id(unit))) is unit:
            return unit
        name = unit.name
        if not unit.factors:
            return UNSTATED
        if name and (name in CELLML_UNITS or name in scope):
            if not unit.is_bare:
                return Unit.named(name)
            self._fitting[scope, id(unit)] = unit
            return unit
        if name is not None:
            return self._catalogue_unit(name)
        # A definition that every component shares cannot use one component's own units.
        product = UnitExpander(scope, lambda used: scope.owner(used) is self.scope).as_product(unit)
        # Units that are typed differently, such as rpm and bpm, each keep their name.
        product.spelling = unit.spelling
        if known := self.table.get(product):
            return Unit.named(known)
        body = self.body_for(product, self.scope)
        if body.name:
            return Unit.named(body.name)
        return self._define(product, name_for(unit, scope), body)

    def _catalogue_unit(self, name: str) -> Unit:
        """Define a unit that CellML lacks: from the catalogue, or else as a base unit."""
        warn_of_calendar(name, self.line, self._log)
        unit = Unit.named(name)
        if known := self.table.get(unit):
            return Unit.named(known)
        body = self.body_for(unit_of(expansion(name)), self.scope) if name in UNITS else UNSTATED
        return self._define(unit, name_for(unit), body)

    def _define(self, unit: Unit, wanted: str, body: Unit) -> Unit:
        """Define `unit` as `body` under a name like `wanted`. An empty body makes a base unit."""
        define = partial(UnitDefinition, unit=body, base=None if body.factors else True)
        return Unit.named(self.table.name(unit, wanted, define))

    def body_for(self, unit: Unit, scope: Scope, own_name: str = "") -> Unit:
        """Rewrite `unit` for the definition `own_name`, with factors that CellML can name.

        A definition that mentions its own name is replaced by its meaning in base units.
        """
        if own_name in unit.names():
            unit = unit_of(scope.named(own_name))
        elif unit.is_bare and all(_fits(factor, scope) for factor in unit.factors):
            return unit
        factors = []
        for factor in unit.factors:
            name = factor.unit
            if not isinstance(name, str) or not (name in CELLML_UNITS or name in scope):
                inner = Unit.named(name) if isinstance(name, str) else name
                name = self.named(inner, scope).name or "dimensionless"
            numbers = (factor.exponent, factor.multiplier, factor.offset)
            decimals = [Number(n.as_decimal().text) if n else None for n in numbers]
            prefix = "deka" if factor.prefix == "deca" else factor.prefix
            factors.append(Factor(name, prefix, *decimals, meta=_markup_only(factor.meta)))
        return Unit(tuple(factors))


def _fits(factor: Factor, scope: Scope) -> bool:
    """Whether a factor names a standard or defined unit, and has at most a plain exponent."""
    name, exponent = factor.unit, factor.exponent
    if factor.multiplier or factor.offset or factor.prefix == "deca" or not isinstance(name, str):
        return False
    is_plain = exponent is None or ("/" not in exponent.text and exponent == Number(exponent.text))
    return is_plain and (name in CELLML_UNITS or name in scope)


def _fitted(node: ModelNode, units: _UnitNamer, scope: Scope) -> ModelNode:
    """Fit a node and everything in it: name its units, and drop what CellML has no form for."""
    if not isinstance(node, Node):
        return node
    units.line = node.line or units.line
    if type(node) is Variable:
        unit, value = units.named(node.unit, scope), _fitted_start(node.value)
        if unit is node.unit and value is node.value and not node.meta:
            return node
        return Variable(
            node.name, unit, value, node.public, node.private, node.tolerance,
            meta=_markup_only(node.meta), line=node.line,
        )  # fmt: skip
    if type(node) is Equation:
        expression = rewrite_sparsely(
            node.expression, partial(_fitted_term, units, scope), ("bind",)
        )
        if expression is node.expression and not node.meta:
            return node
        foreign = Meta(foreign=node.about.foreign) if node.about.foreign else None
        return replace(node, expression=expression, meta=foreign)
    if type(node) is Connection and not has_markup(node):
        return node
    if type(node) is Foreign:
        return node if node.format == "cellml" else replace(node, format="cellml")
    if type(node) is Event:
        rules = without_markup, with_finite_numbers, partial(_fitted_math, units=units, scope=scope)
        return node.with_expressions(lambda expression: apply_rules(expression, *rules))
    # A component or role holds foreign markup among its items, so its `meta` may have none.
    if type(node) is Component:
        scope, kept = scope.inside(node), _with_finite_values(filter(_is_kept, node.items))
        items = _fitted_items(kept, units, scope)
        attributes = node.about.attributes
        meta = Meta(attributes=attributes) if attributes else None
        return Component(node.name, items, meta=meta, line=node.line)
    if type(node) is Role:
        meta = Meta(attributes=node.about.attributes)
        node = replace(node, items=tuple(filter(_is_kept, node.items)), meta=meta)
    if type(node) is UnitDefinition:
        if (body := units.body_for(node.unit, scope, node.name)) is not node.unit:
            node = replace(node, unit=body)
    else:
        node = map_children(node, partial(_fitted, units=units, scope=scope))
    return replace(node, meta=_markup_only(node.meta)) if node.meta else node


def _fitted_items(
    items: Iterable[ComponentItem], units: _UnitNamer, scope: Scope
) -> tuple[ComponentItem, ...]:
    return cast("tuple[ComponentItem, ...]", tuple([_fitted(i, units, scope) for i in items]))


def has_markup(connection: Connection) -> bool:
    """Whether a connection or any of its pairs has metadata."""
    return any(node.meta for node in (connection, connection.components, *connection.variables))


def _is_kept(item: ComponentItem) -> bool:
    """Whether an item is anything but another format's markup."""
    return type(item) is not Foreign or is_writable(item) or item.is_reset


def _fitted_start(value: Expression | None) -> Expression | None:
    """Reduce an initial value to a bare decimal or name, and drop one that is neither."""
    if type(value) is not Number:
        return Name(value.name) if type(value) is Name else None
    value = value.as_decimal()
    return value.with_unit(None) if value.form or value.meta or value.unit else value


def _with_finite_values(items: Iterable[ComponentItem]) -> tuple[ComponentItem, ...]:
    """Turn each infinite or NaN value into an equation, since an initial value has to be finite."""
    kept, equations = [], []
    for item in items:
        if type(item) is Variable and type(item.value) is Number and not item.value.is_finite:
            equations.append(Equation(equation_for(item.name, item.value)))
            item = replace(item, value=None)
        kept.append(item)
    return (*kept, *equations)


def _fitted_term(units: _UnitNamer, scope: Scope, node: Expression) -> Expression:
    """Fit one node of an equation, with its markup."""
    node = _fitted_math(with_finite_numbers(node), units, scope)
    return with_writable_markup(node) if node.meta else node


def _fitted_math(node: Expression, units: _UnitNamer, scope: Scope) -> Expression:
    """Fit one node of an expression to the MathML of CellML 1.0.

    An OpenMath symbol gets a `definitionURL` in place of its dictionary, and `bind` becomes
    `apply`, since MathML 2 has neither. A number gets a named unit, or none if it is dimensionless.
    It keeps its form if that is one of CellML's or records the exact spelling of a `cn`.
    """
    if type(node) is Symbol and node.dictionary:
        attributes = (("definitionURL", address),) if (address := openmath_url(node)) else ()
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
    if unit and unit.name == "dimensionless":
        unit = None
    elif (text, unit, form) == (node.text, node.unit, node.form):
        return node
    return Number(text, unit, form, node.meta, Origin(node))
