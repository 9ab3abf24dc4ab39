"""Gives the component of each node of a LEMS model its equations and starts.

A *rate* is a time derivative, and a *start* is an initial value. A `VariableRef` is (component,
variable). A node with regimes gets a variable that holds the number of the current one.
"""

from collections import Counter
from dataclasses import replace

from mpfoconv import limits
from mpfoconv.diagnostics import Log
from mpfoconv.model import Apply, Equation, Expression, Member, Meta, Name, Number, Symbol
from mpfoconv.model.catalogue import expansion
from mpfoconv.model.expression import (
    Case,
    apply,
    cases,
    names_in,
    piecewise,
    rewrite,
    substitute,
    walk,
)
from mpfoconv.model.network import equation_for
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.lems_text import TIME, ambiguity_in
from mpfoconv.syntax.xml import Element
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.inheritance import right_side_of
from mpfoconv.system.instantiation.roots import Forest
from mpfoconv.system.instantiation.tree import TreeNode
from mpfoconv.system.instantiation.variables import Builder, Variables
from mpfoconv.system.magnitudes import unit_of

# The label of the variable that holds the number of the current regime.
REGIME = "regime"

_ZERO = Number("0")
_REDUCTIONS = {"add": ("plus", "0"), "multiply": ("times", "1")}


