"""A scope says what the names of units and dimensions mean at one point in a document.

A unit's *meaning*, an `Expansion`, is its scale, offset and dimensions, and a *coherent* unit has
scale 1 and no offset. The *catalogue* has the built-in units. A `UnitDefinition` is a product of
factors. A `ScaledUnit` comes from LEMS, and scales a named dimension; there, the dimension "none"
is that of a bare number, and "*" means any.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import (
    Component,
    Dimension,
    Document,
    Expansion,
    Factor,
    Include,
    Number,
    Scale,
    ScaledUnit,
    Unit,
    UnitDefinition,
    catalogue,
)
from mpfoconv.model.document import with_included
from mpfoconv.model.unit import DIMENSIONLESS, UNITY, ordered_dimensions
from mpfoconv.system.magnitudes import base_units

NamedUnit = UnitDefinition | ScaledUnit

# A factor's unit and prefix, and the texts of its exponent and of any multiplier.
_Term = tuple[Expansion, str, str, str]

_TEN = Scale(Fraction(10))


class Scope:
    """Looks a name up in its own definitions, then in the outer scope, then in the catalogue.

    A name that none of them has counts as a base unit of its own. As a collection, a scope holds
    the names that the document defines.
    """

    def __init__(self, items: Iterable[object] = (), outer: Scope | None = None) -> None:
        self.outer = outer
        self.definitions: dict[str, NamedUnit] = {}
        self.dimensions: dict[str, Dimension] = {}
        self._expansions: dict[str, Expansion] = {}
        self._coherent_units: dict[str, Expansion] = {}
        self._in_progress: list[str] = []
        for item in items:
            if type(item) is UnitDefinition or type(item) is ScaledUnit:
                self.definitions.setdefault(item.name, item)
            elif type(item) is Dimension:
                self.dimensions.setdefault(item.name, item)

    @staticmethod
    def of(document: Document) -> Scope:
        """Return the top-level scope of a document, with the definitions that it includes."""
        # Of two units with one name the first counts, so the two classes have to keep their order.
        is_mixed = any(map(document.all, (ScaledUnit, Dimension)))
        return Scope(with_included(document.items) if is_mixed else document.all(UnitDefinition))

    def inside(self, component: Component) -> Scope:
        """Return the scope within a component, whose own units hide those of this scope."""
        for item in component.items:
            if type(item) is UnitDefinition:
                return Scope(component.units, self)
        return self

    def __contains__(self, name: object) -> bool:
        return name in self.definitions or (self.outer is not None and name in self.outer)

    def __iter__(self) -> Iterator[str]:
        yield from self.definitions
        yield from self.outer or ()

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        """A scope without definitions still counts, although its length is 0."""
        return True

    def owner(self, name: str) -> Scope | None:
        """The scope whose definition of `name` applies here; None for a catalogue unit."""
        if name in self.definitions and not (self._in_progress and self._is_self_reference(name)):
            return self
        return self.outer.owner(name) if self.outer else None

    def _is_self_reference(self, name: str) -> bool:
        """Whether a catalogue unit's name is used in its own definition, as in `hour: hour`.

        There it means the catalogue's unit, and is no cycle.
        """
        return name in catalogue.UNITS and self._in_progress[-1:] == [name]

    def named(self, name: str) -> Expansion:
        """The meaning of the unit with this name."""
        known = self._expansions.get(name)
        if known is not None:
            return known
        owner = self.owner(name)
        if owner is None:
            known = catalogue.expansion(name) if name in catalogue.UNITS else Expansion.base(name)
            if name not in self.definitions:
                self._expansions[name] = known
            return known
        if owner is not self:
            return owner.named(name)
        definition = self.definitions[name]
        if name in self._in_progress:
            cycle = self._in_progress[self._in_progress.index(name) :]
            raise cycle_error([*cycle, name], definition.line)
        if len(self._in_progress) > limits.NESTING:
            raise limits.too_deep(definition.line)
        self._in_progress.append(name)
        try:
            known = self._expansions[name] = self._expand_definition(definition)
        except ConversionError as error:
            raise error.at(definition.line) from None
        finally:
            self._in_progress.pop()
        return known

    def _expand_definition(self, definition: NamedUnit) -> Expansion:
        """Work out what a definition means. A LEMS offset is added before the scale applies."""
        if isinstance(definition, UnitDefinition):
            if definition.is_base:
                return Expansion.base(definition.name)
            return self.expand(definition.unit)
        unit = _times_ten(self.dimension(definition.dimension), definition.power)
        if not definition.scale and not definition.offset:
            return unit
        scale = _nonzero(definition.scale.exact) * unit.scale if definition.scale else unit.scale
        offset = definition.offset.exact * scale.value if definition.offset else Fraction(0)
        return Expansion(scale, unit.dimensions, offset)

    def has_dimension(self, name: str | None) -> bool:
        return name in (None, "none", "*") or name in self.dimensions

    def dimension(self, name: str | None) -> Expansion:
        """The coherent unit of a named dimension; an undefined one is a base of its own."""
        if known := self.dimensions.get(name or ""):
            if known.name not in self._coherent_units:
                self._coherent_units[known.name] = _coherent(known.exponents)
            return self._coherent_units[known.name]
        if self.outer:
            return self.outer.dimension(name)
        return UNITY if name in (None, "", "none", "*") else Expansion.base(str(name))

    def expand(self, unit: Unit | None) -> Expansion:
        """A unit's meaning. An offset survives only in a single factor with exponent 1."""
        if unit is None:
            return UNITY
        if len(unit.factors) == 1:
            (only,) = unit.factors
            if not (only.prefix or only.exponent or only.multiplier or only.offset):
                name = only.unit
                if isinstance(name, str):
                    return self._expansions.get(name) or self.named(name)
                return self.expand(name)
            if only.exponent is None or only.power == 1:
                return self._single_factor(only)
        return _product_of(*map(self._term, unit.factors))

    def ratio(self, have: Unit | None, want: Unit) -> Fraction:
        """How many of `want` make one of `have`. It is an error if their dimensions differ."""
        first, second = self.expand(have), self.expand(want)
        if first.dimensions != second.dimensions:
            # Only this message needs the module, so other runs start without it.
            from mpfoconv.syntax.unit_text import format_unit

            old, new = (format_unit(unit or DIMENSIONLESS, self) for unit in (have, want))
            bases = " and ".join(format_unit(base_units(meaning)) for meaning in (first, second))
            message = f"{old} does not convert to {new}: their base units are {bases}"
            raise ConversionError("incompatible-units", message)
        return (first.scale / second.scale).value

    def _term(self, factor: Factor) -> _Term:
        """All that a factor contributes to a product, where an offset does not count."""
        name, exponent, multiplier = factor.unit, factor.exponent, factor.multiplier
        unit = self.named(name) if isinstance(name, str) else self.expand(name)
        return (
            unit,
            factor.prefix,
            exponent.text if exponent else "1",
            multiplier.text if multiplier else "",
        )

    def _single_factor(self, factor: Factor) -> Expansion:
        """The meaning of a factor that is a whole unit, and so keeps its offset."""
        name = factor.unit
        unit = self.named(name) if isinstance(name, str) else self.expand(name)
        if not (factor.prefix or factor.multiplier or factor.offset):
            return unit
        if factor.offset and is_appendix_fahrenheit(factor):
            return catalogue.expansion("fahrenheit")
        term = _product_of(self._term(factor))
        if not factor.offset and not unit.has_offset:
            return term
        shift = factor.offset.exact * term.scale.value if factor.offset else 0
        return Expansion(term.scale, unit.dimensions, unit.offset - shift)


