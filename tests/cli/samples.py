"""Small inputs for tests in which the content hardly matters."""

ERROR_PAGE = "<!DOCTYPE html>\n<html><body><h1>404 Not Found</h1><br></body></html>\n"
UNRELATED_XML = '<?xml version="1.0"?>\n<project><name>other</name></project>\n'


def model(value="1.50", units="volt", count=1, extra=""):
    """A CellML model of constants. An undefined unit warns, and `extra` goes before them."""
    variables = "".join(
        f'    <variable name="v{n}" units="{units.format(n)}" initial_value="{value}"/>\n'
        for n in range(count)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<model xmlns="http://www.cellml.org/cellml/1.0#" name="sample">\n'
        f'  <component name="c">\n{extra}{variables}  </component>\n</model>\n'
    )


GOOD = model()
DOUBTFUL = model(units="unknown_{}", count=4)
BROKEN = GOOD.replace("</component>", "")
# With --plain, LEMS has no place for the tolerance.
TOLERANCED = "mpfoconv: 1\nvalues:\n  R1: 4.7 kohm ± 5%\n"

DECAY = """<?xml version="1.0" encoding="UTF-8"?>
<model xmlns="http://www.cellml.org/cellml/1.0#" xmlns:cellml="http://www.cellml.org/cellml/1.0#"
       name="decay">
  <units name="ms"><unit prefix="milli" units="second"/></units>
  <units name="mV"><unit prefix="milli" units="volt"/></units>
  <component name="cell">
    <variable name="t" units="ms"/>
    <variable name="tau" units="ms" initial_value="12.5"/>
    <variable name="V" units="mV" initial_value="-65"/>
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><eq/>
        <apply><diff/><bvar><ci>t</ci></bvar><ci>V</ci></apply>
        <apply><divide/><apply><minus/><ci>V</ci></apply><ci>tau</ci></apply>
      </apply>
    </math>
  </component>
</model>
"""


def including(name):
    return f'<Lems>\n  <Include file="{name}"/>\n  <Constant name="E" value="5 mV" dimension="voltage"/>\n</Lems>\n'  # noqa: E501


def included(power=-3):
    return (
        '<Lems>\n  <Dimension name="voltage" m="1" l="2" t="-3" i="-1"/>\n'
        f'  <Unit symbol="mV" dimension="voltage" power="{power}"/>\n</Lems>\n'
    )


def lay_out(folder, tree):
    """Create files from {relative path: text or bytes}."""
    for name, content in tree.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())


def listing(folder):
    """Every file below a folder, hidden ones included."""
    return sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_file())
