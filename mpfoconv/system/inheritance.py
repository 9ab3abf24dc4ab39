"""This module works out what a LEMS type declares, together with what it inherits.

A *member* is a declaration in a type, and its *role* is its kind, such as "parameter". A *rate* is
a <TimeDerivative>, and a *start* is an assignment in <OnStart>. `Foreign` is an element that the
model holds only as XML text. A local called `kind` is a type.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from mpfoconv import limits
from mpfoconv.model import ComponentType, Document, Expression, Foreign, Instance, Member, Number
from mpfoconv.model.expression import apply, names_in, piecewise
from mpfoconv.syntax import xml
from mpfoconv.syntax.lems_text import format_setting
from mpfoconv.syntax.quantity_text import parse_quantity
from mpfoconv.syntax.xml import Element
from mpfoconv.system.behaviour import Behaviour, tag_of
from mpfoconv.system.scope import cycle_error

# The condition of a case that always applies. PyLEMS can crash on a case without a condition.
ALWAYS = apply("gt", Number("1"), Number("0"))

# The roles of the variables that stand inside <Dynamics>, and of those that stand outside it.
_DYNAMIC = ("state", "derived", "conditional")
_STATIC = ("parameter", "derived_parameter", "constant", "property", "requirement")
# These declare a named place for other instances, or a text that an instance may give.
_SLOTS = ("Child", "Children", "Attachments", "ComponentReference", "ComponentRef", "Link",
          "EventPort", "Text")  # fmt: skip
# These declare or describe something, but make nothing happen.
_INERT = ("Path", "PathParameter", "IndexParameter", "IntegerParameter", "ComponentRequirement",
          "InstanceRequirement", "ComponentTypeReference", "Collection", "PairCollection",
          "Geometry", "About", "Meta", "notes", "Super")  # fmt: skip


class Slot(NamedTuple):
    """A declaration such as <Child>, by its `tag` and the element itself."""

    tag: str
    element: Element

    @property
    def type(self) -> str:
        return self.element.get("type", "")


@dataclass(slots=True)
class Dynamics:
    """What a <Dynamics> holds, apart from its variables. `schemes` are kinetic schemes."""

    behaviour: Behaviour = field(default_factory=Behaviour)
    starts: list[Member] = field(default_factory=list)
    regimes: dict[str, Behaviour] = field(default_factory=dict)
    initial_regime: str = ""
    schemes: list[Element] = field(default_factory=list)

    def add(self, element: Element, line: int) -> None:
        """Read a child of <Dynamics> that the document holds as XML text."""
        if tag_of(element) == "KineticScheme":
            self.schemes.append(element)
        elif tag_of(element) == "Regime":
            name = element.get("name", "")
            regime = self.regimes[name] = Behaviour()
            for child in element.iterchildren("*"):
                regime.add(child, line)
            if element.get("initial") == "true" or not self.initial_regime:
                self.initial_regime = name
        elif tag_of(element) not in _INERT:
            self.behaviour.add(element, line)

    @property
    def behaviours(self) -> list[Behaviour]:
        return [self.behaviour, *self.regimes.values()]


@dataclass(slots=True)
class Declarations:
    """The members of a type by name, including the inherited ones, as jLEMS combines them.

    `parameter_order` lists the derived parameters as jLEMS evaluates them. `structure` has the
    children of <Structure>, and `run_target` is the reference that a simulation runs. `others` has
    the names that are declared by elements which the document holds only as XML text.
    """

    variables: dict[str, Member] = field(default_factory=dict)
    parameter_order: list[str] = field(default_factory=list)
    fixed: dict[str, Number] = field(default_factory=dict)
    exposures: dict[str, Member] = field(default_factory=dict)
    dynamics: Dynamics = field(default_factory=Dynamics)
    slots: dict[str, Slot] = field(default_factory=dict)
    own_texts: set[str] = field(default_factory=set)
    structure: list[Element] = field(default_factory=list)
    others: set[str] = field(default_factory=set)
    unknown: list[str] = field(default_factory=list)
    undefined_bases: list[str] = field(default_factory=list)
    description: str | None = None
    runs_simulation: bool = False
    run_target: str = ""

    @property
    def has_equations(self) -> bool:
        """Whether anything is computed: a state, a derived value or a constant expression."""
        return bool(self.dynamics.regimes) or any(
            member.role in ("derived_parameter", *_DYNAMIC)
            or (member.role == "constant" and not isinstance(member.value, Number))
            for member in self.variables.values()
        )

    @property
    def left_out(self) -> list[str]:
        """The tags of the elements that mean nothing to mpfoconv, each once."""
        in_dynamics = (tag for behaviour in self.dynamics.behaviours for tag in behaviour.unknown)
        return list(dict.fromkeys([*self.unknown, *in_dynamics]))

    def slots_of(self, *tags: str) -> dict[str, Slot]:
        return {name: slot for name, slot in self.slots.items() if slot.tag in tags}

    def inherit(self, kind: ComponentType) -> None:
        """Add the members of a type to those of its bases.

        Its <Structure> is its own, except that it keeps the inherited child instances, which
        inherited dynamics may read.
        """
        self.description = kind.about.description or self.description
        self.own_texts, inherited = set(), self.structure
        self.structure, earlier_parameters, self.parameter_order = [], self.parameter_order, []
        for item in kind.items:
            if isinstance(item, Foreign):
                for element in _elements(item):
                    self._add_element(element)
            elif item.role == "dynamics":
                self._add_dynamics(item)
            elif item.name:
                self._add_member(item.name, item)
        # A <Fixed> may stand before the parameter that it fixes.
        for item in kind.items:
            if isinstance(item, Member) and item.role == "fixed" and type(item.value) is Number:
                self.fixed[str(item.name)] = item.value
        self.parameter_order = list(dict.fromkeys([*self.parameter_order, *earlier_parameters]))
        self.structure = self.structure or [e for e in inherited if tag_of(e) == "ChildInstance"]
        for name, member in self.variables.items():
            exposure = self.exposures.get(member.attribute("exposure") or "")
            if member.dimension is None and exposure is not None:
                self.variables[name] = replace(member, dimension=exposure.dimension)

    def _add_member(self, name: str, member: Member) -> None:
        """File a member that stands outside <Dynamics>.

        A constant never replaces what is there already, and a new parameter is no longer fixed.
        """
        earlier = self.variables.get(name)
        if member.role == "exposure":
            self.exposures[name] = member
        elif member.role in _STATIC:
            if member.role == "constant" and earlier and earlier.role in _STATIC[:3]:
                return
            self.variables[name] = member
            self.fixed.pop(name, None)
            self.parameter_order += [name] if member.role == "derived_parameter" else []

    def _add_dynamics(self, dynamics: Member) -> None:
        """Read a <Dynamics>, which replaces the inherited one unless it has <Super/>.

        With <Super/>, what is inherited comes after the type's own.
        """
        inherited, self.dynamics = self.dynamics, Dynamics()
        has_super = False
        variables = {n: m for n, m in self.variables.items() if m.role not in _DYNAMIC}
        for item in dynamics.items:
            if isinstance(item, Foreign):
                for element in _elements(item):
                    has_super |= tag_of(element) == "Super"
                    self._note_names(element)
                    if tag_of(element) not in ("Run", "Show", "Record"):
                        self.dynamics.add(element, item.line)
            elif item.role == "rate":
                self.dynamics.behaviour.rates.append(item)
            elif item.role == "on_start":
                self.dynamics.starts += (m for m in item.items if isinstance(m, Member))
                others = (e for m in item.items if isinstance(m, Foreign) for e in _elements(m))
                self.dynamics.behaviour.unknown += map(tag_of, others)
            elif item.name:
                variables[item.name] = item
        if has_super:
            variables |= {n: m for n, m in self.variables.items() if m.role in _DYNAMIC}
            own, base = self.dynamics, inherited
            for part in ("rates", "conditions", "handlers", "variables", "unknown"):
                getattr(own.behaviour, part).extend(getattr(base.behaviour, part))
            own.starts += base.starts
            own.schemes += base.schemes
            own.regimes |= base.regimes
            own.initial_regime = own.initial_regime or base.initial_regime
        self.variables = variables

    def _add_element(self, element: Element) -> None:
        """Record a child of the type that the document holds as XML text."""
        tag, name = tag_of(element), element.get("name", "")
        self._note_names(element)
        if tag in _SLOTS:
            self.slots[name] = Slot(tag, element)
            self.own_texts |= {name} if tag == "Text" else set()
        elif tag == "Structure":
            self.structure += element.iterchildren("*")
        elif tag == "Simulation":
            self.runs_simulation = True
        elif tag not in _INERT:
            self.unknown.append(tag)

    def _note_names(self, element: Element) -> None:
        for inner in element.iter("*"):
            self.others.add(inner.get("name", ""))
            if tag_of(inner) == "Run":
                self.runs_simulation, self.run_target = True, inner.get("component", "")


def _elements(foreign: Foreign) -> Iterator[Element]:
    return xml.parse(f"<holder>{foreign.text}</holder>".encode()).iterchildren("*")


class Types:
    """Looks up the types of a document and of the files that it includes."""

    def __init__(self, document: Document) -> None:
        self.by_name = {kind.name: kind for kind in reversed(document.all(ComponentType))}
        self.top_level = document.all(Instance)
        self.instances = {i.name: i for i in reversed(self.top_level) if i.name}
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
            if base is None or str(base) not in self.instances:
                return chain
            chain.append(self.instances[str(base)])
        raise cycle_error([str(instance.name)] * 2, instance.line)

    def type_of(self, instance: Instance, outer: Declarations | None = None) -> str | None:
        """Return the name of an instance's type, if the document defines it.

        The `type` attribute comes first. Then the tag may name a child that the enclosing type,
        `outer`, declares, or a type. Last come the instances that this one extends.
        """
        child = outer.slots_of("Child").get(instance.tag) if outer else None
        names = [instance.type, child.type if child else None]
        names += (name for i in self._prototypes(instance) for name in (i.type, i.tag))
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

    def texts(self, instance: Instance) -> dict[str, str]:
        """The attributes that an instance sets, or takes from one that it extends, as text."""
        settings = (s for prototype in self._prototypes(instance)[::-1] for s in prototype.settings)
        return {setting.name: format_setting(setting).strip() for setting in settings}

    def is_a(self, name: str, base: str) -> bool:
        """Whether the type `name` is `base` or extends it. Everything is a "Component"."""
        return base == "Component" or base in self.lineage(name)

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

    The first case that applies counts. One without a condition, or with the condition `ALWAYS`,
    so hides the cases after it.
    """
    if member.role != "conditional":
        return member.value
    branches: list[tuple[Expression, Expression | None]] = []
    fallback = None
    for case in member.items:
        if not isinstance(case, Member) or case.value is None:
            continue
        if case.condition in (None, ALWAYS):
            fallback = case.value
            break
        branches.append((case.value, case.condition))
    if not branches:
        return fallback
    return piecewise([*branches, (fallback, None)] if fallback else branches)
