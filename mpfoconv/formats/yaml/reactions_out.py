"""Writes a reaction network in YAML.

Published models have ids, notes and RDF on nearly every item, which would bury the model. So all
such *markup* goes into the network's last section, under a key that names its item: "A", "R1/k",
"R1/reactant A", "rule x". Only an item's description stays with it.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import TypeVar

from mpfoconv.formats.yaml.common import by_name, compact, short_form, write_meta
from mpfoconv.formats.yaml.events import write_event
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.reaction_text import format_scheme
from mpfoconv.formats.yaml.sections import SectionWriters, as_list, as_mapping, write_sections
from mpfoconv.formats.yaml.text import Data, FieldData, Row, Section
from mpfoconv.model import (
    Compartment,
    Constraint,
    Equation,
    Event,
    Expression,
    FunctionDefinition,
    InitialAssignment,
    Name,
    NetworkReaction,
    Node,
    Number,
    Parameter,
    ReactionNetwork,
    Species,
    SpeciesReference,
    Symbol,
    Unit,
)
from mpfoconv.model.expression import rewrite
from mpfoconv.model.names import Names
from mpfoconv.model.reactions import AVOGADRO, DEFAULT_UNITS, DELAY, THREE_DIMENSIONS
from mpfoconv.system.network_references import changed_names

T = TypeVar("T")
# This is the key of the network's own markup, which no item's name can be.
OWN_MARKUP = "the model"


class NetworkNotation:
    """Says how a network's expressions are spelt, given the `names` that it declares.

    `time`, `avogadro` and `delay` are plain words, unless the network uses one for something else.
    """

    def __init__(self, units: Collection[str], names: set[str], functions: Iterable[str]) -> None:
        self.time = Names(names).claim("time")
        self.symbols = {AVOGADRO.name, DELAY.name} - names
        self.notation = Notation(units, names, {*functions, *({DELAY.name} & self.symbols)})

    def with_words(self, node: Expression) -> Expression:
        is_word = type(node) is Symbol and not node.dictionary and node.name in self.symbols
        return Name(node.name, node.meta) if is_word and type(node) is Symbol else node

    def with_symbols(self, node: Expression) -> Expression:
        is_symbol = type(node) is Name and node.name in self.symbols
        return Symbol(node.name, meta=node.meta) if is_symbol and type(node) is Name else node


class NetworkWriter:
    """Makes the YAML data of one network."""

    def __init__(self, network: ReactionNetwork, units: Collection[str]) -> None:
        self._network = network
        functions = network.all(FunctionDefinition)
        names = {name for name, _ in network.variables()}
        names.update(name for each in functions for name in (each.name, *each.arguments))
        names.update(p.name for each in network.all(NetworkReaction) for p in each.parameters)
        self._words = NetworkNotation(units, names, (each.name for each in functions))
        self._notation = self._words.notation
        self._changed = changed_names(network)
        self._markup = Section()
        self._keys = Names(separator="+")

    def write(self) -> Section:
        network = self._network
        units = {name: getattr(network, f"{name}_unit") for name in DEFAULT_UNITS}
        head = self._described(OWN_MARKUP, network) | compact(
            level=network.level or None,
            packages=Row(network.packages) or None,
            time=None if network.time == self._words.time else network.time,
            units={n: self._notation.write_unit(unit) for n, unit in units.items() if unit} or None,
            conversion_factor=network.conversion_factor,
        )
        writers: SectionWriters = {
            FunctionDefinition: ("functions", self._by_key(self._write_function, "body")),
            Compartment: ("compartments", as_mapping(self._write_compartment, "size")),
            Species: ("species", as_mapping(self._write_species)),
            Parameter: ("parameters", as_mapping(self._write_parameter, "value")),
            InitialAssignment: ("starts", self._by_key(self._write_start, "value")),
            Equation: ("rules", as_list(self._write_rule)),
            Constraint: ("constraints", as_list(self._write_constraint)),
            NetworkReaction: ("reactions", as_mapping(self._write_reaction, "reaction")),
            Event: ("events", as_list(self._write_event)),
        }
        sections = write_sections(network.items, writers)
        return Section(head | sections | compact(markup=self._markup or None))

    def _by_key(
        self, write: Callable[[T], tuple[str, FieldData]], main: str
    ) -> Callable[[list[T]], Data]:
        return lambda items: by_name(map(write, items), main)

    def _described(self, key: str, item: Node, **expressions: Expression | None) -> FieldData:
        """Return the text of each expression and the description, and put the markup aside."""
        data, markup = FieldData(), write_meta(item.meta)
        for field, expression in expressions.items():
            if expression is not None:
                worded = rewrite(expression, self._words.with_words)
                fields = self._notation.write_expression_fields(worded, field)
                data[field] = fields[field]
                markup |= {field: fields["markup"]} if "markup" in fields else {}
        data |= compact(description=markup.pop("description", None))
        key = self._keys.claim(key)
        if markup:
            self._markup[key] = markup
        return data

    def _quantity(
        self, key: str, number: Number | None, unit: Unit | None, other: str
    ) -> FieldData:
        """Return a number under `key`, with its unit after it or else under the key `other`."""
        text = self._notation.write_unit(unit) if unit else None
        if number is not None and isinstance(text, str) and (text[0].isalpha() or text[:2] == "1/"):
            return {key: f"{number} {text}"}
        return compact(**{key: number, other: text})

    def _constant(self, name: str, *, constant: bool) -> FieldData:
        """An item is constant unless a rule or an event changes it, so only exceptions are said."""
        return {} if constant == (name not in self._changed) else {"constant": constant}

    def _write_function(self, function: FunctionDefinition) -> tuple[str, FieldData]:
        heading = f"{function.name}({', '.join(function.arguments)})"
        return heading, self._described(function.name, function, body=function.body)

    def _write_compartment(self, compartment: Compartment) -> FieldData:
        data = self._quantity("size", compartment.size, compartment.unit, "unit")
        if compartment.dimensions != THREE_DIMENSIONS:
            data |= compact(dimensions=compartment.dimensions or "unstated")
        data |= self._constant(compartment.name, constant=compartment.constant)
        return data | self._described(compartment.name, compartment)

    def _write_species(self, species: Species) -> FieldData:
        data = compact(compartment=species.compartment, concentration=species.concentration)
        data |= self._quantity("amount", species.amount, species.unit, "amount_unit")
        data |= compact(
            only_substance=species.only_substance or None,
            boundary=species.boundary or None,
            constant=species.constant or None,
            conversion_factor=species.conversion_factor,
        )
        return data | self._described(species.name, species)

    def _write_parameter(self, parameter: Parameter, reaction: str = "") -> FieldData:
        data = self._quantity("value", parameter.value, parameter.unit, "unit")
        data |= self._constant("" if reaction else parameter.name, constant=parameter.constant)
        return data | self._described(f"{reaction}/{parameter.name}".lstrip("/"), parameter)

    def _write_start(self, start: InitialAssignment) -> tuple[str, FieldData]:
        return start.variable, self._described(f"start {start.variable}", start, value=start.value)

    def _write_rule(self, rule: Equation) -> Data:
        key = f"rule {rule.statement.name}".strip()
        return short_form(self._described(key, rule, rule=rule.expression), "rule")

    def _write_constraint(self, constraint: Constraint) -> Data:
        data = self._described("constraint", constraint, condition=constraint.condition)
        return short_form(data, "condition")

    def _write_reaction(self, reaction: NetworkReaction) -> FieldData:
        name, own = reaction.name, self._described(reaction.name, reaction, rate=reaction.rate)
        stoichiometries = FieldData()
        roles = {"reactant": reaction.reactants, "product": reaction.products}
        for role, parts in (roles | {"modifier": reaction.modifiers}).items():
            for part in parts:
                fields = self._write_reference(f"{name}/{role} {part.species}", part)
                if part.name:
                    stoichiometries[part.name] = short_form(fields, "value")
        local = by_name(
            ((p.name, self._write_parameter(p, name)) for p in reaction.parameters), "value"
        )
        return compact(
            reaction=format_scheme(reaction, self._bare_text),
            rate=own.pop("rate", None),
            modifiers=Row(part.species for part in reaction.modifiers) or None,
            parameters=dict(local) or None,
            stoichiometries=stoichiometries or None,
            fast=reaction.fast or None,
            **own,
        )

    def _write_reference(self, key: str, part: SpeciesReference) -> FieldData:
        """Return the fields of a named stoichiometry. A description counts as markup here."""
        label = replace(part.about, description=None, label=part.about.description)
        data = self._described(key, replace(part, meta=label), value=part.stoichiometry)
        return data | self._constant(part.name or "", constant=part.constant)

    def _write_event(self, event: Event) -> FieldData:
        """Return an event's usual fields, with the bare text of each of its expressions."""
        key, bare = event.name or "event", replace(event, meta=None)
        own = self._described(
            key, event, when=event.trigger, delay=event.delay, priority=event.priority
        )
        values = (
            (each.variable, self._described(f"{key}/{each.variable}", each, value=each.value))
            for each in event.assignments
        )
        own |= compact(set=by_name(values, "value") or None)
        return Section(write_event(bare, self._notation) | own)

    def _bare_text(self, expression: Expression) -> str:
        worded = rewrite(expression, self._words.with_words)
        return str(self._notation.write_expression_fields(worded, "text")["text"])
