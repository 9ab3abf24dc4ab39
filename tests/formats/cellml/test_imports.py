import re
from math import exp

import pytest

import mpfoconv
from mpfoconv import ConversionError
from mpfoconv.model import UnitDefinition
from mpfoconv.system.scope import Scope
from tests.formats.cellml.samples import (
    MILLISECOND,
    call,
    ci,
    cn,
    component,
    connection,
    connection2,
    formula,
    group,
    imports,
    libcellml_issues,
    member,
    model,
    rate,
    rates_as_1_0,
    units,
    variable,
)
from tests.judges import myokit_rates
from tests.support import codes, reference

CLOCK = component("clock", variable("t", "second", public="out"))

# A store that drains at the rate which the valve inside it gives: 2 of the file's "tick".
TANK = (
    component(
        "tank",
        variable("t", "second", public="in"),
        variable("level", start="3"),
        variable("flow", "second", private="in"),
        rate("level", call("minus", call("times", ci("flow"), ci("level")))),
    ),
    component("valve", variable("flow", "tick", public="out"), formula("flow", cn(2))),
    component("spare", variable("t", "second", public="out")),
    group(member("tank", member("valve"))),
    connection("tank", "valve", "flow"),
    connection("spare", "tank", "t"),
)
SECONDS = units("tick", "second")


@pytest.fixture
def load(tmp_path):
    """Write the files, where `parts` stands for parts.cellml, and load the model."""

    def run(main, include_dirs=(), **others):
        for name, text in {"main": main, **others}.items():
            path = tmp_path / f"{name}.cellml"
            path.parent.mkdir(exist_ok=True)
            path.write_text(text, encoding="utf-8")
        return mpfoconv.load(tmp_path / "main.cellml", include_dirs=include_dirs)

    return run


def names(document):
    return [part.name for part in document.components]


def scale(document, name):
    return float(Scope.of(document).named(name).scale.value)


def failure(load, main, **others):
    with pytest.raises(ConversionError) as caught:
        load(main, **others)
    return caught.value.diagnostic


def test_noble_1962_flattens_to_the_rates_of_its_equations():
    document = mpfoconv.load(reference("corpus/cellml/cellmltoolkit/noble_1962/Noble_1962.cellml"))
    rates = rates_as_1_0(document)
    assert document.diagnostics == []
    assert len(rates) == 4
    voltage, h = -85, 0.8
    alpha, beta = 0.17 * exp((-voltage - 90) / 20), 1 / (1 + exp((-voltage - 42) / 10))
    assert rates["sodium_channel_h_gate.h"] == pytest.approx(alpha * (1 - h) - beta * h)
    assert libcellml_issues(mpfoconv.dumps(document, "cellml2")) == []


def test_a_component_brings_its_children_and_leaves_its_siblings(load):
    main = model("1.1", CLOCK, imports("parts.cellml", a="tank"), connection("clock", "a", "t"))
    document = load(main, parts=model("1.1", SECONDS, *TANK))
    assert names(document) == ["clock", "a", "valve"]
    assert rates_as_1_0(document) == {"a.level": -6}


def test_a_component_imported_twice_is_two_components(load):
    main = model(
        "1.1",
        CLOCK,
        imports("parts.cellml", a="tank", b="tank"),
        *(connection("clock", name, "t") for name in "ab"),
    )
    document = load(main, parts=model("1.0", SECONDS, *TANK))
    assert names(document) == ["clock", "a", "a_valve", "b", "b_valve"]
    assert rates_as_1_0(document) == {"a.level": -6, "b.level": -6}


def test_an_operators_id_stays_unique_when_its_component_is_imported_twice(load):
    part = model("1.0", SECONDS, *TANK).replace("<eq/>", '<eq id="equals"/>', 1)
    document = load(model("1.1", imports("parts.cellml", a="tank", b="tank")), parts=part)
    ids = re.findall(r'<eq id="(\w+)"', mpfoconv.dumps(document, "cellml"))
    assert ids == ["equals", "equals_2"]


def test_units_of_one_name_keep_their_own_meanings(load):
    main = model(
        "1.1",
        SECONDS,
        CLOCK,
        imports("fast.cellml", a="tank"),
        imports("same.cellml", b="tank"),
        *(connection("clock", name, "t") for name in "ab"),
    )
    fast = model("1.1", units("tick", "second", prefix="milli"), *TANK)
    same = model("1.1", units("tick", "second", multiplier="1000", prefix="-3"), *TANK)
    document = load(main, fast=fast, same=same)
    assert [unit.name for unit in document.all(UnitDefinition)] == ["tick", "tick_2"]
    assert rates_as_1_0(document) == pytest.approx({"a.level": -0.006, "b.level": -6})


