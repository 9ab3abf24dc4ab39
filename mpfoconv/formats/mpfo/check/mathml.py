"""Checks that the MathML in a primitive is Strict Content MathML, with known symbols.

A primitive is an MPFO element that holds one value. A symbol is an entry of an OpenMath dictionary:
<csymbol cd="arith1">plus</csymbol>. The private dictionaries are those that mpfoconv writes for
what OpenMath lacks. MPFO's reader runs too, so its reports are not repeated here.
"""

import re

from mpfoconv.checks.functions import mpfo_rule
from mpfoconv.diagnostics import Log, suggestion
from mpfoconv.model import Symbol
from mpfoconv.model.catalogue import BINARY_PREFIXES, PREFIXES, UNITS
from mpfoconv.model.number import UNSIGNED
from mpfoconv.model.operators import OPERATORS
from mpfoconv.syntax import xml
from mpfoconv.syntax.strict import PRIVATE_OPERATORS, PRIVATE_SCRIPTS
from mpfoconv.syntax.strict_units import PRIVATE_UNITS, is_unit_dictionary, read_unit
from mpfoconv.syntax.xml import Element

_STRICT = "Strict Content MathML"
_CONTAINERS = ("math", "apply", "bind", "bvar", "semantics", "cerror")
_LEAVES = ("ci", "share", "cs", "cbytes", "annotation", "annotation-xml")
_NUMBERS = {
    "integer": re.compile(r"[-+]?[0-9]+"),
    "real": re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)"),
    "double": re.compile(rf"[-+]?(?:{UNSIGNED}|INF)|NaN"),
    # Any text passes here, since the reader reports a faulty hexdouble itself.
    "hexdouble": re.compile(".*"),
}

# OpenMath's dictionaries have these entries as well as those in the operator table.
_FURTHER_ENTRIES = {
    "alg1": "zero one",
    "arith1": "unary_minus gcd lcm sum product",
    "arith2": "times inverse",
    "calculus1": "nthdiff partialdiff partialdiffdegree int defint",
    "complex1": "complex_cartesian complex_polar real imaginary argument conjugate",
    "fns1": "lambda identity inverse left_compose right_compose left_inverse right_inverse domain "
    "range image restriction domainofapplication",
    "integer1": "factorof",
    "interval1": "interval interval_cc interval_co interval_oc interval_oo integer_interval "
    "oriented_interval",
    "list1": "map suchthat",
    "logic1": "equivalent nand nor xnor",
    "nums1": "rational based_integer based_float",
    "quant1": "forall exists",
    "relation1": "approx",
    "rounding1": "round trunc",
    "set1": "cartesian_product emptyset map size suchthat intersect union setdiff subset prsubset "
    "notsubset notprsubset in notin",
    "SI_functions1": "dim unit num kind",
    "units_binaryprefix1": " ".join(BINARY_PREFIXES),
    "units_ops1": "prefix",
    "units_sts": "unit_prefix",
    "units_siprefix1": " ".join(PREFIXES),
}
_ENTRIES = {dictionary: set(names.split()) for dictionary, names in _FURTHER_ENTRIES.items()}
# An operator's `strict` is its symbol, such as "arith1.plus".
for _dictionary, _entry in (row.strict.split(".") for row in OPERATORS.values() if row.strict):
    _ENTRIES.setdefault(_dictionary, set()).add(_entry)

_PRIVATE = (PRIVATE_OPERATORS, PRIVATE_SCRIPTS, PRIVATE_UNITS)
_UNITS = {(unit.dictionary, unit.openmath) for unit in UNITS.values()}
# These define SI units a second time, under names that only the reader lists.
_OLDER = ("units_metric1", "units_time1")


