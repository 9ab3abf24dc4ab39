"""Just enough of RDF/XML to look things up, by local name, in a model's metadata."""

from collections.abc import Iterator
from itertools import count

from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

# The property under which a literal keeps its text, and that of a container's members.
_TEXT, _MEMBER = "", "li"


def local_name(element: Element) -> str:
    return xml.split(element.tag)[1]


def words_of(element: Element) -> str:
    return " ".join("".join(map(str, element.itertext("{*}*"))).split())


class Graph:
    """Published files garble their namespaces, so only local names count."""

    def __init__(self) -> None:
        self._nodes: dict[str, dict[str, list[str]]] = {}
        self._blanks = (f"_:{number}" for number in count())

    def add(self, root: Element) -> None:
        for element in root.iterchildren("{*}*"):
            self._node(element)

    def _node(self, element: Element) -> str:
        attributes = _attributes(element)
        subject = attributes.pop("about", attributes.pop("nodeID", None))
        if subject is None:
            subject = f"#{attributes.pop('ID')}" if "ID" in attributes else next(self._blanks)
        for name, text in attributes.items():
            self._link(subject, name, self._literal(text))
        return self._properties(subject, element)

    def _properties(self, subject: str, element: Element) -> str:
        children = list(element.iterchildren("{*}*"))
        numbered = {
            child: local_name(child)[1:] for child in children if local_name(child)[0] == "_"
        }
        for child in sorted(children, key=lambda c: numbered.get(c, "").zfill(9)):
            name = _MEMBER if child in numbered else local_name(child)
            self._link(subject, name, self._object(child))
        return subject

    def _object(self, element: Element) -> str:
        attributes = _attributes(element)
        if target := attributes.get("resource") or attributes.get("nodeID"):
            return target
        inner = next(element.iterchildren("{*}*"), None)
        if inner is None or attributes.get("parseType") == "Literal":
            return self._literal(words_of(element))
        if attributes.get("parseType") == "Resource":
            return self._properties(next(self._blanks), element)
        return self._node(inner)

    def _literal(self, text: str) -> str:
        node = next(self._blanks)
        self._link(node, _TEXT, text)
        return node

    def _link(self, subject: str, name: str, target: str) -> None:
        self._nodes.setdefault(subject, {}).setdefault(name, []).append(target)

    def having(self, name: str) -> list[str]:
        return [subject for subject, properties in self._nodes.items() if name in properties]

    def objects(self, subject: str, *path: str) -> list[str]:
        """What the properties in `path` lead to, with a container's members in its place."""
        found = [subject]
        for name in path:
            targets = dict.fromkeys(t for node in found for t in self._direct(node, name))
            found = list(dict.fromkeys(m for target in targets for m in self._members(target)))
        return found

    def _direct(self, subject: str, name: str) -> list[str]:
        return self._nodes.get(subject, {}).get(name, [])

    def _members(self, node: str) -> Iterator[str]:
        yield from self._direct(node, _MEMBER) or [node]

    def text(self, subject: str, *path: str) -> str:
        """The first text at the end of `path`, which may be behind an `rdf:value`."""
        for node in self.objects(subject, *path):
            for holder in (node, *self.objects(node, "value")):
                if text := "".join(self._direct(holder, _TEXT)):
                    return text
        return ""


def _attributes(element: Element) -> dict[str, str]:
    return {xml.split(name)[1]: value for name, value in element.items()}
