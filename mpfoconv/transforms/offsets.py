"""Converts to SI the units whose offset a format cannot hold.

A unit has an offset if its zero is not that of SI, as with celsius. An `Expansion` is a unit's
meaning: its scale, dimensions and offset. A value is a named quantity, table or function outside
the components.
"""

from mpfoconv.diagnostics import Log
from mpfoconv.model import Expansion
from mpfoconv.system.system import System
from mpfoconv.transforms.target import Target


def without_offsets(system: System, target: Target, log: Log) -> System:
    """Convert each variable and value whose unit has an offset that `target` cannot hold.

    A target whose equations compute in SI can keep no offset on a variable once the model has an
    explicit equation. A test of None in the target allows every offset.
    """
    variable_may_keep, value_may_keep = target.holds_offset, target.holds_value_offset
    if variable_may_keep is None or not system.may_have_offsets:
        return system
    # Few models have offsets, so the others are spared the time that these imports take.
    from mpfoconv.transforms.si_equations import components_in_si
    from mpfoconv.transforms.si_values import values_in_si

    has_si_equations = target.computes_in_si and any(match.defines for match in system.matches())

    def must_convert(unit: Expansion) -> bool:
        return bool(unit.offset) and (has_si_equations or not variable_may_keep(unit))

    changed = [
        variable for ref, variable in system.variables() if must_convert(system.declared_unit(ref))
    ]
    # A format that computes in SI converts every unit, so there is nothing to report.
    for variable in () if target.computes_in_si else changed:
        message = f"{target.name} lacks the offset of '{variable.name}', which is converted to SI"
        log.add("converted-unit", message, variable.line)
    document = components_in_si(system, must_convert) if changed else system.document
    if value_may_keep is not None:
        document = values_in_si(document, log, lambda u: bool(u.offset) and not value_may_keep(u))
    return system.with_document(document)
