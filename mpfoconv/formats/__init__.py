"""The table of formats. A format's modules are imported only when it is used."""

import re
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import NamedTuple, cast

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.model import Document
from mpfoconv.model.values import KINDS
from mpfoconv.source import Source

Reader = Callable[[Source, Context], Document]
Writer = Callable[[Document, Context], str]
Checker = Callable[[Source, Context], None]


class Format(NamedTuple):
    """One format. `reader`, `writer` and `checker` are "module:function" below this package."""

    # The endings of its files' names. The first is that of an output.
    suffixes: tuple[str, ...]
    reader: str = ""
    writer: str = ""
    checker: str = ""
    # An XML file is in this format if its root has one of these names, or this in its namespace.
    roots: frozenset[str] = frozenset()
    namespace: str = ""
    # Any other file is in this format if this pattern is found in it.
    pattern: bytes = b""
    # In a folder, a file with one of these endings is meant to be read, and fails if it is broken.
    sure_suffixes: tuple[str, ...] = ()
    # Any other file in a folder has to pass this test too, since other formats may look alike.
    confirms: Callable[[bytes, str], bool] | None = None
    # What a message calls the format, when a file fails that test.
    title: str = ""
    # The options that do something only for the formats that list them.
    options: tuple[str, ...] = ()


def _mentions_cellml(data: bytes, name: str) -> bool:
    return re.search(rb"(?i)cellml|<component\b", data) is not None


def _is_our_yaml(data: bytes, name: str) -> bool:
    """Other tools' YAML uses the same keys, and a README may quote ours."""
    body = re.sub(rb"(?:\s|[#%].*|---)*+", b"", data, count=1)
    version = re.search(rb"""(?m)(?:^|\{\s*)["']?mpfoconv["']?\s*:""", body)
    if name.endswith(FORMATS["yaml"].suffixes):
        # Someone who forgot the version should be told so.
        return version is not None or body.startswith((b"values:", b"units:"))
    return version is not None and version.start() == 0


_SHEET_OPTIONS = ("fragment", "title", "template", "plots")

FORMATS = {
    "mpfo": Format(
        (".xml",),
        "mpfo.reader:read",
        "mpfo.writer:write",
        "mpfo.check:check",
        roots=KINDS | {"MPFo", "ExternalDefinition"},
        namespace="mpfo",
        sure_suffixes=(".mpfo", ".mpfo.xml"),
    ),
    "cellml": Format(
        (".cellml",),
        "cellml.reader:read",
        "cellml.writer:write",
        "cellml.check:check",
        roots=frozenset({"model"}),
        sure_suffixes=(".cellml", ".cellml.xml"),
        confirms=_mentions_cellml,
        title="CellML",
    ),
    "cellml2": Format((".cellml",), "cellml.reader:read", "cellml.writer_v2:write"),
    "lems": Format(
        (".lems.xml", ".lems"),
        "lems.reader:read",
        "lems.writer:write",
        "lems.check:check",
        roots=frozenset({"Lems"}),
        sure_suffixes=(".lems", ".lems.xml"),
        options=("simulate",),
    ),
    "yaml": Format(
        (".yaml", ".yml"),
        "yaml.reader:read",
        "yaml.writer:write",
        pattern=rb"""(?m)^[ {]*["']?(?:mpfoconv|values|components|units)["']?\s*:""",
        confirms=_is_our_yaml,
    ),
    "latex": Format((".tex",), writer="datasheet.latex:write", options=_SHEET_OPTIONS),
    "markdown": Format((".md",), writer="datasheet.markdown:write", options=_SHEET_OPTIONS),
}

# The formats whose own markup a document can carry as foreign XML.
XML_FORMATS = sorted(name for name, row in FORMATS.items() if row.roots)


def _function(name: str, role: str) -> object:
    able = [key for key, row in FORMATS.items() if getattr(row, role)]
    if name not in able:
        remedy = suggestion(name, able) or f"choose one of {', '.join(able)}"
        raise ConversionError("usage", f"there is no {role} for '{name}'", remedy=remedy)
    module, _, function = getattr(FORMATS[name], role).partition(":")
    return getattr(import_module(f"{__name__}.{module}"), function)


def reader(name: str) -> Reader:
    return cast("Reader", _function(name, "reader"))


def writer(name: str) -> Writer:
    return cast("Writer", _function(name, "writer"))


def checker(name: str) -> Checker:
    return cast("Checker", _function(name, "checker"))


def by_suffix(path: Path) -> str:
    """The format that an output's name asks for; the longest matching suffix decides."""
    suffixes = {s: name for name, row in reversed(FORMATS.items()) for s in row.suffixes}
    matching = [suffix for suffix in suffixes if path.name.lower().endswith(suffix)]
    if not matching:
        remedy = f"name the format with -t, or end the name in {', '.join(sorted(suffixes))}"
        raise ConversionError("usage", f"the name '{path.name}' implies no format", remedy=remedy)
    return suffixes[max(matching, key=len)]
