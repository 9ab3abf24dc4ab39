"""Short texts for what a table was read as, so that a test can state it in one line."""

import mpfoconv
from mpfoconv.model import Array, Quantity, Table, Text
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.system.arrays import cells


def summary(value):
    """Return "1 2 V of t 0 1 s" for a table function, and the usual text for anything else."""
    match value:
        case Table():
            slots = (f"{s.symbol} {_with_unit(s.points, s.unit)}" for s in value.arguments)
            return f"{_with_unit(value.values, value.unit)} of {', '.join(slots)}"
        case Quantity(Array(), None):
            return ", ".join(summary(each) for _, each in cells(value))
        case Quantity(Array()):
            return _with_unit(value.magnitude, value.unit)
        case Array():
            return " ".join(each.about.label or summary(each) for each in value.elements)
        case Text():
            return f"'{value.text}'"
    return ValueText((), None).format(value)


def _with_unit(array, unit):
    return f"{summary(array)} {format_unit(unit)}".removesuffix(" dimensionless")


def summaries(document):
    return {name: summary(value) for name, value in document.values.items()}


def read(text, **options):
    return mpfoconv.loads(text, "csv", **options)


def messages(document, code):
    return [d.message for d in document.diagnostics if d.code == code]
