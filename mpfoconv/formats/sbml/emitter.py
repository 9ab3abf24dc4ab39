"""Writes as XML a document that holds just one reaction network and its units.

`elements` describes where the reader keeps markup. A parameter `pad` is an indentation, and a
*child* is a function that writes one element at the indentation that it is given.
"""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TypeVar

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.sbml import units
from mpfoconv.formats.sbml.formulas import format_formula, parse_formula
from mpfoconv.formats.sbml.maths import SbmlMathWriter
from mpfoconv.formats.sbml.schema import (
    FILE,
    L2,
    L3V1,
    NAMESPACES,
    ORDER,
    PREFIXES,
    RULES_OF_LEVEL_1,
    SID,
    UNNAMED,
    Level,
    shapes,
)
from mpfoconv.model import (
    Apply,
    Assignment,
    Compartment,
    Constraint,
    Equation,
    Event,
    Expression,
    Factor,
    FunctionDefinition,
    InitialAssignment,
    Meta,
    Name,
    NetworkReaction,
    Number,
    Parameter,
    ReactionNetwork,
    Species,
    SpeciesReference,
    Unit,
    UnitDefinition,
)
from mpfoconv.model.expression import apply
from mpfoconv.model.meta import NO_META
from mpfoconv.model.reactions import DEFAULT_UNITS, UNIT_STOICHIOMETRY
from mpfoconv.syntax import xml, xmlout
from mpfoconv.syntax.mathml_out import UnwritableError
from mpfoconv.syntax.xmlout import XmlOut, quote

T = TypeVar("T")
Child = Callable[[str], None]
Children = Mapping[str, Child | None]
_NO_FIELDS: dict[str, object] = {}
_RULE_TAGS = dict(zip((Compartment, Species, Parameter), RULES_OF_LEVEL_1, strict=True))


