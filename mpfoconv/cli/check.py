"""The command `mpfoconv check`, which validates files."""

import gc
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
    Report,
    Sheet,
    examples,
    input_option,
    message_option,
    readable_formats,
)

EXAMPLES = examples(
    ("Every problem of one file", "mpfoconv check model.cellml"),
    ("A gate for a repository", "mpfoconv check models/ --strict --report problems.json"),
)

Inputs = Annotated[
    list[str], typer.Argument(metavar="INPUT...", help="Files, folders and patterns.")
]
From = Annotated[
    str | None,
    input_option(
        "-f",
        "--from",
        metavar="FORMAT",
        autocompletion=readable_formats,
        help="The format of the inputs. Default: by the content.",
    ),
]
Strict = Annotated[bool, message_option("--strict", help="Fail on a warning too.")]


def command(
    inputs: Inputs,
    source_format: From = None,
    include_dirs: IncludeDirs = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    column_units: ColumnUnits = None,
    decimal: DecimalMark = None,
    strict: Strict = False,
    ignore: Ignore = None,
    report: Report = None,
    quiet: Quiet = False,
) -> None:
    """Report every breach of a format as an error, and doubtful physics as a warning.

    Exit status: 0 no error, 1 an error, 2 wrong usage.
    """
    from mpfoconv.cli import messages, records
    from mpfoconv.context import Options
    from mpfoconv.pipeline.checking import check_each

    gc.enable()  # `main` disabled the collector, but garbage adds up over many files.
    options = Options(
        source_format=source_format,
        include_dirs=include_dirs or (),
        encoding=encoding,
        ignore=ignore or (),
        strict=strict,
        sheet=sheet,
        column_units=column_units or (),
        decimal=decimal,
    )
    results = []
    for result in check_each(inputs, options):
        streams.print_messages(*messages.visible(result, quiet=quiet))
        results.append(result)
    if not quiet:
        streams.print_messages(messages.check_summary(results))
    if report:
        records.save(report, records.report(results, success="passed"), results)
    raise typer.Exit(streams.exit_status(d for result in results for d in result.diagnostics))
