"""Reads and writes unit definitions and dimensions in YAML."""

from collections.abc import Collection, Iterator

from mpfoconv.formats.yaml.common import META, extras, long_form, meta_data, present
from mpfoconv.formats.yaml.nodes import Fields, YamlNode
from mpfoconv.formats.yaml.notation import UNIT_KEYS, Notation
from mpfoconv.formats.yaml.text import FieldData
from mpfoconv.model import Dimension, ScaledUnit, UnitDefinition
from mpfoconv.model.unit import UNSTATED
from mpfoconv.syntax.lems_text import DIMENSION_ATTRIBUTES

_SCALED = ("power", "scale", "offset")


class _Without(Collection[str]):
    """All defined names but a definition's own, so that `mV: mV` refers to the catalogue."""

    def __init__(self, names: Collection[str], own: str) -> None:
        self._names = names
        self._own = own

    def __contains__(self, name: object) -> bool:
        return name != self._own and name in self._names

    def __iter__(self) -> Iterator[str]:
        return (name for name in self._names if name != self._own)

    def __len__(self) -> int:
        return len(self._names) - 1


def definition_data(definition: UnitDefinition | ScaledUnit, units: Collection[str]) -> FieldData:
    if isinstance(definition, ScaledUnit):
        numbers = {key: getattr(definition, key) for key in _SCALED}
        data = present(dimension=definition.dimension, **numbers)
    elif definition.undefined or (definition.base and definition.is_base):
        data = {"undefined" if definition.undefined else "base": True}
    else:
        unit = Notation(_Without(units, definition.name)).unit_fields(definition.unit)
        data = (present(unit=unit) if definition.unit.meta else unit) | present(
            base=definition.base
        )
    return data | meta_data(definition.meta)


def read_definition(
    key: str, node: YamlNode, units: Collection[str]
) -> UnitDefinition | ScaledUnit:
    if "dimension" in node.peek():
        fields = node.fields("name", *_SCALED, *META, needs=("dimension",))
        name, dimension = fields.name(key), fields["dimension"].text()
        return ScaledUnit(name, dimension, *map(fields.number, _SCALED), **extras(fields))
    fields = long_form(node, *UNIT_KEYS, "name", "base", "undefined", "dimension")
    name, base, undefined = fields.name(key), fields.flag("base"), bool(fields.flag("undefined"))
    is_base = (base or undefined) and fields.keys().isdisjoint(UNIT_KEYS)
    unit = UNSTATED if is_base else Notation(_Without(units, name)).unit_in(fields)
    return UnitDefinition(name, unit, base, undefined, **extras(fields))


def dimension_data(dimension: Dimension) -> FieldData:
    letters = {base: letter for letter, base in DIMENSION_ATTRIBUTES.items()}
    exponents = {letters[base]: exponent for base, exponent in dimension.exponents}
    return present(**exponents) | meta_data(dimension.meta)


def read_dimension(key: str, node: YamlNode) -> Dimension:
    fields = node.fields(*DIMENSION_ATTRIBUTES, "name", *META)
    exponents = tuple(
        (base, n) for letter, base in DIMENSION_ATTRIBUTES.items() if (n := fields.number(letter))
    )
    return Dimension(fields.name(key), exponents, **extras(fields))


def defined_names(fields: Fields, section: str) -> set[str]:
    """The names that a section of units or variables defines, found without reading its items."""
    return {node.peek().name(key) for key, node in fields.pairs(section)}
