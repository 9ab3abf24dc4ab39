"""Reads an MPFO profile, library or bare fragment into a document.

A primitive is an element that holds one value, such as <Quantity>; a fragment is a file whose root
is one. Each outermost primitive becomes an `Entry`, and the XML around them is kept as the frame,
with a placeholder for each. A load is a <Load>, which names the value in its <LoadQuantity>.
Annotations are comments in which mpfoconv has stored what MPFO cannot say.
"""

import re
from dataclasses import replace
from pathlib import Path

from mpfoconv.annotations.comments import take_annotations
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats import by_suffix
from mpfoconv.formats.mpfo import frame, raw_data
from mpfoconv.formats.mpfo.primitives import PrimitiveReader
from mpfoconv.formats.mpfo.raw_data import Origin, RawTable
from mpfoconv.formats.mpfo.rebuild import rebuilt
from mpfoconv.formats.mpfo.vectors import LeadingNumbers
from mpfoconv.formats.mpfo.vocabulary import PRIMITIVES, ROOTS, XINCLUDE, load_around, name_of
from mpfoconv.model import Document, Entry, Function, Include, Meta, Text, Value
from mpfoconv.model.document import Item
from mpfoconv.model.meta import NO_META
from mpfoconv.model.names import Names
from mpfoconv.model.tree import checksum
from mpfoconv.model.values import kind_of
from mpfoconv.source import Source
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.system.references import Resolver
from mpfoconv.system.scope import missing_include

# These elements of XML Encryption and XML Signature each get a warning.
_SEALED = {
    "EncryptedData": ("encrypted-section", "an encrypted section is kept, but cannot be read"),
    "Signature": ("voided-signature", "the document is signed, and rewriting voids the signature"),
}


def read(source: Source, context: Context) -> Document:
    """Read the values, rebuild components from those that encode a model, and apply annotations."""
    leading = LeadingNumbers()
    root = parse(source, leading)
    notes = take_annotations(root, source.data, context.log)
    document, raw_tables = read_values(root, source, context, leading)
    del root  # A large tree is freed before the model is rebuilt.
    resolver = Resolver(document)
    _check_references(document, resolver, context)
    document = rebuilt(document, context.log, resolver=resolver)
    if notes:
        from mpfoconv.annotations.restore import restored

        document = restored(document, notes, context.log)
    # The writer takes these values out before it annotates, so they are added last.
    return raw_data.with_raw_values(document, raw_tables)


def parse(source: Source, leading: LeadingNumbers | None = None) -> Element:
    """Parse the file and return its root, refusing other formats and MPFO's 2022 successor.

    A root of unknown name is accepted only if it is in an MPFO namespace.
    """
    root = xml.parse(source.data, trim_bulk=True, drain=leading)
    # Searching the bytes first spares most files a walk over the whole tree.
    if b"BaseFunctionRef" in source.data or b"mpfo://" in source.data:
        for element in root.iter("{*}*"):
            addressed = any(value.startswith("mpfo://") for value in element.values())
            if addressed or name_of(element) == "BaseFunctionRef":
                message = "this is the 2022 successor of MPFO (BaseFunctionRef, mpfo:// addresses)"
                remedy = "export it as MPFO 0.7, the version with MathML"
                raise ConversionError("unsupported-version", message, xml.line_of(element), remedy)
    if not name_of(root) or not (name_of(root) in (*ROOTS, *PRIMITIVES) or xml.split(root.tag)[0]):
        message = f"<{xml.split(root.tag)[1]}> is not an MPFO document"
        raise ConversionError("unknown-format", message, xml.line_of(root))
    return root


def _parse_included(source: Source, include: Element) -> Element:
    """Parse an included file. Requirements are in another format, so any XML may stand there."""
    holders = map(name_of, include.iterancestors())
    if xml.root_name(source.data) == "REQ-IF" or any("Requirement" in name for name in holders):
        return xml.parse(source.data)
    return parse(source)


