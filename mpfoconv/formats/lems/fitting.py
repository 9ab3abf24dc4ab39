"""This module rewrites any document in what LEMS can say, with annotations for the rest.

*Flattening* merges all components into one LEMS type with one instance. *Annotations* are XML
comments from which the reader restores the original; *hints* are those that undo the flattening,
and `--plain` omits them all. The *harness* is the types and instances that run a simulation.
"""

import re
from dataclasses import replace

from mpfoconv.annotations.addresses import addressed
from mpfoconv.annotations.comments import Annotation, with_comments
from mpfoconv.annotations.output import annotated
from mpfoconv.annotations.paths import key_of
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.lems import simulation
from mpfoconv.formats.lems.emitter import SCHEMA_ORDER, is_lems_item
from mpfoconv.formats.lems.flatten import TypeBuilder
from mpfoconv.formats.lems.target import TARGET
from mpfoconv.formats.lems.unflatten import harness_checksum, unflattened
from mpfoconv.formats.lems.units import LemsUnits
from mpfoconv.model import (
    ComponentType,
    Dimension,
    Document,
    Instance,
    Meta,
    ScaledUnit,
)
from mpfoconv.model.document import Item
from mpfoconv.model.meta import NO_META
from mpfoconv.model.names import Names, identifier
from mpfoconv.system.inheritance import Types
from mpfoconv.system.scope import Scope
from mpfoconv.transforms.fitting import fit_to_target


def fitted_to_lems(document: Document, context: Context) -> Document:
    """Return the document's own LEMS items, and all its other content flattened into one type.

    A simulation may need the document's own types flattened too.

    The annotations record how the original differs from `base`, which is what the reader will
    rebuild from the hints alone. `addressed` numbers the original's nodes so that they can be
    traced, and `lowered` is the original with its values turned into components.
    """
    log, options = context.log, context.options
    # Another format's comments describe its components, which the flattening removes.
    own = [i for i in document.items if is_lems_item(i) and getattr(i, "format", "lems") == "lems"]
    keeps_types = not options.simulate or simulation.can_run_as_written(document)
    own = own if keeps_types else []
    kept = Document(items=tuple(own))
    document = addressed(document)
    others = tuple(item for item in document.items if not (keeps_types and is_lems_item(item)))
    definitions: list[Item] = [*kept.all(Dimension), *kept.all(ScaledUnit)]
    target = TARGET._replace(holds_types=keeps_types)
    system, lowered = fit_to_target(replace(document, items=(*definitions, *others)), target, log)
    units = LemsUnits(Scope.of(kept), system, log)
    run = (options.simulate, options.step) if options.simulate else document.run
    builder = TypeBuilder(system, units, log, simulated=bool(run))
    names = Names([*simulation.TYPE_NAMES, *(kind.name for kind in kept.all(ComponentType))])
    first = next((component.name for component in lowered.components), "model")
    name = identifier(document.name or first)
    # LEMS itself uses the first two names, and jNeuroML takes the others for NeuroML's types.
    is_taken = name in ("Component", "Lems", "cell", "network")
    type_name = names.claim(f"{name}_type" if is_taken else name)
    ids = Names([simulation.INSTANCE_NAME, *(str(i.name) for i in kept.all(Instance))])
    model = builder.items(type_name, ids.claim(f"{type_name}_1"))
    harness = _harness(Document(items=(*model, *own)), run, name, units, context) if run else []
    definitions = [*units.scope.dimensions.values(), *units.table.definitions.values()]
    items = [*own, *definitions, *model, *harness]
    if harness:
        items.insert(0, simulation.TARGET_ELEMENT)
    if len(items) > len(own):
        # A document that gains nothing keeps its own order.
        items.sort(key=lambda item: SCHEMA_ORDER.index(type(item)))
    # Unknown attributes and comments of the root are kept only if they came from LEMS.
    root_meta = document.meta if document.markup == "lems" else None
    meta = Meta(description=document.about.description)
    if root_meta:
        meta = replace(meta, attributes=root_meta.attributes, foreign=root_meta.foreign)
    markup = "lems" if root_meta else ""
    fitted = Document("", tuple(items), markup=markup, meta=None if meta == NO_META else meta)
    if not others and not document.name:
        # Nothing was flattened, and there is no name to keep, so no annotation is needed.
        return fitted
    hints = builder.hints
    if hints and harness:
        hints[0]["flattened"]["harness"] = harness_checksum(harness)
    base = unflattened(fitted, hints)
    result = annotated(fitted, original=document, base=base, lowered=lowered, context=context)
    if options.plain or not hints:
        return result
    anchor = f"componenttype:{type_name}" if "type" in hints[0]["flattened"] else ""
    return with_comments(result, [Annotation(hint, anchor) for hint in hints], key_of)


def _harness(
    model: Document, run: tuple[str, str | None], name: str, units: LemsUnits, context: Context
) -> list[Item]:
    """Return the harness for the first instance that exposes anything.

    It records the exposed states, or if there are none, everything that is exposed. `run` is its
    length and step. The data file is named after the output (`cell.lems.xml` gives `cell.dat`), or
    else after `name`.
    """
    types, remedy = Types(model), "leave out --simulate"
    if any(taken in types.by_name for taken in simulation.TYPE_NAMES):
        raise ConversionError("usage", "the document has its own simulation types", 0, remedy)
    if context.output:
        name = re.sub(r"(?i)(\.lems)?(\.[^.]*)?$", "", context.output.name)
    for instance in (item for item in model.items if type(item) is Instance and item.name):
        variables = types.declarations(types.type_of(instance) or "").variables.values()
        exposed = [member for member in variables if member.attribute("exposure")]
        if recorded := [member for member in exposed if member.role == "state"] or exposed:
            quantities = [str(member.attribute("exposure")) for member in recorded]
            return simulation.harness(str(instance.name), quantities, f"{name}.dat", run, units)
    message = "nothing changes with time, so no simulation is added"
    context.log.add("missing-value", message, 0, remedy)
    return []
