"""Numbers the nodes of a document, so that what a writer makes of them can be traced back.

An address is ignored in comparisons, and is never written. A transform that derives a number from
another records that as its `origin`, and a node that is copied keeps its address.
"""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import count
from typing import cast

from mpfoconv.annotations.paths import ItemIndex, top_key
from mpfoconv.model import (
    Apply,
    Array,
    Component,
    Connection,
    Document,
    Equation,
    Expression,
    Foreign,
    Group,
    Member,
    Name,
    Number,
    Quantity,
    Template,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.meta import Node
from mpfoconv.model.network import ComponentItem
from mpfoconv.model.number import Address, Limit, Origin
from mpfoconv.model.tree import ModelNode, T, map_children, transformed
from mpfoconv.system.references import is_plain_numbers

_WITHOUT_ADDRESSES = frozenset({Connection, Group, UnitDefinition, Foreign})
_LONG_COLUMN = 10_000


def with_addresses(
    root: T, addresses: Iterator[int] | None = None, *, skip_arrays: bool = False
) -> T:
    """An equal copy with an address on each number, unit of a value, and node that has a formula.

    With `skip_arrays`, a quantity over an array of bare numbers is left alone, as it may be vast.
    So is a long column of a table.

    `addresses` supplies the serial numbers, so that several calls can share one sequence.
    """
    if type(root) in _WITHOUT_ADDRESSES:
        return root
    addresses = addresses or count(1)

    def numbered(node: Expression) -> Expression:
        if type(node) is Number:
            return Number(node.text, node.unit, node.form, node.meta, Address(next(addresses)))
        if type(node) is not Apply:
            return node
        # Unlike `rewrite`, this spends no call on a name, which makes it twice as quick.
        changed = None
        for position, part in enumerate(node.arguments):
            if type(part) is not Name and (new := numbered(part)) is not part:
                changed = changed or list(node.arguments)
                changed[position] = new
        return Apply(node.operator, tuple(changed), node.meta) if changed else node

    def visit(node: ModelNode) -> ModelNode:
        if type(node) is Variable and not node.tolerance:
            # Nothing points at a variable's unit, and skipping it nearly halves the time.
            if node.value is None:
                return node
            # This makes a copy several times quicker than `replace` does.
            variable = node.with_interfaces(node.public, node.private)
            variable.value = numbered(node.value)
            return variable
        if type(node) is Equation:
            equation = Equation(numbered(node.expression), node.block)
            equation.meta, equation.line, equation.address = node.meta, node.line, next(addresses)
            return equation
        if type(node) is Component:
            items = [
                item
                if type(item) is Variable and not (item.value or item.tolerance)
                else visit(item)
                for item in node.items
            ]
            copied = cast("tuple[ComponentItem, ...]", tuple(items))
            return Component(node.name, copied, meta=node.meta, line=node.line)
        if type(node) in _WITHOUT_ADDRESSES:
            return node
        match node:
            case Number():
                return numbered(node)
            case Unit():
                return replace(node, address=next(addresses))
            case Template() | Member():
                return replace(map_children(node, visit), address=next(addresses))
            case Quantity(magnitude) if skip_arrays and is_plain_numbers(magnitude):
                return node
            case Array(elements) if skip_arrays and len(elements) > _LONG_COLUMN:
                if is_plain_numbers(node):
                    return node
        return map_children(node, visit)

    return transformed(root, visit)


def addressed(document: Document, *, skip_arrays: bool = False) -> Document:
    """The document with addresses, as `with_addresses` gives them.

    One that has an inventory belongs to no caller, so its nodes are numbered where they stand. That
    saves a search and a copy.
    """
    if document.inventory is None:
        return with_addresses(document, skip_arrays=skip_arrays)
    for address, node in enumerate(document.inventory.nodes, 1):
        if type(node) is Number:
            node.origin = Address(address)
        elif type(node) is Equation:
            node.address = address
    return document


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

    def __init__(self, index: ItemIndex) -> None:
        super().__init__(index.document)
        self.top = dict(index.top)
        self._addresses = count(1)
        self._addressed_keys = {""}

    def get(self, path: str) -> Node | None:
        key = top_key(path)
        if key not in self._addressed_keys and key in self.top:
            self._addressed_keys.add(key)
            self.top[key] = with_addresses(self.top[key], self._addresses)
        return super().get(path)