class _Out(XmlOut):
    """This names the attributes of packages by the prefixes that the root declares."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        super().__init__()
        self._declared = {
            uri: name for name, uri in {"xml": xml.PREFIXES["xml"], **prefixes}.items()
        }

    def used_prefixes(self) -> dict[str, str]:
        return {prefix: xml.PREFIXES[prefix] for prefix in sorted(self._prefixes)}

    def _attribute_name(self, name: str, index: int) -> str:
        namespace, local = xml.split(name)
        if namespace in self._declared:
            return f"{self._declared[namespace]}:{local}"
        return super()._attribute_name(name, index)


def _part(meta: Meta | None, key: str) -> Meta | None:
    return dict(meta.parts).get(key) if meta and meta.parts else None


class Emitter:
    """Writes one network, and raises `UnwritableError` at anything that `level` has no form for."""

    def __init__(
        self, network: ReactionNetwork, definitions: Sequence[UnitDefinition], level: Level
    ) -> None:
        self._network = network
        self._level = level
        self._shapes = shapes(level)
        self._definitions = [unit for unit in definitions if not self._is_implied(unit)]
        names = units.kinds_at(level) | {unit.name for unit in definitions}
        self._unit_name = partial(_unit_name, names)
        self._prefixes = dict((_part(network.meta, PREFIXES) or NO_META).attributes)
        self._out = _Out(self._prefixes)
        self._math = SbmlMathWriter(self._out, level, network.time, self._unit_name)
        self._kinds = {name: type(item) for name, item in network.variables()} if level < L2 else {}

    def text(self) -> str:
        meta, (level, version) = self._network.meta, self._level
        self._element("sbml", _NO_FIELDS, _part(meta, "sbml"), {"model": self._write_model}, "")
        declared = "".join(
            f" xmlns:{prefix}={quote(uri)}"
            for prefix, uri in (self._out.used_prefixes() | self._prefixes).items()
            if xml.is_name(prefix)
        )
        opening = f'xmlns="{NAMESPACES[self._level]}"{declared} level="{level}" version="{version}"'
        lines = self._out.lines
        lines[0] = lines[0].replace("<sbml", f"<sbml {opening}", 1)
        return xmlout.document(lines, _part(meta, FILE))

    def _is_implied(self, definition: UnitDefinition) -> bool:
        """Whether the reader adds this definition by itself."""
        name = definition.name
        return definition.undefined or definition == units.implied_definition(name, self._level)

    def _attributes(self, key: str, node: object, meta: Meta | None) -> str:
        """Spell the attributes of the shape `key`, from a model node or a mapping of fields.

        A default is left to the markup, which has it if the source spelt it out.
        """
        shape, about = self._shapes[key], meta or NO_META
        get = node.get if type(node) is dict else partial(getattr, node)
        if about.label is not None or about.tex is not None:
            raise UnwritableError("a label")
        text = "" if about.id is None else f" metaid={quote(about.id)}"
        for name, (field, kind, default, required) in shape.attributes.items():
            value = get(field)
            if value is None and default is not None:
                raise UnwritableError(f"a <{shape.tag}> without '{name}'")
            if value is None or (
                value == default and (not required or name in dict(about.attributes))
            ):
                continue
            if kind == "flag":
                text += f' {name}="true"' if value else f' {name}="false"'
            else:
                text += f" {name}={quote(value if type(value) is str else self._text_of(value))}"
        for field, only in shape.fixed.items():
            # Level 1 works out for itself what is constant.
            if get(field) != only and not (self._level < L2 and field == "constant" and only):
                raise UnwritableError(f"'{field}' of a <{shape.tag}>")
        if about.description is not None:
            if self._level < L2:
                raise UnwritableError("a description")
            text += f" name={quote(about.description)}"
        return self._out.with_extras(text, about) if about.attributes else text

    def _text_of(self, value: object) -> str:
        if type(value) is Unit:
            return self._unit_name(value)
        if type(value) is Number and "/" in value.text:
            raise UnwritableError("a fraction")
        return str(value)

    def _element(
        self, key: str, node: object, meta: Meta | None, children: Children | None, pad: str
    ) -> None:
        """Write an element with the `children` that are not None, in the source's order."""
        shape, attributes = self._shapes[key], self._attributes(key, node, meta)
        present = {tag: child for tag, child in children.items() if child} if children else {}
        if not present and (meta is None or not meta.foreign):
            self._out.lines.append(f"{pad}<{shape.tag}{attributes}/>")
            return
        ordered = [present[tag] for tag in shape.children if tag in present]
        if len(ordered) < len(present):
            raise UnwritableError(f"<{min(present.keys() - shape.children)}>")
        if order := _part(meta, ORDER):
            tags = dict.fromkeys(str(order.label).split())
            ordered = [present[tag] for tag in tags] if tags.keys() == present.keys() else ordered
        self._out.element(pad, shape.tag, attributes, meta, ordered, lambda c, inner: c(inner))

    def _list(
        self, parent: Meta | None, tag: str, items: Sequence[T], write: Callable[[T, str], None]
    ) -> dict[str, Child]:
        """Return a list as a child under its tag, unless it is empty and the source had none."""
        meta = _part(parent, tag)
        if not items and meta is None:
            return {}
        attributes = self._attributes("list", _NO_FIELDS, meta) if meta else ""
        return {tag: lambda pad: self._out.element(pad, tag, attributes, meta, items, write)}

    def _write_with_math(
        self, key: str, node: object, meta: Meta | None, value: Expression | None, pad: str
    ) -> None:
        """Write an element whose only child is the `math` of `value`."""
        self._element(key, node, meta, {"math": self._math_child(value, meta)}, pad)

    def _math_child(self, value: Expression | None, parent: Meta | None) -> Child | None:
        if value is None:
            return None
        return lambda pad: self._math.write_math(value, pad, _part(parent, "math"))

    def _write_model(self, pad: str) -> None:
        network, meta = self._network, self._network.meta
        if not all(SID.fullmatch(name) for name in _declared_names(network)):
            raise UnwritableError("a name that is no identifier")
        fields = {f"{name}_unit": getattr(network, f"{name}_unit") for name in DEFAULT_UNITS}
        if self._level < L3V1:
            if fields != units.default_units({unit.name: unit for unit in self._definitions}):
                raise UnwritableError("a model's own default units")
            fields = {}
        is_unnamed = network.name == "model" and _part(meta, UNNAMED) is not None
        fields["name"] = None if is_unnamed else network.name
        fields["conversion_factor"] = network.conversion_factor
        lists, of = partial(self._list, meta), network.all
        children = (
            lists("listOfFunctionDefinitions", of(FunctionDefinition), self._write_function)
            | lists("listOfUnitDefinitions", self._definitions, self._write_definition)
            | lists("listOfCompartmentTypes", (), self._write_factor)
            | lists("listOfSpeciesTypes", (), self._write_factor)
            | lists("listOfCompartments", of(Compartment), self._plain("compartment"))
            | lists("listOfSpecies", of(Species), self._plain("species"))
            | lists("listOfParameters", of(Parameter), self._plain("parameter"))
            | lists("listOfInitialAssignments", of(InitialAssignment), self._write_start)
            | lists("listOfRules", of(Equation), self._write_rule)
            | lists("listOfConstraints", of(Constraint), self._write_constraint)
            | lists("listOfReactions", of(NetworkReaction), self._write_reaction)
            | lists("listOfEvents", of(Event), self._write_event)
        )
        self._element("model", fields, meta, children, pad)

    def _plain(self, key: str) -> Callable[[Compartment | Species | Parameter, str], None]:
        return lambda item, pad: self._element(key, item, item.meta, None, pad)

    def _write_definition(self, definition: UnitDefinition, pad: str) -> None:
        unit, meta, name = definition.unit, definition.meta, definition.name
        is_reserved = name in units.kinds_at(self._level) or not SID.fullmatch(name)
        if is_reserved or unit.meta or unit.written or definition.base:
            raise UnwritableError(f"the unit '{name}'")
        rows = self._list(meta, "listOfUnits", unit.factors, self._write_factor)
        self._element("unitDefinition", definition, meta, rows, pad)

    def _write_factor(self, factor: Factor, pad: str) -> None:
        self._element("unit", units.row_of_factor(factor, self._level), factor.meta, None, pad)

    def _write_function(self, function: FunctionDefinition, pad: str) -> None:
        parts = dict(function.about.parts)
        bound = (
            Apply("bvar", (Name(name, parts.get(f"ci {name}")),), parts.get(f"bvar {name}"))
            for name in function.arguments
        )
        value = Apply("lambda", (*bound, function.body), parts.get("lambda"))
        if "semantics" in parts:
            value = Apply("semantics", (value,), parts["semantics"])
        self._write_with_math("functionDefinition", function, function.meta, value, pad)

    def _write_start(self, start: InitialAssignment, pad: str) -> None:
        self._write_with_math("initialAssignment", start, start.meta, start.value, pad)

    def _write_constraint(self, constraint: Constraint, pad: str) -> None:
        self._write_with_math("constraint", constraint, constraint.meta, constraint.condition, pad)

    def _write_rule(self, rule: Equation, pad: str) -> None:
        kind, name, right, over = rule.statement
        if over not in ("", self._network.time):
            raise UnwritableError(f"a derivative by '{over}'")
        if kind == "relation":
            key, right = "algebraicRule", _residual(rule.expression)
        elif self._level < L2:
            key = _RULE_TAGS.get(self._kinds.get(name, Parameter), "parameterRule")
        else:
            key = "rateRule" if over else "assignmentRule"
        if self._level >= L2:
            self._write_with_math(key, {"variable": name}, rule.meta, right, pad)
            return
        meta = _with_formula(rule.meta, right)
        formula = dict(meta.attributes)["formula"]
        fields = {"variable": name, "formula": formula, "type": "rate" if over else "scalar"}
        self._element(key, fields, meta, None, pad)

    def _write_reaction(self, reaction: NetworkReaction, pad: str) -> None:
        meta, write = reaction.meta, partial(self._write_reference, "speciesReference")
        write_modifier = partial(self._write_reference, "modifierSpeciesReference")
        children = (
            self._list(meta, "listOfReactants", reaction.reactants, write)
            | self._list(meta, "listOfProducts", reaction.products, write)
            | self._list(meta, "listOfModifiers", reaction.modifiers, write_modifier)
        )
        if reaction.law or reaction.parameters or _part(meta, "kineticLaw") is not None:
            children["kineticLaw"] = partial(self._write_law, reaction)
        self._element("reaction", reaction, meta, children, pad)

    def _write_law(self, reaction: NetworkReaction, pad: str) -> None:
        meta, rate = _part(reaction.meta, "kineticLaw"), reaction.rate
        if rate and self._level < L2:
            meta, rate = _with_formula(meta, rate), None
        key = "localParameter" if self._level >= L3V1 else "parameter"
        tag = f"listOf{key[0].upper()}{key[1:]}s"
        local = self._list(meta, tag, reaction.parameters, self._plain(key))
        children = {"math": self._math_child(rate, meta), **local}
        self._element("kineticLaw", _NO_FIELDS, meta, children, pad)

    def _write_reference(self, key: str, reference: SpeciesReference, pad: str) -> None:
        """Level 1 writes a fraction with a denominator, and level 2 all but a decimal as math."""
        value, meta = reference.stoichiometry, reference.meta
        holder, children, denominator = _part(meta, "stoichiometryMath"), {}, "1"
        if type(value) is Number and "/" in value.text and self._level < L2:
            numerator, denominator = value.text.split("/")
            value = Number(numerator)
        elif holder is not None or not (value is None or type(value) is Number):
            write = partial(self._write_with_math, "stoichiometryMath", _NO_FIELDS, holder, value)
            value, children = UNIT_STOICHIOMETRY, {"stoichiometryMath": write}
        fields = {"name": reference.name, "species": reference.species, "stoichiometry": value}
        others = {"constant": reference.constant, "denominator": denominator}
        self._element(key, fields | others, meta, children, pad)

    def _write_event(self, event: Event, pad: str) -> None:
        meta, write = event.meta, self._write_assignment
        children = self._list(meta, "listOfEventAssignments", event.assignments, write)
        fields = {
            "name": event.name or None,
            "values_at_trigger": event.values_at_trigger,
            "initial_value": not event.at_start,
            "persistent": event.persistent,
        }
        for tag in ("trigger", "delay", "priority"):
            value, part = getattr(event, tag), _part(meta, tag)
            if value is not None or part is not None:
                children[tag] = partial(self._write_with_math, tag, fields, part, value)
        self._element("event", fields, meta, children, pad)

    def _write_assignment(self, assignment: Assignment, pad: str) -> None:
        self._write_with_math("eventAssignment", assignment, assignment.meta, assignment.value, pad)


