"""Whole profiles: raw data, requirements, references, activities, and includes that move."""

import shutil

import pytest

import mpfoconv
from mpfoconv.system.profile import profile_of
from tests.support import FAULTS, codes
from tests.tables.summaries import summary

WHOLE = "whole-profile.xml"
XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"'


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FAULTS / "profile", tmp_path / "a")


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def profile(body):
    return (
        f'<MPFo xmlns="http://www.mpfo.org/mpfo-0.7" {XI} Id="P" MPFoVersion="0.7">\n{body}</MPFo>'
    )


def raw(text):
    return profile(
        f'<Load Id="L" ShortDescription="Log"><RawData><CSV>{text}</CSV></RawData></Load>'
    )


def problems(text, tmp_path):
    (tmp_path / "p.xml").write_text(text, encoding="utf-8")
    return mpfoconv.check(tmp_path / "p.xml")


def test_raw_data_is_read_as_values(folder):
    values = mpfoconv.load(folder / WHOLE, strict=True).values
    assert summary(values["ID.Load.Trace"]) == "1.5 12.25 18.5 A of t 0 1 2 s"
    assert summary(values["ID.Load.WLTP"]) == "23 61 94 degC of t 0 600 1800 s"
    assert list(mpfoconv.loads(raw("t [s],U [V],I [A]\n0,1,2")).values) == ["L.U", "L.I"]


def test_diff_sees_a_change_in_raw_data_but_not_in_its_notation(folder):
    before = mpfoconv.load(folder / WHOLE)
    (folder / "wltp.csv").write_text("t [min];T [°C]\n0;23,0\n10;61\n30;94", encoding="utf-8")
    assert mpfoconv.diff(before, folder / WHOLE) == []
    edit(folder / "wltp.csv", "94", "95")
    assert [d.place for d in mpfoconv.diff(before, folder / WHOLE)] == ["ID.Load.WLTP[3]"]


@pytest.mark.parametrize("text", ["no table, {}", "Day,U [V]\n2024-01-0{},5"])
def test_diff_sees_a_change_in_what_no_value_holds(text):
    assert mpfoconv.diff(*(mpfoconv.loads(raw(text.format(f"{n}x"))) for n in (1, 2)))


@pytest.mark.parametrize("through", ["mpfo", "yaml", "cellml", "lems"])
def test_the_text_of_raw_data_stays_as_it_was(folder, through):
    mpfoconv.convert(folder / WHOLE, folder / "between", target_format=through, verify=True)
    mpfoconv.convert(folder / "between", folder / "back.xml", strict=True)
    text = (folder / "back.xml").read_text(encoding="utf-8")
    assert "<CSV>t [s];I [A]\n0;1.5\n1;12.25\n2;18.5\n</CSV>" in text
    assert '<CSV><xi:include href="wltp.csv" parse="text"/></CSV>' in text
    assert text.count("<TableFunction") == 3 and "mpfoconv" not in text


def test_odd_raw_data_warns_only_where_its_values_matter(tmp_path):
    (tmp_path / "p.xml").write_text(raw("t;x\n0;1,234"), encoding="utf-8")
    mpfoconv.convert(tmp_path / "p.xml", tmp_path / "q.xml", strict=True)
    (warning,) = mpfoconv.convert(tmp_path / "p.xml", tmp_path / "q.yaml").diagnostics
    assert (warning.severity, warning.line) == ("warning", 3) and "'L'" in warning.message


def test_an_edited_value_rewrites_its_raw_data():
    text = mpfoconv.dumps(mpfoconv.loads(raw("t [s];U [V]\n0;1\n1;2")), "yaml")
    edited = mpfoconv.loads(text.replace("[1, 2]", "[1, 3]"))
    assert "<CSV>t [s],U [V]\n0,1\n1,3\n</CSV>" in mpfoconv.dumps(edited, "mpfo", strict=True)


def test_an_edit_never_destroys_what_the_values_do_not_hold():
    text = mpfoconv.dumps(mpfoconv.loads(raw("t [s],U [V],Note\n0,1,x\n1,2,y")), "yaml")
    losses = []
    edited = mpfoconv.loads(text.replace("[1, 2]", "[1, 3]"))
    output = mpfoconv.dumps(edited, "mpfo", diagnostics=losses)
    assert "1,2,y" in output and "<TableFunction" in output and output.count('Id="L"') == 1
    assert codes(losses) == ["included-edit"]


