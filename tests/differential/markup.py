"""A generated model as CellML text, written without any of mpfoconv's code."""

import re

from tests.differential.generation import UNITS, derivative, offset

_WITH_OFFSET = re.compile(f'(?<=units=")(?:{"|".join(filter(offset, UNITS))})(?=")')


def cellml(model, easy=False):
    """An `easy` form has the same rates, but no offsets and every unknown on the left."""
    namespace = f"http://www.cellml.org/cellml/{model.version}#"
    links = [
        (variable.source, (component, variable))
        for component in model.components
        for variable in component.variables
        if variable.source and not (easy and _shifts(variable))
    ]
    parts = [_component(component, model.version, links, easy) for component in model.components]
    text = "\n".join([*parts, *_connections(links, model.version), _hierarchy(model)])
    text = _WITH_OFFSET.sub("kelvin", text) if easy else text
    units = "".join(
        f'<units name="{name}"><unit {row}/></units>\n'
        for name, (*_, row) in UNITS.items()
        if row and f'units="{name}"' in text
    )
    return f'<model name="m" xmlns="{namespace}" xmlns:cellml="{namespace}">\n{units}{text}</model>'


def _shifts(variable):
    return offset(variable.unit) != offset(variable.source[1].unit)


def _component(component, version, links, easy):
    lines, equations = [f'<component name="{component.name}">'], []
    for variable in component.variables:
        fed = any(receiver is variable for _, (_, receiver) in links)
        start = repr(variable.value.number) if variable.source and not fed else variable.start
        interface = f'public_interface="{"in" if fed else "out"}" private_interface="out"'
        interface = interface if version == "1.0" else 'interface="public_and_private"'
        value = f' initial_value="{start.replace("+", "")}"' if start else ""
        lines.append(
            f'<variable name="{variable.name}" units="{variable.unit}" {interface}{value}/>'
        )
        if variable.right:
            time = component.variables[0].name
            left = derivative(variable.name, time) if variable.rate else f"<ci>{variable.name}</ci>"
            sides = [left, variable.right][:: -1 if variable.reversed and not easy else 1]
            # The order of equations means nothing, so they are written last first.
            equations.insert(0, f"<apply><eq/>{''.join(sides)}</apply>")
    if equations:
        lines += ['<math xmlns="http://www.w3.org/1998/Math/MathML">', *equations, "</math>"]
    return "\n".join([*lines, "</component>"])


def _connections(links, version):
    pairs = {}
    for (giver, source), (taker, receiver) in links:
        pair = f'<map_variables variable_1="{source.name}" variable_2="{receiver.name}"/>'
        pairs.setdefault(f'component_1="{giver.name}" component_2="{taker.name}"', []).append(pair)
    for ends, mapped in pairs.items():
        opening = f"><map_components {ends}/>" if version == "1.0" else f" {ends}>"
        yield f"<connection{opening}{''.join(mapped)}</connection>"


def _hierarchy(model):
    def tree(component):
        children = "".join(tree(other) for other in model.components if other.parent is component)
        return f'<component_ref component="{component.name}">{children}</component_ref>'

    roots = {c.parent.name: c.parent for c in model.components if c.parent and not c.parent.parent}
    trees = "".join(map(tree, roots.values()))
    if trees and model.version == "1.0":
        return f'<group><relationship_ref relationship="encapsulation"/>{trees}</group>'
    return trees and f"<encapsulation>{trees}</encapsulation>"
