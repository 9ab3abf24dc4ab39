"""LEMS's types, constants and instances in YAML, in both directions."""

from typing import Any

from mpfoconv.formats import XML_FORMATS
from mpfoconv.formats.yaml.common import (
    META,
    foreign_data,
    meta_data,
    optional,
    present,
    read_foreign,
    rest,
)
from mpfoconv.formats.yaml.nodes import Item
from mpfoconv.formats.yaml.text import Lines, Section
from mpfoconv.model import Assertion, ComponentType, Foreign, Instance, Member, Setting
from mpfoconv.model.types import ROLES
from mpfoconv.syntax.lems_text import member_text, setting_of, setting_text, with_text
from mpfoconv.syntax.xml import check_name

# These have no name, so their key holds their members.
_BLOCKS = ("dynamics", "on_start")


def _is_foreign(item: Item) -> bool:
    return item.is_text or not item.pairs().keys().isdisjoint(XML_FORMATS)


def member_data(member: Member | Foreign) -> Any:
    if isinstance(member, Foreign):
        return foreign_data(member)
    members = Lines(map(member_data, member.items))
    head = {member.role: members if member.role in _BLOCKS else member.name or ""}
    return (
        head
        | present(
            name=member.name if member.role in _BLOCKS or member.name == "" else None,
            dimension=member.dimension,
            condition=member_text(member, member.condition),
            value=member_text(member, member.value),
            cases=members if members and member.role not in _BLOCKS else None,
        )
        | meta_data(member.meta)
    )


def read_member(item: Item) -> Member | Foreign:
    if _is_foreign(item):
        return read_foreign(item)
    fields = item.fields(*ROLES, "name", "dimension", "condition", "value", "cases", *META)
    roles = [key for key in fields if key in ROLES]
    if len(roles) != 1:
        raise item.error(
            "a member has one key that says what it is", f"use one of {', '.join(ROLES)}"
        )
    (role,) = roles
    inner = fields[role] if role in _BLOCKS else fields.get("cases")
    members = tuple(map(read_member, inner.items())) if inner else ()
    name = (
        optional(fields, "name")
        if role in _BLOCKS or "name" in fields
        else fields[role].text() or None
    )
    member = Member(role, name, optional(fields, "dimension"), items=members, **rest(item, fields))
    return with_text(member, optional(fields, "value"), optional(fields, "condition"))


def read_constant(item: Item) -> Member:
    member = read_member(item)
    if not isinstance(member, Member) or member.role != "constant":
        raise item.error("only constants stand here", "start the item with 'constant: NAME'")
    return member


def type_data(kind: ComponentType) -> dict[str, Any]:
    members = Lines(map(member_data, kind.items)) or None
    return Section(present(extends=kind.extends) | meta_data(kind.meta) | present(members=members))


def read_type(name: str, item: Item) -> ComponentType:
    fields = item.fields("extends", "members", "name", *META)
    members = tuple(map(read_member, fields["members"].items())) if "members" in fields else ()
    return ComponentType(
        optional(fields, "name") or name, optional(fields, "extends"), members, **rest(item, fields)
    )


def instance_data(instance: Instance | Foreign) -> Any:
    if isinstance(instance, Foreign):
        return foreign_data(instance)
    return present(
        instance=instance.name,
        element=None if instance.tag == "Component" else instance.tag,
        type=instance.type,
        set={setting.name: setting_text(setting) for setting in instance.settings} or None,
        children=Lines(map(instance_data, instance.items)) or None,
    ) | meta_data(instance.meta)


def _setting(name: str, item: Item) -> Setting:
    setting = setting_of(check_name(name, item.line), item.text())
    if name in ("id", "type"):
        raise item.error(f"'{name}' is no setting", "use the keys 'instance' and 'type'")
    return setting


def read_instance(item: Item) -> Instance | Foreign:
    if _is_foreign(item):
        return read_foreign(item)
    fields = item.fields("instance", "element", "type", "set", "children", *META)
    tag = check_name(optional(fields, "element") or "Component", item.line)
    settings = (
        tuple(_setting(*pair) for pair in fields["set"].pairs().items()) if "set" in fields else ()
    )
    children = tuple(map(read_instance, fields["children"].items())) if "children" in fields else ()
    return Instance(
        tag,
        optional(fields, "instance"),
        optional(fields, "type"),
        settings,
        children,
        **rest(item, fields),
    )


def assertion_data(assertion: Assertion) -> dict[str, Any]:
    return {"dimension": assertion.dimension, "matches": assertion.matches} | meta_data(
        assertion.meta
    )


def read_assertion(item: Item) -> Assertion:
    fields = item.fields(*META, needs=("dimension", "matches"))
    return Assertion(fields["dimension"].text(), fields["matches"].text(), **rest(item, fields))
