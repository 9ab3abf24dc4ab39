"""Defines the names that MPFO's reader, writer and checker share.

A primitive is an element that holds one value, such as <Quantity>. A wrapper is an element inside
one that has no object of its own in the model, such as <LowerBound>.
"""

from mpfoconv.model import Symbol
from mpfoconv.model.values import KINDS
from mpfoconv.syntax import xml
from mpfoconv.system.profile_links import name_of as name_of

NAMESPACE = "http://www.mpfo.org/mpfo-0.7"
XINCLUDE = "{http://www.w3.org/2001/XInclude}include"
COMPLEX = Symbol("complex_cartesian", "complex1")

ROOTS = ("MPFo", "ExternalDefinition")

# These attributes hold the first fields of `Meta`, in the order of those fields.
ATTRIBUTES = ("Id", "Label", "Description", "TeX")

PRIMITIVES = KINDS | {f"{kind}Ref" for kind in (*KINDS, "Number")}
# Besides primitives, a function consists of these elements.
FUNCTION_WRAPPERS = ("Arguments", "ArgumentWithUnit", "Parameters", "ParameterWithUnit",
                     "ParameterValues", "ParameterValueMagnitude")  # fmt: skip

# By the number of dimensions, these attributes give a sparse array's size and an element's index.
SPARSE = {
    1: (("ElementCount",), ("Index",)),
    2: (("RowCount", "ColumnCount"), ("RowIndex", "ColumnIndex")),
}


def load_around(holder: xml.Element | None) -> xml.Element | None:
    """The <Load> that a value belongs to, if the value's parent `holder` is a <LoadQuantity>."""
    return holder.getparent() if holder is not None and name_of(holder) == "LoadQuantity" else None


def wrapper_key(tag: str, count: int) -> str:
    """Return the key in `Meta.parts` for the `count`-th wrapper of this name inside one value."""
    return tag if count == 1 else f"{tag} {count}"
