"""Small documents of each format, built around the part that a test is about."""

import tempfile
from pathlib import Path

import mpfoconv

MATHML = "http://www.w3.org/1998/Math/MathML"
# The warnings about a model that is not complete, which most samples are not.
COMPLETENESS = ("defined-twice", "never-defined", "algebraic-loop")


def checked(text, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        path.write_text(text, encoding="utf-8")
        return mpfoconv.check(path, **options)


def cellml(outer="", inner="", version="1.0"):
    """A model with `outer` in it, and `inner` in its component "c"."""
    namespace = f"http://www.cellml.org/cellml/{version}#"
    return f"""<model name="m" xmlns="{namespace}" xmlns:cellml="{namespace}"
        xmlns:cmeta="http://www.cellml.org/metadata/1.0#" xmlns:xlink="http://www.w3.org/1999/xlink">
        {outer}
        <component name="c">{inner}</component></model>"""


def math(content):
    return f'<math xmlns="{MATHML}">{content}</math>'


def equation(left, right):
    return math(f"<apply><eq/>{left}{right}</apply>")


def lems(content):
    return f"""<Lems>
        <Dimension name="time" t="1"/>
        <Dimension name="voltage" m="1" l="2" t="-3" i="-1"/>
        <Unit symbol="ms" dimension="time" power="-3"/>
        <Unit symbol="mV" dimension="voltage" power="-3"/>
        {content}</Lems>"""


def mpfo(*primitives):
    """A library with one load, on a line of its own from line 2, for each primitive."""
    loads = "\n".join(
        f'<Load Id="load{n}"><LoadQuantity Symbol="x">{primitive}</LoadQuantity></Load>'
        for n, primitive in enumerate(primitives)
    )
    namespaces = f'xmlns="http://www.mpfo.org/mpfo-0.7" xmlns:mml="{MATHML}"'
    return (
        f'<ExternalDefinition {namespaces} Id="d" MPFoVersion="0.7"><LoadDefinition><Loads>\n'
        f"{loads}</Loads></LoadDefinition></ExternalDefinition>"
    )
