"""Reads, writes and checks MPFO, the Mission Profile Format, in version 0.7."""
