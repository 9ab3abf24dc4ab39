"""Reads and writes YAML, the form of a document that people write and review."""
