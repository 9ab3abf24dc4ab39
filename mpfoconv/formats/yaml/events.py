"""Reads and writes an event in YAML, as in `{when: v > v_thresh, set: {v: v_reset, u: u + d}}`."""

from mpfoconv.formats.yaml.common import META, by_name, compact, extras, long_form, write_meta
from mpfoconv.formats.yaml.nodes import YamlNode
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.text import FieldData, Section
from mpfoconv.model import Assignment, Event

# Each of these is true unless the event says otherwise.
_FLAGS = ("at_start", "persistent", "values_at_trigger")


def write_event(event: Event, notation: Notation) -> FieldData:
    write = notation.write_expression
    assignments = (
        (a.variable, notation.write_expression_fields(a.value, "value") | write_meta(a.meta))
        for a in event.assignments
    )
    data = compact(
        name=event.name or None,
        when=write(event.trigger),
        set=by_name(assignments, "value") or None,
        delay=write(event.delay) if event.delay else None,
        priority=write(event.priority) if event.priority else None,
    )
    data |= {flag: False for flag in _FLAGS if not getattr(event, flag)}
    return Section(data | write_meta(event.meta))


def read_event(node: YamlNode, notation: Notation) -> Event:
    fields = node.fields("name", "set", "delay", "priority", *_FLAGS, *META, needs=("when",))
    at_start, persistent, values_at_trigger = (fields.flag(flag) is not False for flag in _FLAGS)
    return Event(
        notation.read_expression(fields["when"]),
        tuple(_read_assignment(key, value, notation) for key, value in fields.pairs("set")),
        fields.text("name") or "",
        fields.read("delay", notation.read_expression),
        fields.read("priority", notation.read_expression),
        at_start,
        persistent,
        values_at_trigger,
        **extras(fields),
    )


def _read_assignment(key: str, node: YamlNode, notation: Notation) -> Assignment:
    fields = long_form(node, "value", "markup", "name", needs=("value",))
    value = notation.read_expression_fields(fields, "value")
    return Assignment(fields.name(key), value, **extras(fields))
