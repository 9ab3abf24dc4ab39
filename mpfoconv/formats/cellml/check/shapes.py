"""Which children and attributes each CellML element may have: one table for each version."""

from collections.abc import Mapping
from typing import NamedTuple

from mpfoconv.model.catalogue import PREFIXES
from mpfoconv.syntax import xml

HREF = f"{{{xml.PREFIXES['xlink']}}}href"


class Values(NamedTuple):
    """What `rule` lets an attribute hold: a `kind` of text, or else one of `choices`."""

    rule: str = ""
    kind: str = "reference"
    choices: tuple[str, ...] = ()


class Shape(NamedTuple):
    """What `rule` lets an element hold. It has to have the attributes and children `needed`.

    `single` has the children that may not be repeated, each with the rule that says so.
    """

    rule: str
    attributes: Mapping[str, Values]
    children: tuple[str, ...] = ()
    needed: tuple[str, ...] = ()
    single: Mapping[str, str] = {}


def _one_of(rule: str, choices: str) -> Values:
    return Values(rule, "choice", tuple(choices.split()))


_REFERENCE = Values()

# fmt: off
VERSION_1_0 = {
    "model": Shape("3.4.1.1", {"name": Values("3.4.1.2", "identifier")},
                   ("units", "component", "group", "connection"), ("name",)),
    "component": Shape("3.4.2.1", {"name": Values("3.4.2.2", "identifier")},
                       ("units", "variable", "reaction", "math"), ("name",)),
    "variable": Shape("3.4.3.1", {"name": Values("3.4.3.2", "identifier"),
                                  "units": _REFERENCE,
                                  "public_interface": _one_of("3.4.3.4", "in out none"),
                                  "private_interface": _one_of("3.4.3.5", "in out none"),
                                  "initial_value": Values("3.4.3.7", "real")},
                      (), ("name", "units")),
    "connection": Shape("3.4.4.1", {}, ("map_components", "map_variables"),
                        ("map_components", "map_variables")),
    "map_components": Shape("3.4.5.1", {"component_1": _REFERENCE, "component_2": _REFERENCE},
                            (), ("component_1", "component_2")),
    "map_variables": Shape("3.4.6.1", {"variable_1": _REFERENCE, "variable_2": _REFERENCE},
                           (), ("variable_1", "variable_2")),
    "units": Shape("5.4.1.1", {"name": Values("5.4.1.2", "identifier"),
                               "base_units": _one_of("5.4.1.3", "yes no")},
                   ("unit",), ("name",)),
    "unit": Shape("5.4.2.1", {"units": _REFERENCE,
                              "prefix": Values("5.4.2.3 5.2.2", "prefix", tuple(PREFIXES)),
                              "exponent": Values("5.4.2.4", "real"),
                              "multiplier": Values("5.4.2.5", "real"),
                              "offset": Values("5.4.2.6", "real")},
                  (), ("units",)),
    "group": Shape("6.4.1.1", {}, ("relationship_ref", "component_ref"),
                   ("relationship_ref", "component_ref")),
    "relationship_ref": Shape("6.4.2.1",
                              {"relationship": _one_of("6.4.2.2", "containment encapsulation"),
                               "name": Values("6.4.2.3", "identifier")}),
    "component_ref": Shape("6.4.3.1", {"component": _REFERENCE}, ("component_ref",),
                           ("component",)),
    "reaction": Shape("7.4.1.1", {"reversible": _one_of("7.4.1.2", "yes no")}, ("variable_ref",),
                      ("variable_ref",)),
    "variable_ref": Shape("7.4.2.1", {"variable": _REFERENCE}, ("role",), ("variable", "role")),
    "role": Shape("7.4.3.1", {"role": _one_of("7.4.3.2", "reactant product catalyst activator "
                                                         "inhibitor modifier rate"),
                              "direction": _one_of("7.4.3.4", "forward reverse both"),
                              "stoichiometry": Values("7.4.3.6", "real"),
                              "delta_variable": _REFERENCE},
                  ("math",), ("role",)),
}
# A key with a slash is the shape that an element has inside that parent.
VERSION_1_1 = VERSION_1_0 | {
    "model": VERSION_1_0["model"]._replace(children=("import", *VERSION_1_0["model"].children)),
    "import": Shape("3.4.1.1", {HREF: _REFERENCE}, ("units", "component"), (HREF,)),
    "import/component": Shape("3.4.2.1", {"name": Values("3.4.2.2", "identifier"),
                                          "component_ref": _REFERENCE},
                              (), ("name", "component_ref")),
    "import/units": Shape("5.4.1.1", {"name": Values("5.4.1.2", "identifier"),
                                      "units_ref": _REFERENCE},
                          (), ("name", "units_ref")),
}
_PREFIXES_2_0 = tuple("deca" if name == "deka" else name for name in PREFIXES)
VERSION_2_0 = {
    "model": Shape("2.1.2", {"name": Values("2.1.1.1", "identifier")},
                   ("import", "units", "component", "encapsulation", "connection"), ("name",),
                   {"encapsulation": "2.1.3"}),
    "import": Shape("2.2.2", {HREF: Values("2.2.1.1")}, ("units", "component"), (HREF,)),
    "import/units": Shape("", {"name": Values("2.3.1.1", "identifier"),
                               "units_ref": Values("2.3.2.1", "identifier")},
                          (), ("name", "units_ref")),
    "import/component": Shape("", {"name": Values("2.4.1.1", "identifier"),
                                   "component_ref": Values("2.4.2.1", "identifier")},
                              (), ("name", "component_ref")),
    "units": Shape("2.5.3", {"name": Values("2.5.1.1", "identifier")}, ("unit",), ("name",)),
    "unit": Shape("", {"units": Values("2.6.1.1"),
                       "prefix": Values("2.6.2.1.1", "prefix", _PREFIXES_2_0),
                       "multiplier": Values("2.6.2.2.1", "real"),
                       "exponent": Values("2.6.2.3.1", "real")},
                  (), ("units",)),
    "component": Shape("2.7.2", {"name": Values("2.7.1.1", "identifier")},
                       ("variable", "reset", "math"), ("name",)),
    "variable": Shape("", {"name": Values("2.8.1.1.1", "identifier"),
                           "units": Values("2.8.1.2.1"),
                           "interface": _one_of("2.8.2.1.1",
                                                "public private public_and_private none"),
                           "initial_value": Values("2.8.2.2.1", "real")},
                      (), ("name", "units")),
    "reset": Shape("2.9.2", {"variable": Values("2.9.1.1.1"),
                             "test_variable": Values("2.9.1.2.1"),
                             "order": Values("2.9.1.3.1", "integer")},
                   ("reset_value", "test_value"),
                   ("variable", "test_variable", "order", "reset_value", "test_value"),
                   {"reset_value": "2.9.2.1", "test_value": "2.9.2.2"}),
    "test_value": Shape("2.10.1", {}, ("math",), ("math",), {"math": "2.10.1"}),
    "reset_value": Shape("2.11.1", {}, ("math",), ("math",), {"math": "2.11.1"}),
    "encapsulation": Shape("2.13.1", {}, ("component_ref",)),
    "component_ref": Shape("2.14.2", {"component": Values("2.14.1.1")}, ("component_ref",),
                           ("component",)),
    "connection": Shape("2.15.5", {"component_1": Values("2.15.1.1"),
                                   "component_2": Values("2.15.2.1")},
                        ("map_variables",), ("component_1", "component_2")),
    "map_variables": Shape("", {"variable_1": Values("2.16.1.1"),
                                "variable_2": Values("2.16.2.1")},
                           (), ("variable_1", "variable_2")),
}
# fmt: on
