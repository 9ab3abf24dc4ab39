"""Writes any document as MPFO.

MPFO holds only values, so a component becomes loads: named values whose ids follow `convention`.
The frame is the XML that surrounded the values in an MPFO source, and a fragment is a file that is
one value. Annotations are comments that store what MPFO cannot say.
"""

import re
from dataclasses import replace

from mpfoconv.annotations.addresses import addressed
from mpfoconv.annotations.includes import report_edited_includes
from mpfoconv.annotations.output import annotated
from mpfoconv.annotations.paths import key_of
from mpfoconv.context import Context
from mpfoconv.diagnostics import Log
from mpfoconv.formats.mpfo import frame
from mpfoconv.formats.mpfo.assembly import Load
from mpfoconv.formats.mpfo.convention import ROLES, UNUSED
from mpfoconv.formats.mpfo.emitter import emit, has_frame, is_fragment
from mpfoconv.formats.mpfo.loads import ComponentLoads
from mpfoconv.formats.mpfo.raw_data import without_raw_values
from mpfoconv.formats.mpfo.rebuild import WrittenModel, rebuilt
from mpfoconv.formats.mpfo.target import TARGET
from mpfoconv.formats.mpfo.unit_ids import UnitIds
from mpfoconv.formats.mpfo.vocabulary import XINCLUDE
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
    Value,
)
from mpfoconv.model.document import Item
from mpfoconv.model.meta import NO_META
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.tree import transformed
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.model.values import kind_of
from mpfoconv.system.profile_links import Links, deleted_loads, describe
from mpfoconv.system.system import System
from mpfoconv.system.values import symbol_of
from mpfoconv.transforms.fitting import fit_to_target

# A valid `Id` starts with a letter or "_", and has no spaces or colons.
_ID = re.compile(r"[^\W\d][\w.-]*")


def write(document: Document, context: Context) -> str:
    """Return the document as MPFO, with the annotations that let a reader restore it."""
    report_edited_includes(document, "mpfo", context.log)
    if has_frame(document):
        document = without_raw_values(document, context.log)
        _note_surroundings(document, context)
    # The stages of fitting are freed before the text is made, which saves memory and time.
    return emit(*_fitted(document, context))


def _fitted(document: Document, context: Context) -> tuple[Document, WrittenModel, dict[str, Unit]]:
    """Return the annotated values to write, the model's loads, and the definitions of units.

    Addresses tie each part of the output to the node that it came from. `lowered` is the document
    as components, `fitted` is the values that get written, and `base` is what a reader rebuilds
    from those.
    """
    log = context.log
    document = addressed(document, skip_arrays=True)
    system, lowered = fit_to_target(document, TARGET, log)
    units = UnitIds(system, log)
    fitted, model = _as_values(system, units, log)
    base = rebuilt(fitted, Log(), model)
    if base != document:
        fitted = annotated(
            fitted, original=document, base=base, lowered=lowered, context=context, anchor=_anchor
        )
    return fitted, model, units.definitions


def _note_surroundings(document: Document, context: Context) -> None:
    """Note the files that the frame includes, and warn of references to deleted loads."""
    links = Links(document)
    if links.root is None:
        return
    context.output_includes += (each.get("href", "") for each in links.root.iter(XINCLUDE))
    deleted = deleted_loads(document, links.root)
    for reference in links.references(links.root) if deleted else ():
        if reference.target in deleted:
            message = f"{describe(reference)} refers to '{reference.target}', which was deleted"
            context.log.add("dangling-reference", message, severity="warning")


def _anchor(item: Item) -> str:
    """Return the key of the item whose annotation stands beside this one.

    The load "rate.C.x" gives "component:C", and "unused.u" gives "units:u".
    """
    name = getattr(item, "name", "")
    if len(parts := name.split(".")) == 3 and parts[0] in ROLES:
        return f"component:{parts[1]}"
    return f"units:{name.removeprefix(UNUSED)}" if name.startswith(UNUSED) else key_of(item)


def _as_values(system: System, units: UnitIds, log: Log) -> tuple[Document, WrittenModel]:
    """Return the document's values, with its components emptied, and the loads that replace those.

    An include stays only if it is MPFO's and there is a frame to hold it; otherwise its values are
    copied in. A fragment has no place for a name or description. Any other document without a frame
    is written as a library, whose name must be a valid id that no value has.
    """
    document = system.document
    loads: dict[str, list[Load]] = {}
    placed = {name for _, name in frame.PLACEHOLDER.findall(document.frame or "")}
    names = Names(entry.name for entry in document.all(Entry))
    items: list[Item] = []
    for item in document.items:
        if type(item) is Component:
            component = system.components[item.name]
            loads[item.name] = ComponentLoads(system, component, units, log).loads()
            items += [Component(item.name)] if loads[item.name] else []
        elif type(item) is Entry:
            items.append(_fit_entry(item, units, names, in_frame=frame.label(item.name) in placed))
        elif type(item) is Include and item.format == "mpfo" and has_frame(document):
            items.append(item)
        elif type(item) is Include:
            included = Document(items=item.items).all(Entry)
            items += [_fit_entry(entry, units, names, in_frame=False) for entry in included]
    items += units.unused()
    fitted = Document(document.name, tuple(items), document.frame)
    around = document.about.foreign if document.markup == "mpfo" else ()
    meta = Meta(description=document.about.description, foreign=around)
    if is_fragment(fitted):
        fitted.name, meta.description = "", None
    elif not has_frame(fitted):
        name = document.name
        fitted.name = names.claim(name if _ID.fullmatch(name) else identifier(name, "definitions"))
        fitted.frame = None
    fitted.meta, fitted.markup = None if meta == NO_META else meta, "mpfo" if around else ""
    return fitted, WrittenModel(loads, units.new_units, units.model_units, system.constants)


def _fit_entry(entry: Entry, units: UnitIds, names: Names, *, in_frame: bool) -> Entry:
    """Return an entry with units that MPFO can write.

    One that has no placeholder in the frame becomes a load, which needs a unit and a valid id. If
    it has to be renamed, it keeps its symbol.
    """
    value = entry.value if in_frame else _as_quantity(entry.value)
    value = transformed(value, units.in_value)
    if not in_frame and not _ID.fullmatch(entry.name):
        name = names.claim(identifier(entry.name))
        return replace(entry, name=name, value=value, symbol=symbol_of(entry))
    return entry if value is entry.value else replace(entry, value=value)


def _as_quantity(value: Value) -> Value:
    """Give the unit "dimensionless" to a number, array of numbers or range that has no unit."""
    if isinstance(value, Interval):
        ends = _as_quantity(value.lower), _as_quantity(value.upper)
        return value if ends[0] is value.lower else replace(value, lower=ends[0], upper=ends[1])
    if isinstance(value, Quantity) and value.unit is None:
        return replace(value, unit=DIMENSIONLESS)
    numbers = isinstance(value, Array) and kind_of(value) in ("NumberVector", "NumberMatrix")
    is_unitless = numbers or isinstance(value, Number | Complex)
    return Quantity(value, DIMENSIONLESS) if is_unitless else value
