"""This module turns types and their instances into components, which compute in SI units.

Types and instances come from LEMS. A *member* is a declaration in a type, and its *role* is its
kind; the dimension "*" means any. A variable's *source* is the variable that supplies its value,
and a `VariableRef` is (component, variable). A unit's *meaning* is its scale, offset and
dimensions, and its *coherent* unit is the SI unit of the same dimensions.
"""

from dataclasses import dataclass, field, replace

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import (
    Apply,
    Assertion,
    ComponentType,
    Dimension,
    Document,
    Entry,
    Equation,
    Expansion,
    Expression,
    Include,
    Instance,
    Member,
    Meta,
    Number,
    ScaledUnit,
    Symbol,
    Unit,
    Variable,
)
from mpfoconv.model.document import Item, with_included
from mpfoconv.model.expression import apply, names_in, piecewise, rewrite, walk
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.network import equation_for
from mpfoconv.model.unit import UNITY
from mpfoconv.syntax.lems_text import TIME
from mpfoconv.syntax.quantity_text import format_quantity
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.building import ComponentBuilder, connected_document
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.conversion import in_si
from mpfoconv.system.dimensions import Inference
from mpfoconv.system.inheritance import Declarations, Types, right_side_of
from mpfoconv.system.magnitudes import unit_of
from mpfoconv.system.scope import Scope, missing_include, report_undefined
from mpfoconv.system.system import System
from mpfoconv.system.unit_forms import definition_of

_TYPE_ITEMS = (Dimension, ScaledUnit, Assertion, Member, ComponentType, Instance)


def has_types(document: Document) -> bool:
    """Whether the document holds types, instances, or the units and constants that they use."""
    return any(isinstance(item, _TYPE_ITEMS) for item in with_included(document.items))


def instantiated(document: Document, log: Log) -> Document:
    """The document with components in the place of its types, instances and constants.

    Each instance that has numbers or equations becomes a component, and so does each of the
    document's own types that has no instance. The constants share one component.
    """
    if not has_types(document):
        return document
    instantiator = _Instantiator(document, log)
    scope = instantiator.scope
    kept: list[Item] = []
    for item in with_included(document.items):
        # Of several units with one name, only the one that the scope uses is kept.
        if isinstance(item, ScaledUnit) and scope.definitions[item.name] is item:
            kept.append(definition_of(item, scope))
        elif not isinstance(item, _TYPE_ITEMS) and not _is_include_without_values(item):
            kept.append(item)
    instantiator.add_constants()
    for instance in document.all(Instance):
        instantiator.add_instance(instance)
    for item in document.items:
        if isinstance(item, ComponentType) and item.name not in instantiator.used_types:
            placeholder = Instance("Component", item.name, item.name, line=item.line)
            instantiator.add_instance(placeholder, needs_values=False)
    sources = System(document).sources | instantiator.sources
    return connected_document(
        document, [*kept, *(c for c in instantiator.components if c.variables)], sources
    )


def _is_include_without_values(item: Item) -> bool:
    """Whether this is an include without values. One with values stays, for a format to keep."""
    return type(item) is Include and Entry not in map(type, with_included(item.items))


@dataclass(slots=True)
class _Builder(ComponentBuilder):
    """Builds the component for one instance. `outer` builds that of the enclosing instance."""

    outer: "_Builder | None" = None
    declarations: Declarations = field(default_factory=Declarations)


