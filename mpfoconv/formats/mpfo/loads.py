"""Turns a component into MPFO loads: quantities and functions, named as `convention` says.

A load is MPFO's element for one named value, and an `Entry` in the model. A function is a
`Template` (an expression whose `Slot`s are its arguments and parameters) with a `Binding` that
gives each parameter its value. A variable's source is the variable that a connection feeds it from.
A private symbol is one in mpfoconv's own dictionaries, which hold what OpenMath lacks.
"""

import re
from collections.abc import Mapping

from mpfoconv.diagnostics import Log
from mpfoconv.formats.mpfo.convention import FROM, NUMBER
from mpfoconv.formats.mpfo.unit_ids import UnitIds
from mpfoconv.model import (
    Apply,
    Binding,
    Entry,
    Expression,
    Foreign,
    Function,
    Meta,
    Name,
    Number,
    Quantity,
    Ref,
    Slot,
    Symbol,
    Template,
    Unit,
    Variable,
)
from mpfoconv.model.expression import apply, names_in
from mpfoconv.model.meta import NO_META
from mpfoconv.model.names import identifier
from mpfoconv.model.operators import DEFAULT_QUALIFIER, OPERATORS
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.model.values import number_kind
from mpfoconv.syntax.strict import PRIVATE_OPERATORS, PRIVATE_SCRIPTS
from mpfoconv.syntax.xml import MATHML
from mpfoconv.syntax.xmlout import escape
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.simplification import apply_rules, without_markup
from mpfoconv.system.system import ResolvedComponent, System

# Strict Content MathML writes these operators, and reads them back, as they stand.
# `DEFAULT_QUALIFIER` has the others: root and log, with their default degree and base.
_STANDARD = frozenset(name for name, row in OPERATORS.items() if row.strict) - {*DEFAULT_QUALIFIER}


def number_references(system: System) -> dict[VariableRef, Ref]:
    """Return a reference to the number of each constant, by which a parameter is bound to it."""
    return {
        (component, name): Ref(number_kind(number.text), f"{NUMBER}{component}.{name}")
        for (component, name), number in system.constants.items()
    }


