"""Gives each node of a LEMS model a component with its variables, and connects them.

Equations compute in SI. A variable's *source* is the variable that supplies its value, and a
`VariableRef` is (component, variable). A unit's *meaning* is its scale, offset and dimensions, and
its *coherent* unit is the SI unit of the same dimensions. The dimension "*" means any.
"""

from collections import Counter
from dataclasses import dataclass, replace

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Document, Expansion, Expression, Member, Meta, Number, Unit, Variable
from mpfoconv.model.expression import names_in
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.lems_text import TIME
from mpfoconv.syntax.quantity_text import format_quantity
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.building import ComponentBuilder
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.conversion import in_si
from mpfoconv.system.dimensions import Inference
from mpfoconv.system.inheritance import Types
from mpfoconv.system.instantiation.naming import component_names
from mpfoconv.system.instantiation.tree import TreeNode
from mpfoconv.system.magnitudes import unit_of
from mpfoconv.system.scope import Scope, missing_include, report_undefined

# The label of a component that only holds numbers for another.
PARAMETERS = "parameters"


@dataclass(slots=True)
class Builder(ComponentBuilder):
    """Builds one component. `outer` builds the one that encapsulates it."""

    outer: "Builder | None" = None


class Variables:
    """Collects the components of a model, and the `sources` that connect their variables."""

    def __init__(self, document: Document, types: Types, log: Log) -> None:
        self.scope = Scope.of(document)
        self.builders: dict[str, Builder] = {}
        self.sources: dict[VariableRef, VariableRef] = {}
        self.of: dict[TreeNode, Builder] = {}
        self.constants = {_constant_name(m): m for m in reversed(document.all(Member))}
        self._types = types
        self._log = log
        self._missing_include = missing_include(document)
        self._names = Names(component.name for component in document.components)
        # The components "constants" and "environment", which all nodes share.
        self._shared: dict[str, Builder] = {}
        # The variables that name no dimension, and take that of their source or formula.
        self._open: dict[VariableRef, None] = {}
        # What each component calls the variables that it reads from others.
        self._imports: dict[tuple[str, VariableRef], str] = {}
        # The component that holds the numbers of an instance for all its copies, by its `id`.
        self._common: dict[int, Builder] = {}

    def _new_builder(self, name: str, line: int, outer: Builder | None = None) -> Builder:
        builder = self.builders[name] = Builder(name, line, outer=outer)
        return builder

    def shared(self, name: str) -> Builder:
        if name not in self._shared:
            self._shared[name] = self._new_builder(self._names.claim(name), 0)
        return self._shared[name]

    def add_constants(self) -> dict[str, Member]:
        """Add a component for the constants outside any type, and return those with a formula."""
        members = {name: replace(m, name=name) for name, m in reversed(self.constants.items())}
        numbers = {n: m.value for n, m in members.items() if isinstance(m.value, Number)}
        if members:
            builder = self.shared("constants")
            for name, member in members.items():
                self.declare(builder, member, numbers.get(name))
            self._set_numbers(builder, members, numbers, computes=len(numbers) < len(members))
        return {name: member for name, member in members.items() if name not in numbers}

    def add_nodes(self, nodes: list[TreeNode], *, needs_values: bool) -> None:
        """Add a component for each node, parents first, with its variables and their numbers.

        With `needs_values`, a parameter that has no number is reported.
        """
        copies = Counter(id(node.instance) for node in nodes)
        for node, name in component_names(nodes, self._names).items():
            declared = node.declarations
            builder = self._new_builder(
                name, node.line, self.of[node.parent] if node.parent else None
            )
            description = node.instance.about.description or declared.description
            builder.meta = Meta(label=node.type_name, description=description or None)
            self.of[node] = builder
            numbers = self._numbers(node)
            for key, member in declared.variables.items():
                if member.role != "requirement" or node.parent is None:
                    self.declare(builder, member, numbers.get(key))
                is_given = key in numbers or key in node.assigned
                if member.role == "parameter" and needs_values and not is_given:
                    self._log.add("missing-value", f"'{key}' of '{name}' has no value", node.line)
            is_copied = copies[id(node.instance)] > 1 and bool(self._types.settings(node.instance))
            self._set_numbers(
                builder,
                declared.variables,
                numbers,
                computes=declared.has_equations,
                in_tree=bool(node.parent or node.children),
                copy_of=node if is_copied else None,
            )

    def _numbers(self, node: TreeNode) -> dict[str, Number]:
        """A variable's number is the instance's, or else a <Fixed> one, or else its default.

        jLEMS lets an instance set even a constant, but not a property.
        """
        declared, settings = node.declarations, self._types.settings(node.instance)
        numbers = {}
        for name, member in declared.variables.items():
            number = member.value if member.role in ("constant", "property") else None
            if member.role in ("parameter", "constant"):
                number = settings.get(name) or declared.fixed.get(name) or number
            elif member.role == "property":
                number = number or Number("0")
                if name in settings:
                    message = (
                        f"'{name}' of '{node.label}' is a property, whose attribute jLEMS ignores"
                    )
                    self._log.add(
                        "interpreters-differ", message, node.line, "make it a <Parameter>"
                    )
            if isinstance(number, Number) and name not in node.assigned:
                numbers[name] = number
        return numbers

    def declare(self, builder: Builder, member: Member, number: Number | None = None) -> Variable:
        """Add the variable for a member, in SI. Without a dimension it has that of its number."""
        dimension = member.dimension
        if not self.scope.has_dimension(dimension):
            # Numbers in SI stay right under any name for their dimension.
            self._log.add(
                "undefined-name", f"the dimension '{dimension}' is undefined", member.line
            )
        meaning = self.scope.dimension(dimension)
        if dimension in (None, "*") and number is not None:
            meaning = self._unit_of_number(number, member.line).coherent
        variable = builder.add_variable(str(member.name), unit_of(meaning), member.line)
        description = member.about.description or member.about.label
        variable.meta = Meta(description=description) if description else None
        if dimension in (None, "*") and number is None:
            self._open[builder.name, variable.name] = None
        return variable

    def _unit_of_number(self, number: Number, line: int) -> Expansion:
        """Return what a number's unit means. An undefined one is reported, and is a base unit."""
        symbol = number.unit and number.unit.name
        if not symbol or symbol in self.scope:
            return self.scope.expand(number.unit)
        report_undefined(f"the unit '{symbol}'", line, self._missing_include, self._log)
        return Expansion.base(symbol)

    def _set_numbers(
        self,
        builder: Builder,
        members: dict[str, Member],
        numbers: dict[str, Number],
        *,
        computes: bool,
        in_tree: bool = False,
        copy_of: TreeNode | None = None,
    ) -> None:
        """Give the variables their numbers, in the units of the source wherever possible.

        Where a component `computes`, numbers in units other than SI move to a second component,
        whose connection converts them. The copies of one instance share that component, so that
        each number stands once. A unit with an offset is converted at once if anything may read it.
        An undefined unit cannot be converted, and stays.
        """
        scaled: dict[str, Unit] = {}
        for name, number in numbers.items():
            variable = builder.variables[name]
            meaning = self._unit_of_number(number, builder.line)
            fits = meaning.dimensions == self.scope.expand(variable.unit).dimensions
            defined = not number.unit or number.unit.name in self.scope
            if not fits and defined:
                self._check_unit(builder, members[name], number)
            variable.value = number.with_unit(None)
            is_read = computes or copy_of or (in_tree and meaning.offset)
            if number.unit and (not is_read or not (fits or defined)):
                variable.unit = number.unit
            elif number.unit and fits and not meaning.offset and meaning != meaning.coherent:
                scaled[name] = number.unit
            else:
                variable.value = in_si(number, meaning).with_unit(None)
        if not scaled and not (copy_of and numbers):
            return
        holder = self._holder(builder, copy_of)
        for name in numbers:
            variable = builder.variables[name]
            holder.variables.setdefault(
                name, replace(variable, unit=scaled.get(name, variable.unit))
            )
            variable.value = variable.meta = None
            self.sources[builder.name, name] = holder.name, name

    def _holder(self, builder: Builder, copy_of: TreeNode | None) -> Builder:
        """The component for the numbers of `builder`: inside it if it is nested, or else on top."""
        if copy_of and id(copy_of.instance) in self._common:
            return self._common[id(copy_of.instance)]
        stem = _source_name(copy_of) if copy_of else builder.name
        name = self._names.claim(identifier(f"{stem}_{PARAMETERS}"))
        holder = self._new_builder(
            name, builder.line, builder if builder.outer and not copy_of else None
        )
        holder.meta = Meta(label=PARAMETERS)
        if copy_of:
            self._common[id(copy_of.instance)] = holder
        return holder

    def _check_unit(self, builder: Builder, member: Member, number: Number) -> None:
        """Refuse a number whose unit does not fit its variable's dimension, if that is defined.

        A parameter other than zero that has no unit at all gets a warning.
        """
        if member.dimension != "none" and member.dimension not in self.scope.dimensions:
            return
        variable, what = builder.variables[str(member.name)], f"'{member.name}' of '{builder.name}'"
        if number.unit:
            unit, text = format_unit(variable.unit), format_quantity(number, " ")
            message = f"{what} is in {unit}, but its value is {text}"
            raise ConversionError("wrong-dimension", message, builder.line or variable.line)
        if number.value and member.role == "parameter":
            message, remedy = (
                f"{what} has no unit, so it counts as SI",
                "add the unit, which jLEMS needs",
            )
            self._log.add("missing-units", message, builder.line, remedy)

    def find(self, node: TreeNode | None, name: str) -> VariableRef | None:
        """The variable that another node gets by asking for `name`.

        That is an exposure, or else any variable, of this node or of the nearest around it.
        """
        for outer in node.lineage() if node else ():
            members = outer.declarations.variables
            exposed = (
                key for key, member in members.items() if member.attribute("exposure") == name
            )
            key, builder = next(exposed, name), self.of[outer]
            member = members.get(key)
            is_own = member.role != "requirement" if member else key in outer.assigned
            is_input = outer.parent is None and (builder.name, key) not in self.sources
            if (is_own or is_input) and key in builder.variables:
                return builder.name, key
        return None

    def imported(self, builder: Builder, source: VariableRef, wanted: str) -> str:
        """What a component calls a variable. One of another component is added and connected."""
        if source[0] == builder.name:
            return source[1]
        if (builder.name, source) not in self._imports:
            name = builder.add_variable(identifier(wanted), DIMENSIONLESS, builder.line).name
            self._open[builder.name, name] = None
            self.connect(builder, name, source)
        return self._imports[builder.name, source]

    def connect(self, builder: Builder, name: str, source: VariableRef) -> None:
        self.sources[builder.name, name] = source
        self._imports.setdefault((builder.name, source), name)

    def declare_names(self, node: TreeNode | None, expression: Expression, line: int) -> None:
        """Add a variable for each requirement, constant or time that an expression reads."""
        builder = self.of[node] if node else self.shared("constants")
        for name in names_in(expression):
            if name in builder.variables:
                continue
            member = node.declarations.variables.get(name) if node else None
            variable = self.declare(builder, member or Member("requirement", name, line=line))
            source = self._required(node, member) if node and member else None
            if source := source or self._global(name):
                self.connect(builder, variable.name, source)
            elif member is None:
                self._log.add("undefined-name", f"'{name}' is not declared in its type", line)

    def _required(self, node: TreeNode, member: Member) -> VariableRef | None:
        """The source of a requirement. Without one, the root gets an input for all to share."""
        name = str(member.name)
        if (source := self.find(node.parent, name)) or name == TIME:
            return source
        root = self.of[list(node.lineage())[-1]]
        return root.name, self.declare(root, member).name

    def _global(self, name: str) -> VariableRef | None:
        """The constant outside any type that has this name, or else time."""
        if name in self.constants:
            return self.shared("constants").name, name
        if name != TIME:
            return None
        environment = self.shared("environment")
        environment.variables.setdefault(TIME, Variable(TIME, Unit.named("second")))
        return environment.name, TIME

    def infer_units(self) -> None:
        """Give each variable that names no dimension that of its source or its formula."""
        formulas = {
            (builder.name, statement.name): statement.right
            for builder in self.builders.values()
            for statement in (equation.statement for equation in builder.equations)
            if statement.kind == "formula"
        }

        def meaning(ref: VariableRef) -> Expansion:
            variable = self.builders[ref[0]].variables[ref[1]]
            if self._open.pop(ref, True) is None:
                found: object = meaning(self.sources[ref]) if ref in self.sources else None
                if right := formulas.get(ref):
                    units = {name: meaning((ref[0], name)) for name in names_in(right)}
                    found = Inference(self.scope, units).of(right)
                if isinstance(found, Expansion):
                    variable.unit = unit_of(found)
            return self.scope.expand(variable.unit).coherent

        for ref in list(self._open):
            meaning(ref)


def _source_name(node: TreeNode) -> str:
    """Name an instance by its place in the file, whichever of its copies `node` is."""
    labels = [node.instance.name or node.instance.tag]
    while node.parent and any(item is node.instance for item in node.parent.instance.items):
        node = node.parent
        labels += [node.instance.name] if node.instance.name else []
    return "_".join(reversed(labels))


def _constant_name(constant: Member) -> str:
    """Return a constant's name. Older files have it in `symbol`, and use `name` as a label."""
    return constant.attribute("symbol") or constant.name or "constant"
