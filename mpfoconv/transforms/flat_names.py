"""The names that a system's variables get when all of them share one scope."""

from collections import Counter

from mpfoconv.model.catalogue import expansion
from mpfoconv.model.expression import names_in
from mpfoconv.model.names import Names, identifier
from mpfoconv.syntax.lems_text import RESERVED, TIME
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.system import System


def clocks(system: System) -> list[VariableRef]:
    """The variables that stand for time: the one that the rates are over.

    In a model without rates, they are the undefined times that are called `t` or `time`.
    """
    return system.times[:1] or [
        (component, name)
        for component, part in system.components.items()
        for name in part.variables
        if name in (TIME, "time") and (component, name) not in system.sources
        if not part.defines(name)
        if system.declared((component, name)).dimensions == expansion("second").dimensions
    ]


def flat_names(system: System, names: Names) -> dict[VariableRef, str]:
    """A name, claimed from `names`, for each variable that is defined or read.

    A variable keeps its name if that is unique, and otherwise gets its component's before it.
    """
    read = {
        system.source((component, name))
        for component, part in system.components.items()
        for equation in (*part.formulas.values(), *part.rates.values())
        for name in names_in(equation.expression)
    }
    places = [
        (component, name)
        for component, part in system.components.items()
        for name in part.variables
        if (component, name) not in system.sources
        if part.defines(name) or (component, name) in read
    ]
    found = dict.fromkeys(clocks(system), TIME)
    counts = Counter(identifier(place[1]) for place in places if place not in found)
    for place in sorted(places, key=lambda place: counts[identifier(place[1])] > 1):
        if place not in found:
            own = identifier(place[1])
            wanted = (
                own if counts[own] == 1 or place[0] == place[1] else identifier("_".join(place))
            )
            # PyLEMS keeps the previous value of x in x_shadow.
            awkward = wanted in RESERVED or wanted.endswith("_shadow")
            found[place] = names.claim(f"{wanted}_" if awkward else wanted)
    return {place: found[place] for place in places}
