"""The options that several commands share, and what the shell offers for their values."""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

from mpfoconv.diagnostics import CODES

SUBCOMMANDS = ("check", "diff")

INPUT = "Input"
MESSAGES = "Messages"


def option(*names: str, panel: str | None, help: str, **settings: Any) -> Any:
    return typer.Option(*names, help=help, rich_help_panel=panel, show_default=False, **settings)


def examples(*rows: tuple[str, str]) -> str:
    """The end of a help page: commands, each below what it does."""
    paragraphs = (f"[dim]# {purpose}[/dim]\n{command}" for purpose, command in rows)
    return "\n\n".join(["[bold]Examples[/bold]", *paragraphs])


def readable_formats() -> list[str]:
    from mpfoconv.formats import FORMATS

    return [name for name, row in FORMATS.items() if row.reader]


def writable_formats() -> list[str]:
    from mpfoconv.formats import FORMATS

    return [name for name, row in FORMATS.items() if row.writer]


def first_words(ctx: typer.Context, incomplete: str) -> list[str]:
    """Subcommands that fit. The shell offers files only when given nothing, so they are added."""
    commands = [name for name in SUBCOMMANDS if name.startswith(incomplete)]
    if not commands or any(ctx.params.values()):
        return []
    names = (path.name + os.sep * path.is_dir() for path in Path().glob(f"{incomplete}*"))
    return commands + sorted(name for name in names if not name.startswith("."))


def _ignorable_codes() -> list[str]:
    return sorted(CODES)


IncludeDirs = Annotated[
    list[Path] | None,
    option(
        "-I",
        "--include-dir",
        metavar="FOLDER",
        panel=INPUT,
        help="Look here too for includes and imports. Repeatable.",
    ),
]
Ignore = Annotated[
    list[str] | None,
    option(
        "--ignore",
        metavar="CODE",
        autocompletion=_ignorable_codes,
        panel=MESSAGES,
        help="Silence the messages with this code. Repeatable.",
    ),
]
Report = Annotated[
    Path | None,
    option(
        "--report",
        metavar="FILE",
        readable=False,
        panel=MESSAGES,
        help="Write each file's status and messages as JSON.",
    ),
]
Quiet = Annotated[bool, option("-q", "--quiet", panel=MESSAGES, help="Print only errors.")]
