"""Past a limit, an input is refused by name, within a cap on memory and processor time."""

import pytest

import mpfoconv
from mpfoconv import ConversionError, limits
from tests.support import codes

resource = pytest.importorskip("resource", reason="the caps need POSIX")

CELLML = '<model xmlns="http://www.cellml.org/cellml/1.0#" name="m">{}</model>'
MATH = CELLML.format(
    '<component name="c"><math xmlns="http://www.w3.org/1998/Math/MathML">{}</math></component>'
)
YAML = "mpfoconv: 1\n{}\n"
XI = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="{}" parse="{}"/>'


def doubling(first, step, count=40):
    return first + "".join(step.format(n=n, before=n - 1) for n in range(1, count))


ENTITIES = doubling('<!ENTITY e0 "0123456789">', '<!ENTITY e{n} "&e{before};&e{before};">', 30)
SHARES = doubling(
    '<mml:ci id="s0">x</mml:ci>',
    '<mml:apply id="s{n}"><mml:csymbol cd="arith1">plus</mml:csymbol>'
    '<mml:share href="#s{before}"/><mml:share href="#s{before}"/></mml:apply>',
)
REFERENCES = doubling(
    "values:\n  f0: {function: f, unit: V, arguments: {x: V}, body: x, id: f0}\n",
    "  f{n}: {{transformed: f, id: f{n},\n"
    "    original: {{ref: f{before}}}, result: {{ref: f{before}}}}}\n",
)
POWERS = doubling(
    '<units name="u0"><unit prefix="kilo" units="metre"/></units>',
    '<units name="u{n}"><unit units="u{before}" exponent="9"/></units>',
)
CHAIN = (
    doubling("units:\n  u0: m\n", "  u{n}: u{before}/s\n", 3000)
    + "values:\n  x: 1 u2999 ± 1 u2998/s"
)

INPUTS = {
    "nested elements": (MATH.format("<apply><minus/>" * 5000 + "</apply>" * 5000), "nesting"),
    "nested lists": (YAML.format("values: " + "[" * 50_000), "nesting"),
    "nested brackets": (
        YAML.format(f"values: {{f: {{function: f, body: {'(' * 50_000}}}}}"),
        "nesting",
    ),
    "a long difference": (
        YAML.format(f"values: {{f: {{function: f, body: {'1 - ' * 50_000}1}}}}"),
        "nesting",
    ),
    "nested units": (YAML.format(f"units: {{u: {'(' * 5000}m}}"), "nesting"),
    "nested LEMS": (f'<Lems><Constant name="c" value="{"(" * 5000}"/></Lems>', "nesting"),
    "a chain of units": (YAML.format(CHAIN), "nesting"),
    "entities": (f"<!DOCTYPE String [{ENTITIES}]><String>&e29;</String>", "entities"),
    "aliases": (
        YAML.format(doubling("a0: &a0 [x, x]\n", "a{n}: &a{n} [*a{before}, *a{before}]\n")),
        "aliases",
    ),
    "shares": (
        '<FormulaTemplate Symbol="f"><mml:math><mml:apply><mml:csymbol cd="arith1">plus'
        f"</mml:csymbol>{SHARES}</mml:apply></mml:math></FormulaTemplate>",
        "shared expressions",
    ),
    "references": (YAML.format(REFERENCES), "references"),
    "a number's exponent": ("<SNumber>1e999999999</SNumber>", "exponent"),
    "a unit's exponent": (YAML.format("values: {x: 1 km^999999999}"), "unit's factor"),
    "a prefix": (
        CELLML.format('<units name="u"><unit prefix="999999999" units="metre"/></units>'),
        "exponent",
    ),
    "a power in LEMS": (
        '<Lems><Unit symbol="u" dimension="none" power="999999999"/></Lems>',
        "unit's factor",
    ),
    "powers of powers": (CELLML.format(POWERS), "unit's factor"),
    "digits": (f"<SNumber>{'9' * 10**6}</SNumber>", "digits"),
    "a sparse matrix": (
        YAML.format("values: {m: {size: [999999999, 999999999], default: 1}}"),
        "sparse",
    ),
}


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (2, 2))


