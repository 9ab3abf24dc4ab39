"""These classes describe a reaction network: species in compartments, and what changes them.

All items of a network share one namespace, and each name stands for a number in the mathematics.
A unit of None is undeclared, which is not the same as dimensionless. So is that of a bare number.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeVar

from mpfoconv.model.events import Event
from mpfoconv.model.expression import Expression, Symbol
from mpfoconv.model.meta import Node
from mpfoconv.model.network import Equation
from mpfoconv.model.number import Number
from mpfoconv.model.record import record
from mpfoconv.model.unit import Unit

T = TypeVar("T")

# The mathematics of a network has two symbols beyond the operator table. `delay(x, d)` is the value
# that x had a time d ago.
AVOGADRO, DELAY = Symbol("avogadro"), Symbol("delay")
AVOGADRO_NUMBER = Number("6.02214179e23")
UNIT_STOICHIOMETRY = Number("1")
THREE_DIMENSIONS = Number("3")


@record
class FunctionDefinition(Node):
    """A function that expressions call as `Apply("apply", (Name(name), *values))`."""

    name: str
    arguments: tuple[str, ...]
    body: Expression


@record
class Compartment(Node):
    """A compartment holds species. Its name stands for its size."""

    name: str
    size: Number | None = None
    unit: Unit | None = None
    dimensions: Number | None = THREE_DIMENSIONS
    constant: bool = True


@record
class Species(Node):
    """A species starts at an `amount` or at a `concentration`. `unit` is that of its amount.

    Its name stands for its concentration, or with `only_substance` for its amount, however it
    starts. Reactions do not change a `boundary` species. The parameter that `conversion_factor`
    names multiplies what they change in any other.
    """

    name: str
    compartment: str
    amount: Number | None = None
    concentration: Number | None = None
    unit: Unit | None = None
    only_substance: bool = False
    boundary: bool = False
    constant: bool = False
    conversion_factor: str | None = None


@record
class Parameter(Node):
    """A parameter is any other named number. Rules and events may change it unless `constant`."""

    name: str
    value: Number | None = None
    unit: Unit | None = None
    constant: bool = True


@record
class InitialAssignment(Node):
    """This is evaluated once, at the start, and overrides the variable's own number."""

    variable: str
    value: Expression


@record
class Constraint(Node):
    """A constraint is a condition that has to hold for the model to be valid."""

    condition: Expression


@record
class SpeciesReference(Node):
    """This is a species' part in a reaction. A `stoichiometry` of None is not stated.

    With a `name`, the stoichiometry is a variable, which rules may set unless it is `constant`.
    """

    species: str
    stoichiometry: Expression | None = UNIT_STOICHIOMETRY
    name: str | None = None
    constant: bool = True


@record
class NetworkReaction(Node):
    """A reaction turns `reactants` into `products`. Its name stands for its rate.

    `law` is the equation `name` = rate, in amount per time, where the local `parameters` hide the
    network's names. A `fast` reaction is always at equilibrium.
    """

    name: str
    reactants: tuple[SpeciesReference, ...] = ()
    products: tuple[SpeciesReference, ...] = ()
    modifiers: tuple[SpeciesReference, ...] = ()
    law: Equation | None = None
    parameters: tuple[Parameter, ...] = ()
    reversible: bool = False
    fast: bool = False

    @property
    def rate(self) -> Expression | None:
        return self.law.statement.right if self.law else None


NetworkItem = (
    FunctionDefinition | Compartment | Species | Parameter | InitialAssignment | Equation
    | Constraint | NetworkReaction | Event
)  # fmt: skip
# These are the items whose names stand for numbers.
NetworkVariable = Compartment | Species | Parameter | NetworkReaction | SpeciesReference


@record
class ReactionNetwork(Node):
    """A network is a whole model. An `Equation` among its items is a rule.

    A rule is `x = ...`, `diff(x, time) = ...` or `0 = ...`, where `time` is the name that stands
    for time. The units apply wherever an item declares none, and rates are in `extent_unit` per
    `time_unit`. `conversion_factor` applies to each species that has none of its own.

    `level` is the source's level and version, such as "2.4". `packages` names the extensions that
    change the model's meaning, whose content is only kept as markup.
    """

    name: str
    items: tuple[NetworkItem, ...] = ()
    time: str = "time"
    time_unit: Unit | None = None
    substance_unit: Unit | None = None
    extent_unit: Unit | None = None
    volume_unit: Unit | None = None
    area_unit: Unit | None = None
    length_unit: Unit | None = None
    conversion_factor: str | None = None
    level: str = ""
    packages: tuple[str, ...] = ()

    def all(self, kind: type[T]) -> list[T]:
        return [item for item in self.items if type(item) is kind]

    def variables(self) -> Iterator[tuple[str, NetworkVariable]]:
        """Yield each name that stands for a number, with its item. Local parameters are not."""
        for item in self.items:
            if isinstance(item, (Compartment, Species, Parameter, NetworkReaction)):
                yield item.name, item
            if type(item) is NetworkReaction:
                yield from ((p.name, p) for p in (*item.reactants, *item.products) if p.name)

    def size_unit(self, compartment: Compartment) -> Unit | None:
        """Return a compartment's own unit, or else the network's for its dimensions."""
        usual = {"1": self.length_unit, "2": self.area_unit, "3": self.volume_unit}
        return compartment.unit or usual.get(
            str((compartment.dimensions or THREE_DIMENSIONS).value)
        )


# These fields of a network hold the units that apply where an item declares none.
DEFAULT_UNITS = ("time", "substance", "extent", "volume", "area", "length")
