"""What a datasheet says, read from its Markdown by GitHub's parser."""

import json

import pytest

import mpfoconv
from tests.formats.datasheet.typesetting import (
    assert_survives_github,
    compiled,
    datasheet,
    formulas,
    rows,
)
from tests.support import FAULTS, GOLDEN, codes

SAMPLES = ["supply.yaml", "membrane.cellml", "leaky.lems.xml"]


def sample(name, format="markdown", **options):
    return datasheet(mpfoconv.load(GOLDEN / name), format, **options)


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_typesets(name, tmp_path):
    assert_survives_github(sample(name))
    assert compiled(sample(name, "latex"), tmp_path) <= 1


@pytest.mark.parametrize(
    ("value", "row"),
    [
        ("4.7 kohm ± 5%", {"Min": "4.465", "Typical": "4.7", "Max": "4.935", "Unit": "kΩ"}),
        ("10.00 mm +0.05/-0.1", {"Min": "9.90", "Typical": "10.00", "Max": "10.05", "Unit": "mm"}),
        ("-10 ± 10%", {"Min": "−11", "Typical": "−10", "Max": "−9"}),
        ("2e-9 ± 10%", {"Min": "1.8 × 10⁻⁹", "Typical": "2 × 10⁻⁹", "Max": "2.2 × 10⁻⁹"}),
        ("[-40, 125) degC", {"Min": "−40", "Max": "< 125", "Unit": "°C"}),
        ("[1 mV, 2 V]", {"Min": "1 mV", "Max": "2 V"}),
        ("1.50 uA/cm^2", {"Value": "1.50", "Unit": "µA/cm²"}),
        ("≤ 100 uA", {"Max": "100", "Unit": "µA"}),
        ("> 5 V", {"Min": "> 5", "Unit": "V"}),
        ("6000 rpm", {"Value": "6000", "Unit": "rpm"}),
        ("55 dB(A)", {"Value": "55", "Unit": "dB(A)"}),
        ("2 (m/s²)²/Hz", {"Value": "2", "Unit": "(m/s²)²/Hz"}),
        ("3 (100 km)", {"Value": "3", "Unit": "× 100 km"}),
        ("-INF", {"Value": "−∞"}),
    ],
)
def test_a_value_fills_only_its_columns(value, row):
    headings, cells = rows(datasheet(f"values: {{x: '{value}'}}"))[:2]
    assert dict(zip(headings, cells, strict=True)) == {"Symbol": "$x$", **row}


@pytest.mark.parametrize(
    ("definition", "symbol", "equivalent"),
    [
        ("uA/cm^2", "µA/cm²", "0.01 A/m²"),
        ("J/mol/K", "J/(mol·K)", "1 J/(K·mol)"),
        ("1/ms", "1/ms", "1000 s⁻¹"),
        ("milli:molar", "mmol/L", "1 mol/m³"),
        ("0.001 V", "mV", "0.001 V"),
        ("60 s", "min", "60 s"),
        ("133.322 Pa", "u", "133.322 Pa"),
        ("degC", "°C", "1 K, zero at 273.15 K"),
        ("degF", "°F", "5/9 K, zero at 45967/180 K"),
        ("km/h", "km/h", "5/18 m/s"),
        ("1/min", "1/min", "1/60 s⁻¹"),
        ("nm/h", "nm/h", "1/36 × 10⁻¹¹ m/s"),
        ("deg", "°", "π/180"),
        ("dB", "dB", "ln(10)/20"),
        ("psi", "u", "≈ 6894.757293 Pa"),
    ],
)
def test_a_named_unit_prints_as_its_usual_symbol(definition, symbol, equivalent):
    table = rows(datasheet(f"units: {{molar: mol/L, u: '{definition}'}}"))
    assert (table[2][1], table[2][-1]) == (symbol, equivalent)


