"""Templates, functions, tables and transformations: their symbols, lengths and units."""

from collections.abc import Callable, Sequence
from typing import Any

from mpfoconv.checks.equations import EquationCheck
from mpfoconv.checks.wording import Wording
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
from mpfoconv.model.unit import PURE
from mpfoconv.system.arrays import shape_of

Meaning = Expansion | None


def rule(section: str) -> str:
    """A section of MPFO's page of primitives."""
    return f"MPFO 0.7, {section}"


def size_text(shape: tuple[int, ...]) -> str:
    return " by ".join(map(str, shape))


def _core(function: Value) -> Template | Table | None:
    """The part that declares the arguments; None behind a broken reference."""
    while isinstance(function, Function | Transformed):
        function = function.template if isinstance(function, Function) else function.function
    return function if isinstance(function, Template | Table) else None


class FunctionCheck:
    """`resolved` gives a part without references, as far as that is possible."""

    def __init__(self, wording: Wording, resolved: Callable[[Any], Any], log: Log) -> None:
        self._wording = wording
        self._resolved = resolved
        self._log = log

    def _meaning(self, unit: Value | None) -> Meaning:
        meaning = self._wording.scope.expand(unit) if isinstance(unit, Unit) else None
        return meaning if meaning and self._wording.is_known(meaning) else None

    def _distinct(
        self, parts: Sequence[Slot | Binding], what: str, line: int, section: str
    ) -> None:
        seen = set()
        for part in parts:
            if part.symbol in seen:
                message = f"'{part.symbol}' {what}"
                at, cited = part.line or line, rule(section)
                self._log.add("duplicate-name", message, at, rule=cited, severity="error")
            seen.add(part.symbol)

    def template(self, written: Template, line: int) -> None:
        template: Template = self._resolved(written)
        section = "Symbolic Function Templates" if template.unit else "Formula Templates"
        slots = (*template.arguments, *template.parameters)
        self._distinct(slots, f"is declared twice in '{template.symbol}'", line, section)
        declared = {slot.symbol for slot in slots}
        nodes = list(walk(template.body))
        declared |= {n for node in nodes for v in arguments_of(node, "bvar") for n in names_in(v)}
        for name in names_in(template.body):
            if name not in declared:
                message = f"'{name}' is neither an argument nor a parameter of '{template.symbol}'"
                remedy, cited = suggestion(name, sorted(declared)), rule(section)
                self._log.add("undefined-name", message, line, remedy, rule=cited, severity="error")
        if any(type(node) is Share for node in nodes):
            self._broken_share(written, line)
        self._body(template, (), [], line, self._log)

    def _broken_share(self, template: Template, line: int) -> None:
        for node in walk(template.body):
            if type(node) is Share and self._resolved(node) is node:
                message = f"the shared expression '{node.target}' is missing or contains itself"
                raise ConversionError("dangling-reference", message, line)

    def _body(
        self,
        template: Template,
        values: Sequence[Binding],
        arguments: Sequence[Meaning],
        line: int,
        log: Log,
    ) -> Meaning:
        """Check the expression, and give its unit. A formula's `arguments` come from its use."""
        slots = (*template.arguments, *template.parameters)
        declared = {slot.symbol: slot.unit for slot in slots}
        constants = {}
        for given in values:
            value = given.value
            number = value.magnitude if isinstance(value, Quantity) else value
            own = value.unit if isinstance(value, Quantity) else None
            if isinstance(number, Number) and (own is None or self._meaning(own) == PURE):
                constants[given.symbol] = number.value
            if template.unit is None and given.symbol in declared:
                declared[given.symbol] = own or (Unit(()) if isinstance(number, Number) else None)
        found = {symbol: self._meaning(unit) for symbol, unit in declared.items()}
        found.update(zip((slot.symbol for slot in template.arguments), arguments, strict=False))
        body = template.body
        # A function that is a whole equation says where that equation holds, and has no number.
        if template.unit is not None and not arguments_of(body, "eq"):
            # A function may share its symbol with an argument.
            result = template.symbol + ("()" if template.symbol in declared else "")
            declared[result], found[result] = template.unit, self._meaning(template.unit)
            body = apply("eq", Name(result), body)
        units = {symbol: meaning for symbol, meaning in found.items() if meaning}
        written = {
            s: unit for s, unit in declared.items() if isinstance(unit, Unit) and unit.factors
        }
        check = EquationCheck(
            self._wording, units, written, constants, quantities=template.unit is None
        )
        unit = check.report(body, line, log)
        return unit if isinstance(unit, Expansion) else None

    def function(self, written: Function, line: int) -> None:
        function: Function = self._resolved(written)
        template = self._resolved(function.template)
        if not isinstance(template, Template):
            return
        section = "Symbolic Functions" if template.unit else "Formulas"
        self._distinct(function.values, "is given two values", line, section)
        slots = {slot.symbol: slot for slot in template.parameters}
        for given in function.values:
            if given.symbol in slots:
                self._parameter(given, slots[given.symbol], given.line or line, section)
            else:
                message = f"'{template.symbol}' has no parameter '{given.symbol}'"
                at, remedy = given.line or line, suggestion(given.symbol, slots)
                self._log.add("bad-parameter", message, at, remedy, rule=rule(section))
        bound = {given.symbol for given in function.values}
        for symbol in (symbol for symbol in slots if symbol not in bound):
            message = f"the parameter '{symbol}' of '{template.symbol}' has no value"
            self._log.add("bad-parameter", message, line, rule=rule(section))
        self._with_values(template, function.values, [], line)

    def _with_values(
        self, template: Template, values: Sequence[Binding], arguments: Sequence[Meaning], line: int
    ) -> Meaning:
        """Report the mismatches that only these values and arguments bring out."""
        before, after = Log(self._log.file), Log(self._log.file)
        self._body(template, values if arguments else (), [], line, before)
        result = self._body(template, values, arguments, line, after)
        known = set(before.diagnostics)
        self._log.extend(found for found in after.diagnostics if found not in known)
        return result

    def _parameter(self, given: Binding, slot: Slot, line: int, section: str) -> None:
        own = given.value.unit if isinstance(given.value, Quantity) else None
        have, want = self._meaning(own), self._meaning(slot.unit)
        if have and want and have.dimensions != want.dimensions:
            units = self._wording.unit(have), self._wording.unit(want)
            message = "'{}' is given in {} but declared in {}".format(slot.symbol, *units)
            self._log.add("wrong-dimension", message, line, rule=rule(section))

    def table(self, written: Table, line: int) -> None:
        section = "Table Functions"
        self._distinct(written.arguments, f"is declared twice in '{written.symbol}'", line, section)
        values = self._resolved(written.values)
        for slot in written.arguments:
            points = self._resolved(slot.points)
            if points is None or Ref in (type(points), type(values)):
                continue
            if shape_of(points) != shape_of(values):
                message = (
                    f"the table '{written.symbol}' has {size_text(shape_of(values))} values"
                    f" but {size_text(shape_of(points))} points of '{slot.symbol}'"
                )
                self._log.add("bad-shape", message, slot.line or line, rule=rule(section))

    def transformed(self, written: Transformed, line: int) -> None:
        whole: Transformed = self._resolved(written)
        core = _core(whole.function)
        if core is None:
            return
        self._distinct(whole.arguments, "is transformed twice", line, "Transformed Functions")
        inputs = [self._meaning(slot.unit) for slot in core.arguments]
        units = dict(zip((slot.symbol for slot in core.arguments), inputs, strict=True))
        for given in whole.arguments:
            at, what = given.line or line, f"the transformation of '{given.symbol}'"
            if given.symbol not in units:
                message = f"'{core.symbol}' has no argument '{given.symbol}' to transform"
                self._refuse(message, at, suggestion(given.symbol, units))
            elif self._takes(given.value, inputs, what, at):
                result = self._result(given.value, inputs, at)
                exact = not _is_formula(given.value)
                self._compare(f"{what} gives", result, units[given.symbol], exact, at)
        if whole.result is not None:
            inner = [self._result(whole.function, inputs, line)]
            if self._takes(whole.result, inner, "the transformation of the value", line):
                self._result(whole.result, inner, line)

    def _refuse(self, message: str, line: int, remedy: str = "") -> None:
        cited = rule("Transformed Functions")
        self._log.add("bad-transformation", message, line, remedy, rule=cited)

    def _takes(self, step: Value, inputs: Sequence[Meaning], what: str, line: int) -> bool:
        """Check a transformation's arguments, and say whether there are as many as `inputs`."""
        core = _core(step)
        if core is None:
            return False
        if len(core.arguments) != len(inputs):
            count = len(core.arguments)
            self._refuse(
                f"{what} has {count} argument{'s' * (count != 1)}, not {len(inputs)}", line
            )
            return False
        for slot, wanted in zip(core.arguments, inputs, strict=True):
            have = self._meaning(slot.unit)
            self._compare(f"{what} takes '{slot.symbol}' in", have, wanted, True, line)
        return True

    def _compare(self, what: str, have: Meaning, want: Meaning, exact: bool, line: int) -> None:
        if have and want and not (have.close_to(want) if exact else have.coherent == want.coherent):
            units = self._wording.unit(have), self._wording.unit(want)
            self._refuse("{} {} where {} is needed".format(what, *units), line)

    def _result(self, function: Value, inputs: Sequence[Meaning], line: int) -> Meaning:
        """The unit of a function's value: declared, or for a formula derived from `inputs`."""
        match function:
            case Transformed(_, inner, _, step):
                unit = self._result(inner, inputs, line)
                return unit if step is None else self._result(step, [unit], line)
            case Function(Template(unit=None) as template, values):
                derived = self._with_values(template, values, inputs, line)
                # A formula relates quantities, so its value can stay in its argument's unit.
                kept = (m for m in inputs if m and derived and m.dimensions == derived.dimensions)
                return next(kept, derived)
        core = _core(function)
        return self._meaning(core.unit) if core else None


def _is_formula(function: Value) -> bool:
    return isinstance(function, Function) and getattr(function.template, "unit", None) is None
