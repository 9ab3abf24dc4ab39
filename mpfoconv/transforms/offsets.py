"""Converts to SI the units whose offset a format cannot hold."""

from mpfoconv.diagnostics import Log
from mpfoconv.model import Document, Entry, Expansion, ScaledUnit, Unit
from mpfoconv.system.references import definitions_in, units_in
from mpfoconv.system.system import System
from mpfoconv.transforms.target import Target


def without_offsets(system: System, target: Target, log: Log) -> System:
    """Convert each variable and value whose unit has an offset that `target` cannot hold."""
    in_variables, in_values = target.holds_offset, target.holds_value_offset
    if in_variables is None or not may_have_offsets(system.document):
        return system
    # Few models have offsets, so the others are spared the time that these imports take.
    from mpfoconv.transforms.si_equations import components_in_si
    from mpfoconv.transforms.si_values import values_in_si

    computes = target.computes_in_si and any(match.defines for match in system.matches())

    def must_convert(unit: Expansion) -> bool:
        return bool(unit.offset) and (computes or not in_variables(unit))

    changed = [
        variable for ref, variable in system.variables() if must_convert(system.declared_unit(ref))
    ]
    # A format that computes in SI converts every unit, so there is nothing to report.
    for variable in () if target.computes_in_si else changed:
        message = f"{target.name} lacks the offset of '{variable.name}', which is converted to SI"
        log.add("converted-unit", message, variable.line)
    document = components_in_si(system, must_convert) if changed else system.document
    if in_values is not None:
        document = values_in_si(document, log, lambda u: bool(u.offset) and not in_values(u))
    return system.with_document(document)


def may_have_offsets(document: Document) -> bool:
    """Whether any unit might have an offset. This is quicker than expanding every unit."""
    units = [definition.unit for definition in definitions_in(document)]
    units += (
        variable.unit for component in document.components for variable in component.variables
    )
    units += (unit for entry in document.all(Entry) for unit in units_in(entry.value))
    return any(map(_may_have_offset, units)) or any(u.offset for u in document.all(ScaledUnit))


def _may_have_offset(unit: Unit) -> bool:
    return any(
        factor.offset
        or factor.unit in ("celsius", "fahrenheit")
        or (type(factor.unit) is Unit and _may_have_offset(factor.unit))
        for factor in unit.factors
    )
