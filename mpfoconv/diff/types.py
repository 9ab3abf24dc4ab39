"""Compares the types, members and instances that both documents have, as they are written.

These are the items of LEMS. A *member* is a declaration or equation of a type, or a constant of the
document. *Foreign* XML is what the model keeps only as text. `Both` is a pair with one thing from
each document.
"""

from collections.abc import Iterable

from mpfoconv.diagnostics import ConversionError
from mpfoconv.diff.amounts import Amount
from mpfoconv.diff.formulas import Formulas
from mpfoconv.diff.literals import Likeness, excerpts, likeness
from mpfoconv.diff.markup import Tag, compare_attributes, compare_tags, is_prose, parse_tags
from mpfoconv.diff.report import Both, Report, each, either, paired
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
from mpfoconv.model.document import Item
from mpfoconv.syntax.infix import LEMS, parse_expression
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.syntax.quantity_text import format_quantity, parse_quantity
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.inheritance import Types
from mpfoconv.system.magnitudes import base_units
from mpfoconv.system.scope import Scope

TypeItem = ComponentType | Instance | Member | Assertion

# The attributes of foreign XML that hold expressions.
_EXPRESSIONS = ("value", "test", "condition")


def type_items(items: Iterable[Item]) -> list[TypeItem]:
    return [item for item in items if isinstance(item, TypeItem)]


def item_identity(item: TypeItem) -> object:
    """A key that an item shares with its counterpart in the other document.

    An instance without a name goes by its type, in a tuple so that it cannot match a name.
    """
    if isinstance(item, Assertion):
        return item.dimension, "".join(item.matches.split())
    if type(item) is Instance:
        return Instance, item.name or (item.type or item.tag,)
    return getattr(item, "role", ComponentType), item.name


def item_name(item: TypeItem) -> str:
    """Return what a message calls the item's place: its name, or else its tag or role."""
    if isinstance(item, Assertion):
        return item.dimension
    return item.name or (item.tag if isinstance(item, Instance) else getattr(item, "role", ""))


def kind_and_summary(item: TypeItem) -> tuple[str, str]:
    """What a message calls an item, and what it says of one that only one document has."""
    match item:
        case Assertion():
            return "assertion", item.matches
        case Instance():
            return "instance", f"of the type {item.type or item.tag}"
        case Member(role, value=value):
            return role.replace("_", " "), format_expression(value) if value else "declared"
    return "type", "defined"


def simulation_items(document: Document) -> list[Item]:
    """The target, types and instances that run and record a model, if it is run."""
    types = Types(document)

    def runs(name: str | None) -> bool:
        return name is not None and types.declarations(name).runs_simulation

    instances = [item for item in document.all(Instance) if runs(types.type_of(item))]
    if not instances:
        return []
    targets = [item for item in document.all(Foreign) if item.text.startswith("<Target ")]
    kinds = [kind for kind in document.all(ComponentType) if runs(kind.name)]
    return [*targets, *kinds, *instances]


def setting_text(setting: Setting) -> str:
    value = setting.value
    return format_quantity(value) if isinstance(value, Number) else value


