"""Reads and writes LEMS's types, constants, instances and assertions in YAML.

A member is one declaration in a type, and its role says which kind: `{parameter: tau, dimension:
time}`. A setting is an attribute of an instance. Foreign XML is XML that the model keeps without
interpreting it.
"""

from mpfoconv.formats import XML_FORMATS
from mpfoconv.formats.yaml.common import (
    META,
    compact,
    extras,
    read_foreign,
    write_foreign,
    write_meta,
)
from mpfoconv.formats.yaml.nodes import YamlNode
from mpfoconv.formats.yaml.text import Data, FieldData, Lines, Section
from mpfoconv.model import Assertion, ComponentType, Foreign, Instance, Member, Setting
from mpfoconv.model.types import ROLES
from mpfoconv.syntax import xml
from mpfoconv.syntax.infix import LEMS, parse_expression
from mpfoconv.syntax.lems_text import (
    condition_xml,
    format_member,
    format_setting,
    parse_setting,
    with_text,
)
from mpfoconv.syntax.xml import check_name

# These roles usually have no name, so their key holds their members instead.
_BLOCKS = ("dynamics", "on_start")


def _is_foreign(node: YamlNode) -> bool:
    """Return whether a node is foreign XML: bare text, or a mapping with a format as a key."""
    return node.is_text or not node.pairs().keys().isdisjoint(XML_FORMATS)


def write_member(member: Member | Foreign) -> Data:
    """Return a member as a mapping whose first key is its role.

    That key holds the name, or for one of `_BLOCKS` the nested members; other roles nest theirs
    under "cases". An empty role key means no name, so a name that is empty is written under "name".
    """
    if isinstance(member, Foreign):
        return _write_condition(member) or write_foreign(member)
    members = Lines(map(write_member, member.items))
    is_block = member.role in _BLOCKS
    data = compact(
        **{member.role: members if is_block else member.name or ""},
        name=member.name if is_block or member.name == "" else None,
        dimension=member.dimension,
        condition=format_member(member, member.condition),
        value=format_member(member, member.value),
        cases=members if members and not is_block else None,
    )
    return data | write_meta(member.meta)


def read_member(node: YamlNode) -> Member | Foreign:
    """Read a member from a mapping that has exactly one role among its keys.

    That key holds the name, or for one of `_BLOCKS` the nested members. A "name" field overrides
    it.
    """
    if _is_foreign(node):
        return read_foreign(node)
    if "when" in node.pairs():
        return _read_condition(node)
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


def _write_condition(foreign: Foreign) -> FieldData | None:
    """Return an `OnCondition` as `{when: …, set: {…}}`, if that reads back as the same text."""
    if not foreign.text.startswith("<OnCondition "):
        return None
    element = xml.parse(foreign.text.encode())
    test = element.get("test", "")
    values = {
        child.get("variable", ""): child.get("value", "") for child in element.iterchildren("*")
    }
    is_exact = condition_xml(test, values.items()) == foreign
    return compact(when=test, set=dict(values.items()) or None) if is_exact else None


def _read_condition(node: YamlNode) -> Foreign:
    fields = node.fields("set", needs=("when",))
    texts = [fields["when"], *(value for _, value in fields.pairs("set"))]
    for text in texts:
        parse_expression(text.text(), LEMS, text.line)
    assignments = ((name, value.text()) for name, value in fields.pairs("set"))
    return condition_xml(fields["when"].text(), assignments, node.line)


def read_constant(node: YamlNode) -> Member:
    member = read_member(node)
    if not isinstance(member, Member) or member.role != "constant":
        raise node.error("only constants stand here", "start the item with 'constant: NAME'")
    return member


def write_type(kind: ComponentType) -> FieldData:
    members = Lines(map(write_member, kind.items)) or None
    return Section(compact(extends=kind.extends) | write_meta(kind.meta) | compact(members=members))


def read_type(key: str, node: YamlNode) -> ComponentType:
    fields = node.fields("extends", "members", "name", *META)
    members = tuple(map(read_member, fields.elements("members")))
    return ComponentType(fields.name(key), fields.text("extends"), members, **extras(fields))


def write_instance(instance: Instance | Foreign) -> Data:
    """Return an instance as a mapping. "element" is its XML tag, unless that is LEMS's default."""
    if isinstance(instance, Foreign):
        return write_foreign(instance)
    return compact(
        instance=instance.name,
        element=None if instance.tag == "Component" else instance.tag,
        type=instance.type,
        set={setting.name: format_setting(setting) for setting in instance.settings} or None,
        children=Lines(map(write_instance, instance.items)) or None,
    ) | write_meta(instance.meta)


def _read_setting(name: str, node: YamlNode) -> Setting:
    """Read one entry of "set". The attributes `id` and `type` have keys of their own."""
    setting = parse_setting(check_name(name, node.line), node.text())
    if name in ("id", "type"):
        raise node.error(f"'{name}' is no setting", "use the keys 'instance' and 'type'")
    return setting


def read_instance(node: YamlNode) -> Instance | Foreign:
    if _is_foreign(node):
        return read_foreign(node)
    fields = node.fields("instance", "element", "type", "set", "children", *META)
    tag = check_name(fields.text("element") or "Component", node.line)
    settings = tuple(_read_setting(*pair) for pair in fields.pairs("set"))
    children = tuple(map(read_instance, fields.elements("children")))
    name, kind = fields.text("instance"), fields.text("type")
    return Instance(tag, name, kind, settings, children, **extras(fields))


def write_assertion(assertion: Assertion) -> FieldData:
    data = compact(dimension=assertion.dimension, matches=assertion.matches)
    return data | write_meta(assertion.meta)


def read_assertion(node: YamlNode) -> Assertion:
    fields = node.fields(*META, needs=("dimension", "matches"))
    return Assertion(fields["dimension"].text(), fields["matches"].text(), **extras(fields))
