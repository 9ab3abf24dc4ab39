"""Chooses what to call the items of a reaction network: by their names, and not their ids.

In a network, an item's `name` is its id, and the name that people gave it is its description.
"""

from collections import Counter

from mpfoconv.formats.datasheet.notation import Notation
from mpfoconv.model.reactions import (
    FunctionDefinition,
    NetworkReaction,
    NetworkVariable,
    Parameter,
    ReactionNetwork,
    Species,
)
from mpfoconv.syntax import tex_symbols

# A longer name is a description, and would swamp an equation.
_LONGEST_SPECIES_NAME, _LONGEST_OTHER_NAME = 40, 16
# The rates of the reactions are numbered after the first of these letters that is free.
_RATE_LETTERS = ("v", "r", "J", r"\nu", r"\mathrm{rate}")

Named = NetworkVariable | FunctionDefinition


def given_name(item: Named) -> str:
    return " ".join((item.about.description or "").split())


def local_key(reaction: NetworkReaction, parameter: Parameter) -> str:
    """A name for a reaction's own parameter that nothing else in the network can have."""
    return f"{reaction.name} {parameter.name}"


class NetworkSymbols:
    """The `labels` of a network's items as text, their `symbols` as TeX, and their `anchors`."""

    def __init__(self, network: ReactionNetwork, notation: Notation) -> None:
        # A faulty network may declare a name twice, and then the first declaration counts.
        items: dict[str, Named] = dict(reversed(list(network.variables())))
        items = {name: items[name] for name, _ in network.variables()}
        items |= {function.name: function for function in network.all(FunctionDefinition)}
        reactions = network.all(NetworkReaction)
        self.items = items
        self.labels = _labels({n: i for n, i in items.items() if type(i) is not NetworkReaction})
        species = {name: item for name, item in items.items() if type(item) is Species}
        plain = {name: label for name, label in self.labels.items() if name not in species}
        by_label = notation.symbols((plain[n], items[n].about.tex, items[n].line) for n in plain)
        self.symbols = {name: by_label[label] for name, label in plain.items()}
        for name, each in species.items():
            tex = tex_symbols.literal(self.labels[name])
            self.symbols[name] = f"[{tex}]" if self.is_concentration(each) else tex
        for reaction in reactions:
            labels = _labels({parameter.name: parameter for parameter in reaction.parameters})
            own = tex_symbols.symbols(labels.values())
            for parameter in reaction.parameters:
                key = local_key(reaction, parameter)
                self.labels[key] = labels[parameter.name]
                self.symbols[key] = own[self.labels[key]]
        taken = set(self.symbols.values())
        for letter in _RATE_LETTERS:
            rates = {self.rate_key(r): f"{letter}_{{{n}}}" for n, r in enumerate(reactions, 1)}
            if taken.isdisjoint(rates.values()):
                break
        self.symbols |= rates
        self.anchors = {name: notation.anchor(name) for name in self.symbols}
        free = (tex for tex in ("t", r"\mathit{time}") if tex not in taken)
        self.symbols[network.time] = next(free, tex_symbols.literal("model time"))
        self.anchors[network.time] = "overview"

    def rate_key(self, reaction: NetworkReaction) -> str:
        """The name of a reaction's rate: its id, unless an earlier item has taken that."""
        return reaction.name if self.items[reaction.name] is reaction else f"{reaction.name} "

    def is_concentration(self, species: Species) -> bool:
        """Whether a species' symbol stands for its concentration, and not for its amount."""
        dimensions = getattr(self.items.get(species.compartment), "dimensions", None)
        return not species.only_substance and not (dimensions and dimensions.value == 0)

    def description(self, key: str, item: Named) -> str:
        """An item's given name, unless that already is its label."""
        name = given_name(item)
        return "" if self.labels.get(key, "").startswith(name) else name


def _labels(items: dict[str, Named]) -> dict[str, str]:
    """Label each item by its given name, unless that is too long or is also another's label.

    Species of one name are told apart by their compartments.
    """
    labels = {}
    for identity, item in items.items():
        longest = _LONGEST_SPECIES_NAME if type(item) is Species else _LONGEST_OTHER_NAME
        name = given_name(item)
        labels[identity] = name if 0 < len(name) <= max(longest, len(identity)) else identity
    counts = Counter(labels.values())
    for identity, item in items.items():
        if type(item) is Species and counts[labels[identity]] > 1:
            labels[identity] += f" ({labels.get(item.compartment, item.compartment)})"
    # An id can in turn clash with a third item's name, so this repeats until all are distinct.
    while len(counts := Counter(labels.values())) < len(labels):
        labels = {name: label if counts[label] == 1 else name for name, label in labels.items()}
    return labels
