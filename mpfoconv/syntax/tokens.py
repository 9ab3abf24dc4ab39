"""This module splits one line of text into tokens, for the small hand-written parsers."""

import re

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError

# Word processors and East Asian keyboards put these in the place of a minus.
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2212\uff0d", "-"))


def with_plain_minus(text: str) -> str:
    """Return the text with a hyphen in the place of each en dash, Unicode minus or the like."""
    return text if text.isascii() else text.translate(_DASHES)


class Tokens:
    """This is a cursor over the tokens of `source`, which are the named groups of `pattern`.

    `kind` and `text` describe the next token. Errors have the diagnostic code `code`. They quote
    `typed`, if `source` was rewritten from that.
    """

    def __init__(
        self, pattern: re.Pattern[str], source: str, code: str, line: int, typed: str = ""
    ) -> None:
        self.source = source
        self._typed = typed or source
        self.line = line
        self.kind = self.text = ""
        self._pattern = pattern
        self._code = code
        self._end = 0
        self._depth = 0
        self.advance()

    def advance(self) -> str:
        """Move on, and return the text of the token that was next."""
        passed = self.text
        match = self._pattern.match(self.source, self._end)
        if match is not None and match.lastgroup:
            self.kind, self.text, self._end = match.lastgroup, match[match.lastgroup], match.end()
        elif rest := self.source[self._end :].strip():
            raise self.error(f"unexpected '{rest[0]}'")
        else:
            self.kind, self.text = "end", ""
        return passed

    def take(self, *texts: str) -> bool:
        """Move past the next token if it is one of `texts`, and return whether it was."""
        if self.text in texts:
            self.advance()
            return True
        return False

    def expect(self, text: str) -> None:
        """Move past the token `text`, or raise an error. An empty `text` expects the end."""
        if not self.take(text):
            raise self.unexpected(f"'{text}'" if text else "the end")

    def follows(self, pattern: re.Pattern[str]) -> bool:
        """Return whether the source goes on with `pattern` after the next token."""
        return pattern.match(self.source, self._end) is not None

    @property
    def follows_space(self) -> bool:
        """Whether there is space before the next token."""
        start = self._end - len(self.text)
        return self.source[start - 1 : start].isspace()

    def descend(self) -> None:
        """Count one more level of nesting, and refuse too many. `ascend` undoes this."""
        self._depth += 1
        if self._depth > limits.NESTING:
            raise limits.too_deep(self.line)

    def ascend(self) -> None:
        self._depth -= 1

    def unexpected(self, wanted: str) -> ConversionError:
        """Return the error for finding the next token in place of `wanted`."""
        found = f"'{self.text[:30]}'" if self.text else "the end"
        return self.error(f"expected {wanted} but found {found}")

    def error(self, problem: str, remedy: str = "") -> ConversionError:
        """Return an error that quotes the start of the source."""
        shown = self._typed if len(self._typed) <= 60 else self._typed[:57] + "..."
        shown = " ".join(shown.split())
        return ConversionError(self._code, f"{problem} in '{shown}'", self.line, remedy)
