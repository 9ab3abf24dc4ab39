"""The benchmark: `python -m tests.benchmarks [PART ...]`. It exits with 1 if a bar is missed."""

import sys
import tempfile
from pathlib import Path

from tests.benchmarks import growth, peers

PARTS = {
    part.__name__: part
    for part in (
        peers.in_process,
        peers.command,
        peers.batch,
        peers.lems,
        growth.tenfold,
        growth.vast_vector,
    )
}

if __name__ == "__main__":
    print(f"{'Work':<52} {'Ratio':>7} {'Bar':>7}")
    with tempfile.TemporaryDirectory() as folder:
        held = [ok for name in sys.argv[1:] or PARTS for ok in PARTS[name](Path(folder))]
    sys.exit(0 if all(held) else 1)
