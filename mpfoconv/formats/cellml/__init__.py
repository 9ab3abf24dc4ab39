"""Reads CellML 1.0, 1.1 and 2.0, and writes 1.0 and 2.0."""
