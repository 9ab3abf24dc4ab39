"""Turns sheets of cells into values and back, for every format that holds tables.

| Step | Module |
|---|---|
| Text to cells | `delimited` |
| Cells to numbers | `numbers`, `neighbours` |
| A sheet to blocks, each one table | `blocks` |
| A block's header, and the units in it | `header`, `groups`, `headings`, `roles`, `units` |
| A table to values, by its layout | `reading`, `parameter_columns`, `parameters`, `data`, `grid` |
| The cells of one column | `columns`, `bins`, `tolerances`, `unit_columns` |
| Values to sheets | `writing` |
"""
