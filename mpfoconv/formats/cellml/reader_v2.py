"""Reads the elements that CellML 1.1 and 2.0 add to those of 1.0, or write differently.

An element's `Meta` keeps its further attributes and its comments. A `Foreign` keeps a whole element
as XML text.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.cellml.elements import ElementReader
from mpfoconv.formats.cellml.interfaces import INTERFACES, with_comments_shifted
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
# The start of a `math` element that does not declare the prefix `cellml`.
_BARE_MATH = re.compile(r"<(?:[\w.-]+:)?math(?=[\s>])(?![^>]*xmlns:cellml=)")


@dataclass(slots=True)
class Imported(Node):
    """One imported item, which the other file calls `original` and this one calls `name`.

    Its `kind` is "units" or "component".
    """

    kind: str
    name: str
    original: str


@dataclass(slots=True)
class Import(Node):
    """An `import` element, which stands among a document's items until it is inlined."""

    file: str
    contents: tuple[Imported, ...]


class ImportReader(ElementReader):
    """Reads CellML 1.1, which adds imports to 1.0."""

    def __init__(self, namespace: str, log: Log) -> None:
        super().__init__(namespace, log)
        self._in_model[f"{self._ns}import"] = self._read_import

    def _read_import(self, element: Element) -> Import:
        href = f"{_XLINK}href"
        file = element.get(href, "").strip()
        if not file:
            message = "<import> has no 'xlink:href' attribute"
            raise ConversionError("bad-structure", message, xml.line_of(element))
        readers = self._by_tag(units=self._read_imported, component=self._read_imported)
        contents, fields = self._read_children(element, (href, f"{_XLINK}type"), readers)
        return Import(file, contents, **fields)

    def _read_imported(self, element: Element) -> Imported:
        """Read a <units> or <component> inside an <import>."""
        kind = xml.split(element.tag)[1]
        known = ("name", f"{kind}_ref")
        name, original = (xml.required(element, key) for key in known)
        return Imported(kind, name, original, **self._read_leaf(element, known))

    def _read_math(self, math: Element, *, follows_math: bool) -> list[Equation] | list[Foreign]:
        items = super()._read_math(math, follows_math=follows_math)
        for item in items:
            if type(item) is Equation:
                item.expression = rewrite(item.expression, self._in_namespace_v1)
        return items

    def _in_namespace_v1(self, node: Expression) -> Expression:
        """Move `cellml:units` to the namespace of 1.0 in MathML that is kept as text."""
        if type(node) is not Foreign:
            return node
        return replace(node, text=node.text.replace(f'="{self._namespace}"', f'="{V1_0}"'))


class Version2Reader(ImportReader):
    """Reads CellML 2.0 into the forms of 1.0."""

    _variable_attributes = frozenset({"name", "units", "initial_value", "interface"})

    def __init__(self, namespace: str, log: Log) -> None:
        super().__init__(namespace, log)
        self._in_model |= self._by_tag(encapsulation=self._read_encapsulation)
        self._in_component |= self._by_tag(reset=self._read_reset)

    def _read_meta(
        self, element: Element, known: Collection[str], foreign: list[tuple[int, str]]
    ) -> Meta | None:
        """Store 2.0's `id` as `cmeta:id`, which is what 1.0 calls it."""
        meta = super()._read_meta(element, known, foreign)
        identity = element.get("id")
        if meta is None or identity is None or "cmeta:id" in dict(meta.attributes):
            return meta
        if identity in self._ids:
            message = f"the id '{identity}' is used twice"
            self._log.add("duplicate-name", message, xml.line_of(element))
        self._ids.add(identity)
        named = (("cmeta:id" if key == "id" else key, value) for key, value in meta.attributes)
        return replace(meta, attributes=tuple(named))

    def _read_definition(self, element: Element) -> UnitDefinition:
        """Read a <units>. In 2.0, one without children is a base unit."""
        definition = super()._read_definition(element)
        return definition if definition.unit.factors else replace(definition, base=True)

    def _read_factor(self, element: Element) -> Factor:
        factor = super()._read_factor(element)
        return replace(factor, prefix="deka") if factor.prefix == "deca" else factor

    def _read_variable(self, element: Element) -> Variable:
        interface = element.get("interface", "").strip()
        if interface not in INTERFACES:
            message = f"'{interface}' is no interface, so the connections decide"
            remedy = suggestion(interface, INTERFACES)
            self._log.add("unexpected-content", message, xml.line_of(element), remedy)
        return super()._read_variable(element).with_interfaces(*INTERFACES.get(interface, ("", "")))

    def _read_reset(self, element: Element) -> Foreign:
        """Keep a <reset> as XML text, with the prefix `cellml` declared on each `math` in it."""
        # libCellML reads each `math` of a reset without the declarations around it.
        text = _BARE_MATH.sub(rf'\g<0> xmlns:cellml="{self._namespace}"', xml.verbatim(element))
        return Foreign(xml.verbatim(xml.parse(text.encode())), "cellml", line=xml.line_of(element))

    def _read_connection(self, element: Element) -> Connection:
        """Read a <connection>. Its comments move past the <map_components> that 1.0 would have."""
        known = ("component_1", "component_2")
        ends = Pair(*(xml.required(element, key) for key in known), line=xml.line_of(element))
        readers = self._by_tag(
            map_variables=lambda e: self._read_pair(e, b"variable_1", b"variable_2")
        )
        pairs, fields = self._read_children(element, known, readers)
        return Connection(
            ends, pairs, meta=with_comments_shifted(fields["meta"], 1), line=ends.line
        )

    def _read_encapsulation(self, element: Element) -> Group:
        """Read an <encapsulation> as a group. Its comments move past the added relationship."""
        readers = self._by_tag(component_ref=self._read_component_ref)
        members, fields = self._read_children(element, (), readers)
        meta = with_comments_shifted(fields["meta"], 1)
        return Group((Relationship("encapsulation"), *members), meta=meta, line=fields["line"])
