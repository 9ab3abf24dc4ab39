"""Checks what MPFO's reader lets pass: attributes, ids, stray text and wrapper elements.

A primitive is an element that holds one value, such as <Quantity>. A wrapper is an element inside a
primitive that only groups others, such as <Arguments>.
"""

import re

from mpfoconv.checks.functions import mpfo_rule
from mpfoconv.diagnostics import Log, suggestion
from mpfoconv.formats.mpfo.check.mathml import check_mathml
from mpfoconv.formats.mpfo.vocabulary import PRIMITIVES, ROOTS, SPARSE, name_of
from mpfoconv.syntax import xml
from mpfoconv.syntax.mathml import MATH
from mpfoconv.syntax.xml import Element

# An XML name without a colon starts with a letter or "_". Space around it is allowed.
_ID = re.compile(r"\s*[^\W\d][\w.·-]*\s*")
_COMMON = ("Id", "Label", "Description")
_SYMBOL = ("Symbol", "TeX")

# An element whose name ends in one of these keys may have these attributes as well.
_FURTHER = {
    "Ref": ("Ref",),
    "Bound": ("BoundType",),
    "SparseVector": SPARSE[1][0],
    "SparseMatrix": SPARSE[2][0],
    "Element": (*SPARSE[1][1], *SPARSE[2][1]),
    **dict.fromkeys(
        ("Template", "TableFunction", "TransformedFunction", "Argument", "Parameter", "WithUnit",
         "ParameterValue", "Magnitude", "ArgumentTransformation"),
        _SYMBOL,
    ),
}  # fmt: skip

# Each list, given by its parent's name and its own, holds only this element.
_LISTS = {
    ("FormulaTemplate", "Arguments"): "Argument",
    ("FormulaTemplate", "Parameters"): "Parameter",
    ("Formula", "ParameterValues"): "ParameterValue",
    ("SymbolicFunctionTemplate", "Arguments"): "ArgumentWithUnit",
    ("SymbolicFunctionTemplate", "Parameters"): "ParameterWithUnit",
    ("SymbolicFunction", "ParameterValues"): "ParameterValueMagnitude",
    ("TableFunction", "Arguments"): "Argument",
}
_NEVER_EMPTY = ("Arguments", "Parameters", "ArgumentTransformations", "Elements")


def check_markup(root: Element, log: Log) -> None:
    """Log an error for each fault in the root's attributes and in the elements below it."""
    checker = _MarkupChecker(log)
    for attribute in ("Id", "MPFoVersion") if name_of(root) in ROOTS else ():
        if root.get(attribute) is None:
            message = f"<{name_of(root)}> has no '{attribute}' attribute"
            checker.refuse("bad-structure", root, message)
    checker.check(root, "", in_primitive=False)


class _MarkupChecker:
    def __init__(self, log: Log) -> None:
        self._log = log
        self._ids: dict[str, int] = {}

    def refuse(
        self, code: str, element: Element, message: str, remedy: str = "", section: str = ""
    ) -> None:
        """Log an error at `element`, citing this `section` of MPFO's specification.

        Checking goes on.
        """
        cited = mpfo_rule(section) if section else "MPFO 0.7"
        self._log.add(code, message, xml.line_of(element), remedy, rule=cited, severity="error")

    def check(self, element: Element, parent: str, *, in_primitive: bool) -> None:
        """Check an element, whose parent has the name `parent`, and everything in it.

        Attributes and text are checked only inside primitives. Elements of other namespaces, for
        which `name_of` is "", are skipped unless they are a primitive's MathML.
        """
        name = name_of(element)
        in_primitive = in_primitive or name in PRIMITIVES
        if element.keys():
            self._check_id(element)
            if in_primitive:
                self._check_attributes(element, name)
        forbids_text = in_primitive and name not in ("String", "SNumber")
        if forbids_text and (text := xml.text_of(element).strip()):
            message = f"<{name}> may not hold the text '{text[:40]}'"
            self.refuse("unexpected-content", element, message, "remove the text")
        if in_primitive and name in _NEVER_EMPTY and element.find("*") is None:
            self.refuse("bad-structure", element, f"<{name}> is empty", "fill it or leave it out")
        if not len(element):
            return
        self._check_children(element, name, parent)
        for child in element.iterchildren("*"):
            if name_of(child):
                self.check(child, name, in_primitive=in_primitive)
            elif in_primitive and child.tag == MATH:
                check_mathml(child, self._log)

    def _check_id(self, element: Element) -> None:
        """Report an `Id` that is used twice or is no XML name, and note its first line."""
        identity, section = element.get("Id"), "Common Attributes"
        if identity is None:
            return
        if identity in self._ids:
            message = f"the Id '{identity}' is already used on line {self._ids[identity]}"
            self.refuse("duplicate-name", element, message, "", section)
        elif not _ID.fullmatch(identity):
            remedy = "start it with a letter, and use no spaces or colons"
            message = f"the Id '{identity}' is no XML name"
            self.refuse("bad-identifier", element, message, remedy, section)
        self._ids.setdefault(identity, xml.line_of(element))

    def _check_attributes(self, element: Element, name: str) -> None:
        """Report unknown attributes. One in a namespace, whose key starts with "{", is allowed."""
        further = next((more for end, more in _FURTHER.items() if name.endswith(end)), ())
        allowed = (*_COMMON, *further)
        for key in element.keys():
            if key not in allowed and not key.startswith("{"):
                message = f"<{name}> may not have the attribute '{key}'"
                self.refuse("unexpected-content", element, message, suggestion(key, allowed))

    def _check_children(self, element: Element, name: str, parent: str) -> None:
        """Report an item of the wrong list in one of `_LISTS`, and a non-primitive in a load.

        An example is <Argument> where <ArgumentWithUnit> belongs. The reader reports other children
        that a list may not have.
        """
        wanted = _LISTS.get((parent, name))
        for child in element if wanted or name == "LoadQuantity" else ():
            found = name_of(child)
            if wanted and found != wanted and found in _LISTS.values():
                message = f"<{parent}> takes <{wanted}>, not <{found}>"
                self.refuse("bad-structure", child, message, f"write <{wanted}>")
            elif found and not wanted and found not in PRIMITIVES:
                message = f"<{found}> is not one of MPFO's primitives"
                self.refuse("bad-structure", child, message, suggestion(found, sorted(PRIMITIVES)))