class TypeComparison:
    def __init__(self, report: Report, formulas: Formulas) -> None:
        self._report = report
        self._scopes = report.scopes
        self._formulas = formulas

    def compare(self, place: str, a: TypeItem, b: TypeItem) -> None:
        """Report how two paired items differ in their attributes, values and children.

        Paired assertions cannot differ, as their key is all that they say. A case of a conditional
        variable has no name, and is reported under that of its variable.
        """
        if isinstance(a, Assertion) or isinstance(b, Assertion):
            return
        lines, attributes = (a.line, b.line), each(_attributes, (a, b))
        compare_attributes(self._report, place, attributes, lines, self._equivalent)
        if type(a) is type(b) is Member:
            self._compare_members(place, a, b)
        children = _children(a), _children(b)
        for x, y in paired(*each(type_items, children), item_identity):
            item = either(x, y)
            path = place if getattr(item, "role", "") == "case" else f"{place}.{item_name(item)}"
            if x and y:
                self.compare(path, x, y)
            else:
                what, text = kind_and_summary(item)
                self._report.add(path, what, (text, None) if x else (None, text), (x or a, y or b))
        self.compare_foreign(place, children, lines)

    def compare_foreign(
        self, place: str, both: Both[Iterable[Item]], lines: Both[int] = (0, 0)
    ) -> None:
        """Compare the foreign XML among these items."""
        # Each `x` is (tag, line). Equal tags pair up first, then by label, and then by name.
        keys = lambda x: x[0], lambda x: x[0].label, lambda x: x[0].name
        for a, b in paired(*each(_tags_with_lines, both), *keys):
            tag_lines = (a and a[1]) or lines[0], (b and b[1]) or lines[1]
            tags = a[:1] if a else (), b[:1] if b else ()
            compare_tags(self._report, place, tags, tag_lines, self._equivalent)

    def _compare_members(self, place: str, a: Member, b: Member) -> None:
        """Report how two members differ in their dimension, value and condition.

        The dimension "*" allows any, and so differs from every other. Dimensions of one name but
        different meanings are shown in base units.
        """
        names = a.dimension, b.dimension
        meanings = list(map(Scope.dimension, self._scopes, names))
        if meanings[0] != meanings[1] or names.count("*") == 1:
            texts = names if names[0] != names[1] else map(format_unit, map(base_units, meanings))
            self._report.add(place, "dimension", texts, (a, b))
        subject = a.role if a.role in ("rate", "start") else "value"
        for what, x, y in ((subject, a.value, b.value), ("condition", a.condition, b.condition)):
            if x and y:
                if not self._same_expression((x, y)):
                    self._report.add(place, what, excerpts((x, y), self._scopes), (a, b))
            elif x or y:
                shown = (format_expression(e) if e else None for e in (x, y))
                self._report.add(place, what, shown, (a, b))

    def _same_expression(self, both: Both[Expression]) -> bool:
        """Whether two expressions mean the same: as written, or else in the normal form."""
        alike = likeness(both, self._scopes)
        if alike is not Likeness.UNKNOWN:
            return alike is Likeness.SAME
        return self._formulas.equal(*map(self._formulas.of_quantities, both, self._scopes))

    def _equivalent(self, name: str, first: str, second: str) -> bool:
        """Whether two values of an attribute are the same quantity, or the same expression."""
        try:
            a, b = parse_quantity(first.strip()), parse_quantity(second.strip())
            if a and b:
                return Amount.equals(*map(Amount.of, (a[0], b[0]), self._scopes))
            return name in _EXPRESSIONS and self._same_expression(
                (parse_expression(first, LEMS), parse_expression(second, LEMS))
            )
        except ConversionError:
            return False


def _tags_with_lines(items: Iterable[Item]) -> list[tuple[Tag, int]]:
    return [(tag, i.line) for i in items if type(i) is Foreign for tag in parse_tags(i.text)]


def _children(item: ComponentType | Instance | Member) -> list[Item]:
    """Return the items inside an item, without those that only document it, such as notes."""
    children = item.members() if type(item) is ComponentType else item.items
    return [child for child in children if not (type(child) is Instance and is_prose(child.tag))]


def _attributes(item: TypeItem) -> dict[str, str]:
    """Return the item's XML attributes, with its base type, or its type and settings.

    An instance's tag counts as "element" if it says more than the type does.
    """
    attributes = dict(item.about.attributes)
    if type(item) is ComponentType and item.extends:
        attributes["extends"] = item.extends
    elif type(item) is Instance:
        attributes["type"] = item.type or item.tag
        if item.type and item.tag not in ("Component", item.type):
            attributes["element"] = item.tag
        attributes |= {setting.name: setting_text(setting) for setting in item.settings}
    return attributes
