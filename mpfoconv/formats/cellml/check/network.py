"""Checks variables, their interfaces and their connections (section 3.4 of CellML 1.0).

A mapping is one <map_variables>, and a `VariableRef` is (component, variable). `parents` maps each
encapsulated component to its parent. A variable faces its component's children with its private
interface, and the parent and siblings with its public one.
"""

from collections.abc import Iterator, Mapping

from mpfoconv.formats.cellml.check import rules
from mpfoconv.formats.cellml.check.findings import REAL, Findings
from mpfoconv.formats.cellml.check.rules import SpecRule
from mpfoconv.formats.cellml.check.units import A_UNIT, VisibleUnits
from mpfoconv.model.names import IDENTIFIER
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.system.connections import VariableRef

Variables = Mapping[str, Element]
# A <map_variables> element, with the two variables that it joins.
VariableMapping = tuple[Element, VariableRef, VariableRef]

_INTERFACES = ("public_interface", "private_interface")


def is_receiver(variable: Element) -> bool:
    """Whether a variable gets its value through a connection."""
    return any(variable.get(interface) == "in" for interface in _INTERFACES)


def variable_phrase(component: Element) -> str:
    """The words by which a message says what a name in this component has to be."""
    return f"a variable of '{component.get('name', '')}'"


def check_variables(component: Element, units: VisibleUnits, findings: Findings) -> Variables:
    """Check a component's variables, and give them by name.

    Since 1.1, an initial value may be the name of another variable, which has to exist.
    """
    elements = findings.children(component, "variable")
    variables = findings.by_name(elements, rules.VARIABLE_UNIQUE, "variable")
    # In 2.0 the grammar reports every start that is neither a number nor a whole identifier.
    is_name = IDENTIFIER.fullmatch if findings.is_version_2 else IDENTIFIER.search
    for element in elements:
        unit, start = element.get("units"), element.get("initial_value", "")
        findings.check_name("undefined-unit", element, rules.VARIABLE_UNITS, unit, units, A_UNIT)
        if not findings.is_version_2:
            _check_directions(element, findings)
        if findings.has_imports and not REAL.fullmatch(start) and is_name(start):
            rule, what = rules.INITIAL_VALUE, f"a real number or {variable_phrase(component)}"
            findings.check_name("undefined-name", element, rule, start, variables, what)
    return variables


def _check_directions(variable: Element, findings: Findings) -> None:
    """Report a variable of 1.x that would get its value from two places."""
    name = variable.get("name", "")
    if all(variable.get(interface) == "in" for interface in _INTERFACES):
        message = f"both interfaces of '{name}' are \"in\""
        findings.error("bad-interface", variable, "3.4.3.6", message, "keep one of the two")
    if variable.get("initial_value") is not None and is_receiver(variable):
        message = f"'{name}' has an initial_value although it receives its value"
        findings.error("bad-interface", variable, "3.4.3.8", message, "set it at its source")


