"""LEMS, the language under NeuroML 2."""
