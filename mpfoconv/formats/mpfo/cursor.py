"""Takes an MPFO element apart into its children, its attributes, and what is left over.

What is left over goes into the value's `Meta`, so that the writer can put it back. Foreign content
is comments and elements of other namespaces, each kept as (number of children before it, XML text).
A wrapper is an element, such as <LowerBound>, that has no object of its own in the model; its
leftovers go into `Meta.parts`.
"""

from collections.abc import Collection
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.mpfo.vocabulary import (
    ATTRIBUTES,
    FUNCTION_WRAPPERS,
    NAMESPACE,
    PRIMITIVES,
    XINCLUDE,
    name_of,
    wrapper_key,
)
from mpfoconv.model import Meta
from mpfoconv.model.meta import NO_META, Extras
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

_MOST_COUNT_DIGITS = 18
# The first two names are not MPFO's own. The others are only here to be found sooner.
_USUAL_NAMES: dict[object, str] = {
    XINCLUDE: "include",
    f"{{{xml.MATHML}}}math": "math",
    **{f"{{{NAMESPACE}}}{name}": name for name in (*PRIMITIVES, *FUNCTION_WRAPPERS)},
}


class ElementCursor:
    """Hands out the children of an element, and keeps all that is left over for `extras`.

    `known` are the attributes that the caller reads itself.
    """

    def __init__(self, element: Element, log: Log, known: tuple[str, ...] = ()) -> None:
        self.element = element
        self.line = element.sourceline or 0
        self._log = log
        self._known = known
        self._counts: dict[str, int] = {}
        self._parts: list[tuple[str, Meta]] = []
        self._foreign: list[tuple[int, str]] = []
        self.children = self._split(element, self._foreign)

    def _split(
        self, element: Element, foreign: list[tuple[int, str]], *, is_math: bool = False
    ) -> list[Element]:
        """Return the children that are MPFO's or MathML, and add the others to `foreign` as text.

        Inside <math>, every element counts. Comments do not: lxml gives them a tag that is no
        string.
        """
        children: list[Element] = []
        for child in xml.children(element, self._log):
            if isinstance(child.tag, str) if is_math else tag_of(child):
                children.append(child)
            else:
                foreign.append((len(children), xml.verbatim(child)))
        return children

    def inside(self, wrapper: Element, *known: str) -> list[Element]:
        """Return the children of a wrapper, and keep its foreign content and unknown attributes.

        An empty wrapper is recorded with an empty `Meta`, so that it is written again.
        <Transformation> needs no such record, since it is always written.
        """
        foreign: list[tuple[int, str]] = []
        tag = xml.split(wrapper.tag)[1]
        children = self._split(wrapper, foreign, is_math=tag == "math")
        meta = meta_of(wrapper, known, foreign)
        # An optional wrapper that is there but empty has to be remembered.
        self.keep(tag, meta or (None if children or tag == "Transformation" else Meta()))
        return children

    def keep(self, tag: str, meta: Meta | None) -> None:
        """Count one more wrapper of this name, and keep its metadata if it has any."""
        self._counts[tag] = self._counts.get(tag, 0) + 1
        if meta is not None:
            self._parts.append((wrapper_key(tag, self._counts[tag]), meta))

    def one_in(self, wrapper: Element, *known: str) -> Element:
        """Return the only child of a wrapper."""
        return only(self.inside(wrapper, *known), wrapper)

    def take(self, children: list[Element], *names: str) -> dict[str, Element]:
        """Return the children by name, and refuse a name that is repeated or is not in `names`.

        "" among the names admits one child of any other name, which is returned under "".
        """
        found: dict[str, Element] = {}
        for child in children:
            name = tag if (tag := tag_of(child)) in names else ""
            if name in found or name not in names:
                raise unexpected(child, [name for name in names if name])
            found[name] = child
        return found

    def need(self, found: dict[str, Element], name: str, what: str = "") -> Element:
        """Return the child `name` from the result of `take`, or raise that `what` is missing."""
        if name not in found:
            message = f"<{tag_of(self.element)}> has no {what or f'<{name}>'}"
            raise ConversionError("bad-structure", message, self.line)
        return found[name]

    def extras(self) -> Extras:
        """Return the value's `meta` and `line` arguments. Call this after reading its wrappers."""
        meta = meta_of(self.element, self._known, self._foreign)
        if self._parts:
            meta = replace(meta or NO_META, parts=tuple(self._parts))
        return {"meta": meta, "line": self.line}


def tag_of(node: Element) -> str:
    """Return the name of an MPFO element, "include" for an XInclude and "math" for MathML's root.

    A comment, or an element of any other namespace, gives "".
    """
    return _USUAL_NAMES.get(node.tag) or name_of(node)


def meta_of(
    element: Element, known: tuple[str, ...], foreign: list[tuple[int, str]]
) -> Meta | None:
    """Return a `Meta` of `foreign` and the attributes that are not `known`, or None if neither."""
    # Most elements have the known attributes, and at most an id after them.
    keys = tuple(element.keys())
    if not foreign and keys == (*known, "Id"):
        return Meta(element.get("Id"))
    if not foreign and (keys == known or all(key in known for key in keys)):
        return None
    identity, label, description, tex = map(element.get, ATTRIBUTES)
    others = xml.other_attributes(element, (*known, *ATTRIBUTES))
    return Meta(identity, label, description, tex, others, tuple(foreign))


def only(children: list[Element], parent: Element) -> Element:
    """Return the one element in `children`, and raise an error about `parent` otherwise."""
    if len(children) != 1:
        message = f"<{xml.split(parent.tag)[1]}> holds {len(children)} elements where it needs one"
        raise ConversionError("bad-structure", message, xml.line_of(parent))
    return children[0]


def unexpected(element: Element, valid: Collection[str] = ()) -> ConversionError:
    """Return the error for a misplaced element, suggesting the nearest of the `valid` names."""
    name, parent = xml.split(element.tag)[1], element.getparent()
    where = "here" if parent is None else f"in <{xml.split(parent.tag)[1]}>"
    remedy = "" if name in valid else suggestion(name, valid)
    message = f"<{name}> is not allowed {where}"
    return ConversionError("bad-structure", message, xml.line_of(element), remedy)


def read_count(element: Element, attribute: str) -> int:
    """Read an attribute that must be a positive integer, such as a size or an index."""
    text = xml.required(element, attribute).removeprefix("+")
    if not (text.isascii() and text.isdigit() and len(text) <= _MOST_COUNT_DIGITS and int(text)):
        message = f"{attribute} is '{text[:30]}' where a positive integer is needed"
        raise ConversionError("bad-number", message, xml.line_of(element), "count from 1")
    return int(text)


def has_bound_type(bound: Element, wanted: str, other: str) -> bool:
    """Return whether a bound's type is `wanted`. Any type but that and the `other` is refused."""
    found = xml.required(bound, "BoundType")
    if found not in (wanted, other):
        message, remedy = f"BoundType is '{found}'", f"write '{wanted}' or '{other}'"
        raise ConversionError("bad-structure", message, xml.line_of(bound), remedy)
    return found == wanted
