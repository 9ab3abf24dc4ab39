"""Lists the children and attributes that each CellML element may have, for each version."""

from collections.abc import Mapping
from typing import NamedTuple

from mpfoconv.model.catalogue import PREFIXES
from mpfoconv.syntax import xml

HREF = f"{{{xml.PREFIXES['xlink']}}}href"


class Attribute(NamedTuple):
    """What `rule` lets an attribute hold.

    `kind` is "identifier", "integer", "real", "prefix", "choice" (one of `choices`), or "reference"
    for a name that another check looks up.
    """

    rule: str = ""
    kind: str = "reference"
    choices: tuple[str, ...] = ()


class Shape(NamedTuple):
    """What `rule` lets an element hold: `required` and `optional` attributes, and `children`.

    If it `needs_children`, it has to hold each kind of them. `single` has the children that may
    not be repeated, each with the rule that says so.
    """

    rule: str
    required: Mapping[str, Attribute] = {}
    children: tuple[str, ...] = ()
    optional: Mapping[str, Attribute] = {}
    needs_children: bool = False
    single: Mapping[str, str] = {}

    @property
    def attributes(self) -> dict[str, Attribute]:
        return {**self.required, **self.optional}


def _one_of(rule: str, choices: str) -> Attribute:
    return Attribute(rule, "choice", tuple(choices.split()))


def _named(rule: str, **others: Attribute) -> dict[str, Attribute]:
    """The attribute `name`, which `rule` requires to be an identifier, and any `others`."""
    return {"name": Attribute(rule, "identifier"), **others}


_REFERENCE = Attribute()
_ROLES = "reactant product catalyst activator inhibitor modifier rate"
_PREFIXES_2_0 = tuple("deca" if name == "deka" else name for name in PREFIXES)

# fmt: off
VERSION_1_0 = {
    "model": Shape("3.4.1.1", _named("3.4.1.2"), ("units", "component", "group", "connection")),
    "component": Shape("3.4.2.1", _named("3.4.2.2"), ("units", "variable", "reaction", "math")),
    "variable": Shape("3.4.3.1", _named("3.4.3.2", units=_REFERENCE),
                      optional={"public_interface": _one_of("3.4.3.4", "in out none"),
                                "private_interface": _one_of("3.4.3.5", "in out none"),
                                "initial_value": Attribute("3.4.3.7", "real")}),
    "connection": Shape("3.4.4.1", {}, ("map_components", "map_variables"), needs_children=True),
    "map_components": Shape("3.4.5.1", {"component_1": _REFERENCE, "component_2": _REFERENCE}),
    "map_variables": Shape("3.4.6.1", {"variable_1": _REFERENCE, "variable_2": _REFERENCE}),
    "units": Shape("5.4.1.1", _named("5.4.1.2"), ("unit",),
                   optional={"base_units": _one_of("5.4.1.3", "yes no")}),
    "unit": Shape("5.4.2.1", {"units": _REFERENCE},
                  optional={"prefix": Attribute("5.4.2.3 5.2.2", "prefix", tuple(PREFIXES)),
                            "exponent": Attribute("5.4.2.4", "real"),
                            "multiplier": Attribute("5.4.2.5", "real"),
                            "offset": Attribute("5.4.2.6", "real")}),
    "group": Shape("6.4.1.1", {}, ("relationship_ref", "component_ref"), needs_children=True),
    "relationship_ref": Shape("6.4.2.1", optional={
        "relationship": _one_of("6.4.2.2", "containment encapsulation"), **_named("6.4.2.3")}),
    "component_ref": Shape("6.4.3.1", {"component": _REFERENCE}, ("component_ref",)),
    "reaction": Shape("7.4.1.1", {}, ("variable_ref",), needs_children=True,
                      optional={"reversible": _one_of("7.4.1.2", "yes no")}),
    "variable_ref": Shape("7.4.2.1", {"variable": _REFERENCE}, ("role",), needs_children=True),
    "role": Shape("7.4.3.1", {"role": _one_of("7.4.3.2", _ROLES)}, ("math",),
                  optional={"direction": _one_of("7.4.3.4", "forward reverse both"),
                            "stoichiometry": Attribute("7.4.3.6", "real"),
                            "delta_variable": _REFERENCE}),
}
# A key with a slash is the shape that an element has inside that parent.
VERSION_1_1 = VERSION_1_0 | {
    "model": VERSION_1_0["model"]._replace(children=("import", *VERSION_1_0["model"].children)),
    "import": Shape("3.4.1.1", {HREF: _REFERENCE}, ("units", "component")),
    "import/component": Shape("3.4.2.1", _named("3.4.2.2", component_ref=_REFERENCE)),
    "import/units": Shape("5.4.1.1", _named("5.4.1.2", units_ref=_REFERENCE)),
}
VERSION_2_0 = {
    "model": Shape("2.1.2", _named("2.1.1.1"),
                   ("import", "units", "component", "encapsulation", "connection"),
                   single={"encapsulation": "2.1.3"}),
    "import": Shape("2.2.2", {HREF: Attribute("2.2.1.1")}, ("units", "component")),
    "import/units": Shape("", _named("2.3.1.1", units_ref=Attribute("2.3.2.1", "identifier"))),
    "import/component": Shape("", _named("2.4.1.1",
                                         component_ref=Attribute("2.4.2.1", "identifier"))),
    "units": Shape("2.5.3", _named("2.5.1.1"), ("unit",)),
    "unit": Shape("", {"units": Attribute("2.6.1.1")},
                  optional={"prefix": Attribute("2.6.2.1.1", "prefix", _PREFIXES_2_0),
                            "multiplier": Attribute("2.6.2.2.1", "real"),
                            "exponent": Attribute("2.6.2.3.1", "real")}),
    "component": Shape("2.7.2", _named("2.7.1.1"), ("variable", "reset", "math")),
    "variable": Shape("", _named("2.8.1.1.1", units=Attribute("2.8.1.2.1")), optional={
        "interface": _one_of("2.8.2.1.1", "public private public_and_private none"),
        "initial_value": Attribute("2.8.2.2.1", "real")}),
    "reset": Shape("2.9.2", {"variable": Attribute("2.9.1.1.1"),
                             "test_variable": Attribute("2.9.1.2.1"),
                             "order": Attribute("2.9.1.3.1", "integer")},
                   ("reset_value", "test_value"), needs_children=True,
                   single={"reset_value": "2.9.2.1", "test_value": "2.9.2.2"}),
    "test_value": Shape("2.10.1", {}, ("math",), needs_children=True, single={"math": "2.10.1"}),
    "reset_value": Shape("2.11.1", {}, ("math",), needs_children=True, single={"math": "2.11.1"}),
    "encapsulation": Shape("2.13.1", {}, ("component_ref",)),
    "component_ref": Shape("2.14.2", {"component": Attribute("2.14.1.1")}, ("component_ref",)),
    "connection": Shape("2.15.5", {"component_1": Attribute("2.15.1.1"),
                                   "component_2": Attribute("2.15.2.1")}, ("map_variables",)),
    "map_variables": Shape("", {"variable_1": Attribute("2.16.1.1"),
                                "variable_2": Attribute("2.16.2.1")}),
}
# fmt: on
