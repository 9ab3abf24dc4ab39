"""Flattens a system of components into one network of parameters, rules and events.

Connected variables become one parameter, under a *flat name*. SBML never converts units, so where
a connection does, a further parameter holds the converted number. A state's rate gets a parameter
too if another equation reads it, or if it is taken over time in another unit. *Hints* tell
`unflatten` how to rebuild the components. A `VariableRef` is (component, variable).
"""

from collections import defaultdict
from itertools import product

from mpfoconv.checks.completeness import loops
from mpfoconv.diagnostics import Log
from mpfoconv.formats.sbml.digits import is_long
from mpfoconv.formats.sbml.hints import RDF_ID, ComponentHint
from mpfoconv.formats.sbml.numbers import as_attribute, in_math
from mpfoconv.formats.sbml.target import description_of, in_sbml_operators, is_computable
from mpfoconv.formats.sbml.unit_names import UnitNamer
from mpfoconv.model import (
    Apply,
    Assignment,
    Equation,
    Event,
    Expression,
    InitialAssignment,
    Meta,
    Name,
    Node,
    Number,
    Parameter,
    ReactionNetwork,
    Unit,
)
from mpfoconv.model.expression import apply, arguments_of, names_in, subterms
from mpfoconv.model.meta import NO_META
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.network import equation_for
from mpfoconv.model.reactions import NetworkItem
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax import xml
from mpfoconv.syntax.infix_out import format_equation
from mpfoconv.syntax.lems_text import RESERVED
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.matching import Match
from mpfoconv.system.network_math import ZERO, as_condition, as_number
from mpfoconv.system.scope import Scope
from mpfoconv.system.simplification import with_finite_numbers
from mpfoconv.system.system import System
from mpfoconv.transforms.flat_names import flat_names, time_in, time_variables

TIME = "time"


class _InexpressibleError(Exception):
    """Raised with the name of something that SBML has no form for."""


