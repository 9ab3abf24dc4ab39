"""Writes a datasheet as PDF, by running pdflatex on its LaTeX in a scratch folder."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.datasheet import latex
from mpfoconv.model import Document

_INSTALL = (
    "install TeX Live or MiKTeX (on Debian: texlive-latex-recommended, texlive-science and"
    " texlive-pictures), or write HTML with -t html, which needs no TeX"
)
_SECONDS = 600
# A user's template may have cross-references, which settle within this many runs.
_MAX_RUNS = 3
# These leave out the date, the random id and the folder's name, which differ from run to run.
_REPRODUCIBLE = r"\pdfinfoomitdate=1 \pdftrailerid{}\pdfsuppressptexinfo=-1 "
_OPTIONS = ("-no-shell-escape", "-interaction=batchmode", "-halt-on-error", "-recorder")
_ENVIRONMENT = {
    # TeX may open no file by an absolute path, or above the scratch folder.
    "openin_any": "p",
    "openout_any": "p",
    "max_print_line": "1000",
    "FORCE_SOURCE_DATE": "1",
}


def write(document: Document, context: Context) -> bytes:
    """Return the PDF's bytes, which are the same on every run with the same TeX."""
    program = shutil.which("pdflatex")
    if program is None:
        raise ConversionError("missing-program", "a PDF needs pdflatex", remedy=_INSTALL)
    source = latex.write(document, context)
    template = context.options.template
    assets = None if template is None else Path(template).resolve().parent
    with TemporaryDirectory(prefix="mpfoconv-") as scratch:
        folder = Path(scratch)
        (folder / "sheet.tex").write_text(source, encoding="utf-8")
        for _ in range(_MAX_RUNS):
            if "Rerun to get" not in _run(program, folder, assets):
                break
        if template is not None and assets is not None:
            used = _files_read(folder, assets)
            context.dependencies += (Path(template).parent / name for name in used)
        return (folder / "sheet.pdf").read_bytes()


def _run(program: str, folder: Path, assets: Path | None) -> str:
    """Run pdflatex once, and return its log. It finds files such as a logo in `assets`."""
    environment = {"SOURCE_DATE_EPOCH": "0"} | os.environ | _ENVIRONMENT
    if assets is not None:
        # The empty last entry stands for TeX's own folders.
        environment["TEXINPUTS"] = os.pathsep.join([".", str(assets), os.getenv("TEXINPUTS", "")])
    command = [program, *_OPTIONS, "-jobname=sheet", _REPRODUCIBLE + r"\input{sheet.tex}"]
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise ConversionError("pdflatex", f"pdflatex did not end within {_SECONDS} s") from None
    except OSError as error:
        message = f"pdflatex cannot be started: {error.strerror}"
        raise ConversionError("missing-program", message, remedy=_INSTALL) from None
    log_file = folder / "sheet.log"
    log = (log_file.read_bytes() if log_file.exists() else done.stdout).decode(errors="replace")
    if done.returncode or not (folder / "sheet.pdf").exists():
        raise _failure(log)
    return log


def _failure(log: str) -> ConversionError:
    """Explain a failed run by the first error in its log."""
    if package := re.search(r"File `(\S+\.(?:sty|cls|def))' not found", log):
        message = f"TeX lacks the package '{package[1]}'"
        return ConversionError("missing-program", message, remedy=_INSTALL)
    error, line = re.search(r"(?m)^! ?(.*?)\.?$", log), re.search(r"(?m)^l\.(\d+)", log)
    where = f" at line {line[1]} of the LaTeX" if line else ""
    cause = error[1] if error else "it made no pages"
    return ConversionError("pdflatex", f"pdflatex stopped{where}: {cause}")


def _files_read(folder: Path, assets: Path) -> list[Path]:
    """The files below `assets` that pdflatex read, relative to that folder."""
    recorded = (folder / "sheet.fls").read_text(encoding="utf-8", errors="replace")
    paths = dict.fromkeys(map(Path, re.findall(r"(?m)^INPUT (.*)$", recorded)))
    own = (
        path for path in paths if path.is_relative_to(assets) and not path.is_relative_to(folder)
    )
    return [path.relative_to(assets) for path in own]
