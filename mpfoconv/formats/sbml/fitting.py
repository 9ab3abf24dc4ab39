"""Fits a reaction network that was written or edited in another format to a level of SBML.

Its units get names, and its numbers and names a spelling that SBML allows. It keeps its level if
that can hold it, and otherwise rises to level 3.
"""

from dataclasses import replace
from typing import TypeVar

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.sbml.emitter import Emitter
from mpfoconv.formats.sbml.maths import LATEST_OPERATORS
from mpfoconv.formats.sbml.numbers import as_attribute, in_math
from mpfoconv.formats.sbml.schema import L2, L3V1, L3V2, LEVELS, SID, Level, shapes
from mpfoconv.formats.sbml.unit_names import UnitNamer
from mpfoconv.formats.sbml.units import PREDEFINED
from mpfoconv.model import (
    Apply,
    Compartment,
    Document,
    Event,
    Factor,
    FunctionDefinition,
    Meta,
    NetworkReaction,
    Node,
    Number,
    Parameter,
    ReactionNetwork,
    Species,
    SpeciesReference,
    Unit,
    UnitDefinition,
)
from mpfoconv.model.meta import NO_META
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.operators import OPERATORS
from mpfoconv.model.reactions import DEFAULT_UNITS
from mpfoconv.model.tree import ModelNode, content_fields, descendants, map_children, transformed
from mpfoconv.syntax.mathml_out import UnwritableError, with_writable_markup
from mpfoconv.system.network_variables import with_named_stoichiometries
from mpfoconv.system.references import unit_names_in
from mpfoconv.system.scope import Scope
from mpfoconv.system.simplification import with_finite_numbers
from mpfoconv.system.unit_forms import UnitExpander
from mpfoconv.transforms.operators import through_identities

T = TypeVar("T", bound=Node)
_SHAPE_OF = {
    Compartment: "compartment",
    Species: "species",
    Parameter: "parameter",
    SpeciesReference: "speciesReference",
    NetworkReaction: "reaction",
    Event: "event",
    Factor: "unit",
}
# These fields hold the name of an item.
_NAME_FIELDS = ("name", "species", "compartment", "variable", "conversion_factor")
# Level 3 has none of these children, which are keys of `Meta.parts`.
_OLD_PARTS = ("listOfCompartmentTypes", "listOfSpeciesTypes", "stoichiometryMath")


def level_of(network: ReactionNetwork) -> Level:
    if network.level and network.level not in LEVELS:
        message = f"SBML has no level and version '{network.level[:20]}'"
        remedy = suggestion(network.level, LEVELS) or "write one such as 2.4 or 3.1"
        raise ConversionError("unsupported-version", message, network.line, remedy)
    return LEVELS.get(network.level, L3V1)


def fitted_text(document: Document, network: ReactionNetwork, log: Log) -> str:
    """Return the text of a network at the first level, from its own, that can hold it."""
    own, scope, cause = level_of(network), Scope.of(document), ""
    network = _with_identifiers(network)
    for level in (own, *(later for later in (L3V1, L3V2) if later > own)):
        attempt = Log(log.file)
        try:
            text = _Fitter(scope, level, attempt).text(network, is_raised=level != own)
        except UnwritableError as error:
            cause = cause if cause and level < L3V2 else error.what
            continue
        if level != own and network.level:
            message = "level {} version {} has no form for {}, so level 3 version {} is written"
            log.add("raised-level", message.format(*own, cause, level[1]), network.line)
        log.extend(attempt.diagnostics)
        return text
    raise ConversionError("inexpressible", f"SBML has no form for {cause}", network.line)


def _with_identifiers(network: ReactionNetwork) -> ReactionNetwork:
    """Respell each name that SBML does not allow. The old one becomes the description."""
    nodes = [
        node for node in descendants(network, (Unit, Meta)) if "name" in content_fields(type(node))
    ]
    used = [name for node in nodes if (name := getattr(node, "name", None))]
    used += (name for function in network.all(FunctionDefinition) for name in function.arguments)
    names = Names(used)
    new = {
        name: names.claim(identifier(name))
        for name in dict.fromkeys(used)
        if not SID.fullmatch(name)
    }

    def visit(node: ModelNode) -> ModelNode:
        if type(node) is FunctionDefinition:
            node = replace(node, arguments=tuple(new.get(name, name) for name in node.arguments))
        node = node if type(node) is Unit else map_children(node, visit)
        for field in _NAME_FIELDS:
            if (old := getattr(node, field, None)) in new:
                node = replace(node, **{field: new[old]})  # type: ignore[arg-type]
                if field == "name" and isinstance(node, Node) and node.about.description is None:
                    node.meta = replace(node.about, description=old)
        return node

    return transformed(replace(network, time=new.get(network.time, network.time)), visit)


