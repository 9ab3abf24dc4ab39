"""The `mpfoconv` command: a thin layer over the library."""

from typing import Any

import typer
from typer.core import TyperGroup

from mpfoconv.cli import convert

_GROUP_OPTIONS = ("--install-completion", "--show-completion")


class _ConvertByDefault(TyperGroup):
    """Makes `mpfoconv in.cellml` mean `mpfoconv convert in.cellml`."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        chosen = bool(args) and (args[0] in self.commands or args[0] in _GROUP_OPTIONS)
        return super().parse_args(ctx, args if chosen else ["convert", *args])


app = typer.Typer(
    cls=_ConvertByDefault,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("convert")(convert.command)


@app.callback()
def _group() -> None:
    """Convert units, quantities and equations."""


def main() -> None:
    app(prog_name="mpfoconv")
