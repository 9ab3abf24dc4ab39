"""The `mpfoconv` command: a thin layer over the library."""

import gc
import signal
import sys

_INTERRUPTED = 130


def main() -> None:
    # Importing makes many objects and no garbage, and at exit the system frees them faster.
    gc.disable()
    # As an exception, a request to stop lets unfinished files and workers be cleared away.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        from mpfoconv.cli.app import command

        command("convert").main(prog_name="mpfoconv", windows_expand_args=False)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    finally:
        gc.freeze()
