"""Metadata describes a node of a document without changing its meaning."""

from dataclasses import field
from typing import TypedDict

from mpfoconv.model.record import record


@record
class Meta:
    """This holds a node's id, its documentation and the source format's own extras.

    `attributes` are further XML attributes. `foreign` is XML text (comments, RDF), each piece with
    the number of the node's children that come before it. `parts` holds the metadata of inner
    elements that have no node of their own, by their name and number: "LowerBound",
    "NumberMatrixRow 2".

    A part that is an empty `Meta` is a flag, which records how the source was laid out.
    """

    id: str | None = None
    label: str | None = None
    description: str | None = None
    tex: str | None = None
    attributes: tuple[tuple[str, str], ...] = ()
    foreign: tuple[tuple[int, str], ...] = ()
    parts: tuple[tuple[str, "Meta"], ...] = ()

    @property
    def is_only_id(self) -> bool:
        """Return whether there is an id and nothing else."""
        if self.attributes or self.foreign or self.parts:
            return False
        return self.label is self.description is self.tex is None and self.id is not None


NO_META = Meta()


@record
class Node:
    """A node is a piece of a document, with its line in the source.

    Nodes are shared freely, so derive a changed one with `dataclasses.replace`.
    """

    meta: Meta | None = field(default=None, kw_only=True)
    line: int = field(default=0, compare=False, repr=False, kw_only=True)
    # Before writing, nodes are numbered here, so that a changed copy can be traced to its original.
    address: int = field(default=0, compare=False, repr=False, kw_only=True)

    @property
    def about(self) -> Meta:
        """Return the metadata, which is empty rather than None if there is none."""
        return self.meta or NO_META


class Extras(TypedDict):
    """These are the keyword arguments that the class of every node takes."""

    meta: Meta | None
    line: int


@record
class Foreign(Node):
    """This holds XML that the model does not interpret, and the format that it came from."""

    text: str
    format: str = ""

    @property
    def is_comment(self) -> bool:
        return self.text.startswith("<!--")

    @property
    def is_reset(self) -> bool:
        """Return whether this is CellML 2.0's `reset`, an event that only that format has.

        It is recognised by the name and the namespace in its start tag.
        """
        start = self.text.partition(">")[0]
        return "cellml/2.0#" in start and start.split()[0].endswith(("<reset", ":reset"))
