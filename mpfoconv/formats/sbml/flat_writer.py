"""Writes a model from another format as SBML level 3, with the annotations that complete it."""

from mpfoconv.annotations.addresses import addressed
from mpfoconv.annotations.comments import Annotation, with_comments
from mpfoconv.annotations.elements import annotations_element
from mpfoconv.annotations.output import annotated
from mpfoconv.annotations.paths import key_of
from mpfoconv.context import Context
from mpfoconv.formats.sbml.digits import record_digits
from mpfoconv.formats.sbml.emitter import Emitter
from mpfoconv.formats.sbml.flatten import Flattener
from mpfoconv.formats.sbml.maths import COMMON_OPERATORS
from mpfoconv.formats.sbml.schema import L3V1, L3V2, SID
from mpfoconv.formats.sbml.target import TARGET
from mpfoconv.formats.sbml.unflatten import unflattened
from mpfoconv.formats.sbml.unit_names import UnitNamer
from mpfoconv.formats.sbml.units import factor_of_row, row_of_factor
from mpfoconv.model import Document, Foreign, Meta, Unit, UnitDefinition
from mpfoconv.model.names import Names, identifier
from mpfoconv.syntax.xmlout import STEP
from mpfoconv.transforms.fitting import fit_to_target


def flattened_text(document: Document, context: Context) -> str:
    """Flatten a document, and record how it differs from `base`, which the hints alone rebuild.

    `addressed` numbers the original's nodes so that they can be traced, and `lowered` is the
    original as components.
    """
    log, document = context.log, addressed(document)
    system, lowered = fit_to_target(document, TARGET, log)
    units = UnitNamer(system.scope, L3V1, log)
    flattener = Flattener(system, units, log)
    network = flattener.network("")
    name = document.name or next(iter(system.components), "model")
    taken = Names(getattr(item, "name", None) or "" for item in network.items)
    network.name = taken.claim(name if SID.fullmatch(name) else identifier(name))
    network.meta = Meta(description=document.about.description)
    definitions = list(map(_without_markup, units.table.definitions.values()))
    hints = list(flattener.hints.values())
    if flattener.has_long_numbers:
        record_digits(network, hints)
    base = unflattened(Document(network.name, (*definitions, network)), hints)
    notes = annotated(Document(), original=document, base=base, lowered=lowered, context=context)
    if not context.options.plain:
        first = with_comments(Document(), (Annotation(hint.as_json()) for hint in hints), key_of)
        if comments := [item.text for item in (*first.all(Foreign), *notes.all(Foreign))]:
            pad = STEP * 2
            inner = annotations_element(comments, pad + STEP)
            network.meta.foreign = ((0, f"<annotation>\n{pad}{STEP}{inner}\n{pad}</annotation>"),)
    is_common = flattener.operators <= COMMON_OPERATORS
    return Emitter(network, definitions, L3V1 if is_common else L3V2).text()


def _without_markup(definition: UnitDefinition) -> UnitDefinition:
    """Return a definition as it will be read, without markup, which is another format's."""
    rows = (row_of_factor(factor, L3V1) for factor in definition.unit.factors)
    return UnitDefinition(definition.name, Unit(tuple(factor_of_row(r, None, 0) for r in rows)))
