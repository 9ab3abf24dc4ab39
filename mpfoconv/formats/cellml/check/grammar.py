"""Checks each element's children, attributes and id against the table of its version.

A `Shape` lists what one element may hold. An extension is an element or attribute in a namespace
that CellML does not reserve. Strings such as "2.4.2" are the numbers of rules in the specification.
"""

import re

from mpfoconv.diagnostics import suggestion
from mpfoconv.formats.cellml.check import shapes
from mpfoconv.formats.cellml.check.findings import INTEGER, REAL, SPACE, Findings
from mpfoconv.formats.cellml.check.rules import ID, IDENTIFIER, TEXT
from mpfoconv.formats.cellml.check.shapes import Attribute, Shape
from mpfoconv.formats.cellml.namespaces import NAME_V1, V1_0, V1_1, V2_0
from mpfoconv.model import names
from mpfoconv.syntax import xml
from mpfoconv.syntax.mathml import MATH
from mpfoconv.syntax.xml import Element

_CMETA, _RDF = xml.PREFIXES["cmeta"], xml.PREFIXES["rdf"]
_ID = f"{{{_CMETA}}}id"
# The namespaces that CellML 1.x does not count as extensions, with their usual prefixes.
_RESERVED = {_CMETA: "cmeta", _RDF: "rdf", xml.MATHML: "mathml"}
_XML_NAME = re.compile(r"(?:[^\W\d]|:)[\w.:·-]*")
_IDENTIFIER_1_1 = re.compile(r"(?:_[0-9_]*)?[A-Za-z][A-Za-z0-9_]*")
# The shapes of the elements and the pattern of an identifier, for each version.
_VERSIONS = {
    V1_0: (shapes.VERSION_1_0, NAME_V1),
    V1_1: (shapes.VERSION_1_1, _IDENTIFIER_1_1),
    V2_0: (shapes.VERSION_2_0, names.IDENTIFIER),
}


def check_grammar(findings: Findings) -> None:
    grammar = _GrammarCheckerV2 if findings.is_version_2 else _GrammarChecker
    grammar(findings).check_element(findings.root, "model", "")
    _check_ids(findings)


