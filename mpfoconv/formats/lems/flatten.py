"""This module flattens a system of components into one LEMS type with one instance.

Every variable gets a *flat name*, which is unique in the type, and connected variables become one
member: that of their *source*, which owns the value. A `VariableRef` is (component, variable). A
state's *rate* is its time derivative, and its *start* is its initial value. A unit's *meaning* is
its scale, offset and dimensions.

What LEMS cannot compute is *left open*: it becomes a <Requirement> that nothing supplies. *Hints*
tell `unflatten` how to rebuild the components.
"""

import math
from collections import ChainMap
from contextlib import suppress
from dataclasses import replace
from typing import Any

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats.lems.conditions import CONDITION, events_checksum, in_safe_order
from mpfoconv.formats.lems.flatten_equations import EquationWriter, Helpers, Operand
from mpfoconv.formats.lems.operators import InexpressibleError
from mpfoconv.formats.lems.ordering import ordered_members
from mpfoconv.formats.lems.units import LemsUnits, lems_number
from mpfoconv.model import (
    ComponentType,
    Equation,
    Event,
    Expansion,
    Expression,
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
from mpfoconv.model.network import equation_for
from mpfoconv.syntax.infix_out import format_equation
from mpfoconv.syntax.lems_text import RESERVED, TIME
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.conversion import in_si
from mpfoconv.system.resets import indicator
from mpfoconv.system.steps import Steps, steps_in
from mpfoconv.system.system import ResolvedComponent, System
from mpfoconv.transforms.events import described
from mpfoconv.transforms.flat_names import flat_names, time_variables

_SECOND = catalogue.expansion("second")


class TypeBuilder:
    """Builds the type and its instance. Afterwards, `hints` says how to undo the flattening."""

    def __init__(self, system: System, units: LemsUnits, log: Log, *, simulated: bool) -> None:
        self.hints: list[dict[str, Any]] = []
        self._system = system
        self._units = units
        self._log = log
        self._simulated = simulated
        self._names = Names(RESERVED)
        self._helpers = Helpers(self._names, units, log)
        self._steps = Steps(system)
        self._times = set(time_variables(system))
        self._flat_names = flat_names(system, self._names)
        self._members: dict[str, Member] = {}
        self._settings: list[Setting] = []
        self._starts: list[Member] = []
        # The member that computes each state's rate.
        self._rates: dict[str, Member] = {}
        # The name that is reserved for each state's rate.
        self._rate_names: dict[str, str] = {}
        # The same, but only for the rates that need a variable of their own.
        self._rate_variables: dict[str, str] = {}
        # The state, the reading variable and the line of each use of a rate in an equation.
        self._rate_readers: list[tuple[str, str, int]] = []
        # The names of the members that only serve events.
        self._event_members: list[str] = []
        # The flat name and LEMS unit of each variable, by component and name.
        self._operands: dict[str, dict[str, Operand]] = {}
        self._meanings: dict[str, dict[str, Expansion]] = {}
        # The components that use a name for which they have no operand.
        self._incomplete: set[str] = set()

    def _check_time(self, ref: VariableRef) -> None:
        """Report it if a variable that becomes LEMS's `t` is more than a plain time."""
        system = self._system
        line, about = system.variable(ref).line, ".".join(ref)
        if system.declared_unit(ref).dimensions != _SECOND.dimensions:
            message = f"the rates are over '{ref[1]}', which LEMS must take for a time"
            self._log.add("dimension-fallback", message, line, about="the unit")
        if system.formula(ref):
            message = f"the rates are over '{ref[1]}', whose own equation LEMS cannot keep"
            self._log.add("inexpressible", message, line, about=about)

    def _lems_unit(self, ref: VariableRef) -> Unit | None:
        """Return the LEMS unit that a variable's number is in, or None for a bare number.

        LEMS's `t` is always a time, so a variable of another dimension that becomes `t` keeps only
        its scale. A number that arrives from a source of another dimension keeps the source's unit.
        """
        system = self._system
        source = system.source(ref)
        if source in self._times:
            meaning = system.effective_unit(ref)
            if meaning.dimensions != _SECOND.dimensions:
                return self._units.for_meaning(Expansion(meaning.scale, _SECOND.dimensions))
        declaring = source if system.is_mixed(ref) else ref
        resolved = system.components[declaring[0]]
        variable = resolved.variables[declaring[1]]
        return self._units.symbol(variable.unit, resolved.scope, variable.line)

    def items(self, type_name: str, instance_name: str) -> list[Item]:
        """The type and its instance, or just constants if the system holds only numbers."""
        system = self._system
        for ref in self._times:
            self._check_time(ref)
        for component, resolved in system.components.items():
            operands = self._operands[component] = self._operands_of(resolved)
            self._meanings[component] = {name: each.meaning for name, each in operands.items()}
            if not resolved.names_used <= operands.keys():
                self._incomplete.add(component)
        for component, resolved in system.components.items():
            for equation in resolved.relations:
                text = format_equation(equation.expression)[:60]
                message = f"LEMS has no form for the implicit or repeated equation '{text}'"
                self._log.add("inexpressible", message, equation.line, about=component)
            for name in resolved.variables:
                # Time is built into LEMS, and a variable without a flat name needs no member.
                if self._flat_names.get((component, name), TIME) != TIME:
                    self._add_variable((component, name))
        conditions = [self._condition(component, event) for component, event in system.events]
        if not self._members:
            return []
        constants_only = all(member.role == "parameter" for member in self._members.values())
        if constants_only and not self._simulated:
            self._add_hints({})
            return [self._as_constant(setting) for setting in self._settings]
        rates = [self._time_derivative(state, member) for state, member in self._rates.items()]
        # A rate that an equation reads, but that could not be written, is left open.
        for state, name in self._rate_variables.items():
            requirement = Member("requirement", name, self._members[state].dimension)
            self._members.setdefault(name, requirement)
        for state, reader, line in self._rate_readers:
            if state not in self._rates:
                message = f"'{reader}' reads the rate of '{state}', which is left open"
                self._log.add("inexpressible", message, line, about=reader)
        unordered = [*self._members.values(), *rates, *self._starts, *filter(None, conditions)]
        members = ordered_members(unordered, self._helpers, exposed=set(self._flat_names.values()))
        kind = ComponentType(type_name, None, members)
        summary: dict[str, object] = {"type": type_name, "instance": instance_name}
        if self._event_members or any(conditions):
            summary["events"] = [events_checksum(kind, self._event_members), *self._event_members]
        self._add_hints(summary)
        return [kind, Instance("Component", instance_name, type_name, tuple(self._settings))]

    def _as_constant(self, setting: Setting) -> Member:
        """Turn a parameter and its setting into a constant that stands outside any type.

        jLEMS reads such a constant only as a bare SI number, and by its `symbol`.
        """
        member, number = self._members[setting.name], setting.value
        assert isinstance(number, Number)
        value = lems_number(in_si(number, self._units.scope.expand(number.unit)))
        meta = replace(member.about, attributes=(("symbol", setting.name),))
        return replace(member, role="constant", value=value, meta=meta)

    def _time_derivative(self, state: str, rate: Member) -> Member:
        """The time derivative of a state.

        The rate gets a variable of its own if it has cases, or if another equation reads it.
        """
        if state not in self._rate_variables and rate.role == "derived":
            return Member("rate", state, value=rate.value, line=rate.line)
        name = self._rate_variables.setdefault(state, str(rate.name))
        self._members[name] = rate
        return Member("rate", state, value=Name(name), line=rate.line)

    def _rate_name(self, state: str) -> str:
        """Return the name for a variable that holds a state's rate, and reserve it if new."""
        if state not in self._rate_names:
            self._rate_names[state] = self._names.claim(f"{state}_rate")
        return self._rate_names[state]

    def _operands_of(self, resolved: ResolvedComponent) -> dict[str, Operand]:
        """An operand for each variable that the component owns, or that its equations read."""
        operands, sources = {}, self._system.sources
        for name in resolved.variables:
            ref = resolved.component.name, name
            if ref in sources and name not in resolved.names_used:
                continue
            if flat := self._flat_names.get(sources.get(ref, ref)):
                operands[name] = self._operand(flat, self._lems_unit(ref))
        return operands

    def _operand(self, name: str, unit: Unit | None) -> Operand:
        return Operand(name, unit, self._units.scope.expand(unit))

    def _add_hints(self, summary: dict[str, object]) -> None:
        """Write the hints, in the form that `unflatten` documents."""
        helpers = self._helpers
        details = {
            "spelt": self._units.spelt,
            "scales": list(helpers.scales.values()),
            "anchors": list(helpers.start_constants.values()),
            "inlined": list(helpers.inlined),
            "open": helpers.padded,
            "rates": {name: state for state, name in self._rate_variables.items()},
        }
        summary |= {key: value for key, value in details.items() if value}
        self.hints.append({"flattened": summary})
        for component, operands in self._operands.items():
            variables = {}
            for name, operand in operands.items():
                origin = self._system.sources.get((component, name)) or [operand.name]
                variables[name] = [operand.unit.name if operand.unit else "", *origin]
            if variables:
                self.hints.append({"component": component, "variables": variables})

    def _add_variable(self, ref: VariableRef) -> None:
        """Add the member for a variable: a derived variable, a state or a parameter.

        It becomes a requirement if LEMS cannot compute it, or if it has no value and no simulation
        needs one.
        """
        component, name = ref
        resolved, about = self._system.components[component], ".".join(ref)
        variable = resolved.variables[name]
        operand = self._operands[component][name]
        flat, unit = operand.name, operand.unit
        description = variable.about.description
        meta = None if description is None else Meta(description=description)
        dimension = self._units.dimension(operand.meaning)
        member = Member("parameter", flat, dimension, meta=meta, line=variable.line)
        self._members[flat] = member
        try:
            if name in resolved.formulas:
                computed = self._member_for(flat, component, resolved.formulas[name], unit)
                self._members[flat] = replace(computed, meta=meta) if meta else computed
            elif name in resolved.rates or ref in self._system.assigned:
                self._add_state(ref, member)
            elif isinstance(variable.value, Number):
                self._settings.append(_make_setting(flat, variable.value, unit))
            elif self._simulated:
                message = f"'{flat}' has no value, and is 0 in the simulation"
                self._log.add("missing-value", message, variable.line, about=about)
                self._settings.append(_make_setting(flat, Number("0"), unit))
            else:
                member.role = "requirement"
        except InexpressibleError as cause:
            message = (
                f"LEMS has no form for {cause}, so '{flat}' is a requirement that is left open"
            )
            line = (resolved.formulas.get(name) or resolved.rates.get(name) or variable).line
            self._log.add("inexpressible", message, line, about=about)
            member.role = "requirement"

    def _add_state(self, ref: VariableRef, member: Member) -> None:
        """Make a variable's member a state, with any rate and with a parameter for its start."""
        component, name = ref
        operand = self._operands[component][name]
        flat, unit = operand.name, operand.unit
        start = self._system.variable(ref).value
        # A start that LEMS cannot hold has to fail before the rate is added.
        setting = _make_setting("", start, unit) if isinstance(start, Number) else None
        if equation := self._system.components[component].rates.get(name):
            rate_unit = self._rate_unit(component, name, equation.statement.over)
            rate = self._member_for(self._rate_name(flat), component, equation, rate_unit)
            self._rates[flat] = rate
        member.role = "state"
        if setting is None:
            message = f"the state '{flat}' has no start, and starts at 0"
            self._log.add("missing-value", message, member.line, about=".".join(ref))
            return
        parameter = self._names.claim(f"{flat}_init")
        self._members[parameter] = Member("parameter", parameter, member.dimension)
        self._settings.append(Setting(parameter, setting.value, setting.gap))
        self._starts.append(Member("start", flat, value=Name(parameter)))

    def _condition(self, component: str, event: Event) -> Member | None:
        """The `OnCondition` for an event, or None if LEMS cannot express it."""
        helpers, operands = self._helpers, self._operands[component]
        earlier = {*helpers.inlined, *(constant.name for constant in helpers.constants)}

        def written(name: str, right: Expression, unit: Unit | None) -> Member:
            equation = Equation(equation_for(name, right), line=event.line)
            return self._member_for(self._names.claim(name), component, equation, unit)

        def assignment(name: str, right: Expression) -> Member:
            state = self._members.get(operands[name].name) if name in operands else None
            if state is None or state.role != "state":
                raise InexpressibleError(f"an assignment to '{name}', which is no state")
            value = written(f"{state.name}_new", right, operands[name].unit)
            if value.role == "conditional":
                helpers.inlined[str(value.name)] = value
            return Member(
                "start", state.name, state.dimension, value.value or Name(str(value.name))
            )

        def spare(assignment: Member) -> str:
            name = self._names.claim(f"{assignment.name}_next")
            self._members[name] = Member("state", name, assignment.dimension)
            self._event_members.append(name)
            return name

        try:
            test = written(f"{event.name or 'event'}_test", indicator(event.trigger), None)
            assignments = [assignment(name, right) for name, right in event.values.items()]
        except InexpressibleError as cause:
            message = f"LEMS has no form for {cause}, so {described(component, event)} is left out"
            self._log.add("inexpressible", message, event.line, about="the reset")
            return None
        names = (*helpers.inlined, *(str(constant.name) for constant in helpers.constants))
        self._event_members += (
            n for n in names if n not in earlier and n not in helpers.scales.values()
        )
        case = test.items[0]
        assert isinstance(case, Member)
        items = tuple(in_safe_order(assignments, spare))
        return Member(CONDITION, condition=case.condition, items=items, line=event.line)

    def _rate_unit(self, component: str, state: str, over: str) -> Unit | None:
        """Return the LEMS unit of d`state`/d`over`, such as `mV_per_ms`. `over` has to be time."""
        unit, time = self._operands[component][state].unit, self._operands[component][over]
        if time.name != TIME or time.unit is None:
            raise InexpressibleError(f"a derivative over '{over}' beside that over time")
        meaning = self._units.scope.expand(unit) / self._units.scope.expand(time.unit)
        prefix = f"{unit.name}_" if unit else ""
        return self._units.for_meaning(meaning, f"{prefix}per_{time.unit.name}")

    def _member_for(
        self, flat: str, component: str, equation: Equation, unit: Unit | None
    ) -> Member:
        """Return the member, called `flat`, that computes the right side of an equation in `unit`.

        A variable that feeds a step, such as `floor` or a comparison, is passed on with its start,
        so that converting units cannot round it across the step.
        """
        system, operands = self._system, self._operands[component]
        _, defined, right, _ = equation.statement
        about = f"{component}.{defined}"
        for name in names_in(right) if component in self._incomplete else ():
            if name not in operands:
                raise InexpressibleError(f"the undeclared name '{name}'")

        def rate(state: str, over: str) -> Operand:
            """Return the operand for a derivative on the right side, and record that use."""
            source = system.source((component, state))
            if source[1] not in system.components[source[0]].rates:
                raise InexpressibleError(f"the derivative of '{state}', which is no state")
            flat_state = operands[state].name
            name = self._rate_variables[flat_state] = self._rate_name(flat_state)
            self._rate_readers.append((flat_state, about, equation.line))
            return self._operand(name, self._rate_unit(component, state, over))

        steps = self._steps.inputs(component, equation)
        with_starts = ChainMap({}, operands) if steps.starts else operands
        for name, start in steps.starts.items():
            source_unit = self._lems_unit(system.source((component, name)))
            with_starts[name] = replace(operands[name], start=start, given=source_unit)
        if self._steps.may_hold_step(equation):
            self._check_remainders(component, right, equation.line)
        meanings, line = self._meanings[component], equation.line
        writer = EquationWriter(flat, line, about, with_starts, meanings, rate, self._helpers)
        return writer.member(right, unit, system.components[component].scope, fragile=steps.fragile)

    def _check_remainders(self, component: str, right: Expression, line: int) -> None:
        """Warn where LEMS's remainder is wrong at the start, because its quotient is rounded.

        LEMS has no `rem`, so it is computed from the quotient: rem(1, 0.1) gives 0, but C gives
        almost 0.1.
        """
        for step in steps_in(right):
            if step.operator != "rem" or len(step.arguments) != 2:
                continue
            with suppress(ConversionError, ArithmeticError, ValueError):
                x, y = (float(self._steps.evaluator.of(component, a)) for a in step.arguments)
                in_c, in_lems = math.fmod(x, y), x - y * math.trunc(x / y)
                if not math.isclose(in_c, in_lems, rel_tol=1e-9):
                    message = f"rem({x!r}, {y!r}) is {in_lems!r} in LEMS, but {in_c!r} in C"
                    self._log.add("rounded-step", message, line)


def _make_setting(name: str, number: Number, unit: Unit | None) -> Setting:
    """Return the instance's attribute that gives a parameter its value, as in `V="-65 mV"`."""
    if not number.is_finite:
        raise InexpressibleError(f"the number {number}")
    return Setting(name, lems_number(number, unit), " " if unit else "")
