"""Types, their members and instances that both documents have, compared as they are written."""

from collections.abc import Iterable, Iterator
from typing import Any

from mpfoconv.diagnostics import ConversionError
from mpfoconv.diff.amounts import Amount
from mpfoconv.diff.formulas import Formulas
from mpfoconv.diff.literals import Likeness, excerpts, likeness
from mpfoconv.diff.markup import compare_attributes, compare_tags, is_prose, tags
from mpfoconv.diff.report import Both, Report, paired
from mpfoconv.model import (
    Assertion,
    ComponentType,
    Document,
    Expression,
    Foreign,
    Instance,
    Member,
    Number,
    Setting,
)
from mpfoconv.syntax.infix import LEMS, parse_expression
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.syntax.quantity_text import format_quantity, parse_quantity
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.inheritance import Types
from mpfoconv.system.magnitudes import base_units

TYPED = (ComponentType, Instance, Member, Assertion)

_EXPRESSIONS = ("value", "test", "condition")


def identity_of_item(item: Any) -> object:
    """What makes two items the same one."""
    if type(item) is Assertion:
        return item.dimension, "".join(item.matches.split())
    if type(item) is Instance:
        return Instance, item.name or (item.type or item.tag,)
    return getattr(item, "role", ComponentType), item.name


def name_of(item: Any) -> str:
    if isinstance(item, Assertion):
        return item.dimension
    return str(item.name or (item.tag if isinstance(item, Instance) else item.role))


def described(item: Any) -> tuple[str, str]:
    """What kind of item this is, and its gist."""
    match item:
        case Assertion():
            return "assertion", item.matches
        case Instance():
            return "instance", f"of the type {item.type or item.tag}"
        case Member() if item.value is not None:
            return item.role.replace("_", " "), format_expression(item.value)
        case Member():
            return item.role.replace("_", " "), "declared"
    return "type", "defined"


def simulation_items(document: Document) -> list[Any]:
    """The target, types and instances that run and record a model; none if it is not run."""
    types = Types(document)

    def runs(name: str | None) -> bool:
        return name is not None and types.declarations(name).runs_simulation

    instances = [item for item in document.all(Instance) if runs(types.type_of(item))]
    if not instances:
        return []
    targets = [item for item in document.all(Foreign) if item.text.startswith("<Target ")]
    return [
        *targets,
        *(kind for kind in document.all(ComponentType) if runs(kind.name)),
        *instances,
    ]


def setting_text(setting: Setting) -> str:
    value = setting.value
    return format_quantity(value) if isinstance(value, Number) else value


class TypeComparison:
    def __init__(self, report: Report, formulas: Formulas) -> None:
        self._report = report
        self._scopes = report.scopes
        self._formulas = formulas

    def compare(self, place: str, a: Any, b: Any) -> None:
        if type(a) is Assertion:
            return
        lines = a.line, b.line
        compare_attributes(
            self._report, place, (_attributes(a), _attributes(b)), lines, self._alike
        )
        if type(a) is Member:
            self._member(place, a, b)
        self.items(place, (_inside(a), _inside(b)), lines)

    def items(self, place: str, both: Both[Iterable[Any]], lines: Both[int]) -> None:
        first, second = map(list, both)
        known = ([i for i in items if type(i) is not Foreign] for items in (first, second))
        for a, b in paired(next(known), next(known), identity_of_item):
            item = a or b
            here = place if getattr(item, "role", "") == "case" else f"{place}.{name_of(item)}"
            if a and b:
                self.compare(here, a, b)
            else:
                what, text = described(item)
                self._report.add(
                    here, what, (a and text, b and text), (a or lines[0], b or lines[1])
                )
        self.foreign(place, (first, second), lines)

    def foreign(self, place: str, both: Both[Iterable[Any]], lines: Both[int] = (0, 0)) -> None:
        first, second = (
            [(tag, item.line) for item in items if type(item) is Foreign for tag in tags(item.text)]
            for items in both
        )
        for a, b in paired(
            first, second, lambda x: x[0], lambda x: x[0].label, lambda x: x[0].name
        ):
            at = (a and a[1]) or lines[0], (b and b[1]) or lines[1]
            compare_tags(
                self._report, place, (a[:1] if a else (), b[:1] if b else ()), at, self._alike
            )

    def _member(self, place: str, a: Member, b: Member) -> None:
        meanings = [
            scope.dimension(m.dimension) for scope, m in zip(self._scopes, (a, b), strict=True)
        ]
        if meanings[0] != meanings[1] or (a.dimension == "*") != (b.dimension == "*"):
            names = [a.dimension, b.dimension]
            texts = (
                names if names[0] != names[1] else [format_unit(base_units(m)) for m in meanings]
            )
            self._report.add(place, "dimension", texts, (a, b))
        subject = a.role if a.role in ("rate", "start") else "value"
        for what, x, y in ((subject, a.value, b.value), ("condition", a.condition, b.condition)):
            if x is not None and y is not None:
                if not self._same((x, y)):
                    self._report.add(place, what, excerpts((x, y), self._scopes), (a, b))
            elif x is not y:
                self._report.add(
                    place, what, (format_expression(e) if e else None for e in (x, y)), (a, b)
                )

    def _same(self, both: Both[Expression]) -> bool:
        alike = likeness(both, self._scopes)
        if alike is not Likeness.UNKNOWN:
            return alike is Likeness.SAME
        return self._formulas.equal(*map(self._formulas.of_quantities, both, self._scopes))

    def _alike(self, name: str, first: str, second: str) -> bool:
        """Attributes that are the same quantity, or the same expression."""
        try:
            a, b = parse_quantity(first.strip()), parse_quantity(second.strip())
            if a and b:
                x, y = (
                    Amount(q[0], s.expand(q[0].unit))
                    for q, s in zip((a, b), self._scopes, strict=True)
                )
                return x.equals(y)
            return name in _EXPRESSIONS and self._same(
                (parse_expression(first, LEMS), parse_expression(second, LEMS))
            )
        except ConversionError:
            return False


def _inside(item: Any) -> Iterator[Any]:
    parts = item.members() if type(item) is ComponentType else item.items
    return (part for part in parts if not (type(part) is Instance and is_prose(part.tag)))


def _attributes(item: Any) -> dict[str, str]:
    found = dict(item.about.attributes)
    if type(item) is ComponentType and item.extends:
        found["extends"] = item.extends
    elif type(item) is Instance:
        found["type"] = item.type or item.tag
        if item.type and item.tag not in ("Component", item.type):
            found["element"] = item.tag
        found |= {setting.name: setting_text(setting) for setting in item.settings}
    return found