class Flattener:
    """Builds the network. Afterwards, `hints` has an entry for each component.

    `operators` are those that it uses, and `has_long_numbers` says if libsbml would round any.
    """

    def __init__(self, system: System, units: UnitNamer, log: Log) -> None:
        self.hints = {name: ComponentHint(name) for name in system.components}
        self._system = system
        self._units = units
        self._log = log
        self._names = Names(RESERVED)
        self._flat = flat_names(system, self._names)
        # Many tools would take a parameter of this name for the time.
        self._flat |= {r: self._names.claim(f"{TIME}_") for r, n in self._flat.items() if n == TIME}
        self._names.claim(TIME)
        self._times = time_variables(system)
        self.operators: set[str] = set()
        self.has_long_numbers = False
        # For each component, the node that stands for each of its names in the flat mathematics.
        self._renamed: dict[str, dict[str, Name]] = defaultdict(dict)
        self._metaids: set[str] = set()
        self._parameters: dict[str, Parameter] = {}
        self._starts: list[InitialAssignment] = []
        self._rules: list[Equation] = []
        # The parameter for each state's rate, where it has one.
        self._rate_names: dict[VariableRef, str] = {}
        self._converters: dict[tuple[str, Unit | None], str] = {}
        # These parameters were reserved for rates that could not be written.
        self._open_rates: list[str] = []
        self._derivatives: dict[tuple[str, str, str], str] = {}

    def network(self, name: str) -> ReactionNetwork:
        system = self._system
        for resolved in system.components.values():
            self._units.add_definitions(resolved.scope)
        for ref in self._times[:1]:
            self.hints[ref[0]].variables[ref[1]] = TIME
        for ref in (ref for ref in self._flat if ref not in self._times):
            self._own_name(ref)
        self._reserve_rates()
        in_loops = self._in_loops()
        for match in system.matches():
            self._add_match(match, is_implicit=(match.component, match.defines) in in_loops)
        events = [
            written
            for component, resolved in system.components.items()
            for event in resolved.events
            for written in self._events(component, event)
        ]
        self._forget_open_rates()
        # A start may read a variable that nothing else does, which then gets a name too.
        done: set[VariableRef] = set(self._times)
        while waiting := [ref for ref in self._flat if ref not in done]:
            done.update(waiting)
            for ref in waiting:
                self._add_start(ref)
        items: list[NetworkItem] = [
            *self._parameters.values(),
            *self._starts,
            *self._rules,
            *events,
        ]
        time_unit = self._unit_of(self._times[0]) if self._times else None
        return ReactionNetwork(name, tuple(items), TIME, time_unit)

    def metadata(self, node: Node) -> Meta | None:
        """Return a node's description, and as its `metaid` the id that RDF knows it by."""
        if node.meta is None:
            return None
        identity = dict(node.about.attributes).get(RDF_ID, "")
        is_usable = xml.is_name(identity) and identity not in self._metaids
        self._metaids.add(identity)
        meta = Meta(identity if is_usable else None, description=node.about.description)
        return None if meta == NO_META else meta

    def _unit_of(self, ref: VariableRef) -> Unit | None:
        variable, scope = self._system.variable(ref), self._system.components[ref[0]].scope
        return self._units.named(variable.unit, scope, variable.line)

    def _units_between(self, *ends: VariableRef) -> tuple[Unit | None, Unit | None]:
        """Return the units of two connected variables, or none if the number passes unchanged."""
        first, second = (self._system.effective_unit(ref).scale for ref in ends)
        return (
            (None, None)
            if first.close_to(second)
            else (self._unit_of(ends[0]), self._unit_of(ends[1]))
        )

    def _own_name(self, ref: VariableRef) -> str:
        """Return the flat name of a variable that owns its value, and add its parameter if new."""
        hint = self.hints[ref[0]]
        if ref[1] not in hint.variables:
            variable = self._system.variable(ref)
            name = self._flat.get(ref) or self._names.claim(identifier(ref[1]))
            self._flat[ref] = hint.variables[ref[1]] = name
            unit, meta = self._unit_of(ref), self.metadata(variable)
            self._parameters[name] = Parameter(name, None, unit, meta=meta, line=variable.line)
        return hint.variables[ref[1]]

    def _source(self, ref: VariableRef) -> VariableRef:
        """Return the owner of a variable's value. All variables for time have the first one's."""
        source = self._system.source(ref)
        return self._times[0] if source in self._times else source

    def _name(self, component: str, name: str) -> str:
        """Return the flat name that holds a variable's number in the variable's own unit."""
        system, ref, hint = self._system, (component, name), self.hints[component]
        if not system.has(ref):
            raise _InexpressibleError(f"the undeclared name '{name}'")
        if (source := self._source(ref)) == ref:
            return self._own_name(ref)
        if name not in hint.inputs:
            flat = self._own_name(source)
            if not system.declared_unit(source).scale.close_to(system.effective_unit(ref).scale):
                units = self._unit_of(source), self._unit_of(ref)
                flat = self._converted(flat, *units)
            hint.inputs[name] = flat
            hint.unread.pop(name, None)
        return hint.inputs[name]

    def _mention(self, component: str, name: str) -> None:
        """Record a variable that a derivative names. Its converted number is not needed."""
        ref, hint = (component, name), self.hints[component]
        unit = self._system.has(ref) and self._units_between(self._source(ref), ref)[1]
        if not unit:
            self._name(component, name)
        elif name not in hint.inputs:
            hint.unread[name] = [self._own_name(self._source(ref)), str(unit.name)]

    def _converted(self, flat: str, have: Unit | None, want: Unit | None) -> str:
        """Return the parameter that holds the number of `flat` in another unit, added if new."""
        if (flat, want) not in self._converters:
            name = self._names.claim(f"{flat}_in_{(want or DIMENSIONLESS).name}")
            self._converters[flat, want] = name
            self._parameters[name] = Parameter(name, None, want, constant=False)
            self._rules.append(Equation(equation_for(name, self._scaled(Name(flat), have, want))))
        return self._converters[flat, want]

    def _scaled(self, value: Expression, have: Unit | None, want: Unit | None) -> Expression:
        factor = self._units.conversion(have, want)
        return apply("times", value, factor) if factor else value

    def _number(self, node: Expression, scope: Scope, line: int) -> Expression:
        """Spell a number for SBML, where it is dimensionless only if it says so."""
        if type(node) is not Number or not node.is_finite:
            return with_finite_numbers(node)
        number, unit = in_math(node), self._units.named(node.unit or DIMENSIONLESS, scope, line)
        self.has_long_numbers = self.has_long_numbers or is_long(number)
        return Number(number.text, unit, number.form, origin=number.origin)

    def _rate_unit(self, component: str, *names: str) -> Unit:
        """Return the unit of a state's derivative. `names` are the state's and the time's.

        A number that arrives from a source of another dimension is still in the source's unit.
        """
        system, units = self._system, []
        for ref in ((component, name) for name in names):
            is_own = system.effective_unit(ref) == system.declared_unit(ref)
            units.append(self._unit_of(ref if is_own else system.source(ref)))
        return self._units.quotient(*units)

    def _reserve_rates(self) -> None:
        """Add a parameter for each rate that is read, or that is taken over another unit."""
        system = self._system
        expressions = [(m.component, m.solved.statement.right) for m in system.matches()]
        for name, resolved in system.components.items():
            expressions += [
                (name, each) for event in resolved.events for each in event.expressions()
            ]
        read = {
            system.source((component, state))
            for component, expression in expressions
            for node in subterms(expression)
            if type(node) is Apply and node.operator == "diff" and node.arguments
            for state in names_in(node.arguments[0])
        }
        for component, resolved in system.components.items():
            for state, rate in resolved.rates.items():
                ref, over = (component, state), rate.statement.over
                if self._source((component, over)) != self._times[0]:
                    continue
                scale = system.effective_unit((component, over)).scale
                if ref in read or not scale.close_to(system.declared_unit(self._times[0]).scale):
                    name = self._rate_names[ref] = self._names.claim(f"{self._flat[ref]}_rate")
                    unit = self._rate_unit(component, state, over)
                    self._parameters[name] = Parameter(name, None, unit, constant=False)
                    self.hints[component].derivatives[name] = [state, over]
                    self._derivatives[component, state, over] = name

    def _forget_open_rates(self) -> None:
        """Take the rates that have no rule out of the hints, so that they read as plain inputs."""
        converted = [
            name for (flat, _), name in self._converters.items() if flat in self._open_rates
        ]
        for hint, name in product(self.hints.values(), (*self._open_rates, *converted)):
            hint.derivatives.pop(name, None)

    def _derivative(self, component: str, node: Apply) -> Name:
        """Return the parameter that holds a derivative which an expression reads."""
        match node.arguments:
            case (Name(state), Name(over)) | (Name(state), Name(over), Number(value=1)):
                key, source = (component, state, over), self._system.source((component, state))
            case _:
                raise _InexpressibleError("a derivative of higher order, or of an expression")
        for name in (state, over):
            self._mention(component, name)
        if source not in self._rate_names or self._source((component, over)) != self._times[0]:
            raise _InexpressibleError(f"the derivative of '{state}', which is no state over time")
        if key not in self._derivatives:
            name = self._rate_names[source]
            units = self._parameters[name].unit, self._rate_unit(*key)
            if self._units.conversion(*units):
                name = self._converted(name, *units)
            self._derivatives[key], self.hints[component].derivatives[name] = name, [state, over]
        return Name(self._derivatives[key])

    def _translated(self, component: str, node: Expression, line: int) -> Expression:
        """Rewrite an expression in flat names, and in the operators that SBML has."""
        if type(node) is Name:
            names = self._renamed[component]
            if node.name not in names:
                names[node.name] = Name(self._name(component, node.name))
            return names[node.name]
        if type(node) is Number:
            return self._number(node, self._system.components[component].scope, line)
        if type(node) is not Apply or not is_computable(node):
            raise _InexpressibleError(description_of(node))
        if node.operator == "diff":
            return self._derivative(component, node)
        self.operators.add(node.operator)
        operands = [self._translated(component, operand, line) for operand in node.arguments]
        return Apply(node.operator, tuple(operands))

    def _value(self, component: str, expression: Expression, line: int) -> Expression:
        fitted = in_sbml_operators(expression, line, as_number)
        return self._translated(component, fitted, line)

    def _in_loops(self) -> set[VariableRef]:
        """Return the variables whose formulas depend on each other, which SBML's rules may not."""
        system = self._system
        reads = {
            (m.component, m.defines): [
                system.source((m.component, name)) for name in names_in(m.solved.statement.right)
            ]
            for m in system.matches()
            if m.defines and not m.is_rate
        }
        needs = {ref: [other for other in read if other in reads] for ref, read in reads.items()}
        return {ref for loop in loops(needs) for ref in loop}

    def _add_match(self, match: Match, *, is_implicit: bool) -> None:
        """Add the rule for one equation, or report that it is left out."""
        component, equation, line = match.component, match.solved, match.solved.line
        unknown = (component, match.defines) if match.defines else match.determines
        try:
            if unknown is None:
                raise _InexpressibleError("an equation too many")
            if self._source(unknown) in self._times:
                raise _InexpressibleError("an equation for time")
            name = self._own_name(self._source(unknown))
            if match.is_rate:
                self._add_rate(unknown, equation)
            elif match.defines and not is_implicit:
                right = self._value(component, equation.statement.right, line)
                self._rules.append(Equation(equation_for(name, right), line=line))
            else:
                self._add_relation(component, equation)
            self._parameters[name].constant = False
        except _InexpressibleError as cause:
            self._open_rates += [self._rate_names[unknown]] if unknown in self._rate_names else []
            text = format_equation(in_sbml_operators(equation.expression, line))[:60]
            message = f"SBML has no form for {cause}, so the equation '{text}' is left out"
            self._log.add("inexpressible", message, line, about=".".join(unknown or [component]))

    def _add_rate(self, ref: VariableRef, equation: Equation) -> None:
        component, line, (_, _, right, over) = ref[0], equation.line, equation.statement
        if self._source((component, over)) != self._times[0]:
            raise _InexpressibleError(f"a derivative by '{over}' beside that by time")
        self._mention(component, over)
        right = self._value(component, right, line)
        if name := self._rate_names.get(ref):
            self._rules.append(Equation(equation_for(name, right), line=line))
            right = self._scaled(
                Name(name), *self._units_between(self._times[0], (component, over))
            )
        self._rules.append(Equation(equation_for(self._flat[ref], right, TIME), line=line))

    def _add_relation(self, component: str, equation: Equation) -> None:
        sides = arguments_of(in_sbml_operators(equation.expression, equation.line), "eq")
        if len(sides) != 2:
            raise _InexpressibleError("a statement that is no equation")
        left, right = (self._value(component, side, equation.line) for side in sides)
        residual = apply("minus", left, right)
        self._rules.append(Equation(apply("eq", ZERO, residual), line=equation.line))
        self.hints[component].relations += 1

    def _add_start(self, ref: VariableRef) -> None:
        """Give a parameter its value. In a model that runs, simulators need one for each."""
        variable, parameter = self._system.variable(ref), self._parameters[self._own_name(ref)]
        value, line, about = variable.value, variable.line, ".".join(ref)
        resolved = self._system.components[ref[0]]
        if type(value) is Number:
            parameter.value = as_attribute(value)
            self.has_long_numbers = self.has_long_numbers or is_long(parameter.value)
        elif value is not None:
            try:
                start = self._value(ref[0], value, line)
                self._starts.append(InitialAssignment(parameter.name, start, line=line))
            except _InexpressibleError as cause:
                message = f"SBML has no form for {cause}, so the start of '{ref[1]}' is left out"
                self._log.add("inexpressible", message, line, about=about)
        elif self._system.times and (parameter.constant or ref[1] in resolved.rates):
            message = f"'{ref[1]}' of '{ref[0]}' has no value, and gets 0"
            if not resolved.formulas.get(ref[1]):
                self._log.add("missing-value", message, line, about=about)
                parameter.value = ZERO

    def _events(self, component: str, event: Event) -> list[Event]:
        """Return an event in flat names, or nothing if SBML cannot hold it."""
        line = event.line
        try:
            trigger = self._translated(
                component, as_condition(in_sbml_operators(event.trigger, line)), line
            )
            assignments = tuple(
                self._assignment(component, each, line) for each in event.assignments
            )
            delay = event.delay and self._value(component, event.delay, line)
            priority = event.priority and self._value(component, event.priority, line)
        except _InexpressibleError as cause:
            message = f"SBML has no form for {cause}, so an event of '{component}' is left out"
            self._log.add("behaviour-left-out", message, line, "rewrite it", about="the event")
            return []
        if delay and (time := time_in(self._system, component)):
            delay = self._scaled(delay, *self._units_between((component, time), self._times[0]))
        name = self._names.claim(identifier(event.name or f"{component}_event"))
        self.hints[component].events.append(name)
        meta = self.metadata(event)
        flags = event.at_start, event.persistent, event.values_at_trigger
        return [Event(trigger, assignments, name, delay, priority, *flags, meta=meta, line=line)]

    def _assignment(self, component: str, assignment: Assignment, line: int) -> Assignment:
        """Assign to the variable's owner, in that one's unit."""
        system, ref = self._system, (component, assignment.variable)
        self._name(*ref)
        if (source := self._source(ref)) in self._times or system.formula(source):
            raise _InexpressibleError(f"an assignment to '{ref[1]}', which is computed")
        value = self._value(component, assignment.value, line)
        self._parameters[name := self._own_name(source)].constant = False
        value = self._scaled(value, *self._units_between(ref, source))
        return Assignment(name, value, line=line)
