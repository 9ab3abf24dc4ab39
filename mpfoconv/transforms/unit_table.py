"""Collects and names the units that an output defines."""

from collections.abc import Callable, Hashable, Iterable
from typing import Generic, TypeVar

from mpfoconv.model.names import Names

Definition = TypeVar("Definition")


class UnitTable(Generic[Definition]):
    """Defines each unit once, under a name that differs from all others and from those `taken`.

    Units with equal keys count as one. Each format chooses its keys and its type of definition.
    """

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self.definitions: dict[str, Definition] = {}
        self._names = Names(taken)
        self._name_of: dict[Hashable, str] = {}

    def reserve(self, name: str) -> None:
        """Keep a name from being given to any unit of the table."""
        if name not in self._names:
            self._names.claim(name)

    def get(self, key: Hashable) -> str | None:
        """The name of the unit with this key, if it has one yet."""
        return self._name_of.get(key)

    def name(self, key: Hashable, wanted: str, define: Callable[[str], Definition]) -> str:
        """The name of the unit with this key. A new one gets the `wanted` name or one near it.

        `define` is called with that name to make the new unit's definition.
        """
        if key not in self._name_of:
            name = self._name_of[key] = self._names.claim(wanted)
            self.definitions[name] = define(name)
        return self._name_of[key]
