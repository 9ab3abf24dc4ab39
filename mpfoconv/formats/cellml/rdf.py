"""Carries the RDF of a reaction network into CellML 1.0, where other tools can read it.

RDF describes an element by its id, so that id becomes the `cmeta:id` of the item's variable.
"""

from dataclasses import replace

from mpfoconv.model import Component, Document, Foreign, Meta, Node, ReactionNetwork, Variable
from mpfoconv.model.document import Item
from mpfoconv.model.names import identifier
from mpfoconv.syntax import xml

_RDF = f"{{{xml.PREFIXES['rdf']}}}RDF"


def with_network_rdf(fitted: Document, original: Document) -> Document:
    """Put each network's RDF on its component, and that of each of its items on their variable."""
    networks = {identifier(network.name): network for network in original.all(ReactionNetwork)}
    used: set[str] = set()

    def markup(source: Node | None) -> Meta | None:
        identity = source.about.id if source else None
        if source is None or identity is None or identity in used or not xml.is_name(identity):
            return None
        if not (rdf := _rdf_in(source.about)):
            return None
        used.add(identity)
        return Meta(attributes=(("cmeta:id", identity),), foreign=tuple((0, text) for text in rdf))

    def described(item: Item) -> Item:
        if type(item) is not Component or not (network := networks.get(identifier(item.name))):
            return item
        sources, own = dict(network.variables()), markup(network)
        items = (
            replace(part, meta=markup(sources.get(part.name))) if type(part) is Variable else part
            for part in item.items
        )
        # A component holds foreign XML among its items.
        rdf = [Foreign(text, "cellml") for _, text in own.foreign] if own else []
        return replace(item, items=(*rdf, *items), meta=own and replace(own, foreign=()))

    return replace(fitted, items=tuple(map(described, fitted.items)))


def _rdf_in(meta: Meta) -> list[str]:
    trees = (xml.parse(f"<x>{text}</x>".encode()) for _, text in meta.foreign if "RDF" in text)
    return [xml.verbatim(rdf) for tree in trees for rdf in tree.iterfind(f"*/{_RDF}")]
