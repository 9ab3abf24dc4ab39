"""Reads, writes and checks SBML, levels 1 to 3."""