def test_a_profile_stored_with_raw_data_as_text_alone_is_the_same(folder):
    edit(
        folder / "deleted-load.yaml", "  ID.Load.Oil:", "  ID.Load.Torque: 2.5 N*m\n  ID.Load.Oil:"
    )
    differences = mpfoconv.diff(folder / WHOLE, folder / "deleted-load.yaml")
    assert [(d.place, d.what) for d in differences] == [("ID.Load.Torque", "symbol")]


@pytest.mark.parametrize("through", ["mpfo", "yaml", "cellml"])
def test_included_requirements_are_kept(folder, through):
    source = folder / "reqif-include.xml"
    mpfoconv.convert(source, folder / "out", target_format=through, strict=True, verify=True)
    document = mpfoconv.load(folder / "out")
    assert profile_of(document).requirements == (
        ("R1", "Lifetime", "The pump shall survive 8000 h"),
    )
    assert "<xi:include xmlns:xi" in mpfoconv.dumps(document, "mpfo")
    edit(folder / "eop.reqif", "8000", "9000")
    assert len(mpfoconv.diff(document, source)) == 1


def test_requirements_are_read_by_their_attributes_and_in_their_order():
    def value(kind, name, inside):
        return f"<ATTRIBUTE-VALUE-{kind} {inside}<DEFINITION><R>{name}</R></DEFINITION></ATTRIBUTE-VALUE-{kind}>"  # noqa: E501

    names = (f'<A IDENTIFIER="{n}" LONG-NAME="ReqIF.{n}"/>' for n in ("Text", "ForeignID"))
    text = value("XHTML", "Text", "><THE-VALUE><p>10<sup>6</sup></p><p>cycles</p></THE-VALUE>")
    body = (
        f'<REQ-IF xmlns="urn:reqif"><SPEC-ATTRIBUTES>{"".join(names)}</SPEC-ATTRIBUTES>'
        '<SPEC-OBJECT IDENTIFIER="a" LONG-NAME="Last"/><SPEC-OBJECT IDENTIFIER="b"><VALUES>'
        + value("STRING", "ForeignID", 'THE-VALUE="REQ-7">') + text + "</VALUES></SPEC-OBJECT>"
        "<SPEC-HIERARCHY><OBJECT><SPEC-OBJECT-REF>b</SPEC-OBJECT-REF></OBJECT></SPEC-HIERARCHY>"
        "</REQ-IF>"
    )  # fmt: skip
    found = profile_of(mpfoconv.loads(profile(body))).requirements
    assert found == (("REQ-7", "", "10^6 cycles"), ("a", "Last", ""))


def test_the_mission_is_described(folder):
    mission = profile_of(mpfoconv.load(folder / WHOLE))
    supply = mission.phases[0].assignments[0]
    assert [port.title for port in supply.ports] == ["Battery terminal 30"]
    titles = ["Supply", "Cold start", "Long-term overvoltage", "Measured current"]
    assert [load.title for load in supply.loads] == titles
    assert mission.unused_library_values == {"ID.Load-LV124-E-04"}
    assert [(a.title, [p.title for p in a.after]) for a in mission.activities] == [
        ("Driving", []),
        ("Parking", ["Driving"]),
    ]
    assert ("Revision", "B") in mission.revisions[0].details


def test_sets_and_libraries_are_followed_whatever_the_references_are_called(tmp_path):
    library = '<Port Id="p"><Port Id="q" ShortDescription="Pin"/></Port><Load Id="L"><RawData><CSV>t [s],U [V]\n0,1</CSV></RawData></Load>'  # noqa: E501
    (tmp_path / "lib.xml").write_text(f"<ExternalDefinition>{library}</ExternalDefinition>")
    body = (
        '<xi:include href="lib.xml"/><PortSet Id="s"><PortRef>q</PortRef><Member Of="s"/></PortSet>'
        '<Action Id="A"><Assignment On="s"><LoadRef Id="L"/></Assignment></Action>'
    )
    assert problems(profile(body), tmp_path) == []
    stored = mpfoconv.loads(mpfoconv.dumps(mpfoconv.load(tmp_path / "p.xml"), "yaml"))
    (assignment,) = profile_of(stored).phases[0].assignments
    assert [(port.title, port.parent) for port in assignment.ports] == [("Pin", "p")]
    assert [(load.values, load.library) for load in assignment.loads] == [(("L",), "lib.xml")]


