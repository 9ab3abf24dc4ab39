"""Checks reactions and the roles in them (section 7.4 of CellML 1.0).

A participant (<variable_ref>) has roles such as reactant, product or rate. A role's delta variable
is the participant's change through the reaction. It is given either by mathematics in the role, or
by a stoichiometry, which implies the equation `delta = ±stoichiometry * rate`.
"""

from mpfoconv.formats.cellml.check.findings import Findings
from mpfoconv.formats.cellml.check.maths import computed_by, equations, names_in
from mpfoconv.formats.cellml.check.network import Variables, variable_phrase
from mpfoconv.syntax.mathml import MATH
from mpfoconv.syntax.xml import Element

_CHANGING = ("reactant", "product")
_FORWARD_ONLY = (*_CHANGING, "rate")


def _is_rate(role: Element) -> bool:
    return role.get("role") == "rate"


class ReactionChecker:
    """Checks the reactions of one component. Stricter rules hold if it `encapsulates` others."""

    def __init__(
        self, component: Element, variables: Variables, findings: Findings, *, encapsulates: bool
    ) -> None:
        self._component = component
        self._variables = variables
        self._encapsulates = encapsulates
        self._findings = findings
        self._deltas: set[str] = set()
        # The role whose stoichiometry implies an equation, by the variable that it computes.
        self._implied: dict[str, Element] = {}

    def check(self) -> None:
        """Check each reaction, and then that no implied equation is also written elsewhere.

        An equation inside the role that implies it is skipped, since `_check_delta` reports that.
        """
        for reaction in self._findings.children(self._component, "reaction"):
            self._check_reaction(reaction)
        if not self._implied:
            return
        for owner in (self._component, *self._component.iter(self._findings.tag("role"))):
            for equation in equations(owner):
                match computed_by(equation):
                    case [name] if self._implied.get(name, owner) is not owner:
                        message = f"'{name}' has an equation although a stoichiometry implies one"
                        self._report(equation, "7.4.3.8 7.5.5", message, "keep one of the two")

    def _report(self, element: Element, rules: str, message: str, remedy: str) -> None:
        self._findings.error("bad-reaction", element, rules, message, remedy)

    def _check_declared(self, element: Element, rule: str, name: str | None) -> None:
        what = variable_phrase(self._component)
        self._findings.check_name("undefined-name", element, rule, name, self._variables, what)

    def _check_reaction(self, reaction: Element) -> None:
        """Check that a reaction has at most one rate and each participant once, and check roles."""
        children = self._findings.children
        participants = {p: children(p, "role") for p in children(reaction, "variable_ref")}
        rates = [p for p, roles in participants.items() if any(map(_is_rate, roles))]
        for extra in rates[1:]:
            self._report(extra, "7.4.3.3", "the reaction has a second rate", "keep one of them")
        seen = set()
        for participant, roles in participants.items():
            name = participant.get("variable")
            self._check_declared(participant, "7.4.2.2", name)
            if name is not None and name in seen:
                message = f"the reaction refers to '{name}' twice"
                remedy = "list its roles in one <variable_ref>"
                self._report(participant, "7.4.2.2", message, remedy)
            seen.add(name)
            if len(roles) > 1 and participant in rates:
                message = f"the rate '{name}' has another role too"
                self._report(participant, "7.4.3.3", message, "give it the role 'rate' alone")
            self._check_directions(roles, reversible=reaction.get("reversible") != "no")
            for role in roles:
                self._check_delta(role, has_rate=bool(rates))
                self._check_relevance(role, name)

    def _check_directions(self, roles: list[Element], *, reversible: bool) -> None:
        """Check that one participant's roles are distinct, and run in reverse only if they may."""
        seen = set()
        for role in roles:
            kind, direction = role.get("role"), role.get("direction", "forward")
            if direction in ("reverse", "both") and (not reversible or kind in _FORWARD_ONLY):
                what = f"a {kind}" if reversible else "a role in an irreversible reaction"
                message = f"{what} has the direction '{direction}'"
                self._report(role, "7.4.3.5", message, "make it 'forward'")
            if (kind, direction) in seen:
                message = f"the role '{kind}' is given twice in the direction '{direction}'"
                self._report(role, "7.4.3.5", message, "remove one of the two")
            seen.add((kind, direction))

    def _check_delta(self, role: Element, *, has_rate: bool) -> None:
        """Check a role's `delta_variable` and `stoichiometry`.

        A role is `counted` if it has a stoichiometry. A delta variable needs either that or
        mathematics.
        """
        kind, delta = role.get("role"), role.get("delta_variable")
        counted, has_math = (role.get("stoichiometry") is not None, role.find(MATH) is not None)
        if kind == "rate" and (counted or delta is not None):
            message = f"a rate has a {'stoichiometry' if counted else 'delta_variable'}"
            self._report(role, "7.4.3.3", message, "remove it")
        if self._encapsulates and (delta is not None or (has_math and kind in _FORWARD_ONLY)):
            what = "mathematics" if delta is None else "a delta_variable"
            message = f"a reaction in an encapsulating component has {what}"
            self._report(role, "7.4.1.3", message, "leave that to the encapsulated components")
        if delta is None:
            return
        self._check_declared(role, "7.4.3.7", delta)
        if delta in self._deltas:
            message = f"'{delta}' is the delta_variable of two roles"
            self._report(role, "7.4.3.7", message, "give each role a variable of its own")
        self._deltas.add(delta)
        if kind not in _CHANGING:
            message = f"the role '{kind}' has a delta_variable"
            self._report(role, "7.4.3.8", message, "keep that for reactants and products")
        elif counted == has_math:
            both = "both a stoichiometry and" if counted else "neither a stoichiometry nor"
            message = f"'{delta}' has {both} mathematics"
            self._report(role, "7.4.3.8", message, "give it one of them")
        if counted:
            self._implied[delta] = role
            if not has_rate:
                message = f"'{delta}' has a stoichiometry, but the reaction has no rate"
                self._report(role, "7.4.3.8", message, "add a variable with the role 'rate'")

    def _check_relevance(self, role: Element, variable: str | None) -> None:
        """Check that a role's mathematics is relevant to it, as section 7.5.6 defines that.

        It has to compute the role's rate or delta variable, or else use the role's variable.
        """
        written = list(equations(role))
        computed = variable if _is_rate(role) else role.get("delta_variable")
        wanted, names_of = (computed, computed_by) if computed else (variable, names_in)
        if written and wanted and not any(wanted in names_of(equation) for equation in written):
            verb = "compute" if computed else "use"
            message = f"the role's mathematics does not {verb} '{wanted}'"
            self._report(role, "7.4.3.9", message, "move it to the component")
