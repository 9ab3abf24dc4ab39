"""Opens SBML's elements by their shapes, so that nothing in one passes unseen.

*Markup* is what an element has beyond its meaning. It goes into a `Meta`: `metaid` is the id, and
`name` the description. Notes, annotations, comments and the elements of packages are foreign XML.
A child that has no class of its own, such as a `listOf`, has its markup in `Meta.parts`.
"""

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass
from typing import Any, TypeVar

from lxml import etree

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.sbml.schema import L2, ORDER, Attribute, Level, Shape, shapes
from mpfoconv.model import Meta, Number, Unit
from mpfoconv.model.meta import NO_META, Extras
from mpfoconv.syntax import xml
from mpfoconv.syntax.mathml import MATH
from mpfoconv.syntax.xml import Element

T = TypeVar("T")
_FLAGS = {"true": True, "1": True, "false": False, "0": False}
_SPECIAL = {"inf": "INF", "+inf": "INF", "-inf": "-INF", "nan": "NaN"}
# These children are kept as they are, although they are in SBML's namespace.
_KEPT = ("notes", "annotation", "message", "compartmentType", "speciesType")


@dataclass(slots=True)
class Opened:
    """This holds an element's attributes by their fields, its known children, and its markup."""

    # The types of the values follow from the table of shapes, which mypy cannot read.
    fields: dict[str, Any]
    children: dict[str, Element]
    meta: Meta | None
    line: int

    @property
    def extras(self) -> Extras:
        return {"meta": self.meta, "line": self.line}

    @property
    def about(self) -> Meta:
        return self.meta or NO_META

    def markup(self) -> Meta:
        """Return the markup to add to, which is made if there is none yet."""
        self.meta = self.meta or Meta()
        return self.meta

    def add_part(self, key: str, part: Meta | None) -> None:
        if part is not None:
            self.markup().parts += ((key, part),)


