"""Fits the groups, units, equations and markup of a document of components to CellML 2.0.

To fit is to rewrite into what the format can hold. Markup is XML that the model keeps without
interpreting it: further attributes in a node's `Meta`, and comments or RDF as text, in
`Meta.foreign` or a `Foreign` item. A comment's position is the number of children before it.
Annotations are the comments in which mpfoconv records what CellML cannot express.
"""

import re
from dataclasses import replace
from itertools import count

from mpfoconv.diagnostics import Log
from mpfoconv.formats.cellml import math_v2
from mpfoconv.formats.cellml.fitting import fit_to_v1, has_markup
from mpfoconv.formats.cellml.hierarchy import with_one_encapsulation
from mpfoconv.formats.cellml.resets import resets_for, with_equality_triggers
from mpfoconv.formats.cellml.units_v2 import with_units_v2, without_plus_sign
from mpfoconv.model import (
    Apply,
    Component,
    ComponentRef,
    Connection,
    Document,
    Equation,
    Event,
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
from mpfoconv.model.expression import rewrite_sparsely
from mpfoconv.model.names import identifier
from mpfoconv.model.network import ComponentItem
from mpfoconv.model.tree import ModelNode, map_children, transformed
from mpfoconv.syntax.markup import OPERATOR, with_parts
from mpfoconv.syntax.qualifiers import QUALIFIERS
from mpfoconv.system.routing import with_directed_connections
from mpfoconv.system.system import System
from mpfoconv.transforms.solving import report_unrunnable

_XML_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*")


def fit_to_v2(system: System, log: Log, omissions: Log) -> Document:
    """Rewrite a system's document for 2.0, but leave its interfaces directed.

    The system has already been through `fit_to_target`. `omissions` gets the messages about what
    an annotation can make up for.
    """
    system = system.with_groups_of(with_one_encapsulation(system.document))

    def first_of_name(component: Component, item: ComponentItem) -> list[ComponentItem]:
        """Of two variables with one name, 2.0 can hold only the first."""
        kept = type(item) is not Variable or system.variable((component.name, item.name)) is item
        return [item] if kept else []

    if any(len(c.variables) < len(c.component.variables) for c in system.components.values()):
        system = system.rewritten(first_of_name)
    if system.events:
        system = with_equality_triggers(system)
    document = with_units_v2(fit_to_v1(with_directed_connections(system, omissions), log))
    report_unrunnable(system, "libCellML", log)
    # A reset that is kept as it was written has the negative of its order as its priority.
    orders = [
        -int(float(e.priority))
        for _, e in system.events
        if type(e.priority) is Number and e.priority.is_finite
    ]
    return _MarkupFitter(log, max(orders, default=0) + 1).document(document)


class _MarkupFitter:
    """Fits equations to 2.0's MathML, and drops all markup but comments and unique ids."""

    def __init__(self, log: Log, first_order: int) -> None:
        self._log = log
        self._ids: set[str] = set()
        # No two resets of a variable may have the same order.
        self._orders = count(first_order)

    def document(self, document: Document) -> Document:
        """Fit a whole document. Its own comments stand before the root (0) or after it (1)."""
        meta = self._fit_meta(document.meta, last=1)
        items = tuple(
            transformed(item, self._fit_node) for item in document.items if _is_allowed(item)
        )
        name = identifier(document.name, "model")
        return Document(name, items, markup="cellml" if meta else "", meta=meta)

    def _claim_id(self, name: str | None) -> str | None:
        """Give the id back if it is a valid XML name and this is its first use."""
        if name is None or name in self._ids or not _XML_NAME.fullmatch(name):
            return None
        self._ids.add(name)
        return name

    def _fit_meta(self, meta: Meta | None, first: int = 0, last: int = 0) -> Meta | None:
        """Keep an element's id and comments.

        Each comment's position is clamped between `first` and `last`, where a reader can find it.
        """
        if meta is None:
            return None
        named = dict(meta.attributes)
        identity = self._claim_id(named.get("cmeta:id", named.get("id")))
        comments = tuple((min(max(at, first), last), text) for at, text in _comments(meta))
        attributes = (("cmeta:id", identity),) if identity else ()
        return Meta(attributes=attributes, foreign=comments) if identity or comments else None

    def _fit_node(self, node: ModelNode) -> ModelNode:
        """Fit a node and its children, and find the positions that its comments may have.

        Positions count children as in 1.0. A group or connection begins there with a child that 2.0
        lacks, so its comments start at 1.
        """
        first = last = 0
        if type(node) is Component:
            node = Component(node.name, self._fit_contents(node), meta=node.meta, line=node.line)
        elif type(node) is Variable and type(node.value) is Number:
            if (value := without_plus_sign(node.value)) is not node.value:
                node = replace(node, value=value)
        elif type(node) is UnitDefinition:
            last = len(node.unit.factors)
            if not node.unit.is_bare:
                node = replace(node, unit=map_children(Unit(node.unit.factors), self._fit_node))
        elif type(node) is ComponentRef:
            node, last = map_children(node, self._fit_node), len(node.children)
        elif type(node) is Group:
            node, first, last = map_children(node, self._fit_node), 1, len(node.items)
        elif type(node) is Connection and (node.position or has_markup(node)):
            first, last = 1, len(node.variables) + 1
            ends = Pair(node.components.first, node.components.second)
            node = map_children(replace(node, components=ends, position=0), self._fit_node)
        return replace(node, meta=self._fit_meta(node.meta, first, last)) if node.meta else node

    def _fit_contents(self, component: Component) -> tuple[ComponentItem, ...]:
        """Fit a component's items, leaving out the equations that 2.0 cannot express."""
        items: list[ComponentItem] = []
        for item in component.items:
            if type(item) is Variable and item.value is None and item.meta is None:
                items.append(item)
                continue
            if not _is_allowed(item):
                continue
            if type(item) is Event:
                items += self._fit_event(item, component.name)
                continue
            if type(item) is not Equation:
                items.append(transformed(item, self._fit_node))
                continue
            expression, what = item.expression, ""
            if not math_v2.fits(expression):
                expression = math_v2.fitted(expression, item.line)
                what = math_v2.first_unsupported(expression)
            if what:
                message = f"an equation of '{component.name}' is left out: CellML 2.0 lacks {what}"
                about = ".".join(filter(None, (component.name, item.statement.name)))
                self._log.add("inexpressible", message, item.line, about=about)
                continue
            previous = items[-1] if items and type(items[-1]) is Equation else None
            expression = rewrite_sparsely(expression, self._fit_math)
            block = self._block_for(item, previous)
            comments = _comments(item.meta) if item.meta else ()
            meta = Meta(foreign=comments) if comments else None
            if expression is not item.expression or block != item.block or meta != item.meta:
                item = replace(item, expression=expression, block=block, meta=meta)
            items.append(item)
        return tuple(items)

    def _fit_event(self, event: Event, component: str) -> list[Foreign]:
        """The resets for an event, or none if 2.0 cannot express it."""
        event = event.with_expressions(lambda expression: math_v2.fitted(expression, event.line))
        if what := next(filter(None, map(math_v2.first_unsupported, event.expressions())), ""):
            changed = " and ".join(f"'{name}'" for name in event.values)
            message = f"'{component}' never resets {changed}: CellML 2.0 lacks {what}"
            self._log.add("inexpressible", message, event.line, about="the reset")
            return []
        return resets_for(event, self._orders)

    def _block_for(self, equation: Equation, previous: ComponentItem | None) -> Meta | None:
        """The `block` that an equation will have when it is read back after `previous`.

        A `block` says that the equation starts a new `math` element, and holds that element's id if
        it has one. None says that no break needs recording. A comment after `previous` also ends a
        `math`, or it would be read as standing before this equation.
        """
        if identity := self._claim_id(equation.block.id if equation.block else None):
            return Meta(identity)
        if previous is None:
            return None
        has_trailing_comment = previous.meta and any(at for at, _ in previous.meta.foreign)
        return Meta() if has_trailing_comment or equation.block is not None else None

    def _fit_math(self, node: Expression) -> Expression:
        """Keep the ids and comments of one node of an expression, where MathML allows them.

        `Meta.parts` describes inner elements that have no node. Of these, only the operator and the
        qualifiers keep their ids.
        """
        if node.meta is None:
            return node
        kept = (OPERATOR, *QUALIFIERS)
        ids = [(key, self._claim_id(inner.id)) for key, inner in node.meta.parts if key in kept]
        # MathML's DTD allows not even a comment inside a constant.
        is_constant = type(node) is Apply and not node.arguments
        own = Meta(
            self._claim_id(node.meta.id), foreign=() if is_constant else _comments(node.meta)
        )
        meta = with_parts(own, [(key, Meta(identity)) for key, identity in ids if identity])
        return node if meta == node.meta else replace(node, meta=meta if meta != Meta() else None)


def _comments(meta: Meta) -> tuple[tuple[int, str], ...]:
    return tuple(entry for entry in meta.foreign if Foreign(entry[1]).is_comment)


def _is_allowed(item: object) -> bool:
    """Whether an item is anything but foreign markup that 2.0 forbids."""
    return type(item) is not Foreign or item.is_comment or item.is_reset
