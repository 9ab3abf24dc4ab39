"""Reads and writes connections and groups in YAML."""

from collections.abc import Callable
from itertools import chain

from mpfoconv.formats.yaml.common import META, extras, long_form, meta_data, present, short_form
from mpfoconv.formats.yaml.nodes import YamlNode
from mpfoconv.formats.yaml.sections import SectionWriters, read_sections, sections_data
from mpfoconv.formats.yaml.text import Data, Lines, Row, Section
from mpfoconv.model import ComponentRef, Connection, Group, Pair, Relationship


def _pair_data(pair: Pair, *, shorten: bool) -> Data:
    """Two names. With `shorten`, a name that is the same on both sides is written once."""
    names = pair.first if shorten and pair.first == pair.second else Row([pair.first, pair.second])
    return short_form(present(names=names) | meta_data(pair.meta), "names")


def _read_pair(node: YamlNode, *, shorten: bool) -> Pair:
    fields = long_form(node, "names", needs=("names",))
    given = fields["names"]
    names = [n.text() for n in ([given] * 2 if shorten and given.is_text else given.elements())]
    if len(names) != 2:
        raise node.error(f"{len(names)} names stand where a connection joins two")
    return Pair(names[0], names[1], **extras(fields))


def connection_data(connection: Connection) -> Section:
    pairs = [_pair_data(pair, shorten=True) for pair in connection.variables]
    data = present(
        between=_pair_data(connection.components, shorten=False),
        variables=Lines(pairs) if any(isinstance(pair, dict) for pair in pairs) else Row(pairs),
        position=str(connection.position) if connection.position else None,
    )
    return Section(data | meta_data(connection.meta))


def read_connection(node: YamlNode) -> Connection:
    fields = node.fields("position", *META, needs=("between", "variables"))
    pairs = tuple(_read_pair(pair, shorten=True) for pair in fields.elements("variables"))
    position = fields["position"].whole_number(least=0) if "position" in fields else 0
    components = _read_pair(fields["between"], shorten=False)
    return Connection(components, pairs, position, **extras(fields))


def _member_data(member: ComponentRef) -> Data:
    children = Lines(map(_member_data, member.children)) or None
    data = present(component=member.component, children=children) | meta_data(member.meta)
    return short_form(data, "component")


def _read_member(node: YamlNode) -> ComponentRef:
    fields = long_form(node, "component", "children", needs=("component",))
    children = tuple(map(_read_member, fields.elements("children")))
    return ComponentRef(fields["component"].text(), children, **extras(fields))


def _relationship_data(relationship: Relationship) -> Data:
    data = present(kind=relationship.kind, name=relationship.name) | meta_data(relationship.meta)
    return short_form(data, "kind")


def _read_relationship(node: YamlNode) -> Relationship:
    fields = long_form(node, "kind", "name")
    return Relationship(fields.text("kind"), fields.text("name"), **extras(fields))


def group_data(group: Group) -> Section:
    writers: SectionWriters = {
        Relationship: ("relationships", lambda items: list(map(_relationship_data, items))),
        ComponentRef: ("components", lambda items: list(map(_member_data, items))),
    }
    return Section(sections_data(group.items, writers) | meta_data(group.meta))


def read_group(node: YamlNode) -> Group:
    readers: dict[str, Callable[[YamlNode], Relationship | ComponentRef]]
    readers = {"relationships": _read_relationship, "components": _read_member}
    fields = node.fields(*readers, "order", *META)
    return Group(tuple(chain(*read_sections(fields, {}, readers))), **extras(fields))
