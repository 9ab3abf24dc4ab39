"""This module replaces references and shared subexpressions by what they stand for.

A `Ref` names a value by its id, and a `Share` names a subexpression by its id, as in MathML. The
two kinds of id are separate. An `Entry` is a named value at the top of a document.
"""

from dataclasses import replace
from typing import Any

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.model import (
    Array,
    Document,
    Entry,
    Equation,
    Include,
    Name,
    Number,
    Ref,
    ScaledUnit,
    Share,
    Symbol,
    Template,
    Unit,
    UnitDefinition,
    Value,
    Variable,
)
from mpfoconv.model.document import with_included
from mpfoconv.model.tree import ModelNode, T, content_fields, map_children, transformed
from mpfoconv.model.values import kind_of

# A reference to one of these kinds may lead to any of them.
_NUMBER_KINDS = {"SNumber", "MNumber", "Number"}
# A reference to a value of up to this many nodes costs no more than its own markup did.
_FREE_NODES = 8
_WITH_OFFSETS = frozenset({"celsius", "fahrenheit"})
# These classes hold no reference, and nothing that one can refer to.
_LEAVES = (Number, Name, Symbol, Unit)


def is_plain_numbers(node: object) -> bool:
    """Whether this is an array of bare numbers, which walks skip because it may be very long."""
    return type(node) is Array and all(type(e) is Number and not e.meta for e in node.elements)


def units_in(node: ModelNode) -> list[Unit]:
    """The units in any part of a document, without those inside other units or in definitions."""
    found: list[Unit] = []

    def visit(node: ModelNode) -> ModelNode:
        if type(node) is Unit:
            found.append(node)
        elif type(node) is not UnitDefinition and not is_plain_numbers(node):
            map_children(node, visit)
        return node

    visit(node)
    return found


def unit_names_in(node: ModelNode) -> set[str]:
    """The names of the units that a part of a document uses, or that a definition builds on."""
    units = [node.unit] if type(node) is UnitDefinition else units_in(node)
    return {name for unit in units for name in unit.names()}


def definitions_in(document: Document) -> list[UnitDefinition]:
    """The model's definitions of units, then those of its components."""
    own = [item for c in document.components for item in c.items if type(item) is UnitDefinition]
    return document.all(UnitDefinition) + own


def may_have_offsets(document: Document) -> bool:
    """Whether any unit might have an offset. This is quicker than expanding every unit."""
    if document.inventory:
        units = list(document.inventory.units)
    else:
        groups = [document.all(UnitDefinition), *(c.items for c in document.components)]
        kinds = Variable, UnitDefinition
        units = [item.unit for items in groups for item in items if isinstance(item, kinds)]
        units += (unit for entry in document.all(Entry) for unit in units_in(entry.value))
    while units:
        # Each factor gives its offset, or else its name or inner unit. Most of those recur.
        parts = {factor.offset or factor.unit for unit in units for factor in unit.factors}
        if any(type(part) is Number or part in _WITH_OFFSETS for part in parts):
            return True
        units = [part for part in parts if type(part) is Unit]
    return any(unit.offset for unit in document.all(ScaledUnit))


