"""Any document as components, connections and unit definitions alone."""

from dataclasses import replace

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import (
    Apply,
    Component,
    Document,
    Entry,
    Equation,
    Expression,
    Foreign,
    Name,
    Number,
    Share,
    Variable,
)
from mpfoconv.model.document import Item
from mpfoconv.model.expression import arguments_of, names_in, walk
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.network import ComponentItem
from mpfoconv.system.arrays import ExpansionBudget
from mpfoconv.system.evaluation import Evaluator
from mpfoconv.system.instances import instantiated
from mpfoconv.system.references import Resolver, resolved
from mpfoconv.system.system import System
from mpfoconv.system.scope import Scope
from mpfoconv.system.values import ValueComponent, limits_of


def as_components(document: Document, log: Log) -> Document:
    """Values, types and instances become components, and tolerances their limits."""
    return values_as_components(instantiated(document, log), log)


def values_as_components(document: Document, log: Log) -> Document:
    """Each value that has a number becomes a component; included values do too."""
    if document.all(Entry):
        document = resolved(document)
    scope, allowance = Scope.of(document), ExpansionBudget()
    names = Names(component.name for component in document.components)
    items: list[Item] = []
    for item in document.items:
        if type(item) is Entry:
            built = ValueComponent(item, scope, allowance, log)
            component = built.component(names.claim(identifier(item.name)))
            items += [component] if component.items else []
        else:
            items.append(_with_limits(item) if type(item) is Component else item)
    return replace(document, items=tuple(items))


def _with_limits(component: Component) -> Component:
    if not any(variable.tolerance for variable in component.variables):
        return component
    names = Names(variable.name for variable in component.variables)
    items: list[ComponentItem] = []
    extra: list[ComponentItem] = []
    for item in component.items:
        if type(item) is Variable and item.tolerance:
            extra += limits_of(item, item.tolerance, names)
            items.append(replace(item, tolerance=None))
        else:
            items.append(item)
    extra.sort(key=lambda item: type(item) is Equation)
    return replace(component, items=(*items, *extra))


def resets_of(component: Component) -> list[Foreign]:
    return [item for item in component.items if type(item) is Foreign and item.is_reset]


def without_resets(document: Document, log: Log) -> Document:
    """For a format that cannot carry out a reset: each is reported and left out."""
    changed: dict[int, Item] = {}
    for position, item in enumerate(document.items):
        if type(item) is Component and (resets := resets_of(item)):
            message = f"'{item.name}' has a reset, which the equations leave out"
            remedy = "use -t cellml2 to keep it"
            log.add("behaviour-left-out", message, resets[0].line, remedy, about="the reset")
            changed[position] = replace(item, items=tuple(i for i in item.items if i not in resets))
    items = (changed.get(position, item) for position, item in enumerate(document.items))
    return replace(document, items=tuple(items)) if changed else document


def _shares(waiting: list[Expression]) -> bool:
    for node in waiting:
        if type(node) is Apply:
            waiting += node.arguments
        elif type(node) is Share:
            return True
    return False


def without_shares(document: Document) -> Document:
    """Each shared subexpression of a component written out."""

    def restated(component: Component) -> Component:
        equations = [item for item in component.items if type(item) is Equation]
        if not _shares([equation.expression for equation in equations]):
            return component
        done = dict(zip(map(id, equations), Resolver(Document()).equations(equations), strict=True))
        return replace(component, items=tuple(done.get(id(item), item) for item in component.items))

    items = (restated(item) if type(item) is Component else item for item in document.items)
    return replace(document, items=tuple(items))


def with_numeric_starts(document: Document, log: Log, *, keep_names: bool = False) -> Document:
    """Each start value that is an expression replaced by its number.

    With `keep_names`, a start may stay the name of a constant.
    """
    waiting = any(
        variable.value is not None and type(variable.value) is not Number
        for component in document.components
        for variable in component.variables
    )
    if not waiting:
        return document
    system = System(document)
    evaluator = Evaluator(system)
    # libCellML crashes on an exponent whose variable has a name as its start.
    in_exponents = {
        system.source((component, name))
        for component, part in (system.components.items() if keep_names else ())
        for match in part.matches
        for node in walk(match.solved.expression)
        for exponent in (arguments_of(node, "power") or arguments_of(node, "root"))[1:]
        for name in names_in(exponent)
    }

    def restated(component: Component, item: ComponentItem) -> ComponentItem:
        if type(item) is not Variable or item.value is None or type(item.value) is Number:
            return item
        may_stay = keep_names and (component.name, item.name) not in in_exponents
        if may_stay and _names_a_constant(system, component.name, item):
            return item
        try:
            return replace(item, value=_start(system, evaluator, component.name, item))
        except ConversionError as error:
            message = f"the start of '{item.name}' has no number: {error.diagnostic.message}"
            log.add("inexpressible", message, item.line, about=f"{component.name}.{item.name}")
            return replace(item, value=None)

    items = [
        replace(item, items=tuple(restated(item, part) for part in item.items))
        if type(item) is Component
        else item
        for item in document.items
    ]
    return replace(document, items=tuple(items))


def _names_a_constant(system: System, component: str, variable: Variable) -> bool:
    """Simulators copy such a start's number without converting it, so the units have to agree."""
    if (
        type(variable.value) is not Name
        or variable.value.name not in system.components[component].variables
    ):
        return False
    place = component, variable.value.name
    source = system.source(place)
    units = {system.declared(each) for each in (place, source, (component, variable.name))}
    return system.is_constant(source) and len(units) == 1


def _start(system: System, evaluator: Evaluator, component: str, variable: Variable) -> Number:
    value = evaluator.value((component, variable.name))
    if isinstance(variable.value, Name):
        # A start that is another variable's number keeps that number's spelling.
        place = component, variable.value.name
        source = system.source(place)
        given = system.variable(source).value
        if isinstance(given, Number) and source[1] not in system.components[source[0]].formulas:
            return given.converted(*system.declared(source).conversion(system.effective(place)))
    return Number.of(value)
