"""Types and their instances as components, which compute in coherent SI units."""

from dataclasses import dataclass, replace

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import (
    Apply,
    Assertion,
    ComponentType,
    Dimension,
    Document,
    Entry,
    Equation,
    Expansion,
    Expression,
    Include,
    Instance,
    Member,
    Meta,
    Number,
    ScaledUnit,
    Symbol,
    Unit,
    Variable,
)
from mpfoconv.model.document import Item, with_included
from mpfoconv.model.expression import apply, names_in, piecewise, rewrite, walk
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.network import defining
from mpfoconv.model.unit import PURE
from mpfoconv.syntax.lems_text import TIME
from mpfoconv.syntax.quantity_text import format_quantity
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.building import ComponentBuilder, built
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.conversion import in_si
from mpfoconv.system.dimensions import Inference
from mpfoconv.system.inheritance import Declarations, Types
from mpfoconv.system.magnitudes import unit_of
from mpfoconv.system.scope import Scope
from mpfoconv.system.system import System
from mpfoconv.system.unit_forms import definition_of

_TYPED = (Dimension, ScaledUnit, Assertion, Member, ComponentType, Instance)
_ALWAYS = apply("gt", Number("1"), Number("0"))


def has_types(document: Document) -> bool:
    """Whether the document holds types, instances, or the units and constants that they use."""
    return any(isinstance(item, _TYPED) for item in with_included(document.items))


def instantiated(document: Document, log: Log) -> Document:
    """A component for each instance that has numbers or equations, and for each own type that has
    no instance. Constants form a component too."""
    if not has_types(document):
        return document
    builder = _Builder(document, log)
    kept: list[Item] = []
    for item in with_included(document.items):
        if isinstance(item, ScaledUnit):
            if builder.scope.definitions[item.name] is item:
                kept.append(definition_of(item, builder.scope))
        elif not isinstance(item, _TYPED) and not (type(item) is Include and _brings_types(item)):
            kept.append(item)
    builder.constants()
    for instance in document.all(Instance):
        builder.instance(instance, None)
    for item in document.items:
        if isinstance(item, ComponentType) and item.name not in builder.used:
            builder.instance(
                Instance("Component", item.name, item.name, line=item.line), None, True
            )
    sources = System(document).sources | builder.sources
    return built(document, [*kept, *(d for d in builder.drafts if d.variables)], sources)


def _brings_types(include: Include) -> bool:
    """An include of values stays, since a format that holds values may keep it."""
    return not any(type(item) is Entry for item in with_included(include.items))


@dataclass(slots=True)
class _Draft(ComponentBuilder):
    """The component for an instance that stands inside the instance `outer`."""

    outer: "_Draft | None" = None
    declarations: Declarations | None = None


