"""Presents one document's components as variables with SI numbers, whatever their units.

A `VariableRef` is (component name, variable name). A `Form` is a formula in the normal form of
`algebra`. A variable's *SI number* is its value in coherent SI units: for V in mV, the V of an
equation is 1000 times its SI number. Forms are written over SI numbers, so that they do not depend
on the declared units.
"""

from __future__ import annotations

from functools import cached_property
from typing import Literal, NamedTuple

from mpfoconv.diff.algebra import Form
from mpfoconv.diff.formulas import Formulas, from_si, to_si
from mpfoconv.diff.units import unit_text
from mpfoconv.model import Apply, Expansion, Expression, Name, Number
from mpfoconv.model.expression import names_in, rewrite
from mpfoconv.model.unit import UNITY
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.evaluation import constant_value
from mpfoconv.system.scope import Scope
from mpfoconv.system.simplification import apply_rules, without_markup
from mpfoconv.system.system import System
from mpfoconv.transforms.operators import INEXACT, through_identities

# How the text of a variable without any definition begins, as in "an input in mV".
INPUT = "an input in "

# Helpers are always replaced by their formulas. "rates" also replaces derivatives, "values" every
# variable that has a value, and "identities" the operators that a writer of LEMS has to spell out.
Inlining = Literal["helpers", "rates", "identities", "values"]


class BoundVariable(NamedTuple):
    """A variable together with the model that it is in."""

    model: ComparedModel
    ref: VariableRef

    @property
    def name(self) -> str:
        return ".".join(self.ref)

    @property
    def line(self) -> int:
        return self.model.system.variable(self.ref).line

    @property
    def unit(self) -> Expansion:
        return self.model.unit(self.ref)

    @property
    def scope(self) -> Scope:
        return self.model.scope(self.ref[0])

    @property
    def label(self) -> VariableRef:
        return self.model.label(self.ref)

    def sibling(self, name: str) -> BoundVariable:
        """Return the variable called `name` in the same component."""
        return BoundVariable(self.model, (self.ref[0], name))

    def unit_text(self) -> str:
        return unit_text(self.model.system.variable(self.ref).unit, self.scope)

    def text(self) -> str:
        """Describe the variable for a message, as in "dV/dt = -V, starting at 1 mV"."""
        texts = map(Definition.text, self.model.definitions(self.ref).values())
        return ", starting at ".join(texts) or INPUT + self.unit_text()


class Definition(NamedTuple):
    """What gives a variable its "value", its "start" or its "rate" `over` another variable.

    `is_equation` is false if `right` is the value in the variable's declaration.
    """

    variable: BoundVariable
    kind: str
    right: Expression
    line: int
    over: str = ""
    is_equation: bool = False

    def inputs(self) -> list[BoundVariable]:
        """The variables that it reads, including the one that a rate is taken over."""
        return [self.variable.sibling(name) for name in (*names_in(self.right), self.over) if name]

    def sources(self) -> list[VariableRef]:
        """The owners of its inputs."""
        return [model.system.source(ref) for model, ref in self.inputs()]

    def form(self, inlining: Inlining) -> Form:
        return self.variable.model.form(self, inlining)

    def shown(self) -> Expression:
        model, (component, _) = self.variable
        return model.shown(component, self.right)

    def text(self) -> str:
        """Write it for a message: a bare number with the variable's unit, or else as a formula."""
        variable, right = self.variable, self.shown()
        if type(right) is Number and right.unit is None and not self.over:
            return right.text if variable.unit == UNITY else f"{right} {variable.unit_text()}"
        text = format_expression(right, variable.scope)
        return f"d{variable.ref[1]}/d{self.over} = {text}" if self.over else text


