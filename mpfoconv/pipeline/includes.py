"""Warns where an output is written to a folder from which its includes lead elsewhere."""

import filecmp
import os
import re
from collections.abc import Collection
from pathlib import Path

from mpfoconv import files
from mpfoconv.context import Context
from mpfoconv.model import Document, Include


def report_broken_includes(
    document: Document, context: Context, siblings: Collection[Path]
) -> None:
    """Warn of the relative includes that do not lead to their files from the output's folder.

    The paths are not rewritten, since the output would then depend on where it was made.
    """
    if context.output is None:
        return
    planned = set(map(files.canonical_name, siblings))
    # An include that was not found has had its own warning.
    missing = {include.file for include in document.all(Include) if not include.checksum}
    folders = list(map(Path, context.options.include_dirs))
    broken = []
    for reference in dict.fromkeys(context.output_includes):
        if reference in missing or re.match(r"[A-Za-z][\w+.-]*:|[/\\]|$", reference):
            continue
        relative = reference.replace("\\", "/")
        original = Path(document.source).parent / relative
        # The output's folder may not exist yet, and then ".." would not lead out of it.
        reached = Path(os.path.realpath(context.output.parent / relative))
        if files.canonical_name(reached) in planned:
            continue
        if files.is_file(original):
            is_sound = files.is_file(reached) and filecmp.cmp(original, reached, shallow=False)
        else:
            elsewhere = (folder / name for folder in folders for name in (relative, original.name))
            is_sound = any(map(files.is_file, (reached, *elsewhere)))
        broken += [] if is_sound else [f"'{reference}'"]
    if broken:
        what = "includes {} break" if broken[1:] else "include {} breaks"
        message = f"the {what.format(', '.join(broken))} in the output's folder"
        remedy = "copy what is included along, or write the output beside the input"
        context.log.add("broken-include", message, remedy=remedy)
