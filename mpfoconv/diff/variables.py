"""A variable and its partner in the other model, compared law by law."""

from typing import NamedTuple

from mpfoconv.diff.algebra import NAN, Form
from mpfoconv.diff.amounts import Amount
from mpfoconv.diff.compared_model import ComparedModel, Definition, Through
from mpfoconv.diff.formulas import Formulas
from mpfoconv.diff.literals import Likeness, excerpts, has_units, likeness
from mpfoconv.diff.logic import TRUE
from mpfoconv.diff.report import Both, Report, each
from mpfoconv.diff.units import unit_text
from mpfoconv.model import Expansion, Number
from mpfoconv.model.expression import names_in
from mpfoconv.model.unit import PURE
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.magnitudes import unit_of
from mpfoconv.system.scope import Scope

INPUT = "an input in "
_SUBJECTS = {"value": "value", "start": "start value", "rate": "rate"}


class BoundVariable(NamedTuple):
    """A variable in one of the two models."""

    model: ComparedModel
    place: VariableRef

    @property
    def name(self) -> str:
        return ".".join(self.place)

    @property
    def line(self) -> int:
        return self.model.system.variable(self.place).line

    @property
    def unit(self) -> Expansion:
        return self.model.unit(self.place)

    @property
    def scope(self) -> Scope:
        return self.model.scope(self.place[0])

    @property
    def label(self) -> VariableRef:
        return self.model.label(self.place)

    def beside(self, name: str) -> "BoundVariable":
        return BoundVariable(self.model, (self.place[0], name))

    def unit_text(self) -> str:
        return unit_text(self.model.system.variable(self.place).unit, self.scope)

    def law_text(self, law: Definition) -> str:
        right = self.model.shown(self.place[0], law.right)
        if type(right) is Number and right.unit is None and not law.over:
            return right.text if self.unit == PURE else f"{right} {self.unit_text()}"
        text = format_expression(right, self.scope)
        return f"d{self.place[1]}/d{law.over} = {text}" if law.over else text

    def text(self) -> str:
        texts = map(self.law_text, self.model.laws(self.place).values())
        return ", starting at ".join(texts) or INPUT + self.unit_text()


