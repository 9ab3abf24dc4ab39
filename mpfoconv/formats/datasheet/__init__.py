"""Writes datasheets: a template renders one view of a document as LaTeX, Markdown or HTML.

`sheet.build_sheet` builds the view from the classes in `view`. `latex`, `markdown` and `html` pass
it to `templates.render`, each with its own way to escape text. `pdf` compiles the LaTeX.
"""
