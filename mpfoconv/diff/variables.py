"""Compares a variable with its partner in the other model, definition by definition.

A *definition* gives a variable its "value", "start" or "rate". Two definitions are compared as they
are written where that settles it, and else as forms in SI. A `Form` is a formula in the normal form
of `algebra`. A *flat* model was made from LEMS types, and its *helpers* are extra variables that
only serve to compute others. Partners have the same `label`. `Both` is a pair with one thing from
each document.
"""

from mpfoconv.diagnostics import ConversionError
from mpfoconv.diff.algebra import NAN, Form
from mpfoconv.diff.amounts import Amount
from mpfoconv.diff.compared_model import BoundVariable, Definition, Inlining
from mpfoconv.diff.formulas import Formulas
from mpfoconv.diff.literals import Likeness, excerpts, has_units, likeness
from mpfoconv.diff.logic import TRUE
from mpfoconv.diff.report import Both, Report, each
from mpfoconv.diff.units import unit_text
from mpfoconv.model import Number
from mpfoconv.model.scale import close
from mpfoconv.model.unit import UNITY
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.conversion import in_si
from mpfoconv.system.evaluation import Evaluator
from mpfoconv.system.magnitudes import unit_of
from mpfoconv.system.scope import Scope

_SUBJECTS = {"value": "value", "start": "start value", "rate": "rate"}


