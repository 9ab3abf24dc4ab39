"""Checks the references, resets and connections of one CellML 2.0 model.

A reduction is a unit as the exponents of its base units. Connected variables are equivalent. A
component's summary says which of its variables are equivalent and which have resets. A
`VariableRef` is (component, variable). Strings such as "3.10.5" are sections of the specification.
"""

from collections.abc import Mapping

from mpfoconv.formats.cellml.check.equivalence import (
    ComponentSummary,
    Equivalences,
    Reduction,
    Reset,
    are_equivalent,
    format_reduction,
    reductions,
)
from mpfoconv.formats.cellml.check.findings import INTEGER, Findings
from mpfoconv.formats.cellml.check.maths_v2 import MathCheckerV2
from mpfoconv.formats.cellml.check.network import (
    ConnectionChecker,
    VariableMapping,
    Variables,
    check_variables,
    variable_phrase,
)
from mpfoconv.formats.cellml.check.rules import COMPONENT_UNIQUE
from mpfoconv.formats.cellml.check.units import STANDARD_2_0, check_units
from mpfoconv.formats.cellml.hierarchy import children_of, with_descendants
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.system.connections import VariableRef

_REF_RULES = {"units": "2.3.2.2", "component": "2.4.2.2"}


class CheckedModel:
    """Checks one file, and keeps what the files that import it need to know.

    `imports` has the model of each <import> whose file could be read.
    """

    def __init__(self, findings: Findings, imports: Mapping[Element, "CheckedModel"]) -> None:
        self.findings = findings
        root = findings.root
        self._visible = check_units(root, STANDARD_2_0, findings)
        self._own_units = {name: None for name in self._visible if name not in STANDARD_2_0}
        components = findings.declared(root, "component")
        self._declared = findings.by_name(components, COMPONENT_UNIQUE, "component")
        self._variables: dict[str, Variables | None] = dict.fromkeys(self._declared)
        self._summaries: dict[str, ComponentSummary] = {}
        self._exported: dict[str, ComponentSummary] = {}
        # The reductions of the units of each component's variables, by the units' names.
        self._reductions_in: dict[str, Mapping[str, Reduction]] = {}
        self._units = reductions(findings, self._take_imports(imports))
        for component in findings.children(root, "component"):
            self._check_component(component)
        parents = self._check_encapsulation()
        self._children = children_of(parents)
        self._links: dict[str, list[tuple[VariableRef, VariableRef]]] = {}
        self._check_mappings(ConnectionChecker(self._variables, parents, findings).check())

    def _take_imports(self, imports: Mapping[Element, "CheckedModel"]) -> dict[str, Reduction]:
        """Take in the imported components, and give the imported units.

        A component is skipped if its original is missing, or if an earlier one has its name.
        """
        units = {}
        for element, model in imports.items():
            for child in self.findings.children(element, "units"):
                if (original := self._original_name(child, model)) in model._units:
                    units[child.get("name", "")] = model._units[original]
            for child in self.findings.children(element, "component"):
                name, original = child.get("name", ""), self._original_name(child, model)
                if original in model._reductions_in and self._declared.get(name) is child:
                    self._variables[name] = model._variables[original]
                    self._reductions_in[name] = model._reductions_in[original]
                    links, resets = model._summarise(original)
                    resets = [reset._replace(element=child) for reset in resets]
                    self._summaries[name] = ComponentSummary(links, resets)
        return units

    def _original_name(self, child: Element, model: "CheckedModel") -> str:
        """The name in `model` that a child of an import refers to, or "" if there is none."""
        kind = xml.split(child.tag)[1]
        name = child.get(f"{kind}_ref")
        known = model._own_units if kind == "units" else model._declared
        what, rule = f"among the imported file's <{kind}> elements", _REF_RULES[kind]
        found = self.findings.check_name("dangling-reference", child, rule, name, known, what)
        return name if found and name else ""

    def _summarise(self, name: str) -> ComponentSummary:
        """Summarise a component for an importer, which gets its descendants but no siblings.

        Two of its variables may be equivalent through the descendants, so each is linked to the
        first of its set. A descendant's reset counts as a reset of that first variable.
        """
        if name not in self._exported:
            family = with_descendants(name, self._children)
            members = set(family)
            sets = Equivalences({m: self._summaries[m] for m in family if m in self._summaries})
            for first, second in (link for m in family for link in self._links.get(m, ())):
                if second[0] in members:
                    sets.join(first, second)
            first_of_set: dict[VariableRef, str] = {}
            links = [
                (first_of_set.setdefault(sets.representative((name, variable)), variable), variable)
                for variable in self._variables[name] or ()
            ]
            resets = {
                (ref, reset.order): reset._replace(variable=first_of_set[ref])
                for ref, reset in sets.resets()
                if ref in first_of_set
            }
            self._exported[name] = ComponentSummary(links, list(resets.values()))
        return self._exported[name]

    def _check_component(self, component: Element) -> None:
        """Check a component's variables, mathematics and resets. Record the first of each name."""
        findings, name = self.findings, component.get("name", "")
        variables = check_variables(component, self._visible, findings)
        MathCheckerV2(component, variables, self._visible, findings).check()
        resets, what = [], variable_phrase(component)
        for reset in findings.children(component, "reset"):
            for key, rule in (("variable", "2.9.1.1.1"), ("test_variable", "2.9.1.2.1")):
                findings.check_name("undefined-name", reset, rule, reset.get(key), variables, what)
            variable, order = reset.get("variable", ""), reset.get("order", "")
            if variable in variables and INTEGER.fullmatch(order):
                resets.append(Reset(variable, _canonical_integer(order), reset))
        if self._declared.get(name) is component:
            self._variables[name] = variables
            self._reductions_in[name] = self._units
            self._summaries[name] = ComponentSummary([], resets)

    def _check_encapsulation(self) -> dict[str, str]:
        """Check the encapsulation, and give the parent of each encapsulated component."""
        findings = self.findings
        first: dict[str, Element] = {}
        parents = {}
        for encapsulation in findings.children(findings.root, "encapsulation"):
            for element in encapsulation.iter(findings.tag("component_ref")):
                name = element.get("component")
                if name is None:
                    continue
                findings.check_component(element, "2.14.1.1", name, self._declared)
                above = element.getparent()
                if name in first:
                    line = xml.line_of(first[name])
                    message = f"'{name}' is already in the encapsulation on line {line}"
                    findings.error("bad-hierarchy", element, "2.14.1.2", message)
                elif above is not None and (parent := above.get("component")) in first:
                    parents[name] = parent
                first.setdefault(name, element)
        return parents

    def _check_mappings(self, mappings: list[VariableMapping]) -> None:
        """Report mappings that close a cycle or join different dimensions, and clashing resets."""
        sets, error = Equivalences(self._summaries), self.findings.error
        for pair, first, second in mappings:
            self._links.setdefault(first[0], []).append((first, second))
            a, b = ".".join(first), ".".join(second)
            if not sets.join(first, second):
                message = f"'{a}' and '{b}' are already one variable through other mappings"
                error("bad-connection", pair, "3.10.5", message, "remove this mapping")
            mine, theirs = self._reduction_of(first), self._reduction_of(second)
            if mine is not None and theirs is not None and not are_equivalent(mine, theirs):
                message = (
                    f"'{a}' is connected to '{b}', but their base units are"
                    f" {format_reduction(mine)} and {format_reduction(theirs)}"
                )
                error("inconvertible-connection", pair, "3.10.9", message)
        sets.check_orders(self.findings)

    def _reduction_of(self, ref: VariableRef) -> Reduction | None:
        """The base units of a variable, or None if a fault has left them unknown."""
        component, name = ref
        variables = self._variables[component]
        if variables is None:
            return None
        return self._reductions_in[component].get(variables[name].get("units", ""))


def _canonical_integer(text: str) -> str:
    """Give +01 and 1 the same spelling. Python's `int` would refuse a very long number."""
    digits = text.lstrip("+-0")
    return "-" * text.startswith("-") + digits if digits else "0"
