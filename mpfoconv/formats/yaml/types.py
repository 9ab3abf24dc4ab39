"""Reads and writes LEMS's types, constants, instances and assertions in YAML."""

from mpfoconv.formats import XML_FORMATS
from mpfoconv.formats.yaml.common import (
    META,
    extras,
    foreign_data,
    meta_data,
    present,
    read_foreign,
)
from mpfoconv.formats.yaml.nodes import YamlNode
from mpfoconv.formats.yaml.text import Data, FieldData, Lines, Section
from mpfoconv.model import Assertion, ComponentType, Foreign, Instance, Member, Setting
from mpfoconv.model.types import ROLES
from mpfoconv.syntax.lems_text import format_member, format_setting, parse_setting, with_text
from mpfoconv.syntax.xml import check_name

# The key of any other role holds the member's name. These have none, so it holds their members.
_BLOCKS = ("dynamics", "on_start")


def _is_foreign(node: YamlNode) -> bool:
    return node.is_text or not node.pairs().keys().isdisjoint(XML_FORMATS)


def member_data(member: Member | Foreign) -> Data:
    if isinstance(member, Foreign):
        return foreign_data(member)
    members = Lines(map(member_data, member.items))
    is_block = member.role in _BLOCKS
    data = present(
        **{member.role: members if is_block else member.name or ""},
        name=member.name if is_block or member.name == "" else None,
        dimension=member.dimension,
        condition=format_member(member, member.condition),
        value=format_member(member, member.value),
        cases=members if members and not is_block else None,
    )
    return data | meta_data(member.meta)


def read_member(node: YamlNode) -> Member | Foreign:
    if _is_foreign(node):
        return read_foreign(node)
    fields = node.fields(*ROLES, "name", "dimension", "condition", "value", "cases", *META)
    roles = [key for key in fields if key in ROLES]
    if len(roles) != 1:
        remedy = f"use one of {', '.join(ROLES)}"
        raise node.error("a member has one key that says what it is", remedy)
    (role,) = roles
    members = tuple(map(read_member, fields.elements(role if role in _BLOCKS else "cases")))
    name = fields.text("name") if role in _BLOCKS or "name" in fields else fields.text(role) or None
    member = Member(role, name, fields.text("dimension"), items=members, **extras(fields))
    return with_text(member, fields.text("value"), fields.text("condition"))


def read_constant(node: YamlNode) -> Member:
    member = read_member(node)
    if not isinstance(member, Member) or member.role != "constant":
        raise node.error("only constants stand here", "start the item with 'constant: NAME'")
    return member


def type_data(kind: ComponentType) -> FieldData:
    members = Lines(map(member_data, kind.items)) or None
    return Section(present(extends=kind.extends) | meta_data(kind.meta) | present(members=members))


def read_type(key: str, node: YamlNode) -> ComponentType:
    fields = node.fields("extends", "members", "name", *META)
    members = tuple(map(read_member, fields.elements("members")))
    return ComponentType(fields.name(key), fields.text("extends"), members, **extras(fields))


def instance_data(instance: Instance | Foreign) -> Data:
    if isinstance(instance, Foreign):
        return foreign_data(instance)
    return present(
        instance=instance.name,
        element=None if instance.tag == "Component" else instance.tag,
        type=instance.type,
        set={setting.name: format_setting(setting) for setting in instance.settings} or None,
        children=Lines(map(instance_data, instance.items)) or None,
    ) | meta_data(instance.meta)


def _setting(name: str, node: YamlNode) -> Setting:
    setting = parse_setting(check_name(name, node.line), node.text())
    if name in ("id", "type"):
        raise node.error(f"'{name}' is no setting", "use the keys 'instance' and 'type'")
    return setting


def read_instance(node: YamlNode) -> Instance | Foreign:
    if _is_foreign(node):
        return read_foreign(node)
    fields = node.fields("instance", "element", "type", "set", "children", *META)
    tag = check_name(fields.text("element") or "Component", node.line)
    settings = tuple(_setting(*pair) for pair in fields.pairs("set"))
    children = tuple(map(read_instance, fields.elements("children")))
    name, kind = fields.text("instance"), fields.text("type")
    return Instance(tag, name, kind, settings, children, **extras(fields))


def assertion_data(assertion: Assertion) -> FieldData:
    data = present(dimension=assertion.dimension, matches=assertion.matches)
    return data | meta_data(assertion.meta)


def read_assertion(node: YamlNode) -> Assertion:
    fields = node.fields(*META, needs=("dimension", "matches"))
    return Assertion(fields["dimension"].text(), fields["matches"].text(), **extras(fields))
