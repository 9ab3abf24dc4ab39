"""A valid CellML 2.0 model that uses every element, and libCellML's verdict on its variants."""

import libcellml

from tests.checks.samples import MATHML

V2_0 = "http://www.cellml.org/cellml/2.0#"
X, T = "<ci>x</ci>", "<ci>t</ci>"
TWO = '<cn cellml:units="dimensionless">2</cn>'
BVAR, DEGREE = f"<bvar>{T}</bvar>", f"<degree>{TWO}</degree>"
IMPORT_UNITS = '<units name="far" units_ref="u"/>'
IMPORT_COMPONENT = '<component name="i" component_ref="p"/>'


def math(content):
    return f'<math xmlns="{MATHML}" xmlns:cellml="{V2_0}">{content}</math>'


def apply(operator, *operands):
    return f"<apply><{operator}/>{''.join(operands)}</apply>"


def model(content):
    return f'<model xmlns="{V2_0}" name="m">\n{content}\n</model>'


def imports(file, content):
    return (
        f'<import xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="{file}">{content}</import>'
    )


def connection(first, second, *pairs):
    maps = "".join(f'<map_variables variable_1="{a}" variable_2="{b}"/>' for a, b in pairs)
    return f'<connection component_1="{first}" component_2="{second}">{maps}</connection>'


TEST_VALUE = f"<test_value>{math(TWO)}</test_value>"
RESET_VALUE = f"<reset_value>{math(TWO)}</reset_value>"


def reset(order, variable="x"):
    start = f'<reset variable="{variable}" test_variable="x" order="{order}">'
    return f"{start}{TEST_VALUE}{RESET_VALUE}</reset>"


# In 'p', the variables x and y are one, since both are mapped to the x of its child.
PART = model(f"""<units name="u"><unit units="second" prefix="micro"/></units>
<component name="p">
<variable name="x" units="dimensionless" interface="public_and_private"/>
<variable name="y" units="dimensionless" interface="public_and_private"/>
<variable name="t" units="u" interface="public"/>
<variable name="h" units="dimensionless"/>
</component>
<component name="q"><variable name="x" units="dimensionless" interface="public"/>
{reset(7)}</component>
<encapsulation><component_ref component="p"><component_ref component="q"/></component_ref>
</encapsulation>
{connection("p", "q", "xx", "yx")}""")

# The comments mark the places where the tests add something.
WHOLE = model(f"""{imports("part.cellml", IMPORT_UNITS + IMPORT_COMPONENT)}
<units name="ms" id="first"><unit units="second" prefix="milli" exponent="1" multiplier="1"/>
</units>
<component name="a">
<variable name="x" units="dimensionless" interface="public_and_private" initial_value="1"/>
<variable name="t" units="ms" interface="public"/>
<variable name="z" units="dimensionless"/>
{math(apply("eq", "<ci>z</ci>", "<pi/>"))}
{reset(1)}
<!--a--></component>
<component name="b"><variable name="x" units="dimensionless" interface="public"/>
<variable name="t" units="second" interface="public"/><variable name="f" units="far"/>
<!--b--></component>
<component name="c"><variable name="x" units="dimensionless" interface="public"/></component>
<encapsulation><component_ref component="a"><component_ref component="c"/><!--ref-->
</component_ref><!--encapsulation--></encapsulation>
{connection("a", "b", "xx", "tt")}
{connection("a", "c", "xx")}
{connection("i", "a", "xx", "tt")}
<!--model-->""")

OTHER_FILES = {
    "part.cellml": PART,
    "relay.cellml": model(
        imports(
            "part.cellml", '<units name="u" units_ref="u"/><component name="p" component_ref="p"/>'
        )
    ),
    "loop.cellml": model(imports("loop.cellml", '<component name="p" component_ref="p"/>')),
    "old.cellml": model('<component name="p"/>').replace("2.0#", "1.0#"),
    "broken.cellml": PART[:-1],
    "faulty.cellml": model('<component name="p"><variable name="x" units="no"/></component>'),
}


def written(folder, old="", new=""):
    """The path of the model, with the first `old` in it replaced by `new`."""
    assert old in WHOLE
    for name, text in {**OTHER_FILES, "whole.cellml": WHOLE.replace(old, new, 1)}.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder / "whole.cellml"


def libcellml_errors(path):
    """The errors of the strict parser, the importer and the validator, as (rule, section, text)."""
    parser, importer, validator = libcellml.Parser(), libcellml.Importer(), libcellml.Validator()
    parsed = parser.parseModel(path.read_text(encoding="utf-8"))
    validator.validateModel(parsed)
    judges = [parser, validator]
    if not parser.errorCount() and not validator.errorCount() and parsed.hasImports():
        judges += [importer, libcellml.Validator()]
        is_resolved = importer.resolveImports(parsed, f"{path.parent.as_posix()}/")
        judges[-1].validateModel(parsed)
        # Only in the flattened model does libCellML see the variables of imported components.
        if is_resolved and not judges[-1].errorCount() and (flat := importer.flattenModel(parsed)):
            judges[-1].validateModel(flat)
    errors = [judge.error(n) for judge in judges for n in range(judge.errorCount())]
    return [(e.referenceRule(), e.referenceHeading(), e.description()) for e in errors]
