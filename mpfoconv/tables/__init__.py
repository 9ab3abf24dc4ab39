"""Turns sheets of cells into values and back, for every format that holds tables.

| Step | Module |
|---|---|
| Text to cells | `delimited` |
| Cells to numbers | `numbers` |
| A sheet to blocks, each one table | `blocks` |
| A block's header, and the units in it | `header`, `headings`, `roles`, `units` |
| A table to values, by its layout | `reading`, `parameters`, `data`, `grid` |
| Values to sheets | `writing` |
"""
