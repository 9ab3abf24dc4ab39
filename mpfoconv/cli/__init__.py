"""The `mpfoconv` command: a thin layer over the library."""

import gc
import signal
import sys

_INTERRUPTED = 130  # By the shell's convention, this is 128 plus the number of SIGINT.


def main() -> None:
    """Run the command line, and exit with its status."""
    # Importing makes many objects and no garbage, so collecting would only slow the start.
    gc.disable()
    # SIGTERM raises SystemExit, so that temporary files and workers are cleaned up.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        from mpfoconv.cli.app import command

        command("convert").main(prog_name="mpfoconv", windows_expand_args=False)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    finally:
        gc.freeze()  # This skips the collection at exit.
