"""The table of formats. A format's modules are imported only when it is used."""

import re
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.model import Document
from mpfoconv.model.values import KINDS
from mpfoconv.source import Source
from mpfoconv.syntax import xml


class Format(NamedTuple):
    """`reader`, `writer` and `checker` are "module:function" below this package, or empty.

    The first of `suffixes` is that of an output. `roots` are the names of its root elements.
    """

    suffixes: tuple[str, ...]
    reader: str = ""
    writer: str = ""
    checker: str = ""
    roots: frozenset[str] = frozenset()


FORMATS = {
    "mpfo": Format(
        (".xml",),
        "mpfo.reader:read",
        "mpfo.writer:write",
        "mpfo.check:check",
        KINDS | {"MPFo", "ExternalDefinition"},
    ),
    "cellml": Format(
        (".cellml",),
        "cellml.reader:read",
        "cellml.writer:write",
        "cellml.check:check",
        frozenset({"model"}),
    ),
    "cellml2": Format((".cellml",), "cellml.reader:read", "cellml.writer_v2:write"),
    "lems": Format(
        (".lems.xml", ".lems"),
        "lems.reader:read",
        "lems.writer:write",
        "lems.check:check",
        frozenset({"Lems"}),
    ),
    "yaml": Format((".yaml", ".yml"), "yaml.reader:read", "yaml.writer:write"),
    "latex": Format((".tex",), writer="datasheet.latex:write"),
    "markdown": Format((".md",), writer="datasheet.markdown:write"),
}

_YAML_KEY = re.compile(rb"""(?m)^[ {]*["']?(?:mpfoconv|values|components|units)["']?\s*:""")


def _function(name: str, role: str) -> Any:
    able = [key for key, row in FORMATS.items() if getattr(row, role)]
    if name not in able:
        remedy = suggestion(name, able) or f"choose one of {', '.join(able)}"
        raise ConversionError("usage", f"there is no {role} for '{name}'", remedy=remedy)
    module, _, function = getattr(FORMATS[name], role).partition(":")
    return getattr(import_module(f"{__name__}.{module}"), function)


def reader(name: str) -> Callable[[Source, Context], Document]:
    return _function(name, "reader")  # type: ignore[no-any-return]


def writer(name: str) -> Callable[[Document, Context], str]:
    return _function(name, "writer")  # type: ignore[no-any-return]


def checker(name: str) -> Callable[[Source, Context], None]:
    return _function(name, "checker")  # type: ignore[no-any-return]


def by_suffix(path: Path) -> str:
    """The format that an output's name asks for; the longest matching suffix decides."""
    suffixes = {s: name for name, row in reversed(FORMATS.items()) for s in row.suffixes}
    matching = [suffix for suffix in suffixes if path.name.lower().endswith(suffix)]
    if not matching:
        remedy = f"name the format with -t, or end the name in {', '.join(sorted(suffixes))}"
        raise ConversionError("usage", f"the name '{path.name}' implies no format", remedy=remedy)
    return suffixes[max(matching, key=len)]


def by_content(source: Source) -> str:
    """The format of an input, or the error that says what it is instead."""
    if not source.is_xml:
        if _YAML_KEY.search(source.data):
            return "yaml"
        what = "neither XML nor mpfoconv's YAML" if source.data.strip() else "empty"
        raise ConversionError("unknown-format", f"the file is {what}", 1)
    root = xml.root_name(source.data)
    if root.lower() in ("html", "head", "body"):
        remedy = "it may be an error page saved in place of the model: download the file again"
        raise ConversionError("unknown-format", "this is an HTML page", 1, remedy)
    for name, row in FORMATS.items():
        if root in row.roots:
            return name
    element = xml.parse(source.data)
    namespace = xml.split(element.tag)[0]
    if "mpfo" in namespace:
        return "mpfo"
    message = f"the root element <{root}> belongs to no format that mpfoconv reads"
    raise ConversionError("unknown-format", message, xml.line_of(element))
