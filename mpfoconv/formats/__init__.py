"""The table of formats. A format's modules are imported only when it is used."""

import re
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import NamedTuple, Protocol, cast

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, Diagnostic, suggestion
from mpfoconv.model import Document
from mpfoconv.model.values import KINDS
from mpfoconv.source import Source

Reader = Callable[[Source, Context], Document]
Writer = Callable[[Document, Context], str | bytes]
Checker = Callable[[Source, Context], None]


class Index(Protocol):
    """A file at `path` that lists a batch's outputs. A failed one is added without content."""

    path: Path

    def add(self, output: Path, content: str | bytes, diagnostics: list[Diagnostic]) -> None: ...

    def text(self) -> str: ...


class Format(NamedTuple):
    """One format. `reader`, `writer` and `checker` are "module:function" below this package."""

    # Files of this format have one of these suffixes. An output gets the first.
    suffixes: tuple[str, ...]
    reader: str = ""
    writer: str = ""
    checker: str = ""
    # XML is in this format if its root's name is in `roots`, or its namespace contains `namespace`.
    roots: frozenset[str] = frozenset()
    namespace: str = ""
    # Any other file is in this format if this pattern is found in it.
    pattern: bytes = b""
    # In a folder, a file with one of these suffixes is an input, and fails if it is broken.
    unambiguous_suffixes: tuple[str, ...] = ()
    # Any other file in a folder must pass this test of its content and name, or it is skipped.
    confirm: Callable[[bytes, str], bool] | None = None
    # Messages call the format by this title when a file fails that test.
    title: str = ""
    # These options are refused for any output format that does not list them.
    options: tuple[str, ...] = ()
    # In a folder or pattern, files of this format are skipped unless -f names it.
    on_request: bool = False
    # Its files are not text, so its writer returns bytes.
    binary: bool = False
    # Its content shows too little, so a file with one of its suffixes is taken to be in it.
    known_by_suffix: bool = False
    # This is the "module:class" of the `Index` that a batch writes beside its outputs, if any.
    index_class: str = ""


def _mentions_cellml(data: bytes, name: str) -> bool:
    return re.search(rb"(?i)cellml|<component\b", data) is not None


def _is_mpfoconv_yaml(data: bytes, name: str) -> bool:
    """Look for the version key, since other tools' YAML and READMEs may share the other keys.

    Leading white space, comments, directives and document markers are skipped. The key "mpfoconv"
    may be quoted, and starts a line or follows a brace. Unless its name has a YAML suffix, the file
    must begin with that key.
    """
    body = re.sub(rb"(?:\s|[#%].*|---)*+", b"", data, count=1)
    version = re.search(rb"""(?m)(?:^|\{\s*)["']?mpfoconv["']?\s*:""", body)
    if name.endswith(FORMATS["yaml"].suffixes):
        # A file that only lacks the version is read, so that the reader reports the omission.
        return version is not None or body.startswith((b"values:", b"units:"))
    return version is not None and version.start() == 0


# This matches a line with a delimiter, above a line in which a cell starts with a number. It also
# matches two lines of numbers between spaces. Only the start of a file is searched.
_TWO_ROWS_WITH_NUMBERS = (
    rb"\A(?!\s*\{)(?:[^\r\n]{0,9999}+[\r\n]+){0,300}?(?:[^\r\n,;\t|]*+[,;\t|][^\r\n]*+[\r\n]+"
    rb"""(?:[^\r\n]{0,999}?[,;\t|])??[ "]*+[-+]?\.?\d|(?: *+[-+.\d][-+.,\deE ]*+[\r\n]+){2})"""
)
_DATASHEET_OPTIONS = ("fragment", "title", "template", "plots")

