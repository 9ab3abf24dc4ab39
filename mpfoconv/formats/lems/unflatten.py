"""The components that a flattened type was made from, by the annotations that name them.

{"flattened": {...}}   the "type" and its "instance", absent for constants alone; the units
                       "spelt" by a symbol; helper "scales", "anchors", "inlined" parts, "open"
                       cases and "rates"; and the checksum of the "harness" that runs it
{"component": C, "variables": {x: [unit, name in LEMS] or [unit, source's component, name]}}
"""

from dataclasses import replace
from typing import Any

from mpfoconv.annotations.changes import StaleError
from mpfoconv.annotations.comments import Note
from mpfoconv.annotations.restore import DAMAGE, restored
from mpfoconv.diagnostics import Log
from mpfoconv.formats.lems import simulation
from mpfoconv.formats.lems.declared import Definitions, in_declared_units
from mpfoconv.model import (
    ComponentType,
    Document,
    Equation,
    Expansion,
    Expression,
    Foreign,
    Instance,
    Member,
    Meta,
    Name,
    Number,
    Unit,
    Variable,
)
from mpfoconv.model.document import Item
from mpfoconv.model.expression import apply, rewrite
from mpfoconv.model.names import Names
from mpfoconv.model.network import defining
from mpfoconv.model.tree import checksum, descendants
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.lems_text import TIME
from mpfoconv.syntax.unit_text import parse_unit
from mpfoconv.syntax.xml import check_text
from mpfoconv.system.building import ComponentBuilder, built
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.magnitudes import unit_of
from mpfoconv.system.scope import Scope

_COMPUTED = ("derived_parameter", "derived", "conditional")


def is_hint(note: Note) -> bool:
    return "flattened" in note.data or "component" in note.data


def with_annotations(document: Document, notes: list[Note], log: Log) -> Document:
    """The document that the file was made from; the file as it stands if its type has changed."""
    hints = [note for note in notes if is_hint(note)]
    try:
        base = unflattened(document, [note.data for note in hints])
    except StaleError as error:
        message = f"{error}, so the annotations are ignored and the file's own content is used"
        log.add("stale-annotation", message, hints[0].line)
        return document
    except DAMAGE:
        message = "the annotations that name the components are not valid, so all are ignored"
        log.add("damaged-annotation", message, hints[0].line)
        return document
    return restored(base, [note for note in notes if not is_hint(note)], log)


def harness_checksum(items: list[Item]) -> str:
    """Of a harness without its length and step, which may be edited."""
    return checksum(
        [replace(i, settings=i.settings[2:]) if type(i) is Instance else i for i in items]
    )


def unflattened(document: Document, hints: list[dict[str, Any]]) -> Document:
    if not hints:
        return document
    (whole,) = (hint["flattened"] for hint in hints if "flattened" in hint)
    document = _without_harness(document, whole.get("harness"))
    components = {
        check_text(hint["component"]): hint["variables"] for hint in hints if "component" in hint
    }
    return _Unflattener(document, whole, components).document()


def _without_harness(document: Document, expected: str | None) -> Document:
    """A simulation that the writer added is no part of the model, and becomes its `run`."""
    parts: list[Item] = [
        i for i in document.items if type(i) is ComponentType and i.name in simulation.TYPE_NAMES
    ]
    runs = [i for i in document.items if type(i) is Instance and i.name == simulation.RUN]
    if not runs or harness_checksum([*parts, *runs]) != expected:
        return document
    scope = Scope.of(document)
    numbers = [
        setting.value for setting in runs[0].settings[:2] if isinstance(setting.value, Number)
    ]
    length, step = (f"{n.converted(scope.expand(n.unit).scale.value)} s" for n in numbers)
    gone = {id(item) for item in (*parts, *runs)}
    items = (item for item in document.items if id(item) not in gone and item != simulation.TARGET)
    return replace(document, items=tuple(items), run=(length, step))


