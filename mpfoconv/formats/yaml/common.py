"""Reads and writes what items of every kind have in YAML: metadata, foreign XML, a short form."""

from collections.abc import Iterable

from mpfoconv.formats import XML_FORMATS
from mpfoconv.formats.yaml.nodes import Fields, YamlNode
from mpfoconv.formats.yaml.text import Data, FieldData, Lines, Section
from mpfoconv.model import Foreign, Meta, Number
from mpfoconv.model.meta import NO_META, Extras
from mpfoconv.model.names import Names
from mpfoconv.syntax.xml import check_fragment, check_meta

VERSION = "1"
META = ("id", "label", "description", "tex", "attributes", "xml", "parts")


def extras(fields: Fields) -> Extras:
    return {"meta": read_meta(fields), "line": fields.node.line}


def meta_data(meta: Meta | None) -> FieldData:
    if meta is None:
        return {}
    xml = Lines(
        {"after": str(after), "text": text} if after else text for after, text in meta.foreign
    )
    return present(
        id=meta.id,
        label=meta.label,
        description=meta.description,
        tex=meta.tex,
        attributes=dict(meta.attributes) or None,
        xml=xml or None,
        parts={key: meta_data(part) for key, part in meta.parts} or None,
    )


def read_meta(fields: Fields) -> Meta | None:
    if fields.keys().isdisjoint(META):
        return None
    text = fields.text
    meta = Meta(text("id"), text("label"), text("description"), text("tex"))
    if "attributes" in fields:
        meta.attributes = tuple((key, node.text()) for key, node in fields.pairs("attributes"))
        check_meta(meta, fields["attributes"].line)
    meta.foreign = tuple(map(_positioned_xml, fields.elements("xml")))
    meta.parts = tuple(
        (key, read_meta(node.fields(*META)) or Meta()) for key, node in fields.pairs("parts")
    )
    return None if meta == NO_META else meta


def meta_under(fields: Fields, key: str) -> Meta | None:
    """The metadata in the mapping under `key`, which describes something around the item."""
    return read_meta(fields[key].fields(*META)) if key in fields else None


def _positioned_xml(node: YamlNode) -> tuple[int, str]:
    if node.is_text:
        return 0, xml_text(node)
    fields = node.fields(needs=("after", "text"))
    return fields["after"].whole_number(least=0), xml_text(fields["text"])


def xml_text(node: YamlNode) -> str:
    return check_fragment(node.text(), node.line)


def long_form(node: YamlNode, main: str, *others: str, needs: tuple[str, ...] = ()) -> Fields:
    """The fields of an item that may also be written as just the value of its `main` field."""
    if node.is_mapping:
        return node.fields(main, *others, *META, needs=needs)
    return Fields(node, {main: node} if node.content != "" or needs else {})


def short_form(data: FieldData, main: str) -> Data:
    """Just the value of the `main` field, if there is no other. `long_form` undoes this."""
    return data[main] if data.keys() == {main} and not isinstance(data[main], dict) else data


def present(**fields: Data | Number | None) -> FieldData:
    """The fields that are not None, with numbers as their text."""
    return {k: v.text if isinstance(v, Number) else v for k, v in fields.items() if v is not None}


def by_name(pairs: Iterable[tuple[str, FieldData]], main: str) -> Section:
    """A mapping from names to items. A repeated name gets another key, and a `name` field."""
    keys, section = Names(separator="+"), Section()
    for name, data in pairs:
        key = keys.claim(name)
        section[key] = short_form(data if key == name else {"name": name, **data}, main)
    return section


def foreign_data(foreign: Foreign) -> Data:
    return Section({foreign.format: foreign.text}) if foreign.format else foreign.text


def read_foreign(node: YamlNode) -> Foreign:
    if node.is_text:
        return Foreign(xml_text(node), line=node.line)
    fields = node.fields(*XML_FORMATS)
    if len(fields) != 1:
        raise node.error("foreign XML has one key, which names its format")
    ((origin, text),) = fields.items()
    return Foreign(xml_text(text), origin, line=node.line)
