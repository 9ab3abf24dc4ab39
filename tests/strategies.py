"""Hypothesis strategies for every part of a document."""

from dataclasses import replace

from hypothesis import strategies as st

from mpfoconv.model import (
    Apply,
    Array,
    Binding,
    Complex,
    Component,
    Document,
    Entry,
    Equation,
    Factor,
    Foreign,
    Function,
    Interval,
    Meta,
    Name,
    Number,
    Quantity,
    Slot,
    Sparse,
    Table,
    Template,
    Text,
    Tolerance,
    Transformed,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.expression import piecewise
from mpfoconv.model.network import equation_for
from mpfoconv.system.routing import route_connections

# Among these are YAML 1.1's booleans, Python's keywords and the names that LEMS reserves.
NAMES = [
    "V",
    "v",
    "n",
    "y",
    "NO",
    "On",
    "no",
    "lambda",
    "t",
    "H",
    "pi",
    "alpha_m",
    "e",
    "type",
    "x1",
]

texts = st.sampled_from(
    [
        "Pin 1",
        "",
        "no",
        "010",
        "1e-3",
        " padded ",
        "a: b # c",
        "µΩ ≤ <&> \"'",
        "two\nlines",
        "--",
        "]]>",
        "\t",
    ]
)
spellings = st.one_of(
    st.sampled_from(["1.50", "010", "1e-3", "+5", "5.", ".5", "-0", "2.5E+3", "0.10", "-65", "1"]),
    st.decimals(-1000, 1000, places=3).map(str),
    st.integers(-99, 9999).map(str),
)
numbers = spellings.map(Number)
magnitudes = numbers.map(lambda number: Number(number.text.lstrip("+-")))
value_numbers = st.one_of(
    numbers,
    st.sampled_from(
        [("4/5", ""), ("5", "integer"), ("12", "double"), ("INF", ""), ("0.3", "real")]
    ).map(lambda pair: Number(pair[0], None, pair[1])),
)
metas = st.one_of(st.none(), st.builds(Meta, label=texts), st.builds(Meta, description=texts))

factors = st.builds(
    Factor,
    st.sampled_from(["metre", "second", "volt", "ohm", "litre", "mole", "gram", "kelvin"]),
    st.sampled_from(["", "", "milli", "kilo", "micro", "deka"]),
    st.sampled_from([None, None, "2", "-1", "-2", "0.5", "-3"]).map(
        lambda text: text and Number(text)
    ),
    st.sampled_from([None] * 5 + ["60", "2.54"]).map(lambda text: text and Number(text)),
)
units = st.one_of(
    st.lists(factors, min_size=1, max_size=3).map(lambda found: Unit(tuple(found))),
    st.sampled_from(
        ["celsius", "hour", "degree", "bel", "dimensionless", "foot", "fahrenheit"]
    ).map(Unit.named),
)

tolerances = st.builds(Tolerance, magnitudes, magnitudes, st.booleans(), st.booleans())
toleranced = st.builds(Quantity, numbers, st.none(), tolerances)
quantities = st.builds(Quantity, value_numbers, units, meta=metas)
toleranced_quantities = st.builds(Quantity, numbers, units, tolerances)


def intervals(ends):
    return st.builds(Interval, ends, ends, st.booleans(), st.booleans())


def arrays(elements, shape):
    rows = (shape[1],) * shape[0] if len(shape) == 2 else ()
    size = sum(rows) or shape[0]
    return st.lists(elements, min_size=size, max_size=size).map(
        lambda found: Array(tuple(found), rows)
    )


def sparse_arrays(elements, shape):
    entries = st.dictionaries(
        st.tuples(*(st.integers(1, length) for length in shape)), elements, max_size=2
    )
    return st.builds(
        Sparse, st.just(shape), elements, entries.map(lambda found: tuple(found.items()))
    )


@st.composite
def collections(draw):
    """Vectors and matrices in every mix of dense, sparse and shared parts."""
    shape = draw(st.sampled_from([(1,), (2,), (3,), (2, 2), (1, 3)]))

    def either(elements):
        return arrays(elements, shape) | sparse_arrays(elements, shape)

    return draw(
        st.one_of(
            *(either(elements) for elements in (texts.map(Text), value_numbers, units, tolerances)),
            *(sparse_arrays(elements, shape) for elements in (toleranced, quantities)),
            arrays(intervals(numbers), shape[:1]),
            st.builds(
                Quantity,
                either(numbers),
                units | either(units),
                st.none() | tolerances | either(tolerances),
            ),
        )
    )


def expressions(names, literals=numbers):
    """Arithmetic over `names`, with cases, comparisons and most of the operator table."""

    def extend(inner):
        def of(operators, least, most, parts=inner):
            arguments = st.lists(parts, min_size=least, max_size=most).map(tuple)
            return st.builds(Apply, st.sampled_from(operators), arguments)

        comparisons = of(["lt", "leq", "gt", "geq", "eq", "neq"], 2, 2)
        conditions = (
            comparisons
            | of(["and", "or", "xor"], 2, 3, comparisons)
            | of(["not"], 1, 1, comparisons)
        )
        branches = st.lists(st.tuples(inner, conditions), min_size=1, max_size=2)
        fallback = st.lists(st.tuples(inner, st.none()), max_size=1)
        return st.one_of(
            of(["plus", "times"], 1, 3),
            of(["minus", "divide", "power", "min", "rem", "root", "log"], 2, 2),
            of(
                ["minus", "exp", "ln", "floor", "abs", "root", "log", "sech", "arctan", "arcsinh"],
                1,
                1,
            ),
            st.builds(lambda first, last: piecewise(first + last), branches, fallback),
        )

    leaves = st.sampled_from(names).map(Name) | literals | st.just(Apply("pi"))
    return st.recursive(leaves, extend, max_leaves=8)


@st.composite
def functions(draw, formula=False, argument=None):
    symbols = draw(st.lists(st.sampled_from(NAMES), min_size=1, max_size=3, unique=True))
    unit = st.none() if formula else units
    slots = [Slot(symbol, draw(unit), meta=draw(metas)) for symbol in symbols]
    if argument and not formula:
        slots[0] = replace(slots[0], unit=replace(argument))
    body = draw(expressions(symbols))
    template = Template(
        draw(st.sampled_from(["U", "U-trans"])), body, draw(unit), (slots[0],), tuple(slots[1:])
    )
    given = st.builds(Quantity, numbers, units) if formula else numbers
    return Function(template, tuple(Binding(slot.symbol, draw(given)) for slot in slots[1:]))


@st.composite
def tables(draw):
    shape = (draw(st.integers(1, 3)),)
    points = draw(arrays(numbers, shape) | arrays(intervals(numbers), shape))
    return Table(
        "hours", draw(units), draw(arrays(numbers, shape)), (Slot("T", draw(units), points),)
    )


@st.composite
def transformed(draw):
    inner = draw(functions() | tables())
    (slot,) = (inner.template if isinstance(inner, Function) else inner).arguments
    steps = draw(st.lists(functions(formula=True) | functions(argument=slot.unit), max_size=1))
    result = draw(st.none() | functions(formula=True))
    return Transformed("g", inner, tuple(Binding(slot.symbol, step) for step in steps), result)


values = st.one_of(
    texts.map(Text),
    value_numbers,
    st.builds(Complex, numbers, numbers),
    units,
    tolerances,
    toleranced,
    quantities,
    toleranced_quantities,
    *map(intervals, (numbers, toleranced, quantities, toleranced_quantities)),
    collections(),
    functions(),
    functions(formula=True),
    functions().map(lambda function: function.template),
    tables(),
    transformed(),
)


@st.composite
def libraries(draw):
    """Documents of named values."""
    names = draw(
        st.lists(
            st.sampled_from([*NAMES, "R 1", "U-trans", "größe"]),
            min_size=1,
            max_size=3,
            unique=True,
        )
    )
    entries = tuple(Entry(name, draw(values)) for name in names)
    return Document(draw(st.sampled_from(["", "library"])), entries)


@st.composite
def components(draw, name, unit_names, received):
    own = draw(
        st.lists(
            st.sampled_from([n for n in NAMES if n not in received]),
            min_size=1,
            max_size=4,
            unique=True,
        )
    )
    named = st.sampled_from(unit_names).map(Unit.named)
    literals = numbers | st.builds(
        Number, spellings, st.sampled_from(unit_names[:-1]).map(Unit.named)
    )
    variables = [Variable(local, unit) for local, unit in received.items()]
    equations = []
    for local in own:
        role = draw(st.sampled_from(["constant", "formula", "state", "toleranced"]))
        readable = [variable.name for variable in variables] + [local] * (role == "state")
        variables.append(
            Variable(
                local, draw(named), None if role == "formula" else draw(numbers), meta=draw(metas)
            )
        )
        variables[-1].tolerance = draw(tolerances) if role == "toleranced" else None
        if role in ("formula", "state"):
            over = "time" if role == "state" else ""
            equations.append(
                Equation(equation_for(local, draw(expressions(readable, literals)), over))
            )
    comments = draw(st.lists(st.just(Foreign("<!-- a note -->", "cellml")), max_size=1))
    return Component(name, (*variables, *comments, *equations))


@st.composite
def models(draw):
    """Documents of connected components, whose units may differ across a connection."""
    definitions = [
        UnitDefinition(name, Unit((draw(factors),))) for name in ("first", "second_unit")
    ]
    definitions.append(UnitDefinition("ms", Unit((Factor("second", "milli"),))))
    definitions.append(
        UnitDefinition("ratio", Unit((Factor("first"), Factor("ms", exponent=Number("-1")))))
    )
    definitions += draw(st.lists(st.just(UnitDefinition("cells", Unit(()), True)), max_size=1))
    unit_names = [
        *(definition.name for definition in definitions),
        "volt",
        "celsius",
        "dimensionless",
    ]
    parts = [Component("environment", (Variable("time", Unit.named("ms")),))]
    sources = {}
    for name in draw(st.sampled_from([["a"], ["a", "b"]])):
        received = {"time": Unit.named(draw(st.sampled_from(["ms", "second"])))}
        sources[name, "time"] = "environment", "time"
        if name == "b":
            given = parts[-1].variables[-1]
            received["given"] = given.unit
            sources[name, "given"] = "a", given.name
        parts.append(draw(components(name, unit_names, received)))
    return route_connections(Document("model", (*definitions, *parts)), sources)


documents = libraries() | models()
