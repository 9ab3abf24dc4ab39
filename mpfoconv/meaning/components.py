"""Two sets of components, compared variable by variable."""

from collections import Counter

from mpfoconv.analysis.magnitudes import unit_of
from mpfoconv.analysis.system import Place
from mpfoconv.meaning.amounts import Amount
from mpfoconv.meaning.formulas import Formulas
from mpfoconv.meaning.literals import Likeness, excerpts, has_units, likeness
from mpfoconv.meaning.model import Law, Model, Through
from mpfoconv.meaning.pairing import pair_variables
from mpfoconv.meaning.report import Both, Report, on_side, paired
from mpfoconv.meaning.units import unit_text
from mpfoconv.model import Equation, Number, Reaction
from mpfoconv.model.expression import names_in
from mpfoconv.model.unit import PURE
from mpfoconv.restate.equations import rewritten, without_markup
from mpfoconv.syntax.infix_out import format_equation, format_expression

_SUBJECTS = {"value": "value", "start": "start value", "rate": "rate"}


class Components:
    def __init__(self, report: Report, models: Both[Model], formulas: Formulas) -> None:
        self._report = report
        self._models = models
        self._formulas = formulas
        self._pairs = pair_variables(*models)
        self._rerouted: set[Place] = set()

    def compare(self) -> None:
        self._connections()
        for a, b in self._pairs:
            if a and b:
                self._variables((a, b))
            elif (place := a or b) and place not in self._rerouted:
                side = int(a is None)
                model = self._models[side]
                text = _variable_text(model, place)
                variable = model.system.variable(place)
                self._report.add_one_sided(side, _dotted(place), "variable", text, variable)
        first, second = (model.system.parts for model in self._models)
        for name in first | second:
            self._relations(name)
            if name in first and name in second:
                self._reactions(name)

    def _connections(self) -> None:
        first, second = self._models
        for place in first.system.sources | second.system.sources:
            if not (first.has(place) and second.has(place)):
                continue
            variables = [model.system.variable(place) for model in self._models]
            if first.label(place) != second.label(place):
                self._rerouted.add(place)
                sources = (model.system.sources.get(place) for model in self._models)
                texts = (source and _dotted(source) for source in sources)
                self._report.add(_dotted(place), "source", texts, variables)
            elif self._declared_apart(place):
                self._unit((place, place))

    def _declared_apart(self, place: Place) -> bool:
        """Whether a receiver's dimensions differ, and not just because its sources' do."""
        own = [model.system.declared(place) for model in self._models]
        given = [model.unit(place) for model in self._models]
        # In SI, a receiver whose dimension was not its source's takes that of the source.
        mended = any(
            unit == unit.coherent and model.is_in_si
            for unit, model in zip(own, self._models, strict=True)
        )
        return (
            own[0].dimensions != own[1].dimensions
            and given[0].dimensions == given[1].dimensions
            and not mended
        )

    def _unit(self, places: Both[Place]) -> None:
        sides = list(zip(self._models, places, strict=True))
        variables = [model.system.variable(place) for model, place in sides]
        texts = [_unit_text(model, place) for model, place in sides]
        if texts[0] == texts[1]:
            texts = [_unit_text(model, place, expanded=True) for model, place in sides]
        self._report.add(self._name(places), "unit", texts, variables)

    def _name(self, places: Both[Place]) -> str:
        return _dotted(places[self._models[0].flat and not self._models[1].flat])

    def _variables(self, places: Both[Place]) -> None:
        units = [*map(Model.unit, self._models, places)]
        if units[0].dimensions != units[1].dimensions:
            return self._unit(places)
        first, second = map(Model.laws, self._models, places)
        if not first.keys() & second.keys() and first and second:
            variables = (m.system.variable(p) for m, p in zip(self._models, places, strict=True))
            texts = map(_variable_text, self._models, places)
            return self._report.add(self._name(places), "variable", texts, variables)
        for kind in first | second:
            a, b = laws = first.get(kind), second.get(kind)
            if a and b:
                self._laws(places, (a, b))
            else:
                sides = list(zip(self._models, places, laws, strict=True))
                shown = (law and _law_text(model, place, law) for model, place, law in sides)
                lines = (law or model.system.variable(place) for model, place, law in sides)
                self._report.add(self._name(places), _SUBJECTS[kind], shown, lines)
        return None

    def _laws(self, places: Both[Place], laws: Both[Law]) -> None:
        first, second = self._models
        a, b = laws
        scopes = first.scope(places[0][0]), second.scope(places[1][0])
        rescaled: list[Both[Place]] = []
        alike = Likeness.UNKNOWN
        if (
            type(a.right) is Number
            and type(b.right) is Number
            and not (a.is_equation or b.is_equation)
        ):
            amounts = (
                Amount(a.right, first.unit(places[0])),
                Amount(b.right, second.unit(places[1])),
            )
            same = Amount.equals(*amounts)
        else:
            if a.over == b.over:
                alike = likeness((a.right, b.right), scopes)
            read = [] if alike is Likeness.UNKNOWN else self._read_alike(places, a)
            alike = alike if read else Likeness.UNKNOWN
            rescaled = [(x, y) for x, y in read if not first.unit(x).close_to(second.unit(y))]
            if alike is Likeness.EDITED and self._only_lost_units(read, laws):
                alike = Likeness.UNKNOWN
            decided = alike is not Likeness.UNKNOWN and not rescaled
            same = alike is Likeness.SAME if decided else self._same_in_si(places, laws)
        if same:
            return
        if alike is Likeness.SAME and all(first.has(x) and second.has(y) for x, y in rescaled):
            for pair in rescaled:
                self._unit(pair)
            return
        texts = [*map(_law_text, self._models, places, laws)]
        if a.is_equation and b.is_equation and a.over == b.over:
            shown = first.shown(places[0][0], a.right), second.shown(places[1][0], b.right)
            texts = [*excerpts(shown, scopes)]
        what = "formula" if a.kind == "value" and a.is_equation else _SUBJECTS[a.kind]
        self._report.add(self._name(places), what, texts, laws)

    def _read_alike(self, places: Both[Place], law: Law) -> list[Both[Place]]:
        """The variables in a law that both write alike, unless a name means two things."""
        first, second = self._models
        names = dict.fromkeys([*names_in(law.right), *filter(None, [law.over])])
        read = [((places[0][0], name), (places[1][0], name)) for name in names]
        for x, y in read:
            helper = (
                first.system.source(x) in first.helpers or second.system.source(y) in second.helpers
            )
            told = x == y and x in self._rerouted
            if helper or not (told or first.label(x) == second.label(y)):
                return []
        return list(dict.fromkeys([places, *read]))

    def _only_lost_units(self, read: list[Both[Place]], laws: Both[Law]) -> bool:
        """In SI, an equation of pure numbers that does not balance has no units at all."""
        return all(self._models[0].unit(place) == PURE for place, _ in read) and any(
            model.is_in_si and not has_units(law.right, model.scope(place[0]))
            for model, place, law in zip(self._models, read[0], laws, strict=True)
        )

    def _same_in_si(self, places: Both[Place], laws: Both[Law]) -> bool:
        sides = list(zip(self._models, places, laws, strict=True))
        times = {model.label((place[0], law.over)) for model, place, law in sides if law.over}
        if len(times) > 1:
            return False
        throughs: list[Through] = ["helpers"]
        if laws[0].kind == "start" or any(map(_is_limit, places, laws)):
            # These are worked out once, so only their numbers count.
            throughs.append("values")
        elif any(model.flat for model in self._models):
            throughs.append("rates")
        return any(
            self._formulas.equal(*(model.form(place, law, through) for model, place, law in sides))
            for through in throughs
        )

    def _relations(self, component: str) -> None:
        sides = [
            [(model, equation) for equation in part.relations] if part else []
            for model in self._models
            for part in [model.system.parts.get(component)]
        ]

        def form(relation: tuple[Model, Equation]) -> object:
            return self._formulas.key(relation[0].expression(component, relation[1].expression))

        for pair in paired(sides[0], sides[1], form):
            if None in pair:
                side = int(pair[0] is None)
                model, equation = pair[side]  # type: ignore[misc]
                plain = rewritten(equation.expression, without_markup)
                text = format_equation(plain, model.scope(component))
                self._report.add(
                    component, "equation", on_side(side, text), on_side(side, equation)
                )

    def _reactions(self, component: str) -> None:
        """Roles say more than their equations do, in the formats that have them."""
        parts = [model.system.parts[component].component for model in self._models]
        reactions = [[item for item in part.items if type(item) is Reaction] for part in parts]
        if all(reactions):
            first, second = (Counter(map(_reaction_text, side)) for side in reactions)
            if first != second:
                texts = ("; ".join(extra) or None for extra in (first - second, second - first))
                self._report.add(component, "reaction", texts, (side[0] for side in reactions))


