"""Small CellML models built from their parts, and the judges of what is written from them."""

import libcellml

import mpfoconv
from tests.judges import cellml_xsd_errors, myokit_rates

MILLISECOND = '<units name="ms"><unit prefix="milli" units="second"/></units>'
MILLIVOLT = '<units name="mV"><unit prefix="milli" units="volt"/></units>'


def model(version, *parts, attributes=""):
    """Each part stands on a line of its own, the first on line 2."""
    namespace = f"http://www.cellml.org/cellml/{version}#"
    root = (
        f'<model name="m" xmlns="{namespace}" xmlns:cellml="{namespace}" {attributes}'
        ' xmlns:xlink="http://www.w3.org/1999/xlink"'
        ' xmlns:cmeta="http://www.cellml.org/metadata/1.0#">'
    )
    return "\n".join([root, *parts, "</model>"])


def units(name, base, **attributes):
    return f'<units name="{name}"><unit units="{base}"{_attributes(attributes)}/></units>'


def component(name, *parts, attributes=""):
    return f'<component name="{name}" {attributes}>{"".join(parts)}</component>'


def variable(name, unit="dimensionless", start=None, **attributes):
    """`public` and `private` are short for the interfaces of 1.x."""
    named = {
        f"{k}_interface" if k in ("public", "private") else k: v for k, v in attributes.items()
    }
    return (
        f'<variable name="{name}" units="{unit}"{_attributes(named | {"initial_value": start})}/>'
    )


def _attributes(values):
    return "".join(f' {key}="{value}"' for key, value in values.items() if value is not None)


def ci(name):
    return f"<ci>{name}</ci>"


def cn(text, unit="dimensionless", **attributes):
    return f'<cn cellml:units="{unit}"{_attributes(attributes)}>{text}</cn>'


def call(operator, *arguments):
    return f"<apply><{operator}/>{''.join(arguments)}</apply>"


def math(*expressions):
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML">{"".join(expressions)}</math>'


def formula(name, right):
    return math(call("eq", ci(name), right))


def rate(name, right, over="t"):
    return math(call("eq", call("diff", f"<bvar>{ci(over)}</bvar>", ci(name)), right))


def _mappings(names):
    pairs = ((name, name) if isinstance(name, str) else name for name in names)
    return "".join(f'<map_variables variable_1="{a}" variable_2="{b}"/>' for a, b in pairs)


def connection(first, second, *names):
    ends = f'<map_components component_1="{first}" component_2="{second}"/>'
    return f"<connection>{ends}{_mappings(names)}</connection>"


def connection2(first, second, *names):
    ends = f'component_1="{first}" component_2="{second}"'
    return f"<connection {ends}>{_mappings(names)}</connection>"


def member(name, *children):
    return f'<component_ref component="{name}">{"".join(children)}</component_ref>'


def group(*members, kind="encapsulation"):
    return f'<group><relationship_ref relationship="{kind}"/>{"".join(members)}</group>'


def imports(file, units=None, **components):
    """`units` and `components` give the imported file's name for each new one."""
    parts = [f'<units name="{new}" units_ref="{old}"/>' for new, old in (units or {}).items()]
    parts += [f'<component name="{new}" component_ref="{old}"/>' for new, old in components.items()]
    return f'<import xlink:href="{file}">{"".join(parts)}</import>'


def libcellml_issues(text):
    """What libCellML's strict parser and its validator say against CellML 2.0 text."""
    parser, validator = libcellml.Parser(True), libcellml.Validator()
    validator.validateModel(parser.parseModel(text))
    return [t.issue(i).description() for t in (parser, validator) for i in range(t.issueCount())]


def rates_as_1_0(document):
    """Myokit's rates for a document written as CellML 1.0, which has to pass the XSD."""
    text = mpfoconv.dumps(document, "cellml", plain=True)
    assert cellml_xsd_errors(text) == []
    return myokit_rates(text)
