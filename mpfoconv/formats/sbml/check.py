"""Validates SBML: what conversion lets pass in the XML, and then the model itself."""

from collections.abc import Iterator

from mpfoconv.checks import check_document, read_strictly
from mpfoconv.context import Context
from mpfoconv.diagnostics import Log
from mpfoconv.formats.sbml.maths import SYMBOLS, operators_at
from mpfoconv.formats.sbml.reader import level_of_root, read
from mpfoconv.formats.sbml.schema import L2, L3V1, L3V2, SID, Level
from mpfoconv.formats.sbml.units import kinds_at
from mpfoconv.source import Source
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

# A problem is a diagnostic code and a message.
_Problem = tuple[str, str]
_OTHER_MATHML = frozenset({"math", "ci", "cn", "sep", "csymbol", "annotation", "annotation-xml"})
_SYMBOLS_SINCE = {"time": L2, "delay": L2, "avogadro": L3V1, "rateOf": L3V2}
_NEEDS_MATH = frozenset(
    {"functionDefinition", "initialAssignment", "assignmentRule", "rateRule", "algebraicRule",
     "constraint", "kineticLaw", "trigger", "delay", "priority", "eventAssignment"}
)  # fmt: skip
_FREE_CONTENT = ("notes", "annotation", "annotation-xml", "message")


def check(source: Source, context: Context) -> None:
    """Log every problem in an SBML file. An error in reading it ends the check."""
    root, log = xml.parse(source.data), context.log
    level, namespace = level_of_root(root, Log()), xml.split(root.tag)[0]
    metaids: set[str] = set()
    definitions: set[str] = set()
    for element in _elements(root, (namespace, xml.MATHML)):
        if xml.split(element.tag)[0] == xml.MATHML:
            problems = _mathml_problems(element, level)
        else:
            problems = _problems(element, level, metaids, definitions)
        for code, message in problems:
            log.add(code, message, xml.line_of(element), rule="SBML", severity="error")
    check_document(read_strictly(read, source, context, rule="SBML"), log)


def _elements(element: Element, namespaces: tuple[str, str]) -> Iterator[Element]:
    """Yield SBML's and MathML's elements, without entering notes, annotations and packages."""
    namespace, tag = xml.split(element.tag)
    if tag and namespace in namespaces:
        yield element
        for child in () if tag in _FREE_CONTENT else element:
            yield from _elements(child, namespaces)


def _problems(
    element: Element, level: Level, metaids: set[str], definitions: set[str]
) -> Iterator[_Problem]:
    """Check one of SBML's elements. The two sets collect the metaids and the names of units."""
    tag = xml.split(element.tag)[1]
    name = element.get("name" if level < L2 else "id")
    if name is not None and not SID.fullmatch(name):
        yield "bad-identifier", f"'{name[:40]}' is not a valid identifier"
    if (metaid := element.get("metaid")) is not None:
        if not xml.is_name(metaid):
            yield "bad-identifier", f"the metaid '{metaid[:40]}' is no XML name"
        elif metaid in metaids:
            yield "duplicate-name", f"the metaid '{metaid}' is used twice"
        metaids.add(metaid)
    if tag == "unitDefinition" and name is not None:
        if name in kinds_at(level) or name in definitions:
            yield "duplicate-name", f"the unit '{name}' is already defined"
        definitions.add(name)
    if level < L3V2:
        yield from _gaps(element, tag, level)


def _gaps(element: Element, tag: str, level: Level) -> Iterator[_Problem]:
    """Find what only level 3 version 2 lets a model leave out."""
    children = {xml.split(child.tag)[1] for child in element} - {"", *_FREE_CONTENT}
    if tag.startswith("listOf") and not children:
        yield "bad-structure", f"<{tag}> is empty"
    elif tag in _NEEDS_MATH and "math" not in children and level >= L2:
        yield "bad-structure", f"<{tag}> has no <math>"
    elif tag == "event" and "trigger" not in children:
        yield "bad-structure", "<event> has no <trigger>"
    elif tag == "reaction" and children.isdisjoint(("listOfReactants", "listOfProducts")):
        yield "bad-structure", "<reaction> has neither reactants nor products"


def _mathml_problems(element: Element, level: Level) -> Iterator[_Problem]:
    tag = xml.split(element.tag)[1]
    if tag == "diff" or (tag not in operators_at(level) and tag not in _OTHER_MATHML):
        yield "bad-mathml", "<{}> is not in the MathML of level {} version {}".format(tag, *level)
    elif tag == "csymbol":
        address = element.get("definitionURL", "").strip()
        is_own = not address.startswith(SYMBOLS) or "/distrib/" not in address
        if is_own and level < _SYMBOLS_SINCE.get(address.removeprefix(SYMBOLS), (9, 9)):
            yield "bad-mathml", f"'{address[:60]}' names no symbol of this level"
