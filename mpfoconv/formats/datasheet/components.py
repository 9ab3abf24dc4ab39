"""Builds a section for each component of a model: its variables, equations and reactions.

The instances of one type share a section. Equations that only some of them have, such as a sum over
their children, stand in a table of inputs if they are short, and else in further sections.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mpfoconv.formats.datasheet import instances, rules
from mpfoconv.formats.datasheet.overview import pooled_components, role_tables
from mpfoconv.formats.datasheet.values import SEE_BELOW, Row
from mpfoconv.formats.datasheet.variables import ModelVariables, Role
from mpfoconv.formats.datasheet.view import (
    Emphasis,
    Math,
    Phrase,
    Section,
    anchored,
    joined,
    phrase,
    sentences,
)
from mpfoconv.model import Equation, Event, Expression, Name, Reaction
from mpfoconv.model.expression import names_in
from mpfoconv.syntax.tex_boxes import atom

_MAX_LISTED = 6


class _Statement(NamedTuple):
    """An equation or an event, or with `left` a value that is too long for its cell."""

    content: Expression | Event
    anchor: str = ""
    left: str = ""


class ComponentSections:
    """The `sections` of a model, and the `anchors` of those that the components are shown in."""

    def __init__(self, model: ModelVariables) -> None:
        self.sections: list[Section] = []
        self.anchors: dict[str, str] = {}
        self._model = model
        self._pooled = pooled_components(model)
        # A name that several components own does not show where a received value comes from.
        self._owner_counts = Counter(v.name for name in model.shown for v in model.owned(name))
        for name, family in model.families.items():
            if name == family[0]:
                self._add(family)

    def _add(self, family: Sequence[str]) -> None:
        """Add the sections of one component, or of the instances of one type."""
        model, first = self._model, family[0]
        section = Section("component", model.type_of(first) if family[1:] else first)
        section.description = self._description(family)
        self._add_variables(section, family)
        reactions = (item for item in model.shown[first].component.items if type(item) is Reaction)
        section.remarks += (_reaction_remark(each, model.symbols[first]) for each in reactions)
        statements = {name: list(self._statements(name)) for name in family}
        shared = set.intersection(*map(set, statements.values())) if family[1:] else None
        common = (each for each in statements[first] if shared is None or each in shared)
        section.equations += self._typeset(common, first)
        sources = {name: dict(self._sources(name)) for name in family}
        variants: dict[tuple[_Statement, ...], list[str]] = defaultdict(list)
        for name in family if shared is not None else ():
            own = [each for each in statements[name] if each not in (shared or ())]
            if rest := tuple(s for s in own if not self._becomes_input(s, name, sources[name])):
                variants[rest].append(name)
        self._add_sources(section, sources)
        has_tables = not all(table.in_overview for table in section.tables)
        has_content = has_tables or section.equations or section.remarks or variants
        if not has_content and all(map(model.has_only_types_description, family)):
            # The outline says what such an instance is, and it needs no section for that.
            section.description = []
        if has_content or section.tables or section.description:
            self._append(section)
            self.anchors |= {name: section.anchor for name in family if not section.in_overview}
        for rest, names in variants.items():
            title = f"{section.title}: only in {instances.abridged(names, 2)}"
            variant = Section("component", title, equations=list(self._typeset(rest, names[0])))
            variant.description += [f"In {instances.abridged(names)}."] * (len(names) > 2)
            self._append(variant)

    def _append(self, section: Section) -> None:
        section.anchor = self._model.notation.anchor(section.title)
        self.sections.append(section)

    def _description(self, family: Sequence[str]) -> list[Phrase]:
        """Name the instances or their type, and give each description that they have once."""
        model = self._model
        described: dict[Phrase, list[str]] = defaultdict(list)
        for name in family:
            described[model.describe(model.shown[name].component, name)].append(name)
        opening: Phrase = ""
        if family[1:]:
            opening = f"The instances of this type are {instances.abridged(family)}."
        elif (kind := model.type_of(family[0])) and kind != family[0]:
            opening = phrase("An instance of ", Emphasis(kind), ".")
        if len(described) == 1:
            (text,) = described
            return [sentences(opening, text) if opening else text] if opening or text else []
        texts = (phrase(instances.abridged(n), ": ", text) for text, n in described.items() if text)
        return [opening, *texts]

    def _add_variables(self, section: Section, family: Sequence[str]) -> None:
        """Add a table for each role, or a remark where the table would only have units."""
        model = self._model
        for role in (Role.CONSTANT, Role.STATE, Role.INDEPENDENT, Role.INPUT, Role.COMPUTED):
            by_name = {n: row for name in family for n, row in model.rows[name][role].items()}
            if not (rows := list(by_name.values())):
                continue
            if role is Role.COMPUTED and not any(r.description or r.cells.typical for r in rows):
                section.remarks += _unit_remarks(rows)
                continue
            is_pooled = role is Role.CONSTANT and family[0] in self._pooled
            is_repeat = is_pooled or role in (Role.STATE, Role.INDEPENDENT)
            tables = role_tables(role, rows)
            if family[1:] and role in (Role.CONSTANT, Role.STATE) and tables:
                tables = instances.value_tables(model, family, role, tables[0].title)
            for table in tables:
                anchors = [] if is_repeat else list(map(self._model.notation.placed, table.anchors))
                table.anchors, table.in_overview = anchors, is_repeat
                section.tables.append(table)

    def _statements(self, name: str) -> Iterator[_Statement]:
        """Yield the values that are too long for their cells, then the equations and the events."""
        model, resolved, regimes = self._model, self._model.shown[name], self._model.regimes[name]
        for variable in model.owned(name):
            role = model.role(variable.name, resolved)
            if model.rows[name][role][variable.name].cells.typical == SEE_BELOW and variable.value:
                at_start = "" if role is Role.CONSTANT else "(0)"
                left = f"{{{model.symbols[name][variable.name]}}}{at_start}"
                yield _Statement(variable.value, left=left)
        for match in resolved.matches:
            anchor = model.equation_anchor(name, match.solved) if match.defines else ""
            yield _Statement(rules.with_regime_names(match.written.expression, regimes), anchor)
        for event in resolved.events:
            yield _Statement(rules.event_with_regime_names(event, regimes))

    def _typeset(self, statements: Iterable[_Statement], component: str) -> Iterator[Math]:
        typesetter = self._model.typesetter(component)
        for content, anchor, left in statements:
            if isinstance(content, Event):
                yield from rules.rule(content, typesetter)
            elif left:
                yield from map(Math, typesetter.definition(atom(left), content))
            else:
                yield from anchored(
                    typesetter.equation(content), self._model.notation.placed(anchor)
                )

    def _becomes_input(self, own: _Statement, instance: str, inputs: dict[str, Phrase]) -> bool:
        """Move an instance's own formula among its `inputs`, if it is short enough for a cell."""
        if isinstance(own.content, Event) or not own.anchor:
            return False
        kind, name, right, _ = Equation(own.content).statement
        if kind != "formula" or (cell := self._model.formula_cell(right, instance)) == SEE_BELOW:
            return False
        if (
            type(right) is Name
            and right.name in inputs
            and self._names_used(instance).count(right.name) == 1
        ):
            cell = inputs.pop(right.name)
        inputs[name] = cell
        return True

    def _add_sources(self, section: Section, sources: dict[str, dict[str, Phrase]]) -> None:
        """Say where received variables come from: in a table, if the instances differ in that."""
        first = next(iter(sources))
        symbols, resolved = self._model.symbols[first], self._model.shown[first]
        clauses = []
        for name, source in list(sources[first].items()):
            is_common = all(each.get(name) == source for each in sources.values())
            if is_common and name not in resolved.formulas:
                clauses.append(phrase(Math(symbols[name]), " is ", source))
                for each in sources.values():
                    del each[name]
        section.remarks += [phrase("Here ", joined(clauses, "; "), ".")] if clauses else []
        section.tables += instances.source_tables(self._model, sources)

    def _names_used(self, component: str) -> list[str]:
        """The names in each of a component's equations, values and events."""
        resolved = self._model.shown[component]
        expressions = [equation.expression for equation in resolved.component.equations]
        expressions += (v.value for v in self._model.owned(component) if v.value)
        expressions += (each for event in resolved.events for each in event.expressions())
        assigned = [name for event in resolved.events for name in event.values]
        return [name for expression in expressions for name in names_in(expression)] + assigned

    def _sources(self, here: str) -> Iterator[tuple[str, Phrase]]:
        """Yield each received variable with its origin, unless its name and unit tell that."""
        model, system, resolved = self._model, self._model.system, self._model.shown[here]
        for name in dict.fromkeys(self._names_used(here)):
            ref = here, name
            if ref not in system.sources or (owned := model.owner(ref)) == ref:
                continue
            owner, name_in_owner = owned
            units = system.declared_unit(system.source(ref)), system.declared_unit(ref)
            converted = not model.in_si and units[0] != units[1]
            if converted or name != name_in_owner or self._owner_counts[name] > 1:
                unit = model.notation.unit(resolved.variables[name].unit, resolved.scope) or "1"
                symbol, origin = model.symbols[here][name], model.symbols[owner][name_in_owner]
                renamed = phrase(Math(origin), " of ") if symbol != origin else "from "
                change = phrase(", taken in ", unit) if converted else ""
                yield name, phrase(renamed, model.linked(owner, model.anchor(ref)), change)


