"""Files of each format version still open whole.

The files in tests/stored/ were written once by a release, and are never regenerated.
"""

import pytest

import mpfoconv
from tests.support import FAULTS, ROOT

STORED = ROOT / "tests" / "stored"


@pytest.mark.parametrize(
    "name", sorted(p.relative_to(STORED).as_posix() for p in STORED.glob("v*/*/*"))
)
def test_a_stored_file_opens_as_the_document_that_it_was_made_from(name):
    path = STORED / name
    (source,) = path.parent.parent.glob(f"{path.parent.name}.*")
    document = mpfoconv.load(path)
    assert document.diagnostics == []
    assert document == mpfoconv.load(source)


def test_a_version_1_file_with_an_operator_as_a_symbol_opens_whole():
    document = mpfoconv.load(STORED / "unusual/marked-symbol.cellml")
    assert document.diagnostics == []
    assert '<mml:csymbol cd="arith1" id="p">plus' in mpfoconv.dumps(document, "mpfo")


def test_a_version_1_file_with_empty_units_opens_whole():
    document = mpfoconv.load(STORED / "unusual/empty-units.cellml")
    assert document == mpfoconv.load(FAULTS / "any/empty-units.cellml")
