"""The rules for variables, their interfaces and their connections (1.0's section 3.4)."""

from collections.abc import Mapping

from mpfoconv.formats.cellml.check import rules
from mpfoconv.formats.cellml.check.findings import REAL, Findings
from mpfoconv.formats.cellml.check.units import A_UNIT, Visible
from mpfoconv.model.names import IDENTIFIER
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

Variables = Mapping[str, Element]
# (component, variable)
VariableRef = tuple[str, str]

_INTERFACES = ("public_interface", "private_interface")


def receives(variable: Element) -> bool:
    return any(variable.get(interface) == "in" for interface in _INTERFACES)


def a_variable_of(component: Element) -> str:
    return f"a variable of '{component.get('name', '')}'"


def check_variables(component: Element, units: Visible, findings: Findings) -> Variables:
    """Check a component's variables, and give them by name."""
    elements = findings.children(component, "variable")
    variables = findings.by_name(elements, rules.VARIABLE_UNIQUE, "variable")
    # In 2.0 the grammar reports every start that is neither a number nor a whole identifier.
    is_name = IDENTIFIER.fullmatch if findings.is_version_2 else IDENTIFIER.search
    for element in elements:
        unit, start = element.get("units"), element.get("initial_value", "")
        findings.resolves("undefined-unit", element, rules.VARIABLE_UNITS, unit, units, A_UNIT)
        if not findings.is_version_2:
            _check_directions(element, findings)
        if findings.has_imports and not REAL.fullmatch(start) and is_name(start):
            what = f"a real number or {a_variable_of(component)}"
            findings.resolves(
                "undefined-name", element, rules.INITIAL_VALUE, start, variables, what
            )
    return variables


def _check_directions(variable: Element, findings: Findings) -> None:
    name = variable.get("name", "")
    if all(variable.get(interface) == "in" for interface in _INTERFACES):
        message = f"both interfaces of '{name}' are \"in\""
        findings.error("bad-interface", variable, "3.4.3.6", message, "keep one of the two")
    if variable.get("initial_value") is not None and receives(variable):
        message = f"'{name}' has an initial_value although it receives its value"
        findings.error("bad-interface", variable, "3.4.3.8", message, "set it at its source")


class Connections:
    """`components` has each component's variables, or None if they are in an imported file.

    `mappings` collects each <map_variables> that joins two variables, with those two.
    """

    def __init__(
        self,
        components: Mapping[str, Variables | None],
        parents: Mapping[str, str],
        findings: Findings,
    ) -> None:
        self.mappings: list[tuple[Element, VariableRef, VariableRef]] = []
        self._components = components
        self._parents = parents
        self._findings = findings
        self._joined: dict[frozenset[str], int] = {}
        self._sources: dict[VariableRef, VariableRef] = {}

    def check(self, connection: Element) -> None:
        findings = self._findings
        ends = (
            [connection]
            if findings.is_version_2
            else findings.children(connection, "map_components")
        )
        for extra in ends[1:]:
            message = "<connection> has more than one <map_components>"
            findings.error("bad-structure", extra, "3.4.4.1", message, "keep one of them")
        names = self._ends(ends[0]) if ends else None
        if names is None:
            return
        seen = set()
        for pair in findings.children(connection, "map_variables"):
            first, second = (self._place(pair, side, names[side - 1]) for side in (1, 2))
            if first is None or second is None or names[0] == names[1]:
                continue
            if (first, second) in seen:
                message = f"'{first[1]}' is mapped to '{second[1]}' twice"
                findings.error("bad-connection", pair, rules.MAPPING_UNIQUE, message)
            else:
                seen.add((first, second))
                self.mappings.append((pair, first, second))
                self._interfaces(pair, first, second)

    def _ends(self, ends: Element) -> tuple[str, str] | None:
        findings = self._findings
        first, second = ends.get("component_1"), ends.get("component_2")
        for name, rule in ((first, rules.COMPONENT_1), (second, rules.COMPONENT_2)):
            findings.resolves(
                "dangling-reference", ends, rule, name, self._components, "a component"
            )
        if first is None or second is None:
            return None
        key = frozenset((first, second))
        if first == second:
            findings.error(
                "bad-connection", ends, rules.SELF_CONNECTION, f"'{first}' is connected to itself"
            )
        elif key in self._joined:
            message = f"'{first}' and '{second}' are already connected on line {self._joined[key]}"
            findings.error(
                "bad-connection",
                ends,
                rules.CONNECTION_UNIQUE,
                message,
                "merge the two connections",
            )
        self._joined.setdefault(key, xml.line_of(ends))
        return first, second

    def _place(self, pair: Element, side: int, component: str) -> VariableRef | None:
        name, variables = pair.get(f"variable_{side}"), self._components.get(component)
        if name is None or component not in self._components:
            return None
        rule = rules.VARIABLE_1 if side == 1 else rules.VARIABLE_2
        what = f"a variable of '{component}'"
        known = variables is None or self._findings.resolves(
            "dangling-reference", pair, rule, name, variables, what
        )
        return (component, name) if known else None

    def _facing(self, place: VariableRef, other: VariableRef) -> tuple[str, str | None]:
        """The interface that `place` turns to `other`, and its value if that is known."""
        interface = _INTERFACES[self._parents.get(other[0]) == place[0]]
        variables = self._components[place[0]]
        return interface, None if variables is None else variables[place[1]].get(interface, "none")

    def _interfaces(self, pair: Element, first: VariableRef, second: VariableRef) -> None:
        error = self._findings.error
        a, b = ".".join(first), ".".join(second)
        above = self._parents.get(first[0]), self._parents.get(second[0])
        if above[0] != above[1] and above[0] != second[0] and above[1] != first[0]:
            message = f"'{a}' cannot reach '{b}', since encapsulation hides one from the other"
            remedy = "pass the value through each parent in between"
            error("bad-interface", pair, rules.INTERFACES, message, remedy)
        elif self._findings.is_version_2:
            self._available(pair, first, second)
            self._available(pair, second, first)
        else:
            self._directed(pair, first, second)

    def _available(self, pair: Element, place: VariableRef, other: VariableRef) -> None:
        """In 2.0 an interface has no direction, so `place` only needs one that faces `other`."""
        variables = self._components[place[0]]
        if variables is None:
            return
        needed = "private" if self._parents.get(other[0]) == place[0] else "public"
        given = variables[place[1]].get("interface", "none")
        if needed not in given.split("_and_"):
            message = f"'{'.'.join(place)}' has no {needed} interface to reach '{'.'.join(other)}'"
            wanted = "public_and_private" if given in ("public", "private") else needed
            remedy = f'give it interface="{wanted}"'
            self._findings.error("bad-interface", pair, rules.INTERFACES, message, remedy)

    def _directed(self, pair: Element, first: VariableRef, second: VariableRef) -> None:
        error = self._findings.error
        a, b = ".".join(first), ".".join(second)
        (here, mine), (there, theirs) = self._facing(first, second), self._facing(second, first)
        if mine is None or theirs is None:
            return
        if {mine, theirs} != {"in", "out"}:
            message = f"'{a}' has {here}=\"{mine}\" and '{b}' has {there}=\"{theirs}\""
            error("bad-interface", pair, "3.4.6.4", message, 'make one "in" and the other "out"')
            return
        receiver, source = (first, second) if mine == "in" else (second, first)
        if (earlier := self._sources.setdefault(receiver, source)) != source:
            message = "'{}' receives its value from both '{}' and '{}'".format(
                *map(".".join, (receiver, earlier, source))
            )
            error("bad-interface", pair, "3.4.6.4", message, "keep one of the two")
