"""Seeded edits of one thing in a model, each with the place where a comparison must find it."""

from dataclasses import replace
from decimal import Decimal

from mpfoconv.model import Apply, Connection, Factor, Number, Pair, Unit
from mpfoconv.model.expression import names_in, rewrite, walk
from mpfoconv.model.tree import map_children
from mpfoconv.system.system import System

SWAPS = {"plus": "minus", "times": "divide", "exp": "ln", "lt": "leq", "gt": "geq", "and": "or"}
SWAPS |= {new: old for old, new in SWAPS.items()} | {"power": "times", "eq": "neq"}


def swapped(tree, old, new):
    """The tree with the one object `old` replaced."""
    return new if tree is old else map_children(tree, lambda child: swapped(child, old, new))


def bumped(number):
    """With its last digit, or the twelfth of a longer one, one higher."""
    value = Decimal(number.text)
    step = max(value.as_tuple().exponent, value.adjusted() - 11)
    return Number(str(value + Decimal(1).scaleb(step)), number.unit)


def is_decimal(node):
    return type(node) is Number and node.is_finite and node.kind != "rational"


def _constants(system):
    for component, part in system.components.items():
        for name, variable in part.variables.items():
            owns = (component, name) not in system.sources and name not in part.formulas
            if owns and is_decimal(variable.value):
                yield f"{component}.{name}", variable


def _nodes(system):
    for component, part in system.components.items():
        for name, equation in (part.formulas | part.rates).items():
            if equation in part.component.items:
                for position, node in enumerate(walk(equation.statement.right)):
                    yield f"{component}.{name}", equation, position, node


def _edited(equation, position, new):
    """Readers share equal nodes, so the edit goes by position in a copy that shares none."""
    copy = rewrite(equation.expression, replace)
    right = replace(equation, expression=copy).statement.right
    target = list(walk(right))[position]
    return replace(equation, expression=rewrite(copy, lambda n: new if n is target else n))


def constants(document, system):
    for place, variable in _constants(system):
        yield place, variable, lambda v=variable: replace(v, value=bumped(v.value))


def units(document, system):
    for place, variable in _constants(system):
        if variable.value.exact and variable.unit.name:
            unit = Unit((Factor(variable.unit.name, "milli"),))
            yield place, variable, lambda v=variable, unit=unit: replace(v, unit=unit)


def numbers(document, system):
    for place, equation, position, node in _nodes(system):
        if is_decimal(node):
            yield place, equation, lambda e=equation, p=position, n=node: _edited(e, p, bumped(n))


def operators(document, system):
    for place, equation, position, node in _nodes(system):
        if type(node) is Apply and node.operator in SWAPS:
            binary = len(node.arguments) == 2 or node.operator in ("exp", "ln")
            # With a 0 or a 1, as in `x * 1` and `x / 1`, two operators can mean the same.
            neutral = any(is_decimal(x) and x.exact in (0, 1) for x in node.arguments)
            if binary and not (
                neutral and node.operator in ("plus", "minus", "times", "divide", "power")
            ):
                new = Apply(SWAPS[node.operator], node.arguments)
                yield place, equation, lambda e=equation, p=position, n=new: _edited(e, p, n)


def connections(document, system):
    """A variable that an equation reads gets its value from a neighbour of its source."""
    for connection in document.all(Connection):
        ends = connection.components.first, connection.components.second
        if not all(end in system.components for end in ends):
            continue
        for pair in connection.variables:
            places = list(zip(ends, (pair.first, pair.second), strict=True))
            for side, (receiver, giver) in enumerate((places, places[::-1])):
                if system.sources.get(receiver) != giver:
                    continue
                part = system.components[receiver[0]]
                rights = (e.statement.right for e in (part.formulas | part.rates).values())
                owners = (
                    n
                    for n in system.components[giver[0]].variables
                    if (giver[0], n) not in system.sources
                )
                other = next((name for name in owners if name != giver[1]), None)
                if other and any(receiver[1] in names_in(right) for right in rights):
                    new = Pair(other, receiver[1]) if side else Pair(receiver[1], other)
                    yield f"{receiver[0]}.", pair, lambda new=new: new


KINDS = (constants, units, numbers, operators, connections)


def mutants(document, random):
    """(kind, place, document) for one edit of each kind. A place ending in "." is a component."""
    system = System(document)
    for kind in KINDS:
        if found := list(kind(document, system)):
            place, old, new = random.choice(found)
            yield kind.__name__, place, swapped(document, old, new())