def read_values(
    root: Element, source: Source, context: Context, leading: LeadingNumbers | None = None
) -> tuple[Document, list[RawTable]]:
    """Return the file's values and frame with no model rebuilt, and the tables of its raw data.

    This empties the tree of its values.

    A fragment's frame is one placeholder. The frame that the writer makes by default is not stored.
    Comments around the root are kept in the document's `meta`, and `markup` says that they are
    MPFO's.
    """
    around = xml.surroundings(root)
    collector = _Collector(source, context, Names(), set(), leading)
    items = collector.items(root)
    raw_tables = collector.raw_tables(root)
    name, description = "", None
    if name_of(root) in PRIMITIVES:
        (entry,) = (item for item in items if type(item) is Entry)
        text: str | None = f"<?{frame.TARGET} {frame.label(entry.name)}?>"
    else:
        name, description = root.attrib.pop("Id", ""), root.attrib.pop("ShortDescription", None)
        text = None if name and frame.is_default(root) else frame.frame_text(root)
    meta = Meta(description=description, foreign=around)
    markup = "mpfo" if around else ""
    document = Document(name, tuple(items), text, markup, meta=None if meta == NO_META else meta)
    return document, raw_tables


def _writes_mpfo(context: Context) -> bool:
    output, target = context.output, context.options.target_format
    return (target or (output and by_suffix(output))) == "mpfo"


def _check_references(document: Document, resolver: Resolver, context: Context) -> None:
    """Warn of ids that are used twice, and raise an error for an unresolvable reference."""
    for identity in resolver.duplicates:
        message = f"the id '{identity}' is used twice; references reach the first"
        line = getattr(resolver.values.get(identity), "line", 0)
        context.log.add("duplicate-name", message, line)
    missing = missing_include(document)
    try:
        resolver.check()
    except ConversionError as error:
        if missing and error.diagnostic.code == "dangling-reference":
            remedy = f"it may be in '{missing.file}': pass the folder that holds it with -I"
            error.diagnostic = replace(error.diagnostic, remedy=remedy)
        raise


