"""Reports what a reaction network loses when it is written as components, without annotations."""

from collections.abc import Iterator

from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    Compartment,
    Constraint,
    Document,
    FunctionDefinition,
    Meta,
    NetworkReaction,
    ReactionNetwork,
    Species,
    UnitDefinition,
)
from mpfoconv.model.tree import descendants
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.system.network_documents import with_lowered_networks

_FORMS = {
    Compartment: "which variables are compartments",
    Species: "which variables are species, and where they are",
    NetworkReaction: "the reactants, products and modifiers of reactions, apart from their rates",
    FunctionDefinition: "the names of functions, which are written out where they are called",
}


def report_network_omissions(document: Document, log: Log) -> Document:
    """Log what lowering leaves out, and return the document with its networks lowered."""
    for network in document.all(ReactionNetwork):
        for phrase, line in _losses(network, document.all(UnitDefinition)):
            log.add("omitted", f"the output leaves out {phrase}", line or network.line or 1)
    return with_lowered_networks(document, Log())


def _losses(network: ReactionNetwork, units: list[UnitDefinition]) -> Iterator[tuple[str, int]]:
    """A published model has markup on nearly every item, so that is reported once."""
    for kind, phrase in _FORMS.items():
        if first := next((item for item in network.items if type(item) is kind), None):
            yield phrase, first.line
    for constraint in network.all(Constraint):
        yield f"the constraint '{format_expression(constraint.condition)[:60]}'", constraint.line
    metas = (node for node in descendants((network, *units)) if type(node) is Meta)
    if count := sum(
        bool(meta.id or meta.foreign) or "sboTerm" in dict(meta.attributes) for meta in metas
    ):
        yield f"notes or other metadata of {count} element{'s' * (count > 1)}", 0
