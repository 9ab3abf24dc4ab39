"""Compares two sets of components: connections, variables, implicit equations and reactions.

A *receiver* is a variable that takes its value through a connection. Its *source* is the *owner* of
that value, and its `label` is what both models call that owner. A `Form` is a formula in the normal
form of `algebra`.
"""

from collections import Counter

from mpfoconv.diff.algebra import Form
from mpfoconv.diff.compared_model import BoundVariable, ComparedModel
from mpfoconv.diff.events import compare_events, with_comparable_events
from mpfoconv.diff.formulas import Formulas
from mpfoconv.diff.pairing import pair_variables
from mpfoconv.diff.report import Both, Report, each, either, paired
from mpfoconv.diff.variables import VariableComparison
from mpfoconv.model import Equation, Number, Reaction
from mpfoconv.syntax.infix_out import format_equation

# An implicit equation, with the model that it is in.
Relation = tuple[ComparedModel, Equation]


class ComponentComparison:
    def __init__(self, report: Report, models: Both[ComparedModel], formulas: Formulas) -> None:
        self._report = report
        self._models = with_comparable_events(models, formulas)
        self._formulas = formulas
        self._variables = VariableComparison(report, formulas)

    def compare(self) -> None:
        """Report every difference between the two models.

        Receivers come first, so that a changed source is reported once and not as a missing
        variable.
        """
        first, second = self._models
        pairs = pair_variables(first, second)
        for ref in first.system.sources | second.system.sources:
            if first.has(ref) and second.has(ref):
                self._compare_receivers(BoundVariable(first, ref), BoundVariable(second, ref))
        for a, b in pairs:
            if a and b:
                self._variables.compare(BoundVariable(first, a), BoundVariable(second, b))
            elif (owner := either(a, b)) not in self._variables.rerouted:
                alone = BoundVariable(first if a else second, owner)
                self._report.add_one_sided(a is None, alone.name, "variable", alone.text(), alone)
        for name in first.system.components | second.system.components:
            self._compare_relations(name)
            self._compare_reactions(name)
        compare_events(self._report, self._models, self._formulas)

    def _compare_receivers(self, a: BoundVariable, b: BoundVariable) -> None:
        """Compare a variable that takes its value through a connection in either model.

        Report a different source, or else declared units of different dimensions.
        """
        pair = a, b
        if a.label != b.label:
            self._variables.rerouted.add(a.ref)
            sources = (model.system.sources.get(ref) for model, ref in pair)
            self._report.add(a.name, "source", (s and ".".join(s) for s in sources), pair)
            return
        first, second = (model.system.declared_unit(ref).dimensions for model, ref in pair)
        if first != second and a.unit.dimensions == b.unit.dimensions:
            # Converting to SI gives a receiver the dimension of its source, which is no difference.
            converted = a.model if first == a.unit.dimensions else b.model
            if not converted.is_in_si:
                self._variables.report_units(pair)

    def _compare_relations(self, name: str) -> None:
        """Compare the implicit equations, such as x + y = 1, of the component `name`."""

        def relations(model: ComparedModel) -> list[Relation]:
            component = model.system.components.get(name)
            return [(model, equation) for equation in component.relations] if component else []

        def form(relation: Relation) -> Form:
            model, equation = relation
            return model.expression_form(name, equation.expression)

        def text(relation: Relation) -> str:
            model, equation = relation
            return format_equation(model.shown(name, equation.expression), model.scope(name))

        # Equal relations pair up first, and then the others in their order.
        both = each(relations, self._models)
        for a, b in paired(*both, lambda r: self._formulas.key(form(r)), lambda r: name):
            if not (a and b and self._formulas.equal(form(a), form(b))):
                texts = a and text(a), b and text(b)
                self._report.add(name, "equation", texts, (a and a[1], b and b[1]))

    def _compare_reactions(self, name: str) -> None:
        """Compare the reactions of the component `name`, if it has some in both models.

        A reaction's roles say more than its equations do, but not every format can hold them.
        """

        def reactions(model: ComparedModel) -> list[Reaction]:
            resolved = model.system.components.get(name)
            return [i for i in resolved.component.items if type(i) is Reaction] if resolved else []

        both = each(reactions, self._models)
        first, second = (Counter(map(_reaction_text, side)) for side in both)
        if first and second and first != second:
            texts = ("; ".join(extra) or None for extra in (first - second, second - first))
            self._report.add(name, "reaction", texts, (side[0] for side in both))


def _reaction_text(reaction: Reaction) -> str:
    """Describe a reaction in a fixed order, as in "forward reactant 2 A, reversible"."""
    roles = sorted(
        f"{role.direction or 'forward'} {role.role} "
        + (f"{Number.of(role.stoichiometry.value)} " if role.stoichiometry else "")
        + participant.variable
        for participant in reaction.participants
        for role in participant.roles
    )
    return ", ".join([*roles, "irreversible" if reaction.reversible == "no" else "reversible"])
