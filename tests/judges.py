"""Other people's tools, which judge what mpfoconv writes."""

import math
import re
import tempfile
import warnings
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from functools import cache
from pathlib import Path

from lxml import etree

from tests.support import reference

MATHML = "{http://www.w3.org/1998/Math/MathML}"


class RefusedError(Exception):
    """A tool does not take the model, or cannot compute it."""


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
    try:
        model = myokit_model(source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            rates = model.evaluate_derivatives(ignore_errors=True)
    except Exception as error:
        raise RefusedError(f"{type(error).__name__}: {error}") from error
    return {state.qname(): rate for state, rate in zip(model.states(), rates, strict=True)}


def libcellml_rates(text):
    """As `myokit_rates`, from the Python code that libCellML generates for CellML text."""
    try:
        return _helper().submit(_libcellml_rates, text).result()
    except BrokenProcessPool:
        _helper.cache_clear()
        raise RefusedError("libCellML crashed") from None


@cache
def _helper():
    """A process of its own, since some valid models crash libCellML."""
    return ProcessPoolExecutor(1)


def stop_helper():
    if _helper.cache_info().currsize:
        _helper().shutdown()
        _helper.cache_clear()


def _libcellml_rates(text):
    import libcellml

    analyser = libcellml.Analyser()
    analyser.analyseModel(libcellml.Parser(False).parseModel(text))
    if analyser.errorCount():
        raise RefusedError(analyser.error(0).description())
    profile = libcellml.GeneratorProfile(libcellml.GeneratorProfile.Profile.PYTHON)
    code = {}
    try:
        exec(libcellml.Generator().implementationCode(analyser.analyserModel(), profile), code)
        kinds = ("states", "states", "constants", "computed_constants", "algebraic_variables")
        arrays = [code[f"create_{kind}_array"]() for kind in kinds]
        code["initialise_arrays"](*arrays)
        code["compute_computed_constants"](0.0, *arrays)
        code["compute_rates"](0.0, *arrays)
    except Exception as error:
        raise RefusedError(f"{type(error).__name__}: {error}") from error
    names = (f"{state['component']}.{state['name']}" for state in code["STATE_INFO"])
    return dict(zip(names, arrays[1], strict=True))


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
    """jLEMS needs a `symbol` on a constant outside a type, although the schema has none."""
    text = re.sub(r'(?m)^(  <Constant .*) symbol="\w+"', r"\1", text)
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
