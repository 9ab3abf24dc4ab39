"""The definitions of units and dimensions in two documents."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from mpfoconv.analysis.magnitudes import base_units, unit_of
from mpfoconv.analysis.references import is_plain_numbers
from mpfoconv.analysis.scope import Definition, Scope
from mpfoconv.meaning.report import Both, Report
from mpfoconv.model import Document, Expansion, Include, Unit, UnitDefinition, catalogue
from mpfoconv.model.tree import map_children
from mpfoconv.syntax.unit_text import format_unit


def unit_text(unit: Unit, scope: Scope) -> str:
    offsets = [f" with offset {f.offset}" for f in unit.factors if f.offset and f.offset.exact]
    return (format_unit(unit, scope) or "unstated") + "".join(offsets)


class _Defined(NamedTuple):
    definition: Definition
    scope: Scope

    @property
    def meaning(self) -> Expansion:
        return self.scope.named(self.definition.name)

    def text(self, expanded: bool = False) -> str:
        if not isinstance(self.definition, UnitDefinition) or expanded:
            return unit_text(unit_of(self.meaning), Scope())
        base = self.definition.is_base
        return "a base unit" if base else unit_text(self.definition.unit, self.scope)


def _definitions(document: Document, scope: Scope) -> Iterator[tuple[str, _Defined]]:
    for name, definition in scope.definitions.items():
        yield name, _Defined(definition, scope)
    for component in document.components:
        inner = scope.inside(component)
        for definition in component.units:
            yield f"{component.name}.{definition.name}", _Defined(definition, inner)


def compare_units(report: Report, documents: Both[Document]) -> None:
    """A name that both define must mean the same. One that only one defines counts where nothing
    uses it and the other has no such unit, for a unit in use is compared where it is used."""
    first, second = both = [dict(x) for x in map(_definitions, documents, report.scopes)]
    for place, a in first.items():
        if (b := second.get(place)) and not a.meaning.close_to(b.meaning):
            report.enter(definitions := (a.definition, b.definition))
            alike = a.text() == b.text()
            report.add(place, "unit's definition", (a.text(alike), b.text(alike)), definitions)
    for side, (mine, theirs) in enumerate((both, both[::-1])):
        alone = {place: defined for place, defined in mine.items() if place not in theirs}
        for place, defined in _unmatched(alone, documents[side], list(theirs.values())):
            report.enter((defined.definition,) * 2)
            report.add_one_sided(
                side, place, "unit's definition", defined.text(), defined.definition
            )
    _compare_dimensions(report)


def _unmatched(
    alone: dict[str, _Defined], document: Document, others: list[_Defined]
) -> Iterator[tuple[str, _Defined]]:
    if not alone:
        return
    used = _names_in_use(document)
    known: dict[object, set[Expansion]] = {}
    for meaning in (other.meaning for other in others):
        known.setdefault(meaning.dimensions, set()).add(meaning)
    for place, defined in alone.items():
        name, meaning = defined.definition.name, defined.meaning
        standard = name in catalogue.UNITS and catalogue.expansion(name).close_to(meaning)
        candidates = known.get(meaning.dimensions, set())
        if not (name in used or standard or meaning in candidates):
            if not any(map(meaning.close_to, candidates)):
                yield place, defined


def _names_in_use(document: Document) -> set[str]:
    """Those in values, equations and other definitions, and all that a library supplies."""
    used: set[str] = set()

    def visit(node: Any) -> Any:
        if type(node) is Unit:
            used.update(node.names())
        elif not is_plain_numbers(node):
            if type(node) is Include:
                used.update(Scope(node.items))
            map_children(node, visit)
        return node

    map_children(document, visit)
    return used


def _compare_dimensions(report: Report) -> None:
    first, second = report.scopes
    for name, a in first.dimensions.items():
        meanings = first.dimension(name), second.dimension(name)
        if (b := second.dimensions.get(name)) and meanings[0] != meanings[1]:
            report.enter((a, b))
            texts = (format_unit(base_units(meaning)) for meaning in meanings)
            report.add(name, "dimension", texts, (a, b))
