"""A profile's datasheet tells its mission."""

import pytest

import mpfoconv
from tests.formats.datasheet.browser import assert_sound
from tests.formats.datasheet.read_back import assert_reads_back
from tests.formats.datasheet.typesetting import datasheet, pdf_of, rows
from tests.support import FAULTS


@pytest.fixture(scope="module")
def profile():
    return mpfoconv.load(FAULTS / "profile/whole-profile.xml")


@pytest.fixture(scope="module")
def text(profile):
    return datasheet(profile)


def test_each_phase_says_which_load_acts_on_which_port(text):
    driving, parking = (rows(part) for part in text.split("**Phase: ")[1:])
    assert ["Battery terminal 30", "Supply", "13.5 V", ""] in driving
    assert ["Pump shaft", "Speed", "6000 rpm", ""] in driving
    assert ["Mounting flange", "Humidity parked", "65 %RH"] in parking
    assert "2 phases: Driving and Parking. Parking follows Driving." in text


def test_parts_go_by_their_descriptions_and_not_their_ids(text):
    assert text.startswith("# Electric oil pump ECU\n\nProfile ID.Component.EOP\n")
    assert text.count("ID.") == 1
    assert "\n## Random vibration\n" in text


def test_revisions_and_requirements_follow_the_loads(text):
    assert text.index("## Cold start") < text.index("## Revisions") < text.index("## Requirements")
    assert ["B", "2025-03-01", "Reliability team"] in rows(text)
    assert ["R1", "Lifetime", "The pump shall survive 8000 h"] in rows(text)


def test_raw_data_is_shown_as_tables(text):
    assert ["1", "12.25"] in rows(text.partition("## Measured current")[2])
    assert ["1800", "94"] in rows(text.partition("## WLTP oil temperature")[2])


def test_a_librarys_load_is_shown_only_if_a_phase_uses_it(profile, text):
    assert ["Battery terminal 30", "Long-term overvoltage", "17 V", "LV124.xml"] in rows(text)
    (unused,) = (
        e for e in profile.all(mpfoconv.model.Entry) if "LV124" in e.name and "E-01" not in e.name
    )
    assert unused.about.description not in text
    assert "has 1 load that no phase uses" in text


def test_a_load_with_several_values_names_each_once():
    text = datasheet("""<MPFo xmlns="http://www.mpfo.org/mpfo-0.7" Id="p" MPFoVersion="0.7">
      <LoadDefinition><Loads><Load Id="a" ShortDescription="Log"><RawData><CSV>t [s];U [V];I [A]
0;1;2
1;3;4
</CSV></RawData></Load></Loads></LoadDefinition></MPFo>""")
    assert "## Log: U\n\n|" in text


def test_an_element_of_another_kind_keeps_its_description():
    text = datasheet("""<MPFo xmlns="http://www.mpfo.org/mpfo-0.7" Id="p" MPFoVersion="0.7">
      <PortDefinition><Port Id="plug"/></PortDefinition>
      <Tests><Test Id="t1" ShortDescription="Salt spray"/></Tests></MPFo>""")
    assert rows(text)[1::2] == [["plug"], ["Test", "t1", "Salt spray"]]


def test_the_pdf_reads_back_and_the_pages_links_lead_to_the_loads(profile):
    assert assert_reads_back(profile, pdf_of(profile)) > 60
    page = assert_sound(datasheet(profile, "html"))
    (link,) = page.xpath("//tr[td = 'Cold start']//a/@href")
    assert page.get_element_by_id(link[1:]).text == "Cold start"
