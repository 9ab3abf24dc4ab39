"""How CellML 2.0 writes interfaces, which have no direction there, and connections."""

from dataclasses import replace

from mpfoconv.model import Component, Document, Meta, Variable
from mpfoconv.model.document import with_component_items
from mpfoconv.model.network import ComponentItem

# The part of an annotation that lists the owners which a reader would not choose by itself.
OWNERS = "owners"

# Each value of `interface` as (public, private), before the connections have given it a direction.
INTERFACES = {
    "": ("", ""),
    "none": ("none", ""),
    "public": ("out", ""),
    "private": ("", "out"),
    "public_and_private": ("out", "out"),
}
_NAME_OF = {sides: name for name, sides in INTERFACES.items()}


def interface_of(variable: Variable) -> str:
    """The value of `interface`, or "" for no such attribute."""
    sides = ["out" if s in ("in", "out") else "" for s in (variable.public, variable.private)]
    return _NAME_OF[sides[0], sides[1]] or ("none" if variable.public == "none" else "")


def undirected(document: Document) -> Document:
    """The document with its interfaces as a reader of 2.0 first finds them."""

    def opened(_: Component, item: ComponentItem) -> list[ComponentItem]:
        if type(item) is Variable:
            return [item.with_interfaces(*INTERFACES[interface_of(item)])]
        return [item]

    return with_component_items(document, opened)


def shifted(meta: Meta | None, places: int) -> Meta | None:
    """In 1.0 a connection and a group begin with one more child, which moves their comments."""
    return meta and replace(meta, foreign=tuple((at + places, text) for at, text in meta.foreign))
