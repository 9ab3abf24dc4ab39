"""Checks dimensions, scaled units, assertions, and the types and instances that use them.

These are the items of LEMS. A *member* is a declaration or equation of a type, or a constant of the
document, and its `role` says which. `Declarations` are a type's members with the inherited ones. A
unit's *meaning* is its `Expansion`: its scale, offset and dimensions in SI.
"""

import re
from collections.abc import Iterable

from mpfoconv.checks.completeness import loops, report_loop
from mpfoconv.checks.equations import EquationCheck, logging_errors
from mpfoconv.checks.wording import UnitWording
from mpfoconv.diagnostics import Log, Severity, suggestion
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
from mpfoconv.model.tree import descendants
from mpfoconv.syntax.infix import parse_expression
from mpfoconv.syntax.quantity_text import format_quantity, parse_quantity
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.inheritance import Declarations, Types, names_read
from mpfoconv.system.instantiation.model import model_of
from mpfoconv.system.magnitudes import base_units
from mpfoconv.system.scope import Scope, include_remedy

_COMPUTED = ("derived_parameter", "derived", "conditional")
_TIME = Expansion.base("second")
# Finds "per-time" in "per-time * 1e3", but not the "e3" of the number.
_DIMENSION_NAME = re.compile(r"(?<![\w.])[A-Za-z_][\w-]*")


def check_types(document: Document, log: Log, *, has_catalogue: bool) -> None:
    """Check the document's own LEMS items. With `has_catalogue`, standard units are known."""
    kinds = (Dimension, ScaledUnit, Assertion, Member, ComponentType, Instance)
    own_items = [item for item in document.items if isinstance(item, kinds)]
    if own_items:
        check = _TypeCheck(document, log, has_catalogue=has_catalogue)
        check.check_duplicates(document)
        for item in own_items:
            with logging_errors(log, item.line):
                check.check_item(item)
        if not any(each.severity == "error" for each in log.diagnostics):
            _check_paths(document, log)


def _event_members(declared: Declarations) -> list[Member]:
    """The tests and assignments of a type's rules, and the equations inside its regimes."""
    dynamics = declared.dynamics
    rules = [rule for behaviour in dynamics.behaviours for rule in behaviour.rules]
    members = [member for rule in rules for member in (rule.test, *rule.assignments) if member]
    return members + [
        m for regime in dynamics.regimes.values() for m in (*regime.variables, *regime.rates)
    ]


def _check_paths(document: Document, log: Log) -> None:
    """Report each path in the model that leads nowhere, by building the model."""
    found = Log(log.file)
    with logging_errors(found, 0):
        model_of(document, found)
    for each in found.diagnostics:
        if each.code in ("dangling-reference", "cyclic-definition", "interpreters-differ"):
            severity: Severity = "warning" if each.code == "interpreters-differ" else "error"
            message = each.message.removesuffix(", so it is left out")
            log.add(
                each.code,
                message,
                each.line,
                each.remedy,
                rule="LEMS Structure" * (severity == "error"),
                severity=severity,
            )


def _base_text(meaning: Expansion) -> str:
    """Write a unit's dimensions as a product of SI base units."""
    return format_unit(base_units(meaning))


