"""Connections and groups in YAML, in both directions."""

from typing import Any

from mpfoconv.formats.yaml.common import (
    META,
    count,
    in_order,
    long_form,
    meta_data,
    optional,
    order_text,
    present,
    rest,
    short_form,
)
from mpfoconv.formats.yaml.nodes import Item
from mpfoconv.formats.yaml.text import Lines, Row, Section
from mpfoconv.model import ComponentRef, Connection, Group, Pair, Relationship


def _pair_data(pair: Pair, alike: bool) -> Any:
    """Two names; with `alike`, one name stands for itself on both sides."""
    names = pair.first if alike and pair.first == pair.second else Row([pair.first, pair.second])
    return short_form({"names": names} | meta_data(pair.meta), "names")


def _read_pair(item: Item, alike: bool) -> Pair:
    fields = long_form(item, "names", needs=("names",))
    given = fields["names"]
    names = (
        [given.text()] * 2 if alike and given.is_text else [name.text() for name in given.items()]
    )
    if len(names) != 2:
        raise item.error(f"{len(names)} names stand where a connection joins two")
    return Pair(names[0], names[1], **rest(item, fields))


def connection_data(connection: Connection) -> Section:
    pairs = [_pair_data(pair, True) for pair in connection.variables]
    variables = Row(pairs) if not any(isinstance(pair, dict) for pair in pairs) else Lines(pairs)
    position = str(connection.position) if connection.position else None
    data = present(
        between=_pair_data(connection.components, False), variables=variables, position=position
    )
    return Section(data | meta_data(connection.meta))


def read_connection(item: Item) -> Connection:
    fields = item.fields("position", *META, needs=("between", "variables"))
    pairs = tuple(_read_pair(pair, True) for pair in fields["variables"].items())
    position = count(fields["position"], 0) if "position" in fields else 0
    return Connection(_read_pair(fields["between"], False), pairs, position, **rest(item, fields))


def _member_data(member: ComponentRef) -> Any:
    children = Lines(map(_member_data, member.children)) or None
    data = present(component=member.component, children=children) | meta_data(member.meta)
    return short_form(data, "component")


def _read_member(item: Item) -> ComponentRef:
    fields = long_form(item, "component", "children", needs=("component",))
    children = tuple(map(_read_member, fields["children"].items())) if "children" in fields else ()
    return ComponentRef(fields["component"].text(), children, **rest(item, fields))


def _relationship_data(relationship: Relationship) -> Any:
    return short_form(
        present(kind=relationship.kind, name=relationship.name) | meta_data(relationship.meta),
        "kind",
    )


def _read_relationship(item: Item) -> Relationship:
    fields = long_form(item, "kind", "name")
    return Relationship(optional(fields, "kind"), optional(fields, "name"), **rest(item, fields))


def group_data(group: Group) -> Section:
    data = Section()
    names = [
        "relationships" if isinstance(item, Relationship) else "components" for item in group.items
    ]
    for name, item in zip(names, group.items, strict=True):
        part = _relationship_data(item) if isinstance(item, Relationship) else _member_data(item)
        data.setdefault(name, []).append(part)
    return Section(data | present(order=order_text(names)) | meta_data(group.meta))


def read_group(item: Item) -> Group:
    readers: dict[str, Any] = {"relationships": _read_relationship, "components": _read_member}
    fields = item.fields(*readers, "order", *META)
    sections = {
        key: list(map(readers[key], part.items())) for key, part in fields.items() if key in readers
    }
    items = (member for run in in_order(sections, fields.get("order")) for member in run)
    return Group(tuple(items), **rest(item, fields))
