"""Two whole documents: what both hold in one form is compared so, and the rest as components."""

from dataclasses import replace
from typing import Any

from mpfoconv.analysis.references import resolved
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.meaning.components import Components
from mpfoconv.meaning.formulas import Formulas
from mpfoconv.meaning.markup import beside_values, compare_tags, tags
from mpfoconv.meaning.model import Model
from mpfoconv.meaning.report import Both, Difference, Report, paired
from mpfoconv.meaning.types import TypeComparison, described, key_of, name_of
from mpfoconv.meaning.units import compare_units
from mpfoconv.meaning.values import Values, value_text
from mpfoconv.model import (
    Assertion,
    Complex,
    ComponentType,
    Document,
    Entry,
    Foreign,
    Include,
    Instance,
    Interval,
    Member,
    Table,
    Text,
)
from mpfoconv.model.document import flattened
from mpfoconv.model.names import identifier
from mpfoconv.model.tree import descendants
from mpfoconv.restate.components import as_components, without_shares
from mpfoconv.restate.renaming import with_distinct_components

_TYPED = (ComponentType, Instance, Member, Assertion)
_LOSSES = ("inexpressible", "behaviour-left-out")


def differences(a: Document, b: Document) -> list[Difference]:
    """Each difference in meaning, with its place; none if the documents say the same."""
    if a.items == b.items and a.frame == b.frame:
        return []
    return _Comparison((a, b)).run()


class _Comparison:
    def __init__(self, documents: Both[Document]) -> None:
        self._documents = documents
        self._report = Report(documents)
        self._formulas = Formulas()
        # The values, types and instances of each document that have no partner in the other.
        self._alone: Both[list[Any]] = [], []

    def run(self) -> list[Difference]:
        compare_units(self._report, self._documents)
        self._values()
        self._types()
        self._report.enter()
        self._surroundings()
        first, second = self._model(0), self._model(1)
        self._report.enter()
        Components(self._report, (first, second), self._formulas).compare()
        return self._report.differences

    def _values(self) -> None:
        first, second = (
            list(zip(entries, resolved(document).all(Entry), strict=True)) if entries else []
            for document in self._documents
            for entries in [document.all(Entry)]
        )
        values = Values(self._report, self._formulas)
        # A fragment of MPFO holds one value and no name for it.
        lone = len(first) == len(second) == 1 and any(
            document.frame and not tags(document.frame) for document in self._documents
        )
        keys = (lambda e: e[0].name, lambda e: identifier(e[0].name), lambda e: lone or None)
        for a, b in paired(first, second, *keys):
            if a and b:
                self._report.enter((a[0], b[0]))
                values.compare(a[0].name, a[1].value, b[1].value, (a[0].line, b[0].line))
            elif entry := a or b:
                self._alone[a is None].append(entry[1])

    def _types(self) -> None:
        first, second = (
            [item for item in flattened(document.items) if isinstance(item, _TYPED)]
            for document in self._documents
        )
        types = TypeComparison(self._report, self._formulas)
        for a, b in paired(first, second, key_of):
            if a and b:
                self._report.enter((a, b))
                types.compare(name_of(a), a, b)
            else:
                self._alone[a is None].append(a or b)
        if first and second:
            self._report.enter()
            first, second = (
                [
                    item
                    for item in flattened(document.items)
                    if type(item) is Foreign and item.format == "lems"
                ]
                for document in self._documents
            )
            types.foreign("", (first, second))

    def _surroundings(self) -> None:
        """What a profile holds around its values, and includes that could not be read."""
        first, second = (tags(document.frame or "") for document in self._documents)
        if first and second:
            first, second = first[0].children, second[0].children
        else:
            first, second = (
                tuple(t for root in x for t in beside_values(root)) for x in (first, second)
            )
        compare_tags(self._report, "", (first, second))
        unread = ([i for i in d.all(Include) if not i.checksum] for d in self._documents)
        for pair in paired(next(unread), next(unread), lambda include: include.file):
            for side, include in enumerate(pair):
                if include and None in pair:
                    self._report.add_one_sided(side, include.file, "include", "unread", include)

    def _model(self, side: int) -> Model:
        """The document's components, with what the other document may hold in another form."""
        document, alone = self._documents[side], self._alone[side]
        others = self._alone[1 - side]
        as_values = any(type(item) is Entry for item in others)
        as_types = any(type(item) is not Entry for item in others)
        has_components = bool(self._documents[1 - side].components)
        restated = []
        for item in alone:
            elsewhere = has_components or (as_types if type(item) is Entry else as_values)
            if elsewhere and type(item) is not Assertion:
                restated.append(item)
            elif type(item) is not Assertion or as_types or not has_components:
                self._missing(side, item)
        flat = any(type(item) is not Entry for item in restated)
        log = Log()
        components = as_components(_with_only(document, restated, flat), log)
        self._report.enter()
        for item in restated:
            if type(item) is Entry:
                self._formless(side, item)
        for loss in log.diagnostics:
            if loss.code in _LOSSES:
                self._report.add_one_sided(
                    side, loss.message, "part left out", "present", loss.line
                )
        return Model(without_shares(with_distinct_components(components)), flat, self._formulas)

    def _missing(self, side: int, item: Any) -> None:
        self._report.enter((item, item))
        if type(item) is Entry:
            text = value_text(item.value, self._report.scopes[side])
            self._report.add_one_sided(side, item.name, "value", text, item)
        else:
            self._report.add_one_sided(side, name_of(item), *described(item), item)

    def _formless(self, side: int, entry: Entry) -> None:
        """Report what variables cannot hold: strings, complex numbers and open ends."""
        for part in descendants(entry.value, (Table,)):
            is_open = type(part) is Interval and not (part.lower_closed and part.upper_closed)
            if is_open or type(part) in (Text, Complex):
                text = value_text(part, self._report.scopes[side])
                what = "openness" if is_open else "value"
                self._report.add_one_sided(side, entry.name, what, text, part.line or entry.line)


def _with_only(document: Document, restated: list[Any], flat: bool) -> Document:
    """Of its values and instances, just those in `restated`; other types serve as a library."""
    wanted = set(map(id, restated))
    own = set(map(id, document.items))
    items: list[Any] = [item for item in restated if type(item) is Entry]
    library = []
    for item in flattened(document.items):
        if type(item) is ComponentType and flat and not (id(item) in wanted and id(item) in own):
            library.append(item)
        elif type(item) not in (Entry, Include, *_TYPED) or (
            id(item) in wanted and type(item) is not Entry
        ):
            items.append(item)
    if library:
        items.append(Include("", "lems", tuple(library), "read"))
    return replace(document, items=tuple(items))
