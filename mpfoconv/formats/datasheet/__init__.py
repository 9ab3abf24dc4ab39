"""Datasheets: one view of a document, set in LaTeX or Markdown by a template."""
