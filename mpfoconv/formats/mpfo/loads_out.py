"""Writes the quantity or function of each of a model's loads, with the ids that `convention` gives.

A load is MPFO's element for one named value. Names in a model have been fitted to the convention,
so the ids that are made of them need no escaping.
"""

from collections.abc import Sequence
from functools import cache

from mpfoconv.formats.mpfo.assembly import Load, Operand
from mpfoconv.formats.mpfo.convention import FROM, NUMBER
from mpfoconv.formats.mpfo.primitives_out import PrimitiveWriter
from mpfoconv.formats.mpfo.rebuild import WrittenModel
from mpfoconv.model import Meta, Number, Quantity, Tolerance, Unit
from mpfoconv.model.values import kind_of, number_kind
from mpfoconv.syntax.xmlout import STEP, XmlOut, quote


def load_id(component: str, load: Load) -> str:
    return f"{load.role}.{component}.{load.name}"


def load_symbol(load: Load) -> str:
    """Return the symbol of what a load gives, such as "x" or "dx/dt"."""
    if load.role == "rate":
        return f"d{load.name}/d{load.arguments[0][0]}"
    return "relation" if load.role == "relation" else load.name


class LoadWriter:
    """Writes the values of a model's loads. Each unit is in full at its first use."""

    def __init__(self, out: XmlOut, primitives: PrimitiveWriter, model: WrittenModel) -> None:
        self._out = out
        self._primitives = primitives
        self._constants = model.constants
        # Both are keyed by the `id()` of a unit of the model.
        self._references = {
            id(unit): f'<UnitRef Ref="{identity}"/>' for identity, unit in model.model_units.items()
        }
        self._unwritten = {
            id(model.model_units[identity]): unit
            for units in model.new_units.values()
            for identity, unit in units.items()
        }

    def write(self, component: str, load: Load, pad: str) -> None:
        """Write the value of one of a component's loads."""
        attributes = self._primitives.attribute_text((), load.meta) if load.meta else ""
        if load.role == "value" and type(load.content) is Number:
            self._write_quantity(component, load, load.content, attributes, pad)
        else:
            self._write_function(component, load, attributes, pad)

    def _write_quantity(
        self, component: str, load: Load, number: Number, attributes: str, pad: str
    ) -> None:
        """Write a constant or a start. A constant's number gets an id, for parameters to use."""
        lines, inner, tag = self._out.lines, pad + STEP, "Quantity"
        if type(load.tolerance) is Tolerance:
            tag = kind_of(Quantity(number, load.unit, load.tolerance))
        lines.append(f"{pad}<{tag}{attributes}>")
        is_constant = (component, load.name) in self._constants
        identity = f"{NUMBER}{component}.{load.name}" if is_constant else None
        if number_kind(number.text) == "SNumber":
            named = f' Id="{identity}"' if identity else ""
            lines.append(f"{inner}<SNumber{named}>{number.text}</SNumber>")
        else:
            self._primitives.write(Number(number.text, meta=Meta(identity)), inner)
        if load.tolerance:
            self._primitives.write(load.tolerance, inner)
        lines.append(f"{self._unit_xml(load.unit, inner)}\n{pad}</{tag}>")

    def _write_function(self, component: str, load: Load, attributes: str, pad: str) -> None:
        lines, (_, inner, deep, deeper, deepest) = self._out.lines, _pads(pad)
        lines.append(
            f"{pad}<SymbolicFunction{attributes}>\n"
            f'{inner}<SymbolicFunctionTemplate Symbol="{load_symbol(load)}">\n'
            f"{self._unit_xml(load.unit, deep)}"
        )
        if load.arguments:
            lines.append(f"{deep}<Arguments>")
            identity = load_id(component, load)
            for symbol, unit, link, _ in load.arguments:
                # The id of an argument that a connection feeds names its source.
                named = f' Id="{identity}.{symbol}{FROM}{link[0]}.{link[1]}"' if link else ""
                lines.append(
                    f"{deeper}<ArgumentWithUnit Symbol={quote(symbol)}{named}>\n"
                    f"{self._unit_xml(unit, deepest)}\n{deeper}</ArgumentWithUnit>"
                )
            lines.append(f"{deep}</Arguments>")
        if load.parameters:
            lines.append(f"{deep}<Parameters>")
            for symbol, unit, _, _ in load.parameters:
                lines.append(
                    f'{deeper}<ParameterWithUnit Symbol="{symbol}">\n'
                    f"{self._unit_xml(unit, deepest)}\n{deeper}</ParameterWithUnit>"
                )
            lines.append(f"{deep}</Parameters>")
        lines.append(f"{deep}<mml:math>")
        self._primitives.strict.write(load.content, deeper)
        lines.append(f"{deep}</mml:math>\n{inner}</SymbolicFunctionTemplate>")
        if load.parameters:
            self._write_parameter_values(load.parameters, inner)
        lines.append(f"{pad}</SymbolicFunction>")

    def _write_parameter_values(self, parameters: Sequence[Operand], pad: str) -> None:
        """Bind each parameter to the number of its constant."""
        lines, (_, inner, deep, _, _) = self._out.lines, _pads(pad)
        lines.append(f"{pad}<ParameterValues>")
        for symbol, _, link, number in parameters:
            assert link is not None and type(number) is Number
            lines.append(
                f'{inner}<ParameterValueMagnitude Symbol="{symbol}">\n'
                f'{deep}<{number_kind(number.text)}Ref Ref="{NUMBER}{link[0]}.{link[1]}"/>\n'
                f"{inner}</ParameterValueMagnitude>"
            )
        lines.append(f"{pad}</ParameterValues>")

    def _unit_xml(self, unit: Unit, pad: str) -> str:
        """Return a model's unit in full if it has not been written yet, and else a reference."""
        key = id(unit)
        if key not in self._unwritten:
            return pad + self._references[key]
        lines = self._out.lines
        start = len(lines)
        self._primitives.write(self._unwritten.pop(key), pad)
        text, lines[start:] = "\n".join(lines[start:]), []
        return text


@cache
def _pads(pad: str) -> tuple[str, ...]:
    """Return an indentation and the four below it."""
    return tuple(pad + depth * STEP for depth in range(5))
