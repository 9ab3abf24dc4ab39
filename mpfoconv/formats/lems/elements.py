"""This module reads the elements of a LEMS file as objects of the model.

A *member* is a declaration in a type, such as a parameter, and its *role* says which kind. XML that
the model has no class for is kept as text, which is called *foreign*. `Meta` holds what a node has
besides its meaning: its description, and unknown attributes and content.
"""

from collections.abc import Callable

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats.lems.vocabulary import MEMBER_ELEMENTS, TYPE_ROLES
from mpfoconv.model import (
    Assertion,
    ComponentType,
    Dimension,
    Foreign,
    Instance,
    Member,
    Meta,
    Number,
    ScaledUnit,
)
from mpfoconv.model.document import Item
from mpfoconv.syntax import xml
from mpfoconv.syntax.lems_text import DIMENSION_ATTRIBUTES, parse_setting, with_text
from mpfoconv.syntax.xml import Element
from mpfoconv.syntax.xmlout import escape

_ROLES = {element.tag: role for role, element in MEMBER_ELEMENTS.items()}
# Any other unknown tag is taken for an instance of the type with that name.
_KEPT_AS_TEXT = ("Target", "DefaultRun", "annotation", "notes")


class ElementReader:
    """Reads one file's elements. Those of an included file get the `line` of its include."""

    def __init__(self, root: Element, log: Log, line: int = 0) -> None:
        self._namespace = xml.split(root.tag)[0]
        self._log = log
        self._include_line = line
        self._readers: dict[str, Callable[[Element], Item]] = {
            "Dimension": self._read_dimension,
            "Unit": self._read_unit,
            "Assertion": self._read_assertion,
            "Constant": lambda element: self._read_member(element, "constant"),
            "ComponentType": self._read_type,
        }

    def tag(self, node: Element) -> str:
        """An element's name if it is in the file's own namespace, or in none; otherwise ""."""
        namespace, local = xml.split(node.tag)
        return local if namespace in (self._namespace, "") else ""

    def item(self, node: Element) -> Item:
        """Read a child of the root element. One that is not a definition is an instance."""
        item = self._readers.get(self.tag(node), self._read_instance)(node)
        item.line = self.line(node)
        return item

    def line(self, node: Element) -> int:
        return self._include_line or xml.line_of(node)

    def foreign(self, node: Element) -> Foreign:
        """Keep an element or comment as XML text."""
        return Foreign(xml.verbatim(node, self._namespace), "lems", line=self.line(node))

    def meta(
        self, element: Element, *known: str, label: str = "", leaf: bool = True
    ) -> Meta | None:
        """Collect what an element has besides its `known` attributes, or return None if nothing.

        `label` names the attribute that holds the label. A `leaf` should be empty, so any text or
        children in it are kept too, each at position 0 in `Meta.foreign`.
        """
        foreign = []
        if leaf and (len(element) or element.text):
            # Some files describe a declaration in its text.
            text = xml.text_of(element).strip()
            foreign = [(0, escape(text))] if text else []
            foreign += [(0, self.foreign(child).text) for child in element]
        if not foreign and all(key in known for key in element.keys()):
            return None
        return Meta(
            label=element.get(label) if label else None,
            description=element.get("description"),
            attributes=xml.other_attributes(element, (*known, label, "description")),
            foreign=tuple(foreign),
        )

    def _read_number(self, element: Element, attribute: str) -> Number | None:
        text, line = element.get(attribute), xml.line_of(element)
        number = None if text is None else Number.parse(text, line)
        if number and not number.is_finite:
            raise ConversionError("bad-number", f"'{attribute}' is not finite", line)
        return number

    def _read_dimension(self, element: Element) -> Dimension:
        numbers = (
            (base, self._read_number(element, letter))
            for letter, base in DIMENSION_ATTRIBUTES.items()
        )
        exponents = tuple((base, number) for base, number in numbers if number)
        meta = self.meta(element, "name", *DIMENSION_ATTRIBUTES)
        self._warn_of_extras(element, meta)
        return Dimension(xml.required(element, "name"), exponents, meta=meta)

    def _warn_of_extras(self, element: Element, meta: Meta | None) -> None:
        """Report unknown attributes, since a misspelt exponent or power would pass for zero."""
        for name, _ in meta.attributes if meta else ():
            message = f"the attribute '{name}' of <{self.tag(element)}> has no meaning, and is kept"
            self._log.add("unexpected-content", message, xml.line_of(element))

    def _read_unit(self, element: Element) -> ScaledUnit | Foreign:
        """Read a <Unit>. One without a symbol is reported, and kept as text."""
        line = xml.line_of(element)
        if element.get("symbol") is None:
            message = "a <Unit> has no symbol, so nothing can use it"
            self._log.add("unexpected-content", message, line)
            return self.foreign(element)
        power, scale, offset = (
            self._read_number(element, key) for key in ("power", "scale", "offset")
        )
        symbol = xml.required(element, "symbol")
        if offset and offset.exact and ((power and power.exact) or (scale and scale.exact != 1)):
            message = f"'{symbol}' has an offset and a factor; as in jLEMS, the offset is first"
            self._log.add("offset-unit", message, line)
        meta = self.meta(element, "symbol", "dimension", "power", "scale", "offset", label="name")
        self._warn_of_extras(element, meta)
        dimension = xml.required(element, "dimension")
        return ScaledUnit(symbol, dimension, power, scale, offset, meta=meta)

    def _read_assertion(self, element: Element) -> Assertion:
        texts = xml.required(element, "dimension"), xml.required(element, "matches")
        return Assertion(*texts, meta=self.meta(element, "dimension", "matches"))

    def _read_members(
        self, element: Element, roles: tuple[str, ...]
    ) -> tuple[Member | Foreign, ...]:
        """Read the children that have one of these `roles`, and keep the others as text."""
        return tuple(
            self._read_member(child, role)
            if (role := _ROLES.get(self.tag(child))) in roles
            else self.foreign(child)
            for child in xml.children(element, self._log)
        )

    def _read_member(self, element: Element, role: str) -> Member:
        spec, get = MEMBER_ELEMENTS[role], element.get
        known = spec.name, "dimension", spec.value, "condition"
        meta = self.meta(element, *known, leaf=not spec.children)
        items = self._read_members(element, spec.children) if spec.children else ()
        name, dimension = (text and text.strip() for text in (get(spec.name), get("dimension")))
        # An error in the expression has to cite its real line, even in an included file.
        member = Member(role, name, dimension, items=items, meta=meta, line=xml.line_of(element))
        with_text(member, get(spec.value), get("condition"))
        member.line = self.line(element)
        return member

    def _read_type(self, element: Element) -> ComponentType:
        meta = self.meta(element, "name", "extends", leaf=False)
        items = self._read_members(element, TYPE_ROLES)
        name = xml.required(element, "name")
        return ComponentType(name, element.get("extends"), items, meta=meta)

    def _read_instance(self, element: Element) -> Instance | Foreign:
        """Read an element such as `<cell id="a" C="1pF"/>`, with the instances inside it.

        Each attribute without a namespace, except `id` and `type`, is a setting. A comment, an
        element of another namespace, or one that holds text is no instance, and is kept as text.
        """
        tag = self.tag(element)
        if not tag or tag in _KEPT_AS_TEXT or xml.text_of(element).strip():
            return self.foreign(element)
        without_namespace = {key for key in element.keys() if key[0] != "{"}
        settings = tuple(
            parse_setting(key, text)
            for key, text in xml.attributes(element)
            if key in without_namespace and key not in ("id", "type")
        )
        extras = xml.other_attributes(element, without_namespace)
        return Instance(
            tag,
            element.get("id"),
            element.get("type"),
            settings,
            tuple(map(self._read_instance, element)),
            meta=Meta(attributes=extras) if extras else None,
            line=self.line(element),
        )
