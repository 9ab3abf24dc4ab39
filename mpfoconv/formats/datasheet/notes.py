"""Reads a model's description and its paper from notes in XHTML, as BioModels lays them out.

Newer notes mark their parts with classes such as "bibo:title". Older ones only have paragraphs.
"""

import re
from collections.abc import Iterator

from mpfoconv.formats.datasheet.rdf import collapsed_text, local_name
from mpfoconv.syntax.xml import Element

_BLOCKS = frozenset({"p", "div", "h1", "h2", "h3", "h4", "li", "pre", "table", "ul", "ol", "body"})
# These classes hold the title, the citation, and the words of the repository about itself.
_CITATION_PARTS = ("bibo:authorList", "bibo:title", "bibo:Journal")
_NOT_DESCRIPTION = ("dc:title", *_CITATION_PARTS, "dc:publisher", "dc:license")
_BOILERPLATE = re.compile(
    r"To the extent possible under law|In summary, you are entitled|To cite BioModels"
    r"|This model originates from BioModels|This model is hosted on|Abstract:?$"
)
# This sentence introduces the paper, in the same paragraph or in the next.
_INTRODUCES_PAPER = re.compile(
    r"(?i)^(?:this|the)\b.{0,80}?\b(?:article|paper|publication)s? ?:\s*(?P<paper>.*?)"
    r"\s*(?:Abstract ?:\s*(?P<rest>.*))?$"
)
_LONGEST_CITATION = 600
# The registries that name publications, by a part of their address.
_REGISTRIES = {"pubmed": "PubMed ", "doi": "doi:", "arxiv": "arXiv:"}


class Notes:
    """The `paragraphs` of some notes, and apart from them the `citation` of the model's paper."""

    def __init__(self, notes: Element) -> None:
        marked = [
            next((collapsed_text(e) for e in notes.iter("{*}*") if e.get("class") == name), "")
            for name in _CITATION_PARTS
        ]
        self.citation = as_sentences(*marked)
        self.paragraphs: list[str] = []
        texts = (text for text in _paragraphs(notes) if text and not _BOILERPLATE.match(text))
        for text in texts:
            if not (match := _INTRODUCES_PAPER.match(text)):
                self.paragraphs.append(text)
            elif not any(marked):
                paper = match["paper"] or next(texts, "")
                if self.citation or len(paper) > _LONGEST_CITATION:
                    self.paragraphs.append(text if match["paper"] else f"{text} {paper}")
                else:
                    self.citation = as_sentences(paper)
                    self.paragraphs += filter(None, [match["rest"]])


def as_sentences(*parts: str) -> str:
    """Join the parts that are not empty, each with a full stop."""
    return " ".join(part if part[-1] in ".?!" else part + "." for part in parts if part)


def _paragraphs(element: Element) -> Iterator[str]:
    """Yield the text of each innermost block, and the loose text between blocks."""
    if element.get("class") in _NOT_DESCRIPTION or local_name(element) in ("table", "head"):
        return
    loose = [element.text or ""]
    for child in element:
        name = local_name(child) if isinstance(child.tag, str) else ""
        if name in _BLOCKS or name in ("html", "head"):
            yield " ".join("".join(loose).split())
            yield from _paragraphs(child)
            loose = []
        elif name:
            # Published notes break their lines inside sentences, so a break is only a space.
            loose.append(" ".join(map(str, child.itertext())) if len(child) else child.text or " ")
        loose.append(child.tail or "")
    yield " ".join("".join(loose).split())


def publication_id(address: str) -> str:
    """Shorten an address such as "http://identifiers.org/pubmed/123" to "PubMed 123".

    One that is in no known registry gives "", since models also list other things as sources.
    """
    match = re.search(rf"\b({'|'.join(_REGISTRIES)})(?:\.org(?:/abs|/pdf)?)?[/:](.+)", address)
    return _REGISTRIES[match[1]] + match[2].replace("%2F", "/") if match else ""
