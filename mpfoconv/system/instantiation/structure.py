"""Expands instances into a tree of nodes, by their children and by their types' <Structure>.

All children come first, and then the connections, whose paths may lead anywhere in the tree. A
connection may *attach* a new node, such as a synapse, to the node at its end.
"""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction

from mpfoconv import limits
from mpfoconv.diagnostics import Log, suggestion
from mpfoconv.model import Foreign, Instance, Number
from mpfoconv.model.expression import substitute
from mpfoconv.model.tree import descendants
from mpfoconv.syntax.infix import LEMS, parse_expression
from mpfoconv.syntax.xml import Element
from mpfoconv.system.behaviour import tag_of
from mpfoconv.system.inheritance import Types
from mpfoconv.system.instantiation.tree import COPIES, TreeNode, Wire
from mpfoconv.system.scope import cycle_error

# The nodes that <With> and <ForEach> have given a name.
Bindings = dict[str, TreeNode | None]

_SEARCH = re.compile(r"//(\w+)\[\s*(\w+)\s*=\s*([\w/]+)\s*\]/\w+")
_WITH_ATTRIBUTES = re.compile(r"<(\w+)\s+(?!xmlns)\w")
_PROSE = ("notes", "annotation", "About", "Meta")
# A connection takes a few steps, and an instance may have many connections.
_STEPS_PER_INSTANCE = 10


class TooManyInstancesError(Exception):
    """The tree would have more than `limits.INSTANCES` nodes."""


