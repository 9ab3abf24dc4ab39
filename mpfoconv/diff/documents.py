"""Compares two documents: items that both have directly, and the rest lowered to components.

To *lower* a value or an instance is to rewrite it as components with variables and equations. A
document's `frame` is the XML of the mission profile around its values. `Both` is a pair with one
thing from each document. A `side` is 0 for the first and 1 for the second, so `[a is None]` selects
the side that has an unpaired item.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError
from mpfoconv.diff.compared_model import INPUT, ComparedModel
from mpfoconv.diff.components import ComponentComparison
from mpfoconv.diff.formulas import Formulas
from mpfoconv.diff.markup import Tag, beside_values, compare_tags, parse_tags
from mpfoconv.diff.networks import (
    compare_networks,
    default_unit_names,
    lowered_alike,
    mark_flattened,
)
from mpfoconv.diff.report import Both, Difference, Report, each, either, paired
from mpfoconv.diff.types import (
    TypeComparison,
    TypeItem,
    item_identity,
    item_name,
    kind_and_summary,
    simulation_items,
    type_items,
)
from mpfoconv.diff.units import compare_unit_definitions, report_spare_units
from mpfoconv.diff.unmatched import can_lower, lower_chosen, unrepresentable
from mpfoconv.diff.values import ValueComparison, value_text
from mpfoconv.model import Assertion, Dimension, Document, Entry, Include
from mpfoconv.model.document import with_included
from mpfoconv.model.names import IDENTIFIER, identifier
from mpfoconv.system.profile_links import RAW_TEXT, RAW_VALUE, label, parse_tree, raw_values
from mpfoconv.system.references import without_references
from mpfoconv.system.values import symbol_of
from mpfoconv.transforms.names import with_allowed_names


def differences(a: Document, b: Document) -> list[Difference]:
    """Each difference in meaning between two documents."""
    if a.items == b.items and a.frame == b.frame:
        return []
    return _Comparison((_comparable(a, b), _comparable(b, a)), whole=True).run()


def _comparable(document: Document, other: Document) -> Document:
    """Take out the values of raw data if the other document has raw data only as text.

    That is how earlier releases stored a profile, so then the texts are compared.
    """
    text = other.frame or ""
    is_text_only = (
        "RawData" in text and f"<?{RAW_VALUE} " not in text and f"<?{RAW_TEXT} " not in text
    )
    root = parse_tree(document.frame) if is_text_only else None
    if root is None:
        return document
    raw = raw_values(root)
    items = (i for i in document.items if not (type(i) is Entry and label(i.name) in raw))
    frame = re.sub(rf"<\?(?:{RAW_VALUE}|{RAW_TEXT}) .*?\?>", "", document.frame or "")
    return replace(document, items=tuple(items), frame=frame)


def computed_differences(a: Document, b: Document) -> list[Difference]:
    """The differences in numbers, units, equations and events alone.

    Strings, the parts of a profile and the like do not count, since nothing is computed from them.
    """
    renamed = each(lambda document: with_allowed_names(document, IDENTIFIER), (a, b))
    found = _Comparison(renamed, whole=False).run()
    return [d for d in found if not (d.what == "variable" and _is_unused_input(d))]


def _is_unused_input(difference: Difference) -> bool:
    """Whether it is an input of one side only. If it is read, the equation differs as well."""
    texts = difference.first, difference.second
    return None in texts and any(text and text.startswith(INPUT) for text in texts)


@contextmanager
def _errors_in(document: Document) -> Iterator[None]:
    """Attribute any error that is raised inside to this document's file."""
    try:
        yield
    except ConversionError as error:
        raise error.at(file=document.source) from None


def _entries(document: Document) -> list[Entry]:
    """Return the document's named values, with their references resolved."""
    with _errors_in(document):
        return without_references(document).all(Entry)


