"""Rebuilds the components that `flatten` merged into one network, from the hints that it left.

The file's own content always wins. A parameter that has been added joins the first component that
reads it. If an edit leaves the hints without a meaning, the network is read as it stands.
"""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from mpfoconv.annotations.changes import StaleError
from mpfoconv.annotations.comments import Annotation
from mpfoconv.annotations.restore import DAMAGE_ERRORS, restored
from mpfoconv.diagnostics import Log
from mpfoconv.formats.sbml.digits import with_digits
from mpfoconv.formats.sbml.hints import RDF_ID, ComponentHint, read_hint
from mpfoconv.model import (
    Apply,
    Assignment,
    Document,
    Equation,
    Event,
    Expansion,
    Expression,
    InitialAssignment,
    Meta,
    Name,
    Node,
    Number,
    Parameter,
    ReactionNetwork,
    Symbol,
    Unit,
    UnitDefinition,
)
from mpfoconv.model.catalogue import UNITS
from mpfoconv.model.document import Item
from mpfoconv.model.expression import apply, arguments_of
from mpfoconv.model.meta import NO_META
from mpfoconv.model.network import equation_for
from mpfoconv.model.scale import close
from mpfoconv.model.tree import descendants
from mpfoconv.model.unit import UNSTATED
from mpfoconv.system.building import ComponentBuilder, connected_document
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.scope import Scope


def restored_from_hints(document: Document, annotations: list[Annotation], log: Log) -> Document:
    """Rebuild the components, and apply the other annotations to them."""
    if not annotations:
        return document
    line = annotations[0].line
    try:
        hints = [read_hint(each) for each in annotations if "component" in each.data]
        base = unflattened(document, hints)
    except StaleError as error:
        message = f"{error}, so the annotations are ignored and the file is read as it stands"
        log.add("stale-annotation", message, line)
        return document
    except DAMAGE_ERRORS:
        log.add("damaged-annotation", "the annotations are not valid, and are ignored", line)
        return document
    for node in descendants(tuple(document.all(ReactionNetwork))):
        if isinstance(node, Node) and (node.about.foreign or node.about.attributes):
            message = "notes or annotations that another tool has added are left out"
            log.add("dropped", message, node.line, "delete mpfoconv's annotation to keep them")
    return restored(base, [each for each in annotations if "component" not in each.data], log)


def unflattened(document: Document, hints: list[ComponentHint]) -> Document:
    """Return the components of a flattened document, or raise `StaleError`."""
    (network,) = document.all(ReactionNetwork)
    kinds = (Parameter, InitialAssignment, Equation, Event)
    if network.packages or not all(isinstance(item, kinds) for item in network.items):
        raise StaleError("the model now has more than parameters, rules and events")
    if not hints and network.items:
        raise StaleError("the model's components are not recorded")
    rebuilder = _Rebuilder(with_digits(network, hints), Scope.of(document), hints)
    items: list[Item | ComponentBuilder] = [*document.all(UnitDefinition), *rebuilder.components()]
    text = network.about.description
    frame = Document(document.name, meta=None if text is None else Meta(description=text))
    return connected_document(frame, items, rebuilder.sources)


def _metadata(node: Node) -> Meta | None:
    if (about := node.meta) is None:
        return None
    attributes = () if about.id is None else ((RDF_ID, about.id),)
    meta = Meta(description=about.description, attributes=attributes)
    return None if meta == NO_META else meta


