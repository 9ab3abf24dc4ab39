"""Changes to the model of `samples2`, each as the text to replace and what replaces it."""

from tests.checks.samples2 import (
    BVAR,
    DEGREE,
    IMPORT_COMPONENT,
    IMPORT_UNITS,
    RESET_VALUE,
    TEST_VALUE,
    TWO,
    V2_0,
    WHOLE,
    T,
    X,
    apply,
    connection,
    imports,
    math,
    reset,
)  # fmt: skip


def added(text, place="model"):
    return f"<!--{place}-->", text


def inside(start, text):
    return start, start + text


def expression(text):
    return "<pi/>", text


def number(text, more=""):
    return expression(f'<cn cellml:units="dimensionless" {more}>{text}</cn>')


def taken_from(file):
    return added(imports(file, '<component name="j" component_ref="p"/>'))


def mapped(units, other, definitions=""):
    """Two new components, whose variables in these units are connected."""
    component = (
        '<component name="{}"><variable name="v" units="{}" interface="public"/></component>'
    )
    pair = component.format("d", units) + component.format("e", other)
    return added(definitions + pair + connection("d", "e", "vv"))


PIECE, OTHERWISE = f"<piece>{X}<true/></piece>", f"<otherwise>{X}</otherwise>"
PAIR = '<map_variables variable_1="x" variable_2="x"/>'
ENDS = 'component_1="a" component_2="b"'
Z = '<variable name="z" units="dimensionless"'

