"""Numbering the parts of a document, so that what a writer makes of them can be traced back.

An address takes no part in comparisons, and is never written. A transform that derives a number
from another records that as its `origin`, and a node that is copied keeps its address.
"""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import count
from typing import Any

from mpfoconv.annotations.places import Index
from mpfoconv.model import (
    Connection,
    Document,
    Equation,
    Expression,
    Group,
    Member,
    Number,
    Quantity,
    Template,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.expression import rewrite
from mpfoconv.model.number import Address, Limit, Origin
from mpfoconv.model.tree import ModelNode, T, map_children, transformed
from mpfoconv.system.references import is_plain_numbers


def with_addresses(
    node: T, addresses: Iterator[int] | None = None, *, skip_arrays: bool = False
) -> T:
    """An equal copy in which each number, value's unit and holder of a formula has an address.

    With `skip_arrays`, a quantity over an array of bare numbers is left alone, as it may be vast.
    """
    addresses = addresses or count(1)

    def numbered(part: Expression) -> Expression:
        if type(part) is not Number:
            return part
        return Number(part.text, part.unit, part.form, part.meta, Address(next(addresses)))

    def visit(part: ModelNode) -> ModelNode:
        match part:
            case Number():
                return numbered(part)
            case Variable(tolerance=None):
                value = part.value and rewrite(part.value, numbered)
                return part if value is part.value else replace(part, value=value)
            case Equation():
                expression = rewrite(part.expression, numbered)
                return replace(part, expression=expression, address=next(addresses))
            case Unit():
                return replace(part, address=next(addresses))
            case Template() | Member():
                return replace(map_children(part, visit), address=next(addresses))
            case Quantity(magnitude) if skip_arrays and is_plain_numbers(magnitude):
                return part
            case Connection() | Group() | UnitDefinition():
                return part
        return map_children(part, visit)

    return transformed(node, visit)


def source_of(number: Number) -> Hashable:
    """What tells apart the number that this one was made from; None if the writer made it up."""
    origin = number.origin
    if type(origin) is Origin:
        return source_of(origin.number)
    if type(origin) is Limit:
        return source_of(origin.nominal), source_of(origin.bound), origin.sign
    return origin


class AddressedIndex(Index):
    """An index that gives each item its addresses when it is first looked up."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._addresses = count(1)
        self._done = {""}

    def get(self, path: str) -> Any:
        key = path.partition("/")[0]
        if key not in self._done and key in self.top:
            self._done.add(key)
            self.top[key] = with_addresses(self.top[key], self._addresses)
        return super().get(path)
