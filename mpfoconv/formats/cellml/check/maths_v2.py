"""Checks what CellML 2.0 adds to the rules for MathML (section 2.12).

The methods override or extend those of `MathChecker`. A qualifier (`bvar`, `degree` or `logbase`)
is a child of <apply> that is not an operand. `APPLIED` has the operators that stand first in an
<apply>.
"""

import re

from mpfoconv.diagnostics import suggestion
from mpfoconv.formats.cellml.check import rules
from mpfoconv.formats.cellml.check.findings import INTEGER, SPACE
from mpfoconv.formats.cellml.check.maths import APPLIED, ARITY, MathChecker, math_children, name_of
from mpfoconv.formats.cellml.check.shapes import HREF
from mpfoconv.formats.cellml.namespaces import V2_0
from mpfoconv.formats.cellml.target import TARGET_V2
from mpfoconv.model.operators import CONSTANTS, MANY, OPERATORS
from mpfoconv.syntax import xml
from mpfoconv.syntax.mathml import MATH, NS
from mpfoconv.syntax.xml import Element

_RELATIONS = ("eq", "gt", "lt", "geq", "leq")
_SUPPORTED = TARGET_V2.operators | {"ci", "cn", "sep", "apply", "bvar", "logbase", "degree"}

# The one qualifier that an operator may have, which comes straight after it.
_QUALIFIER = {"diff": "bvar", "root": "degree", "log": "logbase"}
_QUALIFIERS = frozenset(_QUALIFIER.values())
# MathML allows these operators any number of operands, but libCellML does not.
_PORTABLE_ARITY = {
    **dict.fromkeys(("times", "and", "or", "xor"), (2, MANY)),
    **dict.fromkeys(_RELATIONS, (2, 2)),
}

# The attributes that MathML 2 gives to every element, and those that it adds for some.
_COMMON = ("id", "class", "style", "xref", "other", HREF)
_DEFINITION = ("definitionURL", "encoding")
_ATTRIBUTES = {
    **dict.fromkeys(APPLIED | CONSTANTS, _DEFINITION),
    "ci": ("type", *_DEFINITION),
    "cn": ("type", "base", f"{{{V2_0}}}units", *_DEFINITION),
    "math": ("macros", "mode", "display", "type", "name", "height", "width", "baseline",
             "overflow", "altimg", "alttext"),
}  # fmt: skip
_DECIMAL = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)")
_NUMBER_PARTS = {"real": (_DECIMAL,), "e-notation": (_DECIMAL, INTEGER)}