class _Collector:
    """Gathers the values of one file. Each file that it includes gets a collector of its own.

    All of them share `names`, the entry names that are taken, and `seen`, the files already
    included.
    """

    def __init__(
        self,
        source: Source,
        context: Context,
        names: Names,
        seen: set[Path],
        leading: LeadingNumbers | None = None,
    ) -> None:
        self._source = source
        self._context = context
        self._names = names
        self._seen = seen
        self._primitives = PrimitiveReader(
            context.log, self._read_inline, leading or LeadingNumbers()
        )

    def items(self, element: Element, includer: Element | None = None) -> list[Item]:
        """Read the values and includes in an element, and warn of encrypted and signed sections.

        For an included file's root, `includer` is the parent of the XInclude.
        """
        name, tag = name_of(element), element.tag
        if name in PRIMITIVES:
            return [self._take_entry(element, includer)]
        if tag == XINCLUDE:
            return self._read_include(element)
        namespace, local = xml.split(tag)
        if local in _SEALED and "w3.org" in namespace:
            self._context.log.add(*_SEALED[local], xml.line_of(element))
        items = []
        for child in list(element) if name else ():
            items += self.items(child)
        return items

    def raw_tables(self, root: Element) -> list[RawTable]:
        """Read each <CSV>. Where the output keeps the text, how it is read does not matter."""
        if b"RawData" not in self._source.data:
            return []
        log = Log() if _writes_mpfo(self._context) else self._context.log
        tables = []
        for element in raw_data.csv_elements(root):
            origin = self._raw_text(element, log)
            if origin and origin.text.strip():
                tables.append(raw_data.read_table(element, origin, self._names, self._context, log))
            else:
                tables.append(RawTable([], ""))
        return tables

    def _raw_text(self, element: Element, log: Log) -> Origin | None:
        """Return the text of a <CSV>, or None if it includes a file that cannot be read."""
        own = Origin(element.text or "", self._context.log.file, xml.line_of(element))
        pieces = [own]
        for child in element:
            if child.tag == XINCLUDE:
                if (included := self._included_text(child, log)) is None:
                    return None
                pieces.append(included)
            pieces.append(own._replace(text=child.tail or ""))
        filled = [piece for piece in pieces if piece.text.strip()]
        return filled[0] if len(filled) == 1 else own._replace(text="".join(p.text for p in pieces))

    def _included_text(self, include: Element, log: Log) -> Origin | None:
        """Read a text include, in the encoding that it states if it does."""
        path = self._find_include(include) if include.get("parse") == "text" else None
        if path is None:
            return None
        options = self._context.options
        options = replace(options, encoding=include.get("encoding") or options.encoding)
        # The text only matters for the values, so a fault in it does not stop the conversion.
        reading = replace(self._context, options=options, log=log)
        try:
            with reading.including(path, self._source, xml.line_of(include)) as source:
                return Origin(source.data.decode(errors="replace"), str(path), 1)
        except ConversionError as error:
            log.extend([replace(error.diagnostic, severity="warning")])
            return None

    def _take_entry(self, element: Element, includer: Element | None) -> Entry:
        """Read a primitive into an entry, and leave a placeholder where it stood.

        The entry is named by the first that exists of its load's id, its own id, its function
        symbol, and its kind, as in "quantity_vector". An included root has no parent, so `includer`
        stands in.
        """
        value = self._primitives.read(element)
        parent = element.getparent()
        holder = includer if parent is None else parent
        load = load_around(holder)
        function = value.template if isinstance(value, Function) else value
        name = self._names.claim(
            (load.get("Id") if load is not None else None)
            or value.about.id
            or getattr(function, "symbol", None)
            or re.sub("(?<=[a-z])(?=[A-Z])", "_", kind_of(value)).lower()
        )
        entry = Entry(name, value, line=xml.line_of(element))
        if holder is not None and load is not None:

            def take(node: Element, key: str) -> str | None:
                """Read an attribute, and remove it from this file's frame so it is stored once."""
                text = node.get(key)
                if text is not None and parent is not None:
                    del node.attrib[key]
                return text

            symbol = take(holder, "Symbol") or ""
            description, tex = take(load, "ShortDescription"), take(holder, "TeX")
            entry.symbol = None if symbol == name else symbol
            if description is not None or tex is not None:
                entry.meta = Meta(description=description, tex=tex)
        if parent is not None:
            marker = frame.placeholder(name)
            marker.tail = element.tail
            element.clear()
            parent.replace(element, marker)
        return entry

    def _find_include(self, element: Element) -> Path | None:
        """Return the file that an XInclude names, or None if it is missing.

        A text include may be any kind of file, so it must lie within the including file's folder.
        """
        href, line = xml.required(element, "href"), xml.line_of(element)
        path = self._context.find(href, self._source, line)
        if path is not None and element.get("parse") == "text":
            folder = (self._source.path.parent if self._source.path else Path()).resolve()
            if not path.resolve().is_relative_to(folder):
                message = f"the text include '{href}' lies outside the input's folder"
                raise ConversionError("refused-include", message, line, "move it beside the input")
        return path

    def _read_include(self, element: Element) -> list[Item]:
        """Read an XInclude outside a primitive into an `Include` that holds the file's values.

        A text include stays only in the frame. A file's values are read only the
        first time, but a file that is still open is entered again, so that `including` reports the
        cycle. What else the file holds, such as ports or requirements, is kept in the `meta`.
        """
        href, line = xml.required(element, "href"), xml.line_of(element)
        path = self._find_include(element)
        if path is None:
            self._context.log.add("missing-include", f"the include '{href}' was not found", line)
            return [Include(href, "mpfo", line=line)]
        if element.get("parse") == "text":
            return []
        items: list[Item] = []
        meta = None
        if path.resolve() not in self._seen or self._context.is_open(path, self._source):
            self._seen.add(path.resolve())
            with self._context.including(path, self._source, line) as source:
                root = _parse_included(source, element)
                collector = _Collector(source, self._context, self._names, self._seen)
                found = collector.items(root, element.getparent())
                elements = list(raw_data.csv_elements(root))
                for csv, table in zip(elements, collector.raw_tables(root), strict=True):
                    raw_data.mark(csv, table)
                    found += table.entries
                items = [replace(item, line=line) for item in found]
                if name_of(root) not in PRIMITIVES:
                    meta = Meta(foreign=((0, frame.outline_text(root)),))
        return [Include(href, "mpfo", tuple(items), checksum(items), meta=meta, line=line)]

    def _read_inline(self, element: Element) -> Value:
        """Return the text or value that an XInclude inside a primitive stands for."""
        href, line = xml.required(element, "href"), xml.line_of(element)
        path = self._find_include(element)
        if path is None:
            raise ConversionError("missing-include", f"the include '{href}' was not found", line)
        with self._context.including(path, self._source, line) as source:
            if element.get("parse") == "text":
                return Text(xml.check_text(source.data.decode(errors="replace")))
            collector = _Collector(source, self._context, self._names, self._seen)
            return collector._primitives.read(parse(source))
