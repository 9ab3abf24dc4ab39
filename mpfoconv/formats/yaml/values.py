"""Reads values from YAML: quantities, ranges, arrays, functions and the like.

A value is one line of text, such as `5 mV ± 1%`, a list, or a long form: a mapping that is
recognised by one key, such as "vector". Its kind is MPFO's name for it, such as
"TolerancedQuantity"; "SNumber" is a plain decimal, and "MNumber" any other number.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.yaml.common import (
    LIMIT_KEYS,
    META,
    read_meta,
)
from mpfoconv.formats.yaml.errors import read_each
from mpfoconv.formats.yaml.functions import TEMPLATE_KEYS, FunctionReader
from mpfoconv.formats.yaml.nodes import Fields, YamlNode
from mpfoconv.formats.yaml.notation import UNIT_KEYS, Notation
from mpfoconv.formats.yaml.tables import TableReader
from mpfoconv.model import (
    Array,
    Complex,
    Interval,
    Meta,
    Number,
    Quantity,
    Ref,
    Sparse,
    Text,
    Tolerance,
    Unit,
    Value,
)
from mpfoconv.model.number import ORDINARY
from mpfoconv.model.values import KINDS, kind_of
from mpfoconv.syntax.unit_text import with_label_as_text
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.system.limits import from_limits
from mpfoconv.system.scope import Scope

_QUANTITY = ("unit", "tolerance")


class ValueReader:
    """Reads values whose units are those of `scope`.

    For a reference that does not state its kind, `kind_by_id` is asked, with the id and the line.
    """

    def __init__(
        self, scope: Scope, notation: Notation, kind_by_id: Callable[[str, int], str]
    ) -> None:
        self._notation = notation
        self._scope = scope
        self._text = ValueText(scope, scope.ratio, log=notation.log)
        tables = TableReader(self, scope)
        functions = FunctionReader(self, tables, notation)
        self._kind_by_id = kind_by_id
        # Each long form is recognised by one key. With it are its further keys and its reader.
        self._forms: dict[str, tuple[tuple[str, ...], Callable[[Fields], Value]]] = {
            "table": (("unit", "values", "arguments"), tables.read),
            "transformed": (("original", "arguments", "result"), functions.read_transformed),
            "function": ((*TEMPLATE_KEYS, "values"), functions.read_function),
            "template": (TEMPLATE_KEYS, functions.read_template),
            "vector": (("of", *_QUANTITY), self._read_vector),
            "matrix": (("of", *_QUANTITY), self._read_matrix),
            "size": (("of", "default", "entries", *_QUANTITY), self._read_sparse),
            "value": (("form", "unit_id", *_QUANTITY), self._read_single),
            "text": ((), lambda fields: Text(fields["text"].text())),
            "ref": (("kind",), self._read_reference),
            "real": (("imaginary",), self._read_complex),
            "below": (("above", "relative"), self._read_tolerance),
            "lower": (("upper", "open"), self._read_interval),
            **dict.fromkeys(LIMIT_KEYS, ((*LIMIT_KEYS, "unit"), self.read_limits)),
            "factors": (UNIT_KEYS, notation.read_unit_fields),
            "unit": (UNIT_KEYS, notation.read_unit_fields),
        }

    def read(self, node: YamlNode, *kinds: str, other_keys: tuple[str, ...] = ()) -> Value:
        """Read the value of a node, whose kind must end in one of `kinds` if any are given.

        Its mapping may also have the `other_keys`, which the caller reads.
        """
        if node.is_text:
            value = self._text.parse(node.text(), node.line)
        elif node.is_mapping:
            value = self._read_long_form(node, other_keys)
        else:
            value = self._read_list(node)
        kind = kind_of(value)
        if kind not in KINDS or (kinds and not kind.endswith(kinds)):
            wanted = f"where a {' or '.join(kinds)} should"
            problem = wanted if kinds else "here, which MPFO does not have"
            raise node.error(f"a {kind} stands {problem}", "see docs/yaml.md for the forms")
        if not isinstance(value, Number):
            value.line = node.line
        return value

    def _read_long_form(self, node: YamlNode, other_keys: tuple[str, ...]) -> Value:
        """Read a mapping as the first of `_forms` whose key it has.

        Many forms have a "unit", so that key makes a unit only if no other form fits. A mapping
        with no such key is taken for the form "value", whose missing key is then reported.
        """
        pairs = node.pairs()
        key = next((key for key in self._forms if key in pairs and key != "unit"), None)
        if key is None:
            # A misspelt key must not make a quantity pass for a unit.
            everything = {name for keys, _ in self._forms.values() for name in keys}
            node.fields(*self._forms, *everything, *META, *other_keys)
            key = "unit" if "unit" in pairs else "value"
        others, read = self._forms[key]
        fields = node.fields(*others, *META, *other_keys, needs=(key,))
        value = read(fields)
        if key in ("vector", "matrix", "size", "value") and not fields.keys().isdisjoint(_QUANTITY):
            value = self._as_quantity(value, fields)
        meta = read_meta(fields)
        value = replace(value, meta=meta) if meta else value
        return with_label_as_text(value) if type(value) is Unit else value

    def read_limits(self, fields: Fields) -> Value:
        """Read "min", "typ" and "max". The "unit" is that of those which have none of their own."""
        unit = fields.read("unit", self.read_unit)

        def read_limit(key: str) -> Value | None:
            # Datasheets leave a missing limit empty, or put a dash there.
            if key not in fields or fields[key].content in ("", "-", "--", "\u2013", "\u2014"):
                return None
            limit = self.read(fields[key])
            return Quantity(limit, unit) if unit and isinstance(limit, Number) else limit

        minimum, typical, maximum = read_each(read_limit, LIMIT_KEYS)
        try:
            return from_limits(minimum, typical, maximum, self._scope)
        except ConversionError as error:
            raise error.at(fields.node.line) from None

    def _read_list(self, node: YamlNode) -> Value:
        """Read a bare list: two elements are a range, and any other count is a vector."""
        elements = list(node.elements())
        if len(elements) != 2:
            return self.read_array(node, elements)
        lower, upper = (self.read(element, "Number", "Quantity") for element in elements)
        return _checked_interval(node, Interval(lower, upper))

    def read_unit(self, node: YamlNode) -> Value:
        """Read a unit, a reference to one, or an array of them. Bare text is a unit here."""
        if node.is_text:
            return self._text.parse_unit(node.text().strip(), node.line)
        if not node.is_mapping:
            return Array(tuple(map(self._notation.read_unit, _nonempty(node))), line=node.line)
        value = self.read(node, "Unit", "Vector", "Matrix")
        if not kind_of(value).startswith("Unit"):
            raise node.error(f"a {kind_of(value)} stands where a unit should", "add 'of: unit'")
        return value

    def _read_single(self, fields: Fields) -> Value:
        """Read the form "value".

        `form` is how MathML wrote a number, and `unit_id` is its unit's id.
        """
        value = self.read(fields["value"])
        if "form" in fields and isinstance(value, Number):
            return replace(value, form=fields["form"].text()).with_fitting_form()
        if "unit_id" in fields:
            if not isinstance(value, Quantity) or not isinstance(value.unit, Unit):
                raise fields.error("'unit_id' needs a value with a unit")
            return replace(value, unit=replace(value.unit, meta=Meta(fields["unit_id"].text())))
        return value

    def _as_quantity(self, value: Value, fields: Fields) -> Value:
        """Add the unit and tolerance in `fields` to the value. A range takes them at both ends."""
        unit = fields.read("unit", self.read_unit)
        tolerance = fields.read("tolerance", self._read_tolerances)

        def completed(part: Value) -> Value:
            """Add them to a number or array of numbers, which must not have them already."""
            old = part if isinstance(part, Quantity) else Quantity(part)
            kind = kind_of(old.magnitude)
            twice = (unit and old.unit) or (tolerance and old.tolerance)
            if twice or "Number" not in kind or "Interval" in kind or "Toleranced" in kind:
                message = "this value cannot take that unit or tolerance"
                raise fields.error(message, "give it once, to numbers")
            return replace(old, unit=unit or old.unit, tolerance=tolerance or old.tolerance)

        if isinstance(value, Interval):
            return replace(value, lower=completed(value.lower), upper=completed(value.upper))
        quantity = completed(value)
        if tolerance and fields["tolerance"].is_text and "rel" not in fields["tolerance"].text():
            self._text.report_percent_of_percent(quantity, fields.node.line)
        return quantity

    def _read_tolerances(self, node: YamlNode) -> Value:
        """Read one tolerance, whose "±" may be left out, or an array of them."""
        if node.is_text and node.text()[:1] in "0123456789.":
            return self._text.parse(f"± {node.text()}", node.line)
        value = self.read_array(node, _nonempty(node)) if node.is_list else self.read(node)
        if not kind_of(value).startswith("Tolerance") or "Toleranced" in kind_of(value):
            message = f"a {kind_of(value)} stands where a tolerance should"
            raise node.error(message, "write ± 5% or +0.1/-0.2")
        return value

    def _read_reference(self, fields: Fields) -> Ref:
        """Read a reference. Without a "kind", it takes the kind of its target."""
        target, kind = fields["ref"].text(), fields.choice("kind", (*KINDS, "Number"))
        return Ref(kind or self._kind_by_id(target, fields.node.line), target)

    def _read_both(self, fields: Fields, keys: tuple[str, str], *kinds: str) -> list[Value]:
        """Read the values under two required keys, each of one of `kinds`."""
        return [self.read(fields.required(key), *kinds) for key in keys]

    def _read_complex(self, fields: Fields) -> Complex:
        real, imaginary = self._read_both(fields, ("real", "imaginary"), "Number")
        if type(real) is not Number or type(imaginary) is not Number:
            raise fields.error("the parts of a complex number are real numbers")
        return Complex(real, imaginary)

    def _read_tolerance(self, fields: Fields) -> Tolerance:
        sides = "below", "above"
        lower, upper = self._read_both(fields, sides, "SNumber", "MNumber")
        relative = [side.choice(sides) for side in fields.elements("relative")]
        return Tolerance(lower, upper, "below" in relative, "above" in relative)

    def _read_interval(self, fields: Fields) -> Interval:
        sides = "lower", "upper"
        lower, upper = self._read_both(fields, sides, "Number", "Quantity")
        open_ends = [side.choice(sides) for side in fields.elements("open")]
        interval = Interval(lower, upper, "lower" not in open_ends, "upper" not in open_ends)
        return _checked_interval(fields.node, interval)

    def _read_element(self, node: YamlNode, kind: str) -> Value:
        """Read an array's element. If the array says what it is "of", bare text is of that kind."""
        if kind and node.is_text:
            return self._notation.read_unit(node) if kind == "unit" else Text(node.text())
        return self.read(node)

    def read_array(
        self,
        node: YamlNode,
        cells: Iterable[YamlNode],
        kind: str = "",
        rows: tuple[int, ...] = (),
        change: Callable[[Value], Value] | None = None,
    ) -> Value:
        """Read `cells` as a vector, or as a matrix whose rows have the lengths `rows`.

        `kind` is "text", "unit", or "" for other values. Quantities become one quantity over an
        array. `change` is applied to each element that is no plain number.
        """

        def read_cell(cell: YamlNode) -> Value:
            if not kind and (number := _bare_number(cell)):
                return number
            try:
                element = self._read_element(cell, kind)
                return change(element) if change else element
            except ConversionError as error:
                raise error.at(cell.line) from None

        elements = read_each(read_cell, cells)
        if not elements:
            raise node.error("an array is empty", "give it an element")
        if not all(type(element) is Number for element in elements):
            _check_alike(node, elements)
            quantities = [element for element in elements if isinstance(element, Quantity)]
            if len(quantities) == len(elements):
                return _quantity_array(quantities, rows)
        return Array(tuple(elements), rows, line=node.line)

    def _read_vector(self, fields: Fields) -> Value:
        return self.read_array(fields.node, fields.elements("vector"), _element_kind(fields))

    def _read_matrix(self, fields: Fields) -> Value:
        rows = [_nonempty(row) for row in fields.elements("matrix")]
        lengths = tuple(map(len, rows))
        return self.read_array(fields.node, chain(*rows), _element_kind(fields), lengths)

    def _read_sparse(self, fields: Fields) -> Sparse:
        """Read a sparse array, such as `{size: [2, 3], default: 0, entries: {1 2: 5}}`.

        "entries" may also be a list of such mappings, in which an index can occur twice.
        """
        size = fields["size"]
        shape = tuple(n.whole_number() for n in ([size] if size.is_text else size.elements()))
        if len(shape) not in (1, 2):
            raise size.error("a size is one length, or rows and columns")
        kind, stated = _element_kind(fields), fields.get("entries")
        entries = []
        for mapping in [stated] if stated and stated.is_mapping else fields.elements("entries"):
            for key, node in mapping.pairs().items():
                numbers = key.replace(",", " ").split()
                index = tuple(YamlNode(text, node.line).whole_number() for text in numbers)
                if len(index) != len(shape):
                    message = f"the index '{key}' does not fit the size"
                    raise node.error(message, "give one number for each length")
                entries.append((index, self._read_element(node, kind)))
        default = self._read_element(fields.required("default"), kind)
        _check_alike(fields.node, [default, *(value for _, value in entries)])
        return Sparse(shape, default, tuple(entries))


