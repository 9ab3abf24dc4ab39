"""Works out what a condition does: whether an event makes it false, and when it holds in time.

A name is *fixed* if its value never changes during a simulation. To *probe* an expression is to
evaluate it with made-up values for the other names.
"""

import math
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import islice, pairwise, product
from typing import NamedTuple, TypeGuard

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Apply, Expression, Name, Number
from mpfoconv.model.expression import apply, arguments_of, names_in, rewrite, substitute, walk
from mpfoconv.model.operators import OPERATORS
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.evaluation import Evaluator, Real, evaluate
from mpfoconv.system.simplification import apply_rules, with_usual_arity, without_markup
from mpfoconv.system.system import System

# The sign of `left - right` at which each ordering is true.
SIDES = {"gt": 1, "geq": 1, "lt": -1, "leq": -1}
_OPPOSITE = {"gt": "leq", "geq": "lt", "lt": "geq", "leq": "gt", "eq": "neq", "neq": "eq"}
_INVERSE = {"plus": "minus", "minus": "plus", "times": "divide", "divide": "times"}
_MOST_COMPARISONS = 8
_MOST_INLINED_LEVELS = 20
_MOST_INLINED_NODES = 2_000


class Facts(NamedTuple):
    """What is known of the names in one component.

    `fixed` gives the value of a fixed name, and `formula` the expression of a computed one. Both
    give None for any other name.
    """

    fixed: Callable[[str], Real | None]
    formula: Callable[[str], Expression | None]

    def varying(self, expression: Expression) -> set[str]:
        """The names in the expression that are not fixed."""
        return {name for name in names_in(expression) if self.fixed(name) is None}

    def inlined(self, expression: Expression) -> Expression:
        """The expression with varying names replaced by their formulas, while it stays small."""
        expression = apply_rules(expression, without_markup, with_usual_arity)
        for _ in range(_MOST_INLINED_LEVELS):
            formulas = {n: found for n in self.varying(expression) if (found := self.formula(n))}
            if not formulas:
                break
            larger = apply_rules(substitute(expression, formulas), without_markup, with_usual_arity)
            if next(islice(walk(larger), _MOST_INLINED_NODES, None), None):
                break
            expression = larger
        return expression

    def value(self, expression: Expression, given: Mapping[str, Real] | None = None) -> Real | None:
        """The value of an expression over fixed and `given` names, or None if it has none."""
        return self._evaluated(expression, (given or {}).get)

    def steady_value(self, expression: Expression) -> Real | None:
        """The value of an expression in which the varying names cancel, as in `x - (x + 1)`."""
        first, *others = (self._evaluated(expression, _probe(seed)) for seed in (1, 2, 3))
        agree = all(x is not None and first is not None and _is_near(x, first) for x in others)
        return first if agree else None

    def _evaluated(
        self, expression: Expression, other: Callable[[str], Real | None]
    ) -> Real | None:
        def value_of(name: str) -> Real:
            value = other(name) if (known := self.fixed(name)) is None else known
            if value is None:
                raise ConversionError("cannot-evaluate", f"'{name}' is not fixed")
            return value

        try:
            return evaluate(expression, value_of)
        except ConversionError:
            return None


def _is_near(a: Real, b: Real) -> bool:
    """Unlike `math.isclose`, this takes fractions that are too large for a float."""
    gap = (a - b) * 10**9
    return a == b or -a <= gap <= a or a <= gap <= -a


def _probe(seed: int) -> Callable[[str], Real]:
    """Made-up values that differ by name. They are negative for seed 2, and large for seed 3."""
    scale = (Fraction(1, 10**10), Fraction(-1, 10**8), Fraction(1, 10**3))[seed - 1]
    return lambda name: zlib.crc32(name.encode(), seed) * scale


def facts_of(system: System) -> Callable[[str], Facts]:
    """Return a function that gives the facts of each of the system's components."""
    evaluator = Evaluator(system)
    known: dict[VariableRef, bool] = {}

    def is_fixed(ref: VariableRef) -> bool:
        ref = system.source(ref)
        if ref not in known:
            # A formula that reads itself meets this entry, and so is not fixed.
            known[ref] = False
            if formula := system.formula(ref):
                known[ref] = all(is_fixed((ref[0], n)) for n in names_in(formula.statement.right))
            elif system.has(ref) and ref not in system.assigned and ref not in system.times:
                has_rate = ref[1] in system.components[ref[0]].rates
                known[ref] = system.variable(ref).value is not None and not has_rate
        return known[ref]

    @cache
    def in_component(component: str) -> Facts:
        @cache
        def fixed(name: str) -> Real | None:
            try:
                return evaluator.value((component, name)) if is_fixed((component, name)) else None
            except ConversionError:
                return None

        def formula(name: str) -> Expression | None:
            equation = system.formula((component, name))
            return equation.statement.right if equation else None

        return Facts(fixed, formula)

    return in_component


def conjunction(*tests: Expression) -> Expression:
    """The test that all of `tests` hold, as one flat `and`."""
    parts = [part for test in tests for part in arguments_of(test, "and") or [test]]
    return apply("and", *parts) if len(parts) > 1 else parts[0]


def negation(test: Expression) -> Expression:
    """The opposite of a test, with a comparison turned round in place of a `not`."""
    if _is_comparison(test):
        return apply(_OPPOSITE[test.operator], *test.arguments)
    return apply("not", test)


def comparisons(test: Expression) -> Iterator[Apply]:
    """Yield each comparison of two operands in a test."""
    return filter(_is_comparison, walk(test))


def _is_comparison(node: Expression) -> TypeGuard[Apply]:
    return type(node) is Apply and node.operator in _OPPOSITE and len(node.arguments) == 2


