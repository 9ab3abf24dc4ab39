"""Without annotations, every omission is reported."""

import json

import pytest

import mpfoconv
from tests.support import GOLDEN, corpus, reference


def losses(source, target):
    told = []
    document = mpfoconv.load(source) if not isinstance(source, str) else mpfoconv.loads(source)
    text = mpfoconv.dumps(document, target, plain=True, diagnostics=told)
    assert "mpfoconv:" not in text
    return [diagnostic for diagnostic in told if diagnostic.severity == "loss"], text


@pytest.mark.parametrize(
    ("sample", "target", "omitted"),
    [
        ("membrane.cellml", "mpfo", ["<rdf:RDF>", "Each gate opens", "group", "cmeta:id"]),
        ("membrane.cellml", "lems", ["<rdf:RDF>", "Each gate opens", "group", "cmeta:id"]),
        (
            "profile.xml",
            "cellml",
            ["tolerance", "mission profile", "TeX", "Supply voltage", "id 'volt'"],
        ),
        ("supply.yaml", "lems", ["tolerance", "interval", "table", "Pull-up"]),
        ("leaky.lems.xml", "cellml", ["events", "dimension", "<OnCondition>"]),
    ],
)
def test_each_omission_is_told_with_its_place(sample, target, omitted):
    found, _ = losses(GOLDEN / sample, target)
    assert [words for words in omitted if not any(words in loss.message for loss in found)] == []
    assert all(loss.line and loss.file.endswith(sample) for loss in found)


@pytest.mark.parametrize("target", ["cellml", "mpfo", "lems"])
def test_a_bare_quantity_loses_nothing(target):
    assert losses("mpfoconv: 1\nvalues:\n  R1: 4.7 kohm\n", target)[0] == []


@pytest.mark.parametrize("target", ["cellml", "lems"])
@pytest.mark.parametrize("name", corpus("mpfo/*.xml"))
def test_anything_but_a_bare_number_or_quantity_is_a_loss(name, target):
    path = reference(name)
    bare = (
        path.stem[3:] in ("SNumber", "MNumber", "Unit", "Quantity")
        and "complex" not in path.read_text()
    )
    assert bare or losses(path, target)[0]


def test_strict_then_fails_and_writes_nothing(cli, tmp_path):
    done = cli(
        GOLDEN / "profile.xml", "-o", "out.cellml", "--plain", "--strict", "--report", "r.json"
    )
    assert done.returncode == 1
    assert not (tmp_path / "out.cellml").exists()
    assert "tolerance" in json.dumps(json.loads((tmp_path / "r.json").read_text(encoding="utf-8")))
