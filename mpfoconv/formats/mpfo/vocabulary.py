"""The names that MPFO's reader and writer share."""

from mpfoconv.model import Symbol
from mpfoconv.model.values import KINDS
from mpfoconv.syntax import xml

NAMESPACE = "http://www.mpfo.org/mpfo-0.7"
XINCLUDE = "{http://www.w3.org/2001/XInclude}include"
COMPLEX = Symbol("complex_cartesian", "complex1")

# The attribute for each field of `Meta`.
ATTRIBUTES = {"id": "Id", "label": "Label", "description": "Description", "tex": "TeX"}

PRIMITIVES = KINDS | {f"{kind}Ref" for kind in (*KINDS, "Number")}

# The attributes that give a sparse array's size, and those that give an element's index.
SPARSE = {
    1: (("ElementCount",), ("Index",)),
    2: (("RowCount", "ColumnCount"), ("RowIndex", "ColumnIndex")),
}


def name_of(node: xml.Element) -> str:
    """An element's name if it is MPFO's, in any version or in no namespace; otherwise ""."""
    namespace, local = xml.split(node.tag)
    return local if not namespace or "mpfo" in namespace else ""


def wrapper_key(tag: str, count: int) -> str:
    """Where `Meta.parts` keeps the extras of an owner's `count`-th wrapper of this name."""
    return tag if count == 1 else f"{tag} {count}"
