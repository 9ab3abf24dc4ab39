"""This module lists every diagnostic code with its usual severity and remedy.

An "error" stops a conversion, a "warning" does not, and a "loss" says that the output lacks
something that the input has.
"""

from typing import Literal

from mpfoconv.diagnostics.rules import RULE_ERRORS, RULE_WARNINGS

Severity = Literal["error", "warning", "loss"]

_ERRORS = {
    "unreadable": "check the path and its permissions",
    "unwritable": "check the folder, its permissions and the free space",
    "usage": "see mpfoconv --help",
    "unknown-format": "give an MPFO, CellML, SBML, LEMS, NeuroML, CSV, Excel or mpfoconv YAML file",
    "unsupported-version": "save the file in a version that this release reads",
    "malformed-xml": "correct the XML at that line",
    "malformed-yaml": "correct the YAML at that line",
    "encoding": "save the file as UTF-8",
    "limit": "split or simplify the input; docs/limits.md lists the limits",
    "bad-number": "write a number such as 4.7 or 1e-3",
    "ambiguous-number": "pass --decimal point or --decimal comma",
    "malformed-table": "open the file in a spreadsheet program, and save it again",
    "bad-unit": "write a unit such as mV/ms",
    "bad-expression": "correct the expression",
    "bad-value": "write a value such as 4.7 kohm ± 5%",
    "bad-structure": "add or correct that part",
    "unknown-key": "remove the key or correct its spelling",
    "duplicate-key": "remove or rename one of the two",
    "unknown-unit": "define the unit or correct its spelling",
    "incompatible-units": "choose a unit of the same dimension",
    "cyclic-definition": "break the cycle",
    "dangling-reference": "define the target or correct the reference",
    "refused-include": "use a relative path, or pass the folder with -I",
    "cannot-evaluate": "give every argument and parameter a value in the function's domain",
    "strict": "mend the causes above, or convert without --strict",
    "verify": "convert without --plain, or to a format that can hold the difference",
    "template": "correct the template; --print-template shows the built-in one",
    "missing-program": "install it, and put it on the PATH",
    "pdflatex": "correct the template; -t latex writes the LaTeX that failed",
    "output-clash": "rename an input, or choose another output",
    "stale-output": "convert again without --check",
    "worker-lost": "convert the file again, with fewer jobs if memory is short",
    "internal": "please report this, with the input file",
}

_WARNINGS = {
    "guessed-encoding": "save the file as UTF-8, or declare its encoding",
    "missing-include": "pass the folder that holds it with -I",
    "undefined-unit": "define the unit; until then it counts as a base unit of its own",
    "undefined-name": "declare it, or correct its spelling",
    "duplicate-name": "rename one of the two",
    "ambiguous-unit": "write the unit in a way that has one reading",
    "celsius-arithmetic": "declare the temperature in K",
    "missing-units": 'add the units, or "dimensionless"',
    "garbled-namespace": "correct the namespace",
    "unexpected-content": "remove it or correct its name",
    "irregular-spelling": "write it as the specification does",
    "operator-arity": "give the operator the number of arguments that it takes",
    "offset-unit": "define the unit without an offset, or check it in each tool that you use",
    "raised-level": "no action is needed unless a tool reads only the earlier level",
    "calendar-unit": "use days where the exact length matters",
    "converted-unit": "no action is needed unless a consumer expects the original unit",
    "private-symbol": "other tools need to be told what the symbol means",
    "inconvertible-connection": "give both variables units of one dimension",
    "missing-value": "give it a value in the source",
    "defined-twice": "remove the value or the equation that is not meant",
    "not-runnable": "complete the model in the source if it is to be simulated",
    "rounded-step": "choose units in which both numbers are whole",
    "undefined-case": "add an otherwise case if another value is meant",
    "dimension-fallback": "the numbers are right, but LEMS cannot check their dimension",
    "encrypted-section": "decrypt the file first to convert the values inside",
    "voided-signature": "sign the output again",
    "stale-annotation": "check that item; converting again writes a fresh annotation",
    "damaged-annotation": "restore the comment from the original file, or delete it",
    "unsafe-tex": "use only the commands that docs/datasheets.md lists",
    "unprintable-text": "use other characters, or a template that loads a font for them",
    "no-unit": "write the unit in the header, as in 't [s]', or pass --column-unit NAME=UNIT",
    "doubtful-table": "check the result, or give the table a plain header",
    "broken-include": "copy the included file along, or pass its folder with -I when reading",
    "approximated-event": "check that this case does not arise, or choose a format with delays",
    "interpreters-differ": "write it so that it has one reading",
    "no-plot": "give the function's parameters values, and its argument a range",
}

_LOSSES = {
    "omitted": "convert without --plain to keep it in an annotation",
    "inexpressible": "rewrite it in the source, or choose a format that can hold it",
    "behaviour-left-out": "convert to LEMS or YAML to keep it in force",
    "dropped": "move it to a place where the format allows it",
    "skipped-cells": "no action is needed unless those cells hold values that you need",
    "included-edit": "make the change in the included file",
}

_GROUPS: list[tuple[Severity, dict[str, str]]] = [
    ("error", _ERRORS),
    ("warning", _WARNINGS),
    ("loss", _LOSSES),
    ("error", RULE_ERRORS),
    ("warning", RULE_WARNINGS),
]
CODES = {code: (severity, remedy) for severity, group in _GROUPS for code, remedy in group.items()}