def test_a_definition_is_shown_only_where_it_says_more_than_name_and_symbol():
    units = "{millivolt: mV, per_ms: 1/ms, molar: mol/L, mM: 'milli:molar', tick: 20 ms, m1: 60 s}"
    definitions = [row[2] for row in rows(datasheet(f"units: {units}"))]
    assert definitions == ["Definition", "", "", "", "millimolar", "20 millisecond", ""]


def test_a_unit_that_takes_the_name_of_an_si_symbol_is_marked():
    text = datasheet("units: {C: 7 K}\nvalues: {T: 2 C, q: 3 coulomb}")
    assert [row[-1] for row in rows(text)[1:3]] == ["C*", "C"]


def test_a_unit_shows_its_description():
    table = rows(datasheet("units: {cell: {base: true, description: One myocyte}}"))
    assert table[1] == ["cell", "One myocyte", "base unit"]


def test_a_vast_sparse_array_is_summarised_and_not_expanded():
    text = datasheet("values: {A: {size: [1000000000, 1000000], default: 0, entries: {3 1: 2.5}}}")
    assert rows(text) == [["Row, column", "Value"], ["3, 1", "2.5"], ["default", "0"]]
    assert "Summary of a sparse matrix of 1,000,000,000 × 1,000,000 elements" in text


def test_a_table_function_over_vast_sparse_columns_is_summarised():
    column = "{size: 1000000000000, default: 0, entries: {2: 7}}"
    table = f"{{table: y, unit: s, values: {column}, arguments: {{x: {{unit: V, at: {column}}}}}}}"
    text = datasheet(f"values: {{y: {table}}}")
    assert rows(text)[1:3] == [["0", "0"], ["7", "7"]]
    assert "Summary: the first 20 of 1,000,000,000,000 rows." in text


def test_a_large_vector_is_summarised_with_its_range():
    text = datasheet(f"values: {{v: {{vector: {list(range(-5, 995))}, unit: V}}}}")
    assert len(rows(text)) == 21
    assert "Summary: the first 20 of 1,000 elements. They range from −5 to 994." in text


def test_a_wide_and_long_matrix_is_shown_whole_within_the_page(tmp_path):
    matrix = [[row * 1000 + column + 0.125 for column in range(16)] for row in range(70)]
    source = f"values: {{M: {{matrix: {matrix}, unit: mV}}}}"
    shown = {cell for row in rows(datasheet(source)) for cell in row}
    assert shown >= {str(number) for row in matrix for number in row}
    assert compiled(datasheet(source, "latex"), tmp_path) <= 10


def test_a_table_function_has_a_row_for_each_interval():
    table = rows(sample("supply.yaml"))
    start = table.index(["$T$ (°C)", r"$t_{\mathrm{op}}$ (h)"])
    assert table[start + 1] == ["[−40, 0)", "480"]


def test_named_rows_and_one_sided_limits_print_as_they_were_typed():
    table = rows(
        datasheet("""
values:
  I_q: {typ: 40, max: 100, unit: uA}
  I: {table: I, unit: mA, values: [0.1, 250], arguments: {mode: {at: [sleep, run]}}}
  t: {table: t, unit: h, values: [1, 2], arguments: {T: {unit: K, at: ["< 300", "≥ 300"]}}}
""")
    )
    assert table[:2] == [["Symbol", "Typical", "Max", "Unit"], ["$I_{q}$", "40", "100", "µA"]]
    assert (table[3:5], table[6:8]) == (
        [["sleep", "0.1"], ["run", "250"]],
        [["< 300", "1"], ["≥ 300", "2"]],
    )


def test_a_heading_made_of_words_has_no_subscript():
    columns = "{Operating_time: {unit: h, at: [1, 2]}}"
    text = datasheet(
        f"values: {{f: {{table: T_oil, unit: K, values: [1, 2], arguments: {columns}}}}}"
    )
    assert rows(text)[0] == [r"$\text{Operating time}$ (h)", r"$T_{\mathrm{oil}}$ (K)"]


