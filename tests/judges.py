"""Other people's tools, which judge what mpfoconv writes."""

import math
import tempfile
import warnings
from functools import cache
from pathlib import Path

from lxml import etree

from tests.support import reference

MATHML = "{http://www.w3.org/1998/Math/MathML}"


def myokit_model(source):
    """Myokit's model of a CellML file, or of CellML text."""
    import myokit.formats

    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if isinstance(source, str):
            path = Path(folder) / "model.cellml"
            path.write_text(source, encoding="utf-8")
            source = path
        return myokit.formats.importer("cellml").model(str(source))


def myokit_rates(source):
    """Each state's rate at the start, by "component.variable"."""
    model = myokit_model(source)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        rates = model.evaluate_derivatives(ignore_errors=True)
    return {state.qname(): rate for state, rate in zip(model.states(), rates, strict=True)}


def unequal(expected, found, relative=1e-9):
    """The keys at which two mappings of numbers differ, with both numbers."""

    def same(a, b):
        both = a is not None and b is not None
        return both and (math.isclose(a, b, rel_tol=relative) or (math.isnan(a) and math.isnan(b)))

    keys = expected.keys() | found.keys()
    return {
        k: (expected.get(k), found.get(k)) for k in keys if not same(expected.get(k), found.get(k))
    }


@cache
def _schema(kind, relative):
    return kind(file=str(reference(f"schemas/{relative}")))


def _errors(schema, elements):
    return [
        str(schema.error_log.last_error) for element in elements if not schema.validate(element)
    ]


def cellml_xsd_errors(text):
    return _errors(
        _schema(etree.XMLSchema, "cellml-1.0/cellml_1_0.xsd"), [etree.fromstring(text.encode())]
    )


def lems_xsd_errors(text):
    return _errors(
        _schema(etree.XMLSchema, "lems/LEMS_v0.7.6.xsd"), [etree.fromstring(text.encode())]
    )


def strict_mathml_errors(text):
    schema = _schema(etree.RelaxNG, "mathml3-strict/mathml3-strict.rng")
    return _errors(schema, etree.fromstring(text.encode()).iter(f"{MATHML}math"))


def outline(source, namespaces=True):
    """Every element, attribute, comment and text of an XML file or text, in order."""
    root = (
        etree.fromstring(source.encode())
        if isinstance(source, str)
        else etree.parse(source).getroot()
    )
    nodes = [*reversed(list(root.itersiblings(preceding=True))), *root.iter(), *root.itersiblings()]
    return [
        (
            (n.tag if namespaces else etree.QName(n).localname) if isinstance(n.tag, str) else "#",
            sorted(n.items()) if isinstance(n.tag, str) else [],
            (n.text or "").strip(),
            (n.tail or "").strip(),
            len(n),
        )
        for n in nodes
    ]