class _Builder:
    def __init__(self, document: Document, log: Log) -> None:
        self.scope = Scope.of(document)
        self.sources: dict[VariableRef, VariableRef] = {}
        self.used: set[str] = set()
        self._types = Types(document)
        self._globals = {_symbol(m): m for m in reversed(document.all(Member))}
        self._missing = next((i for i in document.all(Include) if not i.checksum), None)
        self._log = log
        self._names = Names(component.name for component in document.components)
        self.drafts: list[_Draft] = []
        self._shared: dict[str, _Draft] = {}
        self._budget = limits.EXPANDED_NODES

    def _draft(self, name: str, line: int) -> _Draft:
        self.drafts.append(_Draft(self._names.claim(identifier(name)), line))
        return self.drafts[-1]

    def _undefined(self, what: str, line: int) -> None:
        if self._missing:
            message = f"{what} is undefined, and the include '{self._missing.file}' was not found"
            raise ConversionError("missing-include", message, line)
        self._log.add("undefined-name", f"{what} is undefined", line)

    def _unknown_type(self, name: str, line: int) -> None:
        remedy = "define the type, or include its file"
        if self._missing:
            remedy = f"it may be in '{self._missing.file}': pass the folder that holds it with -I"
        message = f"the type '{name}' is undefined, so the equations leave out what it does"
        self._log.add("behaviour-left-out", message, line, remedy)

    def constants(self) -> None:
        if self._globals:
            draft = self._shared["constants"] = self._draft("constants", 0)
            members = [replace(m, name=name) for name, m in reversed(self._globals.items())]
            self._fill(draft, Declarations(variables={str(m.name): m for m in members}), {})

    def instance(self, instance: Instance, outer: _Draft | None, bare: bool = False) -> None:
        name = self._types.type_of(instance, outer.declarations if outer else None)
        if name is None:
            if outer is None and instance.tag != "notes":
                self._unknown_type(instance.type or instance.tag, instance.line)
            return
        self.used.add(name)
        declarations = self._types.declarations(name)
        for base in declarations.undefined_bases:
            self._unknown_type(base, instance.line)
        if declarations.runs_simulation:
            return
        label = instance.name or instance.tag
        draft = self._draft(f"{outer.name}_{label}" if outer else label, instance.line)
        draft.outer, draft.declarations = outer, declarations
        description = instance.about.description or declarations.description
        draft.meta = Meta(description=description) if description else None
        if outer is None or declarations.has_equations:
            settings = self._types.settings(instance)
            self._fill(draft, declarations, settings, bare)
        if declarations.left_out:
            what = ", ".join(declarations.left_out)
            message = f"'{name}' has {what}, which the equations leave out"
            self._log.add("behaviour-left-out", message, instance.line, about="the behaviour")
        for child in instance.items:
            if isinstance(child, Instance):
                self.instance(child, draft)

    def _fill(
        self,
        draft: _Draft,
        declarations: Declarations,
        settings: dict[str, Number],
        bare: bool = True,
    ) -> None:
        given: dict[str, Number] = {}
        for name, member in declarations.variables.items():
            number = settings.get(name) if member.role in ("parameter", "property") else None
            number = declarations.fixed.get(name) or number or _own_number(member)
            meaning = self._dimension(member, number)
            described = member.about.description or member.about.label
            meta = Meta(description=described) if described else None
            draft.variables[name] = Variable(name, unit_of(meaning), meta=meta, line=member.line)
            if number is not None:
                given[name] = number
            elif member.role == "requirement":
                self._require(draft, name)
            elif member.role == "parameter" and not bare:
                self._log.add(
                    "missing-value", f"'{name}' of '{draft.name}' has no value", draft.line
                )
            elif (right := right_side_of(member)) is not None:
                self._equation(draft, member, defining(name, right))
        self._numbers(draft, given)
        for name, member in declarations.rates.items():
            if member.value is not None:
                self._equation(draft, member, defining(name, member.value, TIME))
        for name, member in declarations.variables.items():
            if member.role == "state":
                start = declarations.starts.get(name)
                value = start.value if start and start.value else Number("0")
                draft.variables[name].value = value
                self._declare_names(draft, value, member.line)
        for equation in draft.equations:
            self._declare_names(draft, equation.expression, equation.line)
        self._derive_units(draft, declarations)

    def _dimension(self, member: Member, number: Number | None) -> Expansion:
        name = member.dimension
        if name in (None, "*") and number is not None:
            return self._meaning(number, member.line).coherent
        if not self.scope.has_dimension(name):
            # Numbers in SI stay right under any name for their dimension.
            self._log.add("undefined-name", f"the dimension '{name}' is undefined", member.line)
        return self.scope.dimension(name)

    def _meaning(self, number: Number, line: int) -> Expansion:
        symbol = number.unit and number.unit.name
        if symbol and symbol not in self.scope:
            self._undefined(f"the unit '{symbol}'", line)
            return Expansion.base(symbol)
        return self.scope.expand(number.unit)

    def _numbers(self, draft: _Draft, given: dict[str, Number]) -> None:
        """Numbers keep their units in a component of their own, whose connection converts them."""
        scaled: dict[str, Unit] = {}
        for name, number in given.items():
            variable, meaning = draft.variables[name], self._meaning(number, draft.line)
            fits = meaning.dimensions == self.scope.expand(variable.unit).dimensions
            defined = not number.unit or number.unit.name in self.scope
            if not fits and defined and self._contradicts(draft, name, number):
                declared, text = format_unit(variable.unit), format_quantity(number, " ")
                message = f"'{name}' of '{draft.name}' is in {declared}, but its value is {text}"
                raise ConversionError("wrong-dimension", message, draft.line or variable.line)
            read = bool(
                draft.equations or (draft.declarations and draft.declarations.has_equations)
            )
            variable.value = number.with_unit(None)
            if number.unit and not read:
                variable.unit = number.unit
            elif number.unit and fits and not meaning.offset and meaning != meaning.coherent:
                scaled[name] = number.unit
            elif number.unit and not fits and number.unit.name not in self.scope:
                variable.unit = number.unit
            else:
                variable.value = in_si(number, meaning).with_unit(None)
        if scaled:
            store = self._draft(f"{draft.name}_parameters", draft.line)
            for name in given:
                variable = draft.variables[name]
                store.variables[name] = replace(variable, unit=scaled.get(name, variable.unit))
                variable.value = variable.meta = None
                self.sources[draft.name, name] = store.name, name

    def _contradicts(self, draft: _Draft, name: str, number: Number) -> bool:
        """Whether a number whose unit does not fit is wrong, and not merely bare or unchecked."""
        member = draft.declarations.variables[name] if draft.declarations else self._globals[name]
        declared = member.dimension == "none" or member.dimension in self.scope.dimensions
        if declared and not number.unit and number.value and member.role == "parameter":
            message = f"'{name}' of '{draft.name}' has no unit, so it counts as SI"
            self._log.add("missing-units", message, draft.line, "add the unit, which jLEMS needs")
        return declared and number.unit is not None

    def _require(self, draft: _Draft, name: str) -> None:
        outer = draft.outer
        while outer is not None and name not in outer.variables:
            outer = outer.outer
        if outer is not None:
            place = outer.name, name
            self.sources[draft.name, name] = self.sources.get(place, place)

    def _equation(self, draft: _Draft, member: Member, expression: Expression) -> None:
        self._budget -= sum(1 for _ in walk(expression))
        if self._budget < 0:
            what = "the expansion of types into instances"
            raise limits.exceeded(what, limits.EXPANDED_NODES, draft.line)
        expression = rewrite(expression, _portable)
        draft.equations.append(Equation(expression, line=member.line, address=member.address))
        for node in walk(expression):
            if type(node) is Symbol:
                message = f"'{member.name}' calls '{node.name}', which only LEMS can compute"
                self._log.add("behaviour-left-out", message, member.line)

    def _declare_names(self, draft: _Draft, expression: Expression, line: int) -> None:
        for name in names_in(expression):
            if name in draft.variables:
                continue
            home = self._shared.get("constants") if name in self._globals else None
            if name == TIME and home is None:
                if "environment" not in self._shared:
                    self._shared["environment"] = self._draft("environment", 0)
                home = self._shared["environment"]
                home.variables.setdefault(TIME, Variable(TIME, Unit.named("second")))
            if home is None:
                self._log.add("undefined-name", f"'{name}' is not declared in its type", line)
                draft.variables[name] = Variable(name, unit_of(PURE), line=line)
            else:
                meaning = self.scope.expand(home.variables[name].unit).coherent
                draft.variables[name] = Variable(name, unit_of(meaning), line=line)
                self.sources[draft.name, name] = self.sources.get(
                    (home.name, name), (home.name, name)
                )

    def _derive_units(self, draft: _Draft, declarations: Declarations) -> None:
        """A derived variable that names no dimension has that of its expression."""
        open_names = {n for n, m in declarations.variables.items() if m.dimension in (None, "*")}
        if not open_names:
            return
        units = {name: self.scope.expand(v.unit) for name, v in draft.variables.items()}
        for equation in draft.equations:
            kind, name, right, _ = equation.statement
            if kind == "formula" and name in open_names:
                found = Inference(self.scope, units).of(right)
                if isinstance(found, Expansion):
                    units[name] = found
                    draft.variables[name].unit = unit_of(found)


