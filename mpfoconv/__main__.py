"""Runs the command for `python -m mpfoconv`."""

from mpfoconv.cli import main

if __name__ == "__main__":
    main()
