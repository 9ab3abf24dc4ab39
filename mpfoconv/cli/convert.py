"""Declares the default command, `mpfoconv INPUT...`, and its options."""

from pathlib import Path
from typing import Annotated

import typer

from mpfoconv import __version__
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
    complete_first_word,
    examples,
    input_option,
    message_option,
    options_under,
    readable_formats,
    table_option,
    writable_formats,
)

output_option = options_under("Output")
content_option = options_under("Content")
datasheet_option = options_under("Datasheets (latex, pdf, html, markdown)")
build_option = options_under("Builds")

EXAMPLES = examples(
    ("One file; the suffix chooses the format", "mpfoconv model.cellml -o model.xml"),
    ("A datasheet on standard output", "mpfoconv profile.xml -t markdown"),
    ("Folders and patterns, on all cores", "mpfoconv models/ 'more/*.cellml' -t yaml -d out/"),
    (
        "LEMS that runs",
        "mpfoconv model.cellml -o model.lems.xml --simulate '100 ms' --step '0.01 ms'",
    ),
)

# fmt: off
Inputs = Annotated[list[str] | None, typer.Argument(
    metavar="INPUT...", autocompletion=complete_first_word, show_default=False,
    help="A file, or - for standard input. With -d: files, folders and patterns.")]
From = Annotated[str | None, input_option(
    "-f", "--from", metavar="FORMAT", autocompletion=readable_formats,
    help="mpfo, cellml, lems, neuroml, sbml, yaml, csv or xlsx. Default: by the content.")]
To = Annotated[str | None, output_option(
    "-t", "--to", metavar="FORMAT", autocompletion=writable_formats,
    help="mpfo, cellml, cellml2, lems, sbml, yaml, csv, xlsx, latex, pdf, html or markdown."
    " Default: by the suffix of -o.")]
Output = Annotated[str | None, output_option(
    "-o", "--output", metavar="FILE", help="The file to write. Default, or -: standard output.")]
OutDir = Annotated[Path | None, output_option(
    "-d", "--out-dir", metavar="FOLDER", help="Write one file for each input into this folder.")]
Jobs = Annotated[int | None, output_option(
    "-j", "--jobs", metavar="N", help="Processes to use with -d. Default: one for each core.")]
Plain = Annotated[bool, content_option(
    "--plain", help="Write no annotations, and report what they would have kept.")]
Units = Annotated[str | None, content_option(
    "--units", metavar="si", autocompletion=lambda: ["si"],
    help="Rewrite values and equations in coherent SI units.")]
Verify = Annotated[bool, content_option(
    "--verify", help="Read the output back, and fail if its meaning differs.")]
Simulate = Annotated[str | None, content_option(
    "--simulate", metavar="TIME",
    help="Add to LEMS a simulation of this length, such as '100 ms'.")]
Step = Annotated[str | None, content_option(
    "--step", metavar="TIME", help="The simulation's step, such as '0.01 ms'.")]
Fragment = Annotated[bool, datasheet_option(
    "--fragment", help="Write a part to include in another document.")]
Title = Annotated[str | None, datasheet_option(
    "--title", metavar="TEXT", help="The title. Default: the document's own.")]
Template = Annotated[Path | None, datasheet_option(
    "--template", metavar="FILE", help="A Jinja2 template, which may extend the built-in one.")]
PrintTemplate = Annotated[bool, datasheet_option(
    "--print-template", help="Write the built-in template of the format, and convert nothing.")]
Plots = Annotated[bool, datasheet_option(
    "--plots", help="Write plots as SVG files beside the Markdown.")]
TableName = Annotated[str | None, table_option(
    "--table", metavar="NAME", help="The table to write as CSV. Default: the first.")]
Check = Annotated[bool, build_option(
    "--check", help="Write no output; exit 1 if one is missing or out of date.")]
Depfile = Annotated[Path | None, build_option(
    "--depfile", metavar="FILE", readable=False,
    help="List the files that were read, for Make and Ninja.")]
Strict = Annotated[bool, message_option(
    "--strict", help="Fail on a warning or loss, and write no output.")]
Version = Annotated[bool, options_under(None)(
    "--version", help="Show the version and exit.")]
# fmt: on


def command(
    inputs: Inputs = None,
    source_format: From = None,
    include_dirs: IncludeDirs = None,
    encoding: Encoding = None,
    target_format: To = None,
    output: Output = None,
    out_dir: OutDir = None,
    jobs: Jobs = None,
    plain: Plain = False,
    units: Units = None,
    verify: Verify = False,
    simulate: Simulate = None,
    step: Step = None,
    fragment: Fragment = False,
    title: Title = None,
    template: Template = None,
    print_template: PrintTemplate = False,
    plots: Plots = False,
    sheet: Sheet = None,
    column_units: ColumnUnits = None,
    decimal: DecimalMark = None,
    table: TableName = None,
    check: Check = False,
    depfile: Depfile = None,
    strict: Strict = False,
    ignore: Ignore = None,
    report: Report = None,
    quiet: Quiet = False,
    version: Version = False,
) -> None:
    """Convert units, quantities and equations between MPFO, CellML, LEMS, SBML, YAML and
    spreadsheets, and write them as datasheets in PDF, HTML, LaTeX or Markdown.

    Other commands, each with its own --help:
    [bold]mpfoconv check[/bold] INPUT...   validate files and the dimensions of equations
    [bold]mpfoconv diff[/bold] A B         compare two files by meaning

    Exit status: 0 done, 1 an input failed, 2 wrong usage.
    """
    if version:
        streams.print_data(f"mpfoconv {__version__}\n")
        return
    from mpfoconv.cli.conversion import Conversion
    from mpfoconv.context import Options

    options = Options(
        source_format=source_format,
        target_format=target_format,
        include_dirs=include_dirs or (),
        encoding=encoding,
        plain=plain,
        strict=strict,
        ignore=ignore or (),
        verify=verify,
        check=check,
        units=units,
        simulate=simulate,
        step=step,
        fragment=fragment,
        title=title,
        template=template,
        plots=plots,
        sheet=sheet,
        column_units=column_units or (),
        decimal=decimal,
        table=table,
    )
    conversion = Conversion(inputs or [], options, output, out_dir, jobs, depfile, report, quiet)
    if print_template:
        conversion.print_template()
    else:
        raise typer.Exit(conversion.run())
