"""Rebuilds a model from the loads and units whose `Id`s follow the rules of `convention`.

A load is MPFO's element for one named value, and is read as an `Entry`. A conventional id gives a
load's role, component and variable, as in "rate.C.x", or names a unit, as in "units.C.u". This
module works out what each such entry says, and `assembly` makes the components of that. A function
is a `Template` whose `Slot`s are its arguments and parameters, with a `Binding` for each
parameter's value. A private unit is a base unit that OpenMath lacks, written as
"mpfoconv_units.NAME".
"""

import re
from collections.abc import Container, Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

from mpfoconv.diagnostics import Log
from mpfoconv.formats.mpfo.assembly import PRIVATE, Assembler, Load, Operand, bare, model_unit
from mpfoconv.formats.mpfo.convention import (
    CONSTANT,
    LOAD,
    UNIT,
    UNITS,
    UNNAMED,
    UNUSED,
    source_in,
)
from mpfoconv.model import (
    Component,
    Document,
    Entry,
    Expression,
    Function,
    Meta,
    Number,
    Quantity,
    Ref,
    Slot,
    Template,
    Unit,
    Value,
)
from mpfoconv.model.expression import rewrite_sparsely
from mpfoconv.model.meta import NO_META
from mpfoconv.model.tree import ModelNode, map_children, transformed
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.system.references import Resolver, is_plain_numbers, units_in
from mpfoconv.system.scope import Scope


class WrittenModel(NamedTuple):
    """What the writer puts in the place of a document's components.

    For each component, `loads` has its loads, and `new_units` the units, by id, that these are the
    first to use. `model_units` has the model's unit for each id, and `constants` the variables
    whose numbers parameters may refer to.
    """

    loads: Mapping[str, list[Load]]
    new_units: Mapping[str, Mapping[str, Unit]]
    model_units: Mapping[str, Unit]
    constants: Container[tuple[str, str]]


def rebuilt(
    document: Document,
    log: Log,
    written: WrittenModel | None = None,
    resolver: Resolver | None = None,
) -> Document:
    """Return the document with components in place of the conventional loads. Others stay values.

    In the writer's document, an empty component stands for the loads that are `written` for it. The
    reader passes the document's `resolver`, which would otherwise be made when it is needed.
    """
    entries = [item for item in document.items if type(item) is Entry]
    load_ids = {entry.name: found for entry in entries if (found := LOAD.fullmatch(entry.name))}
    units: dict[str, Unit] = {}
    for item in document.items:
        if type(item) is Entry:
            _add_conventional_units(item.value, units, in_model=item.name in load_ids)
        elif type(item) is Component and written:
            units.update(written.new_units[item.name])
    if not units and not load_ids:
        return document
    rebuilder = _Rebuilder(document, units, log, written)
    if resolver:
        rebuilder.resolver = resolver
    return rebuilder.rebuild(load_ids)


def _add_conventional_units(value: Value, found: dict[str, Unit], *, in_model: bool) -> None:
    """Add those of a value's units that have a conventional id to `found`, under that id."""
    if type(value) is Quantity and type(value.unit) is Ref:
        return
    units: list[Value | None]
    # A model's loads have their units in known fields, so they need not be searched.
    if in_model and type(value) is Function and type(template := value.template) is Template:
        units = [template.unit, *[slot.unit for slot in template.arguments + template.parameters]]
    elif type(value) is Quantity and type(value.magnitude) is Number and not value.tolerance:
        units = [value.unit]
    else:
        units = [*units_in(value)]
    for unit in units:
        if type(unit) is not Unit or not unit.meta or not (identity := unit.meta.id):
            continue
        if UNIT.fullmatch(identity) or (identity.startswith(UNNAMED) and in_model):
            found.setdefault(identity, unit)


