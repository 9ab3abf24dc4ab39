"""A system of components as one LEMS type with its instance, or as constants alone."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats.lems.arrange import arranged
from mpfoconv.formats.lems.equations import EquationWriter, Helpers, Operand
from mpfoconv.formats.lems.operators import InexpressibleError
from mpfoconv.formats.lems.units import LemsUnits, lems_number
from mpfoconv.model import (
    ComponentType,
    Equation,
    Expansion,
    Instance,
    Member,
    Meta,
    Name,
    Number,
    Setting,
    Unit,
    catalogue,
)
from mpfoconv.model.document import Item
from mpfoconv.model.expression import names_in
from mpfoconv.model.names import Names
from mpfoconv.syntax.infix_out import format_equation
from mpfoconv.syntax.lems_text import RESERVED, TIME
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.conversion import in_si
from mpfoconv.system.steps import Steps, steps_in
from mpfoconv.system.system import ResolvedComponent, System
from mpfoconv.transforms.flat_names import clocks, flat_names

_SECOND = catalogue.expansion("second")


class TypeBuilder:
    """After `items`, `hints` has the data of the annotations that undo the flattening."""

    def __init__(self, system: System, units: LemsUnits, log: Log, simulated: bool) -> None:
        self.hints: list[dict[str, Any]] = []
        self._system = system
        self._units = units
        self._log = log
        self._simulated = simulated
        self._names = Names(RESERVED)
        self._helpers = Helpers(self._names, units)
        self._steps = Steps(system)
        self._times = set(clocks(system))
        self._own = flat_names(system, self._names)
        self._members: dict[str, Member] = {}
        self._settings: list[Setting] = []
        self._starts: list[Member] = []
        self._rates: dict[str, Member] = {}
        self._rate_owners: dict[str, str] = {}
        # Those of the owners that are variables of the type.
        self._rate_names: dict[str, str] = {}
        # The state, the variable and the line of each use of a rate in another equation.
        self._rate_readers: list[tuple[str, str, int]] = []
        self._operands: dict[str, dict[str, Operand]] = {}

    def _check_time(self, place: VariableRef) -> None:
        system = self._system
        line, about = system.variable(place).line, ".".join(place)
        if system.declared(place).dimensions != _SECOND.dimensions:
            message = f"the rates are over '{place[1]}', which LEMS must take for a time"
            self._log.add("dimension-fallback", message, line, about="the unit")
        if place[1] in system.components[place[0]].formulas:
            message = f"the rates are over '{place[1]}', whose own equation LEMS cannot keep"
            self._log.add("inexpressible", message, line, about=about)

    def _unit(self, place: VariableRef) -> Unit | None:
        system = self._system
        meaning, source = system.effective(place), system.source(place)
        if source in self._times and meaning.dimensions != _SECOND.dimensions:
            return self._units.for_meaning(Expansion(meaning.scale, _SECOND.dimensions))
        home = place if meaning == system.declared(place) else source
        variable = system.variable(home)
        return self._units.symbol(variable.unit, system.components[home[0]].scope, variable.line)

    def items(self, type_name: str, instance_name: str) -> list[Item]:
        system = self._system
        for place in self._times:
            self._check_time(place)
        for component, part in system.components.items():
            self._operands[component] = self._operands_of(component, part)
        for component, part in system.components.items():
            for equation in part.relations:
                text = format_equation(equation.expression)[:60]
                message = f"LEMS has no form for the implicit or repeated equation '{text}'"
                self._log.add("inexpressible", message, equation.line, about=component)
            for name in part.variables:
                if self._own.get((component, name), TIME) != TIME:
                    self._variable(part, name)
        if not self._members:
            return []
        constants_only = all(member.role == "parameter" for member in self._members.values())
        if constants_only and not self._simulated:
            self._describe({})
            return [self._constant(setting) for setting in self._settings]
        rates = [self._derivative(state, member) for state, member in self._rates.items()]
        for state, name in self._rate_names.items():
            self._members.setdefault(
                name, Member("requirement", name, self._members[state].dimension)
            )
        for state, reader, line in self._rate_readers:
            if state not in self._rates:
                message = f"'{reader}' reads the rate of '{state}', which is left open"
                self._log.add("inexpressible", message, line, about=reader)
        own = [*self._members.values(), *rates, *self._starts]
        exposed = set(self._own.values())
        members = arranged(own, self._helpers, exposed, self._log)
        self._describe({"type": type_name, "instance": instance_name})
        instance = Instance("Component", instance_name, type_name, tuple(self._settings))
        return [ComponentType(type_name, None, members), instance]

    def _constant(self, setting: Setting) -> Member:
        """jLEMS reads a constant outside a type only as a bare SI number, by its `symbol`."""
        member, number = self._members[setting.name], setting.value
        assert isinstance(number, Number)
        value = lems_number(in_si(number, self._units.scope.expand(number.unit))).with_unit(None)
        meta = replace(member.about, attributes=(("symbol", setting.name),))
        return replace(member, role="constant", value=value, meta=meta)

    def _derivative(self, state: str, rate: Member) -> Member:
        """A rate needs a variable of its own if it has cases, or if another equation reads it."""
        if state not in self._rate_names and rate.role == "derived":
            return Member("rate", state, value=rate.value, line=rate.line)
        name = self._rate_names.setdefault(state, str(rate.name))
        self._members[name] = rate
        return Member("rate", state, value=Name(name), line=rate.line)

    def _rate_name(self, state: str) -> str:
        if state not in self._rate_owners:
            self._rate_owners[state] = self._names.claim(f"{state}_rate")
        return self._rate_owners[state]

    def _operands_of(self, component: str, part: ResolvedComponent) -> dict[str, Operand]:
        used = {
            n
            for e in (*part.formulas.values(), *part.rates.values())
            for n in names_in(e.expression)
        }
        return {
            name: Operand(self._own[source], self._unit((component, name)))
            for name in part.variables
            if (source := self._system.source((component, name))) in self._own
            if name in used or source == (component, name)
        }

    def _describe(self, whole: dict[str, Any]) -> None:
        helpers = self._helpers
        parts = {
            "spelt": self._units.spelt,
            "scales": list(helpers.scales.values()),
            "anchors": helpers.anchors,
            "inlined": list(helpers.inlined),
            "open": helpers.open,
            "rates": {name: state for state, name in self._rate_names.items()},
        }
        self.hints.append(
            {"flattened": whole | {key: value for key, value in parts.items() if value}}
        )
        for component, operands in self._operands.items():
            variables = {}
            for name, (flat, unit, *_) in operands.items():
                source = self._system.sources.get((component, name))
                variables[name] = [unit.name if unit else "", *(source or [flat])]
            if variables:
                self.hints.append({"component": component, "variables": variables})

    def _declare(self, role: str, part: ResolvedComponent, name: str) -> Member:
        flat, unit, *_ = self._operands[part.component.name][name]
        variable = part.variables[name]
        description = variable.about.description
        meta = None if description is None else Meta(description=description)
        dimension = self._units.dimension(self._units.scope.expand(unit))
        self._members[flat] = Member(role, flat, dimension, meta=meta, line=variable.line)
        return self._members[flat]

    def _variable(self, part: ResolvedComponent, name: str) -> None:
        variable = part.variables[name]
        flat, unit, *_ = self._operands[part.component.name][name]
        try:
            if name in part.formulas:
                member = self._right_side(flat, part, part.formulas[name], unit)
                self._members[flat] = replace(
                    member, meta=self._declare(member.role, part, name).meta
                )
            elif name in part.rates:
                self._state(part, name)
            elif isinstance(variable.value, Number):
                self._settings.append(_setting(flat, variable.value, unit))
                self._declare("parameter", part, name)
            else:
                self._open(part, name)
        except InexpressibleError as cause:
            line = (part.formulas.get(name) or part.rates.get(name) or variable).line
            message = (
                f"LEMS has no form for {cause}, so '{flat}' is a requirement that is left open"
            )
            self._log.add("inexpressible", message, line, about=f"{part.component.name}.{name}")
            self._declare("requirement", part, name)

    def _open(self, part: ResolvedComponent, name: str) -> None:
        """A variable that equations read but nothing defines."""
        flat, unit, *_ = self._operands[part.component.name][name]
        member = self._declare("parameter" if self._simulated else "requirement", part, name)
        if self._simulated:
            message = f"'{flat}' has no value, and is 0 in the simulation"
            about = f"{part.component.name}.{name}"
            self._log.add("missing-value", message, member.line, about=about)
            self._settings.append(_setting(flat, Number("0"), unit))

    def _state(self, part: ResolvedComponent, name: str) -> None:
        component, equation = part.component.name, part.rates[name]
        flat, unit, *_ = self._operands[component][name]
        start = part.variables[name].value
        rate_unit = self._rate_unit(component, name, equation.statement.over)
        given = _setting("", start, unit) if isinstance(start, Number) else None
        self._rates[flat] = self._right_side(self._rate_name(flat), part, equation, rate_unit)
        state = self._declare("state", part, name)
        if given is None:
            message = f"the state '{flat}' has no start, and starts at 0"
            self._log.add("missing-value", message, state.line, about=f"{component}.{name}")
            return
        parameter = self._names.claim(f"{flat}_init")
        self._members[parameter] = Member("parameter", parameter, state.dimension)
        self._settings.append(replace(given, name=parameter))
        self._starts.append(Member("start", flat, value=Name(parameter)))

    def _rate_unit(self, component: str, state: str, over: str) -> Unit | None:
        above, below = (self._operands[component][name] for name in (state, over))
        if below.name != TIME or below.unit is None:
            raise InexpressibleError(f"a derivative over '{over}' beside that over time")
        meaning = self._units.scope.expand(above.unit) / self._units.scope.expand(below.unit)
        wanted = (
            f"{above.unit.name}_per_{below.unit.name}" if above.unit else f"per_{below.unit.name}"
        )
        return self._units.for_meaning(meaning, wanted)

    def _right_side(
        self, owner: str, part: ResolvedComponent, equation: Equation, unit: Unit | None
    ) -> Member:
        component = part.component.name
        operands = self._operands[component]
        right = equation.statement.right
        if undeclared := [name for name in names_in(right) if name not in operands]:
            raise InexpressibleError(f"the undeclared name '{undeclared[0]}'")

        def rate(state: str, over: str) -> Operand:
            source = self._system.source((component, state))
            if source[1] not in self._system.components[source[0]].rates:
                raise InexpressibleError(f"the derivative of '{state}', which is no state")
            flat = operands[state].name
            self._rate_names[flat] = self._rate_name(flat)
            self._rate_readers.append((flat, writer.about, equation.line))
            return Operand(self._rate_names[flat], self._rate_unit(component, state, over))

        steps = self._steps.inputs(component, equation)
        anchored = {
            name: operands[name]._replace(
                start=start, given=self._unit(self._system.source((component, name)))
            )
            for name, start in steps.starts.items()
        }
        self._check_remainders(component, equation)
        writer = EquationWriter(
            owner, equation.line, operands | anchored, rate, self._helpers, self._log
        )
        writer.about, writer.fragile = f"{component}.{equation.statement.name}", steps.fragile
        return writer.member(
            right, unit, lambda u: self._units.symbol(u, part.scope, equation.line)
        )

    def _check_remainders(self, component: str, equation: Equation) -> None:
        """LEMS has to compute a remainder from a quotient, which may be rounded to a whole one."""
        for step in steps_in(equation.statement.right):
            if step.operator != "rem" or len(step.arguments) != 2:
                continue
            with suppress(ConversionError, ArithmeticError, ValueError):
                x, y = (float(self._steps.evaluator.of(component, part)) for part in step.arguments)
                exact, found = math.fmod(x, y), x - y * math.trunc(x / y)
                if not math.isclose(exact, found, rel_tol=1e-9):
                    message = f"rem({x!r}, {y!r}) is {found!r} in LEMS, but {exact!r} in C"
                    self._log.add("rounded-step", message, equation.line)


def _setting(name: str, number: Number, unit: Unit | None) -> Setting:
    if not number.is_finite:
        raise InexpressibleError(f"the number {number}")
    return Setting(name, lems_number(number).with_unit(unit), " " if unit else "")
