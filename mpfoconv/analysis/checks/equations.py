"""Mismatches of units in equations, put into words."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import cached_property

from mpfoconv.analysis.dimensions import Inference, Mismatch, Other, Units
from mpfoconv.analysis.magnitudes import unit_of
from mpfoconv.analysis.scope import Scope
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Expansion, Expression, Name, Number, Unit
from mpfoconv.model.expression import arguments_of, rewrite, unwrapped
from mpfoconv.model.number import decimal_text
from mpfoconv.model.unit import PURE, SI_BASES
from mpfoconv.syntax.infix_out import format_equation
from mpfoconv.syntax.mathml import without_meta
from mpfoconv.syntax.unit_text import format_unit

RULE = "CellML 1.0 appendix C.3.6"

_LONGEST_QUOTE = 90


@contextmanager
def reported(log: Log, line: int, rule: str = "") -> Iterator[None]:
    """Inside, an error is logged and ends only this one check."""
    try:
        yield
    except ConversionError as error:
        found = error.at(line).diagnostic
        log.add(found.code, found.message, found.line, found.remedy, rule=rule, severity="error")


class Wording:
    """Names units as the author of a scope would."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope

    @cached_property
    def _names(self) -> dict[Expansion, str]:
        names: dict[Expansion, str] = {}
        for name in self.scope.definitions:
            with suppress(ConversionError):
                names.setdefault(self.scope.named(name), name)
        return names

    def is_known(self, meaning: Expansion) -> bool:
        """Whether it rests on defined units alone; an undefined one has been reported already."""
        for base, _ in meaning.dimensions:
            owner = self.scope.owner(base)
            if base not in SI_BASES and (
                owner is None or getattr(owner.definitions[base], "undefined", False)
            ):
                return False
        return True

    def unit(self, meaning: Expansion, written: Unit | None = None) -> str:
        if written is not None:
            return format_unit(written, self.scope)
        own = None if meaning == meaning.coherent else self._names.get(meaning)
        return own or format_unit(unit_of(meaning))


class EquationCheck(Inference):
    """Reports the mismatches of expressions over names that have the units `written`.

    Between `quantities`, as opposed to numbers in declared units, only dimensions count.
    """

    def __init__(
        self,
        wording: Wording,
        units: Mapping[str, Expansion],
        written: Mapping[str, Unit] | None = None,
        constants: Mapping[str, Fraction | float] | None = None,
        quantities: bool = False,
    ) -> None:
        super().__init__(wording.scope, units, constants)
        self._wording = wording
        self._written = written or {}
        self._quantities = quantities

    def of(self, node: Expression) -> Units:
        found = super().of(node)
        if not isinstance(found, Expansion):
            return found
        if not self._wording.is_known(found) or _is_power_law(node, found):
            return Other.UNKNOWN
        return found.coherent if self._quantities else found

    def report(self, expression: Expression, line: int, log: Log) -> Units:
        """Log what does not fit in `expression`, and give its unit."""
        self.mismatches.clear()
        found: Units = Other.UNKNOWN
        with reported(log, line):
            found = self.of(expression)
            for mismatch in self.mismatches:
                code, problem = self._explain(mismatch)
                log.add(code, f"in {self._quote(mismatch.operation)}, {problem}", line, rule=RULE)
        return found

    def _explain(self, mismatch: Mismatch) -> tuple[str, str]:
        _, operand, found, wanted, other = mismatch
        if not (isinstance(found, Expansion) and isinstance(wanted, Expansion)):
            is_truth = found is Other.TRUTH
            have, want = ("a truth value", "a number")[:: 1 if is_truth else -1]
            return "truth-mismatch", f"{self._quote(operand)} is {have} where {want} is needed"
        have, want = self._unit(found, operand), self._unit(wanted, other)
        problem = f"{self._quote(operand)} is {_in(have)} but "
        problem += f"{self._quote(other)} is {_in(want)}" if other else f"has to be {_in(want)}"
        if found.dimensions != wanted.dimensions:
            return "dimension-mismatch", problem
        ratio = (found.scale / wanted.scale).value
        factor = decimal_text(max(ratio, 1 / ratio))
        larger = have if ratio > 1 else want
        return "scale-mismatch", f"{problem}: {larger} is larger by a factor of {factor}"

    def _unit(self, meaning: Expansion, node: Expression | None) -> str:
        written = None
        if type(node) is Name:
            written = self._written.get(node.name)
        elif type(node) is Number:
            written = node.unit
        return self._wording.unit(meaning, None if node is None and meaning == PURE else written)

    def _quote(self, node: Expression) -> str:
        text = format_equation(rewrite(node, lambda n: without_meta(unwrapped(n))), self._scope)
        half = _LONGEST_QUOTE // 2
        return f"'{text}'" if len(text) <= _LONGEST_QUOTE else f"'{text[:half]} … {text[-half:]}'"


def _in(unit: str) -> str:
    return "dimensionless" if unit in ("dimensionless", "1") else f"in {unit}"


def _is_power_law(node: Expression, found: Expansion) -> bool:
    """A power such as length^0.235 is an empirical law, whose coefficient takes up the rest."""
    return bool(arguments_of(node, "power")) and any(e.denominator > 1 for _, e in found.dimensions)
