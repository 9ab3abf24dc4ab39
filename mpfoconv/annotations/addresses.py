"""Numbers the nodes of a document, so that what a writer makes of them can be traced back.

An address is ignored in comparisons, and is never written. A transform that derives a number from
another records that as its `origin`, and a node that is copied keeps its address.
"""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import count

from mpfoconv.annotations.paths import ItemIndex, top_key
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
from mpfoconv.model.meta import Node
from mpfoconv.model.number import Address, Limit, Origin
from mpfoconv.model.tree import ModelNode, T, map_children, transformed
from mpfoconv.system.references import is_plain_numbers


def with_addresses(
    root: T, addresses: Iterator[int] | None = None, *, skip_arrays: bool = False
) -> T:
    """An equal copy with an address on each number, unit of a value, and node that has a formula.

    With `skip_arrays`, a quantity over an array of bare numbers is left alone, as it may be vast.

    `addresses` supplies the serial numbers, so that several calls can share one sequence.
    """
    addresses = addresses or count(1)

    def numbered(node: Expression) -> Expression:
        if type(node) is not Number:
            return node
        return Number(node.text, node.unit, node.form, node.meta, Address(next(addresses)))

    def visit(node: ModelNode) -> ModelNode:
        match node:
            case Number():
                return numbered(node)
            case Variable(tolerance=None):
                # Nothing points at a variable's unit, and skipping it nearly halves the time.
                value = node.value and rewrite(node.value, numbered)
                return node if value is node.value else replace(node, value=value)
            case Equation():
                expression = rewrite(node.expression, numbered)
                return replace(node, expression=expression, address=next(addresses))
            case Unit():
                return replace(node, address=next(addresses))
            case Template() | Member():
                return replace(map_children(node, visit), address=next(addresses))
            case Quantity(magnitude) if skip_arrays and is_plain_numbers(magnitude):
                return node
            case Connection() | Group() | UnitDefinition():
                return node
        return map_children(node, visit)

    return transformed(root, visit)


def origin_key(number: Number) -> Hashable:
    """Identify the original number that this one was made from. None if a writer made it up.

    The key is that number's address. A tolerance's limit, such as 11 for 10 ± 1, is made from two
    numbers, so its key has the keys of both and the side that it lies on.
    """
    origin = number.origin
    if type(origin) is Origin:
        return origin_key(origin.number)
    if type(origin) is Limit:
        return origin_key(origin.nominal), origin_key(origin.bound), origin.sign
    return origin


class AddressedIndex(ItemIndex):
    """An index that gives each item its addresses when it is first looked up.

    The key "" is the document itself, which counts as done so that it is never addressed whole.
    """

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._addresses = count(1)
        self._addressed_keys = {""}

    def get(self, path: str) -> Node | None:
        key = top_key(path)
        if key not in self._addressed_keys and key in self.top:
            self._addressed_keys.add(key)
            self.top[key] = with_addresses(self.top[key], self._addresses)
        return super().get(path)
