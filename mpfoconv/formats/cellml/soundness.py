"""Makes the few checks that conversion needs: that names resolve and units have one meaning."""

from dataclasses import replace

from mpfoconv.diagnostics import Log, suggestion
from mpfoconv.formats.cellml.elements import ElementReader
from mpfoconv.model import Document, UnitDefinition
from mpfoconv.model.catalogue import CELLML_UNITS
from mpfoconv.model.unit import UNSTATED
from mpfoconv.system.connections import check_connections
from mpfoconv.system.scope import Scope, check_cycles, is_appendix_fahrenheit


def with_references_checked(document: Document, reader: ElementReader, log: Log) -> Document:
    """Check a document, and add a stand-in for each undefined unit.

    A connection to something that does not exist is an error.

    A stand-in is an empty definition that is marked `undefined`. The `reader` knows which units
    each component used, and on which line.
    """
    scope = Scope.of(document)
    _check_definitions(document.all(UnitDefinition), scope, log)
    seen: set[str] = set()
    scopes = {"": scope}
    for component in document.components:
        if component.name in seen:
            message = f"there are two components '{component.name}'; connections reach the first"
            log.add("duplicate-name", message, component.line)
        seen.add(component.name)
        local_scope = scope.inside(component)
        if local_scope is not scope:
            scopes[component.name] = local_scope
            _check_definitions(component.units, local_scope, log)
    check_connections(document)
    known = CELLML_UNITS.union(scope.definitions)
    undefined: dict[str, UnitDefinition] = {}
    for owner, used in reader.used_units.items():
        for name, line in used.items():
            if name not in known and name not in scopes.get(owner, scope):
                remedy = suggestion(name, [*scope, *CELLML_UNITS])
                log.add("undefined-unit", f"the unit '{name}' is not defined", line, remedy)
                stand_in = UnitDefinition(name, UNSTATED, undefined=True, line=line)
                undefined.setdefault(name, stand_in)
    return (
        replace(document, items=(*document.items, *undefined.values())) if undefined else document
    )


def _check_definitions(definitions: list[UnitDefinition], scope: Scope, log: Log) -> None:
    """Report units that are defined twice or left empty, and offsets that tools disagree on.

    The appendix of CellML 1.0 defines Fahrenheit with numbers that its own formula does not bear
    out, so that definition is recognised and given its intended meaning.
    """
    check_cycles(scope)
    for definition in definitions:
        name, factors = definition.name, definition.unit.factors
        first = scope.definitions[name]
        if first is not definition and getattr(first, "unit", None) != definition.unit:
            message = f"the unit '{name}' is defined twice; the first definition is used"
            log.add("duplicate-name", message, definition.line)
        if not factors and not definition.base:
            message = f"the unit '{name}' is declared but not defined"
            log.add("undefined-unit", message, definition.line)
        for factor in factors:
            if factor.offset is None or not factor.offset.exact:
                continue
            if len(factors) > 1 or factor.power != 1:
                message = f"the offset in the compound unit '{name}' is ignored"
            elif is_appendix_fahrenheit(factor):
                message = f"'{name}' is the specification's own example, and is read as Fahrenheit"
            elif factor.prefix or (factor.multiplier and factor.multiplier.exact != 1):
                message = f"'{name}' has an offset and a factor, which tools combine differently"
            else:
                continue
            log.add("offset-unit", message, factor.line)
