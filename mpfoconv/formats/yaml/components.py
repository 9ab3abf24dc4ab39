"""Components in YAML, in both directions."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.yaml import common
from mpfoconv.formats.yaml.common import META, long_form, meta_data, optional, present, rest
from mpfoconv.formats.yaml.definitions import defined_names, definition_data, read_definition
from mpfoconv.formats.yaml.nodes import Item
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.text import Lines, Section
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
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.system.scope import Scope

_SECTIONS = {
    UnitDefinition: "units",
    Variable: "variables",
    Equation: "equations",
    Reaction: "reactions",
    Foreign: "foreign",
}
_ROLE_TEXTS = ("direction", "delta_variable")
_STARTS_WITH_NUMBER = re.compile(r"(?!1 ?/ ?[^\d\s])[-+\u2212(\[\s]*(?:\.?\d|INF\b|NaN\b)")
_INTERFACES = ("in", "out", "none")


class ComponentWriter:
    def __init__(self, component: Component, scope: Scope) -> None:
        self._component = component
        self._scope = scope
        self._notation = Notation(scope, {variable.name for variable in component.variables})
        self._values = ValueWriter(self._notation, ValueText(scope, scope.ratio))

    def data(self) -> Section:
        return Section(meta_data(self._component.meta) | self._sections(self._component.items))

    def _sections(self, items: Iterable[Any]) -> dict[str, Any]:
        sections: dict[str, list[Any]] = {}
        names, breaks = [], []
        for position, item in enumerate(items):
            names.append(_SECTIONS[type(item)])
            sections.setdefault(names[-1], []).append(item)
            breaks += [position] if type(item) is Equation and item.block is not None else []
        writers: dict[str, Callable[[list[Any]], Any]] = {
            "units": lambda units: common.by_name(
                ((u.name, definition_data(u, self._scope)) for u in units), "unit"
            ),
            "variables": lambda found: common.by_name(
                ((v.name, self._variable(v)) for v in found), "value"
            ),
            "equations": lambda found: Lines(map(self._equation, found)),
            "reactions": lambda found: Lines(map(self._reaction, found)),
            "foreign": lambda found: Lines(map(common.foreign_data, found)),
        }
        data = {name: writers[name](found) for name, found in sections.items()}
        return data | present(order=common.order_text(names, breaks))

    def _variable(self, variable: Variable) -> dict[str, Any]:
        value, unit = variable.value, variable.unit
        data: dict[str, Any] = {"unit": self._notation.unit_data(unit)}
        if isinstance(value, Number):
            own = None if unit == DIMENSIONLESS else unit
            data = self._values.fields(
                Quantity(value, own, variable.tolerance) if own or variable.tolerance else value
            )
        elif value is not None:
            data["start"] = self._notation.expression_data(value)
        if variable.tolerance and not isinstance(value, Number):
            data["tolerance"] = self._values.data(variable.tolerance)
        interfaces = present(public=variable.public or None, private=variable.private or None)
        data = dict(data | interfaces | meta_data(variable.meta))
        unit_alone = data.keys() == {"unit"} and isinstance(data["unit"], str)
        # The short form of a variable without a value is its unit.
        return (
            {"value": data["unit"]}
            if unit_alone and not _STARTS_WITH_NUMBER.match(data["unit"])
            else data
        )

    def _equation(self, equation: Equation) -> Any:
        data = self._notation.expression_fields(equation.expression, "equation")
        data |= present(block=meta_data(equation.block) or None) | meta_data(equation.meta)
        return common.short_form(Section(data), "equation")

    def _reaction(self, reaction: Reaction) -> Section:
        participants = Lines(
            Section(variable=p.variable, roles=Lines(map(self._role, p.roles))) | meta_data(p.meta)
            for p in reaction.participants
        )
        return Section(
            present(reversible=reaction.reversible, participants=participants)
            | meta_data(reaction.meta)
        )

    def _role(self, role: Role) -> dict[str, Any]:
        texts = {key: getattr(role, key) for key in _ROLE_TEXTS}
        own = present(role=role.role, **texts, stoichiometry=role.stoichiometry)
        return own | meta_data(role.meta) | self._sections(role.items)


class ComponentReader:
    def __init__(self, item: Item, outer: Scope, log: Log) -> None:
        self._item = item
        self._log = log
        self._fields = item.fields(*_SECTIONS.values(), "order", "name", *META)
        self._units: list[Any] = []
        if section := self._fields.get("units"):
            known = {*outer, *defined_names(section)}
            self._units = [
                read_definition(name, unit, known) for name, unit in section.pairs().items()
            ]
            if not all(type(unit) is UnitDefinition for unit in self._units):
                raise section.error(
                    "a component's units cannot name a dimension", "define it for the document"
                )
        self.scope = Scope(self._units, outer) if self._units else outer
        self._names = defined_names(self._fields.get("variables"))
        self._notation = Notation(self.scope, self._names)
        self._values = ValueReader(
            self._notation, ValueText(self.scope, self.scope.ratio), _no_reference
        )

    def component(self, name: str) -> Component:
        fields = self._fields
        return Component(
            optional(fields, "name") or name, self._items(fields), **rest(self._item, fields)
        )

    def _items(self, fields: dict[str, Item]) -> tuple[Any, ...]:
        readers: dict[str, Callable[[Item], list[Any]]] = {
            "units": lambda item: self._units,
            "variables": lambda item: [self._variable(*pair) for pair in item.pairs().items()],
            "equations": lambda item: list(map(self._equation, item.items())),
            "reactions": lambda item: list(map(self._reaction, item.items())),
            "foreign": lambda item: list(map(common.read_foreign, item.items())),
        }
        sections = {key: readers[key](item) for key, item in fields.items() if key in readers}
        items: list[Any] = []
        for run in filter(None, common.in_order(sections, fields.get("order"))):
            if items and type(run[0]) is type(items[-1]) is Equation and run[0].block is None:
                run[0].block = Meta()
            items += run
        return tuple(items)

    def _variable(self, name: str, item: Item) -> Variable:
        fields = long_form(
            item,
            "value",
            "unit",
            "tolerance",
            "form",
            "unit_id",
            "start",
            "public",
            "private",
            "name",
        )
        given = fields.get("value")
        if (
            given
            and given.is_text
            and "unit" not in fields
            and not _STARTS_WITH_NUMBER.match(given.text())
        ):
            fields = {"unit" if key == "value" else key: part for key, part in fields.items()}
        variable = Variable(optional(fields, "name") or name, DIMENSIONLESS, **rest(item, fields))
        if "value" in fields:
            own: dict[str, Item] = {
                key: fields[key]
                for key in ("value", "form", "unit", "unit_id", "tolerance")
                if key in fields
            }
            _assign(variable, self._values.value(Item(own, item.line)), item)
        else:
            variable.unit = (
                self._notation.unit(fields["unit"]) if "unit" in fields else DIMENSIONLESS
            )
            variable.value = (
                self._notation.expression(fields["start"]) if "start" in fields else None
            )
            variable.tolerance = (
                self._values.value(fields["tolerance"], "Tolerance")
                if "tolerance" in fields
                else None
            )
        if "value" in fields and "start" in fields:
            raise item.error("a variable has a 'value' or a 'start', not both")
        variable.public, variable.private = (
            fields[k].choice(_INTERFACES) if k in fields else "" for k in ("public", "private")
        )
        return variable

    def _equation(self, item: Item) -> Equation:
        fields = long_form(item, "equation", "markup", "block", needs=("equation",))
        expression = self._notation.expression_in(fields, "equation")
        for name in names_in(expression):
            if name not in self._names:
                message = f"'{name}' is not a variable of this component"
                self._log.add("undefined-name", message, item.line, suggestion(name, self._names))
        block = common.read_meta(fields["block"].fields(*META)) if "block" in fields else None
        return Equation(expression, block, **rest(item, fields))

    def _reaction(self, item: Item) -> Reaction:
        fields = item.fields("reversible", *META, needs=("participants",))
        participants = []
        for entry in fields["participants"].items():
            inner = entry.fields(*META, needs=("variable", "roles"))
            roles = tuple(map(self._role, inner["roles"].items()))
            participants.append(Participant(inner["variable"].text(), roles, **rest(entry, inner)))
        return Reaction(tuple(participants), optional(fields, "reversible"), **rest(item, fields))

    def _role(self, item: Item) -> Role:
        fields = item.fields(
            *_ROLE_TEXTS, "stoichiometry", "equations", "foreign", "order", *META, needs=("role",)
        )
        direction, delta = (optional(fields, key) for key in _ROLE_TEXTS)
        stoichiometry = common.number(fields, "stoichiometry")
        return Role(
            fields["role"].text(),
            direction,
            delta,
            stoichiometry,
            self._items(fields),
            **rest(item, fields),
        )


def _assign(variable: Variable, value: Any, item: Item) -> None:
    quantity = value if isinstance(value, Quantity) else Quantity(value)
    match quantity:
        case Quantity(Number() as number, Unit() | None as unit, Tolerance() | None as tolerance):
            variable.value, variable.unit, variable.tolerance = (
                number,
                unit or DIMENSIONLESS,
                tolerance,
            )
        case _:
            remedy = "put ranges, arrays and functions under 'values'"
            raise item.error(
                "a variable's value is one real number, with a unit and a tolerance at most", remedy
            )


def _no_reference(target: str, line: int) -> str:
    raise ConversionError(
        "bad-structure", "a component cannot refer to a value", line, "write the value out"
    )