class TreeBuilder:
    """Builds trees. `remedy` says what to do about a type or an instance that is not defined."""

    def __init__(self, types: Types, log: Log, remedy: str) -> None:
        self.size = 0
        self._types = types
        self.log = log
        self._remedy = remedy
        self._steps = 0
        # The tree of each instance that a search has found, by its `id`.
        self._found: dict[int, TreeNode] = {}
        self._connectors: dict[str, Callable[[TreeNode, Element, Bindings], None]] = {
            "With": self._bind,
            "ForEach": self._repeat,
            "EventConnection": self._connect_events,
            "Tunnel": self._connect_peers,
        }

    def tree(self, instance: Instance) -> TreeNode | None:
        """The whole tree below an instance, or None if its type is undefined."""
        root = self._node(instance, None)
        if root is not None:
            self._connect_all(root)
        return root

    def _node(self, instance: Instance, parent: TreeNode | None) -> TreeNode | None:
        """Add a node with its children. An id that is only a number gets its parent's before it."""
        name = self._types.type_of(instance, parent.declarations if parent else None)
        if name is None:
            if instance.tag not in _PROSE:
                self._report_undefined_type(instance.type or instance.tag, instance.line)
            return None
        self._check_size(instance, parent)
        declarations, texts = self._types.declarations(name), self._types.texts(instance)
        node = TreeNode(instance, name, declarations, texts, instance.name or instance.tag, parent)
        if parent is not None:
            parent.children.append(node)
            if node.label.isdecimal():
                node.label, node.is_copy = f"{parent.label}_{node.label}", _is_place(node)
        self.report_unread_parts(node)
        node.lists = {name: [] for name in declarations.slots_of("Children", "Attachments")}
        self._add_children(node)
        for element in declarations.structure:
            if tag_of(element) == "ChildInstance":
                self.referenced(node, element.get("component", ""))
            elif tag_of(element) == "MultiInstantiate":
                self._add_copies(node, element)
        return node

    def report_unread_parts(self, node: TreeNode) -> None:
        """Report the undefined bases of a node's type, and the elements in it that are unknown."""
        for base in node.declarations.undefined_bases:
            self._report_undefined_type(base, node.line)
        for tag in node.declarations.left_out:
            self._report_left_out(node, tag)

    def report_unread(self, item: Foreign) -> None:
        """Report an instance that the document holds only as XML, because it has text inside."""
        element = _WITH_ATTRIBUTES.match(item.text)
        if element and element[1] in self._types.by_name and element[1] not in _PROSE:
            message = f"<{element[1]}> holds text, so the equations leave out what it does"
            self.log.add("behaviour-left-out", message, item.line, "remove the text")

    def _check_size(self, instance: Instance, parent: TreeNode | None) -> None:
        """Refuse a node too many, and an instance that would contain itself."""
        self.size += 1
        if self.size > limits.INSTANCES:
            raise TooManyInstancesError
        around = [outer.instance for outer in parent.lineage()] if parent else []
        if any(outer is instance for outer in around):
            names = [i.name or i.tag for i in (*around[::-1], instance)]
            raise cycle_error(names[names.index(names[-1]) :], instance.line)
        if len(around) > limits.NESTING:
            raise limits.too_deep(instance.line)

    def _report_undefined_type(self, name: str, line: int) -> None:
        message = f"the type '{name}' is undefined, so the equations leave out what it does"
        remedy = self._remedy or "define the type, or include its file"
        self.log.add("behaviour-left-out", message, line, remedy)

    def _report_left_out(self, node: TreeNode, tag: str) -> None:
        message = f"the equations leave out what <{tag}> does in the type '{node.type_name}'"
        self.log.add("behaviour-left-out", message, node.line, about="the behaviour")

    def _report_dangling(self, node: TreeNode, text: str, remedy: str = "") -> None:
        message = f"'{node.label}' refers to '{text}', which does not exist, so it is left out"
        remedy = self._remedy or remedy or "define it, or correct the reference"
        self.log.add("dangling-reference", message, node.line, remedy, severity="loss")

    def _add_children(self, node: TreeNode) -> None:
        """Add the instances that stand inside a node's own, each to its slot.

        A <Child> may also be given by an attribute, as a cell's morphology is in NeuroML.
        """
        singles, lists = (node.declarations.slots_of(tag) for tag in ("Child", "Children"))
        for item in node.instance.items:
            if type(item) is Foreign:
                self.report_unread(item)
            child = self._node(item, node) if type(item) is Instance else None
            if child is None:
                continue
            fitting = [
                n for n, slot in lists.items() if self._types.is_a(child.type_name, slot.type)
            ]
            if child.instance.tag in singles or not fitting:
                node.named[child.instance.tag] = child
            else:
                node.lists[fitting[-1]].append(child)
        for name in singles:
            if name in node.texts and name not in node.named:
                self.referenced(node, name)

    def _instance_for(self, node: TreeNode, path: str) -> Instance | None:
        """The instance that a reference names. "../name" is a reference of the node's parent."""
        *ups, name = path.split("/")
        holder = node.follow("/".join(ups)) or node
        identity, slot = holder.texts.get(name), holder.declarations.slots.get(name)
        if identity is None:
            default = slot.element.get("defaultComponent") if slot else None
            if default and holder.parent:
                return self._instance_for(holder.parent, default.removeprefix("../"))
            if name in holder.named:
                return holder.named[name].instance
            message = f"'{holder.label}' does not say what its '{name}' is"
            self.log.add("missing-value", message, holder.line)
            return None
        found = self._types.instances.get(identity)
        if found is None or (slot is not None and slot.element.get("local") == "true"):
            nearby = (i for outer in holder.lineage() for i in outer.instance.items)
            found = next((i for i in nearby if type(i) is Instance and i.name == identity), found)
        if found is None:
            self._report_dangling(holder, identity, suggestion(identity, self._types.instances))
        return found

    def referenced(self, node: TreeNode, path: str) -> TreeNode | None:
        """Add the instance that a reference names as a child, under the name of the reference."""
        instance = self._instance_for(node, path)
        child = self._node(instance, node) if instance else None
        if child is not None:
            node.named[path] = node.named[path.rpartition("/")[2]] = child
        return child

    def _add_copies(self, node: TreeNode, element: Element) -> None:
        """Carry out a <MultiInstantiate>, which is what makes a population."""
        key, kind = element.get("number", ""), element.get("componentType")
        number = node.declarations.fixed.get(key)
        number = self._types.settings(node.instance).get(key, number)
        count = number.exact if number and number.is_finite else Fraction(0)
        if number is None:
            self.log.add("missing-value", f"'{key}' of '{node.label}' has no value", node.line)
        if self.size + count > limits.INSTANCES:
            raise TooManyInstancesError
        instance: Instance | None = Instance("Component", None, kind, line=node.line)
        if kind is None:
            instance = self._instance_for(node, element.get("component", ""))
        copies = node.lists[COPIES] = []
        for index in range(int(count)):
            if instance and (copy := self._node(instance, node)):
                copy.label, copy.is_copy = f"{node.label}_{index}", True
                self._assign(copy, node, element, index)
                copies.append(copy)

    def _assign(self, target: TreeNode, node: TreeNode, element: Element, index: int = 0) -> None:
        """Give `target` the properties that the <Assign>s in `element` compute in `node`."""
        for assign in element.iterchildren("{*}Assign"):
            value = parse_expression(assign.get("value", "0"), LEMS, node.line)
            if "index" not in node.declarations.variables:
                value = substitute(value, {"index": Number(str(index))})
            target.assigned[assign.get("property", "")] = node, value

    def _connect_all(self, root: TreeNode) -> None:
        for node in list(root.descendants()):
            self._run(node, node.declarations.structure, {})

    def add_selected(self, node: TreeNode) -> list[TreeNode]:
        """Add the instances that a node's derived parameters select, and return any new roots.

        Such a path may go through a reference that nothing instantiates, or search the document,
        as in "//Potential[species=channel/species]/reversal".
        """
        roots = []
        for member in node.declarations.variables.values():
            path = member.attribute("select") or ""
            if search := _SEARCH.fullmatch(path):
                kind, key, other = search.groups()
                *steps, name = other.split("/")
                holder = node.follow("/".join(steps))
                wanted = holder.texts.get(name) if holder else None
                instance = next(
                    (i for i in self._all_of(kind) if self._types.texts(i).get(key) == wanted), None
                )
                if instance and id(instance) not in self._found and (tree := self.tree(instance)):
                    self._found[id(instance)] = tree
                    roots.append(tree)
                node.reached[path] = (
                    [self._found[id(instance)]] if id(instance) in self._found else []
                )
            elif member.role == "derived_parameter":
                holder = node
                for step in path.split("/")[:-1]:
                    if holder and not holder.child(step) and step in holder.texts:
                        self.referenced(holder, step)
                    holder = holder and holder.child(step)
        return roots

    def _all_of(self, kind: str) -> Iterator[Instance]:
        """Yield the document's instances of a type, at any depth."""
        for instance in descendants(tuple(self._types.top_level)):
            if type(instance) is Instance and self._types.is_a(
                self._types.type_of(instance) or "", kind
            ):
                yield instance

    def _run(self, node: TreeNode, elements: list[Element], bindings: Bindings) -> None:
        for element in elements:
            self._steps += 1
            if self._steps > limits.INSTANCES * _STEPS_PER_INSTANCE:
                raise TooManyInstancesError
            tag = tag_of(element)
            if tag in self._connectors:
                self._connectors[tag](node, element, bindings)
            elif tag not in ("ChildInstance", "MultiInstantiate"):
                self._report_left_out(node, tag)

    def _find(self, node: TreeNode, path: str) -> TreeNode | None:
        """Follow a path from a node's parent, or else from further out. "./" starts at the node."""
        starts = [node] if path.startswith("./") else list(node.lineage())[1:]
        found = next(filter(None, (start.follow(path) for start in starts)), None)
        if found is None:
            self._report_dangling(node, path)
        return found

    def _bind(self, node: TreeNode, element: Element, bindings: Bindings) -> None:
        """Carry out a <With>, which names a node by a path, or by its place in a population."""
        key = element.get("instance")
        if key is None:
            group, index = (_inherited_text(node, element.get(k, "")) for k in ("list", "index"))
            found = self._find(node, f"{group}[{index}]")
        elif key in ("this", "parent"):
            found = node if key == "this" else node.parent
        else:
            found = self._find(node, node.texts.get(key, key))
        bindings[element.get("as", "")] = found
        self._run(node, list(element.iterchildren("*")), bindings)

    def _repeat(self, node: TreeNode, element: Element, bindings: Bindings) -> None:
        """Carry out a <ForEach> over the members of a population."""
        path = element.get("instances", "")
        group = node.follow(path)
        if group is None:
            self._report_dangling(node, _inherited_text(node, path.rpartition("/")[2]))
        for member in group.members() if group else ():
            inner = list(element.iterchildren("*"))
            self._run(node, inner, bindings | {element.get("as", ""): member})

    def _ends(self, node: TreeNode, names: tuple[str, str], bindings: Bindings) -> list[TreeNode]:
        """The two nodes that a connection joins, or none if one of them does not exist."""
        ends = [
            bindings[name] if name in bindings else self._find(node, f"./{name}") for name in names
        ]
        return [] if None in ends else [_occupant(end) for end in ends if end]

    def _attach(
        self, node: TreeNode, element: Element, key: str, host: TreeNode
    ) -> TreeNode | None:
        """Attach to `host` a new copy of the instance that the attribute `key` refers to."""
        instance = self._instance_for(node, element.get(key, ""))
        attached = self._node(instance, host) if instance else None
        if attached is None:
            return None
        slots = host.declarations.slots_of("Attachments")
        fitting = [
            n for n, slot in slots.items() if self._types.is_a(attached.type_name, slot.type)
        ]
        wanted = node.texts.get(element.get("receiverContainer", ""), "")
        container = wanted if wanted in host.lists else next(iter([*fitting, *slots]), None)
        if container is None:
            message = (
                f"'{host.label}' takes no attachments, so '{attached.label}' has no effect on it"
            )
            self.log.add("behaviour-left-out", message, node.line, "give its type <Attachments>")
        else:
            host.lists[container].append(attached)
        self._assign(attached, node, element)
        self._connect_all(attached)
        return attached

    def _connect_events(self, node: TreeNode, element: Element, bindings: Bindings) -> None:
        """Carry out an <EventConnection>, which may attach a receiver to take the events."""
        if not (
            ends := self._ends(node, (element.get("from", ""), element.get("to", "")), bindings)
        ):
            return
        source, target = ends
        if element.get("receiver") is None:
            self._assign(target, node, element)
        elif receiver := self._attach(node, element, "receiver", target):
            target = receiver
        else:
            return
        from_port = _port(source, "out", node, element.get("sourcePort", ""))
        to_port = _port(target, "in", node, element.get("targetPort", ""))
        source.wires.append(Wire(from_port, target, to_port, node, element.get("delay", "")))

    def _connect_peers(self, node: TreeNode, element: Element, bindings: Bindings) -> None:
        """Carry out a <Tunnel>: attach a node at each end, and let each read the other."""
        ends = self._ends(node, (element.get("endA", ""), element.get("endB", "")), bindings)
        keys = zip(("componentA", "componentB"), ends, strict=False)
        match [self._attach(node, element, key, end) for key, end in keys]:
            case [TreeNode() as first, TreeNode() as second]:
                name = element.get("name", "")
                first.named[name], second.named[name] = second, first


def _inherited_text(node: TreeNode, name: str) -> str:
    """An attribute of the node or of the nearest one around it that has it, or else `name`."""
    return next((outer.texts[name] for outer in node.lineage() if name in outer.texts), name)


def _is_place(node: TreeNode) -> bool:
    """Whether a node only holds one other, as an <instance> in a NeuroML population does a cell."""
    declared = node.declarations
    acts = declared.variables or declared.slots_of("EventPort", "Attachments")
    return not acts and [tag_of(element) for element in declared.structure] == ["ChildInstance"]


def _occupant(node: TreeNode) -> TreeNode:
    """The node that a place holds, or else the node itself."""
    key = node.declarations.structure[0].get("component", "") if _is_place(node) else ""
    return node.named.get(key, node)


def _port(end: TreeNode, direction: str, connection: TreeNode, key: str) -> str:
    """The port that a connection's attribute `key` names, or else the end's first in use."""
    rules = [rule for behaviour in end.declarations.dynamics.behaviours for rule in behaviour.rules]
    used = [
        port for r in rules for port in (r.to_ports if direction == "out" else [r.port]) if port
    ]
    return connection.texts.get(key) or (key if key in used else next(iter(used), ""))
