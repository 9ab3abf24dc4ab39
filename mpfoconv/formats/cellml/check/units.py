"""Checks unit definitions (section 5.4 of CellML 1.0, and sections 2.5 and 2.6 of 2.0)."""

from collections import ChainMap
from collections.abc import MutableMapping

from mpfoconv.formats.cellml.check import rules
from mpfoconv.formats.cellml.check.findings import REAL, Findings, cycles
from mpfoconv.model.catalogue import CELLML_UNITS
from mpfoconv.syntax.xml import Element
from mpfoconv.system.scope import cycle_error

# The names of the units that a scope may use. They are keys, which keep their order.
VisibleUnits = MutableMapping[str, None]

STANDARD: VisibleUnits = dict.fromkeys(sorted(CELLML_UNITS))
STANDARD_2_0: VisibleUnits = dict.fromkeys(sorted(CELLML_UNITS - {"celsius", "liter", "meter"}))
# Completes the message "'x' is not ...".
A_UNIT = "a standard unit or one defined here"


def check_units(owner: Element, outer: VisibleUnits, findings: Findings) -> VisibleUnits:
    """Check the definitions of a model or component, and give the units visible inside it.

    `outer` has the units of the enclosing scope. Of a definition inside an <import>, only the name
    is checked here.
    """
    definitions = findings.declared(owner, "units")
    own = findings.by_name(definitions, rules.UNITS_UNIQUE, "unit")
    visible = ChainMap(dict.fromkeys(own), outer) if own else outer
    for definition in definitions:
        name = definition.get("name")
        if name in (STANDARD_2_0 if findings.is_version_2 else STANDARD):
            message, remedy = f"'{name}' is a standard unit", "remove or rename the definition"
            findings.error("duplicate-name", definition, rules.UNITS_STANDARD, message, remedy)
        if definition.getparent() is not owner:
            continue
        for factor in findings.children(definition, "unit"):
            ref = factor.get("units")
            findings.check_name(
                "undefined-unit", factor, rules.UNIT_REFERENCE, ref, visible, A_UNIT
            )
        if not findings.is_version_2:
            _check_base_and_offsets(definition, findings)
    uses = {
        name: [(child.get("units", ""), child) for child in findings.children(definition, "unit")]
        for name, definition in own.items()
    }
    for names, factor in cycles(uses):
        message = cycle_error(names, 0).diagnostic.message
        findings.error("cyclic-definition", factor, rules.UNIT_CYCLE, message)
    return visible


def _check_base_and_offsets(definition: Element, findings: Findings) -> None:
    """Check that only a base unit is empty, and that an offset is on a lone factor of power 1."""
    name, factors = definition.get("name", ""), findings.children(definition, "unit")
    is_base = definition.get("base_units") == "yes"
    if is_base and factors:
        message, remedy = f"the base unit '{name}' holds a <unit>", "remove that, or base_units"
        findings.error("unexpected-content", definition, "5.4.1.1", message, remedy)
    elif not is_base and not factors:
        message, remedy = f"the unit '{name}' is empty", 'add a <unit>, or base_units="yes"'
        findings.error("bad-structure", definition, "5.4.1.1", message, remedy)
    for factor in factors:
        if _differs(factor, "offset", 0) and (len(factors) > 1 or _differs(factor, "exponent", 1)):
            beside = "other <unit> elements" if len(factors) > 1 else "an exponent"
            message = f"'{name}' has an offset beside {beside}"
            remedy = "keep the offset in a definition of its own"
            findings.error("bad-unit", factor, "5.4.2.7", message, remedy)


def _differs(factor: Element, attribute: str, default: int) -> bool:
    """Whether an attribute holds a valid number other than its default."""
    text = factor.get(attribute, "")
    return bool(REAL.fullmatch(text)) and float(text) != default
