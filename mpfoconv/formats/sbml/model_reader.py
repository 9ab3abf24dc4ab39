"""Reads the elements of an SBML model as a reaction network and its units."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.sbml import units
from mpfoconv.formats.sbml.elements import ElementReader, Opened
from mpfoconv.formats.sbml.formulas import format_formula, parse_formula
from mpfoconv.formats.sbml.maths import SbmlMathReader
from mpfoconv.formats.sbml.schema import L2, L3V1, RULES_OF_LEVEL_1, UNNAMED, Level
from mpfoconv.model import (
    Apply,
    Assignment,
    Compartment,
    Constraint,
    Equation,
    Event,
    Expression,
    Factor,
    Foreign,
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
from mpfoconv.model.catalogue import CELLML_UNITS
from mpfoconv.model.expression import apply, arguments_of, unwrapped
from mpfoconv.model.meta import NO_META
from mpfoconv.model.names import Names
from mpfoconv.model.network import equation_for
from mpfoconv.model.reactions import NetworkItem
from mpfoconv.model.unit import UNSTATED
from mpfoconv.syntax import markup, xml
from mpfoconv.syntax.mathml import NS
from mpfoconv.syntax.xml import Element
from mpfoconv.system.network_references import changed_names

_PLAIN = {"compartment": Compartment, "species": Species, "parameter": Parameter}
_NAMED = (*_PLAIN, "specie", "localParameter", "functionDefinition", "reaction", "speciesReference",
          "event")  # fmt: skip
_ItemReader = Callable[[Element, str], NetworkItem | None]


class ModelReader:
    """Reads one model. Afterwards, `definitions` has its units.

    Each `_read_` method of an item takes an element and the key of its shape. One that returns None
    has found no mathematics, without which the element means nothing.
    """

    def __init__(self, level: Level, namespace: str, log: Log) -> None:
        self.definitions: list[UnitDefinition] = []
        self.elements = ElementReader(level, namespace, self._unit, log)
        self._level = level
        self._log = log
        self._units: dict[str, Unit] = {}
        self._first_uses: dict[str, int] = {}
        self._time = "time"
        self._math = SbmlMathReader(level, self._time, self._unit, log)

    def network(self, element: Element) -> ReactionNetwork:
        self._choose_time(element)
        model, entries = self.elements.open(element, "model"), self.elements.entries
        self.definitions += entries(
            model, "listOfUnitDefinitions", {"unitDefinition": self._read_definition}
        )
        items = [item for tag, row in self._lists().items() for item in entries(model, tag, row)]
        if self._level < L3V1:
            model.fields |= units.default_units({unit.name: unit for unit in self.definitions})
        if model.fields["name"] is None:
            model.fields["name"] = "model"
            model.add_part(UNNAMED, Meta())
        self._define_used_units()
        level = "{}.{}".format(*self._level)
        network = ReactionNetwork(
            items=tuple(items), time=self._time, level=level, **model.fields, **model.extras
        )
        return network if self._level >= L2 else _with_inferred_constants(network)

    def _lists(self) -> dict[str, dict[str, _ItemReader]]:
        """Return the reader of each kind of entry, for each list of a model."""
        rules = RULES_OF_LEVEL_1 if self._level < L2 else ("assignmentRule", "rateRule")
        return {
            "listOfFunctionDefinitions": {"functionDefinition": self._read_function},
            "listOfCompartmentTypes": {},
            "listOfSpeciesTypes": {},
            "listOfCompartments": {"compartment": self._read_plain},
            "listOfSpecies": {"species": self._read_plain},
            "listOfParameters": {"parameter": self._read_plain},
            "listOfInitialAssignments": {"initialAssignment": self._read_initial_assignment},
            "listOfRules": dict.fromkeys(("algebraicRule", *rules), self._read_rule),
            "listOfConstraints": {"constraint": self._read_constraint},
            "listOfReactions": {"reaction": self._read_reaction},
            "listOfEvents": {"event": self._read_event},
        }

    def _choose_time(self, model: Element) -> None:
        """Find a name for time that nothing in the model has. SBML itself has none for it."""
        own, attribute = f"{{{xml.split(model.tag)[0]}}}", "name" if self._level < L2 else "id"
        named = model.iter(*(own + tag for tag in _NAMED))
        taken = [element.get(attribute) or "" for element in named]
        taken += (ci.text or "" for bvar in model.iter(f"{NS}bvar") for ci in bvar)
        self._time = Names(map(str.strip, taken)).claim("time")
        self._math = SbmlMathReader(self._level, self._time, self._unit, self._log)

    def _unit(self, name: str, line: int) -> Unit:
        if name not in self._units:
            self._units[name] = Unit.named("celsius" if name == "Celsius" else name)
            self._first_uses[name] = line
        return self._units[name]

    def _define_used_units(self) -> None:
        """Define each unit that is used but not defined: as SBML knows it, or by a stand-in."""
        defined, kinds = {unit.name for unit in self.definitions}, units.kinds_at(self._level)
        for text, line in self._first_uses.items():
            name = str(self._units[text].name)
            if name in defined:
                continue
            if implied := units.implied_definition(name, self._level):
                self.definitions.append(implied)
            elif name not in kinds:
                remedy = suggestion(name, [*defined, *kinds])
                self._log.add("undefined-unit", f"the unit '{name}' is not defined", line, remedy)
                if name not in CELLML_UNITS:
                    self.definitions.append(UnitDefinition(name, UNSTATED, undefined=True))

    def _read_definition(self, element: Element, key: str) -> UnitDefinition:
        opened = self.elements.open(element, key)
        factors = self.elements.entries(opened, "listOfUnits", {"unit": self._read_factor})
        return UnitDefinition(opened.fields["name"], Unit(tuple(factors)), **opened.extras)

    def _read_factor(self, element: Element, key: str) -> Factor:
        opened = self.elements.open(element, key)
        kind = opened.fields["kind"]
        if kind not in (*CELLML_UNITS, *units.EXTRA_KINDS, "Celsius"):
            message = f"'{kind[:40]}' is not one of SBML's kinds of unit"
            remedy = suggestion(kind, units.kinds_at(self._level)) or "use a kind such as mole"
            raise ConversionError("unknown-unit", message, opened.line, remedy)
        self._unit(kind, opened.line)
        return units.factor_of_row(units.Row(**opened.fields), opened.meta, opened.line)

    def _read_plain(self, element: Element, key: str) -> NetworkItem:
        opened = self.elements.open(element, key)
        item: NetworkItem = _PLAIN[key](**opened.fields, **opened.extras)
        return item

    def _read_math(self, opened: Opened, formula: str | None = None) -> Expression | None:
        """Read the one expression in an element's `math`, or level 1's `formula`, if it has any."""
        if self._level < L2:
            return None if formula is None else self._read_formula(opened, formula)
        math = opened.children.get("math")
        if math is None:
            return None
        expressions: list[Expression] = []
        comments = []
        for child in xml.children(math, self._log):
            if type(child.tag) is str:
                expressions.append(self._math.read(child))
            else:
                comments.append((len(expressions), xml.verbatim(child)))
        if len(expressions) > 1:
            message = "<math> holds more than one expression"
            raise ConversionError("bad-structure", message, xml.line_of(math), "keep only one")
        if not expressions:
            self.elements.keep(math, opened, 0)
            return None
        if comments or math.keys():
            opened.add_part("math", markup.meta_of(math, (), comments))
        if use := self._math.names.pop(self._time, None):
            message = f"'{self._time}' is not declared, and is taken for the time"
            self._log.add("undefined-name", message, use[1], "write SBML's csymbol for time")
        return expressions[0]

    def _read_formula(self, opened: Opened, text: str) -> Expression:
        """Parse a formula. Its text stays as markup if the writer would spell it differently."""
        expression = parse_formula(text, opened.line)
        others = tuple(pair for pair in opened.about.attributes if pair[0] != "formula")
        spelling = () if format_formula(expression) == text else (("formula", text),)
        meta = replace(opened.about, attributes=others + spelling)
        opened.meta = None if meta == NO_META else meta
        return expression

    def _read_function(self, element: Element, key: str) -> FunctionDefinition | None:
        """Read a function. The markup of `lambda`, and of a `semantics` round it, become parts."""
        opened = self.elements.open(element, key)
        if (whole := self._read_math(opened)) is None:
            return None
        function = unwrapped(whole)
        *bound, body = arguments_of(function, "lambda") or [Apply("bvar")]
        names = [
            name for bvar in bound for name in arguments_of(bvar, "bvar") if type(name) is Name
        ]
        if len(names) != len(bound) or (type(body) is Apply and body.operator == "bvar"):
            message = f"the function '{opened.fields['name']}' is not a <lambda> with a body"
            raise ConversionError("bad-structure", message, opened.line)
        opened.add_part("lambda", function.meta)
        for name, bvar in zip(names, bound, strict=True):
            opened.add_part(f"bvar {name.name}", bvar.meta)
            opened.add_part(f"ci {name.name}", name.meta)
        if function is not whole:
            notes = [(1, n.text) for n in arguments_of(whole, "semantics") if type(n) is Foreign]
            around = whole.meta or NO_META
            opened.add_part("semantics", replace(around, foreign=(*around.foreign, *notes)))
        arguments = tuple(name.name for name in names)
        return FunctionDefinition(opened.fields["name"], arguments, body, **opened.extras)

    def _read_initial_assignment(self, element: Element, key: str) -> InitialAssignment | None:
        opened = self.elements.open(element, key)
        value = self._read_math(opened)
        return (
            InitialAssignment(opened.fields["variable"], value, **opened.extras) if value else None
        )

    def _read_rule(self, element: Element, key: str) -> Equation | None:
        opened = self.elements.open(element, key)
        if (right := self._read_math(opened, element.get("formula"))) is None:
            return None
        if key == "algebraicRule":
            return Equation(apply("eq", Number("0"), right), **opened.extras)
        if (kind := opened.fields.get("type", "scalar")) not in ("scalar", "rate"):
            message, remedy = f"the rule has the type '{kind[:30]}'", 'write "scalar" or "rate"'
            raise ConversionError("bad-structure", message, opened.line, remedy)
        over = self._time if key == "rateRule" or kind == "rate" else ""
        return Equation(equation_for(opened.fields["variable"], right, over), **opened.extras)

    def _read_constraint(self, element: Element, key: str) -> Constraint | None:
        opened = self.elements.open(element, key)
        condition = self._read_math(opened)
        return Constraint(condition, **opened.extras) if condition else None

    def _read_reaction(self, element: Element, key: str) -> NetworkReaction:
        opened, entries = self.elements.open(element, key), self.elements.entries
        fields, participant = opened.fields, {"speciesReference": self._read_reference}
        fields["reactants"] = tuple(entries(opened, "listOfReactants", participant))
        fields["products"] = tuple(entries(opened, "listOfProducts", participant))
        modifier = {"modifierSpeciesReference": self._read_reference}
        fields["modifiers"] = tuple(entries(opened, "listOfModifiers", modifier))
        if (child := opened.children.get("kineticLaw")) is not None:
            law = self.elements.open(child, "kineticLaw")
            if rate := self._read_math(law, child.get("formula")):
                fields["law"] = Equation(equation_for(fields["name"], rate), line=law.line)
            tag = "localParameter" if self._level >= L3V1 else "parameter"
            local = entries(law, f"listOf{tag[0].upper()}{tag[1:]}s", {tag: self._read_local})
            fields["parameters"] = tuple(local)
            opened.add_part("kineticLaw", law.meta if rate else law.markup())
        return NetworkReaction(**fields, **opened.extras)

    def _read_local(self, element: Element, key: str) -> Parameter:
        opened = self.elements.open(element, key)
        return Parameter(**opened.fields, **opened.extras)

    def _read_reference(self, element: Element, key: str) -> SpeciesReference:
        """Level 2 may compute a stoichiometry, and level 1 may give it a denominator."""
        opened = self.elements.open(element, key)
        fields = opened.fields
        if (denominator := fields.pop("denominator", "1")) != "1":
            fields["stoichiometry"] = _fraction(fields["stoichiometry"], denominator, opened.line)
        if (child := opened.children.get("stoichiometryMath")) is not None:
            holder = self.elements.open(child, "stoichiometryMath")
            if computed := self._read_math(holder):
                fields["stoichiometry"] = computed
            is_implied = computed is not None and type(computed) is not Number
            opened.add_part("stoichiometryMath", holder.meta if is_implied else holder.markup())
        if not fields.get("constant", True) and fields["name"] is None:
            # Nothing can change a stoichiometry that has no name.
            fields["constant"] = True
            opened.markup().attributes += (("constant", "false"),)
        return SpeciesReference(**fields, **opened.extras)

    def _read_event(self, element: Element, key: str) -> Event | None:
        """Read an event. A delay or a priority without mathematics leaves only its markup."""
        opened = self.elements.open(element, key)
        fields = opened.fields
        for tag in ("trigger", "delay", "priority"):
            if (child := opened.children.get(tag)) is not None:
                holder = self.elements.open(child, tag)
                fields |= holder.fields | {tag: self._read_math(holder)}
                opened.add_part(tag, holder.meta if fields[tag] else holder.markup())
        if fields.get("trigger") is None:
            return None
        # A trigger that counts as false before the start can turn true at the start.
        fields |= {"at_start": not fields.pop("initial_value"), "name": fields["name"] or ""}
        readers = {"eventAssignment": self._read_assignment}
        assignments = self.elements.entries(opened, "listOfEventAssignments", readers)
        return Event(**fields, assignments=tuple(assignments), **opened.extras)

    def _read_assignment(self, element: Element, key: str) -> Assignment | None:
        opened = self.elements.open(element, key)
        value = self._read_math(opened)
        return Assignment(opened.fields["variable"], value, **opened.extras) if value else None


def _fraction(numerator: Number, denominator: str, line: int) -> Number:
    if numerator.kind == "integer":
        return Number.parse(f"{numerator}/{denominator}", line)
    return Number.of(numerator.exact * Fraction(Number.parse(f"1/{denominator}", line).text))


def _with_inferred_constants(network: ReactionNetwork) -> ReactionNetwork:
    """Level 1 has no `constant`. Whatever has a rule or lacks a value is taken to vary."""
    changed = changed_names(network)
    items = (
        replace(item, constant=False)
        if isinstance(item, Compartment | Parameter)
        and (item.name in changed or (type(item) is Parameter and item.value is None))
        else item
        for item in network.items
    )
    return replace(network, items=tuple(items))
