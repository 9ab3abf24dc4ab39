"""Compares two expressions of one shape number by number, without the normal form.

This is quick and exact. Where it cannot tell, the caller turns to the normal form of `algebra`.
`Both` is a pair with one thing from each document. An `Amount` without a unit compares by its
number alone.
"""

from enum import Enum, auto

from mpfoconv.diff.amounts import Amount
from mpfoconv.diff.report import Both
from mpfoconv.model import Apply, Expression, Name, Number
from mpfoconv.model.expression import unwrapped
from mpfoconv.model.unit import UNITY
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.system.scope import Scope
from mpfoconv.system.simplification import apply_rules, without_markup

_CUT_ABOVE = 60


class Likeness(Enum):
    SAME = auto()  # Only spelling and the names of units differ.
    EDITED = auto()  # The shape is the same, but numbers or units differ.
    UNKNOWN = auto()  # Only the normal form can tell.


def likeness(expressions: Both[Expression], scopes: Both[Scope]) -> Likeness:
    """How two expressions compare if each name has the same unit in both."""
    numbers: list[Both[Number]] = []
    if not _same_shape(*expressions, numbers):
        return Likeness.UNKNOWN
    amounts = [tuple(map(Amount.of, pair, scopes)) for pair in numbers]
    changed = [
        (a, b)
        for a, b in amounts
        if not (a.unit.close_to(b.unit) and Amount(a.number).equals(Amount(b.number)))
    ]
    if not changed:
        return Likeness.SAME
    if all(Amount(a.number, a.unit**1).equals(Amount(b.number, b.unit**1)) for a, b in changed):
        # The power 1 drops a unit's offset. Whether that matters depends on the kind of equation.
        return Likeness.UNKNOWN
    # The changed numbers may be the same ones in other units, or in another order.
    sides = [sorted(side, key=_sort_key) for side in zip(*changed, strict=True)]
    return Likeness.UNKNOWN if all(map(Amount.equals, *sides)) else Likeness.EDITED


def _sort_key(amount: Amount) -> tuple[object, ...]:
    """Order amounts by dimension and size. INF and NaN have no size, and go by their text."""
    finite = amount.number.is_finite
    return amount.unit.dimensions, finite, amount.in_si if finite else amount.number.text


def _same_shape(first: Expression, second: Expression, numbers: list[Both[Number]]) -> bool:
    """Whether only their numbers differ. The pairs of numbers are appended to `numbers`."""
    a, b = unwrapped(first), unwrapped(second)
    if type(a) is Apply and type(b) is Apply:
        return _same_head(a, b) and all(
            _same_shape(x, y, numbers) for x, y in zip(a.arguments, b.arguments, strict=True)
        )
    if type(a) is Number and type(b) is Number:
        numbers.append((a, b))
        return True
    return a.name == b.name if type(a) is Name and type(b) is Name else a == b


def _same_head(a: Apply, b: Apply) -> bool:
    return a.operator == b.operator and len(a.arguments) == len(b.arguments)


def has_units(expression: Expression, scope: Scope) -> bool:
    """Whether a number in the expression has a unit other than 1.

    Comparing the expression with itself serves to collect its numbers.
    """
    numbers: list[Both[Number]] = []
    _same_shape(expression, expression, numbers)
    return any(scope.expand(number.unit) != UNITY for number, _ in numbers)


def excerpts(expressions: Both[Expression], scopes: Both[Scope]) -> Both[str]:
    """Both as text. Long ones are cut down to the subexpression that holds all that differs.

    A cut text reads "... a * b ...". A case of a piecewise is never shown without its context, as
    it is no expression by itself.
    """
    a, b = (apply_rules(expression, without_markup) for expression in expressions)
    whole = texts = format_expression(a, scopes[0]), format_expression(b, scopes[1])
    while max(map(len, texts)) > _CUT_ABOVE and type(a) is type(b) is Apply and _same_head(a, b):
        pairs = zip(a.arguments, b.arguments, strict=True)
        differing = [pair for pair in pairs if likeness(pair, scopes) is not Likeness.SAME]
        if len(differing) != 1:
            break
        a, b = differing[0]
        if not (type(a) is Apply and a.operator in ("piece", "otherwise")):
            texts = format_expression(a, scopes[0]), format_expression(b, scopes[1])
    return whole if texts is whole else (f"... {texts[0]} ...", f"... {texts[1]} ...")