def _symbol(constant: Member) -> str:
    """Older files call a constant by its `symbol`, and use its name as a label."""
    return constant.attribute("symbol") or constant.name or "constant"


def _own_number(member: Member) -> Number | None:
    holds_number = member.role in ("constant", "property")
    return member.value if holds_number and isinstance(member.value, Number) else None


def right_side_of(member: Member) -> Expression | None:
    """A member's expression. A case without a condition applies last, wherever it stands."""
    if member.role != "conditional":
        return member.value
    branches: list[tuple[Expression, Expression | None]] = []
    fallback = None
    for case in member.items:
        if not isinstance(case, Member) or case.value is None:
            continue
        if case.condition not in (None, _ALWAYS):
            branches.append((case.value, case.condition))
            continue
        fallback = case.value
        if case.condition is not None:
            break
    if not branches:
        return fallback
    return piecewise([*branches, (fallback, None)] if fallback else branches)


def _portable(node: Expression) -> Expression:
    """LEMS's step function, which is one half at zero, as cases."""
    match node:
        case Apply("apply", (Symbol("H"), operand)):
            zero = Number("0")
            steps = (("1", apply("gt", operand, zero)), ("0", apply("lt", operand, zero)))
            return piecewise(
                [*((Number(text), test) for text, test in steps), (Number("0.5"), None)]
            )
    return node