class VariableComparison:
    """Reports how two variables differ.

    `rerouted` are the variables whose sources differ. That is reported once, and not again for
    each equation that reads them.
    """

    def __init__(self, report: Report, formulas: Formulas) -> None:
        self.rerouted: set[VariableRef] = set()
        self._report = report
        self._formulas = formulas

    def _report_difference(
        self, pair: Both[BoundVariable], what: str, texts: Both[str | None], nodes: Both[object]
    ) -> None:
        """Report under the variable's name in the model that has components of its own."""
        a, b = pair
        self._report.add(
            b.name if a.model.flat and not b.model.flat else a.name, what, texts, nodes
        )

    def report_units(self, pair: Both[BoundVariable]) -> None:
        """Report that the units differ, writing them in SI if their names are the same."""
        texts = each(BoundVariable.unit_text, pair)
        if texts[0] == texts[1]:
            texts = each(lambda variable: unit_text(unit_of(variable.unit), Scope()), pair)
        self._report_difference(pair, "unit", texts, pair)

    def compare(self, a: BoundVariable, b: BoundVariable) -> None:
        """Report the first of these that differs: the dimension, the sort, or the definitions.

        The sort differs if one variable has a value and the other only a rate or a start.
        """
        pair = a, b
        first, second = a.model.definitions(a.ref), b.model.definitions(b.ref)
        if "value" in first and "value" in second and (a.model.flat or b.model.flat):
            # A start beside a formula is only a solver's guess, which a type cannot hold.
            first, second = {"value": first["value"]}, {"value": second["value"]}
        if a.unit.dimensions != b.unit.dimensions:
            self.report_units(pair)
        elif first and second and ("value" in first) != ("value" in second):
            self._report_difference(pair, "variable", each(BoundVariable.text, pair), pair)
        else:
            for kind in first | second:
                x, y = first.get(kind), second.get(kind)
                if x and y:
                    self._compare_definitions(x, y)
                else:
                    texts = x and x.text(), y and y.text()
                    self._report_difference(pair, _SUBJECTS[kind], texts, (x or a, y or b))

    def _compare_definitions(self, x: Definition, y: Definition) -> None:
        """Report two definitions of one kind unless they mean the same.

        If they read alike and differ only because variables have other units, those units are
        reported instead of the formula.
        """
        if type(x.right) is type(y.right) is Number and not (x.is_equation or y.is_equation):
            if not Amount(x.right, x.variable.unit).equals(Amount(y.right, y.variable.unit)):
                self._report_definitions(x, y)
            return
        if _start_at_one_number(x, y):
            return
        alike, named = self._likeness(x, y)
        rescaled = [(a, b) for a, b in named if not a.unit.close_to(b.unit)]
        needs_forms = alike is Likeness.UNKNOWN or rescaled
        if self._same_in_si(x, y) if needs_forms else alike is Likeness.SAME:
            return
        declared = all(model.has(ref) for pair in rescaled for model, ref in pair)
        if alike is Likeness.SAME and declared:
            for pair in rescaled:
                self.report_units(pair)
        else:
            self._report_definitions(x, y)

    def _likeness(self, x: Definition, y: Definition) -> tuple[Likeness, list[Both[BoundVariable]]]:
        """How two definitions compare as they are written, and the variables that both name."""
        a, b = x.variable, y.variable
        alike = likeness((x.right, y.right), (a.scope, b.scope))
        if alike is Likeness.UNKNOWN or x.over != y.over:
            return Likeness.UNKNOWN, []
        inputs = [(variable, b.sibling(variable.ref[1])) for variable in x.inputs()]
        if not all(map(self._is_one_variable, inputs)):
            return Likeness.UNKNOWN, []
        named = list(dict.fromkeys([(a, b), *inputs]))
        # Converting an unbalanced equation of pure numbers to SI strips the units of its numbers.
        if alike is Likeness.EDITED and all(variable.unit == UNITY for variable, _ in named):
            states_units = has_units(x.right, a.scope), has_units(y.right, b.scope)
            bare = b.model if states_units[0] else a.model
            if states_units[0] != states_units[1] and (bare.is_in_si or bare.flat):
                return Likeness.UNKNOWN, []
        return alike, named

    def _is_one_variable(self, pair: Both[BoundVariable]) -> bool:
        """Whether a name that both definitions read stands for the same variable in both.

        A helper never does. A rerouted variable does, as its source has been reported already.
        """
        a, b = pair
        if any(model.system.source(ref) in model.helpers for model, ref in pair):
            return False
        return a.label == b.label or (a.ref == b.ref and a.ref in self.rerouted)

    def _same_in_si(self, x: Definition, y: Definition) -> bool:
        """Whether two definitions have equal forms under some way of inlining (see `Inlining`).

        Rates must be taken over the same variable. The cheapest way is tried first.
        """
        a, b = x.variable, y.variable
        if x.over and a.sibling(x.over).label != b.sibling(y.over).label:
            return False
        inlinings: list[Inlining] = ["helpers"]
        if _is_computed_once(x) or _is_computed_once(y):
            inlinings.append("values")
        elif a.model.flat or b.model.flat:
            inlinings.append("rates")
        inlinings.append("identities")
        return any(self._formulas.equal(x.form(way), y.form(way)) for way in inlinings)

    def _report_definitions(self, x: Definition, y: Definition) -> None:
        """Report two definitions that differ, narrowing equations to the part that does.

        An excerpt that was cut down begins with "...". If the texts are still the same, the
        difference lies in what their names stand for.
        """
        what = "formula" if x.kind == "value" and x.is_equation else _SUBJECTS[x.kind]
        texts = x.text(), y.text()
        if x.is_equation and y.is_equation:
            if fallbacks := self._differing_fallbacks((x.form("rates"), y.form("rates"))):
                what, texts = f"{_SUBJECTS[x.kind]} where no case applies", fallbacks
            elif x.over == y.over:
                parts = excerpts((x.shown(), y.shown()), (x.variable.scope, y.variable.scope))
                texts = parts if parts[0].startswith("...") else texts
        if texts[0] == texts[1]:
            what += " over other variables or units"
        self._report_difference((x.variable, y.variable), what, texts, (x, y))

    def _differing_fallbacks(self, forms: Both[Form]) -> Both[str] | None:
        """The texts if all that differs is that one choice ends in 0 and the other in nothing."""
        for side, texts in enumerate([("undefined", "0"), ("0", "undefined")]):
            cases = self._formulas.cases(forms[side])
            if cases and cases[-1][0] == NAN:
                ending_in_zero = self._formulas.choice([*cases[:-1], ({}, TRUE)])
                if self._formulas.equal(ending_in_zero, forms[1 - side]):
                    return texts
        return None


def _start_at_one_number(x: Definition, y: Definition) -> bool:
    """Whether both are starts that come to one number. Such a start may read other states."""
    if x.is_equation or y.is_equation:
        return False
    try:
        first, second = (
            Evaluator(model.system).start(ref) for model, ref in (x.variable, y.variable)
        )
    except ConversionError:
        return False
    if not (first.is_finite and second.is_finite):
        return first.text == second.text
    return close(in_si(first, x.variable.unit).exact, in_si(second, y.variable.unit).exact)


def _is_computed_once(definition: Definition) -> bool:
    """Whether it is a computed start or a tolerance's limit, of which only the number counts."""
    model, ref = definition.variable
    return ref in model.limits or not (definition.is_equation or type(definition.right) is Number)
