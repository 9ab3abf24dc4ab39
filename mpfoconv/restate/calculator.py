"""Converting single values and evaluating functions, for the library's callers."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from mpfoconv.analysis.arrays import Allowance, shape_of
from mpfoconv.analysis.evaluate import Real, Snapshot
from mpfoconv.analysis.references import Resolver
from mpfoconv.analysis.scope import Scope
from mpfoconv.analysis.system import System
from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.model import Array, Document, Entry, Interval, Number, Quantity, Unit, Value
from mpfoconv.model.names import identifier
from mpfoconv.restate.coherent_values import value_in
from mpfoconv.restate.values import FUNCTIONS, ValueComponent
from mpfoconv.syntax.unit_text import parse_unit
from mpfoconv.syntax.value_text import ValueText


class Calculator:
    """Works with the units and ids of one document."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._scope = Scope.of(document)

    def unit(self, unit: Unit | str) -> Unit:
        return parse_unit(unit, self._scope) if isinstance(unit, str) else unit

    def value(self, value: Value | str) -> Value:
        if isinstance(value, str):
            return ValueText(self._scope, self._scope.ratio).parse(value)
        entry = Entry("", value)
        return Resolver(replace(self._document, items=(*self._document.items, entry))).resolved(
            value
        )

    def converted(self, given: Value | str, wanted: Unit | str) -> Value:
        value, unit = self.value(given), self.unit(wanted)
        if isinstance(value, Interval):
            return replace(
                value,
                lower=self.converted(value.lower, unit),
                upper=self.converted(value.upper, unit),
            )
        quantity = Quantity(value) if isinstance(value, Number) else value
        if not isinstance(quantity, Quantity):
            raise ConversionError(
                "bad-value", "only quantities and their intervals have a unit to convert"
            )
        if quantity.unit is not None and not isinstance(quantity.unit, Unit):
            return self._element_by_element(quantity, unit)
        self._scope.ratio(quantity.unit, unit)
        result: Quantity = value_in(
            quantity, self._scope.expand(quantity.unit), self._scope.expand(unit)
        )
        return replace(result, unit=unit)

    def _element_by_element(self, quantity: Quantity, unit: Unit) -> Quantity:
        shape = shape_of(quantity)
        rows = (shape[1],) * shape[0] if len(shape) == 2 else ()
        elements = [self.converted(cell, unit) for _, cell in Allowance().cells(quantity)]
        numbers, tolerances = (
            Array(tuple(getattr(element, part) for element in elements), rows)
            for part in ("magnitude", "tolerance")
        )
        return Quantity(
            numbers, unit, tolerances if quantity.tolerance else None, meta=quantity.meta
        )

    def evaluated(
        self, function: Value, arguments: Mapping[str, Quantity | str | Real]
    ) -> Quantity:
        function = self.value(function)
        if not isinstance(function, FUNCTIONS):
            raise ConversionError(
                "cannot-evaluate", "this value is no function", 0, "give a function"
            )
        built = ValueComponent(Entry("f", function), self._scope, Allowance(), Log())
        component = built.component("f")
        variables = {v.name: v for v in component.variables if v is not built.result}
        given: dict[tuple[str, str], Real] = {}
        for symbol, argument in arguments.items():
            variable = variables.get(identifier(symbol))
            if variable is None:
                remedy = suggestion(symbol, variables) or f"give {', '.join(variables)}"
                raise ConversionError(
                    "cannot-evaluate", f"the function has no '{symbol}'", 0, remedy
                )
            given["f", variable.name] = self._number(argument, variable.unit)
        system = System(
            Document(
                items=(
                    *self._scope.dimensions.values(),
                    *self._scope.definitions.values(),
                    component,
                )
            )
        )
        assert built.result is not None
        value = Snapshot(system, given).value(("f", built.result.name))
        return Quantity(Number.of(value), built.result.unit)

    def _number(self, argument: Quantity | str | Real, unit: Unit) -> Real:
        if not isinstance(argument, Quantity | str):
            return argument if isinstance(argument, Fraction) else Number.of(argument).value
        value = self.value(argument)
        number = value.magnitude if isinstance(value, Quantity) else value
        own = value.unit if isinstance(value, Quantity) else None
        if not isinstance(number, Number) or not isinstance(own, Unit | None):
            raise ConversionError("cannot-evaluate", "an argument is not one real number")
        if own is None:
            return number.value
        self._scope.ratio(own, unit)
        factor, shift = self._scope.expand(own).conversion(self._scope.expand(unit))
        return number.value * factor + shift
