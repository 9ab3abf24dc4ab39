"""The tree of a LEMS model, and the paths that lead through it.

A *node* is one running copy of an instance: a cell that a population has ten of is ten nodes.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from mpfoconv.model import Expression, Instance
from mpfoconv.system.inheritance import Declarations

# The list that holds the copies made by <MultiInstantiate>.
COPIES = ""

_STEP = re.compile(r"([^\[\]]*)(?:\[([^\]]*)\])?")
_PREDICATE = re.compile(r"""\s*(\w+)\s*=\s*['"]?(.*?)['"]?\s*""")


class Wire(NamedTuple):
    """Carries events from `from_port` to a port of `target`.

    `delay` names a parameter of the `connection` that made the wire, or is empty.
    """

    from_port: str
    target: TreeNode
    to_port: str
    connection: TreeNode
    delay: str


@dataclass(slots=True, eq=False)
class TreeNode:
    """One node. `label` is its id, or else what its parent calls it.

    Its `children` can be reached by the name of a slot, in `named`, or as members of its `lists`.
    `texts` are its attributes. `assigned` has the properties that another node gives it, each with
    that node and an expression over its variables. `reached` has the result of each of its paths
    that searches the whole document.
    """

    instance: Instance
    type_name: str
    declarations: Declarations
    texts: dict[str, str]
    label: str
    parent: TreeNode | None = None
    is_copy: bool = False
    children: list[TreeNode] = field(default_factory=list)
    named: dict[str, TreeNode] = field(default_factory=dict)
    lists: dict[str, list[TreeNode]] = field(default_factory=dict)
    assigned: dict[str, tuple[TreeNode, Expression]] = field(default_factory=dict)
    reached: dict[str, list[TreeNode]] = field(default_factory=dict)
    wires: list[Wire] = field(default_factory=list)

    @property
    def line(self) -> int:
        return self.instance.line

    def lineage(self) -> Iterator[TreeNode]:
        """Yield this node, its parent, and so on to the root."""
        node: TreeNode | None = self
        while node is not None:
            yield node
            node = node.parent

    def descendants(self) -> Iterator[TreeNode]:
        """Yield this node and all below it, parents first."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack += reversed(node.children)

    def segments(self) -> list[TreeNode]:
        """The segments of a NeuroML morphology. NeuroML's types describe only a cell of one."""
        return [child for child in self.children if child.type_name == "segment"]

    def members(self) -> list[TreeNode]:
        """The members of a population or the like: the first of its lists that has any."""
        return self.lists.get(COPIES) or next(filter(None, self.lists.values()), [])

    def child(self, name: str) -> TreeNode | None:
        """The node one step away: by a slot, a link, an id, "..", or `list:id:number`."""
        if name in ("..", ".", ""):
            return self.parent if name == ".." else self
        if name in self.named:
            return self.named[name]
        if name in self.texts and name in self.declarations.slots_of("Link"):
            linked = (outer.with_id(self.texts[name]) for outer in self.lineage())
            return next(filter(None, linked), None)
        if name.count(":") == 2:
            group, identity, number = name.split(":")
            return _at(
                [n for n in self.lists.get(group, ()) if n.instance.name == identity], number
            )
        if found := self.with_id(name):
            return found
        # The path "pop/0/cell" also reaches the first cell of a population of plain copies.
        is_own_id = self.is_copy and name == self.instance.name
        return self if is_own_id else _at(self.lists.get(COPIES, []), name)

    def with_id(self, identity: str) -> TreeNode | None:
        return next((child for child in self.children if child.instance.name == identity), None)

    def follow(self, path: str) -> TreeNode | None:
        """The one node that a path such as "../pop[0]/cell" leads to."""
        found = self.select(path.split("/"))
        return found[0] if found else None

    def select(self, steps: list[str]) -> list[TreeNode] | None:
        """The nodes that the steps lead to, or None if a step names nothing.

        A step may be `name`, `name[3]`, `list[*]` or `list[ion='ca']`. The last two may match no
        node, which is no failure.
        """
        nodes = [self]
        for step in steps:
            parts = _STEP.fullmatch(step.strip())
            reached = [node._step(*parts.groups()) if parts else None for node in nodes]
            if None in reached:
                return None
            nodes = [node for some in reached for node in some or ()]
        return nodes

    def has_text(self, name: str, value: str) -> bool:
        """jLEMS sees only a <Text> that the node's own type declares and its own instance sets."""
        is_own = any(setting.name == name for setting in self.instance.settings)
        return is_own and name in self.declarations.own_texts and self.texts[name] == value

    def _step(self, name: str, test: str | None) -> list[TreeNode] | None:
        if test is None or test.strip().isdecimal():
            node = self.child(name)
            if test is not None:
                node = _at(node.members() if node else self.lists.get(name, []), test.strip())
            return [node] if node else None
        members = self.lists.get(name)
        if members is None:
            members = node.members() if (node := self.child(name)) else []
        if test.strip() == "*":
            return members
        if predicate := _PREDICATE.fullmatch(test):
            return [member for member in members if member.has_text(*predicate.groups())]
        return None


def _at(nodes: list[TreeNode], number: str) -> TreeNode | None:
    is_index = number.isdecimal() and len(number) < 10 and int(number) < len(nodes)
    return nodes[int(number)] if is_index else None
