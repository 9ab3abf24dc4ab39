"""Chooses the command, which is `convert` unless the first word names another."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

import typer
from typer.core import TyperCommand

from mpfoconv.cli import streams
from mpfoconv.cli.options import SUBCOMMANDS
from mpfoconv.diagnostics import ConversionError

if TYPE_CHECKING:
    from typer._click import Command, Context
    from typer._click.exceptions import UsageError
else:
    # Typer's public names include only this subclass of its parser's errors.
    UsageError = typer.BadParameter.__base__

_CLOSED_PIPE = 141  # Shells give this exit status to a program that SIGPIPE ended.


class _DefaultCommand(TyperCommand):
    """The `convert` command, which hands over to a subcommand if the first word names one.

    Unlike a Typer group, it shows and completes its own options, and builds only the command that
    runs.
    """

    def make_context(
        self, info_name: str | None, args: list[str], parent: Context | None = None, **extra: object
    ) -> Context:
        """Parse the arguments, as those of a subcommand if the first word names one."""
        parse = super().make_context
        if args and args[0] in SUBCOMMANDS:
            name, *args = args
            parse, info_name = command(name).make_context, f"{info_name} {name}"
        try:
            return parse(info_name, list(args), parent, **extra)
        except UsageError as error:
            if not args:
                raise  # Typer answers this error with the help page.
            message, remedy = error.format_message().rstrip("."), f"see {info_name} --help"
            streams.print_messages(ConversionError("usage", message, remedy=remedy))
            raise typer.Exit(2) from None

    def invoke(self, ctx: Context) -> object:
        """Run the command that parsed the arguments, and turn its errors into an exit status."""
        try:
            return super().invoke(ctx) if ctx.command is self else ctx.command.invoke(ctx)
        except ConversionError as error:
            streams.print_messages(*error.diagnostics)
            raise typer.Exit(streams.exit_status(error.diagnostics)) from None
        except BrokenPipeError:
            raise typer.Exit(_CLOSED_PIPE) from None


def command(name: str) -> Command:
    """Build the command that the module `mpfoconv.cli.<name>` defines."""
    module = import_module(f"mpfoconv.cli.{name}")
    default = name not in SUBCOMMANDS
    app = typer.Typer(add_completion=default)
    app.command(
        name,
        cls=_DefaultCommand if default else None,
        epilog=module.EXAMPLES,
        no_args_is_help=True,
        context_settings={"help_option_names": ["-h", "--help"]},
    )(module.command)
    return typer.main.get_command(app)
