"""Checks a component's MathML by section 4.4 of CellML 1.0. The checks of 2.0 build on these.

The subject of an equation is the x of `x = ...` or `dx/dt = ...`. A qualifier, such as `bvar` or
`degree`, is a child of <apply> that is not an operand. A container is an element with children,
such as `apply` or `piecewise`. A receiver is a variable with an "in" interface. The CellML subset
is the part of MathML that all tools should support.
"""

import re
from collections.abc import Iterator, Mapping

from mpfoconv.diagnostics import suggestion
from mpfoconv.formats.cellml.check import rules
from mpfoconv.formats.cellml.check.findings import INTEGER, REAL, Findings
from mpfoconv.formats.cellml.check.network import Variables, is_receiver, variable_phrase
from mpfoconv.formats.cellml.check.units import A_UNIT, VisibleUnits
from mpfoconv.model.operators import CONSTANTS, CONTAINERS, MANY, OPERATORS
from mpfoconv.syntax import xml
from mpfoconv.syntax.mathml import MATH, NS
from mpfoconv.syntax.xml import Element

_ANNOTATIONS = frozenset({"annotation", "annotation-xml"})
_QUALIFIERS = frozenset({"bvar", "degree", "logbase", "lowlimit", "uplimit", "condition",
                         "domainofapplication", "momentabout"})  # fmt: skip
# MathML 2's content elements beyond the operator table.
_UNTABLED = """csymbol inverse compose ident domain codomain image gcd lcm forall exists conjugate
    arg real imaginary equivalent approx factorof int partialdiff divergence grad curl laplacian
    union intersect in notin subset prsubset notsubset notprsubset setdiff card cartesianproduct sum
    product limit tendsto mean sdev variance median mode moment determinant transpose selector
    vectorproduct scalarproduct outerproduct integers reals rationals naturalnumbers complexes
    primes emptyset"""
_CONTENT = frozenset({"ci", "cn", *OPERATORS, *_ANNOTATIONS, *_UNTABLED.split()}) - {"bind"}
_CONTAINERS_IN_SUBSET = "apply piecewise piece otherwise semantics bvar degree logbase"
_OUTSIDE_SUBSET = (CONTAINERS - set(_CONTAINERS_IN_SUBSET.split())).union(
    _UNTABLED.split(), ("rem", "quotient", "min", "max", "implies", "eulergamma", "imaginaryi")
)

# The least and most operands of each element. The entries that override the operator table count
# as MathML does, where a qualifier is no operand.
ARITY = {name: (row.least, row.most) for name, row in OPERATORS.items()} | {
    **dict.fromkeys(("diff", "root", "log", "otherwise", "degree", "logbase", "bvar"), (1, 1)),
    **dict.fromkeys(("neq", "piece"), (2, 2)),
    **dict.fromkeys(("apply", "piecewise", "semantics"), (1, MANY)),
}
# The operators that stand first in an <apply>.
APPLIED = OPERATORS.keys() - CONTAINERS - CONSTANTS
# The elements that may stand only inside certain others.
_ALLOWED_PARENTS = {
    **dict.fromkeys(("piece", "otherwise"), ("piecewise",)),
    **dict.fromkeys(_ANNOTATIONS, ("semantics",)),
    "logbase": ("apply",),
    "degree": ("apply", "bvar"),
}
# The qualifiers that the operators of the table take; most take none.
_ALLOWED_QUALIFIERS = {"diff": {"bvar", "degree"}, "root": {"degree"}, "log": {"logbase"},
          "min": _QUALIFIERS, "max": _QUALIFIERS}  # fmt: skip
# The pattern of each part of a <cn>, between its <sep/> elements, by its type.
_NUMBER_PARTS = {
    "real": (REAL,),
    "integer": (INTEGER,),
    "e-notation": (REAL, INTEGER),
    "rational": (INTEGER, INTEGER),
    "complex-cartesian": (REAL, REAL),
    "complex-polar": (REAL, REAL),
    "constant": (re.compile(".+"),),
}
_NUMBER_REMEDY = 'write a number such as 4.7, or 1<sep/>-3 with type="e-notation"'
_IN_ANY_BASE = re.compile(r"[-+]?[0-9A-Za-z.]+")


def name_of(element: Element) -> str:
    """An element's tag without MathML's namespace."""
    return str(element.tag).removeprefix(NS)


