"""The command `mpfoconv diff`, which compares two files by meaning."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from mpfoconv.cli import streams
from mpfoconv.cli.options import (
    ColumnUnits,
    DecimalMark,
    Encoding,
    Ignore,
    IncludeDirs,
    Quiet,
    Sheet,
    examples,
)
from mpfoconv.diagnostics import ConversionError

EXAMPLES = examples(
    ("Did the conversion keep the meaning?", "mpfoconv diff model.cellml model.yaml"),
    ("What changed since the last commit?", "git show HEAD:a.yaml | mpfoconv diff - a.yaml"),
)


def command(
    a: Annotated[str, typer.Argument(metavar="A", help="A file, or -.")],
    b: Annotated[str, typer.Argument(metavar="B", help="The other.")],
    include_dirs: IncludeDirs = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    column_units: ColumnUnits = None,
    decimal: DecimalMark = None,
    ignore: Ignore = None,
    quiet: Quiet = False,
) -> None:
    """Compare two files by meaning, in any two formats: 1000 mV equals 1 V.

    Exit status: 0 the same, 1 they differ or one cannot be read, 2 wrong usage.
    """
    from mpfoconv import api, pipeline
    from mpfoconv.cli import messages
    from mpfoconv.context import Options
    from mpfoconv.source import standard_input

    if a == b == "-":
        raise ConversionError("usage", "standard input can be read only once", 0, "name a file")
    options = Options(
        include_dirs=include_dirs or (),
        encoding=encoding,
        ignore=ignore or (),
        sheet=sheet,
        column_units=column_units or (),
        decimal=decimal,
    )
    documents = []
    for name in (a, b):
        source = standard_input() if name == "-" else Path(name)
        get_source = partial(pipeline.read_source, source, encoding=encoding)
        documents.append(pipeline.load(pipeline.name_of(source), get_source, options))
    results = [pipeline.Result(d.source, diagnostics=list(d.diagnostics)) for d in documents]
    streams.print_messages(*messages.grouped(results, quiet=quiet))
    if differences := api.diff(*documents):
        streams.print_data("".join(f"{difference}\n" for difference in differences))
        raise typer.Exit(1)
