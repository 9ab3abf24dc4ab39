"""The datasheet of a reaction network."""

import pytest

from tests.formats.datasheet.browser import assert_sound
from tests.formats.datasheet.read_back import assert_reads_back
from tests.formats.datasheet.typesetting import (
    assert_survives_github,
    compiled,
    datasheet,
    document_of,
    formulas,
    pdf_of,
    rows,
)

MATH = '<math xmlns="http://www.w3.org/1998/Math/MathML">{}</math>'
FLAGS = 'hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"'
MARKED = """<div class="dc:title">Toy</div><p>Two forms of a sugar.</p>
  <p>This model is described in the article:</p><div class="bibo:title"><a>On sugars.</a></div>
  <div class="bibo:authorList">Moss C, Reed B</div><div class="bibo:Journal">Letters 1999; 7</div>
  <div class="dc:license"><p>Free to use.</p></div>"""
IN_PROSE = """<p>This is the model described in the article:<br/><b>On sugars.</b><br/>Moss C</p>
  <p>Two forms of a sugar.</p><p>To cite BioModels Database, please use: another paper</p>"""


def model(notes=MARKED):
    return f"""<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
<model id="m" metaid="top" name="Toy" substanceUnits="mole" volumeUnits="litre" timeUnits="second">
<notes><body xmlns="http://www.w3.org/1999/xhtml">{notes}</body></notes>
<annotation><r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
  xmlns:q="http://biomodels.net/model-qualifiers/"><r:Description r:about="#top"><q:isDescribedBy>
  <r:Bag><r:li r:resource="http://identifiers.org/pubmed/123"/></r:Bag>
</q:isDescribedBy></r:Description></r:RDF></annotation>
<listOfCompartments>
  <compartment id="c_1" name="cytosol" size="2" spatialDimensions="3" constant="true"/>
  <compartment id="c_2" name="medium" size="9" spatialDimensions="3" constant="true"/>
</listOfCompartments>
<listOfSpecies>
  <species id="s_1" name="Glucose" compartment="c_1" initialConcentration="1.5" {FLAGS}/>
  <species id="s_2" name="Glucose" compartment="c_2" initialAmount="4" {FLAGS}/>
  <species id="s_3" name="G6P" compartment="c_1" initialConcentration="0" {FLAGS}/>
</listOfSpecies>
<listOfParameters><parameter id="p_1" name="k_in" value="0.1" constant="false"/></listOfParameters>
<listOfReactions><reaction id="r_1" name="Uptake" reversible="false">
  <listOfReactants><speciesReference species="s_2" stoichiometry="2" constant="true"/>
  </listOfReactants>
  <listOfProducts><speciesReference species="s_1" stoichiometry="1" constant="true"/>
  </listOfProducts>
  <listOfModifiers><modifierSpeciesReference species="s_3"/></listOfModifiers>
  <kineticLaw>{MATH.format("<apply><times/><ci>p_1</ci><ci>K</ci><ci>s_3</ci></apply>")}
  <listOfLocalParameters><localParameter id="K" value="7"/></listOfLocalParameters></kineticLaw>
</reaction></listOfReactions>
<listOfEvents><event useValuesFromTriggerTime="true">
  <trigger initialValue="false" persistent="true">
    {MATH.format("<apply><gt/><ci>s_3</ci><cn>5</cn></apply>")}</trigger>
  <listOfEventAssignments><eventAssignment variable="p_1">{MATH.format("<cn>0</cn>")}
</eventAssignment></listOfEventAssignments></event></listOfEvents>
</model></sbml>"""


def test_species_and_reactions_go_by_their_names():
    text = datasheet(model())
    assert ["Glucose (cytosol)", "cytosol", "", "1.5", "mol/L"] in rows(text)
    assert ["Glucose (medium)", "medium", "4", "", "mol"] in rows(text)
    assert ["$v_{1}$", "Uptake", "2 Glucose (medium) → Glucose (cytosol)", "G6P"] in rows(text)
    assert ["$K$", "7", "$v_{1}$"] in rows(text)
    assert not any(name in text for name in ("s_", "c_", "p_", "r_"))


def test_the_rate_laws_balances_and_events_are_written_out():
    law, _, outside, event = formulas(datasheet(model()))
    assert law == r"v_{1} = k_{\mathrm{in}} \cdot K \cdot [\text{G6P}]"
    change = r"\frac{\mathrm{d}[\text{Glucose (medium)}]}{\mathrm{d}t}"
    assert outside == rf"\mathit{{medium}} \cdot {change} = -2 ~ v_{{1}}"
    assert event == r"\text{when }[\text{G6P}] \gt 5\text{:} ~ ~ k_{\mathrm{in}} \leftarrow 0"


@pytest.mark.parametrize(
    ("notes", "citation"),
    [
        (MARKED, "Moss C, Reed B. On sugars. Letters 1999; 7. PubMed 123."),
        (IN_PROSE, "On sugars. Moss C. PubMed 123."),
        ("<p>Two forms of a sugar.</p>", "PubMed 123."),
    ],
)
def test_the_paper_is_cited_and_the_notes_describe_the_model(notes, citation):
    head = datasheet(model(notes)).partition("## ")[0]
    assert head == f"# Toy\n\nTwo forms of a sugar.\n\n**Reference.** {citation}\n\n"


def test_every_format_typesets_it():
    document = document_of(model())
    assert assert_reads_back(document, pdf_of(document)) > 8
    assert_sound(datasheet(document, "html"))
    assert_survives_github(datasheet(document))


def test_a_reaction_with_the_id_of_a_species_keeps_a_rate_of_its_own():
    law, inside, *_ = formulas(datasheet(model().replace('id="r_1"', 'id="s_1"')))
    assert law.startswith("v_{1} = ")
    assert r"\mathrm{d}[\text{Glucose (cytosol)}]" in inside and inside.endswith("= v_{1}")


def test_a_crowded_table_is_set_in_smaller_type(tmp_path):
    text = model().replace('"1.5"', '"1.00000027208123e-15"').replace('"4"', '"4.00000027208e-15"')
    text = text.replace("G6P", "MMWWMMWWMMWWMMWW").replace("cytosol", "WWMMWWMMWWMMWWM")
    document = document_of(text.replace('boundaryCondition="false"', 'boundaryCondition="true"'))
    assert compiled(datasheet(document, "latex"), tmp_path, pdf=True) <= 1
    assert assert_reads_back(document, (tmp_path / "sheet.pdf").read_bytes()) > 8
