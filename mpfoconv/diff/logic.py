"""Adds comparisons, truth values and choices to the normal form. True is 1 and false is 0.

A `Form` is a sum of products of *atoms*, which are the parts that are not arithmetic (see
`algebra`). The form of 0 is empty, and so is false in Python. A *choice* is a piecewise expression.
"""

from collections.abc import Iterable
from operator import eq, ge, gt, ne

from mpfoconv.diff.algebra import (
    NAN,
    Algebra,
    Form,
    constant,
    leading,
    scaled,
    split_constant,
    total,
    value_of,
)

TRUE = constant(1)
FALSE = constant(0)

_TESTS = {"gt": gt, "geq": ge, "eq": eq, "neq": ne}
# The opposite of each test of a form against zero, and the sign that the form takes in it.
_OPPOSITES = {"gt": ("geq", -1), "geq": ("gt", -1), "eq": ("neq", 1), "neq": ("eq", 1)}
_DUALS = {"and": "or", "or": "and"}

# A value, and the condition under which a choice takes it.
Branch = tuple[Form, Form]


class Logic(Algebra):
    """An algebra that also builds the forms of conditions and choices."""

    def test(self, relation: str, form: Form) -> Form:
        """Return the form of the condition that `form` is "gt", "geq", "eq" or "neq" zero.

        The scale is divided out, so 2x > 0 is x > 0. Only "eq" and "neq" can lose the sign too.
        """
        if (value := value_of(form)) is not None:
            return constant(_TESTS[relation](value, 0))
        varying, shift = split_constant(form)
        size = leading(form)
        if self._is_truth(truth := scaled(varying, 1 / size)):
            # A truth value that was stored as a number has just two outcomes.
            outcomes = (
                self.test(relation, total([shift, constant(size)])),
                self.test(relation, shift),
            )
            return self.choice(zip(outcomes, (truth, TRUE), strict=True))
        size = size if relation in ("eq", "neq") else abs(size)
        return self.atom(relation, scaled(form, 1 / size))

    def _is_truth(self, form: Form) -> bool:
        """Whether a form is exactly one comparison, "and" or "or", and so is either 1 or 0."""
        atom = self.lone_atom(form)
        return bool(
            atom and (atom.head in _OPPOSITES or atom.head in _DUALS) and leading(form) == 1
        )

    def truth(self, form: Form) -> Form:
        """A form as a condition, which holds unless the form is zero."""
        return form if self._is_truth(form) else self.test("neq", form)

    def negation(self, form: Form) -> Form:
        """Return the opposite of a condition: not x > 0 is -x ≥ 0, and De Morgan's laws apply."""
        form = self.truth(form)
        atom = self.lone_atom(form)
        if atom is None:
            return FALSE if form else TRUE
        if atom.head in _DUALS:
            return self.junction(_DUALS[str(atom.head)], map(self.negation, atom.arguments))
        relation, sign = _OPPOSITES[str(atom.head)]
        return self.atom(relation, scaled(atom.arguments[0], sign))

    def junction(self, kind: str, forms: Iterable[Form]) -> Form:
        """The "and" or the "or" of truth values.

        Nested ones of the same `kind` are flattened, and the parts are sorted without repeats. A
        constant either drops out or decides the result.
        """
        neutral = TRUE if kind == "and" else FALSE
        parts: list[Form] = []
        for form in map(self.truth, forms):
            if atom := self.lone_atom(form):
                parts += atom.arguments if atom.head == kind else [form]
            elif form != neutral:
                return form
        ordered = [part for _, part in sorted({max(part): part for part in parts}.items())]
        return self.atom(kind, *ordered) if len(ordered) > 1 else next(iter(ordered), neutral)

    def choice(self, cases: Iterable[Branch]) -> Form:
        """The value of the first (value, condition) that holds; NaN where none does.

        Cases that cannot be reached are dropped, and a choice in the fallback is merged in. A
        choice between a constant and 0 is a multiple of its condition: "5 if c, else 0" is 5c. Any
        other is a "piecewise" atom whose arguments alternate between values and conditions.
        """
        kept: list[Branch] = []
        fallback = NAN
        # Once a condition has failed, its opposite holds.
        certain = {self.key(TRUE)}
        for value, condition in cases:
            condition = self.truth(condition)
            if self.key(condition) in certain:
                fallback = value
                break
            if condition:
                kept.append((value, condition))
                certain.add(self.key(self.negation(condition)))
        if nested := self.cases(fallback):
            kept, fallback = kept + nested[:-1], nested[-1][0]
        values = [value for value, _ in kept] + [fallback]
        if all(value == fallback for value in values):
            return fallback
        if len(kept) == 1 and not all(values) and (size := value_of(total(values))):
            return scaled(self.negation(kept[0][1]) if fallback else kept[0][1], size)
        # An infinity or NaN has no scale to take out.
        size = leading(next((v for v in values if v and scaled(v, 2) != v), {}))
        parts = [part for value, test in kept for part in (scaled(value, 1 / size), test)]
        return scaled(self.atom("piecewise", *parts, scaled(fallback, 1 / size), TRUE), size)

    def cases(self, form: Form) -> list[Branch]:
        """The cases of a form that is one choice, with its factor and offset taken inside.

        The last case is the fallback, whose condition is true. Any other form has no cases.
        """
        varying, shift = split_constant(form)
        atom = self.lone_atom(varying)
        if atom is None or atom.head != "piecewise":
            return []
        size = leading(varying)
        values = [total([scaled(value, size), shift]) for value in atom.arguments[::2]]
        return list(zip(values, atom.arguments[1::2], strict=True))
