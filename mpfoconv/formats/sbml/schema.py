"""This table says which elements and attributes each level of SBML has, and what they hold.

The reader and the emitter both work from it. A `Level` is (level, version).
"""

import re
from functools import cache
from typing import Literal, NamedTuple

from mpfoconv.model.reactions import DEFAULT_UNITS, THREE_DIMENSIONS, UNIT_STOICHIOMETRY

Level = tuple[int, int]
L1, L2, L3V1, L3V2 = (1, 1), (2, 1), (3, 1), (3, 2)
SID = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
NAMESPACES: dict[Level, str] = {
    (1, 1): "http://www.sbml.org/sbml/level1",
    (1, 2): "http://www.sbml.org/sbml/level1",
    (2, 1): "http://www.sbml.org/sbml/level2",
    **{(2, v): f"http://www.sbml.org/sbml/level2/version{v}" for v in (2, 3, 4, 5)},
    **{(3, v): f"http://www.sbml.org/sbml/level3/version{v}/core" for v in (1, 2)},
}
LEVELS = {f"{level}.{version}": (level, version) for level, version in NAMESPACES}

# These keys of `Meta.parts` hold the comments around the root, the prefixes that it declares, and
# an unusual order of an element's children. The last two flag what the source left unsaid.
FILE, PREFIXES, ORDER, UNNAMED, BUILT_IN = "file", "prefixes", "order", "unnamed", "built in"


class Attribute(NamedTuple):
    """An attribute fills the `field` of a model class. If it is absent, that gets `default`."""

    field: str
    kind: Literal["text", "number", "flag", "unit"] = "text"
    default: object = None
    required: bool = False


class Shape(NamedTuple):
    """This describes one kind of element at one level.

    `children` are in their usual order. `others` are attributes that the level allows but that
    change no number, and which are kept as markup. `fixed` has the fields that the level has no
    attribute for, each with the only value that it can therefore have.
    """

    tag: str
    attributes: dict[str, Attribute]
    children: tuple[str, ...]
    others: frozenset[str]
    fixed: dict[str, object]


# Level 1 has a kind of rule for each kind of variable, with the attribute that names it.
RULES_OF_LEVEL_1 = {
    "compartmentVolumeRule": "compartment",
    "speciesConcentrationRule": "species",
    "parameterRule": "name",
}
_CHILDREN = {
    "sbml": "model",
    "model": """listOfFunctionDefinitions listOfUnitDefinitions listOfCompartmentTypes
        listOfSpeciesTypes listOfCompartments listOfSpecies listOfParameters
        listOfInitialAssignments listOfRules listOfConstraints listOfReactions listOfEvents""",
    "unitDefinition": "listOfUnits",
    "reaction": "listOfReactants listOfProducts listOfModifiers kineticLaw",
    "speciesReference": "stoichiometryMath",
    "kineticLaw": "math listOfParameters listOfLocalParameters",
    "event": "trigger delay priority listOfEventAssignments",
} | dict.fromkeys(
    """functionDefinition initialAssignment assignmentRule rateRule algebraicRule constraint
    stoichiometryMath trigger delay priority eventAssignment""".split(),  # noqa: SIM905
    "math",
)
_OTHERS = {
    "sbml": "level version",
    "compartment": "outside compartmentType",
    "species": "charge speciesType spatialSizeUnits",
    "reaction": "compartment",
    "kineticLaw": "formula timeUnits substanceUnits",
    "event": "timeUnits",
    "parameterRule": "units",
    "algebraicRule": "formula",
}
# Level 3 allows none of the others but these.
_OTHERS_OF_LEVEL_3 = {"level", "version", "compartment"}


def children_at(level: Level) -> set[str]:
    """Return the children of `_CHILDREN` that exist at a level."""
    absent_unless = {
        "math listOfFunctionDefinitions listOfModifiers listOfEvents": level >= L2,
        "listOfInitialAssignments listOfConstraints": level > L2,
        "listOfCompartmentTypes listOfSpeciesTypes": L2 < level < L3V1,
        "stoichiometryMath": level[0] == 2,
        "listOfLocalParameters priority": level >= L3V1,
    }
    absent = " ".join(tags for tags, exists in absent_unless.items() if not exists).split()
    return set(" ".join(_CHILDREN.values()).split()).difference(absent)