class _Instantiator:
    """Collects a component for each instance, and the `sources` that connect them."""

    def __init__(self, document: Document, log: Log) -> None:
        self.scope = Scope.of(document)
        self.sources: dict[VariableRef, VariableRef] = {}
        self.used_types: set[str] = set()
        self._types = Types(document)
        self._constants = {_constant_name(m): m for m in reversed(document.all(Member))}
        self._missing_include = missing_include(document)
        self._log = log
        self._names = Names(component.name for component in document.components)
        self.components: list[_Builder] = []
        # The components "constants" and "environment", which all instances share.
        self._shared: dict[str, _Builder] = {}
        self._budget = limits.EXPANDED_NODES

    def _new_component(self, name: str, line: int) -> _Builder:
        self.components.append(_Builder(self._names.claim(identifier(name)), line))
        return self.components[-1]

    def _report_undefined_type(self, name: str, line: int) -> None:
        remedy = "define the type, or include its file"
        if include := self._missing_include:
            remedy = f"it may be in '{include.file}': pass the folder that holds it with -I"
        message = f"the type '{name}' is undefined, so the equations leave out what it does"
        self._log.add("behaviour-left-out", message, line, remedy)

    def add_constants(self) -> None:
        """Add one component for the constants that stand outside any type."""
        if self._constants:
            component = self._shared["constants"] = self._new_component("constants", 0)
            members = [replace(m, name=name) for name, m in reversed(self._constants.items())]
            declarations = Declarations(variables={str(m.name): m for m in members})
            self._fill(component, declarations, {}, needs_values=False)

    def add_instance(
        self, instance: Instance, outer: _Builder | None = None, *, needs_values: bool = True
    ) -> None:
        """Add the components for an instance and its children.

        With `needs_values`, a parameter that the instance does not set is reported. A simulation is
        no part of the model, and is skipped. A child gets variables only if it has equations, and
        one of an undefined type is skipped silently, as are NeuroML's <notes>.
        """
        name = self._types.type_of(instance, outer.declarations if outer else None)
        if name is None:
            if outer is None and instance.tag != "notes":
                self._report_undefined_type(instance.type or instance.tag, instance.line)
            return
        self.used_types.add(name)
        declarations = self._types.declarations(name)
        for base in declarations.undefined_bases:
            self._report_undefined_type(base, instance.line)
        if declarations.runs_simulation:
            return
        label = instance.name or instance.tag
        component = self._new_component(f"{outer.name}_{label}" if outer else label, instance.line)
        component.outer, component.declarations = outer, declarations
        component.meta = _description_meta(instance.about.description or declarations.description)
        if outer is None or declarations.has_equations:
            settings = self._types.settings(instance)
            self._fill(component, declarations, settings, needs_values=needs_values)
        if declarations.left_out:
            behaviours = ", ".join(declarations.left_out)
            message = f"'{name}' has {behaviours}, which the equations leave out"
            self._log.add("behaviour-left-out", message, instance.line, about="the behaviour")
        for child in instance.items:
            if isinstance(child, Instance):
                self.add_instance(child, component)

    def _fill(
        self,
        component: _Builder,
        declarations: Declarations,
        settings: dict[str, Number],
        *,
        needs_values: bool,
    ) -> None:
        """Give a component the variables, equations and starts of its type.

        A variable's number comes from a <Fixed>, or else from the instance's `settings`, or else
        from its default. One without a number is connected, reported or given its equation, by its
        role. A state without a start begins at 0.
        """
        numbers: dict[str, Number] = {}
        for name, member in declarations.variables.items():
            number = settings.get(name) if member.role in ("parameter", "property") else None
            number = declarations.fixed.get(name) or number or _default_number(member)
            unit = unit_of(self._si_unit(member, number))
            meta = _description_meta(member.about.description or member.about.label)
            component.variables[name] = Variable(name, unit, meta=meta, line=member.line)
            if number is not None:
                numbers[name] = number
            elif member.role == "requirement":
                self._connect_requirement(component, name)
            elif member.role == "parameter" and needs_values:
                message = f"'{name}' of '{component.name}' has no value"
                self._log.add("missing-value", message, component.line)
            elif (right := right_side_of(member)) is not None:
                self._add_equation(component, member, equation_for(name, right))
        self._set_numbers(component, numbers)
        for name, member in declarations.rates.items():
            if member.value is not None:
                self._add_equation(component, member, equation_for(name, member.value, TIME))
        for name, member in declarations.variables.items():
            if member.role == "state":
                start = declarations.starts.get(name)
                value = start.value if start and start.value else Number("0")
                component.variables[name].value = value
                self._declare_names(component, value, member.line)
        for equation in component.equations:
            self._declare_names(component, equation.expression, equation.line)
        self._infer_units(component, declarations)

    def _si_unit(self, member: Member, number: Number | None) -> Expansion:
        """The SI unit of a member. One that names no dimension has that of its number."""
        name = member.dimension
        if name in (None, "*") and number is not None:
            return self._unit_of_number(number, member.line).coherent
        if not self.scope.has_dimension(name):
            # Numbers in SI stay right under any name for their dimension.
            self._log.add("undefined-name", f"the dimension '{name}' is undefined", member.line)
        return self.scope.dimension(name)

    def _unit_of_number(self, number: Number, line: int) -> Expansion:
        """Return what a number's unit means. An undefined one is reported, and is a base unit."""
        symbol = number.unit and number.unit.name
        if not symbol or symbol in self.scope:
            return self.scope.expand(number.unit)
        report_undefined(f"the unit '{symbol}'", line, self._missing_include, self._log)
        return Expansion.base(symbol)

    def _set_numbers(self, component: _Builder, numbers: dict[str, Number]) -> None:
        """Give the variables their numbers, in the units of the source wherever possible.

        Equations compute in SI. So where a component has any, numbers in other units move to a
        second component, whose connection converts them.

        A unit with an offset is converted at once. An undefined unit cannot be converted, and
        stays.
        """
        computes = component.equations or component.declarations.has_equations
        scaled: dict[str, Unit] = {}
        for name, number in numbers.items():
            variable = component.variables[name]
            meaning = self._unit_of_number(number, component.line)
            fits = meaning.dimensions == self.scope.expand(variable.unit).dimensions
            defined = not number.unit or number.unit.name in self.scope
            if not fits and defined and self._has_wrong_unit(component, name, number):
                unit, text = format_unit(variable.unit), format_quantity(number, " ")
                message = f"'{name}' of '{component.name}' is in {unit}, but its value is {text}"
                raise ConversionError("wrong-dimension", message, component.line or variable.line)
            variable.value = number.with_unit(None)
            if number.unit and (not computes or not (fits or defined)):
                variable.unit = number.unit
            elif number.unit and fits and not meaning.offset and meaning != meaning.coherent:
                scaled[name] = number.unit
            else:
                variable.value = in_si(number, meaning).with_unit(None)
        if scaled:
            parameters = self._new_component(f"{component.name}_parameters", component.line)
            for name in numbers:
                variable = component.variables[name]
                parameters.variables[name] = replace(variable, unit=scaled.get(name, variable.unit))
                variable.value = variable.meta = None
                self.sources[component.name, name] = parameters.name, name

    def _has_wrong_unit(self, component: _Builder, name: str, number: Number) -> bool:
        """Whether a number that does not fit its variable's dimension is an error.

        It is not if the dimension is undefined, or if the number has no unit. A parameter other
        than zero that lacks its unit gets a warning here.
        """
        member = component.declarations.variables.get(name) or self._constants[name]
        declared = member.dimension == "none" or member.dimension in self.scope.dimensions
        if declared and not number.unit and number.value and member.role == "parameter":
            message = f"'{name}' of '{component.name}' has no unit, so it counts as SI"
            remedy = "add the unit, which jLEMS needs"
            self._log.add("missing-units", message, component.line, remedy)
        return declared and number.unit is not None

    def _connect_requirement(self, component: _Builder, name: str) -> None:
        """Feed a requirement from the nearest enclosing instance that has the variable."""
        outer = component.outer
        while outer is not None and name not in outer.variables:
            outer = outer.outer
        if outer is not None:
            self._connect(component, name, outer)

    def _connect(self, component: _Builder, name: str, provider: _Builder) -> None:
        """Feed a variable from its namesake in `provider`, or from that variable's own source."""
        ref = provider.name, name
        self.sources[component.name, name] = self.sources.get(ref, ref)

    def _add_equation(self, component: _Builder, member: Member, expression: Expression) -> None:
        """Add an equation, within the limit on size, and report calls that only LEMS knows."""
        self._budget -= sum(1 for _ in walk(expression))
        if self._budget < 0:
            what = "the expansion of types into instances"
            raise limits.exceeded(what, limits.EXPANDED_NODES, component.line)
        expression = rewrite(expression, _without_heaviside)
        component.equations.append(Equation(expression, line=member.line, address=member.address))
        for node in walk(expression):
            if type(node) is Symbol:
                message = f"'{member.name}' calls '{node.name}', which only LEMS can compute"
                self._log.add("behaviour-left-out", message, member.line)

    def _declare_names(self, component: _Builder, expression: Expression, line: int) -> None:
        """Add a variable for each constant, time or undeclared name that an expression reads."""
        for name in names_in(expression):
            if name in component.variables:
                continue
            provider = self._shared.get("constants") if name in self._constants else None
            if name == TIME and provider is None:
                if "environment" not in self._shared:
                    self._shared["environment"] = self._new_component("environment", 0)
                provider = self._shared["environment"]
                provider.variables.setdefault(TIME, Variable(TIME, Unit.named("second")))
            if provider is None:
                self._log.add("undefined-name", f"'{name}' is not declared in its type", line)
                meaning = UNITY
            else:
                meaning = self.scope.expand(provider.variables[name].unit).coherent
                self._connect(component, name, provider)
            component.variables[name] = Variable(name, unit_of(meaning), line=line)

    def _infer_units(self, component: _Builder, declarations: Declarations) -> None:
        """Give each derived variable that names no dimension the unit of its expression."""
        inferred = {n for n, m in declarations.variables.items() if m.dimension in (None, "*")}
        if not inferred:
            return
        units = {name: self.scope.expand(v.unit) for name, v in component.variables.items()}
        for equation in component.equations:
            kind, name, right, _ = equation.statement
            if kind == "formula" and name in inferred:
                found = Inference(self.scope, units).of(right)
                if isinstance(found, Expansion):
                    units[name] = found
                    component.variables[name].unit = unit_of(found)


def _description_meta(description: str | None) -> Meta | None:
    return Meta(description=description) if description else None


def _constant_name(constant: Member) -> str:
    """Return a constant's name. Older files have it in `symbol`, and use `name` as a label."""
    return constant.attribute("symbol") or constant.name or "constant"


def _default_number(member: Member) -> Number | None:
    """Return the number that a constant or a property declares, if any."""
    holds_number = member.role in ("constant", "property")
    return member.value if holds_number and isinstance(member.value, Number) else None


def _without_heaviside(node: Expression) -> Expression:
    """Rewrite LEMS's step function `H`, which is one half at zero, as a piecewise."""
    match node:
        case Apply("apply", (Symbol("H"), operand)):
            zero = Number("0")
            positive = Number("1"), apply("gt", operand, zero)
            negative = zero, apply("lt", operand, zero)
            return piecewise([positive, negative, (Number("0.5"), None)])
    return node
