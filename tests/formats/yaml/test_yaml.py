import json

import jsonschema
import pytest
import yaml
from hypothesis import given

import mpfoconv
from mpfoconv import ConversionError
from tests import strategies
from tests.judges import myokit_rates
from tests.support import GOLDEN, ROOT, cellml_models, corpus, lems_include_dirs, reference

SCHEMA = jsonschema.Draft202012Validator(
    json.loads((ROOT / "docs/mpfoconv.schema.json").read_bytes())
)
HEAD = "mpfoconv: 1\n"


def schema_errors(text):
    data = json.loads(json.dumps(yaml.load(text, Loader=yaml.CSafeLoader)))
    return [error.message[:200] for error in SCHEMA.iter_errors(data)]


def test_nothing_is_retyped_on_the_way_in():
    names = ["no", "n", "On", "y", "null", "010"]
    numbers = ["010", "1e-3", "1.50", "1e3", "0.10", "-0"]
    lines = "".join(f"  {name}: {number}\n" for name, number in zip(names, numbers, strict=True))
    document = mpfoconv.loads(f"{HEAD}values:\n{lines}")
    assert {name: value.text for name, value in document.values.items()} == dict(
        zip(names, numbers, strict=True)
    )


@given(strategies.documents)
def test_another_yaml_tool_changes_nothing(document):
    text = mpfoconv.dumps(document, "yaml")
    assert schema_errors(text) == []
    assert mpfoconv.loads(yaml.safe_dump(yaml.safe_load(text), sort_keys=False)) == document


@pytest.mark.parametrize(
    "name",
    [
        *corpus("mpfo/*.xml"),
        *corpus("lems/**/*.xml", every=15),
        *cellml_models(every=40, version="1.0"),
    ],
)
def test_the_schema_takes_what_is_written(name):
    document = mpfoconv.load(reference(name), include_dirs=lems_include_dirs())
    assert schema_errors(mpfoconv.dumps(document, "yaml")) == []


def test_the_schema_takes_a_handwritten_file_and_finds_a_misspelt_key():
    text = (GOLDEN / "supply.yaml").read_text(encoding="utf-8")
    assert schema_errors(text) == []
    assert schema_errors(text.replace("description: Ambient", "descripton: Ambient"))


@pytest.mark.parametrize(
    "line", ["R1: 4.7 kohm ± 5%", "T: '[-40, 125] degC'", "U: 13.5 V +0.5/-0.3"]
)
def test_a_single_value_is_one_line(line):
    text = f"{HEAD}values:\n  {line}\n"
    assert mpfoconv.dumps(mpfoconv.loads(text), "yaml") == text


@pytest.mark.parametrize("text", ["[-40, 125] degC", "[0, 1)", "(0, 1] V", "[1, 2]", "[1, 2, 3] V"])
def test_a_range_needs_no_quotes(text):
    block = "description: |\n  a: [1, 2] stays\n"
    document = mpfoconv.loads(f"{HEAD}{block}values:\n  x: {text}  # a remark\n")
    assert document.values["x"] == mpfoconv.parse_value(text)
    assert document.about.description == "a: [1, 2] stays\n"


def test_a_reference_finds_its_kind():
    document = mpfoconv.loads(
        f"{HEAD}values:\n  b: {{ref: first}}\n  a: {{value: 1 V, id: first}}\n"
    )
    assert document.values["b"] == mpfoconv.Ref("Quantity", "first")


def test_a_vector_of_quantities_takes_mpfos_shape():
    (value,) = mpfoconv.loads(f"{HEAD}values:\n  v: [1 V, 2 V, 3 V]\n").values.values()
    assert value == mpfoconv.parse_value("[1, 2, 3] V")


def test_interfaces_follow_from_the_connections():
    parts = "components:\n  a: {variables: {x: 1 V}}\n  b: {variables: {y: mV}}\n"
    document = mpfoconv.loads(
        f"{HEAD}{parts}connections:\n- {{between: [b, a], variables: [[y, x]]}}\n"
    )
    assert [component.variables[0].public for component in document.components] == ["out", "in"]


@pytest.mark.parametrize(
    ("text", "code", "line", "words"),
    [
        ("values:\n  a: 1\n  a: 2", "duplicate-key", 4, "line 3"),
        ("valeus:\n  a: 1", "unknown-key", 2, "did you mean 'values'"),
        ("values:\n  a:\n    valeu: 1\n    unit: V", "unknown-key", 4, "did you mean 'value'"),
        ("values:\n  a: 4.7 Kohm", "unknown-unit", 3, "did you mean 'kohm'"),
        ("values:\n  a: 4,7 kohm", "bad-number", 3, "decimal comma"),
        ("values:\n  a: {value: 4,7 kohm}", "bad-number", 3, "decimal comma"),
        ("values:\n  a: {vector: [1,5, 2,5]}", "bad-number", 3, "decimal comma"),
        ("values:\n  a: 4,7", "bad-number", 3, "decimal comma"),
        ("values:\n\ta: 1", "malformed-yaml", 3, "tabs"),
        ("values:\n  a: !!python/name:os.getcwd ''", "malformed-yaml", 3, "tag"),
        ("values:\n  a: {ref: b}", "dangling-reference", 3, "'b'"),
        ("units:\n  a: b\n  b: a/s", "cyclic-definition", 3, "a → b → a"),
        ("foreign:\n- cellml: <a>", "malformed-xml", 3, "embedded XML"),
        ("components:\n  c:\n    equations: [x = 1 +]", "bad-expression", 4, "expected"),
        ("connections:\n- {between: [a, b], variables: [x]}", "dangling-reference", 3, "'a'"),
        ("---\nvalues: {}", "malformed-yaml", 2, "second document"),
    ],
)
def test_a_fault_is_told_with_its_line(text, code, line, words):
    with pytest.raises(ConversionError, match=words) as caught:
        mpfoconv.loads(f"{HEAD}{text}\n")
    assert (caught.value.diagnostic.code, caught.value.diagnostic.line) == (code, line)


@pytest.mark.parametrize(("head", "words"), [("", "mpfoconv: 1"), ("mpfoconv: 2\n", "upgrade")])
def test_the_format_version_is_checked(head, words):
    with pytest.raises(ConversionError, match=words):
        mpfoconv.loads(f"{head}values:\n  a: 1\n")


def test_a_start_on_a_connected_variable_moves_to_the_one_with_the_equation():
    text = """mpfoconv: 1
components:
  a: {variables: {t: s, x: mV}, equations: ["diff(x, t) = x"]}
  b: {variables: {x: 2 V}}
connections:
- {between: [a, b], variables: [x]}
"""
    output = mpfoconv.dumps(mpfoconv.loads(text), "cellml", plain=True)
    assert myokit_rates(output) == {"a.x": 2000}


def test_a_templates_bare_argument_keeps_its_points():
    text = "mpfoconv: 1\nvalues:\n  f: {template: y, arguments: {x: {at: [1, 2]}}, body: x}\n"
    document = mpfoconv.loads(text)
    assert mpfoconv.loads(mpfoconv.dumps(document, "yaml")) == document
