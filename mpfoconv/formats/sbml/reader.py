"""Reads an SBML file of any level as a document.

Annotations are the elements in which mpfoconv records what SBML cannot express.
"""

import re
from dataclasses import replace

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats.sbml.model_reader import ModelReader
from mpfoconv.formats.sbml.schema import FILE, LEVELS, NAMESPACES, PREFIXES, Level
from mpfoconv.model import Document, Meta
from mpfoconv.model.meta import NO_META
from mpfoconv.source import Source
from mpfoconv.syntax import markup, xml
from mpfoconv.syntax.xml import Element
from mpfoconv.system.network_references import check_references

_PACKAGE = re.compile(r"http://www\.sbml\.org/sbml/level3/version\d/(\w+)/")
# This package is not marked as required, yet its models have no meaning without it.
_FLUX_BALANCE = "fbc"


def read(source: Source, context: Context) -> Document:
    """Read a file, and restore what its annotations hold."""
    root = xml.parse(source.data)
    if b"mpfoconv:" not in source.data:
        return read_tree(root, context.log)
    # Most files have no annotations, and are spared these imports.
    from mpfoconv.annotations.elements import take_annotation_elements
    from mpfoconv.formats.sbml.unflatten import restored_from_hints

    annotations = take_annotation_elements(root, context.log)
    return restored_from_hints(read_tree(root, context.log), annotations, context.log)


def read_tree(root: Element, log: Log) -> Document:
    """Read the document that a tree holds, without regard to annotations."""
    level = level_of_root(root, log)
    reader = ModelReader(level, xml.split(root.tag)[0], log)
    opened = reader.elements.open(root, "sbml")
    if "model" not in opened.children:
        raise ConversionError("bad-structure", "<sbml> holds no <model>", opened.line, "add one")
    network = reader.network(opened.children["model"])
    network.packages = _packages(root)
    network.meta = markup.with_parts(network.meta, _root_parts(root, opened.about))
    check_references(network, log)
    return Document(network.name, (*reader.definitions, network))


def level_of_root(root: Element, log: Log) -> Level:
    """Return the level that the attributes state, or else the one that the namespace implies."""
    namespace, tag = xml.split(root.tag)
    line, stated = xml.line_of(root), [root.get(key, "").strip() for key in ("level", "version")]
    if tag != "sbml":
        message, remedy = f"the root element is <{tag}>, not <sbml>", "leave out -f sbml"
        raise ConversionError("unknown-format", message, line, remedy)
    level = LEVELS.get(".".join(stated))
    implied = [each for each, uri in NAMESPACES.items() if uri == namespace]
    if level is None and (all(stated) or not implied):
        message = "SBML level '{}' version '{}' is unknown".format(*(text[:9] for text in stated))
        raise ConversionError("unsupported-version", message, line, "use level 1, 2 or 3")
    level = level or implied[-1]
    if level not in implied or not all(stated):
        message = "the namespace, level and version disagree, and level {} version {} is read"
        log.add("garbled-namespace", message.format(*level), line)
    return level


def _packages(root: Element) -> tuple[str, ...]:
    """Return the names of the packages that change what the model means."""
    names = []
    for attribute, text in root.items():
        namespace, local = xml.split(attribute)
        name = found[1] if (found := _PACKAGE.match(namespace)) else namespace
        if local == "required" and (text.strip() in ("true", "1") or name == _FLUX_BALANCE):
            names.append(name)
    return tuple(names)


def _root_parts(root: Element, meta: Meta) -> markup.Parts:
    """Return the markup on and around the root element, as parts of the network's."""
    others = tuple(pair for pair in meta.attributes if pair[0] not in ("level", "version"))
    own = xml.split(root.tag)[0]
    prefixes = tuple((prefix, uri) for prefix, uri in root.nsmap.items() if prefix and uri != own)
    parts = {
        "sbml": replace(meta, attributes=others),
        PREFIXES: Meta(attributes=prefixes),
        FILE: Meta(foreign=xml.surroundings(root)),
    }
    return [(key, part) for key, part in parts.items() if part != NO_META]
