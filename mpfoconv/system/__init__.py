"""This package holds what a document means: the system, and how it is made and evaluated."""
