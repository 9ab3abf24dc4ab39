"""The benchmark: `python -m tests.benchmarks [NAME ...]`. It exits with 1 if a bar is missed.

A name selects rows, and may be a pattern such as "to-*".
"""

import sys
import tempfile
from fnmatch import fnmatch
from functools import partial
from pathlib import Path

from tests.benchmarks import growth, peers

PARTS = {
    **{f"to-{name}": partial(peers.from_cellml, name) for name in peers.BARS},
    "from-mpfo": peers.back_from_mpfo,
    "libcellml": peers.for_scale,
    "command": peers.command,
    "batch": peers.batch,
    "lems-to-lems": peers.lems_to_lems,
    **{f"growth-{name}": partial(growth.tenfold, name) for name in growth.MEASURED},
    "vast-vector": growth.vast_vector,
    "vast-table": growth.vast_table,
}


def _selected(patterns):
    for pattern in patterns:
        if not any(fnmatch(name, pattern) for name in PARTS):
            sys.exit(f"No row is called '{pattern}'. Choose from {', '.join(PARTS)}.")
    return [name for name in PARTS if any(fnmatch(name, pattern) for pattern in patterns)]


if __name__ == "__main__":
    names = _selected(sys.argv[1:] or ["*"])
    print(f"{'Work':<52} {'Ratio':>7} {'Bar':>7}")
    with tempfile.TemporaryDirectory() as folder:
        held = [ok for name in names for ok in PARTS[name](Path(folder))]
    sys.exit(0 if all(held) else 1)
