"""Decides how much of an included LEMS file a document holds, and when it has to be written out."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

from mpfoconv.formats.lems.library import CORE_FILES
from mpfoconv.model import (
    Assertion,
    Dimension,
    Document,
    Foreign,
    Include,
    Instance,
    Member,
    ScaledUnit,
    Unit,
)
from mpfoconv.model.document import Item, with_included
from mpfoconv.model.tree import checksum, descendants

_DIMENSION_ATTRIBUTE = re.compile(r"""\bdimension=["']([^"']*)""")


def is_core(include: Include) -> bool:
    """Whether an include is one of NeuroML's core types, which every simulator has itself."""
    return PurePosixPath(include.file).name in CORE_FILES


def without_spare_core_units(items: tuple[Item, ...]) -> tuple[Item, ...]:
    """A model's items, with only those of NeuroML's many units that are of a dimension in use.

    All the units of such a dimension stay, so that a value can be edited into any of them.
    """
    if not any(type(item) is Include and is_core(item) for item in items):
        return items
    every = with_included(items)
    if Instance not in map(type, every) or Assertion in map(type, items):
        return items
    symbols = {item.name: item.dimension for item in every if type(item) is ScaledUnit}
    used = {"time", *(item.dimension for item in items if type(item) is ScaledUnit)}
    for node in descendants(
        tuple(i for i in every if type(i) not in (Include, Dimension)), (Unit,)
    ):
        if type(node) is Member and node.dimension:
            used.add(node.dimension)
        elif type(node) is Unit:
            used.add(symbols.get(node.name or "", ""))
        elif type(node) is Foreign:
            used.update(_DIMENSION_ATTRIBUTE.findall(node.text))

    def is_used(item: Item) -> bool:
        if type(item) is Dimension:
            return item.name in used
        return type(item) is not ScaledUnit or item.dimension in used

    def pruned(include: Include) -> Include:
        kept = tuple(filter(is_used, include.items))
        return replace(include, items=kept, checksum=include.checksum and checksum(kept))

    return tuple(pruned(i) if type(i) is Include and is_core(i) else i for i in items)


def with_edited_models_inlined(document: Document) -> Document:
    """The document with the content of each included model that has been edited, in its place.

    A later include that then brings nothing new would repeat that content, and so is left out.
    """
    items: list[Item] = []
    has_inlined = False
    for item in document.items:
        if type(item) is not Include or item.format != "lems" or not item.checksum or is_core(item):
            items.append(item)
        elif Instance in map(type, item.items) and item.checksum != checksum(item.items):
            items += item.items
            has_inlined = True
        elif item.items or not has_inlined:
            items.append(item)
    return replace(document, items=tuple(items)) if has_inlined else document
