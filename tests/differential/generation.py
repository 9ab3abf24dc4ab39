"""Small valid CellML models of awkward form, each with the rates that it must have.

Every value is observed through a state that starts at 0 and has that value as its rate.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from hypothesis import strategies as st

from tests.differential.arithmetic import (
    COMPARISONS,
    ERROR,
    FUNCTIONS,
    WITHOUT_LEMS_FORM,
    UnusableError,
    Value,
    applied,
)

# For each unit: its dimension, its factor and offset in SI, and the row that defines it.
UNITS = {
    "dimensionless": ("none", "1", "0", ""),
    "percent": ("none", "0.01", "0", 'units="dimensionless" multiplier="0.01"'),
    "second": ("time", "1", "0", ""),
    "ms": ("time", "0.001", "0", 'units="second" prefix="milli"'),
    "minute": ("time", "60", "0", 'units="second" multiplier="60"'),
    "volt": ("voltage", "1", "0", ""),
    "mV": ("voltage", "0.001", "0", 'units="volt" prefix="milli"'),
    "step_V": ("voltage", "0.00001", "0", 'units="volt" prefix="-5"'),
    "inch": ("length", "0.0254", "0", 'units="metre" multiplier="0.0254"'),
    "km": ("length", "1000", "0", 'units="metre" prefix="kilo"'),
    "kelvin": ("temperature", "1", "0", ""),
    "celsius": ("temperature", "1", "273.15", ""),
    "shifted_K": ("temperature", "1", "40", 'units="kelvin" offset="-40"'),
}
NUMBERS = """0 1 -1 2 3 -8 0.5 100 300 700 1000 0.1 0.3 0.001 1e-20 -1e-20 1e-5 1e9 37 -40 2.5 -7.5
    0.999 1.001 59 4.35 1.1 -0.0005 0.07 27 10"""
# Among these are YAML's booleans, Python's keywords, and what LEMS's interpreters reserve.
NAMES = """V v n y NO On lambda t time H pi e E type id name exp log ln NaN Infinity x_init x_rate
    one_ms x x_max x_start value target step length null sum i xmlns a_x gt e1 f D"""


class Term(NamedTuple):
    markup: str
    value: Value


@dataclass
class Variable:
    """`right` is the MathML of its formula, or of its rate. It is `reversed` in the source."""

    name: str
    unit: str
    value: Value
    start: str | None = None
    right: str = ""
    rate: Value | None = None
    reversed: bool = False
    source: "tuple[Component, Variable] | None" = None


@dataclass
class Component:
    name: str
    parent: "Component | None" = None
    variables: list[Variable] = field(default_factory=list)


@dataclass
class Model:
    """`rates` has each observing state's rate per second."""

    version: str
    components: list[Component]
    rates: dict[str, float]
    operators: set[str]

    @property
    def second(self):
        """The model's unit of time, in seconds."""
        return float(factor(self.components[0].variables[0].unit))

    @property
    def has_offsets(self):
        return any(offset(v.unit) for c in self.components for v in c.variables)


def factor(unit):
    return Fraction(UNITS[unit][1])


def offset(unit):
    return Fraction(UNITS[unit][2])


def derivative(state, time):
    return f"<apply><diff/><bvar><ci>{time}</ci></bvar><ci>{state}</ci></apply>"


def _stored(text, unit):
    number = float(text)
    return Value(number, ERROR * (abs(number) + float(offset(unit))))


