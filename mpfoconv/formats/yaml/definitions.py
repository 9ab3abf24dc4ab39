"""Reads and writes unit definitions and dimensions in YAML.

A `ScaledUnit` is LEMS's kind of unit: a named dimension with a power of ten, a scale and an offset.
A `UnitDefinition` names a product of other units, or a base unit. The parameter `units` has the
names that the document defines; the catalogue has the built-in ones.
"""

from collections.abc import Collection, Iterator

from mpfoconv.diagnostics import Log
from mpfoconv.formats.yaml.common import META, compact, extras, long_form, write_meta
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


def write_definition(definition: UnitDefinition | ScaledUnit, units: Collection[str]) -> FieldData:
    """Return a unit definition's fields: a dimension, `base` or `undefined` alone, or a unit.

    A unit with metadata of its own is nested under "unit", apart from the definition's metadata.
    """
    if isinstance(definition, ScaledUnit):
        numbers = {key: getattr(definition, key) for key in _SCALED}
        data = compact(dimension=definition.dimension, **numbers)
    elif definition.undefined or (definition.base and definition.is_base):
        data = {"undefined" if definition.undefined else "base": True}
    else:
        unit = Notation(_Without(units, definition.name)).write_unit_fields(definition.unit)
        data = (compact(unit=unit) if definition.unit.meta else unit) | compact(
            base=definition.base
        )
    return data | write_meta(definition.meta)


def read_definition(
    key: str, node: YamlNode, units: Collection[str], log: Log | None = None
) -> UnitDefinition | ScaledUnit:
    """Read the unit under `key`: a `ScaledUnit` if it names a dimension."""
    if "dimension" in node.peek():
        fields = node.fields("name", *_SCALED, *META, needs=("dimension",))
        name, dimension = fields.name(key), fields["dimension"].text()
        return ScaledUnit(name, dimension, *map(fields.number, _SCALED), **extras(fields))
    fields = long_form(node, *UNIT_KEYS, "name", "base", "undefined", "dimension")
    name, base, undefined = fields.name(key), fields.flag("base"), bool(fields.flag("undefined"))
    is_base = (base or undefined) and fields.keys().isdisjoint(UNIT_KEYS)
    notation = Notation(_Without(units, name), log=log)
    unit = UNSTATED if is_base else notation.read_unit_fields(fields).without_variant()
    return UnitDefinition(name, unit, base, undefined, **extras(fields))


def write_dimension(dimension: Dimension) -> FieldData:
    """Return a dimension's exponents under LEMS's letters, such as `{l: 1, t: -1}` for speed."""
    letters = {base: letter for letter, base in DIMENSION_ATTRIBUTES.items()}
    exponents = {letters[base]: exponent for base, exponent in dimension.exponents}
    return compact(**exponents) | write_meta(dimension.meta)


def read_dimension(key: str, node: YamlNode) -> Dimension:
    fields = node.fields(*DIMENSION_ATTRIBUTES, "name", *META)
    exponents = tuple(
        (base, n) for letter, base in DIMENSION_ATTRIBUTES.items() if (n := fields.number(letter))
    )
    return Dimension(fields.name(key), exponents, **extras(fields))


def defined_names(fields: Fields, section: str) -> set[str]:
    """The names that a section of units or variables defines, found without reading its items."""
    return {node.peek().name(key) for key, node in fields.pairs(section)}
