"""Units restated in what CellML 2.0 can say: one scope, and no offsets."""

from dataclasses import replace
from functools import partial

from mpfoconv.formats.cellml.unit_pool import (
    UnitPool,
    with_definitions_renamed,
    with_standard_names_freed,
    with_units_renamed,
)
from mpfoconv.model import Component, Document, Factor, Number, Unit, UnitDefinition, Variable
from mpfoconv.model.catalogue import RESPELLINGS, expansion
from mpfoconv.model.document import Item
from mpfoconv.model.network import ComponentItem
from mpfoconv.model.unit import DIMENSIONLESS, UNSTATED
from mpfoconv.system.references import definitions_in
from mpfoconv.system.scope import Scope, is_appendix_fahrenheit
from mpfoconv.system.system import System

# Once no variable has an offset, celsius is left only where it measures a difference.
_STANDARD = {**RESPELLINGS, "celsius": "kelvin"}


def with_plain_units(document: Document) -> Document:
    """A document in 1.0's units, none of whose variables has an offset, in those of 2.0."""
    document = _in_one_scope(with_standard_names_freed(document))
    scope = Scope.of(document)
    shifted = {name: f"{name}_difference" for name in scope if scope.named(name).offset}
    items = (_definition(i) if type(i) is UnitDefinition else i for i in document.items)
    document = with_definitions_renamed(replace(document, items=tuple(items)), shifted)
    document = with_units_renamed(document, lambda name: _STANDARD.get(name, name))
    system = System(document)
    return system.rewritten(partial(_with_unit, system)).document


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
            items += [*pool.take_added(), with_units_renamed(replace(item, items=rest), adopt)]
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


def _with_unit(system: System, component: Component, item: ComponentItem) -> list[ComponentItem]:
    """Each variable needs units, and they have to fit those of the variable that it is fed from."""
    if type(item) is not Variable:
        return [item]
    ref = component.name, item.name
    fits = ref not in system.sources or system.effective(ref) == system.declared(ref)
    unit = item.unit if fits else system.variable(system.sources[ref]).unit
    unit = unit if unit.factors else DIMENSIONLESS
    return [item if unit is item.unit else replace(item, unit=unit)]
