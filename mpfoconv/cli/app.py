"""Chooses the command: converting, unless the first word names another."""

from importlib import import_module
from typing import Any

import typer
from typer.core import TyperCommand

from mpfoconv.cli import streams
from mpfoconv.cli.options import SUBCOMMANDS
from mpfoconv.diagnostics import ConversionError

_CLOSED_PIPE = 141
# Typer exports only this subclass of its parser's errors.
_ParseError: Any = typer.BadParameter.__base__


class _Default(TyperCommand):
    """Unlike a group, this shows and completes its own options, and builds no other command."""

    def make_context(
        self, info_name: str | None, args: list[str], parent: Any = None, **extra: Any
    ) -> Any:
        parse = super().make_context
        if args and args[0] in SUBCOMMANDS:
            name, *args = args
            parse, info_name = command(name).make_context, f"{info_name} {name}"
        try:
            return parse(info_name, list(args), parent, **extra)
        except _ParseError as error:
            if not args:
                raise  # which shows the help
            message = error.format_message().rstrip(".")
            streams.say(ConversionError("usage", message, remedy=f"see {info_name} --help"))
            raise typer.Exit(2) from None

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx) if ctx.command is self else ctx.command.invoke(ctx)
        except ConversionError as error:
            streams.say(*error.diagnostics)
            raise typer.Exit(streams.exit_status(error.diagnostics)) from None
        except BrokenPipeError:
            raise typer.Exit(_CLOSED_PIPE) from None


def command(name: str) -> Any:
    """The command that the module of this name defines."""
    module = import_module(f"mpfoconv.cli.{name}")
    default = name not in SUBCOMMANDS
    app = typer.Typer(add_completion=default)
    app.command(
        name,
        cls=_Default if default else None,
        epilog=module.EXAMPLES,
        no_args_is_help=True,
        context_settings={"help_option_names": ["-h", "--help"]},
    )(module.command)
    return typer.main.get_command(app)
