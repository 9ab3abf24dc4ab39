"""Defines the `Id`s that record how a model fits together, since MPFO has no components.

A load is MPFO's element for one named value.

value.C.x      load: the number of constant x of component C, or the start of state x
formula.C.x    load: the function that computes x
rate.C.x       load: the function for dx/dt, where t is its first argument
input.C.x      load: the identity function, for an x that the model does not define
relation.C.n   load: a function that is true where the n-th implicit equation holds
number.C.x     the number inside value.C.x, which parameters refer to
L.y.from.C.x   the argument y of load L, which is x of another component C
units.u        the unit u, or units.C.u where only C knows it
unnamed.u      a unit that has no name in the model, such as volt
unused.u       load: a quantity of 1, which carries a unit that no other load does
"""

import re

UNITS = "units."
UNNAMED = "unnamed."
UNUSED = "unused."
NUMBER = "number."
FROM = ".from."
ROLES = ("value", "formula", "rate", "input", "relation")

NAME = re.compile(r"[A-Za-z0-9_]+")
# The groups are the role, the component, and the variable or the relation's number.
LOAD = re.compile(rf"({'|'.join(ROLES)})\.(\w+)\.(\w+)", re.ASCII)
UNIT = re.compile(r"units\.(?:(\w+)\.)?(\w+)", re.ASCII)
CONSTANT = re.compile(r"number\.\w+\.\w+$", re.ASCII)


def source_in(identity: str) -> tuple[str, str] | None:
    """Return the component and variable in the id of a constant's number or of an argument.

    Any other id gives None.
    """
    parts = identity.rsplit(".", 2)
    if len(parts) == 3 and (parts[0] == "number" or parts[0].endswith(".from")):
        _, component, name = parts
        both = f"_{component}{name}"
        if component and name and both.isascii() and both.isidentifier():
            return component, name
    return None