class Resolver:
    """Resolves references against every id in a document. Targets are shared, not copied.

    `values` has the targets by id, and `duplicates` the ids that occur more than once.
    """

    def __init__(self, document: Document) -> None:
        self.values: dict[str, Any] = {}
        self.duplicates: list[str] = []
        self.has_shares = False
        self._entries = document.all(Entry)
        self._references: list[Ref] = []
        self._shared: dict[str, ModelNode] = {}
        # The resolved form of each target, with its number of nodes, by the `id` of the target.
        self._cache: dict[int, tuple[ModelNode, int]] = {}
        self._in_progress: set[int] = set()
        self._node_count = 0
        self._budget = limits.EXPANDED_NODES
        self._line = 0
        for entry in self._entries:
            self._index(entry.value, self.values)

    def _index(self, node: object, ids: dict[str, ModelNode]) -> None:
        """Record each id in `ids`. Those in a function's body are the targets of `Share`."""
        if type(node) is tuple:
            for child in node:
                self._index(child, ids)
            return
        if not isinstance(node, ModelNode):
            return
        if node.meta is not None and node.meta.id is not None:
            if node.meta.id in ids:
                self.duplicates.append(node.meta.id)
            ids.setdefault(node.meta.id, node)
        if type(node) is Ref:
            self._references.append(node)
        elif type(node) is Share:
            self.has_shares = True
        elif type(node) not in _LEAVES and not is_plain_numbers(node):
            for name in content_fields(type(node)):
                child = getattr(node, name)
                if child and type(child) is not str:
                    self._index(child, self._shared if name == "body" else ids)

    def check(self) -> None:
        """Raise an error if anything in the document cannot be resolved."""
        # A reference to a number or a unit of its own kind can cause no cycle and no growth.
        targets = ((each.kind, self.values.get(each.target)) for each in self._references)
        if self.has_shares or not all(
            isinstance(target, (Number, Unit)) and kind_of(target) == kind
            for kind, target in targets
        ):
            for entry in self._entries:
                self.resolved(entry)

    def resolved(self, node: T) -> T:
        """`node` without any `Ref` or `Share`. One that leads nowhere raises an error."""
        return transformed(node, self._resolve) if self._references or self.has_shares else node

    def equations(self, equations: list[Equation]) -> list[Equation]:
        """Equations that may share each other's subexpressions, without any `Share`."""
        for equation in equations:
            self._index(equation.expression, self._shared)
        return [transformed(equation, self._resolve) for equation in equations]

    def _resolve(self, node: ModelNode) -> ModelNode:
        """Resolve a node, while counting the nodes of the result and tracking the line."""
        self._node_count += 1
        if isinstance(node, (Ref, Template, Entry, Equation)):
            self._line = node.line or self._line
        if type(node) is Ref:
            return self._value_of(node)
        if type(node) is Share:
            return self._follow(node.target, self._shared)
        if type(node) in _LEAVES:
            return node
        if type(node) is Array and is_plain_numbers(node):
            self._node_count += len(node.elements)
            return node
        return map_children(node, self._resolve)

    def _value_of(self, reference: Ref) -> Value:
        """The value that a reference leads to, which has to be of the kind that it names."""
        target = self._follow(reference.target, self.values)
        if not isinstance(target, Value):
            message = f"'{reference.target}' is the id of a part of a function, not of a value"
            remedy = "give the value inside it an id, and refer to that"
        elif (kind := kind_of(target)) == reference.kind or {kind, reference.kind} <= _NUMBER_KINDS:
            return target
        else:
            message = f"'{reference.target}' is a {kind}, not a {reference.kind}"
            remedy = f"refer to it as a {kind}, where one is allowed"
        raise ConversionError("dangling-reference", message, self._line, remedy)

    def _follow(self, identity: str, ids: dict[str, ModelNode]) -> ModelNode:
        """The resolved target of an id. Each use counts towards the limit on expansion.

        A target is resolved only once, and its size is remembered for the later uses.
        """
        line = self._line
        if identity not in ids:
            message = f"nothing has the id '{identity}'"
            raise ConversionError("dangling-reference", message, line, suggestion(identity, ids))
        target = ids[identity]
        if id(target) in self._in_progress:
            raise ConversionError("cyclic-definition", f"'{identity}' refers to itself", line)
        if len(self._in_progress) > limits.NESTING:
            raise limits.too_deep(line)
        if id(target) not in self._cache:
            self._in_progress.add(id(target))
            before = self._node_count
            self._cache[id(target)] = self._resolve(target), self._node_count - before
            self._node_count = before
            self._in_progress.remove(id(target))
        result, size = self._cache[id(target)]
        self._node_count += size
        self._budget -= max(0, size - _FREE_NODES)
        if self._budget < 0:
            what = "the expansion of references and shared expressions"
            raise limits.exceeded(what, limits.EXPANDED_NODES, line)
        return result


def without_references(document: Document) -> Document:
    """The document with no reference in any value, included files' values among its own."""
    resolver = Resolver(document)
    items = [
        resolver.resolved(item) if type(item) is Entry else item
        for item in with_included(document.items)
        if type(item) is not Include
    ]
    return replace(document, items=tuple(items))
