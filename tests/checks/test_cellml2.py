import re

import libcellml
import pytest

import mpfoconv
from tests.checks import cases2
from tests.checks.samples2 import X, apply, libcellml_errors, written
from tests.support import GOLDEN, cellml_models, codes, reference

# The rules that libCellML 0.7 names but that no file makes it raise as an error.
NEVER_RAISED = {
    "MODEL_CHILD": "A wrong child is raised as XML_UNEXPECTED_ELEMENT.",
    "UNITS_CHILD": "A wrong child is raised as XML_UNEXPECTED_ELEMENT.",
    "COMPONENT_CHILD": "A wrong child is raised as XML_UNEXPECTED_ELEMENT.",
    "IMPORT_CHILD": "It is only a warning, for an empty import.",
    "VARIABLE_ELEMENT": "It is only a warning, beside VARIABLE_UNITS_VALUE.",
    "UNIT_ELEMENT": "A wrong attribute is raised as UNIT_ATTRIBUTE_OPTIONAL.",
    "MATH_ELEMENT": "It needs mathematics whose root is not <math>, which the parser never keeps.",
    "DATA_REPR_IDENTIFIER_AT_LEAST_ONE_ALPHANUM": "The attribute's own rule is raised instead.",
    "DATA_REPR_IDENTIFIER_BEGIN_EURO_NUM": "The attribute's own rule is raised instead.",
    "DATA_REPR_IDENTIFIER_LATIN_ALPHANUM": "The attribute's own rule is raised instead.",
}


def errors(path):
    return [d for d in mpfoconv.check(path, source_format="cellml") if d.severity == "error"]


def rows(table):
    return [
        pytest.param(section, change, id=f"{section}-{n}")
        for section, changes in table.items()
        for n, change in enumerate(changes)
    ]


def assert_cites(section, path):
    found = errors(path)
    assert section in {n for d in found for n in re.findall(r"section ([\d.]+)", d.rule)}
    for error in found:
        assert error.file
        assert error.line
        assert error.remedy
        assert error.rule.startswith("CellML 2.0 section ")


@pytest.mark.parametrize(("section", "change"), rows(cases2.INVALID))
def test_both_tools_refuse_a_breach(tmp_path, section, change):
    path = written(tmp_path, *change)
    assert_cites(section, path)
    assert libcellml_errors(path)


@pytest.mark.parametrize("change", cases2.VALID)
def test_both_tools_accept_an_unusual_model(tmp_path, change):
    path = written(tmp_path, *change)
    assert errors(path) == []
    assert libcellml_errors(path) == []


@pytest.mark.parametrize(("section", "change"), rows(cases2.MISSED_BY_LIBCELLML))
def test_a_breach_that_libcellml_misses_is_an_error(tmp_path, section, change):
    path = written(tmp_path, *change)
    assert_cites(section, path)
    assert libcellml_errors(path) == []


@pytest.mark.parametrize("change", cases2.REFUSED_BY_LIBCELLML)
def test_what_only_libcellml_refuses_is_no_error(tmp_path, change):
    path = written(tmp_path, *change)
    assert errors(path) == []
    assert libcellml_errors(path)


def test_the_breaches_cover_every_rule_that_libcellml_raises(tmp_path):
    rules = libcellml.Issue.ReferenceRule
    numbers = {name: getattr(rules, name) for name in dir(rules) if name.isupper()}
    numbers["XML"] = libcellml.Issue.ReferenceRule_XML
    raised = {
        rule
        for changes in cases2.INVALID.values()
        for change in changes
        for rule, _, _ in libcellml_errors(written(tmp_path, *change))
    }
    # The rules of the specification come first, and those of the library's own classes after.
    wanted = {name for name, n in numbers.items() if rules.UNDEFINED < n < rules.INVALID_ARGUMENT}
    assert {name for name in wanted if numbers[name] not in raised} == set(NEVER_RAISED)


def assert_output_is_valid(source, folder):
    path = folder / "output.cellml"
    mpfoconv.convert(source, path, target_format="cellml2")
    assert errors(path) == []
    assert libcellml_errors(path) == []


@pytest.mark.parametrize("source", sorted(GOLDEN.glob("*.*")), ids=lambda path: path.name)
def test_the_output_for_a_golden_file_is_valid(tmp_path, source):
    assert_output_is_valid(source, tmp_path)


@pytest.mark.parametrize("name", cellml_models(every=40, myokit_evaluates="1"))
def test_the_output_for_a_published_model_is_valid(tmp_path, name):
    assert_output_is_valid(reference(name), tmp_path)


def test_one_run_finds_every_error_once_and_the_warnings_beside_them(tmp_path):
    path = written(tmp_path, "<pi/>", "<ci>t</ci>")
    text = path.read_text().replace('component_ref="p"', 'component_ref="no"')
    text = text.replace('order="1"', 'order="one"').replace(
        '"t" units="second"', '"t" units="volt"'
    )
    path.write_text(text)
    assert [(d.line, d.code, d.severity) for d in mpfoconv.check(path)] == [
        (2, "dangling-reference", "error"),
        (9, "dimension-mismatch", "warning"),
        (10, "bad-number", "error"),
        (18, "inconvertible-connection", "error"),
    ]


def test_a_fault_in_an_imported_file_is_reported_once_and_there(tmp_path):
    (found,) = errors(written(tmp_path, *cases2.taken_from("faulty.cellml")))
    assert (found.file, found.line) == (str(tmp_path / "faulty.cellml"), 2)


def test_an_arity_that_only_libcellml_refuses_is_a_warning(tmp_path):
    assert "outside-subset" in codes(mpfoconv.check(written(tmp_path, "<pi/>", apply("times", X))))


def test_of_the_losses_of_reading_only_a_second_start_is_reported(tmp_path):
    assert "dropped" not in codes(mpfoconv.check(written(tmp_path, "<import", '<import id="i"')))
    path = written(
        tmp_path,
        'interface="public"/></component>',
        'interface="public" initial_value="2"/></component>',
    )
    assert "dropped" in codes(mpfoconv.check(path))