@lru_cache(maxsize=1024)
def _product_of(*terms: _Term) -> Expansion:
    """Multiply the terms. The result is cached, because exact arithmetic is slow."""
    result = UNITY
    for unit, prefix, exponent, multiplier in terms:
        term = _raised(unit, prefix, exponent)
        if multiplier:
            term = Expansion(term.scale * _nonzero(Number(multiplier).exact), term.dimensions)
        result *= term
    return result


@lru_cache(maxsize=1024)
def _raised(unit: Expansion, prefix: str, exponent: str) -> Expansion:
    """Return (prefix · unit) ^ exponent."""
    if prefix:
        unit *= Expansion(_TEN ** catalogue.prefix_power(prefix))
    return unit ** Number(exponent).exact


@lru_cache(maxsize=1024)
def _times_ten(coherent: Expansion, power: Number | None) -> Expansion:
    """Return a coherent unit times ten to the `power`."""
    return Expansion(_TEN**power.exact, coherent.dimensions) if power else coherent


@lru_cache(maxsize=1024)
def _coherent(exponents: tuple[tuple[str, Number], ...]) -> Expansion:
    """Return the SI unit that has these exponents of base units."""
    return Expansion(
        dimensions=ordered_dimensions({base: power.exact for base, power in exponents})
    )


