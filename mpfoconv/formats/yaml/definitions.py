"""Unit definitions and dimensions in YAML, in both directions."""

from collections.abc import Collection
from typing import Any

from mpfoconv.formats.yaml.common import META, long_form, meta_data, number, optional, present, rest
from mpfoconv.formats.yaml.nodes import Item
from mpfoconv.formats.yaml.notation import UNIT_KEYS, Notation
from mpfoconv.model import Dimension, ScaledUnit, UnitDefinition
from mpfoconv.model.unit import UNSTATED
from mpfoconv.syntax.lems_text import LETTERS

_SCALED = ("power", "scale", "offset")


class _Without(Collection[str]):
    """Defined names but one: in `mV: mV`, the second is the catalogue's."""

    def __init__(self, names: Collection[str], own: str) -> None:
        self._names = names
        self._own = own

    def __contains__(self, name: object) -> bool:
        return name != self._own and name in self._names

    def __iter__(self) -> Any:
        return (name for name in self._names if name != self._own)

    def __len__(self) -> int:
        return len(self._names) - 1


def definition_data(
    definition: UnitDefinition | ScaledUnit, units: Collection[str]
) -> dict[str, Any]:
    if isinstance(definition, ScaledUnit):
        data = present(
            dimension=definition.dimension, **{key: getattr(definition, key) for key in _SCALED}
        )
    elif definition.undefined or (definition.base and definition.is_base):
        data = {"undefined" if definition.undefined else "base": True}
    else:
        unit = Notation(_Without(units, definition.name)).unit_fields(definition.unit)
        data = ({"unit": unit} if definition.unit.meta else unit) | present(base=definition.base)
    return data | meta_data(definition.meta)


def read_definition(name: str, item: Item, units: Collection[str]) -> UnitDefinition | ScaledUnit:
    if item.is_mapping and "dimension" in item.pairs():
        fields = item.fields("name", *_SCALED, *META, needs=("dimension",))
        numbers = (number(fields, key) for key in _SCALED)
        return ScaledUnit(
            optional(fields, "name") or name,
            fields["dimension"].text(),
            *numbers,
            **rest(item, fields),
        )
    fields = long_form(item, *UNIT_KEYS, "name", "base", "undefined", "dimension")
    name = optional(fields, "name") or name
    base = fields["base"].flag() if "base" in fields else None
    undefined = "undefined" in fields and fields["undefined"].flag()
    is_base = (base or undefined) and fields.keys().isdisjoint(UNIT_KEYS)
    unit = UNSTATED if is_base else Notation(_Without(units, name)).unit_in(item, fields)
    return UnitDefinition(name, unit, base, undefined, **rest(item, fields))


def dimension_data(dimension: Dimension) -> dict[str, Any]:
    letters = {base: letter for letter, base in LETTERS.items()}
    return {letters[base]: exponent.text for base, exponent in dimension.exponents} | meta_data(
        dimension.meta
    )


def read_dimension(name: str, item: Item) -> Dimension:
    fields = item.fields(*LETTERS, "name", *META)
    exponents = tuple(
        (base, n) for letter, base in LETTERS.items() if (n := number(fields, letter))
    )
    return Dimension(optional(fields, "name") or name, exponents, **rest(item, fields))


def defined_names(section: Item | None) -> set[str]:
    """The names that a section of units or variables defines, before any of it is read."""
    pairs = section.pairs() if section else {}
    return {
        optional(item.pairs(), "name") or key if item.is_mapping else key
        for key, item in pairs.items()
    }