class _Rebuilder:
    """Hands each parameter, rule and event of a network back to its component."""

    def __init__(self, network: ReactionNetwork, scope: Scope, hints: list[ComponentHint]) -> None:
        self.sources: dict[VariableRef, VariableRef] = {}
        self._network = network
        self._scope = scope
        self._hints = hints
        self._builders = {hint.component: ComponentBuilder(hint.component) for hint in hints}
        self._parameters = {parameter.name: parameter for parameter in network.all(Parameter)}
        self._parameters[network.time] = Parameter(network.time, None, network.time_unit)
        # These map a flat name to the equation that has not been handed back yet.
        rules = [(rule.statement, rule) for rule in network.all(Equation)]
        self._formulas = {found.name: rule for found, rule in rules if found.kind == "formula"}
        self._rates = {found.name: rule for found, rule in rules if found.kind == "rate"}
        self._relations = [rule for found, rule in rules if found.kind == "relation"]
        self._starts = {start.variable: start for start in network.all(InitialAssignment)}
        if len(rules) != len(self._formulas) + len(self._rates) + len(self._relations):
            raise StaleError("a parameter has two rules")
        # The variable of each flat name, in the order in which they were found.
        self._owners: dict[str, VariableRef] = {}
        # What each flat name stands for in each component.
        self._meanings: dict[tuple[str, str], Expression] = {}
        # The parameters that only convert a number or hold a rate.
        self._helpers: set[str] = set()
        # These helpers hold a rate as its own component computes it, and others may convert that.
        self._own_rates = {
            flat
            for h in hints
            for flat, (state, _) in h.derivatives.items()
            if state in h.variables
        }
        # The helper that holds the rate of each state, and what that rate is taken over.
        self._rate_helpers: dict[str, tuple[str, str]] = {}

    def components(self) -> list[ComponentBuilder]:
        for hint in self._hints:
            for name, flat in hint.variables.items():
                if flat in self._parameters:
                    self._add_owner(hint.component, name, flat)
        for hint in self._hints:
            self._add_inputs(hint)
        for hint in self._hints:
            self._add_derivatives(hint)
        events = self._events()
        self._add_relations()
        done = 0
        # A rule may read a parameter that has been added, which then becomes an owner too.
        while waiting := list(self._owners)[done:] or self._adopt_one():
            done += len(waiting)
            for flat in waiting:
                self._add_definitions(flat)
        for name, builder in self._builders.items():
            builder.events = events[name]
        return list(self._builders.values())

    def _adopt_one(self) -> list[str]:
        """Give the first component a parameter that nothing has claimed, if one is left."""
        known = {self._network.time, *self._owners, *self._helpers}
        unclaimed = [flat for flat in self._parameters if flat not in known]
        for flat in unclaimed:
            self._add_owner(self._hints[0].component, flat, flat)
        return unclaimed

    def _add_variable(self, component: str, wanted: str, flat: str) -> VariableRef:
        parameter = self._parameters[flat]
        unit = parameter.unit or UNSTATED
        name = self._builders[component].add_variable(wanted, unit, parameter.line).name
        self._meanings.setdefault((component, flat), Name(name))
        return component, name

    def _add_owner(self, component: str, name: str, flat: str) -> None:
        if flat in self._owners:
            raise ValueError(flat)
        ref = self._owners[flat] = self._add_variable(component, name, flat)
        variable, parameter = self._builders[component].variables[ref[1]], self._parameters[flat]
        variable.value = parameter.value
        variable.meta = _metadata(parameter)

    def _unit(self, flat: str) -> Expansion:
        return self._scope.expand(self._parameters[flat].unit)

    def _add_inputs(self, hint: ComponentHint) -> None:
        for name, flat in hint.inputs.items():
            if flat in self._parameters:
                source = flat if flat in self._owners else self._converted_from(flat)
                self.sources[self._add_variable(hint.component, name, flat)] = self._owners[source]
        for name, (source, unit) in hint.unread.items():
            if source not in self._owners or not (unit in self._scope or unit in UNITS):
                raise StaleError(f"'{source}' or the unit '{unit}' is gone")
            variable = self._builders[hint.component].add_variable(name, Unit.named(unit))
            self.sources[hint.component, variable.name] = self._owners[source]

    def _converted_from(self, flat: str) -> str:
        """Return the name whose number the helper `flat` converts, if it still does just that."""
        rule = self._formulas.get(flat)
        match rule and rule.statement.right:
            case Apply("times", (Name(source), Number() as factor)) if source in self._parameters:
                ratio = (self._unit(source).scale / self._unit(flat).scale).value
                if factor.is_finite and close(factor.exact, ratio) and flat not in self._starts:
                    self._helpers.add(flat)
                    return source
        raise StaleError(f"'{flat}' no longer just converts a unit")

    def _add_derivatives(self, hint: ComponentHint) -> None:
        """Turn the helpers for rates back into derivatives, and check the rules that use them."""
        component = hint.component
        for flat, (state, over) in hint.derivatives.items():
            self._meanings[component, flat] = apply("diff", Name(state), Name(over))
            if state not in hint.variables:
                if flat not in self._own_rates:
                    self._converted_from(flat)
                continue
            rate, time = self._rates.pop(hint.variables[state], None), self._network.time
            own_time = self._scope.expand(self._builders[component].variables[over].unit)
            ratio = (self._unit(time).scale / own_time.scale).value
            match rate and rate.statement.right:
                case Name(name) if name == flat and close(ratio, Fraction(1)):
                    pass
                case Apply("times", (Name(name), Number() as k)) if name == flat and close(
                    k.exact, ratio
                ):
                    pass
                case _:
                    raise StaleError(f"the rate of '{state}' is no longer '{flat}'")
            if flat not in self._formulas:
                raise StaleError(f"'{flat}' has lost its rule")
            self._helpers.add(flat)
            self._rate_helpers[hint.variables[state]] = flat, over

    def _meaning(self, component: str, flat: str) -> Expression:
        """Return what a flat name stands for in a component, which gets a variable if need be."""
        if (component, flat) not in self._meanings:
            if flat in self._helpers or flat not in self._parameters:
                raise StaleError(f"'{component}' now reads '{flat}'")
            if flat in self._owners:
                self.sources[self._add_variable(component, flat, flat)] = self._owners[flat]
            else:
                self._add_owner(component, flat, flat)
        return self._meanings[component, flat]

    def _local(self, component: str, node: Expression) -> Expression:
        """Rewrite an expression in a component's names, where a bare number is dimensionless."""
        if type(node) is Name:
            return self._meanings.get((component, node.name)) or self._meaning(component, node.name)
        if type(node) is Apply and node.operator != "diff":
            operands = [self._local(component, operand) for operand in node.arguments]
            return Apply(node.operator, tuple(operands), node.meta)
        if type(node) is Number and node.unit and node.unit.name == "dimensionless":
            return Number(node.text, None, node.form, node.meta, node.origin)
        if type(node) in (Apply, Symbol):
            raise StaleError("the mathematics now has a symbol of SBML's own")
        return node

    def _local_name(self, component: str, flat: str) -> str:
        if type(meaning := self._meaning(component, flat)) is not Name:
            raise StaleError(f"'{flat}' is now assigned to")
        return meaning.name

    def _add_definitions(self, flat: str) -> None:
        """Give the owner of a flat name its start and its equation."""
        component, name = self._owners[flat]
        builder, over = self._builders[component], ""
        if start := self._starts.get(flat):
            builder.variables[name].value = self._local(component, start.value)
        if flat in self._rate_helpers:
            helper, over = self._rate_helpers[flat]
            rule = self._formulas.get(helper)
        elif rule := self._rates.get(flat):
            over = self._local_name(component, self._network.time)
        else:
            rule = self._formulas.get(flat)
        if rule:
            right = self._local(component, rule.statement.right)
            builder.equations.append(Equation(equation_for(name, right, over), line=rule.line))

    def _add_relations(self) -> None:
        components = [
            hint.component
            for hint in self._hints
            for _ in range(min(hint.relations, len(self._relations) + 1))
        ]
        if len(components) != len(self._relations):
            raise StaleError("an algebraic rule has been added or removed")
        for component, rule in zip(components, self._relations, strict=True):
            zero, residual = arguments_of(self._local(component, rule.expression), "eq")
            sides = arguments_of(residual, "minus")
            relation = apply("eq", *(sides if len(sides) == 2 else (zero, residual)))
            self._builders[component].equations.append(Equation(relation, line=rule.line))

    def _events(self) -> dict[str, list[Event]]:
        """Return the events of each component. One that has been added goes to the first."""
        found: dict[str, list[Event]] = {name: [] for name in self._builders}
        homes = {name: hint.component for hint in self._hints for name in hint.events}
        for event in self._network.all(Event):
            home = homes.get(event.name, self._hints[0].component)
            local = event.with_expressions(partial(self._local, home))
            assignments = tuple(
                Assignment(self._local_name(home, each.variable), each.value, line=each.line)
                for each in local.assignments
            )
            found[home].append(replace(local, assignments=assignments, meta=_metadata(event)))
        return found
