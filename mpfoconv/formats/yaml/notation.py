"""Reads and writes units and expressions in YAML: as text, or as a mapping if that says more."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.formats.yaml.common import META, extras, meta_data, present, read_meta
from mpfoconv.formats.yaml.nodes import Fields, YamlNode
from mpfoconv.formats.yaml.text import Data, FieldData, Lines, Section
from mpfoconv.model import Apply, Expression, Factor, Meta, Number, Unit
from mpfoconv.model.catalogue import PREFIXES, UNITS, is_prefix
from mpfoconv.syntax.infix import YAML, parse_expression
from mpfoconv.syntax.infix_out import format_equation
from mpfoconv.syntax.unit_text import format_unit, parse_unit

UNIT_KEYS = ("unit", "factors", "mathml")
_FACTOR_NUMBERS = ("exponent", "multiplier", "offset")


class Notation:
    """Reads and writes units and expressions where these `units` and variable `names` exist."""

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

    def unit_fields(self, unit: Unit) -> FieldData:
        text = self._unit_text(unit)
        factors = None if text else Lines(map(self._factor, unit.factors))
        data = present(unit=text or None, factors=factors)
        if unit.written is not None:
            data["mathml"] = self.expression_data(unit.written)
        return data | meta_data(unit.meta)

    def unit_data(self, unit: Unit) -> Data:
        fields = self.unit_fields(unit)
        return fields["unit"] if fields.keys() == {"unit"} else fields

    def _factor(self, factor: Factor) -> FieldData:
        inner = factor.unit if isinstance(factor.unit, str) else self.unit_fields(factor.unit)
        numbers = {key: getattr(factor, key) for key in _FACTOR_NUMBERS}
        return present(of=inner, prefix=factor.prefix or None, **numbers) | meta_data(factor.meta)

    def unit(self, node: YamlNode) -> Unit:
        if node.is_text:
            return parse_unit(node.text().strip(), self.units, node.line)
        fields = node.fields(*UNIT_KEYS, *META)
        return replace(self.unit_in(fields), **extras(fields))

    def unit_in(self, fields: Fields) -> Unit:
        """The unit that a mapping's `UNIT_KEYS` give."""
        if ("unit" in fields) == ("factors" in fields):
            raise fields.error("a unit has either 'unit' or 'factors'")
        if "unit" in fields:
            unit = self.unit(fields["unit"])
        else:
            unit = Unit(tuple(map(self._read_factor, fields.elements("factors"))))
        written = fields.read("mathml", self.expression)
        return replace(unit, written=written) if written else unit

    def _read_factor(self, node: YamlNode) -> Factor:
        fields = node.fields("prefix", *_FACTOR_NUMBERS, *META, needs=("of",))
        inner = fields["of"].text() if fields["of"].is_text else self.unit(fields["of"])
        if isinstance(inner, str) and not (inner in self.units or inner in UNITS or "." in inner):
            # It is not the name of a unit, so it may be a unit's text, such as "mV".
            parsed = self.unit(fields["of"])
            inner = parsed.name or parsed
        prefix = fields.text("prefix") or ""
        if not is_prefix(prefix):
            message = f"'{prefix[:30]}' is no prefix"
            raise ConversionError("bad-unit", message, node.line, suggestion(prefix, PREFIXES))
        return Factor(inner, prefix, *map(fields.number, _FACTOR_NUMBERS), **extras(fields))

    def expression_fields(self, expression: Expression, key: str) -> FieldData:
        """The expression's text under `key`, and under "markup" what the text cannot say."""
        markup = Section()
        bare = self._without_markup(expression, "", markup)
        text = format_equation(bare, self.units, self._names)
        return {key: text, "markup": markup} if markup else {key: text}

    def _without_markup(self, term: Expression, path: str, markup: Section) -> Expression:
        """The term without its markup, which goes into `markup` under each subterm's path.

        The path "2.1" is the first argument of the second argument, and "top" is the whole.
        """
        extra: FieldData = {}
        if term.meta is not None:
            # A subterm's id stays in the text, so that a reader can see what a `share` refers to.
            inline = term.meta.id if path else None
            extra = meta_data(replace(term.meta, id=None) if inline is not None else term.meta)
            term = replace(term, meta=None if inline is None else Meta(id=inline))
        if type(term) is Number:
            extra |= present(form=term.form or None)
            unit = self.unit_data(term.unit) if term.unit and term.unit.factors else ""
            if not isinstance(unit, str):
                extra["unit"] = unit
        if extra:
            markup[path or "top"] = extra
        if type(term) is not Apply:
            return term
        prefix = f"{path}." if path else ""
        numbered = enumerate(term.arguments, 1)
        arguments = [self._without_markup(inner, f"{prefix}{n}", markup) for n, inner in numbered]
        return Apply(term.operator, tuple(arguments), term.meta)

    def expression_data(self, expression: Expression) -> Data:
        fields = self.expression_fields(expression, "text")
        return fields if "markup" in fields else fields["text"]

    def expression(self, node: YamlNode) -> Expression:
        if node.is_mapping:
            return self.expression_in(node.fields("markup", needs=("text",)), "text")
        return self.expression_in(Fields(node, {"text": node}), "text")

    def expression_in(self, fields: Fields, key: str) -> Expression:
        """The inverse of `expression_fields`."""
        node = fields.required(key)
        expression = parse_expression(node.text(), YAML, node.line, self.units, self._names)
        for path, extra in fields.pairs("markup"):
            steps = iter(() if path == "top" else path.split("."))
            expression = self._with_markup(expression, steps, extra)
        return expression

    def _with_markup(self, term: Expression, steps: Iterator[str], extra: YamlNode) -> Expression:
        """The term with `extra` on the subterm that `steps` lead to.

        If an edit has removed that subterm, the markup is dropped, since it carries no meaning.
        """
        step = next(steps, None)
        if step is not None:
            at = int(step) - 1 if step.isdecimal() and len(step) < 10 else -1
            if type(term) is not Apply or not 0 <= at < len(term.arguments):
                return term
            arguments = term.arguments
            marked = self._with_markup(arguments[at], steps, extra)
            return replace(term, arguments=(*arguments[:at], marked, *arguments[at + 1 :]))
        fields = extra.fields("form", "unit", *META)
        meta = read_meta(fields)
        if meta is not None:
            term = replace(term, meta=replace(meta, id=term.meta.id) if term.meta else meta)
        if type(term) is Number:
            term = replace(term, form=fields.text("form") or "").with_fitting_form()
            if term.unit and "unit" in fields:
                full = self.unit(fields["unit"])
                same = format_unit(full, self.units) == format_unit(term.unit, self.units)
                term.unit = full if same else term.unit
        return term