# fmt: off
# Both tools refuse these. The key is the section that `check` has to cite.
INVALID = {
    "1.2.1.1": [("</model>", ""), taken_from("broken.cellml"),
                ("<model", ' <?xml version="1.0"?><model')],
    "1.2.2.2": [
        added("<group/>"), added("<?tool x?>"), ('name="m"', 'name="m" e="1"'),
        ("xlink:href", 'e="1" xlink:href'), ("units_ref", 'e="1" units_ref'),
        ("component_ref=", 'e="1" component_ref='), ('id="first"', 'base_units="no"'),
        ('exponent="1"', 'offset="1"'), ('name="a"', 'name="a" e="1"'),
        (Z, f'{Z} public_interface="in"'), (f"{Z}/>", f"{Z}><unit/></variable>"),
        ('order="1"', 'order="1" e="1"'), ("<test_value", '<test_value e="1"'),
        ("<reset_value", '<reset_value e="1"'), ("<encapsulation", '<encapsulation e="1"'),
        ('component="c"', 'component="c" e="1"'), (ENDS, f'{ENDS} e="1"'),
        ("variable_1", 'e="1" variable_1'),
        ('multiplier="1"/>', 'multiplier="1"><unit/></unit>'),
    ],
    "1.2.3.2": [added("text"), added("text", "a"), added("text", "encapsulation"),
                added("text", "ref"), inside("<test_value>", "text"), (PAIR, f"{PAIR}text"),
                inside('order="1">', "text"), inside('id="first">', "text"),
                inside(IMPORT_UNITS, "text")],
    "1.2.4.1": [added('<RDF xmlns="urn:other"/>'), expression('<pi xmlns="urn:other"/>')],
    "1.2.4.2": [(Z, f'{Z} xmlns:o="urn:other" o:id="z"'),
                ("xlink:href", 'xlink:type="simple" xlink:href')],
    "1.2.5.1.1": [(Z, f'{Z} id="first"'), (Z, f'{Z} id="1 st"'), expression('<pi id="first"/>')],
    "1.3.1.1": [('name="m"', f'name="{name}"') for name in ("", "1m", "m-m", "é")],
    "2.1": [(WHOLE, f'<component xmlns="{V2_0}" name="m"/>')],
    "2.1.1": [(' name="m"', "")],
    "2.1.1.1": [('name="m"', 'name="m m"')],
    "2.1.2": [added(f"{Z}/>"), added(math(""))],
    "2.1.3": [added('<encapsulation><component_ref component="b"><component_ref component="i"/>'
                    '</component_ref></encapsulation>')],
    "2.2.1": [('xlink:href="part.cellml"', "")],
    "2.2.1.1": [taken_from(""), taken_from("absent.cellml"), taken_from("a b%")],
    "2.2.1.3": [taken_from("old.cellml")],
    "2.2.2": [inside(IMPORT_UNITS, f"{Z}/>")],
    "2.2.3": [taken_from("loop.cellml")],
    "2.3.1": [('name="far"', "")],
    "2.3.1.1": [('name="far"', 'name="1"')],
    "2.3.1.2": [inside(IMPORT_UNITS, IMPORT_UNITS)],
    "2.3.1.3": [added(imports("relay.cellml", '<units name="volt" units_ref="u"/>'))],
    "2.3.2": [('units_ref="u"', "")],
    "2.3.2.1": [('units_ref="u"', 'units_ref="1"')],
    "2.3.2.2": [('units_ref="u"', 'units_ref="no"'), ('units_ref="u"', 'units_ref="second"')],
    "2.4.1": [('name="i"', "")],
    "2.4.1.1": [('name="i"', 'name="1"')],
    "2.4.1.2": [inside(IMPORT_COMPONENT, IMPORT_COMPONENT)],
    "2.4.2": [('component_ref="p"', "")],
    "2.4.2.1": [('component_ref="p"', 'component_ref="1"')],
    "2.4.2.2": [('component_ref="p"', 'component_ref="no"')],
    "2.5.1": [added("<units/>")],
    "2.5.1.1": [added('<units name="1"/>')],
    "2.5.1.2": [added('<units name="ms"/>'), added('<units name="far"/>')],
    "2.5.2": [added('<units name="litre"/>')],
    "2.5.3": [inside('id="first">', '<units name="v"/>')],
    "2.6.1": [('unit units="second"', "unit")],
    "2.6.1.1": [('"second"', f'"{name}"') for name in ("no", "celsius", "meter", "liter", "1")],
    "2.6.1.3": [added('<units name="v"><unit units="v"/></units>'),
                added('<units name="v"><unit units="w"/></units>'
                      '<units name="w"><unit units="v"/></units>')],
    "2.6.2.1.1": [('"milli"', f'"{prefix}"') for prefix in ("deka", "1.5", "m")],
    "2.6.2.2.1": [('multiplier="1"', f'multiplier="{text}"') for text in ("a", "1e", " 1", "")],
    "2.6.2.3.1": [('exponent="1"', f'exponent="{text}"') for text in ("1/2", "inf", "1e1.5")],
    "2.7.1": [added("<component/>")],
    "2.7.1.1": [added('<component name="1"/>')],
    "2.7.1.2": [added('<component name="b"/>'), added('<component name="i"/>')],
    "2.7.2": [added('<units name="v"/>', "a"), added("<math/>", "a"), added("<reaction/>", "a")],
    "2.8.1.1": [added('<variable units="volt"/>', "a")],
    "2.8.1.1.1": [added('<variable name="1" units="volt"/>', "a")],
    "2.8.1.1.2": [added(f"{Z}/>", "a")],
    "2.8.1.2": [added('<variable name="v"/>', "a")],
    "2.8.1.2.1": [added('<variable name="v" units="no"/>', "a"), taken_from("faulty.cellml")],
    "2.8.2.1.1": [(Z, f'{Z} interface="in"')],
    "2.8.2.2.1": [(Z, f'{Z} initial_value="{text}"') for text in ("no", "1,5", "nan", " 1")],
    "2.9.1.1": [('reset variable="x"', "reset")],
    "2.9.1.1.1": [added(reset(2, "no"), "a")],
    "2.9.1.2": [('test_variable="x"', "")],
    "2.9.1.2.1": [('test_variable="x"', 'test_variable="no"')],
    "2.9.1.3": [('order="1"', "")],
    "2.9.1.3.1": [('order="1"', 'order="1.0"')],
    "2.9.1.3.2": [added(reset("01"), "a"), added(reset(1), "b")],
    "2.9.2": [inside(TEST_VALUE, f"{Z}/>")],
    "2.9.2.1": [(RESET_VALUE, ""), inside(RESET_VALUE, RESET_VALUE)],
    "2.9.2.2": [(TEST_VALUE, ""), inside(TEST_VALUE, TEST_VALUE)],
    "2.10.1": [(TEST_VALUE, "<test_value/>"), inside("<test_value>", f"{Z}/>")],
    "2.11.1": [(RESET_VALUE, "<reset_value/>"), inside("<reset_value>", f"{Z}/>")],
    "2.12.1": list(map(expression, [
        "<apply/>", "<plus/>", "text<pi/>", f"<pi>{X}</pi>", '<pi e="1"/>', PIECE,
        f"<ci>x{X}</ci>", apply("plus"), apply("minus", X, X, X), apply("divide", X),
        apply("sin", X, X), apply("neq", X, X, X), apply("not"), apply("sin", DEGREE, X),
        apply("root", X, X), apply("root", X, DEGREE), apply("root", DEGREE, DEGREE, X),
        apply("log", DEGREE, X), apply("log", "<logbase/>", X), apply("diff", X),
        apply("diff", X, BVAR), apply("diff", BVAR, DEGREE, X), apply("diff", "<bvar/>", X),
        apply("diff", BVAR, "<sin/>"), apply("max", BVAR, X), f"<apply>{X}<sin/></apply>",
        f"<piecewise>{X}</piecewise>", f"<piecewise>{OTHERWISE}{PIECE}</piecewise>",
        f"<piecewise><piece>{X}</piece></piecewise>", "<piecewise><otherwise/></piecewise>",
    ])),
    "2.12.2": list(map(expression, [apply("factorial", X), f"<semantics>{X}</semantics>",
                                    "<eulergamma/>", "<mi>x</mi>", "<csymbol>x</csymbol>"])),
    "2.12.3": [expression("<ci>no</ci>"), expression("<ci/>"), (TWO, "<ci>no</ci>")],
    "2.12.4": [expression("<cn>1</cn>"), expression('<cn units="volt">1</cn>')],
    "2.12.4.1": [expression('<cn cellml:units="no">1</cn>')],
    "2.12.5": [number("1", 'base="2"')],
    "2.12.5.1": [number("1", 'type="integer"'), number("1<sep/>2", 'type="rational"'), number(""),
                 number("1e3"), number("1<sep/>2"), number("1", 'type="e-notation"'),
                 number("1<sep/>2.5", 'type="e-notation"')],
    "2.13.1": [added(f"{Z}/>", "encapsulation")],
    "2.14.1": [added("<component_ref/>", "ref")],
    "2.14.1.1": [added('<component_ref component="no"/>', "ref"),
                 ('component="a"', 'component="no"')],
    "2.14.1.2": [added(f'<component_ref component="{name}"/>', "ref") for name in "ac"],
    "2.14.2": [added(f"{Z}/>", "ref")],
    "2.15.1": [(ENDS, 'component_2="b"')],
    "2.15.1.1": [added(connection("no", "b", "xx"))],
    "2.15.2": [(ENDS, 'component_1="a"')],
    "2.15.2.1": [added(connection("b", "no", "xx"))],
    "2.15.3": [added(connection("b", "b", "xt"))],
    "2.15.4": [added(connection("b", "a", "xx"))],
    "2.15.5": [inside(PAIR, "<map_components/>")],
    "2.16.1": [('variable_1="x"', "")],
    "2.16.1.1": [('variable_1="x"', 'variable_1="no"')],
    "2.16.2": [('variable_2="x"', "")],
    "2.16.2.1": [('variable_2="x"', 'variable_2="no"')],
    "2.16.3": [inside(PAIR, PAIR)],
    "3.10.8": [('"public_and_private"', f'"{text}"') for text in ("public", "private", "none")]
              + [added(connection("b", "c", "xx")), added(connection("i", "b", "hx"))],
    "3.10.9": [mapped("volt", "second"), mapped("far", "dimensionless"),
               mapped("v", "w", '<units name="v"/><units name="w"/>')],
}

