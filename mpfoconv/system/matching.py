"""Working out which variable each equation of a model defines.

An equation only states that its sides are equal, so `k = r` defines `r` if `k` is a constant.
Equations are matched to unknowns over the whole model, in this order of preference:

1. An unknown, or its derivative, that stands alone on the left.
2. One that stands alone on the right. Other equations are turned round to make room for it.
3. An unknown that nothing else defines. The equation then determines it implicitly.
4. A variable that stands alone but has a value, which is then only a first guess.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from mpfoconv.model import Equation, Name, Variable
from mpfoconv.model.expression import apply, arguments_of, names_in, unwrapped, walk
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


class _Option(NamedTuple):
    """An arrangement of an equation with `name`, or its rate `over` a variable, on the left."""

    equation: Equation
    name: str
    over: str

    @property
    def is_rate(self) -> bool:
        return bool(self.over)


def matches(
    equations: Mapping[str, list[Equation]],
    variables: Mapping[str, Mapping[str, Variable]],
    connected: Mapping[VariableRef, list[VariableRef]],
) -> list[Match]:
    """A match for each equation. The first two arguments are by the name of their component.

    `connected` gives each connected variable the list of all that share its value.
    """
    found = [
        Match(component, equation, link)
        for component, written in equations.items()
        for equation in written
        for link in _links(equation)
    ]
    _Matcher(variables, connected).match(found)
    return found


def _links(equation: Equation) -> list[Equation]:
    """`a = b = c` as `a = b` and `b = c`; any other equation as it is."""
    sides = arguments_of(unwrapped(equation.expression), "eq")
    if len(sides) < 3:
        return [equation]
    return [Equation(apply("eq", *pair), line=equation.line) for pair in pairwise(sides)]


def _turned_round(equation: Equation) -> Equation:
    whole = unwrapped(equation.expression)
    if len(sides := arguments_of(whole, "eq")) != 2:
        return equation
    return replace(equation, expression=apply("eq", *reversed(sides)))


def _derivatives(equation: Equation) -> Iterator[tuple[str, str]]:
    """The name of the variable, and of the independent variable, of each derivative in it."""
    for node in walk(equation.expression):
        match [unwrapped(part) for part in arguments_of(node, "diff")]:
            case [Name(state), Name(over), *_]:
                yield state, over


class _Matcher:
    """Connected variables are one unknown, for which the first of them stands."""

    def __init__(
        self,
        variables: Mapping[str, Mapping[str, Variable]],
        connected: Mapping[VariableRef, list[VariableRef]],
    ) -> None:
        self._variables = variables
        self._connected = connected
        self._claims: dict[VariableRef, Match] = {}
        self._independent: set[VariableRef] = set()
        self._with_value = {
            self._unknown(component, name)
            for component, own in variables.items()
            for name, variable in own.items()
            if variable.value is not None and not variable.receives
        }

    def match(self, equations: list[Match]) -> None:
        lefts = [(m, self._option(m, m.solved)) for m in equations]
        for match, left in lefts:
            if left is not None and left.over:
                self._independent.add(self._unknown(match.component, left.over))
            elif left is None or arguments_of(match.solved.statement.right, "diff"):
                overs = (over for _, over in _derivatives(match.solved))
                self._independent.update(self._unknown(match.component, over) for over in overs)
        waiting = [match for match, left in lefts if not self._take(match, left)]
        waiting = [m for m in waiting if not self._make_room(m)]
        searched: set[VariableRef] = set()
        waiting = [m for m in waiting if not self._determine(m, searched)]
        waiting = [m for m in waiting if not self._take_guess(m)]
        for match in waiting:
            self._determine_guess(match)

    def _unknown(self, component: str, name: str) -> VariableRef:
        members = self._connected.get((component, name))
        return members[0] if members else (component, name)

    def _option(self, match: Match, equation: Equation) -> _Option | None:
        kind, name, right, over = equation.statement
        own = self._variables[match.component]
        if kind == "relation" or name not in own or (kind == "rate" and over not in own):
            return None
        if not over and arguments_of(right, "diff")[:1] == (Name(name),):
            # x = dx/dt gives the rate of x.
            return None
        return _Option(equation, name, over)

    def _options(self, match: Match) -> list[_Option]:
        both = match.solved, _turned_round(match.solved)
        return [option for equation in both if (option := self._option(match, equation))]

    def _is_open(self, component: str, name: str, *, as_rate: bool) -> bool:
        """Whether an equation of this component may define the variable without overriding it."""
        variable, unknown = self._variables[component].get(name), self._unknown(component, name)
        if variable is None or variable.receives or unknown in self._independent:
            return False
        return as_rate or unknown not in self._with_value

    def _open_options(self, match: Match) -> list[_Option]:
        options = self._options(match)
        return [o for o in options if self._is_open(match.component, o.name, as_rate=o.is_rate)]

    def _assign(self, match: Match, option: _Option) -> None:
        match.solved, match.defines, match.is_rate = option.equation, option.name, option.is_rate
        self._claims[self._unknown(match.component, option.name)] = match

    def _take(self, match: Match, option: _Option | None) -> bool:
        if option is None or self._unknown(match.component, option.name) in self._claims:
            return False
        is_open = self._is_open(match.component, option.name, as_rate=option.is_rate)
        if is_open:
            self._assign(match, option)
        return is_open

    def _make_room(self, match: Match) -> bool:
        """Give the equation a side, by turning round the chain of equations that holds it."""
        options = self._open_options(match)
        if any(self._take(match, option) for option in options):
            return True
        for first in options:
            chain, seen = [(match, first)], set()
            while (unknown := self._unknown(chain[-1][0].component, chain[-1][1].name)) not in seen:
                seen.add(unknown)
                holder = self._claims.get(unknown)
                if holder is None:
                    for link, option in chain:
                        self._assign(link, option)
                    return True
                others = [o for o in self._open_options(holder) if o.name != holder.defines]
                chain += [(holder, option) for option in others]
        return False

    def _determine(self, match: Match, searched: set[VariableRef]) -> bool:
        """Find an undefined unknown in the equation, or in the formulas that it depends on.

        `searched` has the unknowns behind which an earlier search found none.
        """
        waiting, seen = [match], set()
        for current in waiting:
            component = current.component
            states = {state for state, _ in _derivatives(current.solved)}
            for name in names_in(current.solved.expression):
                unknown = self._unknown(component, name)
                holder = self._claims.get(unknown)
                if holder is None and self._is_open(component, name, as_rate=name in states):
                    match.determines, self._claims[unknown] = (component, name), match
                    return True
                if holder and unknown not in seen and unknown not in searched:
                    seen.add(unknown)
                    waiting += [holder] if holder.defines and not holder.is_rate else []
        searched |= seen
        return False

    def _take_guess(self, match: Match) -> bool:
        for option in self._options(match):
            place = match.component, option.name
            fed = self._variables[place[0]][place[1]].receives and place in self._connected
            if not fed and self._unknown(*place) not in self._claims:
                self._assign(match, option)
                return True
        return False

    def _determine_guess(self, match: Match) -> None:
        """An implicit equation over known variables takes one of their values as a guess."""
        if self._options(match):
            return
        for name in names_in(match.solved.expression):
            unknown = self._unknown(match.component, name)
            if unknown not in self._claims and self._is_open(match.component, name, as_rate=True):
                match.determines, self._claims[unknown] = (match.component, name), match
                return
