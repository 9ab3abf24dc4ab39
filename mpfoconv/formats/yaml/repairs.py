"""Quotes the values that people type without quotes, although they are not valid YAML.

Such are `T: [-40, 125] degC`, `x: [0, 1)`, `U: >= 9 V` and `unit: %`.
"""

import re

_LONG_LINE = 1000
# This is the indentation and the key before a value that fills the rest of its line.
_LINE_START = r"""^(\ *(?:-\ +)*(?:[^\s#'"\[{][^:\n]*:\ +)?)"""
# This is the key before a value inside braces.
_FLOW_KEY = r"([{,]\ *\w+:\ +)"
_LIMIT_OR_PERCENT = r"(?:>=?\ *[-+\u2013\u2212]?[.\d]|%)"

# In each pattern, the first group is the text before the value, and the second is the value.
_VALUES = [
    re.compile(pattern, re.VERBOSE)
    for pattern in (
        _LINE_START
        + r"""(\[[^\[\]\n{}"'#]*                         # the ends of a range
        (?:\]\ *[^\s#,\]}]|\)(?=[^\]\n]*$))[^\n#"]*?)    # a bracket before a unit, or a round one
        (\ +\#.*)?$""",
        _LINE_START + rf"""(?<=\ )({_LIMIT_OR_PERCENT}[^\n#"]*?|(?<=:\ )-)(\ +\#.*|\ *)$""",
        _FLOW_KEY + rf"""({_LIMIT_OR_PERCENT}[^\n#",{{}}]*?|-)(?=\ *[,}}])""",
        _FLOW_KEY + r"""(\[[^\[\]\n{}"'#]*[\])]\ *[^\s#,\]})][^\n#",{}]*?)(?=\ *[,}])""",
    )
]
# This ends the line that opens a block scalar, whose own lines must not be changed.
_BLOCK = re.compile(r"(?:^|[:-]) *[|>](?:[-+]?[1-9]?|[1-9][-+]) *(?:#.*)?$")
_QUOTED = re.compile(r"""(?<=[\s\[{,])(?:"(?:[^"\\]|\\.)*"|'[^']*')""")


def with_values_quoted(text: str) -> str:
    """Return the text with `T: [0, 1) s` changed to `T: "[0, 1) s"`, except inside block scalars.

    Very long lines are left alone, since the patterns could be slow on them.
    """
    lines = text.split("\n")
    block_indent = None
    for index, line in enumerate(lines):
        indent = len(line) - len(line.lstrip())
        if block_indent is not None and (not line.strip() or indent > block_indent):
            continue
        block_indent = indent if len(line) < _LONG_LINE and _BLOCK.search(line) else None
        if block_indent is None and len(line) < _LONG_LINE:
            for pattern in _VALUES:
                lines[index] = pattern.sub(_quoted, lines[index])
    return "\n".join(lines)


def _quoted(match: re.Match[str]) -> str:
    """Return the match with its value in quotes, unless it lies inside quotes already."""
    inside = any(q.start() < match.start(2) < q.end() for q in _QUOTED.finditer(match.string))
    return match[0] if inside else f'{match[1]}"{match[2].rstrip()}"'