class _Rebuilder:
    """Sorts a document's items into a model's loads and other values. `units` are keyed by id."""

    def __init__(
        self,
        document: Document,
        units: dict[str, Unit],
        log: Log,
        written: WrittenModel | None,
    ) -> None:
        self._document = document
        self._log = log
        self._written = written
        self._definitions = {key: unit for key, unit in units.items() if key.startswith(UNITS)}
        # Using the writer's objects again makes the result quick to compare with its document.
        known = written.model_units if written else {}
        self._units = {key: known.get(key) or model_unit(key, unit) for key, unit in units.items()}

    @cached_property
    def resolver(self) -> Resolver:
        return Resolver(self._document)

    def rebuild(self, load_ids: Mapping[str, re.Match[str]]) -> Document:
        """Return the model. `load_ids` has the parts of each id that follows the convention."""
        assembler = Assembler(self._resolved)
        for item in self._document.items:
            if type(item) is Component and self._written:
                assembler.add_loads(item.name, self._written.loads[item.name])
            elif type(item) is not Entry:
                assembler.items.append(item)
            elif (parts := load_ids.get(item.name)) and (load := self._load(item, parts)):
                assembler.add_loads(parts[2], [load])
            elif not self._only_carries_unit(item):
                assembler.items.append(replace(item, value=transformed(item.value, self._inlined)))
        for identity, unit in self._definitions.items():
            assembler.define_unit(identity, unit)
        return assembler.finish(self._document, self._fit_body)

    def _resolved(self, value: Value) -> Value:
        return self.resolver.resolved(value)

    def _only_carries_unit(self, entry: Entry) -> bool:
        """Return whether this is a load "unused.u", the quantity 1 that only defines the unit u."""
        unit = self._definitions.get(UNITS + entry.name.removeprefix(UNUSED))
        return unit is not None and entry.value == Quantity(Number("1"), unit)

    def _load(self, entry: Entry, identity: re.Match[str]) -> Load | None:
        """Return what an entry says, or None if it lacks the shape that its role asks for."""
        role, _, name = identity.groups()
        value, line, meta = entry.value, entry.line, _documentation(entry)
        if role == "value" and type(value) is Quantity:
            if type(value.magnitude) is Number and value.unit:
                unit, number = self._model_unit(value.unit), value.magnitude.with_unit(None)
                return Load(role, name, unit, number, (), (), line, meta, value.tolerance)
        elif role != "value" and type(value) is Function:
            template = value.template
            if (
                type(template) is Template
                and template.unit
                and (role != "rate" or template.arguments)
            ):
                bound = {binding.symbol: binding.value for binding in value.values}
                arguments = [self._operand(slot, bound) for slot in template.arguments]
                parameters = [self._operand(slot, bound) for slot in template.parameters]
                unit = self._model_unit(template.unit)
                return Load(role, name, unit, template.body, arguments, parameters, line, meta)
        message = f"the load '{entry.name}' is not what its id says, and stays a value"
        self._log.add("unexpected-content", message, entry.line, "give it another id")
        return None

    def _operand(self, slot: Slot, bound: Mapping[str, Value]) -> Operand:
        """Return what a slot says, given the values that are `bound` to parameters.

        The target of a parameter's value, or else the slot's id, may link to a variable, as
        "number.C.x" and "….from.C.x" do.
        """
        given = bound.get(slot.symbol)
        link = given.target if type(given) is Ref else slot.meta and slot.meta.id
        return slot.symbol, self._model_unit(slot.unit), source_in(link) if link else None, given

    def _model_unit(self, unit: Value | None) -> Unit:
        """Return the model's unit for a load's unit, or for a reference to one."""
        identity = unit.target if type(unit) is Ref else unit and unit.about.id
        if identity in self._units:
            return self._units[identity]
        found = self._resolved(unit) if type(unit) is Ref else unit
        return bare(found) if type(found) is Unit else DIMENSIONLESS

    def _fit_body(self, body: Expression, scope: Scope) -> Expression:
        """Write out a body's shared parts, and give its numbers the model's units.

        The writer's equations were never XML, so they have only a component's own units spelt out.
        """
        if self._written and scope.outer is None:
            return body
        if not self._written and self.resolver.has_shares:
            body = self.resolver.resolved(body)
        return rewrite_sparsely(body, partial(self._with_model_unit, scope.outer or scope))

    def _with_model_unit(self, shared: Container[str | None], node: Expression) -> Expression:
        """Give a number in an equation the model's unit, in place of the one spelt out in MPFO.

        The unit's name is used only if the spelt-out factors still match its definition. A name
        that is `shared` by the whole document stays.
        """
        if type(node) is not Number or node.unit is None or node.unit.name in shared:
            return node
        identity = node.unit.about.id or ""
        defined = self._definitions.get(identity)
        same = defined is not None and defined.factors == node.unit.factors
        unit = self._units[identity] if same else bare(node.unit)
        return Number(node.text, unit, node.form, node.meta, node.origin)

    def _inlined(self, node: ModelNode) -> ModelNode:
        """Return a value that stays outside the model, made independent of the conventional ids.

        Rebuilding removes those ids. So a unit that has one, or refers to one, becomes the model's
        unit, a reference to a constant's number becomes that number, and private units get their
        model names.
        """
        if type(node) is Number:
            return self._with_model_unit((), node) if node.unit and node.unit.meta else node
        identity = node.target if type(node) is Ref else node.meta and node.meta.id
        if identity in self._units:
            return replace(self._units[identity])
        if type(node) is Ref and CONSTANT.match(node.target):
            return replace(self._resolved(node), meta=None)
        if type(node) is Unit:
            private = any(name.startswith(PRIVATE) for name in node.names())
            return replace(bare(node), meta=node.meta) if private else node
        return node if is_plain_numbers(node) else map_children(node, self._inlined)


def _documentation(entry: Entry) -> Meta | None:
    """Return a variable's label, description and TeX, from its value or else from its load."""
    if not entry.meta and not entry.value.meta:
        return None
    value, load = entry.value.about, entry.about
    description = value.description if value.description is not None else load.description
    meta = Meta(label=value.label, description=description, tex=value.tex or load.tex)
    return None if meta == NO_META else meta
