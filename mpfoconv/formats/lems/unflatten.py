"""This module rebuilds the components that a flattened LEMS type was made from.

A *flat name* is a variable's name in that type. Of connected variables, one *owns* the value and is
the *source* of the others; a `VariableRef` is (component, variable). A *start* is an initial value,
and the *harness* is the simulation that the writer added. The file may have been edited since, and
`StaleError` means that an edit does not fit the components.

It goes by *hints*, annotations in two forms. The summary, `{"flattened": {...}}`, has:

- "type" and "instance": their names, which are absent if the file holds only constants.
- "spelt": the product of units that each symbol stands for.
- "scales", "anchors", "inlined" and "open": the names that `flatten_equations.Helpers` has as
  `scales`, `start_constants`, `inlined` and `padded`.
- "rates": the state that each rate variable belongs to.
- "events": the checksum of the `OnCondition`s, and the names of the members that only serve them.
  The events themselves are in other annotations, which hold only while that checksum does.
- "harness": the checksum of the simulation that was added.

Each component has `{"component": name, "variables": {...}}`. A variable's entry is
`[unit, name in LEMS]` if it owns its value, and otherwise `[unit, source's component, name]`.
"""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from mpfoconv.annotations.changes import StaleError
from mpfoconv.annotations.comments import Annotation
from mpfoconv.annotations.restore import DAMAGE_ERRORS, restored
from mpfoconv.diagnostics import Log
from mpfoconv.formats.lems import simulation
from mpfoconv.formats.lems.conditions import events_checksum, is_condition
from mpfoconv.formats.lems.unflatten_equations import DeclaredUnits, HelperInliner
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
from mpfoconv.model.expression import apply, subterms
from mpfoconv.model.names import Names
from mpfoconv.model.network import equation_for
from mpfoconv.model.tree import checksum
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.lems_text import TIME
from mpfoconv.syntax.unit_text import parse_unit
from mpfoconv.syntax.xml import check_text
from mpfoconv.system.building import ComponentBuilder, connected_document
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.magnitudes import unit_of
from mpfoconv.system.scope import Scope

# The roles of the members that become equations.
_COMPUTED = ("derived_parameter", "derived", "conditional", "rate")


def _is_hint(annotation: Annotation) -> bool:
    return "flattened" in annotation.data or "component" in annotation.data


def with_annotations(document: Document, annotations: list[Annotation], log: Log) -> Document:
    """The document that the file was made from, or the file's own if the hints no longer fit."""
    hints = [a for a in annotations if _is_hint(a)]
    try:
        base = unflattened(document, [hint.data for hint in hints])
    except StaleError as error:
        message = f"{error}, so the annotations are ignored and the file's own content is used"
        log.add("stale-annotation", message, hints[0].line)
        return document
    except DAMAGE_ERRORS:
        message = "the annotations that name the components are not valid, so all are ignored"
        log.add("damaged-annotation", message, hints[0].line)
        return document
    return restored(base, [a for a in annotations if not _is_hint(a)], log)


def harness_checksum(items: list[Item]) -> str:
    """The checksum of a harness, without its length and step, so that those may be edited.

    They are the first two settings of its instance.
    """
    untimed = [replace(i, settings=i.settings[2:]) if type(i) is Instance else i for i in items]
    return checksum(untimed)


def unflattened(document: Document, hints: list[dict[str, Any]]) -> Document:
    """The document with components in the place of its flattened type.

    Raises `StaleError` if the type has been edited into something that components cannot hold.
    """
    if not hints:
        return document
    (summary,) = (hint["flattened"] for hint in hints if "flattened" in hint)
    document = _without_harness(document, summary.get("harness"))
    components = {check_text(h["component"]): h["variables"] for h in hints if "component" in h}
    return _Unflattener(document, summary, components).document()


def _without_harness(document: Document, expected: str | None) -> Document:
    """Remove a simulation that the writer added, and keep its length and step as `run`.

    A simulation whose checksum is not the `expected` one has been edited, and stays.
    """
    items = document.items
    types = [i for i in items if type(i) is ComponentType and i.name in simulation.TYPE_NAMES]
    runs = [i for i in items if type(i) is Instance and i.name == simulation.INSTANCE_NAME]
    harness: list[Item] = [*types, *runs]
    if not runs or harness_checksum(harness) != expected:
        return document
    scope = Scope.of(document)
    numbers = [s.value for s in runs[0].settings[:2] if isinstance(s.value, Number)]
    length, step = (f"{n.converted(scope.expand(n.unit).scale.value)} s" for n in numbers)
    removed = set(map(id, harness))
    kept = (i for i in items if id(i) not in removed and i != simulation.TARGET_ELEMENT)
    return replace(document, items=tuple(kept), run=(length, step))


