"""A LEMS file, with what it needs of its includes, as a document."""

from dataclasses import dataclass, field
from pathlib import Path

from mpfoconv.annotations.comments import take_notes
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.formats.lems.elements import ElementReader
from mpfoconv.model import Assertion, Document, Foreign, Include, Member, Meta, Number, ScaledUnit
from mpfoconv.model.document import Item
from mpfoconv.model.meta import NO_META
from mpfoconv.model.tree import checksum
from mpfoconv.source import Source
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.system.scope import Scope

# The attribute that names the file, in LEMS and in the NeuroML files that it may include.
_INCLUDES = {"Include": "file", "include": "href"}


def read(source: Source, context: Context) -> Document:
    root = xml.parse(source.data)
    if xml.split(root.tag)[1] != "Lems":
        message = f"the root element is <{xml.split(root.tag)[1]}>, not <Lems>"
        raise ConversionError("unknown-format", message, xml.line_of(root))
    notes = take_notes(root, source.data, context.log)
    reader = ElementReader(root, context.log)
    loader = _Loader(context)
    whole = loader.file(root, reader, source, context.log.file)
    items = loader.items(whole, loader.needed_types(whole), own=True)
    own = reader.rest(root, leaf=False)["meta"] or NO_META
    meta = Meta(
        description=own.description, attributes=own.attributes, foreign=xml.surroundings(root)
    )
    markup = "lems" if meta.attributes or meta.foreign else ""
    document = Document("", items, markup=markup, meta=None if meta == NO_META else meta)
    _check_definitions(document, context)
    if not notes:
        return document
    from mpfoconv.formats.lems.unflatten import with_annotations

    return with_annotations(document, notes, context.log)


@dataclass(slots=True)
class _File:
    """A parsed file. `includes` has, for each of its include elements, the file if it is new."""

    name: str
    reader: ElementReader
    children: list[Element]
    includes: dict[int, "_File | None"] = field(default_factory=dict)
    missing: set[int] = field(default_factory=set)


class _Loader:
    """Parses every included file, but builds only the types that the including one needs."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._seen: set[Path] = set()
        self._types: dict[str, Element] = {}
        self._instances: list[Element] = []

    def file(
        self, root: Element, reader: ElementReader, source: Source, name: str, line: int = 0
    ) -> _File:
        parsed = _File(name, reader, list(xml.children(root, self._context.log)))
        for position, child in enumerate(parsed.children):
            tag = reader.tag(child)
            if tag in _INCLUDES:
                self._include(parsed, position, source, line or xml.line_of(child))
            elif tag == "ComponentType":
                self._types.setdefault(child.get("name", ""), child)
            elif tag:
                self._instances.append(child)
        return parsed

    def _include(self, parsed: _File, position: int, source: Source, outer_line: int) -> None:
        context, element = self._context, parsed.children[position]
        line, name = xml.line_of(element), element.get(_INCLUDES[parsed.reader.tag(element)])
        parsed.includes[position] = None
        try:
            path = context.find(name or element.get("url", ""), source, line)
        except ConversionError as refusal:
            path, problem = None, refusal.diagnostic.message
        else:
            problem = f"the include '{name}' was not found"
        if path is None:
            parsed.missing.add(position)
            context.log.add("missing-include", problem, line)
        elif context.is_open(path, source):
            message = f"'{name}' includes this file in turn, and is not read again"
            context.log.add("cyclic-definition", message, line, severity="warning")
        elif path.resolve() not in self._seen:
            self._seen.add(path.resolve())
            with context.including(path, source, line) as included:
                root = xml.parse(included.data)
                if xml.split(root.tag)[1] not in ("Lems", "neuroml"):
                    message = "this included file is neither LEMS nor NeuroML"
                    raise ConversionError(
                        "unknown-format", message, xml.line_of(root), "correct the include"
                    )
                reader = ElementReader(root, context.log, outer_line)
                parsed.includes[position] = self.file(root, reader, included, str(path), outer_line)

    def needed_types(self, whole: _File) -> set[str]:
        """The names of the types that own types and all instances lead to."""
        if not whole.includes:
            return set()
        waiting = [
            c.get("name", "") for c in whole.children if whole.reader.tag(c) == "ComponentType"
        ]
        for instance in self._instances:
            for element in instance.iter("*"):
                waiting += xml.split(element.tag)[1], element.get("type", "")
        needed: set[str] = set()
        for name in waiting:
            if name in self._types and name not in needed:
                needed.add(name)
                element = self._types[name]
                waiting.append(element.get("extends", ""))
                waiting += [
                    child.get("type", "") for child in element.iter("{*}Child", "{*}Children")
                ]
        return needed

    def items(self, parsed: _File, needed: set[str], own: bool = False) -> tuple[Item, ...]:
        log, reader = self._context.log, parsed.reader
        items: list[Item] = []
        for position, child in enumerate(parsed.children):
            if position in parsed.includes:
                items += self._include_item(parsed, position, needed, own)
            elif own or reader.tag(child) != "ComponentType" or child.get("name") in needed:
                outer, log.file = log.file, parsed.name
                try:
                    item = reader.item(child)
                except ConversionError as error:
                    raise error.at(file=parsed.name) from None
                finally:
                    log.file = outer
                items += [item] if own or type(item) not in (Foreign, Assertion) else []
        return tuple(items)

    def _include_item(
        self, parsed: _File, position: int, needed: set[str], own: bool
    ) -> list[Item]:
        element, included = parsed.children[position], parsed.includes[position]
        items = self.items(included, needed) if included else ()
        found = position not in parsed.missing
        if found and not own:
            return list(items)
        key = _INCLUDES[parsed.reader.tag(element)]
        total = checksum(items) if found else ""
        return [
            Include(element.get(key, ""), "lems", items, total, **parsed.reader.rest(element, key))
        ]


def _check_definitions(document: Document, context: Context) -> None:
    """A unit needs its dimension, and a constant its unit, whatever they are converted to."""
    scope = Scope.of(document)
    for item in document.items:
        if type(item) is ScaledUnit and not scope.has_dimension(item.dimension):
            what, remedy = (
                f"the dimension '{item.dimension}'",
                suggestion(item.dimension, scope.dimensions),
            )
        elif type(item) is Member and type(item.value) is Number and item.value.unit:
            symbol = str(item.value.unit.name)
            if symbol in scope:
                continue
            what, remedy = f"the unit '{symbol}'", suggestion(symbol, scope)
        else:
            continue
        if missing := next((i for i in document.all(Include) if not i.checksum), None):
            message = f"{what} is undefined, and the include '{missing.file}' was not found"
            raise ConversionError("missing-include", message, item.line)
        context.log.add("undefined-name", f"{what} is undefined", item.line, remedy)
