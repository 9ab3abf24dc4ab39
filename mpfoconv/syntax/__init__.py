"""This package reads and writes the notations that formats share: XML, MathML, infix, TeX."""
