"""This module builds the harness: the types and instances that run a model and record it."""

from fractions import Fraction

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.lems.units import LemsUnits, lems_number
from mpfoconv.model import (
    ComponentType,
    Document,
    Foreign,
    Instance,
    Member,
    Number,
    Quantity,
    Setting,
    Unit,
    catalogue,
)
from mpfoconv.model.document import Item
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.system.inheritance import Declarations, Types, names_read
from mpfoconv.system.scope import Scope

# PyLEMS knows the first two by these names.
TYPE_NAMES = ("OutputColumn", "OutputFile", "Simulation")
INSTANCE_NAME = "simulation"
TARGET_ELEMENT = Foreign(f'<Target component="{INSTANCE_NAME}"/>', "lems")

_SECOND = catalogue.expansion("second")
_DEFAULT_STEPS = 10_000


def can_run_as_written(document: Document) -> bool:
    """Whether the harness can run the document's own types in jLEMS, or they need flattening.

    The harness runs one instance, so none may refer to another. A document with a simulation of its
    own is never flattened.
    """
    types = Types(document)
    if any(name in types.by_name for name in TYPE_NAMES):
        return True
    used = (types.type_of(instance) for instance in document.all(Instance))
    return all(_runs_alone(types.declarations(name)) for name in used if name)


def _runs_alone(declared: Declarations) -> bool:
    """jLEMS needs each dimension, and computes variables in order, conditional ones last."""
    members = declared.variables.values()
    if declared.slots_of("Child", "Children", "ComponentReference"):
        return False
    computed = [m for role in ("derived", "conditional") for m in members if m.role == role]
    later = {member.name for member in computed}
    for member in computed:
        if not later.isdisjoint(names_read(member)):
            return False
        later.remove(member.name)
    return all(member.dimension for member in members)


def _as_time(text: str, option: str) -> Number:
    """Parse the value of a command-line `option` as a positive time with its unit."""
    scope = Scope()
    try:
        value = ValueText((), scope.ratio).parse(text)
    except ConversionError:
        value = None
    match value:
        case Quantity(Number() as number, Unit() as unit, None):
            is_time = scope.expand(unit).dimensions == _SECOND.dimensions
            if is_time and number.is_finite and number.exact > 0:
                return number.with_unit(unit)
    remedy = f'write a positive time, such as {option} "100 ms"'
    raise ConversionError("usage", f"'{text}' is no length of time", remedy=remedy)


def _raw_xml(*texts: str) -> tuple[Foreign, ...]:
    """Wrap LEMS elements that the model has no class for, so that they are written as they are."""
    return tuple(Foreign(text, "lems") for text in texts)


def _harness_types(time: str) -> list[ComponentType]:
    """The types of `TYPE_NAMES`. `time` is the file's name for the dimension of time."""
    column = _raw_xml(
        '<Path name="quantity"/>', '<Simulation><Record quantity="quantity"/></Simulation>'
    )
    file = _raw_xml(
        '<Children name="columns" type="OutputColumn"/>',
        '<Text name="path"/>',
        '<Text name="fileName"/>',
        '<Simulation><DataWriter path="path" fileName="fileName"/></Simulation>',
    )
    run: tuple[Member | Foreign, ...] = (
        Member("parameter", "length", time),
        Member("parameter", "step", time),
        *_raw_xml('<Children name="outputs" type="OutputFile"/>'),
        *_raw_xml('<ComponentReference name="target" type="Component"/>'),
        Member("dynamics", items=(Member("state", "t", time),)),
        *_raw_xml(
            '<Simulation><Run component="target" variable="t" increment="step" total="length"/>'
            "</Simulation>"
        ),
    )
    bodies = zip(TYPE_NAMES, (column, file, run), strict=True)
    return [ComponentType(name, None, items) for name, items in bodies]


def harness(
    target: str,
    quantities: list[str],
    file_name: str,
    run: tuple[str, str | None],
    units: LemsUnits,
) -> list[Item]:
    """The items that run the instance `target` and write time and `quantities` to a file.

    `run` is the length of the simulation and, if given, its step.

    Length and step are the first two settings of the instance, where `unflatten` expects them.
    """
    length = _as_time(run[0], "--simulate")
    step = _as_time(run[1], "--step") if run[1] else length.converted(Fraction(1, _DEFAULT_STEPS))
    columns = tuple(
        Instance("Component", f"column_{name}", "OutputColumn", (Setting("quantity", name),))
        for name in quantities
    )
    destination = Setting("path", "."), Setting("fileName", file_name)
    output = Instance("Component", "output", "OutputFile", destination, columns)
    settings = [
        Setting(name, lems_number(number).with_unit(units.symbol(number.unit, Scope())), " ")
        for name, number in (("length", length), ("step", step))
    ]
    settings.append(Setting("target", target))
    instance = Instance("Component", INSTANCE_NAME, "Simulation", tuple(settings), (output,))
    return [*_harness_types(units.dimension(_SECOND)), instance]
