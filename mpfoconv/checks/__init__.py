"""Checks the physics and consistency of a document, whatever format it came from.

Only the document's own items are checked. Included files just supply definitions.
"""

from collections.abc import Callable, Container
from dataclasses import replace
from typing import TypeVar

from mpfoconv.checks.bins import check_bins
from mpfoconv.checks.components import check_components
from mpfoconv.checks.equations import logging_errors
from mpfoconv.checks.profile import check_profile
from mpfoconv.checks.types import check_types
from mpfoconv.checks.values import check_values
from mpfoconv.context import Context
from mpfoconv.diagnostics import Diagnostic, Log
from mpfoconv.diagnostics.rules import ABOUT_OUTPUT, BREACHES
from mpfoconv.model import Document, ReactionNetwork
from mpfoconv.source import Source

__all__ = ["check_document", "logging_errors", "read_strictly"]

T = TypeVar("T")


def check_document(document: Document, log: Log, *, has_catalogue: bool = True) -> None:
    """Run every check. Without `has_catalogue`, types may use only units that are defined."""
    check_components(document, log)
    if document.all(ReactionNetwork):
        # Other documents are spared this import.
        from mpfoconv.checks.networks import check_networks

        check_networks(document, log)
    check_values(document, log)
    check_bins(document, log)
    check_profile(document, log)
    check_types(document, log, has_catalogue=has_catalogue)


def read_strictly(
    read: Callable[[Source, Context], T],
    source: Source,
    context: Context,
    covered: Container[str] = (),
    rule: str = "",
) -> T:
    """Read as conversion does, but with each breach of the format as an error under `rule`.

    Messages whose code is `covered` by the caller's own checks are left out.

    So are those about an output, since none is written. Messages from an included file are kept
    even if covered, as the caller checks only this file.
    """
    lenient = replace(context, log=Log(context.log.file))
    try:
        return read(source, lenient)
    finally:
        context.log.extend(
            _with_strict_severity(diagnostic, rule)
            for diagnostic in lenient.log.diagnostics
            if diagnostic.code not in ABOUT_OUTPUT
            and (diagnostic.code not in covered or diagnostic.file != context.log.file)
        )


def _with_strict_severity(diagnostic: Diagnostic, rule: str) -> Diagnostic:
    """Make a breach of the format an error under `rule`, and a loss a warning."""
    if diagnostic.code in BREACHES:
        return replace(diagnostic, severity="error", rule=rule)
    # A check writes nothing, so it loses nothing.
    return replace(diagnostic, severity="warning") if diagnostic.severity == "loss" else diagnostic
