"""Published files against their own conversions, and against seeded edits."""

from random import Random

import pytest

import mpfoconv
from tests.meaning.mutations import mutants
from tests.support import EVERY_FILE, cellml_models, codes, corpus, lems_include_dirs, reference

FORMATS = ("cellml", "mpfo", "lems", "yaml")

# The differences that each of a writer's messages accounts for, by a word of their subject.
EXPLAINED = {
    "undefined-case": ("no case applies", "formula", "rate"),
    "missing-value": ("start value",),
    "dimension-fallback": ("unit",),
    "inexpressible": ("value", "variable", "equation", "rate"),
    "behaviour-left-out": ("behaviour",),
    "omitted": ("attribute", "instance", "type", "include", "open interval", "element"),
}


def models(every, **columns):
    """Each file goes through many conversions, so a quick run takes small ones."""
    names = cellml_models(every, **columns)
    if EVERY_FILE or names == ["corpus"]:
        return names
    return [name for name in names if reference(name).stat().st_size < 40_000]


def load(name):
    try:
        return mpfoconv.load(reference(name), include_dirs=lems_include_dirs())
    except mpfoconv.ConversionError as error:
        pytest.skip(error.diagnostic.code)


def converted(document, name, format, **options):
    """The document after a conversion, with the codes of the writer's messages."""
    messages = []
    text = mpfoconv.dumps(document, format, diagnostics=messages, **options)
    folders = [reference(name).parent, *lems_include_dirs()]
    return mpfoconv.loads(text, include_dirs=folders), codes(messages)


def is_explained(difference, messages):
    formless = (
        difference.what == "value" and difference.second is None and "." not in difference.place
    )
    words = (word for code in messages for word in EXPLAINED.get(code, ()))
    return (formless and "omitted" in messages) or any(word in difference.what for word in words)


@pytest.mark.parametrize(
    "name", [*corpus("mpfo/*.xml", 6), *models(30), *corpus("lems/**/*.xml", 85)]
)
def test_a_conversion_differs_only_where_its_writer_says_so(name):
    document = load(name)
    unexplained = []
    for format in FORMATS:
        for units in (None, "si"):
            for plain in (False, True):
                try:
                    output, messages = converted(document, name, format, units=units, plain=plain)
                except mpfoconv.ConversionError as error:
                    assert error.diagnostic.code == "missing-include"
                    continue
                found = mpfoconv.diff(document, output)
                unexplained += [
                    f"{format} {units} {plain}: {d}"
                    for d in found
                    if not (plain and is_explained(d, messages))
                ]
    assert unexplained == []


@pytest.mark.parametrize("name", models(20, version="1.0"))
def test_each_edit_is_found_at_its_place(name):
    document = load(name)
    forms = {
        "itself": document,
        "si": converted(document, name, "cellml", units="si")[0],
        "mpfo": converted(document, name, "mpfo", plain=True)[0],
        "lems": converted(document, name, "lems", plain=True)[0],
    }
    equal = {key: form for key, form in forms.items() if not mpfoconv.diff(document, form)}
    missed = []
    for kind, place, mutant in mutants(document, Random(name)):
        for key, form in equal.items():
            places = [difference.place for difference in mpfoconv.diff(mutant, form)]
            if not any(p.startswith(place) if place[-1] == "." else p == place for p in places):
                missed.append((kind, key, place, places[:3]))
    assert missed == []
