"""The options that several commands share, and what the shell offers for their values."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from mpfoconv.diagnostics import CODES

SUBCOMMANDS = ("check", "diff")


def options_under(heading: str | None) -> Callable[..., object]:
    """Return a variant of `typer.Option` whose options the help lists under this heading."""
    return partial(typer.Option, rich_help_panel=heading, show_default=False)


input_option = options_under("Input")
table_option = options_under("Tables (csv, xlsx)")
message_option = options_under("Messages")


def examples(*rows: tuple[str, str]) -> str:
    """Format the examples that end a help page from (purpose, command) pairs."""
    paragraphs = (f"[dim]# {purpose}[/dim]\n{command}" for purpose, command in rows)
    return "\n\n".join(["[bold]Examples[/bold]", *paragraphs])


def readable_formats() -> list[str]:
    from mpfoconv.formats import FORMATS

    return [name for name, row in FORMATS.items() if row.reader]


def writable_formats() -> list[str]:
    from mpfoconv.formats import FORMATS

    return [name for name, row in FORMATS.items() if row.writer]


def complete_first_word(ctx: typer.Context, incomplete: str) -> list[str]:
    """Offer the matching subcommands. Files are added, as the shell then offers none itself.

    Nothing is offered once a parameter has a value, since a subcommand must be the first word.
    """
    commands = [name for name in SUBCOMMANDS if name.startswith(incomplete)]
    if not commands or any(ctx.params.values()):
        return []
    names = (path.name + os.sep * path.is_dir() for path in Path().glob(f"{incomplete}*"))
    return commands + sorted(name for name in names if not name.startswith("."))


# fmt: off
IncludeDirs = Annotated[list[Path] | None, input_option(
    "-I", "--include-dir", metavar="FOLDER",
    help="Look here too for includes and imports. Repeatable.")]
Sheet = Annotated[str | None, table_option(
    "--sheet", metavar="NAME", help="Read only this sheet, by its name or number.")]
ColumnUnits = Annotated[list[str] | None, table_option(
    "--column-unit", metavar="NAME=UNIT",
    help="Give a column or parameter its unit, as in 'speed=km/h'. Repeatable.")]
DecimalMark = Annotated[str | None, table_option(
    "--decimal", metavar="MARK", autocompletion=lambda: ["point", "comma"],
    help="point or comma. Default: as the table's numbers show.")]
Encoding = Annotated[str | None, input_option(
    "--encoding", metavar="NAME", autocompletion=lambda: ["shift_jis", "gbk", "cp1251", "cp1252"],
    help="The encoding of text that does not state one, such as shift_jis. Default: UTF-8.")]
Ignore = Annotated[list[str] | None, message_option(
    "--ignore", metavar="CODE", autocompletion=lambda: sorted(CODES),
    help="Silence the messages with this code. Repeatable.")]
Report = Annotated[Path | None, message_option(
    "--report", metavar="FILE", readable=False,
    help="Write each file's status and messages as JSON.")]
# fmt: on
Quiet = Annotated[bool, message_option("-q", "--quiet", help="Print only errors.")]
