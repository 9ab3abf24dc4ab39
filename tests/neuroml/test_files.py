"""NeuroML files, the search for their core types, and models that are broken or vast."""

import zipfile

import pytest

import mpfoconv
from mpfoconv.formats.lems import library
from tests.neuroml.models import UNITS, converted, lems, neuroml
from tests.support import FAULTS, codes

CELL = """<iafTauCell id="cell" leakReversal="-50mV" thresh="-55mV" reset="-70mV" tau="30ms"/>"""


def network(size, component="cell", more=""):
    population = f'<population id="pop" component="{component}" size="{size}"/>'
    return neuroml(f'{CELL}\n<network id="net">\n{population}\n{more}</network>')


@pytest.fixture
def not_installed(monkeypatch):
    monkeypatch.setattr(library, "find_spec", lambda name: None)


@pytest.mark.parametrize("name", ["channel.nml", "core-includes-no-I.xml"])
def test_missing_core_types_are_the_first_message(name, not_installed, tmp_path):
    try:
        first = mpfoconv.convert(FAULTS / "lems" / name, tmp_path / "out.cellml").diagnostics[0]
    except mpfoconv.ConversionError as error:
        first = error.diagnostics[0]
    assert first.code == "missing-include"
    assert "NeuroML's core types" in first.message
    assert "the model has no equations" in first.message
    assert "pip install pyneuroml" in first.remedy


def test_a_jar_can_be_an_include_folder(core_types, not_installed):
    document = mpfoconv.loads(network(1), include_dirs=[core_types])
    assert "<diff/>" in converted(document, "cellml2")[0]


def test_a_zip_supplies_any_include_and_those_of_that_file(tmp_path):
    with zipfile.ZipFile(tmp_path / "types.zip", "w") as archive:
        archive.writestr("lib/a.xml", '<Lems><Include file="b.xml"/></Lems>')
        archive.writestr("lib/b.xml", f"<Lems>{UNITS}</Lems>")
    document = mpfoconv.loads(
        '<Lems><Include file="a.xml"/></Lems>', include_dirs=[tmp_path / "types.zip"]
    )
    assert document.diagnostics == []
    assert [unit.name for unit in document.all(mpfoconv.ScaledUnit)] == ["s", "per_s"]


def test_a_file_that_is_no_archive_is_refused(tmp_path):
    (tmp_path / "types.jar").write_text("not a jar")
    with pytest.raises(mpfoconv.ConversionError, match="is no folder, jar or zip"):
        mpfoconv.loads(network(1), include_dirs=[tmp_path / "types.jar"])


@pytest.mark.usefixtures("core_types")
class TestWithCoreTypes:
    def test_the_cells_of_a_population_share_their_numbers(self):
        document = mpfoconv.loads(network(3))
        cellml, messages = converted(document, "cellml2")
        assert (cellml.count('initial_value="30"'), cellml.count("<reset "), messages) == (1, 3, [])
        edited = mpfoconv.loads(cellml.replace('initial_value="30"', 'initial_value="31"'))
        assert 'tau="31ms"' in mpfoconv.dumps(edited, "lems")

    @pytest.mark.parametrize("size", ["1000000000", "1e300"])
    def test_a_vast_population_gives_its_cell_once(self, size):
        cellml, (message,) = converted(mpfoconv.loads(network(size)), "cellml2")
        assert "more than 5,000 instances" in message.message
        assert cellml.count("<reset ") == 1

    @pytest.mark.parametrize(
        ("text", "line", "named"),
        [
            (network(1, "cel"), 4, "'cel'"),
            (network(1, more='<explicitInput target="pop[7]" input="cell"/>'), 5, "'pop[7]'"),
        ],
    )
    def test_a_reference_to_nothing_is_found(self, text, line, named, tmp_path):
        (tmp_path / "net.nml").write_text(text, encoding="utf-8")
        (error,) = mpfoconv.check(tmp_path / "net.nml")
        assert (error.severity, error.code, error.line) == ("error", "dangling-reference", line)
        assert named in error.message
        assert error.rule.startswith("LEMS")
        assert "dangling-reference" in codes(converted(mpfoconv.loads(text), "cellml2")[1])


HOLDER = """<ComponentType name="T"><ComponentReference name="inner" type="T"/>
<Structure><ChildInstance component="inner"/></Structure></ComponentType>"""
ECHO = """<ComponentType name="T"><EventPort name="in" direction="in"/>
<EventPort name="out" direction="out"/>
<Dynamics><OnEvent port="in"><EventOut port="out"/></OnEvent>
<OnCondition test="t .gt. 0"><EventOut port="out"/></OnCondition></Dynamics>
<Structure><With instance="this" as="a"/><EventConnection from="a" to="a"/></Structure>
</ComponentType>"""
MIRROR = """<ComponentType name="T"><Child name="c" type="U"/>
<Dynamics><DerivedVariable name="a" select="c/b"/></Dynamics></ComponentType>
<ComponentType name="U">
<Dynamics><DerivedVariable name="b" select="../a"/></Dynamics></ComponentType>"""


@pytest.mark.parametrize(
    "body",
    [
        f'{HOLDER}<T id="a" inner="b"/><T id="b" inner="a"/>',
        f'{ECHO}<T id="a"/>',
        f'{MIRROR}<T id="a"><c/></T>',
        '<ComponentType name="T" extends="U"/><ComponentType name="U" extends="T"/><T id="a"/>',
    ],
)
def test_a_cycle_is_an_error(body):
    with pytest.raises(mpfoconv.ConversionError, match="form a cycle"):
        mpfoconv.dumps(lems(body), "cellml")


def test_instances_that_double_at_each_level_are_converted_once():
    twice = """<ComponentType name="T"><Parameter name="p" dimension="none"/>
<ComponentReference name="a" type="T"/><ComponentReference name="b" type="T"/>
<Structure><ChildInstance component="a"/><ChildInstance component="b"/></Structure></ComponentType>
<ComponentType name="End"/><End id="n40"/>"""
    levels = "".join(f'<T id="n{i}" p="1" a="n{i + 1}" b="n{i + 1}"/>' for i in range(40))
    assert codes(converted(lems(twice + levels), "cellml")[1]) == ["behaviour-left-out"]


def test_a_nested_instance_of_an_undefined_type_is_reported():
    _, (message,) = converted(
        lems('<ComponentType name="T"/><T id="a"><gate k="1"/></T>'), "cellml"
    )
    assert "'gate' is undefined" in message.message


def test_check_cites_lems_and_covers_events(tmp_path):
    body = """<ComponentType name="T"><Dynamics><StateVariable name="x" dimension="none"/>
<OnCondition test="x .gt. t"><EventOut port="spike"/></OnCondition></Dynamics></ComponentType>"""
    (tmp_path / "t.xml").write_text(f"<Lems>{UNITS}{body}</Lems>", encoding="utf-8")
    found = {message.code: message.rule for message in mpfoconv.check(tmp_path / "t.xml")}
    assert found == {"dimension-mismatch": "LEMS Dynamics", "undefined-name": "LEMS EventPort"}


@pytest.mark.parametrize("body", ['<T id="a"><T id="b">x</T></T>', '<T id="a"/><T id="b">x</T>'])
def test_an_instance_with_text_inside_is_reported(body):
    _, (message,) = converted(lems(f'<ComponentType name="T"/>{body}'), "cellml")
    assert "<T> holds text" in message.message