FORMATS = {
    "mpfo": Format(
        (".xml",),
        "mpfo.reader:read",
        "mpfo.writer:write",
        "mpfo.check:check",
        roots=KINDS | {"MPFo", "ExternalDefinition"},
        namespace="mpfo",
        unambiguous_suffixes=(".mpfo", ".mpfo.xml"),
    ),
    "cellml": Format(
        (".cellml",),
        "cellml.reader:read",
        "cellml.writer:write",
        "cellml.check:check",
        roots=frozenset({"model"}),
        unambiguous_suffixes=(".cellml", ".cellml.xml"),
        confirm=_mentions_cellml,
        title="CellML",
    ),
    "cellml2": Format((".cellml",), "cellml.reader:read", "cellml.writer_v2:write"),
    "lems": Format(
        (".lems.xml", ".lems"),
        "lems.reader:read",
        "lems.writer:write",
        "lems.check:check",
        roots=frozenset({"Lems"}),
        unambiguous_suffixes=(".lems", ".lems.xml"),
        options=("simulate",),
    ),
    "neuroml": Format(
        (".nml",),
        "lems.reader:read_neuroml",
        checker="lems.check:check",
        roots=frozenset({"neuroml"}),
        unambiguous_suffixes=(".nml",),
        on_request=True,
    ),
    "sbml": Format(
        (".sbml", ".sbml.xml"),
        "sbml.reader:read",
        "sbml.writer:write",
        "sbml.check:check",
        roots=frozenset({"sbml"}),
        unambiguous_suffixes=(".sbml", ".sbml.xml"),
        on_request=True,
    ),
    "yaml": Format(
        (".yaml", ".yml"),
        "yaml.reader:read",
        "yaml.writer:write",
        pattern=rb"""(?m)^[ {]*["']?(?:mpfoconv|values|components|networks|units)["']?\s*:""",
        confirm=_is_mpfoconv_yaml,
    ),
    "csv": Format(
        (".csv", ".tsv"),
        "csv:read",
        "csv:write",
        pattern=_TWO_ROWS_WITH_NUMBERS,
        unambiguous_suffixes=(".csv", ".tsv"),
        confirm=lambda data, name: name.endswith((".csv", ".tsv", ".txt", ".dat")),
        options=("table",),
        on_request=True,
        known_by_suffix=True,
    ),
    "xlsx": Format(
        (".xlsx",),
        "xlsx.reader:read",
        "xlsx.writer:write",
        pattern=rb"xl/workbook\.xml",
        unambiguous_suffixes=(".xlsx", ".xlsm"),
        on_request=True,
        binary=True,
    ),
    "latex": Format((".tex",), writer="datasheet.latex:write", options=_DATASHEET_OPTIONS),
    "markdown": Format((".md",), writer="datasheet.markdown:write", options=_DATASHEET_OPTIONS),
    "html": Format(
        (".html", ".htm"),
        writer="datasheet.html:write",
        options=_DATASHEET_OPTIONS,
        index_class="datasheet.index:SheetIndex",
    ),
    "pdf": Format(
        (".pdf",), writer="datasheet.pdf:write", options=("title", "template", "plots"), binary=True
    ),
}

# A document can carry elements of these formats that it does not interpret, as `Foreign` text.
XML_FORMATS = sorted(name for name, row in FORMATS.items() if row.roots)


def _import_function(name: str, role: str) -> object:
    """Import the function of a format for `role`, such as "reader" or "writer"."""
    if not getattr(FORMATS.get(name), role, None):
        choices = [key for key, row in FORMATS.items() if getattr(row, role)]
        remedy = suggestion(name, choices) or f"choose one of {', '.join(choices)}"
        raise ConversionError("usage", f"there is no {role} for '{name}'", remedy=remedy)
    module, _, function = getattr(FORMATS[name], role).partition(":")
    return getattr(import_module(f"{__name__}.{module}"), function)


def reader(name: str) -> Reader:
    return cast("Reader", _import_function(name, "reader"))


def writer(name: str) -> Writer:
    return cast("Writer", _import_function(name, "writer"))


def checker(name: str) -> Checker:
    return cast("Checker", _import_function(name, "checker"))


def index(name: str, out_dir: Path) -> Index | None:
    """A new index for a batch into `out_dir`, if the format has one."""
    if not FORMATS[name].index_class:
        return None
    return cast("Callable[[Path], Index]", _import_function(name, "index_class"))(out_dir)


def by_suffix(path: Path) -> str:
    """The format that an output's name asks for; the longest matching suffix decides.

    The table is reversed so that the first format wins a suffix that two share.
    """
    suffixes = {s: name for name, row in reversed(FORMATS.items()) for s in row.suffixes}
    matching = list(filter(path.name.lower().endswith, suffixes))
    if not matching:
        remedy = f"name the format with -t, or end the name in {', '.join(sorted(suffixes))}"
        raise ConversionError("usage", f"the name '{path.name}' implies no format", remedy=remedy)
    return suffixes[max(matching, key=len)]