class MathCheckerV2(MathChecker):
    """Checks the mathematics of one component and of its resets."""

    _arity = ARITY | {"piecewise": (0, MANY)}
    _number_parts = _NUMBER_PARTS

    def check(self) -> None:
        values = self._component.iter(*map(self._findings.tag, ("test_value", "reset_value")))
        for owner in (self._component, *values):
            for math in owner.iterchildren(MATH):
                self._check_attributes_and_spaces(math)
                for child in self._checked_children(math, "math"):
                    self._check_element(child, "math")

    def _check_attributes_and_spaces(self, element: Element) -> None:
        """Check the attributes and the spaces of any element."""
        name, text = name_of(element), xml.text_of(element)
        allowed = (*_COMMON, *_ATTRIBUTES.get(name, ()))
        for key in element.keys():
            if key not in allowed:
                local = xml.split(key)[1]
                remedy = suggestion(local, allowed) or "remove it"
                if (name, local) == ("cn", "units"):
                    remedy = f"put it in the namespace {V2_0}"
                self._report(element, f"<{name}> may not have the attribute '{local}'", remedy)
        if text.strip(SPACE) != text.strip():
            message = f"<{name}> holds a special space, such as a no-break space"
            self._report(element, message, "use plain spaces")

    def _checked_children(self, element: Element, name: str) -> list[Element]:
        """Also report children that are neither MathML nor CellML, since 2.0 has no extensions."""
        for child in element.iterchildren("*"):
            namespace, local = xml.split(child.tag)
            if namespace not in (xml.MATHML, V2_0):
                message = f"<{name}> may not hold <{local}> of the namespace '{namespace}'"
                self._findings.error("unexpected-content", child, "1.2.4.1 2.12.2", message)
        return super()._checked_children(element, name)

    def _check_element(self, element: Element, parent: str) -> None:
        """Check that 2.0 supports an element, and that it stands where it may."""
        name = name_of(element)
        if name not in _SUPPORTED:
            message = f"<{name}> is not among the MathML elements of CellML 2.0"
            near = "" if name in OPERATORS else suggestion(name, sorted(_SUPPORTED))
            remedy = near or "rewrite the expression without it"
            self._findings.error("bad-mathml", element, "2.12.2", message, remedy)
            return
        self._check_attributes_and_spaces(element)
        if name == "sep" or (name in _QUALIFIERS and parent not in ("apply", "bvar")):
            self._report(element, f"<{parent}> may not hold <{name}>")
        elif name in APPLIED and parent != "apply":
            self._report(element, f"<{name}> is applied to nothing", "wrap it in <apply>")
        elif name in CONSTANTS | APPLIED:
            if self._checked_children(element, name):
                self._report(element, f"<{name}> has to be empty", "put its operands after it")
        else:
            super()._check_element(element, parent)

    def _check_container(self, element: Element, name: str) -> None:
        """Also check what an <apply>, <bvar> or <piecewise> holds, and in which order."""
        super()._check_container(element, name)
        names = list(map(name_of, math_children(element)))
        if name == "apply" and names:
            self._check_application(element, names[0], names[1:])
        elif name == "bvar" and sorted(names) not in (["ci"], ["ci", "degree"]):
            self._report(element, "<bvar> may hold only one <ci> and one <degree>")
        elif name == "piecewise" and names.count("otherwise") == 1 and names[-1] != "otherwise":
            self._report(element, "<otherwise> is not the last case", "move it to the end")

    def _check_application(self, element: Element, operator: str, rest: list[str]) -> None:
        """Check the order of an <apply>'s children: the operator, its qualifier, its operands.

        `rest` has the names of the children after the first. An operator's `own` qualifier has to
        be the only one, and to come first among them. Only <diff> cannot do without it. An <apply>
        that has no operator passes if it merely wraps an expression.

        `present` has the qualifiers among `rest`.
        """
        if operator not in _SUPPORTED:
            return
        present = [name for name in rest if name in _QUALIFIERS]
        own = _QUALIFIER.get(operator)
        if operator not in APPLIED:
            if operator in _QUALIFIERS or present or APPLIED.intersection(rest):
                self._report(element, "<apply> does not begin with its operator", "put it first")
        elif own and (present or operator == "diff") and [*present, *rest[:1]] != [own, own]:
            message = f"<{operator}> takes one <{own}>, before its operand"
            self._report(element, message, f"write <{operator}/>, <{own}> and the operand")
        elif operator == "diff" and APPLIED.intersection(rest):
            self._report(element, "<diff> has a bare operator as its operand", "wrap it in <apply>")
        elif operator in ("min", "max") and present:
            self._report(element, f"<{operator}> takes no <{present[0]}>")
        elif operator in _PORTABLE_ARITY and len(rest) >= ARITY[operator][0]:
            least, most = _PORTABLE_ARITY[operator]
            if not least <= len(rest) <= most:
                count = f"{len(rest)} operand{'s' * (len(rest) != 1)}"
                message = f"<{operator}> has {count}, which MathML allows but libCellML refuses"
                self._findings.warn("outside-subset", element, rules.MATHML, message)

    def _check_variable(self, element: Element) -> None:
        for child in element.iterchildren("*"):
            self._report(child, f"<ci> may not hold <{xml.split(child.tag)[1]}>")
        super()._check_variable(element)

    def _check_number(self, element: Element) -> None:
        if (base := element.get("base", "10").strip()) != "10":
            message, remedy = f"<cn> is in base '{base[:40]}'", "write the number in base 10"
            self._findings.error("bad-number", element, "2.12.5", message, remedy)
        for separator in element.iterchildren(f"{NS}sep"):
            if separator.attrib or self._checked_children(separator, "sep"):
                self._report(separator, "<sep> may have no attribute or content", "write <sep/>")
        super()._check_number(element)
