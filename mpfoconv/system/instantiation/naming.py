"""Names the component of each node of a LEMS model by its place in the tree.

A name is that of the node's cell, or other top-level part, followed by the end of the path to the
node: `pop_0_naChan_m` for the gate `m` of a channel. Where that is not unique, the path is longer.
"""

from collections import Counter
from itertools import pairwise

from mpfoconv.model.names import Names, identifier
from mpfoconv.system.instantiation.tree import TreeNode

_LEAST_STEPS = 2


def component_names(nodes: list[TreeNode], names: Names) -> dict[TreeNode, str]:
    """Claim from `names` one for each node."""
    paths = {node: _path(node) for node in nodes}
    lengths = {node: _shortest(path) for node, path in paths.items()}

    def name(node: TreeNode) -> str:
        head, *rest = (step.label for step in paths[node])
        labels = [head, *rest[max(len(rest) - lengths[node], 0) :]]
        # A label such as "segments_0" already begins with its parent's.
        distinct = (a for a, b in pairwise([*labels, ""]) if not b.startswith(f"{a}_"))
        return identifier("_".join(distinct))

    while True:
        counts = Counter(map(name, nodes))
        clashing = [n for n in nodes if counts[name(n)] > 1 and lengths[n] < len(paths[n]) - 1]
        if not clashing:
            return {node: names.claim(name(node)) for node in nodes}
        for node in clashing:
            lengths[node] += 1


def _path(node: TreeNode) -> list[TreeNode]:
    """The nodes from the head of the name down to `node`.

    The head is the nearest member of a population, or else the root. A root that only holds other
    things, as a network does, is passed over.
    """
    path = list(node.lineage())[::-1]
    copies = [position for position, step in enumerate(path) if step.is_copy]
    if copies and not any(step.is_copy for step in path[: copies[-1]]):
        return path[copies[-1] :]
    return (
        path[1:] if path[1:] and not path[0].declarations.has_equations and path[0].lists else path
    )


def _shortest(path: list[TreeNode]) -> int:
    """How many steps a name needs at least: two, and enough to reach a node that has an id."""
    has_id = [bool(step.instance.name) for step in reversed(path[1:])]
    return max(_LEAST_STEPS, has_id.index(True) + 1 if True in has_id else len(has_id))
