"""Checks the symbols, lengths and units of templates, functions, tables and transformations."""

from collections.abc import Sequence

from mpfoconv.checks.equations import EquationCheck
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
        """`node` without references, or as it stands if one of them is broken."""
        try:
            return self._resolver.resolved(node)
        except ConversionError as error:
            if error.diagnostic.code == "limit":
                raise
            return node

    def _error(self, code: str, message: str, line: int, section: str, remedy: str = "") -> None:
        self._log.add(code, message, line, remedy, rule=mpfo_rule(section), severity="error")

    def _meaning(self, unit: Value | None) -> Meaning:
        meaning = self._wording.scope.expand(unit) if isinstance(unit, Unit) else None
        return meaning if meaning and self._wording.is_known(meaning) else None

    def _check_distinct(
        self, parts: Sequence[Slot | Binding], what: str, line: int, section: str
    ) -> None:
        seen = set()
        for part in parts:
            if part.symbol in seen:
                self._error("duplicate-name", f"'{part.symbol}' {what}", part.line or line, section)
            seen.add(part.symbol)

    def template(self, written: Template, line: int) -> None:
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
                self._error("undefined-name", message, line, section, remedy)
        if any(type(node) is Share for node in nodes):
            self._check_shares(written, line)
        self._check_body(template, (), [], line, self._log)

    def _check_shares(self, template: Template, line: int) -> None:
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
        """Check the expression, and give its unit. A formula's `arguments` come from its use."""
        slots = (*template.arguments, *template.parameters)
        declared = {slot.symbol: slot.unit for slot in slots}
        is_formula, constants = template.unit is None, {}
        for given in values:
            value = given.value
            number = value.magnitude if isinstance(value, Quantity) else value
            own = value.unit if isinstance(value, Quantity) else None
            if isinstance(number, Number) and (own is None or self._meaning(own) == UNITY):
                constants[given.symbol] = number.value
            if is_formula and given.symbol in declared:
                declared[given.symbol] = own or (UNSTATED if isinstance(number, Number) else None)
        found = {symbol: self._meaning(unit) for symbol, unit in declared.items()}
        found.update(zip((slot.symbol for slot in template.arguments), arguments, strict=False))
        body = template.body
        # A function that is a whole equation says where that equation holds, and has no number.
        if not is_formula and not arguments_of(body, "eq"):
            # A function may share its symbol with an argument.
            result = template.symbol + ("()" if template.symbol in declared else "")
            declared[result], found[result] = template.unit, self._meaning(template.unit)
            body = apply("eq", Name(result), body)
        units = {symbol: meaning for symbol, meaning in found.items() if meaning}
        written = {s: u for s, u in declared.items() if isinstance(u, Unit) and u.factors}
        check = EquationCheck(self._wording, units, written, constants, quantities=is_formula)
        unit = check.report(body, line, log)
        return unit if isinstance(unit, Expansion) else None

    def function(self, written: Function, line: int) -> None:
        function = self.resolved(written)
        template = self.resolved(function.template)
        if not isinstance(template, Template):
            return
        section = "Symbolic Functions" if template.unit else "Formulas"
        self._check_distinct(function.values, "is given two values", line, section)
        slots = {slot.symbol: slot for slot in template.parameters}
        for given in function.values:
            if given.symbol in slots:
                self._check_parameter(given, slots[given.symbol], given.line or line, section)
            else:
                message = f"'{template.symbol}' has no parameter '{given.symbol}'"
                at, remedy = given.line or line, suggestion(given.symbol, slots)
                self._error("bad-parameter", message, at, section, remedy)
        bound = {given.symbol for given in function.values}
        for symbol in (symbol for symbol in slots if symbol not in bound):
            message = f"the parameter '{symbol}' of '{template.symbol}' has no value"
            self._error("bad-parameter", message, line, section)
        self._check_use(template, function.values, [], line)

    def _check_use(
        self, template: Template, values: Sequence[Binding], arguments: Sequence[Meaning], line: int
    ) -> Meaning:
        """Report the mismatches that only these values and arguments cause."""
        before, after = Log(self._log.file), Log(self._log.file)
        self._check_body(template, values if arguments else (), [], line, before)
        result = self._check_body(template, values, arguments, line, after)
        known = set(before.diagnostics)
        self._log.extend(found for found in after.diagnostics if found not in known)
        return result

    def _check_parameter(self, given: Binding, slot: Slot, line: int, section: str) -> None:
        own = given.value.unit if isinstance(given.value, Quantity) else None
        have, want = self._meaning(own), self._meaning(slot.unit)
        if have and want and have.dimensions != want.dimensions:
            actual, declared = map(self._wording.unit, (have, want))
            message = f"'{slot.symbol}' is given in {actual} but declared in {declared}"
            self._error("wrong-dimension", message, line, section)

    def table(self, written: Table, line: int) -> None:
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
                self._error("bad-shape", message, slot.line or line, section)

    def transformed(self, written: Transformed, line: int) -> None:
        whole = self.resolved(written)
        innermost = _innermost(whole.function)
        if innermost is None:
            return
        self._check_distinct(whole.arguments, "is transformed twice", line, "Transformed Functions")
        inputs = [self._meaning(slot.unit) for slot in innermost.arguments]
        units = dict(zip((slot.symbol for slot in innermost.arguments), inputs, strict=True))
        for given in whole.arguments:
            at, what = given.line or line, f"the transformation of '{given.symbol}'"
            if given.symbol not in units:
                message = f"'{innermost.symbol}' has no argument '{given.symbol}' to transform"
                self._bad_transformation(message, at, suggestion(given.symbol, units))
            elif self._check_arguments(given.value, inputs, what, at):
                result = self._result_unit(given.value, inputs, at)
                exact = not _is_formula(given.value)
                self._check_unit(f"{what} gives", result, units[given.symbol], at, exact=exact)
        if whole.result is not None:
            inner = [self._result_unit(whole.function, inputs, line)]
            if self._check_arguments(whole.result, inner, "the transformation of the value", line):
                self._result_unit(whole.result, inner, line)

    def _bad_transformation(self, message: str, line: int, remedy: str = "") -> None:
        self._error("bad-transformation", message, line, "Transformed Functions", remedy)

    def _check_arguments(
        self, step: Value, inputs: Sequence[Meaning], what: str, line: int
    ) -> bool:
        """Check a transformation's arguments, and say whether there are as many as `inputs`."""
        innermost = _innermost(step)
        if innermost is None:
            return False
        if (count := len(innermost.arguments)) != len(inputs):
            message = f"{what} has {count} argument{'s' * (count != 1)}, not {len(inputs)}"
            self._bad_transformation(message, line)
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
            self._bad_transformation(f"{what} {actual} where {needed} is needed", line)

    def _result_unit(self, function: Value, inputs: Sequence[Meaning], line: int) -> Meaning:
        """The unit of a function's value: declared, or for a formula derived from `inputs`."""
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
    return isinstance(function, Function) and getattr(function.template, "unit", None) is None