class ElementReader:
    """Opens the elements of one file. `unit` is given the name and line of each use of a unit."""

    def __init__(
        self, level: Level, namespace: str, unit: Callable[[str, int], Unit], log: Log
    ) -> None:
        self._level = level
        self._shapes = shapes(level)
        self._prefix = f"{{{namespace}}}" if namespace else ""
        self._declaration = f' xmlns="{namespace}"'
        self._unit = unit
        self._log = log
        self._defaults = {
            key: {row.field: row.default for row in shape.attributes.values()} | shape.fixed
            for key, shape in self._shapes.items()
        }
        self._required = {
            key: {name for name, row in shape.attributes.items() if row.required}
            for key, shape in self._shapes.items()
        }
        self._children: dict[str, dict[object, str]] = {
            key: {MATH if tag == "math" else self._prefix + tag: tag for tag in shape.children}
            for key, shape in self._shapes.items()
        }
        self._kept = {self._prefix + tag for tag in _KEPT}

    def open(self, element: Element, key: str) -> Opened:
        """Read the attributes of an element that has the shape `key`, and sort its children."""
        opened = self._read_attributes(element, key)
        if not len(element) and not element.text:
            return opened
        known, children = self._children[key], opened.children
        for child in xml.children(element, self._log):
            tag = known.get(child.tag)
            if tag is None or tag in children:
                self.keep(child, opened, len(children), self._shapes[key].children)
            else:
                children[tag] = child
        if len(children) > 1 and list(children) != [t for t in known.values() if t in children]:
            opened.add_part(ORDER, Meta(label=" ".join(children)))
        return opened

    def _read_attributes(self, element: Element, key: str) -> Opened:
        """An attribute that only repeats its default also becomes markup, so that it returns."""
        shape, line, pairs = self._shapes[key], element.sourceline or 0, xml.attributes(element)
        opened = Opened(self._defaults[key].copy(), {}, None, line)
        required = 0
        for name, text in pairs:
            row = shape.attributes.get(name)
            if row is None:
                self._read_markup(name, text, element, shape, opened)
                continue
            value = text.strip() if row.kind == "text" else self._value(name, text, row, line)
            opened.fields[row.field] = value
            if row.required:
                required += 1
            elif row.default is not None and value == row.default:
                opened.markup().attributes += ((name, text),)
        if required < len(self._required[key]):
            self._report_missing(element, shape)
        return opened

    def _read_markup(
        self, name: str, text: str, element: Element, shape: Shape, opened: Opened
    ) -> None:
        markup = opened.markup()
        if name == "metaid":
            markup.id = text
        elif name == "name" and self._level >= L2:
            markup.description = text
        else:
            markup.attributes += ((name, text),)
            if name not in shape.others and name[0] != "{":
                message = f"<{xml.split(element.tag)[1]}> has no attribute '{name}' at this level"
                remedy = suggestion(name, [*shape.attributes, *shape.others])
                self._log.add("unexpected-content", message, opened.line, remedy)

    def _value(self, name: str, text: str, row: Attribute, line: int) -> object:
        text = text.strip()
        if row.kind == "number":
            return Number.parse(_SPECIAL.get(text.lower(), text), line)
        if row.kind == "unit":
            return self._unit(text, line) if text else None
        if text not in _FLAGS:
            message = f"'{name}' is '{text[:30]}'"
            raise ConversionError("bad-structure", message, line, 'write "true" or "false"')
        return _FLAGS[text]

    def _report_missing(self, element: Element, shape: Shape) -> None:
        """Refuse an element without its name. For the rest, level 2's default is assumed."""
        for name, row in shape.attributes.items():
            if row.required and row.default is None:
                xml.required(element, name)
            elif row.required and element.get(name) is None:
                assumed = str(row.default).lower()
                message = f"<{shape.tag}> lacks the attribute '{name}', and {assumed} is assumed"
                self._log.add("irregular-spelling", message, xml.line_of(element), "add it")

    def keep(
        self, child: Element, parent: Opened, position: int, expected: tuple[str, ...] | None = None
    ) -> None:
        """Keep a child as foreign XML. Warn if it is SBML's, and others were `expected`."""
        tag = child.tag
        is_unknown = expected is not None and tag not in self._kept and isinstance(tag, str)
        if is_unknown and (tag == MATH or f"{{{xml.split(tag)[0]}}}" in (self._prefix, "{}")):
            local = xml.split(tag)[1]
            message = f"<{local}> does not belong here, so it is kept as markup and not computed"
            remedy = "" if local in (expected or ()) else suggestion(local, expected or ())
            self._log.add("unexpected-content", message, xml.line_of(child), remedy)
        # A copy declares just the prefixes that it uses. SBML's own namespace is left out, so that
        # the text also fits a file of another level.
        text = etree.tostring(copy(child), encoding="unicode", with_tail=False)
        if (found := text.find(self._declaration, 0, text.find(">"))) > 0 and type(tag) is str:
            text = text[:found] + text[found + len(self._declaration) :]
        parent.markup().foreign += ((position, text),)

    def entries(
        self, parent: Opened, tag: str, readers: Mapping[str, Callable[[Element, str], T | None]]
    ) -> list[T]:
        """Read the list `tag` of `parent`, with a reader for each shape that may stand in it.

        An entry whose reader returns None means nothing, and is kept as markup.
        """
        element = parent.children.get(tag)
        if element is None:
            return []
        keys: dict[object, str] = {self._prefix + self._shapes[key].tag: key for key in readers}
        holder, items = self._read_attributes(element, "list"), list[T]()
        for child in xml.children(element, self._log):
            key = keys.get(child.tag)
            if key and (item := readers[key](child, key)) is not None:
                items.append(item)
            else:
                self.keep(child, holder, len(items), None if key else tuple(readers))
        parent.add_part(tag, holder.meta if items else holder.markup())
        return items
