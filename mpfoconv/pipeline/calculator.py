"""Converts single values and evaluates functions, for the library's callers.

A `Template` is a formula, whose arguments and parameters are its slots. A `Function` is a template
with bindings, which give values to parameters. A `Scope` holds a document's named units, and
expanding a unit reduces it to base units.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial

from mpfoconv.checks.equations import EquationCheck
from mpfoconv.checks.wording import UnitWording
from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.model import (
    Array,
    Document,
    Entry,
    Function,
    Interval,
    Number,
    Quantity,
    Sparse,
    Template,
    Unit,
    Value,
)
from mpfoconv.model.names import identifier
from mpfoconv.model.tables import row_names
from mpfoconv.model.tree import map_children
from mpfoconv.model.values import kind_of
from mpfoconv.syntax.unit_text import format_unit, parse_unit
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.system.arrays import ExpansionBudget
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.conversion import by_element, value_in
from mpfoconv.system.evaluation import Evaluator, Real
from mpfoconv.system.references import Resolver
from mpfoconv.system.scope import Scope
from mpfoconv.system.system import System
from mpfoconv.system.values import FUNCTIONS, ValueLowering, arguments_of_function
from mpfoconv.transforms.si_values import value_in_si

# An argument is a number and its unit, which is None for a bare number.
Argument = tuple[Real, Unit | None]

_TURNS = r"(?i)rp[ms]|upm|\brev|\b[ur]/"
_ANGLES = frozenset({"radian", "degree", "arcminute", "arcsecond"})


class Calculator:
    """Parses, converts and evaluates values, using the units and ids of one document."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._scope = Scope.of(document)

    def unit(self, unit: Unit | str) -> Unit:
        """Parse a unit's text. A `Unit` is returned as it is."""
        return parse_unit(unit, self._scope) if isinstance(unit, str) else unit

    def value(self, value: Value | str) -> Value:
        """Parse a text, or resolve the references of a value."""
        if isinstance(value, str):
            return ValueText(self._scope, self._scope.ratio).parse(value)
        items = *self._document.items, Entry("", value)
        return Resolver(Document(items=items)).resolved(value)

    def convert(self, given: Value | str, wanted: Unit | str) -> Value:
        """Convert a value into the unit `wanted`. Either may be given as text."""
        return self._convert(self.value(given), self.unit(wanted))

    def _convert(self, value: Value, unit: Unit) -> Value:
        """Convert a value into `unit`.

        Intervals and arrays are converted part by part, as is a quantity whose unit is an array.
        """
        convert = partial(self._convert, unit=unit)
        if isinstance(value, Interval | Array | Sparse):
            return map_children(value, convert)
        quantity = Quantity(value) if isinstance(value, Number) else value
        if not isinstance(quantity, Quantity):
            message = f"a {kind_of(value)} has no unit to convert"
            raise ConversionError("bad-value", message, 0, "give a quantity, interval or array")
        if not isinstance(quantity.unit, Unit | None):
            return by_element(quantity, convert, ExpansionBudget())
        self._require_convertible(quantity.unit, unit)
        have, want = self._scope.expand(quantity.unit), self._scope.expand(unit)
        result: Quantity = value_in(quantity, have, want)
        return replace(result, unit=unit)

    def _require_convertible(self, have: Unit | None, want: Unit) -> None:
        """Raise if the dimensions differ, or if one unit counts turns and the other an angle.

        Both are pure numbers in SI, so 60 rpm would otherwise come out as 1 rad/s.
        """
        self._scope.ratio(have, want)
        for turns, angle in ((have, want), (want, have)) if have else ():
            if re.search(_TURNS, turns.spelling) and not _ANGLES.isdisjoint(angle.names()):
                names = (format_unit(unit, self._scope) for unit in (turns, angle))
                message = "{} counts turns, but {} measures an angle".format(*names)
                raise ConversionError("incompatible-units", message, 0, "a turn is 2π rad, or 360°")

    def evaluate(self, function: Value, arguments: Mapping[str, Quantity | str | Real]) -> Quantity:
        """Evaluate a function, given its arguments and parameters by symbol.

        The function is translated into a model of one component, "f". The arguments set those of
        its variables that no equation computes, and the variable for the result is then evaluated.
        """
        function = self.value(function)
        if not isinstance(function, FUNCTIONS):
            raise ConversionError("cannot-evaluate", "this value is no function", 0, "give one")
        arguments = {**arguments, **_row_numbers(function, arguments)}
        given = {symbol: self._read_argument(symbol, value) for symbol, value in arguments.items()}
        function = self._infer_units(function, given)
        lowering = ValueLowering(Entry("f", function), self._scope, ExpansionBudget(), Log())
        component = lowering.component("f")
        computed = {equation.statement.name for equation in component.equations}
        variables = {v.name: v for v in component.variables if v.name not in computed}
        numbers: dict[VariableRef, Real] = {}
        for symbol, (number, unit) in given.items():
            variable = variables.get(identifier(symbol))
            if variable is None:
                remedy = suggestion(symbol, variables) or f"give {', '.join(variables)}"
                message = f"the function has no '{symbol}'"
                raise ConversionError("cannot-evaluate", message, 0, remedy)
            numbers["f", variable.name] = self._in_unit(number, unit, variable.unit)
        definitions = *self._scope.dimensions.values(), *self._scope.definitions.values()
        system = System(Document(items=(*definitions, component)))
        if lowering.result is None:
            message = "the table gives ranges, and not numbers"
            raise ConversionError("cannot-evaluate", message, 0, "read the range from its values")
        value = Evaluator(system, numbers).value(("f", lowering.result.name))
        return Quantity(Number.of(value), lowering.result.unit)

    def _read_argument(self, symbol: str, argument: Quantity | str | Real) -> Argument:
        """Split an argument into its number and unit. Raise unless it is one real number."""
        if isinstance(argument, Fraction):
            return argument, None
        value = Number.of(argument) if isinstance(argument, int | float) else self.value(argument)
        number, unit = (value.magnitude, value.unit) if type(value) is Quantity else (value, None)
        if not isinstance(number, Number) or not isinstance(unit, Unit | None):
            raise ConversionError("cannot-evaluate", f"'{symbol}' is not one real number")
        return number.value, unit

    def _infer_units(self, function: Value, given: Mapping[str, Argument]) -> Value:
        """Give a formula that declares no units the SI units of the quantities passed to it.

        An argument with a unit replaces the binding of the same symbol. Any other function is
        returned unchanged.
        """
        template = function.template if isinstance(function, Function) else function
        if not isinstance(template, Template) or template.unit is not None:
            return function
        units = {symbol: unit for symbol, (_, unit) in given.items() if unit}
        bindings = function.values if isinstance(function, Function) else ()
        values = tuple(binding for binding in bindings if binding.symbol not in units)
        bound_units = {
            b.symbol: u for b in values if type(u := getattr(b.value, "unit", None)) is Unit
        }
        self._require_consistent(template, bound_units | units)
        arguments, parameters = (
            tuple(replace(slot, unit=units.get(slot.symbol)) for slot in slots)
            for slots in (template.arguments, template.parameters)
        )
        template = replace(template, arguments=arguments, parameters=parameters)
        return value_in_si(Function(template, values), self._scope)

    def _require_consistent(self, formula: Template, units: Mapping[str, Unit]) -> None:
        """Raise if the formula's dimensions do not agree when its symbols have these units."""
        expansions = {symbol: self._scope.expand(unit) for symbol, unit in units.items()}
        log = Log()
        check = EquationCheck(UnitWording(self._scope), expansions, units, quantities=True)
        check.report(formula.body, 0, log)
        if problems := log.diagnostics:
            raise ConversionError("incompatible-units", problems[0].message)

    def _in_unit(self, number: Real, have: Unit | None, want: Unit) -> Real:
        """Convert a number into `want`. One without a unit is taken to be in it already."""
        if have is None:
            return number
        self._require_convertible(have, want)
        factor, shift = self._scope.expand(have).conversion(self._scope.expand(want))
        return number * factor + shift


def _row_numbers(function: Value, arguments: Mapping[str, object]) -> dict[str, Fraction]:
    """Return the number of the row for each argument that is given as a row's name."""
    numbers = {}
    for slot in arguments_of_function(function):
        names, given = list(dict.fromkeys(row_names(slot) or ())), arguments.get(slot.symbol)
        if names and isinstance(given, str):
            if given not in names:
                message, remedy = f"the table has no row '{given}'", f"give {' or '.join(names)}"
                raise ConversionError("cannot-evaluate", message, 0, remedy)
            numbers[slot.symbol] = Fraction(names.index(given) + 1)
    return numbers
