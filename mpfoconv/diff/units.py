"""Compares the definitions of units and dimensions in two documents.

A unit's *meaning* is its `Expansion`: its scale, offset and dimensions in SI. `Both` is a pair with
one thing from each document. A `side` is 0 for the first and 1 for the second. A *spare* unit is
defined but never used.
"""

from collections.abc import Container, Iterator
from typing import NamedTuple

from mpfoconv.diff.report import Both, Report, each, either, paired
from mpfoconv.model import (
    Component,
    Document,
    Entry,
    Expansion,
    Include,
    Member,
    ScaledUnit,
    Unit,
    UnitDefinition,
)
from mpfoconv.model.catalogue import UNITS
from mpfoconv.model.tree import descendants
from mpfoconv.model.unit import Dimensions
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.magnitudes import base_units, unit_of
from mpfoconv.system.references import definitions_in, unit_names_in, units_in
from mpfoconv.system.scope import NamedUnit, Scope
from mpfoconv.system.system import System


def unit_text(unit: Unit, scope: Scope) -> str:
    """Write a unit for a message, with any offset that it has."""
    offsets = [f" with offset {f.offset}" for f in unit.factors if f.offset and f.offset.exact]
    return (format_unit(unit, scope) or "unstated") + "".join(offsets)


class _ScopedUnit(NamedTuple):
    """A unit's definition, with the scope in which its names are looked up."""

    definition: NamedUnit
    scope: Scope

    @property
    def meaning(self) -> Expansion:
        return self.scope.named(self.definition.name)

    def text(self, *, expanded: bool = False) -> str:
        """Write the definition as it stands, or in SI units if `expanded` or if it is of LEMS."""
        if not isinstance(self.definition, UnitDefinition) or expanded:
            return unit_text(unit_of(self.meaning), Scope())
        is_base = self.definition.is_base
        return "a base unit" if is_base else unit_text(self.definition.unit, self.scope)


def _definitions(document: Document, scope: Scope) -> Iterator[tuple[str, _ScopedUnit]]:
    """Yield each definition with its place: "mV", or "membrane.mV" inside a component."""
    for name, definition in scope.definitions.items():
        yield name, _ScopedUnit(definition, scope)
    for component in document.components:
        local_scope = scope.inside(component)
        for definition in component.units:
            yield f"{component.name}.{definition.name}", _ScopedUnit(definition, local_scope)


def compare_unit_definitions(
    report: Report, documents: Both[Document], skipped: Container[str] = ()
) -> None:
    """Report each unit that both documents define with different meanings, then the dimensions.

    Definitions that read alike differ through the units that they use, so they are shown in SI.
    The `skipped` names are compared only where they are used.
    """
    first, second = map(dict, map(_definitions, documents, report.scopes))
    for place, a in first.items():
        if (b := second.get(place)) and place not in skipped and not a.meaning.close_to(b.meaning):
            report.enter(definitions := (a.definition, b.definition))
            alike = a.text() == b.text()
            texts = a.text(expanded=alike), b.text(expanded=alike)
            report.add(place, "unit's definition", texts, definitions)
    _compare_dimensions(report, documents)


def report_spare_units(
    report: Report, side: int, document: Document, others: list[Document]
) -> None:
    """Report the unused units for which `others` have neither the name nor the meaning.

    `others` are the other document as it is and as lowered. A unit that is in use is compared
    where it is used.

    One that repeats a standard unit is not reported.
    """
    theirs = {place for place, _ in _definitions(others[0], report.scopes[1 - side])}
    alone = [pair for pair in _definitions(document, report.scopes[side]) if pair[0] not in theirs]
    # Most documents have no such unit, and the next steps walk both of them whole.
    used = _names_in_use(document) if alone else set()
    spare = [(place, defined) for place, defined in alone if defined.definition.name not in used]
    known: dict[Dimensions, set[Expansion]] = {}
    for other in others if spare else ():
        for meaning in _meanings(other):
            # The power 1 drops an offset.
            variants = meaning, meaning**1, meaning.coherent
            known.setdefault(meaning.dimensions, set()).update(variants)
    for place, defined in spare:
        definition, meaning = defined.definition, defined.meaning
        candidates = known.get(meaning.dimensions, set())
        is_standard = meaning.close_to(Scope().named(definition.name)) and definition.name in UNITS
        if not (is_standard or meaning in candidates or any(map(meaning.close_to, candidates))):
            report.enter((definition, definition))
            report.add_one_sided(side, place, "unit's definition", defined.text(), definition)


def _names_in_use(document: Document) -> set[str]:
    """The units that values, equations or definitions use, and all that an include supplies."""
    supplied = (name for include in document.all(Include) for name in Scope(include.items))
    built_on = (name for unit in definitions_in(document) for name in unit_names_in(unit))
    return {*supplied, *built_on, *unit_names_in(document)}


def _meanings(document: Document) -> Iterator[Expansion]:
    """The meaning of each unit that is defined or used, and of each rate's unit."""
    system = System(document)
    yield from (defined.meaning for _, defined in _definitions(document, system.scope))
    for entry in document.all(Entry):
        yield from map(system.scope.expand, set(units_in(entry)))
    for name, resolved in system.components.items():
        yield from map(resolved.scope.expand, set(units_in(resolved.component)))
        for state, rate in resolved.rates.items():
            yield system.effective_unit((name, state)) / system.effective_unit(
                (name, rate.statement.over)
            )


def _compare_dimensions(report: Report, documents: Both[Document]) -> None:
    """Compare named dimensions, if both documents have any.

    One that only one document defines, and that is in use, is compared where it is used.
    """
    first, second = report.scopes
    if not (first.dimensions and second.dimensions):
        return
    report.enter()
    kinds = (Member, ScaledUnit)
    used = {n.dimension for n in descendants(documents, (Entry, Component)) if isinstance(n, kinds)}
    for a, b in paired(*each(lambda s: s.dimensions.values(), report.scopes), lambda d: d.name):
        x, y = first.dimension(a.name) if a else None, second.dimension(b.name) if b else None
        name = either(a, b).name
        if x != y and ((a and b) or name not in used):
            texts = (format_unit(base_units(meaning)) if meaning else None for meaning in (x, y))
            report.add(name, "dimension", texts, (a, b))
