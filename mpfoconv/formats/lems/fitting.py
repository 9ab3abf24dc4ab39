"""Any document restated in what LEMS can say, with the annotations that complete it."""

import re
from dataclasses import replace
from typing import Any

from mpfoconv.annotations.addresses import with_addresses
from mpfoconv.annotations.comments import Note, with_comments
from mpfoconv.annotations.output import annotated
from mpfoconv.annotations.places import key_of
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.lems import simulation
from mpfoconv.formats.lems.emitter import is_native
from mpfoconv.formats.lems.flatten import TypeBuilder
from mpfoconv.formats.lems.target import TARGET
from mpfoconv.formats.lems.unflatten import harness_checksum, unflattened
from mpfoconv.formats.lems.units import LemsUnits
from mpfoconv.model import (
    Assertion,
    ComponentType,
    Dimension,
    Document,
    Foreign,
    Include,
    Instance,
    Member,
    Meta,
    ScaledUnit,
)
from mpfoconv.model.document import Item
from mpfoconv.model.meta import NO_META
from mpfoconv.model.names import Names, identifier
from mpfoconv.system.inheritance import Types
from mpfoconv.system.scope import Scope
from mpfoconv.transforms.fitting import fit_to_target

_SCHEMA_ORDER = (
    Foreign,
    Include,
    Dimension,
    ScaledUnit,
    Assertion,
    Member,
    ComponentType,
    Instance,
)


def annotated_native(document: Document, context: Context) -> Document:
    log, options = context.log, context.options
    # Comments that describe a model's components would describe nothing here.
    own = [
        item
        for item in document.items
        if is_native(item) and getattr(item, "format", "lems") == "lems"
    ]
    kept = Document(items=tuple(own))
    document = with_addresses(document)
    others = tuple(item for item in document.items if not is_native(item))
    definitions: list[Item] = [*kept.all(Dimension), *kept.all(ScaledUnit)]
    system, lowered = fit_to_target(replace(document, items=(*definitions, *others)), TARGET, log)
    units = LemsUnits(Scope.of(kept), system, log)
    run = (options.simulate, options.step) if options.simulate else document.run
    flattener = TypeBuilder(system, units, log, simulated=bool(run))
    names = Names([*simulation.TYPE_NAMES, *(kind.name for kind in kept.all(ComponentType))])
    first = next((component.name for component in lowered.components), "model")
    name = identifier(document.name or first)
    type_name = names.claim(f"{name}_type" if name in ("Component", "Lems") else name)
    ids = Names([simulation.RUN, *(str(instance.name) for instance in kept.all(Instance))])
    model = flattener.items(type_name, ids.claim(f"{type_name}_1"))
    harness = _harness(Document(items=(*model, *own)), run, name, units, context) if run else []
    items = [*own, *units.dimensions, *units.table.definitions.values(), *model, *harness]
    if harness:
        items.insert(0, simulation.TARGET)
    if len(items) > len(own):
        items.sort(key=lambda item: _SCHEMA_ORDER.index(type(item)))
    extras = document.about if document.markup == "lems" else NO_META
    meta = Meta(
        description=document.about.description, attributes=extras.attributes, foreign=extras.foreign
    )
    native = Document(
        "",
        tuple(items),
        markup=document.markup if extras is not NO_META else "",
        meta=None if meta == NO_META else meta,
    )
    if not others and not document.name:
        return native
    hints = flattener.hints
    if hints and harness:
        hints[0]["flattened"]["harness"] = harness_checksum(harness)
    return _with_annotations(native, hints, document, lowered, context)


def _harness(
    model: Document, run: tuple[str, str | None], name: str, units: LemsUnits, context: Context
) -> list[Item]:
    """Records the states of the first instance that has any; without states, what is exposed."""
    types = Types(model)
    if any(taken in types.by_name for taken in simulation.TYPE_NAMES):
        raise ConversionError(
            "usage", "the document has its own simulation types", 0, "leave out --simulate"
        )
    for instance in (item for item in model.items if type(item) is Instance and item.name):
        variables = types.declarations(types.type_of(instance) or "").variables.values()
        exposed = [(m.role, exposure) for m in variables if (exposure := m.attribute("exposure"))]
        quantities = [exposure for role, exposure in exposed if role == "state"] or [
            e for _, e in exposed
        ]
        if quantities:
            stem = (
                re.sub(r"(?i)(\.lems)?(\.[^.]*)?$", "", context.output.name)
                if context.output
                else name
            )
            return simulation.harness(str(instance.name), quantities, f"{stem}.dat", run, units)
    context.log.add(
        "missing-value",
        "nothing changes with time, so no simulation is added",
        0,
        "leave out --simulate",
    )
    return []


def _with_annotations(
    native: Document,
    hints: list[dict[str, Any]],
    original: Document,
    lowered: Document,
    context: Context,
) -> Document:
    base = unflattened(native, hints)
    result = annotated(native, original=original, base=base, lowered=lowered, context=context)
    if context.options.plain or not hints:
        return result
    name = hints[0]["flattened"].get("type")
    anchor = f"componenttype:{name}" if name else ""
    return with_comments(result, [Note(hint, anchor) for hint in hints], key_of)