def test_a_new_name_for_a_unit_is_not_captured_by_a_components_own(load):
    inner = component("c", units("tick_2", "metre"), variable("x", "tick"))
    parts = model("1.1", units("tick", "second", prefix="milli"), inner)
    document = load(model("1.1", SECONDS, imports("parts.cellml", c="c")), parts=parts)
    assert document.components[0].variables[0].unit.name == "tick_3"


def test_renamed_units_mean_what_they_do_in_their_own_file(load):
    parts = model("1.1", MILLISECOND, units("rate", "ms", exponent="-1"))
    main = model(
        "1.1",
        imports("parts.cellml", {"kHz": "rate"}),
        units("ms", "kHz", exponent="-1", multiplier="5"),
    )
    document = load(main, parts=parts)
    assert (scale(document, "kHz"), scale(document, "ms")) == (1000, 0.005)


@pytest.mark.parametrize("wanted", [{"acid": "pH"}, {"acid": "pH", "pH": "pH"}])
def test_a_base_unit_is_one_unit_under_every_name(load, wanted):
    parts = model("1.1", '<units name="pH" base_units="yes"/>', component("c", variable("x", "pH")))
    document = load(model("1.1", imports("parts.cellml", wanted, c="c")), parts=parts)
    scope = Scope.of(document)
    assert sorted(scope) == ["acid", "pH"]
    assert scope.named("acid") == scope.expand(document.components[0].variables[0].unit)


def test_imports_nest_and_are_relative_to_the_file_that_has_them(load):
    files = {
        "lib/outer": model("1.1", imports("inner.cellml", vessel="tank")),
        "lib/inner": model("1.1", imports("the%20units.cellml", {"tick": "ms"}), *TANK),
        "lib/the units": model("1.1", MILLISECOND),
    }
    wanted = imports("lib/outer.cellml", a="vessel")
    document = load(model("1.1", CLOCK, wanted, connection("clock", "a", "t")), **files)
    assert rates_as_1_0(document) == pytest.approx({"a.level": -0.006})


def test_in_1_1_the_components_of_one_import_stay_connected(load):
    main = model("1.1", imports("parts.cellml", a="tank", time="spare"))
    assert rates_as_1_0(load(main, parts=model("1.1", SECONDS, *TANK))) == {"a.level": -6}


def test_in_2_0_the_components_of_one_import_are_separate(load):
    x = variable("x", interface="public")
    parts = model("2.0", component("a", x), component("b", x), connection2("a", "b", "x"))
    document = load(model("2.0", imports("parts.cellml", a="a", b="b")), parts=parts)
    assert "<connection" not in mpfoconv.dumps(document, "cellml2")


def test_the_importer_may_add_children_to_an_imported_parent(load):
    main = model(
        "1.1",
        CLOCK,
        imports("parts.cellml", a="tank"),
        component("gauge"),
        group(member("a", member("gauge"))),
        connection("clock", "a", "t"),
    )
    document = load(main, parts=model("1.1", SECONDS, *TANK))
    assert mpfoconv.dumps(document, "cellml").count('<component_ref component="a">') == 1
    assert rates_as_1_0(document) == {"a.level": -6}


def test_2_0_gives_directions_across_files(load):
    decay = component(
        "decay",
        variable("t", "second", interface="public"),
        variable("x", interface="public"),
        rate("x", call("minus", ci("x"))),
    )
    settings = component(
        "settings",
        variable("t", "second", interface="public"),
        variable("x", start="4", interface="public"),
    )
    main = model(
        "2.0", imports("p.cellml", a="decay"), settings, connection2("a", "settings", *"tx")
    )
    assert rates_as_1_0(load(main, p=model("2.0", decay))) == {"a.x": -4}


def test_a_variable_as_initial_value_becomes_its_number_in_1_0(load):
    decay = component(
        "decay",
        variable("t", "second", public="in"),
        variable("x0", "second", public="in"),
        variable("x", "second", "x0"),
        rate("x", ci("x")),
    )
    main = model(
        "1.1",
        MILLISECOND,
        CLOCK,
        component("settings", variable("x0", "ms", "250", public="out")),
        imports("parts.cellml", a="decay"),
        connection("clock", "a", "t"),
        connection("settings", "a", "x0"),
    )
    document = load(main, parts=model("1.1", decay))
    assert rates_as_1_0(document) == {"a.x": 0.25}
    assert mpfoconv.loads(mpfoconv.dumps(document, "cellml")) == document
    # Simulators would copy the number 250 without converting it.
    assert myokit_rates(mpfoconv.dumps(document, "cellml2")) == {"a.x": 0.25}


