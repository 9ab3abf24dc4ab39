"""Reads a reaction network from YAML. `reactions_out` describes where its markup stands."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from itertools import chain

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats.yaml.common import META, read_meta
from mpfoconv.formats.yaml.definitions import defined_names
from mpfoconv.formats.yaml.events import read_event
from mpfoconv.formats.yaml.nodes import Fields, YamlNode
from mpfoconv.formats.yaml.reaction_text import parse_scheme
from mpfoconv.formats.yaml.reactions_out import OWN_MARKUP, NetworkNotation
from mpfoconv.formats.yaml.sections import read_sections
from mpfoconv.model import (
    Compartment,
    Constraint,
    Equation,
    Event,
    Expression,
    FunctionDefinition,
    InitialAssignment,
    NetworkReaction,
    Number,
    Parameter,
    ReactionNetwork,
    Species,
    SpeciesReference,
    Unit,
)
from mpfoconv.model.expression import arguments_of, rewrite
from mpfoconv.model.meta import NO_META, Extras
from mpfoconv.model.names import Names
from mpfoconv.model.network import equation_for
from mpfoconv.model.number import UNSIGNED
from mpfoconv.model.reactions import DEFAULT_UNITS, THREE_DIMENSIONS, NetworkItem
from mpfoconv.model.unit import reciprocal
from mpfoconv.syntax.infix import NAME
from mpfoconv.system.network_references import changed_names, check_references

_HEAD = ("name", "description", "level", "packages", "time", "units", "conversion_factor")
_SECTIONS = ("functions", "compartments", "species", "parameters", "starts", "rules",
             "constraints", "reactions", "events", "order", "markup")  # fmt: skip
_SPECIES_KEYS = ("compartment", "amount", "amount_unit", "only_substance", "boundary", "constant",
                 "conversion_factor")  # fmt: skip
_REACTION_KEYS = ("rate", "modifiers", "parameters", "stoichiometries", "fast")
_HEADING = re.compile(rf"\s*({NAME})\s*\(\s*((?:{NAME}\s*(?:,\s*{NAME}\s*)*)?)\)\s*")
_QUANTITY = re.compile(rf"(?s)([-+]?(?:[0-9]+/[0-9]+|{UNSIGNED}(?:,[0-9]+)?|INF|NaN))\s*(.*)")


def _fields_of(node: YamlNode, main: str, *others: str) -> Fields:
    """Return an item's fields, whether it is a mapping or just the value of its `main` field."""
    if node.is_mapping:
        return node.fields(main, *others, "name", "description")
    return Fields(node, {} if node.content == "" else {main: node})


def _heading(key: str, node: YamlNode) -> tuple[str, tuple[str, ...]]:
    """Return the name and the arguments of a function, from a key such as `f(x, y)`."""
    if not (found := _HEADING.fullmatch(node.peek().name(key))):
        raise node.error(f"'{key[:40]}' is not a function's heading", "write it as in 'f(x, y)'")
    return found[1], tuple(re.findall(NAME, found[2]))


def _times(concentration: Unit, size: Unit) -> Unit:
    """Multiply two units, cancelling the size where it is spelt alike: mmol/L · L is mmol."""
    factors, divisors = concentration.factors, reciprocal([*size.factors])
    rest = tuple(factor for factor in factors if factor not in divisors)
    cancels = rest and len(rest) + len(divisors) == len(factors)
    return Unit(rest if cancels else (*factors, *size.factors))


