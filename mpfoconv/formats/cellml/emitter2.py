"""A document that holds only what CellML 2.0 can say, as XML."""

from dataclasses import replace

from mpfoconv.formats.cellml.directions import interface_of
from mpfoconv.formats.cellml.emitter import Emitter, real_text
from mpfoconv.formats.cellml.namespaces import V2_0
from mpfoconv.formats.cellml.reader_v2 import shifted
from mpfoconv.model import (
    Connection,
    Foreign,
    Group,
    Meta,
    Name,
    Pair,
    UnitDefinition,
    Variable,
)
from mpfoconv.syntax.xmlout import Attributes


class Version2Emitter(Emitter):
    namespace = V2_0
    _ten = "deca"

    def __init__(self) -> None:
        super().__init__()
        self._writers[Pair] = self._pair

    def _attributes(self, pairs: Attributes, meta: Meta | None) -> str:
        identity = dict(meta.attributes).get("cmeta:id") if meta else None
        return self._out.attributes([*pairs, ("id", identity)])

    def _foreign(self, item: Foreign, pad: str) -> None:
        self._out.lines.append(pad + item.text)

    def _definition(self, definition: UnitDefinition, pad: str) -> None:
        super()._definition(replace(definition, base=None), pad)

    def _variable(self, variable: Variable, pad: str) -> None:
        value = variable.value
        pairs = [
            ("name", variable.name),
            ("units", self._unit_name(variable.unit)),
            ("initial_value", value.name if type(value) is Name else real_text(value)),
            ("interface", interface_of(variable) or None),
        ]
        self._element(pad, "variable", pairs, variable.meta)

    def _connection(self, connection: Connection, pad: str) -> None:
        ends = connection.components
        pairs = [("component_1", ends.first), ("component_2", ends.second)]
        self._element(pad, "connection", pairs, shifted(connection.meta, -1), connection.variables)

    def _pair(self, pair: Pair, pad: str) -> None:
        pairs = [("variable_1", pair.first), ("variable_2", pair.second)]
        self._element(pad, "map_variables", pairs, pair.meta)

    def _group(self, group: Group, pad: str) -> None:
        self._element(pad, "encapsulation", (), shifted(group.meta, -1), group.items[1:])