def test_a_transformed_function_is_a_composition():
    text = datasheet("""
values:
  g:
    transformed: g
    original: {function: f, unit: V, arguments: {t: s}, body: 2 * t}
    arguments: {t: {function: h, arguments: [t], body: t - 1}}
    result: {function: h, arguments: [x], body: -x}
""")
    assert formulas(text)[0] == "g(t) = {h}^{(2)}(f(h(t)))"
    assert formulas(text)[2:] == ["h(t) = t - 1", "{h}^{(2)}(x) = -x"]


def test_a_variable_stands_only_in_the_component_that_defines_it():
    text = sample("membrane.cellml")
    assert [row for row in rows(text) if row[0] == "$V$"] == [["$V$", "−65", "mV", "cell"]]
    assert [line for line in text.splitlines() if line.startswith("## ")] == [
        f"## {name}" for name in ("Overview", "cell", "sodium", "potassium", "Units")
    ]


def test_a_model_opens_with_its_counts_an_outline_and_all_states():
    text = datasheet("""
components:
  cell: {variables: {t: {unit: s, private: out}, V: 1 V}, equations: ['diff(V, t) = -V / 1 [s]']}
  gate: {variables: {t: {unit: s, public: in}, m: 0.5, k: 2 Hz}, equations: ['diff(m, t) = k']}
connections: [{between: [cell, gate], variables: [t]}]
groups: [{relationships: [encapsulation], components: [{component: cell, children: [gate]}]}]
""")
    assert "has 2 components, 2 states, 1 constant and 2 equations. The independent" in text
    assert "- cell: 1 state and 1 equation\n    - gate: 1 state, 1 constant and 1 equation" in text
    assert rows(text)[1:3] == [["$V$", "1", "V", "cell"], ["$m$", "0.5", "", "gate"]]


@pytest.mark.parametrize(("constants", "tables"), [(1, 1), (3, 1), (12, 4)])
def test_constants_share_a_table_unless_each_component_has_many(constants, tables):
    component = {"variables": {f"k{n}": n for n in range(constants)}}
    text = datasheet("components: " + json.dumps(dict.fromkeys("abcd", component)))
    assert (text.count("**Constants**"), len(rows(text))) == (tables, 4 * constants + tables)


def test_a_variable_received_under_another_name_or_unit_is_explained():
    text = datasheet("""
components:
  a: {variables: {V: {value: 1 V, public: out}}}
  b: {variables: {u: {unit: mV, public: in}, y: mV}, equations: [y = 2 * u]}
connections:
- {between: [a, b], variables: [[V, u]]}
""")
    assert "Here $u$ is $V$ of a, taken in mV." in text


def test_a_loss_is_stated_even_where_the_message_is_ignored():
    source, found = "<Lems><mystery id='m'/></Lems>", []
    note = "Incomplete: the type 'mystery' is undefined"
    assert note in datasheet(source, diagnostics=found)
    assert codes(found) == ["behaviour-left-out"]
    assert note in datasheet(source, ignore=["behaviour-left-out"])


def test_lems_dimensions_and_units_have_their_tables():
    table = rows(
        datasheet("""<Lems>
        <Dimension name="voltage" m="1" l="2" t="-3" i="-1"/>
        <Unit symbol="mV" dimension="voltage" power="-3"/></Lems>""")
    )
    assert ["mV", "voltage", "0.001 V"] in table
    assert ["voltage", "kg·m²/(s³·A)", "V"] in table