def check_mathml(element: Element, log: Log) -> None:
    """Log each way in which `element`, or anything in it, is not Strict Content MathML."""
    (namespace, name), line = xml.split(element.tag), xml.line_of(element)
    if namespace != xml.MATHML:
        message, remedy = f"<{name}> is not in MathML's namespace", "give it the prefix mml"
        log.add("bad-mathml", message, line, remedy, rule=_STRICT)
    elif name == "cn":
        _check_number(element, line, log)
    elif name == "csymbol":
        _check_symbol(element.get("cd"), xml.text_of(element).strip(), line, log)
    elif name in _CONTAINERS:
        parts = list(element.iterchildren("*"))
        if text := xml.text_of(element).strip():
            message = f"<{name}> may not hold the text '{text[:40]}'"
            log.add("bad-mathml", message, line, rule=_STRICT)
        elif not parts and name != "math":
            log.add("bad-mathml", f"<{name}> is empty", line, rule=_STRICT)
        for part in parts:
            check_mathml(part, log)
    elif name not in _LEAVES and (name not in OPERATORS or len(element)):
        # The reader reports an empty operator element, which it understands.
        remedy = "write it with <apply> and <csymbol>"
        log.add("bad-mathml", f"<{name}> is not {_STRICT}", line, remedy, rule=_STRICT)


def _check_number(element: Element, line: int, log: Log) -> None:
    """Report a <cn> whose type is missing, unknown or wrong for its text, as "integer" is for 1.5.

    The remedy names the first type that fits. "hexdouble" fits any text, so here it means that no
    type does. A fraction such as 1/2 is reported here, since the reader accepts it.
    """
    kind, text = element.get("type"), xml.text_of(element).strip()
    fitting = next((name for name, form in _NUMBERS.items() if form.fullmatch(text)), "hexdouble")
    if fitting == "hexdouble" and kind in _NUMBERS and "/" not in text:
        return  # The text is no number of any type, and the reader reports that.
    remedy = f'write type="{fitting}"' if fitting != "hexdouble" else ""
    if kind not in _NUMBERS:
        message = "<cn> has no type" if kind is None else f"'{kind}' is not a type of <cn>"
        log.add("bad-mathml", message, line, remedy, rule=_STRICT)
    elif not _NUMBERS[kind].fullmatch(text):
        message = f"'{text[:40]}' is not a number of the type '{kind}'"
        log.add("bad-number", message, line, remedy, rule=mpfo_rule("MathML Numbers"))


def _check_symbol(dictionary: str | None, name: str, line: int, log: Log) -> None:
    """Report a <csymbol> that its dictionary lacks, naming a dictionary that has it if one does.

    Any name passes in a private dictionary. A symbol that no known dictionary has, in a dictionary
    that is itself unknown, is only reported as unchecked.
    """
    if dictionary in _PRIVATE or name in _ENTRIES.get(dictionary or "", ()):
        return
    if dictionary is not None and is_unit_dictionary(dictionary):
        _check_unit(dictionary, name, line, log)
        return
    homes = [home for home, entries in _ENTRIES.items() if name in entries]
    homes += [home for home, entry in _UNITS if entry == name]
    remedy = f'write cd="{homes[0]}"' if homes else ""
    if dictionary is None:
        message = f"the symbol '{name}' has no 'cd' attribute"
        log.add("bad-mathml", message, line, remedy, rule=_STRICT)
    elif dictionary in _ENTRIES or homes:
        remedy = remedy or suggestion(name, sorted(_ENTRIES[dictionary]))
        message = f"'{name}' is not in the dictionary '{dictionary}'"
        log.add("unknown-symbol", message, line, remedy, rule="OpenMath")
    else:
        message = f"the dictionary '{dictionary}' is unknown, so '{name}' is not checked"
        log.add("private-symbol", message, line)


def _check_unit(dictionary: str, name: str, line: int, log: Log) -> None:
    """Report a unit that is misspelt only in case, spaces or hyphens. The reader reports others."""
    if (dictionary, name) in _UNITS or dictionary in _OLDER:
        return
    noticed = Log()
    known = UNITS.get(read_unit(Symbol(name, dictionary), line, noticed).name or "")
    if known and not noticed.diagnostics:
        message = f"'{name}' in '{dictionary}' is spelt '{known.openmath}' in '{known.dictionary}'"
        log.add(
            "irregular-spelling", message, line, rule=mpfo_rule("Supported Units"), severity="error"
        )
