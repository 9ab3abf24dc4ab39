"""Short ways to write two documents and compare them."""

from textwrap import dedent

import mpfoconv
from tests.support import GOLDEN


def yaml(text):
    return mpfoconv.loads("mpfoconv: 1\n" + dedent(text))


def value(text):
    return yaml(f"values:\n  x: {text}\n")


def sample(name, *edit):
    """A file of golden/, with the first `edit[0]` replaced by `edit[1]`."""
    text = (GOLDEN / name).read_text(encoding="utf-8")
    assert not edit or edit[0] in text
    return mpfoconv.loads(text.replace(*edit, 1) if edit else text)


def plain(document, format, **options):
    return mpfoconv.loads(mpfoconv.dumps(document, format, plain=True, **options))


def told(a, b):
    """(place, what, first, second) of each difference, which must not depend on the order."""
    found = mpfoconv.diff(a, b)
    assert len(mpfoconv.diff(b, a)) == len(found)
    return [(d.place, d.what, d.first, d.second) for d in found]


def places(a, b):
    return [place for place, *_ in told(a, b)]
