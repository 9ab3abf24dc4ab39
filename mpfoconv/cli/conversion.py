"""Carries out a conversion that the command line has asked for."""

import gc
import os
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from mpfoconv import files, pipeline
from mpfoconv.cli import messages, records, streams
from mpfoconv.cli.options import SUBCOMMANDS
from mpfoconv.context import Options
from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.pipeline import Result
from mpfoconv.source import standard_input


class Conversion(NamedTuple):
    """The arguments of the `convert` command. `output` is the text given to -o."""

    inputs: list[str]
    options: Options
    output: str | None
    out_dir: Path | None
    jobs: int | None
    depfile: Path | None
    report: Path | None
    quiet: bool

    @property
    def target(self) -> Path | None:
        """The one output file, if there is one."""
        return None if self.output in (None, "-") else Path(self.output)

    def print_template(self) -> None:
        """Write the output format's built-in template to standard output or the -o file."""
        from mpfoconv.formats.datasheet.templates import builtin_template

        if self.options.target_format is None and self.target is None:
            raise _usage("--print-template needs a format", "add -t latex or -t markdown")
        text = builtin_template(pipeline.target_format(self.options, self.target))
        if self.target is None:
            streams.print_data(text)
        else:
            files.write_all({self.target: text})

    def run(self) -> int:
        """Convert, report what happened, and return the exit status."""
        self._refuse_misuse()
        results = self._convert_many(self.out_dir) if self.out_dir else [self._convert_one()]
        streams.print_messages(*messages.grouped(results, quiet=self.quiet))
        if self.out_dir is not None and not self.quiet:
            streams.print_messages(messages.conversion_summary(results, check=self.options.check))
        if self.report:
            records.save(self.report, records.report(results), results)
        status = streams.exit_status(d for result in results for d in result.diagnostics)
        # A failed run may not have reached every include, so the old depfile is kept.
        if self.depfile and not self.options.check and status == 0:
            records.save(self.depfile, records.depfile(results), results)
        return status

    def _refuse_misuse(self) -> None:
        """Raise a usage error for the first combination of arguments that cannot work."""
        batch, options, output = self.out_dir is not None, self.options, self.output or ""
        to_stdout = not batch and self.target is None
        is_folder = output.endswith(("/", os.sep)) or (not to_stdout and files.is_folder(output))
        to_a_file = "name a file with -o, or a folder with -d"
        for wrong, message, remedy in (
            (not self.inputs, "there is no input", "name a file, or - for standard input"),
            (batch and output, "-o and -d exclude each other", "use -o for one input only"),
            (batch and "-" in self.inputs, "standard input has no name for -d", "use -o"),
            (is_folder, f"-o needs a file, and '{output}' is a folder", "use -d with -t"),
            (to_stdout and options.check, "--check has no output to compare", to_a_file),
            (to_stdout and self.depfile, "--depfile has no output to name", to_a_file),
            (to_stdout and str(self.report) == "-", "the output is on standard output", to_a_file),
        ):
            if wrong:
                raise _usage(message, remedy)

    def _convert_one(self) -> Result:
        """Convert the only input, and print the output if no file was named for it.

        Wrong options raise before any input is read.
        """
        source = self._only_input()
        pipeline.check_options(self.options)
        pipeline.target_format(self.options, self.target)
        result = pipeline.run(source or standard_input(), self.target, self.options)
        if (content := result.data or result.text) is not None:
            try:
                streams.print_data(content)
            except ConversionError as error:
                result.diagnostics.append(error.diagnostic)
        return result

    def _only_input(self) -> Path | None:
        """The one file to convert, or None for standard input."""
        first, *others = (
            path for name in self.inputs for path in files.glob_matches(name) or [name]
        )
        if others or files.is_folder(first):
            what = f"there are {len(others) + 1} inputs" if others else f"'{first}' is a folder"
            # A mistyped subcommand, as in "mpfoconv chek a.xml", arrives here as two inputs.
            mistyped = "" if os.path.lexists(first) else suggestion(first, SUBCOMMANDS)
            remedy = mistyped or "name a folder for the outputs with -d"
            raise _usage(f"{what}, but only one output", remedy)
        return None if first == "-" else Path(first)

    def _convert_many(self, out_dir: Path) -> list[Result]:
        from mpfoconv.batch import convert_many
        from mpfoconv.cli.progress import progress_bar

        # `main` disabled the collector, but garbage adds up over many files.
        gc.freeze()
        gc.enable()
        keywords = asdict(self.options)
        with progress_bar(quiet=self.quiet) as advance:
            return convert_many(self.inputs, out_dir, jobs=self.jobs, progress=advance, **keywords)


def _usage(message: str, remedy: str) -> ConversionError:
    return ConversionError("usage", message, remedy=remedy)
