"""Reports edits to included items, which are lost because only the include itself is written."""

from mpfoconv.diagnostics import Log
from mpfoconv.model import Document, Include
from mpfoconv.model.tree import checksum


def report_edited_includes(document: Document, target: str, log: Log) -> None:
    """Log each include of the `target` format whose items have changed since they were read.

    An include with an empty checksum was never read, so it has nothing to lose.
    """
    for include in document.items:
        if type(include) is not Include or include.format != target:
            continue
        if include.checksum not in ("", checksum(include.items)):
            message = f"an item from '{include.file}' was edited, but only the include is written"
            log.add("included-edit", message, include.line)