class NetworkReader:
    """Reads one network."""

    def __init__(self, node: YamlNode, units: Collection[str], log: Log) -> None:
        self._log = log
        self._fields = fields = node.fields(*_HEAD, *_SECTIONS)
        functions = [_heading(*pair) for pair in fields.pairs("functions")]
        names = {name for function, arguments in functions for name in (function, *arguments)}
        for section in ("compartments", "species", "parameters", "reactions"):
            names |= defined_names(fields, section)
        for _, reaction in fields.pairs("reactions"):
            for section in ("parameters", "stoichiometries"):
                names |= defined_names(reaction.peek(), section)
        self._words = NetworkNotation(units, names, (name for name, _ in functions))
        self._notation = self._words.notation
        self._markup = dict(fields.pairs("markup"))
        self._keys = Names(separator="+")
        # These items are constant unless something turns out to change them.
        self._undecided: list[tuple[str, Compartment | Parameter | SpeciesReference]] = []
        # These species have a concentration with a unit, from which that of the amount follows.
        self._concentration_units: list[tuple[Species, Unit]] = []

    def read(self, key: str) -> ReactionNetwork:
        """Return the network that stands under `key`."""
        fields = self._fields
        network = ReactionNetwork(
            fields.name(key),
            time=fields.text("time") or self._words.time,
            conversion_factor=fields.text("conversion_factor"),
            level=fields.text("level") or "",
            packages=tuple(node.text() for node in fields.elements("packages")),
            **self._extras(fields, self._markup_of(OWN_MARKUP)),
        )
        for name, node in (
            fields["units"].fields(*DEFAULT_UNITS).items() if "units" in fields else ()
        ):
            setattr(network, f"{name}_unit", self._notation.read_unit(node))
        named: dict[str, Callable[[str, YamlNode], NetworkItem]] = {
            "functions": self._read_function,
            "compartments": self._read_compartment,
            "species": self._read_species,
            "parameters": self._read_parameter,
            "starts": self._read_start,
            "reactions": self._read_reaction,
        }
        listed: dict[str, Callable[[YamlNode], NetworkItem]] = {
            "rules": self._read_rule,
            "constraints": self._read_constraint,
            "events": self._read_event,
        }
        network.items = tuple(chain(*read_sections(fields, named, listed)))
        check_references(network, self._log)
        self._complete(network)
        return network

    def _complete(self, network: ReactionNetwork) -> None:
        """Fill in what depends on other items, and report markup whose item is gone."""
        changed = changed_names(network)
        for name, item in self._undecided:
            item.constant = name not in changed
        places = {place.name: place for place in network.all(Compartment)}
        for species, unit in self._concentration_units:
            place = places.get(species.compartment)
            if not (size := place and network.size_unit(place)):
                message = f"'{species.name}' has a concentration with a unit, but its size has none"
                remedy = f"give the compartment '{species.compartment}' a size such as 1 L"
                raise ConversionError("bad-unit", message, species.line, remedy)
            species.unit = _times(unit, size)
        for key, node in self._markup.items():
            message = f"the markup of '{key[:40]}' belongs to no item, and is left out"
            self._log.add("dropped", message, node.line, "remove it, or rename it with its item")

    def _markup_of(self, key: str, *expressions: str) -> Fields:
        """Take an item's entry out of the section "markup". It may cover these `expressions`."""
        node = self._markup.pop(self._keys.claim(key), None)
        return node.fields(*META, *expressions) if node else Fields(self._fields.node, {})

    def _extras(self, fields: Fields, markup: Fields) -> Extras:
        meta = read_meta(markup)
        if "description" in fields:
            meta = replace(meta or NO_META, description=fields.text("description"))
        return {"meta": meta, "line": fields.node.line}

    def _expression(self, node: YamlNode, markup: YamlNode | None = None) -> Expression:
        pairs = {"text": node} | ({"markup": markup} if markup else {})
        expression = self._notation.read_expression_fields(Fields(node, pairs), "text")
        return rewrite(expression, self._words.with_symbols)

    def _formula(self, key: str, fields: Fields, main: str) -> tuple[Expression, Extras]:
        """Read an item that is one expression, under `main`, with the markup that has `key`."""
        markup = self._markup_of(key, main)
        value = self._expression(fields.required(main), markup.get(main))
        return value, self._extras(fields, markup)

    def _quantity(self, fields: Fields, key: str, other: str) -> tuple[Number | None, Unit | None]:
        """Read the number under `key`, whose unit follows it or stands under the key `other`."""
        unit = fields.read(other, self._notation.read_unit)
        if key not in fields:
            return None, unit
        node = fields[key]
        if not (found := _QUANTITY.fullmatch(node.text().strip().replace("\u2212", "-"))):
            remedy = "write a number such as 0.5 mmol, and put a formula under 'starts' or 'rules'"
            raise ConversionError(
                "bad-number", f"'{node.text()[:40]}' is no number", node.line, remedy
            )
        if found[2] and unit:
            raise node.error(
                f"there is a unit both after the number and under '{other}'", "remove one"
            )
        if text := found[2]:
            unit = self._notation.read_unit(YamlNode("1" * (text[0] == "/") + text, node.line))
        return Number.parse(found[1], node.line), unit

    def _decide(
        self, name: str, item: Compartment | Parameter | SpeciesReference, fields: Fields
    ) -> None:
        if "constant" in fields:
            item.constant = bool(fields.flag("constant"))
        else:
            self._undecided.append((name, item))

    def _read_function(self, key: str, node: YamlNode) -> FunctionDefinition:
        name, arguments = _heading(key, node)
        body, extras = self._formula(name, _fields_of(node, "body"), "body")
        return FunctionDefinition(name, arguments, body, **extras)

    def _read_compartment(self, key: str, node: YamlNode) -> Compartment:
        fields = _fields_of(node, "size", "unit", "dimensions", "constant")
        name, (size, unit) = fields.name(key), self._quantity(fields, "size", "unit")
        is_unstated = fields.text("dimensions") == "unstated"
        dimensions = None if is_unstated else fields.number("dimensions") or THREE_DIMENSIONS
        item = Compartment(
            name, size, unit, dimensions, **self._extras(fields, self._markup_of(name))
        )
        self._decide(name, item, fields)
        return item

    def _read_species(self, key: str, node: YamlNode) -> Species:
        """Read a species. Where the network has just one compartment, it need not be named."""
        fields = _fields_of(node, "concentration", *_SPECIES_KEYS)
        name, place = fields.name(key), fields.text("compartment")
        if place is None:
            places = defined_names(self._fields, "compartments")
            place = places.pop() if len(places) == 1 else fields.required("compartment").text()
        amount, unit = self._quantity(fields, "amount", "amount_unit")
        concentration, per_size = self._quantity(fields, "concentration", "")
        if per_size and unit:
            raise node.error(f"'{name}' has units for both amount and concentration", "remove one")
        flags = (bool(fields.flag(flag)) for flag in ("only_substance", "boundary", "constant"))
        only_substance, boundary, constant = flags
        species = Species(
            name, place, amount, concentration, unit, only_substance, boundary, constant,
            fields.text("conversion_factor"), **self._extras(fields, self._markup_of(name)),
        )  # fmt: skip
        self._concentration_units += [(species, per_size)] if per_size else []
        return species

    def _read_parameter(self, key: str, node: YamlNode, reaction: str = "") -> Parameter:
        fields = _fields_of(node, "value", "unit", "constant")
        name, (value, unit) = fields.name(key), self._quantity(fields, "value", "unit")
        markup = self._markup_of(f"{reaction}/{name}".lstrip("/"))
        parameter = Parameter(name, value, unit, **self._extras(fields, markup))
        self._decide("" if reaction else name, parameter, fields)
        return parameter

    def _read_start(self, key: str, node: YamlNode) -> InitialAssignment:
        fields = _fields_of(node, "value")
        value, extras = self._formula(f"start {fields.name(key)}", fields, "value")
        return InitialAssignment(fields.name(key), value, **extras)

    def _read_rule(self, node: YamlNode) -> Equation:
        fields = _fields_of(node, "rule")
        bare = self._expression(fields.required("rule"))
        if len(arguments_of(bare, "eq")) != 2:
            raise node.error(
                "a rule is an equation", "write x = ..., diff(x, time) = ... or 0 = ..."
            )
        _, name, _, over = Equation(bare).statement
        if over not in ("", time := self._fields.text("time") or self._words.time):
            raise node.error(f"the rate of '{name}' is taken over '{over}'", f"write '{time}'")
        expression, extras = self._formula(f"rule {name}".strip(), fields, "rule")
        return Equation(expression, **extras)

    def _read_constraint(self, node: YamlNode) -> Constraint:
        condition, extras = self._formula("constraint", _fields_of(node, "condition"), "condition")
        return Constraint(condition, **extras)

    def _read_event(self, node: YamlNode) -> Event:
        event = read_event(node, self._notation)
        key = event.name or "event"
        markup = self._markup_of(key, "when", "delay", "priority")
        event.meta = self._extras(node.peek(), markup)["meta"] or event.meta
        event.trigger = self._marked(event.trigger, markup.get("when"))
        event.delay = event.delay and self._marked(event.delay, markup.get("delay"))
        event.priority = event.priority and self._marked(event.priority, markup.get("priority"))
        for each, (_, entry) in zip(event.assignments, node.peek().pairs("set"), strict=True):
            markup = self._markup_of(f"{key}/{each.variable}", "value")
            each.meta = self._extras(entry.peek(), markup)["meta"] or each.meta
            each.value = self._marked(each.value, markup.get("value"))
        return event

    def _marked(self, expression: Expression, markup: YamlNode | None) -> Expression:
        """Complete an expression that was parsed without its markup."""
        if markup is None:
            return rewrite(expression, self._words.with_symbols)
        worded = rewrite(expression, self._words.with_words)
        text = self._notation.write_expression_fields(worded, "text")["text"]
        return self._expression(YamlNode(str(text), markup.line), markup)

    def _read_reaction(self, key: str, node: YamlNode) -> NetworkReaction:
        fields = _fields_of(node, "reaction", *_REACTION_KEYS)
        name, text = fields.name(key), fields.required("reaction")
        markup = self._markup_of(name, "rate")
        scheme = parse_scheme(
            text.text(), text.line, lambda part: self._expression(YamlNode(part, text.line))
        )
        modifiers = [SpeciesReference(n.text(), line=n.line) for n in fields.elements("modifiers")]
        named = dict(fields.pairs("stoichiometries"))
        roles = {"reactant": scheme.reactants, "product": scheme.products, "modifier": modifiers}
        for role, parts in roles.items():
            for part in parts:
                self._complete_reference(f"{name}/{role} {part.species}", part, named)
        for unused, entry in named.items():
            raise entry.error(f"the reaction has no coefficient '{unused}'", "use it or remove it")
        law = None
        if rate := fields.get("rate"):
            right = self._expression(rate, markup.get("rate"))
            law = Equation(equation_for(name, right), line=rate.line)
        local = (self._read_parameter(*pair, name) for pair in fields.pairs("parameters"))
        return NetworkReaction(
            name, scheme.reactants, scheme.products, tuple(modifiers), law, tuple(local),
            scheme.reversible, bool(fields.flag("fast")), **self._extras(fields, markup),
        )  # fmt: skip

    def _complete_reference(
        self, key: str, part: SpeciesReference, named: dict[str, YamlNode]
    ) -> None:
        """Give a reference its markup, and take a named one's stoichiometry out of `named`."""
        markup = self._markup_of(key, "value")
        if meta := read_meta(markup):
            part.meta = replace(meta, description=meta.label, label=None)
        if part.name is None:
            value = part.stoichiometry
            part.stoichiometry = value and self._marked(value, markup.get("value"))
        elif part.name in named:
            fields = _fields_of(named.pop(part.name), "value", "constant")
            part.stoichiometry = fields.read(
                "value", lambda n: self._expression(n, markup.get("value"))
            )
            self._decide(part.name, part, fields)
        else:
            message = f"the coefficient '{part.name}' is not among the reaction's 'stoichiometries'"
            remedy = f"list it there, or write ({part.name}) to use a parameter"
            raise ConversionError("dangling-reference", message, part.line, remedy)
