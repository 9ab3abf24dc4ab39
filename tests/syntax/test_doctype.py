"""No DTD is ever opened, and what a file declares in its own DOCTYPE applies."""

import os

import pytest

import mpfoconv
from mpfoconv import ConversionError
from mpfoconv.model import Apply
from tests.support import FAULTS

MODEL = """<model name="m" xmlns="http://www.cellml.org/cellml/1.0#">
<component name="c"><variable name="y" initial_value="1{}5"/></component></model>"""

WAYS_OUT = {
    "system": '<!DOCTYPE model SYSTEM "{}">',
    "public": '<!DOCTYPE model PUBLIC "-//X//Y" "{}">',
    "parameter entity": '<!DOCTYPE model [<!ENTITY % p SYSTEM "{}"> %p;]>',
    "unused entity": '<!DOCTYPE model [<!ENTITY e SYSTEM "{}">]>',
}


def variable(text):
    return mpfoconv.loads(text).components[0].variables[0]


@pytest.mark.parametrize("way", WAYS_OUT)
def test_a_dtd_gives_no_default_and_no_entity(way, tmp_path):
    dtd = tmp_path / "outside.dtd"
    dtd.write_text('<!ENTITY k "7"><!ATTLIST variable units CDATA "volt">')
    doctype = WAYS_OUT[way].format(dtd.as_posix())
    assert variable(doctype + MODEL.format("")).unit.factors == ()
    with pytest.raises(ConversionError, match="an entity is undefined"):
        variable(doctype + MODEL.format("&k;"))


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
@pytest.mark.parametrize("command", [("-t", "yaml"), ("check",)])
def test_a_dtd_that_is_a_pipe_does_not_hang(command, cli, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "m.cellml").write_text(WAYS_OUT["system"].format("pipe") + MODEL.format(""))
    assert "m.cellml:2:" in cli(*command, "m.cellml", timeout=30).stderr


def test_an_entity_of_a_dtd_in_the_working_folder_is_undefined(monkeypatch):
    monkeypatch.chdir(FAULTS / "any")
    with pytest.raises(ConversionError, match=r"cellml:5: .*the entity 'k' is undefined"):
        mpfoconv.load("external-dtd.cellml")


def test_an_external_entity_is_refused(tmp_path):
    (tmp_path / "private.txt").write_text("private words")
    doctype = f'<!DOCTYPE String [<!ENTITY e SYSTEM "{tmp_path.as_posix()}/private.txt">]>'
    with pytest.raises(ConversionError, match="external entities") as caught:
        mpfoconv.loads(doctype + "<String>&e;</String>")
    assert "private words" not in str(caught.value)


def test_a_doctype_with_a_url_converts():
    document = mpfoconv.load(FAULTS / "any/doctype-url.cellml", strict=True)
    assert "y = 1" in mpfoconv.dumps(document, "yaml")


def test_markup_from_an_entity_is_in_the_namespace_of_its_place():
    document = mpfoconv.load(FAULTS / "any/ent-markup.cellml", strict=True)
    assert document.components[0].equations[0].statement.right == Apply("pi")


def test_the_files_own_declarations_apply_and_lines_stay():
    doctype = (
        '<?xml version="1.0"\n?>\n<!DOCTYPE model [\n<!ENTITY k "7">\n<!-- about the DTD -->\n'
        '<!ENTITY gap "\n\n\n">\n<!ATTLIST variable units CDATA "volt">]>\n<!-- kept -->\n'
    )
    text = doctype + MODEL.format("&k;").replace('#">', '#">&gap;\n')
    found = variable(text)
    assert (found.unit.name, found.value.text) == ("volt", "175")
    assert found.line == text.count("\n") + 1
    assert mpfoconv.loads(text).about.foreign == ((0, "<!-- kept -->"),)


def test_a_long_chain_of_entities_is_refused():
    chain = "".join(f'<!ENTITY e{n} "&e{n + 1};">' for n in range(50_000))
    with pytest.raises(ConversionError, match="number of entities"):
        mpfoconv.loads(f"<!DOCTYPE String [{chain}]><String>&e0;</String>")
