"""Published spreadsheets convert without options, and hold the number that their index gives."""

import csv
from fractions import Fraction

import pytest

import mpfoconv
from mpfoconv.model import Array, Number, Quantity, Table
from mpfoconv.model.tree import descendants
from mpfoconv.system.scope import Scope
from tests.support import corpus, reference
from tests.tables.summaries import messages


def numbers_with_units(document):
    for node in descendants(document.items, leaves=(Array,)):
        numbers = node.values if isinstance(node, Table) else getattr(node, "points", node)
        numbers = numbers.magnitude if isinstance(numbers, Quantity) else numbers
        for number in numbers.elements if isinstance(numbers, Array) else [numbers]:
            if isinstance(number, Number):
                yield number.value, getattr(node, "unit", None)


@pytest.mark.parametrize("name", corpus("tables/*/*"))
def test_a_published_table_has_its_number(name, tmp_path):
    with reference("corpus/tables/INDEX.tsv").open(encoding="utf-8") as stream:
        rows = csv.DictReader(stream, delimiter="\t")
        (row,) = (row for row in rows if name.endswith(row["file"]))
    document = mpfoconv.load(reference(name))
    wanted = Fraction(row["probe_number"])
    units = [Scope().expand(unit) for n, unit in numbers_with_units(document) if n == wanted]
    try:
        assert Scope().expand(mpfoconv.parse_unit(row["probe_unit"] or "1")) in units
    except mpfoconv.ConversionError:
        assert units and row["probe_unit"] in messages(document, "unknown-unit")[0]
    mpfoconv.dump(document, tmp_path / "a.xlsx", verify=True)
