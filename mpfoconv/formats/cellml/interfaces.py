"""Maps the directed interfaces of CellML 1.0 to and from the undirected ones of 2.0.

In 1.0, a variable's public and private interfaces are each "in", "out" or "none". In 2.0, one
attribute says only which of them exist. The model stores such an interface as "out" until its
direction is known.
"""

from dataclasses import replace
from functools import lru_cache

from mpfoconv.model import Component, Document, Meta, Variable
from mpfoconv.model.document import with_component_items
from mpfoconv.model.network import ComponentItem

# This key of an annotation lists the variables that own the value of their connected set, where
# a reader would choose others.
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
    """The value of 2.0's `interface`, or "" for no such attribute.

    A public "in" gives "public". With no open side, "none" is written only if the public side says
    so.
    """
    return _interface(variable.public, variable.private)


@lru_cache
def _interface(public: str, private: str) -> str:
    sides = "out" if public in ("in", "out") else "", "out" if private in ("in", "out") else ""
    return _NAME_OF[sides] or ("none" if public == "none" else "")


def undirected(document: Document) -> Document:
    """The document with its interfaces as they are read from 2.0, before they get directions."""

    def without_direction(_: Component, item: ComponentItem) -> list[ComponentItem]:
        if type(item) is Variable:
            sides = INTERFACES[_interface(item.public, item.private)]
            if sides != (item.public, item.private):
                return [item.with_interfaces(*sides)]
        return [item]

    return with_component_items(document, without_direction)


def with_comments_shifted(meta: Meta | None, by: int) -> Meta | None:
    """Move an element's comments by a number of children.

    In 1.0, a connection and a group begin with one more child than they do in 2.0.
    """
    return meta and replace(meta, foreign=tuple((at + by, text) for at, text in meta.foreign))
