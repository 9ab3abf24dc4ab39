"""Files of each format version still open whole.

The files in tests/stored/ were written once by a release, and are never regenerated.
"""

import pytest

import mpfoconv
from tests.support import ROOT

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
