"""What the fuzzer drives. Each target may raise only a `ConversionError` that is not "internal"."""

import re
from contextlib import suppress
from functools import cache

import mpfoconv
from mpfoconv import ConversionError, Number
from mpfoconv.pipeline.interpreter import interpreter_settings
from mpfoconv.syntax.infix import LEMS, parse_expression
from mpfoconv.syntax.infix_out import format_equation
from mpfoconv.syntax.unit_text import format_unit, parse_unit
from mpfoconv.system.scope import Scope
from tests.formats.sbml.samples import at_level
from tests.support import FAULTS, GOLDEN

WRITERS = ("yaml", "mpfo", "cellml", "lems", "cellml2", "markdown", "sbml")
SAMPLES = ("membrane.cellml", "profile.xml", "leaky.lems.xml", "supply.yaml", "enzyme.sbml")


def infix(data):
    text = data.decode(errors="replace")
    with suppress(ConversionError):
        parse_expression(text, LEMS)
    expression = parse_expression(text)
    printed = format_equation(expression)
    assert "[" in printed or parse_expression(printed) == expression


def units(data):
    unit = parse_unit(data.decode(errors="replace"))
    Scope().expand(unit)
    format_unit(unit)


def numbers(data):
    text = data.decode(errors="replace")
    with suppress(ConversionError):
        number = Number.parse(text)
        Number.parse(Number.of(number.value).text)
    mpfoconv.parse_value(text)


def reader(name):
    def read_and_write(data):
        document = mpfoconv.loads(data, name)
        text = mpfoconv.dumps(document, target := WRITERS[len(data) % len(WRITERS)])
        if target == "yaml":
            mpfoconv.loads(text)

    return read_and_write


@cache
def _annotated():
    """Each annotation of the samples, with the text before and after it."""
    texts = [
        written(sample, target) for sample in SAMPLES[1:] for target in ("cellml", "lems", "mpfo")
    ]
    texts.append(written(SAMPLES[0], "lems"))
    texts += [written(sample, "sbml") for sample in SAMPLES[:3]]
    pattern = r"(?s)(?<=<!--mpfoconv:1 ).*?(?=-->)|(?<=>mpfoconv:1 )[^<]*"
    found = [(text, m) for text in texts for m in re.finditer(pattern, text)]
    return [(text[: m.start()], m[0], text[m.end() :]) for text, m in found]


def annotations(data):
    """The first byte chooses an annotation, and the rest replaces it."""
    before, _, after = _annotated()[(data or b"\0")[0] % len(_annotated())]
    document = mpfoconv.loads(before + data[1:].decode(errors="replace").replace("--", "") + after)
    mpfoconv.dumps(document, WRITERS[len(data) % 4])


def written(sample, target):
    return mpfoconv.dumps(mpfoconv.load(GOLDEN / sample), target)


def _documents(target):
    versions = (target, "cellml2") if target == "cellml" else (target,)
    faults = sorted(FAULTS.glob("*/*.cellml")) if target == "cellml" else []
    samples = [written(sample, version).encode() for sample in SAMPLES for version in versions]
    if target == "sbml":
        # Levels 1 and 2 have elements of their own.
        samples += [at_level(level).encode() for level in ("1.2", "2.4")]
    return samples + [path.read_bytes() for path in faults]


# Each target, with what gives its first inputs.
TARGETS = {
    "infix": (
        infix,
        lambda: [
            b"diff(V, t) = -(a + 2 [mV]) / c^2 if 0 <= t < 1 else (i := @j)",
            b"a .gt. H(1e-3)",
        ],
    ),
    "units": (units, lambda: [b"L/(100 km)", "µA/cm²".encode(), b"milli:mol*s^(1/2)", b"60 s %"]),
    "numbers": (
        numbers,
        lambda: ["4.7e3 kohm ± 5%".encode(), b"[-4/5, 1 +1/-2%) V", b"3+1.6i", b"(5 +/- 1) @u"],
    ),
    "annotations": (
        annotations,
        lambda: [bytes([n]) + a[1].encode() for n, a in enumerate(_annotated())],
    ),
    **{
        name: (reader(name), lambda name=name: _documents(name))
        for name in ("mpfo", "cellml", "lems", "yaml", "sbml")
    },
}


def run(name, data):
    """Whether the target took the input."""
    try:
        # Some targets call parsers directly, which the library does only with these settings.
        with interpreter_settings():
            TARGETS[name][0](data)
    except ConversionError as error:
        if error.diagnostic.code == "internal":
            raise
        return False
    return True
