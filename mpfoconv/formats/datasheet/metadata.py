"""Extracts titles, authors, citations and descriptions from RDF, DocBook, notes and profiles.

Foreign XML is markup that a reader kept as text because the model has no place for it. An MPFO
profile is an XML file that embeds values; what surrounds them is kept as `Document.frame`.
"""

from collections.abc import Collection, Iterable, Iterator

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.datasheet.notation import description_of
from mpfoconv.formats.datasheet.notes import Notes, as_sentences, publication_id
from mpfoconv.formats.datasheet.rdf import Graph, collapsed_text, local_name
from mpfoconv.formats.datasheet.view import Table, text_tables
from mpfoconv.model import Component, Document, Foreign, Node
from mpfoconv.model.reactions import ReactionNetwork
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

# A model's documentation and notes are quoted until the paragraph that reaches this length.
_SUMMARY_LENGTH, _NOTES_LENGTH = 500, 1000
_TITLE_LENGTH = 100
_PUBLICATION_KINDS = ("JournalArticle", "Book", "BookChapter", "BookArticle", "Article", "Thesis")


class Metadata:
    """What a document's foreign XML says about it."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._graph = Graph()
        self._article: Element | None = None
        self._notes: list[Notes] = []
        self._networks = document.all(ReactionNetwork)
        for text, is_top_level in _foreign_xml(document):
            root = _parse_element(text)
            if root is None:
                continue
            if local_name(root) == "RDF":
                self._graph.add(root)
            elif local_name(root) == "annotation":
                for rdf in root.iterchildren("{*}RDF"):
                    self._graph.add(rdf)
            elif is_top_level and local_name(root) == "documentation" and self._article is None:
                self._article = root
            elif is_top_level and local_name(root) == "notes":
                self._notes.append(Notes(root))
        self._frame = _parse_element(document.frame or "")
        names = (_metadata_id(document), *map(_metadata_id, self._networks), document.name)
        # RDF refers to the model by its id, by its name, or by "", which means this file.
        self._subjects = [*(f"#{name}" for name in names if name), ""]

    def _about_model(self, *path: str) -> str:
        """The first RDF text about the model that the properties in `path` lead to."""
        return _first(self._graph.text(subject, *path) for subject in self._subjects)

    def _in_documentation(self, path: str) -> list[Element]:
        """The elements of the DocBook documentation that match a path of local names."""
        steps = "/".join(f"{{*}}{step}" for step in path.split("/"))
        return [] if self._article is None else self._article.findall(f".//{steps}")

    @property
    def title(self) -> str:
        headings = map(collapsed_text, self._in_documentation("articleinfo/title"))
        named = _first(network.about.description or "" for network in self._networks)
        stated = self._document.about.label or self._profile_title or named
        stated = stated or self._about_model("title")
        return stated or next(headings, "")

    @property
    def _profile_title(self) -> str:
        """A profile's short description, which the reader has made that of the document."""
        short = "" if self._frame is None else self._document.about.description or ""
        return short if len(short) <= _TITLE_LENGTH and not self._document.about.label else ""

    @property
    def description(self) -> list[str]:
        """The paragraphs that describe the model, without repeats.

        The document's own description and notes come first. Then follows the first that exists of
        the RDF abstract, the RDF description, the documentation's opening and the RDF comment.
        """
        own = self._document.about.description or ""
        if self._profile_title:
            own = self._document.name and f"Profile {self._document.name}"
        texts = [
            *own.split("\n\n"),
            *(t for notes in self._notes for t in _opening(notes.paragraphs, _NOTES_LENGTH)),
        ]
        if self._frame is not None:
            texts += map(collapsed_text, self._frame.iterchildren("{*}Description"))
        stated = self._about_model("abstract") or self._about_model("description")
        texts += [stated] if stated else self._summary() or [self._about_model("comment")]
        return _distinct(" ".join(text.split()) for text in texts)

    def _summary(self) -> list[str]:
        """The documentation's abstract, or else its opening."""
        found = self._in_documentation("abstract/para") or self._in_documentation("sect1/para")
        texts = map(_paragraph_text, found or self._in_documentation("para"))
        return _opening(texts, _SUMMARY_LENGTH)

    @property
    def authors(self) -> list[str]:
        """The creators that the RDF names, or else the authors of the documentation."""
        creators = [node for s in self._subjects for node in self._graph.objects(s, "creator")]
        return _distinct(map(self._person_name, creators)) or _distinct(
            " ".join(map(collapsed_text, author.iterchildren("{*}firstname", "{*}surname")))
            for author in self._in_documentation("articleinfo/author")
        )

    def _person_name(self, node: str) -> str:
        """A person's name, from any of the vCard layouts that published models use.

        In vCard, "N" holds the parts of a name and "FN" is the full name as one text.
        """
        graph = self._graph
        for holder in (node, *graph.objects(node, "Person")):
            for name in (*graph.objects(holder, "N"), holder):
                parts = [graph.text(name, part) for part in ("Given", "Other", "Family")]
                if any(parts):
                    return " ".join(filter(None, parts))
        return graph.text(node, "FN") or graph.text(node)

    @property
    def citations(self) -> list[str]:
        """One text for each publication that the RDF or the notes cite."""
        graph = self._graph
        found = [
            self._citation(reference, work)
            for kind in _PUBLICATION_KINDS
            for reference in graph.subjects_with(kind)
            for work in graph.objects(reference, kind)
        ]
        # Notes give the paper in words, and the RDF gives its number in a registry.
        sources = (node for s in self._subjects for node in graph.objects(s, "isDescribedBy"))
        in_words = _first(notes.citation for notes in self._notes)
        numbers = (each for each in _distinct(map(publication_id, sources)) if each not in in_words)
        found.append(as_sentences(in_words, ", ".join(numbers)))
        return _distinct([*found, self._about_model("bibliographicCitation")])

    def _citation(self, reference: str, work: str) -> str:
        """Format a citation as "Authors (year). Title. Journal volume, pages.", with its ids.

        `work` is the publication's RDF node, and `reference` the node that cites it. A detail may
        be on either.
        """

        def text(*path: str) -> str:
            return self._graph.text(work, *path) or self._graph.text(reference, *path)

        creators = self._graph.objects(work, "creator")
        authors = ", ".join(filter(None, map(self._person_name, creators)))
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
        return as_sentences(*parts)

    def describe(self, node: Node) -> str:
        """The description of a component or variable: its own, or else that in the RDF."""
        if node.meta is None:
            return ""
        subject = f"#{_metadata_id(node)}"
        texts = (self._graph.text(subject, name) for name in ("description", "comment", "title"))
        return description_of(node.meta) or _first(texts)

    def structure(self, told: Collection[str] | None = None) -> list[Table]:
        """Tabulate the elements that surround an MPFO profile's values, such as ports.

        An element is listed if it has a description or an id. A <Load> needs a description, since
        it only wraps a value. Given the ids that are `told` elsewhere, the table has only the other
        elements, and of those only the ones with a description.
        """
        rows = []
        for element in () if self._frame is None else self._frame.iterdescendants("{*}*"):
            texts = [element.get("ShortDescription", "")]
            texts += map(collapsed_text, element.iterchildren("{*}Description"))
            text, name = " ".join(filter(None, texts)), element.get("Id", "")
            if told is not None and (name in told or not text):
                continue
            if text or (name and local_name(element) != "Load"):
                rows.append([local_name(element), name, text])
        return text_tables(("Element", "Id", "Description"), rows)