class _Unflattener:
    def __init__(
        self, document: Document, whole: dict[str, Any], components: dict[str, Any]
    ) -> None:
        self._document = document
        self._whole = whole
        self._scope = Scope.of(document)
        self._units: dict[str, Unit] = {"": DIMENSIONLESS}
        self._builders: dict[str, ComponentBuilder] = {}
        self._sources: dict[VariableRef, VariableRef] = {}
        # The place of each of LEMS's names, and what each component calls it.
        self._owners: dict[str, VariableRef] = {}
        self._local: dict[str, dict[str, str]] = {}
        self._components = components
        self._used: list[Item] = []
        self._members: dict[str, Member] = {}
        self._rates: dict[str, Member] = {}
        self._starts: dict[str, Member] = {}
        self._numbers: dict[str, Number] = {}
        self._comments: list[Item] = []

    def document(self) -> Document:
        if "type" in self._whole:
            self._read_type()
        else:
            self._read_constants()
        self._declare()
        definitions = Definitions(self._members, self._whole, self._scope)
        for builder in self._builders.values():
            builder.equations = self._equations(builder.name, definitions)
            builder.line = next((variable.line for variable in builder.variables.values()), 0)
        used = {id(item) for item in self._used}
        items = [item for item in self._document.items if id(item) not in used]
        return built(
            self._document, [*items, *self._comments, *self._builders.values()], self._sources
        )

    def _read_constants(self) -> None:
        named = {
            entry[1] for variables in self._components.values() for entry in variables.values()
        }
        for item in self._document.items:
            if type(item) is Member and item.name in named:
                if type(item.value) is not Number:
                    raise StaleError(f"the constant '{item.name}' is no longer a number")
                self._used.append(item)
                self._members[str(item.name)] = replace(item, role="parameter")
                self._numbers[str(item.name)] = item.value

    def _read_type(self) -> None:
        name, items = self._whole["type"], self._document.items
        kinds = [i for i in items if type(i) is ComponentType and name in (i.name, i.extends)]
        instances = [i for i in items if type(i) is Instance and name in (i.type, i.tag)]
        if len(kinds) != 1 or len(instances) != 1 or kinds[0].extends or instances[0].items:
            raise StaleError(f"the type '{name}' no longer stands alone with one instance")
        self._used += kinds[0], instances[0]
        for member in kinds[0].members():
            if type(member) is Foreign and member.is_comment:
                self._comments.append(member)
            elif (
                not isinstance(member, Member)
                or member.role in ("fixed", "property")
                or member.attribute("select")
            ):
                raise StaleError(f"the type '{name}' now holds more than equations")
            elif member.role != "exposure":
                table = {"rate": self._rates, "start": self._starts}.get(member.role, self._members)
                table[str(member.name)] = member
        for setting in instances[0].settings:
            if not isinstance(setting.value, Number):
                raise StaleError(f"'{setting.name}' is no longer a number")
            self._numbers[setting.name] = setting.value

    def _unit(self, symbol: str) -> Unit:
        """The unit that a symbol stood for, while it still means the same."""
        if symbol not in self._units:
            if symbol not in self._scope:
                raise StaleError(f"the unit '{symbol}' is gone")
            text = self._whole.get("spelt", {}).get(symbol)
            spelt = parse_unit(text) if text else None
            meaning = self._scope.named(symbol)
            same = spelt is not None and self._scope.expand(spelt).close_to(meaning)
            self._units[symbol] = spelt if spelt and same else Unit.named(symbol)
        return self._units[symbol]

    def _declare(self) -> None:
        flat_names: dict[VariableRef, str] = {}
        for component, variables in self._components.items():
            self._builders[component] = ComponentBuilder(component)
            for name, (symbol, *rest) in variables.items():
                place = component, check_text(name)
                if len(rest) == 2:
                    self._sources[place] = rest[0], rest[1]
                    self._builders[component].variables[name] = Variable(name, self._unit(symbol))
                else:
                    flat_names[place] = rest[0]
                    self._own(place, rest[0], self._unit(symbol))
        for place in (*flat_names, *self._sources):
            self._local.setdefault(place[0], {}).setdefault(
                flat_names[self._sources.get(place, place)], place[1]
            )
        helpers = {*self._whole.get("inlined", ()), *self._whole.get("rates", ())}
        helpers |= {
            start.value.name for start in self._starts.values() if type(start.value) is Name
        }
        members = (*self._members.values(), *self._rates.values())
        read = {node.name for node in descendants(members, (Unit,)) if type(node) is Name}
        # A constant that an equation reads is a number in that equation.
        added = [
            member
            for name, member in self._members.items()
            if name not in self._owners and name not in helpers
            if member.role != "constant" or name not in read
        ]
        home = Names(self._builders).claim(self._whole.get("type", ""))
        for member in added:
            name = str(member.name)
            self._builders.setdefault(home, ComponentBuilder(home))
            self._local.setdefault(home, {})[name] = name
            self._own((home, name), name, unit_of(self._scope.dimension(member.dimension)))

    def _own(self, place: VariableRef, flat: str, unit: Unit) -> None:
        variable = self._builders[place[0]].variables[place[1]] = Variable(place[1], unit)
        self._owners.setdefault(flat, place)
        if flat == TIME:
            return
        member, meaning = self._members.get(flat), self._scope.expand(unit)
        if (
            member is None
            or self._scope.dimension(member.dimension).dimensions != meaning.dimensions
        ):
            raise StaleError(f"'{flat}' is gone or has another dimension")
        description = member.about.description
        variable.meta = None if description is None else Meta(description=description)
        variable.line = member.line
        number = self._numbers.get(flat) if member.role == "parameter" else self._start(flat)
        if member.role == "constant" and type(member.value) is Number:
            number = member.value
        if number is not None:
            given = self._scope.expand(self._unit(str(number.unit.name)) if number.unit else None)
            if number.unit and given.dimensions != meaning.dimensions:
                raise StaleError(f"the value of '{flat}' now has another dimension")
            same = given.close_to(meaning)
            variable.value = (
                number if same else number.converted(*given.conversion(meaning))
            ).with_unit(None)

    def _start(self, flat: str) -> Number | None:
        value = self._starts[flat].value if flat in self._starts else None
        if type(value) is Name and value.name not in self._owners:
            value = self._numbers.get(value.name, value)
        if value is not None and not isinstance(value, Number):
            raise StaleError(f"the start of '{flat}' is no longer a number of its own")
        return value

    def _local_name(self, component: str, flat: str) -> str:
        """An edited equation may read a variable that its component has yet to receive."""
        local = self._local.setdefault(component, {})
        if flat not in local:
            variables = self._builders[component].variables
            if flat == TIME and flat not in self._owners:
                local[flat] = Names(variables).claim(flat)
                self._own((component, local[flat]), flat, Unit.named("second"))
            elif source := self._owners.get(flat):
                name = local[flat] = Names(variables).claim(source[1])
                variables[name] = Variable(
                    name, self._builders[source[0]].variables[source[1]].unit
                )
                self._sources[component, name] = source
            else:
                raise StaleError(f"'{flat}' is not declared")
        return local[flat]

    def _equations(self, component: str, definitions: Definitions) -> list[Equation]:
        variables = self._builders[component].variables
        rate_of = self._whole.get("rates", {})

        def localised(node: Expression) -> Expression:
            if type(node) is Number and node.unit and node.form != "unit":
                return node.with_unit(self._unit(str(node.unit.name)))
            if type(node) is not Name:
                return node
            if node.name in rate_of:
                names = (self._local_name(component, flat) for flat in (rate_of[node.name], TIME))
                return apply("diff", *map(Name, names))
            return Name(self._local_name(component, node.name))

        def meaning(name: str) -> Expansion:
            return self._scope.expand(variables[name].unit)

        equations = []
        for flat, name in list(self._local.get(component, {}).items()):
            member = self._rates.get(flat) or self._members.get(flat)
            if (
                member
                and self._owners[flat] == (component, name)
                and member.role in (*_COMPUTED, "rate")
            ):
                over = self._local_name(component, TIME) if member.role == "rate" else ""
                right = rewrite(definitions.right_side(member), localised)
                target = meaning(name) / meaning(over) if over else meaning(name)
                right = in_declared_units(right, target, meaning, self._scope)
                equations.append(Equation(defining(name, right, over), line=member.line))
        return equations