@pytest.mark.parametrize("case", INPUTS)
def test_an_input_past_a_limit_is_refused(case, cli, tmp_path):
    text, words = INPUTS[case]
    (tmp_path / "input").write_text(text, encoding="utf-8")
    target = "cellml" if "LEMS" in case else "lems"
    done = cli("input", "-t", target, "-o", "output", preexec_fn=capped)
    assert done.returncode == 1
    assert "error limit:" in done.stderr
    assert words in done.stderr
    assert not (tmp_path / "output").exists()


def test_a_vast_file_is_refused_unread(cli, tmp_path):
    with (tmp_path / "input").open("wb") as stream:
        stream.truncate(limits.INPUT_BYTES + 1)
    assert "size of an input" in cli("input", "-t", "yaml", preexec_fn=capped).stderr


@pytest.mark.parametrize("target", ["mpfo", "yaml", "latex", "markdown"])
def test_a_vast_sparse_array_stays_sparse(target, cli, tmp_path):
    (tmp_path / "input").write_text(INPUTS["a sparse matrix"][0])
    done = cli("input", "-t", target, preexec_fn=capped)
    assert (done.returncode, len(done.stdout) < 5000) == (0, True)


@pytest.mark.parametrize("target", ["mpfo", "yaml", "lems", "latex"])
def test_nesting_well_beyond_real_use_converts(target):
    nested = "<apply><abs/>" * 200 + "<ci>x</ci>" + "</apply>" * 200
    text = MATH.format(f"<apply><eq/><ci>y</ci>{nested}</apply>").replace(
        "<math",
        '<variable name="x" units="volt" initial_value="1"/><variable name="y" units="volt"/><math',
    )
    document = mpfoconv.loads(text)
    written = mpfoconv.dumps(document, target)
    assert target == "latex" or mpfoconv.loads(written) == document


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "outside.xml").write_text("<String>outside</String>")
    (tmp_path / "inside").mkdir()
    return tmp_path / "inside"


@pytest.mark.parametrize(
    ("href", "parse"),
    [
        ("{outside}", "xml"),
        ("file://{outside}", "xml"),
        ("../outside.xml", "text"),
        ("link.txt", "text"),
    ],
)
def test_an_include_stays_within_its_bounds(href, parse, folder):
    outside = folder.parent / "outside.xml"
    (folder / "link.txt").symlink_to(outside)
    (folder / "a.xml").write_text(f"<MPFo>{XI.format(href.format(outside=outside), parse)}</MPFo>")
    with pytest.raises(ConversionError, match="refused-include"):
        mpfoconv.load(folder / "a.xml")


@pytest.mark.parametrize("attribute", ["file", "url"])
def test_lems_follows_no_absolute_path(attribute, folder):
    (folder / "a.xml").write_text(
        f'<Lems><Include {attribute}="{folder.parent / "outside.xml"}"/></Lems>'
    )
    assert codes(mpfoconv.load(folder / "a.xml").diagnostics) == ["missing-include"]


@pytest.mark.parametrize(
    "text", ['<Lems><Include file="b.xml"/></Lems>', f"<MPFo>{XI.format('b.xml', 'xml')}</MPFo>"]
)
def test_an_included_file_must_be_of_the_format(text, folder):
    (folder / "a.xml").write_text(text)
    (folder / "b.xml").write_text("<settings><password>secret</password></settings>")
    with pytest.raises(ConversionError, match=r"b\.xml:1: error unknown-format"):
        mpfoconv.load(folder / "a.xml")


def test_cycles_are_reported(folder):
    for name, other in ("ab", "ba"):
        (folder / f"{name}.xml").write_text(f"<MPFo>{XI.format(f'{other}.xml', 'xml')}</MPFo>")
        (folder / f"{name}.lems").write_text(f'<Lems><Include file="{other}.lems"/></Lems>')
    with pytest.raises(ConversionError, match="cyclic-definition"):
        mpfoconv.load(folder / "a.xml")
    assert codes(mpfoconv.load(folder / "a.lems").diagnostics) == ["cyclic-definition"]
    types = (
        '<Lems><ComponentType name="a" extends="b"/><ComponentType name="b" extends="a"/></Lems>'
    )
    with pytest.raises(ConversionError, match="a → b → a"):
        mpfoconv.dumps(mpfoconv.loads(types), "cellml")
