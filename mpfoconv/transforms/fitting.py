"""Fits a document to what a format can hold, by applying the transforms in a fixed order.

A `Target` lists a format's abilities. The first step lowers the document: its values, types and
instances become components, whose meaning is a `System`. Each later step removes one thing that the
target lacks. A start is a variable's initial value.
"""

from typing import NamedTuple

from mpfoconv.diagnostics import Log
from mpfoconv.model import Document
from mpfoconv.system.lowering import lower
from mpfoconv.system.system import System
from mpfoconv.transforms.names import with_allowed_names
from mpfoconv.transforms.offsets import without_offsets
from mpfoconv.transforms.reactions import without_reactions
from mpfoconv.transforms.solving import report_mixed_connections, with_solved_equations
from mpfoconv.transforms.starts import with_allowed_starts, without_unused_values
from mpfoconv.transforms.target import Target


class Fitted(NamedTuple):
    """The `system` that a format can hold, and the `lowered` document that it was made from."""

    system: System
    lowered: Document


def fit_to_target(document: Document, target: Target, log: Log) -> Fitted:
    """Rewrite a document for `target`. Whatever cannot be made to fit is reported and left out.

    Operators are the exception. A writer passes each equation to `operators.fit_operators` as it
    writes it, so that it can say what becomes of a variable whose equation has no form.
    """
    system = lower(document, log, keep_values=target.holds_values, keep_types=target.holds_types)
    lowered = system.document
    if system.events:
        # Few models have events, so the others are spared the time that this import takes.
        from mpfoconv.transforms.events import with_allowed_events

        system = with_allowed_events(system, target, log)
    if target.names:
        system = system.with_document(with_allowed_names(system.document, target.names))
    if not target.holds_reactions:
        system = without_reactions(system)
    system = with_allowed_starts(system, target.starts, log)
    system = without_offsets(system, target, log)
    if not target.holds_unused_values:
        system = without_unused_values(system, target.name, log)
    if target.needs_solved_equations:
        system = with_solved_equations(system)
    if not target.holds_mixed_connections:
        report_mixed_connections(system, log)
    return Fitted(system, lowered)