# Both tools accept these.
VALID = [
    ("", ""), (WHOLE, f'<model xmlns="{V2_0}" name="m"/>'),
    (WHOLE, f'<c:model xmlns:c="{V2_0}" name="m"><c:component name="c"/></c:model>'),
    ("<model", '<?xml version="1.0" encoding="UTF-8"?><!--a comment--><model'),
    ("part.cellml", "relay.cellml"), taken_from("relay.cellml"), ("part.cellml", "./part.cellml"),
    added(imports("part.cellml", "")), added(connection("b", "i")),
    added('<component name="A"/><component name="ms"/><units name="a"/><units name="Volt"/>'),
    added('<units name="celsius"/><units name="meter"><unit units="celsius"/></units>'),
    *(('"milli"', f'"{prefix}"') for prefix in ("deca", "-3", "0", "yocto")),
    *(('multiplier="1"', f'multiplier="{text}"') for text in ("-1.", ".5", "1E-3", "1e+3")),
    *((Z, f"{Z} {more}") for more in ('initial_value="x"', 'interface="none"', 'id="é.1-_"')),
    *((start, f'{start} id="second"') for start in (
        "<model", "<reset", "<test_value", "<encapsulation", "<connection",
        "<map_variables", "<component_ref", "<math", "<apply")),
    added(reset(-1), "b"), added(reset(1, "z"), "a"), added(math(""), "b"),
    (TEST_VALUE + RESET_VALUE, RESET_VALUE + TEST_VALUE),
    mapped("radian", "dimensionless"), mapped("gram", "kilogram"), mapped("lumen", "candela"),
    mapped("hertz", "becquerel"), mapped("v", "w", '<units name="v"/><units name="w">'
           '<unit units="v" exponent="0.5"/><unit units="v" exponent="0.5"/></units>'),
    mapped("v", "dimensionless", '<units name="v"><unit units="volt" exponent="0"/></units>'),
    number(" -.5 "), number("1", 'base="10" type="real"'),
    number(" 1.5 <sep/> -3 ", 'type="e-notation"'),
    *map(expression, [
        "<ci> x </ci>", "<ci><!--a-->x</ci>", '<ci type="real" class="a">x</ci>', "<piecewise/>",
        "<notanumber/>", f"<apply>{X}</apply>", apply("plus", X), apply("minus", X),
        apply("max", X), apply("min", X, X, X), apply("rem", X, X), apply("arccsch", X),
        apply("root", DEGREE, X), apply("log", f"<logbase>{TWO}</logbase>", X),
        apply("diff", BVAR, X), apply("diff", f"<bvar>{DEGREE}{T}</bvar>", X),
        apply("xor", "<true/>", "<false/>", "<true/>"), f"<piecewise>{OTHERWISE}</piecewise>",
        f"<piecewise>{PIECE}{PIECE}</piecewise>",
    ]),
]

