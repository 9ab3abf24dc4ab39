"""This package reads, writes and checks LEMS, the language that NeuroML 2 is defined in."""
