"""Reports the units in an expression that do not fit together.

A unit's *meaning* is its `Expansion`: its scale, offset and dimensions in SI. `Units` is such a
meaning, or a `NonUnit` for a truth value or an unknown unit. `Inference` works them out and
collects the mismatches.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction

from mpfoconv.checks.wording import UnitWording
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Apply, Expansion, Expression, Unit
from mpfoconv.model.expression import arguments_of, rewrite, unwrapped
from mpfoconv.model.number import decimal_text
from mpfoconv.syntax.infix_out import format_equation
from mpfoconv.syntax.mathml_out import without_meta
from mpfoconv.system.dimensions import Inference, Mismatch, NonUnit, Units

_RULE = "CellML 1.0 appendix C.3.6"

_LONGEST_QUOTE = 100
_KINDS = {"eq": "an equation", "plus": "a sum", "minus": "a difference", "piecewise": "a choice"}


@contextmanager
def logging_errors(log: Log, line: int, rule: str = "") -> Iterator[None]:
    """Log an error that is raised inside, so that it ends only this one check."""
    try:
        yield
    except ConversionError as error:
        found = error.at(line).diagnostic
        log.add(found.code, found.message, found.line, found.remedy, rule=rule, severity="error")


class EquationCheck(Inference):
    """Infers the units of expressions and reports the mismatches.

    `units` has the meaning of each name's unit, and `written` its spelling. With `quantities`,
    names are not numbers in declared units, so only dimensions count. Messages cite `rule`.
    """

    def __init__(
        self,
        wording: UnitWording,
        units: Mapping[str, Expansion],
        written: Mapping[str, Unit] | None = None,
        constants: Mapping[str, Fraction | float] | None = None,
        *,
        quantities: bool = False,
        rule: str = _RULE,
    ) -> None:
        super().__init__(wording.scope, units, constants)
        self._wording = wording
        self._written = written or {}
        self._quantities = quantities
        self._rule = rule

    def of(self, node: Expression) -> Units:
        """Infer the unit of `node`. One that is undefined or comes of a power law is unknown."""
        found = super().of(node)
        if not isinstance(found, Expansion):
            return found
        if not self._wording.is_known(found) or _is_power_law(node, found):
            return NonUnit.UNKNOWN
        return found.coherent if self._quantities else found

    def report(self, expression: Expression, line: int, log: Log) -> Units:
        """Log what does not fit in `expression`, and give its unit."""
        self.mismatches.clear()
        found: Units = NonUnit.UNKNOWN
        with logging_errors(log, line):
            found = self.of(expression)
            for mismatch in self.mismatches:
                code, problem = self._explain(mismatch)
                log.add(
                    code,
                    f"in {self._location(mismatch.operation)}, {problem}",
                    line,
                    rule=self._rule,
                )
        return found

    def _explain(self, mismatch: Mismatch) -> tuple[str, str]:
        """The message's code, and what is wrong.

        `operand` has the unit `found` where `wanted` is needed. `other` is the operand that sets
        the wanted unit, or None if the operator needs a dimensionless one.
        """
        _, operand, found, wanted, other = mismatch
        if not (isinstance(found, Expansion) and isinstance(wanted, Expansion)):
            kinds = "a truth value", "a number"
            have, want = kinds if found is NonUnit.TRUTH else reversed(kinds)
            return "truth-mismatch", f"{self._quote(operand)} is {have} where {want} is needed"
        have = self._wording.expression_unit(operand, found, self._written)
        if other is None:
            want, contrast = "dimensionless", "has to be"
        else:
            want = self._wording.expression_unit(other, wanted, self._written)
            contrast = f"{self._quote(other)} is"
        problem = f"{self._quote(operand)} is {_in_unit(have)} but {contrast} {_in_unit(want)}"
        if found.dimensions != wanted.dimensions:
            return "dimension-mismatch", problem
        ratio = (found.scale / wanted.scale).value
        factor, which = decimal_text(max(ratio, 1 / ratio)), "smaller" if ratio > 1 else "larger"
        return "scale-mismatch", f"{problem}, which is {which} by a factor of {factor}"

    def _location(self, operation: Apply) -> str:
        """Quote a short operation, and name a long one by its kind."""
        text = self._quote(operation)
        if len(text) <= _LONGEST_QUOTE // 2:
            return text
        return _KINDS.get(operation.operator) or f"an application of '{operation.operator}'"

    def _quote(self, node: Expression) -> str:
        """Quote an expression for a message, without its metadata. A long one loses its middle."""
        text = format_equation(rewrite(node, lambda n: without_meta(unwrapped(n))), self._scope)
        half = _LONGEST_QUOTE // 2
        return f"'{text}'" if len(text) <= _LONGEST_QUOTE else f"'{text[:half]} … {text[-half:]}'"


def _in_unit(unit: str) -> str:
    """Return "in mV" for "mV", but "dimensionless" as it is."""
    return unit if unit == "dimensionless" else f"in {unit}"


def _is_power_law(node: Expression, found: Expansion) -> bool:
    """Whether `node` is a power that gives a dimension a fractional exponent.

    One such as length^0.235 is an empirical law, whose coefficient makes up for the odd unit.
    """
    return bool(arguments_of(node, "power")) and any(e.denominator > 1 for _, e in found.dimensions)
