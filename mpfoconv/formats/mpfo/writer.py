"""Any document as MPFO."""

import re
from dataclasses import replace

from mpfoconv.annotations.includes import report_edited_includes
from mpfoconv.annotations.output import annotated
from mpfoconv.annotations.places import key_of
from mpfoconv.context import Context
from mpfoconv.diagnostics import Log
from mpfoconv.formats.mpfo import frame
from mpfoconv.formats.mpfo.convention import LOAD, NAME, UNUSED
from mpfoconv.formats.mpfo.emitter import emit, has_frame, is_fragment
from mpfoconv.formats.mpfo.loads import ComponentLoads
from mpfoconv.formats.mpfo.rebuild import rebuilt
from mpfoconv.formats.mpfo.unit_ids import UnitIds, has_no_form, has_no_symbol
from mpfoconv.model import (
    Array,
    Complex,
    Component,
    Document,
    Entry,
    Include,
    Interval,
    Meta,
    Number,
    Quantity,
    Unit,
    UnitDefinition,
    Value,
)
from mpfoconv.model.document import Item
from mpfoconv.model.meta import NO_META
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.model.values import kind_of
from mpfoconv.system.instances import instantiated
from mpfoconv.system.references import units_in
from mpfoconv.system.system import System
from mpfoconv.system.values import symbol_of
from mpfoconv.transforms.components import with_numeric_starts, without_resets, without_shares
from mpfoconv.transforms.names import with_allowed_names, with_distinct_components
from mpfoconv.transforms.solving import report_inconvertible

_ID = re.compile(r"[^\W\d][\w.-]*")


def write(document: Document, context: Context) -> str:
    log = context.log
    report_edited_includes(document, "mpfo", log)
    lowered = without_resets(instantiated(document, log), log)
    offsets = _may_have_offsets(lowered)
    native, units = _native(_prepared(lowered, offsets, log), offsets, log)
    base = rebuilt(native, Log(), from_xml=False)
    if base != document:
        native = annotated(
            native, original=document, base=base, lowered=lowered, context=context, anchor=_anchor
        )
    return emit(native, units.definitions)


def _anchor(item: Item) -> str:
    name = getattr(item, "name", "")
    if load := LOAD.fullmatch(name):
        return f"component:{load[2]}"
    return f"units:{name.removeprefix(UNUSED)}" if name.startswith(UNUSED) else key_of(item)


def _prepared(document: Document, offsets: bool, log: Log) -> Document:
    document = with_allowed_names(with_distinct_components(document), NAME)
    document = with_numeric_starts(without_shares(document), log)
    if not offsets:
        return document
    from mpfoconv.transforms.si_equations import components_in_si
    from mpfoconv.transforms.si_values import values_in_si

    return values_in_si(components_in_si(document, has_no_form), log, has_no_symbol)


def _may_have_offsets(document: Document) -> bool:
    """Whether some unit might have an offset."""
    components = document.components
    definitions = [*document.all(UnitDefinition), *(unit for c in components for unit in c.units)]
    used = {id(variable.unit): variable.unit for c in components for variable in c.variables}
    in_values = [unit for entry in document.all(Entry) for unit in units_in(entry.value)]
    units = [*(d.unit for d in definitions), *used.values(), *in_values]
    return any(map(_may_have_offset, units))


def _may_have_offset(unit: Unit) -> bool:
    return any(
        factor.offset
        or factor.unit in ("celsius", "fahrenheit")
        or (type(factor.unit) is Unit and _may_have_offset(factor.unit))
        for factor in unit.factors
    )


def _native(document: Document, offsets: bool, log: Log) -> tuple[Document, UnitIds]:
    system = System(document)
    report_inconvertible(system, log)
    units = UnitIds(document, system.scope, offsets, log)
    placed = {name for _, name in frame.PLACEHOLDER.findall(document.frame or "")}
    names = Names(entry.name for entry in document.all(Entry))
    items: list[Item] = []
    for item in document.items:
        if type(item) is Component:
            items += ComponentLoads(system, system.components[item.name], units, log).entries()
        elif type(item) is Entry:
            items.append(_entry(item, units, names, frame.label(item.name) in placed))
        elif type(item) is Include and item.format == "mpfo" and has_frame(document):
            items.append(item)
        elif type(item) is Include:
            items += [_entry(e, units, names, False) for e in Document(items=item.items).all(Entry)]
    items += units.unused()
    native = Document(document.name, tuple(items), document.frame)
    around = document.about.foreign if document.markup == "mpfo" else ()
    meta = Meta(description=document.about.description, foreign=around)
    if is_fragment(native):
        native.name, meta.description = "", None
    elif not has_frame(native):
        valid = _ID.fullmatch(document.name)
        native.name = names.claim(
            document.name if valid else identifier(document.name, "definitions")
        )
        native.frame = None
    native.meta, native.markup = None if meta == NO_META else meta, "mpfo" if around else ""
    return native, units


def _entry(entry: Entry, units: UnitIds, names: Names, placed: bool) -> Entry:
    """An entry that has no place in the frame becomes a load, which needs an id and a unit."""
    value = units.in_value(entry.value if placed else _as_quantity(entry.value))
    if not placed and not _ID.fullmatch(entry.name):
        name = names.claim(identifier(entry.name))
        return replace(entry, name=name, value=value, symbol=symbol_of(entry))
    return entry if value is entry.value else replace(entry, value=value)


def _as_quantity(value: Value) -> Value:
    if isinstance(value, Interval):
        ends = _as_quantity(value.lower), _as_quantity(value.upper)
        return value if ends[0] is value.lower else replace(value, lower=ends[0], upper=ends[1])
    if isinstance(value, Quantity) and value.unit is None:
        return replace(value, unit=DIMENSIONLESS)
    numbers = isinstance(value, Array) and kind_of(value) in ("NumberVector", "NumberMatrix")
    return (
        Quantity(value, DIMENSIONLESS) if numbers or isinstance(value, Number | Complex) else value
    )
