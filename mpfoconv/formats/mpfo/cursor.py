"""Takes an MPFO element apart into its children, its attributes, and what is left over."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.mpfo.vocabulary import ATTRIBUTES, XINCLUDE, name_of, wrapper_key
from mpfoconv.model import Meta
from mpfoconv.model.meta import NO_META, Extras
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

_MOST_COUNT_DIGITS = 18


class ElementCursor:
    """Hands out the children of an element, and keeps all that is left over for `extras`.

    `known` are the attributes that the caller reads itself. A wrapper is an element, such as
    <LowerBound>, that has no object of its own in the model.
    """

    def __init__(self, element: Element, log: Log, known: tuple[str, ...] = ()) -> None:
        self.element = element
        self.line = xml.line_of(element)
        self._log = log
        self._known = known
        self._counts: Counter[str] = Counter()
        self._parts: list[tuple[str, Meta]] = []
        self._foreign: list[tuple[int, str]] = []
        self.children = self._split(element, self._foreign)

    def _split(self, element: Element, foreign: list[tuple[int, str]]) -> list[Element]:
        """The children that are MPFO's or MathML. The others are added to `foreign` as text."""
        is_math = xml.split(element.tag)[1] == "math"
        children: list[Element] = []
        for child in xml.children(element, self._log):
            if isinstance(child.tag, str) if is_math else tag_of(child):
                children.append(child)
            else:
                foreign.append((len(children), xml.verbatim(child)))
        return children

    def inside(self, wrapper: Element, *known: str) -> list[Element]:
        """The children of a wrapper, whose other attributes and foreign content are kept."""
        foreign: list[tuple[int, str]] = []
        tag = xml.split(wrapper.tag)[1]
        children = self._split(wrapper, foreign)
        meta = meta_of(wrapper, known, foreign)
        # An optional wrapper that is there but empty has to be remembered.
        self.keep(tag, meta or (None if children or tag == "Transformation" else Meta()))
        return children

    def keep(self, tag: str, meta: Meta | None) -> None:
        """Keep the metadata of the next wrapper of this name."""
        self._counts[tag] += 1
        if meta is not None:
            self._parts.append((wrapper_key(tag, self._counts[tag]), meta))

    def one_in(self, wrapper: Element, *known: str) -> Element:
        """The only child of a wrapper."""
        return only(self.inside(wrapper, *known), wrapper)

    def take(self, children: list[Element], *names: str) -> dict[str, Element]:
        """The children by name. Each of `names` may occur once, and "" stands for any other."""
        found: dict[str, Element] = {}
        for child in children:
            name = tag_of(child) if tag_of(child) in names else ""
            if name in found or name not in names:
                raise unexpected(child, [name for name in names if name])
            found[name] = child
        return found

    def need(self, found: dict[str, Element], name: str, what: str = "") -> Element:
        if name not in found:
            message = f"<{tag_of(self.element)}> has no {what or f'<{name}>'}"
            raise ConversionError("bad-structure", message, self.line)
        return found[name]

    def extras(self) -> Extras:
        meta = meta_of(self.element, self._known, self._foreign)
        if self._parts:
            meta = replace(meta or NO_META, parts=tuple(self._parts))
        return {"meta": meta, "line": self.line}


def tag_of(node: Element) -> str:
    """As `name_of`, but an XInclude is "include" and MathML's root is "math"."""
    if node.tag == XINCLUDE:
        return "include"
    namespace, local = xml.split(node.tag)
    return "math" if (namespace, local) == (xml.MATHML, "math") else name_of(node)


def meta_of(
    element: Element, known: tuple[str, ...], foreign: list[tuple[int, str]]
) -> Meta | None:
    """The `foreign` content of an element, with its attributes other than the `known`."""
    if not foreign and all(key in known for key in element.keys()):
        return None
    identity, label, description, tex = map(element.get, ATTRIBUTES)
    others = xml.other_attributes(element, (*known, *ATTRIBUTES))
    return Meta(identity, label, description, tex, others, tuple(foreign))


def only(children: list[Element], parent: Element) -> Element:
    if len(children) != 1:
        message = f"<{xml.split(parent.tag)[1]}> holds {len(children)} elements where it needs one"
        raise ConversionError("bad-structure", message, xml.line_of(parent))
    return children[0]


def unexpected(element: Element, valid: Collection[str] = ()) -> ConversionError:
    name, parent = xml.split(element.tag)[1], element.getparent()
    where = "here" if parent is None else f"in <{xml.split(parent.tag)[1]}>"
    remedy = "" if name in valid else suggestion(name, valid)
    message = f"<{name}> is not allowed {where}"
    return ConversionError("bad-structure", message, xml.line_of(element), remedy)


def count_of(element: Element, attribute: str) -> int:
    text = xml.required(element, attribute).removeprefix("+")
    if not (text.isascii() and text.isdigit() and len(text) <= _MOST_COUNT_DIGITS and int(text)):
        message = f"{attribute} is '{text[:30]}' where a positive integer is needed"
        raise ConversionError("bad-number", message, xml.line_of(element), "count from 1")
    return int(text)


def has_bound_type(bound: Element, wanted: str, other: str) -> bool:
    """Whether a bound's type is `wanted`. Any type but that and the `other` is refused."""
    found = xml.required(bound, "BoundType")
    if found not in (wanted, other):
        message, remedy = f"BoundType is '{found}'", f"write '{wanted}' or '{other}'"
        raise ConversionError("bad-structure", message, xml.line_of(bound), remedy)
    return found == wanted
