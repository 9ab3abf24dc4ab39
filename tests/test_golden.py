"""Each sample in golden/ converts to the files in golden/expected/. `--accept` rewrites those."""

import pytest

import mpfoconv
from mpfoconv.formats import FORMATS
from tests.support import GOLDEN

SAMPLES = sorted(path.name for path in GOLDEN.iterdir() if path.is_file())
SUFFIXES = {name: row.suffixes[0] for name, row in FORMATS.items()} | {"cellml2": ".2.cellml"}


@pytest.mark.parametrize(
    "target", [name for name, row in FORMATS.items() if row.writer and not row.binary]
)
@pytest.mark.parametrize("sample", SAMPLES)
def test_a_sample_converts_as_expected(sample, target, request):
    text = mpfoconv.dumps(mpfoconv.load(GOLDEN / sample), target)
    expected = GOLDEN / "expected" / (sample.partition(".")[0] + SUFFIXES[target])
    if request.config.getoption("--accept"):
        expected.parent.mkdir(exist_ok=True)
        expected.write_bytes(text.encode())
    assert text == expected.read_bytes().decode()