def _reaction_text(reaction: Reaction) -> str:
    roles = sorted(
        f"{role.direction or 'forward'} {role.role} "
        + (f"{Number.of(role.stoichiometry.value)} " if role.stoichiometry else "")
        + participant.variable
        for participant in reaction.participants
        for role in participant.roles
    )
    return ", ".join([*roles, "irreversible" if reaction.reversible == "no" else "reversible"])


def _is_limit(place: Place, law: Law) -> bool:
    """Whether this is the limit that a tolerance became."""
    nominal, _, end = place[1].rpartition("_")
    return end in ("min", "max") and names_in(law.right) == [nominal]


def _dotted(place: Place) -> str:
    return ".".join(place)


def _unit_text(model: Model, place: Place, expanded: bool = False) -> str:
    unit = unit_of(model.unit(place)) if expanded else model.system.variable(place).unit
    return unit_text(unit, model.scope(place[0]))


def _law_text(model: Model, place: Place, law: Law) -> str:
    right = rewritten(model.shown(place[0], law.right), without_markup)
    if type(right) is Number and right.unit is None and not law.over:
        return right.text if model.unit(place) == PURE else f"{right} {_unit_text(model, place)}"
    text = format_expression(right, model.scope(place[0]))
    return f"d{place[1]}/d{law.over} = {text}" if law.over else text


def _variable_text(model: Model, place: Place) -> str:
    texts = [_law_text(model, place, law) for law in model.laws(place).values()]
    return ", starting at ".join(texts) or f"an input in {_unit_text(model, place)}"