class _GrammarChecker:
    """Checks the grammar of CellML 1.0 and 1.1, which allow extensions in other namespaces."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._error = findings.error
        self._shapes, self._identifier = _VERSIONS.get(findings.namespace, _VERSIONS[V1_0])

    def check_element(self, element: Element, name: str, parent: str) -> None:
        """Check an element's attributes, text and children, then what is missing or repeated."""
        shape = self._shapes.get(f"{parent}/{name}") or self._shapes[name]
        for key, text in element.items():
            if attribute := shape.required.get(key) or shape.optional.get(key):
                self._check_value(element, key, text, attribute)
            else:
                self._check_unknown_attribute(element, name, key, shape)
        if text := xml.text_of(element).strip(SPACE):
            message = f"<{name}> may not hold the text '{' '.join(text[:40].split())}'"
            self._error("unexpected-content", element, TEXT, message, "remove the text")
        for child in element.iterchildren("*"):
            self._check_child(child, name, shape)
        for key, attribute in shape.required.items():
            if element.get(key) is None:
                message = f"<{name}> has no '{xml.split(key)[1]}' attribute"
                self._error("bad-structure", element, self._rule_for(attribute, shape), message)
        for needed in shape.children if shape.needs_children else ():
            if element.find(self._tag(needed)) is None:
                rule = shape.single.get(needed, shape.rule)
                self._error("bad-structure", element, rule, f"<{name}> has no <{needed}>")
        for single, rule in shape.single.items():
            for extra in element.findall(self._tag(single))[1:]:
                message = f"<{name}> has more than one <{single}>"
                self._error("bad-structure", extra, rule, message, "keep one of them")

    def _tag(self, name: str) -> str:
        return MATH if name == "math" else self._findings.tag(name)

    def _rule_for(self, attribute: Attribute, shape: Shape) -> str:
        """The number of the rule that requires an attribute."""
        return shape.rule

    def _is_real(self, text: str) -> bool:
        return bool(REAL.fullmatch(text))

    def _check_child(self, child: Element, parent: str, shape: Shape) -> None:
        """Check a child according to its namespace, and report it if it may not stand here.

        RDF and extensions may stand anywhere. The content of `math` is checked in another module.
        """
        namespace, local = xml.split(child.tag)
        rules, remedy = shape.rule, ""
        if namespace == self._findings.namespace:
            if local in shape.children and local != "math":
                self.check_element(child, local, parent)
                return
            remedy = "move it to an element that may hold it"
            if local not in self._shapes:
                rules, remedy = f"2.4.2 {rules}", suggestion(local, shape.children)
            if local == "math":
                remedy = f"put it in the namespace {xml.MATHML}"
        elif namespace not in _RESERVED:
            self._check_extension(child)
            return
        elif child.tag == f"{{{_RDF}}}RDF" or (child.tag == MATH and "math" in shape.children):
            return
        else:
            rules += " 4.4.1" if namespace == xml.MATHML else " 2.4.3"
            local = f"{_RESERVED[namespace]}:{local}"
        message = f"<{parent}> may not hold <{local}>"
        self._error("unexpected-content", child, rules, message, remedy)

    def _check_extension(self, extension: Element) -> None:
        """Check that an element of another namespace holds nothing of CellML's."""
        own = f"{{{self._findings.namespace}}}"
        for element in extension.iter("*"):
            namespace, local = xml.split(element.tag)
            if namespace == self._findings.namespace:
                message = f"the CellML element <{local}> is inside an extension element"
                self._error("unexpected-content", element, "2.4.3", message, "move it out")
            elif namespace != xml.MATHML and any(key.startswith(own) for key in element.keys()):
                message = f"the extension element <{local}> has an attribute in CellML's namespace"
                self._error("unexpected-content", element, "2.4.3", message, "remove it")

    def _check_unknown_attribute(self, element: Element, name: str, key: str, shape: Shape) -> None:
        """Report an attribute that the shape lacks, unless it is `cmeta:id` or an extension."""
        namespace, local = xml.split(key)
        remedy = ""
        if not namespace:
            rules, remedy = f"2.4.2 {shape.rule}", suggestion(local, shape.attributes)
        elif namespace == self._findings.namespace:
            rules, local = "2.4.2 2.5.2", f"cellml:{local}"
            remedy = "write the attributes of CellML elements without a prefix"
        elif namespace in _RESERVED and key != _ID:
            rules, local = "2.4.3", f"{_RESERVED[namespace]}:{local}"
        else:
            return
        message = f"<{name}> may not have the attribute '{local}'"
        self._error("unexpected-content", element, rules, message, remedy)

    def _check_value(self, element: Element, key: str, text: str, attribute: Attribute) -> None:
        """Check the text of an attribute against its kind. References are looked up elsewhere."""
        rule, kind, choices = attribute
        quoted = f"the {key} '{text[:40]}'"
        if kind == "identifier" and not self._identifier.fullmatch(text):
            rules = f"{rule} {self._findings.numbers(IDENTIFIER, element)}"
            remedy = "start it with a letter" if NAME_V1.fullmatch(text) else ""
            self._error("bad-identifier", element, rules, f"{quoted} is no identifier", remedy)
        elif kind == "integer" and not INTEGER.fullmatch(text):
            remedy = "write a whole number such as 1 or -2"
            self._error("bad-number", element, rule, f"{quoted} is not an integer", remedy)
        elif kind == "real" and not self._is_real(text):
            # Since 1.1 a start value may name a variable, which is looked up with the others.
            named = key == "initial_value" and self._identifier.fullmatch(text)
            if not (named and self._findings.has_imports):
                self._error("bad-number", element, rule, f"{quoted} is not a real number")
        elif kind == "prefix" and text not in choices and not INTEGER.fullmatch(text):
            remedy = suggestion(text, choices) or "use an SI prefix's name or an integer"
            self._error("bad-attribute", element, rule, f"{quoted} is no prefix", remedy)
        elif kind == "choice" and text not in choices:
            remedy = f"write {', '.join(choices[:-1])} or {choices[-1]}"
            self._error("bad-attribute", element, rule, f"{quoted} is not allowed", remedy)