def outcomes(tests: Sequence[Expression], facts: Facts) -> set[tuple[bool, ...]] | None:
    """Each combination of truth values that the tests can have, or None if they are too many.

    Comparisons of the same two things vary together, and others freely. The instants at which the
    two are equal do not count.
    """
    tests = [facts.inlined(test) for test in tests]

    def operands(step: Apply) -> tuple[object, ...]:
        """The two things that are compared. What is fixed in them counts by its value."""
        return tuple(rewrite(operand, as_value) for operand in step.arguments)

    def as_value(node: Expression) -> Expression:
        return node if (value := facts.value(node)) is None else Number.of(value)

    steps = {
        step: operands(step) for test in tests for step in comparisons(test) if facts.varying(step)
    }
    pairs = list({frozenset(pair): pair for pair in steps.values()}.values())
    if len(pairs) > _MOST_COMPARISONS:
        return None
    found = set()
    for signs in product((-1, 1), repeat=len(pairs)):
        gaps = {pair: Number(str(sign)) for pair, sign in zip(pairs, signs, strict=True)}
        gaps |= {pair[::-1]: gap.negated() for pair, gap in gaps.items() if pair[::-1] not in gaps}
        decided = {
            step: apply(step.operator, gaps[pair], Number("0")) for step, pair in steps.items()
        }
        values = [facts.value(_replaced(test, decided)) for test in tests]
        if None in values:
            return None
        found.add(tuple(map(bool, values)))
    return found


def _replaced(node: Expression, replacements: Mapping[Apply, Apply]) -> Expression:
    """Replace whole operations, the outermost first."""
    if type(node) is not Apply:
        return node
    inner = (_replaced(argument, replacements) for argument in node.arguments)
    return replacements.get(node) or apply(node.operator, *inner)


def are_opposite(first: Expression, second: Expression, facts: Facts) -> bool:
    """Whether exactly one of two tests holds at all times."""
    found = outcomes([first, second], facts)
    return found is not None and all(a != b for a, b in found)


def is_cleared(
    test: Expression, values: Mapping[str, Expression], facts: Facts, *, at_threshold: bool = False
) -> bool:
    """Whether assigning `values` is certain to make a test false, as `v = -65` does `v > 30`.

    With `at_threshold`, it is enough that this holds when the test has only just turned true, as
    for `x = x - 1` and `x > 1`.
    """
    inlined = {name: facts.inlined(value) for name, value in values.items()}

    def cleared(node: Expression) -> bool:
        match node:
            case Apply("and", parts):
                return any(map(cleared, parts))
            case Apply("or", parts):
                return all(map(cleared, parts))
            case Apply(operator, (left, right)) if operator in _OPPOSITE:
                before = apply("minus", left, right)
                after = substitute(before, inlined)
                gap = facts.steady_value(after)
                if gap is None and at_threshold:
                    # What does not move away from the threshold is not cleared.
                    gap = facts.steady_value(apply("minus", after, before)) or None
                compare = OPERATORS[operator].evaluate
                return gap is not None and compare is not None and not compare(gap, 0)
        return False

    return cleared(facts.inlined(test))


class Moment(NamedTuple):
    """A point in time, as a `number` and as an `expression` over fixed names."""

    number: Real
    expression: Expression


class Period(NamedTuple):
    """The time from `start` on, during which no comparison changes. `sample` is a time within it.

    Where a comparison changes, that instant is a period of its own. The next period `is_open`, as
    it begins just after its start.
    """

    start: Moment
    sample: Real
    is_open: bool

    def has_begun(self, time: str) -> Expression:
        """The test that this period or a later one has been reached."""
        return apply("gt" if self.is_open else "geq", Name(time), self.start.expression)


def periods(tests: Sequence[Expression], time: str, facts: Facts) -> list[Period] | None:
    """Divide time from 0 on into periods. None unless each test compares only time to fixed values.

    The tests must have been `inlined`.
    """
    found: dict[Real, Moment] = {0: Moment(0, Number("0"))}
    for test in tests:
        if facts.varying(rewrite(test, _without_comparison)):
            return None
        for step in filter(facts.varying, comparisons(test)):
            expression = _solved_for(time, *step.arguments)
            number = facts.value(expression) if expression else None
            if expression is None or number is None:
                return None
            if 0 < number < math.inf:
                found.setdefault(number, Moment(number, expression))
    ordered = [found[number] for number in sorted(found)]
    ends = [b.number for _, b in pairwise(ordered)] + [ordered[-1].number * 3 + 1]
    return [
        period
        for moment, end in zip(ordered, ends, strict=True)
        for period in (
            Period(moment, moment.number, is_open=False),
            Period(moment, (moment.number + end) / Fraction(2), is_open=True),
        )
    ]


def _without_comparison(node: Expression) -> Expression:
    return Number("1") if _is_comparison(node) else node


def _solved_for(name: str, left: Expression, right: Expression) -> Expression | None:
    """Solve `left = right` for a name that occurs once, inside sums and products alone."""
    if name in names_in(right):
        left, right = right, left
    while type(left) is Apply and left.operator in _INVERSE and name not in names_in(right):
        operator, operands = left.operator, list(left.arguments)
        position = next((i for i, x in enumerate(operands) if name in names_in(x)), None)
        if position is None or (operator == "divide" and position):
            return None
        left = operands.pop(position)
        if operator == "minus" and (position or not operands):
            right = apply("minus", *operands, right)
        else:
            for operand in operands:
                right = apply(_INVERSE[operator], right, operand)
    return right if left == Name(name) and name not in names_in(right) else None
