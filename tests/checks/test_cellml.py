import re

import pytest

import mpfoconv
from tests.checks.samples import COMPLETENESS, cellml, checked, equation, math
from tests.support import cellml_models, codes, corpus, reference

INVALID = ("invalid", "duplicate_connections", "unit_deca", "units_empty")
DOUBTFUL = ("unit_checking_inconsistent", "unit_conversion_inconvertible", "booleans")
# Valid files whose models define a variable twice, or not at all.
INCOMPLETE = {
    "4.overdefined_direct_and_initial": "defined-twice",
    "4.overdefined_direct_and_ode": "defined-twice",
    "4.overdefined_ode_and_ode": "defined-twice",
    "5.2.7.unit_checking_comparisons": "never-defined",
    "7.4.3.reaction_all_roles_and_attributes": "defined-twice",
    "7.4.3.reaction_reversible_no": "defined-twice",
}
# The suite's own numbers, for what the specification leaves to XML or does not define.
UNNUMBERED = {"0.0": {"malformed-xml", "unknown-format"}, "0.1": {"bad-number"}}


def rules(diagnostics):
    errors = (d for d in diagnostics if d.severity == "error")
    return {rule for d in errors for rule in re.findall(r"rule ([\d.]+)", d.rule)}


@pytest.mark.parametrize("name", corpus("cellml-suite/*/*.cellml"))
def test_the_validation_suite(name):
    path = reference(name)
    found = mpfoconv.check(path)
    rule = re.match(r"[\w.]*?\d(?=[._][a-z]|_)", path.name)[0]
    if path.parent.name not in INVALID and path.stem in INCOMPLETE:
        assert {(d.severity, d.code) for d in found} == {("warning", INCOMPLETE[path.stem])}
    elif path.parent.name not in INVALID:
        assert {d.severity for d in found} == (
            {"warning"} if path.parent.name in DOUBTFUL else set()
        )
    elif rule in UNNUMBERED:
        assert UNNUMBERED[rule] & set(codes(found))
    else:
        assert rule in rules(found)
        assert "internal" not in codes(found)


@pytest.mark.parametrize("name", cellml_models(every=30, myokit_evaluates="1"))
def test_a_model_that_myokit_runs_breaks_no_rule_but_those_on_ids(name):
    assert [
        d
        for d in mpfoconv.check(reference(name))
        if d.severity == "error" and "8.4.1" not in d.rule
    ] == []


def variable(name, more="", units="dimensionless"):
    return f'<variable name="{name}" units="{units}" {more}/>'


def number(text="1", more='cellml:units="dimensionless"'):
    return f"<cn {more}>{text}</cn>"


def units(content, more=""):
    return cellml(f'<units name="u" {more}>{content}</units>')


def assigned(right):
    return cellml("", variable("x") + equation("<ci>x</ci>", right))


def group(content, relationship='relationship="encapsulation"'):
    return f"<group><relationship_ref {relationship}/>{content}</group>"


def holds(parent, child):
    return (
        f'<component_ref component="{parent}"><component_ref component="{child}"/></component_ref>'
    )


def connected(first="c", second="a", pair=("x", "x")):
    return cellml(
        f"""<component name="a">{variable("x", 'public_interface="in"')}</component>
        <connection><map_components component_1="{first}" component_2="{second}"/>
        <map_variables variable_1="{pair[0]}" variable_2="{pair[1]}"/></connection>""",
        variable("x", 'public_interface="out"'),
    )


def reaction(outer="", beside="", **roles):
    parts = "".join(
        f'<variable_ref variable="{v}">{role}</variable_ref>' for v, role in roles.items()
    )
    return cellml(outer, "".join(map(variable, "Adr")) + f"<reaction>{parts}</reaction>{beside}")


OTHERS = '<component name="a"/><component name="b"/>'
RATE = '<role role="rate"/>'
COUNTED = 'role="reactant" delta_variable="d" stoichiometry="1"'
D_IS_R = equation("<ci>d</ci>", "<ci>r</ci>")