class Variables:
    """`rerouted` are the variables whose sources differ, which their readers need not repeat."""

    def __init__(self, report: Report, formulas: Formulas) -> None:
        self.rerouted: set[VariableRef] = set()
        self._report = report
        self._formulas = formulas

    def _report_difference(
        self, sites: Both[BoundVariable], what: str, texts: Both[str | None], lines: Both[object]
    ) -> None:
        """The place is named as in the model that has components."""
        site = sites[sites[0].model.flat and not sites[1].model.flat]
        self._report.add(site.name, what, texts, lines)

    def tell_unit(self, sites: Both[BoundVariable]) -> None:
        texts = each(BoundVariable.unit_text, sites)
        if texts[0] == texts[1]:
            texts = each(lambda site: unit_text(unit_of(site.unit), Scope()), sites)
        self._report_difference(sites, "unit", texts, sites)

    def compare(self, sites: Both[BoundVariable]) -> None:
        a, b = sites
        first, second = each(lambda site: site.model.laws(site.place), sites)
        if "value" in first and "value" in second and (a.model.flat or b.model.flat):
            # Beside a formula a start is a mere guess, for which a type has no place.
            first, second = {"value": first["value"]}, {"value": second["value"]}
        if a.unit.dimensions != b.unit.dimensions:
            self.tell_unit(sites)
        elif first and second and ("value" in first) != ("value" in second):
            self._report_difference(sites, "variable", each(BoundVariable.text, sites), sites)
        else:
            for kind in first | second:
                x, y = first.get(kind), second.get(kind)
                if x and y:
                    self._laws(sites, (x, y))
                else:
                    texts = a.law_text(x) if x else None, b.law_text(y) if y else None
                    self._report_difference(sites, _SUBJECTS[kind], texts, (x or a, y or b))

    def _laws(self, sites: Both[BoundVariable], laws: Both[Definition]) -> None:
        (a, b), (x, y) = sites, laws
        if (
            type(x.right) is Number
            and type(y.right) is Number
            and not (x.is_equation or y.is_equation)
        ):
            if not Amount(x.right, a.unit).equals(Amount(y.right, b.unit)):
                self._tell_laws(sites, laws)
            return
        alike, read = self._likeness(sites, laws)
        rescaled = [pair for pair in read if not pair[0].unit.close_to(pair[1].unit)]
        if alike is Likeness.UNKNOWN or rescaled:
            same = self._same_in_si(sites, laws)
        else:
            same = alike is Likeness.SAME
        if same:
            return
        if alike is Likeness.SAME and all(s.model.has(s.place) for pair in rescaled for s in pair):
            for pair in rescaled:
                self.tell_unit(pair)
        else:
            self._tell_laws(sites, laws)

    def _likeness(
        self, sites: Both[BoundVariable], laws: Both[Definition]
    ) -> tuple[Likeness, list[Both[BoundVariable]]]:
        """How two laws compare as they are written, and the variables that both then name."""
        (a, b), (x, y) = sites, laws
        alike = likeness((x.right, y.right), (a.scope, b.scope))
        if alike is Likeness.UNKNOWN or x.over != y.over:
            return Likeness.UNKNOWN, []
        names = [*names_in(x.right), *filter(None, [x.over])]
        read = [(a.beside(name), b.beside(name)) for name in names]
        if not all(map(self._is_one_variable, read)):
            return Likeness.UNKNOWN, []
        read = list(dict.fromkeys([sites, *read]))
        # In SI, an equation of pure numbers that does not balance has no units left.
        if alike is Likeness.EDITED and all(pair[0].unit == PURE for pair in read):
            stated = has_units(x.right, a.scope), has_units(y.right, b.scope)
            bare = sites[stated[0]].model
            if stated[0] != stated[1] and (bare.is_in_si or bare.flat):
                return Likeness.UNKNOWN, []
        return alike, read

    def _is_one_variable(self, sites: Both[BoundVariable]) -> bool:
        a, b = sites
        if any(site.model.system.source(site.place) in site.model.helpers for site in sites):
            return False
        return a.label == b.label or (a.place == b.place and a.place in self.rerouted)

    def _forms(
        self, sites: Both[BoundVariable], laws: Both[Definition], through: Through
    ) -> Both[Form]:
        (a, b), (x, y) = sites, laws
        return a.model.form(a.place, x, through), b.model.form(b.place, y, through)

    def _same_in_si(self, sites: Both[BoundVariable], laws: Both[Definition]) -> bool:
        (a, b), (x, y) = sites, laws
        if x.over and a.beside(x.over).label != b.beside(y.over).label:
            return False
        ways: list[Through] = ["helpers"]
        if any(map(_is_computed_start, laws)) or any(s.place in s.model.limits for s in sites):
            # These are worked out once, so only their numbers count.
            ways.append("values")
        elif a.model.flat or b.model.flat:
            ways.append("rates")
        ways.append("identities")
        return any(self._formulas.equal(*self._forms(sites, laws, way)) for way in ways)

    def _tell_laws(self, sites: Both[BoundVariable], laws: Both[Definition]) -> None:
        (a, b), (x, y) = sites, laws
        what = "formula" if x.kind == "value" and x.is_equation else _SUBJECTS[x.kind]
        texts = a.law_text(x), b.law_text(y)
        if x.is_equation and y.is_equation:
            if gaps := self._gaps(self._forms(sites, laws, "rates")):
                what, texts = f"{_SUBJECTS[x.kind]} where no case applies", gaps
            elif x.over == y.over:
                shown = a.model.shown(a.place[0], x.right), b.model.shown(b.place[0], y.right)
                parts = excerpts(shown, (a.scope, b.scope))
                texts = parts if parts[0].startswith("...") else texts
        if texts[0] == texts[1]:
            what += " over other variables or units"
        self._report_difference(sites, what, texts, laws)

    def _gaps(self, forms: Both[Form]) -> Both[str] | None:
        """The texts if all that differs is that one choice ends in 0 and the other in nothing."""
        for side, texts in enumerate([("undefined", "0"), ("0", "undefined")]):
            cases = self._formulas.cases(forms[side])
            if cases and cases[-1][0] == NAN:
                closed = self._formulas.choice([*cases[:-1], ({}, TRUE)])
                if self._formulas.equal(closed, forms[1 - side]):
                    return texts
        return None


def _is_computed_start(law: Definition) -> bool:
    return not law.is_equation and type(law.right) is not Number
