"""This module lists the codes that only `check` reports, each with its remedy."""

RULE_ERRORS = {
    "bad-identifier": "use only ASCII letters, digits and underscores",
    "bad-attribute": "give the attribute one of its allowed values",
    "bad-interface": 'connect one "out" to each "in", and set values at their source',
    "bad-connection": "join two components, and each pair of their variables, once",
    "bad-hierarchy": "give a component one parent, and list its children in one place",
    "bad-reaction": "correct the reaction's roles",
    "bad-assignment": "remove the assignment, or correct the variable's flags",
    "bad-mathml": "correct the MathML",
    "unknown-symbol": "use a symbol that the content dictionary defines",
    "bad-shape": "give the rows, or the arrays that belong together, one length",
    "bad-parameter": "give each parameter of the template exactly one value",
    "bad-transformation": "match the arguments and units of the original function",
    "reversed-interval": "put the smaller end first",
    "negative-tolerance": "write both bounds as magnitudes, without a sign",
    "undefined-dimension": "define the dimension or correct its spelling",
    "wrong-dimension": "use a unit of the declared dimension",
    "failed-assertion": "correct the dimension's exponents or the assertion",
}

RULE_WARNINGS = {
    "dimension-mismatch": "correct the units, or the equation",
    "scale-mismatch": "use one unit for both, or multiply by the factor with its unit",
    "truth-mismatch": "use comparisons as conditions only, and numbers elsewhere",
    "never-defined": "give it a value or an equation, or connect it",
    "algebraic-loop": "solve the equations by hand, unless your simulator can",
    "doubtful-multiplier": "define the longer unit of time first, and raise that",
    "overlapping-bins": "make each bin start where the one before it ends",
    "outside-subset": "rewrite it if other CellML tools have to read it",
}

# These break the format, although a conversion only warns about them and goes on.
BREACHES = frozenset(
    {"undefined-unit", "undefined-name", "duplicate-name", "missing-units", "garbled-namespace",
     "unexpected-content", "irregular-spelling", "operator-arity"}
)  # fmt: skip

# These concern the output of a conversion, and are no fault of the input.
ABOUT_OUTPUT = frozenset({"voided-signature"})
