"""Published files against their own conversions, and against seeded edits."""

import re
from itertools import product
from pathlib import Path
from random import Random

import pytest

import mpfoconv
from mpfoconv import pipeline
from mpfoconv.context import Options
from mpfoconv.pipeline.verification import unreported_differences
from tests.diff.mutations import mutants
from tests.support import EVERY_FILE, cellml_models, codes, corpus, lems_include_dirs, reference

FORMATS = ("cellml", "cellml2", "mpfo", "lems", "yaml")

# What `--plain` leaves out with the loss "omitted", by how `diff` begins to name it.
OMITTED = (
    "attribute",
    "instance",
    "type",
    "include",
    "open interval",
    "element",
    "assertion",
    "unit's definition",
)


def models(every, **columns):
    """Each file goes through many conversions, so a quick run takes small ones."""
    names = cellml_models(every, **columns)
    if EVERY_FILE or names == ["corpus"]:
        return names
    return [name for name in names if reference(name).stat().st_size < 40_000]


def load(name):
    """The document, or None for one of the published models whose imports the corpus lacks."""
    path = reference(name)
    try:
        return mpfoconv.load(path, include_dirs=[*lems_include_dirs(), path.parent.parent])
    except mpfoconv.ConversionError as error:
        cause = error.diagnostic
        missing = re.fullmatch("the imported file '(.*)' was not found", cause.message)
        assert cause.code == "refused-include" or (
            missing and not path.with_name(Path(missing[1]).name).exists()
        )
        return None


def converted(document, name, format, **options):
    """The text of a conversion, the document that it reads as, and the conversion's context."""
    folders = [reference(name).parent, reference(name).parent.parent, *lems_include_dirs()]
    context = pipeline.context_for(
        name, Options(target_format=format, include_dirs=folders, **options)
    )
    with pipeline.guarded(context):
        text = pipeline.write(document, context)
    return text, mpfoconv.loads(text, include_dirs=folders), context


def is_omitted(difference, context):
    """Whether it is something without a form in the target, which the writer has reported."""
    formless = (
        difference.what == "value" and difference.second is None and "." not in difference.place
    )
    is_reported = "omitted" in codes(context.log.diagnostics)
    return is_reported and (formless or difference.what.startswith(OMITTED))


@pytest.mark.parametrize(
    "name", [*corpus("mpfo/*.xml", 6), *models(30), *corpus("lems/**/*.xml", 85)]
)
def test_a_conversion_differs_only_where_its_writer_says_so(name):
    document = load(name)
    unexplained = []
    for format, units, plain in product(FORMATS, (None, "si"), (False, True)) if document else ():
        text, output, context = converted(document, name, format, units=units, plain=plain)
        with pipeline.guarded(context):
            found = unreported_differences(document, text, format, context) if plain else []
        if not plain or not context.log.explained:
            found += [
                d for d in mpfoconv.diff(document, output) if not (plain and is_omitted(d, context))
            ]
        unexplained += [f"{format} {units} {plain}: {difference}" for difference in found]
    assert unexplained == []


@pytest.mark.parametrize("name", models(20, version="1.0"))
def test_each_edit_is_found_at_its_place(name):
    document = load(name)
    forms = {
        "itself": document,
        "si": converted(document, name, "cellml", units="si")[1],
        "mpfo": converted(document, name, "mpfo", plain=True)[1],
        "lems": converted(document, name, "lems", plain=True)[1],
    }
    known = {key: places(document, form) for key, form in forms.items()}
    missed = []
    for kind, place, mutant in mutants(document, Random(name)):
        for key, form in forms.items():
            # Where a reported loss is at the very place, the edit cannot add a difference there.
            found = places(mutant, form)
            is_new = found != known[key] or any(is_at(other, place) for other in known[key])
            if not (is_new and any(is_at(other, place) for other in found)):
                missed.append((kind, key, place, found[:3]))
    assert missed == []


def places(a, b):
    return [difference.place for difference in mpfoconv.diff(a, b)]


def is_at(found, place):
    return found.startswith(place) if place[-1] == "." else found == place
