"""This module lowers values to components: numbers become variables, and functions equations.

An `Entry` is a named value. A function is a `Template` (a formula), a `Function` (a template with
values for its parameters), a `Table`, or a `Transformed` (a function with others applied to its
arguments or result). A `Slot` declares one argument or parameter, with its symbol and unit.

A unit's *meaning* is its scale, offset and dimensions, and its *coherent* unit is the SI unit of
the same dimensions. A formula *balances* if its terms agree in both dimension and scale.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, product

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import (
    Component,
    Entry,
    Equation,
    Expansion,
    Expression,
    Function,
    Interval,
    Name,
    Number,
    Quantity,
    Slot,
    Table,
    Template,
    Tolerance,
    Transformed,
    Unit,
    Value,
    Variable,
)
from mpfoconv.model.expression import apply, names_in, piecewise, rewrite, substitute
from mpfoconv.model.names import identifier
from mpfoconv.model.network import equation_for
from mpfoconv.model.number import Limit
from mpfoconv.model.tables import tables_of_ends
from mpfoconv.model.unit import DIMENSIONLESS, SI_BASES, UNITY
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.arrays import ExpansionBudget, shape_of
from mpfoconv.system.building import ComponentBuilder
from mpfoconv.system.conversion import value_in
from mpfoconv.system.dimensions import Inference, is_balanced
from mpfoconv.system.magnitudes import conversion_expression, unit_of
from mpfoconv.system.scope import Scope
from mpfoconv.system.simplification import apply_rules, with_usual_arity, without_markup
from mpfoconv.system.temperatures import warn_of_difference

FUNCTIONS = (Template, Function, Table, Transformed)

_MOST_GUESSES = 400


def arguments_of_function(function: Value) -> tuple[Slot, ...]:
    """The arguments of any kind of function that holds no references."""
    while isinstance(function, Function | Transformed):
        function = function.template if isinstance(function, Function) else function.function
    return function.arguments if isinstance(function, Template | Table) else ()


def symbol_of(entry: Entry) -> str:
    """What equations call an entry: its own symbol, its function's, or else its name."""
    value = entry.value.template if isinstance(entry.value, Function) else entry.value
    return entry.symbol or getattr(value, "symbol", None) or entry.name


def add_limits(builder: ComponentBuilder, variable: Variable, tolerance: Tolerance) -> None:
    """Add a variable for the lower and for the upper limit of a tolerance.

    A limit is a number if the value and the bound are finite numbers, and otherwise has an
    equation.
    """
    nominal, unit, name = variable.value, variable.unit, Name(variable.name)
    for sign, bound, relative in tolerance.sides():
        # An infinite bound says that there is no limit on that side.
        if not isinstance(bound, Number) or bound.text == "INF":
            continue
        suffix, operator = ("max", "plus") if sign > 0 else ("min", "minus")
        limit = builder.add_variable(f"{variable.name}_{suffix}", unit, variable.line)
        if isinstance(nominal, Number) and nominal.is_finite and bound.is_finite:
            limit.value = Limit(nominal, bound, sign, relative).number()
            continue
        deviation: Expression = bound.with_unit(None if unit == DIMENSIONLESS else unit)
        if relative:
            deviation = apply("times", bound.with_unit(None), apply("abs", name))
        right = apply(operator, name, deviation)
        builder.equations.append(Equation(equation_for(limit.name, right), line=variable.line))


