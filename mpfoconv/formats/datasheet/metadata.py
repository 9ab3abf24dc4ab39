"""Titles, authors, citations and descriptions from RDF, DocBook and a profile's frame."""

from collections.abc import Iterator

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.datasheet.notation import described
from mpfoconv.formats.datasheet.rdf import Graph, local_name, words_of
from mpfoconv.formats.datasheet.view import Column, Table, tables
from mpfoconv.model import Component, Document, Foreign, Node
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

# A model's documentation is quoted until the paragraph that reaches this many characters.
_SUMMARY_LENGTH = 500
_WORKS = ("JournalArticle", "Book", "BookChapter", "BookArticle", "Article", "Thesis")


class Metadata:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._graph = Graph()
        self._article: Element | None = None
        self._notes: list[str] = []
        for text, top in _foreign(document):
            root = _parsed(text)
            if root is None:
                continue
            if local_name(root) == "RDF":
                self._graph.add(root)
            elif top and local_name(root) == "documentation" and self._article is None:
                self._article = root
            elif top and local_name(root) == "notes":
                self._notes.append(words_of(root))
        self._frame = _parsed(document.frame or "")
        names = (_identity(document), document.name)
        self._subjects = [*(f"#{name}" for name in names if name), ""]

    def _about_model(self, *path: str) -> str:
        return next(filter(None, (self._graph.text(s, *path) for s in self._subjects)), "")

    def _documented(self, path: str) -> list[Element]:
        steps = "/".join(f"{{*}}{step}" for step in path.split("/"))
        return [] if self._article is None else self._article.findall(f".//{steps}")

    @property
    def title(self) -> str:
        headings = map(words_of, self._documented("articleinfo/title"))
        return self._document.about.label or self._about_model("title") or next(headings, "")

    @property
    def description(self) -> list[str]:
        own = self._document.about.description or ""
        texts = [*own.split("\n\n"), *self._notes]
        if self._frame is not None:
            texts += map(words_of, self._frame.iterchildren("{*}Description"))
        stated = self._about_model("abstract") or self._about_model("description")
        texts += [stated] if stated else self._summary() or [self._about_model("comment")]
        return list(dict.fromkeys(filter(None, (" ".join(text.split()) for text in texts))))

    def _summary(self) -> list[str]:
        """The documentation's abstract, or else its opening."""
        found = self._documented("abstract/para") or self._documented("sect1/para")
        paragraphs: list[str] = []
        for text in filter(None, map(_paragraph, found or self._documented("para"))):
            # What follows a colon is a figure or the citation.
            if sum(map(len, paragraphs)) >= _SUMMARY_LENGTH or (paragraphs and text.endswith(":")):
                break
            paragraphs.append(text)
        return paragraphs

    @property
    def authors(self) -> list[str]:
        creators = [node for s in self._subjects for node in self._graph.objects(s, "creator")]
        names = list(filter(None, map(self._person, creators))) or [
            " ".join(map(words_of, author.iterchildren("{*}firstname", "{*}surname")))
            for author in self._documented("articleinfo/author")
        ]
        return list(dict.fromkeys(filter(None, names)))

    def _person(self, node: str) -> str:
        graph = self._graph
        for holder in (node, *graph.objects(node, "Person")):
            for name in (*graph.objects(holder, "N"), holder):
                parts = [graph.text(name, part) for part in ("Given", "Other", "Family")]
                if any(parts):
                    return " ".join(filter(None, parts))
        return graph.text(node, "FN") or graph.text(node)

    @property
    def citations(self) -> list[str]:
        graph = self._graph
        found = [
            self._citation(reference, work)
            for kind in _WORKS
            for reference in graph.having(kind)
            for work in graph.objects(reference, kind)
        ]
        found.append(self._about_model("bibliographicCitation"))
        return list(dict.fromkeys(filter(None, found)))

    def _citation(self, reference: str, work: str) -> str:
        def text(*path: str) -> str:
            return self._graph.text(work, *path) or self._graph.text(reference, *path)

        authors = ", ".join(filter(None, map(self._person, self._graph.objects(work, "creator"))))
        year = (text("issued", "W3CDTF") or text("issued"))[:4]
        pages = "–".join(filter(None, (text("first_page"), text("last_page"))))
        journal = f"{text('Journal', 'title') or text('Journal')} {text('volume')}".strip()
        parts = [
            f"{authors} ({year})".strip() if year else authors,
            text("title"),
            ", ".join(filter(None, (journal, pages))),
            text("doi") and f"doi:{text('doi')}",
            text("Pubmed_id") and f"PubMed {text('Pubmed_id')}",
        ]
        return " ".join(part if part[-1] in ".?!" else part + "." for part in parts if part)

    def describe(self, node: Node) -> str:
        """What a component or variable says of itself, or else what the RDF says of it."""
        if own := described(node.meta):
            return own
        subject = f"#{_identity(node)}"
        texts = (self._graph.text(subject, name) for name in ("description", "comment", "title"))
        return next(filter(None, texts), "")

    def structure(self) -> list[Table]:
        """The named parts of a profile around its values: ports, scenarios and the like."""
        rows = []
        for element in () if self._frame is None else self._frame.iterdescendants("{*}*"):
            texts = [element.get("ShortDescription", "")]
            texts += map(words_of, element.iterchildren("{*}Description"))
            text, name = " ".join(filter(None, texts)), element.get("Id", "")
            if text or (name and local_name(element) != "Load"):
                rows.append([local_name(element), name, text])
        return tables("", [*map(Column, ("Element", "Id", "Description"))], rows)


def _paragraph(paragraph: Element) -> str:
    """Its text, with that of a list that it introduces."""
    text, following = words_of(paragraph), paragraph.getnext()
    if following is not None and local_name(following) in ("itemizedlist", "orderedlist"):
        return " ".join([text, *map(words_of, following.iterchildren("{*}listitem"))])
    return text


def _identity(node: Node) -> str:
    return node.about.id or dict(node.about.attributes).get("cmeta:id", "")


def _foreign(document: Document) -> Iterator[tuple[str, bool]]:
    """Each piece of XML that rides along, and whether it belongs to the document as a whole."""
    for item in document.items:
        for node in (item, *(item.items if type(item) is Component else ())):
            if type(node) is Foreign:
                yield node.text, node is item
            elif node.meta:
                yield from ((text, False) for _, text in node.meta.foreign)


def _parsed(text: str) -> Element | None:
    """None for a comment, an instruction or text: none of them has anything to show."""
    if not text.startswith("<") or text.startswith(("<!", "<?")):
        return None
    try:
        return xml.parse(text.encode())
    except ConversionError:
        return None
