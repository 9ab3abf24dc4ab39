"""Two sets of components: their connections, variables, implicit equations and reactions."""

from collections import Counter

from mpfoconv.diff.compared_model import ComparedModel
from mpfoconv.diff.events import compare_events
from mpfoconv.diff.formulas import Formulas
from mpfoconv.diff.pairing import pair_variables
from mpfoconv.diff.report import Both, Report, each, paired
from mpfoconv.diff.variables import BoundVariable, Variables
from mpfoconv.model import Equation, Number, Reaction
from mpfoconv.syntax.infix_out import format_equation

Relation = tuple[ComparedModel, Equation]


class Components:
    def __init__(self, report: Report, models: Both[ComparedModel], formulas: Formulas) -> None:
        self._report = report
        self._models = models
        self._formulas = formulas
        self._variables = Variables(report, formulas)

    def compare(self) -> None:
        first, second = self._models
        pairs = pair_variables(first, second)
        for place in first.system.sources | second.system.sources:
            if first.has(place) and second.has(place):
                self._receivers((BoundVariable(first, place), BoundVariable(second, place)))
        for a, b in pairs:
            if a and b:
                self._variables.compare((BoundVariable(first, a), BoundVariable(second, b)))
            elif (owner := a or b) and owner not in self._variables.rerouted:
                site = BoundVariable(first if a else second, owner)
                self._report.add_one_sided(a is None, site.name, "variable", site.text(), site)
        for name in first.system.components | second.system.components:
            self._relations(name)
            self._reactions(name)
        compare_events(self._report, self._models, self._formulas)

    def _receivers(self, sites: Both[BoundVariable]) -> None:
        a, b = sites
        if a.label != b.label:
            self._variables.rerouted.add(a.place)
            sources = (site.model.system.sources.get(site.place) for site in sites)
            self._report.add(a.name, "source", (".".join(s) if s else None for s in sources), sites)
            return
        first, second = each(lambda site: site.model.system.declared(site.place), sites)
        if first.dimensions != second.dimensions and a.unit.dimensions == b.unit.dimensions:
            # In SI, a receiver whose dimension was not that of its source takes the source's.
            mended = a.model if first.dimensions == a.unit.dimensions else b.model
            if not mended.is_in_si:
                self._variables.tell_unit(sites)

    def _relations(self, component: str) -> None:
        def relations(model: ComparedModel) -> list[Relation]:
            part = model.system.components.get(component)
            return [(model, equation) for equation in part.relations] if part else []

        def key(relation: Relation) -> object:
            return self._formulas.key(relation[0].expression(component, relation[1].expression))

        def text(relation: Relation) -> str:
            model, equation = relation
            shown = model.shown(component, equation.expression)
            return format_equation(shown, model.scope(component))

        for a, b in paired(*each(relations, self._models), key, lambda relation: component):
            if not (a and b and self._same_relation(component, (a, b))):
                texts = (text(relation) if relation else None for relation in (a, b))
                self._report.add(component, "equation", texts, (a and a[1], b and b[1]))

    def _same_relation(self, component: str, both: Both[Relation]) -> bool:
        forms = (model.expression(component, equation.expression) for model, equation in both)
        return self._formulas.equal(*forms)

    def _reactions(self, component: str) -> None:
        """Roles say more than their equations do, in the formats that have them."""

        def reactions(model: ComparedModel) -> list[Reaction]:
            part = model.system.components.get(component)
            return [i for i in part.component.items if type(i) is Reaction] if part else []

        both = each(reactions, self._models)
        first, second = each(lambda side: Counter(map(_reaction_text, side)), both)
        if first and second and first != second:
            texts = ("; ".join(extra) or None for extra in (first - second, second - first))
            self._report.add(component, "reaction", texts, (side[0] for side in both))


def _reaction_text(reaction: Reaction) -> str:
    roles = sorted(
        f"{role.direction or 'forward'} {role.role} "
        + (f"{Number.of(role.stoichiometry.value)} " if role.stoichiometry else "")
        + participant.variable
        for participant in reaction.participants
        for role in participant.roles
    )
    return ", ".join([*roles, "irreversible" if reaction.reversible == "no" else "reversible"])
