"""This module lists the XML names that the LEMS reader and writer share.

A *member* is a declaration in a <ComponentType>, and its *role* is the model's name for its kind.
"""

from typing import NamedTuple

NAMESPACE = "http://www.neuroml.org/lems/0.7.6"


class ElementSpec(NamedTuple):
    """A member's tag, the attributes that hold its name and value, and its children's roles."""

    tag: str
    name: str = "name"
    value: str = "value"
    children: tuple[str, ...] = ()


_DYNAMICS_ROLES = ("state", "derived", "conditional", "rate", "on_start")

# The element for each role of a member.
MEMBER_ELEMENTS = {
    "parameter": ElementSpec("Parameter"),
    "derived_parameter": ElementSpec("DerivedParameter"),
    "constant": ElementSpec("Constant"),
    "fixed": ElementSpec("Fixed", "parameter"),
    "property": ElementSpec("Property", value="defaultValue"),
    "requirement": ElementSpec("Requirement"),
    "exposure": ElementSpec("Exposure"),
    "dynamics": ElementSpec("Dynamics", children=_DYNAMICS_ROLES),
    "state": ElementSpec("StateVariable"),
    "derived": ElementSpec("DerivedVariable"),
    "conditional": ElementSpec("ConditionalDerivedVariable", children=("case",)),
    "case": ElementSpec("Case"),
    "rate": ElementSpec("TimeDerivative", "variable"),
    "on_start": ElementSpec("OnStart", children=("start",)),
    "start": ElementSpec("StateAssignment", "variable"),
}

# The roles that can stand directly in a <ComponentType>.
TYPE_ROLES = ("parameter", "derived_parameter", "constant", "fixed", "property", "requirement",
              "exposure", "dynamics")  # fmt: skip
