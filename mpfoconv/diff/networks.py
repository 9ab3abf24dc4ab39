"""Compares what reaction networks say beyond the equations and events that they lower to.

`Both` is a pair with one thing from each document. A *flat* model has the variables of many
components in one scope, where they pair up by the names that flattening gives.
"""

from collections.abc import Iterator
from dataclasses import replace

from mpfoconv.diagnostics import Log
from mpfoconv.diff.compared_model import ComparedModel
from mpfoconv.diff.formulas import Formulas
from mpfoconv.diff.markup import Tag, compare_tags, parse_tags
from mpfoconv.diff.report import Both, Report, each, either, paired
from mpfoconv.model import (
    Compartment,
    Constraint,
    Document,
    Entry,
    Equation,
    FunctionDefinition,
    Meta,
    NetworkReaction,
    ReactionNetwork,
    Unit,
    UnitDefinition,
)
from mpfoconv.model.reactions import DEFAULT_UNITS
from mpfoconv.model.tree import descendants
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.system.network_documents import CLOCK, with_lowered_networks
from mpfoconv.system.network_math import Inliner


def lowered_alike(documents: Both[Document]) -> Both[Document]:
    """Lower the networks. Where each document is just one, their names do not count."""
    first, second = (document.all(ReactionNetwork) for document in documents)
    if not first and not second:
        return documents
    if all(map(_is_one_network, documents)):
        renamed = replace(second[0], name=first[0].name)
        items = (renamed if item is second[0] else item for item in documents[1].items)
        documents = documents[0], replace(documents[1], items=tuple(items))
    # A clock only shows which variable is time, so a side needs one only if the other has one.
    first_clock, second_clock = (_has_clock(document) for document in documents)
    return (
        with_lowered_networks(documents[0], Log(), with_clock=second_clock),
        with_lowered_networks(documents[1], Log(), with_clock=first_clock),
    )


def _is_one_network(document: Document) -> bool:
    return [type(i) for i in document.items if type(i) is not UnitDefinition] == [ReactionNetwork]


def _has_clock(document: Document) -> bool:
    nodes = descendants(document.items, (ReactionNetwork, Entry, Equation, Meta, Unit))
    return any(getattr(node, "name", None) == CLOCK for node in nodes)


def default_unit_names(documents: Both[Document]) -> set[str]:
    """Return names such as "volume", which say what a unit is for and not how large it is."""
    networks = (network for document in documents for network in document.all(ReactionNetwork))
    return {*DEFAULT_UNITS} if any(networks) else set()


def mark_flattened(documents: Both[Document], models: Both[ComparedModel]) -> None:
    """Mark a network as flat if it may have been made from the other document's components.

    Such a network has no compartments. If the other model is flat too, one of the two has to stand
    for the original, and that is the one whose names the other all has.
    """
    for side, (model, other) in enumerate((models, models[::-1])):
        networks = documents[side].all(ReactionNetwork)
        if not _is_one_network(documents[side]) or _is_one_network(documents[1 - side]):
            continue
        if networks[0].all(Compartment):
            continue
        names = {name.strip("_") for _, name in other.owners}
        own = (name.strip("_") for _, name in model.owners if name != networks[0].time)
        if not other.flat or not names.issuperset(own):
            model.flat, other.flat = True, False


def compare_networks(
    report: Report, documents: Both[Document], models: Both[ComparedModel], formulas: Formulas
) -> None:
    """Report differences in reactions, in constraints, and in the content of packages."""
    first, second = (document.all(ReactionNetwork) for document in documents)
    is_single = len(first) == len(second) == 1
    for a, b in paired(first, second, lambda network: is_single or network.name):
        name = either(a, b).name
        _compare_reactions(report, name, (a, b))
        _compare_constraints(report, name, (a, b), models, formulas)
        if any(network and network.packages for network in (a, b)):
            lines = each(lambda network: network.line if network else 0, (a, b))
            compare_tags(report, name, each(_package_tags, (a, b)), lines)


def _compare_reactions(report: Report, place: str, both: Both[ReactionNetwork | None]) -> None:
    """Equations show the rest of a reaction. Beside components, only being fast counts."""

    def text(reaction: NetworkReaction) -> str:
        words = ["fast"] * reaction.fast + ["reversible" if reaction.reversible else "irreversible"]
        return ", ".join([*words, *sorted(f"modifier {m.species}" for m in reaction.modifiers)])

    reactions = each(lambda network: network.all(NetworkReaction) if network else [], both)
    for a, b in paired(*reactions, lambda reaction: reaction.name):
        if text(a) != text(b) if a and b else either(a, b).fast:
            texts = (text(reaction) if reaction else None for reaction in (a, b))
            report.add(f"{place}.{either(a, b).name}", "reaction", texts, (a, b))


def _compare_constraints(
    report: Report,
    place: str,
    both: Both[ReactionNetwork | None],
    models: Both[ComparedModel],
    formulas: Formulas,
) -> None:
    def entries(side: int) -> Iterator[tuple[object, str, Constraint]]:
        if network := both[side]:
            inliner = Inliner(network.all(FunctionDefinition))
            for item in network.all(Constraint):
                condition = inliner.inlined(item.condition, item.line, {})
                form = models[side].expression_form(place, condition)
                yield formulas.key(form), format_expression(condition), item

    for a, b in paired([*entries(0)], [*entries(1)], lambda entry: entry[0], lambda entry: place):
        if not (a and b and a[0] == b[0]):
            report.add(place, "constraint", (a and a[1], b and b[1]), (a and a[2], b and b[2]))


def _package_tags(network: ReactionNetwork | None) -> list[Tag]:
    """Return the elements of packages, and an element for each item that has their attributes."""
    tags: list[Tag] = []
    owner = ""
    for node in descendants(network):
        if type(node) is not Meta:
            owner = getattr(node, "name", None) or owner
            continue
        tags += (tag for _, text in node.foreign for tag in parse_tags(text))
        if own := sorted((k.rpartition("}")[2], v) for k, v in node.attributes if "}" in k):
            tags.append(
                Tag("item", (("id", "" if owner == getattr(network, "name", "") else owner), *own))
            )
    return tags
