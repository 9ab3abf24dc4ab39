"""Checks the physics and consistency of a document, whatever format it came from.

Only the document's own items are checked. Included files just supply definitions.
"""

from collections.abc import Callable, Container
from dataclasses import replace
from typing import TypeVar

from mpfoconv.checks.components import check_components
from mpfoconv.checks.equations import logging_errors
from mpfoconv.checks.types import check_types
from mpfoconv.checks.values import check_values
from mpfoconv.context import Context
from mpfoconv.diagnostics import Diagnostic, Log
from mpfoconv.diagnostics.rules import ABOUT_OUTPUT, BREACHES
from mpfoconv.model import Document
from mpfoconv.source import Source

__all__ = ["check_document", "logging_errors", "read_strictly"]

T = TypeVar("T")


def check_document(document: Document, log: Log, *, has_catalogue: bool = True) -> None:
    """Run every check. Without `has_catalogue`, types may use only units that are defined."""
    check_components(document, log)
    check_values(document, log)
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
    """
    lenient = replace(context, log=Log(context.log.file))
    try:
        return read(source, lenient)
    finally:
        context.log.extend(
            _with_strict_severity(found, rule)
            for found in lenient.log.diagnostics
            if found.code not in ABOUT_OUTPUT
            and (found.code not in covered or found.file != context.log.file)
        )


def _with_strict_severity(found: Diagnostic, rule: str) -> Diagnostic:
    if found.code in BREACHES:
        return replace(found, severity="error", rule=rule)
    # A check writes nothing, so it loses nothing.
    return replace(found, severity="warning") if found.severity == "loss" else found
