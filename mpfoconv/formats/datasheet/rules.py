"""Writes an event as a rule, such as "when v > v_thresh: v ← v_reset", and regimes by name.

A regime is a mode of a component, such as "refractory". The system keeps its number in a variable
that has the label "regime", and a description such as "0 = integrating, 1 = refractory".
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from mpfoconv.formats.datasheet.view import Math
from mpfoconv.model import Apply, Event, Expression, Name, Number, Symbol, Variable
from mpfoconv.model.expression import rewrite
from mpfoconv.syntax.tex import Typesetter
from mpfoconv.syntax.tex_boxes import atom, joined, prefixed, suffixed
from mpfoconv.syntax.tex_forms import after_word, infixed, listed
from mpfoconv.syntax.tex_symbols import literal

HOW_RULES_ACT = "An event acts as its condition becomes true, with all its assignments at once."

_LONGEST_NAME = 50

# For each variable that holds a regime, the name of each of its numbers.
Regimes = Mapping[str, Mapping[str, str]]


def rule(event: Event, typesetter: Typesetter) -> list[Math]:
    """Typeset an event, with its given name and whatever is unusual about it in brackets."""
    head = [prefixed(r"\text{when }", 26, after_word(typesetter.box(event.trigger)))]
    for words, value in ((", after ", event.delay), (", with priority ", event.priority)):
        if value is not None:
            lead_in = atom(literal(words))
            head.append(prefixed(lead_in.tex, lead_in.width, after_word(typesetter.box(value))))
    assignments = [
        infixed(
            [typesetter.box(Name(each.variable)), typesetter.box(each.value)], r"\leftarrow", 16, 0
        )
        for each in event.assignments
    ]
    spaced = [prefixed(r"\;\;", 6, each) for each in assignments or [atom(literal("no change"))]]
    name = event.about.description or ""
    remarks = [
        atom(r"\quad " + literal(f"({words})"))
        for applies, words in (
            (0 < len(name) <= _LONGEST_NAME, name),
            (not event.at_start, "not at the start"),
            (event.delay and not event.persistent, "if the condition still holds"),
            (event.delay and not event.values_at_trigger, "with the values after the delay"),
        )
        if applies
    ]
    whole = joined([suffixed(joined(head), r"\text{:}", 3), listed(spaced), *remarks])
    return list(map(Math, typesetter.displays(whole)))


def regimes_of(variables: Iterable[Variable]) -> Regimes:
    return {
        variable.name: dict(re.findall(r"(\d+) = (.*?)(?:, (?=\d+ = )|$)", about.description or ""))
        for variable in variables
        if (about := variable.about).label == "regime"
    }


def regime_name(variable: str, value: Expression, regimes: Regimes) -> Expression:
    """The name for a value of a variable if it is a regime's number, and else the value."""
    name = regimes.get(variable, {}).get(value.text) if type(value) is Number else None
    return Symbol(name) if name else value


def with_regime_names(expression: Expression, regimes: Regimes) -> Expression:
    """Put the name for the number wherever an expression tests for a regime."""

    def named(node: Expression) -> Expression:
        match node:
            case Apply("eq" | "neq", (Name(variable) as left, right)):
                return replace(node, arguments=(left, regime_name(variable, right, regimes)))
        return node

    return rewrite(expression, named) if regimes else expression


def event_with_regime_names(event: Event, regimes: Regimes) -> Event:
    event = event.with_expressions(lambda each: with_regime_names(each, regimes))
    named = (replace(a, value=regime_name(a.variable, a.value, regimes)) for a in event.assignments)
    return replace(event, assignments=tuple(named))
