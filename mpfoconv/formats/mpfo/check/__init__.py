"""Checks an MPFO file: the structure of its primitives, their MathML, and then the values.

A primitive is an element that holds one value, such as <Quantity>. Reading turns each outermost
primitive into an item of a `Document`.
"""

from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from functools import partial

from lxml import etree

from mpfoconv.annotations.comments import take_annotations
from mpfoconv.checks import read_strictly
from mpfoconv.checks.bins import check_bins
from mpfoconv.checks.completeness import check_completeness
from mpfoconv.checks.profile import check_profile
from mpfoconv.checks.values import check_values
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats.mpfo.check.markup import check_markup
from mpfoconv.formats.mpfo.raw_data import with_raw_values
from mpfoconv.formats.mpfo.reader import parse, read_values
from mpfoconv.formats.mpfo.rebuild import rebuilt
from mpfoconv.formats.mpfo.vocabulary import PRIMITIVES, XINCLUDE, name_of
from mpfoconv.model import Document
from mpfoconv.model.document import Item
from mpfoconv.source import Source
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.system.system import System

_RULE = "MPFO 0.7"
# The reader's warnings of stray text and indices are left out, since the checks report those.
_COVERED = ("dropped", "unexpected-content")


def check(source: Source, context: Context) -> None:
    """Log every fault of the file, going on past primitives that cannot be read.

    An exceeded resource limit is the exception, and ends the check.
    """
    root = parse(source)
    take_annotations(root, source.data, context.log)
    check_markup(root, context.log)
    unread: set[str] = set()
    try:
        document = _read_strictly(root, source, context)
    except ConversionError as error:
        if error.diagnostic.code == "limit":
            raise
        # Each primitive is tried alone, in a new tree since reading has taken this one apart.
        parts = _outermost(parse(source))
        items = [item for part in parts for item in _readable_items(part, source, context, unread)]
        document = Document(items=tuple(items))
    check_values(document, context.log, unread)
    check_bins(document, context.log)
    if name_of(root) not in PRIMITIVES:
        # Reading has taken the tree apart, so the references are looked for in a new one.
        check_profile(document, context.log, parse(source))
    # The checks above report what would keep the model from being rebuilt.
    with suppress(ConversionError):
        check_completeness(System(rebuilt(document, Log())), context.log)


def _read_strictly(root: Element, source: Source, context: Context) -> Document:
    """Read the values under `root`, logging each breach of MPFO as an error."""
    return with_raw_values(
        *read_strictly(partial(read_values, root), source, context, _COVERED, _RULE)
    )


def _outermost(element: Element) -> Iterator[Element]:
    """Yield the primitives and includes that are not inside another primitive."""
    if name_of(element) in PRIMITIVES or element.tag == XINCLUDE:
        yield element
    elif name_of(element):
        for child in element:
            yield from _outermost(child)


def _readable_items(
    element: Element, source: Source, context: Context, unread: set[str]
) -> list[Item]:
    """Read one primitive or include on its own, and return its items.

    A faulty one is reported, its id is added to `unread`, and the primitives inside it are tried.
    """
    holder = etree.Element("ExternalDefinition")
    holder.append(deepcopy(element))
    try:
        return list(_read_strictly(holder, source, context).items)
    except ConversionError as error:
        if error.diagnostic.code == "limit":
            raise
        fault = error.at(xml.line_of(element), context.log.file).diagnostic
    context.log.extend([replace(fault, rule=_RULE)])
    unread.add(element.get("Id", ""))
    nested = [part for child in element for part in _outermost(child)]
    return [item for part in nested for item in _readable_items(part, source, context, unread)]