class _TypeCheck:
    """Has one method for each kind of item, which logs what is wrong with it."""

    def __init__(self, document: Document, log: Log, *, has_catalogue: bool) -> None:
        self._log = log
        self._scope = Scope.of(document)
        self._wording = UnitWording(self._scope)
        self._types = Types(document)
        self._constants = {member.name: member for member in document.all(Member)}
        parts = descendants(tuple(document.all(Instance)))
        self._ids = {part.name: None for part in parts if type(part) is Instance and part.name}
        self._has_catalogue = has_catalogue
        self._include_remedy = include_remedy(document)

    def check_item(self, item: object) -> None:
        """Check one top-level item. A scaled unit is expanded only for the error that may raise."""
        match item:
            case ScaledUnit():
                self._check_dimension(item.dimension, item.line)
                self._scope.named(item.name)
            case Assertion():
                self._check_assertion(item)
            case Member():
                self._check_member(
                    item, Declarations(), EquationCheck(self._wording, {}, rule="LEMS Constant")
                )
            case ComponentType():
                self._check_type(item)
            case Instance():
                self._check_instance(item, None)

    def _log_undefined(
        self, code: str, what: str, name: str, known: Iterable[str], line: int
    ) -> None:
        """Report an undefined name, suggesting a missing include or a similar `known` name."""
        remedy = self._include_remedy or suggestion(name, known)
        message = f"the {what} '{name}' is not defined"
        self._log_error(code, message, line, remedy or "define it or correct its spelling", what)

    def _log_error(self, code: str, message: str, line: int, remedy: str, element: str) -> None:
        self._log.add(code, message, line, remedy, rule=f"LEMS {element}", severity="error")

    def _meaning(self, dimension: str | None) -> Expansion | None:
        """The SI unit of a dimension, or None if the dimension is left open or undefined."""
        known = dimension in self._scope.dimensions or dimension == "none"
        return self._scope.dimension(dimension) if known else None

    def _check_dimension(self, name: str | None, line: int) -> None:
        """Report a dimension that is named but not defined."""
        if name and not self._scope.has_dimension(name):
            self._log_undefined(
                "undefined-dimension", "Dimension", name, self._scope.dimensions, line
            )

    def check_duplicates(self, document: Document) -> None:
        """Report each name that is defined twice with different meanings.

        Repeating a definition is allowed, as included files often do it.
        """
        for dimension in document.all(Dimension):
            pair = self._scope.dimensions[dimension.name], dimension
            first, second = (Scope([d]).dimension(d.name) for d in pair)
            if first != second:
                self._log_clash("Dimension", dimension, _base_text(first), _base_text(second))
        for unit in document.all(ScaledUnit):
            if self._scope.definitions[unit.name] is not unit:
                with logging_errors(self._log, unit.line):
                    first = self._scope.named(unit.name)
                    second = Scope([unit], self._scope).named(unit.name)
                    if not first.close_to(second):
                        self._log_clash("Unit", unit, *map(self._wording.unit, (first, second)))
        seen: dict[tuple[str, str | None], object] = {}
        for item in document.items:
            if isinstance(item, ComponentType | Member):
                what = "Constant" if isinstance(item, Member) else "ComponentType"
                if seen.setdefault((what, item.name), item) != item:
                    self._log_clash(what, item)

    def _log_clash(
        self, what: str, item: Dimension | ScaledUnit | ComponentType | Member, *meanings: str
    ) -> None:
        how = f"both as {' and as '.join(meanings)}" if meanings else "in two ways"
        message = f"the {what} '{item.name}' is defined {how}"
        self._log_error("duplicate-name", message, item.line, "remove or rename one of them", what)

    def _check_assertion(self, assertion: Assertion) -> None:
        """Check that an expression such as "voltage / current" has the asserted dimension."""
        names = _DIMENSION_NAME.findall(assertion.matches)
        for name in (assertion.dimension, *names):
            self._check_dimension(name, assertion.line)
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
                f"'{assertion.dimension}' is {_base_text(wanted)}"
                f" but '{assertion.matches}' is {_base_text(found)}"
            )
        else:
            return
        self._log.add("failed-assertion", message, assertion.line, rule="LEMS Assertion")

    def _check_type(self, kind: ComponentType) -> None:
        """Check a type's base, the dimensions in its members, and what they define and read.

        "t" is time unless a member has that name. Undeclared names are not reported while a base
        type or an include is missing, since that may declare them.
        """
        declared = self._types.declarations(kind.name)
        known = self._types.by_name
        if kind.extends and kind.extends not in known:
            self._log_undefined("undefined-name", "ComponentType", kind.extends, known, kind.line)
        units = {"t": _TIME}
        for name, member in (self._constants | declared.variables).items():
            units.pop(str(name), None)
            if meaning := self._meaning(member.dimension):
                units[str(name)] = meaning
        check = EquationCheck(self._wording, units, quantities=True, rule="LEMS Dynamics")
        members = [item for item in kind.members() if isinstance(item, Member)]
        own = Declarations()
        own.inherit(kind)
        in_events = _event_members(own)
        for member in (*members, *in_events):
            self._check_member(member, declared, check)
        self._check_events(own, declared)
        self._check_definitions(members, declared)
        if not (declared.undefined_bases or self._include_remedy):
            self._check_reads(kind.name, [*members, *in_events], declared)

    def _check_events(self, own: Declarations, declared: Declarations) -> None:
        """Report a rule that names a state, a port or a regime which its type does not have."""
        if declared.undefined_bases:
            return
        local = (m for regime in declared.dynamics.regimes.values() for m in regime.variables)
        states = [str(m.name) for m in (*declared.variables.values(), *local) if m.role == "state"]
        ports, regimes = declared.slots_of("EventPort"), declared.dynamics.regimes
        for rule in (rule for behaviour in own.dynamics.behaviours for rule in behaviour.rules):
            uses = (
                ("StateVariable", [str(member.name) for member in rule.assignments], states),
                ("EventPort", [rule.port, *rule.to_ports], list(ports)),
                ("Regime", [rule.transition], list(regimes)),
            )
            for what, names, known in uses:
                for name in (name for name in names if name and name not in known):
                    self._log_undefined("undefined-name", what, name, known, rule.line)

    def _check_definitions(self, members: list[Member], declared: Declarations) -> None:
        """Report a computed member whose name is defined twice, and members that form a loop.

        Parameters and constants may repeat, as no formula is then overridden. A loop may pass
        through inherited members, but is reported only for a type that has one of its own in it.
        """
        own_members: dict[str | None, Member] = {}
        for member in members:
            if member.role in (*_COMPUTED, "parameter", "constant"):
                first = own_members.setdefault(member.name, member)
                if first is not member and (member.role in _COMPUTED or first.role in _COMPUTED):
                    message = f"'{member.name}' is defined here, and also on line {first.line}"
                    self._log.add("defined-twice", message, member.line)
        computed = {n: m for n, m in declared.variables.items() if m.role in _COMPUTED}
        needs = {n: [r for r in names_read(m) if r in computed] for n, m in computed.items()}
        for loop in loops(needs):
            if first_own := next((own_members[name] for name in loop if name in own_members), None):
                report_loop(loop, first_own.line, self._log)

    def _check_reads(self, type_name: str, members: list[Member], declared: Declarations) -> None:
        """Report the names that members read but neither the type nor the document declares."""
        known = {"t", *declared.others, *declared.variables, *self._constants}
        known.update(member.attribute("symbol") for member in self._constants.values())
        for member in members:
            for name in names_read(member):
                if name not in known:
                    message = f"'{name}' is read, but '{type_name}' does not declare it"
                    self._log.add("never-defined", message, member.line, "declare it")

    def _check_member(self, member: Member, declared: Declarations, check: EquationCheck) -> None:
        """Check a member's dimension, and the units of its number or of its expression and cases.

        A number for an inherited variable has that variable's dimension. A condition is checked as
        the operand of "not", which demands a truth value.
        """
        name, value, line = member.name or "", member.value, member.line
        self._check_dimension(member.dimension, line)
        if isinstance(value, Number) and member.role in ("constant", "fixed", "property"):
            dimension = declared.variables.get(name, member).dimension
            self._check_value(name, value, member.role, member.dimension or dimension, line)
            return
        for case in (member, *(item for item in member.items if isinstance(item, Member))):
            if case.value is not None:
                equation = equation_for(name, case.value, "t" if member.role == "rate" else "")
                check.report(equation, case.line or line, self._log)
            if case.condition is not None:
                check.report(apply("not", case.condition), case.line or line, self._log)

    def _check_value(
        self, name: str, number: Number, role: str, dimension: str | None, line: int
    ) -> None:
        """Check that a number's unit is defined and has the declared dimension.

        A bare 0 fits any dimension. Any other bare number counts as SI in a constant, and is wrong
        elsewhere.
        """
        symbol = number.unit and number.unit.name
        known = symbol in self._scope or (self._has_catalogue and symbol in catalogue.UNITS)
        if symbol and not known:
            self._log_undefined("undefined-unit", "Unit", symbol, self._scope, line)
            return
        have, want = self._scope.expand(number.unit), self._meaning(dimension)
        if want is None or have.dimensions == want.dimensions or not self._wording.is_known(have):
            return
        if number.unit is None and number.value and role == "constant":
            message = f"'{name}' has the dimension '{dimension}' but no unit, so it counts as SI"
            self._log.add("missing-units", message, line, "add the unit", rule="LEMS Constant")
        elif number.unit or number.value:
            message = (
                f"'{name}' has the dimension '{dimension}' ({_base_text(want)})"
                f" but its value '{format_quantity(number)}' is {_base_text(have)}"
            )
            self._log.add("wrong-dimension", message, line, rule="LEMS Unit")

    def _check_instance(self, instance: Instance, outer: Declarations | None) -> None:
        """Check the quantities that an instance and its children give their parameters.

        `outer` declares the members of the enclosing instance, which may give this one its type.
        """
        kind = self._types.type_of(instance, outer)
        declared = self._types.declarations(kind) if kind else None
        if declared is not None:
            self._check_references(instance, declared)
        for setting in instance.settings if declared else ():
            member = declared and declared.variables.get(setting.name)
            if not member or member.role not in ("parameter", "property"):
                continue
            value, line = setting.value, setting.line or instance.line
            parsed = (value, "") if isinstance(value, Number) else parse_quantity(value.strip())
            if parsed:
                self._check_value(setting.name, parsed[0], member.role, member.dimension, line)
        for item in instance.items:
            if isinstance(item, Instance):
                self._check_instance(item, declared)

    def _check_references(self, instance: Instance, declared: Declarations) -> None:
        """Report each reference to a component that the document does not have."""
        texts = self._types.texts(instance)
        for key in ("extends", *declared.slots_of("ComponentReference", "ComponentRef", "Link")):
            if key in texts and texts[key] not in self._ids:
                self._log_undefined(
                    "dangling-reference", "Component", texts[key], self._ids, instance.line
                )
