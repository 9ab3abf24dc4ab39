"""Works out which variable of one model is which of the other.

A `VariableRef` is (component name, variable name). An *owner* is a variable that takes its value
from no other, and its *label* is the name that it shares with its partner. A *flat* model was made
from LEMS types, where the variables of many components may have been merged into one type. Its
*helpers* have no partner and only serve to compute other variables.
"""

from collections.abc import Iterator

from mpfoconv.diff.compared_model import ComparedModel
from mpfoconv.diff.report import Both, paired
from mpfoconv.model.names import Names, identifier
from mpfoconv.syntax.lems_text import RESERVED
from mpfoconv.system.connections import VariableRef
from mpfoconv.transforms.flat_names import flat_names, time_variables


def pair_variables(first: ComparedModel, second: ComparedModel) -> list[Both[VariableRef | None]]:
    """Pair the owners, with None for a missing partner, and set `labels` and `helpers`.

    Each owner takes its first candidate that is still free. Unpaired helpers are not listed.
    """
    if first.flat and second.flat and not _share_an_instance(first, second):
        # One was made by flattening the other, which merges components and adds helpers.
        min((first, second), key=lambda m: (-len(m.system.components), len(m.owners))).flat = False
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
            # A type has only one t, which stands for every independent variable.
            times = [ref for ref in time_variables(model.system) if ref in model.active]
            if times and (clock := model.labels.get(times[0])):
                model.labels = dict.fromkeys(times, clock) | model.labels
        # A type cannot hold a variable that has no value and that nothing reads.
        counted = model.active if other.flat and not model.flat else model.owners
        alone.append({*counted} - model.helpers - model.labels.keys())
    pairs = [(a, partners.get(a)) for a in first.owners if a in partners or a in alone[0]]
    return [*pairs, *((None, b) for b in second.owners if b in alone[1])]


def _share_an_instance(first: ComparedModel, second: ComparedModel) -> bool:
    """Whether the two have a variable in common, other than time and the constants."""
    shared = set(first.owners).intersection(second.owners)
    return any(component not in ("environment", "constants") for component, _ in shared)


def _candidates(first: ComparedModel, second: ComparedModel) -> Iterator[Both[VariableRef]]:
    """Yield pairs of owners that may be the same variable, the surest first.

    These have the same name, the same name as an identifier, a receiver in common, or the name that
    flattening gives.
    """
    for a, b in paired(first.owners, second.owners, lambda r: r, lambda r: (*map(identifier, r),)):
        if a and b:
            yield a, b
    # A value may start in one component and be passed to another, or the other way round.
    for ref in (*first.system.sources, *second.system.sources):
        if first.has(ref) and second.has(ref):
            yield first.system.source(ref), second.system.source(ref)
    if second.flat and not first.flat:
        yield from _flat_candidates(first, second)
    elif first.flat and not second.flat:
        yield from ((a, b) for b, a in _flat_candidates(second, first))


def _flat_candidates(model: ComparedModel, flat: ComparedModel) -> Iterator[Both[VariableRef]]:
    """Pairs by the names that flattening `model` would give, and then by the obvious names.

    For V of the component membrane, those are "V" and "membrane_V".
    """
    by_name: dict[str, list[VariableRef]] = {}
    for ref in flat.owners:
        by_name.setdefault(ref[1], []).append(ref)
    yield from zip(time_variables(model.system)[:1], time_variables(flat.system), strict=False)
    flattened = flat_names(model.system, Names(RESERVED))
    unqualified = {ref: identifier(ref[1]) for ref in model.active}
    qualified = {ref: identifier("_".join(ref)) for ref in model.active}
    # A format may reserve further names, which then get an underscore as LEMS's do.
    reserved = {ref: f"{name}_" for ref, name in flattened.items()}
    for names in (flattened, unqualified, qualified, reserved):
        for ref, name in names.items():
            yield from ((ref, other) for other in by_name.get(name, ()))


def _helpers(model: ComparedModel) -> set[VariableRef]:
    """The unpaired constants and formulas that some paired variable or event depends on.

    Each one that is found joins `waiting`, so that the loop visits its inputs too.
    """
    # A variable that events set and nothing reads only held a value between two assignments.
    read = (
        {s for ref in model.owners for d in model.definitions(ref).values() for s in d.sources()}
        if model.system.assigned
        else set()
    )
    helpers = model.system.assigned.difference(model.labels, model.read_by_events, read)
    waiting = [*model.labels, *model.read_by_events, *model.left_over]
    seen: set[VariableRef] = set()
    for ref in waiting:
        if ref in seen or not model.has(ref):
            continue
        seen.add(ref)
        definitions = model.definitions(ref)
        if ref not in model.labels:
            if definitions.keys() != {"value"} or ref in model.system.assigned:
                continue
            helpers.add(ref)
        waiting += (source for found in definitions.values() for source in found.sources())
    return helpers
