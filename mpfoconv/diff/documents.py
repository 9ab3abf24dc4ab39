"""Two whole documents: what both hold in one form is compared so, and the rest as components."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from mpfoconv.diagnostics import ConversionError
from mpfoconv.diff.compared_model import ComparedModel
from mpfoconv.diff.components import Components
from mpfoconv.diff.formulas import Formulas
from mpfoconv.diff.markup import Tag, beside_values, compare_tags, tags
from mpfoconv.diff.report import Both, Difference, Report, each, paired
from mpfoconv.diff.types import (
    TYPED,
    TypeComparison,
    described,
    identity_of_item,
    name_of,
    simulation_items,
)
from mpfoconv.diff.units import compare_definitions, report_spare_units
from mpfoconv.diff.unmatched import can_restate, left_over, lowered
from mpfoconv.diff.values import Values, value_text
from mpfoconv.diff.variables import INPUT
from mpfoconv.model import Assertion, Dimension, Document, Entry, Foreign, Include
from mpfoconv.model.document import with_included
from mpfoconv.model.names import IDENTIFIER, identifier
from mpfoconv.system.references import resolved
from mpfoconv.system.values import symbol_of
from mpfoconv.transforms.names import with_allowed_names


def differences(a: Document, b: Document) -> list[Difference]:
    """Each difference in meaning, with its place; none if the documents say the same."""
    if a.items == b.items and a.frame == b.frame:
        return []
    return _Comparison((a, b), whole=True).run()


def computed_differences(a: Document, b: Document) -> list[Difference]:
    """The differences in numbers, units, equations and events alone.

    Strings, the parts of a profile and the like do not count, since nothing is computed from them.
    """
    renamed = each(lambda document: with_allowed_names(document, IDENTIFIER), (a, b))
    found = _Comparison(renamed, whole=False).run()
    return [d for d in found if not (d.what == "variable" and _is_unused_input(d))]


def _is_unused_input(difference: Difference) -> bool:
    """An equation that reads a variable which only one side has is a difference by itself."""
    texts = difference.first, difference.second
    return None in texts and any(text and text.startswith(INPUT) for text in texts)


@contextmanager
def _blaming(document: Document) -> Iterator[None]:
    try:
        yield
    except ConversionError as error:
        raise error.at(file=document.source) from None


def _entries(document: Document) -> list[Entry]:
    with _blaming(document):
        return resolved(document).all(Entry)


class _Comparison:
    def __init__(self, documents: Both[Document], *, whole: bool) -> None:
        self._whole = whole
        self._documents = documents
        self._report = Report(documents)
        self._formulas = Formulas()
        self._frames = each(lambda document: tags(document.frame or ""), documents)
        # The values, types and instances of each document that have no partner in the other.
        self._alone: Both[list[Any]] = [], []

    def run(self) -> list[Difference]:
        report, documents = self._report, self._documents
        if self._whole:
            compare_definitions(report, documents)
        self._values()
        self._types()
        if self._whole:
            self._surroundings()
        models = each(self._model, (0, 1))
        report.enter()
        Components(report, models, self._formulas).compare()
        for side, other in enumerate((1, 0) if self._whole else ()):
            forms = [documents[other], models[other].document]
            report_spare_units(report, side, documents[side], forms)
        return report.differences

    def _values(self) -> None:
        report = self._report
        first, second = each(_entries, self._documents)
        values = Values(report, self._formulas)
        same_units = report.scopes[0].definitions == report.scopes[1].definitions
        # A fragment of MPFO holds one value and no name for it.
        framed = zip(self._documents, self._frames, strict=True)
        nameless = len(first) == len(second) == 1 and any(
            d.frame and not root for d, root in framed
        )
        keys = (lambda e: e.name, lambda e: identifier(e.name), lambda e: nameless or None)
        for a, b in paired(first, second, *keys):
            if a and b:
                report.enter((a, b))
                if symbol_of(a) != symbol_of(b) and not nameless:
                    report.add(a.name, "symbol", each(symbol_of, (a, b)), (a, b))
                if not (same_units and a.value == b.value):
                    values.compare(a.name, a.value, b.value, (a.line, b.line))
            else:
                self._alone[a is None].append(a or b)

    def _types(self) -> None:
        items = each(lambda document: list(with_included(document.items)), self._documents)
        runs = each(simulation_items, self._documents)
        if not all(runs):
            # A model that only one side also runs is the same model.
            added = {id(item) for run in runs for item in run}
            items = each(lambda side: [item for item in side if id(item) not in added], items)
        first, second = each(lambda side: [i for i in side if isinstance(i, TYPED)], items)
        types = TypeComparison(self._report, self._formulas)
        self._report.enter()
        for a, b in paired(first, second, identity_of_item):
            if a and b:
                types.compare(name_of(a), a, b)
            else:
                self._alone[a is None].append(a or b)
        if first and second:
            own = each(lambda side: [i for i in side if type(i) is Foreign], items)
            types.foreign("", own)

    def _surroundings(self) -> None:
        """What a profile holds around its values, and includes that could not be read."""

        def parts(roots: tuple[Tag, ...]) -> tuple[Tag, ...]:
            inside = (root.children if all(self._frames) else beside_values(root) for root in roots)
            return tuple(tag for children in inside for tag in children)

        compare_tags(self._report, "", each(parts, self._frames))
        unread = each(lambda d: [i for i in d.all(Include) if not i.checksum], self._documents)
        for a, b in paired(*unread, _address):
            if (include := a or b) and not (a and b):
                self._report.add_one_sided(
                    a is None, _address(include), "include", "unread", include
                )

    def _model(self, side: int) -> ComparedModel:
        """The document's components, with what the other document may hold in another form."""
        document, report = self._documents[side], self._report
        has_components = not self._whole or bool(self._documents[1 - side].components)
        kinds = {type(item) is Entry for item in self._alone[1 - side]}
        chosen = []
        for item in self._alone[side]:
            is_value = type(item) is Entry
            report.enter((item, item))
            if (has_components or (not is_value) in kinds) and can_restate(item):
                chosen.append(item)
            elif is_value:
                text = value_text(item.value, report.scopes[side])
                report.add_one_sided(side, item.name, "value", text, item)
            # An assertion is a check, which no other format can make.
            elif type(item) is not Assertion or (
                self._whole and self._documents[1 - side].all(Dimension)
            ):
                report.add_one_sided(side, name_of(item), *described(item), item)
        report.enter()
        with _blaming(document):
            for rest in left_over(document, chosen, report.scopes[side]):
                if self._whole or rest.what == "behaviour":
                    report.add_one_sided(side, *rest)
            flat = any(type(item) is not Entry for item in chosen)
            model = ComparedModel(lowered(document, chosen), flat, self._formulas)
        for component in document.components:
            if any(variable.tolerance for variable in component.variables):
                made = model.system.components[component.name].variables.keys()
                declared = (variable.name for variable in component.variables)
                model.limits.update((component.name, name) for name in made - declared)
        return model


def _address(include: Include) -> str:
    return include.file or dict(include.about.attributes).get("url", "include")
