"""Turns a component into MPFO loads, which are quantities and functions.

A load is MPFO's element for one named value. A function's operands are its arguments and its
parameters, which are the constants that it reads. A variable's source is the variable that a
connection feeds it from. A private symbol is one in mpfoconv's own dictionaries, which hold what
OpenMath lacks.
"""

import re

from mpfoconv.diagnostics import Log
from mpfoconv.formats.mpfo.assembly import Load, Operand
from mpfoconv.formats.mpfo.unit_ids import UnitIds
from mpfoconv.model import (
    Apply,
    Expression,
    Foreign,
    Meta,
    Name,
    Number,
    Symbol,
    Unit,
    Variable,
)
from mpfoconv.model.expression import apply, names_in
from mpfoconv.model.meta import NO_META
from mpfoconv.model.names import identifier
from mpfoconv.model.number import Address
from mpfoconv.model.operators import DEFAULT_QUALIFIER, OPERATORS
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.strict import PRIVATE_OPERATORS, PRIVATE_SCRIPTS
from mpfoconv.syntax.xml import MATHML
from mpfoconv.syntax.xmlout import escape
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.simplification import apply_rules, without_markup
from mpfoconv.system.system import ResolvedComponent, System

# Strict Content MathML writes these operators, and reads them back, as they stand.
# `DEFAULT_QUALIFIER` has the others: root and log, with their default degree and base.
_STANDARD = frozenset(name for name, row in OPERATORS.items() if row.strict) - {*DEFAULT_QUALIFIER}


class ComponentLoads:
    """Builds the loads of one component."""

    def __init__(
        self, system: System, component: ResolvedComponent, units: UnitIds, log: Log
    ) -> None:
        self._system = system
        self._component = component
        self._name = component.component.name
        self._scope = component.scope
        self._units = units
        self._log = log
        self._line = 0
        self._plain_units: dict[int, bool] = {}
        units.enter(component.component, component.scope)

    def loads(self) -> list[Load]:
        """Return the loads of variables that no connection feeds, then of implicit equations."""
        loads: list[Load] = []
        sources = self._system.sources
        for name, variable in self._component.variables.items():
            if (self._name, name) not in sources:
                self._add_variable(variable, loads)
        for count, equation in enumerate(self._component.relations, 1):
            body, line = equation.expression, equation.line
            loads.append(self._function("relation", str(count), DIMENSIONLESS, body, line))
        return loads

    def _add_variable(self, variable: Variable, loads: list[Load]) -> None:
        """Add a load for the variable's number, if it has one, and for its formula or rate.

        A variable with none of these is an input, and gets the identity function. Its documentation
        goes on its first load.
        """
        component, name, unit, first = self._component, variable.name, variable.unit, len(loads)
        if type(variable.value) is Number:
            number = variable.value
            # A bare number stays the same object, which is quick to compare with the original.
            if number.unit or number.form or number.meta or type(number.origin) is not Address:
                number = number.with_unit(None)
            loads.append(Load("value", name, self._units.in_model(unit, self._scope), number))
            loads[first].tolerance = variable.tolerance
        if equation := component.formulas.get(name):
            right = equation.statement.right
            loads.append(self._function("formula", name, unit, right, equation.line))
        elif equation := component.rates.get(name):
            _, _, right, over = equation.statement
            unit = self._units.rate_unit(unit, component.variables[over].unit)
            loads.append(self._function("rate", name, unit, right, equation.line, over))
        elif len(loads) == first:
            loads.append(self._function("input", name, unit, Name(name), variable.line))
        if about := variable.meta:
            described = Meta(
                label=about.label, description=about.description, tex=about.tex or None
            )
            loads[first].meta = None if described == NO_META else described
        loads[first].line = loads[-1].line = variable.line

    def _function(
        self, role: str, name: str, unit: Unit, body: Expression, line: int, over: str = ""
    ) -> Load:
        """Return the load that has `body` as a function.

        Its parameters are the constants that `body` reads, and its arguments are the other
        variables. For a rate, the time variable `over` is the first argument.
        """
        self._line = line
        names = {over: None} if over else {}
        if not self._is_plain(body, names):
            body = apply_rules(body, without_markup, self._as_strict)
            names = dict.fromkeys([over, *names_in(body)] if over else names_in(body))
        # Units are used in the order in which they are written: result, arguments, parameters.
        units, scope = self._units, self._scope
        result = units.in_model(unit, scope)
        variables, sources = self._component.variables, self._system.sources
        arguments: list[Operand] = []
        constants = []
        for symbol in names:
            ref = self._name, symbol
            source = sources.get(ref)
            number = self._system.constants.get(source or ref)
            # A constant from another component is a parameter only if it needs no conversion.
            if number and symbol != over and (not source or self._is_in_unit(ref, source)):
                constants.append((symbol, source or ref, number))
            else:
                unit = variables[symbol].unit if symbol in variables else DIMENSIONLESS
                arguments.append((symbol, units.in_model(unit, scope), source, None))
        parameters: list[Operand] = []
        for symbol, ref, number in constants:
            parameters.append((symbol, units.in_model(variables[symbol].unit, scope), ref, number))
        return Load(role, name, result, body, arguments, parameters, line)

    def _is_in_unit(self, ref: VariableRef, source: VariableRef) -> bool:
        """Return whether a variable has the same unit as its source."""
        system, (component, name) = self._system, source
        owner = system.components[component]
        is_same_unit = owner.variables[name].unit is self._component.variables[ref[1]].unit
        if is_same_unit and owner.scope is self._scope:
            return True
        return system.declared_unit(source).close_to(system.declared_unit(ref))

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
