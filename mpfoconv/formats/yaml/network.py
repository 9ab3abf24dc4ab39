"""Reads and writes connections and groups in YAML.

A connection is `{between: [A, B], variables: [x, [y, z]]}`, which joins A.x to B.x and A.y to B.z.
A group is CellML's tree of components, with the relationships that the tree stands for. An item's
short form is just its main field, and its long form is a mapping.
"""

from collections.abc import Callable
from itertools import chain

from mpfoconv.formats.yaml.common import META, compact, extras, long_form, short_form, write_meta
from mpfoconv.formats.yaml.nodes import YamlNode
from mpfoconv.formats.yaml.sections import SectionWriters, read_sections, write_sections
from mpfoconv.formats.yaml.text import Data, Lines, Row, Section
from mpfoconv.model import ComponentRef, Connection, Group, Pair, Relationship


def _write_pair(pair: Pair, *, shorten: bool) -> Data:
    """Return the two names.

    With `shorten`, a name that is the same on both sides is written once.
    """
    names = pair.first if shorten and pair.first == pair.second else Row([pair.first, pair.second])
    meta = write_meta(pair.meta)
    return {"names": names, **meta} if meta else names


def _read_pair(node: YamlNode, *, shorten: bool) -> Pair:
    """Read two names. With `shorten`, a single name stands for both."""
    fields = long_form(node, "names", needs=("names",))
    given = fields["names"]
    names = [n.text() for n in ([given] * 2 if shorten and given.is_text else given.elements())]
    if len(names) != 2:
        raise node.error(f"{len(names)} names stand where a connection joins two")
    return Pair(names[0], names[1], **extras(fields))


def write_connection(connection: Connection) -> Section:
    """Return a connection's fields. `position` counts the variables that the XML lists first."""
    pairs = [_write_pair(pair, shorten=True) for pair in connection.variables]
    data = compact(
        between=_write_pair(connection.components, shorten=False),
        variables=Lines(pairs) if any(isinstance(pair, dict) for pair in pairs) else Row(pairs),
        position=str(connection.position) if connection.position else None,
    )
    return Section(data | write_meta(connection.meta))


def read_connection(node: YamlNode) -> Connection:
    fields = node.fields("position", *META, needs=("between", "variables"))
    pairs = tuple(_read_pair(pair, shorten=True) for pair in fields.elements("variables"))
    position = fields["position"].whole_number(least=0) if "position" in fields else 0
    components = _read_pair(fields["between"], shorten=False)
    return Connection(components, pairs, position, **extras(fields))


def _write_member(member: ComponentRef) -> Data:
    children = Lines(map(_write_member, member.children)) or None
    data = compact(component=member.component, children=children) | write_meta(member.meta)
    return short_form(data, "component")


def _read_member(node: YamlNode) -> ComponentRef:
    fields = long_form(node, "component", "children", needs=("component",))
    children = tuple(map(_read_member, fields.elements("children")))
    return ComponentRef(fields["component"].text(), children, **extras(fields))


def _write_relationship(relationship: Relationship) -> Data:
    data = compact(kind=relationship.kind, name=relationship.name) | write_meta(relationship.meta)
    return short_form(data, "kind")


def _read_relationship(node: YamlNode) -> Relationship:
    fields = long_form(node, "kind", "name")
    return Relationship(fields.text("kind"), fields.text("name"), **extras(fields))


def write_group(group: Group) -> Section:
    writers: SectionWriters = {
        Relationship: ("relationships", lambda items: list(map(_write_relationship, items))),
        ComponentRef: ("components", lambda items: list(map(_write_member, items))),
    }
    return Section(write_sections(group.items, writers) | write_meta(group.meta))


def read_group(node: YamlNode) -> Group:
    readers: dict[str, Callable[[YamlNode], Relationship | ComponentRef]]
    readers = {"relationships": _read_relationship, "components": _read_member}
    fields = node.fields(*readers, "order", *META)
    return Group(tuple(chain(*read_sections(fields, {}, readers))), **extras(fields))
