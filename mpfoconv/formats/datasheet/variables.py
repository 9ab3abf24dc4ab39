"""Lists the variables that each component of a model owns, as rows grouped by their role.

A component owns a variable unless it receives the value through a connection. `system.sources` maps
each received variable to the owned one behind it, both as (component name, variable name).
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable
from enum import IntEnum, auto

from mpfoconv.formats.datasheet.notation import Notation, symbol_cell
from mpfoconv.formats.datasheet.prose import typeset
from mpfoconv.formats.datasheet.rules import regimes_of
from mpfoconv.formats.datasheet.values import SEE_BELOW, Cells, Row, value_cells
from mpfoconv.formats.datasheet.view import Link, Math, Phrase
from mpfoconv.model import Component, Equation, Expression, Node, Number, Quantity, Variable
from mpfoconv.syntax.tex import Typesetter
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.inheritance import Types
from mpfoconv.system.instantiation.variables import PARAMETERS
from mpfoconv.system.system import ResolvedComponent, System

# Up to this many numbered copies of an instance are each shown by themselves.
MAX_COPIES_APART = 3
# A formula of up to this many points fits the cell of a value.
_CELL_WIDTH = 110


class Role(IntEnum):
    CONSTANT = auto()
    STATE = auto()
    COMPUTED = auto()
    # This is what derivatives are taken by, such as time.
    INDEPENDENT = auto()
    # It has neither a value nor an equation of its own.
    INPUT = auto()


def without_numbers(name: str) -> str:
    return re.sub(r"\d+", "", name)


class ModelVariables:
    """The symbols, anchors and rows of a system's variables.

    Given `types`, the components are their instances, whose equations are in SI. A component that
    only holds an instance's numbers then counts as part of the instance, and is not `shown`.
    """

    def __init__(
        self,
        system: System,
        notation: Notation,
        describe: Callable[[Node], str],
        types: Types | None,
    ) -> None:
        self.system, self.notation, self._describe = system, notation, describe
        self.in_si, self._types = types is not None, types
        # Each held number has here the first instance's variable that it is for.
        self._bearers: dict[VariableRef, VariableRef] = {}
        self._owned: dict[str, dict[str, Variable]] = {name: {} for name in system.components}
        for ref, variable in system.variables():
            if self._is_held(ref):
                self._bearers.setdefault(system.sources[ref], ref)
                variable = system.variable(system.sources[ref])
            elif ref in system.sources:
                continue
            self._owned[ref[0]][ref[1]] = variable
        for component, name in self._bearers:
            del self._owned[component][name]
        emptied = {component for component, _ in self._bearers if not self._owned[component]}
        self.shown = {name: each for name, each in system.components.items() if name not in emptied}
        # The instances of one type are a family, and any other component is one by itself.
        families: dict[tuple[str, str], list[str]] = defaultdict(list)
        for name in self.shown:
            families[kind := self.type_of(name), "" if kind else name].append(name)
        self.families = {name: family for family in families.values() for name in family}
        self.symbols: dict[str, dict[str, str]] = {}
        for family in families.values():
            variables = [v for name in family for v in self.shown[name].variables.values()]
            symbols = notation.symbols({(v.name, v.about.tex, v.line): 0 for v in variables})
            self.symbols |= dict.fromkeys(family, symbols)
        self.regimes = {n: regimes_of(each.variables.values()) for n, each in self.shown.items()}
        self._anchors: dict[Hashable, str] = {}
        self.rows = {name: self._rows(resolved) for name, resolved in self.shown.items()}

    def type_of(self, component: str) -> str:
        """The name of the type that a component is an instance of, or ""."""
        label = self.system.components[component].component.about.label or ""
        return label if self._types and label in self._types.by_name else ""

    def _is_held(self, ref: VariableRef) -> bool:
        """Whether this is an instance's own parameter, whose number another component holds."""
        (component, name), source = ref, self.system.sources.get(ref)
        if self._types is None or source is None or source[1] != name:
            return False
        if self.system.components[source[0]].component.about.label != PARAMETERS:
            return False
        if not (kind := self.type_of(component)):
            return source[0] == f"{component}_{PARAMETERS}"
        member = self._types.declarations(kind).variables.get(name)
        return member is not None and member.role in ("parameter", "constant", "property")

    def owner(self, ref: VariableRef) -> VariableRef:
        """The variable that supplies this one's value, in the component that shows it."""
        if ref[1] in self._owned[ref[0]]:
            return ref
        source = self.system.source(ref)
        return self._bearers.get(source, source)

    def owned(self, component: str) -> list[Variable]:
        return list(self._owned[component].values())

    def anchor(self, ref: VariableRef) -> str:
        """Where a variable is defined: at its equation if it is computed, and else at its row.

        The instances of a type share a row and an equation, except for the row of a state.
        """
        component, name = self.owner(ref)
        if name not in self._owned[component]:
            return "overview"
        resolved = self.shown[component]
        match self.role(name, resolved):
            case Role.INDEPENDENT:
                return "overview"
            case Role.COMPUTED:
                return self.equation_anchor(component, resolved.formulas[name])
            case Role.STATE:
                # The overview has one row for many numbered copies that start alike.
                is_many = len(self.families[component]) > MAX_COPIES_APART
                stem = without_numbers(component) if is_many else component
                start = self._owned[component][name].value if is_many else None
                return self._anchor_for(
                    (self.type_of(component), stem, name, start), component, name
                )
        return self._anchor_for((self.families[component][0], name, "row"), component, name)

    def equation_anchor(self, component: str, solved: Equation) -> str:
        """The anchor of a formula or a rate, which is one for all instances that have it."""
        kind, name, *_ = solved.statement
        family = self.families[component]
        key = family[0], kind, name, solved.expression if family[1:] else None
        return self._anchor_for(key, component, name, *["rate"] * (kind == "rate"))

    def _anchor_for(self, key: Hashable, *names: str) -> str:
        if key not in self._anchors:
            self._anchors[key] = self.notation.anchor(*names)
        return self._anchors[key]

    def describe(self, node: Node, component: str) -> Phrase:
        """The description of a component or one of its variables. That of a type has markup."""
        if type(node) is Variable and (regimes := self.regimes[component].get(node.name)):
            return f"One of: {', '.join(regimes.values())}"
        is_instance = type(node) is Component and self.type_of(component)
        text = (
            " ".join((node.about.description or "").split())
            if is_instance
            else self._describe(node)
        )
        if not self.in_si or not text:
            return text
        symbols = self.symbols[component]
        return typeset(text, {name: Math(symbols[name]) for name in symbols if name in text})

    def has_only_types_description(self, component: str) -> bool:
        """Whether this is an instance that has no description of its own."""
        if not (self._types and (kind := self.type_of(component))):
            return False
        text = self.shown[component].component.about.description
        return not text or text == self._types.declarations(kind).description

    def unit_after_number(self, component: str, name: str) -> Phrase | None:
        unit = self._owned[component][name].unit
        return self.notation.unit_after_number(unit, self.shown[component].scope)

    def typesetter(self, component: str) -> Typesetter:
        names = self.shown[component].variables if self.notation.medium.has_links else ()
        anchors = {name: self.anchor((component, name)) for name in names}
        return self.notation.typesetter(self.symbols[component], anchors)

    def role(self, name: str, resolved: ResolvedComponent) -> Role:
        if name in resolved.rates:
            return Role.STATE
        if name in resolved.formulas:
            return Role.COMPUTED
        if (resolved.component.name, name) in self.system.times:
            return Role.INDEPENDENT
        if (resolved.component.name, name) in self.system.assigned:
            return Role.STATE
        has_value = self._owned[resolved.component.name][name].value is not None
        return Role.CONSTANT if has_value else Role.INPUT

    def _rows(self, resolved: ResolvedComponent) -> dict[Role, dict[str, Row]]:
        groups: dict[Role, dict[str, Row]] = defaultdict(dict)
        for variable in self.owned(resolved.component.name):
            role = self.role(variable.name, resolved)
            groups[role][variable.name] = self._row(variable, role, resolved)
        return groups

    def _row(self, variable: Variable, role: Role, resolved: ResolvedComponent) -> Row:
        """Build a variable's row. Its symbol leads to its equation, if it has one."""
        ref = component, name = resolved.component.name, variable.name
        cells = Cells()
        if type(variable.value) is Number and name in self.regimes[component]:
            cells = Cells(typical=self.regimes[component][name].get(variable.value.text, ""))
        elif type(variable.value) is Number:
            cells = value_cells(Quantity(variable.value, None, variable.tolerance), self.notation)
        elif variable.value is not None:
            cells = Cells(typical=self.formula_cell(variable.value, component))
        cells = cells._replace(unit=self.notation.unit(variable.unit, resolved.scope))
        symbol = symbol_cell(name, self.symbols[component][name])
        anchor, text = self.anchor(ref), self.describe(variable, component)
        if role is Role.COMPUTED:
            return Row(self.linked(symbol, anchor), text, cells)
        rate = (
            self.equation_anchor(component, resolved.rates[name]) if name in resolved.rates else ""
        )
        return Row(self.linked(symbol, rate), text, cells, anchor)

    def linked(self, content: str | Math, target: str) -> Phrase:
        return Link(content, target) if target and self.notation.medium.has_links else content

    def formula_cell(self, value: Expression, component: str) -> Phrase:
        """A value that is a formula, or `SEE_BELOW` if it has to stand among the equations."""
        typesetter = self.typesetter(component)
        box = typesetter.box(value)
        needs_auxiliaries = bool(typesetter.displays())
        return (
            SEE_BELOW if box.tall or box.width > _CELL_WIDTH or needs_auxiliaries else Math(box.tex)
        )
