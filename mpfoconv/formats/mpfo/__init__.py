"""MPFO, the Mission Profile Format, version 0.7."""