BREACHES = [
    ("2.4.2", cellml("<pipe/>")),
    ("2.5.1", connected(first="C")),
    ("3.4.2.2", cellml('<component name="c"/>')),
    ("3.4.3.7", cellml("", variable("x", 'initial_value="NaN"'))),
    ("3.4.3.7", cellml("", variable("y") + variable("x", 'initial_value="y"'))),
    ("3.4.3.8", cellml("", variable("x", 'public_interface="in" initial_value="1"'))),
    ("3.4.5.2", connected(first="absent")),
    ("3.4.6.3", connected(pair=("x", "absent"))),
    ("4.4.1", assigned("<mi>x</mi>")),
    ("4.4.1", assigned(f"<apply><divide/>{number()}</apply>")),
    ("4.4.1", assigned(f"<apply><sin/><degree>{number()}</degree>{number()}</apply>")),
    ("4.4.1", assigned(f"<piecewise>{number()}</piecewise>")),
    ("4.4.1", assigned(f"<piecewise><piece>{number()}</piece></piecewise>")),
    ("4.4.1", assigned(number("one"))),
    ("4.4.1", assigned("<apply/>")),
    ("4.4.1", assigned("<plus/>")),
    ("4.4.1", cellml("", math("text"))),
    ("4.4.1", reaction(r=f'<role role="rate">{math("<cake/>")}</role>')),
    (
        "4.4.4",
        cellml("", variable("x", 'private_interface="in"') + equation("<ci>x</ci>", number())),
    ),
    ("5.4.1.2", cellml('<units name="u" base_units="yes"/>' * 2)),
    ("5.4.1.2", cellml("", '<units name="volt" base_units="yes"/>')),
    ("5.4.1.3", units("", 'base_units="true"')),
    ("5.4.2.2", units('<unit units="u"/>')),
    (
        "5.4.2.2",
        cellml(
            '<units name="a"><unit units="b"/></units><units name="b"><unit units="a"/></units>'
        ),
    ),
    (
        "5.4.2.2",
        cellml('<units name="a"><unit units="b"/></units>', '<units name="b" base_units="yes"/>'),
    ),
    ("5.4.2.3", units('<unit units="metre" prefix="deca"/>')),
    ("5.4.2.7", units('<unit units="kelvin" offset="1" exponent="2"/>')),
    ("6.4.1.1", cellml(group(""))),
    ("6.4.2.2", cellml(OTHERS + group(holds("a", "b"), 'relationship="friendship"'))),
    ("6.4.2.3", cellml(OTHERS + group(holds("a", "b"), 'relationship="containment" name="_"'))),
    ("6.4.3.2", cellml(OTHERS + group(holds("a", "b")) + group(holds("c", "b")))),
    ("6.4.3.2", cellml(group('<component_ref component="c"/>', 'relationship="containment"'))),
    ("7.4.1.3", reaction(OTHERS + group(holds("c", "a")), d=f'<role role="rate">{D_IS_R}</role>')),
    ("7.4.2.1", reaction(A="")),
    ("7.4.3.1", reaction(A="<role/>")),
    ("7.4.3.3", reaction(A=RATE, r=RATE)),
    ("7.4.3.3", reaction(r=RATE + '<role role="catalyst"/>')),
    ("7.4.3.3", reaction(r='<role role="rate" delta_variable="d"/>')),
    ("7.4.3.4", reaction(A='<role role="catalyst" direction="up"/>')),
    ("7.4.3.5", reaction(A='<role role="catalyst"/><role role="catalyst" direction="forward"/>')),
    ("7.4.3.8", reaction(A=f"<role {COUNTED}>{D_IS_R}</role>", r=RATE)),
    ("7.5.5", reaction(beside=D_IS_R, A=f"<role {COUNTED}/>", r=RATE)),
    ("8.4.1", assigned(number(more='cellml:units="dimensionless" cmeta:id="n"'))),
]


@pytest.mark.parametrize(("rule", "text"), BREACHES, ids=[rule for rule, _ in BREACHES])
def test_a_breach_names_its_rule(rule, text):
    found = checked(text)
    assert rule in rules(found)
    assert all(d.line and d.code != "internal" for d in found)


@pytest.mark.parametrize(
    "text",
    [
        connected(),
        cellml("", variable("12") + variable("_a", 'initial_value=" +1.5E3 "')),
        reaction(A=f'<role role="reactant" delta_variable="d">{D_IS_R}</role>', r=RATE),
        cellml(
            "",
            variable("x", 'public_interface="in"')
            + variable("y")
            + equation("<ci>x</ci>", "<ci>y</ci>"),
        ),
        cellml("", variable("y") + variable("x", 'initial_value="y"'), "1.1"),
        cellml("", variable("x", 'interface="public" id="x"'), "2.0"),
        cellml(
            '<units name="u"/><units name="v"><unit units="u" prefix="deca"/></units>', "", "2.0"
        ),
    ],
)
def test_a_valid_model_of_any_version_passes(text):
    assert checked(text, ignore=COMPLETENESS) == []


def test_imports_declare_names_and_a_missing_one_hides_no_other_error(tmp_path):
    imports = """<import xlink:href="part.cellml">
        <units name="u" units_ref="u"/><component name="a" component_ref="c"/></import>"""
    path = tmp_path / "whole.cellml"
    path.write_text(cellml(imports, variable("x", units="u") + variable("1st"), "1.1"))
    assert codes(mpfoconv.check(path)) == ["dangling-reference", "bad-identifier"]
    (tmp_path / "part.cellml").write_text(units('<unit units="volt"/>'))
    assert codes(mpfoconv.check(path)) == ["bad-identifier"]


def test_one_run_finds_every_error_and_the_warnings_beside_them():
    found = checked(
        cellml(
            '<units name="u"><unit units="volt" exponent="two"/></units>',
            "\n".join(
                [
                    '<variable units="volt"/>',
                    variable("x", units="volt")
                    + variable("y", units="mV")
                    + variable("z", units="u"),
                    equation("<ci>x</ci>", number()),
                    equation("<ci>x</ci>", "<apply><plus/><ci>y</ci><ci>z</ci></apply>"),
                ]
            ),
        )
    )
    assert [(d.line, d.code) for d in found] == [
        (3, "bad-number"),
        (4, "bad-structure"),
        (5, "undefined-unit"),
        (6, "dimension-mismatch"),
    ]


@pytest.mark.parametrize(
    ("multiplier", "expected"), [("86400", ["doubtful-multiplier"]), ("1000", [])]
)
def test_a_multiplier_meant_as_per_day_is_doubtful(multiplier, expected):
    text = units(f'<unit units="second" exponent="-1" multiplier="{multiplier}"/>')
    assert codes(checked(text)) == expected


def test_mathml_outside_the_subset_is_only_a_warning():
    (found,) = checked(assigned(f"<apply><rem/>{number()}{number()}</apply>"))
    assert (found.severity, found.code) == ("warning", "outside-subset")
