"""Finds included LEMS files in archives: a jar or zip given with -I, or an installed pyNeuroML.

NeuroML's *core types* are LEMS files that nearly every model includes but does not come with. They
are in a folder inside the jar that pyNeuroML installs.
"""

import os
import zlib
from collections.abc import Iterable
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple
from zipfile import BadZipFile, ZipFile

from mpfoconv import limits
from mpfoconv.context import StrPath
from mpfoconv.diagnostics import ConversionError

CORE_FOLDER = "NeuroML2CoreTypes"
# Between them, these two include all the core types that a model can use.
MODEL_TYPES = ("NeuroML2CoreTypes.xml", "PyNN.xml")
_OTHER_CORE = "Cells Channels Inputs Networks NeuroMLCoreCompTypes NeuroMLCoreDimensions Simulation"
CORE_FILES = frozenset({*MODEL_TYPES, "Synapses.xml", *(f"{n}.xml" for n in _OTHER_CORE.split())})
INSTALL_CORE = (
    "run pip install pyneuroml (the extra mpfoconv[neuroml]), "
    "or pass -I with the folder NeuroML2CoreTypes or with jNeuroML's jar"
)


class Archived(NamedTuple):
    """The file `member` inside the jar or zip at `archive`."""

    archive: Path
    member: str

    @property
    def name(self) -> str:
        """What messages call it."""
        return f"{self.archive.name}/{self.member}"

    def read(self) -> bytes:
        try:
            opened = _open(self.archive)
            if opened.getinfo(self.member).file_size > limits.INPUT_BYTES:
                raise limits.exceeded("the size of an input in bytes", limits.INPUT_BYTES)
            return opened.read(self.member)
        except (OSError, BadZipFile, RuntimeError, zlib.error, EOFError) as error:
            raise ConversionError(
                "unreadable", f"cannot read it: {error}", file=self.name
            ) from None


@lru_cache(maxsize=8)
def _opened(archive: Path, version: object) -> ZipFile:
    """An archive stays open, since listing jNeuroML's jar takes long. See `_open`."""
    return ZipFile(archive)


def _open(archive: Path) -> ZipFile:
    """Open an archive anew if it has changed, or in a new process, which cannot share a file."""
    return _opened(archive, (archive.stat().st_mtime_ns, os.getpid()))


def installed_core() -> Path | None:
    """The jar of an installed pyNeuroML. Importing the package would take a second."""
    spec = find_spec("pyneuroml")
    folders = spec.submodule_search_locations or () if spec else ()
    return max(
        (jar for folder in folders for jar in Path(folder).glob("lib/jNeuroML-*.jar")), default=None
    )


def find_archived(reference: str, include_dirs: Iterable[StrPath]) -> Archived | None:
    """Look for an include by its file's name: in each archive of -I, and then in the core types."""
    name = reference.replace("\\", "/").rpartition("/")[2]
    archives = [Path(path) for path in include_dirs if Path(path).is_file()]
    if name in CORE_FILES and (jar := installed_core()):
        archives.append(jar)
    for archive in archives:
        try:
            members = _open(archive).namelist()
        except (OSError, BadZipFile, NotImplementedError):
            message, remedy = f"'{archive}' is no folder, jar or zip", "correct the -I option"
            raise ConversionError("unreadable", message, remedy=remedy) from None
        found = [member for member in members if member == name or member.endswith(f"/{name}")]
        # A jar may hold examples of the same name, so the core types' own folder comes first.
        if found:
            return Archived(archive, min(found, key=lambda m: (CORE_FOLDER not in m, len(m))))
    return None
