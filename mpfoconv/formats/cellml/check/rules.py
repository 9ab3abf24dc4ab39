"""Lists the rules that CellML's versions share, with the numbers that each specification uses."""

from typing import NamedTuple


class SpecRule(NamedTuple):
    """The numbers of one rule. Several numbers are separated by spaces.

    `imported` is 2.0's number for an element inside an <import>, where that differs.
    """

    version_1: str
    version_2: str
    imported: str = ""


TEXT = SpecRule("2.4.4", "1.2.3.2")
IDENTIFIER = SpecRule("2.4.1", "1.3.1.1")
CASE = SpecRule("2.5.1", "1.3.1.2")
ID = SpecRule("8.4.1 8.5.1", "1.2.5.1.1")

UNITS_UNIQUE = SpecRule("5.4.1.2", "2.5.1.2", "2.3.1.2")
UNITS_STANDARD = SpecRule("5.4.1.2", "2.5.2", "2.3.1.3")
UNIT_REFERENCE = SpecRule("5.4.2.2", "2.6.1.1")
UNIT_CYCLE = SpecRule("5.4.2.2", "2.6.1.3")

COMPONENT_UNIQUE = SpecRule("3.4.2.2", "2.7.1.2", "2.4.1.2")
VARIABLE_UNIQUE = SpecRule("3.4.3.2", "2.8.1.1.2")
VARIABLE_UNITS = SpecRule("3.4.3.3", "2.8.1.2.1")
INITIAL_VALUE = SpecRule("3.4.3.7", "2.8.2.2.1")

MATHML = SpecRule("4.4.1", "2.12.1")
CI = SpecRule("4.4.2", "2.12.3")
CI_SUBJECT = SpecRule("4.4.2 4.4.4", "2.12.3")
CN_HAS_UNITS = SpecRule("4.4.3.1", "2.12.4")
CN_UNITS = SpecRule("4.4.3.2", "2.12.4.1")
CN_TYPE = SpecRule("4.4.1", "2.12.5.1")

COMPONENT_1 = SpecRule("3.4.5.2", "2.15.1.1")
COMPONENT_2 = SpecRule("3.4.5.3", "2.15.2.1")
SELF_CONNECTION = SpecRule("3.4.5.4", "2.15.3")
CONNECTION_UNIQUE = SpecRule("3.4.5.4", "2.15.4")
VARIABLE_1 = SpecRule("3.4.6.2", "2.16.1.1")
VARIABLE_2 = SpecRule("3.4.6.3", "2.16.2.1")
MAPPING_UNIQUE = SpecRule("3.4.6.1 3.4.6.4", "2.16.3")
INTERFACES = SpecRule("3.4.6.4", "3.10.8")
