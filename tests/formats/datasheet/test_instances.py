"""The datasheet of LEMS types and their instances."""

import mpfoconv
from tests.formats.datasheet.browser import assert_sound
from tests.formats.datasheet.read_back import assert_reads_back
from tests.formats.datasheet.typesetting import datasheet, document_of, formulas, pdf_of, rows
from tests.support import FAULTS, lems_include_dirs

TYPES = """<Lems><Dimension name="time" t="1"/>
<Unit symbol="s" dimension="time"/><Unit symbol="ms" dimension="time" power="-3"/>
<ComponentType name="gate"><Parameter name="tau" dimension="time"/>
  <Parameter name="q0" dimension="none"/><Exposure name="q" dimension="none"/>
  <Dynamics><StateVariable name="q" dimension="none" exposure="q"/>
    <TimeDerivative variable="q" value="-q / tau"/>
    <OnStart><StateAssignment variable="q" value="q0"/></OnStart></Dynamics></ComponentType>
<ComponentType name="channel"><Children name="gates" type="gate"/>
  <Dynamics><DerivedVariable name="open" dimension="none" select="gates[*]/q" reduce="multiply"/>
    <DerivedVariable name="shut" dimension="none" value="1 - open"/></Dynamics></ComponentType>
<ComponentType name="population"><ComponentReference name="of" type="gate"/>
  <Parameter name="size" dimension="none"/>
  <Structure><MultiInstantiate number="size" component="of"/></Structure></ComponentType>
{}</Lems>"""
CHANNELS = """<channel id="na"><gate id="m" tau="2ms" q0="0.1"/><gate id="h" tau="3ms" q0="0.6"/>
</channel><channel id="k"><gate id="n" tau="0.5s" q0="0.3"/></channel>"""


def test_instances_of_a_type_share_its_equations_and_have_a_column_each():
    text = datasheet(TYPES.format(CHANNELS))
    assert rows(text.partition("## gate")[2])[:3] == [
        ["Symbol", "na_m", "na_h", "k_n"],
        [r"$\tau$", "2 ms", "3 ms", "0.5 s"],
        ["$q_{0}$", "0.1", "0.6", "0.3"],
    ]
    assert sum(r"\mathrm{d}q" in formula for formula in formulas(text)) == 1
    assert "- na: channel, with 2 equations\n    - na_m: gate, with 1 state" in text


def test_what_only_some_instances_compute_is_listed_by_instance():
    text = datasheet(TYPES.format(CHANNELS)).partition("## channel")[2].partition("## ")[0]
    assert formulas(text) == [r"\mathit{shut} = 1 - \mathit{open}"]
    assert rows(text)[1:] == [
        ["na", "$m_{q}$", "$q$ of na_m"],
        ["na", "$h_{q}$", "$q$ of na_h"],
        ["na", r"$\mathit{open}$", r"$m_{q} \cdot h_{q}$"],
        ["k", r"$\mathit{open}$", "$q$ of k_n"],
    ]


def test_a_long_equation_that_only_one_instance_has_stands_apart():
    gates = "".join(f'<gate id="{name}" tau="2ms" q0="1"/>' for name in "abcdefghij")
    source = TYPES.format(f'{CHANNELS}<channel id="big">{gates}</channel>')
    formula, *_ = formulas(datasheet(source).partition("## channel: only in big")[2])
    assert formula.count(r"\cdot") == 9
    assert_sound(datasheet(source, "html"))


def test_a_population_takes_one_row_and_one_column():
    source = TYPES.format('<gate id="g" tau="2ms" q0="1"/><population id="p" of="g" size="50"/>')
    text = datasheet(source)
    assert ["$q$", "$q_{0}$", "p_0 and 49 more"] in rows(text)
    assert len(text) < 1500
    assert_sound(datasheet(source, "html"))


def test_many_different_instances_all_read_back():
    gates = (f'<gate id="gate_number_{n}" tau="{n + 1}.25ms" q0="0.{n}1"/>' for n in range(15))
    document = document_of(TYPES.format("".join(gates)))
    assert assert_reads_back(document, pdf_of(document)) >= 30
    assert_sound(datasheet(document, "html"))


def test_a_cell_with_regimes_has_states_and_rules():
    path, found = FAULTS / "datasheet/regime-state-as-constant.xml", []
    text = datasheet(mpfoconv.load(path, include_dirs=lems_include_dirs()), diagnostics=found)
    states = rows(text.partition("**States**")[2].partition("## ")[0])[1:]
    assert [row[0] for row in states] == ["$v$", r"$\mathit{lastSpikeTime}$", r"$\mathit{regime}$"]
    assert (states[2][2], found) == ("integrating", [])
    spike = next(formula for formula in formulas(text) if r"v \gt \mathit{thresh}" in formula)
    assert spike.startswith(r"\text{when }\mathit{regime} = \text{integrating}")
    assert r"v \leftarrow \mathit{reset}" in text
    assert r"\mathit{regime} \leftarrow \text{refractory}" in text
