"""Checks values for mismatched shapes, reversed intervals and broken references."""

from collections import Counter
from collections.abc import Callable, Container

from mpfoconv.checks.equations import logging_errors
from mpfoconv.checks.functions import FunctionCheck, mpfo_rule, size_text
from mpfoconv.checks.temperatures import check_component_temperatures
from mpfoconv.checks.wording import UnitWording
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import (
    Array,
    Document,
    Entry,
    Function,
    Interval,
    Number,
    Quantity,
    Ref,
    Sparse,
    Table,
    Template,
    Tolerance,
    Transformed,
    Unit,
    Value,
)
from mpfoconv.model.tree import ModelNode, map_children
from mpfoconv.system.references import Resolver, is_plain_numbers
from mpfoconv.system.scope import Scope
from mpfoconv.system.temperatures import warn_of_difference


def check_values(document: Document, log: Log, unread: Container[str] = ()) -> None:
    """Check each of the document's own values.

    `unread` are the ids of values that are in the file but could not be read. References to them
    are not reported, since the values already have been.
    """
    entries = [item for item in document.items if type(item) is Entry]
    check_formulas(document, entries, log, unread)
    scope = Scope.of(document)
    for entry in entries:
        with logging_errors(log, entry.line):
            warn_of_difference(entry, scope, log)


def check_formulas(
    document: Document, entries: list[Entry], log: Log, unread: Container[str] = ()
) -> None:
    """Check these values of a document, and the temperatures in its components' equations."""
    if entries:
        check = _ValueCheck(document, log, unread)
        for entry in entries:
            check.visit(entry.value, entry.line)
    check_component_temperatures(document, log)


def check_tolerance(tolerance: Tolerance, line: int, log: Log) -> None:
    """Report a negative bound. Both bounds are distances from the nominal value."""
    for side, bound in (("lower", tolerance.lower), ("upper", tolerance.upper)):
        if isinstance(bound, Number) and bound.value < 0:
            message = f"the {side} bound of a tolerance is {bound}, which is negative"
            log.add("negative-tolerance", message, line, rule=mpfo_rule("Tolerances"))


