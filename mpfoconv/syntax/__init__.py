"""Notations that several formats share: XML, MathML and infix text."""
