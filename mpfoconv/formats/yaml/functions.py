"""Reads templates, functions and transformed functions from YAML.

A `Slot` is a function's argument or parameter, a `Template` is an expression over slots, and a
`Binding` gives a slot a value.
"""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from mpfoconv.formats.yaml.common import LIMIT_KEYS, META, extras, long_form, read_meta_under
from mpfoconv.formats.yaml.errors import Errors, read_each
from mpfoconv.formats.yaml.nodes import Fields, YamlNode
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.tables import TableReader
from mpfoconv.model import (
    Binding,
    Function,
    Interval,
    Quantity,
    Ref,
    Slot,
    Template,
    Transformed,
    Unit,
)

if TYPE_CHECKING:
    from mpfoconv.formats.yaml.values import ValueReader

TEMPLATE_KEYS = ("unit", "arguments", "parameters", "body", "markup")
_FUNCTIONS = ("Function", "Formula")


class FunctionReader:
    """Reads functions. `values` reads their units and parameters, and `tables` any points."""

    def __init__(self, values: "ValueReader", tables: TableReader, notation: Notation) -> None:
        self._values = values
        self._tables = tables
        self._notation = notation

    def _read_slots(self, node: YamlNode) -> tuple[Slot, ...]:
        """Read arguments or parameters, from a list of names or a mapping from names to units."""
        if not node.is_mapping:
            return tuple(Slot(name.text(), line=name.line) for name in node.elements())
        return tuple(read_each(lambda pair: self._read_slot(*pair), node.pairs().items()))

    def _read_slot(self, key: str, node: YamlNode) -> Slot:
        fields = long_form(node, "unit", "at", "name")
        unit = fields.read("unit", self._values.read_unit)
        points = fields.read("at", self._tables.read_column)
        return Slot(fields.name(key), unit, points, **extras(fields))

    def read_template(
        self, fields: Fields, key: str = "template", parameters: tuple[Slot, ...] | None = None
    ) -> Template:
        """Read a template whose symbol is under `key`, with these `parameters` if given."""
        errors = Errors()
        with errors.collecting():
            unit = fields.read("unit", self._values.read_unit)
        with errors.collecting():
            arguments = fields.read("arguments", self._read_slots) or ()
        with errors.collecting():
            if parameters is None:
                parameters = fields.read("parameters", self._read_slots) or ()
        with errors.collecting():
            names = {*_symbols(fields.get("arguments")), *_symbols(fields.get("parameters"))}
            notation = Notation(self._notation.units, names, log=self._notation.log)
            body = notation.read_expression_fields(fields, "body")
        errors.raise_any()
        assert parameters is not None
        for slot in (*arguments, *parameters):
            if bool(slot.unit) != bool(unit):
                raise fields.error(
                    f"'{slot.symbol}' has {'a' if slot.unit else 'no'} unit, unlike the function",
                    "give the function and all its arguments and parameters a unit, "
                    "or none of them",
                )
        symbol = fields[key].text()
        return Template(symbol, body, unit, arguments, parameters, line=fields.node.line)

    def _read_bindings(self, fields: Fields, key: str, *kinds: str) -> tuple[Binding, ...]:
        """Read the mapping under `key` from symbols to values, with metadata under "binding"."""
        bindings = []
        for symbol, node in fields.pairs(key):
            meta = read_meta_under(node.peek(), "binding")
            value = self._values.read(node, *kinds, other_keys=("binding", "name"))
            bindings.append(Binding(node.peek().name(symbol), value, meta=meta, line=node.line))
        return tuple(bindings)

    def read_function(self, fields: Fields) -> Function:
        """Read a function in either of its two layouts.

        In one, "function" holds a template or a reference, and "values" binds its parameters. In
        the other, "function" is the symbol, the template's keys stand beside it, and "parameters"
        has values such as `k: 2 mV`. There, a function without a unit binds each parameter to a
        whole quantity.
        """
        if not fields["function"].is_text:
            if stray := fields.keys() & set(TEMPLATE_KEYS):
                raise fields.error(f"'{min(stray)}' belongs inside the template")
            template = self._values.read(fields["function"], "Template")
            assert isinstance(template, Template | Ref)
            return Function(template, self._read_bindings(fields, "values"))
        if "values" in fields:
            raise fields.error("the values stand under 'parameters' here")
        errors, pairs = Errors(), []
        with errors.collecting():
            read = partial(self._read_parameter, apart="unit" in fields)
            pairs = read_each(read, fields.pairs("parameters"))
        with errors.collecting():
            template = self.read_template(fields, "function", tuple(slot for slot, _ in pairs))
        errors.raise_any()
        return Function(template, tuple(binding for _, binding in pairs))

    def _read_parameter(self, pair: tuple[str, YamlNode], *, apart: bool) -> tuple[Slot, Binding]:
        """Read `k: 2 mV`. A function with a unit keeps the unit `apart` from the number."""
        symbol, node = pair
        if any(key in node.peek() for key in LIMIT_KEYS):
            fields = node.fields(*LIMIT_KEYS, "unit", *META)
            value = self._values.read_limits(fields)
            if isinstance(value, Interval):
                raise node.error(f"the parameter '{symbol}' has no typical value", "add 'typ'")
        else:
            fields = long_form(node, "value", needs=("value",))
            value = self._values.read(fields["value"], "Number", "Quantity")
        quantity = value if isinstance(value, Quantity) else Quantity(value)
        value = quantity = replace(quantity, unit=quantity.unit or Unit.named("dimensionless"))
        if apart:
            value = replace(quantity, unit=None) if quantity.tolerance else quantity.magnitude
        slot = Slot(symbol, quantity.unit if apart else None, **extras(fields))
        return slot, Binding(symbol, value, line=node.line)

    def read_transformed(self, fields: Fields) -> Transformed:
        function = self._values.read(fields.required("original"), "Function")
        result = self._values.read(fields["result"], *_FUNCTIONS) if "result" in fields else None
        arguments = self._read_bindings(fields, "arguments", *_FUNCTIONS)
        return Transformed(fields["transformed"].text(), function, arguments, result)


def _symbols(slots: YamlNode | None) -> list[str]:
    """Return the symbols of arguments or parameters, without reading their units and values."""
    if slots is not None and slots.is_mapping:
        return [node.peek().name(key) for key, node in slots.pairs().items()]
    return [node.text() for node in slots.elements()] if slots else []
