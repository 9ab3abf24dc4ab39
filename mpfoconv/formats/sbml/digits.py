"""Gives numbers back the digits that libsbml takes from them when it saves a file.

It writes 15 significant digits, where a double may need 17. So the hints list each longer number,
under the flat name of the parameter or event that has it. A number that has become exactly what
libsbml makes of one of those is restored. Any other has been edited, and stays.
"""

from dataclasses import replace

from mpfoconv.formats.sbml.hints import ComponentHint
from mpfoconv.model import (
    Equation,
    InitialAssignment,
    Meta,
    Number,
    Parameter,
    ReactionNetwork,
    Unit,
)
from mpfoconv.model.expression import walk
from mpfoconv.model.reactions import NetworkItem
from mpfoconv.model.tree import ModelNode, descendants, map_children, transformed

_KEPT_DIGITS = 15


def _rounded(number: Number) -> float:
    return float(f"{float(number):.{_KEPT_DIGITS}g}")


def _numbers_in(item: NetworkItem) -> list[Number]:
    if type(item) is Parameter:
        return [item.value] if item.value else []
    nodes = walk(item.expression) if type(item) is Equation else descendants(item, (Unit, Meta))
    return [node for node in nodes if type(node) is Number]


def is_long(number: Number) -> bool:
    if len(number.text) <= _KEPT_DIGITS or number.kind == "rational":
        return False
    return Number.of(_rounded(number)).value != number.value


def _key_of(item: NetworkItem) -> str:
    """Return the flat name that an item belongs to, which is empty for an algebraic rule."""
    if type(item) is Equation:
        return item.statement.name
    return item.variable if type(item) is InitialAssignment else getattr(item, "name", "")


def record_digits(network: ReactionNetwork, hints: list[ComponentHint]) -> None:
    """List the long numbers in the hints, each in that of the component which has it."""
    homes = {
        flat: hint
        for hint in hints
        for flat in (*hint.variables.values(), *hint.derivatives, *hint.events)
    }
    converters = {flat for hint in hints for flat in hint.inputs.values()} - homes.keys()
    for item in network.items:
        key = _key_of(item)
        numbers = [] if key in converters else _numbers_in(item)
        if rounded := {_rounded(number) for number in numbers if is_long(number)}:
            # Several numbers may round alike, so each of those is listed, in order.
            listed = homes.get(key, hints[0]).digits.setdefault(key, [])
            listed += (number.text for number in numbers if _rounded(number) in rounded)


def with_digits(network: ReactionNetwork, hints: list[ComponentHint]) -> ReactionNetwork:
    """Restore the long numbers, unless the file still has one and so has not been rounded."""
    listed = {key: list(map(Number.parse, texts)) for h in hints for key, texts in h.digits.items()}
    items = (item for item in network.items if _key_of(item) in listed)
    if not listed or any(is_long(number) for item in items for number in _numbers_in(item)):
        return network

    originals: dict[tuple[str, float], list[str]] = {}
    for key, numbers in listed.items():
        for number in reversed(numbers):
            originals.setdefault((key, _rounded(number)), []).append(number.text)

    def restored(item: NetworkItem) -> NetworkItem:
        def visit(node: ModelNode) -> ModelNode:
            if type(node) is not Number:
                return map_children(node, visit)
            texts = originals.get((key, float(node)))
            return Number(texts.pop(), node.unit) if texts else node

        return transformed(item, visit) if (key := _key_of(item)) in listed else item

    return replace(network, items=tuple(map(restored, network.items)))
