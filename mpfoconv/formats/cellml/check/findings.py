"""What the checks of one CellML 1.x file share."""

import re
from collections.abc import Collection, Hashable, Iterator, Mapping
from typing import TypeVar

from mpfoconv.diagnostics import Log, suggestion
from mpfoconv.formats.cellml.namespaces import V1_1
from mpfoconv.model.number import UNSIGNED
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

K = TypeVar("K", bound=Hashable)

REAL = re.compile(rf"\s*[-+]?{UNSIGNED}\s*")
INTEGER = re.compile(r"[-+]?[0-9]+")

# Looking for a near spelling takes time in the number of names, so only the first slips get it.
_MOST_SUGGESTIONS = 100


class Findings:
    """Logs breaches by their rule, and remembers the `faulty` elements."""

    def __init__(self, root: Element, namespace: str, log: Log) -> None:
        self.root = root
        self.namespace = namespace
        self.has_imports = namespace == V1_1
        self.faulty: list[Element] = []
        self._log = log

    def tag(self, name: str) -> str:
        return f"{{{self.namespace}}}{name}" if self.namespace else name

    def children(self, element: Element, name: str) -> list[Element]:
        return list(element.iterchildren(self.tag(name)))

    def declared(self, element: Element, name: str) -> list[Element]:
        """The children called `name`, with those that the element's imports declare."""
        tag, found = self.tag(name), []
        for child in element:
            if child.tag == tag:
                found.append(child)
            elif self.has_imports and child.tag == self.tag("import"):
                found += child.iterchildren(tag)
        return found

    def _cite(self, rules: str) -> str:
        version = "CellML 1.1, from 1.0" if self.has_imports else "CellML 1.0"
        return f"{version} {' and '.join(f'rule {rule}' for rule in rules.split())}"

    def error(
        self, code: str, element: Element, rules: str, message: str, remedy: str = ""
    ) -> None:
        """`rules` are the numbers of one or more rules, with spaces between them."""
        self.faulty.append(element)
        line = xml.line_of(element)
        self._log.add(code, message, line, remedy, rule=self._cite(rules), severity="error")

    def warn(self, code: str, element: Element, rules: str, message: str, remedy: str = "") -> None:
        line = xml.line_of(element)
        self._log.add(code, message, line, remedy, rule=self._cite(rules), severity="warning")

    def resolves(
        self,
        code: str,
        element: Element,
        rules: str,
        name: str | None,
        known: Collection[str],
        what: str,
    ) -> bool:
        """Whether `name` is `known`. If it is given but is not `what` it has to be, say so."""
        if name is None or name in known:
            return name is not None
        remedy = suggestion(name, known) if len(self.faulty) < _MOST_SUGGESTIONS else ""
        if f"'{name.lower()}'" in remedy.lower():
            rules += " 2.5.1"
        remedy = remedy or "define it or correct its spelling"
        self.error(code, element, rules, f"'{name}' is not {what}", remedy)
        return False

    def by_name(self, elements: list[Element], rules: str, what: str) -> dict[str, Element]:
        """The elements by their names, which have to differ."""
        found: dict[str, Element] = {}
        for element in elements:
            name = element.get("name")
            if name is not None and (first := found.setdefault(name, element)) is not element:
                message = f"the {what} '{name}' is already defined on line {xml.line_of(first)}"
                self.error("duplicate-name", element, rules, message)
        return found


def cycles(edges: Mapping[K, list[tuple[K, Element]]]) -> Iterator[tuple[list[K], Element]]:
    """Each cycle of a graph, with the element of the edge that closes it."""
    done: set[K] = set()
    for start in edges:
        path = {} if start in done else {start: iter(edges[start])}
        while path:
            node = next(reversed(path))
            for target, element in path[node]:
                if target in path:
                    names = list(path)
                    yield [*names[names.index(target) :], target], element
                elif target not in done:
                    path[target] = iter(edges.get(target, ()))
                    break
            else:
                done.add(path.popitem()[0])
