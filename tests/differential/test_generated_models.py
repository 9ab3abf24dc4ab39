"""A quick, seeded sample of the comparison with other tools, and the proof that it can fail."""

import pytest

from mpfoconv.system import steps
from tests.differential.comparison import Comparison, generated


@pytest.mark.parametrize("seed", [1, 2])
def test_generated_models_keep_their_rates_in_every_format(seed):
    comparison = Comparison(generated(20, seed))
    assert comparison.faults == []
    counts = comparison.counts
    assert counts["rates that a tool confirms"] > 0.7 * counts["rates"]
    assert min(counts["myokit_rates"], counts["libcellml_rates"], counts["jlems"]) > 25
    assert counts["roadrunner"] > 10


def test_the_comparison_finds_a_step_that_has_moved(monkeypatch):
    monkeypatch.setattr(steps.Steps, "inputs", lambda *_: steps.StepInputs())
    assert any("jLEMS" in what for _, what in Comparison(generated(20, 1)).faults)
