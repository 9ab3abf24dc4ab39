"""One document's components as variables with SI numbers, whatever their units and routing."""

from functools import cached_property
from typing import Literal, NamedTuple

from mpfoconv.diff.algebra import Form
from mpfoconv.diff.formulas import Formulas, from_si, to_si
from mpfoconv.model import Apply, Expansion, Expression, Name, Number
from mpfoconv.model.expression import names_in, rewrite
from mpfoconv.model.unit import PURE
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.evaluation import constant_value
from mpfoconv.system.scope import Scope
from mpfoconv.system.simplification import rewritten, without_markup
from mpfoconv.system.system import System
from mpfoconv.transforms.operators import INEXACT, through_identities

# What is replaced by its own formula: helpers alone, or also derivatives or every other value.
# "identities" is as "helpers", with the operators written out as a writer of LEMS has to.
Through = Literal["helpers", "rates", "identities", "values"]


class Definition(NamedTuple):
    """What gives a variable its "value", its "start" or its "rate" `over` a variable."""

    kind: str
    right: Expression
    line: int
    over: str = ""
    is_equation: bool = True


class ComparedModel:
    """`owners` are the variables that take their value from no other.

    `labels` gives each owner that has a partner in the other model a name that both share. A
    `flat` model was made from types, where a variable without a partner may be a mere helper.
    `limits` are the variables that were made for the tolerances of others.
    """

    def __init__(self, system: System, flat: bool, formulas: Formulas) -> None:
        self.system = system
        self.document = system.document
        self.flat = flat
        places = [(c, name) for c, part in system.components.items() for name in part.variables]
        self.owners = [place for place in places if place not in system.sources]
        self.labels: dict[VariableRef, VariableRef] = {}
        self.limits: set[VariableRef] = set()
        self.helpers: set[VariableRef] = set()
        self._formulas = formulas
        self._units: dict[VariableRef, Expansion] = {}
        self._forms: dict[tuple[VariableRef, Through], Form | None] = {}

    @cached_property
    def is_in_si(self) -> bool:
        places = (*self.owners, *self.system.sources)
        return all(unit == unit.coherent for unit in map(self.system.declared, places))

    @cached_property
    def active(self) -> list[VariableRef]:
        """The owners that have a law, or that one reads."""
        laws = [(place, law) for place in self.owners for law in self.laws(place).values()]
        found = {source for place, law in laws for source in (place, *self.sources_of(place, law))}
        return [place for place in self.owners if place in found]

    @cached_property
    def _rate_helpers(self) -> dict[VariableRef, tuple[str, str]]:
        """The names of the state and of time, for each helper that only stands for a rate."""
        return {
            (component, right.name): (state, over)
            for component, part in self.system.components.items()
            for _, state, right, over in (rate.statement for rate in reversed(part.rates.values()))
            if type(right) is Name and right.name in part.formulas
            if (component, right.name) in self.helpers
        }

    def scope(self, component: str) -> Scope:
        return self.system.components[component].scope

    def has(self, place: VariableRef) -> bool:
        return self.system.has(place)

    def unit(self, place: VariableRef) -> Expansion:
        if place not in self._units:
            self._units[place] = self.system.effective(place) if self.has(place) else PURE
        return self._units[place]

    def label(self, place: VariableRef) -> VariableRef:
        source = self.system.source(place)
        return self.labels.get(source, source)

    def laws(self, place: VariableRef) -> dict[str, Definition]:
        part, name = self.system.components[place[0]], place[1]
        variable, laws = part.variables[name], {}
        if equation := part.formulas.get(name) or part.rates.get(name):
            _, _, right, over = equation.statement
            kind = "rate" if over else "value"
            laws[kind] = Definition(kind, right, equation.line or variable.line, over)
        if place in self.system.times and not laws:
            # Time starts at 0 unless the model says otherwise.
            if variable.value and constant_value(variable.value, {}) != 0:
                laws["start"] = Definition(
                    "start", variable.value, variable.line, is_equation=False
                )
        elif variable.value is not None:
            kind = "start" if laws else "value"
            laws[kind] = Definition(kind, variable.value, variable.line, is_equation=False)
        return laws

    def sources_of(self, place: VariableRef, law: Definition) -> list[VariableRef]:
        """The owners that a law reads."""
        names = [*names_in(law.right), *filter(None, [law.over])]
        return [self.system.source((place[0], name)) for name in names]

    def form(self, place: VariableRef, law: Definition, through: Through = "helpers") -> Form:
        """A law's right side in SI, over the SI numbers of the variables that it reads."""
        helper = place[0], getattr(law.right, "name", "")
        if self._rate_helpers.get(helper) == (place[1], law.over):
            return self.form(helper, self.laws(helper)["value"], through)
        unit = self.unit(place)
        unit = unit / self.unit((place[0], law.over)) if law.over else unit
        return to_si(self.expression(place[0], law.right, through), unit)

    def expression(
        self, component: str, expression: Expression, through: Through = "helpers"
    ) -> Form:
        rates: dict[str, Form] = {}

        def named_rate(node: Expression) -> Expression:
            match node:
                case Apply("diff", (Name(state), Name(over))):
                    rate = self._rate((component, state), (component, over))
                    if rate is not None:
                        rates[f"d{state}/d{over}"] = rate
                        return Name(f"d{state}/d{over}")
            return node

        def number_of(name: str) -> Form:
            if name in rates:
                return rates[name]
            place = component, name
            return from_si(self._si(self.system.source(place), through), self.unit(place))

        if through == "identities":
            expression = through_identities(rewritten(expression, without_markup), INEXACT)
        elif through == "rates":
            expression = rewrite(expression, named_rate)
        return self._formulas.of(expression, number_of)

    def _si(self, source: VariableRef, through: Through) -> Form:
        if through != "rates" and (names := self._rate_helpers.get(source)):
            state, time = (self._formulas.named(self.label((source[0], name))) for name in names)
            return self._formulas.derivative([state, time])
        wanted = source in self.helpers or (through == "values" and self.has(source))
        law = self.laws(source).get("value") if wanted else None
        form = self._written_out(source, law, through) if law else None
        return self._formulas.named(self.label(source)) if form is None else form

    def _rate(self, state: VariableRef, time: VariableRef) -> Form | None:
        """The number of a derivative, by the right side of its state's own equation."""
        source = self.system.source(state)
        law = self.laws(source).get("rate") if self.has(source) else None
        if law is None or self.label((source[0], law.over)) != self.label(time):
            return None
        form = self._written_out(source, law, "rates")
        return None if form is None else from_si(form, self.unit(state) / self.unit(time))

    def _written_out(self, source: VariableRef, law: Definition, through: Through) -> Form | None:
        """None for a variable that depends on itself."""
        if (source, through) not in self._forms:
            self._forms[source, through] = None
            self._forms[source, through] = self.form(source, law, through)
        return self._forms[source, through]

    def shown(self, component: str, expression: Expression) -> Expression:
        """The expression with each helper constant as its number and unit, and without markup."""

        def written_out(node: Expression) -> Expression:
            if type(node) is not Name:
                return node
            source = self.system.source((component, node.name))
            value = self.laws(source)["value"].right if source in self.helpers else None
            if type(value) is Number:
                pure = self.unit(source) == PURE
                return value.with_unit(None if pure else self.system.variable(source).unit)
            return rewrite(value, written_out) if value and node is expression else node

        return rewritten(expression, written_out, without_markup)