def math_children(element: Element) -> list[Element]:
    return list(element.iterchildren(f"{NS}*"))


def equations(owner: Element) -> Iterator[Element]:
    """The equations of a component or role, without any `semantics` around them."""
    for math in owner.iterchildren(MATH):
        yield from map(_unwrapped, math_children(math))


def _unwrapped(element: Element) -> Element:
    """The expression inside any `semantics` elements."""
    while name_of(element) == "semantics" and (children := math_children(element)):
        element = children[0]
    return element


def names_in(element: Element) -> list[str]:
    """The variables of an expression, apart from those that it differentiates by."""
    if name_of(element) == "ci":
        return [xml.text_of(element).strip()]
    operands = (c for c in math_children(element) if name_of(c) not in ("bvar", *_ANNOTATIONS))
    return [name for operand in operands for name in names_in(operand)]


def _subject_of(equation: Element) -> Element | None:
    """The `ci` that stands alone, or alone under a derivative, on the left of an equation."""
    children = math_children(equation)
    if len(children) != 3 or name_of(children[0]) != "eq":
        return None
    left = _unwrapped(children[1])
    parts = [child for child in math_children(left) if name_of(child) not in _QUALIFIERS]
    if len(parts) == 2 and name_of(parts[0]) == "diff":
        left = parts[1]
    return left if name_of(left) == "ci" else None


def computed_by(equation: Element) -> list[str]:
    """The variables that an equation may determine: its subject, or else any of them."""
    subject = _subject_of(equation)
    return names_in(equation if subject is None else subject)


def _has_value(variable: Element) -> bool:
    return is_receiver(variable) or variable.get("initial_value") is not None