def test_rdf_gives_title_authors_citation_and_descriptions():
    text = datasheet("""<model name="m" cmeta:id="top" xmlns="http://www.cellml.org/cellml/1.0#"
      xmlns:cmeta="http://www.cellml.org/metadata/1.0#">
    <r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
      xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:b="http://www.cellml.org/bqs/1.0#"
      xmlns:v="http://www.w3.org/2001/vcard-rdf/3.0#" xmlns:t="http://purl.org/dc/terms/">
      <r:Description r:about="#top">
        <dc:title>A small model</dc:title><dc:creator>Ada Quill</dc:creator>
        <b:reference r:parseType="Resource"><b:JournalArticle r:resource="#paper"/></b:reference>
      </r:Description>
      <r:Description r:about="#paper">
        <dc:title>On decay</dc:title><b:volume>7</b:volume><t:issued>1999-01-01</t:issued>
        <b:Journal r:parseType="Resource"><dc:title>Letters</dc:title></b:Journal>
        <dc:creator><r:Seq><r:_2>B Reed</r:_2><r:_1 r:resource="#one"/></r:Seq></dc:creator>
      </r:Description>
      <r:Description r:about="#one">
        <v:N r:parseType="Resource"><v:Family>Moss</v:Family><v:Given>C</v:Given></v:N>
      </r:Description>
      <r:Description r:about="#k">
        <cmeta:comment r:parseType="Resource"><r:value>Rate</r:value></cmeta:comment>
      </r:Description>
    </r:RDF>
    <component name="c">
      <variable name="k" cmeta:id="k" units="hertz" initial_value="2"/>
    </component></model>""")
    assert text.startswith("# A small model\n\nAda Quill\n\n")
    assert "C Moss, B Reed (1999). On decay. Letters 7." in text
    assert ["$k$", "Rate", "2", "Hz"] in rows(text)


def test_a_profile_shows_its_description_and_named_parts():
    text = datasheet("""<MPFo xmlns="http://www.mpfo.org/mpfo-0.7" Id="p" MPFoVersion="0.7">
      <Description>For a door</Description>
      <PortDefinition><Port Id="plug" ShortDescription="Connector"/></PortDefinition></MPFo>""")
    assert text.startswith("# p\n\nFor a door\n")
    assert rows(text)[1] == ["Connector"]


def test_a_document_without_a_name_takes_that_of_its_file_alone(tmp_path):
    (tmp_path / "limit.xml").write_text("<SNumber>5</SNumber>")
    document = mpfoconv.load(tmp_path / "limit.xml")
    assert datasheet(document).startswith("# limit\n")
    assert datasheet(document, title="Rev. B").startswith("# Rev. B\n")


def test_events_are_rules_and_what_they_change_is_a_state():
    text = datasheet("""
components:
  c:
    variables: {t: s, v: -70 mV, v_th: -50 mV, v_r: -70 mV, n: 0}
    equations: ['diff(v, t) = 1 [mV/s]']
    events:
    - {when: v > v_th, set: {v: v_r, n: n + 1}}
    - {when: n > 2, set: {n: 0}, delay: '1 [s]', priority: 3, persistent: false}
""")
    assert [row[0] for row in rows(text)[:3]] == ["Symbol", "$v$", "$n$"]
    reset, late = (formula.replace(" ~", "") for formula in formulas(text)[1:])
    assert (
        reset == r"\text{when }v \gt v_{\mathrm{th}}\text{:} v \leftarrow v_{r}, n \leftarrow n + 1"
    )
    assert r"\text{, after }1 \text{, with priority }3\text{:} n \leftarrow 0" in late
    assert "if the condition still holds" in late


def test_a_cellml_reset_is_a_rule_too():
    found = []
    text = datasheet(mpfoconv.load(FAULTS / "any/reset-a.cellml"), diagnostics=found)
    assert (found, formulas(text)[-1].count(r"\leftarrow")) == ([], 1)


def test_neuromls_markup_is_typeset_but_names_and_addresses_are_not():
    about = "Decays with _tau_m (see _gate_s), *not* g_Na; http://x.org/_a_ 2 * 3 * 4"
    text = datasheet(f"""<Lems><ComponentType name="k" description="{about}">
      <Parameter name="tau_m" dimension="none"/></ComponentType><k id="a" tau_m="2"/></Lems>""")
    assert (
        r"Decays with $\tau_{m}$ (see *gate*s), *not* g_Na; http://x.org/\_a\_ 2 \* 3 \* 4" in text
    )
