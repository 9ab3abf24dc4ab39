"""This module works out which variable each equation of a model defines.

An equation only states that its sides are equal, so `k = r` defines `r` if `k` is a constant.
Equations are matched to unknowns over the whole model, in this order of preference:

1. An unknown, or its derivative, that stands alone on the left.
2. One that stands alone on the right. Other equations swap their sides to free it.
3. An unknown that nothing else defines. The equation then determines it implicitly.
4. A variable that stands alone but has a value, which is then only a first guess.

A variable *receives* if it has an `in` interface, so that its own component may not define it. A
*rate* is a derivative, and what it is taken `over` is an *independent* variable, such as time. A
`statement` classifies an equation as a "formula" (x = ...), a "rate" (dx/dt = ...) or a "relation"
(any other). A `VariableRef` is (component, variable).
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from mpfoconv.model import Apply, Equation, Expression, Name, Variable
from mpfoconv.model.expression import apply, arguments_of, names_in, rewrite, unwrapped, walk
from mpfoconv.model.network import Statement
from mpfoconv.system.connections import VariableRef


@dataclass(slots=True)
class Match:
    """One equation of `component`, as it is `written` and as it is `solved`.

    If it is explicit, `solved` has the variable that it `defines` alone on its left. Otherwise
    it `determines` a variable implicitly, or none if the model has too many equations.
    """

    component: str
    written: Equation
    solved: Equation
    defines: str = ""
    is_rate: bool = False
    determines: VariableRef | None = None


@dataclass(slots=True)
class _Candidate:
    """A way for `match` to define `name`, or its rate `over` a variable, as `equation`."""

    match: Match
    equation: Equation
    name: str
    over: str
    unknown: VariableRef


def matches(
    equations: Mapping[str, list[Equation]],
    variables: Mapping[str, Mapping[str, Variable]],
    connected: Mapping[VariableRef, list[VariableRef]],
) -> list[Match]:
    """Match each equation to an unknown. `equations` and `variables` are keyed by component.

    `connected` gives each connected variable the list of all that share its value.
    """
    found = [
        Match(component, equation, simple)
        for component, written in equations.items()
        for equation in written
        for simple in _split_chain(equation)
    ]
    _Matcher(variables, connected).match(found)
    return found


def _split_chain(equation: Equation) -> list[Equation]:
    """Split `a = b = c` into `a = b` and `b = c`. Any other equation stays as it is."""
    top = equation.expression
    is_simple = type(top) is Apply and top.operator == "eq" and len(top.arguments) == 2
    if is_simple or len(sides := arguments_of(unwrapped(top), "eq")) < 3:
        return [equation]
    others = (Equation(apply("eq", *pair), line=equation.line) for pair in pairwise(sides[1:]))
    return [_with_sides(equation, sides[:2]), *others]


def _with_sides_swapped(equation: Equation) -> Equation:
    sides = arguments_of(unwrapped(equation.expression), "eq")
    return _with_sides(equation, sides[::-1]) if len(sides) == 2 else equation


def _with_sides(equation: Equation, sides: tuple[Expression, ...]) -> Equation:
    """The equation with other sides, and with the markup that was on and around its `eq`."""
    old = unwrapped(equation.expression)
    new = Apply("eq", sides, old.meta)
    return replace(
        equation, expression=rewrite(equation.expression, lambda n: new if n is old else n)
    )


def _derivatives(equation: Equation) -> Iterator[tuple[str, str]]:
    """The name of the variable, and of the independent variable, of each derivative in it."""
    for node in walk(equation.expression):
        if type(node) is Apply and node.operator == "diff":
            match [unwrapped(argument) for argument in node.arguments]:
                case [Name(state), Name(over), *_]:
                    yield state, over


class _Matcher:
    """Finds a bipartite matching of equations to unknowns."""

    def __init__(
        self,
        variables: Mapping[str, Mapping[str, Variable]],
        connected: Mapping[VariableRef, list[VariableRef]],
    ) -> None:
        self._variables = variables
        self._connected = connected
        self._matched: dict[VariableRef, Match] = {}
        self._independent: set[VariableRef] = set()
        self._with_value = {
            self._unknown(component, variable.name)
            for component, own in variables.items()
            for variable in own.values()
            if variable.value is not None and not variable.receives
        }

    def match(self, equations: list[Match]) -> None:
        """Fill in the matches, by one pass for each preference in the module's docstring.

        First the independent variables are collected, since no equation may define them.
        """
        lefts = []
        for match in equations:
            statement = match.solved.statement
            left = self._candidate(match, match.solved, statement)
            lefts.append((match, left))
            if left is not None and left.over:
                self._independent.add(self._unknown(match.component, left.over))
            elif left is None or arguments_of(statement.right, "diff"):
                overs = (over for _, over in _derivatives(match.solved))
                self._independent.update(self._unknown(match.component, over) for over in overs)
        waiting = [match for match, left in lefts if not (left and self._try_assign(left))]
        waiting = [m for m in waiting if not self._augment(m)]
        searched: set[VariableRef] = set()
        waiting = [m for m in waiting if not self._determine(m, searched)]
        waiting = [m for m in waiting if not self._assign_over_guess(m)]
        for match in waiting:
            self._determine_over_guess(match)

    def _unknown(self, component: str, name: str) -> VariableRef:
        """Connected variables are one unknown, which the first of them stands for."""
        members = self._connected.get((component, name))
        return members[0] if members else (component, name)

    def _candidate(
        self, match: Match, equation: Equation, statement: Statement
    ) -> _Candidate | None:
        """The equation as a definition of what stands on its left, if it can be read as one."""
        kind, name, right, over = statement
        local = self._variables[match.component]
        if kind == "relation" or name not in local or (kind == "rate" and over not in local):
            return None
        if not over and (operands := arguments_of(right, "diff")) and operands[0] == Name(name):
            # x = dx/dt gives the rate of x.
            return None
        return _Candidate(match, equation, name, over, self._unknown(match.component, name))

    def _candidates(self, match: Match) -> list[_Candidate]:
        """The ways to read an equation as a definition: as written, then with its sides swapped."""
        both = match.solved, _with_sides_swapped(match.solved)
        return [found for each in both if (found := self._candidate(match, each, each.statement))]

    def _is_open(self, component: str, name: str, unknown: VariableRef, *, as_rate: bool) -> bool:
        """Whether an equation of this component may define the variable without overriding it.

        A value does not stand in the way of a rate, as it is then the initial value.
        """
        variable = self._variables[component].get(name)
        if variable is None or variable.receives or unknown in self._independent:
            return False
        return as_rate or unknown not in self._with_value

    def _may_define(self, candidate: _Candidate) -> bool:
        component, as_rate = candidate.match.component, candidate.over != ""
        return self._is_open(component, candidate.name, candidate.unknown, as_rate=as_rate)

    def _assign(self, candidate: _Candidate) -> None:
        match = self._matched[candidate.unknown] = candidate.match
        match.solved, match.defines = candidate.equation, candidate.name
        match.is_rate = bool(candidate.over)

    def _try_assign(self, candidate: _Candidate) -> bool:
        """Assign the candidate if its unknown is free and may be defined. Return whether so."""
        if candidate.unknown in self._matched or not self._may_define(candidate):
            return False
        self._assign(candidate)
        return True

    def _augment(self, match: Match) -> bool:
        """Match the equation along an augmenting path.

        If its unknown is taken, the equation that holds it moves to its other side, and so on.
        """
        candidates = list(filter(self._may_define, self._candidates(match)))
        if any(map(self._try_assign, candidates)):
            return True
        for first in candidates:
            path, seen = [first], set()
            while (unknown := path[-1].unknown) not in seen:
                seen.add(unknown)
                holder = self._matched.get(unknown)
                if holder is None:
                    for candidate in path:
                        self._assign(candidate)
                    return True
                others = (c for c in self._candidates(holder) if c.name != holder.defines)
                path += filter(self._may_define, others)
        return False

    def _determine(self, match: Match, searched: set[VariableRef]) -> bool:
        """Match an implicit equation to an undefined unknown that it depends on.

        The search follows formulas. `searched` has the unknowns behind which an earlier search
        found nothing.
        """
        waiting, seen = [match], set()
        # The list grows as it is read, by the formula of each unknown that is reached.
        for current in waiting:
            component = current.component
            states = {state for state, _ in _derivatives(current.solved)}
            for name in names_in(current.solved.expression):
                unknown = self._unknown(component, name)
                holder = self._matched.get(unknown)
                if not holder and self._is_open(component, name, unknown, as_rate=name in states):
                    match.determines, self._matched[unknown] = (component, name), match
                    return True
                if holder and unknown not in seen and unknown not in searched:
                    seen.add(unknown)
                    waiting += [holder] if holder.defines and not holder.is_rate else []
        searched |= seen
        return False

    def _assign_over_guess(self, match: Match) -> bool:
        """Let the equation define a variable that has a value, which becomes a first guess."""
        for candidate in self._candidates(match):
            ref = match.component, candidate.name
            is_input = self._variables[ref[0]][ref[1]].receives and ref in self._connected
            if not is_input and candidate.unknown not in self._matched:
                self._assign(candidate)
                return True
        return False

    def _determine_over_guess(self, match: Match) -> None:
        """Let an implicit equation determine a variable whose value becomes a first guess.

        An equation that could be explicit is a second definition, and stays unmatched.
        """
        if self._candidates(match):
            return
        for name in names_in(match.solved.expression):
            unknown = self._unknown(match.component, name)
            is_free = unknown not in self._matched
            if is_free and self._is_open(match.component, name, unknown, as_rate=True):
                match.determines, self._matched[unknown] = (match.component, name), match
                return
