"""Warns where an output is written to a folder from which its includes lead elsewhere."""

import filecmp
import os
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from mpfoconv import files
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Document
from mpfoconv.source import Source


def report_broken_includes(
    document: Document, context: Context, siblings: Collection[Path]
) -> None:
    """Warn of each include that can be found from the input, but not from the output.

    The paths are not rewritten, since the output would then depend on where it was made.
    """
    if context.output is None:
        return
    planned = set(map(files.canonical_name, siblings))
    source = Source(b"", Path(document.source))
    for reference in dict.fromkeys(context.output_includes):
        original = None
        with suppress(ConversionError):
            original = context.find(reference, source, 0)
        reached = context.output.parent / reference.replace("\\", "/")
        # The output's folder may not exist yet, and then no path leads through it.
        reached = Path(os.path.realpath(reached))
        if original is None or files.canonical_name(reached) in planned:
            continue
        if not files.is_file(reached):
            message = f"the include '{reference}' leads nowhere from the output's folder"
        elif not filecmp.cmp(original, reached, shallow=False):
            message = f"from the output's folder, the include '{reference}' leads to another file"
        else:
            continue
        remedy = f"copy '{original}' to '{os.path.normpath(context.output.parent / reference)}'"
        context.log.add("broken-include", message, remedy=remedy)
