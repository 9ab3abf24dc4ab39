"""A flattened type's expressions, back between numbers in their declared units."""

from collections.abc import Callable
from typing import Any

from mpfoconv.annotations.changes import StaleError
from mpfoconv.model import Apply, Expansion, Expression, Member, Name, Number, Symbol
from mpfoconv.model.expression import apply, arguments_of, cases, names_in, piecewise, rewrite
from mpfoconv.model.scale import close
from mpfoconv.model.unit import PURE
from mpfoconv.syntax.infix import CHAINING
from mpfoconv.system.conversion import in_si
from mpfoconv.system.dimensions import Inference, Other
from mpfoconv.system.evaluation import constant_value
from mpfoconv.system.instances import right_side_of
from mpfoconv.system.magnitudes import converted, unit_of
from mpfoconv.system.scope import Scope


class Definitions:
    """Writes helper constants and variables back into the expressions that read them.

    A constant of one unit becomes a number of the form "unit".
    """

    def __init__(self, members: dict[str, Member], hints: dict[str, Any], scope: Scope) -> None:
        self._scope = scope
        self._members = members
        self._scales, self._inlined, self._open, self._anchors = (
            set(hints.get(k, ())) for k in ("scales", "inlined", "open", "anchors")
        )
        self._rates = hints.get("rates", {})
        self._used: set[str] = set()

    def right_side(self, member: Member) -> Expression:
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
        right = rewrite(right, self._without_anchor) if self._anchors else right
        right = rewrite(right, self._inline)
        branches = cases(right)
        if (
            member.name in self._open
            and len(branches) > 1
            and constant_value(branches[-1][0], {}) == 0
        ):
            return piecewise(branches[:-1]) if branches[-1][1] is None else right
        return right

    def _without_anchor(self, node: Expression) -> Expression:
        """`(x - x_start) / one_ms + 300` as `x / one_ms`, while `x_start` is still 300 ms."""
        match node:
            case Apply("plus", (Apply("divide", (change, Name() as one)), Number() as number)):
                unit = self._unit_of(one.name) if one.name in self._scales else None
            case Apply("plus", (change, Number() as number)):
                one, unit = Name(""), PURE
            case _:
                return node
        match change:
            case Apply("minus", (Name() as variable, Name(anchor))) if anchor in self._anchors:
                start = self._members[anchor].value
                if unit and type(start) is Number and start.is_finite and number.is_finite:
                    given = in_si(start, self._unit_of(anchor))
                    if close(given.exact, in_si(number, unit).exact):
                        return apply("divide", variable, one) if one.name else variable
        return node

    def _unit_of(self, constant: str) -> Expansion:
        return self._scope.expand(getattr(self._members[constant].value, "unit", None))

    def _inline(self, node: Expression) -> Expression:
        if type(node) is Symbol:
            raise StaleError(f"an equation now calls '{node.name}'")
        member = self._members.get(node.name) if type(node) is Name else None
        if member is None:
            return node
        if member.role == "constant" and type(member.value) is Number:
            number = member.value
            is_scale = member.name in self._scales and number.text == "1"
            return Number("1", number.unit, "unit") if is_scale else number
        if member.role != "constant" and member.name not in self._inlined:
            return node
        # Each was written for one place, and a second could make the expansion explode.
        if member.name in self._used:
            raise StaleError(f"'{member.name}' is now read twice")
        self._used.add(str(member.name))
        return self.right_side(member)


class _NotScaledError(Exception):
    """The expression is not one that was written over numbers in their own units."""


def in_declared_units(
    right: Expression, target: Expansion, meaning: Callable[[str], Expansion], scope: Scope
) -> Expression:
    """The number in `target` of an expression in SI, over variables that hold numbers in theirs."""

    def unit_of_operand(node: Expression) -> Expansion | None:
        match node:
            case Name(name):
                return meaning(name)
            case Apply("diff", (Name(state), Name(over))):
                return meaning(state) / meaning(over)
        return None

    def is_one(node: Expression, unit: Expansion) -> bool:
        return (
            type(node) is Number and node.form == "unit" and scope.expand(node.unit).close_to(unit)
        )

    def unscaled(node: Expression) -> Expression:
        above, below = arguments_of(node, "divide") or (node, node)
        if (unit := unit_of_operand(above)) and is_one(below, unit):
            return above
        if (unit := unit_of_operand(node)) or type(node) is not Apply:
            if not (unit or scope.expand(getattr(node, "unit", None))).close_to(PURE):
                raise _NotScaledError
            return node
        return apply(node.operator, *map(unscaled, node.arguments))

    def result(node: Expression) -> Expression:
        if target.close_to(PURE):
            return unscaled(node)
        if branches := cases(node):
            return piecewise([(result(value), test and unscaled(test)) for value, test in branches])
        factors = arguments_of(node, "times")
        if len(factors) != 2 or not is_one(factors[1], target):
            raise _NotScaledError
        return unscaled(factors[0])

    def in_coherent_units(node: Expression) -> Expression:
        if unit := unit_of_operand(node):
            return converted(node, unit, unit.coherent)
        if type(node) is Number and node.unit:
            unit = scope.expand(node.unit)
            return in_si(node, unit).with_unit(unit_of(unit.coherent))
        return (
            apply(node.operator, *map(in_coherent_units, node.arguments))
            if type(node) is Apply
            else node
        )

    try:
        return rewrite(result(right), _chained)
    except _NotScaledError:
        pass
    inference = Inference(scope, {name: meaning(name) for name in names_in(right)})
    found = inference.of(right)
    fits = found is Other.ANY or (isinstance(found, Expansion) and found.close_to(target))
    if not (inference.balanced and fits):
        right = converted(in_coherent_units(right), target.coherent, target)
    return rewrite(right, _chained)


def _chained(node: Expression) -> Expression:
    """`(a + b) + c` as one sum, and a constant of one unit as an ordinary number."""
    if type(node) is Number and node.form:
        return node.respelled(node.text)
    if type(node) is Apply and node.operator in CHAINING and len(node.arguments) == 2:
        first, last = node.arguments
        if len(earlier := arguments_of(first, node.operator)) > 1:
            return apply(node.operator, *earlier, last)
    return node
