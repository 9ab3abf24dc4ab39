"""What CellML 1.1 and 2.0 add to the elements of 1.0, or write differently."""

import re
from dataclasses import dataclass, replace
from typing import Any

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.cellml.elements import ElementReader
from mpfoconv.formats.cellml.interfaces import INTERFACES, shifted
from mpfoconv.formats.cellml.namespaces import V1_0
from mpfoconv.model import (
    Connection,
    Equation,
    Expression,
    Factor,
    Foreign,
    Group,
    Meta,
    Node,
    Pair,
    Relationship,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.expression import rewrite
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

_XLINK = f"{{{xml.PREFIXES['xlink']}}}"
_BARE_MATH = re.compile(r"<(?:[\w.-]+:)?math(?=[\s>])(?![^>]*xmlns:cellml=)")


@dataclass(slots=True)
class Imported(Node):
    """The "units" or "component" that another file calls `original`, and this one `name`."""

    kind: str
    name: str
    original: str


@dataclass(slots=True)
class Import(Node):
    """Stands among a document's items until the imports are resolved."""

    file: str
    parts: tuple[Imported, ...]


class ImportReader(ElementReader):
    """Reads CellML 1.1."""

    def __init__(self, namespace: str, log: Log) -> None:
        super().__init__(namespace, log)
        self._in_model[f"{self._ns}import"] = self._import

    def _import(self, element: Element) -> Import:
        href = f"{_XLINK}href"
        file = element.get(href, "").strip()
        if not file:
            raise ConversionError(
                "bad-structure", "<import> has no 'xlink:href' attribute", xml.line_of(element)
            )
        readers = self._readers(units=self._imported, component=self._imported)
        parts, rest = self._parts(element, (href, f"{_XLINK}type"), readers)
        return Import(file, parts, **rest)

    def _imported(self, element: Element) -> Imported:
        kind = xml.split(element.tag)[1]
        known = ("name", f"{kind}_ref")
        name, original = (xml.required(element, key) for key in known)
        meta = self._leaf(element, known)
        return Imported(kind, name, original, meta=meta, line=xml.line_of(element))

    def _equations(self, math: Element, follows_math: bool) -> list[Equation] | list[Foreign]:
        items = super()._equations(math, follows_math)
        for item in items:
            if type(item) is Equation:
                item.expression = rewrite(item.expression, self._in_first_version)
        return items

    def _in_first_version(self, node: Expression) -> Expression:
        """Markup that is kept as text has `cellml:units` too."""
        if type(node) is not Foreign:
            return node
        return replace(node, text=node.text.replace(f'="{self._namespace}"', f'="{V1_0}"'))


class Version2Reader(ImportReader):
    """Reads CellML 2.0 into the forms of 1.0."""

    _variable_attributes = frozenset({"name", "units", "initial_value", "interface"})

    def __init__(self, namespace: str, log: Log) -> None:
        super().__init__(namespace, log)
        self._in_model |= self._readers(encapsulation=self._encapsulation)
        self._in_component |= self._readers(reset=self._reset)

    def _meta(self, element: Element, known: Any, foreign: list[tuple[int, str]]) -> Meta | None:
        meta = super()._meta(element, known, foreign)
        identity = element.get("id")
        if meta is None or identity is None or "cmeta:id" in dict(meta.attributes):
            return meta
        if identity in self._ids:
            message = f"the id '{identity}' is used twice"
            self._log.add("duplicate-name", message, xml.line_of(element))
        self._ids.add(identity)
        named = (("cmeta:id" if key == "id" else key, value) for key, value in meta.attributes)
        return replace(meta, attributes=tuple(named))

    def _definition(self, element: Element) -> UnitDefinition:
        definition = super()._definition(element)
        return definition if definition.unit.factors else replace(definition, base=True)

    def _factor(self, element: Element) -> Factor:
        factor = super()._factor(element)
        return replace(factor, prefix="deka") if factor.prefix == "deca" else factor

    def _variable(self, element: Element) -> Variable:
        interface = element.get("interface", "").strip()
        if interface not in INTERFACES:
            message = f"'{interface}' is no interface, so the connections decide"
            remedy = suggestion(interface, INTERFACES)
            self._log.add("unexpected-content", message, xml.line_of(element), remedy)
        return super()._variable(element).with_interfaces(*INTERFACES.get(interface, ("", "")))

    def _reset(self, element: Element) -> Foreign:
        # libCellML reads each `math` of a reset without the declarations around it.
        text = _BARE_MATH.sub(rf'\g<0> xmlns:cellml="{self._namespace}"', xml.verbatim(element))
        return Foreign(xml.verbatim(xml.parse(text.encode())), "cellml", line=xml.line_of(element))

    def _connection(self, element: Element) -> Connection:
        known = ("component_1", "component_2")
        ends = Pair(*(xml.required(element, key) for key in known), line=xml.line_of(element))
        readers = self._readers(map_variables=lambda e: self._pair(e, "variable_1", "variable_2"))
        pairs, rest = self._parts(element, known, readers)
        return Connection(ends, pairs, meta=shifted(rest["meta"], 1), line=ends.line)

    def _encapsulation(self, element: Element) -> Group:
        members, rest = self._parts(element, (), self._readers(component_ref=self._member))
        items = (Relationship("encapsulation"), *members)
        return Group(items, meta=shifted(rest["meta"], 1), line=rest["line"])
