"""The namespaces of CellML's versions."""

V1_0 = "http://www.cellml.org/cellml/1.0#"
V1_1 = "http://www.cellml.org/cellml/1.1#"
V2_0 = "http://www.cellml.org/cellml/2.0#"

VERSIONS = (V1_0, V1_1, V2_0)