class _Fitter:
    """Makes one attempt, at one level."""

    def __init__(self, scope: Scope, level: Level, log: Log) -> None:
        self._scope = scope
        self._level = level
        self._log = log
        self._units = UnitNamer(scope, level, log)
        self._is_raised = False
        self._line = 0

    def text(self, network: ReactionNetwork, *, is_raised: bool) -> str:
        self._is_raised = is_raised
        if self._level >= L3V1:
            network = with_named_stoichiometries(network)
        fitted = transformed(network, self._fitted)
        if self._level < L3V1:
            fitted = self._with_predefined_units(fitted, network)
        wanted = {*self._scope, *unit_names_in(fitted)}
        table = self._units.table.definitions
        definitions = [self._with_fitted_markup(table[name]) for name in table if name in wanted]
        for definition in definitions:
            factors = tuple(map(self._with_fitted_markup, definition.unit.factors))
            definition.unit = Unit(factors)
        if self._level < L2:
            _require_litres(fitted, Scope(definitions))
        return Emitter(fitted, definitions, self._level).text()

    def _with_predefined_units(
        self, fitted: ReactionNetwork, original: ReactionNetwork
    ) -> ReactionNetwork:
        """Before level 3, a model's default units are those with the predefined names."""
        table = self._units.table.definitions
        for name in DEFAULT_UNITS:
            field, own = f"{name}_unit", "substance" if name == "extent" else name
            named, unit = getattr(fitted, field), getattr(original, field)
            if unit is None:
                continue
            if own not in table and self._scope.expand(unit) == Scope().expand(PREDEFINED[own]):
                setattr(fitted, field, PREDEFINED[own])
                continue
            body = table[named.name].unit if named.name in table else named
            if table.setdefault(own, UnitDefinition(own, body)).unit == body:
                setattr(fitted, field, Unit.named(own))
        return fitted

    def _fitted(self, node: ModelNode) -> ModelNode:
        """Fit a node and all that it holds."""
        if type(node) is Unit:
            return self._units.named(node, self._scope, self._line) or node
        if not isinstance(node, Node):
            return self._fitted_math(map_children(node, self._fitted))
        self._line = node.line or self._line
        numbers = {
            field: self._attribute(value, node)
            for field in content_fields(type(node))
            if type(value := getattr(node, field)) is Number and type(node) in _SHAPE_OF
        }
        fitted = replace(map_children(node, self._fitted), **numbers)  # type: ignore[arg-type]
        return self._with_fitted_markup(fitted)

    def _attribute(self, number: Number, holder: Node) -> Number:
        is_fraction_allowed = type(holder) is SpeciesReference and self._level < L2
        return number if is_fraction_allowed else as_attribute(number)

    def _fitted_math(self, node: ModelNode) -> ModelNode:
        if type(node) is Number:
            return in_math(node) if node.is_finite else with_finite_numbers(node)
        if type(node) is Apply and node.operator in OPERATORS.keys() - LATEST_OPERATORS:
            return through_identities(node, (node.operator,))
        return (
            with_writable_markup(node) if type(node) is Apply and node.operator != "diff" else node
        )

    def _with_fitted_markup(self, node: T) -> T:
        """Drop the markup for which SBML, or the level that is written, has no form."""
        if node.meta is None:
            return node
        shape = shapes(self._level).get(_SHAPE_OF.get(type(node), ""), shapes(self._level)["list"])
        meta = self._fitted_meta(node.meta, {*shape.attributes, *shape.others}, node.line)
        return replace(node, meta=None if meta == NO_META else meta)

    def _fitted_meta(self, meta: Meta, allowed: set[str], line: int) -> Meta:
        lost = [f"the label '{text}'" for text in (meta.label, meta.tex) if text is not None]
        meta = replace(meta, label=None, tex=None)
        if self._is_raised:
            kept = tuple(pair for pair in meta.attributes if pair[0] in allowed or "{" in pair[0])
            spelling = ("formula", "constant", "fast", "offset", "denominator", "type", "volume")
            lost += (
                f"the attribute '{name}'"
                for name, _ in meta.attributes
                if name not in (*dict(kept), *spelling)
            )
            lost += (
                f"<{key}>" for key, part in meta.parts if key in _OLD_PARTS and part != NO_META
            )
            parts = tuple(
                (key, self._fitted_law(part, line) if key == "kineticLaw" else part)
                for key, part in meta.parts
                if key not in _OLD_PARTS
            )
            meta = replace(meta, attributes=kept, parts=parts)
        for what in lost:
            self._log.add("dropped", f"SBML's output has no place for {what}", line, "remove it")
        return meta

    def _fitted_law(self, meta: Meta, line: int) -> Meta:
        return self._fitted_meta(meta, {"sboTerm"}, line)


def _require_litres(network: ReactionNetwork, scope: Scope) -> None:
    """Level 1 measures every volume in litres, or in a multiple of them."""
    sizes = (network.size_unit(compartment) for compartment in network.all(Compartment))
    for unit in filter(None, (network.volume_unit, *sizes)):
        if UnitExpander(scope).as_product(unit).names() != ["litre"]:
            raise UnwritableError("a volume that is not in litres")
