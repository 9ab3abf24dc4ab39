"""This module reads a LEMS file, with what it needs from its includes, as a document.

*Annotations* are XML comments that mpfoconv wrote, from which the original document is restored.
`Foreign` items and `Meta.foreign` keep XML that has no meaning in the model, as text.
"""

from dataclasses import dataclass, field, replace
from pathlib import Path

from mpfoconv import limits
from mpfoconv.annotations.comments import take_annotations
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.lems.elements import ElementReader
from mpfoconv.formats.lems.includes import without_spare_core_units
from mpfoconv.formats.lems.library import (
    CORE_FILES,
    INSTALL_CORE,
    MODEL_TYPES,
    Archived,
    find_archived,
)
from mpfoconv.model import (
    Assertion,
    Document,
    Foreign,
    Include,
    Instance,
    Member,
    Number,
    ScaledUnit,
)
from mpfoconv.model.document import Item
from mpfoconv.model.meta import NO_META
from mpfoconv.model.tree import checksum
from mpfoconv.source import Source, from_bytes
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.system.scope import Scope, missing_include, report_undefined

# The attribute that names the file, in LEMS and in the NeuroML files that it may include.
_INCLUDES = {"Include": "file", "include": "href"}
_SCHEMA_INSTANCE = "http://www.w3.org/2001/XMLSchema-instance"


def read(source: Source, context: Context) -> Document:
    """Read a LEMS file. If it has annotations, return the document that it was written from."""
    root = xml.parse(source.data)
    if (tag := xml.split(root.tag)[1]) != "Lems":
        message = f"the root element is <{tag}>, not <Lems>"
        raise ConversionError("unknown-format", message, xml.line_of(root))
    return read_root(root, source, context)


def read_neuroml(source: Source, context: Context) -> Document:
    """Read a NeuroML file as the LEMS file that has its content, and includes the core types."""
    root = xml.parse(source.data)
    if (tag := xml.split(root.tag)[1]) != "neuroml":
        message = f"the root element is <{tag}>, not <neuroml>"
        raise ConversionError("unknown-format", message, xml.line_of(root))
    name = root.attrib.pop("id", "")
    # The schema that this names is not that of LEMS.
    root.attrib.pop(f"{{{_SCHEMA_INSTANCE}}}schemaLocation", None)
    return replace(read_root(with_core_types(root), source, context), name=name)


def with_core_types(root: Element) -> Element:
    """Add includes of NeuroML's core types to a file's root, in place."""
    for name in reversed(MODEL_TYPES):
        root.insert(0, root.makeelement("Include", file=name))
    return root


def read_root(root: Element, source: Source, context: Context) -> Document:
    """Read the parsed file `source`, with its includes."""
    annotations = take_annotations(root, source.data, context.log)
    reader = ElementReader(root, context.log)
    loader = _Loader(context)
    main = loader.parse(root, reader, source, context.log.file)
    items = loader.items(main, loader.needed_types(main), is_main=True)
    items = without_spare_core_units(items)
    meta = replace(reader.meta(root, leaf=False) or NO_META, foreign=xml.surroundings(root))
    # `markup` names the format that the root's unknown attributes and comments belong to.
    markup = "lems" if meta.attributes or meta.foreign else ""
    document = Document("", items, markup=markup, meta=None if meta == NO_META else meta)
    loader.report_missing_core(document)
    _check_definitions(document, context.log)
    if not annotations:
        return document
    # This import is late, so that reading a file without annotations loads fewer modules.
    from mpfoconv.formats.lems.unflatten import with_annotations

    return with_annotations(document, annotations, context.log)


@dataclass(slots=True)
class _File:
    """A parsed file. Its includes are identified by their position in `children`.

    `includes` has the file that each one brings, or None if that was read before or is `missing`.
    """

    name: str
    reader: ElementReader
    children: list[Element]
    includes: dict[int, "_File | None"] = field(default_factory=dict)
    missing: set[int] = field(default_factory=set)