def _attributes(level: Level) -> dict[str, list[tuple[str, Attribute, bool]]]:
    """List each element's attributes as (name, attribute, whether this level has it).

    Levels 1 and 2 give most attributes a default, where level 3 requires them.
    """
    first, third = level < L2, level >= L3V1

    def flag(name: str, field: str, *, default: bool, exists: bool) -> tuple[str, Attribute, bool]:
        return name, Attribute(field, "flag", default, third), exists

    def reference(name: str, field: str = "") -> tuple[str, Attribute, bool]:
        return name, Attribute(field or name, required=True), True

    identity = reference("name" if first else "id", "name")
    optional_id = identity[0], Attribute("name"), True
    unit = "units", Attribute("unit", "unit"), True
    factor = "conversionFactor", Attribute("conversion_factor"), third
    value = "value", Attribute("value", "number"), True
    dimensions = Attribute("dimensions", "number", None if third else THREE_DIMENSIONS)
    stoichiometry = Attribute("stoichiometry", "number", None if third else UNIT_STOICHIOMETRY)
    species = reference("specie" if level == L1 else "species", "species")
    formula = [reference("formula"), ("type", Attribute("type", default="scalar"), True)]
    return {
        "model": [
            optional_id,
            *((f"{n}Units", Attribute(f"{n}_unit", "unit"), third) for n in DEFAULT_UNITS),
            factor,
        ],
        "functionDefinition": [identity],
        "unitDefinition": [identity],
        "unit": [
            reference("kind"),
            ("exponent", Attribute("exponent", default="1", required=third), True),
            ("scale", Attribute("scale", default="0", required=third), True),
            ("multiplier", Attribute("multiplier", default="1", required=third), not first),
            ("offset", Attribute("offset", default="0"), level == L2),
        ],
        "compartment": [
            identity,
            ("spatialDimensions", dimensions, not first),
            ("volume", Attribute("size", "number", UNIT_STOICHIOMETRY), True)
            if first
            else ("size", Attribute("size", "number"), True),
            unit,
            flag("constant", "constant", default=True, exists=not first),
        ],
        "species": [
            identity,
            reference("compartment"),
            ("initialAmount", Attribute("amount", "number"), True),
            ("initialConcentration", Attribute("concentration", "number"), not first),
            unit if first else ("substanceUnits", *unit[1:]),
            flag("hasOnlySubstanceUnits", "only_substance", default=False, exists=not first),
            flag("boundaryCondition", "boundary", default=False, exists=True),
            flag("constant", "constant", default=False, exists=not first),
            factor,
        ],
        "parameter": [
            identity,
            value,
            unit,
            flag("constant", "constant", default=True, exists=not first),
        ],
        "localParameter": [identity, value, unit],
        "initialAssignment": [reference("symbol", "variable")],
        "assignmentRule": [reference("variable")],
        "rateRule": [reference("variable")],
        **{
            tag: [reference(species[0] if name == "species" else name, "variable"), *formula]
            for tag, name in RULES_OF_LEVEL_1.items()
        },
        "reaction": [
            identity,
            flag("reversible", "reversible", default=True, exists=True),
            flag("fast", "fast", default=False, exists=level < L3V2),
        ],
        "speciesReference": [
            ("id", Attribute("name"), third),
            species,
            ("stoichiometry", stoichiometry, True),
            ("denominator", Attribute("denominator", default="1"), first),
            flag("constant", "constant", default=True, exists=third),
        ],
        "modifierSpeciesReference": [species],
        "event": [
            optional_id,
            flag(
                "useValuesFromTriggerTime",
                "values_at_trigger",
                default=True,
                exists=level >= (2, 4),
            ),
        ],
        "trigger": [
            flag("initialValue", "initial_value", default=True, exists=third),
            flag("persistent", "persistent", default=True, exists=third),
        ],
        "eventAssignment": [reference("variable")],
    }


@cache
def shapes(level: Level) -> dict[str, Shape]:
    """Return the shape of each element under its usual tag. The key "list" has any `listOf`."""
    attributes, existing = _attributes(level), children_at(level)
    result = {}
    for key in {*attributes, *_CHILDREN, "list"}:
        rows = attributes.get(key, [])
        others = set(_OTHERS.get(key, "").split())
        children = [child for child in _CHILDREN.get(key, "").split() if child in existing]
        if level >= L3V1:
            others &= _OTHERS_OF_LEVEL_3
        if key == "kineticLaw" and level >= L3V1:
            children.remove("listOfParameters")
        result[key] = Shape(
            # The first version of level 1 takes "specie" for the singular.
            key.replace("species", "specie") if level == L1 else key,
            {name: row for name, row, exists in rows if exists},
            tuple(children),
            frozenset({*others, "sboTerm", "id"}),
            {row.field: row.default for _, row, exists in rows if not exists},
        )
    return result
