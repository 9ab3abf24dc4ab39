"""Reads and writes components in YAML.

A component is a mapping of sections, such as "variables". Its key `order` records runs: stretches
of items that were neighbours in the source and belong to one section. An equation's `block` is set
where it opens a new <math> element in XML, and has that element's metadata. An item's short form is
just its main field, as in `x: 1 mV` for `x: {value: 1 mV}`.
"""

import re
from collections.abc import Sequence
from functools import partial
from typing import NoReturn, TypeVar

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.yaml import common
from mpfoconv.formats.yaml.common import META, compact, extras, long_form, write_meta
from mpfoconv.formats.yaml.definitions import defined_names, read_definition, write_definition
from mpfoconv.formats.yaml.events import read_event, write_event
from mpfoconv.formats.yaml.nodes import Fields, YamlNode
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.sections import (
    SectionWriters,
    as_list,
    as_mapping,
    read_sections,
    write_sections,
)
from mpfoconv.formats.yaml.text import Data, FieldData, Lines, Section
from mpfoconv.formats.yaml.values import ValueReader
from mpfoconv.formats.yaml.values_out import ValueWriter
from mpfoconv.model import (
    Component,
    Equation,
    Event,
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
from mpfoconv.syntax.unit_doubts import report_doubts_by_name, subject_of, with_clear_units
from mpfoconv.system.scope import Scope

T = TypeVar("T")

_SECTIONS = ("units", "variables", "equations", "events", "reactions", "foreign")
_VALUE_KEYS = ("value", "form", "unit", "unit_id", "tolerance", "min", "typ", "max")
_VARIABLE_KEYS = (*_VALUE_KEYS, "start", "public", "private")
_ROLE_KEYS = ("direction", "delta_variable", "stoichiometry", "equations", "foreign", "order")
_INTERFACES = ("in", "out", "none")
# A variable's short form is a value if it matches this, as "-2 mV" and "1/2" do, and else a unit.
# The lookahead makes "1/s" a unit.
_STARTS_WITH_NUMBER = re.compile(
    r"(?!1 ?/ ?[^\d\s])[-+\u2212\u2013(\[<>=≤≥\s]*(?:\.?\d|INF\b|NaN\b)"
)


class ComponentWriter:
    """Makes the YAML data of one component."""

    def __init__(self, component: Component, values: ValueWriter) -> None:
        self._component = component
        self._scope = values.scope
        self._notation = values.notation
        self._values = values

    def write(self) -> Section:
        meta = write_meta(self._component.meta)
        return Section(meta | self._write_sections(self._component.items))

    def _write_sections(self, items: Sequence[ComponentItem]) -> FieldData:
        """Return the sections of a component or role.

        An equation that opens a block starts a run.
        """
        writers: SectionWriters = {
            UnitDefinition: ("units", as_mapping(self._write_unit, "unit")),
            Variable: ("variables", as_mapping(self._write_variable, "value")),
            Equation: ("equations", as_list(self._write_equation)),
            Event: ("events", as_list(partial(write_event, notation=self._notation))),
            Reaction: ("reactions", as_list(self._write_reaction)),
            Foreign: ("foreign", as_list(common.write_foreign)),
        }
        blocks = {i for i, item in enumerate(items) if type(item) is Equation and item.block}
        return write_sections(items, writers, breaks=blocks)

    def _write_unit(self, definition: UnitDefinition) -> FieldData:
        return write_definition(definition, self._scope)

    def _write_variable(self, variable: Variable) -> FieldData:
        """Return a variable's fields. A number goes under "value", and an expression under "start".

        A variable that has only a unit returns it under "value", so that it is shortened to `x:
        mV`, unless the unit's text would be read as a number.
        """
        value, tolerance = variable.value, variable.tolerance
        unit = with_clear_units(variable.unit, subject_of(variable))
        if isinstance(value, Number):
            stated = None if unit.name == "dimensionless" and unit == DIMENSIONLESS else unit
            quantity = Quantity(value, stated, tolerance) if stated or tolerance else value
            data = self._values.write_fields(quantity)
        else:
            data = {"unit": self._notation.write_unit(unit)}
            if value:
                data["start"] = self._notation.write_expression(value)
            if tolerance:
                data["tolerance"] = self._values.write(tolerance)
        if variable.public:
            data["public"] = variable.public
        if variable.private:
            data["private"] = variable.private
        if variable.meta:
            data |= write_meta(variable.meta)
        # The short form of a variable without a value is its unit.
        short = common.short_form(data, "unit")
        is_unit = isinstance(short, str) and not _STARTS_WITH_NUMBER.match(short)
        return {"value": short} if is_unit else data

    def _write_equation(self, equation: Equation) -> Data:
        data = self._notation.write_expression_fields(equation.expression, "equation")
        if equation.block or equation.meta:
            data |= compact(block=write_meta(equation.block) or None) | write_meta(equation.meta)
        return common.short_form(Section(data), "equation")

    def _write_reaction(self, reaction: Reaction) -> FieldData:
        participants = Lines(
            compact(variable=p.variable, roles=Lines(map(self._write_role, p.roles)))
            | write_meta(p.meta)
            for p in reaction.participants
        )
        data = compact(reversible=reaction.reversible, participants=participants)
        return data | write_meta(reaction.meta)

    def _write_role(self, role: Role) -> FieldData:
        data = compact(role=role.role, direction=role.direction)
        data |= compact(delta_variable=role.delta_variable, stoichiometry=role.stoichiometry)
        return data | write_meta(role.meta) | self._write_sections(role.items)


class ComponentReader:
    """Reads one component. Its units come first, since everything else is written in them."""

    def __init__(self, node: YamlNode, outer: Scope, log: Log) -> None:
        self._log = log
        self._fields = fields = node.fields(*_SECTIONS, "order", "name", *META)
        known = {*outer, *defined_names(fields, "units")} if "units" in fields else set()
        units = {key: read_definition(key, unit, known, log) for key, unit in fields.pairs("units")}
        self._units = {key: unit for key, unit in units.items() if type(unit) is UnitDefinition}
        if len(self._units) < len(units):
            message = "a component's units cannot name a dimension"
            raise fields["units"].error(message, "define it for the document")
        self.scope = Scope(units.values(), outer) if units else outer
        self._names = defined_names(fields, "variables")
        self._notation = Notation(self.scope, self._names, log=log)
        self._values = ValueReader(self.scope, self._notation, _refuse_reference)

    def read(self, key: str) -> Component:
        """Return the component that stands under `key`."""
        fields, name = self._fields, self._fields.name(key)
        runs: list[list[ComponentItem]] = read_sections(
            fields,
            {"units": lambda key, _: self._units[key], "variables": self._read_variable},
            {
                "equations": self._read_equation,
                "events": self._read_event,
                "reactions": self._read_reaction,
                "foreign": common.read_foreign,
            },
        )
        return Component(name, _join_runs(runs), **extras(fields))

    def _read_variable(self, key: str, node: YamlNode) -> Variable:
        """Read a variable. In the short form, `x: 1 mV` gives a value, and `x: mV` only a unit."""
        fields = long_form(node, *_VARIABLE_KEYS, "name")
        value = fields.get("value")
        if (
            value
            and value.is_text
            and "unit" not in fields
            and not _STARTS_WITH_NUMBER.match(value.text())
        ):
            fields["unit"] = fields.pop("value")
        variable = Variable(fields.name(key), DIMENSIONLESS, **extras(fields))
        if not fields.keys().isdisjoint(("value", "min", "typ", "max")):
            self._read_value(variable, fields)
        else:
            variable.unit = fields.read("unit", self._notation.read_unit) or DIMENSIONLESS
            variable.value = fields.read("start", self._notation.read_expression)
            if "tolerance" in fields:
                tolerance = self._values.read(fields["tolerance"], "Tolerance")
                if not isinstance(tolerance, Tolerance):
                    _refuse_reference("", fields["tolerance"].line)
                variable.tolerance = tolerance
        report_doubts_by_name(variable.unit, subject_of(variable), node.line, self._log)
        variable.unit = variable.unit.without_variant()
        variable.public = fields.choice("public", _INTERFACES)
        variable.private = fields.choice("private", _INTERFACES)
        return variable

    def _read_value(self, variable: Variable, fields: Fields) -> None:
        """Set the variable's number, unit and tolerance from its fields. Refuse other values."""
        pairs = {key: fields[key] for key in _VALUE_KEYS if key in fields}
        value = self._values.read(YamlNode(pairs, fields.node.line))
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

    def _read_equation(self, node: YamlNode) -> Equation:
        fields = long_form(node, "equation", "markup", "block", needs=("equation",))
        expression = self._notation.read_expression_fields(fields, "equation")
        self._report_undefined(names_in(expression), node.line)
        return Equation(expression, common.read_meta_under(fields, "block"), **extras(fields))

    def _read_event(self, node: YamlNode) -> Event:
        event = read_event(node, self._notation)
        read = (name for expression in event.expressions() for name in names_in(expression))
        self._report_undefined([*read, *event.values], node.line)
        return event

    def _report_undefined(self, names: list[str], line: int) -> None:
        """Report each name that is no variable of the component."""
        for name in names:
            if name not in self._names:
                message = f"'{name}' is not a variable of this component"
                self._log.add("undefined-name", message, line, suggestion(name, self._names))

    def _read_reaction(self, node: YamlNode) -> Reaction:
        fields = node.fields("reversible", *META, needs=("participants",))
        participants = tuple(map(self._read_participant, fields.elements("participants")))
        return Reaction(participants, fields.text("reversible"), **extras(fields))

    def _read_participant(self, node: YamlNode) -> Participant:
        fields = node.fields(*META, needs=("variable", "roles"))
        roles = tuple(map(self._read_role, fields.elements("roles")))
        return Participant(fields["variable"].text(), roles, **extras(fields))

    def _read_role(self, node: YamlNode) -> Role:
        fields = node.fields(*_ROLE_KEYS, *META, needs=("role",))
        direction, delta = fields.text("direction"), fields.text("delta_variable")
        stoichiometry, role = fields.number("stoichiometry"), fields["role"].text()
        runs: list[list[Equation | Foreign]] = read_sections(
            fields, {}, {"equations": self._read_equation, "foreign": common.read_foreign}
        )
        return Role(role, direction, delta, stoichiometry, _join_runs(runs), **extras(fields))


def _join_runs(runs: list[list[T]]) -> tuple[T, ...]:
    """Return the runs as one sequence.

    Where two runs of equations meet, the second opens a new <math> element. An empty `Meta` as its
    first equation's `block` says so.
    """
    items: list[T] = []
    for run in filter(None, runs):
        if items and isinstance(first := run[0], Equation) and type(items[-1]) is Equation:
            first.block = first.block or Meta()
        items += run
    return tuple(items)


def _refuse_reference(target: str, line: int) -> NoReturn:
    """Raise the error for a reference in a component. `target` is there to fit `ValueReader`."""
    message = "a component cannot refer to a value"
    raise ConversionError("bad-structure", message, line, "write the value out")