class _Loader:
    """Parses every included file, but builds only the types that the including one needs."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._seen: set[Path | Archived] = set()
        # The name and line of each include of NeuroML's core types that was not found.
        self._missing_core: dict[str, int] = {}
        self._types: dict[str, Element] = {}
        self._instances: list[Element] = []

    def parse(
        self, root: Element, reader: ElementReader, source: Source, name: str, line: int = 0
    ) -> _File:
        """Index a file and those that it includes. `line` is that of the main file's include."""
        parsed = _File(name, reader, list(xml.children(root, self._context.log)))
        for position, child in enumerate(parsed.children):
            tag = reader.tag(child)
            if tag in _INCLUDES:
                self._parse_include(parsed, position, source, line or xml.line_of(child))
            elif tag == "ComponentType":
                self._types.setdefault(child.get("name", ""), child)
            elif tag:
                self._instances.append(child)
        return parsed

    def _parse_include(self, parsed: _File, position: int, source: Source, main_line: int) -> None:
        """Parse the file that the include at `position` names, unless it has been read already.

        `main_line` is the line of the main file's include that leads to it.
        """
        context, element = self._context, parsed.children[position]
        name = element.get(_INCLUDES[parsed.reader.tag(element)]) or element.get("url", "")
        line = xml.line_of(element)
        parsed.includes[position] = None
        try:
            path = context.find(name, source, line)
        except ConversionError as refusal:
            path, problem = None, refusal.diagnostic.message
        else:
            problem = f"the include '{name}' was not found"
        archived = None if path or not name else find_archived(name, context.options.include_dirs)
        if archived is not None:
            parsed.includes[position] = self._parse_archived(archived, main_line)
        elif path is None:
            parsed.missing.add(position)
            if Path(name).name in CORE_FILES and "://" not in name:
                self._missing_core.setdefault(name, main_line or 1)
            else:
                context.log.add("missing-include", problem, line)
        elif context.is_open(path, source):
            message = f"'{name}' includes this file in turn, and is not read again"
            context.log.add("cyclic-definition", message, line, severity="warning")
        elif path.resolve() not in self._seen:
            self._seen.add(path.resolve())
            with context.including(path, source, line) as included:
                parsed.includes[position] = self._parse_included(included, str(path), main_line)

    def _parse_archived(self, archived: Archived, main_line: int) -> _File | None:
        """Parse a file from a jar or zip, unless it has been read already."""
        if archived in self._seen:
            return None
        self._seen.add(archived)
        if len(self._seen) > limits.INCLUDES:
            raise limits.exceeded("the number of includes", limits.INCLUDES, main_line)
        if archived.archive in map(Path, self._context.options.include_dirs):
            self._context.dependencies.append(archived.archive)
        try:
            # This folder does not exist, so the file's own includes are not looked for beside ours.
            source = from_bytes(archived.read(), Log(), archived.archive / archived.member)
            return self._parse_included(source, archived.name, main_line)
        except ConversionError as error:
            raise error.at(file=archived.name) from None

    def _parse_included(self, source: Source, name: str, main_line: int) -> _File:
        root = xml.parse(source.data)
        if xml.split(root.tag)[1] not in ("Lems", "neuroml"):
            message = "this included file is neither LEMS nor NeuroML"
            raise ConversionError(
                "unknown-format", message, xml.line_of(root), "correct the include"
            )
        return self.parse(
            root, ElementReader(root, self._context.log, main_line), source, name, main_line
        )

    def report_missing_core(self, document: Document) -> None:
        """Say in one message, ahead of all others, what the lack of the core types leaves."""
        if not self._missing_core:
            return
        (name, line), *_ = self._missing_core.items()
        tags = (tag for i in document.all(Instance) for tag in (i.type, i.tag))
        is_empty = document.all(Instance) and not any(tag in self._types for tag in tags)
        # A simulation of an undefined type runs nothing, whatever else the file defines.
        is_empty = is_empty or any(
            i.tag == "Simulation" and i.tag not in self._types for i in document.all(Instance)
        )
        effect = "has no equations" if is_empty else "lacks what they define"
        message = f"NeuroML's core types ('{name}') were not found, so the model {effect}"
        self._context.log.add_first("missing-include", message, line, INSTALL_CORE)

    def needed_types(self, main: _File) -> set[str]:
        """The names of the types that the main file's types, or any instance, depend on."""
        if not main.includes:
            # The main file's types are all kept, so there is no need to search its instances.
            return set()
        own_types = (c for c in main.children if main.reader.tag(c) == "ComponentType")
        waiting = [element.get("name", "") for element in own_types]
        elements = [element for instance in self._instances for element in instance.iter("*")]
        tags = {xml.split(element.tag)[1]: None for element in elements}
        waiting += (*tags, *(element.get("type", "") for element in elements))
        needed: set[str] = set()
        # The list grows as it is read, by the base of each needed type and the children in use.
        for name in waiting:
            if name in self._types and name not in needed:
                needed.add(name)
                element = self._types[name]
                waiting.append(element.get("extends", ""))
                children = element.iter("{*}Child")
                waiting += (c.get("type", "") for c in children if c.get("name") in tags)
                waiting += (c.get("componentType", "") for c in element.iter("{*}MultiInstantiate"))
        return needed

    def items(self, parsed: _File, needed: set[str], *, is_main: bool = False) -> tuple[Item, ...]:
        """Read the items of a parsed file, with errors attributed to that file.

        An included file gives only the types that are `needed`, and no foreign XML or assertions.
        """
        log, reader = self._context.log, parsed.reader
        items: list[Item] = []
        for position, child in enumerate(parsed.children):
            if position in parsed.includes:
                items += self._read_include(parsed, position, needed, is_main=is_main)
            elif is_main or reader.tag(child) != "ComponentType" or child.get("name") in needed:
                outer_file, log.file = log.file, parsed.name
                try:
                    item = reader.item(child)
                except ConversionError as error:
                    raise error.at(file=parsed.name) from None
                finally:
                    log.file = outer_file
                items += [item] if is_main or type(item) not in (Foreign, Assertion) else []
        return tuple(items)

    def _read_include(
        self, parsed: _File, position: int, needed: set[str], *, is_main: bool
    ) -> list[Item]:
        """The item for an include. A nested include that was found gives just its content.

        An empty checksum marks an include whose file is missing.
        """
        element, included = parsed.children[position], parsed.includes[position]
        items = self.items(included, needed) if included else ()
        found = position not in parsed.missing
        if found and not is_main:
            return list(items)
        key = _INCLUDES[parsed.reader.tag(element)]
        include = Include(element.get(key, ""), "lems", items, checksum(items) if found else "")
        include.meta, include.line = parsed.reader.meta(element, key), parsed.reader.line(element)
        return [include]


def _check_definitions(document: Document, log: Log) -> None:
    """Report units whose dimension is undefined, and constants whose unit is undefined."""
    scope, missing = Scope.of(document), missing_include(document)
    for item in document.items:
        if type(item) is ScaledUnit and not scope.has_dimension(item.dimension):
            remedy = suggestion(item.dimension, scope.dimensions)
            report_undefined(f"the dimension '{item.dimension}'", item.line, missing, log, remedy)
        elif type(item) is Member and type(item.value) is Number and item.value.unit:
            symbol = str(item.value.unit.name)
            if symbol not in scope:
                remedy = suggestion(symbol, scope)
                report_undefined(f"the unit '{symbol}'", item.line, missing, log, remedy)
