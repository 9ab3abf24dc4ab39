"""Changes that keep an input's syntax, so that fuzzing gets past the XML, YAML and JSON parsers."""

import re

_PIECES = (
    rb'(?<==")[^"]*(?=")',  # an attribute's value
    rb"(?<=>)[^<>\s][^<>]*(?=<)",  # an element's text
    rb"<[\w:]+[^<>]*/>",  # an empty element
    rb"(?s)<([\w:]+)[^<>/]*>(?:(?!<\1[\s>]).)*?</\1>",  # an element
    rb' [\w:]+="[^"]*"',  # an attribute
    rb"(?m)^.*\n",  # a line
    rb"(?m)(?<=: ).*$",  # a YAML value
    rb'"[^"]*"|\[[^\[\]]*\]|\{[^{}]*\}',  # a JSON value
    rb"[\w.]+",
)
_AWKWARD = (
    b"",
    b"0",
    b"-1",
    b"1e400",
    b"INF",
    b"NaN",
    b"4/5",
    b"t",
    b"none",
    b"[]",
    b"{}",
    b"null",
    b"a b",
)


def mutated(data, random):
    """`data` with one piece removed, doubled, or replaced by another of its kind."""
    pieces = list(re.finditer(random.choice(_PIECES), data))
    if not pieces:
        return data
    piece = random.choice(pieces)
    new = random.choice(
        [b"", piece[0] * 2, random.choice(_AWKWARD), *(random.choice(pieces)[0],) * 3]
    )
    return data[: piece.start()] + new + data[piece.end() :]
