"""Small SBML models for the tests, most of them written as YAML networks."""

import textwrap

import mpfoconv

MATH = '<math xmlns="http://www.w3.org/1998/Math/MathML">{}</math>'
TIME = '<csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol>'
NAMESPACES = {
    "1.1": "level1",
    "1.2": "level1",
    "2.1": "level2",
    "2.4": "level2/version4",
    "3.1": "level3/version1/core",
    "3.2": "level3/version2/core",
}
DECAY = """
    compartments: {cell: 2}
    species:
      A: {amount: 6}
      B: {amount: 0}
    parameters: {k: 0.5, total: 0}
    rules:
    - total = A + B / 2
    reactions:
      R: {reaction: A -> 2 B, rate: cell * k * A}
"""


def yaml(body):
    """A YAML file with one network, which has these sections."""
    return "mpfoconv: 1\nnetworks:\n  m:\n" + textwrap.indent(textwrap.dedent(body), " " * 4)


def network(body, **options):
    """The SBML text of a network."""
    return mpfoconv.dumps(mpfoconv.loads(yaml(body)), "sbml", **options)


def at_level(level):
    units = "{time: s, substance: mol, extent: mol, volume: L, area: m^2, length: m}"
    return network(f"{DECAY}    level: '{level}'\n    units: {units}\n", strict=True)


def sbml(content, level="3.2", root=""):
    """An SBML file whose model has this content."""
    major, minor = level.split(".")
    return (
        f'<sbml xmlns="http://www.sbml.org/sbml/{NAMESPACES[level]}" {root}'
        f' level="{major}" version="{minor}">\n'
        f'<model {"name" if major == "1" else "id"}="m">\n{content}\n</model></sbml>'
    )
