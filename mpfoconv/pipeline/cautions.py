"""Gives a conversion the few warnings of `check` that mean a formula computes a wrong number."""

from mpfoconv.diagnostics import Log
from mpfoconv.model import Document, Entry, Function, Template, Transformed

# A formula adds or compares different scales, or multiplies a temperature in °C.
_CODES = ("scale-mismatch", "celsius-arithmetic")


def warn_of_wrong_numbers(document: Document, log: Log) -> None:
    """Check the document's own functions, and the temperatures in its components' equations."""
    entries = (item for item in document.items if type(item) is Entry)
    functions = [e for e in entries if isinstance(e.value, Template | Function | Transformed)]
    if not functions and not _may_have_celsius(document):
        return
    # Most documents have neither, and are spared the import of the checks.
    from mpfoconv.checks.values import check_formulas

    found = Log(log.file)
    check_formulas(document, functions, found)
    log.extend(each for each in found.diagnostics if each.code in _CODES)


def _may_have_celsius(document: Document) -> bool:
    """Whether a variable may have a unit with an offset. Only a model needs the import."""
    if not document.components:
        return False
    from mpfoconv.system.references import may_have_offsets

    return may_have_offsets(document)
