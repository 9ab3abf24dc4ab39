"""Fits units to CellML 2.0, which has one scope for them and no offsets.

A variable's source is the connected variable that gives it its value.
"""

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
_STANDARD_NAMES = {**RESPELLINGS, "celsius": "kelvin"}


def with_units_v2(document: Document) -> Document:
    """Rewrite the units of 1.0 as those of 2.0. No variable may have an offset any more.

    A unit that had an offset can then only measure a difference, so it is renamed `..._difference`.
    """
    document = _in_one_scope(with_standard_names_freed(document))
    scope = Scope.of(document)
    with_offset = {name: f"{name}_difference" for name in scope if scope.named(name).offset}
    items = (_fitted_definition(i) if type(i) is UnitDefinition else i for i in document.items)
    document = with_definitions_renamed(replace(document, items=tuple(items)), with_offset)
    document = with_units_renamed(document, lambda name: _STANDARD_NAMES.get(name, name))
    system = System(document)
    if not system.has_mixed_connections and all(v.unit.factors for _, v in system.variables()):
        return document
    return system.rewritten(partial(_with_unit, system)).document


def _in_one_scope(document: Document) -> Document:
    """Move the units of components into the model. Of two with one name there, keep the first."""
    pool = UnitPool(Scope.of(document), (unit.name for unit in definitions_in(document)))
    items: list[Item] = []
    for item in document.items:
        if type(item) is Component and item.units:
            adopt = partial(pool.adopt, pool.scope.inside(item))
            for unit in item.units:
                adopt(unit.name)
            rest = tuple(child for child in item.items if type(child) is not UnitDefinition)
            items += [*pool.take_added(), with_units_renamed(replace(item, items=rest), adopt)]
        elif type(item) is not UnitDefinition or pool.scope.definitions[item.name] is item:
            items.append(item)
    return replace(document, items=tuple(items))


def _fitted_definition(definition: UnitDefinition) -> UnitDefinition:
    """Rewrite a definition without offsets. An empty or undefined unit becomes a base unit.

    The Fahrenheit of CellML 1.0's appendix gets the true size of that degree as its multiplier.
    """
    if definition.is_base:
        return replace(definition, unit=UNSTATED, base=True, undefined=False)
    factors = definition.unit.factors
    if len(factors) == 1 and is_appendix_fahrenheit(factors[0]):
        degree = Number.of(expansion("fahrenheit").scale.value)
        factors = (replace(factors[0], multiplier=degree),)
    unit = Unit(tuple(map(_fitted_factor, factors)))
    if definition.base is None and unit == definition.unit:
        return definition
    return UnitDefinition(definition.name, unit, meta=definition.meta, line=definition.line)


def _fitted_factor(factor: Factor) -> Factor:
    exponent = factor.exponent and without_plus_sign(factor.exponent)
    multiplier = factor.multiplier and without_plus_sign(factor.multiplier)
    if exponent is factor.exponent and multiplier is factor.multiplier and not factor.offset:
        return factor
    return Factor(factor.unit, factor.prefix, exponent, multiplier, meta=factor.meta)


def without_plus_sign(number: Number) -> Number:
    """Drop a leading plus sign, which libCellML refuses."""
    return number.respelled(number.text[1:]) if number.text[0] == "+" else number


def _with_unit(system: System, component: Component, item: ComponentItem) -> list[ComponentItem]:
    """Make sure that a variable has units, of the same dimension as those of its source.

    A variable of another dimension than its source gets the source's unit, because the number
    passes unconverted. One without units becomes dimensionless.
    """
    if type(item) is not Variable:
        return [item]
    ref = component.name, item.name
    unit = system.variable(system.sources[ref]).unit if system.is_mixed(ref) else item.unit
    unit = unit if unit.factors else DIMENSIONLESS
    return [item if unit is item.unit else replace(item, unit=unit)]
