"""Arranges equations as simulators expect them, and reports what they will still refuse.

A match pairs an equation as it is `written` with its `solved` form, which has alone on its left the
variable that it `defines`. An implicit equation instead `determines` a variable. A `VariableRef` is
(component, variable), and a variable's source is the connected one that gives it its value.
`system.times` are the variables that derivatives are taken over.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Apply, Component, Equation, Expression
from mpfoconv.model.expression import arguments_of, rewrite_sparsely, subterms
from mpfoconv.model.network import ComponentItem
from mpfoconv.system.evaluation import FloatEvaluator
from mpfoconv.system.system import System
from mpfoconv.transforms.operators import through_identities


def with_unknowns_on_the_left(system: System) -> System:
    """Replace each equation by its form that is solved for the variable it defines."""
    solved: dict[tuple[str, Equation], list[Equation]] = {}
    for match in system.matches():
        if match.solved is not match.written:
            solved.setdefault((match.component, match.written), []).append(match.solved)

    def arranged(component: Component, item: ComponentItem) -> Sequence[ComponentItem]:
        """Give all the solved forms of an equation at its first occurrence."""
        return solved.pop((component.name, item), [item]) if type(item) is Equation else [item]

    return system.rewritten(arranged) if solved else system


def with_solved_equations(system: System) -> System:
    """The system with each unknown on the left, and with no root of a number that starts negative.

    Simulators compute a root as a power, which has no value for a negative number.
    """
    system = with_unknowns_on_the_left(system)
    components = system.document.components
    terms = subterms(*[equation.expression for each in components for equation in each.equations])
    if not [t for t in terms if type(t) is Apply and t.operator == "root" and t.arguments[1:]]:
        return system
    evaluator = FloatEvaluator(system)

    def real_root(component: str, node: Expression) -> Expression:
        """Rewrite an odd root whose radicand starts negative, if it can be evaluated."""
        if type(node) is Apply and node.operator == "root" and len(node.arguments) == 2:
            with suppress(ConversionError):
                radicand, degree = (evaluator.of(component, each) for each in node.arguments)
                if radicand < 0 and degree % 2 == 1:
                    return through_identities(node, ("root",))
        return node

    def fitted(component: Component, item: ComponentItem) -> list[ComponentItem]:
        if type(item) is not Equation:
            return [item]
        new = rewrite_sparsely(item.expression, partial(real_root, component.name), ("root",))
        return [item if new is item.expression else replace(item, expression=new)]

    return system.rewritten(fitted)


def report_mixed_connections(system: System, log: Log) -> None:
    """Report each connection between different dimensions, which passes its number unconverted."""
    for ref, source in system.sources.items() if system.has_mixed_connections else ():
        if system.is_mixed(ref):
            message = (
                f"'{ref[1]}' of '{ref[0]}' has another dimension than '{source[1]}' of "
                f"'{source[0]}', so it gets that variable's number and units"
            )
            line = system.variable(ref).line
            log.add("inconvertible-connection", message, line, about=".".join(ref))


def report_unrunnable(system: System, tool: str, log: Log) -> None:
    """Report each cause in the model itself for which `tool` will refuse to simulate it.

    The causes are a state without an initial value, an undefined variable, a derivative of higher
    order (a `diff` with a third argument), a surplus equation, and more than one time variable.
    """

    def report(cause: str, line: int) -> None:
        log.add("not-runnable", f"{cause}, so {tool} will refuse the model", line)

    implicit = {match.determines for match in system.matches()}
    # A model without rates is not meant to be simulated, and its inputs may be open.
    for ref, variable in system.variables() if system.times else ():
        if variable.value is not None or ref in system.sources or ref in system.times:
            continue
        if ref[1] in system.components[ref[0]].rates:
            report(f"the state '{ref[1]}' has no start", variable.line)
        elif not system.formula(ref) and ref not in implicit:
            report(f"nothing defines '{ref[1]}'", variable.line)
    for match in (match for match in system.matches() if not match.defines):
        sides = arguments_of(match.solved.expression, "eq")
        if any(len(arguments_of(side, "diff")) > 2 for side in sides):
            report(f"'{match.component}' has a derivative of higher order", match.solved.line)
        elif not match.determines:
            report(f"'{match.component}' has an equation too many", match.solved.line)
    if len(system.times) > 1:
        first, second = (".".join(ref) for ref in system.times[:2])
        line = system.variable(system.times[1]).line
        report(f"there are rates over both {first} and {second}", line)