class MathChecker:
    """Checks the mathematics of one component."""

    _arity: Mapping[str, tuple[int, int]] = ARITY
    _number_parts: Mapping[str, tuple[re.Pattern[str], ...]] = _NUMBER_PARTS

    def __init__(
        self, component: Element, variables: Variables, units: VisibleUnits, findings: Findings
    ) -> None:
        self._component = component
        self._variables = variables
        self._units = units
        self._findings = findings
        self._current_subject: Element | None = None

    def check(self) -> None:
        """Check each element of the component and its roles, then what each equation defines."""
        owners = [self._component, *self._component.iter(self._findings.tag("role"))]
        for math in (math for owner in owners for math in owner.iterchildren(MATH)):
            for child in self._checked_children(math, "math"):
                self._current_subject = _subject_of(_unwrapped(child))
                self._check_element(child, "math")
        statements = [equation for owner in owners for equation in equations(owner)]
        subjects = (_subject_of(equation) for equation in statements)
        defined = {xml.text_of(subject).strip() for subject in subjects if subject is not None}
        for equation in statements:
            self._check_ownership(equation, defined)

    def _report(self, element: Element, message: str, remedy: str = "") -> None:
        self._findings.error("bad-mathml", element, rules.MATHML, message, remedy)

    def _checked_children(self, element: Element, name: str) -> list[Element]:
        """Report text and CellML elements inside a MathML element, and give its MathML children."""
        if text := xml.text_of(element).strip():
            self._report(element, f"<{name}> may not hold the text '{text[:40]}'")
        for stray in element.iterchildren(self._findings.tag("*")):
            self._report(stray, f"<{xml.split(stray.tag)[1]}> is not in MathML's namespace")
        return math_children(element)

    def _check_element(self, element: Element, parent: str) -> None:
        """Check a MathML element and all inside it. The content of MathML's annotations is free."""
        name = name_of(element)
        if name == "ci":
            self._check_variable(element)
        elif name == "cn":
            self._check_number(element)
        elif name not in _CONTENT:
            remedy = suggestion(name, sorted(_CONTENT))
            self._report(element, f"<{name}> is not an element of Content MathML", remedy)
        elif name in _ALLOWED_PARENTS and parent not in _ALLOWED_PARENTS[name]:
            self._report(element, f"<{parent}> may not hold <{name}>")
        elif name not in _ANNOTATIONS:
            if name in _OUTSIDE_SUBSET:
                message = f"<{name}> is outside the CellML subset of MathML"
                self._findings.warn("outside-subset", element, "4.4.1", message)
            if name in CONTAINERS:
                self._check_container(element, name)
            elif name != "csymbol" and self._checked_children(element, name):
                self._report(element, f"<{name}> has to be empty", "put its operands after it")
            elif name in APPLIED and parent == "math":
                self._report(element, f"<{name}> is applied to nothing", "wrap it in <apply>")

    def _check_container(self, element: Element, name: str) -> None:
        """Check an element that has children, and the number of its operands.

        An <apply> is judged by its operator, whose operands may not be bare operators such as
        <sin/>. <diff> is exempt, since MathML can differentiate a function itself.
        """
        children = self._checked_children(element, name)
        names = list(map(name_of, children))
        for child in children:
            self._check_element(child, name)
        operator, operands = name, names
        if name == "apply" and names and names[0] in APPLIED:
            operator, *operands = names
            refused = _QUALIFIERS.intersection(operands) - _ALLOWED_QUALIFIERS.get(operator, set())
            for qualifier in sorted(refused):
                self._report(element, f"<{operator}> takes no <{qualifier}>")
            for operand in operands:
                if operand in APPLIED and operator != "diff":
                    self._report(element, f"<{operand}> is an operand here", "wrap it in <apply>")
        elif name == "piecewise" and (
            set(names) - {"piece", "otherwise"} or names.count("otherwise") > 1
        ):
            self._report(element, "<piecewise> may hold only <piece> elements and one <otherwise>")
        least, most = self._arity[operator]
        count = sum(operand not in _QUALIFIERS for operand in operands)
        if not least <= count <= most:
            allowed = [f"at least {least}"] if most == MANY else map(str, range(least, most + 1))
            given = f"{count} operand{'s' * (count != 1)}"
            message = f"<{operator}> has {given} where it takes {' or '.join(allowed)}"
            self._findings.error("operator-arity", element, rules.MATHML, message)

    def _check_variable(self, element: Element) -> None:
        """Report a <ci> that names no variable of the component. A subject breaks one more rule."""
        rule = rules.CI_SUBJECT if element is self._current_subject else rules.CI
        name = xml.text_of(element).strip()
        what = variable_phrase(self._component)
        self._findings.check_name("undefined-name", element, rule, name, self._variables, what)

    def _check_number(self, element: Element) -> None:
        """Check the units and type of a <cn>, and each of its texts between <sep/> elements."""
        findings = self._findings
        units = element.get(findings.tag("units"))
        if units is None:
            message = "<cn> has no cellml:units attribute"
            findings.error("missing-units", element, rules.CN_HAS_UNITS, message)
        findings.check_name("undefined-unit", element, rules.CN_UNITS, units, self._units, A_UNIT)
        texts = [element.text or ""]
        for child in element:
            if child.tag == f"{NS}sep":
                texts.append("")
            elif isinstance(child.tag, str):
                self._report(child, f"<cn> may not hold <{xml.split(child.tag)[1]}>")
            texts[-1] += child.tail or ""
        kind = element.get("type", "real").strip()
        patterns = self._number_parts.get(kind)
        if patterns is None:
            remedy = suggestion(kind, self._number_parts) or 'write "real" or "e-notation"'
            message = f"'{kind}' is not a type of <cn> in CellML"
            findings.error("bad-mathml", element, rules.CN_TYPE, message, remedy)
            return
        if element.get("base", "10").strip() != "10":
            patterns = (_IN_ANY_BASE,) * len(patterns)
        texts = [text.strip() for text in texts]
        if len(texts) != len(patterns) or not all(map(re.fullmatch, patterns, texts)):
            message = f"'{'<sep/>'.join(texts)[:40]}' is not a number of the type '{kind}'"
            findings.error("bad-number", element, rules.CN_TYPE, message, _NUMBER_REMEDY)

    def _check_ownership(self, equation: Element, defined: set[str]) -> None:
        """Report an equation that could only determine variables that the component receives.

        `defined` has the variables that are the subject of an equation. With a received x, `x = 2 *
        y` is allowed if nothing else gives y a value, since the equation then determines y.
        """
        targets = [self._variables.get(name) for name in computed_by(equation)]
        if not targets or not all(target is not None and is_receiver(target) for target in targets):
            return
        for name in names_in(equation):
            variable = self._variables.get(name)
            if name not in defined and variable is not None and not _has_value(variable):
                return
        names = " and ".join(f"'{name}'" for name in dict.fromkeys(computed_by(equation)))
        message = f"the equation modifies {names}, which the component only receives"
        remedy = "move the equation to the component that owns the variable"
        self._findings.error("bad-interface", equation, "4.4.4", message, remedy)
