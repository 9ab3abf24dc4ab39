"""What a file written without annotations leaves out."""

import re
from collections.abc import Iterator
from typing import Any

from mpfoconv.annotations.comparison import ItemChange, changed_fields, item_changes
from mpfoconv.annotations.places import Index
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
    Foreign,
    Group,
    Include,
    Instance,
    Interval,
    Meta,
    Name,
    Number,
    Reaction,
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
from mpfoconv.model.tree import descendants
from mpfoconv.syntax.infix_out import format_expression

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
    for difference in item_changes(Index(original), Index(base)):
        item = difference.original
        name = getattr(item, "name", None) if difference.path else None
        for what, line in dict.fromkeys(_omitted(difference)):
            where = f", in '{name}'" if name else ""
            log.add("omitted", f"the output leaves out {what}{where}", line or item.line or 1)


def _omitted(difference: ItemChange) -> Iterator[tuple[str, int]]:
    if type(difference.original) is UnitDefinition and difference.base is not None:
        yield from _contents(difference.original, set())
        return
    if not difference.is_change:
        yield from _contents(difference.original, set(_LOST))
        return
    for steps, mine, theirs in changed_fields(difference.original, difference.base):
        if steps == "frame":
            # A bare fragment's frame is its placeholder alone.
            if mine and not re.fullmatch(r"<\?[^<]*", mine):
                yield "the mission profile around the values", 0
        elif steps == "value" and type(theirs) is Number and type(mine) in (Name, Apply):
            yield f"that the start {theirs} is computed as '{format_expression(mine)}'", 0
        elif type(mine) is Meta:
            yield from _metadata(mine, theirs or Meta())
        else:
            yield from _contents(mine, set(_LOST) - {type(node) for node in descendants(theirs)})


def _contents(node: Any, kinds: set[type]) -> Iterator[tuple[str, int]]:
    for part in descendants(node):
        if type(part) in kinds:
            yield _LOST[type(part)], getattr(part, "line", 0)
        elif type(part) is Foreign:
            yield _markup(part.text), part.line
        elif type(part) is Meta:
            yield from _metadata(part, Meta())


def _metadata(meta: Meta, kept: Meta) -> Iterator[tuple[str, int]]:
    for field, what in (("id", "id"), ("label", "label"), ("description", "description"),
                        ("tex", "TeX symbol")):  # fmt: skip
        text = getattr(meta, field)
        if text is not None and text != getattr(kept, field):
            yield f"the {what} '{' '.join(text.split())[:40]}'", 0
    for name, value in meta.attributes:
        if (name, value) not in kept.attributes:
            yield f'the attribute {name}="{value[:40]}"', 0
    yield from ((_markup(text), 0) for _, text in meta.foreign if (_, text) not in kept.foreign)
    for key, part in meta.parts:
        yield from _metadata(part, dict(kept.parts).get(key, Meta()))


def _markup(text: str) -> str:
    if text.startswith("<!--"):
        return f"the comment '{' '.join(text[4:-3].split())[:40]}'"
    tag = re.match(r"<([^\s/>]+)", text)
    return f"<{tag[1]}>" if tag else "some markup"