class _ValueCheck:
    """Walks values, and runs the check that `_checks` has for the class of each part."""

    def __init__(self, document: Document, log: Log, unread: Container[str]) -> None:
        self._log = log
        self._unread = unread
        self._resolver = Resolver(document)
        # A resolver counts each use towards a limit, so checking references needs its own.
        self._reference_resolver = Resolver(document)
        self._wording = UnitWording(Scope.of(document))
        functions = FunctionCheck(self._wording, self._resolver, log)
        self._resolved = functions.resolved
        self._checks: dict[type, Callable[..., None]] = {
            Ref: self._check_reference,
            Tolerance: self._check_tolerance,
            Interval: self._check_interval,
            Quantity: self._check_quantity,
            Array: self._check_array,
            Sparse: self._check_sparse,
            Template: functions.check_template,
            Function: functions.check_function,
            Table: functions.check_table,
            Transformed: functions.check_transformed,
        }

    def visit(self, node: ModelNode, line: int) -> ModelNode:
        """Check each part where it is written, and so only once however often it is used.

        The node is returned unchanged because `map_children`, which does the walking, needs a
        result.
        """
        if type(node) not in (Number, Unit):
            line = getattr(node, "line", 0) or line
            if check := self._checks.get(type(node)):
                with logging_errors(self._log, line):
                    check(node, line)
            if not is_plain_numbers(node):
                map_children(node, lambda child: self.visit(child, line))
        return node

    def _check_reference(self, reference: Ref, line: int) -> None:
        """Report a reference that cannot be resolved."""
        if reference.target in self._unread:
            return
        try:
            self._reference_resolver.resolved(reference)
        except ConversionError as error:
            # A broken reference further on is reported where it stands.
            problem = error.diagnostic
            if problem.code != "dangling-reference" or f"'{reference.target}'" in problem.message:
                cited = mpfo_rule("References")
                self._log.add(problem.code, problem.message, line, problem.remedy, rule=cited)

    def _check_tolerance(self, tolerance: Tolerance, line: int) -> None:
        check_tolerance(self._resolved(tolerance), line, self._log)

    def _check_interval(self, interval: Interval, line: int) -> None:
        """Report ends of different dimensions, ends in the wrong order, or an empty interval."""
        (lower, lower_unit), (upper, upper_unit) = map(
            self._number_and_unit, (interval.lower, interval.upper)
        )
        scope = self._wording.scope
        have, want = scope.expand(lower_unit), scope.expand(upper_unit)
        if lower is None or upper is None or not all(map(self._wording.is_known, (have, want))):
            return
        ends = " to ".join(
            f"{number} {self._wording.unit(have, unit)}" if unit else str(number)
            for number, unit in ((lower, lower_unit), (upper, upper_unit))
        )
        if have.dimensions != want.dimensions:
            message = f"the ends of the interval from {ends} differ in dimension"
            remedy = "give both ends units of one dimension"
            self._log.add("wrong-dimension", message, line, remedy, rule=mpfo_rule("Intervals"))
            return
        start = lower.converted(*have.conversion(want)).value
        if start > upper.value:
            message = f"the interval from {ends} is reversed"
            self._log.add("reversed-interval", message, line, rule=mpfo_rule("Intervals"))
        elif start == upper.value and not (interval.lower_closed and interval.upper_closed):
            message, remedy = f"the open interval from {ends} is empty", "close it, or move an end"
            self._log.add("reversed-interval", message, line, remedy, severity="warning")

    def _number_and_unit(self, end: Value) -> tuple[Number | None, Unit | None]:
        """Split an interval's end. Both are None unless it is one number in at most one unit."""
        end = self._resolved(end)
        number, unit = (end.magnitude, end.unit) if isinstance(end, Quantity) else (end, None)
        if isinstance(number, Number) and isinstance(unit, Unit | None):
            return number, unit
        return None, None

    def _check_quantity(self, quantity: Quantity, line: int) -> None:
        """Report an array of units or tolerances whose shape is not that of the numbers."""
        numbers = self._referent(quantity.magnitude)
        for what, part in (("units", quantity.unit), ("tolerances", quantity.tolerance)):
            beside = self._referent(part)
            if not isinstance(beside, Array | Sparse) or isinstance(numbers, Ref):
                continue
            shape = numbers.shape if isinstance(numbers, Array | Sparse) else (1,)
            if shape != beside.shape:
                count, other = size_text(shape), size_text(beside.shape)
                message = f"there are {count} numbers but {other} {what}"
                section = "Matrices" if len(shape) == 2 else "Vectors"
                self._log.add("bad-shape", message, line, rule=mpfo_rule(section))

    def _referent(self, part: Value | None) -> Value | None:
        """What a reference stands for, without the cost of looking inside a long array."""
        return self._resolver.values.get(part.target, part) if isinstance(part, Ref) else part

    def _check_array(self, array: Array, line: int) -> None:
        """Report each row of a matrix that is not as long as the first."""
        for row, length in enumerate(array.row_lengths, 1):
            if length != (first := array.row_lengths[0]):
                message = f"row {row} of the matrix has {length} elements but row 1 has {first}"
                self._log.add("bad-shape", message, line, rule=mpfo_rule("Matrices"))

    def _check_sparse(self, sparse: Sparse, line: int) -> None:
        """Report the indices that repeat or lie outside the array. They count from 1."""
        section = mpfo_rule("Sparse Matrices" if len(sparse.shape) == 2 else "Sparse Vectors")
        for index, count in Counter(index for index, _ in sparse.entries).items():
            subject = f"the index {', '.join(map(str, index))}"
            if not all(1 <= i <= size for i, size in zip(index, sparse.shape, strict=False)):
                message = (
                    f"{subject} lies outside the array, whose size is {size_text(sparse.shape)}"
                )
                remedy = "correct the index or the size"
                self._log.add("bad-shape", message, line, remedy, rule=section)
            if count > 1:
                message = f"{subject} is given {count} times"
                self._log.add("duplicate-key", message, line, "keep one of them", rule=section)