def test_check_finds_references_to_nothing(folder):
    assert mpfoconv.check([folder / WHOLE, folder / "reqif-include.xml"]) == []
    found = mpfoconv.check(folder / "dangling-ref.xml")
    assert [(d.severity, d.line) for d in found] == [("error", 90), ("error", 103)]
    assert found[0].remedy == "did you mean 'ID.Load.PSD'?"
    mpfoconv.convert(folder / "dangling-ref.xml", folder / "dangling.yaml")
    assert [d.severity for d in mpfoconv.check(folder / "dangling.yaml")] == ["error"] * 2


def test_a_deleted_load_that_a_phase_uses_is_found(folder):
    (error,) = mpfoconv.check(folder / "deleted-load.yaml")
    assert (error.severity, error.code) == ("error", "dangling-reference")
    assert "'ID.Load.Torque'" in error.message
    result = mpfoconv.convert(folder / "deleted-load.yaml", folder / "out.xml")
    assert codes(result.diagnostics) == ["dangling-reference"]


def test_a_reference_into_an_unread_part_is_only_doubted(tmp_path):
    found = problems(profile('<xi:include href="gone.xml"/><LoadRef Ref="x"/>'), tmp_path)
    assert [d.severity for d in found] == ["warning"] * 2


@pytest.mark.parametrize(
    ("steps", "cycles"),
    [("A< B<A C<B", 0), ("A<C B<A C<B", 1), ("A<A", 1), ("A< B<A A<B", 0), ("A<B B<A C<C", 2)],
)
def test_check_finds_cycles_of_activities(steps, cycles, tmp_path):
    pairs = (step.split("<") for step in steps.split())
    body = "".join(f'<Action Id="{name}"/>' for name in "ABC")
    body += "".join(f'<Activity ActionRef="{a}" PreviousActionRef="{b}"/>' for a, b in pairs)
    assert codes(problems(profile(body), tmp_path)) == ["cyclic-definition"] * cycles


@pytest.mark.parametrize(
    ("bins", "overlap"),
    [(["[0, 5]", "[5, 9]"], False), (["[4, 9)", "[0, 5)"], True), (["[0, 9)", "[2, 3)"], True)],
)
def test_check_finds_overlapping_bins(bins, overlap, tmp_path):
    table = f"{{table: t, unit: h, values: [1, 2], arguments: {{T: {{unit: K, at: {bins}}}}}}}"
    (tmp_path / "a.yaml").write_text(f"mpfoconv: 1\nvalues:\n  h: {table}", encoding="utf-8")
    mpfoconv.convert(tmp_path / "a.yaml", tmp_path / "a.xml")
    assert codes(mpfoconv.check(tmp_path)) == ["overlapping-bins"] * 2 * overlap


def test_an_output_in_another_folder_says_which_includes_break(folder, tmp_path):
    (warning,) = mpfoconv.convert(folder / WHOLE, tmp_path / "b/out.xml").diagnostics
    assert (
        warning.code == "broken-include" and "'./include/LV124.xml', 'wltp.csv'" in warning.message
    )
    shutil.copytree(folder, tmp_path / "b", dirs_exist_ok=True)
    mpfoconv.convert(folder / WHOLE, tmp_path / "b/out.xml", strict=True)
    edit(tmp_path / "b/wltp.csv", "94", "95")
    (warning,) = mpfoconv.convert(folder / WHOLE, tmp_path / "b/out.xml").diagnostics
    assert "LV124" not in warning.message


def test_a_batch_counts_on_the_libraries_that_it_converts(folder, tmp_path):
    results = mpfoconv.convert_many(folder, tmp_path / "b", "mpfo", jobs=1)
    (warning,) = next(result for result in results if result.source.endswith(WHOLE)).diagnostics
    assert "the include 'wltp.csv' breaks" in warning.message
