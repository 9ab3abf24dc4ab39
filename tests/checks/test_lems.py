import pytest

import mpfoconv
from tests.checks.samples import checked, lems
from tests.support import codes, lems_include_dirs, reference

CELL = '<ComponentType name="cell"><Parameter name="tau" dimension="time"/>{}</ComponentType>'
FAULTS = [
    ("undefined-dimension", '<Unit symbol="x" dimension="voltag"/>'),
    (
        "undefined-dimension",
        '<ComponentType name="a"><Exposure name="x" dimension="m"/></ComponentType>',
    ),
    ("undefined-unit", '<Constant name="k" dimension="voltage" value="1 volt"/>'),
    ("undefined-name", '<ComponentType name="b" extends="absent"/>'),
    ("duplicate-name", '<Dimension name="time" t="2"/>'),
    ("duplicate-name", '<Unit symbol="mV" dimension="voltage" power="3"/>'),
    ("duplicate-name", '<Constant name="n" value="1"/><Constant name="n" value="2"/>'),
    ("wrong-dimension", '<Constant name="j" dimension="voltage" value="1 ms"/>'),
    ("wrong-dimension", CELL.format("") + '<cell id="c" tau="5mV"/>'),
    ("failed-assertion", '<Assertion dimension="voltage" matches="voltage / time"/>'),
    ("failed-assertion", '<Assertion dimension="voltage" matches="voltage + time"/>'),
    ("undefined-dimension", '<Assertion dimension="voltage" matches="charge / time"/>'),
    ("bad-number", '<Dimension name="root" l="0.5"/>'),
    ("bad-number", '<Unit symbol="y" dimension="time" power="three"/>'),
    ("bad-structure", '<Dimension t="1"/>'),
]


@pytest.mark.parametrize(("code", "content"), FAULTS, ids=[code for code, _ in FAULTS])
def test_a_fault_is_one_error_on_its_line(code, content):
    assert [(d.severity, d.code, d.line) for d in checked(lems(content))] == [("error", code, 6)]


def test_one_run_finds_every_fault():
    found = checked(lems("\n".join(content for _, content in FAULTS)))
    assert [(d.line, d.code) for d in found] == [(n, code) for n, (code, _) in enumerate(FAULTS, 6)]


@pytest.mark.parametrize(
    "content",
    [
        '<Dimension name="time" t="1" m="0"/><Unit symbol="ms" dimension="time" scale="0.001"/>',
        '<Dimension name="volt-time" m="1" l="2" t="-2" i="-1"/>'
        '<Assertion dimension="time" matches="volt-time / voltage"/>',
        '<Dimension name="rate" t="-1"/><Assertion dimension="rate" matches="1 / time"/>',
        CELL.format("") + '<cell id="c" tau="0"/>',
    ],
)
def test_sound_definitions_pass(content):
    assert checked(lems(content)) == []


@pytest.mark.parametrize(("rate", "expected"), [("-v / tau", []), ("-v", ["dimension-mismatch"])])
def test_equations_are_checked_for_their_dimension(rate, expected):
    dynamics = f"""<Dynamics><StateVariable name="v" dimension="voltage"/>
        <TimeDerivative variable="v" value="{rate}"/></Dynamics>"""
    assert codes(checked(lems(CELL.format(dynamics)))) == expected


def test_what_a_missing_include_may_define_says_so():
    found = checked(lems('<Include file="core.xml"/>\n<Unit symbol="A" dimension="current"/>'))
    assert codes(found) == ["missing-include", "undefined-dimension"]
    assert "core.xml" in found[1].remedy


@pytest.mark.parametrize(
    "name", ["formats/lems-runnable.xml", "corpus/lems/NeuroML2/NeuroML2CoreTypes/Synapses.xml"]
)
def test_published_files_pass(name):
    assert mpfoconv.check(reference(name), include_dirs=lems_include_dirs()) == []
