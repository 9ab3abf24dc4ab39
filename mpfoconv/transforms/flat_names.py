"""Names a system's variables for a format in which all of them share one scope.

A `VariableRef` is (component, variable). A variable in `system.sources` gets its value through a
connection, so it needs no name of its own. A formula defines a variable, and a rate defines its
derivative.
"""

from collections import Counter

from mpfoconv.model.catalogue import expansion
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


def time_in(system: System, component: str) -> str | None:
    """What a component calls time, if it has a variable for that."""
    times = time_variables(system)
    names = system.components[component].variables
    return next((name for name in names if system.source((component, name)) in times), None)


def flat_names(system: System, names: Names) -> dict[VariableRef, str]:
    """Claim from `names` a name for each variable that is defined or read.

    Time is called `t`. Any other variable keeps its name if that is unique; otherwise `m` of `gate`
    becomes `gate_m`, though `m` of `m` is not doubled. A name that LEMS reserves gets a trailing
    underscore.
    """
    sources = system.sources
    read = {
        sources.get((component, name), (component, name))
        for component, resolved in system.components.items()
        for name in resolved.names_used
    }
    refs = [
        ref
        for component, resolved in system.components.items()
        for name in resolved.variables
        if (ref := (component, name)) not in sources and (ref in read or resolved.defines(name))
    ]
    chosen = dict.fromkeys(time_variables(system), TIME)
    short = {ref: identifier(ref[1]) for ref in refs if ref not in chosen}
    counts = Counter(short.values())
    # Unique names are claimed first, so that no prefixed name can take one of them.
    for ref, name in sorted(short.items(), key=lambda pair: counts[pair[1]] > 1):
        wanted = name if counts[name] == 1 or ref[0] == ref[1] else _qualified(ref)
        # PyLEMS keeps the previous value of x in x_shadow.
        is_reserved = wanted in RESERVED or wanted.endswith("_shadow")
        chosen[ref] = names.claim(f"{wanted}_" if is_reserved else wanted)
    return {ref: chosen[ref] for ref in refs}


def _qualified(ref: VariableRef) -> str:
    """A variable's name after its component's. `cell_parameters` holds the numbers of `cell`."""
    return identifier(f"{ref[0].removesuffix('_parameters')}_{ref[1]}")
