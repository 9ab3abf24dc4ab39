"""This module rewrites an equation between numbers in declared units for LEMS, which uses SI.

A unit's *meaning* is its scale, offset and dimensions, and `UNITY` is that of a bare number. An
equation *balances* if its terms agree in both dimension and scale. A *step* is an operator such as
`floor` or a comparison, whose result a rounding error can change. A *start* is an initial value.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from mpfoconv.diagnostics import Log
from mpfoconv.formats.lems.operators import in_lems_operators
from mpfoconv.formats.lems.units import LemsUnits, lems_number
from mpfoconv.model import Apply, Expansion, Expression, Member, Name, Number, Unit
from mpfoconv.model.expression import apply, cases, rewrite_sparsely, subterms
from mpfoconv.model.names import Names
from mpfoconv.model.operators import OPERATORS
from mpfoconv.model.unit import UNITY
from mpfoconv.system.dimensions import Inference, NonUnit, Units
from mpfoconv.system.inheritance import ALWAYS
from mpfoconv.system.scope import Scope
from mpfoconv.system.simplification import without_markup
from mpfoconv.system.steps import StepStart

# The powers of ten for which both interpreters compute the nearest double.
_ACCURATE_POWERS = range(-3, 23)
# The operands of these operators share one unit.
_ALIKE = frozenset(name for name, row in OPERATORS.items() if row.units in ("same", "compare"))
_ARITHMETIC = frozenset({"plus", "minus", "times", "divide"})


@dataclass(slots=True)
class Operand:
    """What a component's variable is called in LEMS, and the unit of its number with its meaning.

    One that feeds a step also has its `start`, and the LEMS unit that the start is `given` in.
    """

    name: str
    unit: Unit | None
    meaning: Expansion
    start: StepStart | None = None
    given: Unit | None = None


class Helpers:
    """The constants and conditional variables that equations need besides the model's own."""

    def __init__(self, names: Names, units: LemsUnits, log: Log) -> None:
        self.names = names
        self.units = units
        self.log = log
        self.constants: list[Member] = []
        # The name of the constant that is one of a unit, by the unit's symbol.
        self.scales: dict[str, str] = {}
        # The name of the constant that holds the start of a variable which feeds a step.
        self.start_constants: dict[str, str] = {}
        # The conditional variables that each stand for a piecewise inside an equation.
        self.inlined: dict[str, Member] = {}
        # The conditional variables whose last case, 0, is not in the source.
        self.padded: list[str] = []
        # The source's variable, as "component.name", that each member was written for.
        self.original_names: dict[str, str] = {}

    def constant(self, wanted: str, number: Number) -> str:
        """Add a constant, and return its name."""
        name = self.names.claim(wanted)
        dimension = self.units.dimension(self.units.scope.expand(number.unit))
        self.constants.append(Member("constant", name, dimension, number))
        return name

    def start_constant(self, variable: str, start: Number) -> Name:
        """Return the name of the constant that holds a variable's start, and add it if new."""
        if variable not in self.start_constants:
            self.start_constants[variable] = self.constant(f"{variable}_start", start)
        return Name(self.start_constants[variable])

    def one(self, unit: Unit) -> Name:
        """The constant that is one of `unit`. Dividing by it gives the number in that unit."""
        symbol = str(unit.factors[0].unit)
        if symbol not in self.scales:
            self.scales[symbol] = self.constant(f"one_{symbol}", Number("1", unit))
        return Name(self.scales[symbol])


