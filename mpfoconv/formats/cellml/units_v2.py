"""Units restated in what CellML 2.0 can say: one scope, and no offsets."""

from dataclasses import replace
from functools import partial

from mpfoconv.diagnostics import Log
from mpfoconv.formats.cellml.directions import with_variables
from mpfoconv.formats.cellml.unit_pool import (
    UnitPool,
    definitions_in,
    with_definitions_renamed,
    with_standard_names_freed,
    with_units_renamed,
)
from mpfoconv.model import Component, Document, Factor, Number, Unit, UnitDefinition, Variable
from mpfoconv.model.catalogue import RESPELLINGS, expansion
from mpfoconv.model.document import Item
from mpfoconv.model.unit import DIMENSIONLESS, UNSTATED
from mpfoconv.system.system import System, VariableRef
from mpfoconv.system.scope import Scope, is_appendix_fahrenheit
from mpfoconv.transforms.si_equations import components_in_si

# Once no variable has an offset, celsius is left only where it measures a difference.
_STANDARD = {**RESPELLINGS, "celsius": "kelvin"}


def without_offsets(document: Document, log: Log) -> Document:
    """Each variable whose unit has an offset in the coherent SI unit."""
    outer, found = Scope.of(document), False
    for component in document.components:
        scope = outer.inside(component)
        for variable in component.variables:
            if scope.expand(variable.unit).offset:
                message = f"CellML 2.0 has no offsets, so '{variable.name}' is converted to SI"
                log.add("converted-unit", message, variable.line)
                found = True
    return components_in_si(document, lambda meaning: bool(meaning.offset)) if found else document


def with_plain_units(document: Document, log: Log) -> Document:
    """A document in 1.0's units, none of whose variables has an offset, in those of 2.0."""
    document = _in_one_scope(with_standard_names_freed(document))
    scope = Scope.of(document)
    shifted = {name: f"{name}_difference" for name in scope if scope.named(name).offset}
    items = (_definition(i) if type(i) is UnitDefinition else i for i in document.items)
    document = with_definitions_renamed(replace(document, items=tuple(items)), shifted)
    document = with_units_renamed(document, lambda name: _STANDARD.get(name, name))
    return with_variables(document, partial(_variable, System(document), log))


def _in_one_scope(document: Document) -> Document:
    """The units of components among the model's, and the first of two with one name."""
    pool = UnitPool(Scope.of(document), (unit.name for unit in definitions_in(document)))
    items: list[Item] = []
    for item in document.items:
        if type(item) is Component and item.units:
            adopt = partial(pool.adopt, pool.scope.inside(item))
            for unit in item.units:
                adopt(unit.name)
            rest = tuple(part for part in item.items if type(part) is not UnitDefinition)
            items += [*pool.added, with_units_renamed(replace(item, items=rest), adopt)]
            pool.added = []
        elif type(item) is not UnitDefinition or pool.scope.definitions[item.name] is item:
            items.append(item)
    return replace(document, items=tuple(items))


def _definition(definition: UnitDefinition) -> UnitDefinition:
    """A definition without rows is a base unit, which is how an undefined one counts too."""
    if definition.is_base:
        return replace(definition, unit=UNSTATED, base=True, undefined=False)
    factors = definition.unit.factors
    if len(factors) == 1 and is_appendix_fahrenheit(factors[0]):
        degree = Number.of(expansion("fahrenheit").scale.value)
        factors = (replace(factors[0], multiplier=degree),)
    return replace(definition, unit=Unit(tuple(map(_factor, factors))), base=None)


def _factor(factor: Factor) -> Factor:
    exponent, multiplier = (n and unsigned(n) for n in (factor.exponent, factor.multiplier))
    return replace(factor, exponent=exponent, multiplier=multiplier, offset=None)


def unsigned(number: Number) -> Number:
    """libCellML refuses a leading plus sign."""
    return number.respelled(number.text[1:]) if number.text[0] == "+" else number


def _variable(system: System, log: Log, place: VariableRef, variable: Variable) -> Variable:
    unit = variable.unit
    if place in system.sources and system.effective(place) != system.declared(place):
        source = system.sources[place]
        unit = system.variable(source).unit
        message = (
            f"'{place[1]}' of '{place[0]}' has another dimension than '{source[1]}' of "
            f"'{source[0]}', which CellML 2.0 forbids, so it gets that variable's units"
        )
        log.add("inconvertible-connection", message, variable.line, about=".".join(place))
    unit = unit if unit.factors else DIMENSIONLESS
    return variable if unit is variable.unit else replace(variable, unit=unit)
