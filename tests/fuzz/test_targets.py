"""A short, seeded run of each fuzz target, without atheris."""

import os
import random

import pytest

from tests.fuzz.mutations import mutated
from tests.fuzz.targets import TARGETS, run


@pytest.mark.parametrize("name", TARGETS)
def test_a_changed_input_is_read_or_refused_with_a_diagnostic(name):
    chance = random.Random(1)
    seeds = TARGETS[name][1]()
    count = int(os.environ.get("MPFOCONV_EXAMPLES", "60"))
    taken = [run(name, mutated(chance.choice(seeds), chance)) for _ in range(count)]
    assert any(taken)