class EquationWriter:
    """Writes the right side of one equation as the member `name`.

    A balanced equation holds in SI as it stands. In any other, each operand is divided by one of
    its unit, and the result is multiplied by one of its own.

    `about` names the source's variable in messages, and `rate` gives the operand for a derivative.
    `meanings` has the meaning of each operand's unit.
    """

    def __init__(
        self,
        name: str,
        line: int,
        about: str,
        operands: Mapping[str, Operand],
        meanings: Mapping[str, Expansion],
        rate: Callable[[str, str], Operand],
        helpers: Helpers,
    ) -> None:
        self._name = name
        self._line = line
        self._about = about
        self._operands = operands
        self._meanings = meanings
        self._rate = rate
        self._helpers = helpers
        self._scope = helpers.units.scope
        # The units of each node of the right side, by its `id`. `_holds_in_si` fills this in.
        self._units: dict[int, Units] = {}
        self._balanced = False

    def member(
        self, right: Expression, unit: Unit | None, scope: Scope, *, fragile: bool
    ) -> Member:
        """A derived or conditional variable with the SI value of what `right` gives in `unit`.

        `scope` defines the units of the numbers in `right`. A `fragile` equation is computed from
        the source's numbers even if it balances.
        """

        def in_lems_terms(node: Expression) -> Expression:
            if type(node) is not Number or not node.is_finite:
                return without_markup(node)
            symbol = node.unit and self._helpers.units.symbol(node.unit, scope, self._line)
            return lems_number(node, symbol)

        right = in_lems_operators(rewrite_sparsely(right, in_lems_terms, ("semantics",)))
        meaning = self._scope.expand(unit)
        self._balanced = not fragile and self._holds_in_si(right, meaning)
        scale = None if self._balanced or meaning == UNITY else unit
        return self._build_member(self._name, right, meaning, scale)

    def _holds_in_si(self, right: Expression, meaning: Expansion) -> bool:
        """Whether the equation balances, and LEMS's stricter rules for dimensions allow it."""
        inference = Inference(self._scope, self._meanings)
        self._units = inference.seen
        if not inference.balances_in(right, meaning):
            return False
        # Arithmetic can break the rules only by an open unit, which few equations have.
        exempt = () if NonUnit in map(type, self._units.values()) else _ARITHMETIC
        nodes = [n for n in subterms(right) if type(n) is Apply and n.operator not in exempt]
        return all(map(self._is_allowed, nodes))

    def _is_allowed(self, node: Apply) -> bool:
        """LEMS lets only arithmetic, comparisons and whole powers take an operand with a unit.

        An operation whose unit is open, such as `0 * x`, is refused too, as LEMS gives it a
        definite dimension.
        """
        if self._units.get(id(node)) is NonUnit.ANY:
            return False
        row, first = OPERATORS[node.operator], self._units.get(id(node.arguments[0]))
        if (row.infix and row.name != "power") or not row.lems or first in (UNITY, NonUnit.ANY):
            return True
        exponent = node.arguments[-1]
        is_whole = type(exponent) is Number and exponent.kind == "integer" and exponent.exact > 0
        return row.name == "power" and is_whole

    def _build_member(
        self, name: str, right: Expression, meaning: Expansion, scale: Unit | None
    ) -> Member:
        """Return the member that computes `right`, multiplied by one of the unit `scale` if given.

        A piecewise becomes a conditional variable, with a last case of 0 if it has no `otherwise`.
        """

        def value(node: Expression) -> Expression:
            written = self._translate(node, meaning)
            return apply("times", written, self._helpers.one(scale)) if scale else written

        self._helpers.original_names[name] = self._about
        dimension = self._helpers.units.dimension(meaning)
        branches = cases(right)
        if not branches:
            return Member("derived", name, dimension, value(right), line=self._line)
        if branches[-1][1] is not None:
            message = f"'{self._name}' is undefined where none of its cases applies, and is 0 there"
            self._helpers.log.add("undefined-case", message, self._line, about=self._about)
            self._helpers.padded.append(name)
            branches.append((Number("0"), None))
        items = tuple(
            Member("case", value=value(result), condition=self._translate(test) if test else ALWAYS)
            for result, test in branches
        )
        return Member("conditional", name, dimension, items=items, line=self._line)

    def _translate(self, node: Expression, wanted: Expansion = UNITY) -> Expression:
        """Rewrite an expression in LEMS's names. `wanted` is the unit that a bare zero takes here.

        LEMS has cases only at the top of a variable, so a nested piecewise becomes a helper
        variable. The operands of a sum or comparison share one unit, which a bare zero among them
        takes.
        """
        if type(node) is Name:
            operand = self._operands[node.name]
            # A name that stays the same object is quicker to compare with the original later.
            term = node if node.name == operand.name else Name(operand.name)
            return term if self._balanced else self._in_declared_unit(term, operand)
        if type(node) is Number:
            return self._translate_number(node, wanted)
        assert type(node) is Apply
        operator = node.operator
        if operator == "diff":
            state, over = node.arguments
            assert type(state) is Name and type(over) is Name
            operand = self._rate(state.name, over.name)
            term = Name(operand.name)
            return term if self._balanced else self._in_declared_unit(term, operand)
        if operator == "piecewise":
            name = self._helpers.names.claim(f"{self._name}_case")
            node_units = self._units.get(id(node)) if self._balanced else UNITY
            meaning = node_units if isinstance(node_units, Expansion) else wanted
            self._helpers.inlined[name] = self._build_member(name, node, meaning, None)
            return Name(name)
        shared = UNITY
        if self._balanced and operator in _ALIKE:
            for argument in node.arguments:
                if isinstance(units := self._units.get(id(argument)), Expansion):
                    shared = units
                    break
        arguments = []
        for argument in node.arguments:
            arguments.append(self._translate(argument, shared))
        return Apply(operator, tuple(arguments))

    def _in_declared_unit(self, term: Name, operand: Operand) -> Expression:
        """The expression for an operand's number in its declared unit. `term` is its name.

        Where dividing by the unit would not give the exact start back, only the change since the
        start is divided.

        So `x` is usually `x / one_ms`, but may be `(x - x_start) / one_ms + 300`.
        """
        unit, start = operand.meaning, operand.start
        if start and _divides_back(start, unit):
            start = None
        result: Expression = term
        if start:
            given = lems_number(start.given, operand.given)
            result = apply("minus", result, self._helpers.start_constant(operand.name, given))
        if operand.unit is not None and unit != UNITY:
            result = Apply("divide", (result, self._helpers.one(operand.unit)))
        return apply("plus", result, lems_number(start.number)) if start else result

    def _translate_number(self, number: Number, wanted: Expansion) -> Expression:
        """Return a bare number, or the name of a new constant, since LEMS's literals have no units.

        In an unbalanced equation all operands are bare numbers, so the unit is just dropped. In a
        balanced one, a bare zero first takes the unit `wanted`.
        """
        if not self._balanced:
            return number.with_unit(None) if number.unit else number
        if number.unit is None and wanted.dimensions and not number.exact:
            number = number.with_unit(self._helpers.units.for_meaning(wanted))
        if number.unit is None:
            return number
        if self._scope.expand(number.unit) == UNITY:
            return number.with_unit(None)
        return Name(self._helpers.constant(f"{self._name}_c", number))


def _divides_back(start: StepStart, unit: Expansion) -> bool:
    """Whether an interpreter's SI value, divided by one of `unit`, is the start's very number."""
    given, number = float(start.given), float(start.number)
    if start.unit.scale == unit.scale:
        return all(given * factor / factor == number for factor in _possible_factors(unit))
    pairs = product(_possible_factors(start.unit), _possible_factors(unit))
    return all(given * a / b == number for a, b in pairs)


@lru_cache(maxsize=256)
def _possible_factors(unit: Expansion) -> list[float]:
    """The doubles that an interpreter may use as a unit's factor. Java's 10^-5 is one bit off."""
    # A factor that underflows to 0 becomes NaN, so that dividing by it matches nothing.
    factor = float(Number.of(unit.scale.value)) or math.nan
    if (unit.scale.power_of_ten or 0) in _ACCURATE_POWERS:
        return [factor]
    return [math.nextafter(factor, 0), factor, math.nextafter(factor, math.inf)]
