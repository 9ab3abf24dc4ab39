"""Reads the elements of CellML 1.0 as model objects, keeping any other markup that they hold.

Markup is XML that the model keeps without interpreting it: further attributes in a node's `Meta`,
and comments or RDF as text, in `Meta.foreign` or a `Foreign` item. Each piece in `Meta.foreign` has
a position: the number of children that were read before it.

A parameter `known` lists the attributes that the caller reads itself. All others are kept as
markup.

The frequent nodes get their `meta` and `line` after they are made, because keyword arguments would
double the time of making them.
"""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import filterfalse
from typing import Any, TypedDict, TypeVar

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.cellml.namespaces import VERSIONS
from mpfoconv.model import (
    Component,
    ComponentRef,
    Connection,
    Document,
    Equation,
    Expression,
    Factor,
    Foreign,
    Group,
    Meta,
    Name,
    Number,
    Pair,
    Participant,
    Reaction,
    Relationship,
    Role,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.catalogue import PREFIXES
from mpfoconv.model.document import Inventory
from mpfoconv.model.names import IDENTIFIER
from mpfoconv.model.network import ComponentItem
from mpfoconv.model.unit import DIMENSIONLESS, UNSTATED
from mpfoconv.syntax import mathml, xml
from mpfoconv.syntax.markup import meta_of
from mpfoconv.syntax.xml import Element

T = TypeVar("T")

# The function that reads each kind of child element, by the child's tag.
Readers = dict[object, Callable[[Element], T]]

_UNIT_NUMBERS = ("exponent", "multiplier", "offset")
_UNIT_ATTRIBUTES = frozenset({"units", "prefix", *_UNIT_NUMBERS})
_ROLE_ATTRIBUTES = ("role", "direction", "delta_variable", "stoichiometry")
# An element with one of these names in any other namespace is probably a mistake.
_USUAL_NAMESPACES = {"math": xml.MATHML, "RDF": xml.PREFIXES["rdf"]}
_NAMED_PREFIXES = frozenset({"", "deca", *PREFIXES})
# A power of ten with more characters than this may be too large to compute with.
_LONGEST_PREFIX = 6


class NodeFields(TypedDict):
    """The keyword arguments that every `Node` takes."""

    meta: Meta | None
    line: int


class ElementReader:
    """Reads one file's elements.

    `used_units` has, for each component and for the model itself (under ""), the first line on
    which it uses each unit.
    """

    _variable_attributes = frozenset(
        {"name", "units", "initial_value", "public_interface", "private_interface"}
    )

    def __init__(self, namespace: str, log: Log) -> None:
        self.used_units: dict[str, dict[str, int]] = {"": {}}
        # The numbers and equations of all components.
        self._made: list[Expression | Equation] = []
        self._defined_units: list[Unit] = []
        self._ns = f"{{{namespace}}}" if namespace else ""
        self._namespace = namespace
        self._log = log
        self._ids: set[str] = set()
        self._sibling_names: set[str | None] = set()
        self._units = {"dimensionless": DIMENSIONLESS}
        self._used = self.used_units[""]
        self._math = self._new_math_reader()
        # Subclasses also read an `Import`, which is not an `Item`: it stays only until inlining.
        self._in_model: Readers[Any] = self._by_tag(
            units=self._read_definition,
            component=self._read_component,
            connection=self._read_connection,
            group=self._read_group,
        )
        self._in_units = self._by_tag(unit=self._read_factor)
        self._in_component: Readers[ComponentItem] = self._by_tag(
            variable=self._read_variable, units=self._read_definition, reaction=self._read_reaction
        )

    def _by_tag(self, **readers: Callable[[Element], T]) -> Readers[T]:
        """Key each reader by the full tag of the element that its keyword names."""
        return {self._ns + name: read for name, read in readers.items()}

    def _new_math_reader(self) -> mathml.MathReader:
        return mathml.MathReader(f"{self._ns}units", self._number_unit, self._log)

    def model(self, root: Element) -> Document:
        """Read the root <model> and everything in it."""
        items = [self._read_item(child, self._in_model) for child in xml.children(root, self._log)]
        meta = self._read_meta(root, ("name",), list(xml.surroundings(root)))
        if root.get("name") is None:
            self._log.add("missing-value", "the model has no name", xml.line_of(root))
        name = root.get("name", "model").strip()
        return Document(name, tuple(items), markup="cellml" if meta else "", meta=meta)

    def take_inventory(self) -> Inventory:
        """Hand over what was made. The reader cannot be used afterwards."""
        units = [*self._units.values(), *self._defined_units]
        inventory = Inventory(self._made, units)
        # Its tables of methods refer back to it, which would leave all to the garbage collector.
        vars(self).clear()
        return inventory

    def _read_item(self, element: Element, readers: Readers[T]) -> T | Foreign:
        """Read an element, or keep it as a foreign item if `readers` does not know it."""
        if read := readers.get(element.tag):
            return read(element)
        return Foreign(self._keep_as_text(element), "cellml", line=xml.line_of(element))

    def _read_items(self, element: Element, readers: Readers[T]) -> list[T | Equation | Foreign]:
        """Read the children of a component or role, with the equations of its `math` elements."""
        items: list[T | Equation | Foreign] = []
        for child in xml.children(element, self._log):
            tag = child.tag
            if read := readers.get(tag):
                items.append(read(child))
            elif tag == mathml.MATH:
                follows_math = bool(items) and type(items[-1]) is Equation
                items += self._read_math(child, follows_math=follows_math)
            else:
                items.append(self._read_item(child, readers))
        return items

    def _read_children(
        self, element: Element, known: Collection[str], readers: Readers[T]
    ) -> tuple[tuple[T, ...], NodeFields]:
        """Read the children that `readers` knows. The others go into the element's `meta`."""
        children, foreign = [], []
        for child in xml.children(element, self._log):
            if read := readers.get(child.tag):
                children.append(read(child))
            else:
                foreign.append((len(children), self._keep_as_text(child)))
        meta = self._read_meta(element, known, foreign)
        return tuple(children), {"meta": meta, "line": xml.line_of(element)}

    def _read_leaf(self, element: Element, known: Collection[str]) -> NodeFields:
        """The metadata and line of an element that should have no children."""
        if xml.is_empty(element):
            return {"meta": self._read_meta(element, known, []), "line": xml.line_of(element)}
        return self._read_children(element, known, {})[1]

    def _read_meta(
        self, element: Element, known: Collection[str], foreign: list[tuple[int, str]]
    ) -> Meta | None:
        """Keep the attributes that are not `known`, together with the `foreign` children."""
        attributes = xml.other_attributes(element, known)
        for name, value in attributes:
            if name == "cmeta:id":
                if value in self._ids:
                    message = f"the cmeta:id '{value}' is used twice"
                    self._log.add("duplicate-name", message, xml.line_of(element))
                self._ids.add(value)
            elif ":" not in name and name != "id":
                message = f"the attribute '{name}' has no meaning here, and is kept as it is"
                remedy = suggestion(name, known)
                self._log.add("unexpected-content", message, xml.line_of(element), remedy)
        return (
            Meta(attributes=attributes, foreign=tuple(foreign)) if attributes or foreign else None
        )

    def _keep_as_text(self, node: Element) -> str:
        """The text of a child that is kept unread, with a warning if it looks like a mistake."""
        namespace, local = xml.split(node.tag)
        if local and namespace == self._namespace and local != "math":
            message = f"<{local}> has no meaning here, and is kept as it is"
            self._log.add("unexpected-content", message, xml.line_of(node))
        elif namespace in VERSIONS or _USUAL_NAMESPACES.get(local, namespace) != namespace:
            message = f"<{local}> is in the namespace '{namespace}', so it is kept but not read"
            self._log.add("garbled-namespace", message, xml.line_of(node))
        return xml.verbatim(node)

    def _use_unit(self, name: str, line: int) -> Unit:
        """Record a use of a unit, and give the one object that all its uses share."""
        name = name.strip()
        if name not in self._used:
            self._used[name] = line
            if name not in self._units:
                self._units[name] = Unit.named(name)
        return self._units[name]

    def _number_unit(self, name: str | None, line: int) -> Unit | None:
        """The unit of a `cn`, where None stands for dimensionless."""
        # Most numbers are dimensionless, and need no record of their unit.
        if name == "dimensionless":
            return None
        if name is None:
            self._log.add("missing-units", "a number has no cellml:units", line)
            return UNSTATED
        unit = self._use_unit(name, line)
        return None if unit is DIMENSIONLESS else unit

    def _read_definition(self, element: Element) -> UnitDefinition:
        """Read a <units>. A `base_units` that is neither yes nor no is kept as markup."""
        base = {"yes": True, "no": False}.get(element.get("base_units", "").strip())
        known = ("name",) if base is None else ("name", "base_units")
        factors, fields = self._read_children(element, known, self._in_units)
        self._defined_units.append(unit := Unit(factors))
        return UnitDefinition(xml.required(element, "name"), unit, base, **fields)

    def _read_factor(self, element: Element) -> Factor:
        """Read a <unit>, and refuse a prefix that is neither an SI prefix nor an integer."""
        line = xml.line_of(element)
        name, prefix = xml.required(element, "units"), element.get("prefix", "").strip()
        self._use_unit(name, line)
        if prefix not in _NAMED_PREFIXES and not re.fullmatch(r"[-+]?[0-9]+", prefix):
            remedy = suggestion(prefix, PREFIXES) or "use an SI prefix's name or an integer"
            raise ConversionError("bad-unit", f"'{prefix}' is no prefix", line, remedy)
        if len(prefix) > _LONGEST_PREFIX and prefix not in PREFIXES:
            Number.parse(f"1e{prefix}", line)  # raises an error if the power is too large
        factor, given = Factor(name, prefix), element.keys()
        factor.line = line
        for key in given:
            if key in _UNIT_NUMBERS:
                setattr(factor, key, _read_number(element, key))
        if not xml.is_empty(element) or not _UNIT_ATTRIBUTES.issuperset(given):
            factor.meta = self._read_leaf(element, _UNIT_ATTRIBUTES)["meta"]
        return factor

    def _read_component(self, element: Element) -> Component:
        """Read a <component>, and report variables that it declares twice or uses undeclared."""
        name = xml.required(element, "name")
        self._used = self.used_units.setdefault(name, {})
        self._math = self._new_math_reader()
        self._sibling_names = set()
        items = self._read_items(element, self._in_component)
        self._made += self._math.numbers
        self._used = self.used_units[""]
        names = [item.name for item in items if type(item) is Variable]
        declared = set(names)
        if len(declared) < len(names):
            self._report_repeated_variables(name, items)
        for used in filterfalse(declared.__contains__, self._math.names):
            message, line = f"'{used}' is not a variable of '{name}'", self._math.names[used][1]
            self._log.add("undefined-name", message, line, suggestion(used, declared))
        meta = self._read_meta(element, ("name",), [])
        return Component(name, tuple(items), meta=meta, line=xml.line_of(element))

    def _report_repeated_variables(self, component: str, items: Sequence[ComponentItem]) -> None:
        seen: set[str] = set()
        for variable in (item for item in items if type(item) is Variable):
            if variable.name in seen:
                message = f"'{component}' declares '{variable.name}' twice; the first is used"
                self._log.add("duplicate-name", message, variable.line)
            seen.add(variable.name)

    def _read_variable(self, element: Element) -> Variable:
        attributes, line = dict(element.items()), element.sourceline or 0
        name = (attributes.get("name") or xml.required(element, "name")).strip()
        units, start = attributes.get("units"), attributes.get("initial_value")
        if units is None:
            self._log.add("missing-units", f"the variable '{name}' has no units", line)
            unit = UNSTATED
        else:
            unit = self._units[units] if units in self._used else self._use_unit(units, line)
        known = self._variable_attributes
        value: Expression | None = None
        if start is not None and (start := start.strip()):
            self._made.append(value := self._read_start(element, start, line))
        elif start is not None:
            # An empty attribute gives no value, so it is kept like an unknown one.
            known = known - {"initial_value"}
        public = attributes.get("public_interface", "").strip()
        private = attributes.get("private_interface", "").strip()
        variable = Variable(name, unit, value, public, private)
        variable.line = line
        if len(element) or element.text is not None or not known.issuperset(attributes):
            variable.meta = self._read_leaf(element, known)["meta"]
        return variable

    def _read_start(self, element: Element, text: str, line: int) -> Expression:
        """Read an initial value: a number or, since CellML 1.1, the name of a sibling variable."""
        if not text[0].isdigit() and IDENTIFIER.fullmatch(text.lstrip("_")):
            if not self._sibling_names:
                parent = element.getparent()
                self._sibling_names = {e.get("name") for e in (() if parent is None else parent)}
            if text in self._sibling_names:
                return Name(text)
        return Number.parse(text, line)

    def _read_math(self, math: Element, *, follows_math: bool) -> list[Equation] | list[Foreign]:
        """Read a `math` element. Each comment in it is kept with the equation next to it.

        A comment has position 0 before its equation and 1 after it. The first equation's `block`
        has the attributes of the `math`. An empty `Meta` there only says that a new `math` starts,
        which a writer needs to know if this one directly follows another (`follows_math`).
        """
        equations: list[Equation] = []
        comments: list[str] = []
        for child in xml.children(math, self._log):
            if type(child.tag) is str:
                meta = Meta(foreign=tuple((0, text) for text in comments)) if comments else None
                equations.append(equation := Equation(self._math.read(child)))
                equation.meta, equation.line = meta, xml.line_of(child)
                comments = []
            else:
                comments.append(xml.verbatim(child))
        if not equations:
            return [Foreign(xml.verbatim(math), "cellml", line=xml.line_of(math))]
        self._made += equations
        if comments:
            last = equations[-1].about
            equations[-1].meta = replace(last, foreign=(*last.foreign, *((1, c) for c in comments)))
        equations[0].block = meta_of(math) if math.keys() else Meta() if follows_math else None
        return equations

    def _read_reaction(self, element: Element) -> Reaction:
        readers = self._by_tag(variable_ref=self._read_participant)
        participants, fields = self._read_children(element, ("reversible",), readers)
        return Reaction(participants, element.get("reversible"), **fields)

    def _read_participant(self, element: Element) -> Participant:
        roles, fields = self._read_children(
            element, ("variable",), self._by_tag(role=self._read_role)
        )
        return Participant(xml.required(element, "variable"), roles, **fields)

    def _read_role(self, element: Element) -> Role:
        if stoichiometry := _read_number(element, "stoichiometry"):
            self._made.append(stoichiometry)
        return Role(
            xml.required(element, "role"),
            element.get("direction"),
            element.get("delta_variable"),
            stoichiometry,
            tuple(self._read_items(element, {})),
            meta=self._read_meta(element, _ROLE_ATTRIBUTES, []),
            line=xml.line_of(element),
        )

    def _read_connection(self, element: Element) -> Connection:
        """Read a <connection>, and record how many <map_variables> precede its <map_components>."""
        ends: list[tuple[int, Pair]] = []
        pairs: list[Pair] = []
        foreign: list[tuple[int, str]] = []
        map_components, map_variables = self._ns + "map_components", self._ns + "map_variables"
        for child in xml.children(element, self._log):
            tag = child.tag
            if tag == map_variables:
                pairs.append(self._read_pair(child, b"variable_1", b"variable_2"))
            elif tag == map_components:
                ends.append((len(pairs), self._read_pair(child, b"component_1", b"component_2")))
            else:
                foreign.append((len(ends) + len(pairs), self._keep_as_text(child)))
        meta = self._read_meta(element, (), foreign) if foreign or element.keys() else None
        line = xml.line_of(element)
        if len(ends) != 1:
            message = f"a connection has {len(ends)} <map_components> where it needs one"
            raise ConversionError("bad-structure", message, line)
        position, components = ends[0]
        connection = Connection(components, tuple(pairs), position)
        connection.meta, connection.line = meta, line
        return connection

    def _read_pair(self, element: Element, first: bytes, second: bytes) -> Pair:
        """Read a <map_components> or <map_variables> from its attributes `first` and `second`.

        Their names are bytes, which lxml need not encode.
        """
        one, other = element.get(first), element.get(second)
        if one is None or other is None:
            one = xml.required(element, first.decode())
            other = xml.required(element, second.decode())
        pair = Pair(one.strip(), other.strip())
        pair.line = element.sourceline or 0
        if len(element) or element.text is not None or len(element.attrib) > 2:
            pair.meta = self._read_leaf(element, (first.decode(), second.decode()))["meta"]
        return pair

    def _read_group(self, element: Element) -> Group:
        readers: Readers[Relationship | ComponentRef] = self._by_tag(
            relationship_ref=self._read_relationship, component_ref=self._read_component_ref
        )
        items, fields = self._read_children(element, (), readers)
        return Group(items, **fields)

    def _read_relationship(self, element: Element) -> Relationship:
        known = ("relationship", "name")
        return Relationship(*map(element.get, known), **self._read_leaf(element, known))

    def _read_component_ref(self, element: Element) -> ComponentRef:
        readers = self._by_tag(component_ref=self._read_component_ref)
        children, fields = self._read_children(element, ("component",), readers)
        return ComponentRef(xml.required(element, "component"), children, **fields)


def _read_number(element: Element, attribute: str) -> Number | None:
    """Read an optional attribute that has to hold a finite number."""
    text = element.get(attribute)
    if text is None:
        return None
    number = Number.parse(text, xml.line_of(element))
    if not number.is_finite:
        raise ConversionError("bad-number", f"the {attribute} is not finite", xml.line_of(element))
    return number