class _GrammarCheckerV2(_GrammarChecker):
    """Checks the grammar of CellML 2.0, which allows nothing but its own elements and MathML."""

    def _rule_for(self, attribute: Attribute, shape: Shape) -> str:
        # The rule on an attribute's value is a clause of the rule that requires the attribute.
        return attribute.rule.rpartition(".")[0]

    def _is_real(self, text: str) -> bool:
        return text == text.strip() and super()._is_real(text)

    def _check_child(self, child: Element, parent: str, shape: Shape) -> None:
        """Check an allowed child, or report any other with the remedy that fits it best."""
        namespace, local = xml.split(child.tag)
        if local in shape.children and child.tag == self._tag(local):
            if local != "math":
                self.check_element(child, local, parent)
            return
        message, rule = f"<{parent}> may not hold <{local}>", "1.2.2.2"
        remedy = suggestion(local, shape.children)
        if namespace not in (V2_0, xml.MATHML):
            rule, remedy = "1.2.4.1", "remove it, or keep it in a file of its own"
        if local in shape.children:
            remedy = f"put it in the namespace {xml.split(self._tag(local))[0]}"
        elif local in self._shapes:
            remedy = "move it to an element that may hold it"
        if namespace != V2_0:
            message += f" of the namespace '{namespace}'"
        self._error("unexpected-content", child, f"{rule} {shape.rule}", message, remedy)

    def _check_unknown_attribute(self, element: Element, name: str, key: str, shape: Shape) -> None:
        """Report an attribute that the shape lacks, except `id`, which any element may have."""
        if key == "id":
            return
        namespace, local = xml.split(key)
        message, rule = f"<{name}> may not have the attribute '{local}'", "1.2.2.2"
        remedy = suggestion(local, shape.attributes)
        if namespace:
            message, rule = f"{message} of the namespace '{namespace}'", "1.2.4.2"
            remedy = "drop its prefix" if local in ("id", *shape.attributes) else "remove it"
        self._error("unexpected-content", element, rule, message, remedy)


def _check_ids(findings: Findings) -> None:
    """Check that the ids in the file are valid XML names, and that each is used once.

    In 1.x, the id is `id` on a MathML element and `cmeta:id` on any other. In 2.0, it is always
    `id`.
    """
    lines: dict[str, int] = {}
    for element in findings.root.iter("*"):
        identity, key = element.get(_ID), "cmeta:id"
        if findings.is_version_2:
            identity, key = element.get("id"), "id"
        elif str(element.tag).startswith(f"{{{xml.MATHML}}}"):
            if identity is not None:
                message, remedy = "a MathML element has a cmeta:id", "use the attribute 'id'"
                findings.error("unexpected-content", element, "8.4.1", message, remedy)
            identity, key = element.get("id"), "id"
        if identity is None:
            continue
        if identity in lines:
            message = f"the {key} '{identity}' is already used on line {lines[identity]}"
            findings.error("duplicate-name", element, ID, message)
        elif not _XML_NAME.fullmatch(identity):
            message = f"the {key} '{identity}' is no XML name"
            remedy = "start it with a letter, and use no spaces"
            # Many 1.x models number their equations by id, which only MathML's DTD objects to.
            report = findings.warn if key == "id" and not findings.is_version_2 else findings.error
            report("bad-identifier", element, ID, message, remedy)
        lines.setdefault(identity, xml.line_of(element))
