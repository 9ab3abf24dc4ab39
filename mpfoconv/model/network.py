"""These classes describe a model as a network of components with connected variables."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import field
from functools import partial
from typing import Literal, NamedTuple

from mpfoconv.model.events import Event
from mpfoconv.model.expression import Apply, Expression, Name, apply, unwrapped
from mpfoconv.model.meta import Foreign, Meta, Node
from mpfoconv.model.number import Number
from mpfoconv.model.record import record
from mpfoconv.model.unit import Unit
from mpfoconv.model.values import Tolerance


@record
class UnitDefinition(Node):
    """This gives a unit a name. `base` is None where the source does not say.

    An `undefined` one stands in for a name that the source uses but never defines.
    """

    name: str
    unit: Unit
    base: bool | None = None
    undefined: bool = False

    @property
    def is_base(self) -> bool:
        """Return whether this is a base unit, one that is not defined by other units."""
        return self.undefined or not self.unit.factors


@record
class Variable(Node):
    """A variable belongs to a component. `value` is a constant's value or a state's start.

    The interfaces `public` and `private` are "in", "out", "none", or "" if unstated.
    """

    name: str
    unit: Unit
    value: Expression | None = None
    public: str = ""
    private: str = ""
    tolerance: Tolerance | None = None

    @property
    def receives(self) -> bool:
        """Return whether the value comes from another component."""
        return self.public == "in" or self.private == "in"

    def with_interfaces(self, public: str, private: str) -> Variable:
        """Return a copy with these interfaces. Keywords would make that twice as slow."""
        copy = Variable(self.name, self.unit, self.value, public, private, self.tolerance)
        copy.meta, copy.line = self.meta, self.line
        return copy


class Statement(NamedTuple):
    """A statement is an equation classified by what it defines.

    A "formula" is `name` = `right`, and a "rate" is d`name`/d`over` = `right`. Anything else is a
    "relation", which has the whole equation in `right`.
    """

    kind: Literal["formula", "rate", "relation"]
    name: str
    right: Expression
    over: str = ""


# This makes a statement from a tuple in half the time that the class takes.
_statement: Callable[[tuple[object, ...]], Statement] = partial(tuple.__new__, Statement)


@record
class Equation(Node):
    """An equation relates the numbers of a component's variables, in their declared units.

    `block` is set where the equation opens a `math` element that the order does not imply.
    `origin` is free for a caller to note what the equation was made from, and is never read.
    """

    expression: Expression
    block: Meta | None = None
    origin: Expression | None = field(default=None, compare=False, repr=False)

    @property
    def statement(self) -> Statement:
        """Classify the equation by its left side: a name, a first derivative, or neither."""
        top = self.expression
        if type(top) is not Apply or top.operator != "eq":
            top = unwrapped(top)
        if type(top) is Apply and top.operator == "eq" and len(top.arguments) == 2:
            left, right = top.arguments
            if type(left) is Apply and left.operator != "diff":
                left = unwrapped(left)
            if type(left) is Name:
                return _statement(("formula", left.name, right, ""))
            if type(left) is Apply and left.operator == "diff" and len(left.arguments) >= 2:
                state, over, *order = left.arguments
                if type(state) is not Name or type(over) is not Name:
                    state, over = unwrapped(state), unwrapped(over)
                first_order = not order or _is_one(unwrapped(order[0]))
                if type(state) is Name and type(over) is Name and over.name and first_order:
                    return _statement(("rate", state.name, right, over.name))
        return Statement("relation", "", self.expression)


def _is_one(expression: Expression) -> bool:
    return type(expression) is Number and expression.value == 1


def equation_for(name: str, right: Expression, over: str = "") -> Expression:
    """Return the equation `name` = `right`, or with `over` d`name`/d`over` = `right`."""
    return Apply("eq", (Apply("diff", (Name(name), Name(over))) if over else Name(name), right))


@record
class Role(Node):
    """A role says how a variable takes part in a reaction, for example as a "reactant"."""

    role: str
    direction: str | None = None
    delta_variable: str | None = None
    stoichiometry: Number | None = None
    items: tuple[Equation | Foreign, ...] = ()


@record
class Participant(Node):
    """A participant is a variable with its roles in a reaction."""

    variable: str
    roles: tuple[Role, ...] = ()


@record
class Reaction(Node):
    """This is CellML 1's `reaction` element."""

    participants: tuple[Participant, ...]
    reversible: str | None = None

    def equations(self) -> Iterator[Equation]:
        """Yield the equations written in the roles, and those that a stoichiometry implies.

        A role without equations implies `delta_variable` = `stoichiometry` · rate, negated for a
        product. The rate is the variable that has the role "rate".
        """
        roles = [(p.variable, role) for p in self.participants for role in p.roles]
        rate = next((variable for variable, role in roles if role.role == "rate"), None)
        for _, role in roles:
            written = [item for item in role.items if isinstance(item, Equation)]
            yield from written
            if rate and role.delta_variable and role.stoichiometry and not written:
                # CellML's rate is negative while the reaction runs forward.
                change = apply("times", role.stoichiometry, Name(rate))
                right = apply("minus", change) if role.role == "product" else change
                yield Equation(equation_for(role.delta_variable, right), line=role.line)


ComponentItem = UnitDefinition | Variable | Equation | Event | Reaction | Foreign


@record
class Component(Node):
    """A component holds variables, the equations between them, its events and its local units."""

    name: str
    items: tuple[ComponentItem, ...] = ()

    @property
    def variables(self) -> list[Variable]:
        return [item for item in self.items if type(item) is Variable]

    @property
    def units(self) -> list[UnitDefinition]:
        return [item for item in self.items if type(item) is UnitDefinition]

    @property
    def equations(self) -> list[Equation]:
        """Return the component's equations, followed by those of its reactions.

        A reaction's equation is left out if one of the component's defines the same thing, which
        means that their statements agree in the first two fields, kind and name.
        """
        own = [item for item in self.items if type(item) is Equation]
        reactions = [item for item in self.items if type(item) is Reaction]
        if not reactions:
            return own
        defined = {equation.statement[:2] for equation in own} - {("relation", "")}
        implied = (equation for reaction in reactions for equation in reaction.equations())
        return own + [equation for equation in implied if equation.statement[:2] not in defined]


@record
class Pair(Node):
    """A pair names two components, or a variable of each, that a connection joins."""

    first: str
    second: str


@record
class Connection(Node):
    """A connection passes values between two components, converting their units.

    `position` is the number of `variables` that the source lists before `components`.
    """

    components: Pair
    variables: tuple[Pair, ...]
    position: int = 0


@record
class Relationship(Node):
    """This says which kind of hierarchy a group is, such as "encapsulation" or "containment"."""

    kind: str | None = None
    name: str | None = None


@record
class ComponentRef(Node):
    """This names a component in a group's hierarchy, with the components below it."""

    component: str
    children: tuple[ComponentRef, ...] = ()


@record
class Group(Node):
    """A group is a hierarchy of components. Under "encapsulation" a parent hides its children."""

    items: tuple[Relationship | ComponentRef, ...]

    @property
    def encapsulates(self) -> bool:
        return any(isinstance(i, Relationship) and i.kind == "encapsulation" for i in self.items)