def _unit_remarks(rows: list[Row]) -> list[Phrase]:
    """List the units in one sentence, to replace a table that would give nothing else."""
    by_unit: dict[Phrase, list[Phrase]] = {}
    for row in rows:
        by_unit.setdefault(row.cells.unit, []).append(row.symbol)
    dimensionless = by_unit.pop("", [])
    clauses = [phrase(joined(symbols), " in ", unit) for unit, symbols in by_unit.items()]
    if dimensionless:
        many = ("the other" if clauses else "all") + " computed variables"
        subject = joined(dimensionless) if len(dimensionless) <= _MAX_LISTED else many
        clauses.append(phrase(subject, " dimensionless"))
    return [phrase("Units: ", joined(clauses, "; "), ".")] if clauses else []


def _reaction_remark(reaction: Reaction, symbols: dict[str, str]) -> Phrase:
    """Write a reaction as A + 2 B ⇌ C, followed by the other participants and their roles."""
    by_role: dict[str, list[Phrase]] = {"reactant": [], "product": []}
    for participant in reaction.participants:
        name = participant.variable
        symbol = Math(symbols[name]) if name in symbols else name
        for role in participant.roles:
            amount = role.stoichiometry
            count = f"{amount} " if amount and amount.value != 1 else ""
            by_role.setdefault(role.role, []).append(phrase(count, symbol))
    left, right = (joined(by_role.pop(side), " + ") or "∅" for side in ("reactant", "product"))
    others = [phrase(f"; {role} ", joined(names)) for role, names in by_role.items()]
    arrow = " → " if reaction.reversible == "no" else " ⇌ "
    return phrase("Reaction: ", left, arrow, right, *others, ".")
