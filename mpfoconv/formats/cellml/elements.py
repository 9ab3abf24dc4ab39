"""Reads the elements of CellML 1.0 as model objects, keeping any other markup that they hold."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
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
from mpfoconv.model.names import IDENTIFIER
from mpfoconv.model.network import ComponentItem
from mpfoconv.model.unit import DIMENSIONLESS, UNSTATED
from mpfoconv.syntax import mathml, xml
from mpfoconv.syntax.markup import meta_of
from mpfoconv.syntax.xml import Element

T = TypeVar("T")

# The function that reads each kind of child element, by the child's tag.
Readers = dict[object, Callable[[Element], T]]

_UNIT_ATTRIBUTES = ("units", "prefix", "exponent", "multiplier", "offset")
_ROLE_ATTRIBUTES = ("role", "direction", "delta_variable", "stoichiometry")
# An element with one of these names in any other namespace is probably a mistake.
_USUAL_NAMESPACES = {"math": xml.MATHML, "RDF": xml.PREFIXES["rdf"]}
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
        self._ns = f"{{{namespace}}}" if namespace else ""
        self._namespace = namespace
        self._log = log
        self._ids: set[str] = set()
        self._siblings: set[str | None] = set()
        self._units = {"dimensionless": DIMENSIONLESS}
        self._used = self.used_units[""]
        self._math = self._math_reader()
        # Subclasses also read an `Import`, which is not an `Item`: it stays only until inlining.
        self._in_model: Readers[Any] = self._readers(
            units=self._definition,
            component=self._component,
            connection=self._connection,
            group=self._group,
        )
        self._in_component: Readers[ComponentItem] = self._readers(
            variable=self._variable, units=self._definition, reaction=self._reaction
        )

    def _readers(self, **readers: Callable[[Element], T]) -> Readers[T]:
        return {self._ns + name: read for name, read in readers.items()}

    def _math_reader(self) -> mathml.MathReader:
        return mathml.MathReader(f"{self._ns}units", self._number_unit, self._log)

    def model(self, root: Element) -> Document:
        items = [self._item(child, self._in_model) for child in xml.children(root, self._log)]
        meta = self._meta(root, ("name",), list(xml.surroundings(root)))
        if root.get("name") is None:
            self._log.add("missing-value", "the model has no name", xml.line_of(root))
        name = root.get("name", "model").strip()
        return Document(name, tuple(items), markup="cellml" if meta else "", meta=meta)

    def _item(self, element: Element, readers: Readers[T]) -> T | Foreign:
        """Read an element, or keep it as a foreign item if `readers` does not know it."""
        if read := readers.get(element.tag):
            return read(element)
        return Foreign(self._foreign(element), "cellml", line=xml.line_of(element))

    def _items(self, element: Element, readers: Readers[T]) -> list[T | Equation | Foreign]:
        """Read the children of a component or role, with the equations of its `math` elements."""
        items: list[T | Equation | Foreign] = []
        for child in xml.children(element, self._log):
            if child.tag == mathml.MATH:
                follows_math = bool(items) and type(items[-1]) is Equation
                items += self._equations(child, follows_math=follows_math)
            else:
                items.append(self._item(child, readers))
        return items

    def _children(
        self, element: Element, known: Collection[str], readers: Readers[T]
    ) -> tuple[tuple[T, ...], NodeFields]:
        """Read the children that `readers` knows. The others go into the element's `meta`."""
        children, foreign = [], []
        for child in xml.children(element, self._log):
            if read := readers.get(child.tag):
                children.append(read(child))
            else:
                foreign.append((len(children), self._foreign(child)))
        meta = self._meta(element, known, foreign)
        return tuple(children), {"meta": meta, "line": xml.line_of(element)}

    def _leaf(self, element: Element, known: Collection[str]) -> NodeFields:
        """The metadata and line of an element that should have no children."""
        return self._children(element, known, {})[1]

    def _meta(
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

    def _foreign(self, node: Element) -> str:
        """The text of a child that is kept unread, with a warning if it looks like a mistake."""
        namespace, local = xml.split(node.tag)
        if local and namespace == self._namespace and local != "math":
            message = f"<{local}> has no meaning here, and is kept as it is"
            self._log.add("unexpected-content", message, xml.line_of(node))
        elif namespace in VERSIONS or _USUAL_NAMESPACES.get(local, namespace) != namespace:
            message = f"<{local}> is in the namespace '{namespace}', so it is kept but not read"
            self._log.add("garbled-namespace", message, xml.line_of(node))
        return xml.verbatim(node)

    def _unit(self, name: str, line: int) -> Unit:
        """Record a use of a unit, and give the one object that all its uses share."""
        name = name.strip()
        self._used.setdefault(name, line)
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
        unit = self._unit(name, line)
        return None if unit is DIMENSIONLESS else unit

    def _definition(self, element: Element) -> UnitDefinition:
        base = {"yes": True, "no": False}.get(element.get("base_units", "").strip())
        known = ("name",) if base is None else ("name", "base_units")
        factors, fields = self._children(element, known, self._readers(unit=self._factor))
        return UnitDefinition(xml.required(element, "name"), Unit(factors), base, **fields)

    def _factor(self, element: Element) -> Factor:
        line = xml.line_of(element)
        name, prefix = xml.required(element, "units"), element.get("prefix", "").strip()
        self._unit(name, line)
        if prefix not in ("", "deca", *PREFIXES) and not re.fullmatch(r"[-+]?[0-9]+", prefix):
            remedy = suggestion(prefix, PREFIXES) or "use an SI prefix's name or an integer"
            raise ConversionError("bad-unit", f"'{prefix}' is no prefix", line, remedy)
        if len(prefix) > _LONGEST_PREFIX and prefix not in PREFIXES:
            Number.parse(f"1e{prefix}", line)
        numbers = [_number(element, key) for key in ("exponent", "multiplier", "offset")]
        return Factor(name, prefix, *numbers, **self._leaf(element, _UNIT_ATTRIBUTES))

    def _component(self, element: Element) -> Component:
        name = xml.required(element, "name")
        self._used = self.used_units.setdefault(name, {})
        self._math = self._math_reader()
        self._siblings = set()
        items = self._items(element, self._in_component)
        self._used = self.used_units[""]
        declared: set[str] = set()
        for item in items:
            if type(item) is Variable:
                if item.name in declared:
                    message = f"'{name}' declares '{item.name}' twice; the first is used"
                    self._log.add("duplicate-name", message, item.line)
                declared.add(item.name)
        for used, (_, line) in self._math.names.items():
            if used not in declared:
                message = f"'{used}' is not a variable of '{name}'"
                self._log.add("undefined-name", message, line, suggestion(used, declared))
        meta = self._meta(element, ("name",), [])
        return Component(name, tuple(items), meta=meta, line=xml.line_of(element))

    def _variable(self, element: Element) -> Variable:
        attributes, line = dict(element.items()), element.sourceline or 0
        get = attributes.get
        name = (get("name") or xml.required(element, "name")).strip()
        units, start = get("units"), get("initial_value")
        if units is None:
            self._log.add("missing-units", f"the variable '{name}' has no units", line)
        known = self._variable_attributes
        value: Expression | None = None
        if start is not None and start.strip():
            value = self._start(element, start.strip(), line)
        elif start is not None:
            # An empty attribute gives no value, so it is kept like an unknown one.
            known = known - {"initial_value"}
        # Most variables have no further markup, and looking for it would slow reading down.
        is_bare = attributes.keys() <= known and element.text is None and not len(element)
        return Variable(
            name,
            UNSTATED if units is None else self._unit(units, line),
            value,
            get("public_interface", "").strip(),
            get("private_interface", "").strip(),
            meta=None if is_bare else self._leaf(element, known)["meta"],
            line=line,
        )

    def _start(self, element: Element, text: str, line: int) -> Expression:
        """Read an initial value: a number or, since CellML 1.1, the name of a sibling variable."""
        if IDENTIFIER.fullmatch(text.lstrip("_")):
            if not self._siblings:
                parent = element.getparent()
                self._siblings = {e.get("name") for e in (() if parent is None else parent)}
            if text in self._siblings:
                return Name(text)
        return Number.parse(text, line)

    def _equations(self, math: Element, *, follows_math: bool) -> list[Equation] | list[Foreign]:
        """Read a `math` element. Each comment in it is kept with the equation next to it."""
        equations: list[Equation] = []
        comments: list[str] = []
        for child in xml.children(math, self._log):
            if type(child.tag) is str:
                meta = Meta(foreign=tuple((0, text) for text in comments)) if comments else None
                expression = self._math.read(child)
                equations.append(Equation(expression, meta=meta, line=xml.line_of(child)))
                comments = []
            else:
                comments.append(xml.verbatim(child))
        if not equations:
            return [Foreign(xml.verbatim(math), "cellml", line=xml.line_of(math))]
        if comments:
            last = equations[-1].about
            equations[-1].meta = replace(last, foreign=(*last.foreign, *((1, c) for c in comments)))
        equations[0].block = meta_of(math) or (Meta() if follows_math else None)
        return equations

    def _reaction(self, element: Element) -> Reaction:
        readers = self._readers(variable_ref=self._participant)
        participants, fields = self._children(element, ("reversible",), readers)
        return Reaction(participants, element.get("reversible"), **fields)

    def _participant(self, element: Element) -> Participant:
        roles, fields = self._children(element, ("variable",), self._readers(role=self._role))
        return Participant(xml.required(element, "variable"), roles, **fields)

    def _role(self, element: Element) -> Role:
        return Role(
            xml.required(element, "role"),
            element.get("direction"),
            element.get("delta_variable"),
            _number(element, "stoichiometry"),
            tuple(self._items(element, {})),
            meta=self._meta(element, _ROLE_ATTRIBUTES, []),
            line=xml.line_of(element),
        )

    def _connection(self, element: Element) -> Connection:
        ends: list[tuple[int, Pair]] = []
        pairs: list[Pair] = []

        def components(child: Element) -> None:
            ends.append((len(pairs), self._pair(child, "component_1", "component_2")))

        def variables(child: Element) -> None:
            pairs.append(self._pair(child, "variable_1", "variable_2"))

        readers = self._readers(map_components=components, map_variables=variables)
        _, fields = self._children(element, (), readers)
        if len(ends) != 1:
            message = f"a connection has {len(ends)} <map_components> where it needs one"
            raise ConversionError("bad-structure", message, xml.line_of(element))
        return Connection(ends[0][1], tuple(pairs), ends[0][0], **fields)

    def _pair(self, element: Element, first: str, second: str) -> Pair:
        # Large models have thousands of pairs, so those without further markup take a shortcut.
        given = dict(element.items())
        if given.keys() == {first, second} and element.text is None and not len(element):
            return Pair(given[first].strip(), given[second].strip(), line=element.sourceline or 0)
        names = xml.required(element, first), xml.required(element, second)
        return Pair(*names, **self._leaf(element, (first, second)))

    def _group(self, element: Element) -> Group:
        readers: Readers[Relationship | ComponentRef] = self._readers(
            relationship_ref=self._relationship, component_ref=self._component_ref
        )
        items, fields = self._children(element, (), readers)
        return Group(items, **fields)

    def _relationship(self, element: Element) -> Relationship:
        known = ("relationship", "name")
        return Relationship(*map(element.get, known), **self._leaf(element, known))

    def _component_ref(self, element: Element) -> ComponentRef:
        readers = self._readers(component_ref=self._component_ref)
        children, fields = self._children(element, ("component",), readers)
        return ComponentRef(xml.required(element, "component"), children, **fields)


def _number(element: Element, attribute: str) -> Number | None:
    text = element.get(attribute)
    if text is None:
        return None
    number = Number.parse(text, xml.line_of(element))
    if not number.is_finite:
        raise ConversionError("bad-number", f"the {attribute} is not finite", xml.line_of(element))
    return number