def _checked_interval(node: YamlNode, interval: Interval) -> Interval:
    """Return the interval, or raise an error if its ends are of different kinds.

    An interval's kind comes from its lower end, so the upper one is put in that place to compare
    them.
    """
    if kind_of(interval) != kind_of(replace(interval, lower=interval.upper)):
        remedy = 'give both a unit or a tolerance, or write "[-40, 125] degC"'
        raise node.error("the ends of the range are of different kinds", remedy)
    return interval


def _element_kind(fields: Fields) -> str:
    """Return what an array says that it is "of": "text", "unit", or "" if it does not say."""
    return fields.choice("of", ("text", "unit"))


def _quantity_array(quantities: list[Quantity], rows: tuple[int, ...]) -> Quantity:
    """Return quantities as one, since MPFO keeps an array's numbers, units and tolerances apart."""

    def shared(parts: list[Value | None]) -> Value | None:
        """Return the one part that all elements have, or else an array of the parts."""
        is_shared = all(part == parts[0] for part in parts)
        return parts[0] if is_shared else Array(tuple(filter(None, parts)), rows)

    numbers = Array(tuple(quantity.magnitude for quantity in quantities), rows)
    units = shared([quantity.unit for quantity in quantities])
    return Quantity(numbers, units, shared([quantity.tolerance for quantity in quantities]))


def _nonempty(node: YamlNode) -> list[YamlNode]:
    elements = list(node.elements())
    if not elements:
        raise node.error("a list is empty", "give it an element")
    return elements


def _bare_number(node: YamlNode) -> Number | None:
    """Return a plain number, or None. Skipping the parser makes long vectors fast to read."""
    text = node.content
    return Number(text) if type(text) is str and ORDINARY.fullmatch(text) else None


def _check_alike(node: YamlNode, elements: list[Value]) -> None:
    """Refuse elements that fit no one kind of array: 1 may stand beside 1e3, but not 1 V."""
    kinds = {kind_of(Array((element,))) for element in elements}
    if len(kinds) > 1:
        remedy = "give all of them a unit or a tolerance, or none"
        raise node.error("the elements are of different kinds", remedy)
