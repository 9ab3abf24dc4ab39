"""Reports what a file that is written without annotations leaves out.

The *base* is the document that a reader makes of the written file without its annotations. Each
loss is a phrase with its line, which is 0 if unknown. *Markup* and `Foreign` are XML that the model
keeps as text, such as comments and RDF.
"""

import re
from collections.abc import Iterator

from mpfoconv.annotations.comparison import ItemPair, changed_fields, item_pairs
from mpfoconv.annotations.paths import ItemIndex
from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    Apply,
    Array,
    Assertion,
    Complex,
    ComponentType,
    Dimension,
    Document,
    Equation,
    Event,
    Foreign,
    Group,
    Include,
    Instance,
    Interval,
    Meta,
    Name,
    Number,
    Reaction,
    ReactionNetwork,
    Ref,
    Share,
    Sparse,
    Table,
    Template,
    Text,
    Tolerance,
    Transformed,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.meta import NO_META
from mpfoconv.model.tree import descendants
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.system.system import System
from mpfoconv.transforms.solving import with_unknowns_on_the_left

# What is lost when an object of each class has no counterpart in the output.
_LOST = {
    Text: "a string",
    Complex: "a complex number",
    Tolerance: "the form of a tolerance",
    Interval: "the form of an interval, with which ends are open",
    Array: "the shape of an array",
    Sparse: "the shape of a sparse array",
    Table: "the form of a table",
    Transformed: "the form of a transformation",
    Template: "which variables are a function's arguments and parameters",
    Ref: "a reference",
    Share: "the sharing of a subexpression",
    Group: "a group of components",
    Reaction: "the roles of a reaction",
    Dimension: "the name of a dimension",
    Assertion: "an assertion",
    Include: "the inclusion of a file",
    ComponentType: "the form of a type",
    Instance: "the form of an instance",
    Variable: "the declaration of a variable",
    Equation: "an equation",
    UnitDefinition: "the definition of a unit",
}


def report_omissions(original: Document, base: Document, log: Log) -> None:
    """Log each thing that `original` has and `base` lacks, once for each item.

    An equation that has only been solved for its unknown is not missing.
    """
    if original.all(ReactionNetwork):
        from mpfoconv.annotations.network_omissions import report_network_omissions

        original = report_network_omissions(original, log)
    original = with_unknowns_on_the_left(System(original)).document
    for pair in item_pairs(ItemIndex(original), ItemIndex(base)):
        item = pair.original
        # An event that the output lacks has been reported by what that does to the model.
        if item is None or type(item) is Event or (type(item) is Foreign and item.is_reset):
            continue
        name = getattr(item, "name", None) if pair.path else None
        for phrase, line in dict.fromkeys(_losses(pair)):
            where = f", in '{name}'" if name else ""
            log.add("omitted", f"the output leaves out {phrase}{where}", line or item.line or 1)


def _losses(pair: ItemPair) -> Iterator[tuple[str, int]]:
    """A phrase for each thing that the base lacks, with its line if that is known.

    A unit that the base defines in another way loses only its markup and metadata.
    """
    if type(pair.original) is UnitDefinition and pair.base is not None:
        yield from _lost_nodes(pair.original, set())
    elif pair.is_edit:
        yield from _lost_fields(pair)
    else:
        yield from _lost_nodes(pair.original, set(_LOST))


def _lost_fields(pair: ItemPair) -> Iterator[tuple[str, int]]:
    """Yield the losses of an item that the base has too, but with other fields.

    The "frame" is the XML of a mission profile, with a `<?...?>` placeholder for each value.
    """
    for steps, mine, theirs in changed_fields(pair.original, pair.base):
        if steps == "frame":
            # The frame of a bare value holds only a placeholder, so nothing is lost with it.
            if mine and not re.fullmatch(r"<\?[^<]*", str(mine)):
                yield "the mission profile around the values", 0
        elif steps == "value" and type(theirs) is Number and isinstance(mine, Name | Apply):
            yield f"that the start {theirs} is computed as '{format_expression(mine)}'", 0
        elif type(mine) is Meta:
            yield from _lost_metadata(mine, theirs if type(theirs) is Meta else NO_META)
        else:
            yield from _lost_nodes(mine, set(_LOST) - {type(node) for node in descendants(theirs)})


def _lost_nodes(node: object, kinds: set[type]) -> Iterator[tuple[str, int]]:
    """The markup and metadata in `node`, and its objects of the classes `kinds`."""
    # An included file stays where it is, so its content is not listed.
    for part in descendants(node, (Include,)):
        if type(part) in kinds:
            yield _LOST[type(part)], getattr(part, "line", 0)
        elif type(part) is Foreign:
            yield _markup_name(part.text), part.line
        elif type(part) is Meta:
            yield from _lost_metadata(part, NO_META)


def _lost_metadata(meta: Meta, kept: Meta) -> Iterator[tuple[str, int]]:
    """Yield a loss for each piece of `meta` that `kept` lacks, also in its inner elements."""
    for field in ("id", "label", "description", "tex"):
        text = getattr(meta, field)
        if text is not None and text != getattr(kept, field):
            yield f"the {'TeX symbol' if field == 'tex' else field} {_quoted(text)}", 0
    for name, value in meta.attributes:
        if (name, value) not in kept.attributes:
            yield f'the attribute {name}="{value[:40]}"', 0
    yield from (
        (_markup_name(text), 0) for at, text in meta.foreign if (at, text) not in kept.foreign
    )
    for key, part in meta.parts:
        yield from _lost_metadata(part, dict(kept.parts).get(key, NO_META))


def _quoted(text: str) -> str:
    """Quote the start of a text, on one line."""
    return f"'{' '.join(text.split())[:40]}'"


def _markup_name(text: str) -> str:
    """Name a piece of XML for a message: "<rdf:RDF>", or "the comment 'to do'"."""
    if text.startswith("<!--"):
        return f"the comment {_quoted(text[4:-3])}"
    tag = re.match(r"<([^\s/>]+)", text)
    return f"<{tag[1]}>" if tag else "some markup"
