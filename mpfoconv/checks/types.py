"""Checks dimensions, scaled units, assertions, and the types and instances that use them."""

import re
from collections.abc import Iterable

from mpfoconv.checks.completeness import loops, report_loop
from mpfoconv.checks.equations import EquationCheck, logging_errors
from mpfoconv.checks.wording import UnitWording
from mpfoconv.diagnostics import Log, suggestion
from mpfoconv.model import (
    Assertion,
    ComponentType,
    Dimension,
    Document,
    Expansion,
    Instance,
    Member,
    Number,
    ScaledUnit,
    catalogue,
)
from mpfoconv.model.expression import apply
from mpfoconv.model.network import equation_for
from mpfoconv.syntax.infix import parse_expression
from mpfoconv.syntax.quantity_text import format_quantity, parse_quantity
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.inheritance import Declarations, Types, names_read
from mpfoconv.system.magnitudes import base_units
from mpfoconv.system.scope import Scope, missing_include

_COMPUTED = ("derived_parameter", "derived", "conditional")
_TIME = Expansion.base("second")
_DIMENSION_NAME = re.compile(r"(?<![\w.])[A-Za-z_][\w-]*")


def check_types(document: Document, log: Log, *, has_catalogue: bool) -> None:
    kinds = (Dimension, ScaledUnit, Assertion, Member, ComponentType, Instance)
    own = [item for item in document.items if isinstance(item, kinds)]
    if own:
        check = _TypeCheck(document, log, has_catalogue=has_catalogue)
        check.duplicates(document)
        for item in own:
            with logging_errors(log, item.line):
                check.item(item)


def _in_bases(meaning: Expansion) -> str:
    return format_unit(base_units(meaning))