class _Builder:
    def __init__(self, random):
        self._random = random
        self.version = self._pick("1.0", "2.0")
        # Only a few models have the forms that Myokit or libCellML refuses.
        self._is_wild = self._one_in(5)
        self._has_more = self._is_wild and self.version == "1.0"
        self.operators = set()
        self.rates = {}
        allowed = [unit for unit in UNITS if self.version == "1.0" or not offset(unit)]
        self._units = ["dimensionless", "ms", *(self._pick(*allowed) for _ in range(2))]
        self._allowed = allowed
        self._component = Component("environment")
        self._component.variables.append(Variable("time", self._pick("ms", "second"), Value(0)))
        self.components = [self._component]

    def _pick(self, *choices):
        return self._random.choice(choices)

    def _one_in(self, count):
        return self._random.randrange(count) == 0

    def _add(self, unit, value, **fields):
        taken = {variable.name for variable in self._component.variables}
        name = self._pick(*(name for name in NAMES.split() if name not in taken))
        self._component.variables.append(Variable(name, unit, value, **fields))
        return self._component.variables[-1]

    def component(self, name):
        nested = len(self.components) > 1 and self._one_in(3)
        visible = self.components[-1:] if nested else [c for c in self.components if not c.parent]
        self._component = Component(name, visible[0] if nested else None)
        self._receive(visible[0], visible[0].variables[0])
        offered = [
            (component, variable)
            for component in visible
            for variable in component.variables[1:]
            if not variable.name.startswith("seen") and (nested or not variable.source)
        ]
        for _ in range(min(len(offered), self._pick(2, 1, 0))):
            self._receive(*offered.pop(self._pick(*range(len(offered)))))
        self.components.append(self._component)
        for role in ("constant", self._pick("constant", "state"), "formula", "formula"):
            self._own(role)

    def _receive(self, component, source):
        alike = [unit for unit in self._allowed if UNITS[unit][0] == UNITS[source.unit][0]]
        unit, value = self._pick(*alike) if self._one_in(3) else source.unit, source.value
        if unit != source.unit:
            ratio = factor(source.unit) / factor(unit)
            shift = (offset(source.unit) - offset(unit)) / factor(unit)
            number = float(Fraction(repr(value.number)) * ratio + shift)
            error = (value.by_units + value.by_tool) * ratio + ERROR * (abs(number) + abs(shift))
            value = Value(number, error, error)
        self._add(unit, value, source=(component, source))

    def _own(self, role):
        unit, time = self._pick(*self._units), self._component.variables[0]
        if role == "formula":
            term = self._term(unit, 3)
            error = term.value.by_units + ERROR * float(offset(unit))
            variable = self._add(unit, term.value._replace(by_units=error), right=term.markup)
            self._observe(Term(f"<ci>{variable.name}</ci>", variable.value))
        else:
            start = self._pick(*NUMBERS.split())
            variable = self._add(unit, _stored(start, unit), start=start)
        if role == "state":
            term = self._apply("divide", self._term(unit, 2), self._literal("2", time.unit))
            variable.right, variable.rate = term or self._literal("1", unit)
            self._observe(Term(derivative(variable.name, time.name), variable.rate), "seen_rate")
        variable.reversed = self._one_in(3)

    def _observe(self, term, prefix="seen"):
        if term.value.is_reliable:
            name, time = f"{prefix}{len(self.rates)}", self._component.variables[0]
            seen = Variable(name, "dimensionless", Value(0), "0", term.markup, term.value)
            self._component.variables.append(seen)
            self.rates[name] = term.value.number / float(factor(time.unit))

    def _literal(self, text, unit):
        mantissa, _, exponent = text.partition("e")
        content = f' type="e-notation">{mantissa}<sep/>{exponent}' if exponent else f">{text}"
        return Term(f'<cn cellml:units="{unit}"{content}</cn>', _stored(text, unit))

    def _leaf(self, unit):
        usable = [v for v in self._component.variables[1:] if not v.name.startswith("seen")]
        fitting = usable if self._one_in(8) else [v for v in usable if v.unit == unit]
        if fitting and not self._one_in(4):
            variable = self._pick(*fitting)
            return Term(f"<ci>{variable.name}</ci>", variable.value)
        return self._literal(self._pick(*NUMBERS.split()), unit)

    def _apply(self, name, *operands, qualifier=""):
        """None if the operation has no usable value for these operands."""
        if None in operands:
            return None
        values = [operand.value for operand in operands]
        parts = [operand.markup for operand in operands]
        if qualifier:
            values[1], parts = (
                Value(values[1].number),
                [f"<{qualifier}>{parts[1]}</{qualifier}>", parts[0]],
            )
        try:
            value = applied(name, values)
        except UnusableError:
            return None
        self.operators.add(name)
        return Term(f"<apply><{name}/>{''.join(parts)}</apply>" if parts else f"<{name}/>", value)

    def _term(self, unit, depth):
        """An expression that mostly balances in `unit`."""
        kinds = [self._alike, self._scaled, self._cases, self._alike, lambda *_: None]
        kinds += [self._function, self._ratio] * 3 * (unit == "dimensionless")
        return (self._pick(*kinds)(unit, depth - 1) if depth else None) or self._leaf(unit)

    def _alike(self, unit, depth):
        shapes = [("plus", 2), ("minus", 2), ("minus", 1), ("plus", 3), ("plus", 1), ("abs", 1)]
        shapes += [("floor", 1), ("ceiling", 1), ("rem", 2)]
        shapes += [("min", 2), ("max", 2 + self._is_wild)] * (self.version == "2.0")
        name, count = self._pick(*shapes)
        return self._apply(name, *(self._term(unit, depth) for _ in range(count)))

    def _scaled(self, unit, depth):
        operands = self._term(unit, depth), self._term("dimensionless", depth)
        return self._apply(self._pick("times", "divide"), *operands)

    def _ratio(self, _, depth):
        unit = self._pick(*self._units)
        operands = self._term(unit, depth), self._leaf(unit)
        step = self._pick("floor", "ceiling", "", *["quotient"] * self._has_more)
        if step == "quotient":
            return self._apply(step, *operands)
        ratio = self._apply("divide", *operands)
        return self._apply(step, ratio) if step else ratio

    def _function(self, unit, depth):
        # Outside a step, an operand whose digits have cancelled may leave the function's domain.
        operand = self._term(unit, depth)
        name = self._pick("log", "root", "power", "pi", "exponentiale", "log", "root", *FUNCTIONS)
        if self._one_in(25):
            name = self._pick(*(n for n in WITHOUT_LEMS_FORM if n != "factorial" or self._has_more))
        if name in ("pi", "exponentiale"):
            return self._apply(name)
        if name not in ("power", "root", "log") or (name != "power" and self._one_in(2)):
            return self._apply(name, operand)
        second = self._literal(self._pick("3", "2", "-1", "0.5", "10", "0", "-3"), unit)
        second = self._leaf(unit) if self._one_in(4) else second
        if name == "power":
            return self._apply(name, operand, second._replace(value=Value(second.value.number)))
        if second.value.by_tool:
            return None
        return self._apply(
            name, operand, second, qualifier="degree" if name == "root" else "logbase"
        )

    def _cases(self, unit, depth):
        pieces = [
            (self._term(unit, depth), self._condition(depth)) for _ in range(self._pick(1, 2))
        ]
        markup = "".join(f"<piece>{a.markup}{test.markup}</piece>" for a, test in pieces)
        chosen = next((term for term, test in pieces if test.value.number), None)
        if chosen is None or not self._one_in(4):
            otherwise = self._term(unit, depth)
            markup, chosen = (
                f"{markup}<otherwise>{otherwise.markup}</otherwise>",
                chosen or otherwise,
            )
        return Term(f"<piecewise>{markup}</piecewise>", chosen.value)

    def _condition(self, depth):
        if depth > 0 and self._one_in(3):
            shapes = [("and", 2), ("or", 3), ("xor", 2), ("not", 1)]
            shapes += [("xor", 3), ("true", 0)] * self._is_wild
            name, count = self._pick(*shapes, *[("implies", 2)] * self._has_more)
            return self._apply(name, *(self._condition(depth - 1) for _ in range(count)))
        unit, name = self._pick(*self._units), self._pick(*COMPARISONS)
        operands = [self._term(unit, depth), self._leaf(unit)]
        if self._one_in(2):
            # The threshold is the very value, so the least rounding would show.
            operands[1] = self._literal(repr(operands[0].value.number).replace("+", ""), unit)
        if name != "neq" and self._has_more and self._one_in(4):
            operands.append(self._leaf(unit))
        return self._apply(name, *operands) or self._condition(depth)


def _model(random):
    builder = _Builder(random)
    for name in ("a", "type", "x")[: random.choice((1, 1, 2, 2, 3))]:
        builder.component(name)
    return Model(builder.version, builder.components, builder.rates, builder.operators)


# Drawing each choice from Hypothesis would make most models small changes of their neighbours.
models = st.randoms(use_true_random=True).map(_model)