class Equations:
    """Adds the equations of one model's nodes to their components."""

    def __init__(self, forest: Forest, variables: Variables, log: Log) -> None:
        # The name of the variable for the current regime, in each node that has regimes.
        self.regime_names: dict[TreeNode, str] = {}
        self._forest = forest
        self._variables = variables
        self._log = log
        self._budget = limits.EXPANDED_NODES
        # The terms that kinetic schemes add to the rate of each state, and the starts they give.
        self._flows: dict[VariableRef, list[Expression]] = {}
        self._first_states: set[VariableRef] = set()

    def prepared(self, node: TreeNode | None, expression: Expression, member: Member) -> Expression:
        """An expression of `member`, ready to stand in the node's component.

        The names that it reads are declared there, and what only LEMS can compute is reported.
        """
        nodes = list(walk(expression := rewrite(expression, _portable)))
        self._budget -= len(nodes)
        if self._budget < 0:
            what = "the expansion of types into instances"
            raise limits.exceeded(what, limits.EXPANDED_NODES, node.line if node else 0)
        for call in (each.name for each in nodes if type(each) is Symbol):
            does = "draws random numbers" if call == "random" else f"calls '{call}'"
            message = f"'{member.name}' {does}, which only LEMS can compute"
            self._log.add("behaviour-left-out", message, member.line)
        for part in (member, *(item for item in member.items if isinstance(item, Member))):
            for doubt in filter(None, (ambiguity_in(text) for _, text in part.spelling)):
                self._warn(f"in '{member.name}', {doubt}", member.line, "add brackets")
        self._variables.declare_names(node, expression, member.line)
        return expression

    def _warn(self, message: str, line: int, remedy: str) -> None:
        self._log.add("interpreters-differ", message, line, remedy)

    def _define(
        self, node: TreeNode | None, member: Member, right: Expression, over: str = ""
    ) -> None:
        """Add the formula of a member, or with `over` its rate."""
        builder = self._variables.of[node] if node else self._variables.shared("constants")
        equation = self.prepared(node, equation_for(str(member.name), right, over), member)
        builder.equations.append(Equation(equation, line=member.line, address=member.address))

    def add_constants(self, members: dict[str, Member]) -> None:
        for member in members.values():
            if member.value is not None:
                self._define(None, member, member.value)

    def add_properties(self, node: TreeNode) -> None:
        """Give a node the properties that a connection or a population assigns to it."""
        variables, builder = self._variables, self._variables.of[node]
        for name, (giver, value) in node.assigned.items():
            member = Member("property", name, line=giver.line)
            if name not in builder.variables:
                variables.declare(builder, member)
            value, given = self.prepared(giver, value, member), variables.of[giver]
            if type(value) is Name:
                variables.connect(builder, name, (given.name, value.name))
            else:
                local = {n: self._read(builder, (given.name, n), giver) for n in names_in(value)}
                self._define(node, member, substitute(value, local))

    def _read(self, builder: Builder, source: VariableRef, owner: TreeNode) -> Name:
        """The name in `builder` for a variable of the node `owner`."""
        return Name(self._variables.imported(builder, source, f"{owner.label}_{source[1]}"))

    def add_formulas(self, node: TreeNode) -> None:
        """Add the formulas of a node's derived variables, and the variable for its regime."""
        builder, declared = self._variables.of[node], node.declarations
        members = list(declared.variables.values())
        for regime in declared.dynamics.regimes.values():
            for member in regime.variables:
                if member.name not in builder.variables:
                    self._variables.declare(builder, member)
                    members.append(member)
        if regimes := list(declared.dynamics.regimes):
            variable = builder.add_variable(REGIME, DIMENSIONLESS, node.line)
            variable.value = Number(str(regimes.index(declared.dynamics.initial_regime)))
            legend = ", ".join(f"{number} = {name}" for number, name in enumerate(regimes))
            variable.meta = Meta(label=REGIME, description=legend)
            self.regime_names[node] = variable.name
        for member in members:
            if member.role == "state":
                builder.variables[str(member.name)].value = _ZERO
        for member in members:
            name, right = str(member.name), right_side_of(member)
            has_number = name in builder.variables and builder.variables[name].value is not None
            if (
                has_number
                or (builder.name, name) in self._variables.sources
                or name in node.assigned
            ):
                continue
            if (path := member.attribute("select")) and right is None:
                self._add_selection(node, member, path)
            elif right is not None:
                self._define(node, member, self._as_evaluated(node, member, right))
        for scheme in declared.dynamics.schemes:
            self._add_scheme(node, scheme)

    def _as_evaluated(self, node: TreeNode, member: Member, right: Expression) -> Expression:
        """A right side as jLEMS evaluates it.

        Where no case applies, the value is 0. A derived parameter takes one that comes after it,
        or that its type inherits, for 0.
        """
        branches, order = cases(right), node.declarations.parameter_order
        conditions = [case.condition for case in member.items if isinstance(case, Member)]
        if None in conditions[:-1]:
            message = f"in '{member.name}', jLEMS never gets past the case without a condition"
            self._warn(message, member.line, "put that case last")
        if branches and branches[-1][1] is not None:
            return piecewise([*branches, (self.zero(node, str(member.name)), None)])
        if member.role != "derived_parameter":
            return right
        later = [name for name in names_in(right) if name in order[order.index(str(member.name)) :]]
        if later:
            message = f"jLEMS computes '{member.name}' before '{later[0]}', and takes that for 0"
            self._warn(message, member.line, f"declare '{later[0]}' before it, in the same type")
        return substitute(right, {name: self.zero(node, name) for name in later})

    def zero(self, node: TreeNode, name: str) -> Number:
        return self.in_unit_of(node, name, _ZERO)

    def in_unit_of(self, node: TreeNode, name: str, number: Number) -> Number:
        """A bare number with the unit of a variable, since LEMS takes it to be in SI."""
        unit = self._variables.of[node].variables[name].unit
        return number if unit == DIMENSIONLESS else number.with_unit(unit)

    def _add_selection(self, node: TreeNode, member: Member, path: str) -> None:
        """Connect a variable to the one that it selects, or give it the sum or product of many."""
        builder, name = self._variables.of[node], str(member.name)
        *steps, wanted = path.strip().split("/")
        operator, neutral = _REDUCTIONS.get(member.attribute("reduce") or "", ("", ""))
        owners = node.reached.get(path) or (node.select(steps) if steps else [node.parent or node])
        refs = [(self._variables.find(owner, wanted), owner) for owner in owners or ()]
        found = [(ref, owner) for ref, owner in refs if ref and ref != (builder.name, name)]
        if self._forest.bare_types:
            # A type has no children, so what it selects is an input.
            return
        if not found and node.parent and node in node.parent.segments()[1:]:
            # Such a segment starts where its parent ends, and the whole cell is reported.
            return
        if len(found) < len(refs) or not (operator or len(found) == 1):
            message = f"'{name}' of '{builder.name}' selects '{path}', which gives it no value"
            remedy = "add what it selects to the model"
            self._log.add("dangling-reference", message, node.line, remedy, severity="loss")
        elif not operator:
            self._variables.connect(builder, name, found[0][0])
        elif found:
            terms = [self._read(builder, ref, owner) for ref, owner in found]
            self._define(node, member, apply(operator, *terms) if terms[1:] else terms[0])
        else:
            builder.variables[name].value = Number(neutral)

    def _add_scheme(self, node: TreeNode, scheme: Element) -> None:
        """Add the flow along each edge of a kinetic scheme. All starts in its first state."""
        variables, key = self._variables, scheme.get("stateVariable", "")
        states = {s: variables.find(s, key) for s in node.lists.get(scheme.get("nodes", ""), ())}
        self._first_states.update(filter(None, list(states.values())[:1]))
        for edge in node.lists.get(scheme.get("edges", ""), ()):
            builder = variables.of[edge]
            ends = [edge.child(scheme.get(end, "")) for end in ("edgeSource", "edgeTarget")]
            rates = [
                variables.find(edge, scheme.get(way, "")) for way in ("forwardRate", "reverseRate")
            ]
            sides = [
                (end, state, rate)
                for end, rate in zip(ends, rates, strict=True)
                if end and rate and (state := states.get(end))
            ]
            if len(sides) < 2:
                message = f"'{edge.label}' joins no two states of its scheme, so it is left out"
                self._log.add("dangling-reference", message, edge.line, severity="loss")
                continue
            terms = (
                apply("times", self._read(builder, rate, edge), self._read(builder, state, end))
                for end, state, rate in sides
            )
            flow = Member("derived", line=edge.line)
            flow.name = variables.declare(builder, replace(flow, name="flow")).name
            self._define(edge, flow, apply("minus", *terms))
            for (end, state, _), is_source in zip(sides, (True, False), strict=True):
                term = self._read(variables.of[end], (builder.name, flow.name), edge)
                self._flows.setdefault(state, []).append(
                    apply("minus", term) if is_source else term
                )

    def in_regime(self, node: TreeNode, name: str) -> Expression:
        """The test that `name` is the current regime of a node."""
        number = list(node.declarations.dynamics.regimes).index(name)
        return apply("eq", Name(self.regime_names[node]), Number(str(number)))

    def add_rates(self, node: TreeNode) -> None:
        """Add one rate for each state: the sum of all that apply in the current regime."""
        builder, dynamics = self._variables.of[node], node.declarations.dynamics
        members = [m for behaviour in dynamics.behaviours for m in behaviour.rates if m.value]
        flowing = [name for name in builder.variables if (builder.name, name) in self._flows]
        for name in dict.fromkeys([*(str(member.name) for member in members), *flowing]):
            own = [member for member in members if member.name == name]
            self._variables.declare_names(node, Name(name), own[0].line if own else node.line)
            terms = [
                *_rates_of(name, dynamics.behaviour.rates),
                *self._flows.get((builder.name, name), ()),
            ]
            if _rates_of(name, dynamics.behaviour.rates)[1:]:
                message = f"'{name}' has several time derivatives, which jLEMS adds up"
                self._warn(message, own[-1].line, "write their sum as one")
            terms += self._regime_rate(node, name)
            is_as_written = len(own) == 1 and terms == [own[0].value]
            member = (
                own[0]
                if is_as_written
                else Member("rate", name, line=own[0].line if own else node.line)
            )
            self._define(node, member, _sum(terms), TIME)

    def _regime_rate(self, node: TreeNode, name: str) -> list[Expression]:
        """The term that the current regime adds to a state's rate, if any regime has one."""
        regimes = node.declarations.dynamics.regimes
        rates = {
            key: _sum(terms) for key, r in regimes.items() if (terms := _rates_of(name, r.rates))
        }
        if len(rates) == len(regimes) and len(set(rates.values())) == 1:
            return list(rates.values())[:1]
        branches: list[Case] = [(rate, self.in_regime(node, key)) for key, rate in rates.items()]
        unit = self._variables.scope.expand(self._variables.of[node].variables[name].unit)
        still = _ZERO.with_unit(unit_of(unit / expansion("second")))
        return [piecewise([*branches, (still, None)])] if rates else []

    def add_starts(self, node: TreeNode) -> None:
        """Give the states their starts, from <OnStart> and from the entry to the first regime.

        jLEMS runs these several times over, so an assignment may read a state that a later one
        sets. Only where a state is set twice does the order count.
        """
        builder, dynamics = self._variables.of[node], node.declarations.dynamics
        for name, variable in builder.variables.items():
            if (builder.name, name) in self._first_states:
                variable.value = Number("1")
        first = dynamics.regimes.get(dynamics.initial_regime)
        entries = (
            member for rule in (first.entries if first else ()) for member in rule.assignments
        )
        members = [
            m for m in (*dynamics.starts, *entries) if m.value and m.name in builder.variables
        ]
        times_set = Counter(member.name for member in members)
        known: dict[str, Expression] = {} if TIME in node.declarations.variables else {TIME: _ZERO}
        for member in members:
            name, value = str(member.name), substitute(member.value or _ZERO, known)
            if name in names_in(value):
                message = f"the start of '{name}' reads itself, and jLEMS repeats that assignment"
                self._warn(message, member.line, "give it a start of its own")
                value = substitute(value, {name: _ZERO})
            builder.variables[name].value = value = self.prepared(node, value, member)
            if times_set[name] > 1:
                known[name] = value


def _rates_of(name: str, members: list[Member]) -> list[Expression]:
    return [member.value for member in members if member.name == name and member.value]


def _sum(terms: list[Expression]) -> Expression:
    return apply("plus", *terms) if terms[1:] else terms[0]


def _portable(node: Expression) -> Expression:
    """Rewrite LEMS's step function `H`, which is one half at zero, as a piecewise.

    A negative base becomes a negation, since the code that Myokit generates lacks its brackets.
    """
    match node:
        case Apply("apply", (Symbol("H"), operand)):
            positive = Number("1"), apply("gt", operand, _ZERO)
            negative = _ZERO, apply("lt", operand, _ZERO)
            return piecewise([positive, negative, (Number("0.5"), None)])
        case Apply("power", (Number(text) as base, exponent)) if text[0] == "-":
            return apply("power", apply("minus", base.negated()), exponent)
    return node
