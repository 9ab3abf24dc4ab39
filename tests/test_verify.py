"""`--verify` also judges the output as tools see it that read no annotation."""

import pytest
from hypothesis import given

import mpfoconv
from mpfoconv import ConversionError
from mpfoconv.model import Equation
from mpfoconv.transforms import fitting
from tests import strategies
from tests.support import GOLDEN, codes

MODEL = """mpfoconv: 1
components:
  c:
    variables: {t: s, x: 1, y: {unit: one, description: the rate}}
    equations: ["y = 2 * x", "diff(x, t) = y"]
"""


@pytest.fixture
def dropping(monkeypatch):
    """Every writer leaves out the equation for y. Its annotations then keep that equation."""
    real = fitting.with_allowed_starts

    def without_y(_, item):
        return [] if type(item) is Equation and item.statement.name == "y" else [item]

    def faulty(system, *arguments):
        return real(system.rewritten(without_y), *arguments)

    monkeypatch.setattr(fitting, "with_allowed_starts", faulty)


@pytest.mark.usefixtures("dropping")
@pytest.mark.parametrize("target", ["cellml", "cellml2", "lems", "mpfo"])
def test_an_equation_that_only_an_annotation_keeps_fails(target, tmp_path):
    document = mpfoconv.loads(MODEL)
    assert mpfoconv.loads(mpfoconv.dumps(document, target)) == document
    with pytest.raises(ConversionError, match=r"differs for other tools: c\.y"):
        mpfoconv.dump(document, tmp_path / "out.xml", target, verify=True)
    assert not (tmp_path / "out.xml").exists()


@pytest.mark.parametrize("ignore", [(), ("inexpressible",)])
def test_a_difference_that_a_message_reports_passes(ignore):
    told, document = [], mpfoconv.loads(MODEL.replace("2 * x", "arctan(x)"))
    mpfoconv.dumps(document, "lems", verify=True, ignore=ignore, diagnostics=told)
    assert codes(told) == ([] if ignore else ["inexpressible"])


@pytest.mark.usefixtures("dropping")
def test_a_message_about_one_variable_does_not_excuse_another():
    document = mpfoconv.loads(MODEL.replace('t) = y"', 't) = y + arctan(x)"'))
    with pytest.raises(ConversionError, match=r"differs for other tools: c\.y"):
        mpfoconv.dumps(document, "lems", verify=True)


@pytest.mark.parametrize("target", ["cellml", "cellml2", "lems", "mpfo"])
@pytest.mark.parametrize(
    "sample", ["membrane.cellml", "profile.xml", "leaky.lems.xml", "supply.yaml"]
)
def test_the_samples_pass(sample, target):
    assert mpfoconv.dumps(mpfoconv.load(GOLDEN / sample), target, verify=True)


@pytest.mark.parametrize("target", ["cellml", "cellml2", "lems", "mpfo"])
@given(strategies.documents)
def test_generated_documents_pass(target, document):
    assert mpfoconv.dumps(document, target, verify=True)