class ComponentLoads:
    """Builds the loads of one component. `numbers` are the system's `number_references`."""

    def __init__(
        self,
        system: System,
        component: ResolvedComponent,
        numbers: Mapping[VariableRef, Ref],
        units: UnitIds,
        log: Log,
    ) -> None:
        self._system = system
        self._component = component
        self._name = component.component.name
        self._scope = component.scope
        self._units = units
        self._log = log
        self._line = 0
        self._plain_units: dict[int, bool] = {}
        # The source of each variable that a connection feeds, and each constant's binding.
        self._sources: dict[str, VariableRef] = {}
        self._bindings: dict[str, Binding] = {}
        self._trace_variables(numbers)
        self._unit_references = units.enter(component.component, component.scope)

    def entries(self) -> list[Entry]:
        """Return the loads of variables that no connection feeds, then of implicit equations."""
        entries = []
        for name, variable in self._component.variables.items():
            if name not in self._sources:
                entries += self._variable_loads(variable)
        for count, equation in enumerate(self._component.relations, 1):
            identity, body = f"relation.{self._name}.{count}", equation.expression
            function = self._as_function(identity, "relation", DIMENSIONLESS, body, equation.line)
            entries.append(Entry(identity, function, "relation", line=equation.line))
        return entries

    def _variable_loads(self, variable: Variable) -> list[Entry]:
        """Return a load for the variable's number, if it has one, and for its formula or rate.

        A variable with none of these is an input, and gets the identity function. Its documentation
        goes on its first load. A constant's number gets an id, so that parameters can refer to it.
        """
        component, name, unit = self._component, variable.name, variable.unit
        path, loads = f"{self._name}.{name}", []
        if type(variable.value) is Number:
            number = variable.value.with_unit(None)
            number.meta = Meta(NUMBER + path) if name in self._bindings else None
            quantity = Quantity(number, self._units.use(unit, self._scope), variable.tolerance)
            loads.append(Entry(f"value.{path}", quantity, name))
        if equation := component.formulas.get(name):
            identity, right = f"formula.{path}", equation.statement.right
            function = self._as_function(identity, name, unit, right, equation.line)
            loads.append(Entry(identity, function, name))
        elif equation := component.rates.get(name):
            _, _, right, over = equation.statement
            unit = self._units.rate_unit(unit, component.variables[over].unit)
            identity, symbol = f"rate.{path}", f"d{name}/d{over}"
            function = self._as_function(identity, symbol, unit, right, equation.line, over)
            loads.append(Entry(identity, function, symbol))
        elif not loads:
            result = self._units.use(unit, self._scope)
            template = Template(name, Name(name), result, self._slots([name]))
            loads.append(Entry(f"input.{path}", Function(template), name))
        if about := variable.meta:
            described = Meta(label=about.label, description=about.description, tex=about.tex)
            loads[0].value.meta = None if described == NO_META else described
        loads[0].line = loads[-1].line = variable.line
        return loads

    def _as_function(
        self, identity: str, symbol: str, unit: Unit, body: Expression, line: int, over: str = ""
    ) -> Function:
        """Return `body` as the function of the load `identity`.

        Its parameters are the constants that `body` reads, and its arguments are the other
        variables. For a rate, the time variable `over` is the first argument.
        """
        self._line = line
        names = {over: None} if over else {}
        if not self._is_plain(body, names):
            body = apply_rules(body, without_markup, self._as_strict)
            names = dict.fromkeys([over, *names_in(body)] if over else names_in(body))
        # Units are used in the order in which they are written: result, arguments, parameters.
        result = self._units.use(unit, self._scope)
        free, bound, bindings = [], [], []
        for name in names:
            if name in self._bindings and name != over:
                bound.append(name)
                bindings.append(self._bindings[name])
            else:
                free.append(name)
        arguments, parameters = self._slots(free), self._slots(bound) if bound else ()
        for slot in arguments:
            # The id of an argument that a connection feeds names its source.
            if source := self._sources.get(slot.symbol):
                slot.meta = Meta(f"{identity}.{slot.symbol}{FROM}{source[0]}.{source[1]}")
        return Function(Template(symbol, body, result, arguments, parameters), tuple(bindings))

    def _trace_variables(self, numbers: Mapping[VariableRef, Ref]) -> None:
        """Note each variable's source, and bind to its number each one that can be a parameter.

        A constant from another component is bound only if its unit needs no conversion.
        """
        sources = self._system.sources
        for name in self._component.variables:
            ref = self._name, name
            if source := sources.get(ref):
                self._sources[name] = source
                if source in numbers and self._is_in_unit(ref, source):
                    self._bindings[name] = Binding(name, numbers[source])
            elif ref in numbers:
                self._bindings[name] = Binding(name, numbers[ref])

    def _is_in_unit(self, ref: VariableRef, source: VariableRef) -> bool:
        """Return whether a variable has the same unit as its source."""
        system, (component, name) = self._system, source
        owner = system.components[component]
        is_same_unit = owner.variables[name].unit is self._component.variables[ref[1]].unit
        if is_same_unit and owner.scope is self._scope:
            return True
        return system.declared_unit(source).close_to(system.declared_unit(ref))

    def _slots(self, names: list[str]) -> tuple[Slot, ...]:
        """Return a slot for each of these variables, with its unit."""
        slots, variables, references = [], self._component.variables, self._unit_references
        for name in names:
            unit = variables[name].unit if name in variables else DIMENSIONLESS
            slots.append(Slot(name, references.get(id(unit)) or self._units.use(unit, self._scope)))
        return tuple(slots)

    def _is_plain(self, node: Expression, names: dict[str, None]) -> bool:
        """Return whether an expression needs no rewriting, and add its names to `names`.

        It needs none if it has no metadata, only operators that OpenMath has, and only numbers in
        their usual MathML `form` whose units can stay. `names` is complete only if the result is
        true. Most expressions pass, and this one pass is faster than rewriting them and then
        collecting the names.
        """
        if node.meta is not None:
            return False
        if type(node) is Name:
            names[node.name] = None
            return True
        if type(node) is Apply:
            for argument in node.arguments:
                if type(argument) is Name and argument.meta is None:
                    names[argument.name] = None
                elif not self._is_plain(argument, names):
                    return False
            name = node.operator
            return name in _STANDARD or (name in DEFAULT_QUALIFIER and len(node.arguments) == 1)
        if type(node) is not Number or node.form:
            return False
        return node.unit is None or self._is_plain_unit(node.unit)

    def _is_plain_unit(self, unit: Unit | None) -> bool:
        """Return whether a number's unit can be written in an equation unchanged."""
        if id(unit) not in self._plain_units:
            written = self._units.in_equation(unit, self._scope)
            self._plain_units[id(unit)] = written is unit
        return self._plain_units[id(unit)]

    def _as_strict(self, node: Expression) -> Expression:
        """Return a node in a form that Strict Content MathML can hold, and warn of private symbols.

        Another format's XML becomes a string, and a script (a symbol without a dictionary) gets a
        valid name. The default degree or base is dropped, so root(x, 2) becomes root(x). The
        operators "apply" and "bind" stand for those MathML elements, and need no symbol.
        """
        if type(node) is Number and not self._is_plain_unit(node.unit):
            return node.with_unit(self._units.in_equation(node.unit, self._scope))
        if type(node) is Foreign and node.format != "mpfo":
            self._report_private("markup that is not Strict Content MathML", PRIVATE_OPERATORS)
            return Foreign(f'<mml:cs xmlns:mml="{MATHML}">{escape(node.text)}</mml:cs>', "mpfo")
        if type(node) is Symbol and not node.dictionary:
            self._report_private(f"the script '{node.name}'", PRIVATE_SCRIPTS)
            is_name = re.fullmatch(r"[A-Za-z_][\w.-]*", node.name)
            return node if is_name else Symbol(identifier(node.name))
        if type(node) is not Apply:
            return node
        name, arguments = node.operator, node.arguments
        if name in DEFAULT_QUALIFIER and len(arguments) == 2:
            operand, qualifier = arguments
            text = qualifier.text if type(qualifier) is Number and not qualifier.unit else None
            return apply(name, operand) if text == DEFAULT_QUALIFIER[name] else node
        if name not in _STANDARD and name not in (*DEFAULT_QUALIFIER, "apply", "bind"):
            self._report_private(f"'{name}'", PRIVATE_OPERATORS)
        return node

    def _report_private(self, what: str, dictionary: str) -> None:
        message = f"{what} has no OpenMath symbol here, and goes into the dictionary '{dictionary}'"
        self._log.add("private-symbol", message, self._line)
