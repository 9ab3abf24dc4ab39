"""Which variable of one model is which of the other."""

from collections.abc import Iterator

from mpfoconv.diff.compared_model import ComparedModel
from mpfoconv.diff.report import Both, paired
from mpfoconv.model.names import Names, identifier
from mpfoconv.syntax.lems_text import RESERVED
from mpfoconv.system.connections import VariableRef
from mpfoconv.transforms.flat_names import clocks, flat_names


def pair_variables(first: ComparedModel, second: ComparedModel) -> list[Both[VariableRef | None]]:
    """The owners in pairs, with None for a missing partner. Sets `labels` and `helpers`."""
    partners: dict[VariableRef, VariableRef] = {}
    taken: set[VariableRef] = set()
    for a, b in _candidates(first, second):
        if a not in partners and b not in taken:
            partners[a] = b
            taken.add(b)
    first.labels = {a: a for a in partners}
    second.labels = {b: a for a, b in partners.items()}
    alone: list[set[VariableRef]] = []
    for model, other in ((first, second), (second, first)):
        if model.flat and not other.flat:
            model.helpers = _helpers(model)
        elif other.flat and not model.flat:
            # Several functions of time share a type's one t.
            times = [place for place in clocks(model.system) if place in model.active]
            if times and (clock := model.labels.get(times[0])):
                model.labels = dict.fromkeys(times, clock) | model.labels
        # A type has no place for a variable that has no value and that nothing reads.
        counted = model.active if other.flat and not model.flat else model.owners
        alone.append({*counted} - model.helpers - model.labels.keys())
    pairs = [(a, partners.get(a)) for a in first.owners if a in partners or a in alone[0]]
    return [*pairs, *((None, b) for b in second.owners if b in alone[1])]


def _candidates(first: ComparedModel, second: ComparedModel) -> Iterator[Both[VariableRef]]:
    """Pairs of owners, the surest first."""
    for a, b in paired(first.owners, second.owners, lambda p: p, lambda p: (*map(identifier, p),)):
        if a and b:
            yield a, b
    # A value may start in one component and be passed to another, or the other way round.
    for place in (*first.system.sources, *second.system.sources):
        if first.has(place) and second.has(place):
            yield first.system.source(place), second.system.source(place)
    if second.flat and not first.flat:
        yield from _flattened(first, second)
    elif first.flat and not second.flat:
        yield from ((a, b) for b, a in _flattened(second, first))


def _flattened(model: ComparedModel, flat: ComparedModel) -> Iterator[Both[VariableRef]]:
    """By the names that a writer gives in one scope, and failing that by the obvious ones."""
    named: dict[str, list[VariableRef]] = {}
    for place in flat.owners:
        named.setdefault(place[1], []).append(place)
    written = flat_names(model.system, Names(RESERVED))
    own = {place: identifier(place[1]) for place in model.active}
    qualified = {place: identifier("_".join(place)) for place in model.active}
    for names in (written, own, qualified):
        for place, name in names.items():
            yield from ((place, other) for other in named.get(name, ()))


def _helpers(model: ComparedModel) -> set[VariableRef]:
    """The constants and formulas without a partner that a variable with one depends on."""
    found: set[VariableRef] = set()
    waiting = list(model.labels)
    for place in waiting:
        for law in model.laws(place).values():
            for source in model.sources_of(place, law):
                fresh = source not in model.labels and source not in found and model.has(source)
                if fresh and model.laws(source).keys() == {"value"}:
                    found.add(source)
                    waiting.append(source)
    return found