def _opening(texts: Iterable[str], length: int) -> list[str]:
    """The first paragraphs, up to the one that reaches `length` characters in all."""
    paragraphs: list[str] = []
    for text in filter(None, texts):
        # A paragraph that ends in a colon introduces a figure or citation, which is not shown.
        if sum(map(len, paragraphs)) >= length or (paragraphs and text.endswith(":")):
            break
        paragraphs.append(text)
    return paragraphs


def _first(texts: Iterable[str]) -> str:
    return next(filter(None, texts), "")


def _distinct(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, texts)))


def _paragraph_text(paragraph: Element) -> str:
    """A paragraph's text, followed by that of any list that it introduces."""
    text, following = collapsed_text(paragraph), paragraph.getnext()
    if following is not None and local_name(following) in ("itemizedlist", "orderedlist"):
        return " ".join([text, *map(collapsed_text, following.iterchildren("{*}listitem"))])
    return text


def _metadata_id(node: Node) -> str:
    return node.about.id or dict(node.about.attributes).get("cmeta:id", "")


def _foreign_xml(document: Document) -> Iterator[tuple[str, bool]]:
    """Yield each piece of foreign XML, and whether it belongs to the document as a whole."""
    for item in document.items:
        for node in (item, *(item.items if type(item) is Component else ())):
            if type(node) is Foreign:
                yield node.text, node is item
            elif node.meta:
                yield from ((text, type(node) is ReactionNetwork) for _, text in node.meta.foreign)


def _parse_element(text: str) -> Element | None:
    """Parse an element. Comments, instructions, plain text and broken XML give None."""
    if not text.startswith("<") or text.startswith(("<!", "<?")):
        return None
    try:
        return xml.parse(text.encode())
    except ConversionError:
        return None
