"""Bounds on what one input may cost. `docs/limits.md` states them for users."""

from mpfoconv.diagnostics import ConversionError

INPUT_BYTES = 256 * 2**20
NESTING = 256
ENTITIES = 2_500
EXPANDED_NODES = 1_000_000
EXPONENT = 99_999
DIGITS = 1_000
FACTOR_DIGITS = 100_000
SPARSE_ELEMENTS = 100_000
DENSE_ELEMENTS = 1_000_000
WORKBOOK_BYTES = 256 * 2**20
TABLE_CELLS = 10_000_000
INSTANCES = 5_000
INCLUDES = 1_000
INCLUDE_DEPTH = 50


def exceeded(what: str, limit: int, line: int = 0) -> ConversionError:
    """The error for an input that passes the limit on `what`."""
    return ConversionError("limit", f"the limit of {limit:,} on {what} is exceeded", line)


def too_deep(line: int = 0) -> ConversionError:
    return exceeded("the depth of nesting", NESTING, line)
