"""Identifies the versions of CellML by their namespaces."""

import re

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.syntax import xml

V1_0 = "http://www.cellml.org/cellml/1.0#"
V1_1 = "http://www.cellml.org/cellml/1.1#"
V2_0 = "http://www.cellml.org/cellml/2.0#"

VERSIONS = (V1_0, V1_1, V2_0)

# The names that version 1.0 allows.
NAME_V1 = re.compile(r"_*[A-Za-z0-9][A-Za-z0-9_]*")


def namespace_of(root: xml.Element, log: Log) -> str:
    """The namespace of a model's elements. It is an error if the root is not a CellML model.

    A <model> in an unknown namespace is accepted with a warning if it holds a component or units.
    """
    namespace, local = xml.split(root.tag)
    if namespace in VERSIONS and local == "model":
        return namespace
    tags = {xml.split(child.tag) for child in root}
    if local != "model" or not tags & {(namespace, "component"), (namespace, "units")}:
        message = f"<{local}> in the namespace '{namespace}' is not a CellML model"
        raise ConversionError("unknown-format", message, xml.line_of(root))
    message = f"the namespace '{namespace}' is not CellML's, and is read as version 1.0"
    log.add("garbled-namespace", message, xml.line_of(root))
    return namespace