# The specification forbids these, but libCellML accepts them.
MISSED_BY_LIBCELLML = {
    "1.2.2.2": [("<model", "<!DOCTYPE model><model"), ("<model", "<?tool x?><model"),
                ('units_ref="u"/>', 'units_ref="u"><unit/></units>')],
    "1.3.1.1": [('name="m"', 'name="_m"')],
    "2.1.3": [added("<encapsulation/>")],
    "2.8.2.1.1": [(Z, f'{Z} interface=""')],
    "2.9.1.3.2": [added(reset(7), "b")],
    "2.10.1": [inside("<test_value>", math(TWO))],
    "2.12.1": [expression(apply("rem", X)), expression("<sep/>"),
               expression(apply("diff", f"<bvar>{TWO}</bvar>", X))],
    "2.12.5.1": [expression(apply("root", '<degree><cn cellml:units="volt"/></degree>', X))],
    "2.15.4": [added(connection("i", "a", "xx"))],
    "2.16.1.1": [added(connection("i", "b", ("no", "x")))],
    "3.10.5": [added(connection("i", "b", "xx")), added(connection("i", "b", "yx"))],
}

# The specification allows these, but libCellML refuses them.
REFUSED_BY_LIBCELLML = [
    mapped("far", "second"), ("<import", '<import id="second"'),
    inside('<component name="a">', reset(2)),
    added(reset(2).replace(f' xmlns:cellml="{V2_0}"', "")
          .replace("<reset ", f'<reset xmlns:cellml="{V2_0}" '), "a"),
    number("+1"), ('multiplier="1"', 'multiplier="+1"'),
    added('<component_ref component="b"/>', "encapsulation"),
    expression(apply("times", X)), expression(apply("lt", X, X, X)),
    inside(IMPORT_UNITS, '<units name="again" units_ref="u"/>'),
]
# fmt: on