class ComparedModel:
    """One side of a comparison of components.

    `owners` are the variables that take their value from no other. `labels` gives each owner that
    has a partner in the other model a name that both share. A `flat` model was made from types,
    and its `helpers` are the variables without a partner that only serve to compute others.
    `limits` are the variables that were made for the tolerances of others.
    """

    def __init__(self, system: System, formulas: Formulas, *, flat: bool) -> None:
        self.system = system
        self.flat = flat
        refs = [(c, name) for c, found in system.components.items() for name in found.variables]
        self.owners = [ref for ref in refs if ref not in system.sources]
        self.labels: dict[VariableRef, VariableRef] = {}
        self.limits: set[VariableRef] = set()
        self.helpers: set[VariableRef] = set()
        # What only served a flag that has been taken out of the model's events.
        self.left_over: list[VariableRef] = []
        self._formulas = formulas
        self._units: dict[VariableRef, Expansion] = {}
        self._forms: dict[tuple[VariableRef, Inlining], Form | None] = {}

    @cached_property
    def is_in_si(self) -> bool:
        """Whether every variable is declared in a coherent SI unit, as after conversion to SI."""
        refs = (*self.owners, *self.system.sources)
        return all(unit == unit.coherent for unit in map(self.system.declared_unit, refs))

    @cached_property
    def active(self) -> list[VariableRef]:
        """The owners that have a definition, or that a definition reads."""
        definitions = [found for ref in self.owners for found in self.definitions(ref).values()]
        used = {ref for found in definitions for ref in (found.variable.ref, *found.sources())}
        used.update(self.read_by_events)
        return [ref for ref in self.owners if ref in used]

    @cached_property
    def read_by_events(self) -> list[VariableRef]:
        """The owners of the variables that events read."""
        return [
            self.system.source((component, name))
            for component, event in self.system.events
            for expression in event.expressions()
            for name in names_in(expression)
        ]

    @cached_property
    def _rate_helpers(self) -> dict[VariableRef, tuple[str, str]]:
        """The names of the state and of time, for each helper that only stands for a rate.

        With dV/dt = r and a formula for the helper r, the entry for r is ("V", "t").
        """
        return {
            (name, right.name): (state, over)
            for name, component in self.system.components.items()
            for _, state, right, over in (r.statement for r in reversed(component.rates.values()))
            if type(right) is Name and right.name in component.formulas
            if (name, right.name) in self.helpers
            if self.unit((name, right.name)).scale.close_to(
                self.unit((name, state)).scale / self.unit((name, over)).scale
            )
        }

    def scope(self, component: str) -> Scope:
        return self.system.components[component].scope

    def has(self, ref: VariableRef) -> bool:
        return self.system.has(ref)

    def unit(self, ref: VariableRef) -> Expansion:
        """The unit of a variable's number, cached because every formula that reads it asks."""
        if ref not in self._units:
            self._units[ref] = self.system.effective_unit(ref) if self.has(ref) else UNITY
        return self._units[ref]

    def label(self, ref: VariableRef) -> VariableRef:
        """What both models call the variable that gives this one its value."""
        source = self.system.source(ref)
        return self.labels.get(source, source)

    def definitions(self, ref: VariableRef) -> dict[str, Definition]:
        """A variable's definitions by their kind.

        The value in a declaration is the "start" if the variable also has an equation or is time.
        Otherwise it is the "value".
        """
        component, declared = self.system.components[ref[0]], self.system.variable(ref)
        variable, value, by_kind = BoundVariable(self, ref), declared.value, {}
        if equation := component.formulas.get(ref[1]) or component.rates.get(ref[1]):
            _, _, right, over = equation.statement
            kind, line = "rate" if over else "value", equation.line or declared.line
            by_kind[kind] = Definition(variable, kind, right, line, over, is_equation=True)
        is_time = ref in self.system.times and not by_kind
        # Time starts at 0 anyway, so that start says nothing.
        if value is not None and not (is_time and constant_value(value, {}) == 0):
            kind = "start" if by_kind or is_time else "value"
            by_kind[kind] = Definition(variable, kind, value, declared.line)
        return by_kind

    def form(self, definition: Definition, inlining: Inlining) -> Form:
        """A definition's right side in SI, over the SI numbers of the variables that it reads.

        A rate that only names its helper, as in dV/dt = r, takes the form of that helper's formula.
        """
        variable, over = definition.variable, definition.over
        component, name = variable.ref
        helper = component, getattr(definition.right, "name", "")
        if self._rate_helpers.get(helper) == (name, over):
            return self.form(self.definitions(helper)["value"], inlining)
        unit = variable.unit / variable.sibling(over).unit if over else variable.unit
        return to_si(self.expression_form(component, definition.right, inlining), unit)

    def expression_form(
        self, component: str, expression: Expression, inlining: Inlining = "helpers"
    ) -> Form:
        """The number that an expression has in the component's units, over SI numbers."""
        rates: dict[str, Form] = {}

        def named_rate(node: Expression) -> Expression:
            """Replace a derivative by a made-up name, and keep its rate's form in `rates`."""
            match node:
                case Apply("diff", (Name(state), Name(over))):
                    rate = self._rate_form((component, state), (component, over))
                    if rate is not None:
                        rates[f"d{state}/d{over}"] = rate
                        return Name(f"d{state}/d{over}")
            return node

        def number_of(name: str) -> Form:
            """Return the form of a name's number in the unit that this component gives it."""
            if name in rates:
                return rates[name]
            ref = component, name
            return from_si(self._si_number(self.system.source(ref), inlining), self.unit(ref))

        if inlining == "identities":
            expression = through_identities(apply_rules(expression, without_markup), INEXACT)
        elif inlining == "rates":
            expression = rewrite(expression, named_rate)
        return self._formulas.of(expression, number_of)

    def _si_number(self, source: VariableRef, inlining: Inlining) -> Form:
        """Return the form of an owner's SI number.

        A helper for a rate becomes the derivative that it stands for, unless rates are inlined. A
        variable that `inlining` replaces becomes its formula, and any other is an atom with its
        label.
        """
        if inlining != "rates" and (names := self._rate_helpers.get(source)):
            state_and_time = [self._formulas.named(self.label((source[0], name))) for name in names]
            return self._formulas.derivative(state_and_time)
        is_inlined = source in self.helpers or (inlining == "values" and self.has(source))
        definition = self.definitions(source).get("value") if is_inlined else None
        form = self._inlined(definition, inlining) if definition else None
        return self._formulas.named(self.label(source)) if form is None else form

    def _rate_form(self, state: VariableRef, time: VariableRef) -> Form | None:
        """The number of a derivative, by the right side of its state's own equation."""
        source = self.system.source(state)
        rate = self.definitions(source).get("rate") if self.has(source) else None
        if rate is None or self.label((source[0], rate.over)) != self.label(time):
            return None
        form = self._inlined(rate, "rates")
        return None if form is None else from_si(form, self.unit(state) / self.unit(time))

    def _inlined(self, definition: Definition, inlining: Inlining) -> Form | None:
        """The form of a definition, or None while it is being worked out and so reads itself."""
        key = definition.variable.ref, inlining
        if key not in self._forms:
            self._forms[key] = None
            self._forms[key] = self.form(definition, inlining)
        return self._forms[key]

    def shown(self, component: str, expression: Expression) -> Expression:
        """The expression for a message, without markup and with helper constants as numbers.

        A helper with a formula is spelt out only if it is the whole expression.
        """

        def inlined(node: Expression) -> Expression:
            if type(node) is not Name:
                return node
            source = self.system.source((component, node.name))
            value = self.definitions(source)["value"].right if source in self.helpers else None
            if type(value) is Number:
                pure = self.unit(source) == UNITY
                return value.with_unit(None if pure else self.system.variable(source).unit)
            return rewrite(value, inlined) if value and node is expression else node

        return apply_rules(expression, inlined, without_markup)
