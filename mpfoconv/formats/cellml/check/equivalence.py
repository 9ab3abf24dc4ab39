"""Tracks the variables that connections make equivalent in CellML 2.0, with their units.

The rules are in sections 2.9.1.3 and 3.10 of the specification.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from mpfoconv.formats.cellml.check.findings import REAL, Findings
from mpfoconv.formats.cellml.check.units import STANDARD_2_0
from mpfoconv.model.catalogue import expansion
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.system.connections import VariableRef

# A unit as the exponent of each of its base units.
Reduction = Mapping[str, float]

# Exponents are added as floats, so 0.1 + 0.2 has to pass for 0.3.
_TOLERANCE = 1e-12


def reductions(findings: Findings, imported: Mapping[str, Reduction]) -> dict[str, Reduction]:
    """Reduce each unit of a model to base units, except those whose definition has a fault.

    For example, a volt per second gives the exponents of kilogram, metre, second and ampere.
    Definitions are reduced in order of dependence, and one without factors is itself a base unit.
    Of two with one name, the first counts.
    """
    known: dict[str, Reduction] = dict(imported)
    for name in STANDARD_2_0:
        known[name] = {base: float(power) for base, power in expansion(name).dimensions}
    factors = {
        definition.get("name", ""): [
            (factor.get("units", ""), factor.get("exponent", "1"))
            for factor in findings.children(definition, "unit")
        ]
        for definition in reversed(findings.children(findings.root, "units"))
        if definition.get("name") not in known
    }
    order = TopologicalSorter({name: dict(uses) for name, uses in factors.items()})
    # After a cycle, the sorter still gives every unit that does not depend on the cycle.
    with suppress(CycleError):
        order.prepare()
    while ready := order.get_ready():
        for name in filter(factors.__contains__, ready):
            if all(used in known and REAL.fullmatch(power) for used, power in factors[name]):
                total = {} if factors[name] else {name: 1.0}
                for used, power in factors[name]:
                    for base, exponent in known[used].items():
                        total[base] = total.get(base, 0) + exponent * float(power.strip())
                if all(map(math.isfinite, total.values())):
                    known[name] = total
        order.done(*ready)
    return known


def are_equivalent(first: Reduction, second: Reduction) -> bool:
    return all(
        math.isclose(first.get(base, 0), second.get(base, 0), abs_tol=_TOLERANCE)
        for base in {*first, *second}
    )


def format_reduction(reduction: Reduction) -> str:
    powers = sorted(item for item in reduction.items() if abs(item[1]) > _TOLERANCE)
    terms = (base if power == 1 else f"{base}^{power:.12g}" for base, power in powers)
    return "*".join(terms) or "dimensionless"


class Reset(NamedTuple):
    """A reset's variable and order.

    `element` is the <reset>, or the <component> of the import that brings it in.
    """

    variable: str
    order: str
    element: Element


class ComponentSummary(NamedTuple):
    """The `links` between a component's own equivalent variables, and their `resets`."""

    links: list[tuple[str, str]]
    resets: list[Reset]


class Equivalences:
    """The sets of equivalent variables, as a union-find forest."""

    def __init__(self, summaries: Mapping[str, ComponentSummary]) -> None:
        self._summaries = summaries
        self._parents: dict[VariableRef, VariableRef] = {}
        for name, summary in summaries.items():
            for first, second in summary.links:
                self.join((name, first), (name, second))

    def representative(self, ref: VariableRef) -> VariableRef:
        """The variable that stands for the whole set of `ref`. The search shortens its own path."""
        while (parent := self._parents.get(ref, ref)) != ref:
            self._parents[ref] = self._parents.get(parent, parent)
            ref = self._parents[ref]
        return ref

    def join(self, first: VariableRef, second: VariableRef) -> bool:
        """Make two variables equivalent, and say whether they were separate until now."""
        first, second = self.representative(first), self.representative(second)
        self._parents[second] = first
        return first != second

    def resets(self) -> list[tuple[VariableRef, Reset]]:
        """Every reset, with the representative of the variable that it sets."""
        return [
            (self.representative((name, reset.variable)), reset)
            for name, summary in self._summaries.items()
            for reset in summary.resets
        ]

    def check_orders(self, findings: Findings) -> None:
        """Report resets of equivalent variables that have the same order."""
        seen: dict[tuple[VariableRef, str], Element] = {}
        for ref, (variable, order, element) in self.resets():
            if (first := seen.setdefault((ref, order), element)) is not element:
                message = (
                    f"the order {order[:40]} of a reset of '{variable}' is already used"
                    f" on line {xml.line_of(first)}, for that variable or one connected to it"
                )
                remedy = "give each of these resets an order of its own"
                findings.error("bad-attribute", element, "2.9.1.3.2", message, remedy)
