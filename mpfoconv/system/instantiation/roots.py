"""Chooses the instances that make up a LEMS model, and builds their trees.

The model is what the simulation runs. Without one it is the file's top-level instances, and without
those its types.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mpfoconv import limits
from mpfoconv.diagnostics import Log
from mpfoconv.model import ComponentType, Document, Foreign, Instance
from mpfoconv.model.tree import descendants
from mpfoconv.system.inheritance import Types
from mpfoconv.system.instantiation.structure import TooManyInstancesError, TreeBuilder
from mpfoconv.system.instantiation.tree import TreeNode
from mpfoconv.system.scope import include_remedy

# Finding out that a tree is too large takes as long as building the largest allowed.
_MOST_FAILURES = 3
_TARGET = re.compile(r"""<(?:Target|DefaultRun)\s[^>]*?\bcomponent=["']([^"']*)""")


class Forest(NamedTuple):
    """The trees of a model, and the `builder` that made them.

    `recorded` has the path of each quantity that the simulation plots or writes. If the roots
    stand for `bare_types`, their parameters need no values.
    """

    roots: list[TreeNode]
    builder: TreeBuilder
    recorded: list[str]
    is_simulated: bool = False
    bare_types: bool = False


def simulation_of(document: Document, types: Types) -> Instance | None:
    """The instance that the document's <Target> names, or else its first simulation."""
    for item in document.all(Foreign):
        if (target := _TARGET.match(item.text)) and target[1] in types.instances:
            return types.instances[target[1]]
    return next((i for i in document.all(Instance) if _run_target(i, types)), None)


def _run_target(instance: Instance, types: Types) -> str | None:
    """The id of what an instance runs, if it is a simulation."""
    name = types.type_of(instance)
    return types.texts(instance).get(types.declarations(name).run_target) if name else None


def forest_of(document: Document, types: Types, log: Log) -> Forest:
    """The model's trees. One that is too large gives way to a single copy of each part."""
    remedy = include_remedy(document)
    simulation = simulation_of(document, types)
    # What is reported of a tree that turns out too large does not apply.
    trial = Log(log.file)
    try:
        forest = _whole(document, types, simulation, TreeBuilder(types, trial, remedy), trial)
        # The list grows as it is read, by the trees that searches find.
        for root in () if forest.bare_types else forest.roots:
            for node in list(root.descendants()):
                forest.roots.extend(forest.builder.add_selected(node))
    except TooManyInstancesError:
        message = (
            f"the model has more than {limits.INSTANCES:,} instances, or too many connections, "
            "so each part is converted once and the network between them is left out"
        )
        line = next((i.line for i in (simulation, *document.all(Instance)) if i), 0)
        advice = "make the populations smaller, or convert to LEMS or YAML"
        log.add("behaviour-left-out", message, line, advice, about="the behaviour")
        return _each_once(document, types, TreeBuilder(types, log, remedy))
    log.extend(trial.diagnostics)
    log.explained |= trial.explained
    return forest


def _whole(
    document: Document, types: Types, simulation: Instance | None, builder: TreeBuilder, log: Log
) -> Forest:
    if simulation is not None:
        identity = _run_target(simulation, types)
        model = simulation if identity is None else types.instances.get(identity)
        if model is None:
            message = f"the simulation runs '{identity}', which does not exist"
            log.add(
                "dangling-reference",
                message,
                simulation.line,
                include_remedy(document),
                severity="loss",
            )
        elif identity is not None or types.type_of(model):
            paths = [types.texts(i).get("quantity", "") for i in _instances_in(simulation)]
            roots = [root] if (root := builder.tree(model)) else []
            return Forest(roots, builder, list(filter(None, paths)), is_simulated=True)
    for item in document.all(Foreign):
        builder.report_unread(item)
    own = [item for item in document.items if type(item) is Instance]
    if instances := _modelled(own, types) or _modelled(document.all(Instance), types):
        return Forest(list(_unreferenced_trees(instances, types, builder)), builder, [])
    return _types_once([i for i in document.items if type(i) is ComponentType], types, builder)


def _instances_in(instance: Instance) -> Iterator[Instance]:
    return (node for node in descendants(instance) if type(node) is Instance)


def _modelled(instances: list[Instance], types: Types) -> list[Instance]:
    """The instances other than simulations, displays and the like."""
    names = ((instance, types.type_of(instance)) for instance in instances)
    return [i for i, name in names if not (name and types.declarations(name).runs_simulation)]


def _unreferenced_trees(
    instances: list[Instance], types: Types, builder: TreeBuilder
) -> Iterator[TreeNode]:
    """A tree for each instance that is not part of another's tree, in the document's order.

    Those that nothing refers to are built first, since their trees may hold the others.
    """
    parts = (part for instance in instances for part in _instances_in(instance))
    named = {text for part in parts for key, text in types.texts(part).items() if key != "extends"}
    trees: dict[int, TreeNode] = {}
    used: set[int] = set()
    for position, instance in sorted(enumerate(instances), key=lambda pair: pair[1].name in named):
        if id(instance) not in used and (tree := builder.tree(instance)):
            trees[position] = tree
            used.update(id(node.instance) for node in tree.descendants() if node is not tree)
    return (tree for _, tree in sorted(trees.items()) if id(tree.instance) not in used)


def _types_once(kinds: list[ComponentType], types: Types, builder: TreeBuilder) -> Forest:
    """A node for each type, which has no children and makes no connections."""
    roots = [
        TreeNode(
            Instance("Component", kind.name, kind.name, line=kind.line),
            kind.name,
            declared,
            {},
            kind.name,
        )
        for kind in kinds
        if not (declared := types.declarations(kind.name)).runs_simulation
    ]
    for root in roots:
        builder.report_unread_parts(root)
    return Forest(roots, builder, [], bare_types=True)


def _each_once(document: Document, types: Types, builder: TreeBuilder) -> Forest:
    """One tree for each top-level instance that is small enough, or else one node for each type."""
    small, size, failures = [], 0, 0
    for instance in _modelled(document.all(Instance), types):
        probe = TreeBuilder(types, Log(), "")
        probe.size = size
        try:
            probe.tree(instance)
        except TooManyInstancesError:
            failures += 1
            if failures > _MOST_FAILURES:
                break
            continue
        small.append(instance)
        size = probe.size
    if small:
        return Forest(list(_unreferenced_trees(small, types, builder)), builder, [])
    return _types_once(list(types.by_name.values())[::-1], types, builder)