class ValueLowering:
    """Builds the component for one entry that holds no references.

    `result` is a function's value, and `inputs` are its arguments. A table of ranges has no single
    result, but a variable for its lower and one for its upper ends.
    """

    def __init__(self, entry: Entry, scope: Scope, budget: ExpansionBudget, log: Log) -> None:
        self.inputs: list[Variable] = []
        self.result: Variable | None = None
        self._builder = ComponentBuilder("", entry.line)
        self._scope = scope
        self._budget = budget
        self._log = log
        self._line = entry.line
        symbol = identifier(symbol_of(entry))
        warn_of_difference(entry, scope, log)
        if isinstance(entry.value, FUNCTIONS):
            guessed = self._guessed_units(entry.value)
            for slot in arguments_of_function(entry.value):
                unit = slot.unit or guessed.get(slot.symbol)
                self.inputs.append(self._declare(slot.symbol, unit))
            if isinstance(entry.value, Table) and (sides := tables_of_ends(entry.value)):
                for side, table in sides.items():
                    self._add_table(table, self.inputs, f"{symbol}_{side}")
            else:
                self.result = self._add_function(entry.value, self.inputs, symbol)
        else:
            for index, value in budget.cells(entry.value, entry.line):
                self._add_scalar("_".join([symbol, *map(str, index)]), value)

    def component(self, name: str) -> Component:
        return replace(self._builder.build(), name=name)

    def _declare(self, wanted: str, unit: Value | None, value: Number | None = None) -> Variable:
        """Add a variable with a name like `wanted`. Its number loses its markup and metadata.

        A function's argument that is a vector or matrix has an array of units in place of a `Unit`.
        A variable holds one number, so that is reported, and the variable is dimensionless.
        """
        number = value and (value.respelled(value.text) if value.form or value.meta else value)
        if unit is not None and not isinstance(unit, Unit):
            message = f"'{wanted}' is an array in a function, and becomes one number without a unit"
            self._log.add("inexpressible", message, self._line)
        known = unit if isinstance(unit, Unit) else DIMENSIONLESS
        variable = self._builder.add_variable(identifier(wanted), known, self._line)
        variable.value = number
        return variable

    def _add_scalar(self, name: str, value: Value, unit: Value | None = None) -> Variable | None:
        """Add the variables for one value, and return the one that holds its number, if any.

        Strings and complex numbers get no variable.
        """
        match value:
            case Number():
                return self._declare(name, unit, value)
            case Unit():
                return self._declare(name, value, Number("1"))
            case Tolerance(lower, upper):
                self._add_scalar(f"{name}_below", lower, None if value.lower_relative else unit)
                self._add_scalar(f"{name}_above", upper, None if value.upper_relative else unit)
            case Interval(lower, upper):
                # A one-sided limit has a variable for its one end.
                if value.has_lower or not value.has_upper:
                    self._add_scalar(f"{name}_lower", lower, unit)
                if value.has_upper or not value.has_lower:
                    self._add_scalar(f"{name}_upper", upper, unit)
            case Quantity(magnitude, own_unit, tolerance):
                variable = self._add_scalar(name, magnitude, own_unit or unit)
                if variable and isinstance(tolerance, Tolerance):
                    add_limits(self._builder, variable, tolerance)
                return variable
        return None

    def _define(
        self, symbol: str, unit: Value | None, right: Expression, address: int = 0
    ) -> Variable:
        """Add a variable with its formula. `address` traces the equation to its template."""
        variable = self._declare(symbol, unit)
        equation = Equation(equation_for(variable.name, right), line=self._line, address=address)
        self._builder.equations.append(equation)
        return variable

    def _in_unit(self, variable: Variable, unit: Value | None) -> Expression:
        """The expression for a variable's number in `unit`.

        If the dimensions differ, that is reported and the number is used as it is.
        """
        if not isinstance(unit, Unit):
            return Name(variable.name)
        have, want = self._scope.expand(variable.unit), self._scope.expand(unit)
        if have.dimensions == want.dimensions:
            return conversion_expression(Name(variable.name), have, want)
        given, needed = (format_unit(each, self._scope) for each in (variable.unit, unit))
        message = f"'{variable.name}' is in {given}, but its number is used as one in {needed}"
        self._log.add("inconvertible-connection", message, self._line)
        return Name(variable.name)

    def _add_function(
        self, function: Value, inputs: Sequence[Variable], symbol: str, wanted: Unit | None = None
    ) -> Variable:
        """Add the variable that holds `function` of `inputs`.

        A formula that declares no unit gives its result in `wanted`, if the dimension fits.
        """
        slots = arguments_of_function(function)
        if len(slots) != len(inputs):
            message = f"a transformation has {len(slots)} arguments where {len(inputs)} are needed"
            raise ConversionError("bad-structure", message, self._line, "give it that many")
        match function:
            case Template():
                return self._add_formula(Function(function), function, inputs, symbol, wanted)
            case Function(Template() as template):
                return self._add_formula(function, template, inputs, symbol, wanted)
            case Table():
                return self._add_table(function, inputs, symbol)
            case Transformed():
                return self._add_transformed(function, inputs, symbol)
        raise ConversionError("bad-structure", "a function is needed here", self._line)

    def _add_transformed(
        self, function: Transformed, inputs: Sequence[Variable], symbol: str
    ) -> Variable:
        """Apply the transformations of the arguments, the function, and then that of the result.

        A transformation of an argument is a function of all `inputs`. Each intermediate variable is
        named after the symbol of its function, or else with "moved" or "inner".
        """
        transformations = {given.symbol: given.value for given in function.arguments}
        arguments = []
        for slot, variable in zip(arguments_of_function(function), inputs, strict=True):
            if transformation := transformations.get(slot.symbol):
                name = f"{variable.name}_{symbol_of(Entry('moved', transformation))}"
                variable = self._add_function(transformation, inputs, name, variable.unit)
            arguments.append(variable)
        if function.result is None:
            return self._add_function(function.function, arguments, symbol)
        inner_symbol = identifier(symbol_of(Entry("inner", function.function)))
        inner_symbol += "_inner" if inner_symbol == symbol else ""
        inner = self._add_function(function.function, arguments, inner_symbol)
        return self._add_function(function.result, [inner], symbol, inner.unit)

    def _add_formula(
        self,
        function: Function,
        template: Template,
        inputs: Sequence[Variable],
        symbol: str,
        wanted: Unit | None,
    ) -> Variable:
        """Add a formula's parameters, and the variable that holds its result."""
        variable_of = dict(zip(template.arguments, inputs, strict=True))
        parameter_values = {binding.symbol: binding.value for binding in function.values}
        for slot in template.parameters:
            variable_of[slot] = self._add_parameter(slot, parameter_values.get(slot.symbol))
        body = apply_rules(template.body, without_markup, with_usual_arity)
        values = {slot.symbol: self._in_unit(v, slot.unit) for slot, v in variable_of.items()}
        for name in names_in(body):
            if name not in values:
                message = f"'{name}' is neither an argument nor a parameter of '{template.symbol}'"
                self._log.add("undefined-name", message, self._line)
                values[name] = Name(self._declare(name, None).name)
        right = substitute(body, values)
        unit = template.unit
        if unit is None:
            units = {v.name: self._scope.expand(v.unit) for v in variable_of.values()}
            right, unit = self._with_result_unit(right, units, wanted)
        return self._define(symbol, unit, right, template.address)

    def _add_parameter(self, slot: Slot, value: Value | None) -> Variable:
        """Add the variable for a parameter. It has no value unless `value` is one real number."""
        variable = self._add_scalar(slot.symbol, value, slot.unit) if value else None
        if value is not None and variable is None:
            message = f"the value of '{slot.symbol}' is not one real number, so it is left open"
            self._log.add("inexpressible", message, self._line)
        return variable or self._declare(slot.symbol, slot.unit)

    def _with_result_unit(
        self, right: Expression, units: dict[str, Expansion], wanted: Unit | None
    ) -> tuple[Expression, Unit]:
        """Rewrite a formula over quantities as one over numbers, and find its result's unit.

        A formula that does not balance is computed in SI. The result is converted to `wanted` if
        the dimension fits, and one whose unit cannot be inferred is taken to be in the SI unit of
        `wanted`.
        """
        inference = Inference(self._scope, units)
        found = inference.of(right)
        if not inference.balanced:
            right = rewrite(right, lambda node: self._in_si(node, units))
            found = Inference(self._scope, units).of(right)
            found = found.coherent if isinstance(found, Expansion) else found
        target = self._scope.expand(wanted)
        meaning = found if isinstance(found, Expansion) else target.coherent
        if wanted is None or meaning.dimensions != target.dimensions:
            return right, unit_of(meaning)
        return conversion_expression(right, meaning, target), wanted

    def _in_si(self, node: Expression, units: dict[str, Expansion]) -> Expression:
        """Convert a variable or a number to SI, and leave any other node as it is."""
        if type(node) is Name and node.name in units:
            return conversion_expression(node, units[node.name], units[node.name].coherent)
        if type(node) is Number and node.unit:
            meaning = self._scope.expand(node.unit)
            return value_in(node, meaning, meaning.coherent).with_unit(unit_of(meaning.coherent))
        return node

    def _guessed_units(self, function: Value) -> dict[str, Unit]:
        """Find the simplest SI units for a formula's arguments in which it balances.

        This is only for a formula that declares no unit but has parameters with units.

        The candidates, in order, are no unit, the base units, the units of the first four
        parameters, and their reciprocals and ratios. Only the first `_MOST_GUESSES` combinations
        are tried.
        """
        if not isinstance(function, Function) or not isinstance(function.template, Template):
            return {}
        template = function.template
        known = {
            given.symbol: self._scope.expand(given.value.unit).coherent
            for given in function.values
            if isinstance(given.value, Quantity) and isinstance(given.value.unit, Unit)
        }
        if template.unit or not known:
            return {}
        parameter_units = list(known.values())[:4]
        candidates = [UNITY, *map(Expansion.base, SI_BASES), *parameter_units]
        candidates += [a / b for a, b in product([UNITY, *parameter_units], parameter_units)]
        symbols = [slot.symbol for slot in template.arguments]
        guesses = product(dict.fromkeys(candidates), repeat=len(symbols))
        for guess in islice(guesses, _MOST_GUESSES):
            units = dict(zip(symbols, guess, strict=True))
            if is_balanced(template.body, self._scope, known | units):
                return {symbol: unit_of(meaning) for symbol, meaning in units.items()}
        return {}

    def _add_table(self, table: Table, inputs: Sequence[Variable], symbol: str) -> Variable:
        """Add a variable whose formula has one case for each row of the table."""
        columns = [table.values, *(slot.points for slot in table.arguments if slot.points)]
        # There has to be a column of points for each input, besides that of the values.
        if len({shape_of(column) for column in columns}) > 1 or len(columns) <= len(inputs):
            message = f"the columns of the table '{table.symbol}' differ in length"
            raise ConversionError("bad-structure", message, self._line, "make them equally long")
        slots = zip(inputs, table.arguments, strict=True)
        arguments = [(self._in_unit(variable, slot.unit), slot.unit) for variable, slot in slots]
        branches: list[tuple[Expression, Expression | None]] = []
        for row in zip(*(self._budget.cells(c, self._line) for c in columns), strict=True):
            value, *points = (cell for _, cell in row)
            tests = [
                test
                for (argument, unit), point in zip(arguments, points, strict=True)
                for test in self._conditions(argument, point, unit)
            ]
            condition = tests[0] if len(tests) == 1 else apply("and", *tests)
            branches.append((self._cell_number(value, table.unit), condition if tests else None))
        return self._define(symbol, table.unit, piecewise(branches))

    def _conditions(
        self, argument: Expression, point: Value, unit: Value | None
    ) -> list[Expression]:
        """The conditions under which an argument meets a point or an interval of a table."""
        if not isinstance(point, Interval):
            return [apply("eq", argument, self._cell_number(point, unit))]
        above, below = "geq" if point.lower_closed else "gt", "leq" if point.upper_closed else "lt"
        return [
            apply(above, argument, self._cell_number(point.lower, unit)),
            apply(below, argument, self._cell_number(point.upper, unit)),
        ]

    def _cell_number(self, value: Value, unit: Value | None) -> Number:
        """Return a table's cell as a number in `unit`. A tolerance is reported and dropped."""
        number = value.magnitude if isinstance(value, Quantity) else value
        if not isinstance(number, Number):
            message = "a table holds something other than real numbers"
            raise ConversionError("inexpressible", message, self._line)
        if isinstance(value, Quantity):
            message = "a table's tolerances have no place in its equation"
            self._log.add("inexpressible", message, self._line)
        return number.with_unit(unit if isinstance(unit, Unit) and unit != DIMENSIONLESS else None)
