"""This module unwraps the MathML qualifiers `bvar`, `degree` and `logbase`, and restores them.

MathML writes dx/dt as `diff` with the children `<bvar>t</bvar>` and `x`; the model holds
`diff(x, t)`. A "wrapper" is the qualifier's element, as an `Apply`. The "layout" is the order of
the elements in the source, kept as flags (empty `Meta` objects) in `Meta.parts`.
"""

from mpfoconv.model import Apply, Expression, Meta
from mpfoconv.syntax.markup import Parts, parts_of, with_parts

# Each operator's qualifiers follow its operand in this order.
QUALIFIERS_OF = {"diff": ("bvar", "degree"), "root": ("degree",), "log": ("logbase",)}
QUALIFIERS = ("bvar", "degree", "logbase")
# MathML's further qualifiers are not interpreted.
ANY_QUALIFIER = (*QUALIFIERS, "lowlimit", "uplimit", "condition", "domainofapplication",
                 "momentabout")  # fmt: skip

# These keys of `Meta.parts` record that the qualifiers stood in an unusual order.
_LAST, _BETWEEN = "qualifiers last", "operand between"
_BESIDE, _DEGREE_FIRST = "degree beside bvar", "degree first"
LAYOUTS = (_LAST, _BETWEEN, _BESIDE, _DEGREE_FIRST)


def is_qualifier(expression: Expression) -> bool:
    return type(expression) is Apply and expression.operator in QUALIFIERS


def has_qualifier(node: Apply) -> bool:
    """Return whether a derivative, root or logarithm has a qualifier that is still wrapped."""
    return node.operator in QUALIFIERS_OF and any(map(is_qualifier, node.arguments))


def unqualified(node: Apply) -> Apply:
    """Put the operand first and unwrap the qualifiers. If they are malformed, return `node`.

    Where the qualifiers stood, and the markup on their elements, go into `Meta.parts`.

    Well formed means one operand, and the first one or two of the operator's qualifiers, each once
    and with one value. A `degree` may stand inside the `bvar` or beside it.
    """
    if not has_qualifier(node):
        return node
    arguments, wanted = node.arguments, QUALIFIERS_OF[node.operator]
    match arguments:
        case (Apply(name, (value,), None), operand) if name == wanted[0]:
            # Nearly all derivatives have this form, which has no layout or markup to record.
            if not is_qualifier(operand) and not is_qualifier(value):
                return Apply(node.operator, (operand, value), node.meta)
    # These are the positions of the operands, of which there should be one.
    positions = [index for index, argument in enumerate(arguments) if not is_qualifier(argument)]
    outer = [a for a in arguments if type(a) is Apply and is_qualifier(a)]
    in_bvar = [a for wrapper in outer if wrapper.operator == "bvar" for a in wrapper.arguments]
    wrappers = outer + [a for a in in_bvar if type(a) is Apply and is_qualifier(a)]
    by_name = {wrapper.operator: wrapper for wrapper in wrappers}
    names = wanted[: len(wrappers)]
    if len(positions) != 1 or len(wrappers) != len(names) or by_name.keys() != set(names):
        return node
    values = [
        [a for a in by_name[name].arguments if name != "bvar" or not is_qualifier(a)]
        for name in names
    ]
    if any(len(value) != 1 or is_qualifier(value[0]) for value in values):
        return node
    layout = {
        _LAST: positions[0] == 0,
        _BETWEEN: 0 < positions[0] < len(outer),
        _BESIDE: len(outer) == 2,
        _DEGREE_FIRST: bool(in_bvar) and (is_qualifier(in_bvar[0]) or outer[0].operator != "bvar"),
    }
    parts: Parts = [(key, Meta()) for key, applies in layout.items() if applies]
    parts += [(name, by_name[name].meta) for name in names]
    unwrapped = (arguments[positions[0]], *(value[0] for value in values))
    return Apply(node.operator, unwrapped, with_parts(node.meta, parts))


def qualified(node: Apply) -> tuple[Expression, ...]:
    """Return the arguments as MathML 2 writes them. This is the inverse of `unqualified`.

    Without layout flags, the qualifiers precede the operand, and a derivative's `degree` follows
    the variable inside the `bvar`. Arguments that are still wrapped, or are too few or too many for
    qualifiers, are returned as they are.
    """
    arguments, names = node.arguments, QUALIFIERS_OF.get(node.operator, ())
    if not 1 < len(arguments) <= len(names) + 1 or has_qualifier(node):
        return arguments
    operand, *values = arguments
    parts = parts_of(node)
    wrappers = [Apply(n, (value,), parts.get(n)) for n, value in zip(names, values, strict=False)]
    direction = -1 if _DEGREE_FIRST in parts else 1
    if len(wrappers) == 2 and _BESIDE not in parts:
        wrappers = [Apply("bvar", (values[0], wrappers[1])[::direction], parts.get("bvar"))]
    wrappers = wrappers[::direction]
    position = 0 if _LAST in parts else 1 if _BETWEEN in parts else len(wrappers)
    return (*wrappers[:position], operand, *wrappers[position:])
