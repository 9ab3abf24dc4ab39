"""References and shared subexpressions, replaced by what they stand for."""

from dataclasses import replace
from typing import Any, TypeVar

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
    Share,
    Symbol,
    Template,
    Unit,
    UnitDefinition,
    Value,
)
from mpfoconv.model.document import with_included
from mpfoconv.model.tree import ModelNode, content_fields, map_children
from mpfoconv.model.values import kind_of

T = TypeVar("T")

_NUMBERS = ("SNumber", "MNumber", "Number")
_PLAIN = (Name, Symbol, Unit)


def fits(reference: Ref, target: Any) -> bool:
    """Whether `target` is the kind of value that the reference says it is."""
    kind = kind_of(target)
    return kind == reference.kind or (kind in _NUMBERS and reference.kind in _NUMBERS)


def is_plain_numbers(node: object) -> bool:
    """Whether this is an array of bare numbers, which may be too long to look into often."""
    return type(node) is Array and all(type(e) is Number and not e.meta for e in node.elements)


def units_in(node: ModelNode) -> list[Unit]:
    """The units in any part of a document, without those inside other units or in definitions."""
    found: list[Unit] = []

    def visit(part: ModelNode) -> ModelNode:
        if type(part) is Unit:
            found.append(part)
        elif type(part) is not UnitDefinition and not is_plain_numbers(part):
            map_children(part, visit)
        return part

    visit(node)
    return found


def unit_names_in(node: ModelNode) -> set[str]:
    """The names of the units that a part of a document uses, or that a definition builds on."""
    units = [node.unit] if type(node) is UnitDefinition else units_in(node)
    return {name for unit in units for name in unit.names()}


def definitions_in(document: Document) -> list[UnitDefinition]:
    """The model's definitions of units, then those of its components."""
    return [*document.all(UnitDefinition), *(u for c in document.components for u in c.units)]


class Resolver:
    """Resolves against every id in a document. Resolved parts are shared, not copied."""

    def __init__(self, document: Document) -> None:
        self.values: dict[str, Any] = {}
        self.duplicates: list[str] = []
        self.has_references = False
        self._shared: dict[str, Any] = {}
        self._done: dict[int, tuple[Any, int]] = {}
        self._open: set[int] = set()
        self._size = 0
        self._budget = limits.EXPANDED_NODES
        self._line = 0
        for entry in document.all(Entry):
            self._index(entry.value, self.values)

    def _index(self, node: Any, ids: dict[str, Any]) -> None:
        if type(node) is tuple:
            for part in node:
                self._index(part, ids)
            return
        names = content_fields(type(node))
        if not names:
            return
        if node.meta is not None and node.meta.id is not None:
            if node.meta.id in ids:
                self.duplicates.append(node.meta.id)
            ids.setdefault(node.meta.id, node)
        if type(node) in (Ref, Share):
            self.has_references = True
        elif type(node) not in (Number, *_PLAIN) and not is_plain_numbers(node):
            for name in names:
                if name != "meta":
                    self._index(getattr(node, name), self._shared if name == "body" else ids)

    def resolved(self, node: T) -> T:
        """`node` without any `Ref` or `Share`; the error for one that leads nowhere."""
        return self._visit(node) if self.has_references else node

    def equations(self, equations: list[Equation]) -> list[Equation]:
        """Equations that may share each other's subexpressions, without any `Share`."""
        for equation in equations:
            self._index(equation.expression, self._shared)
        return [self._visit(equation) for equation in equations]

    def _visit(self, node: Any) -> Any:
        self._size += 1
        if type(node) is Ref:
            self._line = node.line or self._line
            target = self._follow(node.target, self.values)
            if not isinstance(target, Value):
                message = f"'{node.target}' is the id of a part of a function, not of a value"
                remedy = "give the value inside it an id, and refer to that"
                raise ConversionError("dangling-reference", message, self._line, remedy)
            if not fits(node, target):
                message = f"'{node.target}' is a {kind_of(target)}, not a {node.kind}"
                remedy = f"refer to it as a {kind_of(target)}, where one is allowed"
                raise ConversionError("dangling-reference", message, self._line, remedy)
            return target
        if type(node) is Share:
            return self._follow(node.target, self._shared)
        if type(node) in (Number, *_PLAIN):
            return node
        if is_plain_numbers(node):
            self._size += len(node.elements)
            return node
        if type(node) in (Template, Entry, Equation):
            self._line = node.line or self._line
        return map_children(node, self._visit)

    def _follow(self, identity: str, ids: dict[str, Any]) -> Any:
        line = self._line
        if identity not in ids:
            message = f"nothing has the id '{identity}'"
            raise ConversionError("dangling-reference", message, line, suggestion(identity, ids))
        target = ids[identity]
        if id(target) in self._open:
            raise ConversionError("cyclic-definition", f"'{identity}' refers to itself", line)
        if len(self._open) > limits.NESTING:
            raise limits.exceeded("the depth of nesting", limits.NESTING, line)
        if id(target) not in self._done:
            self._open.add(id(target))
            before = self._size
            self._done[id(target)] = self._visit(target), self._size - before
            self._size = before
            self._open.remove(id(target))
        result, size = self._done[id(target)]
        self._size += size
        # A reference to a small value costs no more than its own markup did.
        self._budget -= max(0, size - 8)
        if self._budget < 0:
            what = "the expansion of references and shared expressions"
            raise limits.exceeded(what, limits.EXPANDED_NODES, line)
        return result


def resolved(document: Document) -> Document:
    """The document with no reference in any value, included files' values among its own."""
    resolver = Resolver(document)
    items = [
        resolver.resolved(item) if type(item) is Entry else item
        for item in with_included(document.items)
        if type(item) is not Include
    ]
    return replace(document, items=tuple(items))
