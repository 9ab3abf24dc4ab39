"""Assembles components from what a model's loads say, whether they were read or are to be written.

A load is MPFO's element for one named value. The reader finds a model's loads by their ids, and the
writer makes them from its components. Both pass them here, so the writer knows exactly what a
reader will make of its output. A variable's source is the variable that a connection feeds it from.
A private unit is a base unit that OpenMath lacks, written as "mpfoconv_units.NAME".
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from mpfoconv.formats.mpfo.convention import UNITS
from mpfoconv.model import (
    Document,
    Equation,
    Expansion,
    Expression,
    Factor,
    Meta,
    Name,
    Number,
    Tolerance,
    Unit,
    UnitDefinition,
    Value,
    Variable,
)
from mpfoconv.model.document import Item
from mpfoconv.model.expression import substitute
from mpfoconv.model.network import equation_for
from mpfoconv.model.unit import DIMENSIONLESS, UNSTATED
from mpfoconv.syntax.strict_units import PRIVATE_UNITS
from mpfoconv.system.building import ComponentBuilder, connected_document
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.magnitudes import conversion_expression
from mpfoconv.system.scope import Scope

PRIVATE = f"{PRIVATE_UNITS}."

# An argument or parameter of a function: its symbol, its unit, the variable that it is linked to,
# and a parameter's value. A model has so many that a class for them would cost noticeable time.
Operand = tuple[str, Unit, VariableRef | None, Value | None]


@dataclass(slots=True)
class Load:
    """What one load says about the variable `name`. `role` is one of the convention's `ROLES`.

    `content` is a value's number or a function's body, and `unit` is the model's unit for it. A
    relation has its serial number as its name. `meta` is the variable's documentation.
    """

    role: str
    name: str
    unit: Unit
    content: Expression
    arguments: Sequence[Operand] = ()
    parameters: Sequence[Operand] = ()
    line: int = 0
    meta: Meta | None = None
    tolerance: Value | None = None


class Assembler:
    """Declares the variables of all components first, since equations refer across them.

    `items` are those of the result so far. `resolve` replaces the references in a value.
    """

    def __init__(self, resolve: Callable[[Value], Value]) -> None:
        self.items: list[Item | ComponentBuilder] = []
        self._resolve = resolve
        self._builders: dict[str, ComponentBuilder] = {}
        self._functions: dict[str, list[Load]] = {}
        self._shared_units: list[UnitDefinition] = []
        self._sources: dict[VariableRef, VariableRef] = {}
        self._conversions: dict[object, tuple[tuple[Expansion, Expansion] | None, object]] = {}

    def _builder_for(self, name: str, line: int) -> ComponentBuilder:
        """Return the builder of a component, which takes its position from its first mention."""
        if name not in self._builders:
            self._builders[name], self._functions[name] = ComponentBuilder(name, line), []
            self.items.append(self._builders[name])
        return self._builders[name]

    def add_loads(self, component: str, loads: Sequence[Load]) -> None:
        """Add one or more loads to a component.

        A value declares a variable. A function, unless it is an input, is queued to become an
        equation; unless it is a relation, it also declares its variable if that is new.
        """
        variables = self._builder_for(component, loads[0].line).variables
        for load in loads:
            role, name = load.role, load.name
            if role == "value":
                variable = Variable(name, load.unit, load.content)
                if load.tolerance and type(tolerance := self._resolve(load.tolerance)) is Tolerance:
                    variable.tolerance = tolerance
            else:
                if role != "input":
                    self._functions[component].append(load)
                if role == "relation" or name in variables:
                    continue
                variable = Variable(name, _state_unit(load) if role == "rate" else load.unit)
            variable.meta, variable.line, variables[name] = load.meta, load.line, variable

    def define_unit(self, identity: str, unit: Unit) -> None:
        """Define the unit with an id such as "units.u", or "units.C.u" in the component C.

        A unit that is just the private symbol of its own name is a base unit.
        """
        component, _, name = identity.removeprefix(UNITS).rpartition(".")
        if unit.name == PRIVATE + name:
            definition = UnitDefinition(name, UNSTATED, base=True, line=unit.line)
        else:
            definition = UnitDefinition(name, bare(unit), line=unit.line)
        units = self._builder_for(component, unit.line).units if component else self._shared_units
        units.append(definition)

    def finish(
        self, document: Document, fit_body: Callable[[Expression, Scope], Expression]
    ) -> Document:
        """Return `document` with the units, the `items` and their connections as its content.

        `fit_body` gives a function's body the model's form, given the scope of its component.
        """
        shared = Scope(self._shared_units)
        for name, builder in self._builders.items():
            scope = Scope(builder.units, shared) if builder.units else shared
            for load in self._functions[name]:
                body = fit_body(load.content, scope)
                builder.equations.append(self._to_equation(builder, scope, load, body))
        return connected_document(document, [*self._shared_units, *self.items], self._sources)

    def _to_equation(
        self, builder: ComponentBuilder, scope: Scope, load: Load, body: Expression
    ) -> Equation:
        """Turn a function into `x = body`, `dx/dt = body`, or for a relation the body itself.

        Each operand is replaced by what it stands for, and the result is converted from the
        function's unit into that of x or dx/dt.
        """
        if values := self._resolve_operands(builder, scope, load):
            body = substitute(body, values)
        if load.role != "relation":
            over = load.arguments[0][0] if load.role == "rate" else ""
            wanted = builder.variables[load.name].unit
            if over or load.unit is not wanted:
                time = builder.variables[over].unit if over in builder.variables else None
                body = self._converted(body, scope, load.unit, wanted, time)
            body = equation_for(load.name, body, over)
        equation = Equation(body)
        equation.line = load.line
        return equation

    def _resolve_operands(
        self, builder: ComponentBuilder, scope: Scope, load: Load
    ) -> dict[str, Expression]:
        """Return what replaces each operand's symbol in the equation, unless the symbol can stay.

        A link within the component gives that variable's name. Any other link declares a variable
        here if there is none, and connects it if its source is known. A parameter that links to no
        known variable becomes its number. A variable is converted into the operand's unit.
        """
        values: dict[str, Expression] = {}
        builders, variables = self._builders, builder.variables
        for symbol, unit, link, given in (*load.arguments, *load.parameters):
            name = symbol
            if link and link[0] in builders and link[1] in builders[link[0]].variables:
                if link[0] == builder.name:
                    name = link[1]
                elif name not in variables:
                    self._sources[builder.name, name] = link
            elif given is not None and type(number := self._resolve(given)) is Number:
                values[symbol] = number.with_unit(None if unit == DIMENSIONLESS else unit)
                continue
            variable = variables.get(name)
            if variable is None:
                if link:
                    variable = variables[name] = Variable(name, unit)
                    variable.line = load.line
            elif variable.unit is not unit or name != symbol:
                value = self._converted(Name(name), scope, variable.unit, unit)
                if value != Name(symbol):
                    values[symbol] = value
        return values

    def _converted(
        self, body: Expression, scope: Scope, unit: Unit, wanted: Unit, over: Unit | None = None
    ) -> Expression:
        """Convert `body` from `unit` into `wanted` / `over`. Many rates share all three."""
        key = scope, id(unit), id(wanted), id(over)
        if key not in self._conversions:
            have = scope.expand(unit)
            want = scope.expand(wanted) / scope.expand(over) if over else scope.expand(wanted)
            is_needed = have.dimensions == want.dimensions and not have.close_to(want)
            # Holding the units keeps Python from giving their `id()` to other objects.
            self._conversions[key] = (have, want) if is_needed else None, (unit, wanted, over)
        conversion = self._conversions[key][0]
        return conversion_expression(body, *conversion) if conversion else body


def _state_unit(rate: Load) -> Unit:
    """Return the unit of a state without a start: that of its argument, or rate times time."""
    for symbol, unit, _, _ in rate.arguments:
        if symbol == rate.name:
            return unit
    return Unit(rate.unit.factors + rate.arguments[0][1].factors)


def model_unit(identity: str, unit: Unit) -> Unit:
    """Return how the model refers to a unit: by the name u for "units.u", and else spelt out."""
    return Unit.named(identity.rpartition(".")[2]) if identity.startswith(UNITS) else bare(unit)


def bare(unit: Unit) -> Unit:
    """Return the unit without its id or MathML, and with private units renamed."""
    return Unit(tuple(map(_bare_factor, unit.factors)), spelling=unit.spelling)


def _bare_factor(factor: Factor) -> Factor:
    """Apply `bare` to one factor: "mpfoconv_units.cell" becomes "cell".

    Only a name from a dictionary has a dot, so most factors are returned without a copy.
    """
    unit = factor.unit
    if isinstance(unit, Unit):
        return replace(factor, unit=bare(unit))
    return replace(factor, unit=unit.removeprefix(PRIVATE)) if "." in unit else factor
