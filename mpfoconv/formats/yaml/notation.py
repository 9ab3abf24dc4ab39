"""Reads and writes units and expressions in YAML: as text, or as a mapping where text would lose.

A unit is `mV/s`, or a mapping with that text under "unit" or a list of "factors". An expression is
infix text, or a mapping with that text and its "markup". Markup is what XML had on a subterm and
the text cannot show: metadata, a number's `form` (how MathML wrote it), or details of a number's
unit. The `_fields` methods handle keys that the caller may put in a mapping with others.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.yaml.common import META, compact, extras, read_meta, write_meta
from mpfoconv.formats.yaml.nodes import Fields, YamlNode
from mpfoconv.formats.yaml.text import Data, FieldData, Lines, Section
from mpfoconv.model import Apply, Expression, Factor, Meta, Number, Unit
from mpfoconv.model.catalogue import PREFIXES, UNITS, is_prefix
from mpfoconv.model.expression import subterms
from mpfoconv.syntax.infix import YAML, parse_expression
from mpfoconv.syntax.infix_out import Printer
from mpfoconv.syntax.unit_parser import parse_factors
from mpfoconv.syntax.unit_text import (
    parse_unit,
    standard_text,
    typed_text,
    with_label_as_text,
)

UNIT_KEYS = ("unit", "factors", "mathml")
_FACTOR_NUMBERS = ("exponent", "multiplier", "offset")


class Notation:
    """Reads and writes units and expressions where these `units`, `names` and `functions` exist.

    An ambiguous unit is reported to `log`.
    """

    def __init__(
        self,
        units: Collection[str],
        names: Collection[str] = (),
        functions: Collection[str] = (),
        log: Log | None = None,
    ) -> None:
        self.log = log
        self.units = units
        self._names = names
        self._functions = functions
        self._printer = Printer(units, names, functions)
        # The text of each unit so far, by its name if it is nothing else, or else by its factors.
        self._texts: dict[str | tuple[Factor, ...], str | None] = {}

    def with_names(self, names: Collection[str]) -> "Notation":
        """Return the notation for other names, which shares the texts of units with this one."""
        other = Notation(self.units, names, self._functions, self.log)
        other._texts, other._printer.unit_texts = self._texts, self._printer.unit_texts
        return other

    def _unit_text(self, unit: Unit) -> str | None:
        """Return the text that reads back as exactly these factors, if there is one."""
        if (unit.spelling or unit.variant) and (typed := typed_text(unit, self.units)):
            return typed
        name = unit.name
        key = name if name and not unit.factors[0].meta else unit.factors
        if (text := self._texts.get(key, "")) == "":
            text = standard_text(unit, self.units)
            try:
                exact = parse_factors(text, self.units).factors == unit.factors
            except ConversionError:
                exact = False
            text = self._texts[key] = text if exact else None
        return text

    def write_unit_fields(self, unit: Unit) -> FieldData:
        """Return a unit as a mapping: its exact text or else its factors, and its metadata.

        If the source wrote the unit in unusual MathML, "mathml" has that expression as infix text.
        """
        text = self._unit_text(unit)
        factors = None if text else Lines(map(self._write_factor, unit.factors))
        data = compact(unit=text or None, factors=factors)
        if unit.written is not None:
            data["mathml"] = self.write_expression(unit.written)
        return data | write_meta(unit.meta)

    def write_unit(self, unit: Unit) -> Data:
        """Return a unit's text, or its mapping if the text alone would lose something."""
        text = None if unit.meta or unit.written else self._unit_text(unit)
        if text:
            return text
        fields = self.write_unit_fields(unit)
        return fields["unit"] if fields.keys() == {"unit"} else fields

    def _write_factor(self, factor: Factor) -> FieldData:
        """Return one factor as a mapping, such as `{of: volt, prefix: milli, exponent: 2}`."""
        unit = factor.unit if isinstance(factor.unit, str) else self.write_unit_fields(factor.unit)
        numbers = {key: getattr(factor, key) for key in _FACTOR_NUMBERS}
        return compact(of=unit, prefix=factor.prefix or None, **numbers) | write_meta(factor.meta)

    def read_unit(self, node: YamlNode) -> Unit:
        """Read a unit from its text, or from a mapping that may also have metadata."""
        if node.is_text:
            return parse_unit(node.text().strip(), self.units, node.line, self.log)
        fields = node.fields(*UNIT_KEYS, *META)
        return with_label_as_text(replace(self.read_unit_fields(fields), **extras(fields)))

    def read_unit_fields(self, fields: Fields) -> Unit:
        """Read the unit that a mapping's `UNIT_KEYS` give. The caller reads the metadata."""
        if ("unit" in fields) == ("factors" in fields):
            raise fields.error("a unit has either 'unit' or 'factors'")
        if "unit" in fields:
            unit = self.read_unit(fields["unit"])
        else:
            unit = Unit(tuple(map(self._read_factor, fields.elements("factors"))))
        written = fields.read("mathml", self.read_expression)
        return replace(unit, written=written) if written else unit

    def _read_factor(self, node: YamlNode) -> Factor:
        """Read one factor, whose "of" is a unit's name, a unit's text or a unit's mapping.

        A name is defined by the document, built in, or of the form "dictionary.symbol". Other text
        is parsed, and is stored as a name if it comes to a single named unit, and otherwise as a
        nested unit.
        """
        fields = node.fields("prefix", *_FACTOR_NUMBERS, *META, needs=("of",))
        unit = fields["of"].text() if fields["of"].is_text else self.read_unit(fields["of"])
        if isinstance(unit, str) and not (unit in self.units or unit in UNITS or "." in unit):
            # It is not the name of a unit, so it may be a unit's text, such as "mV".
            parsed = self.read_unit(fields["of"])
            unit = parsed.name or Unit(parsed.factors)
        prefix = fields.text("prefix") or ""
        if not is_prefix(prefix):
            message = f"'{prefix[:30]}' is no prefix"
            raise ConversionError("bad-unit", message, node.line, suggestion(prefix, PREFIXES))
        return Factor(unit, prefix, *map(fields.number, _FACTOR_NUMBERS), **extras(fields))

    def write_expression_fields(self, expression: Expression, key: str) -> FieldData:
        """Return the expression's text under `key`, and under "markup" what the text cannot say."""
        markup = Section()
        text = self._printer.equation(self._without_markup(expression, "", markup))
        return {key: text, "markup": markup} if markup else {key: text}

    def _has_markup(self, expression: Expression) -> bool:
        for term in subterms(expression):
            if term.meta is not None:
                return True
            if type(term) is Number and (term.form or self._detailed_unit(term)):
                return True
        return False

    def _detailed_unit(self, number: Number) -> Data | None:
        """Return the mapping for a number's unit, if the unit's text does not say everything."""
        unit = self.write_unit(number.unit) if number.unit and number.unit.factors else ""
        return None if isinstance(unit, str) else unit

    def _without_markup(self, term: Expression, path: str, markup: Section) -> Expression:
        """Return the term without its metadata, and put each subterm's markup in `markup` by path.

        The path "2.1" is the first argument of the second argument, and "top" is the whole.
        """
        fields: FieldData = {}
        if term.meta is not None:
            # A subterm's id stays in the text, since MathML's <share> may refer to it.
            kept_id = term.meta.id if path else None
            fields = write_meta(replace(term.meta, id=None) if kept_id is not None else term.meta)
            term = replace(term, meta=None if kept_id is None else Meta(id=kept_id))
        if type(term) is Number:
            if term.form:
                fields["form"] = term.form
            if unit := self._detailed_unit(term):
                fields["unit"] = unit
        if fields:
            markup[path or "top"] = fields
        if type(term) is not Apply:
            return term
        changed = None
        for position, child in enumerate(term.arguments):
            # A side of an equation seldom has markup, and looking is quicker than descending.
            if not (path or self._has_markup(child)):
                continue
            inner = f"{path}.{position + 1}" if path else str(position + 1)
            if (bare := self._without_markup(child, inner, markup)) is not child:
                changed = changed or list(term.arguments)
                changed[position] = bare
        return Apply(term.operator, tuple(changed), term.meta) if changed else term

    def write_expression(self, expression: Expression) -> Data:
        """Return an expression's text, or `{text: …, markup: …}` if it has markup."""
        fields = self.write_expression_fields(expression, "text")
        return fields if "markup" in fields else fields["text"]

    def read_expression(self, node: YamlNode) -> Expression:
        """Read an expression from its text, or from `{text: …, markup: …}`."""
        if node.is_mapping:
            return self.read_expression_fields(node.fields("markup", needs=("text",)), "text")
        return self.read_expression_fields(Fields(node, {"text": node}), "text")

    def read_expression_fields(self, fields: Fields, key: str) -> Expression:
        """Parse the text under `key`, and put each entry of "markup" back on its subterm."""
        node = fields.required(key)
        defined = self.units, self._names, self._functions
        expression = parse_expression(node.text(), YAML, node.line, *defined, self.log)
        for path, markup in fields.pairs("markup"):
            steps = iter(() if path == "top" else path.split("."))
            expression = self._with_markup(expression, steps, markup)
        return expression

    def _with_markup(self, term: Expression, steps: Iterator[str], markup: YamlNode) -> Expression:
        """Return the term with `markup` on the subterm that the path `steps` leads to.

        The text may have been edited since. Markup carries no meaning, so it is dropped if its
        subterm is gone; so is a number's form that no longer fits, and a detailed unit whose text
        differs from the number's. An id in the text wins over one in the markup.
        """
        step = next(steps, None)
        if step is not None:
            # No term has 10**9 arguments, and `int` refuses very long text.
            index = int(step) - 1 if step.isdecimal() and len(step) < 10 else -1
            if type(term) is not Apply or not 0 <= index < len(term.arguments):
                return term
            arguments = term.arguments
            marked = self._with_markup(arguments[index], steps, markup)
            return replace(term, arguments=(*arguments[:index], marked, *arguments[index + 1 :]))
        fields = markup.fields("form", "unit", *META)
        meta = read_meta(fields)
        if meta is not None:
            term = replace(term, meta=replace(meta, id=term.meta.id) if term.meta else meta)
        if type(term) is Number:
            term = replace(term, form=fields.text("form") or "").with_fitting_form()
            if term.unit and "unit" in fields:
                detailed = self.read_unit(fields["unit"])
                same = standard_text(detailed, self.units) == standard_text(term.unit, self.units)
                term.unit = detailed if same else term.unit
        return term
