"""Checks the symbols, lengths and units of templates, functions, tables and transformations.

A *template* is an expression whose *slots* are its arguments and parameters. With a unit it relates
numbers in its declared units. Without one it is a *formula*, which relates quantities and takes its
units from its use. A *function* binds a value to each parameter of a template. A *transformation*
is a function that is applied to an argument or to the result of another.

A unit's *meaning* is its `Expansion`: its scale, offset and dimensions in SI. A `section` is the
heading in the MPFO specification that a message cites.
"""

from collections.abc import Sequence

from mpfoconv.checks.equations import EquationCheck
from mpfoconv.checks.temperatures import check_temperatures
from mpfoconv.checks.wording import UnitWording
from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.model import (
    Binding,
    Expansion,
    Function,
    Name,
    Number,
    Quantity,
    Ref,
    Share,
    Slot,
    Table,
    Template,
    Transformed,
    Unit,
    Value,
)
from mpfoconv.model.expression import apply, arguments_of, names_in, walk
from mpfoconv.model.tree import T
from mpfoconv.model.unit import UNITY, UNSTATED
from mpfoconv.system.arrays import shape_of
from mpfoconv.system.references import Resolver

# The meaning of a unit, or None where that is not known.
Meaning = Expansion | None


def mpfo_rule(section: str) -> str:
    """The citation of a section of MPFO's page of primitives."""
    return f"MPFO 0.7, {section}"


def size_text(shape: tuple[int, ...]) -> str:
    """Write a shape for a message, as in "2 by 3"."""
    return " by ".join(map(str, shape))


def _innermost(function: Value) -> Template | Table | None:
    """The template or table that declares the arguments, or None behind a broken reference."""
    while isinstance(function, Function | Transformed):
        function = function.template if isinstance(function, Function) else function.function
    return function if isinstance(function, Template | Table) else None


