"""This module validates LEMS: first each element, then the dimensions, units and equations."""

from contextlib import suppress
from copy import deepcopy
from dataclasses import replace

from lxml import etree

from mpfoconv.checks import check_document, logging_errors, read_strictly
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats import Reader
from mpfoconv.formats.lems.elements import ElementReader
from mpfoconv.formats.lems.library import MODEL_TYPES, find_archived
from mpfoconv.formats.lems.reader import read, read_neuroml, read_root, with_core_types
from mpfoconv.model import Document, Include, Number
from mpfoconv.model.document import Item
from mpfoconv.source import Source
from mpfoconv.syntax import xml
from mpfoconv.syntax.lems_text import DIMENSION_ATTRIBUTES
from mpfoconv.syntax.xml import Element

_INTEGER_ATTRIBUTES = {"Dimension": tuple(DIMENSION_ATTRIBUTES), "Unit": ("power",)}


def check(source: Source, context: Context) -> None:
    """Log every problem in a LEMS file.

    If reading stops at an error in this file, the elements that can be read are still checked. An
    error in an included file, an exceeded limit or a wrong root element ends the check.
    """
    log = context.log
    root = xml.parse(source.data)
    _check_integers(root, log)
    reader: Reader = read
    if xml.split(root.tag)[1] == "neuroml":
        reader = read_neuroml
    elif _is_neuroml_fragment(root, context):
        reader = _read_fragment
    try:
        document = read_strictly(reader, source, context, covered=("undefined-name",), rule="LEMS")
    except ConversionError as error:
        cause = error.at(file=log.file).diagnostic
        if cause.file != log.file or cause.code in ("limit", "unknown-format"):
            raise
        document = _read_valid_elements(root, reader, source, context)
    check_document(document, log, has_catalogue=False)


def _is_neuroml_fragment(root: Element, context: Context) -> bool:
    """Whether the file has types but no definitions of its own to build them on.

    It is then meant to be included after NeuroML's core types, provided that those can be found.
    """
    tags = {xml.split(child.tag)[1] for child in root.iterchildren("*")}
    if "ComponentType" not in tags or tags & {"Include", "Dimension", "Unit", "Target"}:
        return False
    name = MODEL_TYPES[0]
    return bool(
        context.find(name, Source(b""), 0) or find_archived(name, context.options.include_dirs)
    )


def _read_fragment(source: Source, context: Context) -> Document:
    return read_root(with_core_types(xml.parse(source.data)), source, context)


def _check_integers(root: Element, log: Log) -> None:
    """Report each dimension's exponent and each unit's `power` that is not a whole number."""
    for tag, attributes in _INTEGER_ATTRIBUTES.items():
        for element in root.iterchildren(f"{{*}}{tag}"):
            for attribute in attributes:
                # The reader reports what is no number at all.
                with suppress(ConversionError):
                    number = Number.parse(element.get(attribute, "0"))
                    if number.exact.denominator != 1:
                        message = f"'{attribute}' is {number} where an integer is needed"
                        remedy = "write a whole number; a unit's 'scale' can hold any factor"
                        line = xml.line_of(element)
                        log.add("bad-number", message, line, remedy, rule=f"LEMS {tag}")


def _read_valid_elements(
    root: Element, read_file: Reader, source: Source, context: Context
) -> Document:
    """Report every element that cannot be read, and return a document of the others."""
    reader = ElementReader(root, Log())
    items: list[Item] = []
    # The includes are read through a copy of the file. What they bring depends on the types in
    # use, so the copy keeps those, but it needs none of the file's units and constants.
    reduced_root = etree.Element(root.tag)
    for child in root.iterchildren("*"):
        tag = reader.tag(child)
        with logging_errors(context.log, xml.line_of(child), f"LEMS {tag}"):
            items.append(reader.item(child))
            if tag not in ("Unit", "Constant"):
                reduced_root.append(deepcopy(child))
    reduced = read_file(
        Source(etree.tostring(reduced_root), source.path), replace(context, log=Log())
    )
    return Document(items=(*(item for item in reduced.items if type(item) is Include), *items))
