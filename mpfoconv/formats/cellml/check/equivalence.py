"""CellML 2.0's rules for variables that connections make one (sections 2.9.1.3 and 3.10)."""

import math
from collections.abc import Mapping
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from mpfoconv.formats.cellml.check.findings import REAL, Findings
from mpfoconv.formats.cellml.check.network import VariableRef
from mpfoconv.formats.cellml.check.units import STANDARD_2_0
from mpfoconv.model.catalogue import expansion
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

# A unit as the exponent of each of its base units.
Reduction = Mapping[str, float]

# Exponents are added as floats, so 0.1 + 0.2 has to pass for 0.3.
_TOLERANCE = 1e-12


def reductions(findings: Findings, imported: Mapping[str, Reduction]) -> dict[str, Reduction]:
    """The reduction of each unit of a model, but for those with a fault in their definition."""
    known: dict[str, Reduction] = dict(imported)
    for name in STANDARD_2_0:
        known[name] = {base: float(power) for base, power in expansion(name).dimensions}
    factors = {
        definition.get("name", ""): [
            (part.get("units", ""), part.get("exponent", "1"))
            for part in findings.children(definition, "unit")
        ]
        for definition in reversed(findings.children(findings.root, "units"))
        if definition.get("name") not in known
    }
    order = TopologicalSorter({name: dict(parts) for name, parts in factors.items()})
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


def are_alike(first: Reduction, second: Reduction) -> bool:
    return all(
        math.isclose(first.get(base, 0), second.get(base, 0), abs_tol=_TOLERANCE)
        for base in {*first, *second}
    )


def spelt(reduction: Reduction) -> str:
    powers = sorted(item for item in reduction.items() if abs(item[1]) > _TOLERANCE)
    terms = (base if power == 1 else f"{base}^{power:.12g}" for base, power in powers)
    return "*".join(terms) or "dimensionless"


class Reset(NamedTuple):
    """`element` is the <reset>, or the <component> of the import that brings it in."""

    variable: str
    order: str
    element: Element


class Interior(NamedTuple):
    """What a component brings along: `links` between its own variables, and their resets."""

    links: list[tuple[str, str]]
    resets: list[Reset]


class Equivalences:
    """The sets of variables that are one, as a union-find forest."""

    def __init__(self, interiors: Mapping[str, Interior]) -> None:
        self._interiors = interiors
        self._above: dict[VariableRef, VariableRef] = {}
        for name, interior in interiors.items():
            for first, second in interior.links:
                self.join((name, first), (name, second))

    def representative(self, place: VariableRef) -> VariableRef:
        while (above := self._above.get(place, place)) != place:
            self._above[place] = self._above.get(above, above)
            place = self._above[place]
        return place

    def join(self, first: VariableRef, second: VariableRef) -> bool:
        """Make two variables one, and say whether they were two until now."""
        first, second = self.representative(first), self.representative(second)
        self._above[second] = first
        return first != second

    def resets(self) -> list[tuple[VariableRef, Reset]]:
        """Every reset, with the representative of the variable that it sets."""
        return [
            (self.representative((name, reset.variable)), reset)
            for name, interior in self._interiors.items()
            for reset in interior.resets
        ]

    def check_orders(self, findings: Findings) -> None:
        seen: dict[tuple[VariableRef, str], Element] = {}
        for place, (variable, order, element) in self.resets():
            if (first := seen.setdefault((place, order), element)) is not element:
                message = (
                    f"the order {order[:40]} of a reset of '{variable}' is already used"
                    f" on line {xml.line_of(first)}, for that variable or one connected to it"
                )
                remedy = "give each of these resets an order of its own"
                findings.error("bad-attribute", element, "2.9.1.3.2", message, remedy)
