"""Which children and attributes each CellML 1.x element may have, and the attributes' values."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from mpfoconv.diagnostics import suggestion
from mpfoconv.formats.cellml.check.findings import INTEGER, REAL, Findings
from mpfoconv.model.catalogue import PREFIXES
from mpfoconv.syntax import xml
from mpfoconv.syntax.mathml import MATH
from mpfoconv.syntax.xml import Element

_CMETA, _RDF = xml.PREFIXES["cmeta"], xml.PREFIXES["rdf"]
_ID = f"{{{_CMETA}}}id"
_HREF = f"{{{xml.PREFIXES['xlink']}}}href"
_RESERVED = {_CMETA: "cmeta", _RDF: "rdf", xml.MATHML: "mathml"}
_XML_NAME = re.compile(r"(?:[^\W\d]|:)[\w.:·-]*")
_IDENTIFIER = re.compile(r"_*[A-Za-z0-9][A-Za-z0-9_]*")
_IDENTIFIER_1_1 = re.compile(r"(?:_[0-9_]*)?[A-Za-z][A-Za-z0-9_]*")
_SPACE = " \t\r\n"


class Values(NamedTuple):
    """What `rule` lets an attribute hold: a `kind` of text, or else one of `choices`."""

    rule: str = ""
    kind: str = "reference"
    choices: tuple[str, ...] = ()


class Shape(NamedTuple):
    """What `rule` lets an element hold. It has to have the attributes and children `needed`."""

    rule: str
    attributes: Mapping[str, Values]
    children: tuple[str, ...] = ()
    needed: tuple[str, ...] = ()


def _one_of(rule: str, choices: str) -> Values:
    return Values(rule, "choice", tuple(choices.split()))


_REFERENCE = Values()

# fmt: off
_VERSION_1_0 = {
    "model": Shape("3.4.1.1", {"name": Values("3.4.1.2", "identifier")},
                   ("units", "component", "group", "connection"), ("name",)),
    "component": Shape("3.4.2.1", {"name": Values("3.4.2.2", "identifier")},
                       ("units", "variable", "reaction", "math"), ("name",)),
    "variable": Shape("3.4.3.1", {"name": Values("3.4.3.2", "identifier"),
                                  "units": _REFERENCE,
                                  "public_interface": _one_of("3.4.3.4", "in out none"),
                                  "private_interface": _one_of("3.4.3.5", "in out none"),
                                  "initial_value": Values("3.4.3.7", "real")},
                      (), ("name", "units")),
    "connection": Shape("3.4.4.1", {}, ("map_components", "map_variables"),
                        ("map_components", "map_variables")),
    "map_components": Shape("3.4.5.1", {"component_1": _REFERENCE, "component_2": _REFERENCE},
                            (), ("component_1", "component_2")),
    "map_variables": Shape("3.4.6.1", {"variable_1": _REFERENCE, "variable_2": _REFERENCE},
                           (), ("variable_1", "variable_2")),
    "units": Shape("5.4.1.1", {"name": Values("5.4.1.2", "identifier"),
                               "base_units": _one_of("5.4.1.3", "yes no")},
                   ("unit",), ("name",)),
    "unit": Shape("5.4.2.1", {"units": _REFERENCE,
                              "prefix": Values("5.4.2.3 5.2.2", "prefix", tuple(PREFIXES)),
                              "exponent": Values("5.4.2.4", "real"),
                              "multiplier": Values("5.4.2.5", "real"),
                              "offset": Values("5.4.2.6", "real")},
                  (), ("units",)),
    "group": Shape("6.4.1.1", {}, ("relationship_ref", "component_ref"),
                   ("relationship_ref", "component_ref")),
    "relationship_ref": Shape("6.4.2.1",
                              {"relationship": _one_of("6.4.2.2", "containment encapsulation"),
                               "name": Values("6.4.2.3", "identifier")}),
    "component_ref": Shape("6.4.3.1", {"component": _REFERENCE}, ("component_ref",),
                           ("component",)),
    "reaction": Shape("7.4.1.1", {"reversible": _one_of("7.4.1.2", "yes no")}, ("variable_ref",),
                      ("variable_ref",)),
    "variable_ref": Shape("7.4.2.1", {"variable": _REFERENCE}, ("role",), ("variable", "role")),
    "role": Shape("7.4.3.1", {"role": _one_of("7.4.3.2", "reactant product catalyst activator "
                                                         "inhibitor modifier rate"),
                              "direction": _one_of("7.4.3.4", "forward reverse both"),
                              "stoichiometry": Values("7.4.3.6", "real"),
                              "delta_variable": _REFERENCE},
                  ("math",), ("role",)),
}
# A key with a slash is the shape that an element has inside that parent.
_VERSION_1_1 = _VERSION_1_0 | {
    "model": _VERSION_1_0["model"]._replace(children=("import", *_VERSION_1_0["model"].children)),
    "import": Shape("3.4.1.1", {_HREF: _REFERENCE}, ("units", "component"), (_HREF,)),
    "import/component": Shape("3.4.2.1", {"name": Values("3.4.2.2", "identifier"),
                                          "component_ref": _REFERENCE},
                              (), ("name", "component_ref")),
    "import/units": Shape("5.4.1.1", {"name": Values("5.4.1.2", "identifier"),
                                      "units_ref": _REFERENCE},
                          (), ("name", "units_ref")),
}
# fmt: on


def check_grammar(findings: Findings) -> None:
    _Grammar(findings).element(findings.root, "model", "")
    _check_ids(findings)


class _Grammar:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._error = findings.error
        self._shapes = _VERSION_1_1 if findings.has_imports else _VERSION_1_0
        self._identifier = _IDENTIFIER_1_1 if findings.has_imports else _IDENTIFIER

    def element(self, element: Element, name: str, parent: str) -> None:
        shape = self._shapes.get(f"{parent}/{name}") or self._shapes[name]
        for key, text in element.items():
            if key in shape.attributes:
                self._value(element, key, text, shape.attributes[key])
            else:
                self._other_attribute(element, name, key, shape)
        if text := xml.text_of(element).strip(_SPACE):
            message = f"<{name}> may not hold the text '{' '.join(text[:40].split())}'"
            self._error("unexpected-content", element, "2.4.4", message, "remove the text")
        for child in element.iterchildren("*"):
            self._child(child, name, shape)
        for needed in shape.needed:
            if needed in shape.children:
                if element.find(self._findings.tag(needed)) is None:
                    self._error("bad-structure", element, shape.rule, f"<{name}> has no <{needed}>")
            elif element.get(needed) is None:
                message = f"<{name}> has no '{xml.split(needed)[1]}' attribute"
                self._error("bad-structure", element, shape.rule, message)

    def _child(self, child: Element, parent: str, shape: Shape) -> None:
        namespace, local = xml.split(child.tag)
        rules, remedy = shape.rule, ""
        if namespace == self._findings.namespace:
            if local in shape.children and local != "math":
                self.element(child, local, parent)
                return
            remedy = "move it to an element that may hold it"
            if local not in self._shapes:
                rules, remedy = f"2.4.2 {rules}", suggestion(local, shape.children)
            if local == "math":
                remedy = f"put it in the namespace {xml.MATHML}"
        elif namespace not in _RESERVED:
            self._extension(child)
            return
        elif (namespace, local) == (_RDF, "RDF") or (
            child.tag == MATH and "math" in shape.children
        ):
            return
        else:
            rules += " 4.4.1" if namespace == xml.MATHML else " 2.4.3"
            local = f"{_RESERVED[namespace]}:{local}"
        self._error(
            "unexpected-content", child, rules, f"<{parent}> may not hold <{local}>", remedy
        )

    def _extension(self, extension: Element) -> None:
        own = f"{{{self._findings.namespace}}}"
        for element in extension.iter("*"):
            namespace, local = xml.split(element.tag)
            if namespace == self._findings.namespace:
                message = f"the CellML element <{local}> is inside an extension element"
                self._error("unexpected-content", element, "2.4.3", message, "move it out")
            elif namespace != xml.MATHML and any(key.startswith(own) for key in element.keys()):
                message = f"the extension element <{local}> has an attribute in CellML's namespace"
                self._error("unexpected-content", element, "2.4.3", message, "remove it")

    def _other_attribute(self, element: Element, name: str, key: str, shape: Shape) -> None:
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

    def _value(self, element: Element, key: str, text: str, values: Values) -> None:
        rule, kind, choices = values
        quoted = f"the {key} '{text[:40]}'"
        if kind == "identifier" and not self._identifier.fullmatch(text):
            self._error("bad-identifier", element, f"{rule} 2.4.1", f"{quoted} is no identifier")
        elif kind == "real" and not REAL.fullmatch(text):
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


def _check_ids(findings: Findings) -> None:
    lines: dict[str, int] = {}
    for element in findings.root.iter("*"):
        identity, key = element.get(_ID), "cmeta:id"
        if str(element.tag).startswith(f"{{{xml.MATHML}}}"):
            if identity is not None:
                message, remedy = "a MathML element has a cmeta:id", "use the attribute 'id'"
                findings.error("unexpected-content", element, "8.4.1", message, remedy)
            identity, key = element.get("id"), "id"
        if identity is None:
            continue
        if identity in lines:
            message = f"the {key} '{identity}' is already used on line {lines[identity]}"
            findings.error("duplicate-name", element, "8.4.1 8.5.1", message)
        elif not _XML_NAME.fullmatch(identity):
            message = f"the {key} '{identity}' is no XML name"
            remedy = "start it with a letter, and use no spaces"
            # Many models number their equations by id, which only MathML's DTD objects to.
            report = findings.warn if key == "id" else findings.error
            report("bad-identifier", element, "8.4.1 8.5.1", message, remedy)
        lines.setdefault(identity, xml.line_of(element))
