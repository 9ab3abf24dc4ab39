"""Reads just enough of RDF/XML to look things up in a model's metadata.

A triple says that a subject has a property whose value is an object. Subjects and objects are
nodes, named by strings such as "#model". One without a name is blank, and gets one like "_:0". A
literal text is stored as a blank node too. A container is a node that stands for a list.
"""

from itertools import count

from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

# A literal's text is stored under the property _TEXT, and a container's members under _MEMBER.
_TEXT, _MEMBER = "", "li"


def local_name(element: Element) -> str:
    return xml.split(element.tag)[1]


def collapsed_text(element: Element) -> str:
    """An element's text, with its white space collapsed."""
    return " ".join("".join(map(str, element.itertext("{*}*"))).split())


class Graph:
    """RDF triples, keyed by local name because published files garble their namespaces."""

    def __init__(self) -> None:
        self._nodes: dict[str, dict[str, list[str]]] = {}
        self._blanks = (f"_:{number}" for number in count())

    def add(self, root: Element) -> None:
        """Add the triples of an `rdf:RDF` element."""
        for element in root.iterchildren("{*}*"):
            self._add_node(element)

    def _add_node(self, element: Element) -> str:
        """Add a node element, and return its subject.

        The attribute that names the node is removed; each remaining one is a property.
        """
        attributes = _attributes(element)
        subject = attributes.pop("about", attributes.pop("nodeID", None))
        if subject is None:
            subject = f"#{attributes.pop('ID')}" if "ID" in attributes else next(self._blanks)
        for name, text in attributes.items():
            self._add_triple(subject, name, self._add_literal(text))
        return self._add_properties(subject, element)

    def _add_properties(self, subject: str, element: Element) -> str:
        """Add each child of `element` as a property of `subject`, and return `subject`.

        Padding with zeros makes the numbers sort by value, 2 before 10.
        """
        children = list(element.iterchildren("{*}*"))
        # A container's members may be numbered rdf:_1, rdf:_2 and so on, in any order.
        numbered = {c: local_name(c)[1:] for c in children if local_name(c).startswith("_")}
        for child in sorted(children, key=lambda c: numbered.get(c, "").zfill(9)):
            name = _MEMBER if child in numbered else local_name(child)
            self._add_triple(subject, name, self._add_object(child))
        return subject

    def _add_object(self, element: Element) -> str:
        """Add the value of a property element, and return its node.

        The value is a reference to a node, a text, a blank node whose properties are the element's
        children, or a nested node element.
        """
        attributes = _attributes(element)
        if target := attributes.get("resource") or attributes.get("nodeID"):
            return target
        inner = next(element.iterchildren("{*}*"), None)
        if inner is None or attributes.get("parseType") == "Literal":
            return self._add_literal(collapsed_text(element))
        if attributes.get("parseType") == "Resource":
            return self._add_properties(next(self._blanks), element)
        return self._add_node(inner)

    def _add_literal(self, text: str) -> str:
        node = next(self._blanks)
        self._add_triple(node, _TEXT, text)
        return node

    def _add_triple(self, subject: str, name: str, target: str) -> None:
        self._nodes.setdefault(subject, {}).setdefault(name, []).append(target)

    def subjects_with(self, name: str) -> list[str]:
        """The subjects that have the property `name`."""
        return [subject for subject, properties in self._nodes.items() if name in properties]

    def objects(self, subject: str, *path: str) -> list[str]:
        """The nodes that the properties in `path` lead to, with containers replaced by members."""
        found = [subject]
        for name in path:
            targets = dict.fromkeys(t for node in found for t in self._direct(node, name))
            found = list(dict.fromkeys(m for target in targets for m in self._members(target)))
        return found

    def _direct(self, subject: str, name: str) -> list[str]:
        return self._nodes.get(subject, {}).get(name, [])

    def _members(self, node: str) -> list[str]:
        """The members of a container, or the node itself if it has none."""
        return self._direct(node, _MEMBER) or [node]

    def text(self, subject: str, *path: str) -> str:
        """The first text at the end of `path`, which may be behind an `rdf:value`."""
        for node in self.objects(subject, *path):
            for holder in (node, *self.objects(node, "value")):
                if text := "".join(self._direct(holder, _TEXT)):
                    return text
        return ""


def _attributes(element: Element) -> dict[str, str]:
    return {xml.split(name)[1]: value for name, value in element.items()}
