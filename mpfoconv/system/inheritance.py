"""This module works out what a LEMS type declares, together with what it inherits.

A *member* is a declaration in a type, and its *role* is its kind, such as "parameter". A *rate* is
a <TimeDerivative>, and a *start* is an assignment in <OnStart>. `Foreign` is an element that the
model holds only as XML text. A local called `kind` is a type.
"""

from dataclasses import dataclass, field, replace

from mpfoconv import limits
from mpfoconv.model import ComponentType, Document, Expression, Foreign, Instance, Member, Number
from mpfoconv.model.expression import apply, names_in, piecewise
from mpfoconv.syntax import xml
from mpfoconv.syntax.quantity_text import parse_quantity
from mpfoconv.system.scope import cycle_error

# The condition of a case that always applies. PyLEMS can crash on a case without a condition.
ALWAYS = apply("gt", Number("1"), Number("0"))

# What messages call the behaviour of each LEMS element that equations cannot express.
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
# The roles of the variables that stand inside <Dynamics>, and of those that stand outside it.
_DYNAMIC = ("state", "derived", "conditional")
_STATIC = ("parameter", "derived_parameter", "constant", "property", "requirement")


@dataclass(slots=True)
class Declarations:
    """The members of a type by name, including the inherited ones.

    `children` gives the type of each named child. `left_out` is an ordered set of the kinds of
    behaviour that equations cannot express, such as events, and `others` has the names that are
    declared by elements which the document holds only as XML text.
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
        """Whether anything is computed: a state, a derived value or a constant expression."""
        return any(
            member.role in ("derived_parameter", *_DYNAMIC)
            or (member.role == "constant" and not isinstance(member.value, Number))
            for member in self.variables.values()
        )

    def inherit(self, kind: ComponentType) -> None:
        """Add the members of a type to those of its bases."""
        self.description = kind.about.description or self.description
        if any(isinstance(item, Member) and item.role == "dynamics" for item in kind.items):
            # A type's own dynamics replace the inherited ones.
            self.variables = {n: m for n, m in self.variables.items() if m.role not in _DYNAMIC}
            self.rates, self.starts = {}, {}
            self.left_out = {what: None for what in self.left_out if what == "network structure"}
        for member in kind.members():
            if isinstance(member, Foreign):
                self._add_foreign(member.text)
            elif member.name:
                self._add_member(member.name, member)

    def _add_member(self, name: str, member: Member) -> None:
        """File a member by its role. A variable without a dimension takes its exposure's.

        A `select` reads from other instances by a path, which equations cannot express.
        """
        if member.role in _STATIC + _DYNAMIC:
            exposure = self.exposures.get(member.attribute("exposure") or "")
            if member.dimension is None and exposure is not None:
                member = replace(member, dimension=exposure.dimension)
            self.variables[name] = member
            if member.attribute("select"):
                self.left_out["select paths"] = None
        elif member.role == "fixed" and isinstance(member.value, Number):
            self.fixed[name] = member.value
        elif member.role == "rate":
            self.rates[name] = member
        elif member.role == "start":
            self.starts[name] = member
        elif member.role == "exposure":
            self.exposures[name] = member

    def _add_foreign(self, text: str) -> None:
        """Record an element that the document holds as XML text, such as an event or a child."""
        for element in xml.parse(f"<holder>{text}</holder>".encode()).iterchildren("*"):
            tag, name, kind = xml.split(element.tag)[1], element.get("name"), element.get("type")
            self.others.update(inner.get("name", "") for inner in element.iter("*"))
            self.runs_simulation |= tag == "Simulation"
            if tag in _BEHAVIOUR:
                self.left_out[_BEHAVIOUR[tag]] = None
            elif tag in ("Child", "Children") and name and kind:
                self.children[name] = kind


class Types:
    """Looks up the types of a document and of the files that it includes."""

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
                raise limits.too_deep(kind.line)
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
        """Return the name of an instance's type, if the document defines it.

        The `type` attribute comes before the tag, and the instance before those that it extends.
        Last, the tag may be the name of a child that the enclosing type, `outer`, declares.
        """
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
        """Return the members of the named type, with those of its bases."""
        if name not in self._declarations:
            declarations = self._declarations[name] = Declarations()
            for ancestor in reversed(self.lineage(name)):
                if kind := self.by_name.get(ancestor):
                    declarations.inherit(kind)
                else:
                    declarations.undefined_bases.append(ancestor)
        return self._declarations[name]


def names_read(member: Member) -> list[str]:
    """The names in a member's expression, or in its cases."""
    cases = [item for item in member.items if isinstance(item, Member)]
    expressions = (e for case in (member, *cases) for e in (case.condition, case.value) if e)
    return [name for expression in expressions for name in names_in(expression)]


def right_side_of(member: Member) -> Expression | None:
    """Return a member's expression, which for a conditional variable is a piecewise.

    A case without a condition applies last, wherever it stands. One with the condition `ALWAYS`
    hides the cases after it.
    """
    if member.role != "conditional":
        return member.value
    branches: list[tuple[Expression, Expression | None]] = []
    fallback = None
    for case in member.items:
        if not isinstance(case, Member) or case.value is None:
            continue
        if case.condition not in (None, ALWAYS):
            branches.append((case.value, case.condition))
            continue
        fallback = case.value
        if case.condition is not None:
            break
    if not branches:
        return fallback
    return piecewise([*branches, (fallback, None)] if fallback else branches)
