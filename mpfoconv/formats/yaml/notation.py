"""Units and expressions in YAML: as text, with a longer form for what text cannot say."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.formats.yaml.common import META, meta_data, number, present, read_meta, rest
from mpfoconv.formats.yaml.nodes import Item
from mpfoconv.formats.yaml.text import Lines, Section
from mpfoconv.model import Apply, Expression, Factor, Meta, Number, Unit
from mpfoconv.model.catalogue import PREFIXES, UNITS, is_prefix
from mpfoconv.syntax.infix import PLAIN, parse_expression
from mpfoconv.syntax.infix_out import format_equation
from mpfoconv.syntax.unit_text import format_unit, parse_unit

UNIT_KEYS = ("unit", "factors", "mathml")
_FACTOR_NUMBERS = ("exponent", "multiplier", "offset")


class Notation:
    """Reads and writes with the unit names, and the variable names, that are defined at a place."""

    def __init__(self, units: Collection[str], names: Collection[str] = ()) -> None:
        self.units = units
        self._names = names
        self._texts: dict[tuple[Factor, ...], str | None] = {}

    def _unit_text(self, unit: Unit) -> str | None:
        """The text that reads back as exactly these factors, if there is one."""
        if unit.factors not in self._texts:
            text = format_unit(unit, self.units)
            try:
                exact = parse_unit(text, self.units).factors == unit.factors
            except ConversionError:
                exact = False
            self._texts[unit.factors] = text if exact else None
        return self._texts[unit.factors]

    def unit_fields(self, unit: Unit) -> dict[str, Any]:
        text = self._unit_text(unit)
        data: dict[str, Any] = (
            {"unit": text} if text else {"factors": Lines(map(self._factor, unit.factors))}
        )
        if unit.written is not None:
            data["mathml"] = self.expression_data(unit.written)
        return data | meta_data(unit.meta)

    def unit_data(self, unit: Unit) -> Any:
        fields = self.unit_fields(unit)
        return fields["unit"] if fields.keys() == {"unit"} else fields

    def _factor(self, factor: Factor) -> dict[str, Any]:
        inner = factor.unit if isinstance(factor.unit, str) else self.unit_fields(factor.unit)
        numbers = {key: getattr(factor, key) for key in _FACTOR_NUMBERS}
        return present(of=inner, prefix=factor.prefix or None, **numbers) | meta_data(factor.meta)

    def unit(self, item: Item) -> Unit:
        if item.is_text:
            return parse_unit(item.text().strip(), self.units, item.line)
        fields = item.fields(*UNIT_KEYS, *META)
        return replace(self.unit_in(item, fields), **rest(item, fields))

    def unit_in(self, item: Item, fields: dict[str, Item]) -> Unit:
        """The unit that a mapping's `UNIT_KEYS` give."""
        if ("unit" in fields) == ("factors" in fields):
            raise item.error("a unit has either 'unit' or 'factors'")
        if "unit" in fields:
            unit = self.unit(fields["unit"])
        else:
            unit = Unit(tuple(map(self._read_factor, fields["factors"].items())))
        return (
            replace(unit, written=self.expression(fields["mathml"])) if "mathml" in fields else unit
        )

    def _read_factor(self, item: Item) -> Factor:
        fields = item.fields("prefix", *_FACTOR_NUMBERS, *META, needs=("of",))
        inner = fields["of"].text() if fields["of"].is_text else self.unit(fields["of"])
        if (
            isinstance(inner, str)
            and inner not in self.units
            and inner not in UNITS
            and "." not in inner
        ):
            named = self.unit(fields["of"])
            inner = named.name or named
        prefix = fields["prefix"].text() if "prefix" in fields else ""
        if not is_prefix(prefix):
            raise ConversionError(
                "bad-unit", f"'{prefix[:30]}' is no prefix", item.line, suggestion(prefix, PREFIXES)
            )
        return Factor(
            inner, prefix, *(number(fields, key) for key in _FACTOR_NUMBERS), **rest(item, fields)
        )

    def expression_fields(self, expression: Expression, key: str) -> dict[str, Any]:
        """The text under `key`, and under "markup" what only XML needs, by each node's position."""
        markup = Section()
        bare = self._bare(expression, "", markup)
        text = format_equation(bare, self.units, self._names)
        return {key: text, "markup": markup} if markup else {key: text}

    def _bare(self, node: Expression, path: str, markup: Section) -> Expression:
        extra: dict[str, Any] = {}
        if node.meta is not None:
            # An id stays in the text, where a share can be seen to use it.
            inline = node.meta.id if path else None
            extra = meta_data(replace(node.meta, id=None) if inline is not None else node.meta)
            node = replace(node, meta=None if inline is None else Meta(id=inline))
        if type(node) is Number:
            extra |= present(form=node.form or None)
            if (
                node.unit
                and node.unit.factors
                and not isinstance(data := self.unit_data(node.unit), str)
            ):
                extra["unit"] = data
        if extra:
            markup[path or "top"] = extra
        if type(node) is not Apply:
            return node
        prefix = f"{path}." if path else ""
        arguments = tuple(
            [self._bare(a, f"{prefix}{n}", markup) for n, a in enumerate(node.arguments, 1)]
        )
        return Apply(node.operator, arguments, node.meta)

    def expression_data(self, expression: Expression) -> Any:
        fields = self.expression_fields(expression, "text")
        return fields if "markup" in fields else fields["text"]

    def expression(self, item: Item) -> Expression:
        fields = item.fields("markup", needs=("text",)) if item.is_mapping else {"text": item}
        return self.expression_in(fields, "text")

    def expression_in(self, fields: dict[str, Item], key: str) -> Expression:
        item = fields[key]
        expression = parse_expression(item.text(), PLAIN, item.line, self.units, self._names)
        for path, extra in fields["markup"].pairs().items() if "markup" in fields else ():
            steps = iter(() if path == "top" else path.split("."))
            expression = self._marked(expression, steps, extra)
        return expression

    def _marked(self, node: Expression, steps: Iterator[str], extra: Item) -> Expression:
        """Markup never changes a meaning, so any whose node an edit has removed goes with it."""
        step = next(steps, None)
        if step is not None:
            at = int(step) - 1 if step.isdecimal() and len(step) < 10 else -1
            if type(node) is not Apply or not 0 <= at < len(node.arguments):
                return node
            arguments = node.arguments
            marked = self._marked(arguments[at], steps, extra)
            return replace(node, arguments=(*arguments[:at], marked, *arguments[at + 1 :]))
        fields = extra.fields("form", "unit", *META)
        meta = read_meta(fields)
        if meta is not None:
            node = replace(node, meta=replace(meta, id=node.meta.id) if node.meta else meta)
        if type(node) is Number:
            form = fields["form"].text() if "form" in fields else ""
            node = replace(node, form=form).with_fitting_form()
            if node.unit and "unit" in fields:
                full = self.unit(fields["unit"])
                same = format_unit(full, self.units) == format_unit(node.unit, self.units)
                node.unit = full if same else node.unit
        return node