def test_copies_get_ids_of_their_own_and_their_metadata_follows(load):
    rdf = (
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        '<rdf:Description rdf:about="#x"/></rdf:RDF>'
    )
    inner = component("c", variable("x", **{"cmeta:id": "x"}), rdf, attributes='cmeta:id="c"')
    wanted = imports("parts.cellml", a="c", b="c").replace('name="b"', 'name="b" cmeta:id="mine"')
    own = component("own", attributes='cmeta:id="x"')
    text = mpfoconv.dumps(load(model("1.1", wanted, own), parts=model("1.1", inner)), "cellml")
    found = re.findall('(?:cmeta:id|about)="([^"]*)"', text)
    assert found == ["c", "x_2", "#x_2", "mine", "x_3", "#x_3", "x"]


def test_what_an_import_element_holds_is_kept_or_reported(load):
    wanted = imports("parts.cellml", {"ms": "ms"}).replace('">', '" cmeta:id="i"><!-- why -->', 1)
    document = load(model("1.1", wanted), parts=model("1.1", MILLISECOND))
    assert codes(document.diagnostics) == ["dropped"]
    assert "<!-- why -->" in mpfoconv.dumps(document, "cellml")


def test_markup_inside_an_equation_gets_the_new_namespace_and_unit(load):
    number = cn("1<sep/>2", "tick", type="complex-cartesian")
    inner = component("c", variable("x"), formula("x", number))
    parts = model("1.1", units("tick", "metre"), inner)
    main = model("1.1", SECONDS, imports("parts.cellml", c="c"))
    text = mpfoconv.dumps(load(main, parts=parts), "cellml")
    assert "1.1#" not in text
    assert 'cellml:units="tick_2"' in text


def test_a_missing_file_is_named_with_the_remedy(load, tmp_path):
    main = model("1.1", imports("parts.cellml", {"ms": "ms"}))
    error = failure(load, main, **{"lib/parts": model("1.1", MILLISECOND)})
    assert (error.line, "'parts.cellml'" in error.message, "-I" in error.remedy) == (2, True, True)
    assert scale(load(main, include_dirs=[tmp_path / "lib"]), "ms") == 0.001


def test_an_absolute_path_is_not_followed(load, tmp_path):
    main = model("1.1", imports(tmp_path / "parts.cellml", {"ms": "ms"}))
    assert failure(load, main, parts=model("1.1", MILLISECOND)).code == "refused-include"


def test_a_wrong_reference_gets_the_nearest_name(load):
    main = model("1.1", imports("parts.cellml", a="tnak"))
    error = failure(load, main, parts=model("1.1", SECONDS, *TANK))
    assert (error.code, error.remedy) == ("dangling-reference", "did you mean 'tank'?")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("<html></html>", "unknown-format"),
        ("<model", "malformed-xml"),
        (model("1.1", imports("main.cellml")), "cyclic-definition"),
        (model("1.1", "<import/>"), "bad-structure"),
    ],
)
def test_a_fault_in_an_imported_file_names_that_file(load, text, code):
    error = failure(load, model("1.1", imports("parts.cellml", a="a")), parts=text)
    assert (error.code, error.file.endswith("parts.cellml")) == (code, True)


def test_a_later_message_about_a_copy_points_at_its_import(load):
    inner = component("c", variable("x"), formula("x", call("factorial", ci("x"))))
    main = model("1.1", imports("parts.cellml", c="c"))
    found = []
    mpfoconv.dumps(load(main, parts=model("1.1", "\n" * 9, inner)), "cellml2", diagnostics=found)
    assert [(d.code, d.line) for d in found] == [("inexpressible", 2)]


def test_a_file_is_read_once_however_often_it_is_imported(load, tmp_path):
    wanted = [imports("parts.cellml", {f"u{n}": "ms"}) for n in range(1500)]
    document = load(model("1.1", *wanted), parts=model("1.1", MILLISECOND))
    assert len(document.all(UnitDefinition)) == 1500


def test_imports_that_double_at_each_level_meet_the_limit(load):
    def level(number):
        tree = group(member("top", member("a"), member("b")))
        return model(
            "1.1", imports(f"f{number + 1}.cellml", a="top", b="top"), component("top"), tree
        )

    files = {f"f{number}": level(number) for number in range(1, 40)}
    error = failure(load, level(0), f40=model("1.1", component("top")), **files)
    assert (error.code, "imports" in error.message) == ("limit", True)
