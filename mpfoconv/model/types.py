"""These classes describe a model as LEMS does: by types and instances that compute in SI."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import field

from mpfoconv.model.expression import Expression
from mpfoconv.model.meta import Foreign, Node
from mpfoconv.model.number import Number
from mpfoconv.model.record import record


@record
class Dimension(Node):
    """A dimension names a product of SI base units, given as (base unit, exponent) pairs."""

    name: str
    exponents: tuple[tuple[str, Number], ...] = ()


@record
class ScaledUnit(Node):
    """This defines a unit: x of `name` is (x + `offset`) · `scale` · 10^`power` in SI."""

    name: str
    dimension: str
    power: Number | None = None
    scale: Number | None = None
    offset: Number | None = None


@record
class Assertion(Node):
    """An assertion claims that `dimension` equals an expression over other dimensions."""

    dimension: str
    matches: str


@record
class Member(Node):
    """A member is a declaration or equation of a type, or a constant of a whole document.

    `role` is one of `ROLES`. `value` is an expression, or a number with its unit; for a "case",
    `condition` says when it holds. `spelling` pairs each of the two with the source's text.
    """

    role: str
    name: str | None = None
    dimension: str | None = None
    value: Expression | None = None
    condition: Expression | None = None
    items: tuple[Member | Foreign, ...] = ()
    spelling: tuple[tuple[Expression, str], ...] = field(default=(), compare=False, repr=False)

    def spelt(self, expression: Expression) -> str | None:
        """Return the source's text for an expression, unless that has been replaced since."""
        return next((text for known, text in self.spelling if known is expression), None)

    def attribute(self, name: str) -> str | None:
        """Return an XML attribute of the source that has no field here, or None."""
        return dict(self.about.attributes).get(name)


# The roles "dynamics" and "on_start" only hold other members; "rate" and "start" name a state.
ROLES = ("parameter", "derived_parameter", "constant", "fixed", "property", "requirement",
         "exposure", "dynamics", "state", "derived", "conditional", "case", "rate", "on_start",
         "start")  # fmt: skip


@record
class ComponentType(Node):
    """A type declares the members of its instances, and inherits from the type it `extends`."""

    name: str
    extends: str | None = None
    items: tuple[Member | Foreign, ...] = ()

    def members(self) -> Iterator[Member | Foreign]:
        """Yield its items, with "dynamics" and "on_start" replaced by the items in them."""
        stack = list(reversed(self.items))
        while stack:
            item = stack.pop()
            if isinstance(item, Member) and item.role in ("dynamics", "on_start"):
                stack += reversed(item.items)
            else:
                yield item


@record
class Setting(Node):
    """A setting is an attribute of an instance. `gap` is the space between number and unit."""

    name: str
    value: Number | str
    gap: str = ""


@record
class Instance(Node):
    """This is an instance of a type. Its element, `tag`, is "Component", a type or a role."""

    tag: str
    name: str | None = None
    type: str | None = None
    settings: tuple[Setting, ...] = ()
    items: tuple[Instance | Foreign, ...] = ()
