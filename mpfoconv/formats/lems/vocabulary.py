"""The names that LEMS's reader and writer share."""

from typing import NamedTuple

from mpfoconv.model import Number
from mpfoconv.model.expression import apply

NAMESPACE = "http://www.neuroml.org/lems/0.7.6"

# Ends every conditional: PyLEMS can crash on a case without a condition.
ALWAYS = apply("gt", Number("1"), Number("0"))


class Element(NamedTuple):
    """A member's element, the attributes that hold its name and value, and its children's roles."""

    tag: str
    name: str = "name"
    value: str = "value"
    holds: tuple[str, ...] = ()


ELEMENTS = {
    "parameter": Element("Parameter"),
    "derived_parameter": Element("DerivedParameter"),
    "constant": Element("Constant"),
    "fixed": Element("Fixed", "parameter"),
    "property": Element("Property", value="defaultValue"),
    "requirement": Element("Requirement"),
    "exposure": Element("Exposure"),
    "dynamics": Element("Dynamics", holds=("state", "derived", "conditional", "rate", "on_start")),
    "state": Element("StateVariable"),
    "derived": Element("DerivedVariable"),
    "conditional": Element("ConditionalDerivedVariable", holds=("case",)),
    "case": Element("Case"),
    "rate": Element("TimeDerivative", "variable"),
    "on_start": Element("OnStart", holds=("start",)),
    "start": Element("StateAssignment", "variable"),
}

IN_TYPE = ("parameter", "derived_parameter", "constant", "fixed", "property", "requirement",
           "exposure", "dynamics")  # fmt: skip
