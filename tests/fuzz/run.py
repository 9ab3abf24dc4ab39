"""Fuzz one target with atheris: `python -m tests.fuzz.run TARGET [libFuzzer options]`."""

import random
import sys
import tempfile
from pathlib import Path

import atheris

from tests.fuzz.mutations import mutated


def mutate(data, longest, seed):
    chance = random.Random(seed)
    keeps_syntax = chance.random() < 0.7
    return mutated(data, chance)[:longest] if keeps_syntax else atheris.Mutate(data, longest)


def main(name, *options):
    with atheris.instrument_imports(include=["mpfoconv"]):
        from tests.fuzz import targets

        seeds = targets.TARGETS[name][1]()
        # Formats are imported on first use, which has to happen in here.
        for target in targets.WRITERS:
            for sample in targets.SAMPLES:
                targets.written(sample, target)
        for seed in seeds:
            targets.run(name, seed)
    with tempfile.TemporaryDirectory() as folder:
        for number, seed in enumerate(seeds):
            (Path(folder) / str(number)).write_bytes(seed)
        arguments = [sys.argv[0], folder, "-timeout=20", "-max_len=60000", *options]
        atheris.Setup(
            arguments, lambda data: targets.run(name, data) and None, custom_mutator=mutate
        )
        atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
