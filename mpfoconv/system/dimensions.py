"""This module infers the units of expressions, by Tables 5 and 6 of the CellML 1.0 appendix.

An `Expansion` is a unit's scale, offset and dimensions, and `UNITY` is that of a bare number. The
`units` column of the operator table names each operator's rule, and `_RULES` has the method for it.
Each such method checks the operands and returns the units of the result.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from mpfoconv.model import Apply, Expansion, Expression, Name, Number
from mpfoconv.model.expression import cases
from mpfoconv.model.operators import OPERATORS
from mpfoconv.model.unit import UNITY
from mpfoconv.syntax.qualifiers import QUALIFIERS_OF, has_qualifier, unqualified
from mpfoconv.system.evaluation import constant_value
from mpfoconv.system.scope import Scope

_LARGEST_DENOMINATOR = 1000
_LARGEST_EXPONENT = 1000
_ZERO = re.compile(r"[-+]?[0.]+(?:[eE/].*)?")


class NonUnit(Enum):
    """What an expression can have instead of a unit."""

    TRUTH = "a truth value"
    ANY = "a bare zero, which fits every unit"
    UNKNOWN = "a unit that cannot be worked out"


Units = Expansion | NonUnit

# Looking up a member of an enumeration is slow, and these are needed for every node.
_TRUTH, _ANY, _UNKNOWN = NonUnit.TRUTH, NonUnit.ANY, NonUnit.UNKNOWN


class Mismatch(NamedTuple):
    """An `operand` of `operation` has the unit `found` where `wanted` is needed.

    `other` is the operand that `wanted` was taken from, if there is one.
    """

    operation: Apply
    operand: Expression
    found: Units
    wanted: Units
    other: Expression | None = None


class _MismatchError(Exception):
    """Ends `Inference.balances_in` from any depth."""


def _is_in(found: Units, wanted: Units) -> bool:
    """Whether `found` is the unit `wanted`, or is a bare zero where any number will do."""
    if isinstance(found, Expansion) and isinstance(wanted, Expansion):
        return found.close_to(wanted)
    return found is _ANY and wanted is not _TRUTH


class Inference:
    """Works out units, and collects the `mismatches` that it meets.

    `balanced` stays true while everything seen means the same in whichever units it is computed.
    `constants` gives the numbers of names, for use as exponents. `seen` has the units of each node
    so far, by the node's `id`.
    """

    def __init__(
        self,
        scope: Scope,
        units: Mapping[str, Expansion],
        constants: Mapping[str, Fraction | float] | None = None,
    ) -> None:
        self.mismatches: list[Mismatch] = []
        self.balanced = True
        self.seen: dict[int, Units] = {}
        self._stops_at_mismatch = False
        self._scope = scope
        self._units = units
        self._constants = constants or {}

    def of(self, node: Expression) -> Units:
        """Return the units of an expression, and record any mismatch in it.

        A unit with an offset, such as Celsius, unbalances the expression, and raising it to the
        power 1 drops the offset. An operation that has too few arguments, or a qualifier that
        `unqualified` cannot turn into an argument, has unknown units.
        """
        found: Units = _UNKNOWN
        if type(node) is Name:
            found = self._units.get(node.name, _UNKNOWN)
        elif type(node) is Number:
            found = self._number(node)
        elif type(node) is Apply and node.operator == "semantics" and node.arguments:
            return self.of(node.arguments[0])
        elif type(node) is Apply and (row := OPERATORS.get(node.operator)):
            is_wrapped = False
            if node.operator in QUALIFIERS_OF:
                node = unqualified(node)
                is_wrapped = has_qualifier(node)
            wellformed = len(node.arguments) >= row.least and not is_wrapped
            found = _RULES[row.units if wellformed else "unknown"](self, node)
        if found is _UNKNOWN:
            self.balanced = False
        elif found is not UNITY and type(found) is Expansion and found.has_offset:
            self.balanced = False
            found = found**1
        self.seen[id(node)] = found
        return found

    def balances_in(self, expression: Expression, unit: Expansion) -> bool:
        """Whether the expression is balanced, and its result is in `unit`.

        This stops at the first mismatch.
        """
        self._stops_at_mismatch = True
        try:
            return _is_in(self.of(expression), unit) and self.balanced
        except _MismatchError:
            return False

    def _number(self, number: Number) -> Units:
        """Return a number's units. A bare zero, infinity or NaN is the same in every unit."""
        if number.unit is None:
            return _ANY if not number.is_finite or _ZERO.fullmatch(number.text) else UNITY
        return self._scope.expand(number.unit) if number.unit.factors else _UNKNOWN

    def _require(
        self, node: Apply, operand: Expression, wanted: Units, other: Expression | None = None
    ) -> bool:
        """Whether `operand` has the unit `wanted`, or at least none that contradicts it."""
        found = self.of(operand)
        if found is wanted or found is _UNKNOWN or _is_in(found, wanted):
            return True
        self._report(Mismatch(node, operand, found, wanted, other))
        return False

    def _report(self, mismatch: Mismatch) -> None:
        self.mismatches.append(mismatch)
        self.balanced = False
        if self._stops_at_mismatch:
            raise _MismatchError

    def _common_unit(self, node: Apply, operands: Sequence[Expression]) -> Units:
        """The operands' unit. It is unknown if they differ, so that one error is reported once.

        The first operand with a known unit is the `reference` that later ones have to match.
        """
        common: Units = _ANY
        reference = None
        agree = True
        for operand in operands:
            if reference is None:
                found = self.of(operand)
                if found is not _ANY and found is not _UNKNOWN:
                    reference = operand
                common = common if found is _ANY else found
            elif agree:
                agree = self._require(node, operand, common, reference)
            else:
                self.of(operand)
        return common if agree else _UNKNOWN

    def _not_truth(self, node: Apply, operand: Expression, found: Units) -> Units:
        """Return `found`, unless it is a truth value, which is reported as no number."""
        if found is _TRUTH:
            self._report(Mismatch(node, operand, found, UNITY))
            return _UNKNOWN
        return found

    def _numeric(self, node: Apply, operand: Expression) -> Units:
        """Return the units of an operand that has to be a number."""
        found = self.of(operand)
        return self._not_truth(node, operand, found) if found is _TRUTH else found

    def _same(self, node: Apply) -> Units:
        """The operands share one unit, which the result has too, as in a sum."""
        found = self._common_unit(node, node.arguments)
        return self._not_truth(node, node.arguments[0], found) if found is _TRUTH else found

    def _stepped(self, node: Apply) -> Units:
        """Rounding keeps the unit, but its result depends on the unit's scale."""
        found = self._same(node)
        if isinstance(found, Expansion) and found != found.coherent:
            self.balanced = False
        return found

    def _compare(self, node: Apply) -> Units:
        """The operands share one unit. Only `eq` and `neq` may also compare truth values."""
        if node.operator in ("eq", "neq"):
            self._common_unit(node, node.arguments)
        else:
            self._same(node)
        return _TRUTH

    def _logic(self, node: Apply) -> Units:
        for operand in node.arguments:
            self._require(node, operand, _TRUTH)
        return _TRUTH

    def _pure(self, node: Apply) -> Units:
        """The operands and the result are bare numbers, as for `exp`."""
        for operand in node.arguments:
            self._require(node, operand, UNITY)
        return UNITY

    def _product(self, node: Apply) -> Units:
        """Multiply or divide the operands' units. A bare zero makes the result fit every unit."""
        result, lacking = UNITY, None
        for position, operand in enumerate(node.arguments):
            units = self.of(operand)
            if type(units) is not Expansion:
                units = self._not_truth(node, operand, units)
                lacking = _UNKNOWN if lacking is _UNKNOWN else units
            elif units is UNITY or lacking:
                continue
            elif position and node.operator == "divide":
                result /= units
            else:
                result = units if result is UNITY else result * units
        return lacking or result

    def _exponent(self, node: Apply, exponent: Expression) -> Fraction | None:
        """The value of an exponent, or None if it is not constant."""
        self._require(node, exponent, UNITY)
        if type(exponent) is Number and exponent.text.isdigit():
            return Fraction(int(exponent.text))
        value = constant_value(exponent, self._constants)
        if value is None or value.denominator == 1:
            return value
        # A third may be written 0.333333333333.
        simple = value.limit_denominator(_LARGEST_DENOMINATOR)
        return simple if abs(simple - value) < Fraction(1, 10**11) else value

    def _raised(self, base: Units, exponent: Fraction | None) -> Units:
        """Return the units of a power. A base with a unit needs a known, moderate exponent."""
        if not isinstance(base, Expansion) or base is UNITY or base == UNITY:
            return base
        if exponent is None or abs(exponent.numerator) > _LARGEST_EXPONENT * exponent.denominator:
            return _UNKNOWN
        return base**exponent

    def _power(self, node: Apply) -> Units:
        base, exponent = node.arguments[:2]
        return self._raised(self._numeric(node, base), self._exponent(node, exponent))

    def _root(self, node: Apply) -> Units:
        base, *rest = node.arguments
        found = self._numeric(node, base)
        degree = self._exponent(node, rest[0]) if rest else Fraction(2)
        return self._raised(found, 1 / degree if degree else None)

    def _derivative(self, node: Apply) -> Units:
        operand, variable, *rest = node.arguments
        numerator = self._numeric(node, operand)
        order = self._exponent(node, rest[0]) if rest else Fraction(1)
        denominator = self._raised(self._numeric(node, variable), order)
        if isinstance(numerator, Expansion) and isinstance(denominator, Expansion):
            return numerator / denominator
        return _UNKNOWN

    def _choice(self, node: Apply) -> Units:
        """The conditions of a piecewise are truth values, and its values share one unit."""
        branches = cases(node)
        for _, condition in branches:
            if condition is not None:
                self._require(node, condition, _TRUTH)
        values = [value for value, _ in branches]
        return self._common_unit(node, values) if values else _UNKNOWN

    def _unknown(self, node: Apply) -> Units:
        """Check the operands of an operator without a rule. Infinity and NaN fit every unit."""
        for operand in node.arguments:
            self.of(operand)
        return _ANY if node.operator in ("infinity", "notanumber") else _UNKNOWN


# The rule for each value that the operator table has in its `units` column.
_RULES: dict[str, Callable[[Inference, Apply], Units]] = {
    "same": Inference._same,
    "stepped": Inference._stepped,
    "compare": Inference._compare,
    "logic": Inference._logic,
    "pure": Inference._pure,
    "product": Inference._product,
    "quotient": Inference._product,
    "power": Inference._power,
    "root": Inference._root,
    "derivative": Inference._derivative,
    "choice": Inference._choice,
    "unknown": Inference._unknown,
}


def is_balanced(expression: Expression, scope: Scope, units: Mapping[str, Expansion]) -> bool:
    """Whether an equation balances in dimension and scale, so that it also holds in SI."""
    inference = Inference(scope, units)
    inference.of(expression)
    return inference.balanced
