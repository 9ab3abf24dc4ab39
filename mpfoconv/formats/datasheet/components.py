"""Builds a section for each component of a model: its variables, equations and reactions."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from mpfoconv.formats.datasheet import rules
from mpfoconv.formats.datasheet.overview import pooled_components, role_tables
from mpfoconv.formats.datasheet.values import SEE_BELOW, Row
from mpfoconv.formats.datasheet.variables import ModelVariables, Role
from mpfoconv.formats.datasheet.view import Math, Phrase, Section, anchored, joined, phrase
from mpfoconv.model import Reaction
from mpfoconv.model.expression import names_in
from mpfoconv.syntax.tex_boxes import atom
from mpfoconv.system.system import ResolvedComponent

_MAX_LISTED = 6


class ComponentSections:
    """Builds the sections of a model's components."""

    def __init__(self, model: ModelVariables) -> None:
        self._model = model
        self._pooled = pooled_components(model)
        # A name that several components own does not show where a received value comes from.
        self._owner_counts = Counter(v.name for name in model.shown for v in model.owned(name))

    def by_component(self) -> dict[str, Section]:
        """The section of each component that has anything to show."""
        sections = {name: self._section(resolved) for name, resolved in self._model.shown.items()}
        return {
            name: section
            for name, section in sections.items()
            if section.tables or section.equations or section.description or section.remarks
        }

    def _section(self, resolved: ResolvedComponent) -> Section:
        """Build a component's section: its variables grouped by role, then its equations."""
        model, component = self._model, resolved.component
        name, text = component.name, model.describe(component, component.name)
        section = Section("component", name, [text] if text else [])
        section.anchor = model.section_anchors[name]
        for role in (Role.CONSTANT, Role.STATE, Role.INDEPENDENT, Role.INPUT, Role.COMPUTED):
            rows = list(model.rows[name][role].values())
            if role is Role.COMPUTED and not any(r.description or r.cells.typical for r in rows):
                section.remarks += _unit_remarks(rows)
            else:
                is_pooled = role is Role.CONSTANT and name in self._pooled
                is_repeat = is_pooled or role in (Role.STATE, Role.INDEPENDENT)
                section.tables += (
                    replace(t, in_overview=is_repeat) for t in role_tables(role, rows)
                )
        reactions = (item for item in component.items if type(item) is Reaction)
        section.remarks += (_reaction_remark(each, model.symbols[name]) for each in reactions)
        section.equations += self._equations(resolved)
        section.remarks += self._source_remarks(resolved)
        return section

    def _equations(self, resolved: ResolvedComponent) -> Iterator[Math]:
        """Yield the values that are too long for their cells, then the equations and the rules."""
        model, name = self._model, resolved.component.name
        typesetter = model.typesetter(name)
        for variable in model.owned(name):
            role = model.role(variable.name, resolved)
            if model.rows[name][role][variable.name].cells.typical == SEE_BELOW and variable.value:
                at_start = "" if role is Role.CONSTANT else "(0)"
                start = atom(f"{{{model.symbols[name][variable.name]}}}{at_start}")
                yield from map(Math, typesetter.definition(start, variable.value))
        for match in resolved.matches:
            ref, anchor = (name, match.defines), ""
            if match.is_rate:
                anchor = model.rate_anchors.get(ref, "")
            elif match.defines in model.rows[name][Role.COMPUTED]:
                anchor = model.anchor(ref)
            equation = rules.with_regime_names(match.written.expression, model.regimes[name])
            yield from anchored(typesetter.equation(equation), anchor)
        for event in resolved.events:
            yield from rules.rule(
                rules.event_with_regime_names(event, model.regimes[name]), typesetter
            )

    def _source_remarks(self, resolved: ResolvedComponent) -> list[Phrase]:
        """Say where each received variable comes from, unless its name and unit make that clear."""
        model, system, here = self._model, self._model.system, resolved.component.name
        expressions = [equation.expression for equation in resolved.component.equations]
        expressions += (each for event in resolved.events for each in event.expressions())
        names_read = (name for expression in expressions for name in names_in(expression))
        clauses = []
        for name in dict.fromkeys(names_read):
            ref = here, name
            owner, name_in_owner = model.owner(ref)
            if ref not in system.sources or (owner == here and name == name_in_owner):
                continue
            units = system.declared_unit(system.source(ref)), system.declared_unit(ref)
            converted = not model.in_si and units[0] != units[1]
            if converted or name != name_in_owner or self._owner_counts[name] > 1:
                unit = model.notation.unit(resolved.variables[name].unit, resolved.scope) or "1"
                symbol, origin = model.symbols[here][name], model.symbols[owner][name_in_owner]
                renamed = phrase(" is ", Math(origin), " of ") if symbol != origin else " is from "
                change = phrase(", taken in ", unit) if converted else ""
                source = model.linked(owner, model.anchor(ref))
                clauses.append(phrase(Math(symbol), renamed, source, change))
        return [phrase("Here ", joined(clauses, "; "), ".")] if clauses else []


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