def _nonzero(factor: Fraction) -> Scale:
    if not factor:
        raise ConversionError("bad-unit", "a unit has the factor 0", 0, "give it another factor")
    return Scale(factor)


def is_appendix_fahrenheit(factor: Factor) -> bool:
    """Whether this is Fahrenheit as the appendix of the CellML specification defines it.

    That is Celsius with multiplier 1.8 and offset 32, which is right only if it is read backwards,
    so the catalogue's Fahrenheit is used instead.
    """
    if factor.unit != "celsius" or not factor.multiplier or not factor.offset or factor.prefix:
        return False
    return factor.multiplier.exact * 5 == 9 and factor.offset.exact == 32 and factor.power == 1


def missing_include(document: Document) -> Include | None:
    """The first include whose file was not found, and which may hold what is undefined.

    Only a file that was read has a checksum.
    """
    return next((include for include in document.all(Include) if not include.checksum), None)


def include_remedy(document: Document) -> str:
    """What to do about something undefined if an include is missing, and otherwise ""."""
    include = missing_include(document)
    return (
        f"it may be in '{include.file}': pass the folder that holds it with -I" if include else ""
    )


def report_undefined(
    what: str, line: int, missing: Include | None, log: Log, remedy: str = ""
) -> None:
    """Report an undefined unit or dimension. It is an error if an include is `missing`."""
    if missing:
        message = f"{what} is undefined, and the include '{missing.file}' was not found"
        raise ConversionError("missing-include", message, line)
    log.add("undefined-name", f"{what} is undefined", line, remedy)


def cycle_error(names: list[str], line: int) -> ConversionError:
    """Return the error for a cycle of definitions. A long one is shown by its two ends."""
    path = " → ".join(names if len(names) < 9 else [*names[:4], "…", *names[-4:]])
    return ConversionError("cyclic-definition", f"the definitions form a cycle: {path}", line)


def check_cycles(scope: Scope, *, catalogue_names: bool = False) -> None:
    """Refuse units defined through each other, without working out any factor.

    With `catalogue_names`, a definition may use the catalogue's unit of its own name.
    """
    allowed = catalogue.UNITS if catalogue_names else ()
    uses = {
        name: [
            used
            for used in definition.unit.names()
            if used in scope.definitions and not (used == name and name in allowed)
        ]
        for name, definition in scope.definitions.items()
        if isinstance(definition, UnitDefinition)
    }
    # Most files define each unit after those that it uses, which rules a cycle out.
    positions = {name: position for position, name in enumerate(uses)}
    if all(positions.get(used, -1) < positions[name] for name in uses for used in uses[name]):
        return
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise cycle_error(cycle, scope.definitions[cycle[0]].line) from None