def _declared_names(network: ReactionNetwork) -> Iterable[str]:
    yield network.name
    yield from (name for name, _ in network.variables())
    yield from (event.name for event in network.all(Event) if event.name)
    for reaction in network.all(NetworkReaction):
        yield from (parameter.name for parameter in reaction.parameters)
    for function in network.all(FunctionDefinition):
        yield from (function.name, *function.arguments)


def _residual(equation: Expression) -> Expression:
    """Return the expression that is 0 where the equation holds."""
    match equation:
        case Apply("eq", (Number("0"), right)):
            return right
        case Apply("eq", (left, right)):
            return apply("minus", left, right)
    raise UnwritableError("a rule that is no equation")


def _with_formula(meta: Meta | None, value: Expression) -> Meta:
    """Put a formula among the attributes, in the source's spelling if that still says the same."""
    attributes, text = dict((meta or NO_META).attributes), format_formula(value)
    with suppress(ConversionError, KeyError):
        text = attributes["formula"] if parse_formula(attributes["formula"]) == value else text
    return replace(meta or NO_META, attributes=tuple((attributes | {"formula": text}).items()))


def _unit_name(names: Container[str], unit: Unit) -> str:
    """Return how SBML refers to a unit, which has to be one of the `names`."""
    if (name := unit.name) is None or name not in names or unit.meta or unit.written:
        raise UnwritableError("a unit without a name")
    return "Celsius" if name == "celsius" else name
