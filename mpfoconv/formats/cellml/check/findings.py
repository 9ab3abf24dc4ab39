"""Collects what the checks of one CellML file find, and helps them look through its XML.

A breach is a violation of a numbered rule of the specification.
"""

import re
from collections.abc import Collection, Hashable, Iterator, Mapping
from typing import TypeVar

from mpfoconv.diagnostics import Log, suggestion
from mpfoconv.formats.cellml.check.rules import CASE, SpecRule
from mpfoconv.formats.cellml.namespaces import V1_1, V2_0
from mpfoconv.model.number import UNSIGNED
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

K = TypeVar("K", bound=Hashable)

REAL = re.compile(rf"\s*[-+]?{UNSIGNED}\s*")
INTEGER = re.compile(r"[-+]?[0-9]+")
SPACE = " \t\r\n"

# What a message calls each specification, and a numbered part of it.
_CITATIONS = {V1_1: ("CellML 1.1, from 1.0", "rule"), V2_0: ("CellML 2.0", "section")}

# Finding a similar name means comparing all names, so only the first errors get a suggestion.
_MOST_SUGGESTIONS = 100


class Findings:
    """Logs each breach with the rule that it breaks, and remembers the `faulty` elements."""

    def __init__(self, root: Element, namespace: str, log: Log) -> None:
        self.root = root
        self.namespace = namespace
        self.has_imports = namespace in (V1_1, V2_0)
        self.is_version_2 = namespace == V2_0
        self.faulty: list[Element] = []
        self._log = log

    def tag(self, name: str) -> str:
        """The full tag of the CellML element `name` in this file's namespace."""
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

    def numbers(self, rules: str | SpecRule, element: Element) -> str:
        """The numbers that this file's version gives to `rules`."""
        if isinstance(rules, str):
            return rules
        if not self.is_version_2:
            return rules.version_1
        is_imported = getattr(element.getparent(), "tag", "") == self.tag("import")
        return rules.imported if is_imported and rules.imported else rules.version_2

    def _cite(self, rules: str | SpecRule, element: Element) -> str:
        """Spell out the rules for a message, as in "CellML 1.0 rule 4.4.2 and rule 4.4.4"."""
        version, word = _CITATIONS.get(self.namespace, ("CellML 1.0", "rule"))
        numbers = self.numbers(rules, element).split()
        return f"{version} {' and '.join(f'{word} {number}' for number in numbers)}"

    def error(
        self, code: str, element: Element, rules: str | SpecRule, message: str, remedy: str = ""
    ) -> None:
        """Report a breach. `rules` is a shared rule, or rule numbers separated by spaces."""
        self.faulty.append(element)
        cited = self._cite(rules, element)
        self._log.add(code, message, xml.line_of(element), remedy, rule=cited, severity="error")

    def warn(
        self, code: str, element: Element, rules: str | SpecRule, message: str, remedy: str = ""
    ) -> None:
        cited = self._cite(rules, element)
        self._log.add(code, message, xml.line_of(element), remedy, rule=cited, severity="warning")

    def check_name(
        self,
        code: str,
        element: Element,
        rules: str | SpecRule,
        name: str | None,
        known: Collection[str],
        what: str,
    ) -> bool:
        """Report "'`name`' is not `what`" unless the name is `known`, and say whether it is.

        A name of None gives False without a report, since the grammar check reports missing
        attributes.
        """
        if name is None or name in known:
            return name is not None
        remedy = suggestion(name, known) if len(self.faulty) < _MOST_SUGGESTIONS else ""
        # A name that differs only in case also breaks the rule that names are case-sensitive.
        if f"'{name.lower()}'" in remedy.lower():
            rules = f"{self.numbers(rules, element)} {self.numbers(CASE, element)}"
        remedy = remedy or "define it or correct its spelling"
        self.error(code, element, rules, f"'{name}' is not {what}", remedy)
        return False

    def check_component(
        self, element: Element, rules: str | SpecRule, name: str | None, known: Collection[str]
    ) -> None:
        self.check_name("dangling-reference", element, rules, name, known, "a component")

    def by_name(
        self, elements: list[Element], rules: str | SpecRule, what: str
    ) -> dict[str, Element]:
        """Index elements by name, and report each name that is used again."""
        found: dict[str, Element] = {}
        for element in elements:
            name = element.get("name")
            if name is not None and (first := found.setdefault(name, element)) is not element:
                message = f"the {what} '{name}' is already defined on line {xml.line_of(first)}"
                self.error("duplicate-name", element, rules, message)
        return found


def cycles(edges: Mapping[K, list[tuple[K, Element]]]) -> Iterator[tuple[list[K], Element]]:
    """Each cycle of a graph, with the element of the edge that closes it.

    A cycle is given as [a, b, a]. The search is depth-first: `path` has the nodes from the start to
    the current one, each with the edges that it has yet to follow.
    """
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
