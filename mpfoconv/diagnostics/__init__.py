"""Diagnostics are messages held as data: what went wrong, where, and what to do about it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from mpfoconv.diagnostics.codes import CODES, Severity

__all__ = ["CODES", "ConversionError", "Diagnostic", "Log", "Severity", "suggestion"]


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """A message about an input. `line` is 0 where it concerns the whole file."""

    severity: Severity
    code: str
    message: str
    remedy: str
    file: str = ""
    line: int = 0
    rule: str = ""

    def __str__(self) -> str:
        location = (self.file or "mpfoconv") + (f":{self.line}" if self.line else "")
        rule = f" ({self.rule})" if self.rule else ""
        return f"{location}: {self.severity} {self.code}: {self.message}{rule}; {self.remedy}"


class ConversionError(Exception):
    """An input or output cannot be handled.

    `diagnostic` is the cause; `diagnostics` also has the messages that came before it.
    """

    def __init__(self, code: str, message: str, line: int = 0, remedy: str = "", file: str = ""):
        super().__init__(code, message, line, remedy, file)
        self.diagnostic = Diagnostic("error", code, message, remedy or CODES[code][1], file, line)
        self.earlier: list[Diagnostic] = []

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return [*self.earlier, self.diagnostic]

    def at(self, line: int = 0, file: str = "") -> "ConversionError":
        """Fill in the line and file, where the code that raised the error did not know them."""
        known = self.diagnostic
        self.diagnostic = replace(known, line=known.line or line, file=known.file or file)
        return self

    def __str__(self) -> str:
        return str(self.diagnostic)


class Log:
    """A log collects the diagnostics of one input, each once.

    `explained` lists the changes of meaning that a message has accounted for, even an ignored one,
    so that `--verify` need not report them again. An entry is a location as `diff` names it, such
    as "membrane.V", or a whole subject, such as "the unit".
    """

    def __init__(self, file: str = "", ignore: Iterable[str] = ()) -> None:
        self.file = file
        self.explained: set[str] = set()
        self._ignore = frozenset(ignore)
        self._seen: dict[Diagnostic, None] = {}

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return list(self._seen)

    def add(
        self,
        code: str,
        message: str,
        line: int = 0,
        remedy: str = "",
        *,
        rule: str = "",
        severity: Severity | None = None,
        about: str = "",
    ) -> None:
        """Report a message. `rule` cites a specification, and `about` goes into `explained`.

        The severity and the remedy default to those that `CODES` lists for `code`.
        """
        if about:
            self.explained.add(about)
        usual_severity, usual_remedy = CODES[code]
        severity, remedy = severity or usual_severity, remedy or usual_remedy
        self.extend([Diagnostic(severity, code, message, remedy, self.file, line, rule)])

    def add_first(self, code: str, message: str, line: int, remedy: str) -> None:
        """Report a message ahead of all others, because it is their cause."""
        later, self._seen = self._seen, {}
        self.add(code, message, line, remedy)
        self._seen |= later

    def extend(self, diagnostics: Iterable[Diagnostic]) -> None:
        """Add diagnostics, skipping repeats and those whose code is ignored."""
        for diagnostic in diagnostics:
            if diagnostic.code not in self._ignore:
                self._seen[diagnostic] = None


def suggestion(word: str, valid: Iterable[str]) -> str:
    """Return a remedy that names the nearest valid spelling, or "" if none is near."""
    # Most runs need no suggestion, so they are spared this import.
    from difflib import get_close_matches

    choices = list(valid)
    same_letters = [choice for choice in choices if choice.lower() == word.lower()]
    near = same_letters or get_close_matches(word[:100], choices, n=1, cutoff=0.55)
    return f"did you mean '{near[0]}'?" if near else ""