class FunctionCheck:
    """Has one check for each class of function, which takes the value as written and its line."""

    def __init__(self, wording: UnitWording, resolver: Resolver, log: Log) -> None:
        self._wording = wording
        self._resolver = resolver
        self._log = log

    def resolved(self, node: T) -> T:
        """`node` without references, or as it stands if one of them is broken.

        A broken reference is reported where it stands. Exceeding a limit ends the check.
        """
        try:
            return self._resolver.resolved(node)
        except ConversionError as error:
            if error.diagnostic.code == "limit":
                raise
            return node

    def _report(self, code: str, message: str, line: int, section: str, remedy: str = "") -> None:
        self._log.add(code, message, line, remedy, rule=mpfo_rule(section), severity="error")

    def _meaning(self, unit: Value | None) -> Meaning:
        """Expand a unit. None unless it is a single unit that rests on defined ones."""
        meaning = self._wording.scope.expand(unit) if isinstance(unit, Unit) else None
        return meaning if meaning and self._wording.is_known(meaning) else None

    def _check_distinct(
        self, parts: Sequence[Slot | Binding], what: str, line: int, section: str
    ) -> None:
        """Report each symbol that repeats in `parts`. `what` is the message after the symbol."""
        seen = set()
        for part in parts:
            if part.symbol in seen:
                self._report(
                    "duplicate-name", f"'{part.symbol}' {what}", part.line or line, section
                )
            seen.add(part.symbol)

    def check_template(self, written: Template, line: int) -> None:
        """Check the units, and that each symbol is one slot or else a bound variable."""
        template = self.resolved(written)
        section = "Symbolic Function Templates" if template.unit else "Formula Templates"
        slots = (*template.arguments, *template.parameters)
        self._check_distinct(slots, f"is declared twice in '{template.symbol}'", line, section)
        declared = {slot.symbol for slot in slots}
        nodes = list(walk(template.body))
        declared |= {n for node in nodes for v in arguments_of(node, "bvar") for n in names_in(v)}
        for name in names_in(template.body):
            if name not in declared:
                message = f"'{name}' is neither an argument nor a parameter of '{template.symbol}'"
                remedy = suggestion(name, sorted(declared))
                self._report("undefined-name", message, line, section, remedy)
        if any(type(node) is Share for node in nodes):
            self._check_shares(written, line)
        self._check_body(template, (), [], line, self._log)
        # A formula relates quantities, so it takes any temperature from absolute zero.
        if template.unit is not None:
            units = {slot.symbol: slot.unit for slot in slots if isinstance(slot.unit, Unit)}
            check_temperatures(template.body, units, self._wording.scope, line, self._log)

    def _check_shares(self, template: Template, line: int) -> None:
        """Raise an error for a reference to a shared subexpression that cannot be resolved."""
        for node in walk(template.body):
            if type(node) is Share and self.resolved(node) is node:
                message = f"the shared expression '{node.target}' is missing or contains itself"
                raise ConversionError("dangling-reference", message, line)

    def _check_body(
        self,
        template: Template,
        values: Sequence[Binding],
        arguments: Sequence[Meaning],
        line: int,
        log: Log,
    ) -> Meaning:
        """Check the units in a template's expression, and return the expression's unit.

        Dimensionless numbers among the parameters' `values` can serve as exponents. A formula takes
        its units from those values and from `arguments`. Any other template is checked as the
        equation symbol = body, which compares the body with the declared unit.
        """
        slots = (*template.arguments, *template.parameters)
        declared = {slot.symbol: slot.unit for slot in slots}
        is_formula, constants = template.unit is None, {}
        for binding in values:
            value = binding.value
            number = value.magnitude if isinstance(value, Quantity) else value
            stated = value.unit if isinstance(value, Quantity) else None
            if isinstance(number, Number) and (stated is None or self._meaning(stated) == UNITY):
                constants[binding.symbol] = number.value
            if is_formula and binding.symbol in declared:
                declared[binding.symbol] = stated or (
                    UNSTATED if isinstance(number, Number) else None
                )
        meanings = {symbol: self._meaning(unit) for symbol, unit in declared.items()}
        meanings.update(zip((slot.symbol for slot in template.arguments), arguments, strict=False))
        body = template.body
        # A function that is a whole equation says where that equation holds, and has no number.
        if not is_formula and not arguments_of(body, "eq"):
            # A function may share its symbol with an argument.
            result = template.symbol + ("()" if template.symbol in declared else "")
            declared[result], meanings[result] = template.unit, self._meaning(template.unit)
            body = apply("eq", Name(result), body)
        units = {symbol: meaning for symbol, meaning in meanings.items() if meaning}
        written = {s: u for s, u in declared.items() if isinstance(u, Unit) and u.factors}
        check = EquationCheck(self._wording, units, written, constants, quantities=is_formula)
        unit = check.report(body, line, log)
        return unit if isinstance(unit, Expansion) else None

    def check_function(self, written: Function, line: int) -> None:
        """Check that each parameter has exactly one value, and that the values' units fit."""
        function = self.resolved(written)
        template = self.resolved(function.template)
        if not isinstance(template, Template):
            return
        section = "Symbolic Functions" if template.unit else "Formulas"
        self._check_distinct(function.values, "is given two values", line, section)
        slots = {slot.symbol: slot for slot in template.parameters}
        for binding in function.values:
            if binding.symbol in slots:
                self._check_parameter(binding, slots[binding.symbol], binding.line or line, section)
            else:
                message = f"'{template.symbol}' has no parameter '{binding.symbol}'"
                value_line, remedy = binding.line or line, suggestion(binding.symbol, slots)
                self._report("bad-parameter", message, value_line, section, remedy)
        bound = {binding.symbol for binding in function.values}
        for symbol in (symbol for symbol in slots if symbol not in bound):
            message = f"the parameter '{symbol}' of '{template.symbol}' has no value"
            self._report("bad-parameter", message, line, section)
        self._check_use(template, function.values, [], line)

    def _check_use(
        self, template: Template, values: Sequence[Binding], arguments: Sequence[Meaning], line: int
    ) -> Meaning:
        """Report the mismatches that only these values and arguments cause, and return the unit.

        The body is checked without and with them, as its other mismatches are already reported.
        """
        without_use, with_use = Log(self._log.file), Log(self._log.file)
        self._check_body(template, values if arguments else (), [], line, without_use)
        result = self._check_body(template, values, arguments, line, with_use)
        known = set(without_use.diagnostics)
        self._log.extend(found for found in with_use.diagnostics if found not in known)
        return result

    def _check_parameter(self, binding: Binding, slot: Slot, line: int, section: str) -> None:
        """Report a parameter's value whose dimension is not the one that its slot declares."""
        stated = binding.value.unit if isinstance(binding.value, Quantity) else None
        have, want = self._meaning(stated), self._meaning(slot.unit)
        if have and want and have.dimensions != want.dimensions:
            actual, declared = map(self._wording.unit, (have, want))
            message = f"'{slot.symbol}' is given in {actual} but declared in {declared}"
            self._report("wrong-dimension", message, line, section)

    def check_table(self, written: Table, line: int) -> None:
        """Check that the arguments are distinct, and that each has one point for each value."""
        section = "Table Functions"
        problem = f"is declared twice in '{written.symbol}'"
        self._check_distinct(written.arguments, problem, line, section)
        values = self.resolved(written.values)
        for slot in written.arguments:
            points = slot.points and self.resolved(slot.points)
            if points is None or Ref in (type(points), type(values)):
                continue
            if shape_of(points) != shape_of(values):
                message = (
                    f"the table '{written.symbol}' has {size_text(shape_of(values))} values"
                    f" but {size_text(shape_of(points))} points of '{slot.symbol}'"
                )
                self._report("bad-shape", message, slot.line or line, section)

    def check_transformed(self, written: Transformed, line: int) -> None:
        """Check that each transformation takes and gives the units of the function inside.

        That of an argument takes all the arguments, and gives the unit of the one that it replaces;
        a formula need only give its dimension. That of the result takes the function's value.
        """
        resolved = self.resolved(written)
        innermost = _innermost(resolved.function)
        if innermost is None:
            return
        self._check_distinct(
            resolved.arguments, "is transformed twice", line, "Transformed Functions"
        )
        inputs = [self._meaning(slot.unit) for slot in innermost.arguments]
        units = dict(zip((slot.symbol for slot in innermost.arguments), inputs, strict=True))
        for binding in resolved.arguments:
            step_line, what = binding.line or line, f"the transformation of '{binding.symbol}'"
            if binding.symbol not in units:
                message = f"'{innermost.symbol}' has no argument '{binding.symbol}' to transform"
                self._report_transformation(message, step_line, suggestion(binding.symbol, units))
            elif self._check_arguments(binding.value, inputs, what, step_line):
                result = self._result_unit(binding.value, inputs, step_line)
                exact = not _is_formula(binding.value)
                self._check_unit(
                    f"{what} gives", result, units[binding.symbol], step_line, exact=exact
                )
        if resolved.result is not None:
            outputs = [self._result_unit(resolved.function, inputs, line)]
            if self._check_arguments(
                resolved.result, outputs, "the transformation of the value", line
            ):
                self._result_unit(resolved.result, outputs, line)

    def _report_transformation(self, message: str, line: int, remedy: str = "") -> None:
        self._report("bad-transformation", message, line, "Transformed Functions", remedy)

    def _check_arguments(
        self, step: Value, inputs: Sequence[Meaning], what: str, line: int
    ) -> bool:
        """Check a transformation's arguments, and say whether there are as many as `inputs`."""
        innermost = _innermost(step)
        if innermost is None:
            return False
        if (count := len(innermost.arguments)) != len(inputs):
            message = f"{what} has {count} argument{'s' * (count != 1)}, not {len(inputs)}"
            self._report_transformation(message, line)
            return False
        for slot, wanted in zip(innermost.arguments, inputs, strict=True):
            have = self._meaning(slot.unit)
            self._check_unit(f"{what} takes '{slot.symbol}' in", have, wanted, line)
        return True

    def _check_unit(
        self, what: str, have: Meaning, want: Meaning, line: int, *, exact: bool = True
    ) -> None:
        """Report that two units differ, or unless `exact`, that their dimensions do."""
        if have and want and not (have.close_to(want) if exact else have.coherent == want.coherent):
            actual, needed = map(self._wording.unit, (have, want))
            self._report_transformation(f"{what} {actual} where {needed} is needed", line)

    def _result_unit(self, function: Value, inputs: Sequence[Meaning], line: int) -> Meaning:
        """The unit of a function's value: declared, or for a formula derived from `inputs`.

        Deriving it also reports the mismatches that these inputs cause in the formula.
        """
        match function:
            case Transformed(_, inner, _, step):
                unit = self._result_unit(inner, inputs, line)
                return unit if step is None else self._result_unit(step, [unit], line)
            case Function(Template(unit=None) as template, values):
                derived = self._check_use(template, values, inputs, line)
                # A formula relates quantities, so its value can stay in its argument's unit.
                kept = (m for m in inputs if m and derived and m.dimensions == derived.dimensions)
                return next(kept, derived)
        innermost = _innermost(function)
        return self._meaning(innermost.unit) if innermost else None


def _is_formula(function: Value) -> bool:
    """Whether it is a function whose template declares no unit."""
    return isinstance(function, Function) and getattr(function.template, "unit", None) is None
