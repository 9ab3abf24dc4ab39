"""Writes datasheets: a template renders one view of a document as LaTeX or Markdown.

`sheet.build_sheet` builds the view from the classes in `view`. `latex` and `markdown` pass it to
`templates.render`, each with its own way to escape text.
"""
