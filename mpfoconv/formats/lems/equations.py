"""Equations between numbers in declared units as LEMS expressions, which compute in SI."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from mpfoconv.diagnostics import Log
from mpfoconv.formats.lems.operators import in_lems_operators
from mpfoconv.formats.lems.units import LemsUnits, lems_number
from mpfoconv.formats.lems.vocabulary import ALWAYS
from mpfoconv.model import Apply, Expansion, Expression, Member, Name, Number, Unit
from mpfoconv.model.expression import apply, cases, rewrite, walk
from mpfoconv.model.names import Names
from mpfoconv.model.operators import OPERATORS
from mpfoconv.model.unit import PURE
from mpfoconv.system.dimensions import Inference, Other, Units
from mpfoconv.system.steps import Start

_SURE_POWERS = range(-3, 23)


class Operand(NamedTuple):
    """What a component's variable is called in LEMS, and the unit that its number is in.

    One that feeds a step has its `start`, and the unit that this is `given` in.
    """

    name: str
    unit: Unit | None
    start: Start | None = None
    given: Unit | None = None


class Helpers:
    """The constants and conditional variables that equations need beside the model's own.

    `scales` are the constants of one unit, `inlined` the conditionals that stand for a part of an
    equation, and `open` those whose last case the source does not have. `anchors` are the
    constants that hold the start of a variable which feeds a step.
    """

    def __init__(self, names: Names, units: LemsUnits) -> None:
        self.constants: list[Member] = []
        self.scales: dict[str, str] = {}
        self.inlined: dict[str, Member] = {}
        self.open: list[str] = []
        # The source's variable, as "component.name", that each written member belongs to.
        self.sources: dict[str, str] = {}
        self.anchors: list[str] = []
        self._anchor_of: dict[str, Name] = {}
        self.names = names
        self.units = units

    def constant(self, wanted: str, number: Number) -> Name:
        name = self.names.claim(wanted)
        dimension = self.units.dimension(self.units.scope.expand(number.unit))
        self.constants.append(Member("constant", name, dimension, number))
        return Name(name)

    def anchor(self, variable: str, start: Number) -> Name:
        if variable not in self._anchor_of:
            self._anchor_of[variable] = self.constant(f"{variable}_start", start)
            self.anchors.append(self._anchor_of[variable].name)
        return self._anchor_of[variable]

    def one(self, unit: Unit) -> Name:
        symbol = str(unit.name)
        if symbol not in self.scales:
            self.scales[symbol] = self.constant(f"one_{symbol}", Number("1", unit)).name
        return Name(self.scales[symbol])


class _Recorder(Inference):
    """Remembers the units of every node."""

    seen: dict[int, Units]

    def of(self, node: Expression) -> Units:
        found = self.seen[id(node)] = super().of(node)
        return found


class EquationWriter:
    """Writes the right side of one equation, whose result is the member `owner`.

    `rate` gives the operand for a derivative. A `fragile` equation is computed from the source's
    numbers even if it balances. `about` is the source's variable, for messages.
    """

    fragile = False
    about = ""

    def __init__(
        self,
        owner: str,
        line: int,
        operands: Mapping[str, Operand],
        rate: Callable[[str, str], Operand],
        helpers: Helpers,
        log: Log,
    ) -> None:
        self._owner = owner
        self._line = line
        self._operands = operands
        self._rate = rate
        self._helpers = helpers
        self._log = log
        self._scope = helpers.units.scope
        self._units: dict[int, Units] = {}
        self._balanced = False

    def member(
        self, right: Expression, unit: Unit | None, symbol: Callable[[Unit], Unit | None]
    ) -> Member:
        """A derived or conditional variable with the SI value of what `right` gives in `unit`.

        `symbol` gives the LEMS unit for that of a number.
        """

        def localised(node: Expression) -> Expression:
            if type(node) is not Number or not node.is_finite:
                return node
            return lems_number(node).with_unit(symbol(node.unit) if node.unit else None)

        right = in_lems_operators(rewrite(right, localised))
        meaning = self._scope.expand(unit)
        self._balanced = not self.fragile and self._holds_in_si(right, meaning)
        scale = None if self._balanced or unit is None or meaning == PURE else unit
        return self._variable(self._owner, right, meaning, scale)

    def _operand(self, node: Expression) -> Operand | None:
        match node:
            case Name(name):
                return self._operands[name]
            case Apply("diff", (Name(state), Name(over))):
                return self._rate(state, over)
        return None

    def _holds_in_si(self, right: Expression, meaning: Expansion) -> bool:
        """Whether the equation balances, and LEMS's stricter rules for dimensions allow it."""
        nodes = list(walk(right))
        names = {node.name for node in nodes if type(node) is Name}
        recorder = _Recorder(
            self._scope, {n: self._scope.expand(self._operands[n].unit) for n in names}
        )
        recorder.seen = self._units
        found = recorder.of(right)
        if not recorder.balanced or not (
            found is Other.ANY or (isinstance(found, Expansion) and found.close_to(meaning))
        ):
            return False
        return all(self._is_allowed(node) for node in nodes if type(node) is Apply)

    def _is_allowed(self, node: Apply) -> bool:
        if self._units.get(id(node)) is Other.ANY:
            return False
        row, first = OPERATORS[node.operator], self._units.get(id(node.arguments[0]))
        if first in (PURE, Other.ANY) or not row.lems or (row.infix and row.name != "power"):
            return True
        exponent = node.arguments[-1]
        whole = type(exponent) is Number and exponent.kind == "integer" and exponent.exact > 0
        return row.name == "power" and whole

    def _variable(
        self, name: str, right: Expression, meaning: Expansion, scale: Unit | None
    ) -> Member:
        def value(node: Expression) -> Expression:
            written = self._written(node, meaning)
            return apply("times", written, self._helpers.one(scale)) if scale else written

        self._helpers.sources[name] = self.about
        dimension = self._helpers.units.dimension(meaning)
        branches = cases(right)
        if not branches:
            return Member("derived", name, dimension, value(right), line=self._line)
        if branches[-1][1] is not None:
            message = (
                f"'{self._owner}' is undefined where none of its cases applies, and is 0 there"
            )
            self._log.add("undefined-case", message, self._line, about=self.about)
            self._helpers.open.append(name)
            branches.append((Number("0"), None))
        items = tuple(
            Member(
                "case", value=value(result), condition=self._written(test, PURE) if test else ALWAYS
            )
            for result, test in branches
        )
        return Member("conditional", name, dimension, items=items, line=self._line)

    def _written(self, node: Expression, wanted: Expansion) -> Expression:
        """`wanted` is the unit that a bare zero takes here."""
        if operand := self._operand(node):
            return Name(operand.name) if self._balanced else self._number_of(operand)
        if type(node) is Number:
            return self._literal(node, wanted)
        assert type(node) is Apply
        own = self._units.get(id(node)) if self._balanced else PURE
        if node.operator == "piecewise":
            name = self._helpers.names.claim(f"{self._owner}_case")
            meaning = own if isinstance(own, Expansion) else wanted
            self._helpers.inlined[name] = self._variable(name, node, meaning, None)
            return Name(name)
        alike = self._balanced and OPERATORS[node.operator].units in ("same", "compare")
        known = (self._units.get(id(argument)) for argument in node.arguments if alike)
        shared = next((units for units in known if isinstance(units, Expansion)), PURE)
        return apply(
            node.operator, *(self._written(argument, shared) for argument in node.arguments)
        )

    def _number_of(self, operand: Operand) -> Expression:
        """Where dividing would not give the exact start back, only the change is divided."""
        unit, start = self._scope.expand(operand.unit), operand.start
        if start and _divides_back(start, unit):
            start = None
        result: Expression = Name(operand.name)
        if start:
            given = lems_number(start.given).with_unit(operand.given)
            result = apply("minus", result, self._helpers.anchor(operand.name, given))
        if operand.unit is not None and unit != PURE:
            result = apply("divide", result, self._helpers.one(operand.unit))
        return apply("plus", result, lems_number(start.number)) if start else result

    def _literal(self, number: Number, wanted: Expansion) -> Expression:
        """LEMS's literals have no units, so each dimensional number is a constant."""
        if not self._balanced:
            return number.with_unit(None)
        if number.unit is None and wanted.dimensions and not number.exact:
            number = number.with_unit(self._helpers.units.for_meaning(wanted))
        if self._scope.expand(number.unit) == PURE:
            return number.with_unit(None)
        return self._helpers.constant(f"{self._owner}_c", number)


def _divides_back(start: Start, unit: Expansion) -> bool:
    """Whether an interpreter's SI value, divided by one of `unit`, is the start's very number."""
    given, number = float(start.given), float(start.number)
    if start.unit.scale == unit.scale:
        return all(given * factor / factor == number for factor in _factors(unit))
    return all(given * a / b == number for a in _factors(start.unit) for b in _factors(unit))


def _factors(unit: Expansion) -> list[float]:
    """What an interpreter may take for a unit's factor. Java's 10^-5 is not the nearest double."""
    factor = float(Number.of(unit.scale.value)) or math.nan
    if (unit.scale.power_of_ten or 0) in _SURE_POWERS:
        return [factor]
    return [math.nextafter(factor, 0), factor, math.nextafter(factor, math.inf)]
