"""Reads and writes what items of every kind have in YAML: metadata, foreign XML, a short form.

The `write_` functions of this package return data (strings, lists and mappings), which `text.dump`
turns into YAML. Foreign XML is XML that the model keeps without interpreting it. An item's long
form is a mapping, `x: {value: 1}`, and its short form is just the main field, `x: 1`.
"""

from collections.abc import Iterable

from mpfoconv.formats import XML_FORMATS
from mpfoconv.formats.yaml.nodes import Fields, YamlNode
from mpfoconv.formats.yaml.text import Data, FieldData, Lines, Section
from mpfoconv.model import Foreign, Meta, Number
from mpfoconv.model.meta import NO_META, Extras
from mpfoconv.model.names import Names
from mpfoconv.syntax.xml import check_fragment, check_meta

VERSION = "1"
LIMIT_KEYS = ("min", "typ", "max")
META = ("id", "label", "description", "tex", "attributes", "xml", "parts")


def extras(fields: Fields) -> Extras:
    """Return the `meta` and `line` arguments that every class of the model takes."""
    return {"meta": read_meta(fields), "line": fields.node.line}


def write_meta(meta: Meta | None) -> FieldData:
    """Return the `META` fields that are set.

    "xml" lists foreign XML, with the number of children that it comes `after` unless that is 0.
    "parts" has the metadata of inner XML elements that have no object of their own in the model.
    """
    if meta is None:
        return {}
    xml = Lines(
        {"after": str(after), "text": text} if after else text for after, text in meta.foreign
    )
    return compact(
        id=meta.id,
        label=meta.label,
        description=meta.description,
        tex=meta.tex,
        attributes=dict(meta.attributes) or None,
        xml=xml or None,
        parts={key: write_meta(part) for key, part in meta.parts} or None,
    )


def read_meta(fields: Fields) -> Meta | None:
    """Read the `META` fields, or return None if they say nothing.

    An empty entry of "parts" is kept, since it records that the source had that element.
    """
    if fields.keys().isdisjoint(META):
        return None
    text = fields.text
    meta = Meta(text("id"), text("label"), text("description"), text("tex"))
    if "attributes" in fields:
        meta.attributes = tuple((key, node.text()) for key, node in fields.pairs("attributes"))
        check_meta(meta, fields["attributes"].line)
    meta.foreign = tuple(map(_read_placed_xml, fields.elements("xml")))
    meta.parts = tuple(
        (key, read_meta(node.fields(*META)) or Meta()) for key, node in fields.pairs("parts")
    )
    return None if meta == NO_META else meta


def read_meta_under(fields: Fields, key: str) -> Meta | None:
    """Read the metadata in the mapping under `key`, which describes something around the item."""
    return read_meta(fields[key].fields(*META)) if key in fields else None


def _read_placed_xml(node: YamlNode) -> tuple[int, str]:
    """Read one entry of "xml" as (number of children before it, XML text)."""
    if node.is_text:
        return 0, read_xml(node)
    fields = node.fields(needs=("after", "text"))
    return fields["after"].whole_number(least=0), read_xml(fields["text"])


def read_xml(node: YamlNode) -> str:
    """Return a node's text, which must be well-formed XML."""
    return check_fragment(node.text(), node.line)


def long_form(node: YamlNode, main: str, *others: str, needs: tuple[str, ...] = ()) -> Fields:
    """Return an item's fields, whether it is a mapping or just the value of its `main` field.

    A mapping may also have the keys in `others` and `META`, and must have those in `needs`. An
    empty node has no fields, unless some are needed.
    """
    if node.is_mapping:
        return node.fields(main, *others, *META, needs=needs)
    return Fields(node, {main: node} if node.content != "" or needs else {})


def short_form(data: FieldData, main: str) -> Data:
    """Return just the `main` field's value if there is no other field, and otherwise `data`.

    A value that is a mapping stays under its key, or it would pass for the long form.
    """
    is_alone = len(data) == 1 and main in data
    return data[main] if is_alone and not isinstance(data[main], dict) else data


def compact(**fields: Data | Number | None) -> FieldData:
    """Return the fields that are not None, with numbers as their text."""
    return {k: v.text if isinstance(v, Number) else v for k, v in fields.items() if v is not None}


def by_name(pairs: Iterable[tuple[str, FieldData]], main: str) -> Section:
    """Return a mapping from names to items, each shortened to its `main` field if it has no other.

    A repeated name x gets the key "x+2" and the field `name: x`.
    """
    keys, section = Names(separator="+"), Section()
    for name, data in pairs:
        key = keys.claim(name)
        section[key] = short_form(data if key == name else {"name": name, **data}, main)
    return section


def write_foreign(foreign: Foreign) -> Data:
    """Return foreign XML as `{format: text}`, or as bare text if it belongs to no format."""
    return Section({foreign.format: foreign.text}) if foreign.format else foreign.text


def read_foreign(node: YamlNode) -> Foreign:
    """Read foreign XML from `{format: text}` or from bare text."""
    if node.is_text:
        return Foreign(read_xml(node), line=node.line)
    fields = node.fields(*XML_FORMATS)
    if len(fields) != 1:
        raise node.error("foreign XML has one key, which names its format")
    ((origin, text),) = fields.items()
    return Foreign(read_xml(text), origin, line=node.line)
