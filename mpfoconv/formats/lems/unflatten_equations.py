"""This module undoes `flatten_equations`, so that equations are in their declared units again.

*Helpers* are the constants and variables that the writer added, and the `summary` lists their names
under the keys that `unflatten` documents. A unit's *meaning* is its scale, offset and dimensions,
and its *coherent* unit is the SI unit of the same dimensions. `StaleError` means that the file has
been edited in a way that cannot be undone.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from mpfoconv.annotations.changes import StaleError
from mpfoconv.model import Apply, Expansion, Expression, Member, Name, Number, Symbol
from mpfoconv.model.expression import (
    apply,
    arguments_of,
    cases,
    piecewise,
    rewrite_leaves,
    rewrite_sparsely,
)
from mpfoconv.model.scale import close
from mpfoconv.model.unit import UNITY
from mpfoconv.syntax.infix import CHAINING
from mpfoconv.system.conversion import in_si
from mpfoconv.system.dimensions import Inference
from mpfoconv.system.evaluation import constant_value
from mpfoconv.system.inheritance import right_side_of
from mpfoconv.system.magnitudes import conversion_expression, unit_of
from mpfoconv.system.scope import Scope


class HelperInliner:
    """Writes helper constants and variables back into the expressions that read them.

    A constant that is one of a unit becomes a number whose `form` is "unit", by which
    `DeclaredUnits` knows it.
    """

    def __init__(self, members: dict[str, Member], summary: dict[str, Any], scope: Scope) -> None:
        self._scope = scope
        self._members = members
        self._scales = set(summary.get("scales", ()))
        self._helpers = members.keys() & set(summary.get("inlined", ()))
        self._helpers.update(name for name, member in members.items() if member.role == "constant")
        self._padded = set(summary.get("open", ()))
        self._start_constants = set(summary.get("anchors", ()))
        self._rates = summary.get("rates", {})
        self._used: set[str] = set()

    def right_side(self, member: Member, finish: Callable[[Expression], Expression]) -> Expression:
        """A member's expression without its helpers, and without a last case that was added.

        A time derivative that only reads its own rate variable gives the expression of that.
        `finish` is applied to each name and number of the result.
        """
        value = member.value
        if (
            member.role == "rate"
            and type(value) is Name
            and self._rates.get(value.name) == member.name
        ):
            member = self._members[value.name]
        right = right_side_of(member)
        if right is None:
            raise StaleError(f"'{member.name}' has no value")
        if self._start_constants:
            right = rewrite_sparsely(right, self._without_start_constant, ("plus",))
        right = rewrite_leaves(right, partial(self._inline, finish))
        if member.name in self._padded and len(branches := cases(right)) > 1:
            value, condition = branches.pop()
            if condition is None and constant_value(value, {}) == 0:
                return piecewise(branches)
        return right

    def _without_start_constant(self, node: Expression) -> Expression:
        """Rewrite `(x - x_start) / one_ms + 300` as `x / one_ms`, if `x_start` is still 300 ms.

        Without a unit there is no division, which an empty name for `one` stands for.
        """
        if type(node) is not Apply or not node.arguments or type(node.arguments[-1]) is not Number:
            return node
        match node:
            case Apply("plus", (Apply("divide", (change, Name() as one)), Number() as number)):
                unit = self._unit_of(one.name) if one.name in self._scales else None
            case Apply("plus", (change, Number() as number)):
                one, unit = Name(""), UNITY
            case _:
                return node
        match change:
            case Apply("minus", (Name() as variable, Name(name))) if name in self._start_constants:
                start = self._members[name].value
                if unit and type(start) is Number and start.is_finite and number.is_finite:
                    given = in_si(start, self._unit_of(name))
                    if close(given.exact, in_si(number, unit).exact):
                        return apply("divide", variable, one) if one.name else variable
        return node

    def _unit_of(self, constant: str) -> Expansion:
        return self._scope.expand(getattr(self._members[constant].value, "unit", None))

    def _inline(self, finish: Callable[[Expression], Expression], node: Expression) -> Expression:
        """Replace the name of a constant or of a helper variable by its number or expression."""
        if type(node) is Symbol:
            raise StaleError(f"an equation now calls '{node.name}'")
        if type(node) is not Name or node.name not in self._helpers:
            return finish(node)
        member = self._members[node.name]
        if member.role == "constant" and type(member.value) is Number:
            number = member.value
            is_scale = member.name in self._scales and number.text == "1"
            return Number("1", number.unit, "unit") if is_scale else finish(number)
        # Each helper was written for one use. Inlining it twice could grow exponentially.
        if member.name in self._used:
            raise StaleError(f"'{member.name}' is now read twice")
        self._used.add(str(member.name))
        return self.right_side(member, finish)


class _NotScaledError(Exception):
    """Ends the attempt to match an expression, from any depth, in `DeclaredUnits`."""


class DeclaredUnits:
    """Rewrites the SI expressions of one component in the units of its variables.

    `meanings` has the unit that each variable holds its number in.
    """

    def __init__(self, meanings: Mapping[str, Expansion], scope: Scope) -> None:
        self._meanings = meanings
        self._scope = scope

    def rewritten(self, right: Expression, target: Expansion) -> Expression:
        """Rewrite an expression in SI to give a number in `target`.

        If the writer divided each operand by its unit and multiplied the result by `target`, that
        scaling is removed. Otherwise the expression stays if it balances, and gets conversions if
        it does not.
        """
        try:
            right = self._unscaled_result(right, target)
        except _NotScaledError:
            if not Inference(self._scope, self._meanings).balances_in(right, target):
                right = conversion_expression(self._in_si(right), target.coherent, target)
        return rewrite_sparsely(right, _tidied, CHAINING)

    def _unit_of_operand(self, node: Expression) -> Expansion | None:
        if type(node) is Name:
            return self._meanings[node.name]
        if type(node) is Apply and node.operator == "diff":
            match node.arguments:
                case Name(state), Name(over):
                    return self._meanings[state] / self._meanings[over]
        return None

    def _is_scale_constant(self, node: Expression, unit: Expansion) -> bool:
        """Whether the node is an inlined constant that is one of `unit`, such as `one_mV`."""
        if type(node) is not Number or node.form != "unit":
            return False
        return self._scope.expand(node.unit).close_to(unit)

    def _unscaled(self, node: Expression) -> Expression:
        """Rewrite each `V / one_mV` as `V`. Raise if anything with a unit is not so divided."""
        if type(node) is Apply and node.operator == "divide" and node.arguments:
            dividend, divisor = node.arguments
            if (unit := self._unit_of_operand(dividend)) and self._is_scale_constant(divisor, unit):
                return dividend
        unit = self._unit_of_operand(node)
        if unit is None and type(node) is Apply:
            return Apply(node.operator, tuple(map(self._unscaled, node.arguments)))
        if not (unit or self._scope.expand(getattr(node, "unit", None))).close_to(UNITY):
            raise _NotScaledError
        return node

    def _unscaled_result(self, node: Expression, target: Expansion) -> Expression:
        """Remove the final factor of one `target`, from each case, and then the divisions."""
        if target.close_to(UNITY):
            return self._unscaled(node)
        if branches := cases(node):
            return piecewise(
                [(self._unscaled_result(v, target), t and self._unscaled(t)) for v, t in branches]
            )
        factors = arguments_of(node, "times")
        if len(factors) != 2 or not self._is_scale_constant(factors[1], target):
            raise _NotScaledError
        return self._unscaled(factors[0])

    def _in_si(self, node: Expression) -> Expression:
        """Convert each variable and number to SI, which the expression was written for."""
        if unit := self._unit_of_operand(node):
            return conversion_expression(node, unit, unit.coherent)
        if type(node) is Number and node.unit:
            unit = self._scope.expand(node.unit)
            return in_si(node, unit).with_unit(unit_of(unit.coherent))
        if type(node) is Apply:
            return apply(node.operator, *map(self._in_si, node.arguments))
        return node


def _tidied(node: Expression) -> Expression:
    """Rewrite `(a + b) + c` as one sum, and a number of the form "unit" as an ordinary one."""
    if type(node) is Number and node.form:
        return node.respelled(node.text)
    if type(node) is Apply and node.operator in CHAINING and len(node.arguments) == 2:
        first, last = node.arguments
        if type(first) is Apply and first.operator == node.operator and len(first.arguments) > 1:
            return Apply(node.operator, (*first.arguments, last))
    return node
