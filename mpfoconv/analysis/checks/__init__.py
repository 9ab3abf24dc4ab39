"""The checks over the model, which hold whatever format a document came from.

They look at a document's own items. Those of included files only supply definitions.
"""

from collections.abc import Callable, Container
from dataclasses import replace
from typing import TypeVar

from mpfoconv.analysis.checks.components import check_components
from mpfoconv.analysis.checks.types import check_types
from mpfoconv.analysis.checks.values import check_values
from mpfoconv.context import Context
from mpfoconv.diagnostics import Log
from mpfoconv.diagnostics.rules import ABOUT_OUTPUT, BREACHES
from mpfoconv.model import Document
from mpfoconv.source import Source

T = TypeVar("T")


def check_document(document: Document, log: Log) -> None:
    check_components(document, log)
    check_values(document, log)
    check_types(document, log)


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
            replace(found, severity="error", rule=rule) if found.code in BREACHES else found
            for found in lenient.log.diagnostics
            if found.code not in ABOUT_OUTPUT
            and (found.code not in covered or found.file != context.log.file)
        )
