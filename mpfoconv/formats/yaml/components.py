"""Reads and writes components in YAML."""

import re
from collections.abc import Sequence
from typing import NoReturn, TypeVar

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.yaml import common
from mpfoconv.formats.yaml.common import META, extras, long_form, meta_data, present
from mpfoconv.formats.yaml.definitions import defined_names, definition_data, read_definition
from mpfoconv.formats.yaml.nodes import Fields, YamlNode
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.sections import (
    SectionWriters,
    as_list,
    as_mapping,
    read_sections,
    sections_data,
)
from mpfoconv.formats.yaml.text import Data, FieldData, Lines, Section
from mpfoconv.formats.yaml.values import ValueReader
from mpfoconv.formats.yaml.values_out import ValueWriter
from mpfoconv.model import (
    Component,
    Equation,
    Foreign,
    Meta,
    Number,
    Participant,
    Quantity,
    Reaction,
    Role,
    Tolerance,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.expression import names_in
from mpfoconv.model.network import ComponentItem
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.system.scope import Scope

T = TypeVar("T")

_SECTIONS = ("units", "variables", "equations", "reactions", "foreign")
_VALUE_KEYS = ("value", "form", "unit", "unit_id", "tolerance")
_VARIABLE_KEYS = ("value", "unit", "tolerance", "form", "unit_id", "start", "public", "private")
_ROLE_KEYS = ("direction", "delta_variable", "stoichiometry", "equations", "foreign", "order")
_INTERFACES = ("in", "out", "none")
# A variable's short form is its value if it matches this, and otherwise its unit, such as "1/s".
_STARTS_WITH_NUMBER = re.compile(r"(?!1 ?/ ?[^\d\s])[-+\u2212(\[\s]*(?:\.?\d|INF\b|NaN\b)")


class ComponentWriter:
    """Makes the YAML data of one component."""

    def __init__(self, component: Component, scope: Scope) -> None:
        self._component = component
        self._scope = scope
        self._notation = Notation(scope, {variable.name for variable in component.variables})
        self._values = ValueWriter(scope, self._notation)

    def data(self) -> Section:
        return Section(meta_data(self._component.meta) | self._sections(self._component.items))

    def _sections(self, items: Sequence[ComponentItem]) -> FieldData:
        writers: SectionWriters = {
            UnitDefinition: ("units", as_mapping(self._unit, "unit")),
            Variable: ("variables", as_mapping(self._variable, "value")),
            Equation: ("equations", as_list(self._equation)),
            Reaction: ("reactions", as_list(self._reaction)),
            Foreign: ("foreign", as_list(common.foreign_data)),
        }
        blocks = {at for at, item in enumerate(items) if type(item) is Equation and item.block}
        return sections_data(items, writers, breaks=blocks)

    def _unit(self, definition: UnitDefinition) -> FieldData:
        return definition_data(definition, self._scope)

    def _variable(self, variable: Variable) -> FieldData:
        value, unit, tolerance = variable.value, variable.unit, variable.tolerance
        if isinstance(value, Number):
            own = None if unit == DIMENSIONLESS else unit
            quantity = Quantity(value, own, tolerance) if own or tolerance else value
            data = self._values.fields(quantity)
        else:
            data = present(
                unit=self._notation.unit_data(unit),
                start=self._notation.expression_data(value) if value else None,
                tolerance=self._values.data(tolerance) if tolerance else None,
            )
        data |= present(public=variable.public or None, private=variable.private or None)
        data |= meta_data(variable.meta)
        # The short form of a variable without a value is its unit.
        short = common.short_form(data, "unit")
        is_unit = isinstance(short, str) and not _STARTS_WITH_NUMBER.match(short)
        return {"value": short} if is_unit else data

    def _equation(self, equation: Equation) -> Data:
        data = self._notation.expression_fields(equation.expression, "equation")
        data |= present(block=meta_data(equation.block) or None) | meta_data(equation.meta)
        return common.short_form(Section(data), "equation")

    def _reaction(self, reaction: Reaction) -> FieldData:
        participants = Lines(
            present(variable=p.variable, roles=Lines(map(self._role, p.roles))) | meta_data(p.meta)
            for p in reaction.participants
        )
        data = present(reversible=reaction.reversible, participants=participants)
        return data | meta_data(reaction.meta)

    def _role(self, role: Role) -> FieldData:
        data = present(role=role.role, direction=role.direction)
        data |= present(delta_variable=role.delta_variable, stoichiometry=role.stoichiometry)
        return data | meta_data(role.meta) | self._sections(role.items)


class ComponentReader:
    """Reads one component. Its units come first, since everything else is written in them."""

    def __init__(self, node: YamlNode, outer: Scope, log: Log) -> None:
        self._log = log
        self._fields = fields = node.fields(*_SECTIONS, "order", "name", *META)
        known = {*outer, *defined_names(fields, "units")} if "units" in fields else set()
        units = {key: read_definition(key, unit, known) for key, unit in fields.pairs("units")}
        self._units = {key: unit for key, unit in units.items() if type(unit) is UnitDefinition}
        if len(self._units) < len(units):
            message = "a component's units cannot name a dimension"
            raise fields["units"].error(message, "define it for the document")
        self.scope = Scope(units.values(), outer) if units else outer
        self._names = defined_names(fields, "variables")
        self._notation = Notation(self.scope, self._names)
        self._values = ValueReader(self.scope, self._notation, _refuse_reference)

    def component(self, key: str) -> Component:
        fields, name = self._fields, self._fields.name(key)
        runs: list[list[ComponentItem]] = read_sections(
            fields,
            {"units": lambda key, _: self._units[key], "variables": self._variable},
            {
                "equations": self._equation,
                "reactions": self._reaction,
                "foreign": common.read_foreign,
            },
        )
        return Component(name, _joined(runs), **extras(fields))

    def _variable(self, key: str, node: YamlNode) -> Variable:
        fields = long_form(node, *_VARIABLE_KEYS, "name")
        given = fields.get("value")
        if (
            given
            and given.is_text
            and "unit" not in fields
            and not _STARTS_WITH_NUMBER.match(given.text())
        ):
            fields["unit"] = fields.pop("value")
        variable = Variable(fields.name(key), DIMENSIONLESS, **extras(fields))
        if "value" in fields:
            self._read_value(variable, fields)
        else:
            variable.unit = fields.read("unit", self._notation.unit) or DIMENSIONLESS
            variable.value = fields.read("start", self._notation.expression)
            if "tolerance" in fields:
                tolerance = self._values.value(fields["tolerance"], "Tolerance")
                if not isinstance(tolerance, Tolerance):
                    _refuse_reference("", fields["tolerance"].line)
                variable.tolerance = tolerance
        variable.public = fields.choice("public", _INTERFACES)
        variable.private = fields.choice("private", _INTERFACES)
        return variable

    def _read_value(self, variable: Variable, fields: Fields) -> None:
        own = {key: fields[key] for key in _VALUE_KEYS if key in fields}
        value = self._values.value(YamlNode(own, fields.node.line))
        match value if isinstance(value, Quantity) else Quantity(value):
            case Quantity(Number() as number, Unit() | None as unit, Tolerance() | None as spread):
                variable.value, variable.tolerance = number, spread
                variable.unit = unit or DIMENSIONLESS
            case _:
                message = (
                    "a variable's value is one real number, with a unit and a tolerance at most"
                )
                raise fields.error(message, "put ranges, arrays and functions under 'values'")
        if "start" in fields:
            raise fields.error("a variable has a 'value' or a 'start', not both")

    def _equation(self, node: YamlNode) -> Equation:
        fields = long_form(node, "equation", "markup", "block", needs=("equation",))
        expression = self._notation.expression_in(fields, "equation")
        for name in names_in(expression):
            if name not in self._names:
                message = f"'{name}' is not a variable of this component"
                self._log.add("undefined-name", message, node.line, suggestion(name, self._names))
        return Equation(expression, common.meta_under(fields, "block"), **extras(fields))

    def _reaction(self, node: YamlNode) -> Reaction:
        fields = node.fields("reversible", *META, needs=("participants",))
        participants = tuple(map(self._participant, fields.elements("participants")))
        return Reaction(participants, fields.text("reversible"), **extras(fields))

    def _participant(self, node: YamlNode) -> Participant:
        fields = node.fields(*META, needs=("variable", "roles"))
        roles = tuple(map(self._role, fields.elements("roles")))
        return Participant(fields["variable"].text(), roles, **extras(fields))

    def _role(self, node: YamlNode) -> Role:
        fields = node.fields(*_ROLE_KEYS, *META, needs=("role",))
        direction, delta = fields.text("direction"), fields.text("delta_variable")
        stoichiometry, role = fields.number("stoichiometry"), fields["role"].text()
        runs: list[list[Equation | Foreign]] = read_sections(
            fields, {}, {"equations": self._equation, "foreign": common.read_foreign}
        )
        return Role(role, direction, delta, stoichiometry, _joined(runs), **extras(fields))


def _joined(runs: list[list[T]]) -> tuple[T, ...]:
    """The runs as one. Where two runs of equations meet, the second opens a new `math` element."""
    items: list[T] = []
    for run in filter(None, runs):
        if items and isinstance(first := run[0], Equation) and type(items[-1]) is Equation:
            first.block = first.block or Meta()
        items += run
    return tuple(items)


def _refuse_reference(target: str, line: int) -> NoReturn:
    message = "a component cannot refer to a value"
    raise ConversionError("bad-structure", message, line, "write the value out")
