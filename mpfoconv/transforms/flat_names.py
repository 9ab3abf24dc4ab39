"""Names a system's variables for a format in which all of them share one scope."""

from collections import Counter

from mpfoconv.model.catalogue import expansion
from mpfoconv.model.expression import names_in
from mpfoconv.model.names import Names, identifier
from mpfoconv.syntax.lems_text import RESERVED, TIME
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.system import System


def time_variables(system: System) -> list[VariableRef]:
    """The variables that stand for time.

    That is the first variable that a rate is taken over. In a model without rates, it is each
    undefined variable that is called `t` or `time` and has the dimension of time.
    """
    return system.times[:1] or [
        (component, name)
        for component, resolved in system.components.items()
        for name in resolved.variables
        if name in (TIME, "time") and (component, name) not in system.sources
        if not resolved.defines(name)
        if system.declared_unit((component, name)).dimensions == expansion("second").dimensions
    ]


def flat_names(system: System, names: Names) -> dict[VariableRef, str]:
    """A name, claimed from `names`, for each variable that is defined or read.

    A variable keeps its name if that is unique, and otherwise gets its component's before it.
    """
    read = {
        system.source((component, name))
        for component, resolved in system.components.items()
        for equation in (*resolved.formulas.values(), *resolved.rates.values())
        for name in names_in(equation.expression)
    }
    refs = [
        (component, name)
        for component, resolved in system.components.items()
        for name in resolved.variables
        if (component, name) not in system.sources
        if resolved.defines(name) or (component, name) in read
    ]
    found = dict.fromkeys(time_variables(system), TIME)
    own = {ref: identifier(ref[1]) for ref in refs if ref not in found}
    counts = Counter(own.values())
    # Unique names are claimed first, so that no prefixed name can take one of them.
    for ref, name in sorted(own.items(), key=lambda pair: counts[pair[1]] > 1):
        wanted = name if counts[name] == 1 or ref[0] == ref[1] else identifier("_".join(ref))
        # PyLEMS keeps the previous value of x in x_shadow.
        is_reserved = wanted in RESERVED or wanted.endswith("_shadow")
        found[ref] = names.claim(f"{wanted}_" if is_reserved else wanted)
    return {ref: found[ref] for ref in refs}