class _Unflattener:
    """Builds the components from the flattened type, as it now stands, and from the hints."""

    def __init__(
        self,
        document: Document,
        summary: dict[str, Any],
        components: dict[str, dict[str, list[str]]],
    ) -> None:
        self._document = document
        self._summary = summary
        self._scope = Scope.of(document)
        self._units: dict[str, Unit] = {"": DIMENSIONLESS}
        self._builders: dict[str, ComponentBuilder] = {}
        self._sources: dict[VariableRef, VariableRef] = {}
        # The variable that each name in LEMS was made from.
        self._owners: dict[str, VariableRef] = {}
        # What each component calls the names in LEMS.
        self._local_names: dict[str, dict[str, str]] = defaultdict(dict)
        self._components = components
        # The document's items that the components replace.
        self._replaced: list[Item] = []
        self._members: dict[str, Member] = {}
        self._rates: dict[str, Member] = {}
        self._starts: dict[str, Member] = {}
        self._numbers: dict[str, Number] = {}
        self._comments: list[Item] = []

    def document(self) -> Document:
        """Return the document with connected components in the place of what was flattened."""
        if "type" in self._summary:
            self._read_type()
        else:
            self._read_constants()
        self._declare_hinted()
        self._declare_added()
        inliner = HelperInliner(self._members, self._summary, self._scope)
        for builder in self._builders.values():
            builder.equations = self._build_equations(builder.name, inliner)
            builder.line = next((variable.line for variable in builder.variables.values()), 0)
        replaced = set(map(id, self._replaced))
        items = [item for item in self._document.items if id(item) not in replaced]
        items += self._comments
        return connected_document(self._document, [*items, *self._builders.values()], self._sources)

    def _read_constants(self) -> None:
        """Collect the top-level constants that the hints name, for a file that has no type."""
        hinted = {entry[1] for entries in self._components.values() for entry in entries.values()}
        for item in self._document.items:
            if type(item) is Member and item.name in hinted:
                if type(item.value) is not Number:
                    raise StaleError(f"the constant '{item.name}' is no longer a number")
                self._replaced.append(item)
                self._members[str(item.name)] = replace(item, role="parameter")
                self._numbers[str(item.name)] = item.value

    def _read_type(self) -> None:
        """Collect the type's members, rates and starts, and the numbers that its instance sets.

        Components cannot hold inheritance, children, a second instance or events that an edit has
        added, so these raise `StaleError`. Exposures are skipped, because the writer derives them.
        """
        name, items = self._summary["type"], self._document.items
        kinds = [i for i in items if type(i) is ComponentType and name in (i.name, i.extends)]
        instances = [i for i in items if type(i) is Instance and name in (i.type, i.tag)]
        if len(kinds) != 1 or len(instances) != 1 or kinds[0].extends or instances[0].items:
            raise StaleError(f"the type '{name}' no longer stands alone with one instance")
        self._replaced += kinds[0], instances[0]
        events_sum, *for_events = self._summary.get("events", [None])
        if events_sum and events_sum != events_checksum(kinds[0], for_events):
            raise StaleError(f"an event of '{name}' has been edited")
        for member in kinds[0].members():
            if events_sum and (is_condition(member) or getattr(member, "name", "") in for_events):
                continue
            if type(member) is Foreign and member.is_comment:
                self._comments.append(member)
            elif (
                not isinstance(member, Member)
                or member.role in ("fixed", "property")
                or (member.meta and member.attribute("select"))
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
        """The unit that a symbol stood for, provided that the symbol still means the same."""
        if symbol not in self._units:
            if symbol not in self._scope:
                raise StaleError(f"the unit '{symbol}' is gone")
            text = self._summary.get("spelt", {}).get(symbol)
            unit, meaning = parse_unit(text) if text else None, self._scope.named(symbol)
            if unit is None or not self._scope.expand(unit).close_to(meaning):
                unit = Unit.named(symbol)
            self._units[symbol] = unit
        return self._units[symbol]

    def _declare_hinted(self) -> None:
        """Add the variables that the hints list, and record their sources and local names."""
        flat_names: dict[VariableRef, str] = {}
        for component, variables in self._components.items():
            self._builders[component] = ComponentBuilder(component)
            for name, (symbol, *origin) in variables.items():
                ref = component, check_text(name)
                # The origin is the component and name of a source, or else just a flat name.
                if len(origin) == 2:
                    self._sources[ref] = origin[0], origin[1]
                    self._builders[component].variables[name] = Variable(name, self._unit(symbol))
                else:
                    flat_names[ref] = origin[0]
                    self._add_owner(ref, origin[0], self._unit(symbol))
        for ref in (*flat_names, *self._sources):
            flat = flat_names[self._sources.get(ref, ref)]
            self._local_names[ref[0]].setdefault(flat, ref[1])

    def _declare_added(self) -> None:
        """Put the members that an edit has added into a component of their own.

        The writer's own helpers, such as rate variables and the parameters for starts, are skipped.
        """
        helpers = {*self._summary.get("inlined", ()), *self._summary.get("rates", ())}
        helpers |= set(self._summary.get("scales", ()) if "events" in self._summary else ())
        helpers |= {s.value.name for s in self._starts.values() if type(s.value) is Name}
        members = (*self._members.values(), *self._rates.values())
        cases = [case for member in members for case in member.items if type(case) is Member]
        terms = [term for m in (*members, *cases) for term in (m.value, m.condition) if term]
        read = {node.name for node in subterms(*terms) if type(node) is Name}
        component = Names(self._builders).claim(self._summary.get("type", ""))
        for name, member in self._members.items():
            # A constant that an equation reads becomes a number in that equation.
            is_helper = name in helpers or (member.role == "constant" and name in read)
            if name not in self._owners and not is_helper:
                self._builders.setdefault(component, ComponentBuilder(component))
                self._local_names[component][name] = name
                unit = unit_of(self._scope.dimension(member.dimension))
                self._add_owner((component, name), name, unit)

    def _add_owner(self, ref: VariableRef, flat: str, unit: Unit) -> None:
        """Add a variable with the value and description of the member called `flat`.

        The value is a parameter's setting, a constant's number or a state's start, converted to
        `unit`. Time is built into LEMS, so it has no member.
        """
        variable = self._builders[ref[0]].variables[ref[1]] = Variable(ref[1], unit)
        self._owners.setdefault(flat, ref)
        if flat == TIME:
            return
        member, meaning = self._members.get(flat), self._scope.expand(unit)
        if not member or not self._scope.dimension(member.dimension).has_dimensions_of(meaning):
            raise StaleError(f"'{flat}' is gone or has another dimension")
        description = member.about.description
        variable.meta = None if description is None else Meta(description=description)
        variable.line = member.line
        number = self._numbers.get(flat) if member.role == "parameter" else self._read_start(flat)
        if member.role == "constant" and type(member.value) is Number:
            number = member.value
        if number is not None:
            given = self._scope.expand(self._unit(str(number.unit.name)) if number.unit else None)
            if number.unit and not given.has_dimensions_of(meaning):
                raise StaleError(f"the value of '{flat}' now has another dimension")
            if not given.close_to(meaning):
                number = number.converted(*given.conversion(meaning))
            variable.value = number.with_unit(None)

    def _read_start(self, flat: str) -> Number | None:
        """Return a state's start, if any: a number, or the setting of a helper parameter."""
        value = self._starts[flat].value if flat in self._starts else None
        if type(value) is Name and value.name not in self._owners:
            value = self._numbers.get(value.name, value)
        if value is not None and not isinstance(value, Number):
            raise StaleError(f"the start of '{flat}' is no longer a number of its own")
        return value

    def _local_name(self, component: str, flat: str) -> str:
        """What a component calls the member `flat`.

        An edited equation may read a variable that its component lacks, which is then added.
        """
        local = self._local_names[component]
        if flat not in local:
            variables = self._builders[component].variables
            if flat == TIME and flat not in self._owners:
                local[flat] = Names(variables).claim(flat)
                self._add_owner((component, local[flat]), flat, Unit.named("second"))
            elif source := self._owners.get(flat):
                name = local[flat] = Names(variables).claim(source[1])
                unit = self._builders[source[0]].variables[source[1]].unit
                variables[name] = Variable(name, unit)
                self._sources[component, name] = source
            else:
                raise StaleError(f"'{flat}' is not declared")
        return local[flat]

    def _build_equations(self, component: str, inliner: HelperInliner) -> list[Equation]:
        """Return the equations of the variables that a component owns, in its names and units."""
        variables = self._builders[component].variables
        rate_of, local = self._summary.get("rates", {}), self._local_names[component]

        def in_local_names(node: Expression) -> Expression:
            """Restore a name or a unit, and turn a rate variable back into a derivative.

            A number whose form is "unit" is scaling that `DeclaredUnits` has yet to remove.
            """
            if type(node) is not Name:
                if type(node) is Number and node.unit and node.form != "unit":
                    return node.with_unit(self._unit(str(node.unit.name)))
                return node
            if node.name in rate_of:
                names = (self._local_name(component, flat) for flat in (rate_of[node.name], TIME))
                return apply("diff", *map(Name, names))
            name = local.get(node.name) or self._local_name(component, node.name)
            return node if name == node.name else Name(name)

        meanings: dict[str, Expansion] = {}
        declared_units = DeclaredUnits(meanings, self._scope)
        equations = []
        # This is a copy, because `_local_name` may add names.
        for flat, name in list(local.items()):
            member = self._rates.get(flat) or self._members.get(flat)
            if member and self._owners[flat] == (component, name) and member.role in _COMPUTED:
                over = self._local_name(component, TIME) if member.role == "rate" else ""
                right = inliner.right_side(member, in_local_names)
                if len(meanings) < len(variables):
                    added = variables.keys() - meanings.keys()
                    meanings |= {each: self._scope.expand(variables[each].unit) for each in added}
                target = meanings[name] / meanings[over] if over else meanings[name]
                right = declared_units.rewritten(right, target)
                equations.append(Equation(equation_for(name, right, over), line=member.line))
        return equations
