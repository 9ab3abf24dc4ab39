"""The codes that only `check` gives, each with its severity and remedy."""

from typing import Literal

RULES: dict[str, tuple[Literal["error", "warning"], str]] = {
    "bad-identifier": ("error", "use only ASCII letters, digits and underscores"),
    "bad-attribute": ("error", "give the attribute one of its allowed values"),
    "bad-interface": ("error", 'connect one "out" to each "in", and set values at their source'),
    "bad-connection": ("error", "join two components, and each pair of their variables, once"),
    "bad-hierarchy": ("error", "give a component one parent, and list its children in one place"),
    "bad-reaction": ("error", "correct the reaction's roles"),
    "bad-mathml": ("error", "correct the MathML"),
    "unknown-symbol": ("error", "use a symbol that the content dictionary defines"),
    "bad-shape": ("error", "give the rows, or the arrays that belong together, one length"),
    "bad-parameter": ("error", "give each parameter of the template exactly one value"),
    "bad-transformation": ("error", "match the arguments and units of the original function"),
    "reversed-interval": ("error", "put the smaller end first"),
    "negative-tolerance": ("error", "write both bounds as magnitudes, without a sign"),
    "undefined-dimension": ("error", "define the dimension or correct its spelling"),
    "wrong-dimension": ("error", "use a unit of the declared dimension"),
    "failed-assertion": ("error", "correct the dimension's exponents or the assertion"),
    "dimension-mismatch": ("warning", "correct the units, or the equation"),
    "scale-mismatch": ("warning", "use one unit for both, or multiply by the factor with its unit"),
    "truth-mismatch": ("warning", "use comparisons as conditions only, and numbers elsewhere"),
    "never-defined": ("warning", "give it a value or an equation, or connect it"),
    "algebraic-loop": ("warning", "solve the equations by hand, unless your simulator can"),
    "doubtful-multiplier": ("warning", "define the longer unit of time first, and raise that"),
    "outside-subset": ("warning", "rewrite it if other CellML tools have to read it"),
}  # fmt: skip

# What conversion reads past with a warning, although it breaks the format.
BREACHES = frozenset(
    {"undefined-unit", "undefined-name", "duplicate-name", "missing-units", "garbled-namespace",
     "unexpected-content", "irregular-spelling", "operator-arity"}
)  # fmt: skip

# What concerns the output of a conversion, and is no fault of the input.
ABOUT_OUTPUT = frozenset({"voided-signature"})