class _Comparison:
    """One run of a comparison. Unless it is `whole`, only what is computed counts."""

    def __init__(self, documents: Both[Document], *, whole: bool) -> None:
        self._whole = whole
        self._originals = documents
        self._documents = lowered_alike(documents)
        self._report = Report(documents)
        self._formulas = Formulas()
        self._frames = each(lambda d: parse_tags(d.frame or "", compare_values=True), documents)
        # The values, types and instances of each document that have no partner in the other.
        self._unpaired: Both[list[Entry | TypeItem]] = [], []

    def run(self) -> list[Difference]:
        """Compare values and types first, then components together with what found no partner.

        Unused units come last, as they are looked for in the other side's lowered document too.
        """
        report, documents = self._report, self._documents
        if self._whole:
            compare_unit_definitions(report, documents, default_unit_names(self._originals))
        self._compare_values()
        self._compare_types()
        if self._whole:
            self._compare_surroundings()
        models = each(self._build_model, (0, 1))
        mark_flattened(self._originals, models)
        report.enter()
        ComponentComparison(report, models, self._formulas).compare()
        if self._whole:
            compare_networks(report, self._originals, models, self._formulas)
        for side, other in enumerate((1, 0) if self._whole else ()):
            forms = [documents[other], models[other].system.document]
            report_spare_units(report, side, self._originals[side], forms)
        return report.differences

    def _compare_values(self) -> None:
        """Pair the values and compare each pair, keeping the rest in `_unpaired`.

        Values pair by name, or else by the identifier that a writer would make of the name.
        """
        report = self._report
        first, second = each(_entries, self._documents)
        values = ValueComparison(report, self._formulas)
        same_units = report.scopes[0].definitions == report.scopes[1].definitions
        # A fragment of MPFO holds one value and no name for it, so any name matches.
        framed = zip(self._documents, self._frames, strict=True)
        has_fragment = any(document.frame and not roots for document, roots in framed)
        nameless = has_fragment and len(first) == len(second) == 1
        keys = (lambda e: e.name, lambda e: identifier(e.name), lambda e: nameless or None)
        for a, b in paired(first, second, *keys):
            if a and b:
                report.enter((a, b))
                if symbol_of(a) != symbol_of(b) and not nameless:
                    report.add(a.name, "symbol", each(symbol_of, (a, b)), (a, b))
                # Values may be vast, so those that are written alike are not taken apart.
                if not (same_units and a.value == b.value):
                    values.compare(a.name, a.value, b.value, (a.line, b.line))
            else:
                self._unpaired[a is None].append(either(a, b))

    def _compare_types(self) -> None:
        """Compare the LEMS items that pair up, keeping the rest in `_unpaired`."""
        items = each(lambda document: list(with_included(document.items)), self._documents)
        simulations = each(simulation_items, self._documents)
        if not all(simulations):
            # Adding a simulation to a model does not change the model.
            skipped = {id(item) for simulation in simulations for item in simulation}
            items = each(lambda side: [item for item in side if id(item) not in skipped], items)
        first, second = each(type_items, items)
        types = TypeComparison(self._report, self._formulas)
        self._report.enter()
        for a, b in paired(first, second, item_identity):
            if a and b:
                types.compare(item_name(a), a, b)
            else:
                self._unpaired[a is None].append(either(a, b))
        if first and second:
            types.compare_foreign("", items)

    def _compare_surroundings(self) -> None:
        """Compare what a profile holds around its values, and the includes that were not read."""

        def parts(roots: tuple[Tag, ...]) -> list[Tag]:
            """List a frame's elements, with the values' wrappers only if both have frames."""
            inside = (root.children if all(self._frames) else beside_values(root) for root in roots)
            return [tag for children in inside for tag in children]

        compare_tags(self._report, "", each(parts, self._frames))
        outlined = each(lambda d: [i for i in d.all(Include) if i.about.foreign], self._documents)
        for a, b in paired(*outlined, _file_of):
            if a and b:
                outlines = each(
                    lambda i: parse_tags(i.about.foreign[0][1], compare_values=True), (a, b)
                )
                compare_tags(self._report, a.file, each(parts, outlines), (a.line, b.line))
        unread = each(lambda d: [i for i in d.all(Include) if not i.checksum], self._documents)
        for a, b in paired(*unread, _file_of):
            if not (a and b):
                alone = either(a, b)
                self._report.add_one_sided(a is None, _file_of(alone), "include", "unread", alone)

    def _build_model(self, side: int) -> ComparedModel:
        """Lower one side to components, with the unpaired items that the other may hold as such.

        Any other unpaired item is reported as missing from the other side, and so is whatever
        lowering loses. The variables that lowering adds for tolerances are recorded as `limits`.
        """
        document, other, report = self._documents[side], self._documents[1 - side], self._report
        lower_all = not self._whole or other.components
        # An unpaired value may be a type or an instance in the other document, or the reverse.
        other_kinds = {isinstance(item, Entry) for item in self._unpaired[1 - side]}
        chosen = []
        for item in self._unpaired[side]:
            report.enter((item, item))
            if (lower_all or other_kinds - {isinstance(item, Entry)}) and can_lower(item):
                chosen.append(item)
            elif isinstance(item, Entry):
                text = value_text(item.value, report.scopes[side])
                report.add_one_sided(side, item.name, "value", text, item)
            # Only a format that names dimensions can hold an assertion about them.
            elif type(item) is not Assertion or (self._whole and other.all(Dimension)):
                report.add_one_sided(side, item_name(item), *kind_and_summary(item), item)
        report.enter()
        with _errors_in(document):
            for lost in unrepresentable(document, chosen, report.scopes[side]):
                if self._whole or lost.what == "behaviour":
                    report.add_one_sided(side, *lost)
            flat = any(type(item) is not Entry for item in chosen)
            model = ComparedModel(lower_chosen(document, chosen), self._formulas, flat=flat)
        for component in document.components:
            if any(variable.tolerance for variable in component.variables):
                lowered_names = model.system.components[component.name].variables.keys()
                declared = (variable.name for variable in component.variables)
                model.limits.update((component.name, name) for name in lowered_names - declared)
        return model


def _file_of(include: Include) -> str:
    return include.file or dict(include.about.attributes).get("url", "include")
