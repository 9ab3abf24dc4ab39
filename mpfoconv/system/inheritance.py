"""What a type declares, together with what it inherits."""

from dataclasses import dataclass, field, replace

from mpfoconv import limits
from mpfoconv.model import ComponentType, Document, Foreign, Instance, Member, Number
from mpfoconv.model.expression import names_in
from mpfoconv.syntax import xml
from mpfoconv.syntax.quantity_text import parse_quantity
from mpfoconv.system.scope import cycle_error

# What each element that has no equation form is part of.
_BEHAVIOUR = {
    "OnCondition": "events",
    "OnEvent": "events",
    "Regime": "regimes",
    "KineticScheme": "a kinetic scheme",
    "Structure": "network structure",
    "Attachments": "network structure",
    "Behavior": "behaviour in an old syntax",
    "Behaviour": "behaviour in an old syntax",
}
_VARIABLES = ("parameter", "derived_parameter", "constant", "property", "requirement", "state",
              "derived", "conditional")  # fmt: skip
_DYNAMIC = ("state", "derived", "conditional")


@dataclass(slots=True)
class Declarations:
    """A type's members by name. `left_out` names the behaviour that they do not describe.

    `children` gives the type of each named child. `others` are the names that elements without
    an equation form declare.
    """

    variables: dict[str, Member] = field(default_factory=dict)
    fixed: dict[str, Number] = field(default_factory=dict)
    rates: dict[str, Member] = field(default_factory=dict)
    starts: dict[str, Member] = field(default_factory=dict)
    children: dict[str, str] = field(default_factory=dict)
    exposures: dict[str, Member] = field(default_factory=dict)
    others: set[str] = field(default_factory=set)
    left_out: dict[str, None] = field(default_factory=dict)
    undefined_bases: list[str] = field(default_factory=list)
    description: str | None = None
    runs_simulation: bool = False

    @property
    def has_equations(self) -> bool:
        computed = ("derived_parameter", "derived", "conditional", "state")
        return any(
            m.role in computed or (m.role == "constant" and not isinstance(m.value, Number))
            for m in self.variables.values()
        )


class Types:
    """The types of a document, its included ones too."""

    def __init__(self, document: Document) -> None:
        self.by_name = {kind.name: kind for kind in reversed(document.all(ComponentType))}
        self._instances = {instance.name: instance for instance in document.all(Instance)}
        self._declarations: dict[str, Declarations] = {}

    def lineage(self, name: str) -> list[str]:
        """A type's name, that of the type it extends, and so on."""
        chain = [name]
        while (kind := self.by_name.get(chain[-1])) and kind.extends:
            if kind.extends in chain:
                raise cycle_error([*chain, kind.extends], kind.line)
            if len(chain) > limits.NESTING:
                raise limits.exceeded("the depth of nesting", limits.NESTING, kind.line)
            chain.append(kind.extends)
        return chain

    def _prototypes(self, instance: Instance) -> list[Instance]:
        """An instance, then the ones that it extends."""
        chain = [instance]
        while len(chain) <= limits.NESTING:
            base = next((s.value for s in chain[-1].settings if s.name == "extends"), None)
            if base is None or str(base) not in self._instances:
                return chain
            chain.append(self._instances[str(base)])
        raise cycle_error([str(instance.name)] * 2, instance.line)

    def type_of(self, instance: Instance, outer: Declarations | None = None) -> str | None:
        """The name of an instance's type, if the document defines it."""
        names = [name for i in self._prototypes(instance) for name in (i.type, i.tag)]
        names += [outer.children.get(instance.tag)] if outer else []
        return next((name for name in names if name in self.by_name), None)

    def settings(self, instance: Instance) -> dict[str, Number]:
        """The numbers that an instance sets, or takes from one that it extends."""
        numbers = {}
        for prototype in reversed(self._prototypes(instance)):
            for setting in prototype.settings:
                value = setting.value
                parsed = (value, "") if isinstance(value, Number) else parse_quantity(value.strip())
                if parsed:
                    numbers[setting.name] = parsed[0]
        return numbers

    def declarations(self, name: str) -> Declarations:
        if name not in self._declarations:
            found = self._declarations[name] = Declarations()
            for ancestor in reversed(self.lineage(name)):
                if kind := self.by_name.get(ancestor):
                    _inherit(found, kind)
                else:
                    found.undefined_bases.append(ancestor)
        return self._declarations[name]


def names_read(member: Member) -> list[str]:
    """The names in a member's expression, or in its cases."""
    parts = [member, *(case for case in member.items if isinstance(case, Member))]
    return [name for p in parts for e in (p.condition, p.value) if e for name in names_in(e)]


def _inherit(found: Declarations, kind: ComponentType) -> None:
    found.description = kind.about.description or found.description
    if any(isinstance(item, Member) and item.role == "dynamics" for item in kind.items):
        # A type's own dynamics replace the inherited ones.
        found.variables = {n: m for n, m in found.variables.items() if m.role not in _DYNAMIC}
        found.rates, found.starts = {}, {}
        found.left_out = {what: None for what in found.left_out if what == "network structure"}
    for member in kind.members():
        if isinstance(member, Foreign):
            _foreign(found, member.text)
        elif member.name:
            _member(found, member.name, member)


def _member(found: Declarations, name: str, member: Member) -> None:
    if member.role in _VARIABLES:
        exposure = found.exposures.get(member.attribute("exposure") or "")
        if member.dimension is None and exposure is not None:
            member = replace(member, dimension=exposure.dimension)
        found.variables[name] = member
        if member.attribute("select"):
            found.left_out["select paths"] = None
    elif member.role == "fixed" and isinstance(member.value, Number):
        found.fixed[name] = member.value
    elif table := {"rate": "rates", "start": "starts", "exposure": "exposures"}.get(member.role):
        getattr(found, table)[name] = member


def _foreign(found: Declarations, text: str) -> None:
    """Take in an element that the document holds as XML text, such as an event or a child."""
    for element in xml.parse(f"<holder>{text}</holder>".encode()).iterchildren("*"):
        tag, name, kind = xml.split(element.tag)[1], element.get("name"), element.get("type")
        found.others.update(inner.get("name", "") for inner in element.iter("*"))
        found.runs_simulation |= tag == "Simulation"
        if tag in _BEHAVIOUR:
            found.left_out[_BEHAVIOUR[tag]] = None
        elif tag in ("Child", "Children") and name and kind:
            found.children[name] = kind