class ConnectionChecker:
    """Checks the connections of one model.

    `components` has each component's variables, or None if they are in an imported file.
    """

    def __init__(
        self,
        components: Mapping[str, Variables | None],
        parents: Mapping[str, str],
        findings: Findings,
    ) -> None:
        self._components = components
        self._parents = parents
        self._findings = findings
        self._line_of: dict[frozenset[str], int] = {}
        self._sources: dict[VariableRef, VariableRef] = {}

    def check(self) -> list[VariableMapping]:
        """Check every connection, and give the mappings that join two known variables."""
        connections = self._findings.children(self._findings.root, "connection")
        return [mapping for element in connections for mapping in self._check_connection(element)]

    def _check_connection(self, element: Element) -> Iterator[VariableMapping]:
        """Check a connection, and give each of its distinct mappings between known variables."""
        findings = self._findings
        ends = [element] if findings.is_version_2 else findings.children(element, "map_components")
        for extra in ends[1:]:
            message = "<connection> has more than one <map_components>"
            findings.error("bad-structure", extra, "3.4.4.1", message, "keep one of them")
        names = self._check_ends(ends[0]) if ends else None
        if names is None:
            return
        seen = set()
        for pair in findings.children(element, "map_variables"):
            first = self._look_up(pair, "variable_1", rules.VARIABLE_1, names[0])
            second = self._look_up(pair, "variable_2", rules.VARIABLE_2, names[1])
            if first is None or second is None or names[0] == names[1]:
                continue
            if (first, second) in seen:
                message = f"'{first[1]}' is mapped to '{second[1]}' twice"
                findings.error("bad-connection", pair, rules.MAPPING_UNIQUE, message)
            else:
                seen.add((first, second))
                self._check_interfaces(pair, first, second)
                yield pair, first, second

    def _check_ends(self, ends: Element) -> tuple[str, str] | None:
        """Check the two components that a connection names, and give them if both are named."""
        findings = self._findings
        first, second = ends.get("component_1"), ends.get("component_2")
        findings.check_component(ends, rules.COMPONENT_1, first, self._components)
        findings.check_component(ends, rules.COMPONENT_2, second, self._components)
        if first is None or second is None:
            return None
        key = frozenset((first, second))
        if first == second:
            message = f"'{first}' is connected to itself"
            findings.error("bad-connection", ends, rules.SELF_CONNECTION, message)
        elif key in self._line_of:
            message = f"'{first}' and '{second}' are already connected on line {self._line_of[key]}"
            remedy = "merge the two connections"
            findings.error("bad-connection", ends, rules.CONNECTION_UNIQUE, message, remedy)
        self._line_of.setdefault(key, xml.line_of(ends))
        return first, second

    def _look_up(
        self, pair: Element, key: str, rule: SpecRule, component: str
    ) -> VariableRef | None:
        """The variable that the attribute `key` of a mapping names, unless it does not exist.

        A variable of an imported component whose file was not read is taken on trust.
        """
        name, variables = pair.get(key), self._components.get(component)
        if name is None or component not in self._components:
            return None
        what = f"a variable of '{component}'"
        known = variables is None or self._findings.check_name(
            "dangling-reference", pair, rule, name, variables, what
        )
        return (component, name) if known else None

    def _side(self, ref: VariableRef, other: VariableRef) -> str:
        """Which interface of `ref` faces `other`."""
        return "private" if self._parents.get(other[0]) == ref[0] else "public"

    def _interface(self, ref: VariableRef, attribute: str) -> str | None:
        """The value of an interface attribute, or None if the variable is in an imported file."""
        variables = self._components[ref[0]]
        return None if variables is None else variables[ref[1]].get(attribute, "none")

    def _check_interfaces(self, pair: Element, first: VariableRef, second: VariableRef) -> None:
        """Check that a mapping joins siblings or a parent and child, through fitting interfaces."""
        parent_1, parent_2 = self._parents.get(first[0]), self._parents.get(second[0])
        if parent_1 != parent_2 and parent_1 != second[0] and parent_2 != first[0]:
            a, b = ".".join(first), ".".join(second)
            message = f"'{a}' cannot reach '{b}', since encapsulation hides one from the other"
            remedy = "pass the value through each parent in between"
            self._findings.error("bad-interface", pair, rules.INTERFACES, message, remedy)
        elif self._findings.is_version_2:
            self._check_available(pair, first, second)
            self._check_available(pair, second, first)
        else:
            self._check_in_and_out(pair, first, second)

    def _check_available(self, pair: Element, ref: VariableRef, other: VariableRef) -> None:
        """In 2.0 an interface has no direction, so `ref` only needs one that faces `other`."""
        needed, given = self._side(ref, other), self._interface(ref, "interface")
        if given is not None and needed not in given.split("_and_"):
            message = f"'{'.'.join(ref)}' has no {needed} interface to reach '{'.'.join(other)}'"
            wanted = "public_and_private" if given in ("public", "private") else needed
            remedy = f'give it interface="{wanted}"'
            self._findings.error("bad-interface", pair, rules.INTERFACES, message, remedy)

    def _check_in_and_out(self, pair: Element, first: VariableRef, second: VariableRef) -> None:
        """In 1.x a mapping runs from an "out" to an "in", and each variable has one source."""
        error = self._findings.error
        here = f"{self._side(first, second)}_interface"
        there = f"{self._side(second, first)}_interface"
        mine, theirs = self._interface(first, here), self._interface(second, there)
        if mine is None or theirs is None:
            return
        if {mine, theirs} != {"in", "out"}:
            a, b = ".".join(first), ".".join(second)
            message = f"'{a}' has {here}=\"{mine}\" and '{b}' has {there}=\"{theirs}\""
            error("bad-interface", pair, "3.4.6.4", message, 'make one "in" and the other "out"')
            return
        receiver, source = (first, second) if mine == "in" else (second, first)
        if (earlier := self._sources.setdefault(receiver, source)) != source:
            a, b, c = map(".".join, (receiver, earlier, source))
            message = f"'{a}' receives its value from both '{b}' and '{c}'"
            error("bad-interface", pair, "3.4.6.4", message, "keep one of the two")
