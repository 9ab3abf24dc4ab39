"""A document that holds only what CellML 1.0 or 2.0 can say, as XML."""

from collections.abc import Callable, Iterable
from typing import Any

from mpfoconv.formats.cellml.interfaces import interface_of, shifted
from mpfoconv.formats.cellml.namespaces import NAME_V1, V2_0
from mpfoconv.model import (
    Component,
    ComponentRef,
    Connection,
    Document,
    Equation,
    Factor,
    Foreign,
    Group,
    Meta,
    Name,
    Number,
    Pair,
    Participant,
    Reaction,
    Relationship,
    Role,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.catalogue import CELLML_UNITS
from mpfoconv.syntax import xmlout
from mpfoconv.syntax.mathml import MathWriter, NotNativeError
from mpfoconv.syntax.xml import MATHML
from mpfoconv.syntax.xmlout import STEP, Attributes, XmlOut, quote


def is_native(item: Foreign) -> bool:
    return (item.format == "cellml" and not item.is_reset) or item.is_comment


class Emitter:
    """Raises `NotNativeError` at the first thing that CellML has no form for."""

    def __init__(self, namespace: str) -> None:
        self._namespace = namespace
        self._is_v2 = namespace == V2_0
        self._out = XmlOut()
        self._math = MathWriter(self._out, self._unit_name)
        self._known: frozenset[str] = CELLML_UNITS
        self._writers: dict[type, Callable[[Any, str], None]] = {
            UnitDefinition: self._definition,
            Factor: self._factor,
            Component: self._component,
            Variable: self._variable,
            Reaction: self._reaction,
            Participant: self._participant,
            Role: self._role,
            Connection: self._connection,
            Group: self._group,
            Relationship: self._relationship,
            ComponentRef: self._member,
            Foreign: self._foreign,
        }

    def text(self, document: Document) -> str:
        out, meta = self._out, document.meta
        if document.frame is not None or (meta and document.markup != "cellml"):
            raise NotNativeError("the document's surroundings")
        self._known = CELLML_UNITS | {unit.name for unit in document.all(UnitDefinition)}
        attributes = self._attributes([("name", _allowed(document.name))], meta)
        self._items(document.items, STEP)
        declarations = f' xmlns="{self._namespace}" xmlns:cellml="{self._namespace}"'
        opening = f"<model{declarations}{out.namespaces()}{attributes}>"
        return xmlout.document([opening, *out.lines, "</model>"], meta)

    def _attributes(self, pairs: Attributes, meta: Meta | None) -> str:
        return self._out.attributes(pairs, meta and self._extras(meta))

    def _extras(self, meta: Meta) -> Meta:
        """The metadata, whose attributes are to be written. In 2.0, `cmeta:id` is `id`."""
        if (meta.id, meta.label, meta.description, meta.tex) != (None,) * 4:
            raise NotNativeError("a description")
        ids = (("id", text) for name, text in meta.attributes if name == "cmeta:id")
        return Meta(attributes=tuple(ids)) if self._is_v2 else meta

    def _element(
        self, pad: str, tag: str, pairs: Attributes, meta: Meta | None, parts: Iterable[Any] = ()
    ) -> None:
        self._out.element(pad, tag, self._attributes(pairs, meta), meta, parts, self._write)

    def _leaf(self, pad: str, tag: str, attributes: str, meta: Meta | None) -> None:
        if meta is None:
            self._out.lines.append(f"{pad}<{tag}{attributes}/>")
        else:
            self._out.element(pad, tag, self._out.with_extras(attributes, self._extras(meta)), meta)

    def _write(self, item: Any, pad: str) -> None:
        write = self._writers.get(type(item))
        if write is None:
            raise NotNativeError(f"a {type(item).__name__}")
        write(item, pad)

    def _items(self, items: Iterable[Any], pad: str) -> None:
        """Runs of equations share a `math` element."""
        lines, inner, in_math = self._out.lines, pad + STEP, False
        for item in items:
            is_equation = type(item) is Equation
            if in_math and (not is_equation or item.block is not None):
                lines.append(pad + "</math>")
                in_math = False
            if not is_equation:
                self._write(item, pad)
                continue
            if not in_math:
                extra = (
                    self._out.attributes([("id", item.block.id)], item.block) if item.block else ""
                )
                lines.append(f'{pad}<math xmlns="{MATHML}"{extra}>')
                in_math = True
            self._equation(item, inner)
        if in_math:
            lines.append(pad + "</math>")

    def _equation(self, equation: Equation, pad: str) -> None:
        if equation.meta is None:
            self._math.write(equation.expression, pad)
            return
        if self._attributes((), equation.meta):
            raise NotNativeError("an attribute of an equation")
        self._out.lines += [pad + text for place, text in equation.meta.foreign if not place]
        self._math.write(equation.expression, pad)
        self._out.lines += [pad + text for place, text in equation.meta.foreign if place]

    def _foreign(self, item: Foreign, pad: str) -> None:
        if not (is_native(item) or self._is_v2):
            raise NotNativeError("another format's markup")
        self._out.lines.append(pad + item.text)

    def _unit_name(self, unit: Unit) -> str:
        name = unit.name
        if name not in self._known or unit.meta or unit.written:
            raise NotNativeError("a unit without a name")
        return name

    def _definition(self, definition: UnitDefinition, pad: str) -> None:
        if definition.undefined:
            return
        unit = definition.unit
        if unit.meta or unit.written or definition.name in unit.names():
            raise NotNativeError("a unit's own markup")
        base = {True: "yes", False: "no", None: None}[None if self._is_v2 else definition.base]
        pairs = [("name", _allowed(definition.name)), ("base_units", base)]
        self._element(pad, "units", pairs, definition.meta, unit.factors)

    def _factor(self, factor: Factor, pad: str) -> None:
        if factor.unit not in self._known:
            raise NotNativeError("a unit without a definition")
        ten = "deca" if self._is_v2 else "deka"
        pairs = [
            ("multiplier", real_text(factor.multiplier)),
            ("prefix", ten if factor.prefix in ("deka", "deca") else factor.prefix or None),
            ("units", str(factor.unit)),
            ("exponent", real_text(factor.exponent)),
            ("offset", real_text(factor.offset)),
        ]
        self._element(pad, "unit", pairs, factor.meta)

    def _container(self, pad: str, tag: str, pairs: Attributes, node: Component | Role) -> None:
        if node.about.foreign:
            raise NotNativeError("markup without a place")
        attributes = self._attributes(pairs, node.meta)
        self._out.element(pad, tag, attributes, None, [node.items], self._items)

    def _component(self, component: Component, pad: str) -> None:
        outer = self._known
        if units := component.units:
            self._known = outer | {unit.name for unit in units}
        self._container(pad, "component", [("name", _allowed(component.name))], component)
        self._known = outer

    def _variable(self, variable: Variable, pad: str) -> None:
        if variable.tolerance:
            raise NotNativeError("a tolerance")
        # A model is mostly variables, whose names and numbers need no escaping.
        text = f' name="{_allowed(variable.name)}"'
        if variable.unit.factors:
            text += f" units={quote(self._unit_name(variable.unit))}"
        if (value := variable.value) is not None:
            start = value.name if self._is_v2 and type(value) is Name else real_text(value)
            text += f' initial_value="{start}"'
        if not self._is_v2:
            text += f" public_interface={quote(variable.public)}" if variable.public else ""
            text += f" private_interface={quote(variable.private)}" if variable.private else ""
        elif interface := interface_of(variable):
            text += f' interface="{interface}"'
        self._leaf(pad, "variable", text, variable.meta)

    def _reaction(self, reaction: Reaction, pad: str) -> None:
        pairs = [("reversible", reaction.reversible)]
        self._element(pad, "reaction", pairs, reaction.meta, reaction.participants)

    def _participant(self, participant: Participant, pad: str) -> None:
        pairs = [("variable", participant.variable)]
        self._element(pad, "variable_ref", pairs, participant.meta, participant.roles)

    def _role(self, role: Role, pad: str) -> None:
        pairs = [
            ("role", role.role),
            ("direction", role.direction),
            ("delta_variable", role.delta_variable),
            ("stoichiometry", real_text(role.stoichiometry)),
        ]
        self._container(pad, "role", pairs, role)

    def _connection(self, connection: Connection, pad: str) -> None:
        def write(pair: Pair, inner: str) -> None:
            what = "component" if pair is connection.components else "variable"
            text = f" {what}_1={quote(pair.first)} {what}_2={quote(pair.second)}"
            self._leaf(inner, f"map_{what}s", text, pair.meta)

        parts, ends, meta = list(connection.variables), connection.components, connection.meta
        if self._is_v2:
            names = [("component_1", ends.first), ("component_2", ends.second)]
            attributes, meta = self._attributes(names, meta), shifted(meta, -1)
        else:
            attributes = self._attributes((), meta)
            parts.insert(connection.position, ends)
        self._out.element(pad, "connection", attributes, meta, parts, write)

    def _group(self, group: Group, pad: str) -> None:
        if self._is_v2:
            self._element(pad, "encapsulation", (), shifted(group.meta, -1), group.items[1:])
        else:
            self._element(pad, "group", (), group.meta, group.items)

    def _relationship(self, relationship: Relationship, pad: str) -> None:
        pairs = [("relationship", relationship.kind), ("name", relationship.name)]
        self._element(pad, "relationship_ref", pairs, relationship.meta)

    def _member(self, member: ComponentRef, pad: str) -> None:
        pairs = [("component", member.component)]
        self._element(pad, "component_ref", pairs, member.meta, member.children)


def _allowed(name: str) -> str:
    if not NAME_V1.fullmatch(name):
        raise NotNativeError(f"the name '{name}'")
    return name


def real_text(value: object) -> str | None:
    if value is None:
        return None
    plain = type(value) is Number and not (value.form or value.meta or value.unit)
    if not plain or "/" in str(value) or not value.is_finite:  # type: ignore[attr-defined]
        raise NotNativeError("a value that is no decimal number")
    return str(value)
