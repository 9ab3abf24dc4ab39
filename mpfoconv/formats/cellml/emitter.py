"""Writes as XML a document that holds only what CellML 1.0 or 2.0 can express.

Markup is XML that the model keeps without interpreting it: further attributes in a node's `Meta`,
and comments or RDF as text, in `Meta.foreign` or a `Foreign` item. A parameter `pad` is the
indentation of the element to write.
"""

from collections.abc import Callable, Iterable
from typing import Any

from mpfoconv.formats.cellml.interfaces import interface_of, with_comments_shifted
from mpfoconv.formats.cellml.namespaces import NAME_V1, V2_0
from mpfoconv.model import (
    Component,
    ComponentRef,
    Connection,
    Document,
    Equation,
    Expression,
    Factor,
    Foreign,
    Group,
    Meta,
    Name,
    Node,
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
from mpfoconv.syntax.mathml_out import MathWriter, UnwritableError
from mpfoconv.syntax.xml import MATHML
from mpfoconv.syntax.xmlout import STEP, Attributes, XmlOut, quote


def is_writable(item: Foreign) -> bool:
    """Whether foreign markup can go into CellML 1.0 as it is."""
    return (item.format == "cellml" and not item.is_reset) or item.is_comment


class Emitter:
    """Writes one document, and raises `UnwritableError` at anything that CellML has no form for."""

    def __init__(self, namespace: str) -> None:
        self._namespace = namespace
        self._is_v2 = namespace == V2_0
        self._out = XmlOut()
        self._math = MathWriter(self._out, self._checked_unit_name)
        self._known_units: frozenset[str] = CELLML_UNITS
        self._writers: dict[type, Callable[[Any, str], None]] = {
            UnitDefinition: self._write_definition,
            Factor: self._write_factor,
            Component: self._write_component,
            Variable: self._write_variable,
            Reaction: self._write_reaction,
            Participant: self._write_participant,
            Role: self._write_role,
            Connection: self._write_connection,
            Group: self._write_group,
            Relationship: self._write_relationship,
            ComponentRef: self._write_component_ref,
            Foreign: self._write_foreign,
        }

    def text(self, document: Document) -> str:
        """Write the whole document. It is refused if its root has another format's markup."""
        out, meta = self._out, document.meta
        if document.frame is not None or (meta and document.markup != "cellml"):
            raise UnwritableError("the document's surroundings")
        self._known_units = CELLML_UNITS | {unit.name for unit in document.all(UnitDefinition)}
        attributes = self._attributes([("name", _checked_name(document.name))], meta)
        self._write_items(document.items, STEP)
        declarations = f' xmlns="{self._namespace}" xmlns:cellml="{self._namespace}"'
        opening = f"<model{declarations}{out.namespaces()}{attributes}>"
        return xmlout.document([opening, *out.lines, "</model>"], meta)

    def _attributes(self, pairs: Attributes, meta: Meta | None) -> str:
        """Spell an element's attributes as text: its `pairs`, and the further ones in `meta`."""
        return self._out.attributes(pairs, meta and self._extras(meta))

    def _extras(self, meta: Meta) -> Meta:
        """The further attributes to write for an element. 2.0 has only `id`, for `cmeta:id`.

        Documentation, such as a label or a description, has no form in CellML and is refused.
        """
        if (meta.id, meta.label, meta.description, meta.tex) != (None,) * 4:
            raise UnwritableError("a description")
        ids = (("id", text) for name, text in meta.attributes if name == "cmeta:id")
        return Meta(attributes=tuple(ids)) if self._is_v2 else meta

    def _write_element(
        self,
        pad: str,
        tag: str,
        pairs: Attributes,
        meta: Meta | None,
        children: Iterable[Node] = (),
    ) -> None:
        self._out.element(pad, tag, self._attributes(pairs, meta), meta, children, self._write_node)

    def _write_marked_leaf(self, pad: str, tag: str, attributes: str, meta: Meta) -> None:
        """Write an element that has no children in the model, but has markup."""
        self._out.element(pad, tag, self._out.with_extras(attributes, self._extras(meta)), meta)

    def _write_node(self, item: Node, pad: str) -> None:
        self._writers.get(type(item), _refuse)(item, pad)

    def _write_items(self, items: Iterable[Node], pad: str) -> None:
        """Write the items of a model, component or role. Adjacent equations share a `math`.

        An equation that has a `block`, even an empty one, starts a new `math`.
        """
        lines, inner, in_math = self._out.lines, pad + STEP, False
        for item in items:
            if in_math and (type(item) is not Equation or item.block is not None):
                lines.append(pad + "</math>")
                in_math = False
            if type(item) is not Equation:
                self._writers.get(type(item), _refuse)(item, pad)
                continue
            if not in_math:
                block = item.block
                attributes = self._out.attributes([("id", block.id)], block) if block else ""
                lines.append(f'{pad}<math xmlns="{MATHML}"{attributes}>')
                in_math = True
            self._write_equation(item, inner)
        if in_math:
            lines.append(pad + "</math>")

    def _write_equation(self, equation: Equation, pad: str) -> None:
        """Write an equation, with its comments of position 0 before it and the others after it."""
        if equation.meta is None:
            self._math.write(equation.expression, pad)
            return
        if self._attributes((), equation.meta):
            raise UnwritableError("an attribute of an equation")
        self._out.lines += [pad + text for position, text in equation.meta.foreign if not position]
        self._math.write(equation.expression, pad)
        self._out.lines += [pad + text for position, text in equation.meta.foreign if position]

    def _write_foreign(self, item: Foreign, pad: str) -> None:
        """Write XML text as it is. In 1.0 another format's is refused; 2.0 has been fitted."""
        if not (is_writable(item) or self._is_v2):
            raise UnwritableError("another format's markup")
        self._out.lines.append(pad + item.text)

    def _checked_unit_name(self, unit: Unit) -> str:
        """The name of a unit. It has to be defined, and to have no markup or source spelling."""
        name = unit.name
        if name not in self._known_units or unit.meta or unit.written:
            raise UnwritableError("a unit without a name")
        return name

    def _write_definition(self, definition: UnitDefinition, pad: str) -> None:
        """Write a <units>, unless it is only the reader's stand-in for an undefined unit."""
        if definition.undefined:
            return
        unit = definition.unit
        if unit.meta or unit.written or definition.name in unit.names():
            raise UnwritableError("a unit's own markup")
        base = {True: "yes", False: "no", None: None}[None if self._is_v2 else definition.base]
        pairs = [("name", _checked_name(definition.name)), ("base_units", base)]
        self._write_element(pad, "units", pairs, definition.meta, unit.factors)

    def _write_factor(self, factor: Factor, pad: str) -> None:
        if factor.unit not in self._known_units:
            raise UnwritableError("a unit without a definition")
        tenfold = "deca" if self._is_v2 else "deka"
        pairs = [
            ("multiplier", _decimal_text(factor.multiplier)),
            ("prefix", tenfold if factor.prefix in ("deka", "deca") else factor.prefix or None),
            ("units", str(factor.unit)),
            ("exponent", _decimal_text(factor.exponent)),
            ("offset", _decimal_text(factor.offset)),
        ]
        self._write_element(pad, "unit", pairs, factor.meta)

    def _write_container(
        self, pad: str, tag: str, pairs: Attributes, node: Component | Role
    ) -> None:
        """Write a component or role. Its foreign XML has to be among its items, not in `meta`."""
        if node.meta and node.meta.foreign:
            raise UnwritableError("markup without a place")
        attributes = self._attributes(pairs, node.meta)
        self._out.element(pad, tag, attributes, None, [node.items], self._write_items)

    def _write_component(self, component: Component, pad: str) -> None:
        outer = self._known_units
        if units := component.units:
            self._known_units = outer | {unit.name for unit in units}
        self._write_container(
            pad, "component", [("name", _checked_name(component.name))], component
        )
        self._known_units = outer

    def _write_variable(self, variable: Variable, pad: str) -> None:
        if variable.tolerance:
            raise UnwritableError("a tolerance")
        # A model is mostly variables, so it pays not to escape names and numbers, which are safe.
        text = f' name="{_checked_name(variable.name)}"'
        if variable.unit.factors:
            text += f" units={quote(self._checked_unit_name(variable.unit))}"
        if (value := variable.value) is not None:
            start = value.name if self._is_v2 and type(value) is Name else _decimal_text(value)
            text += f' initial_value="{start}"'
        if not self._is_v2:
            text += f" public_interface={quote(variable.public)}" if variable.public else ""
            text += f" private_interface={quote(variable.private)}" if variable.private else ""
        elif interface := interface_of(variable):
            text += f' interface="{interface}"'
        if variable.meta is None:
            self._out.lines.append(f"{pad}<variable{text}/>")
        else:
            self._write_marked_leaf(pad, "variable", text, variable.meta)

    def _write_reaction(self, reaction: Reaction, pad: str) -> None:
        pairs = [("reversible", reaction.reversible)]
        self._write_element(pad, "reaction", pairs, reaction.meta, reaction.participants)

    def _write_participant(self, participant: Participant, pad: str) -> None:
        pairs = [("variable", participant.variable)]
        self._write_element(pad, "variable_ref", pairs, participant.meta, participant.roles)

    def _write_role(self, role: Role, pad: str) -> None:
        pairs = [
            ("role", role.role),
            ("direction", role.direction),
            ("delta_variable", role.delta_variable),
            ("stoichiometry", _decimal_text(role.stoichiometry)),
        ]
        self._write_container(pad, "role", pairs, role)

    def _write_connection(self, connection: Connection, pad: str) -> None:
        """Write a <connection>, whose components are attributes in 2.0 and a child in 1.0.

        With one child fewer in 2.0, the comments among the children move up by one.
        """

        def write(pair: Pair, inner: str) -> None:
            what = "component" if pair is ends else "variable"
            text = f" {what}_1={quote(pair.first)} {what}_2={quote(pair.second)}"
            if pair.meta is None:
                self._out.lines.append(f"{inner}<map_{what}s{text}/>")
            else:
                self._write_marked_leaf(inner, f"map_{what}s", text, pair.meta)

        pairs, ends, meta = list(connection.variables), connection.components, connection.meta
        if self._is_v2:
            names = [("component_1", ends.first), ("component_2", ends.second)]
            attributes, meta = self._attributes(names, meta), with_comments_shifted(meta, -1)
        else:
            attributes = self._attributes((), meta) if meta else ""
            pairs.insert(connection.position, ends)
        self._out.element(pad, "connection", attributes, meta, pairs, write)

    def _write_group(self, group: Group, pad: str) -> None:
        """Write a <group>, or 2.0's <encapsulation>, which omits the leading relationship."""
        if self._is_v2:
            self._write_element(
                pad, "encapsulation", (), with_comments_shifted(group.meta, -1), group.items[1:]
            )
        else:
            self._write_element(pad, "group", (), group.meta, group.items)

    def _write_relationship(self, relationship: Relationship, pad: str) -> None:
        pairs = [("relationship", relationship.kind), ("name", relationship.name)]
        self._write_element(pad, "relationship_ref", pairs, relationship.meta)

    def _write_component_ref(self, ref: ComponentRef, pad: str) -> None:
        pairs = [("component", ref.component)]
        self._write_element(pad, "component_ref", pairs, ref.meta, ref.children)


def _refuse(item: Node, pad: str) -> None:
    raise UnwritableError(f"a {type(item).__name__}")


def _checked_name(name: str) -> str:
    # Nearly all names pass the first test, which is quicker than the pattern.
    is_usual = name.isascii() and name.isidentifier() and name[0] != "_"
    if not is_usual and not NAME_V1.fullmatch(name):
        raise UnwritableError(f"the name '{name}'")
    return name


def _decimal_text(value: Expression | None) -> str | None:
    """Spell the number of an attribute, which has to be a bare, finite decimal."""
    if value is None:
        return None
    if type(value) is Number and value.is_finite:
        text = value.text
        if not (value.unit or value.form or value.meta or "/" in text):
            return text
    raise UnwritableError("a value that is no decimal number")
