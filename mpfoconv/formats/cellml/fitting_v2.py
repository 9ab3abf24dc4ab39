"""A document of components restated in what CellML 2.0 can say."""

import re
from dataclasses import replace
from typing import Any

from mpfoconv.diagnostics import Log
from mpfoconv.formats.cellml import math_v2
from mpfoconv.formats.cellml.fitting import in_cellml_terms
from mpfoconv.formats.cellml.hierarchy import with_one_encapsulation
from mpfoconv.formats.cellml.units_v2 import unsigned, with_plain_units
from mpfoconv.model import (
    Apply,
    Component,
    ComponentRef,
    Connection,
    Document,
    Equation,
    Expression,
    Foreign,
    Group,
    Meta,
    Number,
    Pair,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.expression import rewrite
from mpfoconv.model.names import identifier
from mpfoconv.model.network import ComponentItem
from mpfoconv.syntax.markup import OPERATOR, with_parts
from mpfoconv.syntax.qualifiers import QUALIFIERS
from mpfoconv.system.routing import directed
from mpfoconv.system.system import System
from mpfoconv.transforms.solving import report_unrunnable

_XML_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*")


def in_version_2_terms(document: Document, log: Log, omissions: Log) -> Document:
    """A fitted document in 2.0's elements, but with its interfaces still directed.

    `omissions` gets the messages about what an annotation can make up for.
    """
    system = System(with_one_encapsulation(document))
    # Of two variables with one name, 2.0 can hold only the first.
    system = system.rewritten(
        lambda c, i: [i] * (type(i) is not Variable or system.variable((c.name, i.name)) is i)
    )
    document = with_plain_units(in_cellml_terms(directed(system, omissions), log))
    report_unrunnable(system, "libCellML", log)
    return _Narrowing(log).document(document)


class _Narrowing:
    """Keeps 2.0's MathML and, of all markup, comments and one use of each id."""

    def __init__(self, log: Log) -> None:
        self._log = log
        self._ids: set[str] = set()

    def document(self, document: Document) -> Document:
        meta = self._meta(document.meta, last=1)
        items = tuple(self._node(item) for item in document.items if _is_allowed(item))
        name = identifier(document.name, "model")
        return Document(name, items, markup="cellml" if meta else "", meta=meta)

    def _id(self, name: str | None) -> str | None:
        if name is None or name in self._ids or not _XML_NAME.fullmatch(name):
            return None
        self._ids.add(name)
        return name

    def _meta(self, meta: Meta | None, first: int = 0, last: int = 0) -> Meta | None:
        """`first` and `last` bound the places at which a reader can find a comment."""
        if meta is None:
            return None
        named = dict(meta.attributes)
        identity = self._id(named.get("cmeta:id", named.get("id")))
        comments = tuple((min(max(at, first), last), text) for at, text in _comments(meta))
        attributes = (("cmeta:id", identity),) if identity else ()
        return Meta(attributes=attributes, foreign=comments) if identity or comments else None

    def _node(self, node: Any) -> Any:
        kind, first, count = type(node), 0, 0
        changes: dict[str, Any] = {}
        if kind is Component:
            changes["items"] = self._contents(node)
        elif kind is Variable and type(node.value) is Number:
            changes["value"] = unsigned(node.value)
        elif kind is UnitDefinition:
            changes["unit"], count = Unit(self._all(node.unit.factors)), len(node.unit.factors)
        elif kind is ComponentRef:
            changes["children"], count = self._all(node.children), len(node.children)
        elif kind is Group:
            changes["items"], first, count = self._all(node.items), 1, len(node.items)
        elif kind is Connection:
            ends = Pair(node.components.first, node.components.second)
            changes = {"components": ends, "variables": self._all(node.variables), "position": 0}
            first, count = 1, len(node.variables) + 1
        if not changes and node.meta is None:
            return node
        return replace(node, meta=self._meta(node.meta, first, count), **changes)

    def _all(self, nodes: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(map(self._node, nodes))

    def _contents(self, component: Component) -> tuple[ComponentItem, ...]:
        items: list[ComponentItem] = []
        for item in filter(_is_allowed, component.items):
            if type(item) is not Equation:
                items.append(self._node(item))
                continue
            expression = math_v2.restated(item.expression, item.line)
            if what := math_v2.obstacle(expression):
                message = f"an equation of '{component.name}' is left out: CellML 2.0 lacks {what}"
                about = ".".join(filter(None, (component.name, item.statement.name)))
                self._log.add("inexpressible", message, item.line, about=about)
                continue
            previous = items[-1] if items and type(items[-1]) is Equation else None
            comments = _comments(item.about)
            items.append(
                replace(
                    item,
                    expression=rewrite(expression, self._math),
                    block=self._block(item, previous),
                    meta=Meta(foreign=comments) if comments else None,
                )
            )
        return tuple(items)

    def _block(self, equation: Equation, previous: ComponentItem | None) -> Meta | None:
        """What a reader finds for the `math` element that the equation opens, if it does."""
        if identity := self._id(equation.block.id if equation.block else None):
            return Meta(identity)
        if previous is None:
            return None
        closed = any(place for place, _ in previous.about.foreign)
        return Meta() if closed or equation.block is not None else None

    def _math(self, node: Expression) -> Expression:
        if node.meta is None:
            return node
        kept = (OPERATOR, *QUALIFIERS)
        ids = [(key, self._id(part.id)) for key, part in node.meta.parts if key in kept]
        # MathML's DTD allows not even a comment inside a constant.
        is_constant = type(node) is Apply and not node.arguments
        own = Meta(self._id(node.meta.id), foreign=() if is_constant else _comments(node.meta))
        meta = with_parts(own, [(key, Meta(identity)) for key, identity in ids if identity])
        return node if meta == node.meta else replace(node, meta=meta if meta != Meta() else None)


def _comments(meta: Meta) -> tuple[tuple[int, str], ...]:
    return tuple(entry for entry in meta.foreign if Foreign(entry[1]).is_comment)


def _is_allowed(item: object) -> bool:
    return type(item) is not Foreign or item.is_comment or item.is_reset
