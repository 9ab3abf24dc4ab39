"""Writes datasheets: a template renders one view of a document as LaTeX or Markdown."""
