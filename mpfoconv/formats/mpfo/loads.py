"""A component as MPFO loads: quantities and symbolic functions, named by the convention."""

import re

from mpfoconv.diagnostics import Log
from mpfoconv.formats.mpfo.convention import FROM, NUMBER
from mpfoconv.formats.mpfo.unit_ids import UnitIds
from mpfoconv.model import (
    Apply,
    Binding,
    Entry,
    Equation,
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
    Value,
    Variable,
)
from mpfoconv.model.expression import apply, names_in
from mpfoconv.model.meta import NO_META
from mpfoconv.model.names import identifier
from mpfoconv.model.operators import DEFAULT_QUALIFIER, OPERATORS
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.model.values import kind_of
from mpfoconv.syntax.strict import PRIVATE_OPERATORS, PRIVATE_SCRIPTS
from mpfoconv.syntax.xmlout import escape
from mpfoconv.system.simplification import rewritten, without_markup
from mpfoconv.system.system import ResolvedComponent, System

# Operators that Strict Content MathML writes and reads back as they stand.
_STANDARD = frozenset(name for name, row in OPERATORS.items() if row.strict) - {*DEFAULT_QUALIFIER}


class ComponentLoads:
    """Builds the loads of one component."""

    def __init__(self, system: System, part: ResolvedComponent, units: UnitIds, log: Log) -> None:
        self._system = system
        self._part = part
        self._name = part.component.name
        self._units = units
        self._log = log
        self._line = 0
        self._plain_units: dict[int, bool] = {}
        self._parameters: dict[str, Binding | None] = {}
        units.enter(part.component, part.scope)

    def entries(self) -> list[Entry]:
        part, entries = self._part, []
        for name, variable in part.variables.items():
            if (self._name, name) not in self._system.sources:
                entries += self._of_variable(variable)
        for count, equation in enumerate(part.relations, 1):
            identity = f"relation.{self._name}.{count}"
            function = self._function(
                identity, "relation", DIMENSIONLESS, equation, equation.expression
            )
            entries.append(Entry(identity, function, "relation", line=equation.line))
        return entries

    def _of_variable(self, variable: Variable) -> list[Entry]:
        part, name = self._part, variable.name
        place, rate = f"{self._name}.{name}", ""
        values: dict[str, Value] = {}
        if isinstance(variable.value, Number):
            number = variable.value.with_unit(None)
            number.meta = (
                Meta(id=NUMBER + place) if self._system.is_constant((self._name, name)) else None
            )
            unit = self._units.use(variable.unit, part.scope)
            values["value"] = Quantity(number, unit, variable.tolerance)
        if equation := part.formulas.get(name):
            right = equation.statement.right
            values["formula"] = self._function(
                f"formula.{place}", name, variable.unit, equation, right
            )
        elif equation := part.rates.get(name):
            _, _, right, over = equation.statement
            unit = self._units.rate_unit(variable.unit, part.variables[over].unit)
            rate = f"d{name}/d{over}"
            values["rate"] = self._function(f"rate.{place}", rate, unit, equation, right, over)
        if not values:
            unit = self._units.use(variable.unit, part.scope)
            slot = Slot(name, self._units.use(variable.unit, part.scope))
            values["input"] = Function(Template(name, Name(name), unit, (slot,)))
        if about := variable.meta:
            described = Meta(label=about.label, description=about.description, tex=about.tex)
            next(iter(values.values())).meta = None if described == NO_META else described
        return [
            Entry(f"{role}.{place}", value, rate if role == "rate" else name, line=variable.line)
            for role, value in values.items()
        ]

    def _function(
        self,
        identity: str,
        symbol: str,
        unit: Unit,
        equation: Equation,
        body: Expression,
        over: str = "",
    ) -> Function:
        self._line = equation.line
        names = {over: None} if over else {}
        if not self._is_plain(body, names):
            body = rewritten(body, without_markup, self._strict)
            names = dict.fromkeys([over, *names_in(body)] if over else names_in(body))
        bindings = {
            name: given for name in names if name != over and (given := self._parameter(name))
        }
        result = self._units.use(unit, self._part.scope)
        arguments = tuple([self._slot(name, identity) for name in names if name not in bindings])
        parameters = tuple([self._slot(name, "") for name in bindings])
        return Function(
            Template(symbol, body, result, arguments, parameters), tuple(bindings.values())
        )

    def _parameter(self, name: str) -> Binding | None:
        """The reference to a constant's number, if `name` is that number as it stands."""
        if name not in self._parameters:
            self._parameters[name] = None
            system, place = self._system, (self._name, name)
            source = system.source(place)
            if name in self._part.variables and system.is_constant(source):
                variable = system.variable(source)
                if source == place or system.declared(source).close_to(system.declared(place)):
                    kind = kind_of(Number(variable.value.text))  # type: ignore[union-attr]
                    self._parameters[name] = Binding(name, Ref(kind, NUMBER + ".".join(source)))
        return self._parameters[name]

    def _slot(self, name: str, identity: str) -> Slot:
        variable = self._part.variables.get(name)
        slot = Slot(
            name, self._units.use(variable.unit if variable else DIMENSIONLESS, self._part.scope)
        )
        if identity and (source := self._system.sources.get((self._name, name))):
            slot.meta = Meta(f"{identity}.{name}{FROM}{source[0]}.{source[1]}")
        return slot

    def _is_plain(self, node: Expression, names: dict[str, None]) -> bool:
        """Whether an expression needs no restating; if so, `names` then has its names."""
        if node.meta is not None:
            return False
        if type(node) is Name:
            names[node.name] = None
            return True
        if type(node) is Apply:
            for argument in node.arguments:
                if not self._is_plain(argument, names):
                    return False
            name = node.operator
            return name in _STANDARD or (name in DEFAULT_QUALIFIER and len(node.arguments) == 1)
        return type(node) is Number and not node.form and self._is_plain_unit(node.unit)

    def _is_plain_unit(self, unit: Unit | None) -> bool:
        if id(unit) not in self._plain_units:
            self._plain_units[id(unit)] = self._units.in_equation(unit, self._part.scope) is unit
        return self._plain_units[id(unit)]

    def _strict(self, node: Expression) -> Expression:
        if type(node) is Number and not self._is_plain_unit(node.unit):
            return node.with_unit(self._units.in_equation(node.unit, self._part.scope))
        if type(node) is Foreign and node.format != "mpfo":
            self._private("markup that is not Strict Content MathML", PRIVATE_OPERATORS)
            text = f'<mml:cs xmlns:mml="http://www.w3.org/1998/Math/MathML">{escape(node.text)}</mml:cs>'
            return Foreign(text, "mpfo")
        if type(node) is Symbol and not node.dictionary:
            self._private(f"the script '{node.name}'", PRIVATE_SCRIPTS)
            return (
                node
                if re.fullmatch(r"[A-Za-z_][\w.-]*", node.name)
                else Symbol(identifier(node.name))
            )
        if type(node) is not Apply:
            return node
        name, arguments = node.operator, node.arguments
        if name in DEFAULT_QUALIFIER and len(arguments) == 2:
            default = type(arguments[1]) is Number and arguments[1].text == DEFAULT_QUALIFIER[name]
            return apply(name, arguments[0]) if default and not arguments[1].unit else node  # type: ignore[union-attr]
        if name not in _STANDARD and name not in (*DEFAULT_QUALIFIER, "apply", "bind"):
            self._private(f"'{name}'", PRIVATE_OPERATORS)
        return node

    def _private(self, what: str, dictionary: str) -> None:
        message = f"{what} has no OpenMath symbol here, and goes into the dictionary '{dictionary}'"
        self._log.add("private-symbol", message, self._line)