class _TypeCheck:
    """Has one method for each kind of item, which logs what is wrong with it."""

    def __init__(self, document: Document, log: Log, *, has_catalogue: bool) -> None:
        self._log = log
        self._scope = Scope.of(document)
        self._wording = UnitWording(self._scope)
        self._types = Types(document)
        self._constants = {member.name: member for member in document.all(Member)}
        self._has_catalogue = has_catalogue
        self._missing_include = missing_include(document)

    def item(self, item: object) -> None:
        match item:
            case ScaledUnit():
                self._dimension(item.dimension, item.line)
                self._scope.named(item.name)
            case Assertion():
                self._assertion(item)
            case Member():
                self._member(item, Declarations(), EquationCheck(self._wording, {}))
            case ComponentType():
                self._type(item)
            case Instance():
                self._instance(item, None)

    def _undefined(self, code: str, what: str, name: str, known: Iterable[str], line: int) -> None:
        remedy = suggestion(name, known)
        if include := self._missing_include:
            remedy = f"it may be in '{include.file}': pass the folder that holds it with -I"
        message = f"the {what} '{name}' is not defined"
        self._error(code, message, line, remedy or "define it or correct its spelling", what)

    def _error(self, code: str, message: str, line: int, remedy: str, element: str) -> None:
        self._log.add(code, message, line, remedy, rule=f"LEMS {element}", severity="error")

    def _meaning(self, dimension: str | None) -> Expansion | None:
        """The SI unit of a dimension, or None if the dimension is left open or undefined."""
        known = dimension in self._scope.dimensions or dimension == "none"
        return self._scope.dimension(dimension) if known else None

    def _dimension(self, name: str | None, line: int) -> None:
        if name and not self._scope.has_dimension(name):
            self._undefined("undefined-dimension", "Dimension", name, self._scope.dimensions, line)

    def duplicates(self, document: Document) -> None:
        """A name may be defined again, as included files do, but only with the same meaning."""
        for dimension in document.all(Dimension):
            pair = self._scope.dimensions[dimension.name], dimension
            first, second = (Scope([d]).dimension(d.name) for d in pair)
            if first != second:
                self._conflict("Dimension", dimension, _in_bases(first), _in_bases(second))
        for unit in document.all(ScaledUnit):
            if self._scope.definitions[unit.name] is not unit:
                with logging_errors(self._log, unit.line):
                    first = self._scope.named(unit.name)
                    second = Scope([unit], self._scope).named(unit.name)
                    if not first.close_to(second):
                        self._conflict("Unit", unit, *map(self._wording.unit, (first, second)))
        seen: dict[tuple[str, str | None], object] = {}
        for item in document.items:
            if isinstance(item, ComponentType | Member):
                what = "Constant" if isinstance(item, Member) else "ComponentType"
                if seen.setdefault((what, item.name), item) != item:
                    self._conflict(what, item)

    def _conflict(
        self, what: str, item: Dimension | ScaledUnit | ComponentType | Member, *meanings: str
    ) -> None:
        how = f"both as {' and as '.join(meanings)}" if meanings else "in two ways"
        message = f"the {what} '{item.name}' is defined {how}"
        self._error("duplicate-name", message, item.line, "remove or rename one of them", what)

    def _assertion(self, assertion: Assertion) -> None:
        names = _DIMENSION_NAME.findall(assertion.matches)
        for name in (assertion.dimension, *names):
            self._dimension(name, assertion.line)
        units = {name: meaning for name in names if (meaning := self._meaning(name))}
        # A dimension's name may hold hyphens, which quoting keeps from being read as minus signs.
        text = _DIMENSION_NAME.sub(r"`\g<0>`", assertion.matches)
        check = EquationCheck(self._wording, units, quantities=True)
        problems = Log()
        found = check.report(parse_expression(text, line=assertion.line), assertion.line, problems)
        wanted = self._meaning(assertion.dimension)
        if problems.diagnostics:
            message = problems.diagnostics[0].message
        elif wanted and isinstance(found, Expansion) and found != wanted:
            message = (
                f"'{assertion.dimension}' is {_in_bases(wanted)}"
                f" but '{assertion.matches}' is {_in_bases(found)}"
            )
        else:
            return
        self._log.add("failed-assertion", message, assertion.line, rule="LEMS Assertion")

    def _type(self, kind: ComponentType) -> None:
        declared = self._types.declarations(kind.name)
        known = self._types.by_name
        if kind.extends and kind.extends not in known:
            self._undefined("undefined-name", "ComponentType", kind.extends, known, kind.line)
        units = {"t": _TIME}
        for name, member in (self._constants | declared.variables).items():
            units.pop(str(name), None)
            if meaning := self._meaning(member.dimension):
                units[str(name)] = meaning
        check = EquationCheck(self._wording, units, quantities=True)
        members = [item for item in kind.members() if isinstance(item, Member)]
        for member in members:
            self._member(member, declared, check)
        self._definitions(members, declared)
        if not (declared.undefined_bases or self._missing_include):
            self._undeclared(kind.name, members, declared)

    def _definitions(self, members: list[Member], declared: Declarations) -> None:
        """Report double definitions and loops among a type's own members, but not its base's."""
        own: dict[str | None, Member] = {}
        for member in members:
            if member.role in (*_COMPUTED, "parameter", "constant"):
                first = own.setdefault(member.name, member)
                if first is not member and (member.role in _COMPUTED or first.role in _COMPUTED):
                    message = f"'{member.name}' is defined here, and also on line {first.line}"
                    self._log.add("defined-twice", message, member.line)
        computed = {n: m for n, m in declared.variables.items() if m.role in _COMPUTED}
        needs = {n: [r for r in names_read(m) if r in computed] for n, m in computed.items()}
        for loop in loops(needs):
            if first_own := next((own[name] for name in loop if name in own), None):
                report_loop(loop, first_own.line, self._log)

    def _undeclared(self, type_name: str, members: list[Member], declared: Declarations) -> None:
        known = {"t", *declared.others, *declared.variables, *self._constants}
        known.update(member.attribute("symbol") for member in self._constants.values())
        for member in members:
            for name in names_read(member):
                if name not in known:
                    message = f"'{name}' is read, but '{type_name}' does not declare it"
                    self._log.add("never-defined", message, member.line, "declare it")

    def _member(self, member: Member, declared: Declarations, check: EquationCheck) -> None:
        name, value, line = member.name or "", member.value, member.line
        self._dimension(member.dimension, line)
        if isinstance(value, Number) and member.role in ("constant", "fixed", "property"):
            dimension = declared.variables.get(name, member).dimension
            self._value(name, value, member.role, member.dimension or dimension, line)
            return
        for case in (member, *(item for item in member.items if isinstance(item, Member))):
            if case.value is not None:
                equation = equation_for(name, case.value, "t" if member.role == "rate" else "")
                check.report(equation, case.line or line, self._log)
            if case.condition is not None:
                check.report(apply("not", case.condition), case.line or line, self._log)

    def _value(
        self, name: str, number: Number, role: str, dimension: str | None, line: int
    ) -> None:
        """Check that a number's unit is defined and has the declared dimension."""
        symbol = number.unit and number.unit.name
        known = symbol in self._scope or (self._has_catalogue and symbol in catalogue.UNITS)
        if symbol and not known:
            self._undefined("undefined-unit", "Unit", symbol, self._scope, line)
            return
        have, want = self._scope.expand(number.unit), self._meaning(dimension)
        if want is None or have.dimensions == want.dimensions or not self._wording.is_known(have):
            return
        if number.unit is None and number.value and role == "constant":
            message = f"'{name}' has the dimension '{dimension}' but no unit, so it counts as SI"
            self._log.add("missing-units", message, line, "add the unit", rule="LEMS Constant")
        elif number.unit or number.value:
            message = (
                f"'{name}' has the dimension '{dimension}' ({_in_bases(want)})"
                f" but its value '{format_quantity(number)}' is {_in_bases(have)}"
            )
            self._log.add("wrong-dimension", message, line, rule="LEMS Unit")

    def _instance(self, instance: Instance, outer: Declarations | None) -> None:
        kind = self._types.type_of(instance, outer)
        declared = self._types.declarations(kind) if kind else None
        for setting in instance.settings if declared else ():
            member = declared and declared.variables.get(setting.name)
            if not member or member.role not in ("parameter", "property"):
                continue
            value, line = setting.value, setting.line or instance.line
            parsed = (value, "") if isinstance(value, Number) else parse_quantity(value.strip())
            if parsed:
                self._value(setting.name, parsed[0], member.role, member.dimension, line)
        for item in instance.items:
            if isinstance(item, Instance):
                self._instance(item, declared)
