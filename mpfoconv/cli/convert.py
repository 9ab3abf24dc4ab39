"""`mpfoconv INPUT -o OUTPUT`."""

import sys
from pathlib import Path
from typing import Annotated

import typer


def command(
    source: Annotated[str, typer.Argument()],
    output: Annotated[Path | None, typer.Option("-o", "--output")] = None,
    target: Annotated[str | None, typer.Option("-t", "--to")] = None,
    include: Annotated[list[Path] | None, typer.Option("-I", "--include-dir")] = None,
    plain: bool = False,
    strict: bool = False,
) -> None:
    """Convert one file."""
    from mpfoconv import pipeline
    from mpfoconv.context import Options

    options = Options(target_format=target, include_dirs=include or (), plain=plain, strict=strict)
    result = pipeline.run(sys.stdin.buffer if source == "-" else Path(source), output, options)
    sys.stdout.write(result.text or "")
    for diagnostic in result.diagnostics:
        print(diagnostic, file=sys.stderr)
    raise typer.Exit(0 if result.ok else 1)
